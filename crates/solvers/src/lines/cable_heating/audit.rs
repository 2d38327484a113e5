//! The rules of the heating-cycle test, applied to each cycle of a log.

use super::interface::{Input, Output};
use super::log::Cycle;
use crate::interface::{Axis, Chart, Record, Stroke};

/// A cycle is timed from one heating to the next, which moves a little with the current and the starting temperature.
const SHORTEST_DURATION: f64 = 0.95;
/// Round-off of a converted unit must not flag a reading that lies on a limit.
const SLACK: f64 = 1e-9;
const MOST_WARNINGS: usize = 20;

/// The outputs of the audit.
pub(super) fn judge(cycles: &[Cycle], input: &Input, record: &mut Record) -> Output {
    let mut flagged = Vec::new();
    for cycle in cycles {
        let faults = faults(cycle, input);
        if !faults.is_empty() {
            flagged.push(cycle.number);
            if flagged.len() <= MOST_WARNINGS {
                record.warn("cycle-flagged", format!("cycle {}: {}", cycle.number, faults.join("; ")));
            }
        }
    }
    if flagged.len() > MOST_WARNINGS {
        record.warn("cycle-flagged", format!("{} more cycles are flagged", flagged.len() - MOST_WARNINGS));
    }
    if cycles.len() < input.cycles {
        record.warn(
            "too-few-cycles",
            format!("the log has {} of the {} cycles that the test needs", cycles.len(), input.cycles),
        );
    }
    let skip = cycles.windows(2).map(|pair| (pair[0].number, pair[1].number)).find(|(one, next)| one + 1 < *next);
    if let Some((one, next)) = skip {
        record.warn("hole-in-log", format!("the log has a hole: it goes from cycle {one} to cycle {next}"));
    }
    if record.wants_pictures {
        record.charts.push(plateaus(cycles, &flagged, input.band_c));
    }
    Output {
        log_passes: Some(flagged.is_empty() && skip.is_none() && cycles.len() >= input.cycles),
        logged_cycles: Some(cycles.len()),
        sound_cycles: Some(cycles.len() - flagged.len()),
        flagged_cycles: Some(flagged),
        plateau_low_c: Some(cycles.iter().map(|cycle| cycle.low).collect()),
        plateau_high_c: Some(cycles.iter().map(|cycle| cycle.high).collect()),
        plateau_s: cycles.iter().map(|cycle| cycle.plateau).collect(),
        ..Output::default()
    }
}

fn faults(cycle: &Cycle, input: &Input) -> Vec<String> {
    let [floor, ceiling] = input.band_c;
    let (warmest, whole) = (input.ambient_c + input.cooled_within_k, input.heating_s + input.hold_s + input.cooling_s);
    let hours = |seconds: f64| format!("{:.2} h", seconds / 3600.0);
    let faults = [
        cycle.unseen.map(|time| format!("its plateau is not shown, as the log has a hole of {} there", hours(time))),
        (cycle.low < floor - SLACK).then(|| format!("the plateau's low of {:.2} °C is below {floor} °C", cycle.low)),
        (cycle.high > ceiling + SLACK)
            .then(|| format!("the plateau's high of {:.2} °C is above {ceiling} °C", cycle.high)),
        (cycle.plateau.filter(|time| *time < (1.0 - SLACK) * input.hold_s))
            .map(|time| format!("the plateau lasts {} of {}", hours(time), hours(input.hold_s))),
        (cycle.start.filter(|start| *start > warmest + SLACK))
            .map(|start| format!("it starts at {start:.2} °C, over {} K above ambient_c", input.cooled_within_k)),
        (cycle.duration.filter(|time| *time < SHORTEST_DURATION * whole))
            .map(|time| format!("it lasts {} of {}", hours(time), hours(whole))),
    ];
    faults.into_iter().flatten().collect()
}

fn plateaus(cycles: &[Cycle], flagged: &[usize], band: [f64; 2]) -> Chart {
    let (x, y) = (Axis::linear("Cycle", ""), Axis::linear("Conductor temperature", "°C"));
    let mut chart = Chart::new("plateaus", "The plateau of each cycle", x, y);
    for (label, is_flagged) in [("sound", false), ("flagged", true)] {
        let chosen = cycles.iter().filter(|cycle| flagged.binary_search(&cycle.number).is_ok() == is_flagged);
        let bar = |cycle: &Cycle| [cycle.low, cycle.high, f64::NAN].map(|end| [cycle.number as f64, end]);
        chart = chart.with(label, Stroke::Joined, chosen.flat_map(bar));
    }
    for limit in band {
        let ends = cycles.first().into_iter().chain(cycles.last());
        chart = chart.with("band", Stroke::Dashed, ends.map(|cycle| [cycle.number as f64, limit]));
    }
    chart
}
