"""Capacitances, from the energy of the field."""

from collections.abc import Callable
from typing import Any

import numpy as np
from exported import EPSILON_0, LIGHT_SPEED, Outputs, Question
from skfem import BilinearForm, condense, solve
from skfem.helpers import dot

from .mesh import Section


def charge_core(section: Section, weight: Callable[[Any], Any], earth: str) -> tuple[float, Any]:
    """The capacitance, and the potential with the core at 1 V. `weight` is εr, times 2πr in a body of revolution."""
    matrix = BilinearForm(lambda u, v, at: weight(at.x) * dot(u.grad, v.grad)).assemble(section.basis)
    core, potential = section.unknowns_on("core"), section.basis.zeros()
    potential[core] = 1
    potential = solve(*condense(matrix, x=potential, D=np.union1d(core, section.unknowns_on(earth))))
    return EPSILON_0 * potential @ matrix @ potential, potential


def open_coax(question: Question) -> Outputs:
    capacitance, potential = charge_core(section := Section(question), lambda _: 1, "shield")
    return {"impedance_ohm": 1 / (LIGHT_SPEED * capacitance), "fields": section.potential_and_field(potential)}


def eccentric_coax(question: Question) -> Outputs:
    capacitance, potential = charge_core(section := Section(question), lambda _: 2.3, "shield")
    voltage = question.inputs.get("voltage_v", 1)
    driven = {
        "energy_j_per_m": capacitance * voltage**2 / 2,
        "fields": section.potential_and_field(voltage * potential),
    }
    return {"capacitance_f_per_m": capacitance, **driven}


def coated_sphere(question: Question) -> Outputs:
    section, is_eighth = Section(question), question.dimension == 3
    permittivity = section.by_region({"coating": question.inputs["coating_permittivity"], "filling": 1.5})
    capacitance, potential = charge_core(
        section, lambda x: (8 if is_eighth else 2 * np.pi * x[0]) * permittivity, "shell"
    )
    ratio = section.probe(potential, *((0.15, 0.3, 0.3) if is_eighth else (0.45, 0)))
    voltage = question.inputs.get("voltage_v", 1)
    return {
        "capacitance_f": capacitance,
        "potential_ratio": ratio,
        "probe_potential_v": voltage * ratio,
        "energy_j": capacitance * voltage**2 / 2,
        "fields": section.potential_and_field(voltage * potential),
    }
