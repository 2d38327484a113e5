"""What the adapters share on the benchmarks with ports: the names of complex outputs, and a guide's mode pattern."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray


def parts(name: str, value: ArrayLike, unit: str = "") -> dict[str, Any]:
    """The pair of outputs NAME_re_UNIT and NAME_im_UNIT, of one complex number or of a list."""
    tail, values = f"_{unit}" if unit else "", np.asarray(value)
    return {f"{name}_re{tail}": values.real.tolist(), f"{name}_im{tail}": values.imag.tolist()}


def scattering(matrices: NDArray[Any]) -> dict[str, Any]:
    """The outputs s11 to s22, from one matrix or from one for each frequency."""
    entries = (parts(f"s{i + 1}{j + 1}", matrices[..., i, j]) for i in range(2) for j in range(2))
    return {name: value for entry in entries for name, value in entry.items()}


def pattern(inputs: Mapping[str, Any]) -> tuple[float, float, float, float]:
    """kx, ky, px and py of the mode that is sent in: ex = px·cos(kx·x)·sin(ky·y), and ey = py·sin(kx·x)·cos(ky·y)."""
    kx, ky = math.pi * inputs["width_order"] / inputs["width_m"], math.pi * inputs["height_order"] / inputs["height_m"]
    px, py = (-ky, kx) if inputs["family"] == "te" else (kx, ky)
    return kx, ky, px / math.hypot(kx, ky), py / math.hypot(kx, ky)


def permittivities(inputs: Mapping[str, Any]) -> list[float]:
    """The real relative permittivity of a guide's filling along x, y and z."""
    across = inputs["relative_permittivity"]
    return [inputs.get("axis_relative_permittivity", across) if a == inputs["optic_axis"] else across for a in "xyz"]
