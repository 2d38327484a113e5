"""What every adapter shares: fieldproof's question, and the mesh that Gmsh makes of the exported geometry."""

import argparse
import cmath
import json
import math
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import chain
from pathlib import Path
from typing import Any

LIGHT_SPEED = 299792458
MU_0 = 4e-7 * math.pi
EPSILON_0 = 1 / (MU_0 * LIGHT_SPEED**2)

Outputs = Mapping[str, Any]


class Unsupported(Exception):
    """Raise it, with the reason, for a question that the solver does not claim to answer."""


@dataclass(frozen=True)
class Question:
    case: str
    inputs: dict[str, Any]
    export: Path
    """The folder that `fieldproof export` wrote."""
    scratch: Path
    order: int | None
    """The order of the elements, if the command line gave one."""
    mesh_scale: float
    folder: Path = Path()
    """This call's own folder, which fieldproof keeps with the run."""
    dimension: int = 2
    """3 if a body of revolution is to be solved in three dimensions, as an eighth."""
    unknowns: list[int] = field(default_factory=list)
    """An adapter may add the size of each system that it solves. The largest is reported."""

    def mesh(self, dimension: int = 2, sizes: str = "", order: int = 2) -> Path:
        """Meshes CASE.geo with curved elements. `sizes` are further Gmsh commands, which may set the mesh's size."""
        script, mesh = self.scratch / "mesh.geo", self.scratch / "mesh.msh"
        geometry = f"{self.case}-eighth" if self.dimension == 3 else self.case
        if not (self.export / f"{geometry}.geo").exists():
            raise Unsupported(f"the case has no {geometry}.geo")
        script.write_text(f'Include "{self.export.resolve() / geometry}.geo";\n{sizes}\n')
        options = f"-{dimension} -order {order} -clscale {self.mesh_scale} -format msh22 -v 2".split()
        run(["gmsh", str(script), *options, *set_numbers(self.inputs), "-o", str(mesh)])
        return mesh

    def first_or_second_order(self) -> int:
        if self.order not in (None, 1, 2):
            sys.exit("this adapter has only elements of order 1 and 2; refine with --mesh-scale")
        return self.order or 2

    def fields(self, file: str, **arrays: str) -> dict[str, dict[str, str]]:
        """What the answer says under "fields" of a file in the call's folder, given the array of each field."""
        common = {"file": str(self.folder / file)} | ({"symmetry": "x,y,z"} if self.dimension == 3 else {})
        return {name: common | {"array": array} for name, array in arrays.items()}


def set_numbers(values: Mapping[str, Any]) -> list[str]:
    """The arguments that give each number among `values` to Gmsh or GetDP."""
    numbers = {name: value for name, value in values.items() if isinstance(value, int | float)}
    return [word for name, value in numbers.items() for word in ("-setnumber", name, repr(float(value)))]


def run(command: list[str]) -> None:
    """The program's output goes to standard error, which fieldproof keeps and shows on a failure."""
    if subprocess.run(command, stdin=subprocess.DEVNULL, stdout=sys.stderr, check=False).returncode != 0:
        sys.exit(f"{command[0]} failed")


def serve(solvers: Mapping[str, Callable[[Question], Outputs]], asked: Mapping[str, Any] | None = None) -> None:
    """Answers each question on standard input with the solver of its case. `asked` is one that was read already."""
    parser = argparse.ArgumentParser(description=f"Answers fieldproof's questions on {', '.join(solvers)}.")
    parser.add_argument("--order", type=int, help="polynomial order of the elements, where the solver offers a choice")
    parser.add_argument("--mesh-scale", type=float, default=1.0, help="a factor on the size of every element")
    parser.add_argument("--dimension", type=int, default=2, help="3 solves coated-sphere in three dimensions")
    parser.add_argument("--cases", action="store_true", help="list the cases that this adapter solves")
    options = parser.parse_args()
    if options.cases:
        print(*solvers)
        return
    for each in chain([asked] if asked else [], questions()):
        if each.get("case") not in solvers:
            print(json.dumps({"unsupported": f"this adapter solves only {', '.join(solvers)}"}), flush=True)
            continue
        with tempfile.TemporaryDirectory() as scratch:
            folders = Path(each["export"]), Path(scratch)
            scale = options.mesh_scale * each.get("mesh_scale", 1)
            question = Question(each["case"], each["inputs"], *folders, options.order, scale)
            question = replace(question, folder=Path(each.get("folder", scratch)), dimension=options.dimension)
            try:
                outputs = dict(solvers[question.case](question))
                fields = {"fields": outputs.pop("fields")} if "fields" in outputs else {}
                size = {"unknowns": int(max(question.unknowns))} if question.unknowns else {}
                print(json.dumps({"outputs": outputs} | fields | size), flush=True)
            except Unsupported as reason:
                print(json.dumps({"unsupported": str(reason)}), flush=True)


def one_by_one(solver: Callable[[Question], Outputs]) -> Callable[[Question], Outputs]:
    """Lets a solver of one frequency answer a band too, in which each output is a list."""

    def answer(question: Question) -> Outputs:
        if not (band := question.inputs.get("frequencies_hz")):
            return solver(question)
        each = [solver(replace(question, inputs=question.inputs | {"frequency_hz": one})) for one in band]
        return {name: [outputs[name] for outputs in each] for name in each[0]}

    return answer


def questions() -> Iterator[Mapping[str, Any]]:
    """Each JSON object on standard input, as soon as it is whole. With --keep-alive there are several."""
    text = ""
    for line in sys.stdin:
        text += line
        with suppress(json.JSONDecodeError):
            question, text = json.loads(text), ""
            yield question
    if text.strip():
        sys.exit("standard input is not a question of fieldproof's")


def belt_sources(inputs: Mapping[str, Any]) -> dict[str, complex]:
    """The peak phasor of the current density in each belt of TEAM 30a."""
    phases, peak = int(inputs["phases"]), math.sqrt(2) * inputs["current_density_a_per_m2"]
    return {f"belt_{k + 1}": cmath.rect(peak, -math.pi * k / phases) for k in range(2 * phases)}


def sphere_sizes(inputs: Mapping[str, Any]) -> str:
    """A mesh for TEAM 6 with which elements of second order resolve the skin, and the field's slope at the probe."""
    to_shell = f"Abs(Sqrt(x^2 + y^2) - {inputs['outer_radius_m']:f})"
    to_probe = f"Sqrt((x - {inputs['probe_r_m']:f})^2 + (y - ({inputs['probe_z_m']:f}))^2)"
    size = f"Min(0.0008 + 0.12 * {to_shell}, 0.0001 + 0.15 * {to_probe})"
    return f'Field[1] = MathEval; Field[1].F = "{size}"; Background Field = 1; Mesh.MeshSizeExtendFromBoundary = 0;'


def wire_sizes(inputs: Mapping[str, Any]) -> str:
    """The round wire's mesh is fine only in the skin. The rows that give a current also ask for J far below it."""
    return "Mesh.MeshSizeMax = 0.0007;" if "current_a" in inputs else ""


def each_once(squares: list[float], count: int) -> list[float]:
    """The lowest cut-offs from the eigenvalues k², with a degenerate pair once and without the constant mode."""
    cutoffs: list[float] = []
    for cutoff in sorted(math.sqrt(square) for square in squares if square > 1e-6 * max(squares)):
        if not cutoffs or cutoff > cutoffs[-1] * (1 + 3e-4):
            cutoffs.append(cutoff)
    return cutoffs[:count]
