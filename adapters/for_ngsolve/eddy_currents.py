"""Eddy currents in plane conductors at rest. The unknown is A along z."""

import math

import ngsolve as ng
from exported import MU_0, Outputs, Question, wire_sizes
from ngsolve import dx, grad

from .mesh import curl, handed_in, meshed

CONDUCTIVITY, PERMEABILITY = 3e7, 2.5 * MU_0
STEPS = 200


def round_wire(question: Question) -> Outputs:
    """Drives the wire with 1 V/m, so that the impedance is one over the current."""
    mesh, omega = meshed(question, 2, wire_sizes(question.inputs)), 2 * math.pi * question.inputs["frequency_hz"]
    space = ng.H1(mesh, order=question.order or 3, dirichlet="sheath", complex=True)
    u, v = space.TnT()
    reluctivity = mesh.MaterialCF({"wire": 1 / PERMEABILITY, "air": 1 / MU_0})
    form = ng.BilinearForm(reluctivity * grad(u) * grad(v) * dx + 1j * omega * CONDUCTIVITY * u * v * dx("wire"))
    drive = ng.LinearForm(CONDUCTIVITY * v * dx("wire")).Assemble()
    a = ng.GridFunction(space)
    a.vec.data = form.Assemble().mat.Inverse(space.FreeDofs()) * drive.vec
    impedance = 1 / ng.Integrate(CONDUCTIVITY * (1 - 1j * omega * a), mesh, definedon=mesh.Materials("wire"))
    voltage = question.inputs.get("current_a", 1) * impedance
    density = voltage * CONDUCTIVITY * (1 - 1j * omega * a)
    at_probe = density(mesh(0.006, 0))
    fields = {"potential_wb_per_m": voltage * a, "flux_density_t": voltage * curl(a)}
    fields["current_density_a_per_m2"] = mesh.MaterialCF({"wire": 1}, 0) * density
    return {
        "resistance_ohm_per_m": impedance.real,
        "reactance_ohm_per_m": impedance.imag,
        "loss_w_per_m": ng.Integrate(ng.Norm(density) ** 2 / (2 * CONDUCTIVITY) * dx("wire", bonus_intorder=2), mesh),
        "energy_j_per_m": ng.Integrate(reluctivity * ng.Norm(voltage * grad(a)) ** 2 / 4, mesh),
        "inner_current_density_re_a_per_m2": at_probe.real,
        "inner_current_density_im_a_per_m2": at_probe.imag,
        "fields": handed_in(question, a, **fields),
    }


def slab_decay(question: Question) -> Outputs:
    """Steps by the trapezoidal rule."""
    mesh, step = meshed(question), question.inputs["time_s"] / STEPS
    space = ng.H1(mesh, order=question.order or 3, dirichlet="faces")
    u, v = space.TnT()
    diffusion = grad(u) * grad(v) / (PERMEABILITY * CONDUCTIVITY)
    stiffness = ng.BilinearForm(diffusion * dx).Assemble().mat
    inverse = ng.BilinearForm((u * v / step + diffusion / 2) * dx).Assemble().mat.Inverse(space.FreeDofs())
    a = ng.GridFunction(space)
    peak = question.inputs.get("initial_potential_wb_per_m", 1)
    a.Set(peak * ng.sin(math.pi * ng.x / 0.02))
    for _ in range(STEPS):
        a.vec.data -= inverse * (stiffness * a.vec).Evaluate()
    density = ng.GridFunction(space)
    density.vec.data = ng.BilinearForm(u * v * dx).Assemble().mat.Inverse(space.FreeDofs()) * (stiffness * a.vec)
    density.vec.data *= CONDUCTIVITY
    return {
        "potential_ratio": a(mesh(0.007, 0.002)) / peak,
        "probe_current_density_a_per_m2": density(mesh(0.007, 0.002)),
        "loss_w_per_m2": ng.Integrate(density * density / CONDUCTIVITY, mesh) / 0.005,
        "energy_j_per_m2": ng.Integrate(grad(a) * grad(a) / (2 * PERMEABILITY), mesh) / 0.005,
        "fields": handed_in(
            question, a, potential_wb_per_m=a, flux_density_t=curl(a), current_density_a_per_m2=density
        ),
    }
