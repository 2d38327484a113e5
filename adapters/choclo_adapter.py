"""Answers `polyhedron-magnet` with choclo, which gives the flux density outside a block.

fieldproof verify polyhedron-magnet --solver "python3 adapters/choclo_adapter.py" --keep-alive
"""

import numpy as np
from choclo.prism import magnetic_field
from exported import MU_0, Outputs, Question, Unsupported, serve
from placement import global_vectors, local_points


def polyhedron_magnet(question: Question) -> Outputs:
    given = question.inputs
    if given["top_ratio"] != 1 or given.get("second_size_m"):
        raise Unsupported("this adapter has one block")
    half, points = np.array([given["length_m"], given["width_m"], given["height_m"]]) / 2, local_points(given)
    if (abs(points) <= half).all(axis=1).any():
        raise Unsupported("choclo gives no field inside a block")
    faces, magnetisation = np.column_stack([-half, half]).ravel(), np.divide(given["polarisation_t"], MU_0)
    found = [magnetic_field(*point, *faces, *magnetisation) for point in points]
    return {"flux_density_t": global_vectors(given, found).tolist()}


if __name__ == "__main__":
    serve({"polyhedron-magnet": polyhedron_magnet})
