#!/usr/bin/env python3
"""Holds fieldproof's L2 error of a potential to the solver's own integral, and prints the observed orders.

Run it with the Python of the solver. It solves a plane, an axisymmetric and a three-dimensional problem with elements
of the first and the second order. The exit status is 1 if the two errors differ by 1 %, or an order is half lower than
theory's.
"""

import argparse
import importlib
import json
import math
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any
from unittest import mock

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "adapters"))
exported = importlib.import_module("exported")

PROBLEMS = {
    "plane": ("eccentric-coax", {"offset_m": 0.015}, 2, (2, 1)),
    "axisymmetric": ("coated-sphere", {"coating_permittivity": 6}, 2, (2, 1)),
    "3D": ("coated-sphere", {"coating_permittivity": 6}, 3, (2.4, 1.2)),
}
# The line charges of the coax lie at x = CHARGE and x = IMAGE.
_SUM = (0.04**2 + 0.015**2 - 0.012**2) / 0.015
CHARGE, IMAGE = ((_SUM + sign * math.sqrt(_SUM**2 - 4 * 0.04**2)) / 2 for sign in (-1, 1))
SHAPE = math.acosh((0.012**2 + 0.04**2 - 0.015**2) / (2 * 0.012 * 0.04))
ON_COATING = (1 / 0.33 - 1 / 0.6) / 1.5
ELASTANCE = (1 / 0.2 - 1 / 0.33) / 6 + ON_COATING
# The potential in each material. As in GetDP, a function's argument stands in square brackets.
SQUARES = [f"((x - {at}) * (x - {at}) + y * y)" for at in (IMAGE, CHARGE)]
EXACT = {
    "dielectric": f"Log[{SQUARES[0]} / {SQUARES[1]} * {CHARGE / IMAGE}] / {2 * SHAPE}",
    "coating": f"((1 / Sqrt[x * x + y * y + z * z] - 1 / 0.33) / 6 + {ON_COATING}) / {ELASTANCE}",
    "filling": f"(1 / Sqrt[x * x + y * y + z * z] - 1 / 0.6) / 1.5 / {ELASTANCE}",
}


def exact(material: str, library: Any, coordinates: Any) -> Any:
    names = dict(zip("xyz", [*coordinates, 0], strict=False))
    names |= {"Log": getattr(library, "log", None) or library.ln, "Sqrt": library.sqrt}
    return eval(EXACT[material].replace("[", "(").replace("]", ")"), names)


def solved(package: str, question: Any) -> tuple[Any, Any, Any]:
    """The adapter's answer, with the mesh and the potential that it found on the way."""
    module, found = importlib.import_module(f"{package}.electrostatics"), []
    charge_core = module.charge_core

    def watched(mesh: Any, *rest: Any) -> Any:
        found.extend([mesh, charge_core(mesh, *rest)])
        return found[1]

    with mock.patch.object(module, "charge_core", watched):
        answer = getattr(module, question.case.replace("-", "_"))(question)
    return answer, found[0], found[1][1]


def by_ngsolve(question: Any, is_revolved: bool) -> tuple[Any, list[float]]:
    ng = importlib.import_module("ngsolve")
    answer, mesh, potential = solved("for_ngsolve", question)
    wanted = mesh.MaterialCF({name: exact(name, ng, [ng.x, ng.y, ng.z]) for name in mesh.GetMaterials()})
    return answer, [
        ng.Integrate(own**2 * (ng.x if is_revolved else 1), mesh, order=8) for own in (potential - wanted, wanted)
    ]


def by_scikit_fem(question: Any, is_revolved: bool) -> tuple[Any, list[float]]:
    answer, section, potential = solved("for_scikit_fem", question)
    basis = importlib.import_module("skfem").Basis(section.basis.mesh, section.basis.elem, intorder=8)
    at = np.asarray(basis.global_coordinates())
    wanted = sum(section.by_region({name: 1}) * exact(name, np, at) for name in set(section.regions))
    weights = basis.dx * (at[0] if is_revolved else 1)
    return answer, [(own**2 * weights).sum() for own in (np.asarray(basis.interpolate(potential)) - wanted, wanted)]


def by_fenicsx(question: Any, is_revolved: bool) -> tuple[Any, list[float]]:
    ufl, integral = importlib.import_module("ufl"), importlib.import_module("for_fenicsx.domain").integral
    answer, domain, potential = solved("for_fenicsx", question)
    wanted = sum(domain.piecewise({name: 1}) * exact(name, ufl, domain.x) for name in sorted(set(domain.materials)))
    weight, dx = domain.x[0] if is_revolved else 1, ufl.dx(domain.mesh, metadata={"quadrature_degree": 8})
    return answer, [integral(ufl.inner(own, own) * weight * dx).real for own in (potential - wanted, wanted)]


def by_getdp(question: Any, is_revolved: bool) -> tuple[Any, list[float]]:
    adapter = importlib.import_module("getdp_adapter")
    answer, lines = adapter.SOLVERS[question.case](question), [f'Include "{adapter.FORMULATIONS}/electrostatics.pro";']
    for name in ["dielectric"] if question.case == "eccentric-coax" else ["coating", "filling"]:
        in_getdp = re.sub(r"\b[xyz]\b", lambda axis: f"{axis[0].upper()}[]", EXACT[name])
        lines.append(f"Function {{ exact[Region[{name}]] = {in_getdp}; }}")
    rules = {"Triangle": 16, "Triangle2": 16, "Tetrahedron": 29, "Tetrahedron2": 29}
    cases = " ".join(f"{{ GeoElement {cell}; NumberOfPoints {count}; }}" for cell, count in rules.items())
    lines.append(f"Integration {{ {{ Name Fine; Case {{ {{ Type Gauss; Case {{ {cases} }} }} }} }} }}")
    for name, part in (("error", "{v} - exact[]"), ("norm", "exact[]")):
        integral = f"Integral {{ [ length[] * ({part})^2 ]; In Domain; Jacobian Plane; Integration Fine; }}"
        quantity = f"Quantity {{ {{ Name {name}; Value {{ {integral} }} }} }}"
        lines.append(f"PostProcessing {{ {{ Append; Name Results; NameOfFormulation Field; {quantity} }} }}")
        printing = f"Print[ {name}[Domain], OnGlobal, Format Table, File > Str[results] ];"
        lines.append(
            f"PostOperation {{ {{ Append; Name Results; NameOfPostProcessing Results; Operation {{ {printing} }} }} }}"
        )
    (file := question.scratch / "integrals.pro").write_text("\n".join(lines) + "\n")
    (question.scratch / "results.txt").unlink()
    permittivity = 2.3 if question.case == "eccentric-coax" else 1.5
    return answer, adapter.solve(question, str(file), permittivity=permittivity, eighth=question.dimension == 3)[-2:]


SOLVERS: dict[str, Callable[[Any, bool], tuple[Any, list[float]]]] = {
    "ngsolve": by_ngsolve,
    "scikit-fem": by_scikit_fem,
    "fenicsx": by_fenicsx,
    "getdp": by_getdp,
}


def judged(program: str, question: Any, fields: dict[str, dict[str, str]], name: str) -> dict[str, Any]:
    entry, settings = fields[name], [f"--set={key}={value}" for key, value in question.inputs.items()]
    symmetry = [f"--symmetry={entry['symmetry']}"] if "symmetry" in entry else []
    command = [program, "check", question.case, entry["file"], f"--field={name}={entry['array']}", *settings, *symmetry]
    check: dict[str, Any] = json.loads(subprocess.run([*command, "--json"], stdout=subprocess.PIPE).stdout)["checks"][0]
    if check["field"]["share"] < 1:
        sys.exit(f"{question.case}: the file covers only {check['field']['share']} of the domain")
    return check


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("solver", choices=SOLVERS)
    parser.add_argument("--program", default=str(ROOT / "target/release/fieldproof"))
    options, status = parser.parse_args(), 0
    for (kind, (case, inputs, dimension, scales)), order in ((own, p) for own in PROBLEMS.items() for p in (1, 2)):
        levels, gaps = [], []
        # Linear elements need a finer mesh to reach their rate.
        for scale in np.multiply(scales, 0.4 if order == 1 else 1).tolist():
            with tempfile.TemporaryDirectory() as name:
                export, folder = ROOT / "reference-data/benchmarks" / case, Path(name)
                question = exported.Question(case, inputs, export, folder, order, scale, folder, dimension)
                answer, (error, norm) = SOLVERS[options.solver](question, kind == "axisymmetric")
                checks = [
                    judged(options.program, question, answer["fields"], own) for own in ("potential_v", "field_v_per_m")
                ]
            gaps.append(abs(checks[0]["computed"] / math.sqrt(error / norm) - 1))
            levels.append([checks[0]["field"]["cells"] ** (-1 / dimension), *(own["computed"] for own in checks)])
        size, *falls = np.log(np.divide(levels[0], levels[1]))
        orders = [fall / size for fall in falls]
        print(
            f"{kind}, order {order}: errors {max(gaps):.3%} apart; orders {orders[0]:.2f} and {orders[1]:.2f}",
            flush=True,
        )
        status |= max(gaps) > 0.01 or orders[0] < order + 0.5 or orders[1] < order - 0.5
    return int(status)


if __name__ == "__main__":
    sys.exit(main())
