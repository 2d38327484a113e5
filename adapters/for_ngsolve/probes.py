"""Reads a field at the points of a question."""

from typing import Any

import ngsolve as ng
import numpy as np
from exported import Unsupported
from numpy.typing import NDArray


def sampled(mesh: ng.Mesh, field: ng.CF, points: NDArray[Any]) -> NDArray[Any]:
    """One row for each point, with the field's components."""
    places = [mesh(*point) for point in points]
    if any(place.nr < 0 for place in places):
        raise Unsupported("a point lies outside the mesh")
    return np.reshape([field(place) for place in places], (len(places), field.dim))
