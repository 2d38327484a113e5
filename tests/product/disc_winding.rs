//! The disc winding's locator on measured taps and on users' files, and its refusals.

use std::fs;

use serde_json::Value;

use crate::support::{Sandbox, shared, skip};

/// A winding that is quick to solve, with its first resonance near 1 MHz.
const SMALL: &str = "solve disc-winding discs=4 turns_per_disc=6 inner_radius_m=0.8 max_frequency_hz=3e6";

fn numbers(solved: &Value, output: &str) -> Vec<f64> {
    solved["outputs"][output].as_array().unwrap().iter().map(|value| value.as_f64().unwrap()).collect()
}

#[test]
fn the_measured_taps_are_located_within_a_disc_and_within_the_uncertainty() {
    let Some(file) = shared("benchmarks/disc-winding/tap_transfer.csv") else { return skip("there is no ../shared") };
    let sandbox = Sandbox::new();
    // The headings of the file name the taps.
    let text = fs::read_to_string(file).unwrap();
    sandbox.write(
        "taps.csv",
        format!("frequency_hz,a_db,a_deg,b_db,b_deg,c_db,c_deg\n{}", text.split_once('\n').unwrap().1),
    );
    for known in [true, false] {
        let ran = sandbox.run(&format!("solve disc-winding response=taps.csv charge_known={known} --json"));
        let solved = ran.expect(0, &[]).json();
        let (turns, uncertainties) = (numbers(&solved, "located_turns"), numbers(&solved, "uncertainties_turns"));
        for (k, tap) in [40.0, 120.0, 200.0].into_iter().enumerate() {
            assert!((turns[k] - tap).abs() <= uncertainties[k].min(20.0), "{turns:?} ± {uncertainties:?}");
        }
        // The first tap has its first peak at 182.4 kHz, and its first notch at 189.3 kHz.
        let on_line = solved["outputs"]["line_located_turn"].as_f64().unwrap();
        assert!((on_line - 280.0 * (1.0 - 182.4 / 189.3)).abs() < 1.0, "{on_line}");
    }
}

#[test]
fn a_response_of_unknown_size_is_located_by_its_shape_alone() {
    let sandbox = Sandbox::new();
    let frequencies: Vec<f64> = (0..120).map(|step| (2e5 * 1.022_f64.powi(step)).round()).collect();
    let listed = format!("{frequencies:?}").replace(' ', "");
    let solved = sandbox.run(&format!("{SMALL} source_turn=9 frequencies_hz={listed} --json")).expect(0, &[]).json();
    let rows = frequencies.iter().zip(numbers(&solved, "ratio")).rev();
    let rows: String = rows.map(|(hz, ratio)| format!("{};{}\n", 20.0 * ratio.log10() + 26.0, hz / 1e3)).collect();
    sandbox.write("pulse.csv", format!("Level (dB);Frequency (kHz)\n{rows}"));
    let located = sandbox.run(&format!("{SMALL} response=pulse.csv charge_known=false --json")).expect(0, &[]).json();
    assert_eq!(numbers(&located, "located_turns"), [9.0]);
    let ran = sandbox.run(&format!("{SMALL} response=pulse.csv"));
    assert!(ran.status != 0 && ran.stderr.contains("charge_known=false"), "{}", ran.stderr);
}

#[test]
fn impossible_windings_and_responses_are_refused_by_name() {
    let sandbox = Sandbox::new();
    sandbox.write("one.csv", "frequency_hz,level_db\n1e5,-3\n2e5,-4\n");
    sandbox.write("volts.csv", "frequency (Hz),level (V)\n1e5,0.5\n2e5,0.4\n");
    sandbox.write("trace.csv", "time (s),level (dB)\n1,-3\n2,-4\n");
    sandbox.write("high.csv", "frequency_hz,level_db\n1e7,-3\n2e7,-4\n");
    for (arguments, cause) in [
        ("source_turn=280", "source_turn: must be below 280"),
        ("discs=1 turns_per_disc=1", "discs times turns_per_disc"),
        ("discs=100 turns_per_disc=100", "discs times turns_per_disc"),
        ("corner_radius_m=0.002", "corner_radius_m: must be at most half"),
        ("inner_radius_m=0.01", "inner_radius_m: must be at least"),
        ("refinements=4", "lower order, refinements"),
        ("method=resolved", "frequencies_hz: this method takes at most"),
        ("response=one.csv charge_known=false", "at least 10 frequencies"),
        ("response=one.csv channel=other", "unknown column `other`"),
        ("response=volts.csv", "no level in dB"),
        ("response=trace.csv", "the frequency"),
        ("response=high.csv", "max_frequency_hz"),
    ] {
        sandbox.run(&format!("solve disc-winding {arguments}")).expect(2, &[cause]);
    }
}
