//! A coaxial line whose thin shield has an axial slit, alone in vacuum, by a Chebyshev series for the shield's charge.
//!
//! The slit is centred on +x, and the two conductors carry opposite charges. A point on the shield gets the field of its
//! inner face. The series does not settle if the gap is below about 0.3 % of the core's radius, and is then refused.

use std::f64::consts::TAU;

use num_complex::Complex64;

use crate::Result;
use crate::constants::{EPSILON_0, ETA_0};
use crate::error::require;
use crate::frame::{ON_SURFACE, placed_inputs};
use crate::interface::{POSITIVE, Record, above, at_least, model, outputs, within};
use crate::series::slit_section::{Charges, Section};
use crate::series::slit_shield::Shield;

model!("open-coax", "Impedance and field of a coaxial line with a slit, in open space", compute, role = Exact);

placed_inputs! {
    /// Radius b of the shield over the radius a of the core.
    b_over_a: f64 = 2.0, "", above(1.0).at_most(1e12);
    /// Half the angle of the slit, α.
    half_slit_deg: f64 = 45.0, "deg", at_least(0.0).below(180.0);
    /// Radius a of the core, which only the fields depend on.
    core_radius_m: f64 = 0.01, "m", within(1e-12, 1e9);
    /// Wave impedance of the medium, which only the impedance depends on.
    wave_impedance_ohm: f64 = ETA_0, "Ω", POSITIVE;
    /// Potential of the core. The shield is at 0.
    voltage_v: f64 = 1.0, "V", within(-1e12, 1e12);
}

outputs! {
    /// Characteristic impedance of the TEM wave between core and shield.
    impedance_ohm: f64, "Ω";
    /// Charge on a metre of the core, per volt.
    capacitance_f_per_m: f64, "F/m";
    /// Potential at each point.
    potential_v: Vec<f64>, "V";
    /// Electric field at each point.
    field_v_per_m: Vec<[f64; 3]>, "V/m";
}

fn compute(input: &Input, _: &mut Record) -> Result<Output> {
    let section = Section { shield_radius: input.b_over_a, half_slit: input.half_slit_deg.to_radians() };
    let (shield, frame) = (Shield::converged(section)?, input.frame());
    let shape = shield.elastance() / TAU;
    let mut output = Output {
        impedance_ohm: input.wave_impedance_ohm * shape,
        capacitance_f_per_m: EPSILON_0 / shape,
        ..Output::default()
    };
    let edge = Complex64::from_polar(section.shield_radius, section.half_slit);
    for (number, [x, y, _]) in (1..).zip(frame.local(&input.points_m)) {
        let z = Complex64::new(x, y) / input.core_radius_m;
        require!(
            code: "singular-point",
            section.half_slit == 0.0 || (Complex64::new(z.re, z.im.abs()) - edge).norm() > ON_SURFACE * edge.norm(),
            "point {number} of `points_m` lies on an edge of the slit, where the field is infinite"
        );
        let (potential, field) = if z.norm() < 1.0 - ON_SURFACE {
            (1.0, Complex64::ZERO)
        } else if section.is_on_shield(z) {
            (0.0, shield.at(z * (1.0 - 4.0 * ON_SURFACE)).1)
        } else {
            shield.at(z)
        };
        let field = field * input.voltage_v / input.core_radius_m;
        output.potential_v.push(input.voltage_v * potential);
        output.field_v_per_m.push(frame.global([field.re, field.im, 0.0]));
    }
    Ok(output)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::differences::{assert_near, divergence, gradient};

    fn at(half_slit_deg: f64, point: [f64; 3]) -> Result<Output> {
        Ok(solve(&Input { half_slit_deg, voltage_v: 7.0, points_m: vec![point], ..Input::default() })?.output)
    }

    #[test]
    fn the_potential_is_harmonic_inside_the_line_in_its_slit_and_outside() {
        let found = |point| at(45.0, point).unwrap();
        for point in [[-0.012, 0.008, 0.0], [0.02, 0.003, 0.0], [-0.01, -0.04, 0.0]] {
            assert_near(found(point).field_v_per_m[0], gradient(|p| -found(p).potential_v[0], point, 1e-5), 1e-7);
            assert_near([divergence(|p| found(p).field_v_per_m[0], point, 1e-5)], [0.0], 1e-5);
        }
    }

    #[test]
    fn without_a_slit_the_shield_has_the_field_of_a_closed_line() {
        let size = 7.0 / (0.02 * 2_f64.ln());
        for (sin, cos) in [0.0, 1.0, std::f64::consts::PI].map(f64::sin_cos) {
            let field = at(0.0, [0.02 * cos, 0.02 * sin, 0.0]).unwrap().field_v_per_m[0];
            assert_near(field, [size * cos, size * sin, 0.0], 1e-8 * size);
        }
    }

    #[test]
    fn an_edge_is_refused() {
        assert_eq!(at(90.0, [0.0, -0.02, 0.0]).unwrap_err().code(), "singular-point");
    }
}
