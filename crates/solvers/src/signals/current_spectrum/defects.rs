//! Faults of the recorder, which make lines that the current does not have: clipping, dropouts and spikes.

use std::f64::consts::{PI, TAU};

use super::spectrum::{mean, variance};
use crate::interface::Record;

/// A cycle drops out if its root mean square is below this part of the usual one.
const DROPOUT: f64 = 0.75;
/// A cycle has a spike or a jump if it is this many times as rough as the usual one…
const ROUGHER: f64 = 4.0;
/// …and its roughness is above this part of the amplitude.
const LEAST_SPIKE: f64 = 0.05;
/// With fewer samples in a cycle, its root mean square depends too much on where they fall.
const LEAST_SAMPLES: usize = 6;
/// No recorder is taken to have steps coarser than this part of the amplitude.
const COARSEST_STEP: f64 = 1.0 / 64.0;
/// A flat top with noise on it is sought in about this many samples, from the start of the record.
const SORTED_SAMPLES: usize = 100_000;

struct Cycles<'a> {
    samples: &'a [f64],
    /// Samples in one cycle of the supply.
    period: f64,
    /// The peak of a sinusoid that has the record's power.
    amplitude: f64,
}

/// Warns of each kind of fault in the recording `name`.
pub(super) fn warn(name: &str, samples: &[f64], interval_s: f64, supply_hz: f64, record: &mut Record) {
    let cycles =
        Cycles { samples, period: (supply_hz * interval_s).recip(), amplitude: (2.0 * variance(samples)).sqrt() };
    if let Some(level) = [1.0, -1.0]
        .into_iter()
        .find_map(|sign| cycles.clipping_level(sign).or_else(|| cycles.noisy_clipping_level(sign)))
    {
        let effect = "which lowers the fundamental and makes harmonics that the current does not have";
        record.warn("clipping", format!("{name}: the recording shows clipping at {level:.4}, {effect}"));
    }
    let dropouts = cycles.dropouts();
    let (code, what, found) = match dropouts.is_empty() {
        true => ("spike", "a spike, a short dropout or a jump", cycles.spikes()),
        false => ("dropout", "a dropout", dropouts),
    };
    if let Some(first) = found.first() {
        let (time_s, count) = ((first * cycles.length()) as f64 * interval_s, found.len());
        record.warn(
            code,
            format!(
                "{name}: there is {what} about {time_s:.3} s after the start (cycles affected: {count}). It adds to \
                 every line, so use a part of the recording without it"
            ),
        );
    }
}

impl Cycles<'_> {
    fn length(&self) -> usize {
        (self.period.round() as usize).max(LEAST_SAMPLES)
    }

    /// The highest sample, or with a negative `sign` the lowest, if the recording stays at it as no current would.
    fn clipping_level(&self, sign: f64) -> Option<f64> {
        let round_off = 1e-9 * self.amplitude;
        let below =
            |limit: f64| self.samples.iter().map(|x| sign * x).filter(|x| *x < limit - round_off).reduce(f64::max);
        let levels: Vec<f64> = std::iter::successors(below(f64::INFINITY), |level| below(*level)).take(4).collect();
        let count = |level: &f64| self.samples.iter().filter(|x| (sign * **x - level).abs() <= round_off).count();
        let (top, lower) = levels.split_first()?;
        let is_crowded = count(top) >= 8 && count(top) > 5 * lower.iter().map(count).max()?;

        // A sinusoid would fall by more than the recorder's step between the middle and the ends of so long a stay.
        let stays = self.samples.chunk_by(|a, b| a == b).filter(|stay| sign * stay[0] == *top);
        let longest = stays.map(<[f64]>::len).max().filter(|length| *length > 2).unwrap_or(1);
        let fall = self.amplitude * (1.0 - (PI * ((longest - 1) as f64 / self.period).min(1.0)).cos());
        let step = (top - lower.first()?).min(COARSEST_STEP * self.amplitude);
        (is_crowded || fall > (2.0 * step).max(0.01 * self.amplitude)).then_some(sign * top)
    }

    /// The same where noise was added after the clipping. Many samples then crowd into a band as wide as the noise, and
    /// a band three times as wide holds hardly more. Under a round crest it would hold at least a fifth more.
    fn noisy_clipping_level(&self, sign: f64) -> Option<f64> {
        let mut falling: Vec<f64> = self.samples.iter().take(SORTED_SAMPLES).map(|x| sign * x).collect();
        falling.sort_unstable_by(|a, b| b.total_cmp(a));
        let [high, level] = [0.005, 0.04].map(|part| falling[(part * falling.len() as f64) as usize]);
        let above = |limit: f64| falling.partition_point(|x| *x >= limit);
        let step = level - falling.get(above(level))?;
        let width = (3.0 * (high - level)).max(step.min(COARSEST_STEP * self.amplitude));
        let is_crowded = |width: f64| {
            let [crowd, wider] = [1.0, 3.0].map(|bands| above(level - bands * width) as f64);
            let is_flat = width < 0.03 * self.amplitude && crowd * self.period >= 4.0 * falling.len() as f64;
            is_flat && wider < 1.1 * crowd && crowd > 100.0
        };
        // The more is clipped, the less of the noise lies between those two levels.
        [1.0, 2.0, 4.0].into_iter().any(|times| is_crowded(times * width)).then_some(sign * level)
    }

    /// The numbers of the cycles that are much weaker than most.
    fn dropouts(&self) -> Vec<usize> {
        let sizes: Vec<f64> = self.samples.chunks_exact(self.length()).map(|cycle| variance(cycle).sqrt()).collect();
        let usual = if self.period.round() as usize >= LEAST_SAMPLES { median(&sizes) } else { 0.0 };
        (0..sizes.len()).filter(|cycle| sizes[*cycle] < DROPOUT * usual).collect()
    }

    /// The numbers of the cycles that are much rougher than most: from sample to sample, over an eighth of a cycle, or
    /// from one cycle to the next.
    fn spikes(&self) -> Vec<usize> {
        let offset = mean(self.samples);
        let at_stride = |stride: usize| {
            // This combination of three samples is zero for the fundamental.
            let twice_cos = 2.0 * (TAU * stride as f64 / self.period).cos();
            let left = |x: &[f64]| x[0] + x[2 * stride] - 2.0 * offset - twice_cos * (x[stride] - offset);
            self.roughest(self.samples.windows(2 * stride + 1).map(left).collect())
        };
        // This one is nearly zero for the harmonics too.
        let against_next = || {
            let (whole, part) = (self.period as usize, self.period.fract());
            let left = |x: &[f64]| x[0] - (1.0 - part) * x[whole] - part * x[whole + 1];
            self.roughest(self.samples.windows(whole + 2).map(left).collect())
        };
        at_stride(1).or_else(|| at_stride((self.length() / 8).max(1))).or_else(against_next).unwrap_or_default()
    }

    /// The cycles in which much more is `left` than in most, if there are any.
    fn roughest(&self, left: Vec<f64>) -> Option<Vec<usize>> {
        let roughness: Vec<f64> =
            left.chunks(self.length()).map(|cycle| cycle.iter().fold(0.0, |most, x| x.abs().max(most))).collect();
        let most = (ROUGHER * median(&roughness)).max(LEAST_SPIKE * self.amplitude);
        let found: Vec<usize> = (0..roughness.len()).filter(|cycle| roughness[*cycle] > most).collect();
        (!found.is_empty()).then_some(found)
    }
}

fn median(values: &[f64]) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted.get(sorted.len() / 2).copied().unwrap_or(0.0)
}
