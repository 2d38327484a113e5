//! The one reader of users' tables. It goes by a file's structure, never by its maker.
//!
//! Bytes become text (`decode`, `workbook`), and the text becomes records, which are lines split into cells
//! (`delimiter`, `record`, `records`). The records become either columns of numbers (`numeric`) or rows under known
//! headings (`headed`). What a file leaves open is an error that names the option that settles it.

mod blocks;
mod decimal;
mod decode;
mod delimiter;
mod headed;
mod heading;
mod heading_line;
mod layout;
mod number;
mod numeric;
mod options;
mod quantity;
mod record;
mod records;
mod sampling;
mod settings;
mod sideways;
mod workbook;

pub(crate) use decode::decode;
pub(crate) use headed::Headed;
pub(crate) use heading::Heading;
pub(crate) use options::ReadOptions;
pub(crate) use quantity::Quantity;
pub(crate) use settings::Setting;

use crate::Result;
use crate::error::{ErrorExt, require};
use crate::interface::{DataTable, DataTableExt};
use options::{Delimiter, MOST_LINES};
use records::Records;

/// A trace, a recording, a log or a curve.
pub(crate) fn numbers(name: &str, bytes: &[u8], options: &ReadOptions) -> Result<DataTable> {
    let records = records(name, bytes, options)?;
    let Some(upright) = sideways::turned(&records)? else { return numeric::read(&records) };
    let options = ReadOptions { delimiter: Some(Delimiter::Tab), ..options.clone() };
    let mut table =
        numeric::read(&Records::new(&format!("{name}, with its rows as columns"), upright.into(), &options)?)?;
    name.clone_into(&mut table.name);
    table.lines_mut().clear();
    Ok(table)
}

/// Rows under the line with the most headings that `is_known` accepts. If there is none, the error gives `advice`.
pub(crate) fn headed(
    name: &str,
    bytes: &[u8],
    options: &ReadOptions,
    is_known: &dyn Fn(&Heading) -> bool,
    advice: &str,
) -> Result<Headed> {
    headed::read(&records(name, bytes, options)?, is_known, advice)
}

fn records<'a>(name: &'a str, bytes: &'a [u8], options: &ReadOptions) -> Result<Records<'a>> {
    if workbook::is_workbook(bytes) {
        let text = workbook::to_text(bytes, options.sheet.as_deref()).map_err(|error| error.at(name))?;
        let options = ReadOptions { delimiter: Some(Delimiter::Tab), ..options.clone() };
        return Ok(Records { keeps_digits: false, ..Records::new(name, text.into(), &options)? });
    }
    let text = decode::decode(bytes, options.encoding.as_deref()).map_err(|error| error.at(name))?;
    let lines = text.bytes().filter(|byte| *byte == b'\n').count();
    require!(lines <= MOST_LINES, "{name} has {lines} lines, and the limit is {MOST_LINES}");
    Records::new(name, text, options)
}

#[cfg(test)]
mod tests;
