//! The waveguide's guards, and its methods against each other away from the inputs of its cases.

use fieldproof::models::waveguide::{Family, Input, Method, Output, Reduction, solve};

use crate::support::Sandbox;

fn input(family: Family, radial_steps: f64, angular_steps: usize, modes: usize) -> Input {
    let mut input = Input::default();
    (input.family, input.radial_steps, input.angular_steps, input.modes) = (family, radial_steps, angular_steps, modes);
    input
}

fn changed(input: &Input, change: impl FnOnce(&mut Input)) -> Input {
    let mut input = input.clone();
    change(&mut input);
    input
}

fn output(input: &Input) -> Output {
    solve(input).unwrap().output
}

fn largest_difference(a: &[f64], b: &[f64]) -> f64 {
    assert_eq!(a.len(), b.len());
    a.iter().zip(b).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
}

#[test]
fn both_reductions_give_the_whole_spectrum_of_small_grids() {
    for family in [Family::Te, Family::Tm] {
        for (radial_steps, angular_steps) in [(2.0, 4), (2.5, 5), (3.0, 9), (4.5, 8), (6.0, 12)] {
            let with_modes = |modes| input(family, radial_steps, angular_steps, modes);
            let held = (1..).take_while(|&modes| solve(&with_modes(modes)).is_ok()).count();
            let sparse = output(&with_modes(held));
            let dense = output(&changed(&with_modes(held), |input| input.reduction = Reduction::DenseQr));

            // One mode for each cell but one, or for each inner node.
            let cell_rings = radial_steps as usize;
            let on_axis = usize::from(radial_steps.fract() == 0.0);
            let expected = match family {
                Family::Te => cell_rings * angular_steps - on_axis,
                _ => (cell_rings - on_axis) * angular_steps + on_axis,
            };
            assert_eq!(dense.multiplicity.iter().sum::<usize>(), expected);
            assert_eq!(sparse.multiplicity, dense.multiplicity);
            assert_eq!((sparse.azimuthal_order, sparse.radial_order), (dense.azimuthal_order, dense.radial_order));
            assert!(largest_difference(&sparse.cutoff_per_m, &dense.cutoff_per_m) < 1e-9 * sparse.cutoff_per_m[0]);
            assert!(sparse.equation_residual.unwrap() < 1e-9 && dense.equation_residual.unwrap() < 1e-9);
        }
    }
}

#[test]
fn probes_agree_with_the_bessel_modes_from_the_axis_to_the_wall() {
    for (family, radial_steps) in [(Family::Te, 60.0), (Family::Te, 60.5), (Family::Tm, 60.0), (Family::Tm, 60.5)] {
        for probe in [[0.0, 0.0], [0.003, -0.004], [-0.01, 0.02], [0.5, -1e-20], [-0.6, -0.8], [0.0, 0.996]] {
            let mut input = input(family, radial_steps, 241, 6);
            (input.radius_m, input.probe_m) = (1.0, Some(probe));
            let (grid, exact) = (output(&input), output(&changed(&input, |input| input.method = Some(Method::Exact))));
            for (a, b) in [(grid.current_x_per_m, exact.current_x_per_m), (grid.current_y_per_m, exact.current_y_per_m)]
            {
                // (kΔr)²/2 for the highest of these modes, which are of the order of 1.
                assert!(largest_difference(&a.unwrap(), &b.unwrap()) < 7e-3, "{family:?} {radial_steps} {probe:?}");
            }
        }
    }
}

#[test]
fn a_thousand_exact_modes_follow_weyls_law() {
    for (family, wall_sign) in [(Family::Te, 1.0), (Family::Tm, -1.0)] {
        let mut input = input(family, 2.0, 4, 1000);
        (input.method, input.radius_m) = (Some(Method::Exact), 1.0);
        let modes = output(&input);
        let (count, k) = (modes.multiplicity.iter().sum::<usize>() as f64, modes.cutoff_per_m[999]);
        assert!(modes.cutoff_per_m.is_sorted());
        // The remainder grows no faster than k^(2/3).
        assert!((count - (k * k / 4.0 + wall_sign * k / 2.0)).abs() < k.powf(2.0 / 3.0));
    }
}

#[test]
fn a_coarse_grid_warns_and_names_the_step_to_refine() {
    let warnings =
        |radial_steps, angular_steps| solve(&input(Family::Te, radial_steps, angular_steps, 10)).unwrap().warnings;
    assert!(warnings(8.0, 360)[0].ends_with("raise radial_steps"));
    assert!(warnings(50.0, 12)[0].ends_with("raise angular_steps"));
    assert!(warnings(50.0, 180).is_empty());
}

#[test]
fn impossible_inputs_are_refused_by_name() {
    let refusal = |change: fn(&mut Input)| solve(&changed(&Input::default(), change)).unwrap_err().to_string();
    assert!(refusal(|input| input.radius_m = 0.0).contains("radius_m"));
    assert!(refusal(|input| input.radial_steps = 25.3).contains("radial_steps must be a multiple of 0.5"));
    assert!(refusal(|input| (input.radial_steps, input.angular_steps) = (2.0, 4)).contains("holds only 5"));
    assert!(refusal(|input| input.reduction = Reduction::DenseQr).contains("reduction=sparse"));
    assert!(refusal(|input| input.angular_steps = 100_000).contains("mode_vectors=false"));
    assert!(refusal(|input| input.probe_m = Some([0.003, 0.003])).contains("probe_m lies outside"));
    assert!(
        refusal(|input| (input.probe_m, input.mode_vectors) = (Some([0.0; 2]), false)).contains("mode_vectors=true")
    );
}

#[test]
fn the_printed_finite_differences_tell_our_scheme_from_bessel_zeros() {
    let sandbox = Sandbox::with_cases(&["waveguide"]);
    let passes = || {
        let results = sandbox.run("verify waveguide --json").json();
        let is_printed = |id: &str| id.starts_with("fd/") || id.starts_with("table-7-fd/");
        let checks =
            results["checks"].as_array().unwrap().iter().filter(|check| is_printed(check["id"].as_str().unwrap()));
        let passed: Vec<bool> = checks.map(|check| check["verdict"] == "pass").collect();
        (passed.iter().filter(|passed| **passed).count(), passed.len())
    };
    assert_eq!(passes(), (59, 60));
    sandbox.edit(
        "reference-data/waveguide/case.toml",
        "[inputs]",
        "[inputs]\nmethod = { value = \"exact\", basis = \"stated\" }",
    );
    assert_eq!(passes(), (5, 60));
}

#[test]
fn a_filling_lowers_the_frequencies_and_keeps_the_wavenumbers() {
    let guide = "solve waveguide section=rectangular width_m=0.1 height_m=0.0444 modes=1 --json";
    let found = Sandbox::new().run(&format!("{guide} relative_permittivity=1.69 relative_permeability=4")).json();
    let first = |name: &str| found["outputs"][name][0].as_f64().unwrap();
    assert!((first("cutoff_per_m") * 0.1 / std::f64::consts::PI - 1.0).abs() < 1e-6, "{found}");
    assert!((first("cutoff_hz") * 0.2 * 2.6 / 299_792_458.0 - 1.0).abs() < 1e-6, "{found}");
}
