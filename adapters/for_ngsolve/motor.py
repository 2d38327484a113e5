"""TEAM 30a: eddy currents in a turning rotor, by the velocity term. The unknown is the peak phasor of A along z."""

import math

import ngsolve as ng
from exported import MU_0, Outputs, Question, belt_sources
from ngsolve import dx, grad, x, y

from .mesh import meshed


def team_30a(question: Question) -> Outputs:
    given, mesh = question.inputs, meshed(question)
    omega, sources = 2 * math.pi * given["frequency_hz"], belt_sources(given)
    permeability = mesh.MaterialCF({part: given[f"{part}_relative_permeability"] for part in ("steel", "yoke")}, 1)
    conductivity = mesh.MaterialCF({part: given[f"{part}_conductivity_s_per_m"] for part in ("steel", "sleeve")}, 0)
    around, outwards = ng.CF((-y, x)), ng.CF((x, y))

    def induced(a: ng.CF) -> ng.CF:
        """The electric field that the rotor feels."""
        return -(1j * omega * a + given["speed_rad_per_s"] * around * grad(a))

    def integral(function: ng.CF, regions: str) -> complex:
        return complex(ng.Integrate(function, mesh, order=2 * space.globalorder, definedon=mesh.Materials(regions)))

    space = ng.H1(mesh, order=question.order or 3, dirichlet="outer", complex=True)
    u, v = space.TnT()
    form = ng.BilinearForm(space)
    form += grad(u) * grad(v) / (MU_0 * permeability) * dx - conductivity * induced(u) * v * dx("steel|sleeve")
    drive = ng.LinearForm(mesh.MaterialCF(sources, 0) * v * dx).Assemble()
    a = ng.GridFunction(space)
    a.vec.data = form.Assemble().mat.Inverse(space.FreeDofs(), inverse="umfpack") * drive.vec

    # The torque is Maxwell's stress r·Br·Bθ/μ0, averaged across the gap.
    stress = -(around * grad(a) * ng.Conj(outwards * grad(a))).real / (2 * MU_0 * ng.Norm(outwards))
    go, back = (integral(a, belt) / integral(ng.CF(1), belt) for belt in ("belt_1", f"belt_{len(sources) // 2 + 1}"))
    heat = conductivity * ng.Norm(induced(a)) ** 2 / 2
    return {
        "torque_nm_per_m": integral(stress, "gap").real / (given["bore_radius_m"] - given["sleeve_radius_m"]),
        "voltage_v_per_m": omega * abs(go - back) / math.sqrt(2),
        "rotor_loss_w_per_m": integral(heat, "steel|sleeve").real,
        "steel_loss_w_per_m": integral(heat, "steel").real,
    }
