//! Two tables that hold the parts of one complex result, which is judged by its distance in the plane.

use std::slice;

use super::case::Norm;
use super::judge::{Outcome, Verdict};
use super::judging::Judging;
use super::profile::{self, Sheet, Whole};

/// For each table, the checks of its curves or complex numbers. `None` where each row is a check of its own.
///
/// Complex checks stand with the real part. A part that comes without the other is judged alone.
pub(crate) fn wholes(sheets: &[Sheet]) -> Vec<Option<Vec<Outcome>>> {
    let of_sheet = |(place, sheet): (usize, &Sheet)| {
        let is_other_part =
            |k: &usize| *k != place && sheet.table.complex.is_some() && sheets[*k].table.complex == sheet.table.complex;
        match (0..sheets.len()).find(is_other_part) {
            Some(real) if real < place => Some(Vec::new()),
            Some(imaginary) => Some(joined(&[*sheet, sheets[imaginary]])),
            None if sheet.table.complex.is_some() => Some(alone(sheet).into_iter().map(unless_zero_passes).collect()),
            None => sheet.table.profile.is_some().then(|| alone(sheet)),
        }
    };
    sheets.iter().enumerate().map(of_sheet).collect()
}

fn alone(sheet: &Sheet) -> Vec<Outcome> {
    match &sheet.table.profile {
        Some(spec) => profile::judge(slice::from_ref(sheet), spec),
        None => sheet.rows.iter().flatten().cloned().collect(),
    }
}

/// A part that is small beside the whole says nothing by itself.
fn unless_zero_passes(check: Outcome) -> Outcome {
    let references: Vec<f64> = check.points.iter().filter_map(|point| point.reference).collect();
    let size = if check.id.ends_with(Norm::Rms.name()) { Norm::Rms.of(&references) } else { check.size() };
    if check.verdict != Verdict::Pass || size == 0.0 || check.tolerance.is_none_or(|tolerance| size > tolerance) {
        return check;
    }
    let note = "zero would pass for this part, so it counts only together with the other part".to_owned();
    Outcome { verdict: Verdict::Unanswered, note, ..check }
}

fn joined(parts: &[Sheet; 2]) -> Vec<Outcome> {
    let Sheet { table, judging, .. } = parts[0];
    let mut checks = match &table.profile {
        Some(spec) => profile::judge(parts, spec),
        None => {
            let points: Vec<_> =
                (0..table.checks.len()).filter_map(|k| Some((k, Whole::of(parts, vec![k])?))).collect();
            let peak = points.iter().map(|(_, point)| point.sizes()[0]).fold(0.0, f64::max);
            let judge = |(k, point): &(usize, Whole)| {
                let tolerance = Judging { peak, ..judging }.tolerance(table, &table.checks[*k], point.sizes()[0]);
                point.judged(&table.checks[*k].id, Norm::Worst, tolerance)
            };
            points.iter().map(judge).collect()
        }
    };
    if let Some(first) = checks.first_mut() {
        first.parts = parts.iter().flat_map(alone).collect();
    }
    checks
}
