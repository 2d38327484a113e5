//! A dielectric with an almost constant loss tangent, as a sum of Debye relaxations.
//!
//! A loss tangent that is exactly constant beside a constant permittivity is not causal, so it cannot be stepped in time.

use std::f64::consts::TAU;

use num_complex::Complex64;

/// The frequency at which the permittivity and the loss tangent have their given values.
pub(super) const RATED_HZ: f64 = 1e6;
/// One relaxation in each decade, rad/s.
pub(super) const RELAXATIONS: [f64; 6] = [TAU * 1e3, TAU * 1e4, TAU * 1e5, TAU * 1e6, TAU * 1e7, TAU * 1e8];
/// Beyond about 0.27 the permittivity at infinite frequency would be negative.
pub(super) const MOST_LOSS_TANGENT: f64 = 0.2;

/// ε(s)/ε₀ = instant + strength · Σ 1/(1 + s/ω).
#[derive(Clone, Copy, Debug)]
pub(super) struct Insulation {
    instant: f64,
    pub strength: f64,
}

impl Insulation {
    pub fn new(permittivity: f64, loss_tangent: f64) -> Self {
        let rated = relaxed(Complex64::new(0.0, TAU * RATED_HZ));
        let strength = -permittivity * loss_tangent / rated.im;
        Self { instant: permittivity - strength * rated.re, strength }
    }

    pub fn permittivity(&self, s: Complex64) -> Complex64 {
        self.instant + self.strength * relaxed(s)
    }
}

fn relaxed(s: Complex64) -> Complex64 {
    RELAXATIONS.iter().map(|rate| rate / (rate + s)).sum()
}

/// The paper's k_c (eq. 30), in farads: a flat void of this area and thickness, in a wall of insulation.
pub(super) fn void_capacitance(area: f64, thickness: f64, wall: f64, permittivity: f64) -> f64 {
    crate::constants::EPSILON_0 * area / thickness / (1.0 + (wall / thickness - 1.0) / permittivity)
}
