"""Plane waves on layers. One pulse gives a whole band, and a run without the layers gives the incident wave."""

import math
from collections.abc import Sequence
from typing import Any

import meep as mp
import numpy as np
from exported import LIGHT_SPEED, Outputs, Question, Unsupported
from numpy.typing import NDArray
from optical import ETA_0, crystal_tensor, pair, per_medium, wave_fields
from placement import local_points

from .column import Column, Material, Pole

ONE = np.eye(3)


def grid(
    question: Question, thicknesses: Sequence[float], index: float, cells: int
) -> tuple[float, list[int], NDArray[Any]]:
    """A cell's size, the faces and the frequencies. A wavelength has about `cells`, and the faces are on nodes."""
    band = np.array(question.inputs.get("frequencies_hz") or [question.inputs["frequency_hz"]]) / LIGHT_SPEED
    faces, size = np.cumsum([0, *thicknesses]), question.mesh_scale / (cells * index * max(band))
    first = math.ceil(faces[-1] / size)
    for count in range(first, 4 * first + 1):
        size = faces[-1] / count if count else size
        if count < 5000 and np.allclose(faces / size, np.round(faces / size), rtol=0, atol=1e-6):
            return size, np.round(faces / size).astype(int).tolist(), band * size
    raise Unsupported("no modest grid has a node on every face")


def answer(question: Question, outputs: dict[str, Any]) -> dict[str, Any]:
    """Each output is a list by frequency, and stays one only if a band was asked for."""
    return {
        name: np.asarray(value).tolist() if question.inputs.get("frequencies_hz") else np.asarray(value)[0].tolist()
        for name, value in outputs.items()
    }


def layer_material(question: Question, medium: int, size: float) -> Material:
    def of(name: str, plain: float = 0.0) -> float:
        return float(per_medium(question.inputs, name, plain)[medium])

    # Debye's term is that of an overdamped oscillator, whose resonance is far above the band.
    per_hz, fast = size / LIGHT_SPEED, 0.1
    plasma = of("drude_plasma_hz") * per_hz
    poles = [
        Pole(of("debye_strength") * ONE, fast, 2 * math.pi * fast**2 * of("debye_time_s") / per_hz),
        Pole(bool(plasma) * ONE, plasma, of("drude_collision_hz") * per_hz, is_drude=True),
        Pole(of("lorentz_strength") * ONE, of("lorentz_resonance_hz") * per_hz, of("lorentz_width_hz") * per_hz),
    ]
    poles, conductivity = [pole for pole in poles if pole.strength.any()], of("conductivity_s_per_m") * ETA_0 * size
    if of("relative_permittivity") < 1 or max(conductivity, plasma) > 0.1 or (poles and conductivity):
        raise Unsupported("a medium is a good conductor, has a permittivity below 1, or both conducts and disperses")
    return Material(of("relative_permittivity") * ONE, of("relative_permeability", 1) * ONE, conductivity, poles)


def layer_stack(question: Question, cells: int = 80) -> Outputs:
    inputs, angle = question.inputs, math.radians(question.inputs["angle_deg"])
    if abs(inputs["angle_deg"]) > 60 or (angle and inputs.get("frequencies_hz")):
        raise Unsupported("a periodic column has one angle only at one frequency, and absorbs grazing waves badly")
    indices = np.sqrt(abs(per_medium(inputs, "relative_permittivity") * per_medium(inputs, "relative_permeability", 1)))
    size, faces, band = grid(question, inputs["thickness_m"], max(indices), cells)
    sheets = ETA_0 * per_medium(inputs, "sheet_conductance_s")
    materials = [layer_material(question, medium, size) for medium in range(len(indices))]
    column = Column(materials, faces, list(sheets), band, band[0] * indices[0] * math.sin(angle))
    part, points = int(inputs["polarisation"] == "te"), local_points(inputs) / size
    fields, fluxes = column.run([mp.Ex, mp.Ey][part], [0, faces[-1], *points[:, 2]])
    empty, (power, *_) = column.run([mp.Ex, mp.Ey][part], [0, faces[-1], *points[:, 2]], is_empty=True)

    incident = empty[0, part]
    r, scale = fields[0, part] / incident - 1, inputs["amplitude_v_per_m"] * (1 if part else math.cos(angle)) / incident
    absorptance = 1 - abs(r) ** 2 - fluxes[-1] / power
    outputs = {
        **pair("reflection", r),
        **pair("transmission", fields[1, part] / incident),
        "reflectance": abs(r) ** 2,
        "transmittance": fluxes[-1] / power,
        "absorptance": absorptance,
        "loss_w_per_m2": absorptance * power * abs(scale) ** 2 / (2 * ETA_0),
    }
    shift = np.exp(2j * math.pi * column.along * points[:, :1])
    return answer(question, outputs) | wave_fields(inputs, fields[2:, :, 0] * scale[0] * shift)


def crystal_slab(question: Question) -> Outputs:
    inputs = question.inputs
    if inputs["electric_gyration"] or inputs["magnetic_gyration"]:
        raise Unsupported("a gyration that is the same at all frequencies has no form in time")
    names = ["relative_permittivity", "relative_permeability", "conductivity_s_per_m"]
    permittivity, permeability, conductivity = (crystal_tensor(inputs, name).real for name in names)
    size, faces, band = grid(
        question, [inputs["thickness_m"]], math.sqrt(max(inputs[names[0]]) * max(inputs[names[1]])), 80
    )
    if min(inputs[names[0]] + inputs[names[1]]) < 1 or conductivity.max() * ETA_0 * size > 0.1:
        raise Unsupported("the slab is a good conductor, or has a principal value below 1")
    # Meep's conductivity is diagonal. A Drude term with very frequent collisions conducts along any axes.
    poles = [Pole(conductivity * ETA_0 * size / (2 * math.pi), 1, 1, is_drude=True)] if conductivity.any() else []
    front, back = (
        Material(e * ONE, m * ONE) for e, m in zip(inputs[f"host_{names[0]}"], inputs[f"host_{names[1]}"], strict=True)
    )
    column = Column([front, Material(permittivity, permeability, 0, poles), back], faces, [0, 0], band, 0)
    depths = [*faces, *local_points(inputs)[:, 2] / size]
    incident = column.run(mp.Ex, depths, is_empty=True)[0][0, 0]
    # The axes are the depth, the frequency, the component and the incident wave's axis.
    fields = np.stack([column.run(source, depths)[0] / incident for source in (mp.Ex, mp.Ey)], axis=-1).swapaxes(1, 2)

    turn = math.radians(inputs["polarisation_deg"])
    direction = np.array([math.cos(turn), math.sin(turn)])
    r, t = fields[0, :, :2] - np.eye(2), fields[1, :, :2]
    admittances = [math.sqrt(own.permittivity[0, 0] / own.permeability[0, 0]) / ETA_0 for own in (front, back)]
    reflectance, transmittance = (
        (abs(own @ direction) ** 2).sum(axis=1) * y / admittances[0] for own, y in zip((r, t), admittances, strict=True)
    )
    loss = (1 - reflectance - transmittance) * admittances[0] * inputs["amplitude_v_per_m"] ** 2 / 2
    outputs = pair("reflection", r) | pair("transmission", t)
    outputs |= {"reflectance": reflectance, "transmittance": transmittance, "loss_w_per_m2": loss}
    return answer(question, outputs) | wave_fields(inputs, fields[2:, 0] @ direction * inputs["amplitude_v_per_m"])
