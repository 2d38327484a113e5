"""A coaxial line with perfect metal, in the half-plane with r along x and z along y. Each port is a resistive sheet."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import ngsolve as ng
import numpy as np
from exported import EPSILON_0, MU_0, Outputs, Question, Unsupported
from ngsolve import curl, ds, dx
from ngsolve import x as r
from numpy.typing import NDArray
from placement import global_vectors, local_points, phasors
from ports import scattering

from .mesh import meshed

STEPS_IN_A_WIDTH = 100


def half_plane(question: Question) -> ng.Mesh:
    inputs = question.inputs | {"axisymmetric": 1}
    return meshed(replace(question, inputs=inputs), sizes="Mesh.MeshSizeMax = gap / 4;")


def squares(inputs: Mapping[str, Any]) -> float:
    """A sheet's resistance between core and shield, over that of a square."""
    return math.log(inputs["outer_radius_m"] / inputs["inner_radius_m"]) / math.tau


def voltage(mesh: ng.Mesh, inputs: Mapping[str, Any], field: ng.CF, z: float) -> complex:
    nodes, weights = np.polynomial.legendre.leggauss(24)
    gap = inputs["outer_radius_m"] - inputs["inner_radius_m"]
    radii = inputs["inner_radius_m"] + gap * (nodes + 1) / 2
    return complex(field(mesh(radii, np.full(radii.shape, z)))[:, 0] @ weights * gap / 2)


def vectors(mesh: ng.Mesh, inputs: Mapping[str, Any], in_plane: ng.CF, around: ng.CF) -> list[NDArray[Any]]:
    """The two fields at the question's points, in the body's Cartesian coordinates."""
    first, second = [], []
    for x, y, z in local_points(inputs):
        radius = math.hypot(x, y)
        (radial, axial), circling = in_plane(mesh(radius, z)), around[0](mesh(radius, z))
        first.append([radial * x / radius, radial * y / radius, axial])
        second.append([-circling * y / radius, circling * x / radius, 0])
    return [np.array(first), np.array(second)]


def two_port(question: Question) -> Outputs:
    inputs = question.inputs
    if "conductivity_s_per_m" in inputs:
        raise Unsupported("the exported geometry has no metal for the field to enter")
    mesh, omega, permeability = (
        half_plane(question),
        math.tau * inputs["frequency_hz"],
        MU_0 * inputs["relative_permeability"],
    )
    permittivity = EPSILON_0 * inputs["relative_permittivity"] * (1 - 1j * inputs["loss_tangent"])
    permittivity -= 1j * inputs["filling_conductivity_s_per_m"] / omega
    space = ng.HCurl(mesh, order=question.order or 3, dirichlet="core|shield", complex=True)
    u, v = space.TnT()
    form = ng.BilinearForm((curl(u) * curl(v) / permeability - omega**2 * permittivity * u * v) * r * dx)
    ports = dict(zip(["port_1", "port_2"], inputs["port_ohm"], strict=True))
    for name, resistance in ports.items():
        form += 1j * omega * squares(inputs) / resistance * u.Trace() * v.Trace() * r * ds(name)
    inverse, fields = form.Assemble().mat.Inverse(space.FreeDofs()), []
    for name, resistance in ports.items():
        drive = ng.LinearForm(1j * omega / (math.tau * resistance) * v.Trace()[0] * ds(name)).Assemble()
        fields.append(ng.GridFunction(space))
        fields[-1].vec.data = inverse * drive.vec

    volts = np.array([[voltage(mesh, inputs, field, z) for field in fields] for z in (0, inputs["length_m"])])
    roots, source = np.sqrt(inputs["port_ohm"]), inputs["source_v"]
    squared = ng.Integrate(ng.Norm(fields[0]) ** 2 * math.tau * r, mesh, order=8)
    # NGSolve's curl in the plane is minus the component round the axis.
    electric, magnetic = vectors(
        mesh, inputs, source * fields[0], source * curl(fields[0]) / (1j * omega * permeability)
    )
    return {
        **scattering(2 * volts * roots / roots[:, None] - np.eye(2)),
        "loss_w": -0.5 * omega * permittivity.imag * source**2 * squared,
        **phasors(inputs, "field", "v_per_m", electric),
        **phasors(inputs, "field", "a_per_m", magnetic),
    }


def pulse(question: Question) -> Outputs:
    """The trapezoidal rule for the vector potential A and its rate of change, which is −E."""
    inputs, mesh = question.inputs, half_plane(question)
    permittivity, permeability = EPSILON_0 * inputs["relative_permittivity"], MU_0 * inputs["relative_permeability"]
    fixed = "core|shield|load" if inputs["end"] == "short" else "core|shield"
    space = ng.HCurl(mesh, order=question.order or 3, dirichlet=fixed)
    u, v = space.TnT()
    loads = {"matched": math.sqrt(permittivity / permeability), "resistor": squares(inputs) / inputs["load_ohm"]}
    sheets = mesh.BoundaryCF(
        {"source": squares(inputs) / inputs["source_ohm"], "load": loads.get(inputs["end"], 0)}, default=0
    )
    step = question.mesh_scale * inputs["width_s"] / STEPS_IN_A_WIDTH

    def matrix(mass: float, damping: float, stiffness: float) -> ng.BaseMatrix:
        volume = (mass * permittivity * u * v + stiffness * curl(u) * curl(v) / permeability) * r * dx
        return (
            ng.BilinearForm(volume + damping * sheets * u.Trace() * v.Trace() * r * ds, symmetric=True).Assemble().mat
        )

    inverse = matrix(1, step / 2, step**2 / 4).Inverse(space.FreeDofs(), inverse="sparsecholesky")
    mass, stiffness = matrix(1, 0, 0), matrix(0, 0, 1)
    drive = ng.LinearForm(
        -inputs["source_v"] / (math.tau * inputs["source_ohm"]) * v.Trace()[0] * ds("source")
    ).Assemble()
    potential, rate, mean = (ng.GridFunction(space) for _ in range(3))
    probe = mesh(inputs["probe_r_m"], inputs["probe_z_m"])

    def readings() -> NDArray[Any]:
        flux_density = -curl(potential)[0](probe)
        energy = math.pi * (
            ng.InnerProduct(rate.vec, mass * rate.vec) + ng.InnerProduct(potential.vec, stiffness * potential.vec)
        )
        current = math.tau * inputs["probe_r_m"] * flux_density / permeability
        at_points = np.ravel(vectors(mesh, inputs, -rate, -curl(potential)))
        return np.array(
            [voltage(mesh, inputs, -rate, inputs["probe_z_m"]).real, current, flux_density, energy, *at_points]
        )

    start = inputs["delay_s"] - 4 * inputs["width_s"]
    wanted = np.maximum(0, np.array([*inputs["times_s"], inputs["time_s"]]) - start) / step
    steps, records = sorted({int(own) + k for own in wanted for k in (0, 1)}), []
    for number in range(steps[-1] + 1):
        if number in steps:
            records.append(readings())
        source = math.exp(-(((number + 0.5) * step / inputs["width_s"] - 4) ** 2))
        push = (mass * rate.vec + step / 2 * (source * drive.vec - stiffness * potential.vec)).Evaluate()
        mean.vec.data = inverse * push
        potential.vec.data += step * mean.vec
        rate.vec.data = (2 * mean.vec - rate.vec).Evaluate()
    found = np.array([np.interp(wanted, steps, column) for column in np.transpose(records)])
    names = ["voltage_v", "current_a", "probe_flux_density_t", "energy_j"]
    electric, magnetic = (global_vectors(inputs, own).tolist() for own in np.split(found[4:, -1], 2))
    return dict(zip(names, found[:4, :-1].tolist(), strict=True)) | {
        "field_v_per_m": electric,
        "flux_density_t": magnetic,
    }
