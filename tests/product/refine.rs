//! `--refine` and `--order`.

use crate::support::Sandbox;

/// A solver of the eccentric line whose relative error is this formula of the mesh's scale `h`.
fn with_error(error: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let script = format!(
        "import json, math, sys\nasked = json.load(sys.stdin)\nh, d = asked['mesh_scale'], asked['inputs']['offset_m']\n\
         shape = math.acosh((0.012**2 + 0.04**2 - d**2) / (2 * 0.012 * 0.04))\n\
         exact = 2.3 / (2e-7 * 299792458**2 * shape)\n\
         print(json.dumps({{'outputs': {{'capacitance_f_per_m': exact * (1 + {error})}}, 'unknowns': 100 / h**2}}))\n"
    );
    sandbox.write("solver.py", script);
    sandbox
}

const STUDY: &str = "eccentric-coax --table capacitance --solver 'python3 -S solver.py' --refine 1,0.5,0.25";

#[test]
fn the_finest_level_is_judged_and_the_order_is_fitted_to_the_true_errors() {
    let sandbox = with_error("2e-3 * h**3");
    sandbox.run(&format!("verify {STUDY} --order 3")).expect(0, &["capacitance/order", "100, 400, 1600", "3.00"]);
    assert!(sandbox.read("fieldproof-out/eccentric-coax-convergence.svg").contains("slope 3.00"));
    assert!(sandbox.read("fieldproof-out/eccentric-coax-convergence-unknowns.svg").contains("slope -1.50"));
    assert!(sandbox.read("fieldproof-out/report.html").contains("slope 3.00"));
    assert!(sandbox.read("fieldproof-out/checks.csv").contains("observed_order"));
    sandbox.run("compare fieldproof-out --out side").expect(0, &["compare-eccentric-coax-unknowns.svg"]);
}

#[test]
fn a_lost_order_fails_inside_the_tolerance_and_a_baseline_keeps_asking_for_it() {
    let sandbox = with_error("1e-5 * h**2");
    sandbox.run(&format!("accept {STUDY} --order 2 --baseline b.csv")).expect(0, &[]);
    sandbox.run(&format!("verify {STUDY} --baseline b.csv")).expect(1, &["REGRESSED eccentric-coax/capacitance/order"]);
    sandbox.edit("solver.py", "h**2)", "h)");
    sandbox.run(&format!("verify {STUDY} --order 2")).expect(1, &["FAIL eccentric-coax/capacitance/order"]);
}

#[test]
fn noise_gives_no_order_and_a_stall_or_a_crash_on_a_coarse_mesh_fails() {
    let run = |error: &str| with_error(error).run(&format!("verify {STUDY} --order 2"));
    run("1e-13 / h").expect(0, &["at the noise floor"]);
    run("(1e-3 if h == 1 else 2e-5)").expect(1, &["the errors stall", "5.6, 0.0"]);
    run("1e-6 / (1 - h)").expect(1, &["at mesh_scale 1: not computed", "ZeroDivisionError"]);
}

#[test]
fn an_order_with_nothing_to_fit_is_bad_usage() {
    let sandbox = with_error("0");
    sandbox.run("verify eccentric-coax --solver true --order 2").expect(2, &["--order needs results on several"]);
    sandbox.run("verify eccentric-coax --solver true --refine 1,1").expect(2, &["different levels"]);
    sandbox.run(&format!("verify {STUDY} --order potentail=2")).expect(2, &["potentail"]);
}
