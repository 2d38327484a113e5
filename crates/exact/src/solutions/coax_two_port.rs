//! A lossy coaxial line between two resistive ports.
//!
//! The line reaches from z = 0 to its length, and there is no field beyond its ends. The core is solid and the shield has
//! no outer bound. A point on a conductor's surface gets the field of the filling.
//!
//! With perfect metal this solves Maxwell's equations. Otherwise it solves the telegrapher's, with the conductors'
//! impedances in Bessel functions (Schelkunoff, 1934). That leaves out a part of those impedances of about
//! |Y·Z_metal|·b², and a warning says when this passes 0.1 %. The loss is right to 1e-15 of the incident power.

use std::f64::consts::TAU;

use num_complex::Complex64;

use crate::Result;
use crate::band::banded_model;
use crate::constants::{EPSILON_0, MU_0};
use crate::error::require;
use crate::frame::{ON_SURFACE, around_axis, placed_inputs};
use crate::guided::line::{Line, Propagator};
use crate::guided::round_metal::{Part, RoundMetal};
use crate::interface::{Record, choices, outputs, within};
use crate::skin::skin_depth;

banded_model!("coax-two-port", "Scattering parameters and constants of a lossy coaxial line", compute);

/// Beyond this many skin depths in the shield's radius, floating point cannot resolve the skin.
const MOST_SKIN_DEPTHS: f64 = 1e9;

choices! {
    /// How the solution is found.
    Route {
        /// Bessel functions in the metal, and travelling waves along the line.
        ClosedForm = "closed-form",
        /// Numerical integration of the diffusion into the metal, and of the telegrapher's equations.
        Integration = "integration",
    }
}

placed_inputs! {
    /// The frequency.
    frequency_hz: f64 = 1.3e9, "Hz", within(1e-6, 1e15);
    /// Radius of the core.
    inner_radius_m: f64 = 0.0026, "m", within(1e-9, 1e6);
    /// Inner radius of the shield.
    outer_radius_m: f64 = 0.0091, "m", within(1e-9, 1e6);
    /// Length of the line, from port 1 to port 2.
    length_m: f64 = 0.019, "m", within(0.0, 1e9);
    /// Real part of the filling's relative permittivity.
    relative_permittivity: f64 = 3.4, "", within(1e-3, 1e7);
    /// The filling's permittivity is its real part times 1 − j·loss_tangent.
    loss_tangent: f64 = 0.0, "", within(0.0, 1e6);
    /// Conductivity of the filling, whose loss is added to that of the loss tangent.
    filling_conductivity_s_per_m: f64 = 0.0, "S/m", within(0.0, 1e6);
    /// Relative permeability of the filling.
    relative_permeability: f64 = 1.0, "", within(1e-3, 1e7);
    /// Conductivity of the core and the shield. If not set, they are perfect.
    conductivity_s_per_m: Option<f64> = None, "S/m", within(1.0, 1e30);
    /// Relative permeability of the core and the shield.
    metal_relative_permeability: f64 = 1.0, "", within(1e-3, 1e7);
    /// The resistances of port 1 and port 2, to which the scattering parameters are referred.
    port_ohm: [f64; 2] = [120.0, 55.0], "Ω", within(1e-6, 1e12);
    /// Peak voltage of the source behind port 1's resistance, which goes as cos ωt. It sets the loss and the fields.
    source_v: f64 = 3.0, "V", within(-1e12, 1e12);
    /// How the solution is found.
    route: Route = Route::ClosedForm;
}

outputs! {
    /// Real part of the reflection at port 1.
    s11_re: f64, "";
    /// Imaginary part of the reflection at port 1.
    s11_im: f64, "";
    /// Real part of the transmission from port 1 to port 2.
    s21_re: f64, "";
    /// Imaginary part of the transmission from port 1 to port 2.
    s21_im: f64, "";
    /// Real part of the transmission from port 2 to port 1.
    s12_re: f64, "";
    /// Imaginary part of the transmission from port 2 to port 1.
    s12_im: f64, "";
    /// Real part of the reflection at port 2.
    s22_re: f64, "";
    /// Imaginary part of the reflection at port 2.
    s22_im: f64, "";
    /// α of the propagation constant γ = α + jβ.
    attenuation_np_per_m: f64, "Np/m";
    /// β of the propagation constant.
    phase_rad_per_m: f64, "rad/m";
    /// Real part of the characteristic impedance.
    impedance_re_ohm: f64, "Ω";
    /// Imaginary part of the characteristic impedance.
    impedance_im_ohm: f64, "Ω";
    /// Resistance R of a metre, of both conductors.
    resistance_ohm_per_m: f64, "Ω/m";
    /// Inductance L of a metre, with that inside the metal.
    inductance_h_per_m: f64, "H/m";
    /// Conductance G of a metre.
    conductance_s_per_m: f64, "S/m";
    /// Capacitance C of a metre.
    capacitance_f_per_m: f64, "F/m";
    /// Mean power that the line turns into heat, without that in the ports.
    loss_w: f64, "W";
    /// Real part of the electric field at each point.
    field_re_v_per_m: Vec<[f64; 3]>, "V/m";
    /// Imaginary part of the electric field at each point.
    field_im_v_per_m: Vec<[f64; 3]>, "V/m";
    /// Real part of the magnetic field at each point.
    field_re_a_per_m: Vec<[f64; 3]>, "A/m";
    /// Imaginary part of the magnetic field at each point.
    field_im_a_per_m: Vec<[f64; 3]>, "A/m";
}

impl Input {
    /// E along z and H round the axis at the radius `r` in a conductor, for 1 A in the core.
    fn in_metal(&self, part: Part, r: f64) -> Result<[Complex64; 2]> {
        let Some(conductivity) = self.conductivity_s_per_m else { return Ok([Complex64::ZERO; 2]) };
        let skin_depth = skin_depth(TAU * self.frequency_hz, MU_0 * self.metal_relative_permeability, conductivity);
        require!(
            code: "skin-too-thin",
            self.outer_radius_m <= MOST_SKIN_DEPTHS * skin_depth,
            "the skin depth is below 1e-9 of the radius: leave out `conductivity_s_per_m` for perfect metal"
        );
        let surface = if part == Part::Core { self.inner_radius_m } else { self.outer_radius_m };
        let metal = RoundMetal { part, surface, skin_depth, conductivity };
        match self.route {
            Route::ClosedForm => metal.by_bessel_functions(r),
            Route::Integration => Ok(metal.by_integration(r)),
        }
    }
}

fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    let (a, b, omega) = (input.inner_radius_m, input.outer_radius_m, TAU * input.frequency_hz);
    require!(a < b, "`inner_radius_m` must be below `outer_radius_m`");
    let (log, permittivity) = (((b - a) / a).ln_1p(), EPSILON_0 * input.relative_permittivity);
    let filling = omega * permittivity * Complex64::new(input.loss_tangent, 1.0) + input.filling_conductivity_s_per_m;
    let [on_core, on_shield] = [input.in_metal(Part::Core, a)?[0], input.in_metal(Part::Shield, b)?[0]];
    let line = Line {
        series: on_core - on_shield + Complex64::I * omega * MU_0 * input.relative_permeability * log / TAU,
        shunt: TAU * filling / log,
        length: input.length_m,
        propagator: if input.route == Route::ClosedForm { Propagator::Waves } else { Propagator::Steps },
    };
    let left_out = (line.shunt * (on_core - on_shield)).norm() * b * b;
    let left_out = left_out.max(input.conductivity_s_per_m.map_or(0.0, |metal| filling.norm() / metal));
    if left_out > 1e-3 {
        let message =
            format!("the wave is not transverse, so the metal's impedance may be off by {left_out:.0e} of it");
        record.warn("not-transverse", message);
    }

    let [first, second] = input.port_ohm;
    let scattered = |near: f64, far: f64| {
        let [reflected, passed] = line.scattered(near.into(), far.into());
        [reflected, passed * (near / far).sqrt()]
    };
    let ([s11, s21], [s22, s12]) = (scattered(first, second), scattered(second, first));
    let is_lossy = line.series.re > 0.0 || line.shunt.re > 0.0;
    let absorbed = if is_lossy { (1.0 - s11.norm_sqr() - s21.norm_sqr()).max(0.0) } else { 0.0 };
    let (propagation, impedance) = (line.propagation(), line.impedance());
    let mut output = Output {
        s11_re: s11.re,
        s11_im: s11.im,
        s21_re: s21.re,
        s21_im: s21.im,
        s12_re: s12.re,
        s12_im: s12.im,
        s22_re: s22.re,
        s22_im: s22.im,
        attenuation_np_per_m: propagation.re,
        phase_rad_per_m: propagation.im,
        impedance_re_ohm: impedance.re,
        impedance_im_ohm: impedance.im,
        resistance_ohm_per_m: line.series.re,
        inductance_h_per_m: line.series.im / omega,
        conductance_s_per_m: line.shunt.re,
        capacitance_f_per_m: line.shunt.im / omega,
        loss_w: absorbed * input.source_v.powi(2) / (8.0 * first),
        ..Output::default()
    };

    let (frame, rim) = (input.frame(), ON_SURFACE * line.length.max(b));
    for point in frame.local(&input.points_m) {
        let (r, z) = (point[0].hypot(point[1]), point[2].clamp(0.0, line.length));
        let drive = if (point[2] - z).abs() <= rim { input.source_v } else { 0.0 };
        let [voltage, current] = line.state(first.into(), [second.into(), Complex64::ONE], z).map(|x| drive * x);
        let [radial, axial, magnetic] = if (a * (1.0 - ON_SURFACE)..=b * (1.0 + ON_SURFACE)).contains(&r) {
            let axial = on_core + (on_shield - on_core) * (r / a).ln() / log;
            [voltage / (r * log), axial * current, current / (TAU * r)]
        } else {
            let [axial, magnetic] = input.in_metal(if r < a { Part::Core } else { Part::Shield }, r)?;
            let resistivity = input.conductivity_s_per_m.map_or(0.0, f64::recip);
            [resistivity * line.shunt * voltage * magnetic, axial * current, magnetic * current]
        };
        let around = around_axis(point);
        let electric = [around[1] * radial, -around[0] * radial, axial];
        frame.push_phasor(electric, &mut output.field_re_v_per_m, &mut output.field_im_v_per_m);
        frame.push_phasor(around.map(|x| x * magnetic), &mut output.field_re_a_per_m, &mut output.field_im_a_per_m);
    }
    Ok(output)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::differences::{assert_near, phasor, phasor_curl};
    use crate::guided::trials::{Draw, assert_alike, trials};

    fn drawn(draw: &mut Draw) -> Input {
        let inner_radius_m = draw.size(1e-5, 1e-2);
        let (outer_radius_m, length_m) = (inner_radius_m * draw.size(1.01, 30.0), draw.size(1e-3, 0.3));
        let metal = Some(draw.size(1e6, 1e8));
        Input {
            frequency_hz: draw.size(1e-3, 1e10),
            inner_radius_m,
            outer_radius_m,
            length_m,
            loss_tangent: draw.size(1e-5, 0.3),
            relative_permeability: draw.size(1.0, 3.0),
            metal_relative_permeability: draw.size(1.0, 100.0),
            conductivity_s_per_m: draw.one_of(&[metal, metal, None]),
            port_ohm: [draw.size(1.0, 1e3), draw.size(1.0, 1e3)],
            points_m: vec![[0.0, inner_radius_m * draw.size(0.9, 3.0), 0.3 * length_m]],
            ..Input::default()
        }
    }

    fn fields(found: &Output) -> [[Complex64; 3]; 2] {
        let electric = phasor(found.field_re_v_per_m[0], found.field_im_v_per_m[0]);
        [electric, phasor(found.field_re_a_per_m[0], found.field_im_a_per_m[0])]
    }

    fn scattering(found: &Output) -> [f64; 8] {
        let Output { s11_re, s11_im, s21_re, s21_im, s12_re, s12_im, s22_re, s22_im, .. } = *found;
        [s11_re, s11_im, s21_re, s21_im, s12_re, s12_im, s22_re, s22_im]
    }

    #[test]
    fn the_two_routes_agree_on_a_reciprocal_line() {
        trials(60, |draw| {
            let input = drawn(draw);
            let [own, other] = [Route::ClosedForm, Route::Integration]
                .map(|route| solve(&Input { route, ..input.clone() }).unwrap().output);
            assert_alike(scattering(&own), scattering(&other), 1e-9);
            assert_alike([own.s12_re, own.s12_im], [own.s21_re, own.s21_im], 1e-12);
            assert_alike([own.resistance_ohm_per_m], [other.resistance_ohm_per_m], 1e-9);
            assert_alike([own.inductance_h_per_m], [other.inductance_h_per_m], 1e-9);
            assert_alike([own.attenuation_np_per_m], [other.attenuation_np_per_m], 1e-9);
            assert_near(fields(&own)[1], fields(&other)[1], 1e-11 / input.inner_radius_m);
        });
    }

    #[test]
    fn a_line_that_is_moved_turned_and_scaled_scatters_the_same() {
        trials(40, |draw| {
            let (input, scale) = (drawn(draw), draw.size(1e-3, 1e3));
            let point = [0.0, 0.5 * (input.inner_radius_m + input.outer_radius_m), 0.3 * input.length_m];
            let [centre_m, rotation_deg, moved] = draw.placement(0.1 * scale, point.map(|x| scale * x));
            let placed = Input {
                frequency_hz: input.frequency_hz / scale,
                inner_radius_m: scale * input.inner_radius_m,
                outer_radius_m: scale * input.outer_radius_m,
                length_m: scale * input.length_m,
                conductivity_s_per_m: input.conductivity_s_per_m.map(|metal| metal / scale),
                points_m: vec![moved],
                centre_m,
                rotation_deg,
                ..input.clone()
            };
            let (before, after) = (solve(&Input { points_m: vec![point], ..input }), solve(&placed));
            let (before, after) = (before.unwrap().output, after.unwrap().output);
            assert_alike(scattering(&after), scattering(&before), 1e-10);
            let turned = [before.field_re_v_per_m[0], before.field_im_v_per_m[0]].map(|e| placed.frame().global(e));
            assert_alike(fields(&after)[0].map(|e| scale * e), phasor(turned[0], turned[1]), 1e-8);
        });
    }

    #[test]
    fn the_fields_meet_the_laws_of_faraday_and_ampere_in_the_filling_and_in_the_metal() {
        let input = Input { frequency_hz: 2e3, conductivity_s_per_m: Some(2e7), length_m: 900.0, ..Input::default() };
        let at = |p| fields(&solve(&Input { points_m: vec![p], ..input.clone() }).unwrap().output);
        for (point, is_metal) in [([1e-3, -1e-3, 7.0], true), ([4e-3, 3e-3, 7.0], false), ([-0.01, 5e-3, 7.0], true)] {
            let [electric, magnetic] = at(point);
            let induced = magnetic.map(|h| -Complex64::I * TAU * 2e3 * MU_0 * h);
            assert_alike(phasor_curl(|p| at(p)[0], point, 1e-5), induced, 1e-4);
            if is_metal {
                assert_alike(phasor_curl(|p| at(p)[1], point, 1e-5), electric.map(|e| 2e7 * e), 1e-8);
            }
        }
    }

    #[test]
    fn the_line_has_its_limits() {
        let copper = Input { conductivity_s_per_m: Some(5.8e7), ..Input::default() };
        let at = |frequency_hz| solve(&Input { frequency_hz, ..copper.clone() }).unwrap();
        assert_alike([at(1e-6).output.resistance_ohm_per_m], [2.0 / (5.8e7 * TAU * 0.0026_f64.powi(2))], 1e-8);
        let sheet = (0.5 * TAU * 1e12 * MU_0 / 5.8e7).sqrt();
        assert_alike([at(1e12).output.resistance_ohm_per_m], [sheet / TAU * (1.0 / 0.0026 + 1.0 / 0.0091)], 2e-5);
        assert!(at(1e9).warnings.is_empty() && at(1e12).warnings.len() == 1);
        let joint = solve(&Input { length_m: 0.0, port_ohm: [100.0, 50.0], ..copper.clone() }).unwrap().output;
        assert_alike([joint.s11_re, joint.s21_re], [-1.0 / 3.0, 8_f64.sqrt() / 3.0], 1e-15);
        let endless = solve(&Input { length_m: 1e9, ..copper }).unwrap().output;
        let impedance = Complex64::new(endless.impedance_re_ohm, endless.impedance_im_ohm);
        assert_alike(
            [Complex64::new(endless.s11_re, endless.s11_im)],
            [(impedance - 120.0) / (impedance + 120.0)],
            1e-14,
        );
    }
}
