//! A round coil of rectangular section over a conducting, permeable plate that has no edge.
//!
//! The problem is that of Dodd and Deeds (1968), cited from memory. The plate's top face is z = 0, and the current is
//! spread evenly over the winding. Displacement currents are left out. Phasors are peak values for exp(+jωt). A point
//! on a face of the plate or of the winding gets the values within. Above the plate, the flux density is right to 1e-9
//! of the coil's field in free space.

use std::f64::consts::TAU;

use num_complex::Complex64;

use crate::Result;
use crate::coil::Winding;
use crate::coil::plate::Plate;
use crate::coil::spectrum::Spectrum;
use crate::constants::MU_0;
use crate::error::require;
use crate::frame::{ON_SURFACE, around_axis, placed_inputs};
use crate::interface::{Record, choices, model, outputs, within};

model!("coil-over-plate", "Impedance, force, loss and field of a coil over a conducting plate", compute, role = Exact);

choices! {
    /// How the solution is computed.
    Route {
        /// Hankel integrals of closed forms for the plate, and a sum of loops for the coil in free space.
        Hankel = "hankel",
        /// The plate's face conditions solved numerically, its loss and the coil's spectrum by quadrature, the coil's
        /// own field by Biot and Savart's law, and its own inductance from its spectrum.
        Quadrature = "quadrature",
    }
}

placed_inputs! {
    /// Inner radius of the winding.
    inner_radius_m: f64 = 0.012, "m", within(0.0, 1e6);
    /// Outer radius of the winding.
    outer_radius_m: f64 = 0.02, "m", within(1e-9, 1e6);
    /// Length of the winding along its axis.
    length_m: f64 = 0.009, "m", within(1e-12, 1e6);
    /// Number of turns.
    turns: f64 = 140.0, "", within(1e-6, 1e9);
    /// Gap between the plate and the lower end of the winding.
    lift_off_m: f64 = 0.003, "m", within(0.0, 1e9);
    /// Thickness of the plate.
    thickness_m: f64 = 0.005, "m", within(1e-12, 1e9);
    /// Conductivity of the plate.
    conductivity_s_per_m: f64 = 1.7e7, "S/m", within(0.0, 1e12);
    /// Relative permeability of the plate.
    relative_permeability: f64 = 1.0, "", within(1e-3, 1e6);
    /// Frequency of the current. At zero the current is steady.
    frequency_hz: f64 = 900.0, "Hz", within(0.0, 1e12);
    /// Peak of the current in each turn, which circles the z axis counter-clockwise.
    current_a: f64 = 2.5, "A", within(-1e9, 1e9);
    /// Phase of the current, which varies as cos(ωt + phase).
    phase_deg: f64 = 0.0, "deg", within(-1e6, 1e6);
    /// How the solution is computed.
    route: Route = Route::Hankel;
}

outputs! {
    /// Real part of the coil's impedance, without the wire's own resistance.
    resistance_ohm: f64, "Ω";
    /// Imaginary part of the impedance, over ω.
    inductance_h: f64, "H";
    /// That inductance, less the coil's inductance in free space.
    inductance_change_h: f64, "H";
    /// Mean Joule loss in the plate.
    loss_w: f64, "W";
    /// Mean force on the coil. At a frequency of zero, it is that of the steady current `current_a`·cos(phase).
    force_n: [f64; 3], "N";
    /// Real part of the flux density at each point.
    flux_density_re_t: Vec<[f64; 3]>, "T";
    /// Its imaginary part.
    flux_density_im_t: Vec<[f64; 3]>, "T";
    /// Real part of the current density at each point, in the plate or in the winding.
    current_density_re_a_per_m2: Vec<[f64; 3]>, "A/m²";
    /// Its imaginary part.
    current_density_im_a_per_m2: Vec<[f64; 3]>, "A/m²";
}

fn compute(input: &Input, _: &mut Record) -> Result<Output> {
    let (inner, outer, length) = (input.inner_radius_m, input.outer_radius_m, input.length_m);
    require!(inner <= outer * (1.0 - 1e-5), "`inner_radius_m` must be below `outer_radius_m` by at least 1e-5 of it");
    require!((1e-5..=1e4).contains(&(length / outer)), "`length_m` must be from 1e-5 to 1e4 times `outer_radius_m`");
    let (omega, by_quadrature) = (TAU * input.frequency_hz, input.route == Route::Quadrature);
    let winding = Winding { inner, outer, bottom: input.lift_off_m, length };
    let plate = Plate {
        thickness: input.thickness_m,
        relative_permeability: input.relative_permeability,
        diffusion: omega * MU_0 * input.relative_permeability * input.conductivity_s_per_m,
    };
    let spectrum = Spectrum { winding, plate, by_quadrature };

    let turn_density = input.turns / (winding.width() * length);
    let (henries, (change, slope)) = (MU_0 * turn_density * turn_density, spectrum.reaction()?);
    let in_air = if by_quadrature { spectrum.inductance_in_air()? } else { winding.inductance() };
    let (frame, current) = (input.frame(), Complex64::from_polar(input.current_a, input.phase_deg.to_radians()));
    let mean_square = if omega > 0.0 { 0.5 * current.norm_sqr() } else { current.re * current.re };
    let resistance_ohm = 0.0 - omega * henries * change.im;
    let mut output = Output {
        resistance_ohm,
        inductance_h: henries * (in_air + change.re),
        inductance_change_h: henries * change.re,
        loss_w: mean_square * resistance_ohm,
        force_n: frame.global([0.0, 0.0, 0.5 * mean_square * henries * slope]),
        ..Output::default()
    };

    let source = turn_density * current;
    for point in frame.local(&input.points_m) {
        let (r, in_plate) = (point[0].hypot(point[1]), point[2].clamp(-plate.thickness, 0.0));
        let z = if (point[2] - in_plate).abs() <= ON_SURFACE * outer { in_plate } else { point[2] };
        let [potential, mut radial, mut axial] = spectrum.field(r, z)?;
        if z > 0.0 {
            let own = if by_quadrature { winding.flux_density_by_angle(r, z) } else { winding.flux_density(r, z) };
            (radial, axial) = (radial + own[0], axial + own[1]);
        }
        let off_winding = (r - r.clamp(inner, outer)).hypot(z - z.clamp(winding.bottom, winding.bottom + length));
        let density = if plate.holds(z) {
            Complex64::new(0.0, -omega * MU_0 * input.conductivity_s_per_m) * potential
        } else {
            f64::from(off_winding <= ON_SURFACE * outer).into()
        };
        let around = around_axis(point);
        let flux = [around[1] * radial, -around[0] * radial, axial].map(|part| MU_0 * source * part);
        frame.push_phasor(flux, &mut output.flux_density_re_t, &mut output.flux_density_im_t);
        let density = around.map(|part| part * source * density);
        frame.push_phasor(density, &mut output.current_density_re_a_per_m2, &mut output.current_density_im_a_per_m2);
    }
    Ok(output)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::differences::assert_near;
    use crate::numerics::vector::{Vector, length, scaled};
    use crate::trials::{assert_fields, trials};

    fn steel() -> Input {
        Input { relative_permeability: 7.0, frequency_hz: 200.0, phase_deg: 35.0, ..Input::default() }
    }

    /// The radial and the axial flux density and the current density, at each r and z.
    fn section<const N: usize>(input: Input, places: [[f64; 2]; N]) -> [[Complex64; 3]; N] {
        let found = solve(&Input { points_m: places.map(|[r, z]| [r, 0.0, z]).to_vec(), ..input }).unwrap().output;
        std::array::from_fn(|k| {
            let flux = |axis: usize| Complex64::new(found.flux_density_re_t[k][axis], found.flux_density_im_t[k][axis]);
            let (re, im) = (found.current_density_re_a_per_m2[k][1], found.current_density_im_a_per_m2[k][1]);
            [flux(0), flux(2), Complex64::new(re, im)]
        })
    }

    #[test]
    fn the_field_meets_its_equations_and_joins_at_the_faces() {
        const STEP: f64 = 2e-7;
        for (r, z, mu) in [(0.015, 0.006, 1.0), (0.008, 0.002, 1.0), (0.017, -0.002, 7.0), (0.01, -0.009, 1.0)] {
            let [here, out, back, up, down] =
                section(steel(), [[r, z], [r + STEP, z], [r - STEP, z], [r, z + STEP], [r, z - STEP]]);
            let slopes = |k: usize| [out[k] - back[k], up[k] - down[k]].map(|rise| rise / (2.0 * STEP));
            assert_near(
                [slopes(0)[1] - slopes(1)[0], slopes(0)[0] + here[0] / r],
                [mu * MU_0 * here[2], -slopes(1)[1]],
                1e-6,
            );
            if mu > 1.0 {
                let induced = [-slopes(2)[1], slopes(2)[0] + here[2] / r];
                assert_near(induced.map(|x| x / Complex64::new(0.0, -TAU * 200.0 * 1.7e7)), [here[0], here[1]], 1e-9);
            }
        }
        for (face, beyond) in [(0.0, 1e-13), (-0.005, -0.005 - 1e-13)] {
            let [inside, outside] = section(steel(), [[0.014, face], [0.014, beyond]]);
            assert_near([inside[0] / 7.0, inside[1]], [outside[0], outside[1]], 1e-12);
        }
    }

    #[test]
    fn the_force_is_the_slope_of_the_energy() {
        let at = |lift_off_m| solve(&Input { lift_off_m, ..steel() }).unwrap().output;
        let slope = (at(0.003 + 1e-7).inductance_h - at(0.003 - 1e-7).inductance_h) / 2e-7;
        assert_near([0.25 * 2.5 * 2.5 * slope / at(0.003).force_n[2]], [1.0], 1e-8);
    }

    #[test]
    fn a_coil_on_a_perfect_magnetic_plane_is_half_of_one_twice_as_long() {
        let on_iron = Input { lift_off_m: 0.0, frequency_hz: 0.0, relative_permeability: 1e6, ..Input::default() };
        let doubled = Input { length_m: 0.018, turns: 280.0, conductivity_s_per_m: 0.0, ..Input::default() };
        let [half, whole] = [Input { thickness_m: 1e3, ..on_iron }, doubled].map(|input| solve(&input).unwrap().output);
        let image = half.inductance_change_h * (1e6 + 1.0) / (1e6 - 1.0);
        assert_near([2.0 * (half.inductance_h - half.inductance_change_h + image) / whole.inductance_h], [1.0], 1e-10);
    }

    #[test]
    fn far_away_the_rays_join_the_real_axis_and_a_coil_in_air_is_a_dipole() {
        for z in [0.01, -0.002, -0.02] {
            let [within, beyond] = section(steel(), [[0.32 - 1e-14, z], [0.32 + 1e-14, z]]);
            assert_near([beyond[0], beyond[1]], [within[0], within[1]], 1e-9 * within[0].norm());
        }
        let moment = 2.5 * 140.0 * std::f64::consts::PI * (0.02_f64.powi(3) - 0.012_f64.powi(3)) / (3.0 * 0.008);
        for down in [-1.0, 1.0] {
            let air = Input { conductivity_s_per_m: 0.0, ..Input::default() };
            let [[radial, axial, _]] = section(air, [[1600.0, 0.0075 - 1200.0 * down]]);
            let found = [radial, axial].map(|part| part * 8e9 / (1e-7 * moment));
            assert_near(found, [-1.44 * down, 0.08].map(Complex64::from), 1e-9);
        }
    }

    #[test]
    fn any_coil_agrees_with_the_second_route_and_moves_turns_and_scales() {
        for mut trial in trials(8, 0.02) {
            let plain = Input {
                inner_radius_m: 0.02 - trial.between(0.004, 0.03).min(0.02),
                length_m: trial.between(0.004, 0.05),
                lift_off_m: trial.between(0.002, 0.02),
                thickness_m: trial.between(5e-4, 0.03),
                relative_permeability: trial.between(0.5, 500.0),
                frequency_hz: trial.between(1.0, 1e4),
                points_m: vec![[0.0, 0.0, 0.01], [0.01, -0.015, -2e-4], trial.vector(0.01, 0.06), [0.018, 0.0, 0.012]],
                ..steel()
            };
            let (scale, expected) = (trial.scale, solve(&plain).unwrap().output);
            let other = Input {
                route: Route::Quadrature,
                inner_radius_m: plain.inner_radius_m * scale,
                outer_radius_m: plain.outer_radius_m * scale,
                length_m: plain.length_m * scale,
                lift_off_m: plain.lift_off_m * scale,
                thickness_m: plain.thickness_m * scale,
                frequency_hz: plain.frequency_hz / (scale * scale),
                points_m: trial.placed(&plain.points_m),
                centre_m: trial.centre_m,
                rotation_deg: trial.rotation_deg,
                ..plain
            };
            let found = solve(&other).unwrap().output;
            let ratios = [found.loss_w * scale / expected.loss_w, found.inductance_h / scale / expected.inductance_h];
            assert_near(ratios, [1.0; 2], 1e-9);
            assert_fields(&[found.force_n], [trial.turned(expected.force_n)], 1e-9, 0.0);
            let floor = 1e-10 * length(expected.flux_density_re_t[0]) / scale;
            let moved = |field: Vec<Vector>| field.into_iter().map(|b| trial.turned(scaled(scale.recip(), b)));
            assert_fields(&found.flux_density_re_t, moved(expected.flux_density_re_t), 1e-9, floor);
            assert_fields(&found.flux_density_im_t, moved(expected.flux_density_im_t), 1e-9, floor);
        }
    }
}
