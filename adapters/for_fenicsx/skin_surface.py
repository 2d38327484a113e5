"""A wire and a sphere whose metal is not meshed. Its surface carries the current E/Z."""

import math
from dataclasses import replace

import body_terms as terms
import numpy as np
from exported import MU_0, Outputs, Question
from placement import half_plane_points, local_points, phasors, revolved
from ufl import grad, inner

from .domain import Domain, integral
from .induction import flux_density


def skin_surface(question: Question) -> Outputs:
    terms.require_modest(question.inputs, "radius_m")
    if question.inputs["shape"] == "wire":
        return wire(question)
    return sphere(replace(question, inputs=question.inputs | {"is_sphere": 1}))


def wire(question: Question) -> Outputs:
    """Drives the wire with 1 V/m, and scales the result to the current. The unknown is A along z."""
    given, domain = question.inputs, Domain(question)
    u, v, metal, surface = domain.u, domain.v, domain.ds("metal"), terms.surface_impedance(given)
    rate, admittance = domain.constant(2j * math.pi * given["frequency_hz"]), domain.constant(1 / surface)
    form = inner(grad(u), grad(v)) / MU_0 * domain.dx + rate * admittance * inner(u, v) * metal
    a = domain.solver(form, "sheath")(inner(admittance, v) * metal, 0)
    sheet = admittance * (1 - rate * a)
    impedance = 1 / integral(sheet * metal)
    voltage = impedance * terms.source(given, "current_a")
    flux = domain.sampled([a.dx(1), -a.dx(0)], local_points(given)[:, :2])
    return {
        "resistance_ohm_per_m": impedance.real,
        "reactance_ohm_per_m": impedance.imag,
        "loss_w_per_m": surface.real / 2 * abs(voltage) ** 2 * integral(inner(sheet, sheet) * metal).real,
        **phasors(given, "flux_density", "t", voltage * np.pad(flux, ((0, 0), (0, 1)))),
    }


def sphere(question: Question) -> Outputs:
    """The unknown is A/r."""
    given, domain = question.inputs, Domain(question)
    r, metal, surface = domain.x[0], domain.ds("metal"), terms.surface_impedance(given)
    damping = domain.constant(2j * math.pi * given["frequency_hz"] / surface)
    in_air = r * inner(flux_density(domain, domain.u), flux_density(domain, domain.v)) / MU_0 * domain.dx
    solve = domain.solver(in_air + damping * r**3 * inner(domain.u, domain.v) * metal, "outer")
    u = solve(None, terms.source(given, "applied_t") / 2)

    sheet = -damping * r * u
    # The moment of the surface current, and that of the flux which enters the metal.
    moment = r * sheet / 2 + r**2 * u / domain.constant(MU_0 * given["radius_m"])
    radial, axial = domain.sampled([*flux_density(domain, u)], half_plane_points(given)).T
    return {
        "loss_w": math.pi * surface.real * integral(r * inner(sheet, sheet) * metal).real,
        **terms.moment_outputs(given, 2 * math.pi * integral(r * moment * metal)),
        **phasors(given, "flux_density", "t", revolved(given, radial=radial, axial=axial)),
    }
