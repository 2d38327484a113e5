"""Static fields in three dimensions. A Robin condition on the outer sphere stands for open space."""

import math

import body_terms as terms
import ngsolve as ng
import numpy as np
from exported import EPSILON_0, Outputs, Question
from ngsolve import ds, dx, grad
from placement import global_vectors, local_points

from .mesh import meshed
from .probes import sampled


def laplacian(space: ng.FESpace, medium: ng.CF, decay: int) -> ng.BaseMatrix:
    """Beyond the mesh the potential falls as the distance to the power `decay`."""
    u, v = space.TnT()
    radius = math.sqrt(ng.Integrate(ng.CF(1) * ds("outer"), space.mesh) / (4 * math.pi))
    form = (medium * grad(u)) * grad(v) * dx + decay / radius * u * v * ds("outer")
    return ng.BilinearForm(form, symmetric=True).Assemble().mat


def ellipsoid(question: Question) -> Outputs:
    """The unknown is the body's own potential."""
    terms.require_modest(given := question.inputs, "semi_axis_x_m", "semi_axis_y_m", "semi_axis_z_m")
    mesh = meshed(question, 3)
    _, tensor, strength = terms.ellipsoid_media(given)
    medium, applied = mesh.MaterialCF({"body": ng.CF(tuple(tensor.flat), dims=(3, 3))}, ng.Id(3)), ng.CF((*strength,))
    space = ng.H1(mesh, order=question.order or 3)
    drive = ng.LinearForm((medium * applied - applied) * grad(space.TestFunction()) * dx("body")).Assemble()
    own = ng.GridFunction(space)
    own.vec.data = laplacian(space, medium, 2).Inverse(inverse="sparsecholesky") * drive.vec
    field, body = applied - grad(own), mesh.Materials("body")
    total, energy = (ng.Integrate(part, mesh, definedon=body) for part in (field, field * (medium * field) / 2))
    at_points = sampled(mesh, ng.CF((own, field, medium * field)), local_points(given))
    return terms.ellipsoid_outputs(given, np.array(total), energy, at_points)


def two_spheres(question: Question) -> Outputs:
    terms.require_modest(given := question.inputs, "first_radius_m", "second_radius_m", "gap_m")
    mesh, permittivity = meshed(question, 3), EPSILON_0 * given["relative_permittivity"]
    space = ng.H1(mesh, order=question.order or 3, dirichlet="first|second")
    matrix = laplacian(space, ng.CF(1), 1)
    inverse = matrix.Inverse(space.FreeDofs(), inverse="sparsecholesky")
    first, second, potential = (ng.GridFunction(space) for _ in range(3))
    for unit, name in (first, "first"), (second, "second"):
        unit.Set(1, definedon=mesh.Boundaries(name))
        unit.vec.data -= inverse * (matrix * unit.vec).Evaluate()
    energies = [[ng.InnerProduct(a.vec, matrix * b.vec) for a in (first, second)] for b in (first, second)]
    outputs = terms.pair_outputs(given, permittivity * np.array(energies))
    potential.vec.data = outputs["first_potential_v"] * first.vec + outputs["second_potential_v"] * second.vec

    # Maxwell's stress, spread over the space in which the second sphere's unit potential falls from 1 to 0.
    field = -grad(potential)
    force = permittivity * ng.Integrate(
        field * field / 2 * grad(second) - (field * grad(second)) * field, mesh, order=6
    )
    at_points = sampled(mesh, ng.CF((potential, field)), local_points(given))
    return outputs | {
        "force_n": terms.vector(given, np.array(force)),
        "potential_v": at_points[:, 0].tolist(),
        "field_v_per_m": global_vectors(given, at_points[:, 1:]).tolist(),
    }
