"""The resonances of a box, from its ringing after a pulse."""

import math

import numpy as np
from exported import LIGHT_SPEED, Outputs, Question, Unsupported
from numpy.lib.stride_tricks import sliding_window_view
from ports import parts

from .grid import E_FIELD, Array, Grid, conductivity, pulse_length

CELLS_IN_A_WAVELENGTH = 25
PERIODS = 120


def ringing(question: Question) -> Outputs:
    """A degenerate pair rings as one mode, and so is listed only once."""
    inputs = question.inputs
    if "conductivity_s_per_m" in inputs or "sheet_inductance_h" in inputs or any(inputs["rotation_deg"]):
        raise Unsupported("this grid has only perfect walls along its axes")
    sides, count = np.array([inputs["width_m"], inputs["height_m"], inputs["length_m"]]), int(inputs["modes"])
    epsilon, mue = inputs["relative_permittivity"], inputs["relative_permeability"]
    # By Weyl's law, a few more modes than are wanted have a longer wavelength than this.
    wavelength = (8 * math.pi * sides.prod() / (3 * (2 * count + 4))) ** (1 / 3)
    highest = LIGHT_SPEED / math.sqrt(epsilon * mue) / wavelength
    cells = np.ceil(CELLS_IN_A_WAVELENGTH * sides / wavelength / question.mesh_scale).astype(int)
    grid = Grid(
        question.scratch,
        [np.linspace(0, side, n + 1) for side, n in zip(sides, cells, strict=True)],
        math.sqrt(epsilon * mue),
    )
    grid.structure.AddMaterial("filling", epsilon=epsilon, mue=mue, kappa=conductivity(inputs, epsilon)).AddBox(
        *grid.span()
    )
    source = grid.structure.AddExcitation("source", exc_type=0, exc_val=[1, 1.3, 0.8])
    source.AddBox(0.07 * sides, 0.21 * sides)
    probes = [grid.probe(E_FIELD, *[sides * place] * 2) for place in ([0.87, 0.77, 0.83], [0.41, 0.63, 0.13])]
    start = pulse_length(0.4 * highest)
    grid.run(["PEC"] * 6, 0.65 * highest, 0.4 * highest, start + PERIODS / highest)

    times = grid.record(probes[0])[0]
    kept = np.flatnonzero(times > start)[::4]
    signals = np.concatenate([grid.record(probe)[1:, kept] for probe in probes])
    found = np.log(poles(signals)) / (1j * math.tau * (times[kept[-1]] - times[kept[0]]) / (len(kept) - 1))
    lowest = np.sort(found[(found.real > 0.05 * highest) & (found.real < highest)])[:count]
    return {**parts("resonance", lowest, "hz"), "quality_factor": (0.5 * lowest.real / lowest.imag).tolist()}


def poles(signals: Array) -> Array:
    """The factor from one sample to the next of each damped wave, by the matrix pencil."""
    windows = np.concatenate([sliding_window_view(signal, len(signal) // 2) for signal in signals])
    _, sizes, shapes = np.linalg.svd(windows, full_matrices=False)
    shapes = shapes[sizes > 1e-4 * sizes[0]].T
    return np.asarray(np.linalg.eigvals(np.linalg.lstsq(shapes[:-1], shapes[1:], rcond=None)[0]))
