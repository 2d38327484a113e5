//! What the cases cannot reach: the parts on their own, and inputs that no table can hold.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use super::machine::Machine;
use super::winding::Winding;
use super::{Input, section, solve};
use crate::fem::{Constraints, Space, Symmetry};
use crate::interface::Record;

fn areas(input: &Input, regions: [&str; 3]) -> [f64; 3] {
    let mesh = section::mesh(&Machine::new(input, &mut Record::default()).unwrap()).unwrap();
    let space = Space::new(&mesh, 3, Symmetry::Planar(1.0), &Constraints::default()).unwrap();
    regions.map(|region| 1e6 * space.over(&[region]).unwrap().integral(|_| 1.0))
}

#[test]
fn the_default_bar_has_the_stated_area() {
    let [first, last, _] = areas(&Input::default(), ["bar 0", "bar 6", "upper 0"]);
    assert!((first - 68.4).abs() < 0.1 && (last / first - 1.0).abs() < 1e-6, "{first} and {last} mm²");
}

#[test]
fn layers_are_cut_out_of_arcs_and_a_round_bar_is_closed() {
    let input = Input {
        slot_shape_m: vec![[0.001, 0.0, 0.0], [0.007, 0.0, 0.003]],
        layer_depths_m: [0.0, 0.0025, 0.004],
        bar_shape_m: vec![[0.0005, 0.0, 0.0], [0.0065, 0.0, 0.003]],
        ..Input::default()
    };
    let segment = 4.5 * (TAU / 3.0 - (TAU / 3.0).sin());
    let found = areas(&input, ["upper 0", "lower 0", "bar 0"]);
    for (found, exact) in found.into_iter().zip([segment, 4.5 * PI, 9.0 * PI]) {
        assert!((found / exact - 1.0).abs() < 1e-5, "{found} mm², not {exact}");
    }
}

#[test]
fn windings_are_balanced_and_have_their_winding_factors() {
    // Pitch factor times distribution factor. The phasors of a belt lie in `spokes` directions.
    for (slots, poles, span, spokes) in [(36, 4, 7, 3.0), (24, 2, 12, 4.0), (30, 4, 6, 5.0), (27, 6, 4, 3.0)] {
        let winding = Winding::new(&Input { slots, poles, coil_span: Some(span), ..Input::default() }).unwrap();
        let step = PI * poles as f64 / slots as f64;
        let factor = (0.5 * step * span as f64).sin() * 0.5 / (spokes * (PI / 6.0 / spokes).sin());
        let mut phases = [Complex64::ZERO; 3];
        for slot in 0..slots {
            for (phase, sign) in winding.layers(slot) {
                phases[phase] += Complex64::from_polar(sign * 1.5 / slots as f64, step * slot as f64);
            }
        }
        assert!((phases[0].norm() - factor).abs() < 1e-12, "{slots} slots: {}", phases[0].norm());
        for phase in [1, 2] {
            assert!((phases[phase] - phases[phase - 1] * Complex64::cis(TAU / 3.0)).norm() < 1e-12, "{slots} slots");
        }
    }
}

#[test]
fn an_impossible_motor_is_refused_by_the_name_of_its_input() {
    let of = Input::default;
    for (input, name) in [
        (Input { current_a: Some(1.0), voltage_v: Some(1.0), ..of() }, "voltage_v"),
        (Input { poles: 5, ..of() }, "poles"),
        (Input { slots: 32, ..of() }, "slots"),
        (Input { slots: 96, ..of() }, "slots = 96"),
        (Input { bars: 4, ..of() }, "bars"),
        (Input { bars: 80, ..of() }, "bars = 80"),
        (Input { coil_span: Some(18), ..of() }, "coil_span"),
        (Input { outer_radius_m: 0.05, ..of() }, "outer_radius_m"),
        (Input { outer_radius_m: 0.08, ..of() }, "outer_radius_m"),
        (Input { shaft_radius_m: 0.041, ..of() }, "shaft_radius_m"),
        (Input { gap_m: 0.07, ..of() }, "gap_m"),
        (Input { ring_radii_m: [0.06, 0.04], ..of() }, "ring_radii_m"),
        (Input { ring_radii_m: [0.01, 0.02], ..of() }, "ring_radii_m"),
        (Input { layer_depths_m: [0.005, 0.004, 0.01], ..of() }, "layer_depths_m"),
        (Input { layer_depths_m: [0.001, 0.01, 0.02], ..of() }, "layer_depths_m"),
        (Input { slot_shape_m: Vec::new(), ..of() }, "slot_shape_m"),
        (Input { bar_shape_m: vec![[0.01, 0.002, 0.0], [0.005, 0.002, 0.0]], ..of() }, "bar_shape_m"),
        (Input { bar_shape_m: vec![[0.0, 0.002, 0.0], [0.01, 0.002, 0.001]], ..of() }, "bar_shape_m"),
        (Input { bar_shape_m: vec![[0.0, 0.002, 0.0], [0.01, 0.002, -0.006]], ..of() }, "bar_shape_m"),
        (Input { bar_shape_m: vec![[0.0, -0.002, 0.0], [0.01, 0.002, 0.0]], ..of() }, "bar_shape_m"),
        (Input { order: 6, refinements: 4, ..of() }, "refinements"),
    ] {
        let message = solve(&input).err().map(|error| error.to_string()).unwrap_or_default();
        assert!(message.contains(name), "`{name}` is not in `{message}`");
    }
}
