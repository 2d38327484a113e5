"""Capacitances, from the energy of the field."""

import math
from typing import Any

import numpy as np
from exported import EPSILON_0, Outputs, Question
from ufl import grad, inner
from ufl.core.expr import Expr

from .domain import Domain, integral


def charge_core(domain: Domain, weight: Expr, earth: str) -> tuple[float, Any]:
    """The capacitance, and the potential with the core at 1 V. `weight` is εr, times 2πr in a body of revolution."""
    potential = domain.solver(weight * inner(grad(domain.u), grad(domain.v)) * domain.dx, "core", earth)(None, 1, 0)
    return EPSILON_0 * integral(weight * inner(grad(potential), grad(potential)) * domain.dx).real, potential


def eccentric_coax(question: Question) -> Outputs:
    capacitance, potential = charge_core(domain := Domain(question), 2.3, "shield")
    volts = question.inputs.get("voltage_v", 1)
    potential.x.array[:] *= volts
    fields = domain.handed_in(question, potential_v=potential, field_v_per_m=-grad(potential))
    return {"capacitance_f_per_m": capacitance, "energy_j_per_m": capacitance * volts**2 / 2, "fields": fields}


def coated_sphere(question: Question) -> Outputs:
    domain = Domain(question, question.dimension)
    weight, probe = (2 * math.pi * domain.x[0], [0.45, 0]) if question.dimension == 2 else (8, [0.15, 0.3, 0.3])
    permittivity = domain.piecewise({"coating": question.inputs["coating_permittivity"], "filling": 1.5})
    capacitance, potential = charge_core(domain, weight * permittivity, "shell")
    [[at_probe]] = domain.sampled([potential], np.array([probe])).real
    volts = question.inputs.get("voltage_v", 1)
    potential.x.array[:] *= volts
    fields = domain.handed_in(question, potential_v=potential, field_v_per_m=-grad(potential))
    driven = {"probe_potential_v": volts * at_probe, "energy_j": capacitance * volts**2 / 2}
    return {"capacitance_f": capacitance, "potential_ratio": at_probe, **driven, "fields": fields}
