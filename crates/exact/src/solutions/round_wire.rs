//! The skin effect in a round wire inside a perfectly conducting sheath, in Bessel functions.
//!
//! Displacement currents are left out. Phasors are peak values for exp(+jωt). There is no field outside the sheath, and a
//! point on the wire's surface gets the field of the metal.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use crate::Result;
use crate::constants::MU_0;
use crate::error::require;
use crate::frame::{ON_SURFACE, around_axis, placed_inputs};
use crate::interface::{Record, model, outputs, within};
use crate::numerics::complex_bessel::scaled_i;
use crate::skin::skin_depth;

model!("round-wire", "Impedance and field of a round wire in a sheath, with its skin effect", compute, role = Exact);

/// Beyond this many skin depths in the radius, the Bessel functions lose digits.
const MOST_SKIN_DEPTHS: f64 = 2e4;

placed_inputs! {
    /// Frequency of the current.
    frequency_hz: f64 = 120.0, "Hz", within(1e-9, 1e12);
    /// Radius of the wire.
    wire_radius_m: f64 = 0.012, "m", within(1e-9, 1e6);
    /// Radius of the sheath, in which the current returns.
    sheath_radius_m: f64 = 0.024, "m", within(1e-9, 1e9);
    /// Conductivity of the wire.
    conductivity_s_per_m: f64 = 3e7, "S/m", within(1e-6, 1e12);
    /// Relative permeability of the wire.
    relative_permeability: f64 = 2.5, "", within(1e-3, 1e7);
    /// Peak of the current, which flows along +z as cos ωt.
    current_a: f64 = 1.0, "A", within(-1e9, 1e9);
}

outputs! {
    /// Real part of the impedance of a metre.
    resistance_ohm_per_m: f64, "Ω/m";
    /// Its imaginary part, with the field between wire and sheath.
    reactance_ohm_per_m: f64, "Ω/m";
    /// Time mean of the Joule loss in a metre of the wire.
    loss_w_per_m: f64, "W/m";
    /// Time mean of the magnetic energy in a metre, in the wire and the air.
    energy_j_per_m: f64, "J/m";
    /// Real part of the current density along the axis, half way from the axis to the surface.
    inner_current_density_re_a_per_m2: f64, "A/m²";
    /// Its imaginary part.
    inner_current_density_im_a_per_m2: f64, "A/m²";
    /// Real part of the vector potential along the axis at each point. It is zero on the sheath.
    potential_re_wb_per_m: Vec<f64>, "Wb/m";
    /// Its imaginary part.
    potential_im_wb_per_m: Vec<f64>, "Wb/m";
    /// Real part of the flux density at each point.
    flux_density_re_t: Vec<[f64; 3]>, "T";
    /// Its imaginary part.
    flux_density_im_t: Vec<[f64; 3]>, "T";
    /// Real part of the current density at each point.
    current_density_re_a_per_m2: Vec<[f64; 3]>, "A/m²";
    /// Its imaginary part.
    current_density_im_a_per_m2: Vec<[f64; 3]>, "A/m²";
}

fn compute(input: &Input, _: &mut Record) -> Result<Output> {
    let (a, b, conductivity) = (input.wire_radius_m, input.sheath_radius_m, input.conductivity_s_per_m);
    require!(a <= b, "`wire_radius_m` must be at most `sheath_radius_m`");
    let (omega, permeability) = (TAU * input.frequency_hz, MU_0 * input.relative_permeability);
    let depths = a / skin_depth(omega, permeability, conductivity);
    require!(
        code: "skin-too-thin",
        depths <= MOST_SKIN_DEPTHS,
        "`frequency_hz` and the material give a skin depth below 1/{MOST_SKIN_DEPTHS} of the radius"
    );
    let ka = Complex64::new(depths, depths);
    let on_surface = scaled_i(1.0, ka)?;
    // With I₂ in place of I₀ = I₂ + 2·I₁/ka, the reactance keeps its digits at low frequencies.
    let internal = (1.0 + 0.5 * ka * scaled_i(2.0, ka)? / on_surface) / (PI * a * a * conductivity);
    let reactance = internal.im + omega * MU_0 / TAU * (b / a).ln();
    let (frame, circulation, mean_square) = (input.frame(), input.current_a / TAU, 0.5 * input.current_a.powi(2));
    let at_probe = circulation * ka * profile(ka, 0.5)?[0] / (on_surface * a * a);
    let mut output = Output {
        resistance_ohm_per_m: internal.re,
        reactance_ohm_per_m: reactance,
        loss_w_per_m: mean_square * internal.re,
        energy_j_per_m: 0.5 * mean_square * reactance / omega,
        inner_current_density_re_a_per_m2: at_probe.re,
        inner_current_density_im_a_per_m2: at_probe.im,
        ..Output::default()
    };
    for point in frame.local(&input.points_m) {
        let r = point[0].hypot(point[1]);
        let in_air = Complex64::from(MU_0 * circulation * (b / r.clamp(a, b)).ln());
        let [potential, flux_density, density] = if r <= a * (1.0 + ON_SURFACE) {
            let [i0, i1, fall] = profile(ka, r / a)?.map(|value| circulation * value / on_surface);
            [in_air + permeability * fall / ka, permeability * i1 / a, ka * i0 / (a * a)]
        } else {
            let flux_density = if r <= b * (1.0 + ON_SURFACE) { MU_0 * circulation / r } else { 0.0 };
            [in_air, flux_density.into(), Complex64::ZERO]
        };
        output.potential_re_wb_per_m.push(potential.re);
        output.potential_im_wb_per_m.push(potential.im);
        let (around, along) = (around_axis(point).map(|x| x * flux_density), [0.0, 0.0, 1.0].map(|x| x * density));
        frame.push_phasor(around, &mut output.flux_density_re_t, &mut output.flux_density_im_t);
        frame.push_phasor(along, &mut output.current_density_re_a_per_m2, &mut output.current_density_im_a_per_m2);
    }
    Ok(output)
}

/// I₀(kr), I₁(kr) and I₀(ka) − I₀(kr), each over exp(Re ka), where r is `part` of a.
fn profile(ka: Complex64, part: f64) -> Result<[Complex64; 3]> {
    let damping = (ka.re * (part - 1.0)).exp();
    let (i0, i1) = (damping * scaled_i(0.0, ka * part)?, damping * scaled_i(1.0, ka * part)?);
    if ka.norm() > 2.0 {
        return Ok([i0, i1, scaled_i(0.0, ka)? - i0]);
    }
    // The difference would cancel, so it is taken of the power series, term by term.
    let (mut term, mut fall) = (Complex64::from((-ka.re).exp()), Complex64::ZERO);
    for m in 1..14 {
        term *= (0.5 * ka / f64::from(m)).powi(2);
        fall += term * (1.0 - part.powi(2 * m));
    }
    Ok([i0, i1, fall])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::differences::{assert_near, phasor, phasor_curl};

    #[test]
    fn the_fields_meet_the_laws_of_ampere_and_ohm() {
        for frequency_hz in [1e-6, 5.0, 2000.0] {
            let at = |p| solve(&Input { frequency_hz, current_a: 3.0, points_m: vec![p], ..Input::default() }).unwrap();
            let potential = |p| {
                let found = at(p).output;
                phasor([0.0, 0.0, found.potential_re_wb_per_m[0]], [0.0, 0.0, found.potential_im_wb_per_m[0]])
            };
            let flux_density = |p| phasor(at(p).output.flux_density_re_t[0], at(p).output.flux_density_im_t[0]);
            for point in [[0.006, -0.008, 0.0], [-0.01, 0.015, 0.0]] {
                assert_near(flux_density(point), phasor_curl(potential, point, 1e-5), 1e-12);
            }
            let (point, on_surface) = ([0.006, -0.008, 0.0], flux_density([0.012, 0.0, 0.0])[1]);
            assert_near([on_surface * TAU * 0.012 / (2.5 * MU_0)], [3.0.into()], 1e-12);
            let found = at(point).output;
            let density = phasor(found.current_density_re_a_per_m2[0], found.current_density_im_a_per_m2[0]);
            assert_near(density, phasor_curl(flux_density, point, 1e-5).map(|x| x / (2.5 * MU_0)), 1e-3);
            let drive = 3.0 * Complex64::new(found.resistance_ohm_per_m, found.reactance_ohm_per_m);
            assert_near([density[2]], [3e7 * (drive - Complex64::I * TAU * frequency_hz * potential(point)[2])], 1e-8);
        }
    }

    #[test]
    fn the_impedance_has_its_limits() {
        let at =
            |frequency_hz| solve(&Input { frequency_hz, sheath_radius_m: 0.012, ..Input::default() }).unwrap().output;
        assert_near([at(1e-9).reactance_ohm_per_m / (TAU * 1e-9 * 2.5 * MU_0 / (8.0 * PI))], [1.0], 1e-12);
        let depth = skin_depth(TAU * 1e9, 2.5 * MU_0, 3e7);
        assert_near([at(1e9).resistance_ohm_per_m * TAU * 0.012 * depth * 3e7], [1.0 + 0.5 * depth / 0.012], 1e-8);
    }
}
