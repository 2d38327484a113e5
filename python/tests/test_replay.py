"""The tools that install outside solvers and replay their bugs. Nothing is installed here."""

import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "tools/replay"))

import replay  # isort: skip
import outside_solver


def check(verdict, computed, name="field"):
    error = None if computed is None else abs(computed - 2)
    return dict(id=name, verdict=verdict, computed=computed, reference=2.0, error=error, tolerance=0.1, unit="T")


def test_only_a_wrong_number_that_the_mend_corrects_is_a_catch():
    wrong, right = [check("fail", -2.0)], [check("pass", 2.01)]
    found = replay.judge(wrong, right, 0)
    assert found["caught"] and (found["check"]["faulty"], found["check"]["sound"]) == (-2.0, 2.01)
    for faulty, sound, status in [
        ([check("fail", None)], right, 0),
        ([check("unanswered", None)], right, 0),
        (right, right, 0),
        (wrong, [*right, check("fail", 3.0, "force")], 1),
        (wrong, [check("unanswered", None), check("pass", 2.0, "force")], 0),
    ]:
        assert not replay.judge(faulty, sound, status)["caught"]


def test_every_solver_and_bug_names_files_that_exist():
    solvers = [outside_solver.read_solver(key) for key in outside_solver.solver_keys()]
    for path in replay.BUGS.glob("*.toml"):
        bug = outside_solver.read_record(replay.Bug, path, name=path.stem)
        assert list(outside_solver.ROOT.glob(f"reference-data/*/{bug.case}/case.toml")), path
        solvers += bug.solvers()
    assert solvers and [solver.adapter for solver in solvers if not solver.script.is_file()] == []


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('name = "a"', "required key: 'adapter'"),
        ('pips = ["a==1"]', "`pips` is not a key"),
        ('pip = "a==1"', "`pip` must be a list of strings"),
        ('name = "a"\nadapter = "a.py"\npip = ["numpy>1"]', "as NAME==VERSION"),
    ],
)
def test_a_wrong_description_is_refused(tmp_path, text, message):
    (tmp_path / "a.toml").write_text(text)
    with pytest.raises(outside_solver.SetupError, match=message):
        outside_solver.read_record(outside_solver.Solver, tmp_path / "a.toml", home=tmp_path)


def test_a_conda_environment_is_kept_only_if_it_has_the_wanted_build(tmp_path):
    for record in ("pymeep-1.34.0-nompi_1", "petsc-extras-3.1-complex_0"):
        (tmp_path / f"{record}.json").touch()
    wanted = ["pymeep", "pymeep=1.34", "pymeep=*=nompi*", "pymeep=1.3", "pymeep=1.34=mpi*", "petsc"]
    assert [outside_solver.has_conda_package(tmp_path, each) for each in wanted] == [True] * 3 + [False] * 3
