//! The tests that a fit must pass before it counts as a position. Any spectrum has a best fit.

use super::band::Band;
use super::fit::{BEYOND, CAUSALITY, Factors, Fit, LOSSES, LineModel};

/// Rise in χ², in variances, that leaving out the notches or the resonances must cause.
const LEAST_EVIDENCE: f64 = 40.0;
/// The same for moving the source to the next best place.
const LEAST_LEAD: f64 = 12.0;
/// With a variance below this the fit is close: little but noise is left.
const CLOSE_VARIANCE: f64 = 3.0;
/// With a variance above this the trace is not from a line.
const MOST_VARIANCE: f64 = 40.0;
/// A short pulse's spectrum is level up to this many cycles, while a step's falls eightfold.
const LEVEL_CYCLES: f64 = 2.4;
/// A change of less than fourfold counts as level.
const LEVEL_NEPERS: f64 = 1.4;
/// Standard deviations in the stated uncertainty.
const COVERAGE_FACTOR: f64 = 2.5;
/// Of the length: the bias that the window and the smooth part leave on traces without noise.
const LEAST_UNCERTAINTY: f64 = 0.0015;
/// Of the length. No less certain position is given.
const MOST_UNCERTAINTY: f64 = 0.03;
/// What the given speed adds to that, for a source at the terminal.
const SPEED_DOUBT: f64 = 0.03;
/// How far the round trip that the resonances show may be from the expected one.
const MOST_SLOWNESS: f64 = 0.15;
/// The attenuation that rises as f is half the loss tangent.
const MOST_LOSS_TANGENT: f64 = 0.25;

/// The uncertainty of the first and best of the fits, over the length, if it can be trusted.
pub(super) fn trusted_uncertainty(model: &LineModel, fits: &[Fit]) -> Option<f64> {
    let (band, fit) = (model.band, fits.first()?);
    let (beyond, variance) = (fit.parameters[BEYOND], band.variance(fit.misfit));
    let uncertainty = (COVERAGE_FACTOR * model.deviation(fit, variance)).hypot(LEAST_UNCERTAINTY);
    let rise = |other: &Fit| (other.misfit - fit.misfit) / variance;
    let needs = |others: Factors| rise(&model.refine(fit.parameters, others)) > LEAST_EVIDENCE;
    let is_rival = |other: &&Fit| (other.parameters[BEYOND] - beyond).abs() > uncertainty.max(0.1 / band.top());
    // Where no resonance confirms the speed, the doubt about the speed comes on top.
    let is_definite = (uncertainty < MOST_UNCERTAINTY
        || (uncertainty < MOST_UNCERTAINTY.hypot(SPEED_DOUBT * beyond) && !needs(Factors::Notches)))
        && beyond < 1.0 + uncertainty.max(0.01)
        && fits.iter().filter(is_rival).all(|rival| rise(rival) > LEAST_LEAD);
    let is_explained = variance < MOST_VARIANCE && widespread_gain(band, fit) > LEAST_EVIDENCE * variance;
    if !(is_definite && is_explained && is_a_line(model, fit)) {
        return None;
    }
    // A rectangular pulse has notches too, and a square wave both notches and resonances. Each is a line's answer to
    // a step, not to a short pulse.
    let fall = source_fall(model, fit, LEVEL_CYCLES);
    let (is_close, is_level) = (variance < CLOSE_VARIANCE, fall.abs() < LEVEL_NEPERS);
    let is_discharge = if needs(Factors::Notches) {
        // A sensor that blocks low frequencies makes the spectrum rise.
        (is_close && is_level) || (band.spectrum.is_transient && (is_level || (is_close && fall < 0.0)))
    } else {
        // Heavy loss has wiped out the resonances, so the pulse alone must vouch for the notches.
        is_close && is_level && source_fall(model, fit, 0.5 / beyond).abs() < LEVEL_NEPERS
    };
    (is_discharge && needs(Factors::Resonances)).then_some(uncertainty)
}

/// Whether the fitted line could exist, has about the expected speed, and has its first notch well inside the band.
fn is_a_line(model: &LineModel, fit: &Fit) -> bool {
    let x = &fit.parameters;
    let is_in_place = |&first: &f64| {
        1.1 * first < model.band.top()
            && (first * x[BEYOND] / model.reflection.first_notch() - 1.0).abs() < MOST_SLOWNESS
    };
    model.notches(x).first().is_some_and(is_in_place)
        && 2.0 * x[LOSSES[2]].exp() < MOST_LOSS_TANGENT
        && (-1.0..2.0).contains(&x[CAUSALITY])
}

/// The fall in χ² outside the cycle in which it is greatest. A lone resonance, which any ringing has, leaves none.
fn widespread_gain(band: &Band, fit: &Fit) -> f64 {
    let gains: Vec<f64> = band.measured.iter().zip(&fit.residuals).map(|(all, left)| all * all - left * left).collect();
    let span = band.cycles.partition_point(|&cycles| cycles <= 1.0);
    gains.iter().sum::<f64>() - gains.windows(span).map(|bins| bins.iter().sum()).fold(0.0, f64::max)
}

/// By how many nepers the source's spectrum falls from a low frequency up to this one.
fn source_fall(model: &LineModel, fit: &Fit, up_to: f64) -> f64 {
    let (fitted, levels) = (model.band.fitted(&fit.residuals), model.levels(&fit.parameters, Factors::Both));
    let source = |cycles: f64| {
        let bin = model.band.cycles.partition_point(|&other| other < cycles);
        fitted[bin].ln() - levels[bin].0
    };
    source(0.3) - source(up_to)
}
