//! The charts that the suite draws from checks, studies and curves.

use super::labels;
use super::tables::share_used;
use crate::Result;
use crate::error::ErrorExt;
use crate::interface::{Axis, Chart, Stroke, with_overrides};
use crate::io::digits::round_to;
use crate::suite::case::{Check, Curve, Study};
use crate::suite::convergence::Convergence;
use crate::suite::evaluate::Judged;
use crate::suite::judge::{Outcome, Verdict};
use crate::suite::row::Row;
use crate::suite::runs::Runs;

const FEWEST_POINTS: usize = 4;
/// Errors below this part of the value are round-off.
pub(super) const STUDY_NOISE: f64 = 1e-11;

/// How much of its tolerance each check uses.
pub(super) fn margins<'o>(outcomes: impl IntoIterator<Item = &'o Outcome>) -> Option<Chart> {
    let outcomes: Vec<&Outcome> = outcomes.into_iter().collect();
    let shares = |verdict: Verdict| -> Vec<[f64; 2]> {
        let numbered = outcomes.iter().zip(1..).filter(|(outcome, _)| outcome.verdict == verdict);
        numbered.filter_map(|(outcome, number)| Some([f64::from(number), share_used(outcome)?])).collect()
    };
    let axes = (Axis::linear("check, in the order of this page", ""), Axis::linear("error over tolerance", ""));
    let mut chart = Chart::new("margins", "Share of each tolerance used", axes.0, axes.1);
    // The second series is drawn in red.
    for verdict in [Verdict::Pass, Verdict::Fail, Verdict::Erratum] {
        if !shares(verdict).is_empty() {
            chart = chart.with(&verdict.to_string(), Stroke::Markers, shares(verdict));
        }
    }
    let points = || chart.series.iter().flat_map(|series| &series.points);
    let is_telling = points().count() >= FEWEST_POINTS && points().any(|point| point[1] > 0.0);
    let last = outcomes.len() as f64;
    is_telling.then(|| chart.with("tolerance", Stroke::Dashed, [[1.0, 1.0], [last, 1.0]]))
}

/// The error against the step, beside the expected slope.
pub(super) fn convergence(study: &Study, result: &Convergence) -> Option<Chart> {
    let limit = result.limit.or(result.estimate.map(|estimate| estimate.limit))?;
    let step = |level: usize| study.ratio.powi(-(level as i32));
    let errors = result.values.iter().enumerate().map(|(level, value)| {
        let error = (value - limit).abs();
        [step(level), round_to(error, (1e-3 * error).max(STUDY_NOISE * limit.abs()))]
    });
    let errors: Vec<[f64; 2]> = errors.filter(|point| point[1] > 0.0).collect();
    let (first, last) = (*errors.first()?, *errors.last()?);
    let label = if result.limit.is_some() { "error" } else { "distance from the extrapolated value" };
    let axes = (Axis::log("step over the coarsest step", ""), Axis::log(label, &study.measure.unit));
    let chart = Chart::new(&study.id, &study.title, axes.0, axes.1).with("observed", Stroke::Joined, errors);
    Some(match study.order {
        Some((order, _)) => {
            let slope = [[first[0], last[1] * (first[0] / last[0]).powf(order)], last];
            chart.with(&format!("order {order}"), Stroke::Dashed, slope)
        }
        None => chart,
    })
}

pub(super) fn curve(judged: &Judged, curve: &Curve, runs: &Runs) -> Result<Chart> {
    let prepared = &judged.prepared;
    let [x, y] = [&curve.x, &curve.y]
        .map(|axis| Axis { label: labels::formula(prepared.case.model, &axis.label), ..axis.clone() });
    let mut chart = Chart::new(&curve.id, &curve.title, x, y);
    for series in &curve.series {
        let y = |inputs| series.measure.scalar(runs, &with_overrides(&prepared.inputs, inputs), &Row::default());
        let point =
            |(x, inputs)| Ok([x, y(inputs).map_err(|error| error.at(format_args!("curve {} at {x}", curve.id)))?]);
        let points: Vec<[f64; 2]> =
            series.points.iter().map(|(x, inputs)| point((*x, inputs))).collect::<Result<_>>()?;
        chart = chart.with(
            &labels::formula(prepared.case.model, &series.label),
            if points.len() < 12 { Stroke::Joined } else { Stroke::Line },
            points,
        );
    }
    for (table, outcomes) in prepared.case.tables.iter().zip(judged.tables.iter().map(|table| &table.rows)) {
        let Some((_, scale)) = curve.over.iter().find(|(id, _)| *id == table.id) else { continue };
        let x = |check: &Check| {
            let inputs = (prepared.case.model.complete)(&prepared.inputs_of(check)).ok()?;
            inputs.get(&curve.x.label)?.numbers().first().copied()
        };
        let points = table.checks.iter().zip(outcomes).filter_map(|(check, o)| Some([x(check)?, scale * o.reference?]));
        chart = chart.with(&table.title, Stroke::Markers, points);
    }
    Ok(chart)
}
