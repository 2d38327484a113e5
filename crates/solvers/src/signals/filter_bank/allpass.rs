//! The filters as the sum and the difference of two allpass branches: the paper's (4) and (5).

use std::f64::consts::PI;

use super::even;
use super::noise::section;

const POINTS_BETWEEN_MARKS: usize = 32;
/// Each narrows a peak's bracket by a third; its height is then good to round-off.
const NARROWINGS: usize = 45;

pub(super) struct Pair {
    /// β of each section (β + z⁻²)/(1 + β·z⁻²), rising.
    pub coefficients: Vec<f64>,
    /// Whether the order is even. Each β then stands for a complex section, whose multiplier is √β.
    pub is_even: bool,
}

impl Pair {
    /// The coefficients of A₀ or A₁. The poles are dealt to them in turn.
    pub fn branch(&self, which: usize) -> impl Iterator<Item = f64> {
        self.coefficients.iter().copied().skip(which).step_by(2)
    }

    /// With each multiplier rounded to `bits` binary places, and kept below 1.
    pub fn quantised(&self, bits: usize) -> Self {
        let scale = (bits as f64).exp2();
        let round = |multiplier: f64| (multiplier * scale).round().min(scale - 1.0) / scale;
        let rounded = |beta: &f64| if self.is_even { round(beta.sqrt()).powi(2) } else { round(*beta) };
        Self { coefficients: self.coefficients.iter().map(rounded).collect(), is_even: self.is_even }
    }

    /// The outputs of A₀ and A₁, or the real and the imaginary part of that of A.
    pub fn branch_outputs(&self, signal: &[f64]) -> [Vec<f64>; 2] {
        if self.is_even {
            return even::filtered(&self.coefficients, signal, |x| x).iter().map(|y| (y.re, y.im)).unzip().into();
        }
        [0, 1].map(|which| {
            let mut output = signal.to_vec();
            self.branch(which).for_each(|beta| section(&mut output, |w| beta * w));
            output
        })
    }

    /// The outputs of the lowpass and the highpass filter.
    pub fn filtered(&self, signal: &[f64]) -> [Vec<f64>; 2] {
        let [first, second] = self.branch_outputs(signal);
        if self.is_even {
            return [first, second];
        }
        let delayed = || [&0.0].into_iter().chain(&second);
        [1.0, -1.0].map(|sign| first.iter().zip(delayed()).map(|(a, b)| 0.5 * (a + sign * b)).collect())
    }

    pub fn lowpass(&self, frequency: f64) -> f64 {
        self.half_phase_difference(frequency).cos().abs()
    }

    pub fn highpass(&self, frequency: f64) -> f64 {
        self.half_phase_difference(frequency).sin().abs()
    }

    /// Between A₀ and z⁻¹·A₁.
    fn half_phase_difference(&self, frequency: f64) -> f64 {
        if self.is_even {
            return even::half_phase_difference(&self.coefficients, frequency);
        }
        let (sine, cosine) = (PI * frequency).sin_cos();
        let half_lag = |which| self.branch(which).map(|b| ((1.0 - b) * sine).atan2((1.0 + b) * cosine)).sum::<f64>();
        0.5 * PI * frequency + half_lag(1) - half_lag(0)
    }
}

/// Frequencies from the first of `marks` to the last, as many between each two.
pub(super) fn grid(marks: &[f64]) -> Vec<f64> {
    let between = |pair: &[f64]| {
        let (low, step) = (pair[0], (pair[1] - pair[0]) / POINTS_BETWEEN_MARKS as f64);
        (0..POINTS_BETWEEN_MARKS).map(move |k| low + step * k as f64)
    };
    marks.windows(2).flat_map(between).chain(marks.last().copied()).collect()
}

/// The highest value of `function` from the first of `marks` to the last.
pub(super) fn highest(marks: &[f64], function: &dyn Fn(f64) -> f64) -> f64 {
    let between = |pair: &[f64]| {
        let points = grid(pair);
        let values = points.iter().map(|point| function(*point)).enumerate();
        let (best, value) = values.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
        let (mut low, mut high) = (points[best.saturating_sub(1)], points[(best + 1).min(points.len() - 1)]);
        for _ in 0..NARROWINGS {
            let third = (high - low) / 3.0;
            if function(low + third) < function(high - third) { low += third } else { high -= third }
        }
        value.max(function(0.5 * (low + high)))
    };
    marks.windows(2).map(between).fold(0.0, f64::max)
}
