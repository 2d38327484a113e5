//! An induction motor with a solid rotor in a sleeve, by a series in space harmonics. The defaults are TEAM problem 30a.
//!
//! Davey, "Induction Motor Analyses: International TEAM Workshop Problem 30". The first belt is centred on +x. Phasors
//! are peak values for exp(+jωt), and a point on a surface gets the field of its inner side. Within the winding's ring
//! the flux density converges only as 1/harmonics² and, on the edge of a belt, as 1/harmonics.

use std::f64::consts::SQRT_2;

use num_complex::Complex64;

use crate::Result;
use crate::frame::{ON_SURFACE, placed_inputs};
use crate::interface::{Record, above, model, outputs, within};
use crate::series::slotless_motor::SlotlessMotor;
use crate::series::solid_rotor::Wave;

model!("team-30a", "Torque, voltage, losses and field of a solid-rotor induction motor", compute, role = Exact);

/// A sum is unsettled if its last half still adds more than this part.
const UNSETTLED: f64 = 1e-6;

crate::slotless_motor_inputs! {
    placed_inputs;
    /// The highest space harmonic, in multiples of the pole pairs.
    harmonics: usize = 2000, "", within(1.0, 20_000.0);
}

outputs! {
    /// Mean torque on the rotor, counter-clockwise.
    torque_nm_per_m: f64, "N·m/m";
    /// Rms emf of one turn of the first phase, spread over two belts a pole apart.
    voltage_v_per_m: f64, "V/m";
    /// Mean loss in the sleeve and the steel together.
    rotor_loss_w_per_m: f64, "W/m";
    /// Mean loss in the rotor's steel.
    steel_loss_w_per_m: f64, "W/m";
    /// Mean power that the winding delivers.
    input_power_w_per_m: f64, "W/m";
    /// Real part of the vector potential along the axis at each point. It is zero at infinity.
    potential_re_wb_per_m: Vec<f64>, "Wb/m";
    /// Its imaginary part.
    potential_im_wb_per_m: Vec<f64>, "Wb/m";
    /// Real part of the flux density at each point.
    flux_density_re_t: Vec<[f64; 3]>, "T";
    /// Its imaginary part.
    flux_density_im_t: Vec<[f64; 3]>, "T";
}

fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    input.check()?;
    let (highest, belts) = (input.harmonics as i64, 2 * input.phases as i64);
    let multiples = (-highest..=highest).filter(|multiple| (multiple - 1) % belts == 0);
    let waves = multiples.map(|multiple| Wave::new(input, multiple)).collect::<Result<Vec<_>>>()?;
    let mut output = totals(input, &waves, record);
    add_fields(input, &waves, &mut output, record)?;
    Ok(output)
}

/// Whether the wave is in the last half of the series.
fn is_late(input: &Input, wave: &Wave) -> bool {
    2.0 * wave.n.abs() > input.harmonics as f64 * input.pairs()
}

fn totals(input: &Input, waves: &[Wave], record: &mut Record) -> Output {
    let (mut output, mut mean_potential) = (Output::default(), Complex64::ZERO);
    let (mut late_potential, mut late_loss) = (0.0, 0.0);
    for wave in waves {
        let ([of_rotor, of_steel], half_belt) = (wave.uptakes(), 0.5 * wave.n * input.belt_deg.to_radians());
        let (loss, potential) = (of_rotor * wave.slip_omega, wave.mean_in_winding() * half_belt.sin() / half_belt);
        output.torque_nm_per_m += of_rotor * wave.n;
        output.rotor_loss_w_per_m += loss;
        output.steel_loss_w_per_m += of_steel * wave.slip_omega;
        mean_potential += potential;
        if is_late(input, wave) {
            (late_potential, late_loss) = (late_potential + potential.norm(), late_loss + loss);
        }
    }
    if late_potential > UNSETTLED * mean_potential.norm() || late_loss > UNSETTLED * output.rotor_loss_w_per_m {
        record.warn("not-settled", "the series has not settled: raise harmonics");
    }
    let belt_current = input.peak_density() * input.belt_area();
    output.voltage_v_per_m = SQRT_2 * input.omega() * mean_potential.norm();
    output.input_power_w_per_m =
        -input.pairs() * input.phases as f64 * belt_current * input.omega() * mean_potential.im;
    output
}

fn add_fields(input: &Input, waves: &[Wave], output: &mut Output, record: &mut Record) -> Result<()> {
    let (frame, mut largest, mut unsettled) = (input.frame(), 0.0_f64, 0.0_f64);
    for [x, y, _] in frame.local(&input.points_m) {
        // The axis is approached as a limit.
        let (r, angle) = (x.hypot(y).max(ON_SURFACE * input.steel_radius_m), y.atan2(x));
        let r = input.radii().into_iter().find(|surface| (r / surface - 1.0).abs() <= ON_SURFACE).unwrap_or(r);
        // A, B_r and B_θ, of all waves and of the late ones.
        let (mut all, mut late) = ([Complex64::ZERO; 3], [Complex64::ZERO; 3]);
        for wave in waves {
            let [value, slope] = wave.at(input, r)?.map(|part| part * Complex64::cis(-wave.n * angle));
            for (k, term) in [value, Complex64::new(0.0, -wave.n / r) * value, -slope / r].into_iter().enumerate() {
                all[k] += term;
                late[k] += if is_late(input, wave) { term } else { Complex64::ZERO };
            }
        }
        let size = |[_, radial, around]: [Complex64; 3]| radial.norm().hypot(around.norm());
        (largest, unsettled) = (largest.max(size(all)), unsettled.max(size(late)));
        let ([potential, radial, around], (sin, cos)) = (all, angle.sin_cos());
        output.potential_re_wb_per_m.push(potential.re);
        output.potential_im_wb_per_m.push(potential.im);
        let flux_density = [radial * cos - around * sin, radial * sin + around * cos, Complex64::ZERO];
        frame.push_phasor(flux_density, &mut output.flux_density_re_t, &mut output.flux_density_im_t);
    }
    if unsettled > UNSETTLED * largest {
        let part = unsettled / largest;
        let advice = "raise harmonics";
        record.warn(
            "not-settled",
            format!("the flux density is settled only to {part:.0e} of its largest value: {advice}"),
        );
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;
    use crate::constants::MU_0;
    use crate::differences::{assert_near, phasor, phasor_curl};

    /// Few harmonics keep the field smooth. Each of them meets the equations by itself.
    fn at(point: [f64; 3]) -> Output {
        solve(&Input { harmonics: 13, points_m: vec![point], ..Input::default() }).unwrap().output
    }

    fn potential(point: [f64; 3]) -> [Complex64; 3] {
        phasor([0.0, 0.0, at(point).potential_re_wb_per_m[0]], [0.0, 0.0, at(point).potential_im_wb_per_m[0]])
    }

    fn flux_density(point: [f64; 3]) -> [Complex64; 3] {
        phasor(at(point).flux_density_re_t[0], at(point).flux_density_im_t[0])
    }

    #[test]
    fn the_field_meets_its_equations_outside_the_winding() {
        let in_steel = 30.0 * MU_0 * 1.6e6;
        for (r, diffusivity) in
            [(0.0, in_steel), (0.015, in_steel), (0.026, MU_0 * 3.72e7), (0.031, 0.0), (0.055, 0.0), (0.08, 0.0)]
        {
            let (point, b) = ([0.6 * r, 0.8 * r, 0.0], flux_density([0.6 * r, 0.8 * r, 0.0]));
            assert_near(b, phasor_curl(potential, point, 1e-5), 1e-10);
            // E + v × B, at 200 rad/s.
            let drive = -Complex64::I * TAU * 60.0 * potential(point)[2] - 200.0 * (point[0] * b[0] + point[1] * b[1]);
            assert_near([phasor_curl(flux_density, point, 1e-5)[2]], [diffusivity * drive], 1e-7);
        }
    }

    #[test]
    fn the_normal_flux_and_the_tangential_field_cross_each_surface() {
        for (r, inner, outer) in
            [(0.02, 30.0, 1.0), (0.03, 1.0, 1.0), (0.032, 1.0, 1.0), (0.052, 1.0, 30.0), (0.057, 30.0, 1.0)]
        {
            let [within, beyond] = [r, r + 1e-12].map(|x| flux_density([x, 0.0, 0.0]));
            assert_near([within[0], within[1] / inner], [beyond[0], beyond[1] / outer], 1e-9);
        }
    }

    #[test]
    fn the_field_circles_a_belts_current_and_its_stress_is_the_torque() {
        let circle = |[x, y]: [f64; 2], radius: f64| {
            let turns: Vec<(f64, f64)> = (0..128).map(|k| (TAU * f64::from(k) / 128.0).sin_cos()).collect();
            let points_m = turns.iter().map(|(sin, cos)| [x + radius * cos, y + radius * sin, 0.0]).collect();
            let found = solve(&Input { points_m, ..Input::default() }).unwrap().output;
            let polar = turns.iter().enumerate().map(|(k, (sin, cos))| {
                let [bx, by, _] = phasor(found.flux_density_re_t[k], found.flux_density_im_t[k]);
                [bx * cos + by * sin, by * cos - bx * sin]
            });
            (polar.collect::<Vec<_>>(), found.torque_nm_per_m)
        };
        let circulation: Complex64 = circle([0.042, 0.0], 0.005).0.iter().map(|b| b[1] * TAU * 0.005 / 128.0).sum();
        assert_near([circulation / (MU_0 * SQRT_2 * 3.1e6 * 0.5 * TAU * 0.005 * 0.005)], [Complex64::ONE], 1e-4);
        let (gap, torque) = circle([0.0; 2], 0.0301);
        let stress: f64 = gap.iter().map(|[radial, around]| 0.5 * (radial * around.conj()).re / MU_0).sum();
        assert_near([stress * 0.0301 * 0.0301 * TAU / 128.0 / torque], [1.0], 1e-6);
    }
}
