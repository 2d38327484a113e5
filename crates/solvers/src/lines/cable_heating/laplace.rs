//! The exact transients of a cable with a constant coefficient at its surface.
//!
//! In the Laplace domain each layer's rise is A·I₀(kr) + B·K₀(kr), with k² = s·resistivity·capacity. That gives the
//! admittance which the conductor's heat meets. The inverse transform is by the fixed Talbot rule of Abate and Valkó.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use super::cable::{Cable, History, Layer};
use crate::Result;
use crate::error::require;
use crate::numerics::complex_bessel::{scaled_i, scaled_k};

/// Gives about eleven digits; more points would lose them to round-off.
const TALBOT_POINTS: usize = 20;

pub(super) struct Exact<'a> {
    cable: &'a Cable,
    /// From the conductor to the ambient, in K·m/W.
    steady_impedance: f64,
    /// Times in a history, after zero.
    times: usize,
}

impl<'a> Exact<'a> {
    pub fn new(cable: &'a Cable, times: usize) -> Result<Self> {
        require!(cable.surface.exponent == 1.0, "method=laplace needs surface_w_per_m2_k, as still air is not linear");
        Ok(Self { cable, steady_impedance: cable.thermal_resistance() + 1.0 / cable.surface.coefficient, times })
    }

    /// From the ambient.
    pub fn heating(&self, current: f64, duration: f64) -> Result<History> {
        let square = current * current;
        let (loss, feedback) = (square * self.cable.cold_resistance, square * self.cable.resistance_slope);
        require!(feedback * self.steady_impedance < 1.0, "heating_current_a has no steady state: use method=ladder");
        self.history(0.0, duration, &|s| Ok(loss / s / (self.admittance(s)? - feedback)))
    }

    /// From the steady state with this loss.
    pub fn cooling(&self, loss: f64, duration: f64) -> Result<History> {
        let steady = self.steady_impedance;
        self.history(loss * steady, duration, &|s| Ok(loss / s * (steady - self.admittance(s)?.inv())))
    }

    fn history(&self, start: f64, end: f64, transform: &dyn Fn(Complex64) -> Result<Complex64>) -> Result<History> {
        let times = (1..=self.times).map(|k| end * (k as f64 / self.times as f64).powi(2));
        [Ok([0.0, start])].into_iter().chain(times.map(|time| Ok([time, inverse(transform, time)?]))).collect()
    }

    /// The conductor's heat over its rise, in W/(K·m).
    fn admittance(&self, s: Complex64) -> Result<Complex64> {
        let surface = Complex64::from(self.cable.surface.coefficient);
        let layers = self.cable.layers.iter().try_rfold(surface, |outside, layer| through(layer, s, outside))?;
        Ok(layers + s * self.cable.conductor_capacity)
    }
}

/// The admittance at a layer's inner face, from that at its outer face.
fn through(layer: &Layer, s: Complex64, outside: Complex64) -> Result<Complex64> {
    let k = (s * layer.resistivity * layer.capacity).sqrt();
    let (inner, outer) = (k * layer.inner, k * layer.outer);
    let load = outside * layer.resistivity / (TAU * outer);
    let [i0, i1, k0, k1] = scaled_bessels(outer)?;
    // A over B, with the four scale factors, whose product never grows.
    let ratio = (k1 - load * k0) / (i1 + load * i0) * (inner - outer + (inner - outer).re).exp();
    let [i0, i1, k0, k1] = scaled_bessels(inner)?;
    Ok(TAU * inner / layer.resistivity * (k1 - ratio * i1) / (k0 + ratio * i0))
}

/// I₀ and I₁ over exp(Re x); K₀ and K₁ times exp(x).
fn scaled_bessels(x: Complex64) -> Result<[Complex64; 4]> {
    Ok([scaled_i(0.0, x)?, scaled_i(1.0, x)?, scaled_k(0.0, x)?, scaled_k(1.0, x)?])
}

fn inverse(transform: &dyn Fn(Complex64) -> Result<Complex64>, time: f64) -> Result<f64> {
    let points = TALBOT_POINTS as f64;
    let radius = 0.4 * points / time;
    let mut sum = 0.5 * (radius * time).exp() * transform(radius.into())?.re;
    for k in 1..TALBOT_POINTS {
        let angle = PI * k as f64 / points;
        let cotangent = angle.tan().recip();
        let s = radius * angle * Complex64::new(cotangent, 1.0);
        let direction = Complex64::new(1.0, angle + (angle * cotangent - 1.0) * cotangent);
        sum += ((s * time).exp() * transform(s)? * direction).re;
    }
    Ok(radius / points * sum)
}
