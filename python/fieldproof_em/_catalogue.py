"""The cases, the models, and what a solver needs to answer a case."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fieldproof_em._program import Folders, InputError, StrPath, answer, options

GROUPS = ("benchmark", "paper", "method")


@dataclass(frozen=True)
class Export:
    """The exported files of a case. `problem` is the content of problem.json."""

    folder: Path
    problem: dict[str, Any]

    @property
    def statement(self) -> str:
        return (self.folder / "problem.md").read_text(encoding="utf-8")

    @property
    def points(self) -> list[dict[str, Any]]:
        """The inputs of each result that the case asks for."""
        return list(self.problem["points"])

    @property
    def geometry(self) -> Path | None:
        """The Gmsh file, if the case has one."""
        name = f"{self.problem['case']}.geo"
        return self.folder / name if name in self.problem["files"] else None


def cases(group: str | None = None, *, reference_data: Folders = None) -> list[dict[str, Any]]:
    """Each case's name, title, source and group. The cases of the group "benchmark" are open to any solver."""
    if group not in (None, *GROUPS):
        raise InputError(f"unknown group `{group}`; the choices are {', '.join(GROUPS)}", "unknown-name")
    listed = answer("list", *options(reference_data=reference_data))["cases"]
    return [case for case in listed if group in (None, case["group"])]


def describe(model: str) -> dict[str, Any]:
    """The inputs and outputs of a model or an exact solution, with their units, defaults and limits."""
    return answer("describe", "--", model)


def export(case: str, out: StrPath | None = None, *, reference_data: Folders = None) -> Export:
    """Writes a case's statement, drawing, points and geometry into `out`, or into a folder named like the case."""
    folder = Path(case if out is None else out)
    answer("export", *options(out=folder, reference_data=reference_data), "--", case)
    return Export(folder, json.loads((folder / "problem.json").read_text(encoding="utf-8")))
