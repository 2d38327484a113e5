"""The sphere of `mie-sphere` as the programs for Mie's series take it, and their efficiencies as its outputs."""

import cmath
import math
from collections.abc import Mapping
from typing import Any

from exported import EPSILON_0, LIGHT_SPEED, MU_0, Unsupported


def indices(given: Mapping[str, Any]) -> tuple[complex, float]:
    """The refractive indices of the sphere, as n + ik, and of the host."""
    if given["relative_permeability"] != 1:
        raise Unsupported("the solver has no magnetic sphere")
    loss = given["conductivity_s_per_m"] / (2 * math.pi * given["frequency_hz"] * EPSILON_0)
    return cmath.sqrt(complex(given["relative_permittivity"], loss)), math.sqrt(given["host_relative_permittivity"])


def from_efficiencies(
    given: Mapping[str, Any], extinction: float, scattering: float, backscatter: float, asymmetry: float
) -> dict[str, Any]:
    host = math.sqrt(given["host_relative_permittivity"])
    incident_w = math.pi * given["radius_m"] ** 2 * host * given["incident_v_per_m"] ** 2 / (2 * MU_0 * LIGHT_SPEED)
    return {
        "extinction_efficiency": extinction,
        "scattering_efficiency": scattering,
        "absorption_efficiency": extinction - scattering,
        "backscatter_efficiency": backscatter,
        "asymmetry": asymmetry,
        "loss_w": incident_w * (extinction - scattering),
        "force_n": incident_w * host / LIGHT_SPEED * (extinction - asymmetry * scattering),
    }
