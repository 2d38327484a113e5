#!/usr/bin/env python3
"""Gives the references for the nonlinear surface impedance in `magnetic-3d-methods`, by resolving the skin.

The device is one round coil over one wide wall, which is taken as a disc of the same area. The vector potential
about the axis has elements of the second order, and is stepped in time with the whole B-H curve until it is periodic.
Nothing is shared with fieldproof but the device file and its tables.
"""

import argparse
import math
import tomllib
from itertools import pairwise
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.interpolate import PchipInterpolator
from scipy.linalg import solveh_banded

Array = NDArray[np.float64]
MU_0 = 4e-7 * math.pi
TANK = Path(__file__).resolve().parents[1] / "reference-data/methods/magnetic-3d-methods/tank.toml"
FREQUENCY, AIR_M, STEPS_PER_HALF_PERIOD = 50, 5.0, 50


def columns(table: Path) -> Array:
    return np.loadtxt([line for line in table.read_text().splitlines() if line[0].isdigit()], delimiter=",").T


def axis(faces: list[float], cells: list[int], growths: list[float], split: int) -> tuple[Array, Array, Array, Array]:
    """Gauss's points and weights, and there the values and slopes of the basis functions that vanish at both ends.

    Between two faces the last cell is about `growth` times as wide as the first.
    """
    lines = [faces[0]]
    for (start, end), count, growth in zip(pairwise(faces), cells, growths, strict=True):
        sums = np.cumsum(growth ** (np.arange(count * split) / (count * split)))
        lines.extend(start + (end - start) * sums / sums[-1])
    x, weights = np.polynomial.legendre.leggauss(3)
    halves = np.diff(lines) / 2
    values, slopes = np.zeros((2, 3 * len(halves), 2 * len(halves) + 1))
    for k, half in enumerate(halves):
        values[3 * k : 3 * k + 3, 2 * k : 2 * k + 3] = np.transpose([x * (x - 1) / 2, 1 - x * x, x * (x + 1) / 2])
        slopes[3 * k : 3 * k + 3, 2 * k : 2 * k + 3] = np.transpose([x - 0.5, -2 * x, x + 0.5]) / half
    points = np.array(lines[:-1])[:, None] + np.outer(halves, x + 1)
    return points.ravel(), np.outer(halves, weights).ravel(), values[:, 1:-1], slopes[:, 1:-1]


class Wall:
    def __init__(self, path: Path, split: int) -> None:
        device = tomllib.loads(path.read_text())
        [body], [coil] = device["body"], device["coil"]
        width, depth, thickness = np.ptp(body["box_m"], axis=0)
        inner, outer, rim = coil["corner_m"], coil["corner_m"] + coil["build_m"], math.sqrt(width * depth / math.pi)
        low, high = (coil["centre_m"][2] + side * coil["height_m"] / 2 for side in (-1, 1))
        radii = [0, inner, outer, 0.8 * rim, rim, AIR_M]
        r, dr, r_values, r_slopes = axis(radii, [3, 2, 6, 3, 4], [0.5, 1, 12, 0.01, 300], split)
        heights = [-AIR_M, -thickness, -0.7 * thickness, 0, low, high, AIR_M]
        z, dz, z_values, z_slopes = axis(heights, [4, 3, 12, 1, 1, 5], [0.005, 12, 0.04, 1, 1, 400], split)

        value = sparse.kron(r_values, sparse.csr_matrix(z_values), "csr")
        radial = sparse.kron(r_values, sparse.csr_matrix(-z_slopes), "csr")
        axial = sparse.kron(r_slopes + r_values / r[:, None], sparse.csr_matrix(z_values), "csr")
        volumes = 2 * math.pi * np.outer(r * dr, dz).ravel()
        steel = np.outer(r < rim, (-thickness < z) & (z < 0)).ravel()
        winding = np.outer((inner < r) & (r < outer), (low < z) & (z < high)).ravel()
        in_air = sparse.diags(volumes * ~steel / MU_0)
        self.air = radial.T @ in_air @ radial + axial.T @ in_air @ axial
        self.mass = value.T @ sparse.diags(volumes * steel * body["conductivity_s_per_m"]) @ value
        self.load = value.T @ (volumes * winding) * coil["ampere_turns"] / (coil["build_m"] * coil["height_m"])
        self.curl, self.volumes = sparse.vstack([radial[steel], axial[steel]]).tocsr(), volumes[steel]
        self.curve = PchipInterpolator(*columns(path.with_name(body["bh"])))
        self.loops = np.log(columns(path.with_name(body["hysteresis"])))

    def flux_density(self, potential: Array) -> tuple[Array, Array]:
        """B and its size, at each point of the steel."""
        b = (self.curl @ potential).reshape(2, -1)
        return b, np.hypot(*b) + 1e-12

    def strength(self, size: Array) -> Array:
        return np.asarray(
            self.curve(np.minimum(size, self.curve.x[-1])) + np.maximum(size - self.curve.x[-1], 0) / MU_0
        )

    def solve(self, linear: sparse.csr_matrix, right: Array, potential: Array) -> Array:
        """One time step by Newton's method, whose steps are shortened until the energy falls."""

        def residual(trial: Array) -> Array:
            b, size = self.flux_density(trial)
            return np.asarray(
                right - linear @ trial - self.curl.T @ (self.volumes * self.strength(size) / size * b).ravel()
            )

        for _ in range(60):
            (b, size), left = self.flux_density(potential), residual(potential)
            across = self.strength(size) / size
            extra = (self.strength(size * 1.000001) / size - across) * 1e6 - across
            along = sparse.hstack([sparse.diags(part / size) for part in b]) @ self.curl
            matrix = linear + self.curl.T @ sparse.diags(np.tile(self.volumes * across, 2)) @ self.curl
            lower = sparse.tril(matrix + along.T @ sparse.diags(self.volumes * extra) @ along)
            bands = np.zeros((np.max(lower.row - lower.col) + 1, len(left)))
            bands[lower.row - lower.col, lower.col] = lower.data
            step = solveh_banded(bands, left, lower=True, check_finite=False)
            if step @ left < 1e-8 * (potential @ (linear @ potential)):
                return np.asarray(potential + step)
            while residual(potential + step) @ step < -0.5 * left @ step:
                step *= 0.6
            potential = potential + step
        raise SystemExit("Newton's method did not converge")

    def losses(self, factor: float, steps: int) -> tuple[float, float]:
        """The eddy loss and the hysteresis loss in W, by the two-step backward formula."""
        rate, start, last = 2 * FREQUENCY * steps, np.zeros((2, len(self.load))), 0.0
        linear = self.air + 1.5 * rate * self.mass
        for _ in range(30):
            (now, before), eddy, peaks = start, 0.0, np.zeros(len(self.volumes))
            for step in range(1, steps + 1):
                past = 2 * now - 0.5 * before
                right = factor * math.sin(math.pi * step / steps) * self.load + rate * (self.mass @ past)
                now, before = self.solve(linear, right, 2 * now - before), now
                change = rate * (1.5 * now - past)
                eddy += change @ (self.mass @ change) / steps
                peaks = np.maximum(peaks, self.flux_density(now)[1])
            if abs(eddy - last) < 2e-4 * eddy:
                energies = (
                    np.exp(np.interp(np.log(peaks), *self.loops)) * np.minimum(peaks / np.exp(self.loops[0, 0]), 1) ** 2
                )
                return eddy, FREQUENCY * float(self.volumes @ energies)
            # Half a period reverses the periodic state. Keeping a part of the start damps the slow errors too.
            start, last = 0.2 * start - 0.8 * np.array([now, before]), eddy
        raise SystemExit("the field did not become periodic")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("factors", type=float, nargs="+", help="factors on the coil's ampere-turns")
    parser.add_argument("--device", type=Path, default=TANK)
    parser.add_argument("--split", type=int, default=1, help="into how many parts each cell and time step is cut")
    options = parser.parse_args()
    wall = Wall(options.device, options.split)
    print("current_factor,eddy_w,hysteresis_w")
    for factor in options.factors:
        eddy, hysteresis = wall.losses(factor, STEPS_PER_HALF_PERIOD * options.split)
        print(f"{factor:g},{eddy:.4g},{hysteresis:.4g}", flush=True)
