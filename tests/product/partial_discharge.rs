//! Location from traces that are made here, in the time domain, and refusal of traces that hold no position.

#[path = "../../benches/locator/trial.rs"]
mod trial;

use std::f64::consts::TAU;
use std::sync::Arc;

use fieldproof::models::pd_locate;
use fieldproof::{Column, DataTable, ErrorKind};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;
use trial::traces::Kind;

use crate::support::{Sandbox, shared, skip};

/// Cells of the simulated line. A wave crosses one in each sample.
const CELLS: usize = 200;
const RATE_HZ: f64 = 1e9;
const LENGTH_M: f64 = 30.0;
const VELOCITY: f64 = LENGTH_M * RATE_HZ / CELLS as f64;
const TRIP: usize = 2 * CELLS;

/// A line of unit impedance, as two travelling waves that are joined by its resistance.
struct Line {
    /// The whole line's resistance.
    resistance: f64,
    /// The terminal's capacitance over the whole line's.
    load: f64,
}

impl Line {
    fn terminal_current(&self, cell: usize, samples: usize, source: impl Fn(f64) -> f64) -> Vec<f64> {
        let (mut up, mut down, mut voltage) = ([0.0; CELLS], [0.0; CELLS], 0.0);
        let (mixing, capacitance) =
            (self.resistance / (self.resistance + 2.0 * CELLS as f64), self.load * CELLS as f64);
        let step = |sample: usize| {
            for (up, down) in up.iter_mut().zip(&mut down) {
                let scattered = mixing * (*down - *up);
                (*up, *down) = (*up + scattered, *down - scattered);
            }
            let current = (2.0 * up[0] - voltage) / (1.0 + 0.5 / capacitance);
            let (from_terminal, from_earth) = (up[0] - current, -down[CELLS - 1]);
            voltage += current / capacitance;
            up.rotate_left(1);
            down.rotate_right(1);
            (down[0], up[CELLS - 1]) = (from_terminal, from_earth);
            up[cell - 1] += source(sample as f64);
            down[cell] += source(sample as f64);
            current
        };
        (0..samples).map(step).collect()
    }
}

fn gaussian(centre: f64, deviation: f64) -> impl Fn(f64) -> f64 {
    move |time| (-0.5 * ((time - centre) / deviation).powi(2)).exp()
}

/// Adds an offset, and noise of this part of the peak.
fn measured(clean: Vec<f64>, noise: f64, random: &mut ChaCha8Rng) -> Vec<f64> {
    let peak = clean.iter().fold(0.0, |peak, sample| sample.abs().max(peak));
    clean.into_iter().map(|sample| sample + peak * (0.4 + noise * random.sample::<f64, _>(StandardNormal))).collect()
}

fn table(samples: Vec<f64>) -> Option<Arc<DataTable>> {
    Some(Arc::new(DataTable::new("trace", vec![Column::new("current", "A", samples)])))
}

fn input(samples: Vec<f64>) -> pd_locate::Input {
    let mut input = pd_locate::Input::default();
    (input.trace, input.sample_rate_hz) = (table(samples), Some(RATE_HZ));
    (input.length_m, input.velocity_m_per_s) = (Some(LENGTH_M), Some(VELOCITY));
    input
}

fn error_m(output: &pd_locate::Output, cell: usize) -> f64 {
    (output.position_m - LENGTH_M * cell as f64 / CELLS as f64).abs()
}

#[test]
fn lossy_lines_with_noise_and_offset_are_located_and_the_uncertainty_covers() {
    let (mut random, mut covered) = (ChaCha8Rng::seed_from_u64(1), 0);
    for trial in 0..40 {
        let line =
            Line { resistance: random.random_range(0.05..1.0), load: 10_f64.powf(random.random_range(-1.3..0.3)) };
        let (cell, start) = (random.random_range(4..185), random.random_range(20.0..1000.0));
        let tailed = |time: f64| (-(time - start).max(0.0) / 12.0).exp() - (-(time - start).max(0.0) / 2.0).exp();
        let source = |time| if trial % 2 == 0 { gaussian(start, 3.0)(time) } else { tailed(time) };
        let clean = line.terminal_current(cell, random.random_range(7..30) * TRIP, source);
        let output = pd_locate::solve(&input(measured(clean, 0.02, &mut random))).expect("a position").output;
        assert!(error_m(&output, cell) < 0.02 * LENGTH_M, "trial {trial}: {output:?}");
        covered += usize::from(error_m(&output, cell) <= output.uncertainty_m);
    }
    assert!(covered >= 36, "{covered} of 40");
}

#[test]
fn a_line_that_still_rings_from_the_pulse_before_is_located() {
    let period = 9 * TRIP + 37;
    let source = |time: f64| gaussian(500.0, 3.0)(time % period as f64);
    let clean = Line { resistance: 0.06, load: 0.3 }.terminal_current(83, 20 * period, source).split_off(19 * period);
    let output = pd_locate::solve(&input(measured(clean, 0.01, &mut ChaCha8Rng::seed_from_u64(2)))).unwrap().output;
    assert!(error_m(&output, 83) < 0.005 * LENGTH_M, "{output:?}");
}

#[test]
fn a_speed_that_is_a_little_wrong_is_corrected_with_a_warning() {
    let mut input = input(Line { resistance: 0.3, load: 0.3 }.terminal_current(60, 12 * TRIP, gaussian(300.0, 3.0)));
    input.velocity_m_per_s = Some(1.08 * VELOCITY);
    let solution = pd_locate::solve(&input).unwrap();
    assert!(error_m(&solution.output, 60) < 0.005 * LENGTH_M, "{solution:?}");
    assert!(solution.warnings[0].contains("speed"));
}

#[test]
fn traces_that_are_not_from_a_line_give_no_position() {
    let mut random = ChaCha8Rng::seed_from_u64(3);
    for trial in 0..30 {
        let (rate, cycles) = (random.random_range(0.2..4.0), 10_f64.powf(random.random_range(-0.6..1.1)));
        let (mut smoothed, mut draws) = (0.0, ChaCha8Rng::seed_from_u64(trial));
        let mut shape = |trips: f64| {
            let (white, since) = (draws.sample::<f64, _>(StandardNormal), (trips - 1.3).max(0.0));
            smoothed += 0.02 * rate * (white - smoothed);
            match trial % 10 {
                0 => white,
                1 => smoothed,
                2 => (TAU * cycles * trips).sin(),
                3 => f64::from(since > 0.0),
                4 => gaussian(1.3, 0.02 * rate)(trips),
                5 => (-20.0 * rate * since).exp() - (-100.0 * since).exp(),
                6 => (-rate * since).exp() * (TAU * cycles * since).sin(),
                7 => f64::from(since > 0.0 && since < 0.25 * rate),
                8 => f64::from((cycles * trips).fract() < 0.3),
                _ => f64::from(since > 0.0) * (-rate * since).exp() * smoothed,
            }
        };
        let clean = (0..10 * TRIP).map(|sample| shape(sample as f64 / TRIP as f64)).collect();
        let refusal =
            pd_locate::solve(&input(measured(clean, 0.005, &mut random))).expect_err(&format!("trial {trial}"));
        assert_eq!(refusal.kind(), ErrorKind::Numerical);
    }
    for samples in [vec![0.7; 5000], vec![0.2, 0.9], vec![0.0, 1.0, 0.0, -1.0, 0.0]] {
        assert_eq!(pd_locate::solve(&input(samples)).unwrap_err().kind(), ErrorKind::Numerical);
    }
}

#[test]
fn the_command_draws_the_notches_or_refuses_with_status_1() {
    let (sandbox, mut random) = (Sandbox::new(), ChaCha8Rng::seed_from_u64(4));
    let mut write = |file: &str, clean: Vec<f64>, noise: f64| {
        let rows =
            measured(clean, noise, &mut random).into_iter().enumerate().map(|(ns, amps)| format!("{ns},{amps}\n"));
        sandbox.write(file, format!("time (ns),current (A)\n{}", rows.collect::<String>()));
    };
    write("pulse.csv", Line { resistance: 0.3, load: 0.3 }.terminal_current(115, 4000, gaussian(300.0, 3.0)), 0.01);
    write("noise.csv", vec![1.0; 4000], 1.0);
    let line = format!("length_m={LENGTH_M} velocity_m_per_s={VELOCITY}");

    let located =
        sandbox.run(&format!("solve pd-locate trace=pulse.csv {line} coils=12 --json --out out")).expect(0, &[]);
    assert_eq!(located.json()["outputs"]["coil"].as_f64(), Some(7.0));
    let files = std::fs::read_dir(sandbox.path("out")).unwrap().map(|file| file.unwrap().file_name());
    assert!(files.into_iter().any(|name| name.to_string_lossy().ends_with("notches.svg")));

    let refused = sandbox.run(&format!("solve pd-locate trace=noise.csv {line}")).expect(1, &["no usable notch"]);
    assert!(!refused.stdout.contains("position_m"));
    sandbox.run("solve pd-locate trace=pulse.csv length_m=30").expect(2, &["velocity_m_per_s"]);
    sandbox.run(&format!("solve pd-locate {line}")).expect(2, &["trace="]);
}

#[test]
fn real_oscilloscope_files_of_other_signals_give_no_position() {
    let Some(path) = shared("user-files/scope") else { return skip("there is no ../shared") };
    let files = std::fs::read_dir(path).unwrap();
    let sandbox = Sandbox::new();
    for file in files {
        sandbox.write("scope.csv", std::fs::read(file.unwrap().path()).unwrap());
        for (channel, length) in [(2, 5.0), (3, 28.32), (2, 10_000.0)] {
            let inputs = format!("trace=scope.csv channel={channel} length_m={length} velocity_m_per_s=1.5e8");
            sandbox.run(&format!("solve pd-locate {inputs}")).expect(1, &["no usable notch"]);
        }
    }
}

#[test]
fn impossible_lines_are_refused_by_name() {
    let sandbox = Sandbox::with_cases(&["pd-locate"]);
    sandbox.run("solve pd-line source_m=30").expect(2, &["source_m"]);
    let command = "solve pd-locate trace=reference-data/pd-locate/third.csv length_m=40 velocity_m_per_s=1.6e8";
    sandbox.run(&format!("{command} far_end=resistance far_end_ohm=50")).expect(2, &["impedance_ohm"]);
    sandbox.run(&format!("{command} far_end=resistance far_end_ohm=50 impedance_ohm=52")).expect(2, &["no echo"]);
    sandbox.run(&format!("{command} far_end_ohm=50")).expect(0, &["`far_end_ohm` is unused"]);
}

#[test]
fn no_position_is_both_wrong_and_unwarned_in_a_small_trial() {
    for (kind, first) in
        [Kind::Single, Kind::Double, Kind::OtherShape, Kind::OtherEnd, Kind::StatedEnd].into_iter().zip(5..)
    {
        let tally = trial::run(kind, 1000 * first..1000 * first + 12);
        assert!(tally.silently_wrong.is_empty(), "{kind:?}: {tally:?}");
        let is_assumed = matches!(kind, Kind::Single | Kind::StatedEnd);
        assert!(!is_assumed || tally.right[0] >= 9, "{kind:?}: {tally:?}");
    }
}

#[test]
fn a_second_pulse_that_passes_for_the_echo_draws_a_warning() {
    for (seed, words) in [(2_000_707, "swings both ways"), (2_000_696, "comes with the first one's echo")] {
        let solution = pd_locate::solve(&trial::input(&trial::traces::Trace::draw(Kind::Double, seed))).unwrap();
        assert!(solution.warning_codes == ["second-pulse"] && solution.warnings[0].contains(words), "{solution:?}");
    }
}

#[test]
fn a_cable_with_an_open_end_and_a_matched_recorder_is_located() {
    let pulses = |sample: usize| gaussian(300.0, 4.0)(sample as f64) + 0.8 * gaussian(580.0, 4.0)(sample as f64);
    let mut input = input(measured((0..1600).map(pulses).collect(), 0.003, &mut ChaCha8Rng::seed_from_u64(6)));
    assert_eq!(pd_locate::solve(&input).unwrap_err().code(), "no-position");
    input.far_end = pd_locate::FarEnd::Open;
    let solution = pd_locate::solve(&input).unwrap();
    assert!(error_m(&solution.output, 60) < 0.005 * LENGTH_M, "{solution:?}");
}

#[test]
fn the_shared_traces_give_the_right_position_or_none() {
    let Some(folder) = shared("faults/signals") else { return skip("there is no ../shared") };
    let locate = |file: &str, inputs: &str| {
        Sandbox::new().run(&format!("solve pd-locate 'trace={}' {inputs} --json", folder.join(file).display()))
    };
    for (file, cause) in
        [("burst-20m-250ns.csv", "two pulses"), ("burst-37m-80ns.csv", "two pulses"), ("rect-39.5.csv", "flat-topped")]
    {
        locate(file, "length_m=40 velocity_m_per_s=1.6e8").expect(1, &[cause]);
    }
    for (file, inputs, position, codes) in [
        ("open-end.csv", "length_m=40 velocity_m_per_s=1.58e8", 37.48, r#"["far-end-differs"]"#),
        ("open-end.csv", "length_m=40 velocity_m_per_s=1.58e8 far_end=open", 37.48, "[]"),
        ("open-cable.csv", "length_m=200 velocity_m_per_s=1.7e8 far_end=open", 60.0, "[]"),
    ] {
        let answer = locate(file, inputs).expect(0, &[]).json();
        assert!((answer["outputs"]["position_m"].as_f64().unwrap() - position).abs() < 0.2, "{answer}");
        assert_eq!(answer["warning_codes"].to_string(), codes);
    }
}
