//! A block or a pyramid with a uniform and rigid polarisation J, so that B = μ₀H + J, and the force on a second block.
//!
//! The fields are those of the charges J·n on the faces, and far away those of dipoles. They are right to 1e-9 of their
//! size, or to 3e-9 for the most slender magnets that are allowed. A point on a face gets the field outside the magnet,
//! and a point on an edge is refused.

use crate::error::{ErrorExt, require};
use crate::frame::{Frame, placed_inputs};
use crate::interface::{Record, choices, model, outputs, within};
use crate::magnetostatics::far::{MOST_SLENDER, Solid};
use crate::magnetostatics::frustum::Frustum;
use crate::magnetostatics::lanes::{Four, Lanes, WideFrame, at_points};
use crate::magnetostatics::magnet::Magnet;
use crate::numerics::vector::{Vector, cross, difference, scaled};
use crate::{Error, Result};

model!("polyhedron-magnet", "Field of a block or pyramid magnet, and its force on a second", compute, role = Exact);

/// The least gap, and the least side of a pair, in parts of a longest side.
const FINEST: f64 = 1e-3;

choices! {
    /// How the results are worked out.
    Route {
        /// The closed form of each face, and dipoles far away.
        ClosedForm = "closed-form",
        /// Plain quadrature of the charges, which is slow. The force is the reaction to that on the first magnet.
        Quadrature = "quadrature",
    }
}

placed_inputs! {
    /// The base's side along x.
    length_m: f64 = 0.02, "m", within(1e-9, 1e9);
    /// The base's side along y.
    width_m: f64 = 0.014, "m", within(1e-9, 1e9);
    /// The height along z. The base is at minus half of it.
    height_m: f64 = 0.009, "m", within(1e-9, 1e9);
    /// The top's sides over the base's: 1 for a block, and 0 for a pyramid.
    top_ratio: f64 = 1.0, "", within(0.0, 1.0);
    /// Polarisation J, in the body's coordinates.
    polarisation_t: [f64; 3] = [0.45, -0.62, 0.93], "T", within(-1e6, 1e6);
    /// The sides of a second block along its own x, y and z. Left out, there is none.
    second_size_m: Option<[f64; 3]> = None, "m", within(1e-9, 1e9);
    /// The second block's polarisation, in its own coordinates.
    second_polarisation_t: [f64; 3] = [-0.7, 0.35, 0.8], "T", within(-1e6, 1e6);
    /// The second block's centre, in the first magnet's coordinates.
    second_centre_m: [f64; 3] = [0.006, -0.004, 0.016], "m", within(-1e15, 1e15);
    /// The second block's rotation vector, in the first magnet's coordinates.
    second_rotation_deg: [f64; 3] = [0.0; 3], "deg", within(-1e6, 1e6);
    /// How the results are worked out.
    route: Route = Route::ClosedForm;
}

outputs! {
    /// Flux density B at each point, of both magnets if there are two.
    flux_density_t: Vec<[f64; 3]>, "T";
    /// Field strength H at each point, of both magnets if there are two.
    field_a_per_m: Vec<[f64; 3]>, "A/m";
    /// Force on the second block.
    force_n: Option<[f64; 3]>, "N";
    /// Torque on the second block, about its centre.
    torque_nm: Option<[f64; 3]>, "N·m";
}

fn compute(input: &Input, _: &mut Record) -> Result<Output> {
    let body = Frustum::new([input.length_m, input.width_m, input.height_m], input.top_ratio);
    require!(
        code: "too-slender",
        body.volume() >= MOST_SLENDER * longest(body.size).powi(3),
        "the magnet is too slender for nine digits: its volume must be {MOST_SLENDER:e} of its longest side cubed, or more"
    );
    let first = Magnet::new(body, input.polarisation_t);
    let second = input.second_size_m.map(|size| Magnet::new(Frustum::new(size, 1.0), input.second_polarisation_t));
    let (frame, second_frame) = (input.frame(), Frame::new(input.second_centre_m, input.second_rotation_deg));
    let load = second.as_ref().map(|second| load(input, &first, second, &second_frame)).transpose()?;

    let second_frame = WideFrame::new(&second_frame);
    let own = |magnet: &Magnet, points: &Lanes| match input.route {
        Route::ClosedForm => magnet.fields(points),
        Route::Quadrature => Four::one_by_one(points, |point| magnet.fields_by_quadrature(point)),
    };
    let singular = match input.route {
        Route::ClosedForm => "on an edge of a magnet, where the field is infinite",
        Route::Quadrature => "on a face of a magnet, where the quadrature fails",
    };
    let [flux_density_t, field_a_per_m] = at_points(&input.points_m, &frame, singular, |points| match &second {
        None => own(&first, points),
        Some(second) => own(&first, points).with_second(points, &second_frame, |points| own(second, points)),
    })?;
    let [force_n, torque_nm] = [0, 1].map(|k| load.map(|load| frame.global(load[k])));
    Ok(Output { flux_density_t, field_a_per_m, force_n, torque_nm })
}

fn longest(size: Vector) -> f64 {
    size.into_iter().fold(0.0, f64::max)
}

/// The force on the second magnet, and the torque about its centre.
fn load(input: &Input, first: &Magnet, second: &Magnet, frame: &Frame) -> Result<[Vector; 2]> {
    let sides = [first.body.size, second.body.size];
    let [a, b] = sides.map(longest);
    require!(
        code: "too-slender",
        sides.as_flattened().iter().all(|side| *side >= FINEST * a.max(b)),
        "the force needs every side of both magnets to be {FINEST} of the longest, or more"
    );
    require!(
        code: "magnets-touch",
        first.gap(second, frame) >= FINEST * a.min(b),
        "the magnets overlap or nearly touch: the gap must be {FINEST} of the smaller one's longest side, or more"
    );
    let found = match input.route {
        Route::ClosedForm => first.load_on_dipoles(second, frame).or_else(|| first.load_on_faces(second, frame)),
        Route::Quadrature => {
            let unturned = Frame::new([0.0; 3], scaled(-1.0, input.second_rotation_deg));
            let back = Frame::new(
                unturned.global(scaled(-1.0, input.second_centre_m)),
                scaled(-1.0, input.second_rotation_deg),
            );
            second.load_on_faces(first, &back).map(|load| {
                let [force, torque] = load.map(|part| frame.global(scaled(-1.0, part)));
                [force, difference(torque, cross(input.second_centre_m, force))]
            })
        }
    };
    found.ok_or_else(|| Error::numerical("the magnets are too close for the force to converge"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::constants::MU_0;
    use crate::differences::{assert_near, curl, divergence};
    use crate::magnetostatics::far::dipole_force;
    use crate::magnetostatics::lanes::lanes;
    use crate::magnetostatics::testing::{Random, assert_alike};
    use crate::numerics::vector::length;

    fn at(input: &Input, points: &[Vector]) -> Output {
        solve(&Input { points_m: points.to_vec(), ..input.clone() }).unwrap().output
    }

    fn any_magnet(random: &mut Random, number: usize) -> Input {
        Input {
            length_m: 1.3,
            width_m: random.decades(-2.0, 0.5),
            height_m: random.decades(-2.0, 0.5),
            top_ratio: [1.0, 0.0, 1.0, random.between(0.0, 1.0)][number % 4],
            polarisation_t: random.vector(1.0),
            ..Input::default()
        }
    }

    fn loads(output: &Output) -> [Vector; 2] {
        [output.force_n.unwrap(), output.torque_nm.unwrap()]
    }

    #[test]
    fn any_magnet_agrees_with_quadrature_and_moves_turns_and_scales() {
        let mut random = Random::new(2);
        for number in 0..24 {
            let input = any_magnet(&mut random, number);
            let (mut points, (y, z)) = (random.near_and_far(1.3, 20), (0.5 * input.width_m, -0.5 * input.height_m));
            points.extend([[0.9, y, z], [-0.9, y + 1e-9, z], [0.2, y + 1e-4, z - 1e-4], [0.1, 0.3 * y, 0.7 * z]]);
            let (found, plain) =
                (at(&input, &points), at(&Input { route: Route::Quadrature, ..input.clone() }, &points));
            for (k, &point) in points.iter().enumerate() {
                // From afar, the charges of the quadrature cancel across the magnet's thickness.
                let round_off = 1e-14 * length(point) / input.width_m.min(input.height_m);
                assert_alike(&found.field_a_per_m[k..=k], &plain.field_a_per_m[k..=k], round_off.max(1e-9));
            }
            let placing = random.placing(1.3);
            let [length_m, width_m, height_m] = scaled(placing.scale, [input.length_m, input.width_m, input.height_m]);
            let (centre_m, rotation_deg) = (placing.centre_m, placing.rotation_deg);
            let placed = Input { length_m, width_m, height_m, centre_m, rotation_deg, ..input };
            let moved = at(&placed, &placing.points(&points));
            assert_alike(&moved.flux_density_t, &placing.vectors(&found.flux_density_t, 0), 1e-9);
        }
    }

    #[test]
    fn the_fast_form_of_a_block_is_the_sum_of_its_faces_in_every_region() {
        let mut random = Random::new(3);
        for _ in 0..40 {
            let size = [0; 3].map(|_| random.decades(-1.0, 1.0));
            let magnet = Magnet::new(Frustum::new(size, 1.0), random.vector(1.0));
            for _ in 0..200 {
                let parts =
                    [0.0, 0.5, -0.5, random.between(-0.5, 0.5), random.between(-0.6, 0.6), random.between(-2.0, 2.0)];
                let point = size.map(|side| side * parts[random.between(0.0, 6.0) as usize]);
                let (found, is_inside) = (magnet.fields(&lanes([point; 4])).get(0), magnet.body.holds(point));
                assert_eq!(found.is_some(), is_inside.is_some(), "{point:?}");
                let Some([b, h]) = found else { continue };
                assert_near(scaled(MU_0, h), magnet.body.stray_field(point, magnet.polarisation), 1e-10);
                assert_near(
                    difference(b, scaled(MU_0, h)),
                    scaled(f64::from(is_inside.unwrap()), magnet.polarisation),
                    1e-15,
                );
            }
        }
    }

    #[test]
    fn a_cube_has_two_thirds_of_its_polarisation_at_its_centre_and_a_pyramid_meets_maxwells_equations() {
        let cube = Input { width_m: 0.02, height_m: 0.02, ..Input::default() };
        assert_near(at(&cube, &[[0.0; 3]]).flux_density_t[0], scaled(2.0 / 3.0, cube.polarisation_t), 1e-15);
        let pyramid = Input { top_ratio: 0.0, ..Input::default() };
        for point in [[0.002, -0.001, -0.002], [0.007, 0.004, 0.003]] {
            assert!(divergence(|p| at(&pyramid, &[p]).flux_density_t[0], point, 1e-5).abs() < 1e-7);
            assert!(MU_0 * length(curl(|p| at(&pyramid, &[p]).field_a_per_m[0], point, 1e-5)) < 1e-7);
        }
    }

    #[test]
    fn the_force_equals_its_reaction_and_moves_turns_and_scales() {
        let mut random = Random::new(4);
        for (number, distance) in [2.5, 3.0, 4.0, 7.0, 12.0, 40.0, 300.0, 1e4].into_iter().enumerate() {
            let towards = random.vector(1.0);
            let input = Input {
                second_size_m: Some([0; 3].map(|_| random.decades(-1.0, 0.0))),
                second_centre_m: scaled(distance / length(towards), towards),
                second_rotation_deg: random.vector(100.0),
                ..any_magnet(&mut random, number)
            };
            let (found, reaction) = (at(&input, &[]), at(&Input { route: Route::Quadrature, ..input.clone() }, &[]));
            assert_alike(&loads(&found), &loads(&reaction), 1e-9 * (distance / 10.0).max(1.0));
            let placing = random.placing(1.3);
            let grown = |size: Vector| scaled(placing.scale, size);
            let [length_m, width_m, height_m] = grown([input.length_m, input.width_m, input.height_m]);
            let (second_size_m, second_centre_m) = (input.second_size_m.map(grown), grown(input.second_centre_m));
            let (centre_m, rotation_deg) = (placing.centre_m, placing.rotation_deg);
            let placed =
                Input { length_m, width_m, height_m, second_size_m, second_centre_m, centre_m, rotation_deg, ..input };
            let expected = [0, 1].map(|k| placing.vectors(&loads(&found), 2 + k as i32)[k]);
            assert_alike(&loads(&at(&placed, &[])), &expected, 1e-9);
        }
    }

    #[test]
    fn the_force_tends_to_that_between_dipoles_as_the_square_of_the_distance() {
        let error = |distance: f64| {
            let second_centre_m = scaled(distance, [0.3, -0.5, 0.8]);
            let input = Input { second_size_m: Some([0.01, 0.005, 0.007]), second_centre_m, ..Input::default() };
            let moments = 0.02 * 0.014 * 0.009 * 0.01 * 0.005 * 0.007 / (4.0 * std::f64::consts::PI * MU_0);
            let dipoles =
                scaled(moments, dipole_force(input.polarisation_t, input.second_polarisation_t, second_centre_m));
            length(difference(loads(&at(&input, &[]))[0], dipoles)) / length(dipoles)
        };
        assert_near([(error(1.0) / error(2.0)).log2()], [2.0], 0.01);
    }

    #[test]
    fn edges_films_and_touching_magnets_are_refused() {
        let code = |input: Input| solve(&input).unwrap_err().code();
        assert_eq!(code(Input { points_m: vec![[0.01, -0.007, 0.001]], ..Input::default() }), "singular-point");
        assert_eq!(
            code(Input { top_ratio: 0.0, points_m: vec![[0.0, 0.0, 0.0045]], ..Input::default() }),
            "singular-point"
        );
        assert_eq!(code(Input { height_m: 1e-9, ..Input::default() }), "too-slender");
        assert_eq!(code(Input { second_size_m: Some([0.01, 0.01, 0.023]), ..Input::default() }), "magnets-touch");
    }
}
