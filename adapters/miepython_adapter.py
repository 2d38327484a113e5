"""Answers `mie-sphere` with miepython, whose fields are for exp(−iωt).

fieldproof verify mie-sphere --solver "python3 adapters/miepython_adapter.py" --keep-alive --time-factor minus
"""

import miepython
import numpy as np
from exported import LIGHT_SPEED, MU_0, Outputs, Question, one_by_one, serve
from mie_optics import from_efficiencies, indices
from miepython.field import eh_near_cartesian
from placement import local_points, phasors


def mie_sphere(question: Question) -> Outputs:
    given, points = question.inputs, local_points(question.inputs)
    (index, host), wavelength, diameter = indices(given), LIGHT_SPEED / given["frequency_hz"], 2 * given["radius_m"]
    # miepython writes an index as n − ik.
    index = index.conjugate()
    outputs = from_efficiencies(given, *map(float, miepython.efficiencies(index, diameter, wavelength, host)))
    if len(points) > 0:
        # Both fields come in units of the incident ones.
        electric, magnetic = given["incident_v_per_m"] * np.array(
            eh_near_cartesian(wavelength, diameter, index, host, *points.T)
        )
        outputs |= phasors(given, "field", "v_per_m", electric.T)
        outputs |= phasors(given, "field", "a_per_m", magnetic.T * host / (MU_0 * LIGHT_SPEED))
    return outputs


if __name__ == "__main__":
    serve({"mie-sphere": one_by_one(mie_sphere)})
