//! The pulse, and the oscilloscope that records the terminal current: a low-pass filter, a sampler and noise.
//!
//! Both forms of the winding give the current's Laplace transform on one line Re s > 0, where ringing that outlasts
//! the record does not wrap round. The trace is made from that.

use std::f64::consts::TAU;

use num_complex::Complex64;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rand_distr::{Distribution, StandardNormal};

use crate::Result;
use crate::numerics::spectrum;
use crate::signals::pd_locate::trace::Trace;

/// The period of the transform, in round trips.
pub(super) const PERIOD: f64 = 14.0;
/// The window falls by this many nepers in that period.
pub(super) const WINDOW_NEPERS: f64 = 8.0;
/// Round trips before the pulse.
const LEAD: f64 = 1.5;
/// The part of the period that is kept. At its end, undoing the window would magnify every error.
const KEPT: f64 = 0.87;
/// Half the sampling rate over the filter's corner. The filter is down to 1e-7 there.
pub(super) const NYQUIST: f64 = 2.2;

/// A Gaussian pulse of unit charge, which is negligible before time 0.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pulse {
    pub deviation_s: f64,
}

impl Pulse {
    /// In deviations.
    const DELAY: f64 = 7.0;

    pub fn current(&self, time_s: f64) -> f64 {
        (-0.5 * (time_s / self.deviation_s - Self::DELAY).powi(2)).exp() / (self.deviation_s * TAU.sqrt())
    }

    pub fn transform(&self, s: Complex64) -> Complex64 {
        (s * self.deviation_s * (0.5 * s * self.deviation_s - Self::DELAY)).exp()
    }
}

/// The Laplace transform of samples at decay + j·2πk/(period·step), for k from 0 to half the period, by FFT.
pub(super) fn transform(samples: &[f64], step_s: f64, decay: f64, period: usize) -> Result<Vec<Complex64>> {
    let mut folded = vec![0.0; period];
    for (index, sample) in samples.iter().enumerate() {
        folded[index % period] += sample * step_s * (-decay * step_s * index as f64).exp();
    }
    spectrum::forward(folded)
}

pub(super) struct Recorder {
    pub period_s: f64,
    pub corner_hz: f64,
}

impl Recorder {
    pub fn decay(&self) -> f64 {
        WINDOW_NEPERS / self.period_s
    }

    /// Where the transform of the current is needed.
    pub fn frequencies(&self) -> Vec<Complex64> {
        (0..=self.samples() / 2).map(|bin| Complex64::new(self.decay(), TAU * bin as f64 / self.period_s)).collect()
    }

    /// The filtered current at each sample.
    pub fn waveform(&self, transform: impl IntoIterator<Item = Complex64>) -> Result<Vec<f64>> {
        let filter =
            |s: Complex64| (-0.7 * (s / (TAU * self.corner_hz)).powi(4) - s * self.period_s * LEAD / PERIOD).exp();
        let bins = self.frequencies().into_iter().zip(transform).map(|(s, current)| current * filter(s));
        let mut samples = spectrum::inverse(bins.collect(), self.samples())?;
        samples.truncate((KEPT * self.samples() as f64) as usize);
        let growth = WINDOW_NEPERS / self.samples() as f64;
        Ok(samples.iter().zip(0..).map(|(sample, index)| sample * (growth * f64::from(index)).exp()).collect())
    }

    /// With white noise whose deviation is this part of the waveform's peak.
    pub fn trace(&self, waveform: &[f64], noise: f64, seed: u64) -> Result<Trace> {
        let deviation = noise * waveform.iter().fold(0.0, |peak, sample| sample.abs().max(peak));
        let draws = StandardNormal.sample_iter(ChaCha8Rng::seed_from_u64(seed));
        let samples: Vec<f64> =
            waveform.iter().zip(draws).map(|(sample, draw): (_, f64)| sample + deviation * draw).collect();
        Trace::new(&samples, self.period_s / self.samples() as f64)
    }

    fn samples(&self) -> usize {
        16 * (NYQUIST * self.corner_hz * self.period_s / 8.0).ceil() as usize
    }
}
