"""Hands Gmsh's mesh to NGSolve, and NGSolve's matrices to SciPy."""

import gmsh_mesh
import ngsolve as ng
import numpy as np
from exported import Question
from netgen.meshing import Mesh
from scipy.sparse import csr_matrix

NETGEN_ORDER = {1: [0, 1, 2], 2: [0, 1, 2, 4, 5, 3], 3: [0, 1, 2, 3, 4, 6, 7, 5, 8, 9]}


def meshed(question: Question, dimension: int = 2, sizes: str = "") -> ng.Mesh:
    """Its materials and boundaries are the geometry's physical groups."""
    points, groups = gmsh_mesh.read(question.mesh(dimension, sizes))
    # Netgen wants the corners before the nodes on the edges.
    corners = np.concatenate([cells[:, : dimension + 1].ravel() for cells in groups[dimension].values()])
    old_numbers = np.argsort(~np.isin(np.arange(len(points)), corners), kind="stable")
    new_numbers = np.argsort(old_numbers).astype(np.int32)

    mesh = Mesh(dim=dimension)
    mesh.AddPoints(points[old_numbers])
    for dim in (dimension, dimension - 1):
        for name, cells in groups[dim].items():
            mesh.AddElements(dim, mesh.AddRegion(name, dim), new_numbers[cells[:, NETGEN_ORDER[dim]]].copy(order="C"))
    return ng.Mesh(mesh)


def to_scipy(form: ng.BilinearForm) -> csr_matrix:
    """The form's matrix, without the fixed unknowns."""
    free, size = np.flatnonzero(list(form.space.FreeDofs())), form.space.ndof
    return csr_matrix(tuple(map(np.array, form.Assemble().mat.CSR())), shape=(size, size))[free][:, free]


def handed_in(question: Question, solution: ng.GridFunction, **fields: ng.CF) -> dict[str, dict[str, str]]:
    """Writes the fields by NGSolve's own writer, on cells of an order that holds both the solution and the curves."""
    parts: dict[str, ng.CF] = {}
    for name, field in fields.items():
        parts |= {f"{name}_re": field.real, f"{name}_im": field.imag} if field.is_complex else {name: field}
    question.unknowns.append(solution.space.ndof)
    order, file = max(solution.space.globalorder, 2), str(question.folder / "fields")
    ng.VTKOutput(solution.space.mesh, list(parts.values()), list(parts), file, order=order).Do()
    return question.fields("fields.vtu", **{name: name for name in fields})


def curl(a: ng.GridFunction) -> ng.CF:
    """Of a potential along z."""
    return ng.CF((ng.grad(a)[1], -ng.grad(a)[0]))
