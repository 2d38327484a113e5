"""Answers fieldproof's benchmarks of lines and guides with the media of scikit-rf.

fieldproof verify coax-two-port --solver "python3 adapters/scikit_rf_adapter.py" --keep-alive
"""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
import skrf
from exported import EPSILON_0, Outputs, Question, Unsupported, one_by_one, serve
from ports import parts, scattering
from skrf.media import Coaxial, RectangularWaveguide


def frequency(inputs: Mapping[str, Any]) -> skrf.Frequency:
    return skrf.Frequency.from_f([inputs["frequency_hz"]], unit="hz")


def loss_tangent(inputs: Mapping[str, Any]) -> float:
    """With the part that the filling's conductivity adds."""
    displacement = math.tau * inputs["frequency_hz"] * EPSILON_0 * inputs["relative_permittivity"]
    return float(inputs["loss_tangent"] + inputs["filling_conductivity_s_per_m"] / displacement)


def constants(medium: Any) -> Outputs:  # noqa: ANN401
    gamma = medium.gamma[0]
    return {
        "attenuation_np_per_m": gamma.real,
        "phase_rad_per_m": gamma.imag,
        **parts("impedance", medium.z0[0], "ohm"),
    }


def coax_two_port(question: Question) -> Outputs:
    inputs = question.inputs
    permittivity, tangent = inputs["relative_permittivity"], loss_tangent(inputs)
    materials = {}
    if inputs["relative_permeability"] != 1:
        materials["dielectric"] = {"ep_r": permittivity * (1 - 1j * tangent), "mu_r": inputs["relative_permeability"]}
    if inputs["metal_relative_permeability"] != 1:
        materials["inner_conductor"] = materials["outer_conductor"] = {"mu_r": inputs["metal_relative_permeability"]}
    medium = Coaxial(
        frequency(inputs),
        Dint=2 * inputs["inner_radius_m"],
        Dout=2 * inputs["outer_radius_m"],
        epsilon_r=permittivity,
        tan_delta=tangent,
        sigma=inputs.get("conductivity_s_per_m", math.inf),
        **materials,
    )
    line = medium.line(inputs["length_m"], "m")
    line.renormalize(np.array([inputs["port_ohm"]]))
    names = ["resistance_ohm_per_m", "inductance_h_per_m", "conductance_s_per_m", "capacitance_f_per_m"]
    per_metre = {name: np.ravel(getattr(medium, letter))[0] for name, letter in zip(names, "RLGC", strict=True)}
    return {**scattering(line.s[0]), **constants(medium), **per_metre}


def filled_guide(question: Question) -> Outputs:
    inputs = question.inputs
    if "axis_relative_permittivity" in inputs:
        raise Unsupported("scikit-rf has no uniaxial filling")
    sides = {"a": inputs["width_m"], "b": inputs["height_m"], "rho": None, "model": "marcuvitz"}
    guide = sides | {"mode_type": inputs["family"], "m": inputs["width_order"], "n": inputs["height_order"]}
    permittivity = inputs["relative_permittivity"] * (1 - 1j * loss_tangent(inputs))
    permeability = inputs["relative_permeability"] * (1 - 1j * inputs["magnetic_loss_tangent"])
    filling = RectangularWaveguide(frequency(inputs), ep_r=permittivity, mu_r=permeability, **guide)
    port = filling if inputs["ports"] == "filled" else RectangularWaveguide(frequency(inputs), **guide)
    # The benchmark's waves are the modes' amplitudes, which scikit-rf calls travelling waves.
    impedances = filling.line(inputs["length_m"], "m", s_def="traveling").z
    matrix = skrf.network.z2s(impedances, port.z0[0], s_def="traveling")[0]
    if inputs["end"] == "short":
        matrix = np.diag([matrix[0, 0] - matrix[0, 1] * matrix[1, 0] / (1 + matrix[1, 1]), -1])
    return {**scattering(matrix), **constants(filling)}


if __name__ == "__main__":
    serve({"coax-two-port": one_by_one(coax_two_port), "filled-guide": one_by_one(filled_guide)})
