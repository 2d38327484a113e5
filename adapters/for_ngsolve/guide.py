"""A filled rectangular guide: its mode on the section, and its filled length in three dimensions."""

import math
from collections.abc import Mapping
from typing import Any

import ngsolve as ng
import numpy as np
from exported import EPSILON_0, LIGHT_SPEED, MU_0, Outputs, Question
from ngsolve import cos, curl, ds, dx, grad, sin, x, y
from ngsolve.meshes import MakeStructured2DMesh
from placement import local_points, phasors
from ports import parts, pattern, permittivities, scattering

from .mesh import meshed

Medium = tuple[list[complex], complex]
"""The relative permittivity along each axis, and the relative permeability."""


def sent_in(inputs: Mapping[str, Any], unit: float = 1.0) -> list[ng.CF]:
    kx, ky, px, py = pattern(inputs)
    return [px * cos(kx * unit * x) * sin(ky * unit * y), py * sin(kx * unit * x) * cos(ky * unit * y)]


def mode(question: Question, medium: Medium) -> tuple[complex, complex]:
    """γ and the wave admittance, by inverse iteration from the pattern. The unknowns are γ·Et and Ez.

    Lengths are in units of the width.
    """
    inputs, ((ex, ey, ez), mu) = question.inputs, medium
    unit, cells = inputs["width_m"], round(4 / question.mesh_scale)
    k = math.tau * inputs["frequency_hz"] * unit / LIGHT_SPEED
    mesh = MakeStructured2DMesh(nx=cells, ny=cells, mapping=lambda s, t: (s, t * inputs["height_m"] / unit))
    order = question.order or 4
    space = ng.HCurl(mesh, order=order, dirichlet=".*", complex=True) * ng.H1(
        mesh, order=order + 1, dirichlet=".*", complex=True
    )
    (u, p), (v, q) = space.TnT()
    stiffness = curl(u) * curl(v) / mu - k**2 * (ex * u[0] * v[0] + ey * u[1] * v[1])
    mass = (u + grad(p)) * (v + grad(q)) / mu - k**2 * ez * p * q
    left, right = (ng.BilinearForm(form * dx).Assemble().mat for form in (stiffness, mass))
    field, wanted, axial = ng.GridFunction(space), ng.CF(tuple(sent_in(inputs, unit))), ng.BitArray(space.FreeDofs())
    field.components[0].Set(wanted)
    axial[space.Range(0)] = False
    field.vec.data -= (right.Inverse(axial) * (right * field.vec).Evaluate()).Evaluate()
    for _ in range(3):
        stiff, heavy = ((matrix * field.vec).Evaluate() for matrix in (left, right))
        square = field.vec.InnerProduct(stiff, conjugate=False) / field.vec.InnerProduct(heavy, conjugate=False)
        shifted = ng.BilinearForm((stiffness - (1 + 1e-6) * square * mass) * dx).Assemble().mat
        field.vec.data = shifted.Inverse(space.FreeDofs()) * heavy
        field.vec.data /= field.vec.Norm()
    gamma = np.sqrt(square)
    if abs(gamma.real) < 1e-7 * abs(gamma):
        gamma = 1j * abs(gamma)
    across, along = field.components
    electric, magnetic = (ng.Integrate(own * wanted, mesh, order=12) for own in (across / gamma, across + grad(along)))
    return gamma / unit, magnetic / electric / (1j * k * mu * MU_0 * LIGHT_SPEED)


def two_port(question: Question) -> Outputs:
    inputs, omega = question.inputs, math.tau * question.inputs["frequency_hz"]
    conduction = 1j * inputs["filling_conductivity_s_per_m"] / (omega * EPSILON_0)
    epsilon = [own * (1 - 1j * inputs["loss_tangent"]) - conduction for own in permittivities(inputs)]
    mu = inputs["relative_permeability"] * (1 - 1j * inputs["magnetic_loss_tangent"])
    gamma, admittance = mode(question, (epsilon, mu))
    of_port = admittance if inputs["ports"] == "filled" else mode(question, ([1, 1, 1], 1))[1]

    index = math.sqrt(abs(mu) * max(map(abs, epsilon)))
    size = min(0.25, 0.33 * LIGHT_SPEED / (inputs["frequency_hz"] * index * inputs["width_m"]))
    mesh = meshed(question, 3, f"Mesh.MeshSizeMin = {size}; Mesh.MeshSizeMax = {size};")
    ports = ["port_1"] if inputs["end"] == "short" else ["port_1", "port_2"]
    space = ng.HCurl(
        mesh, order=question.order or 4, dirichlet="walls" if len(ports) == 2 else "walls|port_2", complex=True
    )
    u, v = space.TnT()
    volume = curl(u) * curl(v) / (mu * MU_0) - omega**2 * EPSILON_0 * sum(epsilon[k] * u[k] * v[k] for k in range(3))
    form = ng.BilinearForm(
        volume * dx + 1j * omega * of_port * u.Trace() * v.Trace() * ds("|".join(ports)), symmetric=True
    )
    inverse, wanted = (
        form.Assemble().mat.Inverse(space.FreeDofs(), inverse="sparsecholesky"),
        ng.CF((*sent_in(inputs), 0)),
    )
    projections = [ng.LinearForm(wanted * v.Trace() * ds(port, bonus_intorder=4)).Assemble().vec for port in ports]
    area = ng.Integrate(wanted * wanted, mesh, definedon=mesh.Boundaries("port_1"), order=10)
    matrix, field = -np.eye(2, dtype=complex), ng.GridFunction(space)
    for j in reversed(range(len(ports))):
        field.vec.data = inverse * projections[j]
        field.vec.data *= 2j * omega * of_port
        matrix[: len(ports), j] += [field.vec.InnerProduct(own, conjugate=False) / area for own in projections]

    amplitude, reflected = inputs["amplitude_v_per_m"], matrix[0, 0]
    electric, magnetic = amplitude * field, amplitude * curl(field) / (-1j * omega * mu * MU_0)
    heat = (
        sum(EPSILON_0 * epsilon[k].imag * ng.Norm(electric[k]) ** 2 for k in range(3))
        + MU_0 * mu.imag * ng.Norm(magnetic) ** 2
    )
    points = [mesh(*point) for point in local_points(inputs)]
    return {
        **scattering(matrix),
        "attenuation_np_per_m": gamma.real,
        "phase_rad_per_m": gamma.imag,
        **parts("impedance", 1 / admittance, "ohm"),
        "power_w": 0.5 * area * amplitude**2 * ((1 + reflected) * np.conj(of_port * (1 - reflected))).real,
        "loss_w": -0.5 * omega * ng.Integrate(heat, mesh, order=8),
        **phasors(inputs, "field", "v_per_m", [electric(point) for point in points]),
        **phasors(inputs, "field", "a_per_m", [magnetic(point) for point in points]),
    }
