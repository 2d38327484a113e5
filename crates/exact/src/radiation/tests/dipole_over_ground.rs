use super::*;
use crate::solutions::dipole_over_ground::{Ground, Input, Route, solve};

fn at(input: &Input, point: Vector) -> [Phasor; 2] {
    let found = solve(&Input { points_m: vec![point], ..input.clone() }).unwrap().output;
    [
        phasor(found.field_re_v_per_m[0], found.field_im_v_per_m[0]),
        phasor(found.field_re_a_per_m[0], found.field_im_a_per_m[0]),
    ]
}

fn power(input: &Input) -> f64 {
    solve(input).unwrap().output.power_w.unwrap()
}

fn unusual() -> Input {
    Input { relative_permeability: 1.8, host_relative_permittivity: 2.2, ..Input::default() }
}

#[test]
fn the_fields_meet_maxwells_equations_and_the_conditions_at_the_surface() {
    let (input, host, ground) = (unusual(), Medium::new(14e6, 2.2, 1.0, 0.0), Medium::new(14e6, 13.0, 1.8, 0.005));
    assert_maxwell(|p| at(&input, p), host, [6.0, 3.0, 1.0], 0.01);
    assert_maxwell(|p| at(&input, p), ground, [-4.0, 5.0, -1.5], 0.01);
    let [above, mut below] = [0.0, -1e-12].map(|z| at(&input, [-30.0, 11.0, z]));
    below[0][2] *= ground.admittivity / host.admittivity;
    below[1][2] *= 1.8;
    (0..2).for_each(|k| assert_close(below[k], above[k], 1e-11));
}

#[test]
fn a_ground_like_its_host_changes_nothing_and_a_metal_is_a_mirror() {
    let clear =
        Input { relative_permittivity: 1.0, conductivity_s_per_m: 0.0, source_m: [0.0, 0.0, 2.0], ..Input::default() };
    let vacuum = Medium::new(14e6, 1.0, 1.0, 0.0);
    for point in [[40.0, -9.0, 3.0], [0.0, 0.0, -7.0], [300.0, 20.0, -1.0]] {
        let alone = vacuum.electric_dipole(clear.current_moment_a_m, [point[0], point[1], point[2] - 2.0]);
        (0..2).for_each(|k| assert_close(at(&clear, point)[k], alone[k], 1e-10));
    }
    // The field departs from the mirror's as 1/√σ.
    let mirror = at(&Input { ground: Ground::Perfect, ..Input::default() }, [9.0, 4.0, 2.0])[0];
    let [first, second] = [1e4, 1e8].map(|conductivity_s_per_m| {
        let mut found = at(&Input { conductivity_s_per_m, ..Input::default() }, [9.0, 4.0, 2.0])[0];
        add(&mut found, -1.0, mirror);
        size(&found)
    });
    assert_near([first / second], [100.0], 0.1);
}

#[test]
fn the_power_over_a_mirror_has_its_closed_form() {
    let alone = Medium::new(14e6, 1.0, 1.0, 0.0).radiated_power(2.0);
    for height in [0.5, 4.5, 700.0] {
        let x = 2.0 * height * TAU * 14e6 / LIGHT_SPEED;
        let (j0, j1_over_x) = (x.sin() / x, (x.sin() - x * x.cos()) / x.powi(3));
        let over = |current_moment_a_m| {
            power(&Input {
                ground: Ground::Perfect,
                source_m: [0.0, 0.0, height],
                current_moment_a_m,
                ..Input::default()
            })
        };
        let expected = [1.0 + 3.0 * j1_over_x, 1.0 - 1.5 * (j0 - j1_over_x)];
        assert_near([over([0.0, 0.0, 2.0]) / alone, over([0.0, 2.0, 0.0]) / alone], expected, 1e-12);
    }
}

#[test]
fn the_routes_agree_on_any_ground() {
    let mut draws = Draws::new(7);
    for trial in 0..60 {
        let input = Input {
            source_m: [0.0, 0.0, draws.size(0.02, 50.0)],
            current_moment_a_m: draws.vector(1.0),
            relative_permittivity: draws.size(1.0, 80.0),
            conductivity_s_per_m: if trial % 4 == 0 { 0.0 } else { draws.size(1e-6, 5.0) },
            relative_permeability: if trial % 3 == 0 { draws.size(0.5, 20.0) } else { 1.0 },
            host_relative_permittivity: draws.size(1.0, 4.0),
            ..Input::default()
        };
        let (reach, depth) = (draws.size(0.01, 1000.0), draws.size(1e-3, 3.0));
        let point = draws.vector(reach);
        let point = [point[0], point[1], depth.copysign(point[2])];
        let other = Input { route: Route::Potential, ..input.clone() };
        let (first, second) = (at(&input, point), at(&other, point));
        (0..2).for_each(|k| assert_close(first[k], second[k], 1e-9));
        assert_near([power(&input) / power(&other)], [1.0], 1e-9);
    }
}

#[test]
fn the_fields_follow_the_ground_when_it_is_moved_turned_and_scaled() {
    let (mut draws, plain) = (Draws::new(8), unusual());
    for _ in 0..10 {
        let (place, point) = (draws.placement(10.0), draws.vector(10.0));
        let placed = Input {
            frequency_hz: 14e6 / place.scale,
            conductivity_s_per_m: 0.005 / place.scale,
            source_m: scaled(place.scale, plain.source_m),
            centre_m: place.centre_m,
            rotation_deg: place.rotation_deg,
            ..unusual()
        };
        for point in [point, [point[0], point[1], 0.0]] {
            let (found, original) = (at(&placed, place.point(point)), at(&plain, point));
            (0..2).for_each(|k| place.assert_follows(found[k], original[k], -2));
        }
    }
}

#[test]
fn a_point_too_many_wavelengths_away_is_refused() {
    let input = Input { points_m: vec![[1e9, 0.0, 1.0]], ..Input::default() };
    assert_eq!(solve(&input).unwrap_err().code(), "too-many-waves");
}
