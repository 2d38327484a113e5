//! Results that are right for another problem: one with a mistaken input, or one that the case knows as a mistake.

use std::collections::HashSet;
use std::f64::consts::TAU;

use super::row::Row;
use crate::interface::{Entry, Value, Values};
use crate::suite::evaluate::Prepared;
use crate::suite::measure::Measure;
use crate::suite::outside::conventions::scaled;
use crate::suite::runs::{Request, Runs};

/// No more runs of a model than this are made to try one cause.
const MOST_RUNS: usize = 24;

/// A mistake in every input of one kind.
struct Slip {
    is_meant: fn(&Entry) -> bool,
    factor: f64,
    /// Whether it also turns a torque or a thrust round.
    reverses_drive: bool,
    cause: &'static str,
}

const SLIPS: [Slip; 3] = [
    Slip {
        is_meant: |input| input.unit == "Hz",
        factor: 1.0 / TAU,
        reverses_drive: false,
        cause: "the results are those of a frequency 2π times lower: the frequency f seems to be used for the angular frequency ω = 2πf",
    },
    Slip {
        is_meant: |input| input.unit == "Hz",
        factor: TAU,
        reverses_drive: false,
        cause: "the results are those of a frequency 2π times higher: the angular frequency ω = 2πf seems to be used for the frequency f",
    },
    Slip {
        is_meant: |input| input.name.contains("speed"),
        factor: -1.0,
        reverses_drive: true,
        cause: "the results are those of a field that turns the other way: the phase order may be reversed, so that the field turns against the rotor",
    },
];

/// The slip in an input that explains all the tables, if there is one.
pub(super) fn changed_input(prepared: &Prepared, tables: &[Vec<Row>]) -> Option<String> {
    let rows: Vec<&Row> = tables.iter().flatten().collect();
    let explains = |slip: &&Slip| {
        let names: Vec<&str> =
            (prepared.case.model.inputs)().iter().filter(|own| (slip.is_meant)(own)).map(|own| own.name).collect();
        let sign = |row: &Row| if slip.reverses_drive && row.is_drive() { -1.0 } else { 1.0 };
        let fits = |rows: &[&Row]| {
            let expected = results_with(prepared, rows, &names, slip.factor)?;
            Some(rows.iter().zip(expected).all(|(row, value)| row.is_explained_as(sign(row) * value)))
        };
        // One row that failed rules out nearly every slip, and spares the runs of the others.
        let is_ruled_out = || rows.iter().find(|row| row.has_failed).and_then(|row| fits(&[row])) == Some(false);
        !names.is_empty() && !is_ruled_out() && fits(&rows) == Some(true)
    };
    SLIPS.iter().filter(|_| !rows.is_empty()).find(explains).map(|slip| slip.cause.to_owned())
}

/// What each row should give with these inputs multiplied by `factor`: by its formula, its reference's run or our model.
fn results_with(prepared: &Prepared, rows: &[&Row], names: &[&str], factor: f64) -> Option<Vec<f64>> {
    let case = prepared.case;
    let mut sources: Vec<(Option<&Measure>, Values)> = Vec::new();
    let mut is_changed = false;
    for Row { point, .. } in rows {
        let mut inputs = (case.model.complete)(&prepared.inputs_of(point.check)).ok()?;
        for (_, value) in inputs.iter_mut().filter(|(name, _)| names.contains(&name.as_str())) {
            is_changed |= value.numbers().iter().any(|number| *number != 0.0);
            *value = scaled(std::mem::replace(value, Value::Absent), factor);
        }
        sources.push(match (&point.table.against, &point.table.closed_form) {
            (Some(against), _) => (Some(&against.measure), against.inputs(&inputs)),
            (None, Some(_)) => (None, inputs),
            (None, None) => (Some((!case.needs_solver && !case.slow_model).then_some(point.measure)?), inputs),
        });
    }
    let requests: Vec<Request> =
        sources.iter().filter_map(|(measure, inputs)| Some(measure.as_ref()?.requests(inputs))).flatten().collect();
    let name = |request: &Request| request.inputs.values().map(Value::to_string).collect::<Vec<_>>();
    let costly: HashSet<_> = requests.iter().filter(|request| !request.model.is_exact()).map(name).collect();
    let runs = (is_changed && costly.len() <= MOST_RUNS).then(|| Runs::execute(requests, &Request::run))?;
    let result = |(row, (measure, inputs)): (&&Row, &(Option<&Measure>, Values))| match measure {
        Some(measure) => measure.scalar(&runs, inputs, &row.point.check.row).ok(),
        None => row.point.table.closed_form.as_ref()?.of_row(&row.point.check.row.without(names), inputs).ok(),
    };
    rows.iter().zip(&sources).map(result).collect()
}

/// The mistake among those that the table lists which explains its rows, if there is one.
pub(super) fn known_mistake(prepared: &Prepared, rows: &[Row]) -> Option<String> {
    let table = rows[0].point.table;
    let inputs_of = |row: &Row| match &table.against {
        Some(against) => (against.measure.model.complete)(&against.inputs(&prepared.inputs_of(row.point.check))),
        None => (prepared.case.model.complete)(&prepared.inputs_of(row.point.check)),
    };
    table.mistakes.iter().find_map(|mistake| {
        let expected = rows.iter().map(|row| mistake.formula.of_row(&row.point.check.row, &inputs_of(row)?));
        let expected = expected.collect::<crate::Result<Vec<f64>>>().ok()?;
        // With fewer rows, some factor would always fit.
        let factor = if rows.len() >= 3 { rows[0].computed / expected[0] } else { 1.0 };
        rows.iter().zip(expected).all(|(row, value)| row.is_explained_as(factor * value)).then(|| mistake.cause.clone())
    })
}
