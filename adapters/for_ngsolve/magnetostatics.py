"""A plane static field in saturating iron. The unknown is A along z, so |B| = |grad A|."""

import math

import ngsolve as ng
from exported import MU_0, Outputs, Question
from ngsolve import dx, grad

from .mesh import curl, handed_in, meshed


def saturating_ring(question: Question) -> Outputs:
    mesh, density = meshed(question), question.inputs["wire_current_a"] / (math.pi * 0.01**2)
    space = ng.H1(mesh, order=question.order or 3, dirichlet="outer")
    u, v = space.TnT()
    form = ng.BilinearForm(space)
    form += (150 + 800 * grad(u) * grad(u)) * grad(u) * grad(v) * dx("ring")
    form += (grad(u) * grad(v) / MU_0 - density * v) * dx("wire")
    a = ng.GridFunction(space)
    failed, _ = ng.solvers.Newton(form, a, maxerr=1e-8, printing=False)
    if failed:
        raise SystemExit("Newton's method did not converge")
    squared = grad(a) * grad(a)
    in_wire = squared / (2 * MU_0) * dx("wire")
    return {
        "flux_wb_per_m": a(mesh(0.01, 0)),
        "flux_density_t": math.hypot(*grad(a)(mesh(0.021, 0))),
        "energy_j_per_m": ng.Integrate(in_wire + (75 + 200 * squared) * squared * dx("ring"), mesh),
        "coenergy_j_per_m": ng.Integrate(in_wire + (75 + 600 * squared) * squared * dx("ring"), mesh),
        "loss_w_per_m": ng.Integrate(ng.CF(density**2 / 5.8e7) * dx("wire"), mesh),
        "fields": handed_in(question, a, potential_wb_per_m=a, flux_density_field_t=curl(a)),
    }
