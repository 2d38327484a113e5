"""Plane waves on layers, and Bloch waves in a lattice of them. In a plane mesh, y is the problem's z.

The unknown is E over its phase factor along the layers, so the sides are plainly periodic. h is H times η0.
"""

import cmath
import math
from dataclasses import replace
from typing import Any

import ngsolve as ng
import numpy as np
from exported import EPSILON_0, LIGHT_SPEED, Outputs, Question, Unsupported
from ngsolve import curl, ds, dx, grad
from numpy.typing import NDArray
from optical import ETA_0, crystal_tensor, mirror_as_stack, pair, per_medium, permittivities, wave_fields, wavenumber
from placement import local_points
from scipy.linalg import eigvals
from scipy.sparse import csr_matrix
from scipy.sparse.linalg import eigsh, splu

from .mesh import to_scipy
from .radians import in_radians, periodic


def solved(form: ng.BilinearForm, drives: list[ng.LinearForm]) -> list[ng.GridFunction]:
    free, factors = np.flatnonzero(list(form.space.FreeDofs())), splu(to_scipy(form).tocsc())
    solutions = [ng.GridFunction(form.space) for _ in drives]
    for solution, drive in zip(solutions, drives, strict=True):
        solution.vec.FV().NumPy()[free] = factors.solve(drive.Assemble().vec.FV().NumPy()[free])
    return solutions


def layer_stack(question: Question) -> Outputs:
    inputs, k = question.inputs, wavenumber(question.inputs)
    eps, mu, points = permittivities(inputs), per_medium(inputs, "relative_permeability", 1), k * local_points(inputs)
    size, depth = 1 / max(abs(eps * mu)) ** 0.5, k * sum(inputs["thickness_m"])
    margin = size + max([0, *-points[:, 2], *points[:, 2] - depth])
    if depth + margin > 2000 * size:
        raise Unsupported("a uniform mesh of these layers would be too large")
    numbers = {f"thickness_m_{n}": own for n, own in enumerate(inputs["thickness_m"], start=1)}
    numbers |= {"layers": len(numbers), "margin_m": margin / k, "element_m": size / k}
    names = [f"medium_{n + 1}" for n in range(len(eps))]
    if question.case == "bragg-stack":
        numbers |= {"mirror": 1, "cell_width_m": size / k, "cell_skew_m": 0}
        names = ["in_front", *["first", "second"] * int(inputs["periods"]), "behind"]
    mesh = periodic(in_radians(question, k, numbers), [size, 0])

    angle, is_te, order = math.radians(inputs["angle_deg"]), inputs["polarisation"] == "te", question.order or 4
    along = (eps[0] * mu[0]).real ** 0.5 * math.sin(angle)
    normals = [-1j * cmath.sqrt(along**2 - eps[n] * mu[n] + 1e-300j) for n in (0, -1)]
    front, back = (q / mu[n] if is_te else eps[n] / q for n, q in zip((0, -1), normals, strict=True))
    space = ng.Periodic((ng.H1 if is_te else ng.HCurl)(mesh, order=order, complex=True))
    permittivity, permeability = (mesh.MaterialCF(dict(zip(names, each.tolist(), strict=True))) for each in (eps, mu))

    def rotation(field: ng.CF, kx: float) -> ng.CF:
        if is_te:
            return ng.CF((-grad(field)[1], 0, grad(field)[0] - 1j * kx * field))
        return ng.CF((0, 1j * kx * field[1] - curl(field), 0))

    (u, v), incident = space.TnT(), 1 if is_te else math.cos(angle)
    u_along, v_along = (u, v) if is_te else (u.Trace()[0], v.Trace()[0])
    sheets = {f"face_{n + 1}": ETA_0 * own for n, own in enumerate(inputs.get("sheet_conductance_s", []))}
    admittance = mesh.BoundaryCF({"front": front, "back": back, **sheets}, default=0)
    form = (
        rotation(u, along) * rotation(v, -along) / permeability - permittivity * u * v
    ) * dx + 1j * admittance * u_along * v_along * ds
    drive = 2j * front * incident * cmath.exp(1j * normals[0] * margin) * v_along * ds("front")
    (e,) = solved(ng.BilinearForm(form), [ng.LinearForm(drive)])

    fields = ng.CF(((0, e, 0) if is_te else (e[0], 0, e[1]), 1j * rotation(e, along) / permeability))
    reflection, transmission = (fields(mesh(size / 3, z))[is_te] / incident for z in (0, depth))
    reflectance, transmittance = abs(reflection - 1) ** 2, abs(transmission) ** 2 * back.real / front.real
    power, absorptance = front.real * incident**2, 1 - reflectance - transmittance
    heat = ng.Integrate(-permittivity.imag * ng.Norm(e) ** 2, mesh, order=2 * order, region_wise=True)
    return {
        **pair("reflection", reflection - 1),
        **pair("transmission", transmission),
        **pair("surface_impedance", ETA_0 / front * reflection / (2 - reflection), "_ohm"),
        **wave_fields(
            inputs,
            inputs["amplitude_v_per_m"]
            * np.array([np.array(fields(mesh(size / 3, z))) * cmath.exp(-1j * along * x) for x, _, z in points]),
        ),
        "reflectance": reflectance,
        "transmittance": transmittance,
        "absorptance": absorptance,
        "layer_absorptance": [own / (size * power) for own in list(heat)[1:-1]],
        "loss_w_per_m2": absorptance * power * inputs["amplitude_v_per_m"] ** 2 / (2 * ETA_0),
    }


def crystal_slab(question: Question) -> Outputs:
    inputs, k = question.inputs, wavenumber(question.inputs)
    loss = crystal_tensor(inputs, "conductivity_s_per_m") / (2j * math.pi * inputs["frequency_hz"] * EPSILON_0)
    eps = crystal_tensor(inputs, "relative_permittivity", inputs["electric_gyration"]) + loss
    mu = crystal_tensor(inputs, "relative_permeability", inputs["magnetic_gyration"])
    host_eps, host_mu = np.array(inputs["host_relative_permittivity"]), np.array(inputs["host_relative_permeability"])
    depth, depths = k * inputs["thickness_m"], k * local_points(inputs)[:, 2]
    size = min(depth, 1 / max(np.linalg.norm(eps, 2) * np.linalg.norm(mu, 2), *host_eps * host_mu) ** 0.5)
    margin = size + max([0, *-depths, *depths - depth])
    if depth + margin > 40 * size:
        raise Unsupported("a uniform mesh of this slab would be too large")
    mesh = periodic(
        in_radians(question, k, {"margin_m": margin / k, "element_m": size / k}, 3), [size, 0, 0], [0, size, 0]
    )

    def tensor(slab: NDArray[Any], hosts: NDArray[Any]) -> ng.CF:
        each = {"in_front": hosts[0] * np.eye(3), "slab": slab, "behind": hosts[1] * np.eye(3)}
        return mesh.MaterialCF(
            {name: ng.CF(tuple(map(complex, own.ravel())), dims=(3, 3)) for name, own in each.items()}
        )

    space = ng.Periodic(ng.HCurl(mesh, order=question.order or 3, complex=True))
    (u, v), reluctivity, (front, back) = (
        space.TnT(),
        tensor(np.linalg.inv(mu), 1 / host_mu),
        np.sqrt(host_eps / host_mu).tolist(),
    )
    form = ((reluctivity * curl(u)) * curl(v) - (tensor(eps, host_eps) * u) * v) * dx
    form += 1j * mesh.BoundaryCF({"front": front, "back": back}, default=0) * u.Trace() * v.Trace() * ds
    drive = 2j * front * cmath.exp(1j * math.sqrt(host_eps[0] * host_mu[0]) * margin)
    columns = solved(ng.BilinearForm(form), [ng.LinearForm(drive * v.Trace()[n] * ds("front")) for n in (0, 1)])
    both = [ng.CF((e, 1j * reluctivity * curl(e))) for e in columns]
    # The axes are the depth, the component and the incident wave's axis.
    fields = np.array([[own(mesh(size / 3, size / 4, z)) for own in both] for z in (0, depth, *depths)]).swapaxes(1, 2)

    turn = math.radians(inputs["polarisation_deg"])
    direction, r, t = np.array([math.cos(turn), math.sin(turn)]), fields[0, :2] - np.eye(2), fields[1, :2]
    reflectance, transmittance = sum(abs(r @ direction) ** 2), sum(abs(t @ direction) ** 2) * back / front
    return {
        **pair("reflection", r),
        **pair("transmission", t),
        **wave_fields(inputs, inputs["amplitude_v_per_m"] * fields[2:] @ direction),
        "reflectance": reflectance,
        "transmittance": transmittance,
        "loss_w_per_m2": (1 - reflectance - transmittance) * front * inputs["amplitude_v_per_m"] ** 2 / (2 * ETA_0),
    }


def bragg_stack(question: Question) -> Outputs:
    inputs, period = question.inputs, sum(question.inputs["thickness_m"])
    if inputs["task"] == "mirror":
        return layer_stack(replace(question, inputs=mirror_as_stack(inputs)))
    width, skew = (
        (inputs["cell_width_m"], inputs.get("cell_skew_m") or 0)
        if inputs.get("cell_width_m") and inputs["task"] == "bands"
        else (period / 25, 0)
    )
    numbers = dict(
        zip(
            ["thickness_m_1", "thickness_m_2", "cell_width_m", "cell_skew_m"],
            [*inputs["thickness_m"], width, skew],
            strict=True,
        )
    )
    mesh = periodic(in_radians(question, 1 / period, numbers), [width / period, 0], [skew / period, 1])
    eps, mu = (
        mesh.MaterialCF(dict(zip(["first", "second"], inputs[f"relative_{name}"], strict=True)))
        for name in ("permittivity", "permeability")
    )
    stiffness, mass = (1 / mu, eps) if inputs["polarisation"] == "te" else (1 / eps, mu)
    u, v = ng.Periodic(ng.H1(mesh, order=question.order or 3, complex=True)).TnT()

    def matrix(kx: float, kz: float) -> csr_matrix:
        shift = 1j * ng.CF((kx, kz))
        return to_scipy(ng.BilinearForm(stiffness * (grad(u) - shift * u) * (grad(v) + shift * v) * dx))

    masses = to_scipy(ng.BilinearForm(mass * u * v * dx))
    if inputs["task"] == "bands":
        bloch = matrix(inputs["bloch_x_per_m"] * period, math.radians(inputs["bloch_phase_deg"]))
        squares = eigsh(bloch, int(inputs["bands"]) + 2, masses, sigma=-0.1, return_eigenvectors=False)
        return {"band_hz": (np.sort(abs(squares))[:-2] ** 0.5 * LIGHT_SPEED / (2 * math.pi * period)).tolist()}

    # The matrix is a quadratic in kz, which three values fix.
    k = wavenumber(inputs) * period
    kx = (
        k
        * math.sqrt(inputs["host_relative_permittivity"][0] * inputs["host_relative_permeability"][0])
        * math.sin(math.radians(inputs["angle_deg"]))
    )
    below, middle, above = ((matrix(kx, kz) - k * k * masses).toarray() for kz in (-1, 0, 1))
    lower = -np.linalg.solve((above + below) / 2 - middle, np.hstack([middle, (above - below) / 2]))
    kz = min(eigvals(np.vstack([np.eye(2 * len(middle))[len(middle) :], lower])), key=abs)
    return {"wavenumber_per_m": abs(kz.real) / period, "attenuation_np_per_m": abs(kz.imag) / period}
