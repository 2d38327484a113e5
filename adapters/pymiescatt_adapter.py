"""Answers the efficiencies of `mie-sphere` with PyMieScatt.

fieldproof verify mie-sphere --core --solver "python3 adapters/pymiescatt_adapter.py" --keep-alive
"""

import PyMieScatt
from exported import LIGHT_SPEED, Outputs, Question, Unsupported, one_by_one, serve
from mie_optics import from_efficiencies, indices


def mie_sphere(question: Question) -> Outputs:
    given = question.inputs
    if given["points_m"]:
        raise Unsupported("PyMieScatt has no near field")
    (index, host), wavelength_nm = indices(given), 1e9 * LIGHT_SPEED / given["frequency_hz"]
    found = PyMieScatt.MieQ(index, wavelength_nm, 2e9 * given["radius_m"], nMedium=host, asDict=True)
    return from_efficiencies(given, *(float(found[name]) for name in ("Qext", "Qsca", "Qback", "g")))


if __name__ == "__main__":
    serve({"mie-sphere": one_by_one(mie_sphere)})
