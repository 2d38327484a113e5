"""The signal of a flaw under a round coil that moves, on one mesh.

The unknown is the vector potential that the eddy currents add to the coil's own. So the coil needs no mesh, and
moving it changes only the load.
"""

import math
import tomllib
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import ngsolve as ng
import numpy as np
from exported import MU_0, Outputs, Question
from ngsolve import curl, dx
from scipy.special import ellipe, ellipk

from .devices import Box, size_fields
from .edge_elements import solve
from .mesh import meshed

GAUGE = 1 / MU_0
"""A weak conductance, in 1/(H·m), that makes A unique. It is felt only at a distance of 1 m."""
SIZES_15: list[Box] = [
    # The skin under the coil's path, and the slot's floor and ends.
    ((-0.012, -0.012, -0.002), (0.028, 0.012, 0), 0.0045),
    ((-0.0063, 0, -0.005), (0.0063, 0, -0.005), 0.0005),
    *(((x, 0, -0.005), (x, 0, 0), 0.0004) for x in (-0.0063, 0.0063)),
]


def potential_over_radius(coil: Mapping[str, Any], reach: float, depth: float) -> Callable[[ng.CF, ng.CF], ng.CF]:
    """A/ρ of the coil at 1 A, as a function of the distance ρ from its axis and of the depth below its centre."""
    nodes, weights = np.polynomial.legendre.leggauss(10)
    # The table's rows are evenly spaced in √ρ.
    rho = np.maximum(np.linspace(0, math.sqrt(reach), 600) ** 2, 1e-5)
    below, top = np.linspace(coil["centre_m"][2], depth, 150)[:, None], coil["centre_m"][2]
    table = np.zeros((len(below), len(rho)))
    for radius, radial_weight in zip(coil["corner_m"] + coil["build_m"] * (nodes + 1) / 2, weights, strict=True):
        for height, weight in zip(coil["height_m"] * nodes / 2, weights, strict=True):
            m = 4 * radius * rho / ((radius + rho) ** 2 + (below + height) ** 2)
            loop = MU_0 / math.pi * np.sqrt(radius / (rho * m)) * ((1 - m / 2) * ellipk(m) - ellipe(m))
            table += coil["turns"] * radial_weight * weight / 4 * loop / rho
    box = (0, top), (math.sqrt(reach), depth)
    return lambda rho, below: ng.VoxelCoefficient(*box, table, linear=True, trafocf=ng.CF((ng.sqrt(rho), below)))


def team_15(question: Question) -> Outputs:
    device = tomllib.loads(Path(question.inputs["device"]).read_text())
    [plate], [coil], omega = device["body"], device["coil"], 2 * math.pi * question.inputs["frequency_hz"]
    mesh, sigma = meshed(question, 3, size_fields(SIZES_15)), plate["conductivity_s_per_m"]
    if any(step[2] for step in question.inputs["scan_m"]):
        raise SystemExit("this adapter keeps the coil's lift-off")
    profile = potential_over_radius(coil, 0.2, coil["centre_m"][2] - plate["box_m"][0][2])

    def own_potential(step: list[float]) -> ng.CF:
        x, y = ng.x - coil["centre_m"][0] - step[0], ng.y - coil["centre_m"][1] - step[1]
        return profile(ng.sqrt(x * x + y * y), coil["centre_m"][2] - ng.z) * ng.CF((-y, x, 0))

    def impedances(metal: str) -> list[complex]:
        """What the eddy currents add to the coil's impedance: −∫E·J dV, with E the coil's own field at 1 A."""
        conducts = [int(name in metal.split("|")) for name in mesh.GetMaterials()]
        options = {"order": question.order or 3, "dirichlet": "outer", "gradientdomains": conducts}
        space, real_space = ng.HCurl(mesh, complex=True, **options), ng.HCurl(mesh, **options)
        (u, v), inside = space.TnT(), dx(metal, bonus_intorder=2)
        form = ng.BilinearForm(space, symmetric=True)
        form += curl(u) * curl(v) / MU_0 * dx + GAUGE * u * v * dx + 1j * omega * sigma * u * v * dx(metal)
        bddc = ng.Preconditioner(form, "bddc", inverse="sparsecholesky")
        form.Assemble()
        found, load = [], form.mat.CreateColVector()
        for own in map(own_potential, question.inputs["scan_m"]):
            # A table can be evaluated only in a real form.
            real_load = ng.LinearForm(own * real_space.TestFunction() * inside).Assemble()
            load.FV().NumPy()[:] = -1j * omega * sigma * real_load.vec.FV().NumPy()
            reaction = ng.InnerProduct(load, solve(form, bddc, load, 1e-5), conjugate=False)
            found.append(1j * omega * reaction)
        return found

    flawed, sound = impedances("plate"), impedances("plate|flaw_1")
    # The coil's own field adds ω²σ∫A² dV to each, and the two differ by its part in the flaw.
    flaw = mesh.Materials("flaw_1")
    squares = [
        ng.Integrate(own * own, mesh, order=8, definedon=flaw) for own in map(own_potential, question.inputs["scan_m"])
    ]
    change = np.array(flawed) - np.array(sound) - omega**2 * sigma * np.array(squares)
    return {"flaw_resistance_ohm": change.real.tolist(), "flaw_inductance_h": (change.imag / omega).tolist()}
