"""A circular loop or a ring of round wire, as a body of revolution. The unknown is A/r, and x is r."""

import math

import ngsolve as ng
import numpy as np
from exported import MU_0, Outputs, Question, Unsupported
from ngsolve import dx, x
from placement import global_vectors, local_points

from .axisymmetric import flux_density
from .mesh import meshed


def current_loop(question: Question) -> Outputs:
    given = question.inputs
    others = ("corners_m", "bar_size_m", "second_corners_m")
    is_coaxial = not any([*given["second_centre_m"][:2], *given["second_rotation_deg"][:2]])
    if given["arc_deg"] < 360 or any(map(given.get, others)) or not is_coaxial:
        raise Unsupported("this adapter solves only bodies of revolution")
    mesh = meshed(question)
    space = ng.H1(mesh, order=question.order or 4, dirichlet="outer")
    u, v = space.TnT()
    matrix = ng.BilinearForm(x * flux_density(u) * flux_density(v) / MU_0 * dx(bonus_intorder=3)).Assemble().mat
    area = ng.Integrate(1, mesh, definedon=mesh.Materials("wire"))
    drive = ng.LinearForm(x**2 / area * v * dx("wire", bonus_intorder=3)).Assemble()
    per_ampere = ng.GridFunction(space)
    per_ampere.vec.data = matrix.Inverse(space.FreeDofs()) * drive.vec

    if radius := given.get("second_radius_m"):
        on_second = mesh(radius, given["second_centre_m"][2])
        radial = given["current_a"] * flux_density(per_ampere)(on_second)[0]
        [force] = global_vectors(given, [0, 0, -math.tau * radius * given["second_current_a"] * radial]).tolist()
        return {"mutual_inductance_h": math.tau * radius**2 * per_ampere(on_second), "force_n": force}
    fields, potentials = [], []
    for px, py, pz in local_points(given):
        at, azimuth = mesh(math.hypot(px, py), pz), math.atan2(py, px)
        radial, axial = flux_density(per_ampere)(at)
        fields.append([radial * math.cos(azimuth), radial * math.sin(azimuth), axial])
        potentials.append(np.multiply(per_ampere(at), [-py, px, 0]))
    return {
        "flux_density_t": (given["current_a"] * global_vectors(given, fields)).tolist(),
        "potential_wb_per_m": (given["current_a"] * global_vectors(given, potentials)).tolist(),
        "inductance_h": math.tau * ng.InnerProduct(drive.vec, per_ampere.vec),
    }
