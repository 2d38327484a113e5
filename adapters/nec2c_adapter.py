"""Answers the benchmarks of antennas with nec2c, from thin wires.

fieldproof verify hertz-dipole --core --solver "python3 adapters/nec2c_adapter.py" --keep-alive
"""

import cmath
import math
from itertools import pairwise
from typing import Any

import numpy as np
from exported import LIGHT_SPEED, MU_0, Outputs, Question, Unsupported, one_by_one, run, serve
from numpy.typing import ArrayLike, NDArray
from placement import local_points, phasors

SEGMENTS, SIDES = 21, 16
"""Of a short wire, and of a small loop."""


def card(name: str, *numbers: float) -> str:
    return " ".join([name, *(f"{number:.8g}" for number in numbers)])


def wire(segments: int, start: ArrayLike, end: ArrayLike, radius: float) -> str:
    return card("GW", 1, segments, *np.ravel([start, end]), radius)


def towards(point: NDArray[Any]) -> tuple[float, float]:
    return math.degrees(math.atan2(math.hypot(*point[:2]), point[2])), math.degrees(math.atan2(point[1], point[0]))


class Report:
    """What nec2c prints for these wires and commands. At its default frequency, a metre is a wavelength."""

    def __init__(self, question: Question, wires: list[str], commands: list[str]) -> None:
        deck, out = question.scratch / "in.nec", question.scratch / "out.txt"
        deck.write_text("\n".join(["CE", *wires, "GE 0", *commands, "EN", ""]))
        run(["nec2c", "-i", str(deck), "-o", str(out)])
        self.text = out.read_text()

    def rows(self, heading: str, count: int = 1) -> list[list[str]]:
        """The first rows of numbers under each heading of this name."""
        parts = [[line.split() for line in part.splitlines()[1:]] for part in self.text.split(heading)[1:]]
        return [row for part in parts for row in [row for row in part if row and row[0][-1].isdigit()][:count]]

    def polar(self, heading: str, parts: int) -> NDArray[Any]:
        """The magnitudes and phases that end each row."""
        found = np.array([row[-2 * parts :] for row in self.rows(heading)], float).reshape(-1, parts, 2)
        return np.asarray(found[..., 0] * np.exp(1j * np.radians(found[..., 1])))

    def mean_current(self, count: int) -> complex:
        return complex(
            np.mean([complex(float(row[6]), float(row[7])) for row in self.rows("CURRENTS AND LOCATION", count)])
        )


def antenna(question: Question, centre: ArrayLike, ground: list[str]) -> Outputs:
    """Drives a short wire or a small loop, and scales what it gives to the moment that is asked for."""
    given, wavelength = question.inputs, LIGHT_SPEED / question.inputs["frequency_hz"]
    points, middle = local_points(given) / wavelength, np.divide(centre, wavelength)
    electric, magnetic = np.array(given["current_moment_a_m"]), np.array(given.get("moment_a_m2", [0, 0, 0]))
    if electric.any() and magnetic.any():
        raise Unsupported("this adapter builds one antenna at a time")
    if np.linalg.norm(points - middle, axis=1).min(initial=1) < 0.15:
        raise Unsupported("a point is too near for a wire to be a point dipole")
    axis = (electric + magnetic) / np.linalg.norm(electric + magnetic)
    if electric.any():
        length, count = 1 / 40, SEGMENTS
        wires = [wire(count, middle - axis * length / 2, middle + axis * length / 2, 1e-6)]
        feeds, wanted = [count // 2 + 1], np.linalg.norm(electric) / wavelength / length
    else:
        radius, count, first = 1 / 100, SIDES, np.linalg.svd([axis])[2][1]
        turns = [cmath.rect(radius, 2 * math.pi * k / count) for k in range(count + 1)]
        corners = [middle + turn.real * first + turn.imag * np.cross(axis, first) for turn in turns]
        wires, area = [wire(1, *ends, 1e-5) for ends in pairwise(corners)], count / 2 * radius * turns[1].imag
        # A feed in every side keeps the current even.
        feeds, wanted = list(range(1, count + 1)), np.linalg.norm(magnetic) / wavelength**2 / area
    commands = [*ground, *(card("EX", 0, 1, feed, 0, 1, 0) for feed in feeds), "XQ"]
    commands += [card(name, 0, 1, 1, 1, *point, 0, 0, 0) for point in points for name in ("NE", "NH")]
    if not ground:
        commands += [card("RP", 0, 1, 1, 1010, *towards(point), 0, 0, float(np.linalg.norm(point))) for point in points]
    report = Report(question, wires, commands)

    factor = wanted / report.mean_current(count)
    power = sum(float(row[-1]) for row in report.rows("ANTENNA INPUT PARAMETERS", len(feeds)))
    outputs = {"power_w": abs(factor) ** 2 * power}
    outputs |= phasors(given, "field", "v_per_m", factor / wavelength * report.polar("NEAR ELECTRIC FIELDS", 3))
    outputs |= phasors(given, "field", "a_per_m", factor / wavelength * report.polar("NEAR MAGNETIC FIELDS", 3))
    if ground or len(points) == 0:
        return outputs
    (theta, phi), far = (
        np.radians([towards(point) for point in points]).T,
        factor / wavelength * report.polar("E(THETA)", 2),
    )
    polar = np.transpose([np.cos(theta) * np.cos(phi), np.cos(theta) * np.sin(phi), -np.sin(theta)])
    around = np.transpose([-np.sin(phi), np.cos(phi), 0 * phi])
    outputs |= phasors(given, "far_field", "v_per_m", far[:, :1] * polar + far[:, 1:] * around)
    return outputs | {
        "power_density_w_per_m2": (np.sum(abs(far) ** 2, axis=1) / (2 * MU_0 * LIGHT_SPEED)).tolist(),
        "directivity": [10 ** (float(row[4]) / 10) for row in report.rows("E(THETA)")],
    }


def hertz_dipole(question: Question) -> Outputs:
    given = question.inputs
    if (given["relative_permittivity"], given["relative_permeability"], given["conductivity_s_per_m"]) != (1, 1, 0):
        raise Unsupported("the wires of NEC-2 lie in vacuum")
    return antenna(question, [0, 0, 0], [])


def dipole_over_ground(question: Question) -> Outputs:
    given, wavelength = question.inputs, LIGHT_SPEED / question.inputs["frequency_hz"]
    if (given["host_relative_permittivity"], given["relative_permeability"]) != (1, 1):
        raise Unsupported("the wires of NEC-2 lie in vacuum, over a ground that is not magnetic")
    if local_points(given)[:, 2].min(initial=0) < 0:
        raise Unsupported("NEC-2 has no field in the ground")
    if given["source_m"][2] < wavelength / 15:
        raise Unsupported("the dipole is too low for a wire to be a point dipole")
    lossy = card("GN", 2, 0, 0, 0, given["relative_permittivity"], given["conductivity_s_per_m"] * wavelength)
    if given["ground"] == "perfect":
        return antenna(question, given["source_m"], ["GN 1"])
    # Over Sommerfeld's ground, the H of nec2c 1.3 is some 15 % from the curl of its own E, so it is not offered.
    return {
        name: value for name, value in antenna(question, given["source_m"], [lossy]).items() if "a_per_m" not in name
    }


if __name__ == "__main__":
    serve({"dipole-over-ground": one_by_one(dipole_over_ground), "hertz-dipole": one_by_one(hertz_dipole)})
