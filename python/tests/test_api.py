import math
import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import fieldproof_em as fp

ROOT = Path(__file__).parents[2]

CASE = """
title = "A sphere"
source = { authors = "Nobody", title = "Electrostatics" }

[problem]
statement = "A conducting sphere, alone in vacuum."
files = ["sphere.geo"]
inputs.radius_m = { unit = "m" }
outputs.capacitance_f = { unit = "F" }

[[table]]
id = "exact"
grid = { radius_m = [1, 2, 3] }
compare = "capacitance_f"
formula = "1.11265e-10 * radius_m"
kind = "exact"
tolerance = { relative = 0.01, why = "a test" }
"""


@pytest.fixture
def sphere():
    folder = Path("reference-data/sphere")
    folder.mkdir(parents=True)
    (folder / "case.toml").write_text(CASE)
    (folder / "sphere.geo").write_text("// a sphere\n")


def off_by(factor):
    return lambda inputs: {"capacitance_f": np.float64(factor * 1.11265e-10 * inputs["radius_m"])}


def test_solve_gives_the_closed_coax_and_takes_numpy():
    line = fp.solve("slit-coax", b_over_a=np.int64(3), half_slit_deg=0, probe_over_a=np.array([2.0, 0.0]))
    assert line["impedance_ohm"] == pytest.approx(59.9585 * math.log(3), rel=1e-6)
    assert line["potential_ratio"] == pytest.approx(math.log(1.5) / math.log(3))
    assert (line.inputs["method"], line.warnings) == ("spectral", [])


def test_a_doubtful_result_warns():
    with pytest.warns(fp.DoubtfulResultWarning, match="`width_m` is unused"):
        assert fp.solve("waveguide", width_m=0.04, modes=1).warning_codes == ["unused-input"]


@pytest.mark.parametrize(
    ("call", "words", "code"),
    [
        (lambda: fp.solve("slit-coax", b_over_a=0.5), "b_over_a: must be above 1", "out-of-range"),
        (lambda: fp.solve("slit-coax", b_over_a=math.nan), "finite", "out-of-range"),
        (lambda: fp.solve("slit-coax", b_over_a=1j), "b_over_a: expected a real number", "bad-input"),
        (lambda: fp.solve("slit-coaxx"), "did you mean `slit-coax`", "unknown-name"),
        (lambda: fp.solve("--help"), "unknown model", "unknown-name"),
        (lambda: fp.check("slit-coaxx", off_by(1)), "did you mean `slit-coax`", "unknown-name"),
        (lambda: fp.check("slit-coax", off_by(1), tolerance=7), "below 1", "bad-usage"),
        (lambda: fp.check("slit-coax", 3), "a function or the path", "bad-input"),
        (lambda: fp.cases("benchmarks"), "the choices are benchmark", "unknown-name"),
    ],
)
def test_bad_input_raises_the_commands_message(call, words, code):
    with pytest.raises(fp.InputError, match=re.escape(words)) as raised:
        call()
    assert raised.value.code == code


def test_no_answer_is_told_from_bad_input():
    with pytest.raises(fp.NoAnswerError, match="does not float"):
        fp.solve("levitation", mass_kg=5)


def test_the_solver_runs_in_this_process_and_is_judged(sphere):
    calls = []

    def solver(inputs, export, case):
        calls.append((os.getpid(), case, (export / "sphere.geo").exists()))
        return off_by(1.001)(inputs)

    result = fp.check("sphere", solver)
    assert result.ok, result.summary
    assert calls == [(os.getpid(), "sphere", True)] * 3
    assert not fp.check("sphere", solver, tolerance=1e-4)
    assert result.to_pandas()["verdict"].tolist() == result.to_polars()["verdict"].to_list() == ["pass"] * 3
    assert os.listdir() == ["reference-data"]


def test_an_exception_fails_only_its_own_check(sphere):
    result = fp.check("sphere", lambda inputs: off_by(1 + 0 / (inputs["radius_m"] - 2))(inputs))
    assert [found["verdict"] for found in result.checks] == ["pass", "fail", "pass"]
    assert "ZeroDivisionError" in result.summary
    assert "as a dict" in fp.check("sphere", lambda inputs: 1.0).summary


def test_an_interrupt_reaches_the_caller(sphere):
    def interrupted(inputs):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        fp.check("sphere", interrupted)


def test_a_baseline_stops_a_solver_that_gets_worse(sphere):
    fp.accept("sphere", off_by(1.001), baseline="mine.csv")
    assert fp.check("sphere", off_by(1.001), baseline="mine.csv").ok
    worse = fp.check("sphere", off_by(1.005), baseline="mine.csv")
    assert (worse.ok, len(worse.results["regressions"])) == (False, 3)
    with pytest.raises(fp.InputError, match="outside its tolerance"):
        fp.accept("sphere", off_by(2), baseline="mine.csv")
    assert sorted(os.listdir()) == ["mine.csv", "reference-data"]


def test_an_export_is_filled_in_and_checked(sphere):
    exported = fp.export("sphere", "out")
    assert "alone in vacuum" in exported.statement and exported.geometry.read_text() == "// a sphere\n"
    rows = [f"{point['id']},{off_by(1)(point)['capacitance_f']}" for point in exported.points]
    Path("results.csv").write_text("\n".join(["id,value", *rows]))
    assert len(fp.check("sphere", "results.csv").checks) == 3


def test_the_catalogue_and_our_own_models():
    assert "team-28" in [case["name"] for case in fp.cases("benchmark")]
    assert fp.describe("slit-coax")["outputs"][0]["name"] == "impedance_ohm"
    result = fp.verify("slit-coax", "slit-coax-methods")
    assert result.ok and result.to_polars().height == len(result.checks) > 100


def test_each_check_becomes_a_test(pytester, sphere):
    fp.accept("sphere", off_by(1.001), baseline="mine.csv")
    places = f"baseline={os.path.abspath('mine.csv')!r}, reference_data={os.path.abspath('reference-data')!r}"
    test_file = pytester.makepyfile(f"""
        from fieldproof_em.testing import checks

        def solver(inputs):
            return {{"capacitance_f": 1.11265e-10 * {{1: 1.001, 2: 2.01, 3: 4}}[inputs["radius_m"]]}}

        test_sphere = checks("sphere", solver, {places})
    """)
    outcome = pytester.runpytest_subprocess(test_file)
    outcome.assert_outcomes(passed=2, failed=2)
    outcome.stdout.fnmatch_lines(["regressed: the error grew*", "outside its tolerance: computed*"])


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "docs/exact.md"])
def test_the_manuals_examples_run(page):
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), flags=re.DOTALL)
    assert blocks
    Path("test_example.py").write_text("\n".join(blocks))
    subprocess.run([sys.executable, "-W", "error::UserWarning", "test_example.py"], check=True)


def test_an_exact_solution_takes_arrays_and_gives_complex_values():
    radii = np.linspace(0.013, 0.023, 20_000)
    wire = fp.exact("round-wire", current_a=5, points_m=np.outer(radii, [1, 0, 0]))
    assert wire["flux_density_t"].shape == (20_000, 3)
    np.testing.assert_allclose(wire["flux_density_t"][:, 1], 1e-6 / radii + 0j, rtol=1e-12)
    sphere = fp.exact("team-6")
    assert sphere["flux_density_t"] == complex(sphere["flux_density_re_t"], sphere["flux_density_im_t"])
    assert fp.solve("hollow-sphere", method="exact")["flux_density_t"] == sphere["flux_density_t"]
    with pytest.raises(fp.InputError, match="points_m"):
        fp.exact("round-wire", points_m=np.full((20_000, 3), np.nan))


def test_a_solver_that_exits_fails_its_call(sphere):
    assert not fp.check("sphere", lambda inputs: sys.exit()).ok


def test_an_unsupported_point_is_unanswered(sphere):
    def solver(inputs):
        if inputs["radius_m"] > 2:
            raise fp.Unsupported("too large")
        return {"capacitance_f": np.longdouble(1.11265e-10 * inputs["radius_m"])}

    result = fp.check("sphere", solver)
    assert result.ok
    assert [check["verdict"] for check in result.checks] == ["pass", "pass", "unanswered"]


def test_a_complex_output_answers_both_parts_in_either_time_factor(sphere):
    parts = CASE.replace("capacitance_f", "capacitance_re_f")
    imaginary = parts[parts.index("[[table]]") :].replace("_re_", "_im_").replace('"exact"', '"im"', 1)
    outputs = 'outputs.capacitance_im_f = { unit = "F" }\n\n[[table]]'
    Path("reference-data/sphere/case.toml").write_text(parts.replace("[[table]]", outputs) + imaginary)

    def solver(inputs):
        return {"capacitance_f": (1 - 1j) * 1.11265e-10 * inputs["radius_m"]}

    assert not fp.check("sphere", solver).ok
    assert fp.check("sphere", solver, time_factor="minus").ok


def test_a_wrong_check_named_baseline_fails_under_pytest(sphere):
    case = CASE.replace('id = "exact"', 'id = "baseline"').replace(
        "grid = { radius_m = [1, 2, 3] }", "inputs.radius_m = 1"
    )
    Path("reference-data/sphere/case.toml").write_text(case)
    Path("test_a.py").write_text(
        "from fieldproof_em.testing import checks\ntest_a = checks('sphere', lambda inputs: {'capacitance_f': 999})\n"
    )
    ran = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", "test_a.py"], capture_output=True, text=True, check=False
    )
    assert "1 failed" in ran.stdout


def test_long_arrays_give_what_lists_give_whatever_their_layout():
    points = np.random.default_rng(1).uniform(-0.03, 0.03, (3, 200)).astype(np.float32).T
    from_array, from_list = (fp.exact("round-wire", points_m=given) for given in (points, points.tolist()))
    assert from_array.keys() == from_list.keys()
    for name, value in from_list.items():
        np.testing.assert_array_equal(from_array[name], value)
    np.testing.assert_array_equal(from_array.inputs["points_m"], points)
    with pytest.raises(fp.InputError, match="points_m: expected a list of 3"):
        fp.exact("round-wire", points_m=np.ones((200, 2)))


def test_refine_calls_the_function_at_each_level_and_order_checks_the_rate():
    def solver(inputs, mesh_scale):
        exact = fp.exact("eccentric-coax", offset_m=inputs["offset_m"])["capacitance_f_per_m"]
        return {"capacitance_f_per_m": exact * (1 + 1e-5 * mesh_scale**2), "unknowns": 50 / mesh_scale**2}

    study = {"tables": ["capacitance"], "refine": [1, 0.5, 0.25]}
    result = fp.check("eccentric-coax", solver, order=2, **study)
    assert result.ok, result.summary
    assert [level["unknowns"] for level in result.checks[0]["refinement"]["levels"]] == [50, 200, 800]
    assert not fp.check("eccentric-coax", solver, order={"capacitance": 3}, **study).ok
