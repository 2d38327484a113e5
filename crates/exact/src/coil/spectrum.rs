//! Dodd and Deeds's integrals over the radial wavenumber α.
//!
//! Below the winding its own vector potential is ½ ∫ S(α)·exp(αz)·J₁(αr) dα, where S is its spectrum.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_8, PI};

use num_complex::Complex64;

use super::Winding;
use super::plate::{Plate, rise};
use crate::Result;
use crate::error::require;
use crate::graded::graded;
use crate::numerics::bessel::j;
use crate::numerics::complex_bessel::scaled_k;

/// The most panels in one integral, by each route. Each panel costs the second route more.
const MOST_PANELS: [f64; 2] = [3e5, 4e3];

pub struct Spectrum {
    pub winding: Winding,
    pub plate: Plate,
    /// Whether to take the second route, with no closed form for the spectrum or for the plate.
    pub by_quadrature: bool,
}

/// ∫ t·J₁(t) dt from 0 to x, as a power series. It keeps 13 digits up to |x| = 8.
fn moment_series(x: Complex64) -> Complex64 {
    let (mut term, mut total) = (0.5 * x.powi(3), Complex64::ZERO);
    for k in (0..26).map(f64::from) {
        total += term / (2.0 * k + 3.0);
        term *= -x * x / (4.0 * (k + 1.0) * (k + 2.0));
    }
    total
}

/// The same for any real x, as ∫ J₀ dt − x·J₀(x).
fn moment(x: f64) -> f64 {
    if x < 3.0 {
        return moment_series(x.into()).re;
    }
    if x < 40.0 {
        // The midpoint rule on Bessel's integral converges faster than any power.
        let sines = (0..20).map(|k| ((f64::from(k) + 0.5) * FRAC_PI_2 / 20.0).sin());
        return sines.map(|sin| (x * sin).sin() / sin).sum::<f64>() / 20.0 - x * j(0, x);
    }
    let (mut term, mut of_j1, mut of_j0) = (1.0, 0.0, x);
    for odd in (0..18).map(|k| f64::from(2 * k + 1)) {
        of_j1 += term;
        of_j0 += term * odd / x;
        term *= -(odd / x).powi(2);
    }
    1.0 + of_j1 * j(1, x) - of_j0 * j(0, x)
}

impl Spectrum {
    /// ∫ r·J₁(αr) dr over the winding's width.
    fn radial(&self, alpha: f64) -> f64 {
        let Winding { inner, outer, .. } = self.winding;
        if self.by_quadrature {
            let rule = graded(f64::INFINITY, 16.0 / alpha, outer - inner);
            return rule.map(|(out, dr)| (inner + out) * j(1, alpha * (inner + out)) * dr).sum();
        }
        (moment(alpha * outer) - moment(alpha * inner)) / (alpha * alpha)
    }

    /// ∫ exp(−αz) dz over the winding's length.
    fn axial(&self, alpha: Complex64) -> Complex64 {
        (-alpha * self.winding.bottom).exp() * rise(alpha * self.winding.length) / alpha
    }

    /// The rule up to `end`, for a function whose fastest part is exp(jα·span). None if that is too much work.
    fn rule(&self, span: f64, end: f64) -> Option<impl Iterator<Item = (f64, f64)> + use<>> {
        let first = 1e-7 / (span + self.winding.length);
        (end * span / 16.0 <= MOST_PANELS[usize::from(self.by_quadrature)]).then(|| graded(first, 16.0 / span, end))
    }

    /// What the plate adds to the complex inductance, and the slope of its real part with the lift-off.
    pub fn reaction(&self) -> Result<(Complex64, f64)> {
        let Winding { outer, bottom, length, .. } = self.winding;
        // With no lift-off the integrands still fall as α⁻⁴, or faster.
        let end = (18.0 / bottom).min(3e3 / self.winding.width().min(length));
        let rule = self.rule(2.0 * (outer + bottom), end);
        require!(code: "too-near", rule.is_some(), "`lift_off_m` is too small beside the radius of so thin a coil");
        let (mut change, mut slope) = (Complex64::ZERO, 0.0);
        for (alpha, weight) in rule.into_iter().flatten() {
            let reflection = match self.by_quadrature {
                true => self.plate.reflection_by_heat(alpha)?,
                false => self.plate.potential(alpha.into(), f64::MIN_POSITIVE)[0],
            };
            let share = PI * weight * (self.radial(alpha) * self.axial(alpha.into()).re).powi(2) * reflection;
            change += share;
            slope -= 2.0 * alpha * share.re;
        }
        Ok((change, slope))
    }

    /// The winding's inductance in free space. The part that would converge slowly is integrated in closed form.
    pub fn inductance_in_air(&self) -> Result<f64> {
        let (Winding { inner, outer, length, .. }, width) = (self.winding, self.winding.width());
        let rule = self.rule(2.0 * outer, 400.0 / width.min(length));
        require!(rule.is_some(), "the winding is too thin for `route=quadrature`");
        let radial = |alpha: f64| (moment(alpha * outer) - moment(alpha * inner)) / alpha.powi(3);
        let ends: f64 = rule.into_iter().flatten().map(|(a, da)| radial(a).powi(2) * (-a * length).exp_m1() * da).sum();
        let endless = length * width * width * (outer * outer + 2.0 * inner * outer + 3.0 * inner * inner) / 12.0;
        Ok(2.0 * PI * (endless + ends))
    }

    /// The vector potential, and the radial and the axial flux density. Above the plate, they are its own alone.
    pub fn field(&self, r: f64, z: f64) -> Result<[Complex64; 3]> {
        let Winding { inner, outer, bottom, .. } = self.winding;
        let mut total = [Complex64::ZERO; 3];
        let mut add = |alpha: Complex64, size: Complex64, [j0, j1]: [Complex64; 2], [u, slope]: [Complex64; 2]| {
            let (size, parts) = (0.5 * size * self.axial(alpha), [u * j1, -slope * j1, alpha * u * j0]);
            total = [0, 1, 2].map(|k| total[k] + size * parts[k]);
        };
        let height = bottom + z.abs();
        if r > (16.0 * outer).max(height) && !self.by_quadrature {
            // Far out, each Hankel function goes along the ray on which it decays. The plate's poles lie beyond −45°.
            for side in [Complex64::I, -Complex64::I] {
                let ray = (side * FRAC_PI_8).exp();
                for (along, weight) in graded(1e-7 / r, 10.0 / r, 130.0 / r) {
                    let (alpha, x) = (along * ray, -side * along * ray * r);
                    let halves = [-side * scaled_k(0.0, x)?, -scaled_k(1.0, x)?].map(|k| k * (-x).exp() / PI);
                    let radial = (moment_series(alpha * outer) - moment_series(alpha * inner)) / (alpha * alpha);
                    add(alpha, weight * ray * radial, halves, self.plate.potential(alpha, z));
                }
            }
            return Ok(total);
        }

        let skin_depths = (-z).clamp(0.0, self.plate.thickness) * (0.5 * self.plate.diffusion).sqrt();
        let rule = self.rule(r + outer + height, (40.0 + skin_depths.min(700.0)) / height);
        require!(
            code: "too-near",
            rule.is_some(),
            "the point at r = {r} m, z = {z} m and the coil are both too near the plate's top face; raise `lift_off_m`"
        );
        for (alpha, weight) in rule.into_iter().flatten() {
            let potential = match self.by_quadrature {
                true => self.plate.matched(alpha)?(z),
                false => self.plate.potential(alpha.into(), z),
            };
            add(alpha.into(), (weight * self.radial(alpha)).into(), [0, 1].map(|n| j(n, alpha * r).into()), potential);
        }
        Ok(total)
    }
}
