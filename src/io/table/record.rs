//! One line of a table, and how text is split into such lines.

use std::ops::ControlFlow;

use csv::StringRecord;

use super::number::is_number;
use super::options::Delimiter;
use crate::error::ErrorExt;
use crate::{Error, Result};

const COMMENT_MARKS: [&str; 4] = ["#", "%", "//", "!"];
const SPREADSHEET_ERRORS: [&str; 7] = ["#DIV/0!", "#N/A", "#NUM!", "#VALUE!", "#REF!", "#NAME?", "#NULL!"];

/// A line that is not empty.
#[derive(Clone, Default)]
pub(super) struct Record {
    pub line: u32,
    cells: StringRecord,
    /// The line itself, where the cells are separated by spaces. Headings may have to be split in another way.
    spaced_line: String,
}

impl Record {
    /// The same line with other cells. It stays a comment if the first of them has the mark.
    pub fn with_cells(&self, cells: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        Self { cells: cells.into_iter().collect(), ..self.clone() }
    }

    /// The whole line, with its comment mark. Any delimiter but spaces has become a tab.
    pub fn text(&self) -> String {
        if self.spaced_line.is_empty() {
            self.cells.iter().collect::<Vec<_>>().join("\t")
        } else {
            self.spaced_line.clone()
        }
    }

    /// Trimmed, and without a comment mark. Empty beyond the last cell.
    pub fn cell(&self, column: usize) -> &str {
        let cell = self.cells.get(column).unwrap_or_default().trim();
        let cell =
            if column == 0 && self.is_comment() { cell.trim_start_matches(['#', '%', '/', '!', ' ']) } else { cell };
        cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"')).unwrap_or(cell).trim()
    }

    /// Up to the last cell that is not empty.
    pub fn width(&self) -> usize {
        (0..self.cells.len()).rfind(|column| !self.cell(*column).is_empty()).map_or(0, |last| last + 1)
    }

    /// Empty cells included.
    pub fn cell_count(&self) -> usize {
        self.cells.len()
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        (0..self.width()).map(|column| self.cell(column))
    }

    pub fn is_comment(&self) -> bool {
        is_comment(self.cells.get(0).unwrap_or_default())
    }

    /// Whether it only underlines the headings.
    pub fn is_rule(&self) -> bool {
        self.cells().all(|cell| cell.chars().all(|c| "-=_:".contains(c)))
    }
}

pub(super) fn is_comment(line: &str) -> bool {
    let line = line.trim_start();
    !line.starts_with(|c: char| c.is_ascii_digit())
        && COMMENT_MARKS.iter().any(|mark| line.starts_with(mark))
        && !SPREADSHEET_ERRORS.iter().any(|error| line.starts_with(error))
}

/// Visits the lines of `text` until `visit` breaks off.
pub(super) fn split(
    text: &str,
    delimiter: Delimiter,
    mut visit: impl FnMut(&Record) -> Result<ControlFlow<()>>,
) -> Result<()> {
    let mut record = Record::default();
    let byte = match delimiter {
        Delimiter::Comma => b',',
        Delimiter::Semicolon => b';',
        Delimiter::Tab => b'\t',
        Delimiter::Bar => b'|',
        Delimiter::Spaces => {
            for (line, number) in text.lines().zip(1..) {
                record.line = number;
                line.trim().clone_into(&mut record.spaced_line);
                record.cells.clear();
                record.cells.extend(words(line));
                if visit(&record)?.is_break() {
                    break;
                }
            }
            return Ok(());
        }
    };
    let mut reader =
        csv::ReaderBuilder::new().delimiter(byte).has_headers(false).flexible(true).from_reader(text.as_bytes());
    while reader.read_record(&mut record.cells).map_err(|cause| Error::input(cause.to_string()))? {
        // The reader's position lies before any empty lines that it skipped.
        let (offset, line) = record.cells.position().map_or((0, 1), |at| (at.byte() as usize, at.line() as usize));
        record.line = (line + text.as_bytes()[offset..].iter().take_while(|byte| **byte == b'\n').count()) as u32;
        if visit(&record)?.is_break() {
            break;
        }
    }
    Ok(())
}

/// Splits a line at its spaces. Quotes and brackets hold words together.
pub(super) fn words(line: &str) -> Vec<&str> {
    let line = line.trim();
    // A comment mark is no cell of its own.
    let first = if is_comment(line) { line.find(|c: char| !"#%/! \t".contains(c)).unwrap_or(line.len()) } else { 0 };
    let (mut words, mut start, mut closer) = (Vec::new(), 0, None);
    for (at, c) in line.char_indices().skip_while(|(at, _)| *at < first) {
        match (c, closer) {
            (_, Some(awaited)) => closer = closer.filter(|_| c != awaited),
            ('"', None) => closer = Some('"'),
            ('(', None) => closer = Some(')'),
            ('[', None) => closer = Some(']'),
            (' ' | '\t', None) if at == start => start = at + 1,
            (' ' | '\t', None) if !goes_on(&line[start..at], &line[at + 1..]) => {
                words.push(&line[start..at]);
                start = at + 1;
            }
            _ => {}
        }
    }
    words.push(&line[start..]);
    words
}

/// Whether `rest`, which follows a space, belongs to `word`: as its unit in brackets, or as its imaginary part.
fn goes_on(word: &str, rest: &str) -> bool {
    let is_imaginary = |text: &str| {
        text.split_whitespace().next().and_then(|next| next.strip_suffix(['i', 'j'])).is_some_and(is_number)
    };
    match rest.strip_prefix("+ ").or_else(|| rest.strip_prefix("- ")) {
        Some(after_sign) => is_imaginary(after_sign),
        None if rest.starts_with(['(', '[']) => !is_number(word) && !word.ends_with([')', ']']),
        None => word.trim_end().ends_with(['+', '-']) && word.contains(' ') && is_imaginary(rest),
    }
}
