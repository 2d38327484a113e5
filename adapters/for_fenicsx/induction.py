"""Eddy currents in a sphere and under a coil, as bodies of revolution. The unknown is A/r."""

import math
from collections.abc import Callable
from typing import Any

import body_terms as terms
from dolfinx import fem
from exported import MU_0, Outputs, Question
from placement import half_plane_points, phasors, revolved
from ufl import Form, as_vector, inner
from ufl.core.expr import Expr

from .domain import Domain, integral

STEPS = 200


def flux_density(domain: Domain, u: Expr) -> Expr:
    return as_vector([-domain.x[0] * u.dx(1), 2 * u + domain.x[0] * u.dx(0)])


def whole(domain: Domain, density: Expr) -> Form:
    return 2 * math.pi * domain.x[0] * density * domain.dx


def solver(domain: Domain, reluctivity: Expr, conductivity: Expr, rate: complex) -> Callable[..., Any]:
    """`rate` is jω, or one over a step in time."""
    u, v, r = domain.u, domain.v, domain.x[0]
    magnetic = reluctivity * inner(flux_density(domain, u), flux_density(domain, v))
    return domain.solver(whole(domain, magnetic + domain.constant(rate) * conductivity * inner(r * u, r * v)), "outer")


def fields(given: terms.Inputs, domain: Domain, flux: Expr, current: Expr) -> dict[str, Any]:
    radial, axial, around = domain.sampled([*flux, current], half_plane_points(given)).T
    return {
        **phasors(given, "flux_density", "t", revolved(given, radial=radial, axial=axial)),
        **phasors(given, "current_density", "a_per_m2", revolved(given, around=around)),
    }


def permeable_sphere(question: Question) -> Outputs:
    terms.require_modest(question.inputs, "radius_m")
    given, domain = question.inputs, Domain(question)
    host, is_phasor = 1 / (MU_0 * given["host_relative_permeability"]), given["drive"] == "alternating"
    reluctivity = domain.piecewise({"sphere": 1 / (MU_0 * given["relative_permeability"])}, host)
    conductivity, rate = domain.piecewise({"sphere": given["conductivity_s_per_m"]}), fem.Function(domain.space)
    if is_phasor:
        omega = 2 * math.pi * given["frequency_hz"]
        u = solver(domain, reluctivity, conductivity, 1j * omega)(None, terms.source(given, "applied_t") / 2)
        rate.x.array[:] = 1j * omega * u.x.array
    else:
        u, rate.x.array[:] = switched(given, domain, reluctivity, conductivity)

    r, flux = domain.x[0], flux_density(domain, u)
    moment = (domain.constant(host) - reluctivity) * flux[1] - conductivity * r**2 * rate / 2
    outputs = {
        "loss_w": integral(whole(domain, conductivity * inner(r * rate, r * rate))).real / (2 if is_phasor else 1),
        **terms.moment_outputs(given, integral(whole(domain, moment))),
        **fields(given, domain, flux, -conductivity * r * rate),
    }
    return outputs if is_phasor else terms.as_switched(outputs)


def switched(given: terms.Inputs, domain: Domain, reluctivity: Expr, conductivity: Expr) -> tuple[Any, Any]:
    """u and the values of du/dt at the time that is asked for, by backward differences of the second order."""
    step, r, history = given["time_s"] / STEPS, domain.x[0], fem.Function(domain.space)
    start, end = (0, given["applied_t"] / 2) if given["drive"] == "switched-on" else (given["applied_t"] / 2, 0)
    u = older = solver(domain, reluctivity, conductivity, 0)(None, start)
    load = fem.form(whole(domain, -conductivity * inner(r * history, r * domain.v)))
    for (now, last, before), count in ((1, -1, 0), 1), ((1.5, -2, 0.5), STEPS - 1):
        solve = solver(domain, reluctivity, conductivity, now / step)
        for _ in range(count):
            history.x.array[:] = (last * u.x.array + before * older.x.array) / step
            older, u = u, solve(load, end)
    return u, now / step * u.x.array + history.x.array


def coil_over_plate(question: Question) -> Outputs:
    """Solves for 1 A with the plate and without it. The difference leaves out the coil's force on itself."""
    terms.require_modest(question.inputs, "outer_radius_m", "lift_off_m")
    given, domain = question.inputs, Domain(question)
    omega, current, r = 2 * math.pi * given["frequency_hz"], terms.source(given, "current_a"), domain.x[0]
    section = (given["outer_radius_m"] - given["inner_radius_m"]) * given["length_m"]
    turns = domain.piecewise({"coil": given["turns"] / section})
    reluctivity = domain.piecewise({"plate": 1 / (MU_0 * given["relative_permeability"])}, 1 / MU_0)
    conductivity = domain.piecewise({"plate": given["conductivity_s_per_m"]})
    load = whole(domain, inner(turns, r * domain.v))
    u = solver(domain, reluctivity, conductivity, 1j * omega)(load, 0)
    reaction = solver(domain, domain.piecewise({}, 1 / MU_0), conductivity, 0)(load, 0)
    reaction.x.array[:] = u.x.array - reaction.x.array

    linkage, change = (integral(whole(domain, turns * r * part)) for part in (u, reaction))
    mean_square, peak = abs(current) ** 2 / 2 if omega else current.real**2, domain.constant(current)
    lift = -mean_square * integral(whole(domain, turns * flux_density(domain, reaction)[0])).real
    density = turns - domain.constant(1j * omega) * conductivity * r * u
    return {
        "resistance_ohm": -omega * linkage.imag,
        "inductance_h": linkage.real,
        "inductance_change_h": change.real,
        "loss_w": mean_square * omega**2 * integral(whole(domain, conductivity * inner(r * u, r * u))).real,
        "force_n": terms.vector(given, [0, 0, lift]),
        **fields(given, domain, peak * flux_density(domain, u), peak * density),
    }
