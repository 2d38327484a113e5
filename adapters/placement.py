"""Takes the points of a question into the body's own coordinates, and its fields back out of them."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.spatial.transform import Rotation


def local_points(inputs: Mapping[str, Any]) -> NDArray[Any]:
    """`points_m` as rows, without `centre_m` and `rotation_deg`."""
    return np.asarray((np.reshape(inputs["points_m"], (-1, 3)) - inputs["centre_m"]) @ turning(inputs))


def global_vectors(inputs: Mapping[str, Any], vectors: ArrayLike) -> NDArray[Any]:
    return np.asarray(np.reshape(vectors, (-1, 3)) @ turning(inputs).T)


def phasors(inputs: Mapping[str, Any], name: str, unit: str, vectors: ArrayLike) -> dict[str, Any]:
    """The pair of outputs NAME_re_UNIT and NAME_im_UNIT, from complex vectors in the body's coordinates."""
    turned = global_vectors(inputs, vectors)
    return {f"{name}_re_{unit}": turned.real.tolist(), f"{name}_im_{unit}": turned.imag.tolist()}


def turning(inputs: Mapping[str, Any]) -> NDArray[Any]:
    return np.asarray(Rotation.from_rotvec(inputs["rotation_deg"], degrees=True).as_matrix())
