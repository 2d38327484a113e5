//! The counts by evidence, and the bias and scatter.

use serde_json::{Value, json};

use super::fixtures::{SPRING_FILE, assert_holds, coax, with_spring};
use crate::support::Sandbox;

#[track_caller]
fn assert_statistics(found: &Value, values: u64, expected: [f64; 3]) {
    assert_eq!(found["values"], values, "{found}");
    let floor = found["noise_floor"].as_f64().unwrap();
    for (key, expected) in ["bias", "scatter", "worst"].into_iter().zip(expected) {
        assert!((found[key].as_f64().unwrap() - expected).abs() <= 10.0 * floor && floor <= 1e-4, "{key}: {found}");
    }
}

#[test]
fn a_figure_counts_once_with_its_least_favourable_verdict() {
    let sandbox = coax();
    let sentence = "1 measurement and 2 printed figures reproduced; 1 differs; 2 cannot be determined; 1 is an erratum";
    sandbox.run("verify").expect(0, &[sentence]);
    let results = sandbox.run("verify --json --out out").json();
    let counts = &results["scorecard"]["evidence"];
    assert_eq!(counts.as_object().unwrap().keys().collect::<Vec<_>>(), ["measured", "printed", "exact"]);
    assert_eq!(
        counts["printed"],
        json!({ "pass": 2, "fail": 0, "erratum": 1, "fitted": 0, "differs": 1, "undetermined": 2, "unanswered": 0 })
    );
    assert_eq!(counts["exact"]["pass"], 2, "two curves, each with two checks");
    assert_eq!(results["checks"].as_array().unwrap().len(), 16);
    assert_holds(
        &sandbox.read("out/checks.csv"),
        &[",evidence,tolerance_basis,", ",measured,source,", ",printed,judgement,"],
    );
}

#[test]
fn bias_and_scatter_count_failures_and_leave_out_a_reference_of_zero() {
    let sandbox = with_spring(Sandbox::new());
    let statistics = || {
        sandbox.run("check spring mine.csv --json").json()["scorecard"]["cases"]["spring"]["exact"]["deviations"]
            .clone()
    };
    sandbox.run("check spring mine.csv").expect(1, &["3 exact comparisons passed; 1 failed."]);
    assert_statistics(&statistics(), 3, [0.03, 7e-4f64.sqrt(), 0.06]);

    // As the points of one curve, they deviate by 2, 3, 2 and 24 N, and the peak is 400 N.
    let tolerance = r#"{ absolute = 10, why = "a test" }"#;
    sandbox.edit(SPRING_FILE, &format!("tolerance = {tolerance}"), &format!("profile.rms = {tolerance}"));
    assert_statistics(&statistics(), 4, [7.75 / 400.0, (352.75f64 / 3.0).sqrt() / 400.0, 0.06]);

    sandbox.edit(SPRING_FILE, "profile.rms", "relation = \"at-least\"\ntolerance");
    assert_eq!(statistics(), Value::Null, "a bound is no value to meet");
}

#[test]
fn a_figure_that_is_undetermined_in_one_table_gives_no_deviation_in_another() {
    let results = coax().run("verify --json").json();
    let printed = &results["scorecard"]["cases"]["coax"]["printed"]["deviations"];
    // Three figures of Table 1, in two tables each, and the two corrected rows of equation 3.
    assert_eq!(printed["values"], 8);
    assert!((printed["worst"].as_f64().unwrap() - (1.0 - 83.120 / 84.0)).abs() < 1e-4, "{printed}");
}

#[test]
fn a_figure_that_repeats_another_counts_as_that_one() {
    let sandbox = Sandbox::new();
    let case = r#"
title = "Lines"
model = "slit-coax"
source = { authors = "Author", title = "On lines" }

[[table]]
id = "closed"
inputs = { half_slit_deg = 0 }
rows = [{ b_over_a = 2, impedance_ohm = "41.56" }, { b_over_a = 4, impedance_ohm = "83.12", twice = "41.56" }]
compare = "impedance_ohm"
kind = "published"
tolerance = "printed-digits"
counts_as = "impedance"
counts_by = "twice"
"#;
    sandbox.write("reference-data/lines/case.toml", case);
    sandbox.run("verify").expect(0, &["1 printed figure reproduced"]);
    sandbox.edit("reference-data/lines/case.toml", "counts_by = \"twice\"", "counts_by = \"half\"");
    sandbox.run("verify").expect(2, &["column", "half"]);
}
