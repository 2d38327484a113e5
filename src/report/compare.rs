//! Several solvers' runs, side by side.

use indexmap::IndexMap;

use super::markdown::Markdown;
use super::tables::Grid;
use crate::interface::{Axis, Chart, Stroke};
use crate::io::digits::significant;
use crate::suite::compare::Score;

pub(crate) const NOTE: &str = "An error is the largest over the checks that all runs of a case share, as a part of the \
                               reference. A time is the sum of the wall times of the solver's calls.";

pub(crate) fn table(scores: &[Score]) -> Grid {
    let row = |score: &Score| {
        let has_namesake = scores.iter().any(|other| other.solver == score.solver && other.folder != score.folder);
        let missing = if score.failed > 0 { "no answer" } else { "" };
        [
            score.case.clone(),
            score.solver.clone(),
            if has_namesake { score.folder.clone() } else { String::new() },
            score.checks.to_string(),
            score.failed.to_string(),
            score.error.map_or_else(|| missing.to_owned(), |error| format!("{error:.1e}")),
            score.calls.map(|calls| calls.to_string()).unwrap_or_default(),
            score.seconds.map(|seconds| significant(seconds, 3)).unwrap_or_default(),
        ]
    };
    Grid::new(["case", "solver", "run", "checks", "failed", "error", "calls", "time (s)"]).with(scores.iter().map(row))
}

/// For each case, the error against time and against unknowns, where those are known. A line joins one solver's runs.
pub(crate) fn charts(scores: &[Score]) -> Vec<Chart> {
    let of_case = |scores: &[Score]| {
        let timed = |score: &Score| score.seconds.zip(score.error).map(<[f64; 2]>::from).into_iter().collect();
        [
            chart(scores, ["", "time"], Axis::log("wall time", "s"), timed),
            chart(scores, ["-unknowns", "unknowns"], Axis::log("unknowns", ""), |score| score.by_unknowns.clone()),
        ]
    };
    scores.chunk_by(|a, b| a.case == b.case).flat_map(of_case).flatten().collect()
}

fn chart(scores: &[Score], [ending, cost]: [&str; 2], x: Axis, points: fn(&Score) -> Vec<[f64; 2]>) -> Option<Chart> {
    let mut curves: IndexMap<&str, Vec<[f64; 2]>> = IndexMap::new();
    for (score, [cost, error]) in scores.iter().flat_map(|score| points(score).into_iter().map(move |it| (score, it))) {
        // A logarithmic axis has no zero, so an exact result is drawn at the round-off of its numbers.
        curves.entry(&score.solver).or_default().push([cost, error.max(f64::EPSILON)]);
    }
    let (case, y) = (&scores[0].case, Axis::log("largest relative error", ""));
    let empty = Chart::new(&format!("compare-{case}{ending}"), &format!("{case}: error against {cost}"), x, y);
    let with = |chart: Chart, (solver, mut points): (&str, Vec<[f64; 2]>)| {
        points.sort_by(|a, b| a[0].total_cmp(&b[0]));
        chart.with(solver, Stroke::Joined, points)
    };
    (!curves.is_empty()).then(|| curves.into_iter().fold(empty, with))
}

/// The table and the charts as a page, which expects each chart beside it as `NAME.svg`.
pub(crate) fn markdown(scores: &[Score], charts: &[Chart]) -> String {
    let mut page = Markdown::default();
    page.heading(1, "Solvers side by side");
    page.prose(NOTE);
    page.table(&table(scores));
    charts.iter().for_each(|chart| page.image(&chart.title, &format!("{}.svg", chart.name)));
    page.finish() + "\n"
}
