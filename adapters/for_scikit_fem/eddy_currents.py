"""Eddy currents in plane conductors at rest. The unknown is A along z."""

import numpy as np
from exported import MU_0, Outputs, Question, wire_sizes
from scipy.sparse.linalg import splu
from skfem import BilinearForm, LinearForm, condense, solve
from skfem.helpers import dot
from skfem.models.poisson import laplace, mass

from .mesh import Section

CONDUCTIVITY, PERMEABILITY = 3e7, 2.5 * MU_0
STEPS = 200


def round_wire(question: Question) -> Outputs:
    """Drives the wire with 1 V/m, so that the impedance is one over the current."""
    section, omega = Section(question, wire_sizes(question.inputs)), 2 * np.pi * question.inputs["frequency_hz"]
    sigma, mu = section.by_region({"wire": CONDUCTIVITY}), section.by_region({"wire": PERMEABILITY}, MU_0)
    form = BilinearForm(lambda u, v, _: dot(u.grad, v.grad) / mu + 1j * omega * sigma * u * v, dtype=complex)
    drive = LinearForm(lambda v, _: sigma * v, dtype=complex).assemble(section.basis)
    a = solve(*condense(form.assemble(section.basis), drive, D=section.unknowns_on("sheath")))
    impedance = 1 / (drive @ (1 - 1j * omega * a))
    voltage = question.inputs.get("current_a", 1) * impedance
    field, slope = (
        section.basis.interpolate(voltage * (1 - 1j * omega * a)),
        section.basis.interpolate(voltage * a).grad,
    )
    at_probe = CONDUCTIVITY * voltage * (1 - 1j * omega * (section.probes([[0.006], [0.0]]) @ a)[0])
    return {
        "resistance_ohm_per_m": impedance.real,
        "reactance_ohm_per_m": impedance.imag,
        "loss_w_per_m": section.integral(sigma * np.abs(field) ** 2 / 2),
        "energy_j_per_m": section.integral(dot(slope, slope.conj()).real / (4 * mu)),
        "inner_current_density_re_a_per_m2": at_probe.real,
        "inner_current_density_im_a_per_m2": at_probe.imag,
    }


def slab_decay(question: Question) -> Outputs:
    """Steps by the trapezoidal rule."""
    section, step = Section(question), question.inputs["time_s"] / STEPS
    basis = section.basis
    free = basis.complement_dofs(section.unknowns_on("faces"))
    stiffness = laplace.assemble(basis) / (PERMEABILITY * CONDUCTIVITY)
    factors = splu((mass.assemble(basis) / step + stiffness / 2)[free][:, free].tocsc())
    peak = question.inputs.get("initial_potential_wb_per_m", 1)
    a = peak * np.sin(np.pi * basis.doflocs[0] / 0.02)
    for _ in range(STEPS):
        earlier = a.copy()
        a[free] -= factors.solve((stiffness @ a)[free])
    # The rate of change is that between the steps on either side.
    later = a.copy()
    later[free] -= factors.solve((stiffness @ a)[free])
    density = -CONDUCTIVITY * (later - earlier) / (2 * step)
    return {
        "potential_ratio": section.probe(a, 0.007, 0.002) / peak,
        "probe_current_density_a_per_m2": section.probe(density, 0.007, 0.002),
        "loss_w_per_m2": section.integral(basis.interpolate(density) ** 2 / CONDUCTIVITY) / 0.005,
        "energy_j_per_m2": CONDUCTIVITY * a @ stiffness @ a / 2 / 0.005,
    }
