//! Plots of a table's results over its references.
//!
//! An overlay is planned from the case alone, and drawn later from any solver's results.

use std::collections::{HashMap, HashSet};

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::labels;
use crate::interface::{Axis, Chart, Stroke};
use crate::io::digits::round_to;
use crate::suite::case::{Case, Check, Subject, Table};
use crate::suite::judge::Outcome;
use crate::suite::row::{COMPONENT, PART};
use crate::suite::terms::ReferenceKind;

/// A column with fewer distinct numbers makes no plot, unless the case states a problem for other solvers.
const FEWEST_POINTS: usize = 4;
const MOST_LINES: usize = 8;
/// A longer formula says less on an axis than the plot's title does.
const LONGEST_LABEL: usize = 50;

#[derive(Serialize, Deserialize)]
pub(super) struct Overlay {
    name: String,
    title: String,
    /// The label and the unit of the x axis, and of the y axis.
    axes: [(String, String); 2],
    is_measured: bool,
    lines: Vec<Line>,
}

/// A label, and the id and the x of each row on the line.
type Line = (String, Vec<(String, f64)>);

/// The reference and the result of each row, by its id, without their digits below the noise floor.
pub(super) struct Readings<'o>(HashMap<&'o str, [Option<f64>; 2]>);

impl<'o> Readings<'o> {
    /// The points of curves are rows too.
    pub fn of(outcomes: &'o [Outcome]) -> Self {
        let mut rows = HashMap::new();
        for outcome in outcomes {
            let rounded = |pair: [Option<f64>; 2]| pair.map(|value| Some(round_to(value?, outcome.noise_floor)));
            rows.insert(outcome.id.as_str(), rounded([outcome.reference, outcome.computed]));
            rows.extend(outcome.points.iter().map(|point| (&*point.id, rounded([point.reference, point.computed]))));
        }
        Self(rows)
    }
}

impl Overlay {
    /// One for each curve of a profile. Any other table has one if its rows run along a column.
    pub fn of(case: &Case, table: &Table) -> Vec<Self> {
        let Subject::Solver(measure) = &table.subject else { return Vec::new() };
        // Awkward points span decades, and points in space lie along no one axis unless the table names it.
        if table.awkward || (table.each.as_ref().is_some_and(|each| each.columns.len() > 1) && table.x.is_none()) {
            return Vec::new();
        }
        let words = labels::formula(case.model, &measure.name());
        let y = (if words.len() > LONGEST_LABEL { "result".to_owned() } else { words }, table.unit.clone());
        let overlay = |name: String, title: String, x: Option<&str>, lines| {
            let x = labels::column(case.model, x.unwrap_or("point"));
            let is_measured = table.kind == ReferenceKind::Measured;
            Self { name, title, axes: [(x.label, x.unit), y.clone()], is_measured, lines }
        };
        let Some(profile) = &table.profile else {
            let rows: Vec<&Check> = table.checks.iter().collect();
            let x = x_column(case, table, &rows).filter(|_| !table.subject.is_message());
            let planned = x.and_then(|x| lines(case, table, &rows, x));
            return Vec::from_iter(
                planned.map(|it| overlay(format!("table-{}", table.id), table.title.clone(), x, it)),
            );
        };
        let curves = profile.curves.iter().zip(1..).filter_map(|(curve, number)| {
            let rows: Vec<&Check> = curve.points.iter().map(|&k| &table.checks[k]).collect();
            let by = settings(case, rows[0], profile.by.iter().map(String::as_str));
            let title = if by.is_empty() { table.title.clone() } else { format!("{}: {by}", table.title) };
            let x = x_column(case, table, &rows);
            Some(overlay(format!("profile-{}-{number}", table.id), title, x, vec![(String::new(), along(&rows, x)?)]))
        });
        curves.collect()
    }

    /// The references as markers, and the results as lines. `None` if `readings` holds none of the rows.
    pub fn chart(&self, readings: &Readings) -> Option<Chart> {
        let reference = if self.is_measured { "measurement" } else { "reference" };
        let has_results = readings.0.values().any(|[_, result]| result.is_some());
        let key = if self.lines.len() > 1 && has_results {
            format!(": {reference} (markers) and result (lines)")
        } else {
            String::new()
        };
        let [x, y] = self.axes.each_ref().map(|(label, unit)| Axis::linear(label, unit));
        let mut chart = Chart::new(&self.name, &format!("{}{key}", self.title), x, y);
        for (label, rows) in &self.lines {
            for (side, name, stroke) in [(1, "result", Stroke::Line), (0, reference, Stroke::Markers)] {
                let points: Vec<[f64; 2]> =
                    rows.iter().filter_map(|(id, x)| Some([*x, readings.0.get(id.as_str())?[side]?])).collect();
                if !points.is_empty() {
                    chart = chart.with(if label.is_empty() { name } else { label }, stroke, points);
                }
            }
        }
        (!chart.series.is_empty()).then_some(chart)
    }
}

/// The columns that say which result a row asks for, other than its index.
fn keys<'t>(case: &Case, table: &'t Table) -> Vec<&'t str> {
    let is_part = |column: &str| column == PART && table.is_by_components();
    let is_key = |column: &&str| {
        case.model.input(column).is_some() || table.label_columns().any(|own| own == *column) || is_part(column)
    };
    table.checks[0].row.columns().filter(is_key).collect()
}

/// The table's `x`, or else the column with the most distinct numbers.
fn x_column<'t>(case: &Case, table: &'t Table, rows: &[&Check]) -> Option<&'t str> {
    let distinct = |column: &&str| {
        let numbers: Option<HashSet<u64>> =
            rows.iter().map(|check| check.row.number(column).ok().map(f64::to_bits)).collect();
        numbers.map_or(0, |numbers| numbers.len())
    };
    let fewest = if case.problem.is_some() { 2 } else { FEWEST_POINTS };
    let best = || ["index"].into_iter().chain(keys(case, table)).max_by_key(distinct);
    table.x.as_deref().or_else(|| best().filter(|column| distinct(column) >= fewest))
}

/// One line for each setting of the other columns. Labels that would make too many lines only name the points.
fn lines(case: &Case, table: &Table, rows: &[&Check], x: &str) -> Option<Vec<Line>> {
    let varies = |column: &str| rows.iter().any(|check| check.row.text(column) != rows[0].row.text(column));
    let others: Vec<&str> = keys(case, table).into_iter().filter(|column| *column != x && varies(column)).collect();
    let inputs: Vec<&str> = others
        .iter()
        .copied()
        .filter(|column| case.model.input(column).is_some() || [COMPONENT, PART].contains(column))
        .collect();
    let split_by = |columns: Vec<&str>| {
        let mut lines: IndexMap<String, Vec<&Check>> = IndexMap::new();
        for check in rows {
            lines.entry(settings(case, check, columns.iter().copied())).or_default().push(check);
        }
        (lines.len() <= MOST_LINES && lines.len() < rows.len()).then_some(lines)
    };
    let lines = split_by(others).or_else(|| split_by(inputs))?;
    lines.into_iter().map(|(label, rows)| Some((label, along(&rows, Some(x))?))).collect()
}

/// The id and the x of each row, from left to right. Without a column, the rows are numbered.
fn along(rows: &[&Check], x: Option<&str>) -> Option<Vec<(String, f64)>> {
    let point = |(check, number): (&&Check, u32)| {
        let x = x.map_or(Some(f64::from(number)), |x| check.row.number(x).ok())?;
        x.is_finite().then(|| (check.id.clone(), x))
    };
    let mut points: Vec<(String, f64)> = rows.iter().zip(1..).map(point).collect::<Option<_>>()?;
    points.sort_by(|a, b| a.1.total_cmp(&b.1));
    Some(points)
}

fn settings<'c>(case: &Case, check: &Check, columns: impl Iterator<Item = &'c str>) -> String {
    let settings = columns.filter_map(|column| Some(labels::setting(case.model, column, check.row.text(column)?)));
    settings.collect::<Vec<_>>().join(", ")
}
