"""Eddy currents in plane conductors at rest. The unknown is A along z."""

import math

import ngsolve as ng
from exported import MU_0, Outputs, Question
from ngsolve import dx, grad

from .mesh import curl, handed_in, meshed

CONDUCTIVITY, PERMEABILITY = 3e7, 2.5 * MU_0
STEPS = 200


def round_wire(question: Question) -> Outputs:
    """Drives the wire with 1 V/m, so that the impedance is one over the current."""
    mesh, omega = meshed(question), 2 * math.pi * question.inputs["frequency_hz"]
    space = ng.H1(mesh, order=question.order or 3, dirichlet="sheath", complex=True)
    u, v = space.TnT()
    reluctivity = mesh.MaterialCF({"wire": 1 / PERMEABILITY, "air": 1 / MU_0})
    form = ng.BilinearForm(reluctivity * grad(u) * grad(v) * dx + 1j * omega * CONDUCTIVITY * u * v * dx("wire"))
    drive = ng.LinearForm(CONDUCTIVITY * v * dx("wire")).Assemble()
    a = ng.GridFunction(space)
    a.vec.data = form.Assemble().mat.Inverse(space.FreeDofs()) * drive.vec
    impedance = 1 / ng.Integrate(CONDUCTIVITY * (1 - 1j * omega * a), mesh, definedon=mesh.Materials("wire"))
    # The fields are those of 1 A.
    density = mesh.MaterialCF({"wire": CONDUCTIVITY}, 0) * (1 - 1j * omega * a)
    fields = {"potential_wb_per_m": a, "flux_density_t": curl(a), "current_density_a_per_m2": density}
    fields = handed_in(question, a, **{name: impedance * field for name, field in fields.items()})
    return {"resistance_ohm_per_m": impedance.real, "reactance_ohm_per_m": impedance.imag, "fields": fields}


def slab_decay(question: Question) -> Outputs:
    """Steps by the trapezoidal rule."""
    mesh, step = meshed(question), question.inputs["time_s"] / STEPS
    space = ng.H1(mesh, order=question.order or 3, dirichlet="faces")
    u, v = space.TnT()
    diffusion = grad(u) * grad(v) / (PERMEABILITY * CONDUCTIVITY)
    stiffness = ng.BilinearForm(diffusion * dx).Assemble().mat
    inverse = ng.BilinearForm((u * v / step + diffusion / 2) * dx).Assemble().mat.Inverse(space.FreeDofs())
    a = ng.GridFunction(space)
    a.Set(ng.sin(math.pi * ng.x / 0.02))
    for _ in range(STEPS):
        a.vec.data -= inverse * (stiffness * a.vec).Evaluate()
    fields = handed_in(question, a, potential_wb_per_m=a, flux_density_t=curl(a))
    return {"potential_ratio": a(mesh(0.007, 0.002)), "fields": fields}
