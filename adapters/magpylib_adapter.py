"""Answers fieldproof's benchmarks of magnets and currents with magpylib, which needs no mesh.

fieldproof verify cylinder-magnet --solver "python3 adapters/magpylib_adapter.py" --keep-alive
"""

from collections.abc import Mapping
from typing import Any

import magpylib
import numpy as np
from exported import Outputs, Question, Unsupported, serve
from magpylib import current, magnet
from scipy.spatial.transform import Rotation

CELLS, CHORDS = 30_000, 20_000


def placed(body: Any, given: Mapping[str, Any], prefix: str = "") -> Any:  # noqa: ANN401
    body.rotate_from_rotvec(given[f"{prefix}rotation_deg"], anchor=0)
    return body.move(given[f"{prefix}centre_m"])


def results(given: Mapping[str, Any], firsts: list[Any], second: Any = None) -> Outputs:  # noqa: ANN401
    """`firsts` and `second` are in the first body's coordinates."""
    sources = placed(magpylib.Collection(*firsts, *([] if second is None else [second])), given)
    outputs: dict[str, Any] = {}
    if points := given["points_m"]:
        outputs |= {"flux_density_t": sources.getB(points), "field_a_per_m": sources.getH(points)}
    elif second is not None:
        step = 1e-5 * np.linalg.norm(given["second_centre_m"])
        load = magpylib.getFT(firsts[0], second, meshing=CELLS, pivot=second.position, eps=step)
        return {"force_n": load[0].tolist(), "torque_nm": load[1].tolist()}
    return {name: np.reshape(field, (-1, 3)).tolist() for name, field in outputs.items()}


def cylinder_magnet(question: Question) -> Outputs:
    given = question.inputs
    inner, outer, length, count = (given[key] for key in ("inner_radius_m", "radius_m", "length_m", "segments"))
    if (inner, count, given["arc_deg"]) == (0, 1, 360):
        return results(given, [magnet.Cylinder(dimension=(2 * outer, length), polarization=given["polarisation_t"])])
    walls = given["start_deg"] + np.linspace(0, given["arc_deg"], count + 1)
    segments = [
        magnet.CylinderSegment(
            dimension=(inner, outer, length, walls[k], walls[k + 1]),
            polarization=Rotation.from_rotvec([0, 0, k * given["polarisation_step_deg"]], degrees=True).apply(
                given["polarisation_t"]
            ),
        )
        for k in range(count)
    ]
    return results(given, segments)


def corners(given: Mapping[str, Any]) -> Any:  # noqa: ANN401
    square, ratio = [(1, 1), (-1, 1), (-1, -1), (1, -1)], given["top_ratio"]
    unit = [(x, y, -1) for x, y in square] + [(x * ratio, y * ratio, 1) for x, y in (square if ratio else square[:1])]
    return np.multiply(unit, [given["length_m"], given["width_m"], given["height_m"]]) / 2


def polyhedron_magnet(question: Question) -> Outputs:
    given = question.inputs
    if given["top_ratio"] == 1:
        first = magnet.Cuboid(dimension=np.ptp(corners(given), axis=0), polarization=given["polarisation_t"])
    else:
        first = magnet.TriangularMesh.from_ConvexHull(points=corners(given), polarization=given["polarisation_t"])
    if not given.get("second_size_m"):
        return results(given, [first])
    second = magnet.Cuboid(dimension=given["second_size_m"], polarization=given["second_polarisation_t"])
    return results(given, [first], placed(second, given, "second_"))


def loop(given: Mapping[str, Any], prefix: str = "") -> Any:  # noqa: ANN401
    if vertices := given[f"{prefix}corners_m"]:
        return current.Polyline(vertices=[*vertices, vertices[0]], current=given[f"{prefix}current_a"])
    return current.Circle(diameter=2 * given[f"{prefix}radius_m"], current=given[f"{prefix}current_a"])


def current_loop(question: Question) -> Outputs:
    given = question.inputs
    if given["wire_radius_m"] or given.get("bar_size_m"):
        raise Unsupported("magpylib's wires have no thickness")
    first = loop(given)
    if given["arc_deg"] < 360:
        angles = np.radians(np.linspace(0, given["arc_deg"], CHORDS + 1))
        vertices = given["radius_m"] * np.column_stack([np.cos(angles), np.sin(angles), 0 * angles])
        first = current.Polyline(vertices=vertices, current=given["current_a"])
    has_second = given.get("second_radius_m") or given["second_corners_m"]
    return results(given, [first], placed(loop(given, "second_"), given, "second_") if has_second else None)


if __name__ == "__main__":
    serve({"current-loop": current_loop, "cylinder-magnet": cylinder_magnet, "polyhedron-magnet": polyhedron_magnet})
