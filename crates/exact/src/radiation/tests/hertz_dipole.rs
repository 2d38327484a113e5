use super::*;
use crate::solutions::hertz_dipole::{Input, Output, Route, solve};

fn at(input: &Input, point: Vector) -> (Output, [Phasor; 2]) {
    let found = solve(&Input { points_m: vec![point], ..input.clone() }).unwrap().output;
    let e = phasor(found.field_re_v_per_m[0], found.field_im_v_per_m[0]);
    let h = phasor(found.field_re_a_per_m[0], found.field_im_a_per_m[0]);
    (found, [e, h])
}

fn both() -> Input {
    Input {
        moment_a_m2: [0.002, 0.001, -0.003],
        relative_permittivity: 2.3,
        relative_permeability: 1.7,
        ..Input::default()
    }
}

#[test]
fn the_fields_meet_maxwells_equations_in_a_conductor() {
    let input = Input { conductivity_s_per_m: 0.02, ..both() };
    assert_maxwell(|p| at(&input, p).1, Medium::new(230e6, 2.3, 1.7, 0.02), [0.2, 0.1, -0.3], 1e-3);
    assert_eq!(at(&input, [1.0; 3]).0.power_w, None);
}

#[test]
fn slow_dipoles_have_the_static_fields_and_a_short_one_its_radiation_resistance() {
    let slow = Input { frequency_hz: 1.0, current_moment_a_m: [0.0, 0.0, 3.0], ..Input::default() };
    // The current 3·cos ωt leaves the charge moment 3·sin(ωt)/ω.
    let on_axis = Complex64::new(0.0, -3.0 / TAU) / (TAU * EPSILON_0 * 8.0);
    let (found, [e, _]) = at(&slow, [0.0, 0.0, 2.0]);
    assert_close(e, [0.0, 0.0, 1.0].map(|part| part * on_axis), 1e-12);
    let resistance = 2.0 * PI / 3.0 * MU_0 * LIGHT_SPEED / LIGHT_SPEED.powi(2);
    assert_near(
        [found.power_w.unwrap() / (4.5 * resistance), at(&slow, [7.0, 0.0, 0.0]).0.directivity[0]],
        [1.0, 1.5],
        1e-12,
    );
    let small_loop = Input { current_moment_a_m: [0.0; 3], moment_a_m2: [0.0, 0.0, 3.0], ..slow };
    assert_close(at(&small_loop, [0.0, 0.0, 2.0]).1[1], [0.0, 0.0, 3.0 / (TAU * 8.0)].map(Complex64::from), 1e-12);
}

#[test]
fn the_routes_agree_over_twelve_decades_of_distance() {
    let mut draws = Draws::new(3);
    for trial in 0..200 {
        let reach = draws.size(1e-7, 1e5);
        let conductivity_s_per_m = if trial % 2 == 0 { 0.0 } else { draws.size(1e-6, 0.1) / reach };
        let (input, point) = (Input { conductivity_s_per_m, ..both() }, draws.vector(reach));
        let (first, second) = (at(&input, point), at(&Input { route: Route::Potential, ..input }, point));
        (0..2).for_each(|k| assert_close(first.1[k], second.1[k], 1e-11));
        if let [(Some(a), first), (Some(b), second)] = [first.0, second.0].map(|found| (found.power_w, found)) {
            assert_near([a / b, first.directivity[0] / second.directivity[0]], [1.0; 2], 1e-11);
            let far = |found: &Output| phasor(found.far_field_re_v_per_m[0], found.far_field_im_v_per_m[0]);
            assert_close(far(&first), far(&second), 1e-11);
        }
    }
}

#[test]
fn the_fields_follow_the_dipoles_when_they_are_moved_turned_and_scaled() {
    let mut draws = Draws::new(4);
    for _ in 0..50 {
        let (place, point) = (draws.placement(1.0), draws.vector(2.0));
        let placed = Input {
            frequency_hz: 230e6 / place.scale,
            moment_a_m2: scaled(place.scale, both().moment_a_m2),
            centre_m: place.centre_m,
            rotation_deg: place.rotation_deg,
            ..both()
        };
        let (found, original) = (at(&placed, place.point(point)), at(&both(), point));
        (0..2).for_each(|k| place.assert_follows(found.1[k], original.1[k], -2));
        assert_near([found.0.directivity[0]], [original.0.directivity[0]], 1e-10);
    }
}
