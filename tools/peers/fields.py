"""The flux density of a loop and of a block magnet at a million points, by magpylib and by `fp.exact`."""

import os
import sys
from importlib import import_module
from pathlib import Path
from typing import Any

import magpylib
import numpy as np
from contest import PROGRAM, ROOT, Race, Values

# They fill a cube of 0.2 m evenly. benches/race.rs has the same.
POINTS = 0.2 * (np.outer(np.arange(1, 1_000_001), np.sqrt([2, 3, 5])) % 1) - 0.1
SAMPLE = slice(None, None, 50_000)


def race(name: str, source: Any) -> Race:  # noqa: ANN401
    """`source` is magpylib's counterpart of the exact solution's defaults."""
    os.environ["FIELDPROOF_PROGRAM"] = PROGRAM
    sys.path.insert(0, str(ROOT / "python"))
    exact = import_module("fieldproof_em").exact
    reference = exact(name, points_m=POINTS[SAMPLE], route="quadrature")["flux_density_t"]

    def error(values: Values) -> float:
        distances = np.linalg.norm(np.reshape(values, (-1, 3)) - reference, axis=1)
        return float(max(distances / np.linalg.norm(reference, axis=1)))

    def peer() -> Values:
        return list(source.getB(POINTS)[SAMPLE].ravel())

    def own() -> Values:
        return list(exact(name, points_m=POINTS)["flux_density_t"][SAMPLE].ravel())

    return Race("magpylib", 1e-8, 1e-9, error, [[("getB", peer)]], [("fp.exact", own)])


def loop(_: Path) -> Race:
    return race("current-loop", magpylib.current.Circle(diameter=0.14, current=3.5))


def block(_: Path) -> Race:
    magnet = magpylib.magnet.Cuboid(dimension=(0.02, 0.014, 0.009), polarization=(0.45, -0.62, 0.93))
    return race("polyhedron-magnet", magnet)
