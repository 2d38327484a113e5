"""A plane static field in saturating iron, by Newton's method. The unknown is A along z, so |B| = |grad A|."""

import numpy as np
from exported import MU_0, Outputs, Question
from skfem import BilinearForm, DiscreteField, LinearForm, condense, solve
from skfem.helpers import dot

from .mesh import Section


def saturating_ring(question: Question) -> Outputs:
    section = Section(question)
    density = section.by_region({"wire": question.inputs["wire_current_a"] / (np.pi * 0.01**2)})
    weak, cubic = section.by_region({"ring": 150}, 1 / MU_0), section.by_region({"ring": 800})

    def residual(v: DiscreteField, at: dict[str, DiscreteField]) -> DiscreteField:
        b = at["a"].grad
        return density * v - (weak + cubic * dot(b, b)) * dot(b, v.grad)

    def tangent(u: DiscreteField, v: DiscreteField, at: dict[str, DiscreteField]) -> DiscreteField:
        b = at["a"].grad
        return (weak + cubic * dot(b, b)) * dot(u.grad, v.grad) + 2 * cubic * dot(b, u.grad) * dot(b, v.grad)

    a, outer = section.basis.zeros(), section.unknowns_on("outer")
    for _ in range(50):
        system = (form.assemble(section.basis, a=a) for form in (BilinearForm(tangent), LinearForm(residual)))
        step = solve(*condense(*system, D=outer))
        a += step
        if abs(step).max() < 1e-7 * abs(a).max():
            # The field circles the axis, so at the probe it is −∂A/∂x.
            slope = (section.probe(a, 0.021 - 1e-5, 0) - section.probe(a, 0.021 + 1e-5, 0)) / 2e-5
            on_ring = np.isclose(np.hypot(*section.basis.doflocs), 0.01)
            squared = np.sum(section.basis.interpolate(a).grad ** 2, axis=0)
            return {
                "flux_wb_per_m": a[on_ring].mean(),
                "flux_density_t": abs(slope),
                "energy_j_per_m": section.integral((weak / 2 + cubic * squared / 4) * squared),
                "coenergy_j_per_m": section.integral((weak / 2 + 3 * cubic * squared / 4) * squared),
                "loss_w_per_m": section.integral(density**2 / 5.8e7),
            }
    raise SystemExit("Newton's method did not converge")
