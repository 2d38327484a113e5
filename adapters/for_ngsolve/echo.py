"""The radar echo of a thick plate, by edge elements on a graded grid of bricks in one octant.

The wave is split into its even and odd parts about the planes x = 0 and y = 0, and each part is solved by itself.
The default order, 1, lies within 0.2 dB of order 2, which takes eight times as long.
"""

import math
from itertools import product
from typing import Any

import ngsolve as ng
import numpy as np
from exported import LIGHT_SPEED, Outputs, Question, Unsupported
from ngsolve.meshes import MakeStructured3DMesh
from numpy.typing import NDArray

AXES, PLANES = (ng.x, ng.y, ng.z), ("back", "left", "bottom")


def grid_lines(half: float, finest: float, widest: float) -> NDArray[Any]:
    """Along one axis. They close in on the plate's face, and the last two cells are the absorbing layer."""
    steps = np.array([step for step in finest * 5.0 ** np.arange(6) if step < widest])
    inner = half - steps[steps < half / 2]
    rest = min(inner, default=half)
    even = np.linspace(0, rest, math.ceil(rest / widest) + 1)
    return np.unique([*even, *inner, half, *(half + steps), *(half + widest * np.array([1.3, 1.9, 2.5]))])


def plate_echo(question: Question) -> Outputs:
    given, k = question.inputs, 2 * math.pi * question.inputs["frequency_hz"] / LIGHT_SPEED
    halves = [given[name] / 2 for name in ("thickness_m", "length_m", "height_m")]
    lines = [grid_lines(half, halves[0] * question.mesh_scale, 2 / k * question.mesh_scale) for half in halves]
    nx, ny, nz = (len(own) - 1 for own in lines)
    if nx * ny * nz > 1200 / question.mesh_scale**3:
        raise Unsupported("the plate needs too many elements at this frequency")

    def place(*parts: float) -> tuple[float, ...]:
        return tuple(own[round(part * (len(own) - 1))] for part, own in zip(parts, lines, strict=True))

    mesh = MakeStructured3DMesh(nx=nx, ny=ny, nz=nz, mapping=place)
    space = ng.HCurl(mesh, order=question.order or 1, complex=True)
    stretches = [
        ng.IfPos(c - own[-3], 1 - 4j / (k * (own[-1] - own[-3])), 1) for c, own in zip(AXES, lines, strict=True)
    ]
    tensor, (u, v) = [math.prod(stretches) / own**2 for own in stretches], space.TnT()
    weak = sum(ng.curl(u)[i] * ng.curl(v)[i] / tensor[i] - k * k * tensor[i] * u[i] * v[i] for i in range(3))
    matrix = ng.BilinearForm(weak * ng.dx, symmetric=True).Assemble().mat
    in_plate = np.zeros(space.ndof, bool)
    for element in space.Elements():
        in_plate[element.dofs] |= (np.mean([mesh[corner].point for corner in element.vertices], axis=0) < halves).all()

    is_upright, angles = given["polarisation"] == "vv", np.radians(given["azimuths_deg"])
    reactions, field = np.zeros(len(angles), complex), ng.GridFunction(space)
    for is_metal in product([False, True], [False, True], [is_upright]):
        walls = "|".join(plane for plane, metal in zip(PLANES, is_metal, strict=True) if metal)
        on_wall = np.array(list(space.GetDofs(mesh.Boundaries(walls))))
        inverse = matrix.Inverse(ng.BitArray((~in_plate & ~on_wall).tolist()), inverse="sparsecholesky")
        for n, (cos, sin) in enumerate(zip(np.cos(angles), np.sin(angles), strict=True)):
            waves = [
                (ng.cos(k * part * c), 1j * ng.sin(k * part * c)) for part, c in zip([cos, sin, 0], AXES, strict=True)
            ]
            parts = [math.prod(waves[a][(a == i) != is_metal[a]] for a in range(3)) for i in range(3)]
            # In the metal, the scattered field cancels the incident one.
            along = [0, 0, 1] if is_upright else [-sin, cos, 0]
            field.Set(ng.CF(tuple(-size * part for size, part in zip(along, parts, strict=True))))
            field.vec.FV().NumPy()[~in_plate | on_wall] = 0
            field.vec.data -= inverse * (matrix * field.vec).Evaluate()
            # By reciprocity, the echo is the reaction of the plate's currents with that field.
            reactions[n] += 8 * field.vec.InnerProduct((matrix * field.vec).Evaluate(), conjugate=False)
    return {"echo_dbsm": (10 * np.log10(abs(reactions) ** 2 / (4 * math.pi))).tolist()}
