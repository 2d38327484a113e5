//! The surface impedance, the transformer and the slit plate, beyond what their cases check.

use std::fmt::Write;
use std::fs;

use fieldproof::models::surface_impedance::{self, Method};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::support::{Sandbox, shared, skip};

#[test]
fn the_measured_profile_of_team_21a_is_met() {
    let Some(path) = shared("benchmarks/team21a/p21a2_Bx.csv") else { return skip("there is no ../shared") };
    let profile = fs::read_to_string(path).unwrap();
    let (mut probes, mut table, mut scatter) = (Vec::new(), "id,index,bx_t\n".to_owned(), 0.0_f64);
    for line in profile.lines().skip(1) {
        let cells: Vec<f64> = line.split(',').map(|cell| cell.trim().parse().unwrap()).collect();
        for (side, x, measured, calculated) in [("near", 5.76, cells[1], cells[2]), ("far", -5.76, cells[3], cells[4])]
        {
            probes.push([1e-3 * x, 0.0, 1e-3 * cells[0]]);
            writeln!(table, "{side}-{},{},{}", cells[0], probes.len(), 1e-4 * measured).unwrap();
            scatter = scatter.max(1e-4 * (measured - calculated).abs());
        }
    }
    // The benchmark states no uncertainty.
    let why = "the largest gap between the measurement and its authors' own calculation, rounded up to 1e-4 T";
    let tolerance = (1e4 * scatter).ceil() * 1e-4;
    let case = format!(
        r#"title = "The normal flux density beside the plate with two slits"
           model = "slit-plate"
           source = {{ authors = "TEAM", title = "Problem 21a" }}
           [[table]]
           file = "profile.csv"
           inputs = {{ slits = 2, probes_m = {probes:?} }}
           compare = "bx_t"
           kind = "measured"
           tolerance = {{ absolute = {tolerance}, why = "{why}" }}"#
    );
    let sandbox = Sandbox::new();
    sandbox.write("cases/profile/case.toml", case);
    sandbox.write("cases/profile/profile.csv", table);

    let result = sandbox.run("verify --reference-data cases --json").expect(0, &[]).json();
    let checks = result["checks"].as_array().unwrap();
    assert_eq!(checks.len(), 28);
    assert!(checks.iter().all(|check| check["verdict"] == "pass"));
    let worst = checks.iter().map(|check| check["error"].as_f64().unwrap()).fold(0.0, f64::max);
    println!("largest error {worst:.2e} T; that of the benchmark's own calculation is {scatter:.2e} T");
}

#[test]
fn parts_that_overlap_are_refused_by_name() {
    let sandbox = Sandbox::new();
    let refusals: [(&str, &[&str]); 13] = [
        ("transformer limb_radius_m=0.3", &["low-voltage winding", "overlaps the limb"]),
        ("transformer hv_radii_m=[0.34,0.47]", &["high-voltage winding", "overlaps the low-voltage winding"]),
        ("transformer lv_radii_m=[0.35,0.28]", &["lv_radii_m", "inner radius"]),
        ("transformer limb_pitch_m=0.9", &["neighbouring limbs", "overlap"]),
        ("transformer crossbars=absent clamp_setbacks_m=[0,-0.2]", &["upper clamp", "overlaps the windings"]),
        ("transformer clamp_setbacks_m=[-0.03,0]", &["lower clamp", "crossbar"]),
        ("transformer clamp_section_m=[0.04,0.6]", &["lower clamp", "the floor"]),
        ("transformer clamp_section_m=[0.3,0.3] hv_side_clearance_m=0.05", &["clamp", "hv_side_clearance_m"]),
        ("transformer crossbar_section_m=[0.8,0.03]", &["crossbar", "a limb"]),
        ("transformer crossbar_section_m=[0.3,0.1]", &["crossbar", "overlaps the windings"]),
        ("slit-plate slits=40", &["slits", "overlap each other"]),
        ("slit-plate slit_size_m=[0.01,0.82]", &["slit_size_m", "inside the plate"]),
        ("slit-plate coil_clearance_m=-0.001", &["coils overlap the plate"]),
    ];
    for (arguments, phrases) in refusals {
        sandbox.run(&format!("solve {arguments} refinement=1")).expect(2, phrases);
    }
}

#[test]
fn a_grid_too_large_for_memory_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.run("solve transformer refinement=8 hv_side_clearance_m=3").expect(2, &["cells", "refinement"]);
    sandbox.run("solve slit-plate slits=30 slit_size_m=[0.001,0.5] refinement=16").expect(2, &["refinement"]);
}

#[test]
fn a_method_outside_its_range_warns() {
    let sandbox = Sandbox::new();
    let warnings = [
        ("surface-impedance method=linear", "ignores saturation"),
        ("surface-impedance method=agarwal field_a_per_m=100", "knee"),
        ("transformer refinement=1 relative_permeability=1", "a surface impedance does not hold"),
        ("slit-plate refinement=1 frequency_hz=5000", "skin depth"),
    ];
    for (arguments, phrase) in warnings {
        sandbox.run(&format!("solve {arguments}")).expect(0, &[phrase]);
    }
}

#[test]
fn the_loss_maps_are_stored() {
    let sandbox = Sandbox::new();
    let solved = sandbox.run("solve transformer refinement=1 --json --out out").expect(0, &[]).json();
    let file = hdf5::File::open(sandbox.path("out/transformer.h5")).unwrap();
    let densities: Vec<f64> = file.dataset("VTKHDF/PointData/loss_w_per_m2").unwrap().read_raw().unwrap();
    let tank_peak = solved["outputs"]["tank_peak_w_per_m2"].as_f64().unwrap();
    assert!(densities.iter().all(|density| *density >= 0.0));
    assert!(densities.iter().any(|density| *density > 0.5 * tank_peak));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 24,
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    /// The power that enters the wall is dissipated in it, and the phase of Z lies between the step's and 45°.
    #[test]
    fn the_transient_conserves_power_in_any_steel(
        field in 0.0..5.5_f64,
        permeability in 0.0..5.0_f64,
        saturation in 0.3..2.4_f64,
        frequency in 0.0..5.0_f64,
    ) {
        let mut input = surface_impedance::Input::default();
        (input.method, input.steps, input.saturation_t) = (Method::Transient, 120, saturation);
        [input.field_a_per_m, input.relative_permeability, input.frequency_hz] =
            [field, permeability, frequency].map(|exponent| 10.0_f64.powf(exponent));
        let output = surface_impedance::solve(&input).unwrap().output;
        prop_assert!((output.joule_loss_w_per_m2.unwrap() / output.loss_w_per_m2 - 1.0).abs() < 0.01);
        prop_assert!((0.5..1.001).contains(&(output.reactance_ohm / output.resistance_ohm)));
    }
}
