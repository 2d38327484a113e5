"""Permanent magnets, by the scalar potential u of μ0 H = −grad u."""

from collections.abc import Mapping
from itertools import product
from typing import Any

import ngsolve as ng
import numpy as np
from exported import MU_0, Outputs, Question
from ngsolve import ds, dx, grad
from numpy.typing import NDArray
from placement import global_vectors, local_points
from scipy.spatial.transform import Rotation

from .mesh import meshed


def in_open_space(question: Question, polarisations: list[Any]) -> tuple[ng.Mesh, ng.CF, ng.CF]:
    """The mesh, B and H. On the outer sphere, u falls off as that of a dipole does."""
    mesh = meshed(question, 3)
    polarisation = mesh.MaterialCF({f"magnet_{k + 1}": tuple(own) for k, own in enumerate(polarisations)}, (0, 0, 0))
    space = ng.H1(mesh, order=question.order or 4)
    u, v = space.TnT()
    form = ng.BilinearForm(grad(u) * grad(v) * dx + 2 / ng.Norm(ng.CF((ng.x, ng.y, ng.z))) * u * v * ds("outer"))
    preconditioner, potential = ng.Preconditioner(form, "bddc"), ng.GridFunction(space)
    drive = ng.LinearForm(polarisation * grad(v) * dx).Assemble()
    ng.solvers.CG(form.Assemble().mat, drive.vec, preconditioner.mat, potential.vec, 1e-8, 500, printrates=False)
    return mesh, polarisation - grad(potential), -grad(potential) / MU_0


def at_points(given: Mapping[str, Any], mesh: ng.Mesh, flux_density: ng.CF, field: ng.CF) -> dict[str, Any]:
    points, fields = local_points(given)[:, : mesh.dim], {"flux_density_t": flux_density, "field_a_per_m": field}
    return {name: global_vectors(given, [own(mesh(*at)) for at in points]).tolist() for name, own in fields.items()}


def cylinder_magnet(question: Question) -> Outputs:
    given = question.inputs
    turns = Rotation.from_rotvec(np.outer(range(given["segments"]), [0, 0, given["polarisation_step_deg"]]), True)
    return at_points(given, *in_open_space(question, list(turns.apply(given["polarisation_t"]))))


def polyhedron_magnet(question: Question) -> Outputs:
    given = question.inputs
    mesh, flux_density, field = in_open_space(question, [given["polarisation_t"]])
    if not given.get("second_size_m"):
        return at_points(given, mesh, flux_density, field)
    # The second block is rigid, so it feels the first one's field on the charges of its faces.
    arms, charges = face_charges(np.array(given["second_size_m"]), given["second_polarisation_t"])
    arms = Rotation.from_rotvec(given["second_rotation_deg"], degrees=True).apply(arms)
    forces = charges[:, None] * field(mesh(*(arms + given["second_centre_m"]).T))
    force, torque = global_vectors(given, [forces.sum(axis=0), np.cross(arms, forces).sum(axis=0)]).tolist()
    return {"force_n": force, "torque_nm": torque}


def face_charges(size: NDArray[Any], polarisation: list[float]) -> tuple[NDArray[Any], NDArray[Any]]:
    """The points of a Gauss rule on the faces of a block, and J·n dS at each."""
    rule = list(zip(*np.polynomial.legendre.leggauss(16), strict=True))
    points, charges = [], []
    for axis, side, (a, a_weight), (b, b_weight) in product(range(3), (-1, 1), rule, rule):
        points.append(np.roll([side, a, b], axis) * size / 2)
        charges.append(side * polarisation[axis] * a_weight * b_weight * size.prod() / (4 * size[axis]))
    return np.array(points), np.array(charges)


def magnet_rod(question: Question) -> Outputs:
    given, mesh = question.inputs, meshed(question)
    host, (bx, by, _) = given["host_relative_permeability"], given["applied_flux_density_t"]
    permeability = mesh.MaterialCF({"magnet": given["relative_permeability"]}, host)
    polarisation = mesh.MaterialCF({"magnet": tuple(given["polarisation_t"][:2])}, (0, 0))
    space = ng.H1(mesh, order=question.order or 3, dirichlet="outer")
    u, v = space.TnT()
    matrix = ng.BilinearForm(permeability * grad(u) * grad(v) * dx).Assemble().mat
    drive, potential = ng.LinearForm(polarisation * grad(v) * dx).Assemble(), ng.GridFunction(space)
    potential.Set(-(bx * ng.x + by * ng.y) / host)
    potential.vec.data += matrix.Inverse(space.FreeDofs()) * (drive.vec - matrix * potential.vec).Evaluate()

    b, h = polarisation - permeability * grad(potential), -grad(potential) / MU_0
    stress = (ng.x * b[0] + ng.y * b[1]) * (ng.x * h[1] - ng.y * h[0]) / ng.sqrt(ng.x**2 + ng.y**2)
    torque = ng.Integrate(stress, mesh, order=8, definedon=mesh.Materials("band")) / given["radius_m"]
    return at_points(given, mesh, ng.CF((b, 0)), ng.CF((h, 0))) | {"torque_nm_per_m": torque}
