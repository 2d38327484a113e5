//! The rows of a table, from a CSV file, from inline rows or from a grid.

use std::collections::HashSet;

use indexmap::IndexMap;

use super::context::Context;
use super::schema::TableSpec;
use crate::error::{ErrorExt, require};
use crate::io::inputs::{Files, with_options};
use crate::io::table::{self, Heading};
use crate::suite::row::Row;
use crate::{Error, Result};

const MOST_ROWS: usize = 100_000;

pub(super) fn load(context: &Context, spec: &TableSpec) -> Result<Vec<Row>> {
    match (&spec.file, &spec.rows, &spec.grid) {
        (Some(file), None, None) => from_file(context, spec, file),
        (None, Some(rows), None) => rows.iter().map(|row| Row::from_toml(row.get_ref(), context.place(row))).collect(),
        (None, None, Some(grid)) => from_grid(grid),
        (None, None, None) => Ok(vec![Row::default()]),
        _ => Err(Error::input("a table has only one of `file`, `rows` and `grid`")),
    }
}

fn from_file(context: &Context, spec: &TableSpec, file: &str) -> Result<Vec<Row>> {
    let (path, bytes) = context.folder.read(file)?;
    // A heading is known if it is an input, or a word of case.toml.
    let words: HashSet<&str> = context.text.split(|c: char| !c.is_alphanumeric() && c != '_').collect();
    let is_known = |name: &str| !name.is_empty() && (words.contains(name) || context.model.input(name).is_some());
    let name_of = |heading: &Heading| {
        if is_known(&heading.name) && !is_known(&heading.key()) { heading.name.clone() } else { heading.key() }
    };
    let advice = "head the columns with the names of the inputs and of the reference";
    let read = with_options(context.folder, |options| {
        table::headed(&path, &bytes, options, &|heading| is_known(&name_of(heading)), advice)
    })?;
    let names: Vec<String> = read.headings.iter().map(name_of).collect();
    for (k, (name, heading)) in names.iter().zip(&read.headings).enumerate() {
        let place = format!("{path}:{}", read.heading_line);
        require!(name.is_empty() || !names[..k].contains(name), "{place}: two columns are called `{name}`");
        check_unit(context, spec, name, heading).map_err(|error| error.at(place))?;
    }
    let row = |(line, cells): (u32, Vec<String>)| {
        let cells = names.iter().cloned().zip(cells).filter(|(name, _)| !name.is_empty()).collect();
        Row::from_cells(format!("{path}:{line}"), cells, read.keeps_digits)
    };
    Ok(read.rows.into_iter().map(row).collect())
}

/// A case keeps its figures as printed, so a unit in a heading is checked, and not converted.
fn check_unit(context: &Context, spec: &TableSpec, name: &str, heading: &Heading) -> Result<()> {
    let is_reference = spec.reference.as_ref().or(spec.compare.as_ref()).is_some_and(|column| column == name);
    let of_output = || Some(context.model.output(spec.compare.as_ref()?)?.unit);
    let expected =
        if is_reference { spec.unit.as_deref().or_else(of_output) } else { context.model.input(name).map(|e| e.unit) };
    let Some(expected) = expected.filter(|_| !heading.unit.is_empty() && !heading.unit_is_in_name) else {
        return Ok(());
    };
    let advice = if is_reference { "give the table that `unit`" } else { "convert the column" };
    let is_same = (crate::units::factor(&heading.unit, expected)? - 1.0).abs() < 1e-12;
    require!(is_same, "`{name}` is in {}, where {expected} is expected: {advice}", heading.unit);
    Ok(())
}

fn from_grid(grid: &IndexMap<String, Vec<toml::Value>>) -> Result<Vec<Row>> {
    let mut tables = vec![toml::Table::new()];
    for (name, values) in grid {
        require!(tables.len() * values.len() <= MOST_ROWS, "the grid has more than {MOST_ROWS} rows");
        let with = |table: &toml::Table, value: &toml::Value| {
            let mut table = table.clone();
            table.insert(name.clone(), value.clone());
            table
        };
        tables = tables.iter().flat_map(|table| values.iter().map(|value| with(table, value))).collect();
    }
    tables.iter().map(|table| Row::from_toml(table, String::new())).collect()
}
