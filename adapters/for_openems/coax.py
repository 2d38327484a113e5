"""A coaxial line as a staircase. Only a quarter is modelled, between two magnetic walls."""

import math
from collections.abc import Callable

import numpy as np
from exported import EPSILON_0, LIGHT_SPEED, MU_0, Outputs, Question, Unsupported
from ports import scattering

from .grid import CURRENT, H_FIELD, VOLTAGE, Array, Grid, as_asked, conductivity, frequencies, pulse_length

CELLS_IN_THE_CORE_RADIUS = 17.5
SIDES = ["PMC", "PEC", "PMC", "PEC"]


class Line(Grid):
    def __init__(self, question: Question, along: Array, loss: float = 0.0) -> None:
        inputs = question.inputs
        self.core, self.shield = inputs["inner_radius_m"], inputs["outer_radius_m"]
        if "conductivity_s_per_m" in inputs or any(inputs["rotation_deg"]) or not 2 < self.shield / self.core < 6:
            raise Unsupported("this grid needs perfect metal, an axis along z, and radii in a ratio of 2 to 6")
        self.cell = question.mesh_scale * self.core / CELLS_IN_THE_CORE_RADIUS
        # A magnetic wall of openEMS lies half a cell inside the grid.
        across = self.cell * (np.arange(self.shield / self.cell + 2) - 0.5)
        self.filling = {"epsilon": inputs["relative_permittivity"], "mue": inputs["relative_permeability"]}
        super().__init__(question.scratch, [across, across, along], math.sqrt(math.prod(self.filling.values())))
        self.structure.AddMaterial("filling", kappa=loss, **self.filling).AddBox(*self.span())
        metal, axis = self.structure.AddMetal("metal"), ([0, 0, 2 * along[0] - along[1]], [0, 0, 2 * along[-1]])
        metal.AddCylinder(*axis, self.core, priority=9)
        metal.AddCylindricalShell(*axis, 1.5 * self.shield, self.shield, priority=9)

    def drive(self, z: float, volts: float) -> None:
        """Adds the radial field volts/r, times the pulse, in each time step."""
        source = self.structure.AddExcitation("source", exc_type=0, exc_val=[volts, volts, 0])
        source.SetWeightFunction(["x/(x*x+y*y)", "y/(x*x+y*y)", "0"])
        source.AddBox(*self.section(z), priority=5)

    def voltage(self, z: float) -> str:
        return self.probe(VOLTAGE, [self.cell / 2, self.cell / 2, z], [self.lines[0][-1], self.cell / 2, z])

    def current(self, z: float) -> str:
        side = (self.core + self.shield / math.sqrt(2)) / 2
        return self.probe(CURRENT, [0, 0, z], [side, side, z], norm_dir=2, weight=4)


def two_port(question: Question) -> Outputs:
    """The line runs on into absorbing ends. V and I at both planes, in a run from each side, give the matrix."""
    inputs, band = question.inputs, frequencies(question.inputs)
    length, resistance = inputs["length_m"], np.array(inputs["port_ohm"])[:, None]
    speed = LIGHT_SPEED / math.sqrt(inputs["relative_permittivity"] * inputs["relative_permeability"])
    cells = math.ceil(40 * length * band.max() / speed / question.mesh_scale)
    step, centre = length / cells, (band.min() + band.max()) / 2
    bandwidth = max(np.ptp(band), centre) * 0.7
    incoming, outgoing = [], []
    for source in (-3 * step, length + 3 * step):
        line = Line(question, step * np.arange(-6, cells + 7), conductivity(inputs, inputs["relative_permittivity"]))
        line.drive(source, 1e-3)
        probes = [[line.voltage(z), line.current(z - step / 2), line.current(z + step / 2)] for z in (0, length)]
        line.run([*SIDES, "MUR", "MUR"], centre, bandwidth, pulse_length(bandwidth) + 2 * length / speed)
        voltage, before, after = np.array(
            [[line.spectrum(own, band) for own in row] for row in zip(*probes, strict=True)]
        )
        inwards = (before + after) / 2 * np.array([[1], [-1]])
        incoming.append((voltage + resistance * inwards) / np.sqrt(resistance))
        outgoing.append((voltage - resistance * inwards) / np.sqrt(resistance))
    return scattering(as_asked(inputs, np.transpose(outgoing) @ np.linalg.inv(np.transpose(incoming))))


def pulse(question: Question) -> Outputs:
    """Each resistance is a conducting layer, one cell thick, before a magnetic wall."""
    inputs = question.inputs
    length, end, width = inputs["length_m"], inputs["end"], inputs["width_s"]
    if not inputs["times_s"] or "probe_z_m" not in inputs or "probe_r_m" not in inputs:
        raise Unsupported("this adapter gives results only at a stated probe")
    cells = round(70 / question.mesh_scale)
    turns = math.tau * (np.arange(-1, cells + 1) + 0.5) / cells
    along = length * (turns - 0.85 * np.sin(turns)) / math.tau
    layer = float(along[1] + along[2]) / 2
    line = Line(question, np.append(along[:-1], length) if end == "short" else along)
    permittivity = EPSILON_0 * inputs["relative_permittivity"]
    permeability, squares = MU_0 * inputs["relative_permeability"], math.log(line.shield / line.core) / math.tau
    behind_source = squares / inputs["source_ohm"] / layer
    line.structure.AddMaterial("near", kappa=behind_source, **line.filling).AddBox(*line.span(high=layer), priority=1)
    if end in ("matched", "resistor"):
        sheet = math.sqrt(permeability / permittivity) if end == "matched" else inputs["load_ohm"] / squares
        load = line.structure.AddMaterial("far", kappa=1 / (sheet * layer), **line.filling)
        load.AddBox(*line.span(low=length - layer), priority=1)
    density = inputs["source_v"] / (inputs["source_ohm"] * math.tau * layer)
    line.drive(along[1], density * line.step / (permittivity + behind_source * line.step / 2))

    # openEMS's Gaussian has its peak three widths after the start.
    times = np.array(inputs["times_s"]) - inputs["delay_s"] + 3 * width

    def between(planes: Array, probe: Callable[[float], str], row: int = 1) -> Callable[[], Array]:
        """Places probes on the two planes next to the benchmark's, and returns what reads them after the run."""
        after = np.searchsorted(planes, inputs["probe_z_m"])
        part, names = (
            np.interp(inputs["probe_z_m"], planes[after - 1 :][:2], [0, 1]),
            [probe(z) for z in planes[after - 1 :][:2]],
        )
        return lambda: np.array([1 - part, part]) @ [np.interp(times, *line.record(own)[[0, row]]) for own in names]

    halfway, radius = (along[1:] + along[:-1]) / 2, inputs["probe_r_m"]
    voltage, current = between(along, line.voltage), between(halfway, line.current)
    field = between(halfway, lambda z: line.probe(H_FIELD, *[[radius, line.cell, z]] * 2), row=2)
    line.run(
        [*SIDES, "PMC", "PEC" if end == "short" else "PMC"],
        0,
        3 / (math.tau * width),
        max(times.max(), 6 * width) + width,
    )
    flux_density = permeability * field()
    return {
        "voltage_v": voltage().tolist(),
        "current_a": current().tolist(),
        "probe_flux_density_t": flux_density.tolist(),
    }
