//! The checks of a case that any solver can be asked for.

use crate::error::{ErrorExt, unknown};
use crate::interface::{Value, Values};
use crate::io::inputs::from_text;
use crate::suite::case::{Case, Check, Subject, Table};
use crate::suite::evaluate::Prepared;
use crate::suite::measure::Measure;
use crate::suite::refinement::Refinement;
use crate::{Error, Result};

/// The column that names the output, in a case that asks for several.
pub(super) const OUTPUT: &str = "output";

/// A check that any solver can answer: it asks for one output of one run.
#[derive(Clone)]
pub(crate) struct Point<'c> {
    pub case: &'c Case,
    pub table: &'c Table,
    pub check: &'c Check,
    pub measure: &'c Measure,
    /// The inputs that the solver is told, with the defaults.
    pub inputs: Values,
}

/// What a solver gave for a point, in the check's unit.
pub(crate) struct Given {
    pub values: Result<Vec<f64>>,
    pub refinement: Option<Refinement>,
}

impl Point<'_> {
    /// The cell of an input, of a column that picks or labels an element, or of [`OUTPUT`].
    ///
    /// A file is named by its path in the case's export.
    pub(super) fn cell(&self, column: &str) -> Option<Value> {
        match column {
            OUTPUT => {
                let imaginary = self.measure.imaginary_for(&self.check.row);
                Some(Value::Text(imaginary.map_or_else(|| self.measure.formula.to_string(), str::to_owned)))
            }
            _ if self.picking_columns().any(|name| name == column) => self.check.row.text(column).map(from_text),
            _ if self.table.each.as_ref().is_some_and(|each| each.input == column) => None,
            _ => {
                let value = self.inputs.get(column).filter(|value| **value != Value::Absent)?;
                Some(file_of(self.case, value).map_or_else(|| value.clone(), Value::Text))
            }
        }
    }

    /// The name of the output that the check compares.
    pub(super) fn output(&self) -> &str {
        self.measure.imaginary_for(&self.check.row).unwrap_or(&self.measure.formula.variables()[0].name)
    }

    /// The columns that say which element of an array is meant.
    pub(super) fn picking_columns(&self) -> impl Iterator<Item = &str> {
        let index = self.check.row.text("index").map(|_| "index");
        self.table.label_columns().chain(self.measure.select.iter().map(String::as_str)).chain(index)
    }
}

/// The path inside the case's folder of the file that `value` was read from, if it is one.
pub(crate) fn file_of(case: &Case, value: &Value) -> Option<String> {
    let is_file = matches!(value, Value::Table(_) | Value::Mesh(_) | Value::Device(_));
    is_file.then(|| Some(value.to_string().strip_prefix(&case.folder.path_of(""))?.to_owned())).flatten()
}

/// The measure of a table that compares one output of one run, and that the case opens to other solvers.
fn open_measure<'c>(case: &Case, table: &'c Table) -> Option<&'c Measure> {
    let Subject::Solver(measure) = &table.subject else { return None };
    let output = measure.formula.as_variable().filter(|variable| variable.run.is_none())?;
    let is_posed = case.problem.as_ref().is_none_or(|problem| problem.has_output(&output.name));
    let has_reference = !case.needs_solver || !table.is_against_itself();
    (table.external && is_posed && has_reference).then_some(measure)
}

/// The points of the tables named in `only`, or of all tables. There may be none.
pub(crate) fn points<'c>(prepared: &Prepared<'c>, only: &[String]) -> Result<Vec<Point<'c>>> {
    let case = prepared.case;
    if let Some(Err(cause)) = &prepared.fit {
        return Err(cause.clone());
    }
    let (mut points, only) = (Vec::new(), case.with_complex_parts(only));
    for (table, check) in case.checks().filter(|(_, check)| !check.is_undetermined()) {
        let Some(measure) = open_measure(case, table) else { continue };
        let inputs = case.posed((case.model.complete)(&prepared.inputs_of(check))?);
        points.push(Point { case, table, check, measure, inputs });
    }
    if let Some(stray) = only.iter().find(|id| !points.iter().any(|point| point.table.id == **id)) {
        let mut open: Vec<&str> = points.iter().map(|point| point.table.id.as_str()).collect();
        open.dedup();
        return Err(match case.tables.iter().find(|table| table.id == *stray) {
            Some(_) if open.is_empty() => closed(case),
            Some(_) => Error::input(format!(
                "the table `{stray}` is not open to other solvers; these are: {}",
                open.join(", ")
            ))
            .coded("closed-table"),
            None => unknown("table", stray, open),
        });
    }
    points.retain(|point| only.is_empty() || only.contains(&point.table.id));
    Ok(points)
}

/// The points that a row of a table can answer: those that ask for one number.
pub(crate) fn tabular_points<'c>(prepared: &Prepared<'c>, only: &[String]) -> Result<Vec<Point<'c>>> {
    let mut points = points(prepared, only)?;
    points.retain(|point| point.measure.gives_one_number(&point.check.row));
    if points.is_empty() { Err(closed(prepared.case)) } else { Ok(points) }
}

/// The error for a case that has nothing to ask of another solver.
pub(super) fn closed(case: &Case) -> Error {
    let name = &case.name;
    let message = if case.needs_solver {
        format!(
            "no check of `{name}` compares a single output with a reference, so it has no template: run it with \
             --solver"
        )
    } else {
        format!(
            "`{name}` tests fieldproof's own methods, or figures that would not tell a right solver from a wrong one, \
             so it asks nothing of other solvers. `fieldproof list` shows the benchmarks that any solver can run"
        )
    };
    Error::input(message).coded("closed-case")
}
