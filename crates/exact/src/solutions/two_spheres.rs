//! Two conducting spheres of any radii in open space, at given voltages or with given charges, by Kelvin's images.
//!
//! The first is centred on the origin, and the second on the positive z axis. The potential is zero at infinity. A point
//! on a sphere gets the field outside it. In a narrow gap between spheres at one voltage the field all but vanishes, and
//! is right only to 1e-9 of that on their far sides.

use std::f64::consts::PI;

use crate::Result;
use crate::constants::EPSILON_0;
use crate::error::require;
use crate::frame::{ON_SURFACE, placed_inputs};
use crate::interface::{Record, choices, model, outputs, within};
use crate::numerics::vector::{difference, length};
use crate::sphere_pair::bispherical::Bispherical;
use crate::sphere_pair::images::Images;
use crate::sphere_pair::{Pair, PairSolution};

model!("two-spheres", "Capacitances, energy, force and field of two spheres in open space", compute, role = Exact);

choices! {
    /// What is given on the spheres.
    Drive {
        /// Their voltages against infinity.
        Voltages = "voltages",
        /// Their charges.
        Charges = "charges",
    }
}

choices! {
    /// How the solution is computed.
    Route {
        /// Kelvin's images.
        Images = "images",
        /// A series of Legendre polynomials in bispherical coordinates, and Maxwell's stress.
        Bispherical = "bispherical",
    }
}

placed_inputs! {
    /// Radius of the first sphere, which is centred on the body's origin.
    first_radius_m: f64 = 0.05, "m", within(1e-12, 1e9);
    /// Radius of the second sphere, which is centred on the body's positive z axis.
    second_radius_m: f64 = 0.03, "m", within(1e-12, 1e9);
    /// Shortest distance between the two surfaces.
    gap_m: f64 = 0.02, "m", within(1e-15, 1e12);
    /// Relative permittivity of the space around the spheres.
    relative_permittivity: f64 = 1.0, "", within(1e-6, 1e9);
    /// What is given on the spheres.
    drive: Drive = Drive::Voltages;
    /// The voltages of the first and the second sphere, against infinity.
    #[applies("with drive=voltages", |input| input.drive == Drive::Voltages)]
    voltages_v: [f64; 2] = [700.0, -250.0], "V", within(-1e12, 1e12);
    /// The charges on the first and the second sphere.
    #[applies("with drive=charges", |input| input.drive == Drive::Charges)]
    charges_c: [f64; 2] = [6e-9, 2.5e-9], "C", within(-1e12, 1e12);
    /// How the solution is computed.
    route: Route = Route::Images;
}

outputs! {
    /// Charge on the first sphere per volt on it, with the second one earthed.
    capacitance_11_f: f64, "F";
    /// Charge on either sphere, if it is earthed, per volt on the other. It is negative.
    capacitance_12_f: f64, "F";
    /// Charge on the second sphere per volt on it, with the first one earthed.
    capacitance_22_f: f64, "F";
    /// Charge on the first sphere.
    first_charge_c: f64, "C";
    /// Charge on the second sphere.
    second_charge_c: f64, "C";
    /// Potential of the first sphere.
    first_potential_v: f64, "V";
    /// Potential of the second sphere.
    second_potential_v: f64, "V";
    /// Energy of the field in all space.
    energy_j: f64, "J";
    /// Force on the second sphere.
    force_n: [f64; 3], "N";
    /// Potential at each point.
    potential_v: Vec<f64>, "V";
    /// Electric field at each point.
    field_v_per_m: Vec<[f64; 3]>, "V/m";
}

fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    let pair = Pair { radii: [input.first_radius_m, input.second_radius_m], gap: input.gap_m };
    let (smaller, larger) = (pair.radii[0].min(pair.radii[1]), pair.radii[0].max(pair.radii[1]));
    require!(larger <= 1e6 * smaller, "the two radii must be within a factor of 1e6 of each other");
    require!(code: "too-near", pair.gap >= 1e-7 * smaller, "`gap_m` must be at least 1e-7 of the smaller radius");
    let solution: Box<dyn PairSolution> = match input.route {
        Route::Images => Box::new(Images::new(pair)),
        Route::Bispherical => Box::new(Bispherical::new(pair)?),
    };

    let ([c11, c12, c22], unit) = (solution.capacitances(), 4.0 * PI * EPSILON_0 * input.relative_permittivity);
    let (voltages, charges) = if input.drive == Drive::Voltages {
        let [u, v] = input.voltages_v;
        ([u, v], [c11 * u + c12 * v, c12 * u + c22 * v])
    } else {
        let [p, q] = input.charges_c.map(|charge| charge / unit);
        ([c22 * p - c12 * q, c11 * q - c12 * p].map(|x| x / (c11 * c22 - c12 * c12)), [p, q])
    };
    let (frame, [force, terms]) = (input.frame(), solution.force(voltages, charges));
    if force.abs() < 1e-6 * terms {
        let error = 1e-15 * unit * terms;
        record.warn("round-off", format!("the force is a small difference, and is right only to about {error:.0e} N"));
    }
    let mut output = Output {
        capacitance_11_f: unit * c11,
        capacitance_12_f: unit * c12,
        capacitance_22_f: unit * c22,
        first_charge_c: unit * charges[0],
        second_charge_c: unit * charges[1],
        first_potential_v: voltages[0],
        second_potential_v: voltages[1],
        energy_j: 0.5 * unit * (charges[0] * voltages[0] + charges[1] * voltages[1]),
        force_n: frame.global([0.0, 0.0, unit * force]),
        ..Output::default()
    };
    let centres = [[0.0; 3], [0.0, 0.0, pair.distance()]];
    for point in frame.local(&input.points_m) {
        let home = (0..2).find(|&k| length(difference(point, centres[k])) < pair.radii[k] * (1.0 - ON_SURFACE));
        let (potential, field) = home.map_or_else(|| solution.field(voltages, point), |k| (voltages[k], [0.0; 3]));
        output.potential_v.push(potential);
        output.field_v_per_m.push(frame.global(field));
    }
    Ok(output)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::differences::{assert_near, gradient};
    use crate::numerics::vector::scaled;
    use crate::trials::{assert_fields, trials};

    #[test]
    fn the_spheres_have_their_voltages_and_the_field_is_the_slope_of_the_potential() {
        let at = |point| solve(&Input { points_m: vec![point], ..Input::default() }).unwrap().output;
        let surfaces = [[0.024, -0.032, 0.03], [0.0, 0.0, 0.05], [0.0144, 0.0192, 0.082], [0.0, 0.0, 0.1]];
        assert_near(surfaces.map(|point| at(point).potential_v[0]), [700.0, 700.0, -250.0, -250.0], 1e-11);
        let point = [0.02, -0.01, 0.06];
        assert_near(at(point).field_v_per_m[0], gradient(|p| -at(p).potential_v[0], point, 1e-5), 1e-6);
    }

    #[test]
    fn touching_and_distant_spheres_have_their_known_limits() {
        let unit = 4.0 * PI * EPSILON_0;
        let touching = Input { second_radius_m: 0.05, gap_m: 1e-8, voltages_v: [3.0; 2], ..Input::default() };
        let touching = solve(&touching).unwrap();
        assert_near([touching.output.first_charge_c / (unit * 0.15)], [2_f64.ln()], 1e-7);
        assert_near([touching.output.force_n[2] / (unit * 9.0)], [(2_f64.ln() - 0.25) / 6.0], 1e-6);
        assert_eq!(touching.warning_codes, ["round-off"]);

        let neutral = Input { gap_m: 1e4 - 0.08, drive: Drive::Charges, charges_c: [2.0, 0.0], ..Input::default() };
        let pull = -2.0 * 4.0 * 0.03_f64.powi(3) / (unit * 1e20);
        assert_near([solve(&neutral).unwrap().output.force_n[2] / pull], [1.0], 1e-10);
    }

    #[test]
    fn any_pair_agrees_with_the_second_route_and_moves_turns_and_scales() {
        for (mut trial, drive) in trials(24, 0.05).zip([Drive::Voltages, Drive::Charges].into_iter().cycle()) {
            let gap_m = trial.between(1e-4, 3.0);
            let plain = Input {
                drive,
                gap_m,
                second_radius_m: trial.between(0.005, 0.3),
                relative_permittivity: trial.between(1.0, 80.0),
                points_m: vec![[0.0, 0.0, 0.05 + 0.3 * gap_m], trial.vector(0.05, 0.3), trial.vector(1.0, 1e3)],
                ..Input::default()
            };
            let (scale, expected) = (trial.scale, solve(&plain).unwrap().output);
            let other = Input {
                route: Route::Bispherical,
                first_radius_m: plain.first_radius_m * scale,
                second_radius_m: plain.second_radius_m * scale,
                gap_m: gap_m * scale,
                charges_c: plain.charges_c.map(|charge| charge * scale),
                points_m: trial.placed(&plain.points_m),
                centre_m: trial.centre_m,
                rotation_deg: trial.rotation_deg,
                ..plain
            };
            let found = solve(&other).unwrap().output;
            let ratios = [found.capacitance_12_f / expected.capacitance_12_f, found.energy_j / expected.energy_j];
            assert_near(ratios, [scale; 2], 1e-10 * scale);
            assert_fields(&[found.force_n], [trial.turned(expected.force_n)], 1e-9, 0.0);
            let fields = expected.field_v_per_m.iter().map(|&field| trial.turned(scaled(scale.recip(), field)));
            assert_fields(&found.field_v_per_m, fields, 1e-9, 0.0);
        }
    }
}
