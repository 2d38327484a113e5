//! Amplitudes and frequencies of the lines in one stretch of a signal, on or between the bins of its transform.

use std::f64::consts::TAU;
use std::iter::successors;

use num_complex::Complex64;

use crate::Result;
use crate::numerics::sparse::dot;
use crate::numerics::{root, spectrum};

/// Nuttall's four-term window with a continuous slope (from memory). Its side lobes are below −93 dB.
const WINDOW: [f64; 4] = [0.355768, -0.487396, 0.144232, -0.012604];
/// From the middle of the window's main lobe to its first null. Lines that are closer leak into each other.
pub(super) const MAIN_LOBE_BINS: usize = WINDOW.len();
/// A line stands out when it is this many times the median noise, which noise alone reaches once in 65,000 bins.
pub(super) const CLEAR_OF_NOISE: f64 = 4.0;
/// The noise beside a line is the median over this many bins.
const NOISE_BINS: usize = 80;
/// A turning phasor is computed anew after this many samples, before round-off builds up.
const RESTART: usize = 256;

pub(super) struct Spectrum {
    /// The peak amplitude at each multiple of `bin_hz`.
    pub bins: Vec<f64>,
    pub bin_hz: f64,
    /// The samples less their mean, windowed and scaled so that a sinusoid's transform is its peak amplitude.
    weighted: Vec<f64>,
}

impl Spectrum {
    pub fn new(samples: &[f64], interval_s: f64) -> Result<Self> {
        let count = samples.len() as f64;
        let weight = |k: usize| {
            let cos = (TAU * k as f64 / count).cos();
            let multiples = [1.0, cos, 2.0 * cos * cos - 1.0, cos * (4.0 * cos * cos - 3.0)];
            WINDOW.iter().zip(multiples).map(|(term, cos)| term * cos).sum::<f64>() / (WINDOW[0] * count)
        };
        let mut weighted: Vec<f64> = (0..samples.len()).map(weight).collect();
        let mean: f64 = weighted.iter().zip(samples).map(|(weight, sample)| weight * sample).sum();
        weighted.iter_mut().zip(samples).for_each(|(weight, sample)| *weight *= 2.0 * (sample - mean));
        let bins = spectrum::forward(weighted.clone())?.into_iter().map(Complex64::norm).collect();
        Ok(Self { bins, bin_hz: 1.0 / (count * interval_s), weighted })
    }

    /// The transform Σ xₖ exp(−jωk), and the same sum with each term times k.
    fn transform(&self, frequency_hz: f64) -> (Complex64, Complex64) {
        let count = self.weighted.len() as f64;
        let step = -TAU * frequency_hz / (self.bin_hz * count);
        let turn = Complex64::cis(step);
        let phasors: Vec<_> = successors(Some(Complex64::ONE), |phasor| Some(phasor * turn)).take(RESTART).collect();
        let timed_phasors: Vec<_> = phasors.iter().zip(0..).map(|(phasor, k)| phasor * f64::from(k)).collect();
        let (mut plain, mut timed) = (Complex64::ZERO, Complex64::ZERO);
        for (chunk, first) in self.weighted.chunks(RESTART).zip((0_usize..).step_by(RESTART)) {
            let (start, sum) = (Complex64::cis(step * first as f64), dot(chunk, &phasors));
            plain += start * sum;
            timed += start * (first as f64 * sum + dot(chunk, &timed_phasors));
        }
        (plain, timed)
    }

    /// The peak amplitude of a sinusoid of exactly this frequency.
    pub fn amplitude(&self, frequency_hz: f64) -> f64 {
        self.transform(frequency_hz).0.norm()
    }

    /// What noise and leakage alone would read at this frequency: the median of the nearest bins that are `is_free`
    /// of lines, or of all near bins if the lines leave too few.
    pub fn noise(&self, frequency_hz: f64, is_free: impl Fn(f64) -> bool) -> f64 {
        let middle = self.bin_at(frequency_hz);
        let sides = (1..=2 * NOISE_BINS).flat_map(|distance| [middle.checked_sub(distance), Some(middle + distance)]);
        let near = sides.flatten().filter(|&bin| bin < self.bins.len());
        let free: Vec<usize> = near.clone().filter(|&bin| is_free(bin as f64 * self.bin_hz)).take(NOISE_BINS).collect();
        let chosen = if free.len() >= NOISE_BINS / 10 { free } else { near.take(NOISE_BINS).collect() };
        let mut amplitudes: Vec<f64> = chosen.into_iter().map(|bin| self.bins[bin]).collect();
        amplitudes.sort_by(f64::total_cmp);
        amplitudes[amplitudes.len() / 2]
    }

    /// The amplitude in the bin that is nearest to this frequency.
    pub fn nearest_bin(&self, frequency_hz: f64) -> f64 {
        self.bins[self.bin_at(frequency_hz)]
    }

    fn bin_at(&self, frequency_hz: f64) -> usize {
        ((frequency_hz / self.bin_hz).round() as usize).min(self.bins.len() - 1)
    }

    /// The frequency of the highest bin in a band.
    pub fn highest_bin(&self, low_hz: f64, high_hz: f64) -> f64 {
        let band = self.bin_at(low_hz)..=self.bin_at(high_hz);
        band.max_by(|&a, &b| self.bins[a].total_cmp(&self.bins[b])).unwrap_or(0) as f64 * self.bin_hz
    }

    /// The frequency at which the highest line of a band peaks; `None` if the band holds only the slope of a line.
    pub fn peak(&self, low_hz: f64, high_hz: f64) -> Option<f64> {
        let slope = |frequency_hz: f64| {
            let (plain, timed) = self.transform(frequency_hz);
            (timed / plain).im
        };
        let bin = self.highest_bin(low_hz, high_hz);
        let (below, above) = (bin - self.bin_hz, bin + self.bin_hz);
        (slope(below) > 0.0 && slope(above) < 0.0).then(|| root::between("a peak", below, above, slope).ok())?
    }
}

pub(super) fn mean(samples: &[f64]) -> f64 {
    samples.iter().sum::<f64>() / samples.len() as f64
}

pub(super) fn variance(samples: &[f64]) -> f64 {
    let mean = mean(samples);
    samples.iter().map(|sample| (sample - mean).powi(2)).sum::<f64>() / samples.len() as f64
}
