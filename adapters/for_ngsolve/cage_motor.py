"""The cage motor with its rotor locked. The unknowns are the peak phasors of A along z, and of each bar's voltage."""

import cmath
import math
from dataclasses import replace

import ngsolve as ng
import numpy as np
from exported import MU_0, Outputs, Question
from ngsolve import dx, grad, x, y

from .mesh import meshed

SLOTS, BARS, COIL_SPAN, COIL_TURNS = 36, 28, 7, 18
LENGTH, GAP = 0.1, 0.0004
RING_LENGTH_OVER_SECTION = 2 * math.pi * 0.0513 / BARS / (0.0216 * 0.014)
ANGLES_DEG = [360 * k / 336 for k in range(4)]


def locked_rotor(question: Question) -> Outputs:
    turned = (replace(question, inputs={**question.inputs, "rotor_angle_deg": angle}) for angle in ANGLES_DEG)
    torque, loss = np.mean([torque_and_loss(each) for each in turned], axis=0)
    return {"torque_nm": torque, "power_torque_nm": loss / (math.pi * question.inputs["frequency_hz"])}


def winding_density(mesh: ng.Mesh, current: float) -> ng.CF:
    """Each belt of three slots lags the one before by 60°."""
    areas = dict(zip(mesh.GetMaterials(), ng.Integrate(ng.CF(1), mesh, region_wise=True), strict=True))
    sides = {}
    for slot in range(SLOTS):
        side = cmath.rect(math.sqrt(2) * current * COIL_TURNS, -math.pi / 3 * (slot // 3))
        sides[f"upper_{slot + 1}"], sides[f"lower_{(slot + COIL_SPAN) % SLOTS + 1}"] = side, -side
    return mesh.MaterialCF({name: side / areas[name] for name, side in sides.items()}, 0)


def torque_and_loss(question: Question) -> tuple[float, float]:
    given, mesh = question.inputs, meshed(question)
    omega, sigma = 2 * math.pi * given["frequency_hz"], given["cage_conductivity_s_per_m"]
    bars = [f"bar_{k + 1}" for k in range(BARS)]
    permeability = MU_0 * mesh.MaterialCF({"stator|rotor": given["relative_permeability"]}, 1)

    space = ng.H1(mesh, order=question.order or 3, dirichlet="outer|shaft", complex=True)
    u, v = space.TnT()
    form = ng.BilinearForm(space, symmetric=True)
    form += grad(u) * grad(v) / permeability * dx + 1j * omega * sigma * u * v * dx("bar_.*")
    inverse = form.Assemble().mat.Inverse(space.FreeDofs(), inverse="sparsecholesky")

    # The fields of the winding alone, and of 1 V along each bar.
    loads = [ng.LinearForm(sigma / LENGTH * v * dx(bar)).Assemble().vec for bar in bars]
    winding = ng.LinearForm(winding_density(mesh, given["current_a"]) * v * dx).Assemble().vec
    fields = np.array([(inverse * load).Evaluate().FV().NumPy().copy() for load in [winding, *loads]])
    induced = -1j * omega * LENGTH * np.array([load.FV().NumPy() for load in loads]) @ fields.T
    conductance = sigma / LENGTH * ng.Integrate(ng.CF(1), mesh, definedon=mesh.Materials(bars[0]))

    # Two neighbouring bars and the rings between them form a loop. What a bar carries leaves through the rings.
    ring_resistance = RING_LENGTH_OVER_SECTION / sigma
    step = (np.roll(np.eye(BARS), 1, axis=1) - np.eye(BARS)).astype(complex)
    to_ring_currents = step / (2 * (ring_resistance + 1j * omega * given["ring_inductance_h"]))
    admittance = conductance * np.eye(BARS) + induced[:, 1:] + step.T @ to_ring_currents
    voltages = np.linalg.solve(admittance, -induced[:, 0])
    a = ng.GridFunction(space)
    a.vec.FV().NumPy()[:] = fields[0] + voltages @ fields[1:]

    def integral(function: ng.CF, regions: str) -> float:
        order = 2 * space.globalorder + 1
        return LENGTH * float(ng.Integrate(function, mesh, order=order, definedon=mesh.Materials(regions)))

    # The torque is Maxwell's stress r·Br·Bθ/μ0, averaged across the gap.
    around, outwards = ng.CF((-y, x)), ng.CF((x, y))
    stress = -(around * grad(a) * ng.Conj(outwards * grad(a))).real / (2 * MU_0 * ng.Norm(outwards))
    applied = mesh.MaterialCF({bar: complex(voltage) / LENGTH for bar, voltage in zip(bars, voltages, strict=True)}, 0)
    bar_loss = integral(sigma * ng.Norm(applied - 1j * omega * a) ** 2 / 2, "bar_.*")
    ring_loss = ring_resistance * float(np.sum(np.abs(to_ring_currents @ voltages) ** 2))
    return integral(stress, "gap") / GAP, bar_loss + ring_loss
