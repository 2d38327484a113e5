"""Answers the benchmarks of dielectric guides with femwell, on Gmsh's mesh of the exported geometry.

Its time factor is exp(−iωt), and the adapter leaves it so. A length is in radians of the wave in vacuum.

fieldproof verify step-fibre --core --time-factor minus --solver "python3 adapters/femwell_adapter.py"
"""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import gmsh_mesh
import numpy as np
from exported import Outputs, Question, Unsupported, serve
from femwell.maxwell.waveguide import compute_modes
from numpy.typing import NDArray
from optical import ETA_0, guide_permittivities, mode_weights, pair, wave_fields, wavenumber
from placement import local_points
from skfem import Basis, ElementTriP0, MeshTri1, MeshTri2

STEP = 1e-5
"""The group index is a difference over this part of the frequency."""


def section(question: Question, materials: Mapping[str, complex]) -> tuple[Basis, NDArray[Any]]:
    """The curved mesh, and the permittivity of each triangle."""
    points, groups = gmsh_mesh.read(question.mesh(sizes=f"Mesh.ScalingFactor = {wavenumber(question.inputs)};"))
    cells = np.concatenate(list(groups[2].values()))
    # Edge elements need the corners of each triangle in rising order. Node 3 + k lies between corners k and k + 1.
    corners = np.argsort(cells[:, :3], axis=1)
    middles = 3 + (4 - corners - np.roll(corners, -1, axis=1)) % 3
    cells = np.take_along_axis(cells, np.hstack([corners, middles]), axis=1)
    permittivity = np.concatenate([np.full(len(own), np.conj(materials[name])) for name, own in groups[2].items()])
    return Basis(MeshTri2(points[:, :2].T, cells.T), ElementTriP0(), intorder=5), permittivity


def at(basis: Basis, vectors: list[NDArray[Any]], x: float, y: float) -> NDArray[Any]:
    """The three components of each field at a point."""
    point, mesh = np.array([[x], [y]]), basis.mesh
    cell = MeshTri1(mesh.p, mesh.t).element_finder()(*point)
    local = basis.mapping.invF(point[:, :, None], tind=cell)[:, 0]
    probe = Basis(mesh, basis.elem, elements=cell, quadrature=(local, np.ones(1)))
    return np.concatenate([np.ravel(part) for vector in vectors for part in probe.interpolate(vector)])


def step_fibre(question: Question) -> Outputs:
    inputs, k = question.inputs, wavenumber(question.inputs)
    if inputs["guide"] != "fibre":
        raise Unsupported("femwell's mode solver has no absorbing layer")
    materials = guide_permittivities(inputs)
    basis, permittivity = section(question, materials)
    settings = {"num_modes": int(inputs["modes"]), "order": 2, "metallic_boundaries": True}
    modes, higher = (
        sorted(compute_modes(basis, permittivity, 2 * math.pi / scale, **settings), key=lambda own: -(own.k**2).real)
        for scale in (1, 1 + STEP)
    )
    indices, core = [own.n_eff for own in modes], np.flatnonzero(permittivity == np.conj(materials["core"]))
    weights = mode_weights(
        inputs, indices, np.array([at(own.basis, [own.E], k * inputs["radius_m"] / 2, 0)[:2] for own in modes])
    )
    chosen = replace(
        modes[int(inputs["mode"]) - 1], E=weights @ [own.E for own in modes], H=weights @ [own.H for own in modes]
    )
    rows = [
        at(chosen.basis, [chosen.E, ETA_0 * chosen.H], x, y) * np.exp(1j * chosen.k * z)
        for x, y, z in k * local_points(inputs)
    ]
    return {
        **pair("effective_index", indices),
        **wave_fields(inputs, rows),
        "group_index": [(new.k - old.k).real / STEP for old, new in zip(modes, higher, strict=True)],
        "confinement": [float((own.calculate_power(core.tolist()) / own.calculate_power()).real) for own in modes],
        # femwell's power is that of rms phasors.
        "power_w": float(chosen.calculate_power().real) / (2 * k * k),
    }


def bent_slab(question: Question) -> Outputs:
    inputs, radius = question.inputs, wavenumber(question.inputs) * question.inputs["radius_m"]
    if inputs.get("wall_gap_m") is None or inputs["radius_m"] < 50 * inputs["width_m"]:
        raise Unsupported(
            "femwell has no absorbing layer, and its bend only scales the permittivity, so must be gentle"
        )
    basis, permittivity = section(
        question, {name: inputs[f"{name}_relative_permittivity"] for name in ("inner", "core", "outer")}
    )
    ends = basis.mesh.p[0].min(), basis.mesh.p[0].max()
    walls = True if inputs["polarisation"] == "te" else lambda x: np.isclose(x[0], ends[0]) | np.isclose(x[0], ends[1])
    modes = compute_modes(
        basis,
        permittivity,
        2 * math.pi,
        num_modes=int(inputs["modes"]),
        order=2,
        metallic_boundaries=walls,
        radius=radius,
    )
    return pair("angular_constant", sorted((radius * own.n_eff for own in modes), key=lambda own: -own.real))


if __name__ == "__main__":
    serve({"bent-slab": bent_slab, "step-fibre": step_fibre})
