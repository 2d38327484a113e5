#!/usr/bin/env python3
"""Times the judging of a field on many tetrahedra, beside meshio and NumPy doing the same sum on one thread.

The field is the potential of `coated-sphere`, on a shell that is six cubes blown up, with a jittered error. The exit
status is 1 unless fieldproof takes a third of the CPU time of whole arrays, and less than 1 GB, on a million
tetrahedra.
"""

import argparse
import itertools
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import meshio
import numpy as np
from numpy.typing import NDArray

ROOT = Path(__file__).resolve().parents[2]
RADII, PERMITTIVITIES = (0.2, 0.33, 0.6), (6, 1.5)
BLOCK = 20_000
"""NumPy is fastest on blocks of cells that stay in the cache. It is also timed on the whole arrays."""


def potential(r: NDArray[np.float64]) -> NDArray[np.float64]:
    (a, b, c), (coating, filling) = RADII, PERMITTIVITIES
    on_coating = (1 / b - 1 / c) / filling
    elastance = np.where(r < b, (1 / r - 1 / b) / coating + on_coating, (1 / r - 1 / c) / filling)
    return elastance / ((1 / a - 1 / b) / coating + on_coating)


def write_shell(path: str, side: int) -> None:
    """It has 36·side³ tetrahedra, and is written as meshio does by default, with zlib."""
    radii = np.concatenate(
        [np.linspace(*RADII[:2], side // 2, endpoint=False), np.linspace(*RADII[1:], side - side // 2 + 1)]
    )
    u, v, r = np.meshgrid(*[np.tan(np.linspace(-np.pi / 4, np.pi / 4, side + 1))] * 2, radii, indexing="ij")
    face = (np.stack([u, v, np.ones_like(u)], -1) * (r / np.sqrt(1 + u**2 + v**2))[..., None]).reshape(-1, 3)
    firsts = np.arange(len(face)).reshape(u.shape)[:-1, :-1, :-1].reshape(-1, 1, 1)
    paths = [np.cumsum([0, *steps]) for steps in itertools.permutations([1, side + 1, (side + 1) ** 2])]
    points = np.concatenate([sign * np.roll(face, turn, 1) for sign in (1, -1) for turn in range(3)])
    cells = np.concatenate([(firsts + paths).reshape(-1, 4) + k * len(face) for k in range(6)])
    values = potential(np.linalg.norm(points, axis=1)) + np.random.default_rng(0).normal(0, 1e-4, len(points))
    meshio.Mesh(points, [("tetra", cells)], {"u": values}).write(path)


def with_numpy(path: str, block: int) -> float:
    """The relative L2 error, by fieldproof's rule of 14 points."""
    orbits = [
        ((a, a, a, 1 - 3 * a), w) for a, w in ((0.3108859192633, 0.018781320953), (0.0927352503109, 0.012248840519))
    ]
    orbits.append(((0.0455037041256,) * 2 + (0.4544962958744,) * 2, 0.007091003463))
    rule = np.array([[*point, weight] for orbit, weight in orbits for point in set(itertools.permutations(orbit))])
    mesh, sums = meshio.read(path), np.zeros(2)
    for cells in np.array_split(mesh.cells_dict["tetra"], max(1, len(mesh.cells[0]) // block)):
        corners = mesh.points[cells]
        a, b, c = (corners[:, k] - corners[:, 0] for k in (1, 2, 3))
        volumes, at = abs(np.einsum("ij,ij->i", a, np.cross(b, c))), rule[:, :4] @ corners
        exact = potential(np.sqrt(np.einsum("ijk,ijk->ij", at, at)))
        sums += [volumes @ own**2 @ rule[:, 4] for own in (mesh.point_data["u"][cells] @ rule[:, :4].T - exact, exact)]
    return float(np.sqrt(sums[0] / sums[1]))


def measured(*command: str) -> tuple[str, float, float]:
    """What a command prints, its CPU time, and its peak memory in MB, in the fastest of three runs."""
    runs, environment = [], os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    for _ in range(3):
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment) as child:
            printed = child.stdout.read() if child.stdout else ""
            usage = os.wait4(child.pid, 0)[2]
        runs.append((printed, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1e3))
    return min(runs, key=lambda run: run[1])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", default=str(ROOT / "target/release/fieldproof"))
    parser.add_argument("--numpy", metavar="FILE", help="only print the error of this file, by NumPy")
    parser.add_argument("--block", type=int, default=BLOCK, help="the cells that NumPy takes at a time")
    parser.add_argument("--write", nargs=2, metavar=("FILE", "SIDE"), help="only write a mesh of 36·SIDE³ tetrahedra")
    options = parser.parse_args()
    if options.numpy:
        print(with_numpy(options.numpy, options.block))
        return 0
    if options.write:
        write_shell(options.write[0], int(options.write[1]))
        return 0
    with tempfile.TemporaryDirectory() as folder:
        for side in (14, 31):
            # A child starts with its parent's peak of memory, so this process holds no mesh.
            subprocess.run([sys.executable, __file__, "--write", file := f"{folder}/u.vtu", str(side)], check=True)
            check = f"check coated-sphere {file} --field potential_v=u --set coating_permittivity=6 --jobs 1 --json"
            printed, ours, memory = measured(options.program, *check.split())
            by_numpy = (sys.executable, __file__, "--numpy", file)
            (error, whole, _), (_, blocks, _) = measured(*by_numpy, f"--block={10**9}"), measured(*by_numpy)
            print(f"{36 * side**3} tetrahedra: fieldproof {ours:.2f} s and {memory:.0f} MB")
            print(f"  NumPy {whole:.2f} s ({whole / ours:.1f}×), in blocks {blocks:.2f} s ({blocks / ours:.1f}×)")
            print(f"  errors {json.loads(printed)['checks'][0]['computed']:.6e} and {float(error):.6e}")
    return int(3 * ours > whole or memory > 1000)


if __name__ == "__main__":
    sys.exit(main())
