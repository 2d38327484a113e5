//! From one sheet of an .xlsx workbook to tab-separated text, with a line for each row.

use std::io::Cursor;
use std::panic::catch_unwind;

use calamine::{DataRef, Reader, Xlsx};

use super::options::MOST_COLUMNS;
use crate::error::{ErrorExt, require, unknown};
use crate::{Error, Result};

const LARGEST_FILE: usize = 200_000_000;
const LONGEST_TEXT: usize = 1_000_000_000;
/// The format's own limit.
const MOST_ROWS: u32 = 1 << 20;

type Workbook<'b> = Xlsx<Cursor<&'b [u8]>>;

pub(super) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

pub(super) fn to_text(bytes: &[u8], sheet: Option<&str>) -> Result<String> {
    require!(bytes.len() <= LARGEST_FILE, "the workbook is larger than {LARGEST_FILE} bytes");
    catch_unwind(|| chosen_sheet(bytes, sheet)).unwrap_or_else(|_| Err(damaged("its reader gave up")))
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::input(format!("this is not a sound .xlsx workbook: {cause}"))
}

fn chosen_sheet(bytes: &[u8], wanted: Option<&str>) -> Result<String> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let worksheets = workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == calamine::SheetType::WorkSheet);
    let names: Vec<String> = worksheets.map(|sheet| sheet.name.clone()).collect();
    if let Some(wanted) = wanted {
        let name = names.iter().find(|name| name.to_lowercase() == wanted.to_lowercase());
        let name = name.ok_or_else(|| unknown("sheet", wanted, names.iter().map(String::as_str)))?;
        return sheet_text(&mut workbook, name).map(|(text, _)| text);
    }
    let mut with_numbers: Option<(&String, String)> = None;
    for name in &names {
        match (sheet_text(&mut workbook, name)?, &with_numbers) {
            ((_, false), _) => {}
            ((text, true), None) => with_numbers = Some((name, text)),
            (_, Some((first, _))) => {
                return Err(Error::input(format!(
                    "the sheets `{first}` and `{name}` both hold numbers: choose with --sheet"
                )));
            }
        }
    }
    with_numbers.map(|(_, text)| text).ok_or_else(|| Error::input("no sheet holds a number"))
}

/// Also whether any cell is a number. Cells are streamed, so a far corner costs no memory.
fn sheet_text(workbook: &mut Workbook, name: &str) -> Result<(String, bool)> {
    let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let (mut text, mut has_numbers, mut at) = (String::new(), false, (0, 0));
    let mut is_first = true;
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        let content = match cell.get_value() {
            DataRef::Empty => continue,
            DataRef::Int(number) => number.to_string(),
            // With an exponent, so that its point cannot be taken for a thousands separator.
            DataRef::Float(number) if number.fract() != 0.0 && (number * 1e3).round() / 1e3 == *number => {
                format!("{number}e0")
            }
            DataRef::Float(number) => number.to_string(),
            DataRef::DateTime(days) => format!("0:00:{:06.3}", days.as_f64() * 86_400.0),
            DataRef::SharedString(words) => (*words).to_owned(),
            DataRef::String(words) | DataRef::DateTimeIso(words) | DataRef::DurationIso(words) => words.clone(),
            DataRef::Bool(flag) => flag.to_string(),
            DataRef::Error(_) => "NaN".to_owned(),
        };
        let (row, column) = cell.get_position();
        require!((is_first || (row, column) > at) && row < MOST_ROWS, "the cells of `{name}` are out of order");
        require!((column as usize) < MOST_COLUMNS, "`{name}` has more than {MOST_COLUMNS} columns");
        require!(text.len() <= LONGEST_TEXT, "`{name}` holds more than {LONGEST_TEXT} bytes");
        let tabs = if row > at.0 { column } else { column - at.1 };
        text.extend(std::iter::repeat_n('\n', (row - at.0) as usize).chain(std::iter::repeat_n('\t', tabs as usize)));
        text.push_str(&content.replace(['\t', '\n', '\r', '"'], " "));
        has_numbers |= super::number::is_number(content.trim());
        (at, is_first) = ((row, column), false);
    }
    Ok((text, has_numbers))
}
