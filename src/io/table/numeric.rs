//! Tables of numbers: traces, recordings, logs and curves.

use super::blocks::{other_unit, units_anew};
use super::decimal::{Clues, decimal_marks};
use super::heading::Heading;
use super::layout::Layout;
use super::number;
use super::options::{Delimiter, Mark};
use super::quantity::{Quantity, is_words};
use super::records::Records;
use super::sampling::add_time_from_settings;
use crate::error::{ErrorExt, require};
use crate::interface::{Column, DataTable, DataTableExt};
use crate::{Error, Result, units};

const MOST_CELLS: usize = 250_000_000;

pub(super) fn read(records: &Records) -> Result<DataTable> {
    let head = records.head()?;
    let layout = Layout::find(records, &head)?;
    let (mut table, clues) = read_columns(&layout, records, &vec![None; layout.columns.len()])?;
    let marks = decimal_marks(records, &clues)?;
    if clues.iter().zip(&marks).any(|(clues, mark)| clues.has_thousands(*mark)) {
        table = read_columns(&layout, records, &marks.into_iter().map(Some).collect::<Vec<_>>())?.0;
    }
    add_time_from_settings(&mut table, &head, records.decimal);
    Ok(table)
}

/// The table, and what each column shows of its decimal mark. `marks` are those that are known.
fn read_columns(layout: &Layout, records: &Records, marks: &[Option<Mark>]) -> Result<(DataTable, Vec<Clues>)> {
    let column = |(_, heading): &(usize, Heading)| Column::new(&heading.name, &heading.unit, Vec::new());
    let mut table = DataTable::new(records.name, layout.columns.iter().map(column).collect());
    let mut clues = vec![Clues::default(); layout.columns.len()];
    let (first, past_last) = (layout.columns[0].0, layout.columns[layout.columns.len() - 1].0 + 1);
    // Words end the table, unless numbers follow them.
    let mut ending: Option<Error> = None;
    // From the units of the present block to those of the first.
    let mut factors = vec![1.0; layout.columns.len()];
    records.each_from(layout.first_line, |record| {
        let not_a_number = |(position, heading): &(usize, Heading)| {
            let column =
                if heading.name.is_empty() { (position + 1).to_string() } else { format!("`{}`", heading.name) };
            let cause = format!("`{}` is not a number, in column {column}", record.cell(*position));
            records.error(record.line, cause).coded("not-a-number")
        };
        if layout.columns.iter().all(|(k, _)| record.cell(*k).is_empty()) {
            return Ok(());
        }
        let is_text = !record.cell(first).starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c))
            && is_words(record.cell(first));
        if record.is_comment() || is_text {
            let Some(units) = units_anew(records, record, layout.shape, &layout.columns)? else {
                ending = ending.take().or_else(|| (!record.is_comment()).then(|| not_a_number(&layout.columns[0])));
                return Ok(());
            };
            for ((factor, unit), (_, first)) in factors.iter_mut().zip(&units).zip(&layout.columns) {
                // The unit of a clock is only its form.
                if !unit.is_empty() && !unit.contains(':') && !first.unit.is_empty() {
                    *factor = units::factor(unit, &first.unit).map_err(|_| other_unit(records, record, first, unit))?;
                }
            }
            return Ok(());
        }
        ending.take().map_or(Ok(()), Err)?;
        let is_ragged = records.delimiter == Delimiter::Spaces && record.cell_count() < past_last;
        if is_ragged || number::is_number(record.cell(past_last)) {
            return Err(
                records.error(record.line, format_args!("{} cells, where other rows have {past_last}", record.width()))
            );
        }
        require!(
            table.lines().len() * layout.columns.len() < MOST_CELLS,
            "{} has more than {MOST_CELLS} cells",
            records.name
        );
        for (k, (position, heading)) in layout.columns.iter().enumerate() {
            let cell = record.cell(*position);
            let number = number::read(cell, marks[k]).inspect(|number| clues[k].note(number.clue, record.line, cell));
            let value = number
                .map(|number| factors[k] * number.value)
                .or_else(
                    || if layout.is_stopwatch[k] { number::stopwatch_seconds(cell) } else { number::seconds(cell) },
                )
                .or_else(|| converted(cell, &heading.unit));
            let value = value
                .or(number::is_missing(cell).then_some(f64::NAN))
                .ok_or_else(|| not_a_number(&layout.columns[k]))?;
            table.columns[k].values.push(value);
        }
        table.lines_mut().push(record.line);
        Ok(())
    })?;
    require!(!table.lines().is_empty(), "{} holds no numbers", records.name);
    Ok((table, clues))
}

/// A real number that has a unit of its own, in the column's `unit`.
fn converted(cell: &str, unit: &str) -> Option<f64> {
    let own = Quantity::read(cell).filter(|own| own.value.im == 0.0 && !own.unit.is_empty())?;
    Some(own.value.re * units::factor(own.unit, unit).ok()?)
}
