//! The position of each response in the user's file.

use super::charts;
use super::declaration::{Input, Output};
use super::extrema::turning_points;
use super::locator::Locator;
use super::response::Response;
use super::terminals::Tap;
use crate::Result;
use crate::error::require;
use crate::interface::Record;

/// A shape needs this many frequencies.
const FEWEST_POINTS: usize = 10;
/// A measured curve must move by this many dB on both sides of a peak or a notch.
const LEAST_SWING_DB: f64 = 0.5;

pub(super) fn check(input: &Input, responses: &[Response]) -> Result<()> {
    for Response { name, levels_db, .. } in responses {
        require!(
            code: "bad-response",
            input.charge_known || levels_db.len() >= FEWEST_POINTS,
            "{name}: with charge_known=false, a response needs at least {FEWEST_POINTS} frequencies"
        );
    }
    Ok(())
}

/// `taps` gives every junction between the ends at a frequency, and `step` is the relative step that follows them.
pub(super) fn locate(
    input: &Input,
    responses: &[Response],
    (taps, step): (impl Fn(f64) -> Vec<Tap>, f64),
    output: &mut Output,
    record: &mut Record,
) -> Result<()> {
    let frequencies = || responses.iter().flat_map(|response| &response.frequencies_hz).copied();
    let band = [frequencies().fold(f64::MAX, f64::min), frequencies().fold(0.0, f64::max)];
    let locator = Locator::new(band, step, input.probe_capacitance_f, taps);
    let gain_db = input.charge_known.then_some(input.gain_uncertainty_db);
    let found = responses.iter().map(|response| locator.locate(response, gain_db)).collect::<Result<Vec<_>>>()?;
    for (response, found) in responses.iter().zip(&found) {
        if found.uncertainty_turns > input.turns_per_disc as f64 + 0.5 {
            let (name, reach) = (&response.name, found.uncertainty_turns.floor());
            record.warn("position-uncertain", format!("{name}: a turn that is {reach} away, over a disc, fits too"));
        }
    }
    let (response, first) = (&responses[0], &found[0]);
    if responses.len() > 1 {
        let message =
            format!("located_turn is that of {}; located_turns has all, and channel picks one", response.name);
        record.warn("several-responses", message);
    }
    let squares = response.levels_db.iter().zip(&first.fitted_db).map(|(measured, fitted)| (measured - fitted).powi(2));
    output.misfit_db = Some((squares.sum::<f64>() / first.fitted_db.len() as f64).sqrt());
    output.located_turn = Some(first.turn);
    output.uncertainty_turns = Some(first.uncertainty_turns);
    output.located_disc = Some(first.turn.div_ceil(input.turns_per_disc));
    output.line_located_turn = on_uniform_line(response).map(|part| part * (input.discs * input.turns_per_disc) as f64);
    output.located_turns = Some(found.iter().map(|found| found.turn).collect());
    output.uncertainties_turns = Some(found.iter().map(|found| found.uncertainty_turns).collect());
    if record.wants_pictures {
        record.charts.extend(charts::location(response, first));
    }
    Ok(())
}

/// The position over the length, by eq. 38 of Khezri, Akbari and Saeed: x = ℓ − v/(2·f) for the first notch f.
///
/// A line that is earthed at both ends has its first peak at v/(2·ℓ), which gives the speed.
fn on_uniform_line(response: &Response) -> Option<f64> {
    let [peaks, notches] = turning_points(&response.levels_db, LEAST_SWING_DB);
    let peak = *peaks.first()?;
    let notch = notches.into_iter().find(|&notch| notch > peak)?;
    Some(1.0 - response.frequencies_hz[peak] / response.frequencies_hz[notch])
}
