"""Hands Gmsh's mesh to scikit-fem."""

from collections.abc import Mapping
from typing import Any

import gmsh_mesh
import meshio
import numpy as np
from exported import Question
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import coo_matrix
from skfem import Basis, ElementTetP1, ElementTetP2, ElementTriP1, ElementTriP2, MeshTet, MeshTet2, MeshTri, MeshTri2

# The meshes and elements of the first and the second order, and meshio's name for the cell, by dimension.
KINDS = {
    2: [(MeshTri, ElementTriP1, "triangle"), (MeshTri2, ElementTriP2, "triangle6")],
    3: [(MeshTet, ElementTetP1, "tetra"), (MeshTet2, ElementTetP2, "tetra10")],
}


class Section:
    """Curved cells of the second order or straight ones of the first, with the geometry's physical groups."""

    def __init__(self, question: Question, sizes: str = "") -> None:
        self.question, dimension = question, question.dimension
        mesh, element, self.cell_type = KINDS[dimension][question.first_or_second_order() - 1]
        points, groups = gmsh_mesh.read(question.mesh(dimension, sizes))
        cells = np.concatenate(list(groups[dimension].values()))[:, : len(element.doflocs)].T
        self.curves, (nodes, numbers) = groups[dimension - 1], np.unique(cells, return_inverse=True)
        self.regions = np.repeat(list(groups[dimension]), [len(own) for own in groups[dimension].values()])
        # A straight mesh would otherwise sort the nodes of each cell.
        unsorted = {"sort_t": False} if mesh is MeshTri else {}
        self.basis = Basis(mesh(points[nodes, :dimension].T.copy(), numbers.copy(order="C"), **unsorted), element())
        question.unknowns.append(self.basis.N)
        self.unknown_at_node = np.full(len(points), -1)
        self.unknown_at_node[cells] = self.basis.element_dofs

    def unknowns_on(self, curve: str) -> NDArray[np.int64]:
        return np.setdiff1d(self.unknown_at_node[self.curves[curve]], [-1])

    def by_region(self, values: Mapping[str, complex], elsewhere: float = 0) -> NDArray[Any]:
        """A coefficient for a form: one value in each triangle."""
        regions = [self.regions == name for name in values]
        return np.select(regions, list(values.values()), elsewhere)[:, None]

    def integral(self, values: NDArray[np.float64]) -> float:
        """Of values at the points of the quadrature rule, as `basis.interpolate` gives them."""
        return float(np.sum(values * self.basis.dx))

    def probes(self, points: ArrayLike) -> coo_matrix:
        """The matrix from a solution to its values at the points [xs, ys]. It takes each triangle for straight."""
        straight = KINDS[self.question.dimension][0][0].from_mesh(self.basis.mesh)
        return Basis(straight, self.basis.elem).probes(np.asarray(points))

    def probe(self, solution: NDArray[np.float64], *point: float) -> float:
        return float((self.probes(np.transpose([point])) @ solution)[0])

    def potential_and_field(self, potential: NDArray[np.float64]) -> dict[str, dict[str, str]]:
        """Writes both by meshio. Each cell has points of its own, since the field jumps between cells."""
        nodes = self.basis.elem.doflocs.T
        at_nodes = Basis(self.basis.mesh, self.basis.elem, quadrature=(nodes, np.ones(nodes.shape[1])))
        found, cells = at_nodes.interpolate(potential), np.arange(at_nodes.dx.size).reshape(at_nodes.dx.shape)
        points, field = (np.reshape(own, (len(nodes), -1)).T for own in (at_nodes.global_coordinates(), -found.grad))
        data = {"u": np.ravel(found), "E": field}
        padded = np.pad(points, ((0, 0), (0, 3 - len(nodes))))
        meshio.Mesh(padded, [(self.cell_type, cells)], data).write(self.question.folder / "fields.vtu")
        return self.question.fields("fields.vtu", potential_v="u", field_v_per_m="E")
