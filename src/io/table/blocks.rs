//! The headings of later blocks, in a file that heads each of its runs anew.

use super::heading::Heading;
use super::heading_line::{Shape, is_unit_row};
use super::record::Record;
use super::records::Records;
use crate::error::ErrorExt;
use crate::{Error, Result};

/// What a line among the data says of each column, if it is a line of headings or of units.
///
/// `columns` has the position and the first heading of each. A column that has another name now is an error.
pub(super) fn units_anew(
    records: &Records,
    record: &Record,
    shape: Shape,
    columns: &[(usize, Heading)],
) -> Result<Option<Vec<String>>> {
    let line = shape.headings(record);
    if line.width() != shape.width {
        return Ok(None);
    }
    let again: Vec<Heading> = columns.iter().map(|(k, _)| Heading::parse(line.cell(*k), "")).collect();
    let pairs = || again.iter().zip(columns.iter().map(|(_, first)| first));
    if !pairs().any(|(again, first)| is_namesake(again, first)) {
        let is_units = shape.width > 1 && is_unit_row(&line, columns.iter().map(|(k, _)| *k));
        let unit = |(k, _): &(usize, Heading)| Heading::parse("", line.cell(*k)).unit.trim_matches('-').to_owned();
        return Ok(is_units.then(|| columns.iter().map(unit).collect()));
    }
    // A remark may begin with a column's name, but it gives no unit.
    let is_other = |(again, first): &(&Heading, &Heading)| !is_namesake(again, first) && !again.name.is_empty();
    match pairs().find(is_other) {
        None => Ok(Some(again.into_iter().map(|again| again.unit).collect())),
        Some((again, first)) if !again.unit.is_empty() && !first.name.is_empty() => Err(must_split(
            records,
            record,
            format_args!("this block has `{}` where the first has `{}`", again.name, first.name),
        )),
        Some(_) => Ok(None),
    }
}

pub(super) fn other_unit(records: &Records, record: &Record, first: &Heading, unit: &str) -> Error {
    must_split(records, record, format_args!("`{}` is in {unit} here, but in {} above", first.name, first.unit))
}

fn must_split(records: &Records, record: &Record, cause: impl std::fmt::Display) -> Error {
    records.error(record.line, format_args!("{cause}: split the file")).coded("blocks-differ")
}

/// The number of a run may differ, and the first heading may have been given a label in front.
fn is_namesake(again: &Heading, first: &Heading) -> bool {
    let letters = |heading: &Heading| {
        let name = if heading.unit_is_in_name { heading.name.trim_end_matches(&heading.unit) } else { &heading.name };
        name.to_lowercase().replace(|c: char| !c.is_alphabetic(), "")
    };
    let (again, first) = (letters(again), letters(first));
    !again.is_empty() && first.ends_with(&again)
}
