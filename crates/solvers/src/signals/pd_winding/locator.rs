//! Locating a discharge by fitting the winding's model to the ripple in the terminal current's spectrum.
//!
//! The locator has a drawing of the winding and recorded traces. It is never told where a discharge is, nor the
//! pulse's shape, size or time. The insulation's permittivity, which sets the wave speed, and its loss come from a
//! calibration pulse.

use std::f64::consts::TAU;

use ndarray::Array2;
use num_complex::Complex64;

use super::insulation::{Insulation, MOST_LOSS_TANGENT};
use super::mtl::{AtFrequency, Winding};
use crate::Result;
use crate::numerics::fit::least_squares;
use crate::numerics::sparse::dot;
use crate::signals::pd_locate::band::Band;
use crate::signals::pd_locate::trace::{LEAST_DECAY, Spectrum, Trace, Window, no_position};

/// Where calibration starts: a permittivity and a loss tangent.
const FIRST_GUESS: [f64; 2] = [3.0, 0.01];
/// Calibration uses the spectrum up to this many cycles for each round trip.
const CALIBRATION_BAND: f64 = 8.0;
pub(super) const NARROWEST_BAND: f64 = 4.0;
/// Fall in χ², in variances, that the model must bring.
const LEAST_EVIDENCE: f64 = 40.0;
/// Every junction whose χ² is within this many variances of the best is inside the uncertainty: three deviations.
const PLAUSIBLE: f64 = 9.0;

pub(super) struct Locator {
    pub round_trip_s: f64,
    /// In cycles for each round trip.
    top: f64,
    pub turns_per_coil: usize,
    /// A row for each junction: the logarithm of its transfer in each bin.
    patterns: Array2<f64>,
}

pub(super) struct Found {
    pub junction: usize,
    pub uncertainty_turns: f64,
    /// Frequency in Hz, with the measured and the fitted magnitude.
    pub spectrum: Vec<[f64; 3]>,
}

impl Locator {
    /// For traces sampled as `example` is, up to `top_hz`.
    pub fn new(drawing: &Winding, insulation: Insulation, example: &Trace, top_hz: f64) -> Result<Self> {
        let round_trip_s = drawing.round_trip_s(insulation);
        let (spectrum, top) = (spectrum(example, round_trip_s)?, top_hz * round_trip_s);
        let cycles = Band::new(&spectrum, top).cycles;
        let mut patterns = Array2::zeros((drawing.junctions(), cycles.len()));
        for (mut column, bin) in patterns.columns_mut().into_iter().zip(in_bins(drawing, cycles, round_trip_s)) {
            column.iter_mut().zip(bin.transfers(insulation)).for_each(|(entry, transfer)| *entry = level(transfer));
        }
        Ok(Self { round_trip_s, top, turns_per_coil: drawing.turns, patterns })
    }

    /// Where the pulse in a trace came from. There is no answer unless it is certain to within a coil.
    pub fn locate(&self, trace: &Trace) -> Result<Found> {
        let spectrum = spectrum(trace, self.round_trip_s)?;
        if spectrum.edge() < NARROWEST_BAND {
            return Err(no_position("no pulse stands above the noise"));
        }
        let band = Band::new(&spectrum, self.top);
        let misfits = band.misfits(self.patterns.view());
        let junction =
            (0..misfits.len()).fold(0, |best, other| if misfits[other] < misfits[best] { other } else { best });
        let (least, variance) = (misfits[junction], band.variance(misfits[junction]));
        let is_explained = band.unexplained() - least > LEAST_EVIDENCE * variance;
        if !is_explained {
            return Err(no_position("no turn of the winding explains the spectrum"));
        }
        let plausible = (0..misfits.len()).filter(|&other| misfits[other] <= least + PLAUSIBLE * variance);
        let reach = plausible.map(|other| other.abs_diff(junction)).max().unwrap_or(0);
        if reach > self.turns_per_coil {
            return Err(no_position(format!("turns that are {reach} apart explain the spectrum equally well")));
        }
        let residuals = band.residuals(self.patterns.row(junction).iter().copied());
        let bins = band.cycles.iter().zip(&spectrum.magnitudes).zip(band.fitted(&residuals));
        let bins = bins.map(|((cycles, &measured), fitted)| [cycles / self.round_trip_s, measured, fitted]);
        Ok(Found { junction, uncertainty_turns: reach as f64 + 0.5, spectrum: bins.collect() })
    }
}

/// The insulation with which the drawing best explains a pulse that was injected at a known junction.
pub(super) fn calibrate(drawing: &Winding, trace: &Trace, junction: usize, top_hz: f64) -> Result<Insulation> {
    let [permittivity, loss_tangent] = FIRST_GUESS;
    let guess = Insulation::new(permittivity, loss_tangent);
    let guessed_trip = drawing.round_trip_s(guess);
    let level_in = |bin: &AtFrequency, insulation| level(bin.transfers(insulation)[junction]);

    // Another permittivity stretches the spectrum, so one pattern serves to scan those from 1 to 15.
    let cycles: Vec<f64> = (1..=(8.0 * CALIBRATION_BAND) as u32 + 1).map(|bin| f64::from(bin) / 8.0).collect();
    let guessed: Vec<f64> = in_bins(drawing, &cycles, guessed_trip).map(|bin| level_in(&bin, guess)).collect();
    let mut best = (f64::INFINITY, 1.0);
    let top = |trip: f64| (top_hz * trip).clamp(NARROWEST_BAND, CALIBRATION_BAND);
    for stretch in (-40..=55).map(|step| 1.015_f64.powi(step)) {
        let Ok(spectrum) = spectrum(trace, stretch * guessed_trip) else { continue };
        let band = Band::new(&spectrum, top(stretch * guessed_trip));
        let left = band.residuals(guessed.iter().copied());
        let share = dot(&left, &left) / band.unexplained();
        if share < best.0 {
            best = (share, stretch);
        }
    }

    let trip = best.1 * guessed_trip;
    let spectrum = spectrum(trace, trip)?;
    let band = Band::new(&spectrum, top(trip));
    // The loss tangent passes through a sine, which keeps it within its limits.
    let insulation = |x: &[f64]| Insulation::new(x[0].exp(), MOST_LOSS_TANGENT * x[1].sin().powi(2));
    let bins: Vec<_> = in_bins(drawing, band.cycles, trip).collect();
    let residuals = |x: &[f64]| {
        let left = band.residuals(bins.iter().map(|bin| level_in(bin, insulation(x))));
        dot(&left, &left).is_finite().then_some(left)
    };
    let start = [(permittivity * best.1 * best.1).ln(), (loss_tangent / MOST_LOSS_TANGENT).sqrt().asin()];
    let explains = |x: &Vec<f64>| residuals(x).is_some_and(|left| dot(&left, &left) < 0.5 * band.unexplained());
    let fitted = least_squares(&residuals, &start).filter(explains);
    fitted.map(|x| insulation(&x)).ok_or_else(|| no_position("no wave speed explains the calibration pulse"))
}

fn spectrum(trace: &Trace, round_trip_s: f64) -> Result<Spectrum> {
    // The capacitance between turns carries a weak signal ahead of the wave, by up to half a round trip.
    trace.spectrum(Window { round_trip_s, lead: 0.55, decay: Some(LEAST_DECAY) })
}

/// The drawing at each of these frequencies, seen through the window.
fn in_bins<'a>(drawing: &'a Winding, cycles: &[f64], round_trip_s: f64) -> impl Iterator<Item = AtFrequency<'a>> {
    cycles.iter().map(move |cycles| drawing.at(Complex64::new(LEAST_DECAY, TAU * cycles) / round_trip_s))
}

fn level(transfer: Complex64) -> f64 {
    0.5 * transfer.norm_sqr().max(f64::MIN_POSITIVE).ln()
}
