"""The modes of a fibre, of a leaky slab and of a bent slab. h is H times η0."""

import math
from typing import Any

import ngsolve as ng
import numpy as np
from exported import Outputs, Question
from ngsolve import curl, dx, grad
from numpy.typing import NDArray
from optical import ETA_0, guide_permittivities, mode_weights, pair, wave_fields, wavenumber
from placement import local_points
from scipy.sparse.linalg import LinearOperator, eigs, splu

from .mesh import to_scipy
from .radians import in_radians

STRETCH = 1 - 2j
"""The absorber is a stretch of x into the complex plane."""
STEP = 1e-5
"""The group index is a difference over this part of the frequency."""


def modes(left: ng.CF, right: ng.CF, top: float, wanted: int, spare: int) -> list[tuple[complex, ng.GridFunction]]:
    """The indices n of left = n²·right below `top`, with their fields. The `spare` most lossy are dropped."""
    forms = [ng.BilinearForm(own * dx) for own in (left, right)]
    (a, b), space = map(to_scipy, forms), forms[0].space
    free = np.flatnonzero(list(space.FreeDofs()))
    factors = splu((a - top * b).tocsc())
    values, vectors = eigs(
        LinearOperator(a.shape, lambda x: factors.solve(b @ x), dtype=complex), wanted + spare, tol=1e-11
    )
    squares, found = top + 1 / values, []
    kept = sorted(np.flatnonzero(squares.real < top), key=lambda n: (round(abs(squares[n].imag), 8), -squares[n].real))[
        :wanted
    ]
    for n in sorted(kept, key=lambda n: -squares[n].real):
        found.append((complex(squares[n] ** 0.5), ng.GridFunction(space)))
        found[-1][1].vec.FV().NumPy()[free] = vectors[:, n]
    return found


def strip_modes(
    question: Question, mesh: ng.Mesh, eps: ng.CF, top: float, radius: float = math.inf
) -> list[tuple[complex, ng.CF]]:
    """The indices at x = 0, and E and h: across the strip, along its y, and along the guide."""
    is_te, is_open = question.inputs["polarisation"] == "te", "absorber" in mesh.GetMaterials()
    stretch = mesh.MaterialCF({"absorber": STRETCH}, default=1)
    start = (
        min(abs(mesh[v].point[0]) for own in mesh.Materials("absorber").Elements() for v in own.vertices)
        if is_open
        else 0
    )
    weight, spread = 1 if is_te else 1 / eps, 1 + (ng.x + (stretch - 1) * (ng.x - start)) * (1 / radius)
    u, v = ng.H1(mesh, order=question.order or 3, dirichlet="walls|boundary" if is_te else "", complex=True).TnT()
    left = weight * spread * (stretch * (eps * u * v - grad(u)[1] * grad(v)[1]) - grad(u)[0] * grad(v)[0] / stretch)
    right = weight * stretch / spread * u * v
    found = []
    for index, y in modes(left, right, top, wanted=int(question.inputs["modes"]), spare=6 * is_open):
        own, other = ng.CF((0, y, 0)), weight * ng.CF((index * y / spread, 0, -1j * grad(y)[0]))
        found.append((index, ng.CF((own, -other) if is_te else (other, own))))
    return found


def fibre_modes(question: Question, mesh: ng.Mesh, eps: ng.CF, top: float) -> list[tuple[complex, ng.CF]]:
    """The unknowns are n times the transverse E, and −j·Ez."""
    order = question.order or 2
    space = ng.HCurl(mesh, order=order, dirichlet="boundary", complex=True) * ng.H1(
        mesh, order=order + 1, dirichlet="boundary", complex=True
    )
    (u, p), (v, q) = space.TnT()
    left, right = eps * u * v - curl(u) * curl(v), (u + grad(p)) * (v + grad(q)) - eps * p * q
    found = []
    for index, solution in modes(left, right, top, wanted=int(question.inputs["modes"]), spare=0):
        e, axial = solution.components
        turned = e + grad(axial)
        found.append((index, ng.CF((e / index, 1j * axial, -turned[1], turned[0], 1j * curl(e) / index))))
    return found


def flux(fields: ng.CF) -> ng.CF:
    return (fields[0] * ng.Conj(fields[4]) - fields[1] * ng.Conj(fields[3])).real / (2 * ETA_0)


def step_fibre(question: Question) -> Outputs:
    inputs, k, is_slab = question.inputs, wavenumber(question.inputs), question.inputs["guide"] == "leaky-slab"
    materials, outer = guide_permittivities(inputs), inputs["outer_relative_permittivity"]

    def solve(k: float) -> tuple[ng.Mesh, list[tuple[complex, ng.CF]]]:
        mesh = in_radians(question, k, {"slab": is_slab})
        eps = mesh.MaterialCF(materials, default=outer)
        return mesh, (strip_modes if is_slab else fibre_modes)(question, mesh, eps, materials["core"].real)

    (mesh, found), higher = solve(k), solve(k * (1 + STEP))[1]
    indices = [index for index, _ in found]

    def at(fields: ng.CF, x: float, y: float) -> NDArray[Any]:
        return np.array(fields(mesh(x, 0 if is_slab else y)))

    def power(fields: ng.CF, region: str = "core|cladding") -> float:
        return float(ng.Integrate(flux(fields), mesh, order=6, definedon=mesh.Materials(region)))

    weights = mode_weights(inputs, indices, np.array([at(own, k * inputs["radius_m"] / 2, 0)[:2] for _, own in found]))
    chosen = sum(
        (complex(weight) * own for weight, (_, own) in zip(weights, found, strict=True) if weight), ng.CF((0,) * 6)
    )
    rows = [
        at(chosen, x, y) * np.exp(-1j * indices[int(inputs["mode"]) - 1] * z) for x, y, z in k * local_points(inputs)
    ]
    return {
        **pair("effective_index", indices),
        **wave_fields(inputs, rows),
        "group_index": [(((1 + STEP) * new - old) / STEP).real for old, (new, _) in zip(indices, higher, strict=True)],
        "confinement": [power(own, "core") / power(own) for _, own in found],
        **({} if is_slab else {"power_w": power(chosen) / k**2}),
    }


def bent_slab(question: Question) -> Outputs:
    inputs, k = question.inputs, wavenumber(question.inputs)
    mesh, radius, width = in_radians(question, k, {}), k * inputs["radius_m"], k * inputs["width_m"]
    inner, core, outer = (inputs[f"{name}_relative_permittivity"] for name in ("inner", "core", "outer"))
    eps = mesh.MaterialCF({"inner": inner, "core": core}, default=outer)
    found = strip_modes(question, mesh, eps, core * (1 + width / (2 * radius)) ** 2, radius)
    index, fields = found[int(inputs["mode"]) - 1]
    scale, rows = inputs["amplitude_v_per_m"] / sum(fields(mesh(width / 4, 0))[:2]), []
    for x, y, _ in k * local_points(inputs):
        # The strip's y is −z, which keeps its axes right-handed.
        azimuth = math.atan2(y, x)
        axes = np.array(
            [[math.cos(azimuth), math.sin(azimuth), 0], [0, 0, -1], [-math.sin(azimuth), math.cos(azimuth), 0]]
        )
        here = np.reshape(fields(mesh(math.hypot(x, y) - radius, 0)), (2, 3)) @ axes
        rows.append(
            here * scale * (-1 if inputs["polarisation"] == "te" else 1) * np.exp(-1j * index * radius * azimuth)
        )
    return pair("angular_constant", [radius * index for index, _ in found]) | wave_fields(inputs, rows)
