//! A round core off the centre of a round shield, by the map that makes the two concentric.
//!
//! The shield is centred on the z axis, and the core on x = `offset_m`. There is no field inside either conductor, and a
//! point on a surface gets the field of the dielectric.

use std::f64::consts::TAU;

use num_complex::Complex64;

use crate::Result;
use crate::constants::EPSILON_0;
use crate::error::require;
use crate::frame::{ON_SURFACE, placed_inputs};
use crate::interface::{Record, model, outputs, within};

model!("eccentric-coax", "Capacitance and field of an eccentric coaxial line", compute, role = Exact);
crate::sampling::sampled!("eccentric-coax", potential_v, field_v_per_m);

placed_inputs! {
    /// Radius of the core.
    core_radius_m: f64 = 0.012, "m", within(1e-12, 1e9);
    /// Radius of the shield's inner surface.
    shield_radius_m: f64 = 0.04, "m", within(1e-12, 1e9);
    /// Distance from the shield's axis to the core's, along x.
    offset_m: f64 = 0.017, "m", within(-1e9, 1e9);
    /// Relative permittivity of the dielectric.
    relative_permittivity: f64 = 2.3, "", within(1e-6, 1e9);
    /// Potential of the core. The shield is at 0.
    voltage_v: f64 = 1.0, "V", within(-1e12, 1e12);
}

outputs! {
    /// Charge on a metre of the core, per volt.
    capacitance_f_per_m: f64, "F/m";
    /// Energy of the field in a metre of the line.
    energy_j_per_m: f64, "J/m";
    /// Potential at each point.
    potential_v: Vec<f64>, "V";
    /// Electric field at each point.
    field_v_per_m: Vec<[f64; 3]>, "V/m";
}

fn compute(input: &Input, _: &mut Record) -> Result<Output> {
    let (a, b, d) = (input.core_radius_m, input.shield_radius_m, input.offset_m);
    require!(a + d.abs() < b, "the core must lie inside the shield: `core_radius_m` plus `offset_m` reaches it");
    // Written with the two gaps, nothing cancels when one of them is narrow.
    let gaps = (b - a - d) * (b - a + d);
    let excess = gaps / (2.0 * a * b);
    let shape = (excess + (excess * (excess + 2.0)).sqrt()).ln_1p();
    // The core's line charge lies at x = q·b, and its image at b/q.
    let q = 2.0 * d * b / ((b - a) * (b + a) + d * d + (gaps * (b + a - d) * (b + a + d)).sqrt());

    let capacitance_f_per_m = TAU * input.relative_permittivity * EPSILON_0 / shape;
    let energy_j_per_m = 0.5 * capacitance_f_per_m * input.voltage_v.powi(2);
    let (frame, mut output) = (input.frame(), Output { capacitance_f_per_m, energy_j_per_m, ..Output::default() });
    for [x, y, _] in frame.local(&input.points_m) {
        let z = Complex64::new(x, y);
        let (potential, field) = if (z - d).norm() < a * (1.0 - ON_SURFACE) {
            (input.voltage_v, Complex64::ZERO)
        } else if z.norm() > b * (1.0 + ON_SURFACE) {
            (0.0, Complex64::ZERO)
        } else {
            let (to_charge, to_image, strength) = (z - q * b, b - q * z, input.voltage_v / shape);
            (strength * (to_image / to_charge).norm().ln(), strength * (to_charge.inv() + q / to_image).conj())
        };
        output.potential_v.push(potential);
        output.field_v_per_m.push(frame.global([field.re, field.im, 0.0]));
    }
    Ok(output)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::differences::{assert_near, divergence, gradient};

    fn at(offset_m: f64, point: [f64; 3]) -> Output {
        solve(&Input { offset_m, voltage_v: 7.0, points_m: vec![point], ..Input::default() }).unwrap().output
    }

    #[test]
    fn the_potential_is_harmonic_and_has_its_values_on_the_conductors() {
        for offset in [0.0, 0.02, -0.027] {
            for (sin, cos) in [0.0, 1.0, 2.5, -2.0_f64].map(f64::sin_cos) {
                assert_near([at(offset, [offset + 0.012 * cos, 0.012 * sin, 0.3]).potential_v[0]], [7.0], 1e-12);
                assert_near([at(offset, [0.04 * cos, 0.04 * sin, 0.0]).potential_v[0]], [0.0], 1e-12);
            }
            let point = [0.003, 0.021, 0.0];
            let downhill = gradient(|p| -at(offset, p).potential_v[0], point, 1e-5);
            assert_near(at(offset, point).field_v_per_m[0], downhill, 1e-8);
            assert_near([divergence(|p| at(offset, p).field_v_per_m[0], point, 1e-5)], [0.0], 1e-6);
        }
    }

    #[test]
    fn the_flux_into_the_shield_is_the_charge() {
        let outwards = |(sin, cos): (f64, f64)| {
            let [x, y, _] = at(0.024, [0.04 * cos, 0.04 * sin, 0.0]).field_v_per_m[0];
            (x * cos + y * sin) * 0.04 * TAU / 200.0
        };
        let flux: f64 = (0..200).map(|k| outwards((TAU * f64::from(k) / 200.0).sin_cos())).sum();
        assert_near([2.3 * EPSILON_0 * flux / at(0.024, [0.0; 3]).capacitance_f_per_m], [7.0], 1e-12);
    }
}
