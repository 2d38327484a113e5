//! The modes of a hollow circular waveguide, in Bessel functions.
//!
//! The axial field is u = J_n(kr)·cos nθ, with θ measured from +x. The other mode of a degenerate pair is the same,
//! turned about z by 90°/n. A mode is fixed only up to a factor, and there is no field outside the wall.

use std::f64::consts::PI;

use crate::Result;
use crate::error::require;
use crate::frame::{ON_SURFACE, placed_inputs};
use crate::interface::{Record, choices, model, outputs, within};
use crate::numerics::bessel;
use crate::series::circular_modes::{Mode, lowest};

model!("circular-guide", "Cut-offs and modes of a circular waveguide", compute, role = Exact);

choices! {
    /// The family of modes.
    Family {
        /// Transverse electric: u is Hz, and has no slope at the wall.
        Te = "te",
        /// Transverse magnetic: u is Ez, and vanishes at the wall.
        Tm = "tm",
    }
}

placed_inputs! {
    /// Inner radius of the guide.
    radius_m: f64 = 0.01, "m", within(1e-9, 1e6);
    /// The family of modes.
    family: Family = Family::Te;
    /// How many different cut-offs are wanted.
    modes: usize = 10, "", within(1.0, 1000.0);
    /// The place among those of the mode whose field is given, counted from 1.
    mode: usize = 1, "", within(1.0, 1000.0);
}

outputs! {
    /// The lowest cut-off wavenumbers, rising, each once.
    cutoff_per_m: Vec<f64>, "1/m";
    /// How many modes share each cut-off.
    multiplicity: Vec<usize>, "";
    /// The axial field u at each point, over its root mean square. It is positive beside the wall on +x.
    axial_field_ratio: Vec<f64>, "";
    /// The gradient of that, to which the transverse fields are proportional or at right angles.
    gradient_per_m: Vec<[f64; 3]>, "1/m";
}

fn compute(input: &Input, _: &mut Record) -> Result<Output> {
    require!(input.mode <= input.modes, "`mode` must be at most `modes`, which is {}", input.modes);
    let is_te = input.family == Family::Te;
    let modes = lowest(input.modes, |azimuthal, radial| Some(Mode::exact(is_te, azimuthal, radial)));
    let mut output = Output {
        cutoff_per_m: modes.iter().map(|mode| mode.cutoff / input.radius_m).collect(),
        multiplicity: modes.iter().map(|mode| mode.multiplicity).collect(),
        ..Output::default()
    };
    let (frame, mode) = (input.frame(), modes[input.mode - 1]);
    let (order, k, amplitude) = (mode.azimuthal, mode.cutoff / input.radius_m, PI.sqrt() * mode.amplitude(is_te));
    for [x, y, _] in frame.local(&input.points_m) {
        let (r, angle) = (x.hypot(y), y.atan2(x));
        let amplitude = if r <= input.radius_m * (1.0 + ON_SURFACE) { amplitude } else { 0.0 };
        let ((sin, cos), (wave_sin, wave_cos)) = (angle.sin_cos(), (order as f64 * angle).sin_cos());
        let outwards = amplitude * k * bessel::j_derivative(order, k * r) * wave_cos;
        let around = -amplitude * k * bessel::j_times_order_over_x(order, k * r) * wave_sin;
        output.axial_field_ratio.push(amplitude * bessel::j(order, k * r) * wave_cos);
        output.gradient_per_m.push(frame.global([outwards * cos - around * sin, outwards * sin + around * cos, 0.0]));
    }
    Ok(output)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::differences::{assert_near, divergence, gradient};
    use crate::numerics::quadrature::GaussRule;

    #[test]
    fn each_mode_meets_its_equation_its_wall_and_its_norm() {
        for (family, mode) in [Family::Te, Family::Tm].into_iter().flat_map(|f| (1..=5).map(move |mode| (f, mode))) {
            let all = |points_m| solve(&Input { family, mode, points_m, radius_m: 2.0, ..Input::default() }).unwrap();
            let at = |point| all(vec![point]).output;
            for point in [[0.7, -0.9, 0.0], [0.0; 3]] {
                let found = at(point);
                assert_near(found.gradient_per_m[0], gradient(|p| at(p).axial_field_ratio[0], point, 1e-3), 1e-9);
                let curvature = -found.cutoff_per_m[mode - 1].powi(2) * found.axial_field_ratio[0];
                assert_near([divergence(|p| at(p).gradient_per_m[0], point, 1e-3)], [curvature], 1e-9);
            }
            let wall = at([2.0, 0.0, 0.0]);
            let lost = if family == Family::Te { wall.gradient_per_m[0][0] } else { wall.axial_field_ratio[0] };
            assert_near([lost], [0.0], 1e-13);

            let ring =
                |r: f64| (0..16).map(|k| (PI * f64::from(k) / 8.0).sin_cos()).map(move |(s, c)| [r * c, r * s, 0.0]);
            let square = |r| all(ring(r).collect()).output.axial_field_ratio.iter().map(|u| u * u / 16.0).sum::<f64>();
            let mean: f64 = GaussRule::new(20).over(0.0, 2.0).map(|(r, dr)| square(r) * r * dr / 2.0).sum();
            assert_near([mean], [1.0], 1e-12);
        }
    }
}
