//! One row of a case's table.

use std::ops::Range;

use indexmap::IndexMap;

use crate::error::{ErrorExt, unknown};
use crate::interface::Value;
use crate::io::inputs::{from_text, from_toml};
use crate::{Error, Result};

/// The column that names a component of a vector, and the one that names a part of a complex number.
pub(crate) const COMPONENT: &str = "component";
pub(crate) const PART: &str = "part";

/// Which number of an output a row asks for. The output's lists are flattened, and counted from 0.
#[derive(Clone, Debug)]
pub(crate) struct Pick {
    pub element: usize,
    /// The elements of the vector that this one belongs to.
    pub whole: Range<usize>,
    /// How many numbers the output must have, where that is known.
    pub length: Option<usize>,
    pub is_imaginary: bool,
}

/// Cells by column, as they are written.
#[derive(Clone, Debug, Default)]
pub(crate) struct Row {
    /// File and line; empty where the table's own line says enough.
    place: String,
    cells: IndexMap<String, String>,
    /// Columns written as TOML numbers, whose trailing zeros are lost.
    unquoted: Vec<String>,
    pub pick: Option<Pick>,
}

impl Row {
    /// A row of a file. A workbook does not keep the digits as they were typed.
    pub fn from_cells(place: String, cells: IndexMap<String, String>, keeps_digits: bool) -> Self {
        let unquoted = if keeps_digits { Vec::new() } else { cells.keys().cloned().collect() };
        Self { place, cells, unquoted, pick: None }
    }

    pub fn from_toml(table: &toml::Table, place: String) -> Result<Self> {
        let cell = |(name, value): (&String, _)| Ok((name.clone(), from_toml(value)?.to_string()));
        let unquoted = table.iter().filter(|(_, value)| !value.is_str()).map(|(name, _)| name.clone()).collect();
        Ok(Self { place, cells: table.iter().map(cell).collect::<Result<_>>()?, unquoted, pick: None })
    }

    pub fn columns(&self) -> impl Iterator<Item = &str> {
        self.cells.keys().map(String::as_str)
    }

    /// Each column whose cell is not empty, with that cell.
    pub fn filled(&self) -> impl Iterator<Item = (&str, &str)> {
        self.cells.iter().filter(|(_, text)| !text.is_empty()).map(|(name, text)| (name.as_str(), text.as_str()))
    }

    pub fn text(&self, column: &str) -> Option<&str> {
        self.cells.get(column).map(String::as_str).filter(|text| !text.is_empty())
    }

    pub fn number(&self, column: &str) -> Result<f64> {
        let text = self.text(column).ok_or_else(|| unknown("column", column, self.filled().map(|cell| cell.0)))?;
        text.parse().map_err(|_| Error::input(format!("{column}: expected a number, found `{text}`")))
    }

    /// The element of a list that the column `index` picks, counted from 1.
    pub fn index(&self) -> Result<usize> {
        let index = self.text("index").and_then(|text| text.parse().ok()).filter(|index| *index >= 1);
        index.ok_or_else(|| Error::input("index: expected a whole number from 1"))
    }

    /// This row with one more cell. An empty text adds none.
    pub fn with(mut self, column: &str, text: &str) -> Self {
        self.cells.extend((!text.is_empty()).then(|| (column.to_owned(), text.to_owned())));
        self
    }

    /// This row without some of its columns.
    pub fn without(&self, columns: &[&str]) -> Self {
        let mut row = self.clone();
        row.cells.retain(|name, _| !columns.contains(&name.as_str()));
        row
    }

    pub fn keeps_digits(&self, column: &str) -> bool {
        !self.unquoted.iter().any(|name| name == column)
    }

    /// Whether each column of `at` holds its value, or one of its list of values.
    pub fn is_at(&self, at: &toml::Table) -> Result<bool> {
        for (column, wanted) in at {
            let (found, wanted) = (self.text(column).map(from_text), from_toml(wanted)?);
            let equal = |value: &Value| found.as_ref().is_some_and(|found| *found == from_text(&value.to_string()));
            if !(equal(&wanted) || matches!(&wanted, Value::List(choices) if choices.iter().any(equal))) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn locate(&self, error: Error) -> Error {
        if self.place.is_empty() { error } else { error.at(&self.place) }
    }
}
