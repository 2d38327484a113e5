//! A position that has withstood scrutiny, with a warning for each doubt, or the reason why there is none.

use super::fit::Reflection;
use super::locator::{Location, locate_before};
use super::scrutiny::{Doubt, Objection, examine};
use super::trace::{Trace, no_position};
use crate::error::ErrorExt;
use crate::interface::Record;
use crate::{Error, Result};

/// A reflection this close to 1 may be that of an open end.
const NEARLY_OPEN: f64 = 0.25;

/// An earthed end is only the default, so a trace that plainly shows an open one is read as such.
pub(super) fn position(trace: &Trace, round_trip_s: f64, far_end: Reflection, record: &mut Record) -> Result<Location> {
    let found = locate_before(far_end, trace, round_trip_s)?;
    let objection = match examine(&found, far_end) {
        Ok(doubt) => {
            doubt.into_iter().for_each(|doubt| warn(doubt, far_end, record));
            return Ok(found);
        }
        Err(objection) => objection,
    };
    let may_be_open = matches!(objection, Objection::OtherFarEnd(reflection) if (reflection - 1.0).abs() < NEARLY_OPEN);
    let if_open =
        (may_be_open && far_end == Reflection::EARTHED).then(|| locate_before(Reflection::OPEN, trace, round_trip_s));
    let if_open = if_open.and_then(Result::ok).filter(|found| examine(found, Reflection::OPEN) == Ok(None));
    let found = if_open.ok_or_else(|| refusal(objection, round_trip_s))?;
    record.warn(
        "far-end-differs",
        "the trace fits an open far end and not an earthed one, so the position is for far_end=open. If the end is \
         earthed, the trace holds two pulses and the position is wrong",
    );
    Ok(found)
}

fn refusal(objection: Objection, round_trip_s: f64) -> Error {
    let (code, reason) = match objection {
        Objection::OtherFarEnd(_) => (
            "far-end-differs",
            "an echo of the other sign fits far better. Either the trace holds two pulses, or far_end is wrong".to_owned(),
        ),
        Objection::FlatTop => (
            "flat-topped-pulse",
            "the echo has suffered none of the line's loss, so it is rather the end of a flat-topped pulse, or a second \
             pulse, from near the far end"
                .to_owned(),
        ),
        Objection::SecondPulse(delay) => (
            "second-pulse",
            format!(
                "there are two pulses about {:.2e} s apart, or the two edges of a flat-topped pulse, or an echo from a \
                 joint, and the far end's echo cannot be told from them",
                delay * round_trip_s
            ),
        ),
        Objection::Unsteady => ("poor-fit", "the low and the high frequencies of the trace give different positions".to_owned()),
    };
    no_position(reason).coded(code)
}

fn warn(doubt: Doubt, far_end: Reflection, record: &mut Record) {
    let (code, reason) = match doubt {
        Doubt::PoorFit => (
            "poor-fit",
            "one short pulse on a uniform line does not explain all of the trace. Look for a second pulse, a long or \
             ringing pulse, hum, a joint or another far end"
                .to_owned(),
        ),
        Doubt::OtherEcho(reflection) => (
            "far-end-differs",
            format!(
                "the echo is that of a far end that reflects {reflection:.2} of a wave, not {:.2}. Check far_end, and \
                 look for a second pulse",
                far_end.expected
            ),
        ),
        Doubt::FlatTop => (
            "flat-topped-pulse",
            "the echo shows too little loss to rule out a flat-topped pulse from the far end, which gives nearly the \
             same trace. The position holds if the pulse is known to be short"
                .to_owned(),
        ),
        Doubt::Swing => (
            "second-pulse",
            "the pulse swings both ways, as one from near an earthed end does together with its echo, and what was taken \
             for the echo may be a second pulse. The position holds if the swing comes from the sensor"
                .to_owned(),
        ),
        Doubt::Coincidence => (
            "second-pulse",
            "a source half as far from the far end, with a second pulse that comes with the first one's echo, fits \
             better"
                .to_owned(),
        ),
        Doubt::OneNotch => (
            "one-notch",
            "it rests on one notch, which a long pulse from nearer the far end could have by itself".to_owned(),
        ),
    };
    record.warn(code, format!("the position may be wrong: {reason}"));
}
