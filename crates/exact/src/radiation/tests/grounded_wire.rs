use super::*;
use crate::solutions::grounded_wire::{Input, Route, solve};

fn at(input: &Input, point: Vector) -> (f64, [Phasor; 2]) {
    let found = solve(&Input { points_m: vec![point], ..input.clone() }).unwrap().output;
    let e = phasor(found.field_re_v_per_m[0], found.field_im_v_per_m[0]);
    (found.potential_v[0], [e, phasor(found.field_re_a_per_m[0], found.field_im_a_per_m[0])])
}

#[test]
fn the_fields_meet_maxwells_equations_and_the_steady_one_is_a_gradient() {
    let (steady, point) = (Input::default(), [60.0, -45.0, 20.0]);
    let slope = gradient(|p| -at(&steady, p).0, point, 0.05);
    assert_close(at(&steady, point).1[0], slope.map(Complex64::from), 1e-9);
    let input = Input { frequency_hz: 700.0, relative_permeability: 3.0, ..steady };
    let medium = Medium { admittivity: 0.02.into(), impedivity: Complex64::I * TAU * 700.0 * 3.0 * MU_0 };
    assert_maxwell(|p| at(&input, p).1, medium, point, 0.05);
}

#[test]
fn the_current_circles_the_wire_and_leaves_its_end() {
    let input = Input { start_m: [0.0; 3], end_m: [0.0, 0.0, 80.0], frequency_hz: 300.0, ..Input::default() };
    assert_close(at(&input, [1e-9, 0.0, 30.0]).1[1], [0.0, 5.0 / (TAU * 1e-9), 0.0].map(Complex64::from), 1e-12);
    let radial = 5.0 / (4.0 * PI * 0.02 * 1e-12);
    assert_close(at(&input, [0.0, 1e-6, 80.0]).1[0], [0.0, radial, 0.0].map(Complex64::from), 1e-12);
    let on_wire = Input { points_m: vec![[0.0, 0.0, 3.0]], ..input };
    assert_eq!(solve(&on_wire).unwrap_err().code(), "on-source");
}

#[test]
fn the_routes_agree_from_beside_the_wire_to_far_away() {
    let mut draws = Draws::new(1);
    for _ in 0..300 {
        let (start_m, end_m, reach) = (draws.vector(50.0), draws.vector(50.0), draws.size(3.0, 2e6));
        let frequency_hz = draws.size(1e3, 1e9) / (reach * reach);
        let input = Input { start_m, end_m, frequency_hz, ..Input::default() };
        let point = sum(scaled(0.5, sum(start_m, end_m)), draws.vector(reach));
        let (first, second) = (at(&input, point), at(&Input { route: Route::Dipoles, ..input }, point));
        assert_near([first.0], [second.0], 1e-9 * first.0.abs());
        (0..2).for_each(|k| assert_close(first.1[k], second.1[k], 1e-9));
    }
}

#[test]
fn the_fields_follow_the_wire_when_it_is_moved_turned_and_scaled() {
    let (mut draws, plain) = (Draws::new(2), Input { frequency_hz: 900.0, ..Input::default() });
    for _ in 0..50 {
        let (place, point) = (draws.placement(80.0), draws.vector(200.0));
        let placed = Input {
            start_m: scaled(place.scale, plain.start_m),
            end_m: scaled(place.scale, plain.end_m),
            frequency_hz: 900.0 / place.scale.powi(2),
            centre_m: place.centre_m,
            rotation_deg: place.rotation_deg,
            ..Input::default()
        };
        let (found, original) = (at(&placed, place.point(point)), at(&plain, point));
        assert_near([found.0 * place.scale / original.0], [1.0], 1e-9);
        place.assert_follows(found.1[0], original.1[0], -2);
        place.assert_follows(found.1[1], original.1[1], -1);
    }
}

#[test]
fn a_point_thousands_of_skin_depths_away_has_no_field() {
    let input = Input { frequency_hz: 1e12, conductivity_s_per_m: 1e12, ..Input::default() };
    assert_eq!(size(&at(&input, [1e3, 0.0, 0.0]).1[0]), 0.0);
}
