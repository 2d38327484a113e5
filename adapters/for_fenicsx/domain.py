"""Hands Gmsh's mesh to DOLFINx, with the names of its groups, and solves and reads fields on it."""

from collections.abc import Callable, Mapping
from typing import Any

import basix.ufl
import gmsh_mesh
import numpy as np
import ufl
from dolfinx import fem, geometry, io, mesh
from dolfinx.fem import petsc
from exported import Question, Unsupported
from mpi4py import MPI
from numpy.typing import ArrayLike, NDArray
from petsc4py import PETSc
from ufl.core.expr import Expr

BASIX_ORDER = {2: [0, 1, 2, 4, 5, 3], 3: [0, 1, 2, 3, 9, 8, 5, 7, 6, 4]}


class Domain:
    """A curved mesh with Lagrange elements. Numbers enter the forms as constants, so that each is compiled once."""

    def __init__(self, question: Question, dimension: int = 2) -> None:
        points, groups = gmsh_mesh.read(question.mesh(dimension))
        shape = basix.ufl.element("Lagrange", "triangle" if dimension == 2 else "tetrahedron", 2, shape=(dimension,))
        cells = np.concatenate(list(groups[dimension].values()))[:, BASIX_ORDER[dimension]].astype(np.int64, order="C")
        self.mesh = mesh.create_mesh(MPI.COMM_SELF, cells, x=points[:, :dimension].copy(), e=ufl.Mesh(shape))
        names = np.repeat(list(groups[dimension]), [len(own) for own in groups[dimension].values()])
        self.materials = names[self.mesh.topology.original_cell_index]

        self.mesh.topology.create_connectivity(dimension - 1, dimension)
        facets = mesh.exterior_facet_indices(self.mesh.topology)
        nodes = self.mesh.geometry.input_global_indices[mesh.entities_to_geometry(self.mesh, dimension - 1, facets)]
        self.boundaries = {name: facets[np.isin(nodes, own).all(axis=1)] for name, own in groups[dimension - 1].items()}

        self.order = question.order or 3
        self.space = fem.functionspace(self.mesh, ("Lagrange", self.order))
        self.u, self.v = ufl.TrialFunction(self.space), ufl.TestFunction(self.space)
        self.x = ufl.SpatialCoordinate(self.mesh)
        self.rule = {"quadrature_degree": 2 * self.order + (3 if dimension == 2 else -1)}
        self.dx = ufl.dx(self.mesh, metadata=self.rule)

    def ds(self, name: str) -> ufl.Measure:
        tags = mesh.meshtags(self.mesh, self.mesh.topology.dim - 1, self.boundaries[name], 1)
        return ufl.ds(1, domain=self.mesh, subdomain_data=tags, metadata=self.rule)

    def constant(self, value: ArrayLike) -> fem.Constant:
        return fem.Constant(self.mesh, np.array(value, dtype=complex))

    def piecewise(self, values: Mapping[str, complex], elsewhere: complex = 0) -> fem.Function:
        """A coefficient with one value in each material."""
        coefficient = fem.Function(fem.functionspace(self.mesh, ("DG", 0)))
        cells = coefficient.function_space.dofmap.list[:, 0]
        coefficient.x.array[cells] = [values.get(name, elsewhere) for name in self.materials]
        return coefficient

    def solver(self, form: ufl.Form, *fixed: str) -> Callable[..., Any]:
        """Factorises the form. The result takes a load, or None, and the value on each boundary of `fixed`."""
        values = [self.constant(0) for _ in fixed]
        dofs = [fem.locate_dofs_topological(self.space, self.mesh.topology.dim - 1, self.boundaries[n]) for n in fixed]
        conditions = [fem.dirichletbc(value, own, self.space) for value, own in zip(values, dofs, strict=True)]
        compiled, krylov = fem.form(form), PETSc.KSP().create(MPI.COMM_SELF)
        matrix = petsc.assemble_matrix(compiled, bcs=conditions)
        matrix.assemble()
        matrix.setOption(PETSc.Mat.Option.SYMMETRIC, True)
        krylov.setOperators(matrix)
        krylov.setType("preonly")
        krylov.setErrorIfNotConverged(True)
        krylov.getPC().setType("cholesky")
        krylov.getPC().setFactorSolverType("mumps")

        def solve(load: ufl.Form | None, *on_boundaries: complex) -> fem.Function:
            right, solution = fem.Function(self.space), fem.Function(self.space)
            for constant, value in zip(values, on_boundaries, strict=True):
                constant.value = value
            if load is not None:
                fem.assemble_vector(right.x.array, fem.form(load))
            fem.apply_lifting(right.x.array, [compiled], bcs=[conditions])
            for condition in conditions:
                condition.set(right.x.array)
            krylov.solve(right.x.petsc_vec, solution.x.petsc_vec)
            return solution

        return solve

    def sampled(self, parts: list[Any], points: NDArray[Any]) -> NDArray[Any]:
        """One row for each point, with the value of each of these expressions."""
        if len(points) == 0:
            return np.zeros((0, len(parts)))
        field = fem.Function(fem.functionspace(self.mesh, ("DG", self.order, (len(parts),))))
        padded = np.pad(np.asarray(points, dtype=float), ((0, 0), (0, 3 - points.shape[1])))
        near = geometry.compute_collisions_points(geometry.bb_tree(self.mesh, self.mesh.topology.dim), padded)
        holding = geometry.compute_colliding_cells(self.mesh, near, padded)
        if any(len(holding.links(k)) == 0 for k in range(len(points))):
            raise Unsupported("a point lies outside the mesh")
        cells = np.array([holding.links(k)[0] for k in range(len(points))], dtype=np.int32)
        field.interpolate(
            fem.Expression(ufl.as_vector(parts), field.function_space.element.interpolation_points), cells
        )
        return np.reshape(field.eval(padded, cells), (len(points), len(parts)))

    def handed_in(self, question: Question, **fields: Expr) -> dict[str, dict[str, str]]:
        """Writes real fields by DOLFINx's own writer, on cells that hold both the solution and the curves."""
        entries: dict[str, dict[str, str]] = {}
        for name, field in fields.items():
            # The writer takes the nodes for evenly spaced, which by default they are not.
            kind = {"lagrange_variant": basix.LagrangeVariant.equispaced, "shape": field.ufl_shape or None}
            element = basix.ufl.element("DG", self.mesh.basix_cell(), max(self.order, 2), **kind)
            found = fem.Function(fem.functionspace(self.mesh, element), name="u")
            found.interpolate(fem.Expression(field, found.function_space.element.interpolation_points))
            with io.VTKFile(MPI.COMM_SELF, question.folder / f"{name}.pvd", "w") as file:
                file.write_function(found)
            entries |= question.fields(f"{name}.pvd", **{name: "u_real"})
        return entries


def integral(form: ufl.Form) -> complex:
    return complex(fem.assemble_scalar(fem.form(form)))
