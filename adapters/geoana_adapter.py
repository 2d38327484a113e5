"""Answers fieldproof's benchmarks of a block magnet and of loops with geoana's closed forms.

fieldproof verify current-loop --solver "python3 adapters/geoana_adapter.py" --keep-alive
"""

import numpy as np
from exported import MU_0, Outputs, Question, Unsupported, serve
from geoana.em.static import CircularLoopWholeSpace, LineCurrentWholeSpace, MagneticPrism
from placement import global_vectors, local_points, turning


def polyhedron_magnet(question: Question) -> Outputs:
    given = question.inputs
    if given["top_ratio"] != 1 or given.get("second_size_m"):
        raise Unsupported("this adapter has one block")
    half, points = np.array([given["length_m"], given["width_m"], given["height_m"]]) / 2, local_points(given)
    block = MagneticPrism(-half, half, np.divide(given["polarisation_t"], MU_0))
    return {
        "flux_density_t": global_vectors(given, block.magnetic_flux_density(points)).tolist(),
        "field_a_per_m": global_vectors(given, block.magnetic_field(points)).tolist(),
    }


def current_loop(question: Question) -> Outputs:
    given = question.inputs
    others = ("wire_radius_m", "bar_size_m", "second_radius_m", "second_corners_m")
    if given["arc_deg"] < 360 or any(map(given.get, others)):
        raise Unsupported("this adapter has one closed filament")
    if corners := given["corners_m"]:
        nodes = global_vectors(given, [*corners, corners[0]]) + given["centre_m"]
        loop = LineCurrentWholeSpace(nodes, current=given["current_a"])
    else:
        place = {"location": given["centre_m"], "orientation": turning(given)[:, 2]}
        loop = CircularLoopWholeSpace(given["radius_m"], given["current_a"], **place)
    points = np.array(given["points_m"], dtype=float)
    return {
        "flux_density_t": loop.magnetic_flux_density(points).reshape(-1, 3).tolist(),
        "potential_wb_per_m": loop.vector_potential(points).reshape(-1, 3).tolist(),
    }


if __name__ == "__main__":
    serve({"current-loop": current_loop, "polyhedron-magnet": polyhedron_magnet})
