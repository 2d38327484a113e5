//! The table of points that a user fills in.

use indexmap::IndexSet;

use super::point::{OUTPUT, Point};
use crate::error::ErrorExt;
use crate::interface::Value;
use crate::io::cell::spreadsheet;
use crate::io::inputs::to_json;
use crate::suite::evaluate::Prepared;
use crate::{Error, Result, units};

/// The most numbers of a list that is repeated in every row.
const LONGEST_LIST: usize = 12;

/// The headings, then a row for each point. The inputs are those that the case sets.
pub(crate) fn table(prepared: &Prepared, points: &[Point]) -> Vec<Vec<Value>> {
    let case = prepared.case;
    let is_set = |name: &&str| {
        let by_case = prepared.inputs.contains_key(*name) || case.needs_solver;
        points.iter().any(|point| point.cell(name).is_some() && (by_case || point.check.inputs.contains_key(*name)))
    };
    // A problem's page gives a long list once, if all points share it.
    let is_on_the_page = |name: &str| {
        let shared = prepared.inputs.get(name).filter(|_| points.iter().all(|p| !p.check.inputs.contains_key(name)));
        case.problem.is_some() && shared.is_some_and(|value| value.numbers().len() > LONGEST_LIST)
    };
    let names = (case.model.inputs)().into_iter().map(|entry| entry.name);
    let mut columns: IndexSet<&str> = names.filter(is_set).filter(|name| !is_on_the_page(name)).collect();
    columns.extend(points.iter().flat_map(Point::picking_columns));
    if points.iter().any(|point| point.cell(OUTPUT) != points[0].cell(OUTPUT)) {
        columns.insert(OUTPUT);
    }

    let headings = ["id"].into_iter().chain(columns.iter().copied()).chain(["unit", "value"]);
    let row = |point: &Point| {
        let cells = columns.iter().map(|column| point.cell(column).unwrap_or(Value::Absent));
        let unit = Value::Text(units::ascii(&point.table.unit));
        [Value::Text(point.check.id.clone())].into_iter().chain(cells).chain([unit, Value::Absent]).collect()
    };
    [headings.map(|heading| Value::Text(heading.to_owned())).collect()]
        .into_iter()
        .chain(points.iter().map(row))
        .collect()
}

pub(crate) fn to_csv(table: &[Vec<Value>]) -> Result<String> {
    let cell = |value: &Value| match value {
        Value::Absent => String::new(),
        Value::Number(_) => value.to_string(),
        _ => spreadsheet(&value.to_string()),
    };
    let mut writer = csv::Writer::from_writer(Vec::new());
    let written = table.iter().try_for_each(|row| writer.write_record(row.iter().map(cell)));
    written.map_err(|cause| Error::input(cause.to_string()))?;
    let bytes = writer.into_inner().map_err(|cause| Error::input(cause.to_string()))?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// One JSON object for each row under the headings.
pub(crate) fn to_objects(table: &[Vec<Value>]) -> Vec<serde_json::Value> {
    let object = |row: &Vec<Value>| table[0].iter().map(Value::to_string).zip(row.iter().map(to_json)).collect();
    table[1..].iter().map(object).collect()
}
