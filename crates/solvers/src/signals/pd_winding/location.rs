//! Hands recorded traces to the locators, and scores their answers. Only this side knows where the pulses went in.

use super::declaration::{Input, Output};
use super::experiment::Experiment;
use super::locator::{self, Locator, NARROWEST_BAND};
use super::map::{self, Trials};
use super::mtl::Winding;
use super::notches::notches;
use crate::error::ErrorExt;
use crate::interface::Record;
use crate::signals::pd_locate::{self, trace::no_position};
use crate::{ErrorKind, Result};

/// The pulse whose source is sought.
pub(super) struct Discharge<'a> {
    pub junction: usize,
    /// The ladder's terminal current, if the winding is stepped in time.
    pub transient: Option<&'a [f64]>,
}

/// Fills in the outputs of location. That a locator finds no position is a result, and gives a warning.
pub(super) fn locate(
    input: &Input,
    experiment: &Experiment,
    drawing: &Winding,
    discharge: &Discharge,
    output: &mut Output,
    record: &mut Record,
) -> Result<()> {
    match try_to_locate(input, experiment, drawing, discharge, output, record) {
        Err(error) if error.kind() == ErrorKind::Numerical => record.warn(error.code(), error.to_string()),
        other => other?,
    }
    Ok(())
}

fn try_to_locate(
    input: &Input,
    experiment: &Experiment,
    drawing: &Winding,
    discharge: &Discharge,
    output: &mut Output,
    record: &mut Record,
) -> Result<()> {
    let (recorder, top_hz) = (&experiment.recorder, experiment.recorder.corner_hz);
    if top_hz * experiment.round_trip_s < NARROWEST_BAND {
        return Err(no_position("max_frequency_hz is too low for this winding").coded("band-too-narrow"));
    }
    let waveforms = if discharge.transient.is_none() { experiment.waveforms()? } else { Vec::new() };
    let mut seeds = (input.seed as u64) << 32..;
    let mut trace_of = |junction: usize, transient: Option<&[f64]>| {
        let stepped = transient.map(|current| experiment.stepped_waveform(current)).transpose()?;
        recorder.trace(stepped.as_ref().unwrap_or_else(|| &waveforms[junction]), input.noise, seeds.next().unwrap_or(0))
    };
    let trace = trace_of(discharge.junction, discharge.transient)?;
    let insulation = if input.calibrate {
        let junction = input.junction(input.calibration_fraction);
        let transient = experiment.transient(junction, 0.0)?;
        let calibration = trace_of(junction, transient.as_ref().map(|transient| &transient.current[..]))?;
        locator::calibrate(drawing, &calibration, junction, top_hz)?
    } else {
        experiment.insulation
    };
    let locator = Locator::new(drawing, insulation, &trace, top_hz)?;
    output.locator_velocity_m_per_s = Some(2.0 * drawing.length_m() / locator.round_trip_s);
    output.line_located_fraction =
        pd_locate::locator::locate(&trace, locator.round_trip_s).ok().map(|on_line| on_line.fraction);

    if !input.map_noise.is_empty() {
        let levels =
            input.map_noise.iter().map(|&noise| Trials::run(&locator, recorder, &waveforms, noise, &mut seeds));
        let levels = levels.collect::<Result<Vec<_>>>()?;
        output.map_located_share = Some(levels.iter().map(Trials::located_share).collect());
        output.map_covered_share = Some(levels.iter().map(Trials::covered_share).collect());
        output.map_right_coil_share = Some(levels.iter().map(Trials::right_coil_share).collect());
        if record.wants_pictures {
            record.charts.extend(map::charts(&levels));
        }
    }

    let found = locator.locate(&trace)?;
    output.located_coil = Some(found.junction / input.turns + 1);
    output.located_fraction = Some(found.junction as f64 / drawing.junctions() as f64);
    output.position_m = Some(found.junction as f64 * input.turn_length_m);
    output.uncertainty_m = Some(found.uncertainty_turns * input.turn_length_m);
    if record.wants_pictures {
        let frequencies: Vec<f64> = (1..=800).map(|bin| top_hz * f64::from(bin) / 800.0).collect();
        let transfer = |&frequency: &f64| {
            let s = num_complex::Complex64::new(0.0, std::f64::consts::TAU * frequency);
            drawing.at(s).transfers(insulation)[found.junction]
        };
        let transfers: Vec<_> = frequencies.iter().map(transfer).collect();
        let notches_hz: Vec<f64> = notches(&frequencies, &transfers).iter().map(|notch| notch.frequency_hz).collect();
        record.charts.push(pd_locate::chart(&found.spectrum, &notches_hz));
    }
    Ok(())
}
