//! Tests a position against other explanations of its trace: a second pulse, a flat-topped pulse and another far end.
//!
//! The search trusts the narrowest band that gives a sharp position. Here the fit must hold over the pulse's whole band.
//! The thresholds were set on synthetic traces like those of `benches/locator.rs`, with other seeds.

use std::f64::consts::TAU;

use super::band::Band;
use super::fit::{BEYOND, Factors, Fit, LineModel, Reflection};
use super::locator::{Location, best_fits};
use crate::numerics::sparse::dot;

/// A pulse's spectrum is taken to be smooth down to this part of its peak.
const DYNAMIC_RANGE: f64 = 0.003;
/// The band is widened to at least this many cycles, if the signal reaches so far.
const WIDE_BAND: f64 = 46.0;
/// A fit is poor if it leaves a variance above this. Noise alone leaves about 1 or less.
const POOR_VARIANCE: f64 = 2.5;
/// Above this variance, a poor fit that has an explanation is refused.
const BAD_VARIANCE: f64 = 3.0;
/// Falls in χ², in variances, at which a further echo, a reflection of another size or of the other sign, and a
/// flat-topped pulse count as seen.
const FURTHER_ECHO: f64 = 18.0;
const OTHER_SIZE: f64 = 35.0;
const OTHER_SIGN: f64 = 40.0;
const FLAT_TOP: f64 = 20.0;
/// The same for a second pulse that comes with the echo. It has three unknowns, so noise gives this one time in 100.
const COINCIDENCE: f64 = 11.3;
/// In nepers. The spectrum of a pulse of one sign is largest at zero frequency, so only noise makes it rise.
const MOST_RISE: f64 = 0.5;
/// A bin shows the pulse's spectrum if it is this many times its noise.
const CLEAR: f64 = 3.0;
/// A flat-topped or a second pulse is ruled out if it fits worse by this many variances: three standard deviations.
const RULED_OUT: f64 = 9.0;
/// A further echo explains a poor fit if it takes away this part of the misfit.
const EXPLAINING_SHARE: f64 = 0.2;
/// In round trips: no discharge lasts longer than this, so a later echo is not the end of the pulse itself.
const LONGEST_PULSE: f64 = 0.35;
/// In round trips: a further echo at these delays may be the far end's, or may have cancelled the far end's.
const CONFUSING_DELAYS: std::ops::Range<f64> = 0.2..1.1;
/// Of the length: a source so near the far end is about right even if its echo is part of the pulse.
const HARMLESS: f64 = 0.03;
/// Of the length: the most that the position may move as the band widens.
const MOST_SHIFT: f64 = 0.02;
/// The spread of a reflection that is left to the fit.
const FREE: f64 = 0.3;

/// Why a position cannot be given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Objection {
    /// A far end that reflects with the other sign fits far better. This is its reflection.
    OtherFarEnd(f64),
    FlatTop,
    /// There is a further echo, this many round trips after the pulse.
    SecondPulse(f64),
    Unsteady,
}

/// Why a position may be wrong.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Doubt {
    PoorFit,
    /// The echo has the size of this reflection.
    OtherEcho(f64),
    FlatTop,
    /// The pulse swings both ways, as a pulse and its echo do from near an earthed end.
    Swing,
    /// A second pulse may have come together with the first one's echo.
    Coincidence,
    OneNotch,
}

/// The weightiest doubt about a position that was found with this far end, if there is any.
pub(super) fn examine(found: &Location, far_end: Reflection) -> Result<Option<Doubt>, Objection> {
    let (spectrum, top, parameters) = &found.fitted;
    let mut spectrum = spectrum.clone();
    let floor = DYNAMIC_RANGE * spectrum.magnitudes.iter().copied().fold(0.0, f64::max);
    spectrum.noise.iter_mut().for_each(|noise| *noise = noise.hypot(floor));
    let edge = spectrum.edge().max(*top);
    let band = Band::new(&spectrum, edge.min(WIDE_BAND.max(2.0 * top)));
    let model = LineModel::new(&band, far_end, None);
    let fit = model.refine(*parameters, Factors::Both);
    let (beyond, variance) = (parameters[BEYOND], band.variance(fit.misfit));
    // How much better another explanation is, in the variance of the better of the two.
    let gain = |misfit: f64| (fit.misfit - misfit) / band.variance(misfit.min(fit.misfit));

    let (delay, explained) = further_echo(&band, &fit);
    let is_poor = variance > POOR_VARIANCE || gain(fit.misfit - explained) > FURTHER_ECHO;
    if is_poor {
        let other = Reflection { expected: -0.8 * far_end.expected.signum(), spread: FREE };
        let narrow = Band::new(&spectrum, *top);
        let start = best_fits(&LineModel::new(&narrow, other, None), Some(*parameters), None).into_iter().next();
        let rival = start.map(|start| LineModel::new(&band, other, None).refine(start.parameters, Factors::Both));
        if let Some(rival) = rival.filter(|rival| gain(rival.misfit) > OTHER_SIGN) {
            return Err(Objection::OtherFarEnd(other.fitted(&rival.parameters)));
        }
    }
    // From near an earthed end, a flat-topped pulse arrives as its two edges, which differ in sign as an echo would.
    let may_be_own = (HARMLESS..LONGEST_PULSE).contains(&beyond);
    let is_earthed = far_end == Reflection::EARTHED;
    let flat_top = (may_be_own && is_earthed).then(|| gain(model.refine(fit.parameters, Factors::LosslessEcho).misfit));
    let is_second_pulse = variance > BAD_VARIANCE && explained > EXPLAINING_SHARE * fit.misfit;
    if flat_top > Some(FLAT_TOP) {
        return Err(Objection::FlatTop);
    } else if is_second_pulse && (CONFUSING_DELAYS.contains(&delay) || may_be_own && delay < CONFUSING_DELAYS.end) {
        return Err(Objection::SecondPulse(delay));
    } else if (fit.parameters[BEYOND] - beyond).abs() > MOST_SHIFT {
        return Err(Objection::Unsteady);
    } else if is_poor {
        return Ok(Some(Doubt::PoorFit));
    }

    let free = Reflection { spread: FREE, ..far_end };
    let freed_model = LineModel::new(&band, free, None);
    let freed = freed_model.refine(fit.parameters, Factors::Both);
    let is_one_notch = beyond > HARMLESS && edge * beyond < far_end.first_notch() + 1.2;
    let as_second_pulse = || gain(freed_model.refine(fit.parameters, Factors::LosslessEcho).misfit);
    let is_swing = beyond > HARMLESS && source_rise(&model, &fit) > MOST_RISE && as_second_pulse() > -RULED_OUT;
    let is_coincidence =
        is_earthed && beyond > HARMLESS && gain(fit.misfit - model.coinciding_pulse(&fit)) > COINCIDENCE;
    let doubts = [
        (gain(freed.misfit) > OTHER_SIZE, Doubt::OtherEcho(free.fitted(&freed.parameters))),
        (flat_top > Some(-RULED_OUT), Doubt::FlatTop),
        (is_swing, Doubt::Swing),
        (is_coincidence, Doubt::Coincidence),
        (is_one_notch, Doubt::OneNotch),
    ];
    Ok(doubts.into_iter().find_map(|(holds, doubt)| holds.then_some(doubt)))
}

/// The most, in nepers, by which the spectrum of the pulse itself rises from one frequency to a higher one.
fn source_rise(model: &LineModel, fit: &Fit) -> f64 {
    let (band, levels) = (model.band, model.levels(&fit.parameters, Factors::Both));
    let bins = band.fitted(&fit.residuals).into_iter().zip(&band.spectrum.noise).zip(levels);
    let clear = bins.filter(|((fitted, noise), _)| *fitted > CLEAR * *noise);
    let (mut lowest, mut rise) = (f64::INFINITY, 0.0_f64);
    for source in clear.map(|((fitted, _), (line, _))| fitted.ln() - line) {
        (lowest, rise) = (lowest.min(source), rise.max(source - lowest));
    }
    rise
}

/// The delay of the echo that would explain most of what the fit leaves, and the χ² that it would explain.
///
/// An echo at the delay τ adds a ripple cos(2πfτ) to the logarithm of the spectrum.
fn further_echo(band: &Band, fit: &Fit) -> (f64, f64) {
    const LONGEST_DELAY: f64 = 2.0;
    let step = 0.25 / band.top();
    let explained = |delay: f64| {
        let ripple = band.ripple(band.cycles.iter().map(|cycles| (TAU * cycles * delay).cos()));
        (delay, dot(&ripple, &fit.residuals[..ripple.len()]).powi(2) / dot(&ripple, &ripple))
    };
    let delays = (2..(LONGEST_DELAY / step) as u32).map(|count| f64::from(count) * step);
    delays.map(explained).fold((0.0, 0.0), |best, other| if other.1 > best.1 { other } else { best })
}
