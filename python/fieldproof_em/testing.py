"""Makes each check of a case a test for pytest."""

import os
from collections.abc import Callable
from functools import cache
from typing import TYPE_CHECKING, Any

import pytest

from fieldproof_em._checks import Options, Result, check
from fieldproof_em._program import StrPath
from fieldproof_em._serve import Solver

if TYPE_CHECKING:
    from typing import Unpack

_WHOLE_RUN = "baseline"


def checks(
    case: str, solver: Solver, *, baseline: StrPath | None = None, **given: "Unpack[Options]"
) -> Callable[[str], None]:
    """A test with one parameter for each check. Assign it to a name that starts with `test_`.

    The solver answers the whole case once, when the first of the tests runs. The arguments are those of `check`.
    """
    # A solver that gives nothing fails every check at once, and so tells their ids.
    known = baseline if baseline is not None and os.path.exists(baseline) else None
    ids = [found["id"] for found in check(case, lambda _: {}, baseline=known, **given).checks]
    # No check's id starts with a bracket.
    whole_run = f"({_WHOLE_RUN})" if _WHOLE_RUN in ids else _WHOLE_RUN

    @cache
    def judged() -> Result:
        return check(case, solver, baseline=baseline, **given)

    @pytest.mark.parametrize("check_id", ids + ([whole_run] if baseline is not None else []))
    def test(check_id: str) -> None:
        result = judged()
        regressions = {regression["id"]: regression["change"] for regression in result.results["regressions"]}
        if all(found["verdict"] == "unanswered" for found in result.checks):
            pytest.fail(f"no check has an answer:\n{result.summary}", pytrace=False)
        elif check_id == whole_run:
            others = [f"{lost}: {change}" for lost, change in regressions.items() if lost not in ids]
            if others:
                pytest.fail("\n".join(others), pytrace=False)
        elif check_id in regressions:
            pytest.fail(f"regressed: {regressions[check_id]}", pytrace=False)
        else:
            _report(next(found for found in result.checks if found["id"] == check_id), result)

    return test


def _report(found: dict[str, Any], result: Result) -> None:
    for known in result.results.get("known_failures", []):
        if known["id"] == found["id"]:
            pytest.xfail(known["reason"])
    if found["verdict"] == "fail":
        figures = ", ".join(
            f"{key} {found[key]}"
            for key in ("computed", "reference", "corrected", "tolerance")
            if found[key] is not None
        )
        pytest.fail(
            "\n".join([f"{found['note']}: {figures} {found['unit']}", *result.results["diagnoses"]]), pytrace=False
        )
    if found["verdict"] not in ("pass", "erratum"):
        pytest.skip(f"{found['verdict']}: {found['note']}")
