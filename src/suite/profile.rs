//! Judges whole curves, from the differences at their points.

use std::collections::HashMap;

use num_complex::Complex64;

use super::case::{Norm, Profile, ProfileCurve, Table};
use super::judge::{Comparison, CurvePoint, Moving, Outcome, UNSUPPORTED, Verdict};
use super::judging::Judging;
use super::terms::{Noise, ReferenceKind, Relation, Remark, ToleranceBasis};
use crate::Error;
use crate::error::ErrorExt;

/// A table with the outcome of each of its rows, where it has one.
#[derive(Clone, Copy)]
pub(crate) struct Sheet<'s> {
    pub table: &'s Table,
    pub judging: Judging,
    pub rows: &'s [Option<Outcome>],
}

/// Some rows of one table, or of the two that are the parts of a complex result, to be judged together.
pub(super) struct Whole<'s> {
    parts: &'s [Sheet<'s>],
    rows: Vec<usize>,
    /// For each part, the outcome of each of those rows.
    points: Vec<Vec<&'s Outcome>>,
}

/// The checks of each curve. A curve of which a row has no outcome is left out.
pub(super) fn judge(parts: &[Sheet], profile: &Profile) -> Vec<Outcome> {
    let is_undetermined = |k: usize| parts.iter().any(|part| part.table.checks[k].is_undetermined());
    let of_curve = |curve: &ProfileCurve| {
        // Undetermined rows have no say in a curve that has others.
        let is_open = curve.points.iter().all(|&k| is_undetermined(k));
        let rows = curve.points.iter().copied().filter(|&k| is_open || !is_undetermined(k)).collect();
        Some(judge_curve(&Whole::of(parts, rows)?, profile, curve))
    };
    profile.curves.iter().filter_map(of_curve).flatten().collect()
}

fn judge_curve(whole: &Whole, profile: &Profile, curve: &ProfileCurve) -> Vec<Outcome> {
    let (Sheet { table, judging, .. }, sizes) = (whole.parts[0], whole.sizes());
    let peak = Norm::Worst.of(&sizes);
    let mut checks = Vec::new();
    for ((norm, bound), &fixed) in profile.bounds.iter().zip(&curve.fixed_bounds) {
        // As at a single point, an aim replaces the relative bounds of an exact reference, and only widens any other.
        let own = match judging.aim {
            Some(_) if table.kind == ReferenceKind::Exact && peak > 0.0 => fixed,
            _ => bound.around(norm.of(&sizes), peak, fixed, None),
        };
        let tolerance = own.max(judging.aim.unwrap_or(0.0) * peak);
        let mut check = whole.judged(&format!("{}/{}", curve.id, norm.name()), *norm, Some((tolerance, bound.basis)));
        // A curve's two checks are one piece of evidence, and its points stand with the first.
        check.counts_as = Some(format!("{}/{}", check.case, whole.renamed(&curve.id)));
        check.points.retain(|_| checks.is_empty());
        checks.push(check);
    }
    checks
}

impl<'s> Whole<'s> {
    /// `None` if one of the rows has no outcome.
    pub fn of(parts: &'s [Sheet<'s>], rows: Vec<usize>) -> Option<Self> {
        let of_part = |part: &Sheet<'s>| rows.iter().map(|&k| part.rows[k].as_ref()).collect();
        Some(Self { points: parts.iter().map(of_part).collect::<Option<_>>()?, parts, rows })
    }

    /// A number for each row, from that of each part. The closure gets the part and the row's place in this whole.
    fn joined(&self, number: impl Fn(usize, usize) -> Option<f64>) -> Option<Vec<Complex64>> {
        let imaginary = |k| if self.parts.len() > 1 { number(1, k) } else { Some(0.0) };
        (0..self.rows.len()).map(|k| Some(Complex64::new(number(0, k)?, imaginary(k)?))).collect()
    }

    /// The size of each row's reference.
    pub fn sizes(&self) -> Vec<f64> {
        let references = self.joined(|part, k| self.points[part][k].target().or(Some(0.0)));
        references.into_iter().flatten().map(Complex64::norm).collect()
    }

    /// An id in the first table, as that of this whole.
    fn renamed(&self, id: &str) -> String {
        let table = self.parts[0].table;
        let own = table.complex.as_ref().filter(|_| self.parts.len() > 1).unwrap_or(&table.id);
        format!("{own}{}", &id[table.id.len()..])
    }

    /// The check that the `norm` of the rows' errors is within the tolerance.
    pub fn judged(&self, id: &str, norm: Norm, tolerance: Option<(f64, ToleranceBasis)>) -> Outcome {
        let (Sheet { table, judging, .. }, first) = (self.parts[0], self.points[0][0]);
        let of_sizes = |values: &[Complex64]| norm.of(&values.iter().map(|value| value.norm()).collect::<Vec<_>>());
        let all = || self.points.iter().flatten();
        let without_error = |verdict| all().find(|point| point.error.is_none() && point.verdict == verdict);
        let computed = match (without_error(Verdict::Fail), without_error(Verdict::Unanswered)) {
            (Some(point), _) => Some(Err(Error::numerical(format!("{}: {}", point.id, point.note)))),
            (_, Some(point)) => Some(Err(Error::numerical(&point.note).coded(UNSUPPORTED))),
            _ => self.joined(|part, k| self.points[part][k].error).map(|errors| Ok(of_sizes(&errors))),
        };
        let peak = Norm::Worst.of(&self.sizes());
        let absolute = table.noise.absolute.max(table.noise.relative.unwrap_or(0.0) * peak);
        let comparison = Comparison {
            reference: Some(Ok(0.0)),
            computed,
            tolerance: tolerance.map(|(size, _)| size),
            relation: Relation::Equal,
            remark: self.parts.iter().find_map(|part| remark_of(part.table, &self.rows)),
            noise: Noise { relative: None, absolute },
            is_own: false,
        };
        let blank = Outcome {
            evidence: table.checks[self.rows[0]].evidence,
            tolerance_basis: tolerance.map(|(_, basis)| basis),
            points: self.shown(),
            aim: judging.aim,
            moving: first.moving.clone().filter(|moving| matches!(moving, Moving::Itself(_))),
            ..Outcome::new(&first.case, &first.model, &self.renamed(id), first.kind, &first.unit)
        };
        let outcome = self.with_errata(blank.judged(&comparison));

        let converged = self.joined(|part, k| self.parts[part].table.checks[self.rows[k]].converged);
        let measured = self.joined(|part, k| self.points[part][k].target());
        let computed = self.joined(|part, k| self.points[part][k].computed);
        let (Some(aim), Some(converged), Some(measured), Some(computed)) =
            (judging.converged_aim(table), converged, measured, computed)
        else {
            return outcome;
        };
        let each =
            |distance: &dyn Fn(usize) -> Complex64| of_sizes(&(0..self.rows.len()).map(distance).collect::<Vec<_>>());
        let off = each(&|k| computed[k] - converged[k]);
        let excess = each(&|k| computed[k] - nearest_between(computed[k], [measured[k], converged[k]]));
        // No curve lies between two others at every point, so it may stray from there by its aim.
        let near = aim * if table.profile.is_some() { peak } else { converged[0].norm() };
        outcome.with_agreement(each(&|k| converged[k] - measured[k]), excess, off <= near, excess <= near)
    }

    /// A whole most of whose figures had to be corrected is an erratum, and no pass.
    fn with_errata(&self, outcome: Outcome) -> Outcome {
        let checks = self.parts.iter().flat_map(|part| self.rows.iter().map(|&k| &part.table.checks[k].remark));
        let proofs: Vec<_> = checks
            .filter_map(|own| if let Some(Remark::Erratum { proof, .. }) = own { Some(proof) } else { None })
            .collect();
        let is_corrected =
            2 * proofs.len() > self.rows.len() * self.parts.len() || (self.rows.len() == 1 && !proofs.is_empty());
        match proofs.first().filter(|_| outcome.verdict == Verdict::Pass && is_corrected) {
            Some(proof) => Outcome {
                verdict: Verdict::Erratum,
                note: proof.split_whitespace().collect::<Vec<_>>().join(" "),
                ..outcome
            },
            None => outcome,
        }
    }

    fn shown(&self) -> Vec<CurvePoint> {
        let mut shown = Vec::new();
        for (Sheet { table, .. }, points) in self.parts.iter().zip(&self.points) {
            shown.extend(self.rows.iter().zip(points).map(|(&k, point)| CurvePoint {
                id: point.id.clone(),
                x: table.x.as_ref().and_then(|column| table.checks[k].row.number(column).ok()),
                reference: point.target(),
                computed: point.computed,
            }));
        }
        shown
    }
}

/// The point of the line from `a` to `b` that is nearest to `z`.
fn nearest_between(z: Complex64, [a, b]: [Complex64; 2]) -> Complex64 {
    if a == b { a } else { a + (b - a) * ((z - a) / (b - a)).re.clamp(0.0, 1.0) }
}

/// A curve is fitted if one of its rows is. It differs, or is undetermined, if all of its rows are.
fn remark_of<'t>(table: &'t Table, rows: &[usize]) -> Option<&'t Remark> {
    let remarks = || rows.iter().map(|&k| table.checks[k].remark.as_ref());
    let is_shared =
        remarks().all(|remark| matches!(remark, Some(Remark::Differs { .. } | Remark::Undetermined { .. })));
    let fitted = remarks().flatten().find(|remark| matches!(remark, Remark::Fitted { .. }));
    fitted.or_else(|| remarks().next().flatten().filter(|_| is_shared))
}

/// For the id of each point, the check of its whole that has the least favourable verdict.
pub(crate) fn wholes_by_point<'o>(wholes: impl IntoIterator<Item = &'o Outcome>) -> HashMap<&'o str, &'o Outcome> {
    let wholes: Vec<&Outcome> = wholes.into_iter().collect();
    let mut by_point = HashMap::new();
    for checks in wholes.chunk_by(|_, next| next.points.is_empty()) {
        let worst = checks.iter().find(|check| !check.meets_reference()).unwrap_or(&checks[0]);
        by_point.extend(checks[0].points.iter().map(|point| (point.id.as_str(), *worst)));
    }
    by_point
}

/// Gives each point the verdict of its whole, since a point has no tolerance of its own.
pub(super) fn share_verdicts(tables: &[&Table], wholes: &[Option<Vec<Outcome>>], rows: &mut [Vec<Outcome>]) {
    let by_point = wholes_by_point(wholes.iter().flatten().flatten());
    for (check, point) in tables.iter().zip(rows).flat_map(|(table, rows)| table.checks.iter().zip(rows)) {
        let Some(whole) = by_point.get(check.id.as_str()).filter(|_| !check.is_undetermined()) else { continue };
        (point.verdict, point.note) = match &check.remark {
            Some(Remark::Erratum { proof, .. }) if whole.meets_reference() => (Verdict::Erratum, proof.clone()),
            _ => (whole.verdict, whole.note.clone()),
        };
        point.noise_floor = whole.noise_floor;
    }
}
