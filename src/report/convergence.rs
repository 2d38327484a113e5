//! A solver's errors on several meshes, as a table and as plots.

use super::tables::Grid;
use crate::interface::{Axis, Chart, Stroke};
use crate::suite::judge::Outcome;
use crate::suite::order::Study;
use crate::suite::refinement::Level;

/// More lines than this in one plot cannot be told apart.
const MOST_LINES: usize = 6;

/// The errors and the order of each table and field whose answer is known.
pub(super) fn table(checks: &[Outcome]) -> Grid {
    let row = |study: &Study| {
        let listed =
            |cell: fn(&Level) -> Option<String>| study.levels.iter().filter_map(cell).collect::<Vec<_>>().join(", ");
        Some([
            format!("{}/{}", study.case(), study.table),
            listed(|level| Some(level.size.to_string())),
            listed(|level| Some(format!("{:.0}", level.unknowns?))),
            listed(|level| Some(format!("{:.1e}", level.error?))),
            study.slope()?.describe(),
        ])
    };
    let headings = ["table or field", "mesh sizes", "unknowns", "rms relative errors", "observed order"];
    Grid::new(headings).with(Study::all(checks).iter().filter_map(row))
}

/// For each case, the errors against the size of the elements and against the unknowns, with the slopes.
pub(crate) fn charts(checks: &[Outcome]) -> Vec<Chart> {
    let (mut studies, mut charts) = (Study::all(checks), Vec::new());
    studies.retain(|study| study.levels.len() > 1);
    for of_case in studies.chunk_by(|a, b| a.case() == b.case()) {
        for (number, studies) in of_case.chunks(MOST_LINES).enumerate() {
            let name = format!(
                "{}-convergence{}",
                studies[0].case(),
                if number > 0 { format!("-{}", number + 1) } else { String::new() }
            );
            charts.extend(chart(&name, "element size", studies, |level| Some(level.size)));
            charts.extend(chart(&format!("{name}-unknowns"), "unknowns", studies, |level| level.unknowns));
        }
    }
    charts
}

fn chart(name: &str, label: &str, studies: &[Study], x: fn(&Level) -> Option<f64>) -> Option<Chart> {
    let title = format!("{}: error against {label}", studies[0].case());
    let mut chart = Chart::new(name, &title, Axis::log(label, ""), Axis::log("rms relative error", ""));
    for study in studies {
        // A logarithmic axis has no zero, so an exact result is drawn at the round-off of its numbers.
        let point = |level: &Level| Some([x(level)?, level.error?.max(f64::EPSILON)]);
        let points: Vec<[f64; 2]> = study.levels.iter().filter_map(point).collect();
        let ([first, .., last], true) = (&study.levels[..], points.len() == study.levels.len()) else { continue };
        let per_size = (last.size / first.size).ln() / (x(last)? / x(first)?).ln();
        let slope =
            study.slope().and_then(|slope| slope.order()).map(|order| order * per_size).filter(|it| it.is_finite());
        let label =
            slope.map_or(format!("{}, no steady slope", study.table), |it| format!("{}, slope {it:.2}", study.table));
        chart = chart.with(&label, Stroke::Joined, points);
    }
    (!chart.series.is_empty()).then_some(chart)
}
