//! The contents of users' files, as a model gets them.

use crate::Result;
use crate::error::{ErrorExt, require, unknown};

/// Columns of numbers, all of one length: a trace, a recording, a log or a curve.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct DataTable {
    /// Where the data came from, for messages.
    pub name: String,
    /// The columns, from left to right.
    pub columns: Vec<Column>,
    lines: Vec<u32>,
}

/// One column of a [`DataTable`].
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Column {
    /// The heading without its unit; empty if there is none.
    pub name: String,
    /// The unit as written; empty if there is none.
    pub unit: String,
    /// The numbers. An empty cell is NaN.
    pub values: Vec<f64>,
}

impl Column {
    /// A column with the given heading and unit, either of which may be empty.
    pub fn new(name: &str, unit: &str, values: Vec<f64>) -> Self {
        Self { name: name.to_owned(), unit: unit.to_owned(), values }
    }
}

impl DataTable {
    /// A table that messages call `name`.
    pub fn new(name: &str, columns: Vec<Column>) -> Self {
        Self { name: name.to_owned(), columns, lines: Vec::new() }
    }

    /// How a user can name the column at this place: by its heading, or by its number if that heading is not its own.
    pub(super) fn key(&self, place: usize) -> String {
        let name = &self.columns[place].name;
        let namesakes = self.columns.iter().filter(|column| column.name.eq_ignore_ascii_case(name)).count();
        if name.is_empty() || namesakes > 1 { (place + 1).to_string() } else { name.clone() }
    }
}

/// What the crates of fieldproof do with a table, and its users do not.
pub trait DataTableExt {
    /// The line of the file that each row came from; empty if there is no file.
    fn lines(&self) -> &[u32];
    fn lines_mut(&mut self) -> &mut Vec<u32>;
    /// Where a row, counted from 0, is to be found.
    fn place(&self, row: usize) -> String;
    /// The column with this heading in any letter case, or with this number, counted from 1.
    ///
    /// The heading may come with its unit. Its first or last words are enough, where no other column has them.
    fn column(&self, key: &str) -> Result<&Column>;
}

impl DataTableExt for DataTable {
    fn lines(&self) -> &[u32] {
        &self.lines
    }

    fn lines_mut(&mut self) -> &mut Vec<u32> {
        &mut self.lines
    }

    fn place(&self, row: usize) -> String {
        match self.lines.get(row) {
            Some(line) => format!("{}:{line}", self.name),
            None => format!("{}, row {}", self.name, row + 1),
        }
    }

    fn column(&self, key: &str) -> Result<&Column> {
        let wanted = key.to_lowercase();
        let those = |fits: &dyn Fn(String, String) -> bool| -> Vec<&Column> {
            self.columns.iter().filter(|column| fits(column.name.to_lowercase(), column.unit.to_lowercase())).collect()
        };
        let named =
            those(&|name, unit| [format!("{name} ({unit})"), format!("{name} [{unit}]"), name].contains(&wanted));
        let by_number = || self.columns.get(key.parse::<usize>().ok()?.checked_sub(1)?);
        let found = match by_number() {
            _ if !named.is_empty() => named,
            Some(column) => vec![column],
            None => those(&|name, _| name.starts_with(&format!("{wanted} ")) || name.ends_with(&format!(" {wanted}"))),
        };
        require!(
            code: "ambiguous-column",
            found.len() < 2,
            "{}: several columns are called `{key}`: give the column's number",
            self.name
        );
        found.first().copied().ok_or_else(|| {
            let keys: Vec<String> = (0..self.columns.len()).map(|k| self.key(k)).collect();
            unknown("column", key, keys.iter().map(String::as_str)).at(&self.name)
        })
    }
}
