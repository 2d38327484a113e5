"""Solves the upper half of `eccentric-coax` on straight triangles, and hands in its potential as a .vtu file."""

import json
import sys
from pathlib import Path

import numpy as np
from skfem import Basis, ElementTriP1, MeshTri, condense, solve
from skfem.models.poisson import laplace

for line in sys.stdin:
    question = json.loads(line)
    layers = round(12 / question.get("mesh_scale", 1))
    square = MeshTri.init_tensor(np.linspace(0, 1, layers + 1), np.linspace(0, np.pi, 4 * layers + 1))
    outwards, turn = square.p[0] ** 1.3, np.exp(1j * square.p[1])
    points = (1 - outwards) * (question["inputs"]["offset_m"] + 0.012 * turn) + outwards * 0.04 * turn
    mesh = MeshTri(np.array([points.real, points.imag]), square.t)

    matrix, on_conductors = laplace.assemble(Basis(mesh, ElementTriP1())), np.flatnonzero(outwards % 1 == 0)
    potential = solve(*condense(matrix, x=1 - outwards, D=on_conductors))
    file = Path(question.get("folder", "."), "u.vtu")
    mesh.save(file, point_data={"u": potential})

    field = {"file": str(file), "array": "u", "symmetry": "y"}
    print(json.dumps({"fields": {"potential_v": field}, "unknowns": len(potential)}), flush=True)
