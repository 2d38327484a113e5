"""Answers the benchmarks of flat layers with Steven Byrnes's package tmm.

Its time factor is exp(−iωt), and the adapter leaves it so:

fieldproof verify layer-stack --time-factor minus --solver "python3 adapters/tmm_adapter.py"
"""

import math
import sys
from contextlib import redirect_stdout
from dataclasses import replace

import numpy as np
import tmm
from exported import Outputs, Question, Unsupported, one_by_one, serve
from optical import ETA_0, mirror_as_stack, pair, per_medium, permittivities, wavenumber
from placement import local_points, phasors

SHEET_RADIANS = 1e-9
"""tmm has no sheets, so each is a layer this thin with the same conductance."""


def layer_stack(question: Question) -> Outputs:
    inputs, k = question.inputs, wavenumber(question.inputs)
    if any(per_medium(inputs, "relative_permeability", 1) != 1):
        raise Unsupported("tmm has no permeability")
    own_indices, sheets = np.sqrt(permittivities(inputs).conj() + 0j), per_medium(inputs, "sheet_conductance_s")
    indices, depths, layers = [own_indices[0]], [math.inf], []
    for index, thickness, sheet in zip(own_indices[1:], [*inputs["thickness_m"], math.inf], sheets, strict=False):
        if sheet:
            indices.append(np.sqrt(1j * ETA_0 * sheet / SHEET_RADIANS))
            depths.append(SHEET_RADIANS)
        layers.append(len(indices))
        indices.append(index)
        depths.append(k * thickness)

    is_te, angle, amplitude = (
        inputs["polarisation"] == "te",
        math.radians(inputs["angle_deg"]),
        inputs["amplitude_v_per_m"],
    )
    with redirect_stdout(sys.stderr):
        found = tmm.coh_tmm("s" if is_te else "p", indices, depths, angle, 2 * math.pi)
    # For p, tmm's amplitudes are those of the whole E, and its reflected E points the other way.
    r = found["r"] if is_te else -found["r"]
    t = found["t"] * (1 if is_te else np.cos(found["th_list"][-1]) / math.cos(angle))
    index, absorptance = indices[0].real, 1 - found["R"] - found["T"]
    impedance = ETA_0 / index * math.cos(angle) ** (-1 if is_te else 1)

    fields = []
    for x, _, z in k * local_points(inputs):
        here = tmm.position_resolved(*tmm.find_in_structure_with_inf(depths, z), found)
        fields.append(
            [amplitude * here[part] * np.exp(1j * index * math.sin(angle) * x) for part in ("Ex", "Ey", "Ez")]
        )
    return {
        **pair("reflection", r),
        **pair("transmission", t),
        **pair("surface_impedance", impedance * (1 + r) / (1 - r), "_ohm"),
        **phasors(inputs, "field", "v_per_m", fields),
        "reflectance": found["R"],
        "transmittance": found["T"],
        "absorptance": absorptance,
        "layer_absorptance": tmm.absorp_in_each_layer(found)[layers[:-1]].tolist(),
        "loss_w_per_m2": absorptance * amplitude**2 * index * math.cos(angle) / (2 * ETA_0),
    }


def bragg_stack(question: Question) -> Outputs:
    if question.inputs["task"] != "mirror":
        raise Unsupported("tmm has no lattices without end")
    return layer_stack(replace(question, inputs=mirror_as_stack(question.inputs)))


if __name__ == "__main__":
    serve({"bragg-stack": one_by_one(bragg_stack), "layer-stack": one_by_one(layer_stack)})
