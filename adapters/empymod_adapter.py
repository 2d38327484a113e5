"""Answers the benchmarks of sources in the ground with empymod.

fieldproof verify dipole-over-earth --solver "python3 adapters/empymod_adapter.py" --keep-alive
"""

import math
from collections.abc import Mapping
from typing import Any

import empymod
import numpy as np
from exported import LIGHT_SPEED, MU_0, Outputs, Question, Unsupported, serve
from numpy.typing import ArrayLike, NDArray
from placement import global_vectors, local_points, phasors

AZIMUTHS, DIPS = [0, 90, 0], [0, 0, 90]
"""Of the x, y and z axes."""
DOWN = np.array([1, 1, -1])
"""Among layers, empymod's z points down."""
INSULATOR_OHM_M = 1e20

# empymod rounds coordinates to this length, and takes no smaller offset.
empymod.set_minimum(min_off=1e-12)


def field(source: list[Any], points: NDArray[Any], **model: object) -> NDArray[Any]:
    """Its axes are the point, the frequency or time, the component and the source."""
    each = [[np.full(3, x), np.full(3, y), np.full(3, z), AZIMUTHS, DIPS] for x, y, z in points]
    return np.array([empymod.bipole(source, receivers, verb=0, squeeze=False, **model) for receivers in each])


def dipole(place: ArrayLike, moment: ArrayLike, points: NDArray[Any], /, **model: object) -> NDArray[Any]:
    """The sum of three dipoles along the axes."""
    return np.asarray(
        field([*(np.full(3, part) for part in np.ravel(place)), AZIMUTHS, DIPS], points, **model) @ np.ravel(moment)
    )


def wire(start: NDArray[Any], end: NDArray[Any], point: NDArray[Any], /, **model: object) -> NDArray[Any]:
    """The field of one ampere. The wire is halved until each piece is no longer than its distance from the point."""
    middle = (start + end) / 2
    if np.linalg.norm(end - start) > np.linalg.norm(point - middle):
        return np.asarray(wire(start, middle, point, **model) + wire(middle, end, point, **model))
    return field(list(np.transpose([start, end]).ravel()), point[None], srcpts=12, strength=1, **model)


def grounded_wire(question: Question) -> Outputs:
    given, points = question.inputs, local_points(question.inputs)
    start, end = np.array([given["start_m"], given["end_m"]])
    space = {"depth": [], "res": 1 / given["conductivity_s_per_m"], "epermH": 0, "xdirect": True}
    model = space | {"mpermH": given["relative_permeability"], "freqtime": given["frequency_hz"]}
    electric, magnetic = (
        [given["current_a"] * wire(start, end, point, mrec=is_h, **model) for point in points] for is_h in (False, True)
    )
    return phasors(given, "field", "v_per_m", electric) | phasors(given, "field", "a_per_m", magnetic)


def earth(given: Mapping[str, Any]) -> dict[str, Any]:
    """The layers, under air. Two hooks give their conductivity and permeability at each frequency."""
    count = len(given["conductivity_s_per_m"])

    def layers(name: str, in_air: float) -> NDArray[Any]:
        return np.array([in_air, *(given[name] or [in_air] * count)])

    def conductivity(_: object, state: Mapping[str, Any]) -> list[NDArray[Any]]:
        cole = (2j * np.pi * state["freq"][:, None] * given["time_constant_s"]) ** given["cole_exponent"]
        return [
            layers("conductivity_s_per_m", 1 / INSULATOR_OHM_M) / (1 - layers("chargeability", 0) * cole / (1 + cole))
        ] * 2

    def impedivity(_: object, state: Mapping[str, Any]) -> list[NDArray[Any]]:
        s, (short, long) = 2j * np.pi * state["freq"][:, None], given["viscous_times_s"]
        relaxed = 1 - np.log((1 + s * long) / (1 + s * short)) / np.log(long / short)
        return [s * MU_0 * (layers("relative_permeability", 1) + layers("viscous_susceptibility", 0) * relaxed)] * 2

    hooks = {"res": np.ones(count + 1), "func_eta": conductivity, "func_zeta": impedivity}
    return {"depth": np.cumsum([0, *given["thickness_m"]]), "res": hooks}


def dipole_over_earth(question: Question) -> Outputs:
    given, points = question.inputs, local_points(question.inputs)
    source = DOWN * given["source_m"], DOWN * given["moment_a_m2"], DOWN * points
    model = earth(given) | {"msrc": "b", "mrec": True, "xdirect": None}
    if np.linalg.norm((points - given["source_m"])[:, :2], axis=1).min() < 1e-3 * given["source_m"][2]:
        # A digital filter needs an offset.
        widest = 40 / given["source_m"][2]
        model |= {"ht": "quad", "htarg": {"a": 1e-5 * widest, "b": widest, "rtol": 1e-8}}
    if not given["times_s"]:
        found = dipole(*source, freqtime=given["frequency_hz"], **model)
        # In another layer than the source's, empymod gives the whole field.
        if (is_below := points[:, 2] < 0).any():
            air = {"depth": [], "res": INSULATOR_OHM_M, "epermH": 0, "xdirect": True, "msrc": "b", "mrec": True}
            found[is_below] -= dipole(*source, freqtime=given["frequency_hz"], **air)[is_below]
        return phasors(given, "secondary", "a_per_m", DOWN * found)
    # The rate after a switch-off is minus the response to an impulse.
    decay, impulse = (DOWN * dipole(*source, freqtime=given["times_s"], signal=signal, **model) for signal in (-1, 0))
    return {
        "decay_a_per_m": global_vectors(given, decay.swapaxes(0, 1)).tolist(),
        "decay_rate_a_per_m_s": global_vectors(given, -impulse.swapaxes(0, 1)).tolist(),
    }


def hertz_dipole(question: Question) -> Outputs:
    given, points = question.inputs, local_points(question.inputs)
    if len(points) == 0:
        raise Unsupported("empymod gives fields, and no power")
    space: dict[str, Any] = {
        "depth": [],
        "res": 1 / (given["conductivity_s_per_m"] or 1 / INSULATOR_OHM_M),
        "xdirect": True,
    }
    model = space | {"epermH": given["relative_permittivity"], "mpermH": given["relative_permeability"]}
    electric, magnetic = (
        sum(
            dipole([0, 0, 0], given[moment], points, freqtime=given["frequency_hz"], msrc=kind, mrec=is_h, **model)
            for moment, kind in [("current_moment_a_m", False), ("moment_a_m2", "b")]
        )
        for is_h in (False, True)
    )
    return phasors(given, "field", "v_per_m", electric) | phasors(given, "field", "a_per_m", magnetic)


def dipole_over_ground(question: Question) -> Outputs:
    given, points = question.inputs, local_points(question.inputs)
    if len(points) == 0 or given["ground"] == "perfect":
        raise Unsupported("empymod gives no power, and has no perfect conductor")
    farthest = np.linalg.norm(points - given["source_m"], axis=1).max()
    if farthest * math.sqrt(given["host_relative_permittivity"]) > 0.05 * LIGHT_SPEED / given["frequency_hz"]:
        raise Unsupported("empymod's filters are not made for waves in a host without loss")
    model = {
        "depth": [0],
        "res": [INSULATOR_OHM_M, 1 / max(given["conductivity_s_per_m"], 1 / INSULATOR_OHM_M)],
        "epermH": [given["host_relative_permittivity"], given["relative_permittivity"]],
        "mpermH": [1, given["relative_permeability"]],
        "freqtime": given["frequency_hz"],
        "xdirect": True,
    }
    electric = dipole(DOWN * given["source_m"], DOWN * given["current_moment_a_m"], DOWN * points, **model)
    return phasors(given, "field", "v_per_m", DOWN * electric)


SOLVERS = {
    "dipole-over-earth": dipole_over_earth,
    "dipole-over-ground": dipole_over_ground,
    "grounded-wire": grounded_wire,
    "hertz-dipole": hertz_dipole,
}

if __name__ == "__main__":
    serve(SOLVERS)
