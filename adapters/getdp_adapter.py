"""Answers fieldproof's plane and axisymmetric benchmarks with GetDP, on Gmsh's mesh of the exported geometry.

    fieldproof verify team-30a --solver "python3 adapters/getdp_adapter.py"

The physics is in `for_getdp/`. Each file there is given the case's inputs, and the tag of each physical group under
the group's name, by -setnumber.
"""

import re
from pathlib import Path

from exported import LIGHT_SPEED, Outputs, Question, each_once, run, serve, set_numbers, sphere_sizes, wire_sizes

FORMULATIONS = Path(__file__).resolve().with_name("for_getdp")


def solve(question: Question, formulation: str, sizes: str = "", **numbers: float) -> list[complex]:
    """The values that the formulation prints, one for each line of its results."""
    question.require_second_order()
    mesh, results = question.mesh(2, sizes), question.scratch / "results.txt"
    groups = {name: int(tag) for tag, name in re.findall(r'(?m)^\d (\d+) "(\w+)"$', mesh.read_text())}
    files = ["-msh", str(mesh), "-name", str(question.scratch / "run"), "-setstring", "results", str(results)]
    given = set_numbers(question.inputs | groups | numbers)
    run(["getdp", str(FORMULATIONS / formulation), *files, *given, "-solve", "Solve", "-pos", "Results", "-v", "2"])
    rows = [line.split() for line in results.read_text().splitlines() if line.strip()]
    is_complex = formulation in ("wire.pro", "sphere.pro", "motor.pro", "modes.pro")
    return [complex(float(row[-2]), float(row[-1])) if is_complex else float(row[-1]) for row in rows]


def open_coax(question: Question) -> Outputs:
    [capacitance] = solve(question, "electrostatics.pro")
    return {"impedance_ohm": 1 / (LIGHT_SPEED * capacitance.real)}


def eccentric_coax(question: Question) -> Outputs:
    [capacitance] = solve(question, "electrostatics.pro", permittivity=2.3)
    energy = capacitance.real * question.inputs.get("voltage_v", 1) ** 2 / 2
    return {"capacitance_f_per_m": capacitance.real, "energy_j_per_m": energy}


def coated_sphere(question: Question) -> Outputs:
    capacitance, potential = solve(question, "electrostatics.pro", permittivity=1.5)
    ratio, voltage = potential.real, question.inputs.get("voltage_v", 1)
    driven = {"probe_potential_v": voltage * ratio, "energy_j": capacitance.real * voltage**2 / 2}
    return {"capacitance_f": capacitance.real, "potential_ratio": ratio, **driven}


def cutoffs(question: Question) -> Outputs:
    wavenumbers = solve(question, "modes.pro", is_tm=question.inputs["family"] == "tm")
    return {"cutoff_per_m": each_once([abs(k) ** 2 for k in wavenumbers], int(question.inputs["modes"]))}


def round_wire(question: Question) -> Outputs:
    current, loss, energy, density = solve(question, "wire.pro", wire_sizes(question.inputs))
    impedance = 1 / current
    voltage = question.inputs.get("current_a", 1) * impedance
    at_probe = voltage * density
    return {
        "resistance_ohm_per_m": impedance.real,
        "reactance_ohm_per_m": impedance.imag,
        "loss_w_per_m": abs(voltage) ** 2 * loss.real,
        "energy_j_per_m": abs(voltage) ** 2 * energy.real,
        "inner_current_density_re_a_per_m2": at_probe.real,
        "inner_current_density_im_a_per_m2": at_probe.imag,
    }


def saturating_ring(question: Question) -> Outputs:
    names = "flux_wb_per_m", "flux_density_t", "energy_j_per_m", "coenergy_j_per_m", "loss_w_per_m"
    return dict(zip(names, solve(question, "ring.pro"), strict=True))


def slab_decay(question: Question) -> Outputs:
    peak = question.inputs.get("initial_potential_wb_per_m", 1)
    potential, density, loss, energy = solve(question, "decay.pro", peak=peak)
    return {
        "potential_ratio": potential / peak,
        "probe_current_density_a_per_m2": density,
        "loss_w_per_m2": loss / 0.005,
        "energy_j_per_m2": energy / 0.005,
    }


def team_6(question: Question) -> Outputs:
    loss, axial = solve(question, "sphere.pro", sphere_sizes(question.inputs))
    return {"loss_w": loss.real, "flux_density_re_t": axial.real, "flux_density_im_t": axial.imag}


def team_30a(question: Question) -> Outputs:
    torque, go, back, rotor_loss, steel_loss = solve(question, "motor.pro")
    return {
        "torque_nm_per_m": torque.real,
        "voltage_v_per_m": abs(go - back),
        "rotor_loss_w_per_m": rotor_loss.real,
        "steel_loss_w_per_m": steel_loss.real,
    }


SOLVERS = {
    "circular-guide": cutoffs,
    "coated-sphere": coated_sphere,
    "eccentric-coax": eccentric_coax,
    "l-shaped-guide": cutoffs,
    "open-coax": open_coax,
    "round-wire": round_wire,
    "saturating-ring": saturating_ring,
    "slab-decay": slab_decay,
    "team-6": team_6,
    "team-30a": team_30a,
}

if __name__ == "__main__":
    serve(SOLVERS)
