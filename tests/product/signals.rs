//! Recorded currents and heating logs, among them those that break the methods' assumptions.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use fieldproof::models::{cable_heating, current_spectrum as spectrum, eccentricity};
use fieldproof::{Column, DataTable};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::support::{Sandbox, shared, skip};

fn recorded(rate_hz: f64, values: Vec<f64>) -> spectrum::Input {
    let mut input = spectrum::Input::default();
    input.recording = Some(Arc::new(DataTable::new("test", vec![Column::new("current", "A", values)])));
    input.sample_rate_hz = Some(rate_hz);
    input
}

/// A sum of sines, each given as its frequency and amplitude.
fn tones(rate_hz: f64, samples: usize, lines: &[(f64, f64)]) -> spectrum::Input {
    let at = |k: usize| lines.iter().map(|(hz, size)| size * (TAU * hz * k as f64 / rate_hz).sin()).sum();
    recorded(rate_hz, (0..samples).map(at).collect())
}

#[test]
fn a_recording_of_the_simulated_current_gives_the_same_lines() {
    let mut machine = eccentricity::Input::default();
    (machine.r#static, machine.dynamic, machine.currents) = (0.2, 0.3, true);
    let simulated = eccentricity::solve(&machine).unwrap().output;
    // Not a whole number of revolutions, so that no line falls on a bin.
    let samples = simulated.waveform_a.unwrap().into_iter().cycle().take(250_000).collect();
    let read = spectrum::solve(&recorded(60.0 * 2880.0, samples)).unwrap().output;
    let harmonics = simulated.harmonic_a.unwrap();
    assert!((read.supply_hz - 60.0).abs() < 1e-5);
    assert_eq!((read.harmonic_a.len(), read.sideband_a.len()), (19, 2));
    let sidebands = simulated.sideband_a.unwrap();
    for (read, simulated) in read.harmonic_a.iter().zip(&harmonics).chain(read.sideband_a.iter().zip(&sidebands)) {
        assert!((read - simulated).abs() < 2e-6 * harmonics[0], "{read} against {simulated}");
    }
}

#[test]
fn lines_that_a_recording_cannot_give_are_named() {
    let warnings = |input: spectrum::Input| spectrum::solve(&input).unwrap().warnings.join("\n");
    assert_eq!(warnings(tones(5000.0, 2000, &[(50.0, 1.0)])), "");
    assert!(warnings(tones(2000.0, 2000, &[(60.0, 1.0)])).contains("harmonics 17, 18, 19, at or above the Nyquist"));
    assert!(warnings(tones(1200.0, 1200, &[(60.0, 1.0)])).contains("harmonic 13 onto harmonic 7"));
    assert!(warnings(tones(5000.0, 500, &[(50.0, 1.0)])).contains("sidebands -1, +1, within 40.000 Hz"));
    assert!(warnings(tones(5000.0, 5000, &[(50.0, 1.0), (333.0, 0.9), (710.0, 0.9)])).contains("half of the power"));
    let starting = (0..5000).map(|k| (1.0 + 5.0 * (-0.002 * f64::from(k)).exp()) * (0.02 * PI * f64::from(k)).sin());
    assert!(warnings(recorded(5000.0, starting.collect())).contains("size changes"));
}

#[test]
fn recordings_without_a_spectrum_are_refused() {
    let refusal = |input: spectrum::Input| spectrum::solve(&input).unwrap_err().to_string();
    assert!(refusal(spectrum::Input::default()).contains("recording=FILE"));
    assert!(refusal(recorded(1000.0, vec![2.0; 100])).contains("constant"));
    assert!(refusal(recorded(1000.0, vec![1.0, 2.0, 1.0])).contains("samples"));
    assert!(refusal(tones(5000.0, 250, &[(50.0, 1.0)])).contains("too short"));
    let mut slow = tones(100.0, 500, &[(60.0, 1.0)]);
    slow.frequency_hz = Some(60.0);
    assert!(refusal(slow).contains("sampling rate is too low"));
}

#[test]
fn measured_motor_currents_are_compared() {
    let Some(folder) = shared("user-files/motor-current") else { return skip("there is no ../shared") };
    let sandbox = Sandbox::new();
    for (copy, file) in [("shorted.csv", "SC_A4_B0_C0_001.csv"), ("healthy.csv", "SC_HLT_001.csv")] {
        sandbox.write(copy, std::fs::read(folder.join(file)).unwrap());
    }
    let command = "solve current-spectrum recording=shorted.csv healthy=healthy.csv --json";
    sandbox.run(command).expect(2, &["channel=1"]);
    sandbox.run(&format!("{command} channel=1")).expect(2, &["sample_rate_hz"]);
    let ran = sandbox.run(&format!("{command} channel=1 sample_rate_hz=1000")).expect(0, &["Nyquist"]);
    let outputs = &ran.json()["outputs"];
    assert!((outputs["supply_hz"].as_f64().unwrap() - 60.0).abs() < 0.1);
    // At 1 kHz, the eighth harmonic is the last.
    assert_eq!(outputs["harmonic_change_percent"].as_array().unwrap().len(), 8);
    assert!(outputs["harmonic_change_percent"][0].as_f64().unwrap() > 10.0, "shorted turns draw more current");
}

/// Four seconds of 10 A at 49.9 Hz, with a fifth harmonic, noise, and sidebands of this size for this speed.
fn motor(rate_hz: f64, rpm: f64, sideband_a: f64) -> Vec<f64> {
    let mut random = ChaCha8Rng::seed_from_u64(7);
    let lines = [(49.9, 10.0), (249.5, 0.3), (49.9 - rpm / 60.0, sideband_a), (49.9 + rpm / 60.0, sideband_a)];
    let at = |k: usize| {
        let clean: f64 = lines.iter().map(|(hz, size)| size * (TAU * hz * k as f64 / rate_hz).sin()).sum();
        clean + random.random_range(-0.01..0.01)
    };
    (0..(4.0 * rate_hz) as usize).map(at).collect()
}

fn induction_motor(rate_hz: f64, samples: Vec<f64>) -> spectrum::Input {
    let mut input = recorded(rate_hz, samples);
    (input.speed_rpm, input.harmonics) = (Some(1476.0), 3);
    input
}

#[test]
fn each_recording_has_its_own_speed() {
    for rpm in [1200.0, 1380.0, 1440.0, 1494.0, 1530.0] {
        let mut input = induction_motor(1000.0, motor(1000.0, rpm, 0.2));
        (input.healthy, input.harmonics) = (recorded(1000.0, motor(1000.0, 1476.0, 0.05)).recording, 1);
        let solution = spectrum::solve(&input).unwrap();
        assert!((60.0 * solution.output.rotor_hz - rpm).abs() < 0.1 && solution.warnings.is_empty(), "{solution:?}");
        let changes = solution.output.sideband_change_percent.unwrap();
        assert!(changes.len() == 2 && changes.iter().all(|change| (change - 300.0).abs() < 8.0), "{changes:?}");
    }
    let codes = |input: &spectrum::Input| spectrum::solve(input).unwrap().warning_codes;
    assert_eq!(codes(&induction_motor(1000.0, motor(1000.0, 1440.0, 0.0))), ["speed-not-found"]);
    assert_eq!(codes(&recorded(5000.0, motor(5000.0, 1440.0, 0.1))), ["rotor-slips"]);
    assert_eq!(codes(&recorded(5000.0, motor(5000.0, 1497.0, 0.1))), [""; 0]);
}

#[test]
fn faults_of_the_recorder_are_named_and_coarse_steps_are_not() {
    type Fault = fn(&mut Vec<f64>, usize);
    let faults: [(Fault, Option<&str>); 8] = [
        (|x, cycle| x[50 * cycle..55 * cycle].fill(0.0), Some("dropout")),
        (|x, cycle| x[50 * cycle..50 * cycle + cycle / 5].fill(0.0), Some("spike")),
        (|x, cycle| x[70 * cycle] += 5.0, Some("spike")),
        (|x, cycle| drop(x.drain(90 * cycle..90 * cycle + cycle / 4)), Some("spike")),
        (|x, _| x.iter_mut().for_each(|x| *x = x.clamp(-9.0, 9.0)), Some("clipping")),
        (|x, _| x.iter_mut().for_each(|x| *x = x.max(-10.0)), Some("clipping")),
        (|x, _| x.iter_mut().for_each(|x| *x = (*x * 10.0).round().clamp(-90.0, 90.0) / 10.0), Some("clipping")),
        (|x, _| x.iter_mut().for_each(|x| *x = (*x * 10.0).round() / 10.0), None),
    ];
    for (number, (fault, expected)) in faults.into_iter().enumerate() {
        for rate_hz in [1000.0, 10_000.0] {
            let mut samples = motor(rate_hz, 1476.0, 0.05);
            fault(&mut samples, (rate_hz / 50.0) as usize);
            let codes = spectrum::solve(&induction_motor(rate_hz, samples)).unwrap().warning_codes;
            assert_eq!(codes.first().copied(), expected, "fault {number} at {rate_hz} Hz: {codes:?}");
        }
    }
}

#[test]
fn noise_after_clipping_and_harmonics_around_a_dropout_hide_neither() {
    let mut random = ChaCha8Rng::seed_from_u64(3);
    let mut codes = |third: f64, fault: fn(usize, f64) -> f64| {
        let clean = motor(5000.0, 1476.0, 0.05).into_iter().enumerate();
        let distorted = clean.map(|(k, x)| fault(k, x + third * (3.0 * TAU * 49.9 * k as f64 / 5000.0).sin()));
        let samples = distorted.map(|x| x + random.random_range(-0.02..0.02)).collect();
        spectrum::solve(&induction_motor(5000.0, samples)).unwrap().warning_codes
    };
    assert!(codes(0.0, |_, x| x.clamp(-8.0, 8.0)).contains(&"clipping"));
    assert!(codes(2.5, |k, x| if (9000..9020).contains(&k) { 0.0 } else { x }).contains(&"spike"));
    // A third harmonic of a ninth makes the flattest crest that a smooth current has.
    for third in [0.0, 1.11, 1.5, 2.5] {
        assert_eq!(codes(third, |_, x| x), [""; 0], "a third harmonic of {third} A");
    }
}

#[test]
fn a_hole_shows_among_times_that_repeat() {
    let seconds = (0..8 * 3600).step_by(20).filter(|second| !(9000..14_000).contains(second));
    let minutes: Vec<f64> = seconds.map(|second| f64::from(second / 60)).collect();
    let temperature = |minute: &f64| 27.0 + 70.0 * (minute / 110.0).min((360.0 - minute) / 110.0).clamp(0.0, 1.0);
    let conductor = Column::new("conductor", "°C", minutes.iter().map(temperature).collect());
    let mut input = cable_heating::Input::default();
    input.log = Some(Arc::new(DataTable::new("log", vec![Column::new("time", "min", minutes), conductor])));
    input.cycles = 1;
    assert_eq!(cable_heating::solve(&input).unwrap().output.log_passes, Some(false));
}

#[test]
fn a_short_plateau_is_found_under_any_heading_or_is_said_not_to_be_audited() {
    let sandbox = Sandbox::new();
    let audit = |heading: &str, cell: &str, inputs: &str| {
        sandbox.write("log.csv", format!("cycle,low (°C),high (°C),{heading}\n1,96,99,{cell}\n2,96,99,{cell}\n"));
        sandbox.run(&format!("solve cable-heating cycles=2 log=log.csv {inputs}"))
    };
    for (heading, cell) in
        [("Plateau (min)", "10"), ("Holding time (min)", "10"), ("hold", "600"), ("hold (mm:ss)", "10:00")]
    {
        audit(heading, cell, "").expect(0, &["log_passes = false", "the plateau lasts 0.17 h"]);
    }
    sandbox.write("log.csv", "Cycle,Min,Max\n-,°C,°C\n11,96,99\n12,94,99\n");
    sandbox.run("solve cable-heating log=log.csv").expect(0, &["flagged_cycles = [12]"]);
    audit("duration (h)", "0.5", "").expect(0, &["is not audited", "`duration`"]);
    audit("current (A)", "500", "hold_s=1e4 cooled_within_k=0")
        .expect(0, &["`hold_s` is unused", "`cooled_within_k` is unused"]);
    sandbox.write("log.csv", "Time (h),Conductor setpoint (°C),TC1 (°C)\n0,25,25\n2,97,117\n5,97,117\n8,25,25\n");
    sandbox.run("solve cable-heating cycles=1 log=log.csv").expect(0, &["log_passes = false", "117.00 °C"]);
}

#[test]
fn a_hole_in_a_plateau_fails_the_audit_and_one_in_the_cooling_is_only_named() {
    let audit = |is_kept: fn(u32) -> bool| {
        let minutes: Vec<f64> = (0..3 * 480).step_by(5).filter(|minute| is_kept(*minute)).map(f64::from).collect();
        let temperature =
            |minute: &f64| 27.0 + 70.0 * (minute % 480.0 / 110.0).min((360.0 - minute % 480.0) / 110.0).clamp(0.0, 1.0);
        let conductor = Column::new("conductor", "°C", minutes.iter().map(temperature).collect());
        let mut input = cable_heating::Input::default();
        input.log = Some(Arc::new(DataTable::new("log", vec![Column::new("time", "min", minutes), conductor])));
        input.cycles = 3;
        let solution = cable_heating::solve(&input).unwrap();
        (solution.output.flagged_cycles.unwrap(), solution.warning_codes)
    };
    assert_eq!(audit(|minute| minute != 650), (vec![], vec![]));
    assert_eq!(audit(|minute| minute < 480 || minute % 20 == 0), (vec![], vec![]));
    assert_eq!(audit(|minute| !(620..700).contains(&minute)), (vec![2], vec!["hole-in-log", "cycle-flagged"]));
    assert_eq!(audit(|minute| !(860..920).contains(&minute)), (vec![], vec!["hole-in-log"]));

    let sandbox = Sandbox::new();
    sandbox.write("log.csv", "cycle,low (°C),high (°C)\n1,96,98\n2,96,98\n4,96,98\n");
    sandbox
        .run("solve cable-heating log=log.csv cycles=3")
        .expect(0, &["from cycle 2 to cycle 4", "log_passes = false"]);
}

#[test]
fn an_input_of_the_heating_model_changes_an_output_or_is_called_unused() {
    let sandbox = Sandbox::with_cases(&["cable-heating-methods"]);
    let log = "log=reference-data/cable-heating-methods/series.csv ambient_c=25";
    let looser = "log=reference-data/cable-heating-methods/cycles.csv band_c=[94,101] hold_s=6000 cooled_within_k=11";
    for (input, used_in) in [
        ("shells=20", ""),
        ("steps=200", ""),
        ("band_c=[90,100]", log),
        ("hold_s=10", log),
        ("cooled_within_k=50", log),
        ("cycles=2", looser),
    ] {
        let run = |inputs: &str| sandbox.run(&format!("solve cable-heating {inputs}")).expect(0, &[]);
        assert_ne!(run(used_in).stdout, run(&format!("{used_in} {input}")).stdout, "{input}");
        let unused_in = "method=laplace surface_w_per_m2_k=12";
        assert_eq!(run(unused_in).stdout, run(&format!("{unused_in} {input}")).expect(0, &["is unused"]).stdout);
    }
}

#[test]
fn the_shared_recordings_give_the_right_answer_or_name_their_fault() {
    let Some(folder) = shared("faults/signals") else { return skip("there is no ../shared") };
    let sandbox = Sandbox::new();
    sandbox.copy(folder, "");
    let compare = |file: &str| {
        sandbox.run(&format!(
            "solve current-spectrum healthy=motor-1476rpm.csv speed_rpm=1476 harmonics=1 recording={file} --json"
        ))
    };
    let worse = compare("motor-1440rpm-worse.csv").expect(0, &[]);
    assert_eq!(worse.stderr, "");
    assert!((worse.json()["outputs"]["sideband_change_percent"][0].as_f64().unwrap() - 300.0).abs() < 3.0);
    compare("motor-dropout.csv").expect(0, &["there is a dropout about 1.8"]);
    assert_eq!(compare("motor-clipped.csv").json()["warning_codes"].to_string(), r#"["clipping"]"#);
    sandbox
        .run("solve cable-heating log=heating-log-with-hole.csv")
        .expect(0, &["cycle 4: its plateau is not shown", "log_passes = false"]);
}
