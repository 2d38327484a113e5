//! From a recording to the spectrum of its strongest pulse.
//!
//! The pulse is multiplied by exp(−σt), which gives its Laplace transform at σ + jω. A model can be evaluated there
//! exactly, so neither the end of the record nor the noise of a long record distorts the spectrum.
//! Time is counted in round trips of the line, and frequency in cycles for each round trip.

use std::f64::consts::PI;
use std::ops::Range;

use crate::error::ErrorExt;
use crate::numerics::spectrum;
use crate::{Error, Result};

/// Spectral bins for each cycle.
const BINS_PER_CYCLE: f64 = 8.0;
/// The highest frequency used. The first notch of a source within 1 % of an earthed end lies beyond it.
pub(crate) const MOST_CYCLES: f64 = 112.0;
const LEAST_SAMPLES_PER_TRIP: f64 = 8.0;
/// Finer records are averaged down to between this and twice this.
const MOST_SAMPLES_PER_TRIP: f64 = 4096.0;
/// The record must run this long after the pulse.
const LEAST_TRIPS: f64 = 1.25;
/// The gentlest window: a compromise between sharp notches and the noise that a long window lets in.
pub(crate) const LEAST_DECAY: f64 = 0.5;
/// What the window may leave of the ringing at the end of the record.
const TRUNCATION: f64 = 0.015;
/// The window opens over this time.
const TAPER: f64 = 0.12;

pub(crate) struct Trace {
    interval_s: f64,
    /// Running sums of the samples, less the first and over their range.
    sums: Vec<f64>,
}

#[derive(Clone, Copy)]
pub(crate) struct Window {
    pub round_trip_s: f64,
    /// How long before the first sharp edge the signal may begin.
    pub lead: f64,
    /// σ. If not set, it is the least that hides the end of the record.
    pub decay: Option<f64>,
}

#[derive(Clone)]
pub(crate) struct Spectrum {
    pub decay: f64,
    pub cycles: Vec<f64>,
    pub magnitudes: Vec<f64>,
    /// The root mean square of the noise in each bin.
    pub noise: Vec<f64>,
    /// Whether the signal is seen to start or to die away. A periodic one does neither.
    pub is_transient: bool,
}

pub(crate) fn no_position(reason: impl std::fmt::Display) -> Error {
    Error::numerical(format!("no usable notch, so no position: {reason}")).coded("no-position")
}

impl Trace {
    pub fn new(samples: &[f64], interval_s: f64) -> Result<Self> {
        let range = samples.iter().map(|sample| (sample - samples[0]).abs()).fold(0.0, f64::max);
        if !range.is_normal() {
            return Err(no_position("the trace is constant"));
        }
        let sums = samples.iter().scan(0.0, |sum, sample| {
            *sum += (sample - samples[0]) / range;
            Some(*sum)
        });
        Ok(Self { interval_s, sums: [0.0].into_iter().chain(sums).collect() })
    }

    pub fn spectrum(&self, window: Window) -> Result<Spectrum> {
        let (trip, length) = (window.round_trip_s / self.interval_s, self.sums.len() - 1);
        if trip < LEAST_SAMPLES_PER_TRIP {
            let needed = LEAST_SAMPLES_PER_TRIP;
            return Err(no_position(format!(
                "a round trip of the line lasts {trip:.2} samples, and {needed} are needed"
            )));
        }
        let onset = if (length as f64) < LEAST_TRIPS * trip { 0 } else { self.onset(trip) };
        let remaining = (length - onset) as f64 / trip;
        if remaining < LEAST_TRIPS {
            return Err(no_position(format!(
                "the record ends {remaining:.2} round trips after its sharpest edge, and {LEAST_TRIPS} are needed"
            ))
            .coded("record-too-short"));
        }
        let samples = |trips: f64| (trips * trip) as usize;
        let start = onset.saturating_sub(samples(window.lead + TAPER));
        let before = start.saturating_sub(samples(8.0))..start;
        let has_lead = before.len() >= samples(0.3).max(16);
        let end = length.min(onset + samples(40.0));
        let late = onset + (end - onset) / 4..end;
        let offset = if has_lead { self.mean(before.clone()) } else { self.tapered_mean(late.clone(), trip) };

        let strength = |range: Range<usize>| {
            let means = self.means(range, block(trip, 32.0));
            (means.iter().map(|mean| (mean - offset).powi(2)).sum::<f64>() / means.len() as f64).sqrt()
        };
        let first = strength(onset..onset + samples(1.0));
        let left = strength(end - samples(remaining.min(4.0) / 4.0)..end) / first;
        let decay = window.decay.unwrap_or(((left.min(1.0) / TRUNCATION).ln() / remaining).max(LEAST_DECAY));
        let starts = before.len() >= samples(1.0) && strength(start - samples(1.0)..start) < 0.5 * first;

        let step = block(trip, MOST_SAMPLES_PER_TRIP);
        let period = (BINS_PER_CYCLE * trip / step as f64).round() as usize;
        let (mut folded, mut energy) = (vec![0.0; period], 0.0);
        for (index, mean) in self.means(start..length.min(onset + samples(10.0 / decay)), step).iter().enumerate() {
            let time = ((start + index * step) as f64 - onset as f64) / trip;
            let weight = (-decay * time).exp() * ((time + window.lead) / TAPER + 1.0).clamp(0.0, 1.0);
            folded[index % period] += weight * (mean - offset);
            energy += weight * weight;
        }
        let spacing = trip / (step * period) as f64;
        let count = ((MOST_CYCLES / spacing) as usize).min(period * 2 / 5);
        let magnitudes: Vec<f64> = spectrum::forward(folded)?[1..=count].iter().map(|bin| bin.norm()).collect();
        let cycles: Vec<f64> = (1..=count).map(|bin| bin as f64 * spacing).collect();

        // Only the time before the pulse shows the noise at low frequency: after it, the line rings.
        let white = self.noise(if has_lead { before.clone() } else { late }, block(trip, 256.0)).unwrap_or(0.0);
        let levels = [4.0, 16.0, 64.0].map(|parts| (0.8 * parts, self.noise(before.clone(), block(trip, parts))));
        let floor = least_noise(&magnitudes);
        let noise = cycles.iter().map(|&cycles| {
            let coloured = levels.iter().find_map(|&(top, level)| level.filter(|_| cycles <= top));
            coloured.unwrap_or(0.0).max(white) * (energy / step as f64).sqrt() + floor
        });
        Ok(Spectrum { decay, noise: noise.collect(), cycles, magnitudes, is_transient: starts || left < 0.6 })
    }

    /// The harmonics of the whole record, with no window; `None` if it is too short or too long to be one period.
    pub fn periodic_spectrum(&self, round_trip_s: f64) -> Result<Option<Spectrum>> {
        let (trip, length) = (round_trip_s / self.interval_s, self.sums.len() - 1);
        let trips = length as f64 / trip;
        if trip < LEAST_SAMPLES_PER_TRIP || !(4.0..=400.0).contains(&trips) {
            return Ok(None);
        }
        let harmonics = spectrum::forward(self.means(0..length, 1))?;
        let stride = block(trips, BINS_PER_CYCLE);
        let bins = (stride..=((MOST_CYCLES * trips) as usize).min(length * 2 / 5)).step_by(stride);
        let (cycles, magnitudes): (Vec<f64>, Vec<f64>) =
            bins.map(|bin| (bin as f64 / trips, harmonics[bin].norm())).unzip();
        let white = self.noise(0..length, block(trip, 256.0)).unwrap_or(0.0) * (length as f64).sqrt();
        let noise = vec![white + least_noise(&magnitudes); cycles.len()];
        Ok(Some(Spectrum { decay: 0.0, cycles, magnitudes, noise, is_transient: false }))
    }

    /// The first sample of the train of edges that holds the sharpest one. Edges are blind to offset and to hum.
    fn onset(&self, trip: f64) -> usize {
        let at_scale = |parts: f64| {
            let width = block(trip, parts);
            let means = self.means(0..self.sums.len() - 1, width);
            let edges: Vec<f64> = means.windows(2).map(|pair| (pair[1] - pair[0]).abs()).collect();
            let sharpest =
                (0..edges.len()).fold(0, |best, index| if edges[index] > edges[best] { index } else { best });
            let (peak, scatter) = (edges[sharpest], scatter(&edges));
            let (threshold, mut first) = ((4.5 * scatter).clamp(0.15 * peak, 0.45 * peak), sharpest);
            for index in (0..sharpest).rev() {
                if ((first - index) * width) as f64 > 1.1 * trip {
                    break;
                }
                if edges[index] > threshold {
                    first = index;
                }
            }
            (peak / (scatter + 1e-3 * peak + f64::MIN_POSITIVE), (first + 1) * width)
        };
        let found = [1024.0, 256.0, 96.0, 32.0, 12.0].map(at_scale);
        found.into_iter().fold((0.0, 0), |best, other| if other.0 > best.0 { other } else { best }).1
    }

    /// The deviation of the white noise, for each sample, that would roughen blocks of this width as much.
    fn noise(&self, range: Range<usize>, width: usize) -> Option<f64> {
        let means = self.means(range, width);
        let bends: Vec<f64> = means.windows(3).map(|three| (three[0] - 2.0 * three[1] + three[2]).abs()).collect();
        (bends.len() >= 12).then(|| scatter(&bends) * (width as f64 / 6.0).sqrt())
    }

    fn mean(&self, range: Range<usize>) -> f64 {
        (self.sums[range.end] - self.sums[range.start]) / range.len() as f64
    }

    /// A mean into which ringing leaks little.
    fn tapered_mean(&self, range: Range<usize>, trip: f64) -> f64 {
        let means = self.means(range, block(trip, 64.0));
        let weight = |index: usize| (PI * (index as f64 + 0.5) / means.len() as f64).sin().powi(2);
        2.0 * means.iter().enumerate().map(|(index, mean)| weight(index) * mean).sum::<f64>() / means.len() as f64
    }

    fn means(&self, range: Range<usize>, width: usize) -> Vec<f64> {
        let starts = (0..range.len() / width).map(|index| range.start + index * width);
        starts.map(|start| self.mean(start..start + width)).collect()
    }
}

/// Even a simulated trace is not trusted further below its peak than this.
fn least_noise(magnitudes: &[f64]) -> f64 {
    1e-5 * magnitudes.iter().fold(f64::MIN_POSITIVE, |most, magnitude| magnitude.max(most))
}

/// Samples in one of so many parts of a round trip.
fn block(trip: f64, parts: f64) -> usize {
    ((trip / parts) as usize).max(1)
}

/// The deviation of the normal noise that has these magnitudes, ignoring outliers.
///
/// It is the mean of their lowest four fifths, which unlike the median survives coarse quantisation.
fn scatter(magnitudes: &[f64]) -> f64 {
    let mut some: Vec<f64> = magnitudes.iter().step_by(magnitudes.len() / 4096 + 1).copied().collect();
    let kept = some.len() * 4 / 5;
    some.select_nth_unstable_by(kept, f64::total_cmp);
    some[..kept].iter().sum::<f64>() / (0.5587 * kept.max(1) as f64)
}
