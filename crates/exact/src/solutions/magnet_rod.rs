//! An endless round magnet with a straight recoil line, B = μ₀μᵣH + J, in a permeable host and a uniform applied field.
//!
//! The field inside is uniform, and outside the rod adds that of a line dipole. A point on the surface gets the host's.

use std::f64::consts::{PI, TAU};

use crate::constants::MU_0;
use crate::error::ErrorExt;
use crate::frame::{ON_SURFACE, placed_inputs};
use crate::interface::{Record, choices, model, outputs, within};
use crate::magnetostatics::panels::refined;
use crate::magnetostatics::{add, turned_about_z};
use crate::numerics::vector::{Vector, cross, difference, dot, length, scaled, sum};
use crate::{Error, Result};

model!("magnet-rod", "Field and torque of a long round magnet in a uniform field", compute, role = Exact);

choices! {
    /// How the results are worked out.
    Route {
        /// A line dipole.
        Dipole = "dipole",
        /// Quadrature of the charge on the surface, and of Maxwell's stress round the rod.
        Quadrature = "quadrature",
    }
}

placed_inputs! {
    /// Radius of the rod.
    radius_m: f64 = 0.015, "m", within(1e-9, 1e9);
    /// Remanent polarisation J, in the body's coordinates.
    polarisation_t: [f64; 3] = [0.95, 0.6, 0.0], "T", within(-1e6, 1e6);
    /// Recoil permeability of the magnet, the same in every direction.
    relative_permeability: f64 = 1.05, "", within(1e-3, 1e6);
    /// Relative permeability of the space round the rod.
    host_relative_permeability: f64 = 1.0, "", within(1e-3, 1e6);
    /// Flux density in the host far from the rod, in the body's coordinates.
    applied_flux_density_t: [f64; 3] = [-0.12, 0.25, 0.0], "T", within(-1e6, 1e6);
    /// How the results are worked out.
    route: Route = Route::Dipole;
}

outputs! {
    /// Torque on each metre of the rod, counter-clockwise about its axis.
    torque_nm_per_m: f64, "N·m/m";
    /// Flux density B at each point.
    flux_density_t: Vec<[f64; 3]>, "T";
    /// Field strength H at each point.
    field_a_per_m: Vec<[f64; 3]>, "A/m";
}

fn compute(input: &Input, _: &mut Record) -> Result<Output> {
    let (own, host) = (input.relative_permeability, input.host_relative_permeability);
    let (frame, [jx, jy, _], [bx, by, bz]) = (input.frame(), input.polarisation_t, input.applied_flux_density_t);
    // These are all μ₀H.
    let applied = scaled(1.0 / host, input.applied_flux_density_t);
    let within_rod = [(2.0 * bx - jx) / (own + host), (2.0 * by - jy) / (own + host), bz / host];
    let dipole = scaled(1.0 / (own + host), [jx + (own - host) * applied[0], jy + (own - host) * applied[1], 0.0]);

    let torque_nm_per_m = match input.route {
        Route::Dipole => TAU * input.radius_m.powi(2) * (jx * by - jy * bx) / (MU_0 * (own + host)),
        Route::Quadrature => torque_by_stress(input)?,
    };
    let mut output = Output { torque_nm_per_m, ..Output::default() };
    for [x, y, _] in frame.local(&input.points_m) {
        let at = [x / input.radius_m, y / input.radius_m, 0.0];
        let (square, is_inside) = (dot(at, at), length(at) < 1.0 - ON_SURFACE);
        let field = match input.route {
            Route::Dipole if is_inside => within_rod,
            Route::Dipole => {
                sum(applied, scaled(1.0 / square, difference(scaled(2.0 * dot(dipole, at) / square, at), dipole)))
            }
            Route::Quadrature => field_of_charges(input, at)?,
        };
        let flux_density = if is_inside { sum(scaled(own, field), input.polarisation_t) } else { scaled(host, field) };
        output.flux_density_t.push(frame.global(flux_density));
        output.field_a_per_m.push(frame.global(scaled(1.0 / MU_0, field)));
    }
    Ok(output)
}

/// μ₀H at a point that is given in radii.
///
/// Charges on a circle that add up to nothing have the normal field ±σ/2 on its two sides. The normal B is the same on
/// both, which gives σ.
fn field_of_charges(input: &Input, point: Vector) -> Result<Vector> {
    let (own, host) = (input.relative_permeability, input.host_relative_permeability);
    let applied = scaled(1.0 / host, input.applied_flux_density_t);
    let (place, mut field) = (|[part]: [f64; 1]| turned_about_z([1.0, 0.0, 0.0], TAU * part), applied);
    let found = refined(
        [8],
        place,
        |at| length(difference(point, at)),
        |part, weight| {
            let (normal, offset) = (place(part), difference(point, place(part)));
            let jump = own * dot(applied, normal) + dot(input.polarisation_t, normal) - host * dot(applied, normal);
            add(&mut field, weight * 2.0 * jump / ((own + host) * dot(offset, offset)), offset);
        },
    );
    found
        .map(|()| field)
        .ok_or_else(|| Error::input("points_m: the quadrature fails on the rod's surface").coded("singular-point"))
}

/// On a circle of twice the rod's radius. The stress has only low harmonics, for which eight points are exact.
fn torque_by_stress(input: &Input) -> Result<f64> {
    let mut torque = 0.0;
    for at in (0..8).map(|k| turned_about_z([2.0, 0.0, 0.0], f64::from(k) * PI / 4.0)) {
        let field = field_of_charges(input, at)?;
        torque += PI / 4.0 * dot(at, field) * cross(at, field)[2];
    }
    Ok(torque * input.radius_m.powi(2) * input.host_relative_permeability / MU_0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::differences::assert_near;
    use crate::magnetostatics::testing::{Random, assert_alike};

    fn at(input: &Input, points: &[Vector]) -> Output {
        solve(&Input { points_m: points.to_vec(), ..input.clone() }).unwrap().output
    }

    #[test]
    fn any_rod_meets_the_conditions_on_its_surface_agrees_with_quadrature_and_moves_turns_and_scales() {
        let mut random = Random::new(6);
        for _ in 0..30 {
            let input = Input {
                radius_m: 1.3,
                polarisation_t: random.vector(1.0),
                relative_permeability: random.decades(-1.0, 2.0),
                host_relative_permeability: random.decades(-1.0, 2.0),
                applied_flux_density_t: random.vector(0.5),
                ..Input::default()
            };
            let normal = turned_about_z([1.0, 0.0, 0.0], random.between(0.0, TAU));
            let sides = at(&input, &[scaled(1.29, normal), scaled(1.3, normal)]);
            assert_near([dot(normal, difference(sides.flux_density_t[0], sides.flux_density_t[1]))], [0.0], 1e-13);
            assert_alike(&[cross(normal, sides.field_a_per_m[0])], &[cross(normal, sides.field_a_per_m[1])], 1e-12);

            let points = random.near_and_far(1.3, 12);
            let (found, plain) =
                (at(&input, &points), at(&Input { route: Route::Quadrature, ..input.clone() }, &points));
            assert_alike(&found.flux_density_t, &plain.flux_density_t, 1e-10);
            let placing = random.placing(1.3);
            let (centre_m, rotation_deg) = (placing.centre_m, placing.rotation_deg);
            let moved =
                at(&Input { radius_m: 1.3 * placing.scale, centre_m, rotation_deg, ..input }, &placing.points(&points));
            assert_alike(&moved.field_a_per_m, &placing.vectors(&found.field_a_per_m, 0), 1e-11);
            let torques = [plain.torque_nm_per_m, moved.torque_nm_per_m / placing.scale.powi(2)];
            assert_near(torques.map(|torque| torque / found.torque_nm_per_m), [1.0; 2], 1e-10);
        }
    }

    #[test]
    fn alone_in_vacuum_a_rigid_rod_holds_half_of_its_polarisation() {
        let alone = Input { relative_permeability: 1.0, applied_flux_density_t: [0.0; 3], ..Input::default() };
        assert_near(at(&alone, &[[0.003, 0.002, 5.0]]).flux_density_t[0], [0.475, 0.3, 0.0], 1e-15);
    }
}
