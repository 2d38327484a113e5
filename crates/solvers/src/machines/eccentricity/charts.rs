//! The inductances, the currents and their lines, each beside the healthy machine's.

use super::circuits::Currents;
use super::machine::{A, B, FIELD};
use super::table::Table;
use crate::interface::{Axis, Chart, Stroke};

/// Lines below this part of the fundamental are not drawn.
const FLOOR: f64 = 1e-7;

fn own_label(has_healthy_twin: bool) -> &'static str {
    if has_healthy_twin { "eccentric" } else { "healthy" }
}

pub(super) fn inductances(table: &Table, healthy: Option<&Table>) -> [Chart; 4] {
    let kinds = [
        ("l-aa", "Self-inductance of phase a", A, A),
        ("l-ab", "Mutual inductance of phases a and b", A, B),
        ("l-af", "Mutual inductance of phase a and the field", A, FIELD),
        ("l-ff", "Self-inductance of the field", FIELD, FIELD),
    ];
    kinds.map(|(name, title, x, y)| {
        // Single precision, so that a constant is drawn without its round-off.
        let points = |table: &Table| -> Vec<[f64; 2]> {
            table.angles_deg.iter().zip(table.column(x, y)).map(|(&angle, l)| [angle, f64::from(l as f32)]).collect()
        };
        let chart = Chart::new(name, title, Axis::linear("Rotor angle", "deg"), Axis::linear("Inductance", "H"));
        let chart = chart.with(own_label(healthy.is_some()), Stroke::Line, points(table));
        healthy.into_iter().fold(chart, |chart, healthy| chart.with("healthy", Stroke::Dashed, points(healthy)))
    })
}

pub(super) fn currents(currents: &Currents, healthy: Option<&Currents>) -> [Chart; 2] {
    let waveform = Chart::new("current", "Stator currents", Axis::linear("Time", "s"), Axis::linear("Current", "A"));
    let phases = ["phase a", "phase b", "phase c"].into_iter().zip(&currents.phases);
    let waveform = phases.fold(waveform, |chart, (label, phase)| {
        chart.with(label, Stroke::Line, phase.iter().enumerate().map(|(k, &i)| [k as f64 * currents.step_s, i]))
    });

    let floor = FLOOR * currents.fundamental();
    let lines = |currents: &Currents| -> Vec<[f64; 2]> {
        let all = currents.lines.iter().enumerate().map(|(k, &amplitude)| [k as f64 * currents.rotor_hz, amplitude]);
        all.filter(|[_, amplitude]| *amplitude > floor).collect()
    };
    let (label, own) = (own_label(healthy.is_some()), lines(currents));
    let stems = own.iter().flat_map(|&[frequency, top]| [[frequency, floor], [frequency, top], [f64::NAN; 2]]);
    let (x, y) = (Axis::linear("Frequency", "Hz"), Axis::log("Peak amplitude", "A"));
    let spectrum = Chart::new("spectrum", "Lines in the current of phase a", x, y).with(label, Stroke::Line, stems);
    let spectrum = spectrum.with(label, Stroke::Markers, own);
    [
        waveform,
        healthy.into_iter().fold(spectrum, |chart, healthy| chart.with("healthy", Stroke::Markers, lines(healthy))),
    ]
}
