//! The rows of a case's tables as the pages show them, also where no solver has answered them.

use std::borrow::Cow;

use super::tables::{self, Grid};
use crate::suite::case::{Case, Check, Reference, Subject, Table};
use crate::suite::evaluate::{Judged, Prepared};
use crate::suite::judge::Outcome;
use crate::suite::measure::single;
use crate::suite::runs::Runs;
use crate::suite::terms::Remark;

/// An exact reference that no result stands beside is shown to this part of itself.
const SHOWN: f64 = 1e-7;

/// Each table with its rows. In a case that needs a solver, a row holds only its reference.
pub(super) fn of<'j>(judged: &'j Judged, runs: &Runs) -> Vec<(&'j Table, Cow<'j, [Outcome]>)> {
    let case = judged.prepared.case;
    let rows = |(k, table): (usize, &'j Table)| match judged.tables.get(k) {
        Some(result) => (table, Cow::from(&result.rows)),
        None => (table, table.checks.iter().map(|check| unanswered(&judged.prepared, runs, table, check)).collect()),
    };
    case.tables.iter().enumerate().map(rows).collect()
}

/// Reference beside result, or the references alone if the case needs a solver.
pub(super) fn grid<'o>(
    case: &Case,
    rows: impl IntoIterator<Item = &'o Outcome>,
    name: impl Fn(&Outcome) -> String,
) -> Grid {
    if !case.needs_solver {
        return tables::comparison(rows, name);
    }
    let row =
        |row: &Outcome| [name(row), tables::reference(row), tables::corrected(row), row.unit.clone(), row.note.clone()];
    Grid::new(["check", "reference", "corrected", "unit", "note"]).with(rows.into_iter().map(row))
}

/// The references of a table that is judged by components, with one line for each vector or complex number.
pub(super) fn whole_references(table: &Table, rows: &[Outcome], name: impl Fn(&str) -> String) -> Grid {
    let whole = |row: &Outcome| row.id.rsplit_once('/').map_or(row.id.clone(), |(whole, _)| whole.to_owned());
    let is_complex = matches!(&table.subject, Subject::Solver(measure) if measure.imaginary.is_some());
    let component = |parts: &[Outcome]| match (tables::reference(&parts[0]), parts.get(1).map(tables::reference)) {
        (real, Some(imaginary)) if imaginary.starts_with('-') => format!("{real} − {}j", &imaginary[1..]),
        (real, Some(imaginary)) => format!("{real} + {imaginary}j"),
        (real, None) => real,
    };
    let line = |rows: &[Outcome]| {
        let components: Vec<String> = rows.chunks(if is_complex { 2 } else { 1 }).map(component).collect();
        [name(&whole(&rows[0])), components.join(", "), table.unit.clone()]
    };
    Grid::new(["row", "reference", "unit"]).with(rows.chunk_by(|a, b| whole(a) == whole(b)).map(line))
}

/// What is missing, if our copy of the source has lost the table's figure or equation.
pub(super) fn lost(table: &Table) -> Option<&str> {
    match table.checks.first()? {
        Check { reference: Reference::Lost, remark: Some(Remark::Undetermined { missing, .. }), .. } => Some(missing),
        _ => None,
    }
}

fn unanswered(prepared: &Prepared, runs: &Runs, table: &Table, check: &Check) -> Outcome {
    let case = prepared.case;
    let mut row = Outcome::new(&case.name, case.model.name, &check.id, table.kind, &table.unit);
    row.relation = table.relation;
    match &check.reference {
        Reference::Printed { value, digits } => (row.reference, row.printed) = (Some(*value), Some(digits.clone())),
        Reference::ClosedForm(value) => row.reference = Some(*value),
        Reference::Computed => {
            row.reference = prepared.references(table, check, runs).and_then(|values| single(&values)).ok();
            row.whole_size = prepared.whole_size(table, check, runs);
            row.noise_floor = SHOWN * row.size();
        }
        Reference::Lost => {}
    }
    match &check.remark {
        Some(Remark::Erratum { corrected, .. }) => row.corrected = Some(*corrected),
        Some(Remark::Differs { why, .. } | Remark::Fitted { why }) => row.note.clone_from(why),
        Some(Remark::Undetermined { missing, .. }) => row.note.clone_from(missing),
        None => {}
    }
    row
}
