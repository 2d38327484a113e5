//! Where on a line a partial discharge is, from a recording of the current at its terminal.
//!
//! The source puts notches at multiples of v/(2(ℓ − x)), as in eq. 38 of Khezri, Akbari and Saeed. A resonance can hide
//! any one of them, so the whole transfer function of [`super::pd_line`] is fitted.

pub(crate) mod band;
mod fit;
mod judge;
pub(crate) mod locator;
mod scrutiny;
pub(crate) mod trace;
mod verdict;

use std::sync::Arc;

use fit::Reflection;
use trace::Trace;

use crate::constants::LIGHT_SPEED;
use crate::error::{ErrorExt, require};
use crate::interface::{Axis, Channels, Chart, Record, Stroke, choices, inputs, model, outputs, within};
use crate::{DataTable, Error, Result};

model!("pd-locate", "Position of a partial discharge on a line, from a trace of the terminal current", compute);

choices! {
    /// What the line ends in, at the end that is not recorded.
    FarEnd {
        /// A short circuit to earth, such as an earthed neutral.
        Earthed = "earthed",
        /// Nothing, as for a cable that is tested off line.
        Open = "open",
        /// A resistance of far_end_ohm.
        Resistance = "resistance",
    }
}

inputs! {
    /// The recording: a table file with time and the terminal's current, in any unit.
    trace: Option<Arc<DataTable>> = None;
    /// The column to use, by heading or number, if there are several.
    channel: Option<String> = None;
    /// Sampling rate, for a file without a time column.
    sample_rate_hz: Option<f64> = None, "Hz", within(1.0, 1e14);
    /// Which run of the trace to use, from 1, if its time starts anew. If not set, it is the first.
    run: Option<usize> = None, "", within(1.0, 1e6);
    /// Length of conductor from the terminal to the far end.
    length_m: Option<f64> = None, "m", within(1e-3, 1e7);
    /// Wave speed. It need only be right to a few per cent, as the resonances refine it.
    velocity_m_per_s: Option<f64> = None, "m/s", within(1e3, 3e8);
    /// In place of the speed: a recording, laid out like the trace, of a pulse injected at a known place.
    calibration_trace: Option<Arc<DataTable>> = None;
    /// Which run of the calibration trace to use.
    #[applies("with a calibration_trace", |input| input.calibration_trace.is_some())]
    calibration_run: Option<usize> = None, "", within(1.0, 1e6);
    /// Distance of the calibration pulse from the terminal.
    calibration_position_m: Option<f64> = None, "m", within(0.0, 1e7);
    /// What the line ends in.
    far_end: FarEnd = FarEnd::Earthed;
    /// The resistance from the far end to earth.
    #[applies("with far_end=resistance", |input| input.far_end == FarEnd::Resistance)]
    far_end_ohm: Option<f64> = None, "Ω", within(0.0, 1e12);
    /// The line's characteristic impedance. It need only be right to about a tenth.
    #[applies("with far_end=resistance", |input| input.far_end == FarEnd::Resistance)]
    impedance_ohm: Option<f64> = None, "Ω", within(1e-3, 1e6);
    /// Number of equal coils along the conductor, to name the one that holds the discharge.
    coils: Option<usize> = None, "", within(1.0, 1e6);
}

outputs! {
    /// Distance of the discharge from the terminal.
    position_m: f64, "m";
    /// Half the width of an interval meant to hold the true position 19 times in 20, if the line is uniform.
    uncertainty_m: f64, "m";
    /// The coil, counted from 1 at the terminal.
    coil: Option<usize>, "";
    /// The notches in the band that was fitted.
    notch_hz: Vec<f64>, "Hz";
    /// The wave speed at the first notch, as the trace's resonances give it.
    fitted_velocity_m_per_s: f64, "m/s";
    /// The wave speed that the calibration pulse gives.
    calibrated_velocity_m_per_s: Option<f64>, "m/s";
}

/// A fitted speed further than this from the given one draws a warning.
const SPEED_WARNING: f64 = 0.05;
/// So does an uncertainty above this part of the length.
const UNCERTAINTY_WARNING: f64 = 0.02;
/// An impedance that is wrong by a tenth moves a resistor's reflection by up to this.
const REFLECTION_SPREAD: f64 = 0.05;

fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    let table = input.trace.as_ref().ok_or_else(|| Error::input("give the recording: trace=FILE"))?;
    let length = input.length_m.ok_or_else(|| Error::input("give the length of the line: length_m="))?;
    let far_end = reflection(input)?;
    let mut read = |table: &DataTable, run: (&str, Option<usize>)| {
        let signal = table.signal(input.channel.as_deref(), input.sample_rate_hz, run, record)?;
        Trace::new(&signal.values, signal.interval_s).map_err(|error| error.at(&table.name))
    };
    let velocity = match (input.velocity_m_per_s, &input.calibration_trace, input.calibration_position_m) {
        (Some(velocity), None, None) => velocity,
        (None, Some(calibration), Some(position)) => {
            require!(position < length, "calibration_position_m ({position}) must be below length_m ({length})");
            let round_trip = locator::calibrate(
                &read(calibration, ("calibration_run", input.calibration_run))?,
                far_end,
                length,
                position / length,
            );
            (2.0 * length / round_trip.map_err(|error| error.at(&calibration.name))?).min(LIGHT_SPEED)
        }
        _ => {
            return Err(Error::input("give either velocity_m_per_s, or calibration_trace and calibration_position_m"));
        }
    };
    let trace = read(table, ("run", input.run))?;
    let found =
        verdict::position(&trace, 2.0 * length / velocity, far_end, record).map_err(|error| error.at(&table.name))?;

    let fitted_velocity = 2.0 * length / found.round_trip_s;
    if (fitted_velocity / velocity - 1.0).abs() > SPEED_WARNING {
        record.warn("speed-differs", format!(
            "the resonances give a speed of {fitted_velocity:.3e} m/s, not {velocity:.3e}: check the length and the \
             speed. The position is in proportion to length_m"
        ));
    }
    if found.uncertainty > UNCERTAINTY_WARNING {
        record.warn(
            "rough-position",
            "the position is rough: the trace is noisy, the line is not uniform, or no resonance confirms the speed",
        );
    }
    if record.wants_pictures {
        record.charts.push(chart(&found.spectrum, &found.notches_hz));
    }
    Ok(Output {
        position_m: found.fraction * length,
        uncertainty_m: found.uncertainty * length,
        coil: input.coils.map(|coils| ((found.fraction * coils as f64) as usize + 1).min(coils)),
        notch_hz: found.notches_hz,
        fitted_velocity_m_per_s: fitted_velocity,
        calibrated_velocity_m_per_s: input.calibration_trace.is_some().then_some(velocity),
    })
}

fn reflection(input: &Input) -> Result<Reflection> {
    let (resistance, impedance) = match (input.far_end, input.far_end_ohm.zip(input.impedance_ohm)) {
        (FarEnd::Earthed, _) => return Ok(Reflection::EARTHED),
        (FarEnd::Open, _) => return Ok(Reflection::OPEN),
        (FarEnd::Resistance, Some(given)) => given,
        (FarEnd::Resistance, None) => {
            return Err(Error::input("far_end=resistance needs far_end_ohm, and the line's impedance_ohm"));
        }
    };
    let expected = (resistance - impedance) / (resistance + impedance);
    require!(
        code: "matched-far-end",
        expected.abs() > REFLECTION_SPREAD,
        "far_end_ohm matches the line, so no echo gives the position"
    );
    Ok(Reflection { expected, spread: REFLECTION_SPREAD })
}

/// `bins` are a frequency in Hz, with the measured and the fitted magnitude.
pub(crate) fn chart(bins: &[[f64; 3]], notches_hz: &[f64]) -> Chart {
    let peak = bins.iter().fold(f64::MIN_POSITIVE, |peak, bin| bin[1].max(peak));
    let point = |frequency: f64, magnitude: f64| [frequency / 1e6, 20.0 * (magnitude / peak).log10()];
    let notches = notches_hz.iter().filter_map(|&notch| {
        let [below, above] = bins.array_windows().find(|[_, above]| above[0] >= notch)?;
        Some(point(notch, below[2] + (above[2] - below[2]) * (notch - below[0]) / (above[0] - below[0])))
    });
    let (x, y) = (Axis::linear("Frequency", "MHz"), Axis::linear("Windowed terminal current", "dB"));
    Chart::new("notches", "Spectrum of the trace, and the notches used", x, y)
        .with("trace", Stroke::Line, bins.iter().map(|bin| point(bin[0], bin[1])))
        .with("fitted model", Stroke::Dashed, bins.iter().map(|bin| point(bin[0], bin[2])))
        .with("notches", Stroke::Markers, notches)
}
