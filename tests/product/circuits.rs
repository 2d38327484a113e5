//! The converter against ngspice, and the four small models on random inputs, users' logs and bad input.

use std::fs;
use std::io::ErrorKind;
use std::path::Path;
use std::process::Command;

use fieldproof::models::{cable_heating, filter_bank};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::json;

use crate::support::{REPOSITORY, Ran, Sandbox, skip};

/// Evenly spread in the logarithm.
pub fn between(random: &mut ChaCha8Rng, low: f64, high: f64) -> f64 {
    random.random_range(low.ln()..high.ln()).exp()
}

/// What ngspice prints for the project's netlist with these parameters; `None` if it is not installed.
fn ngspice(parameters: &[(&str, f64)]) -> Option<String> {
    let sandbox = Sandbox::new();
    let mut netlist = fs::read_to_string(Path::new(REPOSITORY).join("tools/converter.cir")).unwrap();
    for (name, value) in parameters {
        let line = netlist.lines().find(|line| line.starts_with(&format!(".param {name}="))).unwrap();
        netlist = netlist.replace(line, &format!(".param {name}={value}"));
    }
    sandbox.write("converter.cir", netlist);
    match Command::new("ngspice").arg("-b").arg(sandbox.path("converter.cir")).output() {
        Err(cause) if cause.kind() == ErrorKind::NotFound => None,
        ran => Some(String::from_utf8_lossy(&ran.unwrap().stdout).into_owned()),
    }
}

#[test]
fn the_converter_agrees_with_ngspice_from_rest() {
    // A small armature inductance and a lossy switch let the circuit settle in a few hundred periods.
    for (duty, emf, stop, discontinuous) in [(0.66, 35.0, 0.02, false), (0.34, 15.0, 0.03, true)] {
        let circuit = [("duty", duty), ("emf", emf), ("resistance", 0.1), ("armature_inductance", 1e-3)];
        let Some(printed) = ngspice(&[&circuit[..], &[("stop", stop), ("step", 4e-7)]].concat()) else {
            return skip("there is no ngspice");
        };
        let inputs = format!("duty={duty} emf_v={emf} switch_resistance_ohm=0.1 armature_inductance_h=1e-3");
        let ours = &Sandbox::new().run(&format!("solve step-up-down {inputs} --json")).json()["outputs"];
        assert_eq!(ours["discontinuous"], discontinuous);
        for name in ["armature_current_a", "inductor_current_a", "capacitor_voltage_v", "inductor_ripple_a"] {
            let line = printed.lines().find(|line| line.starts_with(name)).unwrap_or_else(|| panic!("{printed}"));
            let theirs: f64 = line.split(['=', ' ']).filter(|word| !word.is_empty()).nth(1).unwrap().parse().unwrap();
            assert!((ours[name].as_f64().unwrap() / theirs - 1.0).abs() < 1e-3, "{inputs}: {} and {line}", ours[name]);
        }
    }
}

#[test]
fn filters_of_any_odd_order_have_equal_lobes() {
    let mut random = ChaCha8Rng::seed_from_u64(2);
    for order in (1..=31).step_by(2).chain([61]) {
        for zero_pairs in [0, random.random_range(0..=order / 2), order / 2] {
            let mut input = filter_bank::Input::default();
            (input.order, input.zero_pairs) = (order, zero_pairs);
            input.stopband_db = 2.0 * order as f64 + random.random_range(10.0..50.0);
            let output = filter_bank::solve(&input).unwrap_or_else(|error| panic!("{error}: {input:?}")).output;
            assert_eq!((output.allpass_coefficients.len(), output.lobes_db.len()), (order / 2, zero_pairs));
            assert!(output.allpass_coefficients.is_sorted() && output.pole_radius < 1.0);
            assert!(output.lobes_db.iter().all(|lobe| (lobe - input.stopband_db).abs() < 1e-3), "{output:?}");
        }
    }
}

#[test]
fn random_cables_heat_and_cool_as_the_exact_solution_does() {
    let mut random = ChaCha8Rng::seed_from_u64(3);
    for _ in 0..40 {
        let mut input = cable_heating::Input::default();
        let layers = random.random_range(1..=4);
        let mut each_layer = |low, high| (0..layers).map(|_| between(&mut random, low, high)).collect();
        input.layer_thickness_m = each_layer(1e-4, 2e-2);
        input.layer_resistivity_k_m_per_w = each_layer(2e-3, 10.0);
        input.layer_capacity_j_per_k_m3 = each_layer(1e6, 4e6);
        input.surface_w_per_m2_k = Some(between(&mut random, 3.0, 1e3));
        (input.heating_s, input.cooling_s) = (between(&mut random, 60.0, 1e5), between(&mut random, 60.0, 1e5));
        let ladder = cable_heating::solve(&input).unwrap().output;
        input.method = cable_heating::Method::Laplace;
        let exact = cable_heating::solve(&input).unwrap().output;
        let miss = (ladder.heated_c - exact.heated_c).abs().max((ladder.cooled_c - exact.cooled_c).abs());
        assert!(miss < 0.02, "{miss} K: {input:?}");
    }
}

fn audit(log: &str, inputs: &str) -> Ran {
    let sandbox = Sandbox::new();
    sandbox.write("log.csv", log);
    sandbox.run(&format!("solve cable-heating log=log.csv {inputs} --json"))
}

#[test]
fn the_audit_flags_cycle_14_of_the_paper() {
    let log =
        fs::read_to_string(Path::new(REPOSITORY).join("reference-data/papers/cable-heating/table-2.csv")).unwrap();
    let outputs = &audit(&log, "").expect(0, &["cycle 14", "94.40 °C"]).json()["outputs"];
    assert_eq!((&outputs["flagged_cycles"], &outputs["log_passes"]), (&json!([14]), &json!(false)));
    assert_eq!(audit(&log.replace("94.4", "95.4"), "").json()["outputs"]["log_passes"], true);
}

#[test]
fn the_audit_finds_its_columns_under_many_headings() {
    let headings =
        ["cycle,low,high", "No,PLATEAU_MIN_C,PLATEAU_MAX_C", "Cycle,Tmin [°C],Tmax [°C]", "cycle,temp_min,temp_max"];
    for heading in headings {
        let ran = audit(&format!("{heading}\n1,96,98\n2,94,98\n3,96,99\n"), "").expect(0, &["3 of the 20 cycles"]);
        assert_eq!(ran.json()["outputs"]["flagged_cycles"], json!([2]), "{heading}");
    }
}

#[test]
fn the_audit_reads_a_noisy_recording_in_any_unit() {
    let mut random = ChaCha8Rng::seed_from_u64(5);
    let mut temperature = |minute: u32| {
        let hours = f64::from(minute % 480) / 60.0;
        let rise = if hours < 4.1 { (hours / 2.0).min(1.0) } else { (2.0 * (4.1 - hours)).exp() };
        let dip = if (1140..1150).contains(&minute) { 3.5 } else { 0.0 };
        26.0 + 71.5 * rise - dip + random.random_range(-0.3..0.3)
    };
    let readings: Vec<f64> = (0..4 * 480).map(&mut temperature).collect();
    let layouts = [
        ("time_h,temperature_c", 1.0 / 60.0, [1.0, 0.0], ""),
        ("Time (min),TEMP (°F)", 1.0, [1.8, 32.0], ""),
        ("t [s],TC3 [K]", 60.0, [1.0, 273.15], ""),
        ("Hours,probe", 1.0 / 60.0, [1.0, 0.0], "channel=probe"),
    ];
    for (heading, per_minute, [scale, offset], inputs) in layouts {
        let row = |(minute, c): (usize, &f64)| format!("{:.5},{:.2}\n", minute as f64 * per_minute, scale * c + offset);
        let log = format!("{heading}\n{}", readings.iter().enumerate().map(row).collect::<String>());
        let outputs = &audit(&log, inputs).expect(0, &[]).json()["outputs"];
        assert_eq!((&outputs["logged_cycles"], &outputs["flagged_cycles"]), (&json!(4), &json!([3])), "{heading}");
    }
}

#[test]
fn a_log_that_cannot_be_understood_is_refused_with_the_reason() {
    let logs = [
        ("foo,bar\n1,2\n3,4\n", "this one has `foo`, `bar`"),
        ("cycle,low,high\n1,98,96\n2,96,98\n", "log.csv:2: `low` is above `high`"),
        ("cycle,low,high\n1,96,98\n1,96,98\n", "log.csv:3: the cycle's number"),
        ("cycle,low,high\n1,96,98\n2,,98\n3,96,98\n", "log.csv:3: `low` is missing"),
        ("time (h),temp 1,temp 2\n0,20,20\n1,50,50\n", "channel="),
        ("time (h),temperature\n0,20\n2,96\n1,96\n", "log.csv:4: the time runs backwards"),
        ("time (h),temperature (V)\n0,20\n2,96\n", "not in °C"),
    ];
    for (log, reason) in logs {
        audit(log, "").expect(2, &[reason]);
    }
}

#[test]
fn impossible_inputs_are_refused_by_name() {
    let refusals = [
        ("step-up-down duty=1", "duty"),
        ("step-up-down frequency_hz=1", "frequency_hz is far too low"),
        ("step-up-down wanted_current_a=5", "needs emf_v"),
        ("step-up-down emf_v=10 load_torque_nm=1", "emf_v fixes the speed"),
        (
            "step-up-down emf_v=18 wanted_current_a=500 switch_resistance_ohm=0.026",
            "wanted_current_a cannot be reached",
        ),
        ("step-up-down load_torque_nm=0 no_load_current_a=0", "no bound"),
        ("step-up-down run_up_s=1e4", "run_up_s must be at most"),
        ("filter-bank order=6 zero_pairs=4", "zero_pairs must be at most 3"),
        ("filter-bank zero_pairs=3", "zero_pairs must be at most 2"),
        ("filter-bank order=61 zero_pairs=30 stopband_db=20", "lower zero_pairs"),
        ("cable-heating conductor_c=20", "conductor_c must be above ambient_c"),
        ("cable-heating layer_thickness_m=[0.005]", "equally long"),
        ("cable-heating method=laplace", "needs surface_w_per_m2_k"),
        ("cable-heating heating_current_a=5000", "heating_current_a"),
        ("cable-heating heating_current_a=1e6", "heating_current_a"),
        ("michelson-morley speed_m_per_s=3e8", "speed_m_per_s"),
    ];
    let sandbox = Sandbox::new();
    for (arguments, name) in refusals {
        sandbox.run(&format!("solve {arguments}")).expect(2, &[name]);
    }
}

#[test]
fn inputs_beyond_a_range_of_validity_are_warned_of() {
    let warnings = [
        ("step-up-down method=paper emf_v=30", "discontinuous"),
        ("step-up-down capacitance_f=5e-7", "the capacitor empties"),
        ("filter-bank order=9 zero_pairs=4 stopband_db=80 coefficient_bits=5", "coefficient_bits leaves only"),
        ("cable-heating conductor_c=300", "above 250 °C"),
        ("michelson-morley theory=emission", "moving sources refute it"),
        ("michelson-morley method=traced speed_m_per_s=10", "round-off"),
    ];
    let sandbox = Sandbox::new();
    for (arguments, warning) in warnings {
        sandbox.run(&format!("solve {arguments}")).expect(0, &[warning]);
    }
}
