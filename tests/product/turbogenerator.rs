//! The turbogenerator away from the inputs of its cases: users' steels, refusals and warnings.

use fieldproof::models::turbogenerator::{Frame, Input, Method, SlotSides, Teeth, solve};

use crate::support::{Sandbox, shared, skip};

const COARSE: &str = "solve turbogenerator order=2 cells=8";

fn voltage(sandbox: &Sandbox, inputs: &str) -> f64 {
    let ran = sandbox.run(&format!("{COARSE} {inputs} --json")).expect(0, &[]);
    ran.json()["outputs"]["line_voltage_v"].as_f64().unwrap()
}

#[test]
fn the_series_holds_where_its_forced_term_resonates() {
    // Four poles in a rotor of air have m = 2.
    let mut input = Input::default();
    (input.poles, input.coil_pitch_slots, input.rotor_slots) = (4, 10, 52);
    (input.slot_sides, input.cells) = (SlotSides::Radial, 12);
    (input.rotor_relative_permeability, input.stator_relative_permeability) = (Some(1.0), Some(1.0));
    let by_elements = solve(&input).unwrap().output.line_voltage_v;
    input.method = Method::Series;
    assert!((by_elements / solve(&input).unwrap().output.line_voltage_v - 1.0).abs() < 1e-4);
}

#[test]
fn the_field_of_four_poles_is_the_same_in_a_frame_that_turns_backwards() {
    let inputs = "frame=arbitrary frame_speed_ratio=-0.7 poles=4 coil_pitch_slots=10 time_steps=9 order=2 cells=16 \
                  rotor_relative_permeability=500 stator_relative_permeability=500";
    let found = Sandbox::new().run(&format!("solve turbogenerator {inputs} --json")).expect(0, &[]).json();
    // A pole in the wrong place, or with the wrong sign, would give a difference near 1.
    assert!(found["outputs"]["frame_difference"].as_f64().unwrap() < 0.2, "{found}");
}

#[test]
fn real_slots_give_one_voltage_at_rest_and_turning() {
    let mut input = Input::default();
    (input.teeth, input.order, input.cells) = (Teeth::Slotted, 2, 12);
    (input.rotor_relative_permeability, input.stator_relative_permeability) = (Some(300.0), Some(900.0));
    let at_rest = solve(&input).unwrap().output.line_voltage_v;
    (input.frame, input.time_steps) = (Frame::Separate, Some(13));
    assert!((solve(&input).unwrap().output.line_voltage_v / at_rest - 1.0).abs() < 2e-3);
}

#[test]
fn a_curve_is_read_in_any_order_and_units() {
    let sandbox = Sandbox::new();
    let points = [[0.5, 80.0], [1.0, 250.0], [1.5, 2400.0], [1.8, 11000.0], [2.0, 40000.0]];
    let rows = |row: &dyn Fn([f64; 2]) -> String| points.map(row).join("\n");
    let oersted = 250.0 / std::f64::consts::PI;
    let falling: Vec<_> = points.iter().rev().map(|[b, h]| format!("{b},{h}")).collect();
    let files = [
        format!("B (T),H (A/m)\n0,0\n{}", rows(&|[b, h]| format!("{b},{h}"))),
        format!("H,B\n{}", rows(&|[b, h]| format!("{h},{b}"))),
        format!("H_kA_per_m,B_mT\n{}", rows(&|[b, h]| format!("{},{}", h / 1e3, b * 1e3))),
        format!("x [Oe],mu,y [kG]\n{}", rows(&|[b, h]| format!("{},7,{}", h / oersted, b * 10.0))),
        format!("B (T),H (A/m)\n{}", falling.join("\n")),
        format!("0 0\n{}", rows(&|[b, h]| format!("{b} {h}"))),
        rows(&|[b, h]| format!("{h}\t{b}")),
        format!("X,Y\n{}", rows(&|[b, h]| format!("{h},{b}\n{h},{b}"))),
        format!("H (A/m),J (T)\n{}", rows(&|[b, h]| format!("{h},{}", b - 4e-7 * std::f64::consts::PI * h))),
        format!("B,H\n-1,-250\n-0.5,-80\n0,0\n{}", rows(&|[b, h]| format!("{b},{h}"))),
    ];
    let voltages = files.map(|file| {
        sandbox.write("steel.csv", file);
        voltage(&sandbox, "rotor_curve=steel.csv")
    });
    assert!(voltages.iter().all(|voltage| (voltage / voltages[0] - 1.0).abs() < 1e-6), "{voltages:?}");
    assert!((voltages[0] / voltage(&sandbox, "") - 1.0).abs() > 1e-3);
}

#[test]
fn a_bad_curve_is_refused_by_line() {
    let sandbox = Sandbox::new();
    let files = [
        ("B (T),H (A/m)\n0,0\n1,200\n0.9,300\n1.5,2000\n", "steel.csv:4: the curve is not monotonic"),
        ("B (T),H (A/m)\n0.5,100\n1,200\n1.2,200\n", "steel.csv:4: the curve is not monotonic"),
        ("B (T),H (A/m)\n500,100\n1000,200\n1200,500\n", "steel.csv:2: B is 500 T"),
        ("B (T),H (kg)\n0.5,100\n1,200\n1.2,500\n", "cannot be converted"),
        ("time (s),H (A/m)\n0.5,100\n1,200\n1.2,500\n", "no column is named B"),
        ("0 0\n0.6 90\n0.5 260\n1.5 1900\n", "steel.csv:3: the curve is not monotonic"),
    ];
    for (file, message) in files {
        sandbox.write("steel.csv", file);
        sandbox.run(&format!("{COARSE} stator_curve=steel.csv")).expect(2, &["stator_curve", message]);
    }
}

#[test]
fn the_sample_steels_saturate() {
    let Some(folder) = shared("user-files/bh") else { return skip("there is no ../shared") };
    let sandbox = Sandbox::new();
    for file in ["M400-50A_pyleecan.csv", "30DH_20C_smooth.tab"] {
        let curves = format!("rotor_curve='{0}' stator_curve='{0}'", folder.join(file).display());
        let part_of_ideal = |current: f64| {
            let current = format!("field_current_a={current}");
            voltage(&sandbox, &format!("{curves} {current}")) / voltage(&sandbox, &format!("method=series {current}"))
        };
        assert!((0.99..1.0).contains(&part_of_ideal(400.0)), "{file}");
        assert!((0.3..0.6).contains(&part_of_ideal(4000.0)), "{file}");
    }
}

#[test]
fn impossible_machines_are_refused_with_the_reason() {
    let refusals = [
        ("poles=3", "poles must be even"),
        ("radii_m=[0.4,0.66,0.56,0.9,1.4]", "radii_m must rise"),
        ("rotor_slots=35", "multiple of the 2 poles"),
        ("rotor_slots=54", "exceeds rotor_slot_pitches"),
        ("rotor_slot_width_m=0.05", "no room for the rotor's teeth"),
        ("stator_slots=50", "multiple of 6"),
        ("coil_pitch_slots=25", "exceeds the pole pitch"),
        ("field_current_a=900 field_voltage_v=100", "not both"),
        ("start=no-load", "needs a duration_s"),
        ("teeth=slotted stator_conductivity_s_per_m=1e6", "needs teeth=smeared"),
        ("frame=separate stator_conductivity_s_per_m=1e6", "frame=velocity gives its steady state"),
        ("frame=separate stator_conductivity_s_per_m=1e6 duration_s=700", "would take too long"),
        ("frame=separate stator_conductivity_s_per_m=1e6 duration_s=1 time_steps=50", "in each of 50.0 periods"),
        ("frame=stator duration_s=1", "use frame=separate or frame=velocity"),
        ("frame=arbitrary teeth=slotted", "steady state of smeared teeth"),
        ("cells=384 order=6", "lower cells or order"),
        ("method=series duration_s=1", "only the steady state"),
    ];
    let sandbox = Sandbox::new();
    for (inputs, reason) in refusals {
        sandbox.run(&format!("solve turbogenerator {inputs}")).expect(2, &[reason]);
    }
}

#[test]
fn doubtful_results_come_with_a_warning() {
    let warnings = [
        ("field_current_a=6000", "its B-H curve is a guess"),
        ("stator_conductivity_s_per_m=1e6", "leaves out the currents"),
        ("duration_s=1e6 time_steps=8", "too few for this duration"),
        ("method=series rotor_relative_permeability=100", "approximate"),
        ("rotor_conductivity_s_per_m=1e6", "`rotor_conductivity_s_per_m` is unused"),
        ("method=series field_current_a=3000", "real steel saturates"),
        ("radii_m=[0.392,0.56,0.565,0.905,1.38] field_current_a=100", "the slots are wide beside the gap"),
        ("stator_conductivity_s_per_m=5e6 frame=velocity", "too coarse for the stator's skin"),
    ];
    let sandbox = Sandbox::new();
    for (inputs, warning) in warnings {
        sandbox.run(&format!("{COARSE} {inputs}")).expect(0, &[warning]);
    }
}

#[test]
fn a_bare_curve_says_which_column_was_taken_for_which() {
    let sandbox = Sandbox::new();
    sandbox.write("steel.txt", "0 0\n120 0.7\n400 1.2\n3000 1.6\n30000 2.0\n");
    let assumed = "column 2 is taken to be B in T; column 1 is taken to be H in A/m";
    sandbox.run(&format!("{COARSE} rotor_curve=steel.txt")).expect(0, &[assumed]);
}

#[test]
fn ordinary_runs_give_no_warning() {
    let runs: [fn(&mut Input); 4] = [
        |_| (),
        |input| (input.teeth, input.field_current_a, input.cells) = (Teeth::Slotted, 1200.0, 12),
        |input| (input.method, input.field_current_a) = (Method::Series, 900.0),
        |input| (input.frame, input.stator_conductivity_s_per_m) = (Frame::Velocity, 5e6),
    ];
    for change in runs {
        let mut input = Input::default();
        change(&mut input);
        let solution = solve(&input).unwrap();
        assert_eq!(solution.warnings, [""; 0]);
        if let Some((loss, drag)) = solution.output.stator_loss_w.zip(solution.output.drag_torque_nm) {
            assert!((loss / (drag * 100.0 * std::f64::consts::PI) - 1.0).abs() < 0.01, "{loss} W, {drag} N·m");
        }
    }
}
