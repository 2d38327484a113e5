"""A lattice of two layers: its bands by MPB, and its mirror by Meep. A length is in periods, and MPB's y is along z."""

import math
import sys
from contextlib import redirect_stdout
from dataclasses import replace
from typing import Any

import meep as mp
import numpy as np
from exported import LIGHT_SPEED, Outputs, Question, Unsupported
from meep import mpb
from numpy.typing import NDArray
from optical import Inputs, mirror_as_stack

from .layers import layer_stack


def mode_solver(question: Question, bands: int) -> mpb.ModeSolver:
    inputs, period = question.inputs, sum(question.inputs["thickness_m"])
    width, skew = (inputs.get(name, 0) / period for name in ("cell_width_m", "cell_skew_m"))
    lattice = mp.Lattice(size=mp.Vector3(width, math.hypot(1, skew)), basis1=mp.Vector3(1), basis2=mp.Vector3(skew, 1))
    first, second = (
        mp.Medium(epsilon=e, mu=m)
        for e, m in zip(inputs["relative_permittivity"], inputs["relative_permeability"], strict=True)
    )
    layer = mp.Block(mp.Vector3(mp.inf, lattice.size.y * inputs["thickness_m"][0] / period, mp.inf), material=first)
    resolution = mp.Vector3(round(12 / question.mesh_scale), round(128 / question.mesh_scale), 1)
    return mpb.ModeSolver(
        resolution, geometry_lattice=lattice, geometry=[layer], default_material=second, num_bands=bands
    )


def parity(inputs: Inputs) -> int:
    """MPB calls a mode TM if its E is normal to the lattice's plane."""
    return int(mp.TM if inputs["polarisation"] == "te" else mp.TE)


def frequencies(solver: mpb.ModeSolver, inputs: Inputs, vectors: list[mp.Vector3]) -> NDArray[Any]:
    solver.k_points = [mp.cartesian_to_reciprocal(vector, solver.geometry_lattice) for vector in vectors]
    solver.run_parity(parity(inputs), True)
    return np.asarray(solver.all_freqs)


def bloch_wavenumber(question: Question) -> float:
    inputs, period = question.inputs, sum(question.inputs["thickness_m"])
    frequency, solver = inputs["frequency_hz"] * period / LIGHT_SPEED, mode_solver(question, 4)
    index = math.sqrt(inputs["host_relative_permittivity"][0] * inputs["host_relative_permeability"][0])
    along = frequency * index * math.sin(math.radians(inputs["angle_deg"]))
    edges = frequencies(solver, inputs, [mp.Vector3(along), mp.Vector3(along, 0.5)])
    inside = np.flatnonzero((edges.min(axis=0) < frequency) & (frequency < edges.max(axis=0)))
    if not inside.size:
        raise Unsupported("MPB has no complex wavenumber, and the frequency is in none of the first four bands")
    line = [mp.cartesian_to_reciprocal(own, solver.geometry_lattice) for own in (mp.Vector3(along), mp.Vector3(0, 1))]
    band = int(inside[0]) + 1
    return float(
        2 * math.pi * solver.find_k(parity(inputs), frequency, band, band, line, 1e-6, 0.25, 1e-4, 0.4999)[0] / period
    )


def bragg_stack(question: Question) -> Outputs:
    inputs, period = question.inputs, sum(question.inputs["thickness_m"])
    if inputs["task"] == "mirror":
        return layer_stack(replace(question, inputs=mirror_as_stack(inputs)), cells=100)
    with redirect_stdout(sys.stderr):
        if inputs["task"] == "wavenumber":
            return {"wavenumber_per_m": bloch_wavenumber(question), "attenuation_np_per_m": 0.0}
        vector = mp.Vector3(inputs["bloch_x_per_m"] * period / (2 * math.pi), inputs["bloch_phase_deg"] / 360)
        found = frequencies(mode_solver(question, int(inputs["bands"])), inputs, [vector])[0]
    return {"band_hz": (found * LIGHT_SPEED / period).tolist()}
