//! The eccentric generator away from the inputs of its cases, and the spectrum of recorded currents.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use fieldproof::models::current_spectrum as spectrum;
use fieldproof::models::eccentricity::{Input, Method, Output, Windings, solve};
use fieldproof::{Column, DataTable};
use nalgebra::{Matrix3, Matrix4, Matrix4x3, Vector3, Vector4};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::support::{Sandbox, shared, skip};

fn machine(change: impl FnOnce(&mut Input)) -> Input {
    let mut input = Input::default();
    change(&mut input);
    input
}

fn symmetric([aa, bb, cc, ff, ab, ac, bc, af, bf, cf]: [f64; 10]) -> Matrix4<f64> {
    Matrix4::from([[aa, ab, ac, af], [ab, bb, bc, bf], [ac, bc, cc, cf], [af, bf, cf, ff]])
}

fn inductances(input: &Input) -> Matrix4<f64> {
    let Output { l_aa_h, l_bb_h, l_cc_h, l_ff_h, l_ab_h, l_ac_h, l_bc_h, l_af_h, l_bf_h, l_cf_h, .. } =
        solve(input).unwrap().output;
    symmetric([l_aa_h, l_bb_h, l_cc_h, l_ff_h, l_ab_h, l_ac_h, l_bc_h, l_af_h, l_bf_h, l_cf_h])
}

#[test]
fn the_closed_form_matches_quadrature_on_random_machines() {
    let (mut random, mut built) = (ChaCha8Rng::seed_from_u64(6), 0);
    for _ in 0..400 {
        let mut input = Input::default();
        (input.poles, input.slots) = (2 * random.random_range(1..9), 3 * random.random_range(1..40));
        input.coil_pitch_slots = random.random_range(1..=input.slots.div_ceil(input.poles));
        input.pole_arc = random.random_range(0.2..1.1_f64).min(1.0);
        input.r#static = random.random_range(0.0..0.99);
        input.dynamic = random.random_range(0.0..0.999 - input.r#static);
        [input.static_angle_deg, input.dynamic_angle_deg, input.rotor_angle_deg] =
            [(); 3].map(|()| random.random_range(-720.0..720.0));
        input.windings = if random.random_bool(0.3) { Windings::Sinusoidal } else { Windings::Coils };
        if solve(&input).is_err() {
            continue;
        }
        built += 1;
        let closed = inductances(&input);
        input.method = Method::Quadrature;
        let difference = closed - inductances(&input);
        for (x, y) in (0..4).flat_map(|x| (0..4).map(move |y| (x, y))) {
            let scale = (closed[(x, x)] * closed[(y, y)]).sqrt() + 1e-6;
            assert!(difference[(x, y)].abs() < 1e-9 * scale, "{x}, {y} of {input:?}");
        }
    }
    assert!(built > 200, "only {built} windings could be built");
}

/// Another way to the steady state: Runge-Kutta steps from rest until the transient has died.
#[test]
fn the_periodic_currents_are_the_end_of_a_transient() {
    const STEPS: usize = 2880;
    let input = machine(|input| {
        (input.r#static, input.dynamic, input.static_angle_deg) = (0.3, 0.35, 20.0);
        (input.currents, input.angles, input.field_resistance_ohm) = (true, Some(2 * STEPS), 150.0);
    });
    let output = solve(&input).unwrap().output;
    let Output { table_aa_h: aa, table_bb_h: bb, table_cc_h: cc, table_ff_h: ff, table_ab_h: ab, .. } = &output;
    let Output { table_ac_h: ac, table_bc_h: bc, table_af_h: af, table_bf_h: bf, table_cf_h: cf, .. } = &output;
    let columns = [aa, bb, cc, ff, ab, ac, bc, af, bf, cf].map(|column| column.as_ref().unwrap());

    // The phase currents in terms of those of a, c and the field.
    let wiring = Matrix4x3::from([[1.0, -1.0, 0.0, 0.0], [0.0, -1.0, 1.0, 0.0], [0.0, 0.0, 0.0, 1.0]]);
    let wired = |matrix: Matrix4<f64>| wiring.transpose() * matrix * wiring;
    let diagonal = |phase, field| Matrix4::from_diagonal(&Vector4::new(phase, phase, phase, field));
    let resistance =
        wired(diagonal(input.stator_resistance_ohm + input.load_resistance_ohm, input.field_resistance_ohm));
    let inverse = |k: usize| {
        wired(symmetric(columns.map(|column| column[k])) + diagonal(input.load_inductance_h, 0.0)).try_inverse()
    };
    let inverses: Vec<Matrix3<f64>> = (0..2 * STEPS).map(|k| inverse(k).unwrap()).collect();
    let voltage = Vector3::new(0.0, 0.0, input.field_resistance_ohm * input.field_current_a);
    let slope = |k: usize, flux: Vector3<f64>| voltage - resistance * (inverses[k % (2 * STEPS)] * flux);

    let (step, mut flux) = (2.0 / input.frequency_hz / STEPS as f64, Vector3::zeros());
    let (waveform, mut worst) = (output.waveform_a.as_ref().unwrap(), 0.0_f64);
    for revolution in 0..15 {
        for k in (0..2 * STEPS).step_by(2) {
            if revolution == 14 {
                worst = worst.max(((inverses[k] * flux)[0] - waveform[k]).abs());
            }
            let first = slope(k, flux);
            let second = slope(k + 1, flux + 0.5 * step * first);
            let third = slope(k + 1, flux + 0.5 * step * second);
            flux += step / 6.0 * (first + 2.0 * second + 2.0 * third + slope(k + 2, flux + step * third));
        }
    }
    assert!(worst < 2e-5 * output.harmonic_a.unwrap()[0], "{worst} A");
}

#[test]
fn impossible_machines_are_refused_with_the_reason() {
    let refusals = [
        ("static=0.7 dynamic=0.3", "add up to 1 or more"),
        ("static=1", "add up to 1 or more"),
        ("poles=5", "poles come in pairs"),
        ("slots=50", "no balanced three-phase winding"),
        ("slots=48 poles=6 coil_pitch_slots=7", "here of 9"),
        ("coil_pitch_slots=24", "spans two poles or more"),
        ("gap_m=0.5", "less than radius_m"),
        ("method=fem currents=true", "use method=closed-form"),
        ("method=fem gap_m=1e-6", "unknowns"),
        ("method=fem angles=100000", "too long"),
        ("method=fem windings=sinusoidal", "smooth rotor"),
        ("method=fem pole_height_m=1", "less than the rotor's radius"),
    ];
    let sandbox = Sandbox::new();
    for (inputs, reason) in refusals {
        sandbox.run(&format!("solve eccentricity {inputs}")).expect(2, &[reason]);
    }
}

#[test]
fn doubtful_machines_are_warned_of() {
    let warnings = |input: Input| solve(&input).unwrap().warnings.join("\n");
    assert_eq!(warnings(machine(|input| (input.r#static, input.currents) = (0.5, true))), "");
    assert!(warnings(machine(|input| input.gap_m = 0.03)).contains("fringing"));
    assert!(warnings(machine(|input| input.poles = 2)).contains("winding factor"));
    assert!(warnings(machine(|input| (input.currents, input.field_current_a) = (true, 165.0))).contains("8.8 T"));
    let shorted =
        |input: &mut Input| (input.currents, input.load_resistance_ohm, input.load_inductance_h) = (true, 0.0, 0.0);
    assert!(warnings(machine(shorted)).contains("leakage"));
}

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
    let simulated = solve(&machine(|input| (input.r#static, input.dynamic, input.currents) = (0.2, 0.3, true)));
    let simulated = simulated.unwrap().output;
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
