"""Takes the points of a question into the body's own coordinates, and its fields back out of them."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.spatial.transform import Rotation

Values = NDArray[Any] | float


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


def half_plane_points(inputs: Mapping[str, Any]) -> NDArray[Any]:
    """Each point as a row of r and z, for a solver of bodies of revolution."""
    x, y, z = local_points(inputs).T
    return np.column_stack([np.hypot(x, y), z])


def revolved(inputs: Mapping[str, Any], radial: Values = 0, around: Values = 0, axial: Values = 0) -> NDArray[Any]:
    """Vectors in the body's coordinates, from their cylindrical components at each point."""
    x, y, z = local_points(inputs).T
    cos, sin = np.cos(np.arctan2(y, x)), np.sin(np.arctan2(y, x))
    return np.column_stack([radial * cos - around * sin, radial * sin + around * cos, axial + 0 * z])
