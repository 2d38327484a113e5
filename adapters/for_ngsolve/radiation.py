"""Maxwell's equations about an axis, in open space, for one azimuthal order m of 0 or 1. Here x is r, and y is z.

A vector is (r, z, φ). The parts of E vary as (cos mφ, cos mφ, sin mφ), and those of H as (sin mφ, sin mφ, cos mφ).
"""

import cmath
import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import ngsolve as ng
import numpy as np
from exported import EPSILON_0, MU_0, Outputs, Question, Unsupported
from ngsolve import x, y
from numpy.typing import NDArray
from placement import local_points, phasors

from .mesh import meshed

Medium = tuple[complex, complex]
"""σ + jωε and jωμ."""
RADIUS, ACROSS = ng.sqrt(x * x + y * y), ng.CF((1, 0, -1))
"""`ACROSS` is the unit vector along the Cartesian x, as an electric field of order 1."""


def medium(frequency: float, permittivity: float, permeability: float = 1, conductivity: float = 0) -> Medium:
    s = 2j * math.pi * frequency
    return conductivity + s * EPSILON_0 * permittivity, s * MU_0 * permeability


def material(given: Mapping[str, Any]) -> Medium:
    names = "frequency_hz", "relative_permittivity", "relative_permeability", "conductivity_s_per_m"
    return medium(*(given[name] for name in names))


class OpenSpace:
    """The exported half plane, out to `reach`. Beyond that a layer absorbs the waves, by a complex radius."""

    def __init__(
        self, question: Question, host: Medium, others: Mapping[str, Medium], reach: float, **sizes: float
    ) -> None:
        self.gamma = cmath.sqrt(host[0] * host[1])
        shortest = min(1 / abs(cmath.sqrt(a * b)) for a, b in [host, *others.values()])
        layer, size = min(3 / abs(self.gamma), reach), min(shortest, reach / 8)
        if not 1e-2 < abs(self.gamma) * reach < 60 * abs(self.gamma) * shortest:
            raise Unsupported("the problem is too small or too large, in wavelengths, for this mesh")
        sizes |= {"space_radius_m": reach, "absorber_m": layer, "mesh_size_m": size}
        self.mesh = meshed(replace(question, inputs=question.inputs | sizes))
        self.order, stretch = question.order or 4, 1 + 5 / (self.gamma * layer)
        self.media = [self.mesh.MaterialCF({name: own[k] for name, own in others.items()}, host[k]) for k in (0, 1)]
        outward, growth = ng.CF((x, y, 0)) / RADIUS, (reach + stretch * (RADIUS - reach)) / RADIUS
        along = ng.OuterProduct(outward, outward)
        self.tensors = [
            self.mesh.MaterialCF({".*absorber": a * along + b * (ng.Id(3) - along)}, ng.CF(ng.Id(3)))
            for a, b in [(growth**2 / stretch, stretch), (stretch / growth**2, 1 / stretch)]
        ]

    def solve(self, m: int, current: ng.CF, magnetic: ng.CF = 0 * ACROSS, metal: str = "") -> tuple[ng.CF, ng.CF]:
        """E and H of an electric and a magnetic current density."""
        edges = ng.HCurl(self.mesh, order=self.order, complex=True, dirichlet=metal)
        space = edges * ng.H1(self.mesh, order=self.order + 1, complex=True, dirichlet=metal) if m else edges

        def with_curl(unknowns: ng.CF) -> tuple[ng.CF, ng.CF]:
            if m == 0:
                return ng.CF((unknowns, 0)), ng.CF((0, 0, -ng.curl(unknowns)))
            # E is r·u plus the gradient of r·w·cos φ, and so needs no condition on the axis.
            u, w = unknowns
            field = ng.CF((x * (u + ng.grad(w)) + ng.CF((w, 0)), -w))
            return field, ng.CF((-u[1], u[0], -x * ng.curl(u) - u[1]))

        (e, curl_e), (v, curl_v) = map(with_curl, space.TnT())
        (admittivity, impedivity), (tensor, inverse), dx = self.media, self.tensors, ng.dx(bonus_intorder=4)
        weak = (inverse * curl_e) * curl_v / impedivity + admittivity * (tensor * e) * v
        matrix = ng.BilinearForm(x * weak * dx, symmetric=True).Assemble().mat
        drive = ng.LinearForm(-x * (current * v + magnetic * curl_v / impedivity) * dx).Assemble()
        found = ng.GridFunction(space)
        found.vec.data = matrix.Inverse(space.FreeDofs(), inverse="sparsecholesky") * drive.vec
        e, curl_e = with_curl(found.components if m else found)
        return e, -(curl_e + magnetic) / impedivity

    def integral(self, density: ng.CF, region: str, m: int = 1) -> complex:
        """Over the volume, of a product of two fields of order m."""
        whole = ng.Integrate((x * density).Compile(), self.mesh, order=10, definedon=self.mesh.Materials(region))
        return complex((2 - m) * math.pi * whole)

    def sample(self, fields: tuple[ng.CF, ng.CF], points: NDArray[Any], m: int = 1, azimuth: float = 0) -> NDArray[Any]:
        """E and H in Cartesian parts, where φ is counted from `azimuth`."""
        found = np.zeros((2, len(points), 3), complex)
        for k, (px, py, pz) in enumerate(points):
            phi, place = math.atan2(py, px), self.mesh(math.hypot(px, py), pz + 1e-9 * math.hypot(px, py))
            cos, sin = math.cos(m * (phi - azimuth)), math.sin(m * (phi - azimuth))
            axes = [[math.cos(phi), math.sin(phi), 0], [0, 0, 1], [-math.sin(phi), math.cos(phi), 0]]
            found[:, k] = np.multiply([field(place) for field in fields], [[cos, cos, sin], [sin, sin, cos]]) @ axes
        return found

    def dipole(self, moment: list[float], points: NDArray[Any], metal: str = "") -> tuple[NDArray[Any], float]:
        """E and H at the points, and the power, of a current that fills the small ball `source` evenly."""
        fields, power = np.zeros((2, len(points), 3), complex), 0.0
        volume = self.integral(ng.CF(1), "source", m=0).real
        for m, part, direction in [(0, moment[2], ng.CF((0, 1, 0))), (1, math.hypot(*moment[:2]), ACROSS)]:
            if part != 0:
                current = self.mesh.MaterialCF({"source": part / volume}, 0) * direction
                found = self.solve(m, current, metal=metal)
                fields += self.sample(found, points, m, math.atan2(moment[1], moment[0]))
                power -= self.integral(found[0] * current, "source", m).real / 2
        return fields, power


def field_outputs(given: Mapping[str, Any], fields: NDArray[Any]) -> dict[str, Any]:
    return phasors(given, "field", "v_per_m", fields[0]) | phasors(given, "field", "a_per_m", fields[1])


def extent(host: Medium, points: NDArray[Any]) -> tuple[float, float]:
    """1/k of the host, and the distance of the farthest point from the origin."""
    return 1 / abs(cmath.sqrt(host[0] * host[1])), float(np.linalg.norm(points, axis=1).max(initial=0))


def hertz_dipole(question: Question) -> Outputs:
    given, points, host = question.inputs, local_points(question.inputs), material(question.inputs)
    radian, farthest = extent(host, points)
    ball = min([radian / 20, *np.linalg.norm(points, axis=1) / 10])
    if ball < 1e-3 * radian:
        raise Unsupported("a point is too near the dipole for this mesh")
    space = OpenSpace(question, host, {}, farthest + radian, source_radius_m=ball)
    fields, power = space.dipole(given["current_moment_a_m"], points)
    # A loop is a magnetic current jωμ·m, which by duality has the fields of an electric one, exchanged.
    (dual_e, dual_h), dual_power = space.dipole(given["moment_a_m2"], points)
    fields += [-host[1] * dual_h, host[0] * dual_e]
    return field_outputs(given, fields) | {"power_w": power + dual_power / radian**2}


def dipole_over_ground(question: Question) -> Outputs:
    given, (*foot, height) = question.inputs, question.inputs["source_m"]
    points, host = local_points(given) - [*foot, 0], medium(given["frequency_hz"], given["host_relative_permittivity"])
    radian, farthest = extent(host, points)
    if height < 1e-2 * radian:
        raise Unsupported("the dipole is too near the ground for this mesh")
    ground, metal = ({}, "surface") if given["ground"] == "perfect" else ({"ground.*": material(given)}, "")
    sizes = {"height_m": height, "source_radius_m": min(radian / 20, height / 10)}
    space = OpenSpace(question, host, ground, max(farthest, 1.2 * height) + radian, **sizes)
    fields, power = space.dipole(given["current_moment_a_m"], points, metal)
    return field_outputs(given, fields) | {"power_w": power}


def mie_sphere(question: Question) -> Outputs:
    given, points, radius = question.inputs, local_points(question.inputs), question.inputs["radius_m"]
    host, own = medium(given["frequency_hz"], given["host_relative_permittivity"]), material(given)
    radian, farthest = extent(host, points)
    if radius < 0.1 * radian:
        raise Unsupported("the sphere scatters too little for this mesh")
    reach = max(farthest, radius) + radian
    space, impedance = OpenSpace(question, host, {"sphere": own}, reach), abs(host[1]) * radian

    # The unknown is the scattered field, whose sources are the currents that the wave drives in the sphere.
    wave = given["incident_v_per_m"] * ng.exp(-space.gamma * y)
    incident, contrast = (
        (wave * ACROSS, wave / impedance * ng.CF((1, 0, 1))),
        [space.media[k] - host[k] for k in (0, 1)],
    )
    scattered = space.solve(1, contrast[0] * incident[0], contrast[1] * incident[1])
    e, h = (scattered[k] + incident[k] for k in (0, 1))
    current, magnetic = contrast[0] * e, contrast[1] * h
    taken = space.integral(current * ng.Conj(incident[0]) + magnetic * ng.Conj(incident[1]), "sphere").real / 2
    loss = space.integral(own[0].real * e * ng.Conj(e), "sphere").real / 2
    # By reciprocity the echo is the reaction of those currents with the incident wave.
    echo = abs(host[1] * space.integral(current * incident[0] - magnetic * incident[1], "sphere")) ** 2 / (4 * math.pi)
    # Maxwell's stress, as a mean over all the spheres in the host.
    outward, omega = ng.CF((x, y, 0)) / RADIUS, 2 * math.pi * given["frequency_hz"]
    stresses = [f[1] * ng.Conj(f * outward) - f * ng.Conj(f) * outward[1] / 2 for f in (e, h)]
    force = sum(abs(host[k]) / omega * space.integral(stresses[k], "host").real for k in (0, 1)) / (
        2 * (reach - radius)
    )

    incident_w = math.pi * (radius * given["incident_v_per_m"]) ** 2 / (2 * impedance)
    return field_outputs(given, space.sample((e, h), points)) | {
        "extinction_efficiency": taken / incident_w,
        "scattering_efficiency": (taken - loss) / incident_w,
        "absorption_efficiency": loss / incident_w,
        "backscatter_efficiency": echo / (math.pi * radius**2 * given["incident_v_per_m"] ** 4),
        "asymmetry": (taken - force * omega * radian) / (taken - loss),
        "loss_w": loss,
        "force_n": force,
    }
