"""Judges a solver, a table of results, or fieldproof's own models."""

import importlib
import json
import os
import subprocess
import tempfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypedDict

from fieldproof_em._fields import Field, handed_in
from fieldproof_em._program import Folders, InputError, StrPath, options, raise_unless_answered, run
from fieldproof_em._serve import Solver, run_with

if TYPE_CHECKING:
    from typing import Unpack


@dataclass(frozen=True)
class Result:
    """The verdicts of a run.

    `ok` says that no check failed or regressed, `summary` is what the command prints, and `results` is the content of
    results.json.
    """

    ok: bool
    summary: str = field(repr=False)
    results: dict[str, Any] = field(repr=False)

    @property
    def checks(self) -> list[dict[str, Any]]:
        """One dict for each check, as in results.json."""
        return list(self.results["checks"])

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        return self.summary

    def to_pandas(self) -> Any:  # noqa: ANN401
        """The checks as a pandas DataFrame."""
        return importlib.import_module("pandas").DataFrame(self.checks)

    def to_polars(self) -> Any:  # noqa: ANN401
        """The checks as a polars DataFrame."""
        return importlib.import_module("polars").DataFrame(self.checks, infer_schema_length=None)


class Options(TypedDict, total=False):
    """The options of `check` and `accept`. Each is the flag of the same name, but `name` is --solver-name."""

    tolerance: float | str | None
    tables: Sequence[str]
    core: bool
    refine: Sequence[float] | None
    order: float | Mapping[str, float] | None
    slack: float | str | None
    gate: Literal["check", "table"] | None
    time_factor: Literal["plus", "minus"] | None
    depth: float | str | None
    name: str | None
    reference_data: Folders
    # These say how a table of results is read.
    partial: bool
    column: str | None
    size_column: str | None
    map: Mapping[str, str] | None
    set: Mapping[str, object] | None
    part: Literal["real", "imaginary", "magnitude"] | None
    decimal: str | None
    delimiter: str | None
    encoding: str | None
    sheet: str | None
    names: str | None
    # These are for a whole field. With a file, `field` gives each field's array; otherwise it is the field's name.
    field: str | Mapping[str, str | Sequence[str]] | None
    length_unit: float | str | None
    step: int | None
    symmetry: int | str | None


_OF_TABLES = ("partial", "column", "size_column", "map", "set", "part", "length_unit", "step", "symmetry")


def check(
    case: str | None,
    solver: Solver | StrPath | Field,
    *,
    baseline: StrPath | None = None,
    out: StrPath | None = None,
    **given: "Unpack[Options]",
) -> Result:
    """Judges `solver` on `case`. With `None` for the case, a function is given all that its baseline holds.

    The solver is a function from a dict of inputs to a dict of outputs, or the path of a table of results. If the
    function has a parameter `export`, it gets the folder that holds the case's geometry, and `case` gets its name.
    The other arguments are the options of `fieldproof verify` and `fieldproof check`: see `Options`.

    With `field`, only that whole field is judged. The solver is then a field file, a `Field`, or a function that gives
    the field at an array of points.
    """
    if _is_field(solver, given):
        with _field_file(case, solver, given) as (file, given):
            return check(case, file, baseline=baseline, out=out, **given)
    flags, cases = _flags(solver, baseline, given), [] if case is None else [case]
    if callable(solver):
        return _judged(lambda to: run_with(solver, "verify", [*flags, to, "--", *cases]), out)
    return _judged(lambda to: run(["check", *flags, to, "--", *cases, _table(solver)]), out)


def accept(
    case: str | None,
    solver: Solver | StrPath | Field,
    *,
    baseline: StrPath,
    known_failures: Mapping[str, str] | None = None,
    **given: "Unpack[Options]",
) -> str:
    """Writes the solver's results into `baseline`, and returns what the command prints.

    A check that fails raises an `InputError`, unless `known_failures` holds its id, or its table's, with a reason.
    """
    if _is_field(solver, given):
        with _field_file(case, solver, given) as (file, given):
            return accept(case, file, baseline=baseline, known_failures=known_failures, **given)
    flags, cases = _flags(solver, baseline, given), [] if case is None else [case]
    for failure in (known_failures or {}).items():
        flags += ["--known-failure", *failure]
    if callable(solver):
        with tempfile.TemporaryDirectory() as calls:
            done = run_with(solver, "accept", [*flags, f"--out={calls}", "--", *cases])
    else:
        done = run(["accept", *flags, f"--results={_table(solver)}", "--", *cases])
    raise_unless_answered(done)
    if done.returncode != 0:
        raise InputError(done.stdout.strip(), "failure-not-accepted")
    return done.stdout.strip()


def verify(
    *cases: str,
    baseline: StrPath | None = None,
    out: StrPath | None = None,
    reference_data: Folders = None,
) -> Result:
    """Judges fieldproof's own models on these cases, or on all of them."""
    given = options(baseline=baseline, reference_data=reference_data)
    return _judged(lambda to: run(["verify", *given, to, "--", *cases]), out)


def _is_field(solver: object, given: Options) -> bool:
    return isinstance(solver, Field) or (callable(solver) and bool(given.get("field")))


@contextmanager
def _field_file(case: str | None, solver: object, given: Options) -> Iterator[tuple[str, Options]]:
    """A file that holds the field for a while, and the options that name its arrays."""
    name = given.get("field")
    if case is None or not isinstance(name, str):
        raise InputError('name the case, and the field as in field="potential_v"', "bad-usage")
    if callable(solver) and given.get("length_unit"):
        raise InputError("a function is sampled at points in metres, so it takes no `length_unit`", "bad-usage")
    with tempfile.TemporaryDirectory() as folder:
        places = options(reference_data=given.get("reference_data"))
        entry = handed_in(solver, name, Path(folder, "field"), case, given.get("set") or {}, places)
        yield entry["file"], {**given, "field": {name: entry["array"]}}


def _flags(solver: object, baseline: StrPath | None, given: Options) -> list[str]:
    for name, value in given.items():
        if name not in Options.__annotations__:
            raise TypeError(f"unexpected keyword argument '{name}'")
        if value and name in _OF_TABLES and callable(solver):
            raise InputError(f"`{name}` is for a table of results. A function may raise `Unsupported`", "bad-usage")
    rest: dict[str, object] = dict(given)
    tables, solver_name = given.get("tables", ()), rest.pop("name", None)
    rest.pop("tables", None)
    if isinstance(fields := given.get("field"), Mapping):
        rest["field"] = {name: own if isinstance(own, str) else ",".join(own) for name, own in fields.items()}
    return options(
        baseline=baseline, solver_name=solver_name, table=[tables] if isinstance(tables, str) else list(tables), **rest
    )


def _table(solver: object) -> str:
    if not isinstance(solver, str | os.PathLike):
        raise InputError(f"the solver must be a function or the path of a table, not {solver!r}", "bad-input")
    return str(os.fspath(solver))


def _judged(start: Callable[[str], subprocess.CompletedProcess[str]], out: StrPath | None) -> Result:
    """`start` runs the command, given its --out. Without `out` nothing is kept."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch if out is None else out)
        done = start(f"--out={folder}")
        raise_unless_answered(done)
        results = json.loads((folder / "results.json").read_text(encoding="utf-8"))
    return Result(done.returncode == 0, (done.stderr + done.stdout).strip(), results)
