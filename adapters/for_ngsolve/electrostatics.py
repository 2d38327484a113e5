"""Capacitances, from the energy of the field."""

import math

import ngsolve as ng
from exported import EPSILON_0, LIGHT_SPEED, Outputs, Question
from ngsolve import dx, grad

from .mesh import handed_in, meshed


def charge_core(mesh: ng.Mesh, order: int | None, weight: ng.CF, earth: str) -> tuple[float, ng.GridFunction]:
    """The capacitance, and the potential with the core at 1 V. `weight` is εr, times 2πr in a body of revolution."""
    space = ng.H1(mesh, order=order or 3, dirichlet=f"core|{earth}")
    u, v = space.TnT()
    matrix = ng.BilinearForm(weight * grad(u) * grad(v) * dx(bonus_intorder=2)).Assemble().mat
    potential = ng.GridFunction(space)
    potential.Set(1, definedon=mesh.Boundaries("core"))
    potential.vec.data -= matrix.Inverse(space.FreeDofs()) * (matrix * potential.vec).Evaluate()
    return EPSILON_0 * ng.InnerProduct(potential.vec, matrix * potential.vec), potential


def fields(question: Question, potential: ng.GridFunction) -> Outputs:
    volts = question.inputs.get("voltage_v", 1)
    driven = {"potential_v": volts * potential, "field_v_per_m": -volts * grad(potential)}
    return {"fields": handed_in(question, potential, **driven)}


def open_coax(question: Question) -> Outputs:
    capacitance, potential = charge_core(meshed(question), question.order, ng.CF(1), "shield")
    return {"impedance_ohm": 1 / (LIGHT_SPEED * capacitance), **fields(question, potential)}


def eccentric_coax(question: Question) -> Outputs:
    capacitance, potential = charge_core(meshed(question), question.order, ng.CF(2.3), "shield")
    energy = capacitance * question.inputs.get("voltage_v", 1) ** 2 / 2
    return {"capacitance_f_per_m": capacitance, "energy_j_per_m": energy, **fields(question, potential)}


def coated_sphere(question: Question) -> Outputs:
    mesh = meshed(question, question.dimension)
    weight, probe = (2 * math.pi * ng.x, (0.45, 0)) if mesh.dim == 2 else (8, (0.15, 0.3, 0.3))
    permittivity = mesh.MaterialCF({"coating": question.inputs["coating_permittivity"], "filling": 1.5})
    capacitance, potential = charge_core(mesh, question.order, weight * permittivity, "shell")
    ratio, voltage = potential(mesh(*probe)), question.inputs.get("voltage_v", 1)
    driven = {"probe_potential_v": voltage * ratio, "energy_j": capacitance * voltage**2 / 2}
    return {"capacitance_f": capacitance, "potential_ratio": ratio, **driven, **fields(question, potential)}
