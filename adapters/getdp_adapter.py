"""Answers fieldproof's plane and axisymmetric benchmarks with GetDP, on Gmsh's mesh of the exported geometry.

    fieldproof verify team-30a --solver "python3 adapters/getdp_adapter.py"

The physics is in `for_getdp/`. Each file there is given the case's inputs, and the tag of each physical group under
the group's name, by -setnumber.
"""

import math
import re
from collections import defaultdict
from pathlib import Path

from exported import LIGHT_SPEED, Outputs, Question, each_once, run, serve, set_numbers, sphere_sizes, wire_sizes

FORMULATIONS = Path(__file__).resolve().with_name("for_getdp")


def solve(question: Question, formulation: str, sizes: str = "", **numbers: float) -> list[complex]:
    """The values that the formulation prints, one for each line of its results."""
    mesh = question.mesh(question.dimension, sizes, question.first_or_second_order())
    results = question.scratch / "results.txt"
    groups = {name: int(tag) for tag, name in re.findall(r'(?m)^\d (\d+) "(\w+)"$', mesh.read_text())}
    files = ["-msh", str(mesh), "-name", str(question.scratch / "run"), "-setstring", "results", str(results)]
    given = set_numbers(question.inputs | groups | numbers)
    run(["getdp", str(FORMULATIONS / formulation), *files, *given, "-solve", "Solve", "-pos", "Results", "-v", "2"])
    rows = [line.split() for line in results.read_text().splitlines() if line.strip()]
    is_complex = formulation in ("wire.pro", "sphere.pro", "motor.pro", "modes.pro")
    return [complex(float(row[-2]), float(row[-1])) if is_complex else float(row[-1]) for row in rows]


def fields(question: Question) -> Outputs:
    """GetDP prints values only at corners. So it halves each edge, and the values go back to the cell's own nodes."""
    mesh = (question.scratch / "mesh.msh").read_text()
    points, elements = (
        {row[0]: row[1:] for row in map(str.split, mesh.split(f"${name}\n")[1].split("$")[0].splitlines())}
        for name in ("Nodes", "Elements")
    )
    corners = question.dimension + 1
    for name, width in (("potential", 1), ("field", 3)):
        found = defaultdict(list)
        for row in map(str.split, (question.scratch / f"results.txt.{name}").read_text().splitlines()):
            for k in range(corners if row else 0):
                place, values = row[2 + 3 * k :][:3], row[-width * (corners - k) :][:width]
                found[row[1]].append(([*map(float, place)], " ".join(values)))
        mesh += f'$ElementNodeData\n1\n"{name}"\n0\n3\n0\n{width}\n{len(found)}\n'
        for element, own in found.items():
            nodes = [[*map(float, points[node])] for node in elements[element][4:]]
            nearest = (min((math.dist(place, node), values) for place, values in own)[1] for node in nodes)
            mesh += f"{element} {len(nodes)} {' '.join(nearest)}\n"
        mesh += "$EndElementNodeData\n"
    (question.folder / "fields.msh").write_text(mesh)
    return {"fields": question.fields("fields.msh", potential_v="potential", field_v_per_m="field")}


def open_coax(question: Question) -> Outputs:
    [capacitance] = solve(question, "electrostatics.pro")
    return {"impedance_ohm": 1 / (LIGHT_SPEED * capacitance.real), **fields(question)}


def eccentric_coax(question: Question) -> Outputs:
    [capacitance] = solve(question, "electrostatics.pro", permittivity=2.3)
    energy = capacitance.real * question.inputs.get("voltage_v", 1) ** 2 / 2
    return {"capacitance_f_per_m": capacitance.real, "energy_j_per_m": energy, **fields(question)}


def coated_sphere(question: Question) -> Outputs:
    capacitance, potential = solve(question, "electrostatics.pro", permittivity=1.5, eighth=question.dimension == 3)
    ratio, voltage = potential.real, question.inputs.get("voltage_v", 1)
    driven = {"probe_potential_v": voltage * ratio, "energy_j": capacitance.real * voltage**2 / 2}
    return {"capacitance_f": capacitance.real, "potential_ratio": ratio, **driven, **fields(question)}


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
