"""Eddy currents in a sphere and under a coil, as bodies of revolution. The unknown is A/r, and x is r."""

import math
from typing import Any

import body_terms as terms
import ngsolve as ng
from exported import MU_0, Outputs, Question
from ngsolve import dx, x
from placement import half_plane_points, phasors, revolved

from .axisymmetric import flux_density
from .mesh import meshed
from .probes import sampled

STEPS = 200


def assembled(space: ng.FESpace, reluctivity: ng.CF, damping: ng.CF) -> ng.BaseMatrix:
    """`damping` is jωσ, or σ over a step in time."""
    u, v = space.TnT()
    form = 2 * math.pi * x * (reluctivity * flux_density(u) * flux_density(v) + damping * x**2 * u * v)
    return ng.BilinearForm(form * dx(bonus_intorder=3), symmetric=True).Assemble().mat


def over(mesh: ng.Mesh, name: str, density: ng.CF) -> complex:
    return complex(ng.Integrate(2 * math.pi * x * density, mesh, order=9, definedon=mesh.Materials(name)))


def fields(given: terms.Inputs, mesh: ng.Mesh, flux: ng.CF, current: ng.CF) -> dict[str, Any]:
    radial, axial, around = sampled(mesh, ng.CF((flux, current)), half_plane_points(given)).T
    return {
        **phasors(given, "flux_density", "t", revolved(given, radial=radial, axial=axial)),
        **phasors(given, "current_density", "a_per_m2", revolved(given, around=around)),
    }


def permeable_sphere(question: Question) -> Outputs:
    terms.require_modest(question.inputs, "radius_m")
    given, mesh = question.inputs, meshed(question)
    host, is_phasor = 1 / (MU_0 * given["host_relative_permeability"]), given["drive"] == "alternating"
    reluctivity = mesh.MaterialCF({"sphere": 1 / (MU_0 * given["relative_permeability"])}, host)
    conductivity = mesh.MaterialCF({"sphere": given["conductivity_s_per_m"]}, 0)
    space = ng.H1(mesh, order=question.order or 3, dirichlet="outer", complex=is_phasor)
    omega = 2 * math.pi * given["frequency_hz"]
    matrix = assembled(space, reluctivity, 1j * omega * conductivity if is_phasor else 0)
    u = ng.GridFunction(space)
    u.Set((terms.source(given, "applied_t") if is_phasor else given["applied_t"]) / 2)
    u.vec.data -= matrix.Inverse(space.FreeDofs()) * (matrix * u.vec).Evaluate()
    rate = 1j * omega * u if is_phasor else switch(given, u, reluctivity, conductivity)

    current = -conductivity * x * rate
    outputs = {
        "loss_w": over(mesh, "sphere", conductivity * ng.Norm(x * rate) ** 2).real / (2 if is_phasor else 1),
        **terms.moment_outputs(
            given, over(mesh, "sphere", (host - reluctivity) * flux_density(u)[1] + x * current / 2)
        ),
        **fields(given, mesh, flux_density(u), current),
    }
    return outputs if is_phasor else terms.as_switched(outputs)


def switch(given: terms.Inputs, u: ng.GridFunction, reluctivity: ng.CF, conductivity: ng.CF) -> ng.CF:
    """Takes u from the steady field to the time that is asked for, by backward differences of the second order.

    It returns du/dt.
    """
    space, step = u.space, given["time_s"] / STEPS
    mass, rate = assembled(space, ng.CF(0), conductivity / step), ng.GridFunction(space)
    past = [u.vec.CreateVector(), u.vec.CreateVector()]
    past[0].data = past[1].data = (0.0 if given["drive"] == "switched-on" else 1.0) * u.vec
    u.vec.data -= past[0]
    for (now, last, before), count in ((1, -1, 0), 1), ((1.5, -2, 0.5), STEPS - 1):
        matrix = assembled(space, reluctivity, now * conductivity / step)
        inverse = matrix.Inverse(space.FreeDofs(), inverse="sparsecholesky")
        for _ in range(count):
            history = (last * past[0] + before * past[1]).Evaluate()
            u.vec.data -= inverse * (matrix * u.vec + mass * history).Evaluate()
            past[1].data, past[0].data = past[0], u.vec
    rate.vec.data = (now / step) * u.vec + (1 / step) * history
    return rate


def coil_over_plate(question: Question) -> Outputs:
    """Solves for 1 A with the plate and without it. The difference leaves out the coil's force on itself."""
    terms.require_modest(question.inputs, "outer_radius_m", "lift_off_m")
    given, mesh = question.inputs, meshed(question)
    omega, current = 2 * math.pi * given["frequency_hz"], terms.source(given, "current_a")
    turns = given["turns"] / ((given["outer_radius_m"] - given["inner_radius_m"]) * given["length_m"])
    reluctivity = mesh.MaterialCF({"plate": 1 / given["relative_permeability"]}, 1) / MU_0
    conductivity = mesh.MaterialCF({"plate": given["conductivity_s_per_m"]}, 0)
    space = ng.H1(mesh, order=question.order or 3, dirichlet="outer", complex=True)
    drive = ng.LinearForm(2 * math.pi * x**2 * turns * space.TestFunction() * dx("coil", bonus_intorder=2)).Assemble()
    u, reaction = ng.GridFunction(space), ng.GridFunction(space)
    u.vec.data = assembled(space, reluctivity, 1j * omega * conductivity).Inverse(space.FreeDofs()) * drive.vec
    reaction.vec.data = u.vec - assembled(space, ng.CF(1 / MU_0), 0).Inverse(space.FreeDofs()) * drive.vec

    linkage, mean_square = over(mesh, "coil", turns * x * u), abs(current) ** 2 / 2 if omega else current.real**2
    density = mesh.MaterialCF({"coil": turns}, 0) - 1j * omega * conductivity * x * u
    return {
        "resistance_ohm": -omega * linkage.imag,
        "inductance_h": linkage.real,
        "inductance_change_h": over(mesh, "coil", turns * x * reaction).real,
        "loss_w": mean_square * over(mesh, "plate", conductivity * ng.Norm(omega * x * u) ** 2).real,
        "force_n": terms.vector(
            given, [0, 0, -mean_square * over(mesh, "coil", turns * flux_density(reaction)[0]).real]
        ),
        **fields(given, mesh, current * flux_density(u), current * density),
    }
