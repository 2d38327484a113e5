//! Splits a line of headings, which its author may have separated otherwise than the data.

use super::heading::{Heading, is_unit};
use super::number::{is_missing, is_number};
use super::options::Delimiter;
use super::quantity::Quantity;
use super::record::{Record, words};
use super::records::Records;
use crate::Result;

/// What the data says about its headings.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub delimiter: Delimiter,
    pub width: usize,
    /// Whether the first column counts the rows. Such a column may have no heading at all.
    pub has_index: bool,
}

impl Shape {
    /// From one or two neighbouring rows of data.
    pub fn of(delimiter: Delimiter, rows: &[&Record]) -> Self {
        let counts: Vec<i64> = rows.iter().filter_map(|row| row.cell(0).parse().ok()).collect();
        let has_index = matches!(counts[..], [first, second] if second.checked_sub(first) == Some(1));
        Self { delimiter, width: rows.iter().map(|row| row.width()).max().unwrap_or(0), has_index }
    }

    /// The line with one cell for each column, if some way of splitting it gives that. Otherwise it is left as it is.
    pub fn headings(self, line: &Record) -> Record {
        let is_spaced = self.delimiter == Delimiter::Spaces;
        if self.width < 2 || is_number(line.cell(0)) || (!is_spaced && line.width() > 1) {
            return line.clone();
        }
        let text = line.text();
        let marked = ["\t", "  ", ";", "|", ","].map(|separator| outside_brackets(&text, separator));
        let by_words: Vec<String> = words(&text).into_iter().map(str::to_owned).collect();
        // A title has spaces too, so above other delimiters only a comment or a unit shows that these are headings.
        let has_unit =
            by_words.iter().any(|word| Heading::parse(word, "").unit.len() > 1 || word.ends_with([')', ']']));
        let after_units = outside_brackets(&text.replace(") ", ")  ").replace("] ", "]  "), "  ");
        let spaced = [with_their_units(&by_words), after_units];
        let spaced = [by_words].into_iter().chain(spaced).filter(|_| is_spaced || line.is_comment() || has_unit);
        let splits: Vec<Vec<String>> = marked.into_iter().chain(spaced).collect();

        let of_width = |width: usize| splits.iter().find(|cells| cells.len() == width);
        let indexed = || of_width(self.width - 1).filter(|_| self.has_index && is_spaced);
        let (index, cells) = match (of_width(self.width), indexed()) {
            (Some(cells), _) => (None, cells),
            (None, Some(cells)) => (Some(""), cells),
            (None, None) => return line.clone(),
        };
        line.with_cells(index.into_iter().chain(cells.iter().map(|cell| cell.trim_end_matches([',', ';', '|']))))
    }
}

/// The headings that the user gave, as if they stood above `first_line`, where the data begins.
pub(super) fn given_headings(records: &Records, shape: Shape, first_line: u32) -> Result<Option<Record>> {
    let Some(names) = &records.names else { return Ok(None) };
    let mut names = Record::default().with_cells(outside_brackets(names, ","));
    names.line = first_line - 1;
    let (count, width) = (names.cell_count(), shape.width);
    if count == width {
        return Ok(Some(names));
    }
    Err(records
        .error(first_line, format_args!("{width} cells, but {count} names: write `-` for a column that needs none")))
}

/// Splits `text` at each separator that no brackets or quotes enclose. A comment mark stays with the first part.
fn outside_brackets(text: &str, separator: &str) -> Vec<String> {
    let mut parts: Vec<String> = Vec::new();
    for piece in text.split(separator).filter(|piece| !piece.trim().is_empty()) {
        let is_open = |part: &&mut String| {
            let count = |signs: &[char]| part.matches(signs).count();
            count(&['(', '[']) > count(&[')', ']'])
                || count(&['"']) % 2 == 1
                || part.trim_matches(['#', '%', '!', '/', ' ']).is_empty()
        };
        match parts.last_mut().filter(is_open) {
            Some(part) => *part += &format!("{separator}{piece}"),
            None => parts.push(piece.trim().to_owned()),
        }
    }
    parts
}

/// Joins each unit to the name before it, as in `time ms`, `time / ms` and `time in ms`.
fn with_their_units(words: &[String]) -> Vec<String> {
    let mut cells: Vec<String> = Vec::new();
    for word in words {
        match cells.last_mut().filter(|_| word == "/" || is_unit(word.trim_matches(['(', ')', '[', ']']))) {
            Some(cell) => *cell += &format!(" {word}"),
            None => cells.push(word.clone()),
        }
    }
    cells
}

/// Whether the cells of `record` in `columns` are units, for the most part, and none is a measurement.
pub(super) fn is_unit_row(record: &Record, columns: impl Iterator<Item = usize>) -> bool {
    let cells: Vec<&str> =
        columns.map(|column| record.cell(column)).filter(|cell| !is_missing(cell) && *cell != "1").collect();
    // `[0,0,1]` is a list of numbers.
    let is_bracketed = |cell: &str| cell.starts_with(['(', '[']) && cell.ends_with([')', ']']) && !cell.contains(',');
    // `H (A/m)` is a heading, although it also reads as a product of units.
    let has_name =
        |cell: &str| cell.split_once('(').is_some_and(|(name, _)| name.trim_end().ends_with(char::is_alphabetic));
    let units = cells.iter().filter(|cell| (is_unit(cell) && !has_name(cell)) || is_bracketed(cell)).count();
    units > 0 && 2 * units >= cells.len() && !cells.iter().any(|cell| Quantity::read(cell).is_some())
}
