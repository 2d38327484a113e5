"""Answers `polyhedron-magnet` with magpylib's mesh of triangles, for a block too. It also runs on the releases 4.x.

fieldproof verify polyhedron-magnet --solver "python3 adapters/magpylib_mesh_adapter.py" --keep-alive
"""

import magpylib
import numpy as np
from exported import Outputs, Question, Unsupported, serve
from magpylib_adapter import corners, placed


def polyhedron_magnet(question: Question) -> Outputs:
    given, hull = question.inputs, magpylib.magnet.TriangularMesh.from_ConvexHull
    if given.get("second_size_m"):
        raise Unsupported("this adapter has one magnet")
    # Before release 5, magpylib worked in millimetres and millitesla, and called the polarisation `magnetization`.
    scale, keyword = (1e3, "magnetization") if magpylib.__version__.startswith("4.") else (1, "polarization")
    body = hull(points=scale * corners(given), **{keyword: np.multiply(scale, given["polarisation_t"])})
    placed(body, given | {"centre_m": np.multiply(scale, given["centre_m"])})
    points = np.multiply(scale, given["points_m"])
    fields = {"flux_density_t": body.getB(points) / scale, "field_a_per_m": body.getH(points) * scale}
    return {name: np.reshape(field, (-1, 3)).tolist() for name, field in fields.items()}


if __name__ == "__main__":
    serve({"polyhedron-magnet": polyhedron_magnet})
