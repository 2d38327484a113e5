//! The search for the source on a single line.
//!
//! The band widens until it holds a few notches, because a real line follows the model best at low frequency.

use super::band::Band;
use super::fit::{BEYOND, Factors, Fit, LOAD, LOSSES, LineModel, Parameters, RESISTOR, Reflection, SLOWNESS, TYPICAL};
use super::judge::trusted_uncertainty;
use super::trace::{MOST_CYCLES, Spectrum, Trace, Window, no_position};
use crate::Result;
use crate::constants::LIGHT_SPEED;
use crate::numerics::sparse::dot;

/// The top of each band, in cycles for each round trip.
const BANDS: [f64; 8] = [6.0, 9.0, 13.0, 20.0, 30.0, 46.0, 70.0, MOST_CYCLES];
const NARROWEST_BAND: f64 = 3.0;
/// The load and the resistor of a terminal that absorbs each wave.
const MATCHED_TERMINAL: [f64; 2] = [4.0, 0.0];
/// Calibration looks for speeds from that of light down to this part of it.
const LEAST_SPEED: f64 = 0.02;

/// A position, and what it rests on.
pub(crate) struct Location {
    /// From the terminal, over the length.
    pub fraction: f64,
    /// Over the length.
    pub uncertainty: f64,
    pub notches_hz: Vec<f64>,
    /// At the first notch.
    pub round_trip_s: f64,
    /// Frequency in Hz, with the measured and the fitted magnitude.
    pub spectrum: Vec<[f64; 3]>,
    /// The ripple's χ² before the fit over that after it.
    quality: f64,
    /// The spectrum that was fitted, the top of its band, and the fit.
    pub(super) fitted: (Spectrum, f64, Parameters),
}

/// Where the pulse in `trace` came from, on an earthed line that a wave takes about `round_trip_s` to run down and back.
pub(crate) fn locate(trace: &Trace, round_trip_s: f64) -> Result<Location> {
    locate_before(Reflection::EARTHED, trace, round_trip_s)
}

/// The same for any far end.
pub(super) fn locate_before(far_end: Reflection, trace: &Trace, round_trip_s: f64) -> Result<Location> {
    let spectrum = windowed(trace, round_trip_s);
    let is_transient = spectrum.as_ref().is_ok_and(|spectrum| spectrum.is_transient);
    let found = spectrum.and_then(|spectrum| search(&spectrum, round_trip_s, far_end, None, &BANDS));
    if is_transient && found.is_ok() {
        return found;
    }
    // A line that still rings from the pulse before, or a simulation by inverse FFT, makes the record one period.
    let periodic = trace.periodic_spectrum(round_trip_s)?;
    match periodic.and_then(|spectrum| search(&spectrum, round_trip_s, far_end, None, &BANDS).ok()) {
        Some(other) if found.as_ref().ok().is_none_or(|found| other.uncertainty < found.uncertainty) => Ok(other),
        _ => found,
    }
}

/// The round trip of a line of this length, from a pulse that was injected at a known fraction of it.
pub(super) fn calibrate(trace: &Trace, far_end: Reflection, length_m: f64, fraction: f64) -> Result<f64> {
    const RATIO: f64 = 1.07;
    let (known, shortest) = (Some(1.0 - fraction), 2.0 * length_m / LIGHT_SPEED);
    let bands = &BANDS[..BANDS.len().min(BANDS.partition_point(|top| top * (1.0 - fraction) < 2.0) + 2)];
    let trips = (0..=(-LEAST_SPEED.log(RATIO)) as i32).map(|step| shortest * RATIO.powi(step));
    let try_trip = |trip: f64| search(&windowed(trace, trip).ok()?, trip, far_end, known, bands).ok();
    let found = trips.filter_map(try_trip);
    let best = found.max_by(|a, b| a.quality.total_cmp(&b.quality));
    let best =
        best.ok_or_else(|| no_position("at no wave speed does it look like a pulse from calibration_position_m"))?;
    Ok(try_trip(best.round_trip_s).unwrap_or(best).round_trip_s)
}

fn windowed(trace: &Trace, round_trip_s: f64) -> Result<Spectrum> {
    trace.spectrum(Window { round_trip_s, lead: 0.2, decay: None })
}

fn search(
    spectrum: &Spectrum,
    round_trip_s: f64,
    far_end: Reflection,
    known_beyond: Option<f64>,
    bands: &[f64],
) -> Result<Location> {
    let edge = spectrum.edge();
    if edge < NARROWEST_BAND {
        return Err(no_position("no pulse stands above the noise at the frequencies of the notches"));
    }
    let (mut best, mut previous) = (None::<Location>, None);
    for &top in bands {
        let band = Band::new(spectrum, top.min(edge));
        let model = LineModel::new(&band, far_end, known_beyond);
        let fits = best_fits(&model, previous, known_beyond);
        previous = fits.first().map(|fit| fit.parameters).or(previous);
        let found =
            trusted_uncertainty(&model, &fits).map(|uncertainty| describe(&model, &fits[0], uncertainty, round_trip_s));
        best = best.into_iter().chain(found).min_by(|a, b| a.uncertainty.total_cmp(&b.uncertainty));
        if top >= edge || best.as_ref().is_some_and(|best| best.uncertainty < 0.003 && best.notches_hz.len() >= 3) {
            break;
        }
    }
    best.ok_or_else(|| {
        no_position(format!(
            "up to {:.3e} Hz, where the signal ends, the spectrum does not show both the notches and the resonances \
             of a line of this length and speed. A source near the far end has its first notch higher still. \
             Check far_end too",
            edge / round_trip_s
        ))
    })
}

/// The fits at the few most promising positions, the best first.
pub(super) fn best_fits(model: &LineModel, previous: Option<Parameters>, known_beyond: Option<f64>) -> Vec<Fit> {
    let starts = starts(model, previous, known_beyond);
    let mut fits: Vec<Fit> = starts.into_iter().map(|start| model.refine(start, Factors::Both)).collect();
    fits.sort_by(|a, b| a.misfit.total_cmp(&b.misfit));
    fits
}

/// The best few distinct positions on a grid of positions, loads, losses and speeds.
fn starts(model: &LineModel, previous: Option<Parameters>, known_beyond: Option<f64>) -> Vec<Parameters> {
    let (band, top) = (model.band, model.band.top());
    let (reflection, nearest) = (model.reflection.expected, (4.0 * model.reflection.first_notch()) as u32);
    let positions: Vec<f64> = match known_beyond {
        Some(beyond) => vec![beyond],
        None => (nearest..=(6.0 * top) as u32).map(|step| f64::from(step) / (6.0 * top)).collect(),
    };
    let mut lines: Vec<Parameters> = previous.into_iter().collect();
    let slownesses: &[f64] = if top < 10.0 { &[-0.07, -0.03, 0.0, 0.03, 0.07] } else { &[0.0] };
    for (&slowness, lossier) in slownesses.iter().flat_map(|slowness| [(slowness, 0.0), (slowness, 1.5)]) {
        let mut line = TYPICAL;
        line[SLOWNESS] = slowness;
        LOSSES.into_iter().for_each(|index| line[index] += lossier);
        lines.push(line);
    }

    let mut best = vec![(f64::INFINITY, TYPICAL); positions.len()];
    for line in lines {
        let capacitors = (0..11).map(|step| -4.5 + 0.7 * f64::from(step)).chain([line[LOAD]]);
        let loads = capacitors.map(|load| [load, line[RESISTOR]]).chain([MATCHED_TERMINAL]).map(|terminal| {
            let mut loaded = line;
            [loaded[LOAD], loaded[RESISTOR]] = terminal;
            let rest = band.residuals(model.levels(&loaded, Factors::Resonances).iter().map(|(level, _)| *level));
            (dot(&rest, &rest), rest, loaded)
        });
        let (loads, exponents): (Vec<_>, _) = (loads.collect(), model.exponents(&line));
        // The positions are evenly spaced, so each echo is the one before times that of one step.
        let echoes_from = |beyond: f64| exponents.iter().map(|g| (-2.0 * beyond * g).exp()).collect::<Vec<_>>();
        let (mut echoes, step) = (echoes_from(positions[0]), echoes_from(1.0 / (6.0 * top)));
        for (&beyond, best) in positions.iter().zip(&mut best) {
            let notches = band.ripple(echoes.iter().map(|echo| 0.5 * (1.0 + reflection * echo).norm_sqr().ln()));
            echoes.iter_mut().zip(&step).for_each(|(echo, step)| *echo *= step);
            let own = dot(&notches, &notches) + (line[SLOWNESS] / 0.015).powi(2);
            for (square, rest, loaded) in &loads {
                let misfit = square + own - 2.0 * dot(rest, &notches);
                if misfit < best.0 {
                    *best = (misfit, *loaded);
                }
            }
            best.1[BEYOND] = beyond;
        }
    }
    best.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut starts: Vec<Parameters> = Vec::new();
    for (_, start) in best {
        if starts.len() < 3 && starts.iter().all(|other| (other[BEYOND] - start[BEYOND]).abs() * top > 0.4) {
            starts.push(start);
        }
    }
    starts
}

fn describe(model: &LineModel, fit: &Fit, uncertainty: f64, round_trip_s: f64) -> Location {
    let (band, beyond) = (model.band, fit.parameters[BEYOND]);
    let notches_hz: Vec<f64> = model.notches(&fit.parameters).iter().map(|cycles| cycles / round_trip_s).collect();
    let bins = band.cycles.iter().zip(&band.spectrum.magnitudes).zip(band.fitted(&fit.residuals));
    Location {
        fraction: (1.0 - beyond).max(0.0),
        uncertainty,
        round_trip_s: notches_hz
            .first()
            .map_or(round_trip_s, |first| model.reflection.first_notch() / (first * beyond)),
        notches_hz,
        spectrum: bins.map(|((cycles, &measured), fitted)| [cycles / round_trip_s, measured, fitted]).collect(),
        quality: band.unexplained() / fit.misfit,
        fitted: (band.spectrum.clone(), band.top(), fit.parameters),
    }
}
