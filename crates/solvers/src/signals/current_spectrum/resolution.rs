//! Which of the lines that are sought a recording can resolve, and which may hold an alias.

use super::lines::{Line, names};
use super::recording::Recording;
use crate::interface::Record;

/// Harmonics up to this order may be as large as any line but the fundamental, even if nobody asks for them.
const STRONG_HARMONICS: usize = 7;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Obstacle {
    AboveNyquist,
    /// No record, however long, tells it from a harmonic or from a constant.
    OnHarmonic,
    Crowded,
}

/// The lines of `sought` that the recording cannot give. Each reason becomes a warning.
pub(super) fn unresolved(recording: &Recording, sought: &[Line], record: &mut Record) -> Vec<Line> {
    let (nyquist_hz, resolution_hz) = (0.5 * recording.sample_rate_hz, recording.resolution_hz);
    let reasons = [
        (
            Obstacle::AboveNyquist,
            format!("at or above the Nyquist frequency, {nyquist_hz:.1} Hz: the sampling rate is too low"),
        ),
        (Obstacle::OnHarmonic, "at a whole multiple of the supply's frequency for this rotor speed".to_owned()),
        (
            Obstacle::Crowded,
            format!("within {resolution_hz:.3} Hz of another line or of 0 Hz: the record is too short, or not steady"),
        ),
    ];
    let blocked: Vec<(Line, Obstacle)> =
        sought.iter().filter_map(|&line| Some((line, obstacle(recording, line, sought)?))).collect();
    for (kind, reason) in reasons {
        let lines: Vec<Line> = blocked.iter().filter(|(_, found)| *found == kind).map(|(line, _)| *line).collect();
        if !lines.is_empty() {
            record.warn("unresolved-line", format!("{}: cannot resolve {}, {reason}", recording.name, names(&lines)));
        }
    }
    blocked.into_iter().map(|(line, _)| line).collect()
}

fn obstacle(recording: &Recording, line: Line, sought: &[Line]) -> Option<Obstacle> {
    let frequency = recording.frequency(line);
    let is_near = |other_hz: f64| (frequency - other_hz).abs() < 0.999 * recording.resolution_hz;
    let nearest_harmonic = |line: Line| recording.supply_hz * (recording.frequency(line) / recording.supply_hz).round();
    let is_hidden = |line: Line| {
        !line.is_harmonic() && (recording.frequency(line) - nearest_harmonic(line)).abs() < 1e-9 * recording.supply_hz
    };
    let crowds = |&other: &Line| other != line && !is_hidden(other) && is_near(recording.frequency(other));
    if line == Line::FUNDAMENTAL {
        None
    } else if frequency >= 0.5 * recording.sample_rate_hz || is_near(recording.sample_rate_hz - frequency) {
        Some(Obstacle::AboveNyquist)
    } else if is_hidden(line) {
        Some(Obstacle::OnHarmonic)
    } else {
        let is_beside_harmonic = !line.is_harmonic() && is_near(nearest_harmonic(line));
        (is_beside_harmonic || sought.iter().any(crowds)).then_some(Obstacle::Crowded)
    }
}

/// The lines of `given` that a line above the Nyquist frequency folds onto. They are named in a warning.
pub(super) fn aliased(recording: &Recording, given: &[Line], sought: &[Line], record: &mut Record) -> Vec<Line> {
    let rate = recording.sample_rate_hz;
    let unsought = (1..=STRONG_HARMONICS).map(Line::Harmonic).filter(|line| !sought.contains(line));
    let sources = sought.iter().copied().chain(unsought).filter(|&line| recording.frequency(line) > 0.5 * rate);
    let folded =
        |source: Line| (recording.frequency(source) - rate * (recording.frequency(source) / rate).round()).abs();
    let onto = |&line: &Line| {
        let lands = |&source: &Line| (folded(source) - recording.frequency(line)).abs() < recording.resolution_hz;
        let matters = |source: &Line| line != Line::FUNDAMENTAL || sought.contains(source);
        Some((line, sources.clone().filter(matters).find(lands)?))
    };
    let pairs: Vec<(Line, Line)> = given.iter().filter_map(onto).collect();
    if !pairs.is_empty() {
        let listed: Vec<_> =
            pairs.iter().map(|&(line, source)| format!("{} onto {}", names(&[source]), names(&[line]))).collect();
        record.warn(
            "aliasing",
            format!(
                "{}: unless the recorder filtered them out, lines above the Nyquist frequency are aliased: {}",
                recording.name,
                listed.join("; ")
            ),
        );
    }
    pairs.into_iter().map(|(line, _)| line).collect()
}
