"""One run of openEMS, with its probes. The port classes of release 0.0.35 are not used: NumPy 1.24 breaks them."""

import ctypes
import math
import os
from collections.abc import Mapping, Sequence
from contextlib import chdir
from pathlib import Path
from typing import Any

import numpy as np
from CSXCAD import ContinuousStructure
from exported import EPSILON_0, LIGHT_SPEED, Unsupported
from numpy.typing import NDArray
from openEMS import openEMS

Array = NDArray[Any]
VOLTAGE, CURRENT, E_FIELD, H_FIELD, MODE_VOLTAGE, MODE_CURRENT = 0, 1, 2, 3, 10, 11


def pulse_length(bandwidth: float) -> float:
    """How long openEMS's Gaussian lasts, whose spectrum has fallen by 20 dB at `bandwidth` from its centre."""
    return 9 / (math.pi * bandwidth)


def frequencies(inputs: Mapping[str, Any]) -> Array:
    return np.array(inputs.get("frequencies_hz") or [inputs["frequency_hz"]], dtype=float)


def as_asked(inputs: Mapping[str, Any], each: Array) -> Array:
    """A result for each frequency, as a band or as a single one."""
    return each if "frequencies_hz" in inputs else np.asarray(each[0])


def conductivity(inputs: Mapping[str, Any], permittivity: float) -> float:
    """The filling's conductivity, with the one that gives its loss tangent at the question's single frequency."""
    if inputs["loss_tangent"] and "frequency_hz" not in inputs:
        raise Unsupported("a loss tangent that is the same at every frequency has no form in time")
    of_tangent = math.tau * inputs.get("frequency_hz", 0) * EPSILON_0 * permittivity * inputs["loss_tangent"]
    return float(inputs["filling_conductivity_s_per_m"] + of_tangent)


class Grid:
    def __init__(self, folder: Path, lines: Sequence[Array], least_index: float = 1.0) -> None:
        """The least refractive index on the grid sets the time step."""
        self.folder, self.lines, self.probes = folder, lines, 0
        self.structure = ContinuousStructure()
        self.structure.GetGrid().SetDeltaUnit(1)
        for axis, own in zip("xyz", lines, strict=True):
            self.structure.GetGrid().SetLines(axis, own)
        self.step = 0.98 * least_index / LIGHT_SPEED / math.hypot(*(1 / np.diff(own).min() for own in lines))

    def span(self, low: float | None = None, high: float | None = None) -> list[list[float]]:
        """The corners of the whole grid, or of its part between two values of z."""
        x, y, z = self.lines
        return [[x[0], y[0], z[0] if low is None else low], [x[-1], y[-1], z[-1] if high is None else high]]

    def section(self, z: float) -> list[list[float]]:
        """The corners of the grid's plane that is nearest to z. A source that misses it by a rounding is lost."""
        return self.span(*[self.lines[2][np.abs(self.lines[2] - z).argmin()]] * 2)

    def probe(self, kind: int, start: Sequence[float], stop: Sequence[float], **options: object) -> str:
        self.probes += 1
        self.structure.AddProbe(f"probe_{self.probes}", p_type=kind, **options).AddBox(start, stop)
        return f"probe_{self.probes}"

    def run(self, boundaries: Sequence[str], centre: float, bandwidth: float, duration: float) -> None:
        """The run has a fixed length, since openEMS tests its own criterion by the clock."""
        solver = openEMS(NrTS=math.ceil(duration / self.step), EndCriteria=1e-30, TimeStep=self.step, OverSampling=8)
        solver.SetCSX(self.structure)
        solver.SetBoundaryCond(list(boundaries))
        solver.SetGaussExcite(centre, bandwidth)
        # openEMS talks on standard output, where the answer belongs.
        answers = os.dup(1)
        os.dup2(2, 1)
        with chdir(self.folder):
            solver.Run(str(self.folder), numThreads=1)
        del solver
        ctypes.CDLL(None).fflush(None)
        os.dup2(answers, 1)
        os.close(answers)

    def record(self, probe: str) -> Array:
        """The times, and then a row for each quantity of the probe."""
        return np.loadtxt(self.folder / probe, comments="%").T

    def spectrum(self, probe: str, band: Array) -> Array:
        times, values = self.record(probe)[:2]
        return np.asarray(np.exp(-1j * math.tau * np.outer(band, times)) @ values)
