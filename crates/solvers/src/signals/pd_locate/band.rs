//! The ripple of a spectrum: its logarithm, weighted against noise, less the smooth part.
//!
//! The pulse's shape, the sensor's response and the attenuation on the way are unknown but smooth. They add to the
//! logarithm, so one projection removes them from the measurement and from every model alike.

use std::f64::consts::TAU;

use ndarray::{Array2, ArrayView1, ArrayView2, s};

use super::trace::Spectrum;
use crate::numerics::sparse::{add_scaled, dot};

/// The smooth part is a polynomial in √f of this degree, and a power law.
const DEGREE: u8 = 5;
/// No model is trusted to better than this, in nepers.
const MODEL_ERROR: f64 = 0.02;
/// Neighbouring bins share their noise: about this many make one independent value.
const SHARED_BINS: f64 = 4.0;
/// A misfit that happens to be small does not shrink the uncertainty further than this.
const LEAST_VARIANCE: f64 = 0.25;

/// The bins of a spectrum up to some frequency.
pub(crate) struct Band<'a> {
    pub spectrum: &'a Spectrum,
    pub cycles: &'a [f64],
    weights: Vec<f64>,
    /// Orthonormal, and weighted.
    smooth: Vec<Vec<f64>>,
    pub measured: Vec<f64>,
}

impl Spectrum {
    /// The frequency above which there is only noise.
    pub fn edge(&self) -> f64 {
        const SPAN: usize = 16;
        let ratios: Vec<f64> = self.magnitudes.iter().zip(&self.noise).map(|(a, noise)| (a / noise).powi(2)).collect();
        let last = ratios.windows(SPAN).rposition(|bins| bins.iter().sum::<f64>() > 6.0 * SPAN as f64);
        last.map_or(0.0, |first| self.cycles[first + SPAN / 2])
    }

    fn level(&self, bin: usize) -> f64 {
        self.magnitudes[bin].max(1e-3 * self.noise[bin]).ln()
    }
}

impl<'a> Band<'a> {
    pub fn new(spectrum: &'a Spectrum, top: f64) -> Self {
        let cycles = &spectrum.cycles[..spectrum.cycles.partition_point(|&cycles| cycles <= top)];
        let weights = (0..cycles.len()).map(|bin| {
            let clear = ((spectrum.magnitudes[bin] / spectrum.noise[bin]).powi(2) - 2.0).max(1e-3);
            (SHARED_BINS * (MODEL_ERROR.powi(2) + 0.5 / clear)).sqrt().recip()
        });
        let mut band = Self { spectrum, cycles, weights: weights.collect(), smooth: Vec::new(), measured: Vec::new() };
        for degree in 0..=DEGREE + 1 {
            let mut shape = band.ripple(cycles.iter().map(|&cycles| match degree {
                0..=DEGREE => (f64::from(degree) * (2.0 * (cycles / top).sqrt() - 1.0).acos()).cos(),
                _ => spectrum.decay.hypot(TAU * cycles).ln(),
            }));
            let norm = dot(&shape, &shape).sqrt();
            shape.iter_mut().for_each(|value| *value /= norm);
            band.smooth.push(shape);
        }
        band.measured = band.ripple((0..cycles.len()).map(|bin| spectrum.level(bin)));
        band
    }

    pub fn top(&self) -> f64 {
        self.cycles.last().copied().unwrap_or(0.0)
    }

    /// The ripple of a logarithmic magnitude, given for each bin. Its squares add up to a χ².
    pub fn ripple(&self, levels: impl IntoIterator<Item = f64>) -> Vec<f64> {
        let mut values: Vec<f64> = levels.into_iter().zip(&self.weights).map(|(level, w)| level * w).collect();
        for shape in &self.smooth {
            let part = dot(shape, &values);
            add_scaled(&mut values, -part, shape);
        }
        values
    }

    /// The measured ripple less that of a model.
    pub fn residuals(&self, levels: impl IntoIterator<Item = f64>) -> Vec<f64> {
        let mut values = self.ripple(levels);
        values.iter_mut().zip(&self.measured).for_each(|(model, measured)| *model = measured - *model);
        values
    }

    /// The χ² that [`Self::residuals`] would give for each of many models, whose levels are the rows of a matrix.
    pub fn misfits(&self, levels: ArrayView2<f64>) -> Vec<f64> {
        let bins = self.weights.len();
        let levels = levels.slice(s![.., ..bins]);
        let shapes: Vec<&Vec<f64>> = [&self.measured].into_iter().chain(&self.smooth).collect();
        let weighted =
            Array2::from_shape_fn((bins, shapes.len()), |(bin, shape)| self.weights[bin] * shapes[shape][bin]);
        let (parts, unexplained) = (levels.dot(&weighted), self.unexplained());
        let misfit = |(row, parts): (ArrayView1<f64>, ArrayView1<f64>)| {
            let whole: f64 = row.iter().zip(&self.weights).map(|(level, weight)| (level * weight).powi(2)).sum();
            unexplained - 2.0 * parts[0] + whole - parts.iter().skip(1).map(|part| part * part).sum::<f64>()
        };
        levels.rows().into_iter().zip(parts.rows()).map(misfit).collect()
    }

    /// The χ² with no model at all.
    pub fn unexplained(&self) -> f64 {
        dot(&self.measured, &self.measured)
    }

    /// The χ² of one independent value, judged from the best fit. It is about 1 if only noise is left, and grows with
    /// whatever the model misses.
    pub fn variance(&self, misfit: f64) -> f64 {
        // Bins that hold only noise have no weight, and so add nothing to the misfit.
        let counted = self.weights.iter().filter(|&&weight| weight > 0.2).count() as f64;
        (misfit / (counted / SHARED_BINS - 6.0).max(3.0)).max(LEAST_VARIANCE)
    }

    /// The magnitudes of the model that left these residuals, with the smooth part that suits it best.
    pub fn fitted(&self, residuals: &[f64]) -> Vec<f64> {
        (0..self.cycles.len())
            .map(|bin| (self.spectrum.level(bin) - residuals[bin] / self.weights[bin]).exp())
            .collect()
    }
}
