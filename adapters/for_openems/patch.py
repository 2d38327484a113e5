"""Sheen's patch antenna. The board and the line run into the absorbing layers."""

import math
from itertools import pairwise

import numpy as np
from exported import Outputs, Question

from .grid import CURRENT, VOLTAGE, Array, Grid

WIDTH, LENGTH, THICKNESS, PERMITTIVITY = 12.45e-3, 16e-3, 0.794e-3, 2.2
LINE_LEFT, LINE_RIGHT = 2.09e-3, 4.55e-3
PORT_Y, SOURCE_Y, MARGIN = -10e-3, -16e-3, 6e-3


def lines(fixed: list[float], cell: float, largest: float, below: bool = True) -> Array:
    """Lines through `fixed`, about `cell` apart. Beyond them the cells grow, over the margin and the absorber."""
    inner = np.concatenate([np.linspace(a, b, max(1, round((b - a) / cell)) + 1)[1:] for a, b in pairwise(fixed)])
    outer = np.cumsum(np.minimum(cell * 1.3 ** np.arange(1, 99), largest))
    outer = outer[: np.searchsorted(outer, MARGIN) + 9]
    return np.concatenate([fixed[0] - outer[::-1] if below else [], fixed[:1], inner, fixed[-1] + outer])


def minima(question: Question) -> Outputs:
    cell, largest = 0.4e-3 * question.mesh_scale, 0.8e-3 * question.mesh_scale

    def beside(edge: float, into_metal: int) -> list[float]:
        """A thin edge is best a third of a cell beyond the last line in the metal."""
        return sorted([edge + into_metal * cell / 3, edge - into_metal * 2 * cell / 3])

    x = lines([*beside(0, 1), *beside(LINE_LEFT, 1), *beside(LINE_RIGHT, -1), *beside(WIDTH, -1)], cell, largest)
    y = lines([SOURCE_Y, *beside(0, 1), *beside(LENGTH, -1)], cell, largest)
    z = lines([0, THICKNESS], cell / 2, largest, below=False)
    grid = Grid(question.scratch, [x, y, z])
    grid.structure.AddMaterial("substrate", epsilon=PERMITTIVITY).AddBox(*grid.span(high=THICKNESS))
    metal = grid.structure.AddMetal("metal")
    top = z[np.abs(z - THICKNESS).argmin()]
    metal.AddBox([0, 0, top], [WIDTH, LENGTH, top], priority=9)
    metal.AddBox([LINE_LEFT, y[0], top], [LINE_RIGHT, cell, top], priority=9)
    source = grid.structure.AddExcitation("source", exc_type=0, exc_val=[0, 0, -1])
    source.AddBox([LINE_LEFT, SOURCE_Y, 0], [LINE_RIGHT, SOURCE_Y, top])
    port, middle = np.abs(y - PORT_Y).argmin(), (LINE_LEFT + LINE_RIGHT) / 2
    voltage = grid.probe(VOLTAGE, [middle, y[port], 0], [middle, y[port], top], weight=-1)
    planes = [(y[port] + y[port + side]) / 2 for side in (-1, 1)]
    currents = [grid.probe(CURRENT, [LINE_LEFT, own, top], [LINE_RIGHT, own, top], norm_dir=1) for own in planes]
    grid.run(["PML_8"] * 4 + ["PEC", "PML_8"], 12e9, 9e9, 4e-9)

    found = []
    for low, high in question.inputs["windows_hz"]:
        band = np.geomspace(low, high, math.ceil(math.log(high / low) / 2e-4))
        drop = question.inputs["port_ohm"] * sum(grid.spectrum(own, band) for own in currents) / 2
        volts = grid.spectrum(voltage, band)
        found.append(band[np.abs((volts - drop) / (volts + drop)).argmin()])
    return {"minimum_hz": found}
