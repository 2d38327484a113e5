//! The field in a round core or in an unbounded shield round it, without displacement currents in the metal.
//!
//! E along the axis obeys (r·E′)′/r = k²E with k² = jωμσ, and H = E′/jωμ.

use std::f64::consts::TAU;

use num_complex::Complex64;

use crate::Result;
use crate::numerics::complex_bessel::{scaled_i, scaled_k};

/// Beyond this |kr| the asymptotic series is right to round-off.
const LARGE: f64 = 200.0;
/// Over this many skin depths the field falls to 2e-9, and a wrong start of the integration to 4e-18.
const SETTLING_DEPTHS: f64 = 20.0;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Part {
    Core,
    Shield,
}

pub(crate) struct RoundMetal {
    pub part: Part,
    /// The radius of its surface, in metres.
    pub surface: f64,
    pub skin_depth: f64,
    pub conductivity: f64,
}

impl RoundMetal {
    /// E along z and H round the axis at radius `r`, for 1 A along +z in the core, in Bessel functions.
    pub fn by_bessel_functions(&self, r: f64) -> Result<[Complex64; 2]> {
        let k = Complex64::new(1.0, 1.0) / self.skin_depth;
        let fall = (-k * (r - self.surface).abs()).exp() / (TAU * self.surface * self.bessel(1, k * self.surface)?);
        let magnetic = self.bessel(1, k * r)? * fall;
        let density = match self.part {
            // With I₂ in place of I₀ = I₂ + 2·I₁/kr, the reactance keeps its digits at low frequencies.
            Part::Core if r == self.surface => {
                (2.0 / r + k * self.bessel(2, k * r)? / self.bessel(1, k * r)?) / (TAU * r)
            }
            Part::Core => k * self.bessel(0, k * r)? * fall,
            Part::Shield => -k * self.bessel(0, k * r)? * fall,
        };
        Ok([density / self.conductivity, magnetic])
    }

    /// I(z)·exp(−z) in the core and K(z)·exp(z) in the shield.
    fn bessel(&self, order: i32, z: Complex64) -> Result<Complex64> {
        let order = f64::from(order);
        if z.norm() < LARGE {
            return match self.part {
                Part::Core => Ok(scaled_i(order, z)? * Complex64::cis(-z.im)),
                Part::Shield => scaled_k(order, z),
            };
        }
        let (sign, factor) = if self.part == Part::Core { (-1.0, TAU.recip()) } else { (1.0, 0.25 * TAU) };
        let series = (1..=8).rev().map(f64::from).fold(Complex64::ONE, |rest, n| {
            1.0 + sign * (4.0 * order * order - (2.0 * n - 1.0).powi(2)) / (8.0 * n * z) * rest
        });
        Ok(series * (factor / z).sqrt())
    }

    /// The same by Runge-Kutta steps from deep in the metal. The field is taken as zero below 300 skin depths.
    pub fn by_integration(&self, r: f64) -> [Complex64; 2] {
        if (r - self.surface).abs() > 300.0 * self.skin_depth {
            return [Complex64::ZERO; 2];
        }
        let (r, run_up) = (r.max(1e-20 * self.surface), SETTLING_DEPTHS * self.skin_depth);
        let start = if self.part == Part::Core { (r - run_up).max(1e-8 * r) } else { r + run_up };
        let here = self.stepped([Complex64::ONE, Complex64::ZERO], start, r);
        let scale = TAU * self.stepped(here, r, self.surface)[1];
        [here[0].fdiv(scale) / self.conductivity, here[1].fdiv(scale) / r]
    }

    /// Carries the current density and r·H from one radius to another.
    fn stepped(&self, mut state: [Complex64; 2], from: f64, to: f64) -> [Complex64; 2] {
        let square = Complex64::new(0.0, 2.0 / self.skin_depth.powi(2));
        let slope = |r: f64, [density, enclosed]: [Complex64; 2]| [square * enclosed / r, r * density];
        let mut r = from;
        while r != to {
            let longest = 0.004 * r.min(self.skin_depth);
            let next = if (to - r).abs() <= longest { to } else { r + longest.copysign(to - r) };
            let step = next - r;
            let ahead = |part: f64, along: [Complex64; 2]| {
                slope(r + part * step, [0, 1].map(|k| state[k] + part * step * along[k]))
            };
            let first = slope(r, state);
            let second = ahead(0.5, first);
            let third = ahead(0.5, second);
            let fourth = ahead(1.0, third);
            state = [0, 1].map(|k| state[k] + step / 6.0 * (first[k] + 2.0 * (second[k] + third[k]) + fourth[k]));
            r = next;
        }
        state
    }
}
