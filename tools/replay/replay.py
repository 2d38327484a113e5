"""Replays real bugs: a benchmark must fail the faulty release by a wrong number, and pass the mended one.

Each file in bugs/ describes one. The exit status is 1 if a bug is not caught, and 2 if one could not be tried.
"""

import argparse
import hashlib
import json
import math
import sys
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "adapters"))

from outside_solver import PROGRAM, ROOT, TOOLS, SetupError, Solver, find_program, read_record, read_solver

BUGS = ROOT / "tools/replay/bugs"

Check = dict[str, Any]
"""An item of `checks` in a run's results.json."""


@dataclass(frozen=True)
class Bug:
    name: str
    bug: str
    """What goes wrong, in a sentence."""
    solver: str
    """A file of tools/adapters/solvers, which gives the adapter and its options."""
    package: str
    faulty: str
    case: str
    tables: Sequence[str] = ()
    mended: str = ""
    other_solver: str = ""
    """What passes in place of a mended release, where there is none."""
    pins: Sequence[str] = ()
    mended_pins: Sequence[str] | None = None
    adapter: str = ""
    options: Sequence[str] = ()

    def __post_init__(self) -> None:
        if bool(self.mended) == bool(self.other_solver):
            raise SetupError(f"{self.name}: give either `mended` or `other_solver`")

    def release(self, version: str, pins: Sequence[str]) -> Solver:
        solver, pin = read_solver(self.solver), f"{self.package}=={version}"
        solver = replace(solver, name=f"{self.package} {version}", adapter=self.adapter or solver.adapter)
        if pin in solver.pip and set(pins) <= set(solver.pip):
            return solver
        digest = hashlib.sha256(" ".join(sorted(pins)).encode()).hexdigest()[:6]
        home = TOOLS / "replay" / f"{self.package}-{version}-{digest}"
        return replace(solver, home=home, pip=[pin, *pins], conda=())

    def solvers(self) -> tuple[Solver, Solver]:
        """The one that must fail, and the one that must pass."""
        faulty = self.release(self.faulty, self.pins)
        if self.other_solver:
            return faulty, read_solver(self.other_solver)
        return faulty, self.release(self.mended, self.pins if self.mended_pins is None else self.mended_pins)

    def run(self, solver: Solver, program: str, out: Path) -> tuple[int, list[Check]]:
        results = out / "results.json"
        results.unlink(missing_ok=True)
        # The bug's tables may be awkward ones, which --core would skip.
        solver = replace(solver, options=[option for option in solver.options if option != "--core"])
        tables = [word for table in self.tables for word in ("--table", table)]
        status = solver.verify(program, [self.case, *tables, *self.options], out, quiet=True)
        if not results.exists():
            raise SetupError(f"`fieldproof verify` gave no results for {solver.name}")
        return status, json.loads(results.read_text())["checks"]


def is_wrong_number(check: Check) -> bool:
    """A crash, a time-out and a result that is not a number fail too, but they leave no computed value."""
    return check["verdict"] == "fail" and isinstance(check["computed"], int | float)


def judge(faulty: list[Check], sound: list[Check], sound_status: int) -> dict[str, Any]:
    """A check catches the bug if it fails the faulty release by a wrong number, and passes the sound one."""
    passed = {check["id"]: check for check in sound if check["verdict"] == "pass"}
    wrong = [check for check in faulty if is_wrong_number(check)]
    catching = [check for check in wrong if check["id"] in passed]
    if not wrong:
        return {"caught": False, "why": "the faulty release gave no wrong number"}
    if sound_status != 0:
        return {"caught": False, "why": "the solver that should pass does not"}
    if not catching:
        return {"caught": False, "why": "the solver that should pass does not answer the checks that failed"}
    worst = max(catching, key=lambda check: (check["error"] or 0) / (check["tolerance"] or math.ulp(1)))
    check = {key: worst[key] for key in ("id", "reference", "unit", "tolerance")}
    values = {"faulty": worst["computed"], "sound": passed[worst["id"]]["computed"]}
    return {"caught": True, "checks": len(faulty), "catching_checks": len(catching), "check": check | values}


def replay(bug: Bug, program: str, out: Path) -> dict[str, Any]:
    faulty, sound = bug.solvers()
    faulty.install()
    sound.install()
    _, faulty_checks = bug.run(faulty, program, out / "faulty")
    status, sound_checks = bug.run(sound, program, out / "sound")
    about = {"name": bug.name, "bug": bug.bug, "case": bug.case, "faulty": faulty.name, "sound": sound.name}
    return about | judge(faulty_checks, sound_checks, status)


def describe(found: dict[str, Any], out: Path) -> str:
    if not found["caught"]:
        return f"{found['name']}: NOT CAUGHT, because {found['why']}. The runs are in {out}."
    check = found["check"]
    rows = {"exact": check["reference"], found["faulty"]: check["faulty"], found["sound"]: check["sound"]}
    return "\n".join(
        [
            f"{found['name']}: caught by {found['catching_checks']} of {found['checks']} checks of {found['case']}.",
            f"  {found['bug']}",
            f"  {check['id']}",
            *(f"    {who:<22} {value:>13.6g} {check['unit']}".rstrip() for who, value in rows.items()),
        ]
    )


def main() -> int:
    known = sorted(path.stem for path in BUGS.glob("*.toml"))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bugs", nargs="*", help=f"any of {', '.join(known)}; all of them if none is named")
    parser.add_argument("--install", action="store_true", help="install the releases, and run nothing")
    parser.add_argument("--program", default=str(PROGRAM), help="the fieldproof program")
    parser.add_argument("--out", type=Path, default=ROOT / "fieldproof-out/replay")
    options = parser.parse_intermixed_args()
    if unknown := set(options.bugs) - set(known):
        parser.error(f"{', '.join(sorted(unknown))}: the bugs are {', '.join(known)}")

    names, caught, status = options.bugs or known, 0, 0
    for name in names:
        out, record = options.out.resolve() / name, options.out / f"{name}.json"
        try:
            bug = read_record(Bug, BUGS / f"{name}.toml", name=name)
            if options.install:
                for solver in bug.solvers():
                    solver.install()
                    print(f"{solver.name}: {solver.python}")
                continue
            record.unlink(missing_ok=True)
            found = replay(bug, find_program(options.program), out)
            record.write_text(json.dumps(found, indent=2, ensure_ascii=False) + "\n")
        except (SetupError, OSError) as error:
            print(f"error: {name} could not be tried: {error}", file=sys.stderr)
            status = 2
            continue
        print(describe(found, out), flush=True)
        caught += found["caught"]
    if options.install:
        return status
    print(f"Bugs caught: {caught} of {len(names)}.")
    return status or int(caught < len(names) or not names)


if __name__ == "__main__":
    sys.exit(main())
