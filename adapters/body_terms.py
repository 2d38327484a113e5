"""The materials, sources and outputs of the benchmarks on spheres and ellipsoids, which are the same for any solver."""

import cmath
import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from exported import EPSILON_0, MU_0, Outputs, Unsupported
from numpy.typing import ArrayLike, NDArray
from placement import global_vectors, local_points
from scipy.spatial.transform import Rotation

Inputs = Mapping[str, Any]


def source(given: Inputs, peak: str) -> complex:
    return cmath.rect(given[peak], math.radians(given["phase_deg"]))


def surface_impedance(given: Inputs) -> complex:
    permeability = MU_0 * given["relative_permeability"]
    return cmath.sqrt(2j * math.pi * given["frequency_hz"] * permeability / given["conductivity_s_per_m"])


def ellipsoid_media(given: Inputs) -> tuple[float, NDArray[Any], NDArray[Any]]:
    """The host's ε or μ, the body's tensor over that, and the applied E or H."""
    vacuum, name = (EPSILON_0, "permittivity") if given["material"] == "dielectric" else (MU_0, "permeability")
    host, turning = given[f"host_relative_{name}"], Rotation.from_rotvec(given["tensor_rotation_deg"], degrees=True)
    tensor = turning.as_matrix() @ np.diag(given[f"relative_{name}"]) @ turning.as_matrix().T / host
    applied = given["applied_v_per_m"] if name == "permittivity" else np.divide(given["applied_t"], vacuum * host)
    return vacuum * host, tensor, np.array(applied, dtype=float)


def ellipsoid_outputs(given: Inputs, total: NDArray[Any], energy: float, at_points: NDArray[Any]) -> Outputs:
    """`total` is the integral of E or H over the body.

    Each row of `at_points` is the body's own potential, the whole field, and the flux density over the host's ε or μ.
    """
    host, tensor, applied = ellipsoid_media(given)
    moment = host * (tensor - np.eye(3)) @ total
    field, flux = (global_vectors(given, part).tolist() for part in (at_points[:, 1:4], host * at_points[:, 4:]))
    shared = {
        "energy_j": host * energy,
        "insertion_energy_j": -moment @ applied / 2,
        "torque_nm": vector(given, np.cross(moment, applied)),
    }
    if given["material"] == "permeable":
        return shared | {"moment_a_m2": vector(given, moment / host), "field_a_per_m": field, "flux_density_t": flux}
    return shared | {
        "moment_c_m": vector(given, moment),
        "potential_v": (at_points[:, 0] - local_points(given) @ applied).tolist(),
        "field_v_per_m": field,
        "displacement_c_per_m2": flux,
    }


def require_modest(given: Inputs, *names: str) -> None:
    """Declines a body whose lengths of these names are beyond a small mesh, or beyond the tolerances of Gmsh."""
    lengths = [given[name] for name in names]
    if max(lengths) > 15 * min(lengths) or not 1e-3 <= max(lengths) <= 100:
        raise Unsupported("the mesh is made for bodies from 1 mm to 100 m, whose lengths are within a factor of 15")


def pair_outputs(given: Inputs, capacitance: NDArray[Any]) -> dict[str, Any]:
    """The charges, voltages and energy of two spheres with this capacitance matrix."""
    is_charged = given["drive"] == "charges"
    voltages = np.linalg.solve(capacitance, given["charges_c"]) if is_charged else np.array(given["voltages_v"], float)
    charges = capacitance @ voltages
    return {
        **{f"capacitance_{i + 1}{j + 1}_f": capacitance[i, j] for i, j in ((0, 0), (0, 1), (1, 1))},
        "first_potential_v": voltages[0],
        "second_potential_v": voltages[1],
        "first_charge_c": charges[0],
        "second_charge_c": charges[1],
        "energy_j": charges @ voltages / 2,
    }


def vector(given: Inputs, components: ArrayLike) -> list[float]:
    """One vector of the body's coordinates, as an output."""
    return [float(part) for part in global_vectors(given, components)[0]]


def moment_outputs(given: Inputs, axial: complex) -> Outputs:
    return {"moment_re_a_m2": vector(given, [0, 0, axial.real]), "moment_im_a_m2": vector(given, [0, 0, axial.imag])}


def as_switched(outputs: Outputs) -> Outputs:
    """The real parts of a sphere's vectors, under the names that they have in a switched field."""
    vectors = {f"switched_{name.replace('_re_', '_')}": value for name, value in outputs.items() if "_re_" in name}
    return {"loss_w": outputs["loss_w"], **vectors}
