"""Static fields in three dimensions. A Robin condition on the outer sphere stands for open space."""

import math
from typing import Any

import body_terms as terms
import numpy as np
from exported import EPSILON_0, Outputs, Question
from numpy.typing import NDArray
from placement import global_vectors, local_points
from ufl import Form, Identity, dot, grad, inner
from ufl.core.expr import Expr

from .domain import Domain, integral


def laplacian(domain: Domain, medium: Expr, decay: int, u: Expr, v: Expr) -> Form:
    """Beyond the mesh the potential falls as the distance to the power `decay`."""
    outer = domain.ds("outer")
    radius = math.sqrt(integral(1 * outer).real / (4 * math.pi))
    return inner(medium * grad(u), grad(v)) * domain.dx + domain.constant(decay / radius) * inner(u, v) * outer


def components(domain: Domain, density: Expr) -> NDArray[Any]:
    return np.array([integral(dot(density, domain.constant(axis)) * domain.dx).real for axis in np.eye(3)])


def ellipsoid(question: Question) -> Outputs:
    """The unknown is the body's own potential."""
    terms.require_modest(given := question.inputs, "semi_axis_x_m", "semi_axis_y_m", "semi_axis_z_m")
    domain = Domain(question, 3)
    _, tensor, strength = terms.ellipsoid_media(given)
    body, applied = domain.piecewise({"body": 1}), domain.constant(strength)
    excess = body * domain.constant(tensor - np.eye(3))
    medium = Identity(3) + excess
    solve = domain.solver(laplacian(domain, medium, 2, domain.u, domain.v))
    own = solve(inner(excess * applied, grad(domain.v)) * domain.dx)
    field = applied - grad(own)
    energy = integral(body * dot(field, medium * field) / 2 * domain.dx).real
    at_points = domain.sampled([own, *field, *(medium * field)], local_points(given)).real
    return terms.ellipsoid_outputs(given, components(domain, body * field), energy, at_points)


def two_spheres(question: Question) -> Outputs:
    terms.require_modest(given := question.inputs, "first_radius_m", "second_radius_m", "gap_m")
    domain, permittivity = Domain(question, 3), EPSILON_0 * given["relative_permittivity"]
    solve = domain.solver(laplacian(domain, 1, 1, domain.u, domain.v), "first", "second")
    units = solve(None, 1, 0), solve(None, 0, 1)
    energies = [[integral(laplacian(domain, 1, 1, a, b)).real for a in units] for b in units]
    outputs = terms.pair_outputs(given, permittivity * np.array(energies))
    potential = solve(None, outputs["first_potential_v"], outputs["second_potential_v"])

    # Maxwell's stress, spread over the space in which the second sphere's unit potential falls from 1 to 0.
    field, spread = -grad(potential), grad(units[1])
    force = permittivity * components(domain, dot(field, field) / 2 * spread - dot(field, spread) * field)
    at_points = domain.sampled([potential, *field], local_points(given)).real
    return outputs | {
        "force_n": terms.vector(given, force),
        "potential_v": at_points[:, 0].tolist(),
        "field_v_per_m": global_vectors(given, at_points[:, 1:]).tolist(),
    }
