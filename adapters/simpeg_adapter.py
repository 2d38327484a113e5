"""Answers the benchmarks of sources in the ground with SimPEG: the wire on a grid, and the dipole by its 1D codes.

fieldproof verify grounded-wire --core --solver "python3 adapters/simpeg_adapter.py" --keep-alive --timeout 900
"""

from typing import Any

import numpy as np
from discretize import TensorMesh
from exported import MU_0, Outputs, Question, Unsupported, serve
from numpy.typing import NDArray
from placement import global_vectors, local_points, phasors
from pymatsolver import BiCGJacobi
from simpeg.electromagnetics import frequency_domain as fdem
from simpeg.electromagnetics import time_domain as tdem
from simpeg.electromagnetics.static import resistivity as dc

ITERATIVE = {"solver": BiCGJacobi, "solver_opts": {"rtol": 1e-6, "maxiter": 20000}}
PADDING = 9


def grid(ends: NDArray[Any], points: NDArray[Any], mesh_scale: float) -> TensorMesh:
    """Even cells around the wire and the points, and growing ones outside."""
    size = mesh_scale * np.linalg.norm(points[:, None] - np.linspace(ends[0], ends[1], 100), axis=2).min() / 15
    low, high = np.vstack([ends, points]).min(axis=0) - 2 * size, np.vstack([ends, points]).max(axis=0) + 2 * size
    if np.prod((high - low) / size + 2 * PADDING) > 5e5:
        raise Unsupported("the points are too near the wire for an even grid")
    cells = [[(size, PADDING, -1.4), (size, int(count) + 1), (size, PADDING, 1.4)] for count in (high - low) / size]
    return TensorMesh(cells, origin=low - size * sum(1.4 ** np.arange(1, PADDING + 1)))


def sample(mesh: TensorMesh, points: NDArray[Any], kind: str, values: NDArray[Any]) -> NDArray[Any]:
    return np.transpose([mesh.get_interpolation_matrix(points, f"{kind}_{axis}") @ values.ravel() for axis in "xyz"])


def grounded_wire(question: Question) -> Outputs:
    given, points = question.inputs, local_points(question.inputs)
    ends, permeability = np.array([given["start_m"], given["end_m"]]), MU_0 * given["relative_permeability"]
    mesh = grid(ends, points, question.mesh_scale)
    space = {"sigma": np.full(mesh.n_cells, given["conductivity_s_per_m"]), **ITERATIVE}
    if given["frequency_hz"] == 0:
        source = dc.sources.Dipole([], location_a=ends[1], location_b=ends[0], current=given["current_a"])
        potential = dc.Simulation3DNodal(mesh, survey=dc.Survey([source]), **space).fields()[source, "phi"].ravel()
        steady = phasors(given, "field", "v_per_m", sample(mesh, points, "edges", -mesh.nodal_gradient @ potential))
        return steady | {"potential_v": (mesh.get_interpolation_matrix(points, "nodes") @ potential).tolist()}
    source = fdem.sources.LineCurrent([], given["frequency_hz"], location=ends, current=given["current_a"])
    fields = fdem.Simulation3DElectricField(mesh, survey=fdem.Survey([source]), mu=permeability, **space).fields()
    magnetic = phasors(given, "field", "a_per_m", sample(mesh, points, "faces", fields[source, "b"]) / permeability)
    return magnetic | phasors(given, "field", "v_per_m", sample(mesh, points, "edges", fields[source, "e"]))


def dipole_over_earth(question: Question) -> Outputs:
    given, points = question.inputs, local_points(question.inputs)
    if points[:, 2].min() < 0 or np.linalg.norm((points - given["source_m"])[:, :2], axis=1).min() == 0:
        raise Unsupported("SimPEG's layered codes have no receiver in the ground, or straight above the source")
    ones = np.ones(len(given["conductivity_s_per_m"]))
    chargeability = ones * (given["chargeability"] or 0)
    earth = {
        "hankel_filter": "key_201_2012",
        "thicknesses": np.array(given["thickness_m"], float),
        # SimPEG takes the conductivity at infinite frequency.
        "sigma": given["conductivity_s_per_m"] / (1 - chargeability),
        "mu": MU_0 * ones * (given["relative_permeability"] or 1),
        "eta": chargeability,
        "tau": ones * given["time_constant_s"],
        "c": ones * given["cole_exponent"],
        "dchi": ones * (given["viscous_susceptibility"] or 0),
        "tau1": ones * given["viscous_times_s"][0],
        "tau2": ones * given["viscous_times_s"][1],
    }
    strength = float(np.linalg.norm(given["moment_a_m2"]))
    dipole = {
        "location": given["source_m"],
        "orientation": np.divide(given["moment_a_m2"], strength),
        "moment": strength,
    }
    if not given["times_s"]:
        kind = fdem.receivers.PointMagneticFieldSecondary
        receivers = [kind(points, axis, component=part) for part in ("real", "imag") for axis in "xyz"]
        survey = fdem.Survey([fdem.sources.MagDipole(receivers, given["frequency_hz"], **dipole)])
        real, imaginary = fdem.Simulation1DLayered(survey=survey, **earth).dpred(None).reshape(2, 3, -1)
        return phasors(given, "secondary", "a_per_m", (real + 1j * imaginary).T)
    kinds = tdem.receivers.PointMagneticFluxDensity, tdem.receivers.PointMagneticFluxTimeDerivative
    receivers = [kind(point, np.array(given["times_s"]), axis) for kind in kinds for point in points for axis in "xyz"]
    survey = tdem.Survey([tdem.sources.MagDipole(receivers, waveform=tdem.sources.StepOffWaveform(), **dipole)])
    found = (
        tdem.Simulation1DLayered(survey=survey, time_filter="key_201_2012", **earth)
        .dpred(None)
        .reshape(2, len(points), 3, -1)
        / MU_0
    )
    decay, rate = (global_vectors(given, each.transpose(2, 0, 1)).tolist() for each in found)
    return {"decay_a_per_m": decay, "decay_rate_a_per_m_s": rate}


if __name__ == "__main__":
    serve({"dipole-over-earth": dipole_over_earth, "grounded-wire": grounded_wire})
