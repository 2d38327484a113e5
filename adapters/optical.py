"""What the adapters for layers and dielectric guides share: the questions' materials, and the scale of a mode.

Everything here is for the time factor exp(+jωt).
"""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from exported import EPSILON_0, LIGHT_SPEED, MU_0
from numpy.typing import ArrayLike, NDArray
from placement import phasors
from scipy.spatial.transform import Rotation

ETA_0 = MU_0 * LIGHT_SPEED

Inputs = Mapping[str, Any]


def wavenumber(inputs: Inputs) -> float:
    return 2 * math.pi * float(inputs["frequency_hz"]) / LIGHT_SPEED


def per_medium(inputs: Inputs, name: str, plain: float = 0.0) -> NDArray[Any]:
    """A list input of `layer-stack`, in which an empty list stands for the plain value."""
    return np.array(inputs.get(name) or [plain] * len(inputs["relative_permittivity"]), dtype=float)


def permittivities(inputs: Inputs) -> NDArray[Any]:
    """The complex relative permittivity of each medium of `layer-stack`."""
    f, f0 = inputs["frequency_hz"], per_medium(inputs, "lorentz_resonance_hz")
    return np.asarray(
        per_medium(inputs, "relative_permittivity")
        + per_medium(inputs, "conductivity_s_per_m") / (2j * math.pi * f * EPSILON_0)
        + per_medium(inputs, "debye_strength") / (1 + 2j * math.pi * f * per_medium(inputs, "debye_time_s"))
        + per_medium(inputs, "drude_plasma_hz") ** 2 / (1j * f * per_medium(inputs, "drude_collision_hz") - f * f)
        + per_medium(inputs, "lorentz_strength")
        * f0**2
        / (f0**2 - f * f + 1j * f * per_medium(inputs, "lorentz_width_hz"))
    )


def mirror_as_stack(inputs: Inputs) -> dict[str, Any]:
    """The mirror of `bragg-stack`, as the inputs of `layer-stack`."""
    periods, stack = int(inputs["periods"]), dict(inputs)
    for name in ("relative_permittivity", "relative_permeability"):
        front, back = inputs[f"host_{name}"]
        stack[name] = [front, *inputs[name] * periods, back]
    return stack | {"thickness_m": inputs["thickness_m"] * periods}


def crystal_tensor(inputs: Inputs, name: str, gyration: float = 0.0) -> NDArray[Any]:
    """A tensor of `crystal-slab` along x, y and z."""
    turn = Rotation.from_euler("zyz", [inputs[f"{angle}_deg"] for angle in ("spin", "tilt", "azimuth")], degrees=True)
    own = np.diag(inputs[name]) + gyration * np.array([[0, 1j, 0], [-1j, 0, 0], [0, 0, 0]])
    return np.asarray(turn.as_matrix() @ own @ turn.as_matrix().T)


def pair(name: str, values: ArrayLike, unit: str = "") -> dict[str, Any]:
    """The two outputs of a complex number, list or matrix."""
    return {f"{name}_re{unit}": np.asarray(values).real.tolist(), f"{name}_im{unit}": np.asarray(values).imag.tolist()}


def mode_weights(inputs: Inputs, indices: Sequence[complex], probes: NDArray[Any]) -> NDArray[Any]:
    """The sum of a solver's modes that is the mode asked for. `probes` has each mode's transverse E where it is scaled.

    A solver gives a degenerate pair in any two orientations. The first is asked for along x, and the second along y.
    """
    chosen = int(inputs["mode"]) - 1
    partners = np.flatnonzero(np.isclose(indices, indices[chosen], rtol=2e-5))
    axis = partners.tolist().index(chosen) if len(partners) == 2 else np.argmax(abs(probes[chosen]))
    weights = np.zeros(len(indices), dtype=complex)
    weights[partners] = np.linalg.lstsq(probes[partners].T, inputs["amplitude_v_per_m"] * np.eye(2)[axis])[0]
    return weights


def guide_permittivities(inputs: Inputs) -> dict[str, complex]:
    """Those of the core and the cladding of `step-fibre`."""
    parts = ("core", "cladding")
    return {part: inputs[f"{part}_relative_permittivity"] * (1 - 1j * inputs[f"{part}_loss_tangent"]) for part in parts}


def wave_fields(inputs: Inputs, rows: ArrayLike) -> dict[str, Any]:
    """The four outputs of the fields, from a row of E and η0·H for each point, in the body's coordinates."""
    e, h = np.hsplit(np.reshape(rows, (-1, 6)), 2)
    return phasors(inputs, "field", "v_per_m", e) | phasors(inputs, "field", "a_per_m", h / ETA_0)
