//! A cylinder, a ring or a ring of segments, each with a uniform and rigid polarisation J, so that B = μ₀H + J.
//!
//! The fields are right to 1e-9 of their size, or to 3e-9 for the most slender magnets that are allowed. Where they
//! nearly vanish, as between or far from segments that cancel, they are right to 1e-9 of one segment's field. A point on
//! a round wall or on an end gets the field outside the magnet, and one on a flat wall that of its counter-clockwise
//! side. A point on an edge is refused.

use crate::Result;
use crate::error::require;
use crate::frame::{ON_SURFACE, placed_inputs};
use crate::interface::{Record, choices, model, outputs, within};
use crate::magnetostatics::far::{Far, MOST_SLENDER, Solid};
use crate::magnetostatics::lanes::{Four, Lanes, at_points};
use crate::magnetostatics::panels::wrapped;
use crate::magnetostatics::sector::{Sector, View};
use crate::magnetostatics::{Pair, add, flux_density_and_field, turned_about_z};
use crate::numerics::vector::Vector;

model!("cylinder-magnet", "Field of a cylinder magnet, a ring or a ring of segments", compute, role = Exact);

choices! {
    /// How the field is worked out.
    Route {
        /// Lines of charge on the walls, and dipoles far away.
        Lines = "lines",
        /// Plain quadrature of the charges on every face. It is slow, and refuses a point on a face.
        Quadrature = "quadrature",
    }
}

placed_inputs! {
    /// Outer radius.
    radius_m: f64 = 0.012, "m", within(1e-9, 1e9);
    /// Length along the axis. The magnet's middle is at the origin.
    length_m: f64 = 0.017, "m", within(1e-9, 1e9);
    /// Polarisation J of the magnet, or of its first segment, in the body's coordinates.
    polarisation_t: [f64; 3] = [0.45, -0.62, 0.93], "T", within(-1e6, 1e6);
    /// Radius of the hole.
    inner_radius_m: f64 = 0.0, "m", within(0.0, 1e9);
    /// The angle from the x axis, counter-clockwise about z, at which the first segment starts.
    start_deg: f64 = 0.0, "deg", within(-360.0, 360.0);
    /// The angle that all the segments fill together.
    arc_deg: f64 = 360.0, "deg", within(1e-3, 360.0);
    /// The number of equal segments, which follow each other counter-clockwise with no gap.
    segments: usize = 1, "", within(1.0, 360.0);
    /// Each segment's polarisation is that of the one before, turned counter-clockwise about z by this angle.
    polarisation_step_deg: f64 = 0.0, "deg", within(-360.0, 360.0);
    /// How the field is worked out.
    route: Route = Route::Lines;
}

outputs! {
    /// Flux density B at each point.
    flux_density_t: Vec<[f64; 3]>, "T";
    /// Field strength H at each point.
    field_a_per_m: Vec<[f64; 3]>, "A/m";
}

fn compute(input: &Input, _: &mut Record) -> Result<Output> {
    require!(input.inner_radius_m < input.radius_m, "`inner_radius_m` must be below `radius_m`");
    let span = input.arc_deg.to_radians() / input.segments as f64;
    let sector = Sector { inner: input.inner_radius_m, outer: input.radius_m, half: 0.5 * input.length_m, span };
    require!(
        code: "too-slender",
        sector.volume() >= MOST_SLENDER * (2.0 * sector.sphere().1).powi(3),
        "the magnet is too slender for nine digits: a segment's volume must be {MOST_SLENDER:e} of its size cubed, or more"
    );
    let magnet = Magnet { input, far: Far::new(&sector), sector };
    let singular = match input.route {
        Route::Lines => "on an edge of the magnet, where the field is infinite",
        Route::Quadrature => "on a face of the magnet, where the quadrature fails",
    };
    let fields = |points: &Lanes| Four::one_by_one(points, |point| magnet.fields(point));
    let [flux_density_t, field_a_per_m] = at_points(&input.points_m, &input.frame(), singular, fields)?;
    Ok(Output { flux_density_t, field_a_per_m })
}

struct Magnet<'a> {
    input: &'a Input,
    /// Each segment is this one, turned.
    sector: Sector,
    far: Far,
}

impl Magnet<'_> {
    fn fields(&self, point: Vector) -> Pair {
        let (input, sector, azimuth) = (self.input, &self.sector, point[1].atan2(point[0]));
        let (mut stray, mut own) = ([0.0; 3], [0.0; 3]);
        for segment in 0..input.segments {
            let view = self.view(point, [segment, segment + 1].map(|wall| self.wall_angle(wall, azimuth)))?;
            let turn = (segment as f64 * input.polarisation_step_deg).to_radians();
            let polarisation = turned_about_z(input.polarisation_t, turn - azimuth);
            let in_sector = |vector: Vector| turned_about_z(vector, -view.walls[0]);
            let (at, along) = (in_sector([view.from_axis, 0.0, view.z]), in_sector(polarisation));
            let field = match (input.route, self.far.holds(at)) {
                (Route::Quadrature, _) => turned_about_z(sector.stray_field_by_quadrature(at, along)?, view.walls[0]),
                (Route::Lines, true) => {
                    turned_about_z(self.far.cloud(sector, at).stray_field(at, along), view.walls[0])
                }
                (Route::Lines, false) => sector.stray_field(view, polarisation),
            };
            add(&mut stray, 1.0, field);
            add(&mut own, f64::from(sector.holds(view)), polarisation);
        }
        Some(flux_density_and_field(turned_about_z(stray, azimuth), turned_about_z(own, azimuth)))
    }

    /// From the point to a flat wall. Two segments get the same angle for the wall between them.
    fn wall_angle(&self, wall: usize, azimuth: f64) -> f64 {
        let wall = if self.input.arc_deg == 360.0 { wall % self.input.segments } else { wall };
        wrapped(self.input.start_deg.to_radians() + wall as f64 * self.sector.span - azimuth)
    }

    /// The point, moved off any surface that it is on. `None` on an edge.
    fn view(&self, [x, y, z]: Vector, walls: [f64; 2]) -> Option<View> {
        let (&Sector { inner, outer, half, .. }, from_axis) = (&self.sector, x.hypot(y));
        // Views from a little inside and a little outside each surface that the point is on.
        let moved = |by: f64| {
            let off = |value: f64, surface: f64, side: f64| {
                ((value - surface).abs() <= ON_SURFACE * surface).then_some(surface * (1.0 + side * by))
            };
            let radial = off(from_axis, outer, 1.0).or(off(from_axis, inner, -1.0).filter(|_| inner > 0.0));
            let axial = off(z.abs(), half, 1.0).map(|end| end.copysign(z));
            let is_on = walls.map(|angle| angle.abs() <= ON_SURFACE && !self.sector.is_whole());
            let flat =
                |k: usize| if is_on[k] { if by > 0.0 || k == 0 { -by.abs() } else { by.abs() } } else { walls[k] };
            let touched =
                [radial.is_some(), axial.is_some(), is_on[0] || is_on[1]].into_iter().filter(|on| *on).count();
            (View { from_axis: radial.unwrap_or(from_axis), z: axial.unwrap_or(z), walls: [flat(0), flat(1)] }, touched)
        };
        let ((inside, touched), (outside, _)) = (moved(-4.0 * f64::EPSILON), moved(4.0 * f64::EPSILON));
        let is_on_tip = !self.sector.is_whole() && from_axis.max(inner) <= ON_SURFACE * outer && inside.z.abs() < half;
        (!is_on_tip && (touched < 2 || !self.sector.holds(inside))).then_some(outside)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::constants::MU_0;
    use crate::differences::{assert_near, curl, divergence};
    use crate::magnetostatics::testing::{Random, assert_alike};
    use crate::numerics::vector::{difference, length, scaled};

    fn at(input: &Input, points: &[Vector]) -> Output {
        solve(&Input { points_m: points.to_vec(), ..input.clone() }).unwrap().output
    }

    fn any_magnet(random: &mut Random, number: usize) -> Input {
        Input {
            radius_m: 1.3,
            length_m: random.decades(-2.0, 2.0),
            polarisation_t: random.vector(1.0),
            inner_radius_m: [0.0, 1.3 - random.decades(-2.0, 0.0)][number % 2],
            start_deg: random.between(-360.0, 360.0),
            arc_deg: [360.0, random.between(5.0, 355.0), random.between(5.0, 355.0)][number % 3],
            segments: 1 + number % 5 / 3,
            polarisation_step_deg: random.between(-90.0, 90.0),
            ..Input::default()
        }
    }

    #[test]
    fn any_magnet_agrees_with_quadrature_and_moves_turns_and_scales() {
        let mut random = Random::new(1);
        for number in 0..18 {
            let input = any_magnet(&mut random, number);
            let mut points = random.near_and_far(1.3, 14);
            points.push(turned_about_z(
                [1.3 - 1e-4, 0.0, 0.5 * input.length_m - 2e-4],
                (input.start_deg + 0.01).to_radians(),
            ));
            let (found, plain) =
                (at(&input, &points), at(&Input { route: Route::Quadrature, ..input.clone() }, &points));
            assert_alike(&found.field_a_per_m, &plain.field_a_per_m, 1e-9);
            let placing = random.placing(1.3);
            let placed = Input {
                radius_m: placing.scale * input.radius_m,
                length_m: placing.scale * input.length_m,
                inner_radius_m: placing.scale * input.inner_radius_m,
                centre_m: placing.centre_m,
                rotation_deg: placing.rotation_deg,
                ..input
            };
            let moved = at(&placed, &placing.points(&points));
            assert_alike(&moved.flux_density_t, &placing.vectors(&found.flux_density_t, 0), 1e-9);
        }
    }

    #[test]
    fn on_and_beside_the_axis_the_field_is_that_of_a_solenoid() {
        let input = Input { radius_m: 2.0, length_m: 3.0, polarisation_t: [0.0, 0.0, 1.2], ..Input::default() };
        for z in [0.4, 1.5, 7.0] {
            let ends = |term: fn(f64) -> f64| 0.6 * (term(z + 1.5) - term(z - 1.5));
            let (axial, slope) = (ends(|z| z / z.hypot(2.0)), ends(|z| 4.0 / z.hypot(2.0).powi(3)));
            let found = at(&input, &[[0.0, 0.0, z], [0.0, 1e-11, z]]).flux_density_t;
            assert_near(found[0], [0.0, 0.0, axial], 1e-14);
            assert_near([found[1][1] / (-0.5e-11 * slope)], [1.0], 1e-12);
        }
    }

    #[test]
    fn equal_segments_make_a_ring_even_on_their_seams() {
        let ring = Input { inner_radius_m: 0.005, ..Input::default() };
        let points = [[0.008, 0.0, 0.003], [0.0, 0.008, -0.002], [0.02, 0.0, 0.0085], [0.0; 3], [0.006, 0.005, 0.0085]];
        let cut = at(&Input { segments: 4, ..ring.clone() }, &points);
        assert_alike(&cut.flux_density_t, &at(&ring, &points).flux_density_t, 1e-12);
    }

    #[test]
    fn the_fields_meet_maxwells_equations_and_differ_by_the_polarisation() {
        let input = Input { inner_radius_m: 0.005, segments: 4, polarisation_step_deg: 180.0, ..Input::default() };
        for (point, own) in [([-0.005, 0.006, 0.003], [-0.45, 0.62, 0.93]), ([0.001, -0.002, 0.004], [0.0; 3])] {
            let found = at(&input, &[point]);
            assert_near(difference(found.flux_density_t[0], scaled(MU_0, found.field_a_per_m[0])), own, 1e-15);
            assert!(divergence(|p| at(&input, &[p]).flux_density_t[0], point, 1e-5).abs() < 1e-7);
            assert!(MU_0 * length(curl(|p| at(&input, &[p]).field_a_per_m[0], point, 1e-5)) < 1e-7);
        }
    }

    #[test]
    fn edges_and_needles_are_refused() {
        let code =
            |input: Input, point| solve(&Input { points_m: vec![point], ..input }).map(drop).map_err(|e| e.code());
        let quarter = || Input { arc_deg: 90.0, ..Input::default() };
        assert_eq!(code(Input::default(), [0.0, -0.012, 0.0085]), Err("singular-point"));
        for point in [[0.0, 0.0, 0.001], [0.0, 0.012, 0.001], [0.004, 0.0, -0.0085]] {
            assert_eq!(code(quarter(), point), Err("singular-point"));
        }
        assert_eq!(code(quarter(), [0.0, -0.012, 0.0085]), Ok(()));
        assert_eq!(code(Input { length_m: 100.0, ..Input::default() }, [0.0; 3]), Err("too-slender"));
    }
}
