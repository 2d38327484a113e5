//! A baseline from an earlier release, after fieldproof has changed its own cases.

use super::{CASE, CHECK, released_coax};
use crate::support::Sandbox;

const HEADINGS: &str = "case,id,verdict,computed,error,reference,corrected,tolerance,relation,unit,format";
const OUTSIDE: &str = "check slit-coax r.csv --partial --baseline old.csv";

/// A baseline of version 1. Each line holds the cells from the verdict to the tolerance.
fn write_old_baseline(sandbox: &Sandbox, lines: &[(&str, &str)]) {
    let line = |(check, cells): &(&str, &str)| format!("{},{cells},equal,Ω,1\n", check.replacen('/', ",", 1));
    sandbox.write("old.csv", format!("{HEADINGS}\n{}", lines.iter().map(line).collect::<String>()));
}

fn answer(sandbox: &Sandbox, impedance: f64) {
    sandbox.write("r.csv", format!("b_over_a,half_slit_deg,value\n2,45,{impedance}\n"));
}

/// Runs the command that `ran` advises.
fn follow_advice(sandbox: &Sandbox, ran: &crate::support::Ran) {
    let advice = ran.stdout.lines().find_map(|line| line.strip_prefix("To accept the change, run: fieldproof "));
    sandbox.run(advice.unwrap()).expect(0, &["Wrote"]);
}

/// The lines of one case in the first release's baseline.
fn write_first_release(sandbox: &Sandbox, start: &str) {
    let lines =
        include_str!("../../../src/suite/baseline/released/1.csv").lines().filter(|line| line.starts_with(start));
    sandbox.write("old.csv", format!("{HEADINGS}\n{}\n", lines.collect::<Vec<_>>().join("\n")));
}

#[test]
fn our_changes_to_our_own_results_are_told_and_can_be_accepted() {
    let (sandbox, file) = (Sandbox::with_cases(&["step-up-down"]), "reference-data/step-up-down/case.toml");
    write_first_release(&sandbox, "step-up-down,");
    let gone = "step-up-down/switch-voltage/duty=0.8333333333";
    let changes = [&format!("CHANGED {gone}: the check was renamed or removed"), "No failures or regressions."];
    let ran = sandbox.run("verify --baseline old.csv").expect(0, &changes);

    // The same baseline does not excuse a copy of the case that the user has edited.
    let case = sandbox.read(file);
    sandbox.write(file, format!("{case}\n# Mine now.\n"));
    sandbox.run("verify --baseline old.csv").expect(1, &[&format!("REGRESSED {gone}: the check has vanished")]);
    sandbox.write(file, case.replace('\n', "\r\n"));

    follow_advice(&sandbox, &ran);
    assert!(!sandbox.run("verify --baseline old.csv").expect(0, &[]).stdout.contains("CHANGED"));
}

#[test]
fn a_baseline_that_holds_the_parts_of_a_complex_field_still_works() {
    let sandbox = Sandbox::new();
    sandbox.write("old.csv", include_str!("../../../src/suite/baseline/released/2.csv"));
    sandbox.run("verify team-7 --baseline old.csv").expect(0, &["CHANGED team-7/bz-re"]);
}

#[test]
fn a_tolerance_or_a_check_that_no_release_had_is_not_our_change() {
    let sandbox = Sandbox::with_cases(&["slit-coax"]);
    sandbox.run("accept --baseline old.csv").expect(0, &[]);
    sandbox.edit("old.csv", ",45.848,,0.0005,", ",45.848,,0.002,");
    sandbox.write("old.csv", sandbox.read("old.csv") + "slit-coax,table-0,pass,1.0,0.0,1.0,,0.1,equal,,built-in,,,2\n");
    let changes = [&format!("REGRESSED {CHECK}: the tolerance changed"), "REGRESSED slit-coax/table-0"];
    sandbox.run("verify --baseline old.csv").expect(1, &changes);
}

#[test]
fn a_flat_copy_of_an_earlier_releases_case_is_still_ours_until_it_is_edited() {
    let sandbox = released_coax();
    sandbox.run("verify").expect(0, &["copies from an earlier release", "Not in the baseline: 76."]);
    sandbox.run("accept").expect(0, &[]);
    sandbox.edit("reports/baseline.csv", &format!("{},pass", CHECK.replacen('/', ",", 1)), "slit-coax,resistance,pass");
    sandbox.run("verify").expect(0, &["CHANGED slit-coax/resistance"]);
    sandbox.edit(CASE, "\"printed-digits\"", "{ absolute = 0.001, why = \"to be safe\" }");
    sandbox.run("verify").expect(1, &["REGRESSED slit-coax/resistance", "the tolerance changed from 0.0005 to 0.001"]);
}

#[test]
fn a_change_of_ours_does_not_fail_a_users_solver_unless_its_result_got_worse() {
    let sandbox = Sandbox::new();
    write_first_release(&sandbox, "waveguide,fd/II-TE11,");
    let closed = "verify waveguide --table fd --solver false --baseline old.csv";
    sandbox.run(closed).expect(0, &["is no longer asked of other solvers"]);

    write_old_baseline(&sandbox, &[(CHECK, "pass,45.85,0.002,45.848,,0.45848")]);
    answer(&sandbox, 45.9);
    sandbox.run(&format!("{OUTSIDE} --tolerance 1%")).expect(1, &["REGRESSED", "the error grew from 0.002 to 0.052"]);
}

#[test]
fn a_check_that_is_left_out_of_a_partial_table_has_still_vanished() {
    let sandbox = Sandbox::new();
    write_old_baseline(&sandbox, &[("slit-coax/table-1/b_over_a=2/half_slit_deg=0", "pass,41.589,0.0,41.589,,0.0005")]);
    answer(&sandbox, 45.848);
    sandbox.run(OUTSIDE).expect(1, &["half_slit_deg=0: the check has vanished"]);
}

#[test]
fn the_rounding_that_is_now_added_to_an_aim_is_our_change_even_in_a_users_case() {
    let sandbox = Sandbox::with_cases(&["slit-coax"]);
    sandbox.write(CASE, sandbox.read(CASE) + "\n# Mine now.\n");
    write_old_baseline(&sandbox, &[(CHECK, "pass,45.85,0.002,45.848,,0.45848")]);
    answer(&sandbox, 45.85);
    sandbox.run(&format!("{OUTSIDE} --tolerance 1%")).expect(0, &["CHANGED", "from 0.45848 to 0.45898"]);
    sandbox.run(&format!("{OUTSIDE} --tolerance 2%")).expect(1, &["--tolerance is not the one that was accepted"]);
}

#[test]
fn an_old_baseline_of_other_results_is_not_overwritten_with_ours_by_a_slip() {
    let sandbox = Sandbox::new();
    write_old_baseline(&sandbox, &[(CHECK, "pass,45.85,0.002,45.848,,0.45848")]);
    sandbox.run("accept slit-coax --baseline old.csv").expect(2, &["does not say whose results", "--solver missing"]);
    assert!(sandbox.read("old.csv").starts_with(HEADINGS));
    sandbox.run("accept slit-coax --baseline old.csv --solver-name built-in").expect(0, &[]);
}
