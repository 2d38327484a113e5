"""Installs outside solvers, and runs them and our own models on the benchmarks that each solves. Then compares them.

Options after `--` are given to every `fieldproof verify`.
"""

import argparse
import json
import os
import shlex
import subprocess
import sys
from pathlib import Path

from outside_solver import ONE_THREAD, PROGRAM, ROOT, SetupError, Solver, find_program, read_solver, solver_keys, verify

OURS = "fieldproof"


def choose(options: argparse.Namespace) -> list[Solver]:
    solvers = {key: read_solver(key) for key in solver_keys()}
    if options.only:
        named = {name.lower(): solver for key, solver in solvers.items() for name in (key, solver.name)}
        wanted = dict.fromkeys(name.lower() for name in options.only)
        if unknown := [name for name in wanted if name not in [OURS, *named]]:
            raise SetupError(f"there is no solver `{unknown[0]}`. The solvers are {', '.join([OURS, *solvers])}")
        return [named[name] for name in wanted if name != OURS]
    # An adapter cannot list its cases until its solver is installed, but its source names them.
    useful = [
        solver
        for solver in solvers.values()
        if not options.cases or any(f'"{case}"' in solver.script.read_text() for case in options.cases)
    ]
    if not options.all and (large := [solver.name for solver in useful if solver.conda]):
        print(f"Left out, as they are large downloads: {', '.join(large)}. Add --all to run them.", file=sys.stderr)
    return [solver for solver in useful if options.all or not solver.conda]


def run(options: argparse.Namespace, solvers: list[Solver], extra: list[str]) -> int:
    program, out = find_program(options.program), options.out.resolve()
    asked = options.cases or benchmarks()
    statuses: dict[str, int] = {}
    if not options.only or OURS in map(str.lower, options.only):
        listed = json.loads(subprocess.check_output([program, "list", "--json"], cwd=ROOT))["cases"]
        if cases := [case["name"] for case in listed if case["name"] in asked and case.get("model")]:
            print(f"{OURS}: {', '.join(cases)}", file=sys.stderr)
            answer, environment = shlex.join([program, "answer", "--jobs", "1"]), os.environ | ONE_THREAD
            statuses[OURS] = verify(program, answer, OURS, [*cases, *extra], out / OURS, environment, quiet=False)
    for solver in solvers:
        solver.install()
        solved = solver.cases()
        if cases := [case for case in asked if case in solved]:
            print(f"{solver.name}: {', '.join(cases)}", file=sys.stderr)
            statuses[solver.name] = solver.verify(program, [*cases, *extra], out / solver.name)
    if not statuses:
        raise SetupError(f"none of the chosen solvers solves {', '.join(asked)}")
    if failed := [name for name, status in statuses.items() if status != 0]:
        print(f"These runs did not pass: {', '.join(failed)}.", file=sys.stderr)
    compare = [program, "compare", *(str(out / name) for name in statuses), "--out", str(out)]
    return max(map(abs, [*statuses.values(), subprocess.run(compare, check=False).returncode]))


def benchmarks() -> list[str]:
    return sorted(path.parent.name for path in ROOT.glob("reference-data/benchmarks/*/case.toml"))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", help="the benchmarks; all of them if none is named")
    choices = ", ".join([OURS, *solver_keys()])
    parser.add_argument("--only", action="append", metavar="SOLVER", help=f"one of {choices}; may be repeated")
    parser.add_argument("--all", action="store_true", help="also the solvers from conda-forge, which are large")
    parser.add_argument("--install", action="store_true", help="install the solvers, and run nothing")
    parser.add_argument("--program", default=str(PROGRAM), help="the fieldproof program")
    parser.add_argument("--out", type=Path, default=ROOT / "fieldproof-out/adapters")
    words = sys.argv[1:]
    end = words.index("--") if "--" in words else len(words)
    options = parser.parse_intermixed_args(words[:end])
    if unknown := set(options.cases) - set(benchmarks()):
        parser.error(f"{', '.join(sorted(unknown))}: the benchmarks are {', '.join(benchmarks())}")
    try:
        solvers = choose(options)
        if not options.install:
            return run(options, solvers, words[end + 1 :])
        for solver in solvers:
            solver.install()
            print(f"{solver.name}: {solver.python}")
    except (SetupError, OSError, subprocess.CalledProcessError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
