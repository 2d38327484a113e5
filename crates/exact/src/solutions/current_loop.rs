//! A steady current in free space: a circle, an arc, a polygon, a ring of round wire or a straight bar, and a second
//! loop.
//!
//! The results are right to 1e-9 of their size, or to 3e-9 for the most slender bars that are allowed. The vector
//! potential is (μ₀/4π)∫J dV/R. An arc and a bar are not closed, so their fields are their share of a circuit's, and
//! their inductances are partial ones. A point on a filament is refused.

use std::f64::consts::TAU;

use crate::error::{ErrorExt, require};
use crate::frame::{Frame, placed_inputs};
use crate::interface::{Record, choices, model, outputs, within};
use crate::magnetostatics::add;
use crate::magnetostatics::conductor::Conductor;
use crate::magnetostatics::far::MOST_SLENDER;
use crate::magnetostatics::filament::{Arc, Polygon};
use crate::magnetostatics::lanes::{Four, Lanes, WideFrame, at_points, lanes};
use crate::magnetostatics::thick::{Bar, Ring};
use crate::numerics::vector::{Vector, cross, dot, scaled};
use crate::{Error, Result};

model!("current-loop", "Field, inductance and force of loops of current", compute, role = Exact);

const MOST_CORNERS: usize = 10_000;
/// From this many of its radii away, the forces on a second loop's parts cancel to fewer than nine digits.
const FURTHEST: f64 = 1e5;

choices! {
    /// How the results are worked out.
    Route {
        /// Elliptic integrals, and the closed forms of a straight wire and a block.
        ClosedForm = "closed-form",
        /// Plain quadrature, which is slow. An arc is the limit of its chords, and each inductance has a second formula.
        Quadrature = "quadrature",
    }
}

placed_inputs! {
    /// Radius of the circle, the arc or the ring, which lies round the origin in the plane z = 0.
    radius_m: f64 = 0.07, "m", within(1e-9, 1e9);
    /// The current. It flows counter-clockwise about z, from corner to corner of a polygon, or along z in a bar.
    current_a: f64 = 3.5, "A", within(-1e12, 1e12);
    /// Below 360, the conductor is an arc that starts on the x axis and runs counter-clockwise by this angle.
    arc_deg: f64 = 360.0, "deg", within(1e-3, 360.0);
    /// Above 0, the conductor is a ring of round wire of this radius, with a uniform current density.
    wire_radius_m: f64 = 0.0, "m", within(0.0, 1e9);
    /// If there are any, the conductor is the closed polygon through these corners, in the body's coordinates.
    corners_m: Vec<[f64; 3]> = Vec::new(), "m", within(-1e9, 1e9);
    /// If they are given, the conductor is a bar with these sides along x, y and z, centred on the origin.
    bar_size_m: Option<[f64; 3]> = None, "m", within(1e-9, 1e9);
    /// If it is given, there is a second loop: a circle of this radius round its own origin and z axis.
    second_radius_m: Option<f64> = None, "m", within(1e-9, 1e9);
    /// If there are any, there is a second loop: the closed polygon through these corners, in its own coordinates.
    second_corners_m: Vec<[f64; 3]> = Vec::new(), "m", within(-1e9, 1e9);
    /// The second loop's current.
    second_current_a: f64 = -2.2, "A", within(-1e12, 1e12);
    /// The second loop's origin, in the first conductor's coordinates.
    second_centre_m: [f64; 3] = [0.0, 0.0, 0.04], "m", within(-1e15, 1e15);
    /// The second loop's rotation vector, in the first conductor's coordinates.
    second_rotation_deg: [f64; 3] = [0.0; 3], "deg", within(-1e6, 1e6);
    /// How the results are worked out.
    route: Route = Route::ClosedForm;
}

outputs! {
    /// Flux density B at each point, of both loops if there are two.
    flux_density_t: Vec<[f64; 3]>, "T";
    /// Vector potential A at each point, of both loops if there are two.
    potential_wb_per_m: Vec<[f64; 3]>, "Wb/m";
    /// Self-inductance of a ring of round wire, or the partial one of a bar.
    inductance_h: Option<f64>, "H";
    /// Flux through the second loop, for each ampere in the first.
    mutual_inductance_h: Option<f64>, "H";
    /// Force on the second loop.
    force_n: Option<[f64; 3]>, "N";
    /// Torque on the second loop, about its origin.
    torque_nm: Option<[f64; 3]>, "N·m";
}

fn compute(input: &Input, _: &mut Record) -> Result<Output> {
    let (first, second) = (first(input)?, second(input)?);
    let (frame, second_frame) = (input.frame(), Frame::new(input.second_centre_m, input.second_rotation_deg));
    let inductance_h = match (&first, input.route) {
        (Conductor::Ring(ring), Route::ClosedForm) => Some(ring.inductance()),
        (Conductor::Ring(ring), Route::Quadrature) => Some(ring.inductance_by_forces()),
        (Conductor::Bar(bar), Route::ClosedForm) => Some(bar.inductance()),
        (Conductor::Bar(bar), Route::Quadrature) => Some(bar.inductance_by_antiderivative()),
        _ => None,
    };
    let mut output = Output { inductance_h, ..Output::default() };
    if let Some(second) = &second {
        let (mutual, load) = coupling(input.route, &first, second, &second_frame)?;
        output.mutual_inductance_h = Some(mutual);
        [output.force_n, output.torque_nm] =
            load.map(|part| Some(frame.global(scaled(input.current_a * input.second_current_a, part))));
    }
    let second_frame = WideFrame::new(&second_frame);
    let singular = "on a filament, where the field is infinite";
    [output.flux_density_t, output.potential_wb_per_m] = at_points(&input.points_m, &frame, singular, |points| {
        let own = fields(input.route, &first, input.current_a, points);
        let Some(second) = &second else { return own };
        own.with_second(points, &second_frame, |points| fields(input.route, second, input.second_current_a, points))
    })?;
    Ok(output)
}

#[inline]
fn fields(route: Route, conductor: &Conductor, current: f64, points: &Lanes) -> Four {
    match route {
        Route::ClosedForm => conductor.fields(current, points),
        Route::Quadrature => conductor.fields_by_second_route(current, points),
    }
}

fn first(input: &Input) -> Result<Conductor> {
    let (radius, wire) = (input.radius_m, input.wire_radius_m);
    Ok(match (input.arc_deg < 360.0, wire > 0.0, &input.corners_m[..], input.bar_size_m) {
        (_, false, [], None) => Conductor::Arc(Arc { radius, span: input.arc_deg.to_radians() }),
        (false, true, [], None) => {
            require!(
                (1e-6..=0.5).contains(&(wire / radius)),
                "`wire_radius_m` must be 0, or from 1e-6 to 0.5 of `radius_m`"
            );
            Conductor::Ring(Ring { radius, wire })
        }
        (false, false, corners, None) => polygon("corners_m", corners)?,
        (false, false, [], Some(size @ [a, b, c])) => {
            require!(
                code: "too-slender",
                a * b * c >= MOST_SLENDER * a.max(b).max(c).powi(3),
                "the bar is too slender for nine digits: its volume must be {MOST_SLENDER:e} of its longest side cubed, or more"
            );
            Conductor::Bar(Bar::new(size))
        }
        _ => return Err(Error::input("give only one of `arc_deg`, `wire_radius_m`, `corners_m` and `bar_size_m`")),
    })
}

fn second(input: &Input) -> Result<Option<Conductor>> {
    match (input.second_radius_m, &input.second_corners_m[..]) {
        (None, []) => Ok(None),
        (Some(radius), []) => Ok(Some(Conductor::Arc(Arc { radius, span: TAU }))),
        (None, corners) => polygon("second_corners_m", corners).map(Some),
        _ => Err(Error::input("give only one of `second_radius_m` and `second_corners_m`")),
    }
}

fn polygon(name: &str, corners: &[Vector]) -> Result<Conductor> {
    require!(corners.len() <= MOST_CORNERS, "`{name}` may have at most {MOST_CORNERS} corners");
    let polygon = Polygon::new(corners);
    require!(polygon.sides.len() >= 3 && polygon.radius >= 1e-10, "`{name}` needs three or more different corners");
    Ok(Conductor::Polygon(polygon))
}

/// The mutual inductance, and the force and the torque on the second loop with 1 A in each.
fn coupling(route: Route, first: &Conductor, second: &Conductor, frame: &Frame) -> Result<(f64, [Vector; 2])> {
    let touching =
        || Error::input("the second loop touches the first conductor, or runs too close along it").coded("loops-touch");
    let (clearance, mut elements) = (|at: Vector| first.distance(frame.global_point(at)), Vec::new());
    second.over_current(clearance, |at, element| elements.push((at, frame.global(element)))).ok_or_else(touching)?;
    require!(
        code: "too-far",
        clearance(elements[0].0) <= FURTHEST * second.radius(),
        "the second loop must lie within {FURTHEST:e} of its own radii from the first conductor"
    );
    let (mut mutual, mut load) = (0.0, [[0.0; 3]; 2]);
    // A panel has twelve nodes, so none is left over.
    for four in elements.as_chunks::<4>().0 {
        let found = fields(route, first, 1.0, &lanes(four.map(|(at, _)| frame.global_point(at))));
        for (k, &(at, element)) in four.iter().enumerate() {
            let [flux_density, potential] = found.get(k).ok_or_else(touching)?;
            let force = cross(element, flux_density);
            mutual += dot(element, potential);
            add(&mut load[0], 1.0, force);
            add(&mut load[1], 1.0, cross(frame.global(at), force));
        }
    }
    Ok((mutual, load))
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;
    use crate::constants::MU_0;
    use crate::differences::{assert_near, curl, gradient};
    use crate::magnetostatics::testing::{Random, assert_alike};
    use crate::numerics::vector::{difference, length, sum};

    fn at(input: &Input, points: &[Vector]) -> Output {
        solve(&Input { points_m: points.to_vec(), ..input.clone() }).unwrap().output
    }

    fn any_conductor(random: &mut Random, number: usize) -> Input {
        let circle = Input { radius_m: 1.3, current_a: random.between(-9.0, 9.0), ..Input::default() };
        match number % 5 {
            0 => circle,
            1 => Input { arc_deg: random.between(1.0, 359.0), ..circle },
            2 => Input { corners_m: (0..5).map(|_| random.vector(1.3)).collect(), ..circle },
            3 => Input { wire_radius_m: 0.65 * random.decades(-1.0, 0.0), ..circle },
            _ => Input { bar_size_m: Some([0; 3].map(|_| random.decades(-1.0, 0.3))), ..circle },
        }
    }

    #[test]
    fn any_conductor_agrees_with_its_second_route_and_moves_turns_and_scales() {
        let mut random = Random::new(5);
        for number in 0..15 {
            let input = any_conductor(&mut random, number);
            let mut points = random.near_and_far(1.3, 10);
            points.push([1.3 + 1.1 * input.wire_radius_m, 1e-3, 1e-4]);
            let (found, plain) =
                (at(&input, &points), at(&Input { route: Route::Quadrature, ..input.clone() }, &points));
            assert_alike(&found.flux_density_t, &plain.flux_density_t, 1e-9);
            assert_alike(&found.potential_wb_per_m, &plain.potential_wb_per_m, 1e-9);
            let placing = random.placing(1.3);
            let placed = Input {
                radius_m: placing.scale * input.radius_m,
                wire_radius_m: placing.scale * input.wire_radius_m,
                corners_m: input.corners_m.iter().map(|&corner| scaled(placing.scale, corner)).collect(),
                bar_size_m: input.bar_size_m.map(|size| scaled(placing.scale, size)),
                centre_m: placing.centre_m,
                rotation_deg: placing.rotation_deg,
                ..input
            };
            let moved = at(&placed, &placing.points(&points));
            assert_alike(&moved.flux_density_t, &placing.vectors(&found.flux_density_t, -1), 1e-9);
            assert_alike(&moved.potential_wb_per_m, &placing.vectors(&found.potential_wb_per_m, 0), 1e-9);
            if let Some(inductance) = found.inductance_h {
                let others = [plain.inductance_h.unwrap(), moved.inductance_h.unwrap() / placing.scale];
                assert_near(others, [inductance; 2], 1e-9 * inductance);
            }
        }
    }

    #[test]
    fn beside_the_axis_the_radial_field_keeps_its_digits() {
        let (input, z) = (Input { radius_m: 2.0, current_a: -3.0, ..Input::default() }, 0.7_f64);
        let axial = MU_0 * -3.0 * 4.0 / (2.0 * z.hypot(2.0).powi(3));
        for rho in [1e-8, 1e-12, 1e-100] {
            let [b, ..] = at(&input, &[[rho, 0.0, z]]).flux_density_t[..] else { unreachable!() };
            assert_near([b[0] / (1.5 * rho * z / (4.0 + z * z)), b[2]], [axial; 2], 1e-14 * axial.abs());
        }
    }

    #[test]
    fn two_arcs_make_a_circle_and_polygons_tend_to_it_at_the_second_order() {
        let points = [[0.03, -0.05, 0.02], [0.0, 0.0, 0.01], [-0.0700001, 1e-6, 0.0]];
        let circle = at(&Input::default(), &points).flux_density_t;
        let arc = |arc_deg, from| at(&Input { arc_deg, rotation_deg: [0.0, 0.0, from], ..Input::default() }, &points);
        let both: Vec<_> = arc(100.0, 0.0)
            .flux_density_t
            .into_iter()
            .zip(arc(260.0, 100.0).flux_density_t)
            .map(|(a, b)| sum(a, b))
            .collect();
        assert_alike(&both, &circle, 1e-9);
        let error = |count: usize| {
            let corner = |k: usize| Arc { radius: 0.07, span: TAU }.place(TAU * k as f64 / count as f64);
            let polygon = Input { corners_m: (0..count).map(corner).collect(), ..Input::default() };
            length(difference(at(&polygon, &points[..1]).flux_density_t[0], circle[0]))
        };
        assert_near([(error(200) / error(400)).log2()], [2.0], 0.01);
    }

    #[test]
    fn inside_a_ring_the_fields_meet_amperes_law() {
        let (ring, point) = (Ring { radius: 1.3, wire: 0.65 }, [0.0, 0.9, 0.3]);
        assert_near(curl(|p| ring.fields(p)[1], point, 1e-3), ring.fields(point)[0], 1e-10);
        assert_near(curl(|p| ring.fields(p)[0], point, 1e-3), [-4.0 / 0.65_f64.powi(2), 0.0, 0.0], 1e-9);
    }

    #[test]
    fn a_thin_ring_has_the_inductance_of_rayleighs_series() {
        let error = |wire: f64| {
            let logarithm = (8.0 / wire).ln();
            let series = MU_0 * (logarithm - 1.75 + wire * wire / 8.0 * (logarithm + 1.0 / 3.0));
            (Ring { radius: 1.0, wire }.inductance() / series - 1.0).abs()
        };
        assert!(error(1e-3) < 1e-12 && error(1e-6) < 1e-9, "{} {}", error(1e-3), error(1e-6));
        assert_near([(error(0.1) / error(0.05)).log2()], [4.0], 0.3);
    }

    #[test]
    fn the_force_is_the_slope_of_the_mutual_inductance_which_is_the_same_both_ways() {
        let corners = vec![[0.03, 0.0, 0.0], [0.0, 0.04, 0.01], [-0.05, -0.02, 0.0]];
        let (centre, turn) = ([0.02, -0.03, 0.05], [20.0, -35.0, 10.0]);
        let pair = |second_centre_m| {
            at(
                &Input {
                    second_corners_m: corners.clone(),
                    second_centre_m,
                    second_rotation_deg: turn,
                    ..Input::default()
                },
                &[],
            )
        };
        let slope = gradient(|centre| pair(centre).mutual_inductance_h.unwrap(), centre, 1e-4);
        assert_alike(&[pair(centre).force_n.unwrap()], &[scaled(3.5 * -2.2, slope)], 1e-9);
        let corners_m = corners.iter().map(|&corner| Frame::new(centre, turn).global_point(corner)).collect();
        let back =
            at(&Input { corners_m, second_radius_m: Some(0.07), second_centre_m: [0.0; 3], ..Input::default() }, &[]);
        assert_near([back.mutual_inductance_h.unwrap() / pair(centre).mutual_inductance_h.unwrap()], [1.0], 1e-12);
        // The two torques cancel when both are taken about one point.
        let about_origin = sum(pair(centre).torque_nm.unwrap(), cross(centre, pair(centre).force_n.unwrap()));
        assert_alike(&[back.torque_nm.unwrap()], &[scaled(-1.0, about_origin)], 1e-11);
        let far = at(&Input { second_radius_m: Some(0.02), second_centre_m: [0.0, 0.0, 1e3], ..Input::default() }, &[]);
        assert_near([far.mutual_inductance_h.unwrap() / (MU_0 * PI * (0.07_f64 * 0.02).powi(2) / 2e9)], [1.0], 1e-8);
    }

    #[test]
    fn points_on_a_filament_and_loops_that_cross_are_refused() {
        let code = |input: Input| solve(&input).unwrap_err().code();
        assert_eq!(code(Input { points_m: vec![[0.0, -0.07, 0.0]], ..Input::default() }), "singular-point");
        assert_eq!(
            code(Input { arc_deg: 90.0, points_m: vec![[0.0, 0.07, 0.0]], ..Input::default() }),
            "singular-point"
        );
        let beside = |second_centre_m| Input { second_radius_m: Some(0.07), second_centre_m, ..Input::default() };
        assert_eq!(code(beside([0.01, 0.0, 0.0])), "loops-touch");
        assert_eq!(code(beside([0.0, 0.0, 1e5])), "too-far");
        assert_eq!(code(Input { arc_deg: 90.0, wire_radius_m: 0.01, ..Input::default() }), "bad-input");
    }
}
