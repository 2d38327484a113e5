"""Hands Gmsh's mesh to scikit-fem."""

from collections.abc import Mapping
from typing import Any

import gmsh_mesh
import numpy as np
from exported import Question
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import coo_matrix
from skfem import Basis, ElementTriP2, MeshTri, MeshTri2


class Section:
    """Curved triangles of second order, with the geometry's physical groups."""

    def __init__(self, question: Question, sizes: str = "") -> None:
        question.require_second_order()
        points, groups = gmsh_mesh.read(question.mesh(2, sizes))
        self.curves, triangles = groups[1], np.concatenate(list(groups[2].values())).T.copy()
        self.regions = np.repeat(list(groups[2]), [len(cells) for cells in groups[2].values()])
        self.basis = Basis(MeshTri2(points[:, :2].T.copy(), triangles), ElementTriP2())
        self.unknown_at_node = np.zeros(len(points), dtype=int)
        self.unknown_at_node[triangles] = self.basis.element_dofs

    def unknowns_on(self, curve: str) -> NDArray[np.int64]:
        return np.unique(self.unknown_at_node[self.curves[curve]])

    def by_region(self, values: Mapping[str, complex], elsewhere: float = 0) -> NDArray[Any]:
        """A coefficient for a form: one value in each triangle."""
        regions = [self.regions == name for name in values]
        return np.select(regions, list(values.values()), elsewhere)[:, None]

    def integral(self, values: NDArray[np.float64]) -> float:
        """Of values at the points of the quadrature rule, as `basis.interpolate` gives them."""
        return float(np.sum(values * self.basis.dx))

    def probes(self, points: ArrayLike) -> coo_matrix:
        """The matrix from a solution to its values at the points [xs, ys]. It takes each triangle for straight."""
        return Basis(MeshTri.from_mesh(self.basis.mesh), ElementTriP2()).probes(np.asarray(points))

    def probe(self, solution: NDArray[np.float64], x: float, y: float) -> float:
        return float((self.probes([[x], [y]]) @ solution)[0])
