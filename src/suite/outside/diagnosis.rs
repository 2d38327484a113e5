//! Recognises the usual blunders in the failures of a case. A diagnosis never changes a verdict.
//!
//! A cause is named only if, once it is allowed for, every row is left with under a tenth of the error that it had.

mod factor;
mod other_problem;
mod row;
mod shift;

use indexmap::IndexMap;

use super::conventions::is_imaginary_part;
use crate::io::digits::significant;
use crate::suite::evaluate::Prepared;
use crate::suite::terms::ReferenceKind;
use row::Row;
pub(super) use row::rows;

/// A mesh that is merely coarse is not expected to be further off than this part.
const COARSE: f64 = 0.1;

/// One message for each likely cause, which names the tables that show it.
pub(super) fn messages(prepared: &Prepared, mut tables: Vec<Vec<Row>>) -> Vec<String> {
    tables.retain(|rows| rows.iter().any(|row| row.has_failed));
    let mut findings: IndexMap<String, Vec<&str>> = IndexMap::new();
    let mut note = |finding: String, rows: &[Row<'_>]| {
        let table = prepared.case.tables.iter().find(|table| table.id == rows[0].point.table.id);
        findings.entry(finding).or_default().extend(table.map(|table| table.id.as_str()));
    };
    if let Some(finding) = opposite_time_factor(&tables).or_else(|| other_problem::changed_input(prepared, &tables)) {
        tables.drain(..).for_each(|rows| note(finding.clone(), &rows));
    }
    tables.retain(|rows| {
        let finding = other_problem::known_mistake(prepared, rows).or_else(|| shift::shift(rows));
        finding.map(|finding| note(finding, rows)).is_none()
    });
    // A factor may be in any one table and not in the others, and one table may be too short to show it.
    while let Some(first) = tables.first() {
        let ratio = factor::common_ratio(first);
        let mut alike = vec![tables.remove(0)];
        alike.extend(tables.extract_if(.., |rows| ratio.is_some_and(|ratio| factor::explains(ratio, rows))));
        let cause = ratio.and_then(|ratio| factor::cause(prepared, ratio, &alike.iter().flatten().collect::<Vec<_>>()));
        for rows in &alike {
            cause.clone().or_else(|| coarse_mesh(rows)).into_iter().for_each(|finding| note(finding, rows));
        }
    }
    let case = &prepared.case.name;
    findings.into_iter().map(|(finding, tables)| format!("{case}/{}: {finding}", tables.join(", "))).collect()
}

fn opposite_time_factor(tables: &[Vec<Row>]) -> Option<String> {
    let is_conjugate = |row: &Row| match is_imaginary_part(row.point.output()) {
        true => row.is_explained(-row.computed, row::OWN_ERROR),
        false => !row.has_failed,
    };
    (!tables.is_empty() && tables.iter().flatten().all(is_conjugate)).then(|| {
        "only the imaginary parts have the wrong sign, as with the opposite time factor. fieldproof's is exp(+jωt): give \
         --time-factor minus if your solver works with exp(−iωt), and only then"
            .to_owned()
    })
}

/// Small errors of one sign, in several rows. A measurement is left out, since it has such errors itself.
fn coarse_mesh(rows: &[Row]) -> Option<String> {
    let peak = rows.iter().map(|row| row.target.abs()).fold(0.0, f64::max);
    let error = |row: &Row| (row.computed - row.target).abs() / if row.is_telling() { row.target.abs() } else { peak };
    let errors = || rows.iter().filter(|row| row.has_failed).map(error);
    let (least, most) = (errors().fold(f64::INFINITY, f64::min), errors().fold(0.0, f64::max));
    let is_computed =
        rows.iter().all(|row| row.point.table.kind != ReferenceKind::Measured || row.point.check.converged.is_some());
    let [least, most_shown] = [least, most].map(|part| significant(100.0 * part, 2));
    let range = if least == most_shown { least } else { format!("{least} to {most_shown}") };
    let are_high: Vec<bool> =
        rows.iter().filter(|row| row.has_failed).map(|row| row.computed.abs() > row.target.abs()).collect();
    let is_systematic = are_high.len() > 1 && are_high.iter().all(|is_high| *is_high == are_high[0]);
    (most <= COARSE && is_computed && is_systematic).then(|| {
        format!("errors of {range} % look like those of a coarse mesh, and no blunder is known that would explain them: refine, and see whether they fall")
    })
}
