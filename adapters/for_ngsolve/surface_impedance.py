"""Loss in the skin of saturating steel: a scalar potential in the air, and a surface impedance for the steel."""

import math
import tomllib
from collections.abc import Callable, Mapping
from itertools import product
from pathlib import Path
from typing import Any

import ngsolve as ng
import numpy as np
from exported import MU_0, Outputs, Question
from numpy.typing import NDArray

from .devices import size_fields
from .mesh import meshed

Floats = NDArray[np.float64]
Impedance = Callable[[Floats], NDArray[np.complex128]]


def wall_impedance(table: Path, conductivity: float, omega: float) -> Impedance:
    """Z against the peak of H: the fundamental of a thick wall's flux, by second-order backward differences in time."""
    from scipy.interpolate import PchipInterpolator
    from scipy.linalg import solve_banded

    b, h = np.loadtxt([line for line in table.read_text().splitlines() if line[0].isdigit()], delimiter=",").T
    b, h = np.append(b, b[-1] + MU_0 * 1e6), np.append(h, h[-1] + 1e6)
    curve = PchipInterpolator(np.concatenate([-h[:0:-1], h]), np.concatenate([-b[:0:-1], b]))
    peaks, steps, periods = np.geomspace(10, 3e4, 22), 160, 5
    cells = np.diff(0.012 * np.linspace(0, 1, 81) ** 2)
    widths, links = (np.append(0, cells) + np.append(cells, 0)) / 2, 1 / cells
    # Each peak has its own row of nodes, from the surface inward. The first node is driven.
    field, flux = np.zeros((len(peaks), len(widths))), np.zeros(len(peaks), complex)
    last, earlier, weight = curve(field), curve(field), conductivity * omega * steps / math.tau * widths[1:]
    beside = np.tile(np.append(links[1:], 0), len(peaks))
    for step in range(1, steps * periods + 1):
        phase = math.tau * step / steps
        field[:, 0] = peaks * math.sin(phase) * min(step / (2 * steps), 1)
        for _ in range(50):
            flows = np.pad(np.diff(field) * links, ((0, 0), (0, 1)))
            lack = np.diff(flows) - weight * (1.5 * curve(field) - 2 * last + 0.5 * earlier)[:, 1:]
            diagonal = 1.5 * weight * curve(field[:, 1:], 1) + links + np.append(links[1:], 0)
            change = solve_banded((1, 1), [-np.roll(beside, 1), diagonal.ravel(), -beside], lack.ravel())
            # A long step across the steep part of the curve would overshoot.
            reach = 0.5 * abs(field[:, 1:]) + 100
            field[:, 1:] += np.clip(change.reshape(lack.shape), -reach, reach)
            if (abs(change.reshape(lack.shape)).max(axis=1) < 1e-5 * peaks).all():
                break
        else:
            raise SystemExit("the wall's field did not converge")
        last, earlier = curve(field), last
        if step > steps * (periods - 1):
            flux += 2j / steps * np.exp(-1j * phase) * (last @ widths)
    logarithm = PchipInterpolator(np.log(peaks), [[z.real, z.imag] for z in np.log(1j * omega * flux / peaks)])
    return lambda peak: np.exp(logarithm(np.log(np.clip(peak, peaks[0], peaks[-1]))) @ np.array([1, 1j]))


def coil_field(coil: Mapping[str, Any], points: Floats) -> Floats:
    """H of a coil along z, by Biot and Savart's law for polygons that stand at Gauss's points of its section."""
    field, halves = np.zeros_like(points), np.array(coil["window_m"]) / 2 - coil["corner_m"]
    angles = np.linspace(0, math.pi / 2, 5) + math.pi / 2 * np.arange(4)[:, None]
    centres = np.repeat(halves * [[1, 1], [-1, 1], [-1, -1], [1, -1]], 5, axis=0)
    outward = np.stack([np.cos(angles.ravel()), np.sin(angles.ravel())], axis=1)
    rules = (zip(*np.polynomial.legendre.leggauss(count), strict=True) for count in (3, 24))
    for (across, share), (along, other_share) in product(*rules):
        outline = centres + (coil["corner_m"] + coil["build_m"] * (across + 1) / 2) * outward
        start = np.insert(outline, 2, along * coil["height_m"] / 2, axis=1) + coil["centre_m"] - points[..., None, :]
        end = np.roll(start, -1, axis=-2)
        near, far = np.linalg.norm(start, axis=-1), np.linalg.norm(end, axis=-1)
        factor = (near + far) / (near * far * (near * far + (start * end).sum(axis=-1)))
        current = coil["ampere_turns"] * share * other_share / 4
        field += current / (4 * math.pi) * (np.cross(start, end) * factor[..., None]).sum(axis=-2)
    return field


def team_21b(question: Question) -> Outputs:
    path, omega = Path(question.inputs["device"]), math.tau * question.inputs["frequency_hz"]
    device = tomllib.loads(path.read_text())
    [plate] = device["body"]
    low, high = (tuple(corner) for corner in plate["box_m"])
    # The coils are air to this method, so no element needs to be curved.
    skin = 'Physical Surface("skin") = Abs(Boundary{ Volume{body_1()}; }); Mesh.SecondOrderLinear = 1;\n'
    mesh = meshed(question, 3, skin + size_fields([(low, high, 0.022)]))
    impedance = wall_impedance(path.with_name(plate["bh"]), plate["conductivity_s_per_m"], omega)

    # The coils' own field is interpolated over the plate from a grid of about 5 mm.
    lines = [np.linspace(a, b, round((b - a) / 0.005) + 1) for a, b in zip(low, high, strict=True)]
    grid = np.stack(np.meshgrid(*lines[::-1], indexing="ij")[::-1], axis=-1)
    applied = sum((coil_field(coil, grid) for coil in device["coil"]), np.zeros_like(grid))
    source = ng.CF(tuple(ng.VoxelCoefficient(low, high, applied[..., k].copy(), linear=True) for k in range(3)))
    normal = ng.specialcf.normal(3)
    outward = ng.IfPos(normal * (ng.CF((ng.x, ng.y, ng.z)) - ng.CF(low) / 2 - ng.CF(high) / 2), normal, -normal)
    along = source - (source * normal) * normal

    # H = source − ∇φ, and the flux into the steel is the surface divergence of Z·H/(jω).
    order, on_skin = question.order or 2, ng.ds("skin", bonus_intorder=2)
    space = ng.H1(mesh, order=order, complex=True, definedon="air|coil.*", dirichlet="outer")
    (u, v), potential = space.TnT(), ng.GridFunction(space)
    patches = ng.SurfaceL2(mesh, order=0, complex=True, definedon=mesh.Boundaries("skin"))
    z, square = ng.GridFunction(patches), ng.GridFunction(patches)
    z.vec[:] = complex(impedance(np.array(1e3)))
    thickness, slope = z / (1j * omega * MU_0), ng.grad(v).Trace()
    form = ng.BilinearForm(ng.grad(u) * ng.grad(v) * ng.dx + thickness * ng.grad(u).Trace() * slope * on_skin)
    load = ng.LinearForm((thickness * along * slope - source * outward * v) * on_skin)
    loss = 0.0
    for _ in range(30):
        inverse = form.Assemble().mat.Inverse(space.FreeDofs(), inverse="sparsecholesky")
        potential.vec.data = inverse * load.Assemble().vec
        strength = ng.Norm(along - ng.grad(potential).Trace()) ** 2
        before, loss = loss, ng.Integrate(z.real / 2 * strength * on_skin, mesh).real
        if abs(loss - before) < 1e-3 * loss:
            return {"loss_w": [loss]}
        square.Set(strength, definedon=mesh.Boundaries("skin"), bonus_intorder=4)
        z.vec.FV().NumPy()[:] = impedance(np.sqrt(abs(square.vec.FV().NumPy())))
    raise SystemExit("the surface impedance did not settle")
