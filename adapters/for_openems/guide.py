"""A filled length of rectangular guide, between ports that project the fields on one mode."""

import math

import numpy as np
from exported import EPSILON_0, LIGHT_SPEED, MU_0, Outputs, Question, Unsupported
from ports import pattern, permittivities, scattering

from .grid import MODE_CURRENT, MODE_VOLTAGE, Array, Grid, as_asked, conductivity, frequencies, pulse_length

CELLS_IN_A_WAVELENGTH = 30
# The cells from a reference plane to its probes, to its source, and to the end of the absorbing layer.
TO_PROBES, TO_SOURCE, TO_END = 2, 8, 22


def port_mode(question: Question, band: Array) -> tuple[Array, Array]:
    """γ and the wave impedance, by which a port of openEMS splits V and I into waves and shifts its plane."""
    inputs, omega = question.inputs, math.tau * band
    permittivity, permeability = np.full(band.shape, EPSILON_0 + 0j), MU_0
    if inputs["ports"] == "filled":
        filling = inputs["relative_permittivity"]
        permittivity = permittivity * filling - 1j * conductivity(inputs, filling) / omega
        permeability *= inputs["relative_permeability"]
    square = math.hypot(*pattern(inputs)[:2]) ** 2 - omega**2 * permeability * permittivity
    if square.real.max() > -0.2 * (omega**2 * permeability * permittivity.real).min():
        raise Unsupported("a pulse near or below a port's cut-off does not die away")
    gamma = 1j * np.sqrt(-square)
    return gamma, 1j * omega * permeability / gamma if inputs["family"] == "te" else gamma / (1j * omega * permittivity)


def two_port(question: Question) -> Outputs:
    inputs, band = question.inputs, frequencies(question.inputs)
    is_filled, is_short, length = inputs["ports"] == "filled", inputs["end"] == "short", inputs["length_m"]
    if (
        inputs["magnetic_loss_tangent"]
        or any(inputs["rotation_deg"])
        or is_filled
        and "axis_relative_permittivity" in inputs
    ):
        raise Unsupported("this grid has no magnetic loss, no turned guide and no uniaxial port")
    (gamma, impedance), epsilon, mue = (
        port_mode(question, band),
        permittivities(inputs),
        inputs["relative_permeability"],
    )
    fineness = CELLS_IN_A_WAVELENGTH / question.mesh_scale
    cells = math.ceil(fineness * length * band.max() * math.sqrt(max(epsilon) * mue) / LIGHT_SPEED)
    step, centre = length / cells, (band.min() + band.max()) / 2
    bandwidth = max(0.6 * np.ptp(band), 0.1 * centre)
    lines = [
        np.linspace(0, inputs[f"{side}_m"], max(5, round(fineness * inputs[f"{side}_order"])))
        for side in ("width", "height")
    ]
    lines.append(step * np.arange(-TO_END, cells + 1 + (0 if is_short else TO_END)))
    kx, ky, px, py = pattern(inputs)
    ex, ey = f"({px:f})*cos({kx:f}*x)*sin({ky:f}*y)", f"({py:f})*sin({kx:f}*x)*cos({ky:f}*y)"
    ports = [(0.0, 1)] if is_short else [(0.0, 1), (length, -1)]

    incoming, outgoing = [], []
    for plane, inwards in ports:
        grid = Grid(question.scratch, lines, min(1, math.sqrt(min(epsilon) * mue)))
        kappa = [conductivity(inputs, own) for own in epsilon]
        filling = grid.structure.AddMaterial("filling")
        filling.SetIsotropy(False)
        filling.SetMaterialProperty(epsilon=np.array(epsilon), kappa=np.array(kappa), mue=np.full(3, mue))
        filling.AddBox(*(grid.span() if is_filled else grid.span(0, length)))
        source = grid.structure.AddExcitation("source", exc_type=0, exc_val=[1, 1, 0])
        source.SetWeightFunction([ex, ey, "0"])
        source.AddBox(*grid.section(plane - inwards * TO_SOURCE * step))
        probes = []
        for own, sign in ports:
            section = grid.section(own - sign * TO_PROBES * step)
            voltage = grid.probe(MODE_VOLTAGE, *section, mode_function=[ex, ey, "0"])
            probes.append([voltage, grid.probe(MODE_CURRENT, *section, mode_function=[f"-{ey}", ex, "0"], weight=sign)])
        grid.run(
            ["PEC"] * 4 + ["PML_8", "PEC" if is_short else "PML_8"], centre, bandwidth, 1.6 * pulse_length(bandwidth)
        )
        volts, amperes = np.array([[grid.spectrum(own, band) for own in row] for row in zip(*probes, strict=True)])
        incoming.append((volts + impedance * amperes) * np.exp(-gamma * TO_PROBES * step))
        outgoing.append((volts - impedance * amperes) * np.exp(gamma * TO_PROBES * step))
    matrices = np.tile(np.diag([0j, -1]), (len(band), 1, 1))
    matrices[:, : len(ports), : len(ports)] = np.transpose(outgoing) @ np.linalg.inv(np.transpose(incoming))
    return scattering(as_asked(inputs, matrices))
