"""The benchmarks in three dimensions: their meshes, their sources and their results."""

import math
import tomllib
from collections.abc import Sequence
from itertools import product
from pathlib import Path

import ngsolve as ng
import numpy as np
from exported import MU_0, Outputs, Question
from numpy.typing import NDArray

from .edge_elements import coil_current, eddy_currents, loss, sample
from .mesh import meshed
from .saturation import static_field, strength_curve

Box = tuple[Sequence[float], Sequence[float], float]
"""Two opposite corners, and the size of the elements between them."""

SIZES_7: list[Box] = [
    ((0.094, 0, 0.049), (0.294, 0.2, 0.149), 0.04),
    ((0, 0, 0), (0.294, 0.294, 0.019), 0.018),
    # The two lines of probes.
    *(((0, y, 0.03), (0.288, y, 0.04), 0.007) for y in (0.072, 0.144)),
]
SIZES_13: list[Box] = [
    ((-0.1, -0.1, -0.05), (0.1, 0.1, 0.05), 0.05),
    ((-0.125, -0.065, -0.063), (0.125, 0.065, 0.063), 0.022),
    ((0, -0.025, -0.063), (0, 0.025, 0.063), 0.009),
    # The four gaps.
    *(((s * 0.00185, s * 0.015, z), (s * 0.00185, s * 0.025, z), 0.0015) for s in (1, -1) for z in (0.0616, -0.0616)),
]
SIZES_20: list[Box] = [
    ((-0.0635, -0.0125, 0), (0.0635, 0.0125, 0.15), 0.02),
    ((-0.0125, -0.005, 0.025), (0.0125, 0.005, 0.125), 0.008),
    # The coil's inner corners, whose curved elements would otherwise fold.
    *(((x, y, 0.0267), (x, y, 0.1233), 0.005) for x in (-0.018, 0.018) for y in (-0.018, 0.018)),
    # The rim of the pole's foot, and its two top edges.
    *(((x, -0.005, 0.0265), (x, 0.005, 0.0265), 0.0008) for x in (-0.0125, 0.0125)),
    *(((-0.0125, y, 0.0265), (0.0125, y, 0.0265), 0.0008) for y in (-0.005, 0.005)),
    *(((x, -0.006, 0.125), (x, 0.006, 0.125), 0.0006) for x in (-0.013, 0.013)),
]


def size_fields(boxes: Sequence[Box]) -> str:
    """Gmsh commands for elements that grow with their distance from the boxes."""
    commands = ["Mesh.MeshSizeFromPoints = 0; Mesh.MeshSizeExtendFromBoundary = 0; Mesh.MeshSizeFromCurvature = 0;"]
    for tag, (start, end, size) in enumerate(boxes, 101):
        ranges = zip("xyz", start, end, strict=True)
        square = " + ".join(f"Max(Abs({x} - ({(a + b) / 2:f})) - {abs(b - a) / 2:f}, 0)^2" for x, a, b in ranges)
        commands.append(f'Field[{tag}] = MathEval; Field[{tag}].F = "{size} + 0.7 * Sqrt({square})";')
    commands.append(f"Field[100] = Min; Field[100].FieldsList = {{101:{100 + len(boxes)}}}; Background Field = 100;")
    return "\n".join([*commands, "Mesh.MinimumCirclePoints = 9;"])


def team_7(question: Question) -> Outputs:
    device = tomllib.loads(Path(question.inputs["device"]).read_text())
    mesh, omega = meshed(question, 3, size_fields(SIZES_7)), 2 * math.pi * question.inputs["frequency_hz"]
    [plate] = device["body"]
    name, conductivity = plate["name"], plate["conductivity_s_per_m"]
    a = eddy_currents(mesh, question.order or 3, coil_current(mesh, device["coil"]), {name: conductivity}, omega)

    probes, sigma = np.array(question.inputs["probes_m"], dtype=float), mesh.MaterialCF({name: conductivity}, 0)
    flux_density = sample(ng.curl(a), mesh, probes)
    # A probe may lie on a face or an edge of the plate, so take the mean over its neighbours that are inside.
    neighbours = [probes + 1e-5 * np.array(shift) for shift in product((-1, 1), repeat=3)]
    inside = np.sum([sample(sigma, mesh, near) > 0 for near in neighbours], axis=0)
    currents = np.sum([sample(-1j * omega * sigma * a, mesh, near) for near in neighbours], axis=0)
    current_density = currents / np.maximum(inside, 1)
    return {
        "loss_w": [loss(a, name, conductivity, omega)],
        "flux_density_re_t": flux_density.real.tolist(),
        "flux_density_im_t": flux_density.imag.tolist(),
        "current_density_re_a_per_m2": current_density.real.tolist(),
        "current_density_im_a_per_m2": current_density.imag.tolist(),
    }


def team_13(question: Question) -> Outputs:
    path = Path(question.inputs["device"])
    device, mesh = tomllib.loads(path.read_text()), meshed(question, 3, size_fields(SIZES_13))
    steel = mesh.Materials("|".join(body["name"] for body in device["body"]))
    curve = strength_curve(path.with_name(device["body"][0]["bh"]))
    a = static_field(mesh, question.order or 4, coil_current(mesh, device["coil"]), steel, curve)
    return {"mean_flux_density_t": [mean_flux_density(a, np.array(ends)) for ends in question.inputs["sections_m"]]}


def team_20(question: Question) -> Outputs:
    given, path = question.inputs, Path(question.inputs["device"])
    device, mesh = tomllib.loads(path.read_text()), meshed(question, 3, size_fields(SIZES_20))
    current = given["current_factor"] * coil_current(mesh, device["coil"])
    curve = strength_curve(path.with_name(device["body"][0]["bh"]))
    a = static_field(mesh, question.order or 3, current, mesh.Materials("pole|yoke"), curve)
    return {
        "force_n": [force(a, "pole")],
        "flux_density_re_t": sample(ng.curl(a), mesh, np.array(given["probes_m"])).tolist(),
        "mean_flux_density_t": [mean_flux_density(a, np.array(ends)) for ends in given["sections_m"]],
    }


def force(potential: ng.GridFunction, body: str) -> list[float]:
    """By virtual work: Maxwell's stress in the air, times the slope of a weight that falls from 1 on the body to 0."""
    mesh, b = potential.space.mesh, ng.curl(potential)
    air, space = mesh.Materials("air"), ng.H1(mesh, order=1)
    own, others = (space.GetDofs(mesh.Materials(names)) for names in (body, f"(?!air$|{body}$).*"))
    weight, (u, v) = ng.GridFunction(space), space.TnT()
    weight.vec.FV().NumPy()[np.array(list(own))] = 1
    laplacian = ng.BilinearForm(ng.grad(u) * ng.grad(v) * ng.dx).Assemble().mat
    free = ~(own | others | space.GetDofs(mesh.Boundaries("outer")))
    weight.vec.data -= laplacian.Inverse(free, inverse="sparsecholesky") @ laplacian * weight.vec
    stress = (b * b / 2 * ng.grad(weight) - (b * ng.grad(weight)) * b) / MU_0
    return list(ng.Integrate(stress, mesh, order=2 * potential.space.globalorder, definedon=air))


def mean_flux_density(potential: ng.GridFunction, corners: NDArray[np.float64]) -> float:
    """Through a rectangle that is flat along one axis, by Gauss's rule."""
    normal = int(np.argmin(abs(corners[1] - corners[0])))
    nodes, weights = np.polynomial.legendre.leggauss(24)
    parts = np.insert(np.stack(np.meshgrid(nodes, nodes), axis=-1).reshape(-1, 2), normal, 0, axis=1)
    points = corners.mean(axis=0) + parts * (corners[1] - corners[0]) / 2
    through = sample(ng.curl(potential), potential.space.mesh, points)[:, normal]
    return abs(float(np.outer(weights, weights).ravel() @ through)) / 4


def team_21a(question: Question) -> Outputs:
    given, mesh = question.inputs, meshed(question, 3)
    omega, conductivity = 2 * math.pi * given["frequency_hz"], given["conductivity_s_per_m"]
    shape = {"centre_m": [0.152, 0], "window_m": [0.2, 0.2], "corner_m": 0.01, "build_m": 0.035, "height_m": 0.217}
    coils = [shape | {"ampere_turns": sense * 300 * math.sqrt(2) * given["current_a"]} for sense in (1, -1)]
    a = eddy_currents(mesh, question.order or 2, coil_current(mesh, coils), {"plate": conductivity}, omega)
    return {"loss_w": loss(a, "plate", conductivity, omega)}
