//! The characteristic function K of the power gain 1/(1 + K²), and its poles.
//!
//! K(x) = x^M·Π (x² − xᵢ²)/(1 − xᵢ²·x²), with x = tan(ω/2). Our copy of the paper has lost this equation; it is
//! restored from the properties that the text states. With x² = tanh a and xᵢ² = tanh bᵢ, each factor is
//! tanh(a − bᵢ), and zeros that crowd towards x = 1 lie about evenly in a.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_2, LN_10, PI};

use ndarray::{Array1, Array2};

use crate::error::ErrorExt;
use crate::numerics::{dense, root};
use crate::{Error, Result};

const MOST_ITERATIONS: usize = 100;
/// Of a lobe's logarithm.
const TOLERANCE: f64 = 1e-11;
/// Newton's method changes the logarithm of no gap by more than this at a time.
const LONGEST_STEP: f64 = 0.5;

pub(super) struct Characteristic {
    /// M, the multiplicity of the zero at x = 0.
    flatness: f64,
    /// Each bᵢ, rising.
    zeros: Vec<f64>,
    /// ln|K| at the passband's edge. As K(1/x) = 1/K(x), that sets the stopband too.
    level: f64,
}

impl Characteristic {
    /// The function whose lobes all have the stopband's attenuation.
    pub fn equal_ripple(order: usize, zero_pairs: usize, stopband_db: f64) -> Result<Self> {
        let level = -0.5 * (0.1 * stopband_db * LN_10).exp_m1().ln();
        let with_gaps = |gaps: &[f64]| {
            let zeros = gaps.iter().scan(0.0, |sum, gap| {
                *sum += gap;
                Some(*sum)
            });
            Self { flatness: (order - 2 * zero_pairs) as f64, zeros: zeros.collect(), level }
        };
        if zero_pairs == 0 {
            return Ok(with_gaps(&[]));
        }

        // The zeros start just beyond the edge of the Butterworth filter of this order.
        let first = (2.0 * level / order as f64).exp().atanh();
        let mut gaps = vec![first / zero_pairs as f64; zero_pairs];
        gaps[0] = first;
        for _ in 0..MOST_ITERATIONS {
            let function = with_gaps(&gaps);
            let lobes = function.lobes()?;
            let misses: Array1<f64> = lobes.iter().map(|a| level - function.ln_size(*a)).collect();
            if misses.iter().all(|miss| miss.abs() < TOLERANCE) {
                return Ok(function);
            }
            // A lobe's own movement changes its height only to second order. A gap moves every zero after it.
            let mut jacobian = Array2::zeros((zero_pairs, zero_pairs));
            for (lobe, a) in lobes.iter().enumerate() {
                let mut slope = 0.0;
                for (gap, b) in function.zeros.iter().enumerate().rev() {
                    slope -= 2.0 / (2.0 * (a - b)).sinh();
                    jacobian[[lobe, gap]] = slope * gaps[gap];
                }
            }
            let step = dense::solve(jacobian, misses)?;
            let damping = LONGEST_STEP / step.iter().fold(LONGEST_STEP, |most, change| change.abs().max(most));
            gaps.iter_mut().zip(step).for_each(|(gap, change)| *gap *= (damping * change).exp());
        }
        Err(Error::numerical("the stopband's lobes did not become equal: lower zero_pairs or raise stopband_db"))
    }

    /// Each β, rising. The poles z = ±j√β lie at x = exp(jφ), where |K| = 1 and its phase rises with φ.
    pub fn allpass_coefficients(&self) -> Result<Vec<f64>> {
        let phase = |angle: f64| {
            let factor = |b: &f64| (angle.tan() * (2.0 * b).exp()).atan();
            self.flatness * angle + 2.0 * self.zeros.iter().map(factor).sum::<f64>()
        };
        let sections = self.flatness as usize / 2 + self.zeros.len();
        let coefficient = |k: usize| {
            let angle = root::between("a pole", 0.0, FRAC_PI_2, |angle| phase(angle) - (k as f64 + 0.5) * PI)?;
            Ok((0.5 * (FRAC_PI_2 - angle)).tan().powi(2))
        };
        (0..sections).rev().map(coefficient).collect()
    }

    /// Over the Nyquist frequency.
    pub fn stopband_edge(&self) -> Result<f64> {
        let last = self.zeros.last().copied().unwrap_or(0.0);
        let miss = |ln_beyond: f64| self.ln_size(last + ln_beyond.exp()).max(2.0 * self.level) - self.level;
        Ok(mirrored_frequency(last + root::between("the stopband's edge", -60.0, 4.0, miss)?.exp()))
    }

    /// Of the lowpass filter, over the Nyquist frequency, rising.
    pub fn zeros(&self) -> Vec<f64> {
        self.zeros.iter().rev().map(|b| mirrored_frequency(*b)).collect()
    }

    /// Of the lowpass filter, from K as the paper writes it.
    pub fn power_gain(&self, frequency: f64) -> f64 {
        let x = (FRAC_PI_2 * frequency.min(1.0 - frequency)).tan();
        let factors = self.zeros.iter().map(|b| (x * x - b.tanh()) / (1.0 - b.tanh() * x * x));
        let square = (x.powf(self.flatness) * factors.product::<f64>()).powi(2);
        if frequency <= 0.5 { 1.0 / (1.0 + square) } else { square / (1.0 + square) }
    }

    /// ln|K|.
    fn ln_size(&self, a: f64) -> f64 {
        let of_origin = if self.flatness > 0.0 { 0.5 * self.flatness * a.tanh().ln() } else { 0.0 };
        of_origin + self.zeros.iter().map(|b| (a - b).abs().tanh().ln()).sum::<f64>()
    }

    /// The a of the one peak before each zero. Without a zero at x = 0, the first peak lies there.
    fn lobes(&self) -> Result<Vec<f64>> {
        let slope = |a: f64| {
            self.flatness / (2.0 * a).sinh() + self.zeros.iter().map(|b| 2.0 / (2.0 * (a - b)).sinh()).sum::<f64>()
        };
        let peak = |(low, high): (&f64, &f64)| {
            if *low == 0.0 && self.flatness == 0.0 {
                return Ok(0.0);
            }
            let inset = 1e-4 * (high - low);
            root::between("a lobe", low + inset, high - inset, |a| slope(a) * (a - low) * (high - a))
        };
        [0.0].iter().chain(&self.zeros).zip(&self.zeros).map(peak).collect()
    }
}

/// The frequency in the stopband that mirrors the point `a` of the passband.
fn mirrored_frequency(a: f64) -> f64 {
    1.0 - FRAC_2_PI * a.tanh().sqrt().atan()
}
