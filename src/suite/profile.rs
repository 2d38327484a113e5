//! Judges whole curves, from the differences at their points.

use super::case::{Norm, Profile, ProfileCurve, Table};
use super::judge::{Comparison, CurvePoint, Outcome, Verdict};
use super::terms::{Noise, Relation, Remark};
use crate::Error;
use crate::error::ErrorExt;

/// The checks of each curve. `points` holds the outcome of each row; a curve of which a row has none is left out.
///
/// `aim` is the relative accuracy that another solver aims at. It is taken of the curve's peak.
pub(crate) fn judge(table: &Table, profile: &Profile, points: &[Option<&Outcome>], aim: Option<f64>) -> Vec<Outcome> {
    let mut outcomes = Vec::new();
    for curve in &profile.curves {
        // Undetermined rows have no say in a curve that has others.
        let is_open = curve.points.iter().all(|&k| table.checks[k].is_undetermined());
        let rows: Vec<usize> =
            curve.points.iter().copied().filter(|&k| is_open || !table.checks[k].is_undetermined()).collect();
        let Some(judged) = rows.iter().map(|&k| points[k]).collect::<Option<Vec<_>>>() else { continue };
        outcomes.extend(judge_curve(table, profile, curve, (&rows, &judged), aim));
    }
    outcomes
}

fn judge_curve(
    table: &Table,
    profile: &Profile,
    curve: &ProfileCurve,
    (rows, points): (&[usize], &[&Outcome]),
    aim: Option<f64>,
) -> Vec<Outcome> {
    let references: Vec<f64> = points.iter().filter_map(|point| point.corrected.or(point.reference)).collect();
    let errors: Option<Vec<f64>> = points.iter().map(|point| point.error).collect();
    let peak = Norm::Worst.of(&references);
    let broken = points.iter().find(|point| point.error.is_none() && point.verdict == Verdict::Fail);
    let remark = remark_of(table, rows);
    let shown = rows.iter().zip(points).map(|(&k, point)| CurvePoint {
        id: point.id.clone(),
        x: table.x.as_ref().and_then(|column| table.checks[k].row.number(column).ok()),
        reference: point.corrected.or(point.reference),
        computed: point.computed,
    });
    let mut shown: Vec<CurvePoint> = shown.collect();

    let judge = |((norm, bound), fixed): (&(Norm, super::case::Tolerance), &f64)| {
        let tolerance = bound.around(norm.of(&references), peak, *fixed, None).max(aim.unwrap_or(0.0) * peak);
        let computed = match broken {
            Some(point) => Some(Err(Error::numerical(format!("{}: {}", point.id, point.note)))),
            None => errors.as_ref().map(|errors| Ok(norm.of(errors))),
        };
        let comparison = Comparison {
            reference: Some(Ok(0.0)),
            computed,
            tolerance: Some(tolerance),
            relation: Relation::Equal,
            remark,
            noise: Noise {
                relative: None,
                absolute: table.noise.absolute.max(table.noise.relative.unwrap_or(0.0) * peak),
            },
            is_own: false,
        };
        let first = points[0];
        let outcome = Outcome {
            id: format!("{}/{}", curve.id, norm.name()),
            // A curve's two checks are one piece of evidence.
            counts_as: Some(format!("{}/{}", first.case, curve.id)),
            printed: None,
            range: None,
            refinement: None,
            points: std::mem::take(&mut shown),
            ..first.clone()
        };
        Outcome { tolerance_basis: Some(bound.basis), ..outcome.judged(&comparison) }
    };
    profile.bounds.iter().zip(&curve.fixed_bounds).map(judge).collect()
}

/// A curve is fitted if one of its rows is. It differs, or is undetermined, if all of its rows are.
fn remark_of<'t>(table: &'t Table, rows: &[usize]) -> Option<&'t Remark> {
    let remarks = || rows.iter().map(|&k| table.checks[k].remark.as_ref());
    let is_shared =
        remarks().all(|remark| matches!(remark, Some(Remark::Differs { .. } | Remark::Undetermined { .. })));
    let fitted = remarks().flatten().find(|remark| matches!(remark, Remark::Fitted { .. }));
    fitted.or_else(|| remarks().next().flatten().filter(|_| is_shared))
}

/// Gives each point the verdict of its curve, since a point has no tolerance of its own.
pub(crate) fn share_verdicts(table: &Table, profile: &Profile, curves: &[Outcome], points: &mut [Outcome]) {
    for (curve, checks) in profile.curves.iter().zip(curves.chunks(profile.bounds.len())) {
        let worst = checks.iter().find(|check| check.verdict != Verdict::Pass).unwrap_or(&checks[0]);
        for &k in curve.points.iter().filter(|&&k| !table.checks[k].is_undetermined()) {
            let point = &mut points[k];
            if let (Some(Remark::Erratum { proof, .. }), Verdict::Pass) = (&table.checks[k].remark, worst.verdict) {
                (point.verdict, point.note) = (Verdict::Erratum, proof.clone());
            } else {
                (point.verdict, point.note) = (worst.verdict, worst.note.clone());
            }
            point.noise_floor = worst.noise_floor;
        }
    }
}
