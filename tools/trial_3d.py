"""Tries `magnetic-3d` on seeded devices, and counts how often a result that drew no warning misses its aim.

Pairs of magnets are held to the exact solution, and all else to a run of a higher order on a finer grid. A device takes
some seconds of CPU time. The exit status is 1 if more than 1 % of the unwarned results miss.
"""

import argparse
import json
import math
import random
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

AIMS = {"loss_w": 0.01, "force_n": 0.02, "flux_density": 0.015, "linkage": 0.015}
FINER = {"order": 4, "refinement": 1.5, "estimate": False, "memory_gb": 4}
SIZE = 0.1

Keys = dict[str, Any]


@dataclass
class Device:
    bodies: list[Keys]
    inputs: Keys
    coils: list[Keys] = field(default_factory=list)
    exact: Keys | None = None
    """The same device as inputs of `polyhedron-magnet`."""

    def toml(self) -> str:
        parts = [("body", body) for body in self.bodies] + [("coil", coil) for coil in self.coils]
        return "".join(f"[[{kind}]]\n" + "".join(f"{k} = {json.dumps(v)}\n" for k, v in p.items()) for kind, p in parts)


def spread(rng: random.Random, low: float, high: float) -> float:
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def sides(rng: random.Random, slenderness: float) -> list[float]:
    """Of a block, a plate or a bar, in any order."""
    return rng.sample([SIZE, SIZE / spread(rng, 1, slenderness), SIZE / spread(rng, 1, slenderness)], 3)


def box(centre: list[float], size: list[float]) -> list[list[float]]:
    return [[at + end * side / 2 for at, side in zip(centre, size, strict=True)] for end in (-1, 1)]


def direction(rng: random.Random) -> list[float]:
    """In the plane y = 0, which then stays a mirror plane."""
    angle = rng.choice([0, math.pi / 2, rng.uniform(0, math.tau)])
    return [round(math.sin(angle), 6), 0, round(math.cos(angle), 6)]


def under_a_coil(rng: random.Random, material: Keys, frequency: Callable[[list[float]], float]) -> Device:
    size, window = sides(rng, 50), SIZE * spread(rng, 0.1, 1)
    gap, build, height = (window * spread(rng, 0.05, 0.5) for _ in range(3))
    centre = [rng.choice([0, rng.uniform(0, size[0] / 2)]), 0, size[2] / 2 + gap + height / 2]
    coil = {"centre_m": centre, "axis": "z", "window_m": [window, window], "corner_m": rng.choice([0, window / 2])}
    coil |= {"build_m": build, "height_m": height, "ampere_turns": 700}
    inputs = {"frequency_hz": frequency(size), "probes_m": [[0.3 * size[0], 0.2 * size[1], (size[2] + gap) / 2]]}
    return Device([{"box_m": box([0, 0, 0], size), **material}], inputs, [coil])


def skin_frequency(rng: random.Random, size: list[float]) -> float:
    """The body's thickness is from a thirtieth of a skin depth to three."""
    return (spread(rng, 0.03, 3) / min(size)) ** 2 / (math.pi * 4e-7 * math.pi * 3e7)


def conductor_and_coil(rng: random.Random) -> Device:
    return under_a_coil(rng, {"conductivity_s_per_m": 3e7}, lambda size: skin_frequency(rng, size))


def steel_and_coil(rng: random.Random) -> Device:
    return under_a_coil(rng, {"relative_permeability": spread(rng, 2, 1e4)}, lambda _: 0)


def conductor_in_a_field(rng: random.Random) -> Device:
    size = sides(rng, 300)
    inputs = {"frequency_hz": skin_frequency(rng, size), "uniform_field_t": direction(rng)}
    return Device([{"box_m": box([0, 0, 0], size), "conductivity_s_per_m": 3e7}], inputs)


def two_bodies(rng: random.Random) -> Device:
    first, second = sides(rng, 10), [side * spread(rng, 0.3, 1) for side in sides(rng, 10)]
    gap = SIZE * spread(rng, 0.01, 3)
    centre = [rng.choice([0, rng.uniform(0, SIZE)]), 0, (first[2] + second[2]) / 2 + gap]
    probes = [[0.3 * first[0], 0.2 * first[1], (first[2] + gap) / 2], [-0.2 * side for side in first]]
    bodies: list[Keys] = [{"box_m": box([0, 0, 0], first), "polarisation_t": direction(rng)}]
    return Device([*bodies, {"box_m": box(centre, second)}], {"frequency_hz": 0, "probes_m": probes})


def magnet_and_steel(rng: random.Random) -> Device:
    device = two_bodies(rng)
    device.bodies[0]["relative_permeability"] = 1.05
    device.bodies[1]["relative_permeability"] = spread(rng, 2, 1e4)
    return device


def two_magnets(rng: random.Random) -> Device:
    device = two_bodies(rng)
    first, second = device.bodies
    second["polarisation_t"] = direction(rng)
    low, high = second["box_m"]
    device.exact = dict(zip(("length_m", "width_m", "height_m"), (2 * end for end in first["box_m"][1]), strict=True))
    device.exact |= {
        "polarisation_t": first["polarisation_t"],
        "second_size_m": [b - a for a, b in zip(low, high, strict=True)],
        "second_centre_m": [(a + b) / 2 for a, b in zip(low, high, strict=True)],
        "second_polarisation_t": second["polarisation_t"],
        "points_m": device.inputs["probes_m"],
    }
    return device


FAMILIES = [conductor_and_coil, steel_and_coil, conductor_in_a_field, magnet_and_steel, two_magnets]


def run(command: list[str], inputs: Keys) -> Keys | None:
    """None if the run is refused."""
    settings = [f"{name}={json.dumps(value)}" for name, value in inputs.items()]
    ran = subprocess.run([*command, *settings, "--json"], capture_output=True, text=True, check=False)
    return json.loads(ran.stdout) if ran.returncode == 0 else None


def results(outputs: Keys) -> dict[str, list[list[float]]]:
    """Each kind of result, as a list of vectors."""
    probes = zip(outputs["flux_density_re_t"], outputs["flux_density_im_t"], strict=True)
    return {
        "loss_w": [[loss] for loss in outputs["loss_w"]],
        "force_n": outputs["force_n"],
        "flux_density": [real + imaginary for real, imaginary in probes],
        "linkage": [list(parts) for parts in zip(outputs["linkage_re_wb"], outputs["linkage_im_wb"], strict=True)],
    }


def errors(program: str, device: Device, file: Path) -> dict[str, float] | str:
    """The error of each kind of result as a part of its largest value, or else why there is none."""
    file.write_text(device.toml())
    solve = [program, "solve", "magnetic-3d", f"device={file}"]
    if not (found := run(solve, device.inputs)):
        return "refused"
    if "too-coarse" in found["warning_codes"]:
        return "warned"
    if device.exact and (exact := run([program, "exact", "polyhedron-magnet"], device.exact)):
        force, fluxes = exact["outputs"]["force_n"], exact["outputs"]["flux_density_t"]
        right = {"force_n": [[-part for part in force], force], "flux_density": [[*b, 0, 0, 0] for b in fluxes]}
    elif finer := run(solve, device.inputs | FINER):
        right = results(finer["outputs"])
    else:
        return "no reference"
    own = results(found["outputs"])
    peaks = {name: max((math.hypot(*value) for value in values), default=0) for name, values in right.items()}
    # In a uniform field, and across a mirror plane, the force is nothing.
    names = [name for name in right if peaks[name] > 1e-14 and (name != "force_n" or device.coils or device.bodies[1:])]
    return {name: max(map(math.dist, own[name], right[name])) / peaks[name] for name in names}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--devices", type=int, default=300)
    parser.add_argument("--first", type=int, default=0, help="the seed of the first device")
    parser.add_argument("--program", default=str(Path(__file__).resolve().parents[1] / "target/release/fieldproof"))
    options = parser.parse_args()
    judged, missed, others = 0, 0, []
    with tempfile.TemporaryDirectory() as scratch:
        for seed in range(options.first, options.first + options.devices):
            family = FAMILIES[seed % len(FAMILIES)]
            device = family(random.Random(seed))
            found = errors(options.program, device, Path(scratch, "device.toml"))
            if isinstance(found, str):
                others.append(found)
                print(f"{seed} {family.__name__}: {found}", flush=True)
                continue
            print(f"{seed} {family.__name__}:", ", ".join(f"{name} {error:.2%}" for name, error in found.items()))
            misses = [name for name, error in found.items() if error > AIMS[name]]
            if misses:
                print(f"MISSED: {', '.join(misses)}, with {json.dumps(device.inputs)}\n{device.toml()}")
            sys.stdout.flush()
            judged, missed = judged + len(found), missed + len(misses)
    left = ", ".join(f"{why} {others.count(why)}" for why in sorted(set(others))) or "none"
    print(f"{missed} of {judged} unwarned results missed their aim. Devices that were not judged: {left}.")
    return int(not judged or missed > 0.01 * judged)


if __name__ == "__main__":
    sys.exit(main())
