"""A permanent magnet in a plane field. The unknown is A along z, so B = (∂A/∂y, −∂A/∂x)."""

import numpy as np
from exported import MU_0, Outputs, Question
from placement import global_vectors, local_points
from skfem import BilinearForm, LinearForm, condense, solve
from skfem.helpers import dot

from .mesh import Section


def magnet_rod(question: Question) -> Outputs:
    given, section = question.inputs, Section(question)
    basis, (jx, jy, _), (bx, by, _) = section.basis, given["polarisation_t"], given["applied_flux_density_t"]
    own, host = (1 / (MU_0 * given[key]) for key in ("relative_permeability", "host_relative_permeability"))
    reluctivity, in_magnet = section.by_region({"magnet": own}, host), section.by_region({"magnet": own})
    matrix = BilinearForm(lambda u, v, _: reluctivity * dot(u.grad, v.grad)).assemble(basis)
    drive = LinearForm(lambda v, _: in_magnet * (jx * v.grad[1] - jy * v.grad[0])).assemble(basis)
    applied = bx * basis.doflocs[1] - by * basis.doflocs[0]
    a = solve(*condense(matrix, drive, applied, D=section.unknowns_on("outer")))

    # Maxwell's stress, averaged over the band.
    (x, y), (ax, ay) = basis.global_coordinates(), basis.interpolate(a).grad
    stress = host * (x * ay - y * ax) * -(x * ax + y * ay) / np.hypot(x, y)
    outputs = {"torque_nm_per_m": float(np.sum(section.by_region({"band": 1}) * stress * basis.dx)) / given["radius_m"]}
    if not given["points_m"]:
        return outputs
    # The slopes are central differences.
    points, step = local_points(given)[:, :2], 0.01 * given["radius_m"]
    ax, ay = (
        (section.probes((points + d).T) - section.probes((points - d).T)) @ a / (2 * step) for d in step * np.eye(2)
    )
    b = np.column_stack([ay, -ax, 0 * ax])
    h = np.where(np.hypot(*points.T)[:, None] < given["radius_m"], own * (b - [jx, jy, 0]), host * b)
    return outputs | {
        "flux_density_t": global_vectors(given, b).tolist(),
        "field_a_per_m": global_vectors(given, h).tolist(),
    }
