use super::*;
use crate::numerics::vector::dot;
use crate::radiation::{directions, poynting};
use crate::solutions::mie_sphere::{Input, Output, Route, solve};

/// A sphere of radius 1 m with this size parameter and the permittivity `real` − j·`loss`.
fn sphere(size: f64, real: f64, loss: f64) -> Input {
    let omega = size * LIGHT_SPEED;
    let conductivity_s_per_m = loss * omega * EPSILON_0;
    Input {
        frequency_hz: omega / TAU,
        radius_m: 1.0,
        relative_permittivity: real,
        conductivity_s_per_m,
        ..Input::default()
    }
}

fn at(input: &Input, point: Vector) -> [Phasor; 2] {
    let found = solve(&Input { points_m: vec![point], ..input.clone() }).unwrap().output;
    [
        phasor(found.field_re_v_per_m[0], found.field_im_v_per_m[0]),
        phasor(found.field_re_a_per_m[0], found.field_im_a_per_m[0]),
    ]
}

fn unusual() -> Input {
    Input { relative_permeability: 1.6, host_relative_permittivity: 1.77, ..sphere(2.0, 4.0, 0.7) }
}

#[test]
fn the_fields_meet_maxwells_equations_inside_and_outside() {
    let input = unusual();
    let inside = Medium::new(input.frequency_hz, 4.0, 1.6, input.conductivity_s_per_m);
    for point in [[0.3, -0.5, 0.4], [0.0; 3]] {
        assert_maxwell(|p| at(&input, p), inside, point, 1e-3);
    }
    for point in [[-0.9, 0.7, 0.4], [0.0, 0.0, -1.2]] {
        assert_maxwell(|p| at(&input, p), Medium::new(input.frequency_hz, 1.77, 1.0, 0.0), point, 1e-3);
    }
}

#[test]
fn the_tangential_fields_are_continuous_at_every_size() {
    let outward = [0.48, -0.36, -0.8];
    for size in [1e-3, 1.0, PI, PI / 1.5, 100.0, 1e4] {
        for (real, loss) in [(2.25, 0.0), (0.56, 0.0), (-16.0, 0.5), (1.0, 1e4)] {
            let input = sphere(size, real, loss);
            let [outside, inside] = [1.0, 1.0 - 1.01e-12].map(|r| at(&input, scaled(r, outward)));
            for (k, incident) in [3.0, 3.0 / 377.0].into_iter().enumerate() {
                let along = |field: Phasor| [field[0] * 0.6 + field[1] * 0.8, field[0] * 0.8 + field[2] * 0.48];
                assert_near(along(inside[k]), along(outside[k]), incident * (1e-10 + 1e-9 * size));
            }
        }
    }
}

#[test]
fn the_loss_and_the_force_are_the_fluxes_of_energy_and_momentum() {
    let (input, mut loss, mut force) = (unusual(), 0.0, 0.0);
    for (outward, angle) in directions(24) {
        let [e, h] = at(&input, outward);
        loss -= angle * dot(outward, poynting([e, h]));
        for (field, material) in [(e, 1.77 * EPSILON_0), (h, MU_0)] {
            let normal: Complex64 = (0..3).map(|k| field[k] * outward[k]).sum();
            force += angle * 0.5 * material * ((field[2] * normal.conj()).re - 0.5 * size(&field).powi(2) * outward[2]);
        }
    }
    let found = solve(&input).unwrap().output;
    assert_near([loss / found.loss_w, force / found.force_n], [1.0; 2], 1e-11);
}

#[test]
fn small_and_large_spheres_have_their_limits() {
    let small = solve(&sphere(1e-6, 2.25, 0.0)).unwrap().output;
    let rayleigh = 1e-24 * (1.25_f64 / 4.25).powi(2);
    let asymmetry = 1e-12 * 4.25 * 5.25 / (15.0 * 7.5);
    let found =
        [small.extinction_efficiency / rayleigh, small.backscatter_efficiency / rayleigh, small.asymmetry / asymmetry];
    assert_near(found, [8.0 / 3.0, 4.0, 1.0], 1e-10);
    let mirror = solve(&sphere(1e4, 1.0, 1e12)).unwrap().output;
    assert_near([mirror.extinction_efficiency, mirror.backscatter_efficiency, mirror.asymmetry], [2.0, 1.0, 0.5], 1e-3);
    assert_eq!(solve(&sphere(3.0, 1.0, 0.0)).unwrap().output.extinction_efficiency, 0.0);
    assert_eq!(solve(&sphere(3e4, 2.0, 0.0)).unwrap_err().code(), "size-out-of-range");
}

#[test]
fn the_routes_agree() {
    let mut draws = Draws::new(5);
    for trial in 0..60 {
        let real = draws.size(0.5, 30.0) * if trial % 4 == 0 { -1.0 } else { 1.0 };
        let plain = sphere(draws.size(0.03, 300.0), real, draws.size(1e-3, 1e3));
        let input = Input { relative_permeability: draws.size(0.5, 3.0), ..plain };
        let other = Input { route: Route::Bessel, ..input.clone() };
        let listed =
            |o: Output| [o.extinction_efficiency, o.scattering_efficiency, o.backscatter_efficiency, o.force_n];
        let [first, second] = [&input, &other].map(|input| listed(solve(input).unwrap().output));
        assert_near([0, 1, 2, 3].map(|k| first[k] / second[k]), [1.0; 4], 1e-9);
        let point = draws.vector(1.0);
        assert_near(at(&input, point)[0], at(&other, point)[0], 1e-9);
    }
}

#[test]
fn the_fields_follow_the_sphere_when_it_is_moved_turned_and_scaled() {
    let (mut draws, plain) = (Draws::new(6), unusual());
    for _ in 0..50 {
        let (place, point) = (draws.placement(1.0), draws.vector(1.2));
        let placed = Input {
            frequency_hz: plain.frequency_hz / place.scale,
            conductivity_s_per_m: plain.conductivity_s_per_m / place.scale,
            radius_m: place.scale,
            centre_m: place.centre_m,
            rotation_deg: place.rotation_deg,
            ..unusual()
        };
        let (found, original) = (at(&placed, place.point(point)), at(&plain, point));
        (0..2).for_each(|k| place.assert_follows(found[k], original[k], 0));
    }
}
