//! A hollow conducting sphere in a uniform alternating field along z. The defaults are TEAM problem 6.
//!
//! Emson, "Results for a hollow sphere in uniform field (benchmark problem 6)". The vector potential is B₀·f(r)·sin θ,
//! with θ measured from the applied field. Phasors are peak values for exp(+jωt).

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use crate::Result;
use crate::constants::MU_0;
use crate::error::require;
use crate::frame::{ON_SURFACE, placed_inputs};
use crate::interface::{Record, model, outputs, within};
use crate::numerics::vector::{Vector, length};
use crate::skin::skin_depth;

model!("team-6", "Loss and field of a hollow conducting sphere in a uniform alternating field", compute, role = Exact);

crate::hollow_sphere_inputs! { placed_inputs; }

outputs! {
    /// Mean loss in the shell.
    loss_w: f64, "W";
    /// Real part of B_z at the probe.
    flux_density_re_t: f64, "T";
    /// Its imaginary part.
    flux_density_im_t: f64, "T";
    /// Real part of the flux density at each point, with the applied field.
    flux_density_field_re_t: Vec<[f64; 3]>, "T";
    /// Its imaginary part.
    flux_density_field_im_t: Vec<[f64; 3]>, "T";
    /// Real part of the current density at each point.
    current_density_re_a_per_m2: Vec<[f64; 3]>, "A/m²";
    /// Its imaginary part.
    current_density_im_a_per_m2: Vec<[f64; 3]>, "A/m²";
}

fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    let (a, b, applied) = (input.inner_radius_m, input.outer_radius_m, input.applied_t);
    require!(a < b * (1.0 - 1e-6), "`inner_radius_m` must be below `outer_radius_m` by at least 1e-6 of it");
    let omega = TAU * input.frequency_hz;
    let depth = skin_depth(omega, MU_0, input.conductivity_s_per_m);
    // The loss is a small difference of terms in a nearly transparent shell.
    if (b / depth).powi(4) * (1.0 - a / b) <= 1e-11 {
        record.warn("round-off", "the skin depth is so far above the radius that the closed form loses its digits");
    }
    let shell = Shell { a, b, k: Complex64::new(1.0, 1.0) / depth };
    let at_probe = applied * shell.flux_density([input.probe_r_m, 0.0, input.probe_z_m])[2];
    let mut output = Output {
        loss_w: -PI * b.powi(3) * omega * applied.powi(2) * shell.dipole().im / MU_0,
        flux_density_re_t: at_probe.re,
        flux_density_im_t: at_probe.im,
        ..Output::default()
    };
    let frame = input.frame();
    for point in frame.local(&input.points_m) {
        let r = length(point);
        let is_in_shell = (a * (1.0 - ON_SURFACE)..=b * (1.0 + ON_SURFACE)).contains(&r);
        let conductivity = if is_in_shell { input.conductivity_s_per_m } else { 0.0 };
        let swirl = Complex64::new(0.0, -omega * conductivity * applied) * shell.profile(r)[0];
        let (flux, density) =
            (shell.flux_density(point).map(|x| applied * x), [-point[1], point[0], 0.0].map(|x| x * swirl));
        frame.push_phasor(flux, &mut output.flux_density_field_re_t, &mut output.flux_density_field_im_t);
        frame.push_phasor(density, &mut output.current_density_re_a_per_m2, &mut output.current_density_im_a_per_m2);
    }
    Ok(output)
}

/// The shell from a to b with the wavenumber k, in an applied field of 1 T.
struct Shell {
    a: f64,
    b: f64,
    k: Complex64,
}

impl Shell {
    /// y and y′, where y″ = k²y is joined to a uniform field in the cavity. A factor keeps a thick shell finite.
    fn y(&self, r: f64) -> [Complex64; 2] {
        let Self { a, b, k } = *self;
        let (rising, falling) = (0.5 * (k * (r - b)).exp(), 0.5 * (k * (2.0 * a - r - b)).exp());
        let (cosh, sinh, slope) = (rising + falling, rising - falling, 1.0 + k * k * a * a / 3.0);
        [a * cosh + slope * sinh / k, a * k * sinh + slope * cosh]
    }

    /// f/r and (r·f)′/r, from which the radial and the polar flux density follow.
    fn profile(&self, r: f64) -> [Complex64; 2] {
        let Self { a, b, k } = *self;
        let scale = b / self.y(b)[0];
        if r <= a {
            let uniform = scale * (k * (a - b)).exp();
            [0.5 * uniform, uniform]
        } else if r <= b {
            let [value, slope] = self.y(r);
            let f = 1.5 * scale * (slope / r - value / (r * r)) / (k * k);
            [f / r, (1.5 * scale * value - f) / r]
        } else {
            let scattered = self.dipole() * (b / r).powi(3);
            [0.5 * (1.0 + scattered), 1.0 - 0.5 * scattered]
        }
    }

    /// The sphere's own flux density at its pole.
    fn dipole(&self) -> Complex64 {
        2.0 * self.profile(self.b)[0] - 1.0
    }

    fn flux_density(&self, point: Vector) -> [Complex64; 3] {
        let r = length(point);
        let [radial, polar] = self.profile(r);
        let outwards = if r > self.a { (2.0 * radial - polar) * point[2] / (r * r) } else { Complex64::ZERO };
        [outwards * point[0], outwards * point[1], outwards * point[2] + polar]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::differences::{assert_near, phasor, phasor_curl};
    use crate::numerics::quadrature::GaussRule;

    fn at(point: Vector) -> Output {
        solve(&Input { applied_t: 0.3, points_m: vec![point], ..Input::default() }).unwrap().output
    }

    fn flux_density(point: Vector) -> [Complex64; 3] {
        phasor(at(point).flux_density_field_re_t[0], at(point).flux_density_field_im_t[0])
    }

    fn density(point: Vector) -> [Complex64; 3] {
        phasor(at(point).current_density_re_a_per_m2[0], at(point).current_density_im_a_per_m2[0])
    }

    #[test]
    fn the_fields_meet_the_laws_of_ampere_and_faraday_and_join_at_the_surfaces() {
        let along = |r: f64| [0.48 * r, -0.64 * r, 0.6 * r];
        for point in [0.02, 0.053, 0.08].map(along) {
            assert_near(phasor_curl(flux_density, point, 1e-5), density(point).map(|j| MU_0 * j), 1e-7);
        }
        let induced = phasor_curl(density, along(0.053), 1e-5).map(|x| x / Complex64::new(0.0, -TAU * 50.0 * 5e8));
        assert_near(induced, flux_density(along(0.053)), 1e-9);
        for surface in [0.05, 0.055] {
            assert_near(flux_density(along(surface - 1e-13)), flux_density(along(surface + 1e-13)), 1e-10);
        }
        assert_near(flux_density(along(1e3)), phasor([0.0, 0.0, 0.3], [0.0; 3]), 1e-12);
    }

    #[test]
    fn the_loss_is_that_of_the_current_density() {
        // The mean of sin²θ over a sphere is 2/3.
        let of_layer = |r: f64| density([r, 0.0, 0.0])[1].norm_sqr() / (2.0 * 5e8) * 4.0 * PI * r * r * 2.0 / 3.0;
        let loss: f64 = GaussRule::new(20).over(0.05, 0.055).map(|(r, dr)| of_layer(r) * dr).sum();
        assert_near([loss / at([0.0; 3]).loss_w], [1.0], 1e-12);
    }
}
