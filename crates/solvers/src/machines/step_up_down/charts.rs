//! Waveforms of the limit cycle and of the run-up.

use super::circuit::Circuit;
use super::cycle::{Cycle, Sample};
use super::run_up::RunUp;
use crate::interface::{Axis, Chart, Stroke};

/// Two periods of what the paper's oscillograms show.
pub(super) fn waveforms(circuit: &Circuit, cycle: &Cycle) -> [Chart; 2] {
    let trace = |of: fn(&Sample) -> f64| {
        let period = |begin: f64| cycle.samples.iter().map(move |sample| [1e6 * (begin + sample.time), of(sample)]);
        period(0.0).chain(period(circuit.period)).collect::<Vec<_>>()
    };
    let chart = |name: &str, title: &str, y: Axis| {
        Chart::new(name, &format!("{title} at a duty of {:.3}", circuit.duty), Axis::linear("Time", "µs"), y)
    };
    [
        chart("currents", "Currents", Axis::linear("Current", "A"))
            .with("inductor", Stroke::Line, trace(|sample| sample.state.inductor))
            .with("armature", Stroke::Line, trace(|sample| sample.state.armature))
            .with("switch", Stroke::Dashed, trace(|sample| sample.switch_current)),
        chart("voltages", "Voltages", Axis::linear("Voltage", "V"))
            .with("switch", Stroke::Line, trace(|sample| sample.switch_voltage))
            .with("capacitor", Stroke::Line, trace(|sample| sample.state.capacitor)),
    ]
}

pub(super) fn run_up(run_up: &RunUp, settled_speed: f64) -> [Chart; 2] {
    let (trace, time) = (&run_up.trace, || Axis::linear("Time", "s"));
    let ends = trace.first().into_iter().chain(trace.last());
    [
        Chart::new("run-up-speed", "Speed from rest", time(), Axis::linear("Speed", "rad/s"))
            .with("run-up", Stroke::Line, trace.iter().map(|point| [point.time, point.speed]))
            .with("limit cycle at this load", Stroke::Dashed, ends.map(|point| [point.time, settled_speed])),
        Chart::new("run-up-current", "Armature current from rest", time(), Axis::linear("Current", "A")).with(
            "as the switch closes",
            Stroke::Line,
            trace.iter().map(|point| [point.time, point.armature_current]),
        ),
    ]
}
