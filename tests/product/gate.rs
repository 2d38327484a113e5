//! The gate bites: each way of getting worse, or of hiding that, gives exit 1 and names the check.

mod closed;
mod fair;
mod histories;
mod other_solver;
mod revisions;

use crate::support::Sandbox;

const TABLE: &str = "reference-data/slit-coax/table-1.csv";
const CASE: &str = "reference-data/slit-coax/case.toml";
const ROW: &str = "2,45,45.848\n";
const CHECK: &str = "slit-coax/table-1/b_over_a=2/half_slit_deg=45";

const OWN_CASE: &str = "reference-data/cage/case.toml";
const CAGE: &str = r#"
title = "A coarse cage"
model = "slit-coax"
source = { authors = "none", title = "none" }

[[table]]
id = "coarse"
inputs = { method = "electrodes", extrapolate = false, electrodes = 200 }
compare = "impedance_ohm"
against = { method = "spectral" }
kind = "exact"
tolerance = { relative = 0.05, why = "a test" }
"#;

/// A solver for `eccentric-coax`, whose argument is a factor on the right answer.
const COAX: &str = r#"import json, math, sys
offset = json.load(sys.stdin)["inputs"]["offset_m"]
shape = math.acosh((0.012**2 + 0.04**2 - offset**2) / (2 * 0.012 * 0.04))
print(json.dumps({"capacitance_f_per_m": float(sys.argv[1]) * 2 * math.pi * 2.3 * 8.8541878128e-12 / shape}))
"#;

fn with_coax_solver() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("coax.py", COAX);
    sandbox
}

/// With the user's case `own`, which asks for y at x. `tables` may leave out `compare` and `kind`.
fn with_own_case(tables: &[&str]) -> Sandbox {
    let head = "title = 'Own'\nsource = { authors = 'none', title = 'none' }\n[problem]\nstatement = 'y is 2x.'\n\
                inputs.x = { about = 'x', default = 1 }\noutputs.y = { about = 'y' }\noutputs.z = { about = 'z' }\n";
    let table = |table: &&str| {
        let compare = if table.contains("compare =") { "" } else { "compare = 'y'\n" };
        format!("[[table]]\nkind = 'exact'\n{compare}{table}\n")
    };
    let sandbox = Sandbox::new();
    sandbox.write("reference-data/own/case.toml", head.to_owned() + &tables.iter().map(table).collect::<String>());
    sandbox
}

const TWICE: &str =
    "id = 'twice'\ngrid = { x = [1, 2, 3] }\nformula = '2*x'\ntolerance = { relative = 0.01, why = 'a test' }";

/// Writes `solver.py`, which prints the Python expression `answer` of x.
fn solve_with(sandbox: &Sandbox, answer: &str) {
    let solver = format!("import json, sys\nx = json.load(sys.stdin)['inputs']['x']\nprint(json.dumps({answer}))\n");
    sandbox.write("solver.py", solver);
}

const SOLVER: &str = "--solver 'python3 solver.py'";

fn accepted(sandbox: Sandbox) -> Sandbox {
    sandbox.run("accept").expect(0, &[]);
    sandbox.run("verify").expect(0, &["No failures or regressions."]);
    sandbox
}

/// With the case `slit-coax` of an earlier release. The files in `gate/released/` are its own: never edit them.
pub fn released_coax() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.copy("tests/product/gate/released", "reference-data");
    sandbox
}

fn coax() -> Sandbox {
    accepted(released_coax())
}

fn cage(case: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(OWN_CASE, case);
    accepted(sandbox)
}

#[test]
fn an_altered_reference_fails_and_loses_no_other_result() {
    let sandbox = coax();
    sandbox.edit(TABLE, ROW, "2,45,45.948\n");
    sandbox.run("verify").expect(1, &[&format!("FAIL {CHECK}: outside its tolerance")]);
    assert_eq!(sandbox.read("fieldproof-out/checks.csv").matches(",pass,").count(), 72);
}

#[test]
fn a_reference_altered_inside_its_tolerance_regresses() {
    let sandbox = coax();
    sandbox.edit(TABLE, "2,0,41.589\n", "2,0,41.5888\n");
    sandbox.run("verify").expect(1, &["half_slit_deg=0: the reference changed from 41.589 to 41.5888"]);
}

#[test]
fn a_nan_reference_fails() {
    let sandbox = coax();
    sandbox.edit(TABLE, ROW, "2,45,NaN\n");
    sandbox.run("verify").expect(1, &[&format!("FAIL {CHECK}: the reference is NaN")]);
}

#[test]
fn a_nan_result_fails() {
    let sandbox = cage(CAGE);
    let nan = "compare = \"sqrt(-impedance_ohm)\"\nagainst_compare = \"impedance_ohm\"";
    sandbox.edit(OWN_CASE, "compare = \"impedance_ohm\"", nan);
    sandbox.run("verify").expect(1, &["FAIL cage/coarse: the result is NaN"]);
}

#[test]
fn a_vanished_check_regresses() {
    let sandbox = coax();
    sandbox.edit(TABLE, ROW, "");
    sandbox.run("verify").expect(1, &[&format!("REGRESSED {CHECK}: the check has vanished")]);
}

#[test]
fn a_vanished_case_regresses_unless_other_cases_are_named() {
    let sandbox = Sandbox::with_cases(&["slit-coax"]);
    sandbox.write(OWN_CASE, CAGE);
    let sandbox = accepted(sandbox);
    std::fs::remove_dir_all(sandbox.path("reference-data/cage")).unwrap();
    sandbox.run("verify").expect(1, &["REGRESSED cage/coarse: the check has vanished"]);
    sandbox.run("verify slit-coax").expect(0, &[]);
}

#[test]
fn a_widened_tolerance_regresses_until_it_is_accepted() {
    let sandbox = coax();
    sandbox.edit(CASE, "\"printed-digits\"", "{ absolute = 0.001, why = \"to be safe\" }");
    sandbox.run("verify").expect(1, &[&format!("REGRESSED {CHECK}: the tolerance changed from 0.0005 to 0.001")]);
    sandbox.run("accept").expect(0, &[&format!("accepted {CHECK}")]);
    sandbox.run("verify").expect(0, &[]);
}

#[test]
fn an_error_that_doubles_inside_its_tolerance_regresses_and_one_that_halves_does_not() {
    let sandbox = cage(CAGE);
    sandbox.edit(OWN_CASE, "electrodes = 200", "electrodes = 100");
    let ran = sandbox.run("verify --json").expect(1, &["the error grew"]).json();
    assert_eq!((&ran["checks"][0]["verdict"], &ran["regressions"][0]["id"]), (&"pass".into(), &"coarse".into()));
    sandbox.edit(OWN_CASE, "electrodes = 100", "electrodes = 400");
    sandbox.run("verify").expect(0, &["Better than the baseline: 1"]);
}

#[test]
fn a_known_difference_is_pinned_and_says_so_when_it_agrees() {
    let sandbox = cage(&(CAGE.replace("0.05", "0.002") + "[[table.differs]]\nwhy = \"too few electrodes\"\n"));
    sandbox.edit(OWN_CASE, "electrodes = 200", "electrodes = 400");
    sandbox.run("verify").expect(1, &["REGRESSED cage/coarse: the result moved"]);
    sandbox.edit(OWN_CASE, "electrodes = 400", "electrodes = 800");
    sandbox.run("verify").expect(0, &["NOTE cage/coarse: listed as a known difference, but it agrees now"]);
}

#[test]
fn a_failure_cannot_be_hidden_behind_a_remark() {
    let sandbox = cage(CAGE);
    sandbox.write(OWN_CASE, CAGE.to_owned() + "[[table.undetermined]]\nmissing = \"nothing\"\n");
    sandbox.run("verify").expect(1, &["the verdict changed from pass to undetermined"]);
}

#[test]
fn a_failure_cannot_be_accepted_without_a_reason() {
    let sandbox = coax();
    let before = sandbox.read("reports/baseline.csv");
    sandbox.edit(TABLE, ROW, "2,45,45.948\n");
    sandbox.run("accept").expect(1, &["left as it was"]);
    assert_eq!(sandbox.read("reports/baseline.csv"), before);
}

#[test]
fn a_copy_of_a_case_is_held_to_the_built_in_baseline() {
    let sandbox = Sandbox::with_cases(&["slit-coax"]);
    assert!(!sandbox.run("verify").expect(0, &[]).stdout.contains("Not in the baseline"));
    sandbox.edit(TABLE, ROW, "");
    sandbox.run("verify").expect(1, &["has vanished"]);
}

#[test]
fn a_solver_that_refuses_loses_no_other_case() {
    let sandbox = released_coax();
    sandbox.write(OWN_CASE, CAGE.replace("electrodes = 200", "electrodes = 201"));
    let ran = sandbox.run("verify --json").expect(1, &["not computed: electrodes: must be a multiple of 2"]).json();
    assert_eq!(ran["checks"].as_array().unwrap().iter().filter(|check| check["verdict"] == "pass").count(), 73);
}
