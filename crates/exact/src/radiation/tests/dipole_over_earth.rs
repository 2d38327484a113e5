use super::*;
use crate::solutions::dipole_over_earth::{Input, Route, solve};

fn at(input: &Input, point: Vector) -> Phasor {
    let found = solve(&Input { points_m: vec![point], ..input.clone() }).unwrap().output;
    phasor(found.secondary_re_a_per_m[0], found.secondary_im_a_per_m[0])
}

fn after(input: &Input, point: Vector, time: f64) -> [Phasor; 2] {
    let found = solve(&Input { points_m: vec![point], times_s: vec![time], ..input.clone() }).unwrap().output;
    [found.decay_a_per_m[0], found.decay_rate_a_per_m_s[0]].map(|field| field.map(Complex64::from))
}

fn static_dipole(moment: Vector, source: Vector, point: Vector) -> Phasor {
    let empty = Medium { admittivity: Complex64::ZERO, impedivity: Complex64::ZERO };
    empty.magnetic_dipole(moment, sum(point, scaled(-1.0, source)))[1]
}

fn layered() -> Input {
    Input {
        moment_a_m2: [90.0, -140.0, 250.0],
        conductivity_s_per_m: vec![0.02, 0.3, 0.004],
        thickness_m: vec![12.0, 25.0],
        relative_permeability: vec![1.3, 2.0, 1.0],
        ..Input::default()
    }
}

#[test]
fn the_field_diffuses_in_a_layer_and_meets_the_conditions_at_each_interface() {
    let input = layered();
    let whole = |point: Vector| {
        let mut field = at(&input, point);
        add(&mut field, 1.0, static_dipole(input.moment_a_m2, input.source_m, point));
        field
    };
    let (point, diffusion) = ([30.0, 10.0, -20.0], Complex64::I * TAU * 900.0 * 2.0 * MU_0 * 0.3);
    assert_close(phasor_curl(|p| phasor_curl(whole, p, 0.2), point, 0.2), whole(point).map(|h| -diffusion * h), 1e-6);
    for (z, ratio) in [(0.0, 1.3), (-12.0, 2.0 / 1.3), (-37.0, 0.5)] {
        let [above, mut below] = [z, z - 1e-12].map(|z| whole([30.0, 10.0, z]));
        below[2] *= ratio;
        assert_close(below, above, 1e-10);
    }
}

#[test]
fn a_steady_dipole_has_its_image_in_permeable_ground() {
    let input =
        Input { frequency_hz: 0.0, relative_permeability: vec![4.0], moment_a_m2: [1.0, 2.0, 3.0], ..Input::default() };
    for point in [[13.0, -7.0, 30.0], [50.0, 9.0, 0.0], [4e5, -2e5, 3.0]] {
        assert_close(at(&input, point), static_dipole([-0.6, -1.2, 1.8], [13.0, -7.0, -30.0], point), 1e-9);
    }
}

#[test]
fn a_dipole_on_a_half_space_has_its_closed_form() {
    for frequency_hz in [30.0, 900.0, 1e5] {
        let input = Input { frequency_hz, source_m: [0.0; 3], ..Input::default() };
        let x = (Complex64::I * TAU * frequency_hz * MU_0 * 0.05).sqrt() * 100.0;
        let whole = -2.0 / (x * x) * (9.0 - (9.0 + x * (9.0 + x * (4.0 + x))) * (-x).exp());
        assert_near([at(&input, [60.0, 80.0, 0.0])[2] * 4.0 * PI * 1e6 / 250.0], [whole + 1.0], 1e-10);
    }
}

#[test]
fn the_decay_has_its_late_limit_and_the_rate_is_its_slope() {
    let input = Input { source_m: [0.0; 3], ..Input::default() };
    let late = 250.0 / 30.0 * (MU_0 * 0.05 / (PI * 1e3)).powf(1.5);
    let [field, rate] = after(&input, [6.0, 8.0, 0.0], 1e3);
    assert_near([field[2] / late, rate[2] * 1e3 / late], [1.0, -1.5].map(Complex64::from), 1e-7);
    let point = [40.0, 20.0, -5.0];
    let [slope, ..] = gradient(|[time, ..]| after(&layered(), point, time)[0][0].re, [2e-4, 0.0, 0.0], 1e-6);
    assert_near([slope / after(&layered(), point, 2e-4)[1][0].re], [1.0], 1e-7);
}

#[test]
fn the_decay_over_a_thin_sheet_is_that_of_a_receding_image() {
    let input = Input { conductivity_s_per_m: vec![1e10, 0.0], thickness_m: vec![1e-9], ..Input::default() };
    let (point, depth) = ([50.0, 20.0, 10.0], 30.0 + 2.0 * 3e-4 / (MU_0 * 10.0));
    assert_close(after(&input, point, 3e-4)[0], static_dipole([0.0, 0.0, 250.0], [13.0, -7.0, -depth], point), 1e-9);
}

#[test]
fn the_routes_agree_on_chargeable_and_viscous_ground() {
    let mut draws = Draws::new(9);
    for trial in 0..40 {
        let input = Input {
            source_m: [0.0, 0.0, draws.size(0.01, 100.0)],
            frequency_hz: draws.size(0.01, 1e6),
            conductivity_s_per_m: (0..3).map(|_| draws.size(1e-4, 3.0)).collect(),
            chargeability: vec![0.0, draws.size(0.1, 0.8), 0.0],
            cole_exponent: if trial % 16 == 0 { 1.0 } else { draws.size(0.2, 1.0) },
            viscous_susceptibility: vec![draws.size(1e-3, 0.1), 0.0, 0.0],
            ..layered()
        };
        let reach = draws.size(0.1, 1000.0);
        let [x, y, z] = draws.vector(reach);
        let (point, other) = ([x, y, 0.05 * z], Input { route: Route::Reflections, ..input.clone() });
        assert_close(at(&input, point), at(&other, point), 1e-9);
        if trial % 8 == 0 {
            let time = draws.size(1e-5, 1e-2);
            let (first, second) = (after(&input, point, time), after(&other, point, time));
            (0..2).for_each(|k| assert_close(first[k], second[k], 1e-6));
        }
    }
}

#[test]
fn the_field_follows_the_ground_when_it_is_moved_turned_and_scaled() {
    let (mut draws, plain) = (Draws::new(10), layered());
    for _ in 0..20 {
        let (place, point) = (draws.placement(30.0), draws.vector(60.0));
        let placed = Input {
            frequency_hz: 900.0 / place.scale.powi(2),
            source_m: scaled(place.scale, plain.source_m),
            thickness_m: plain.thickness_m.iter().map(|thickness| place.scale * thickness).collect(),
            centre_m: place.centre_m,
            rotation_deg: place.rotation_deg,
            ..layered()
        };
        place.assert_follows(at(&placed, place.point(point)), at(&plain, point), -3);
    }
}

#[test]
fn lists_of_unequal_length_are_refused() {
    let error = solve(&Input { chargeability: vec![0.1], ..layered() }).unwrap_err();
    assert_eq!(error.to_string(), "`chargeability` must be empty or list all 3 layers");
}
