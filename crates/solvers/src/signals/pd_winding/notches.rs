//! The notches and the peaks of a spectrum, and how closely it must be sampled to find them.

use num_complex::Complex64;

/// Frequencies for each cycle of a round trip, however blunt the resonances are.
const LEAST_DENSITY: f64 = 20.0;
/// The steps follow a notch if the phase rises, on both sides of the steepest step, by this part of its own rise.
const LEAST_SHOULDER: f64 = 0.1;
/// A step of this part of a notch's frequency places it well enough in any case.
const NARROW_STEP: f64 = 0.01;
pub(super) const MOST_FREQUENCIES: usize = 20_000;

/// How many even steps up to the top of a spectrum find its notches.
pub(super) struct Sampling {
    /// Fewer than these may miss one.
    pub least: usize,
    pub ample: usize,
}

impl Sampling {
    /// The top, and the half width of the resonance near the first cycle, are in cycles for each round trip.
    pub fn new(top: f64, half_width: f64) -> Self {
        let steps = |widths: f64| (top * LEAST_DENSITY.max((widths * half_width).recip())).ceil() as usize;
        Self { least: steps(2.0), ample: steps(0.5).min(MOST_FREQUENCIES) }
    }
}

pub(super) struct Notch {
    pub frequency_hz: f64,
    /// If not, it lies among a few steps that are wide beside its frequency.
    pub is_resolved: bool,
}

/// Where the phase rises fastest, in each stretch in which it rises and the magnitude dips.
///
/// A resonance makes the phase fall, so a mere valley between two peaks is not taken for a notch.
pub(super) fn notches(frequencies_hz: &[f64], transfer: &[Complex64]) -> Vec<Notch> {
    /// Radians.
    const LEAST_RISE: f64 = 0.1;
    let rises: Vec<f64> = transfer.windows(2).map(|pair| (pair[1] * pair[0].conj()).arg()).collect();
    let steps: Vec<usize> = (1..rises.len().saturating_sub(1)).collect();
    let stretches = steps.chunk_by(|&a, &b| rises[a] > 0.0 && rises[b] > 0.0).filter(|stretch| {
        let dips = stretch.iter().any(|&step| transfer[step].norm() < transfer[step - 1].norm());
        dips && stretch.iter().map(|&step| rises[step]).sum::<f64>() > LEAST_RISE
    });
    let steepest =
        stretches.filter_map(|stretch| stretch.iter().copied().max_by(|&a, &b| rises[a].total_cmp(&rises[b])));
    let vertex = |step: usize| {
        let (before, here, after) = (rises[step - 1], rises[step], rises[step + 1]);
        let share = 0.5 + 0.5 * (after - before) / (2.0 * here - before - after);
        let width = frequencies_hz[step + 1] - frequencies_hz[step];
        let frequency_hz = frequencies_hz[step] + share * width;
        let is_resolved = before.min(after) > LEAST_SHOULDER * here || width < NARROW_STEP * frequency_hz;
        (here > before.max(after)).then_some(Notch { frequency_hz, is_resolved })
    };
    steepest.filter_map(vertex).collect()
}

/// The maxima of the magnitude. Near a resonance 1/|transfer|² is a parabola, whose vertex places each between the steps.
pub(super) fn peaks_hz(frequencies_hz: &[f64], transfer: &[Complex64]) -> Vec<f64> {
    let vertex = |(frequencies, ratios): (&[f64], &[Complex64])| {
        let [before, here, after] = [0, 1, 2].map(|k| ratios[k].norm_sqr().max(1e-200).recip());
        let share = 0.5 * (before - after) / (before - 2.0 * here + after);
        (here < before && here <= after).then(|| frequencies[1] + share * (frequencies[2] - frequencies[1]))
    };
    frequencies_hz.windows(3).zip(transfer.windows(3)).filter_map(vertex).collect()
}
