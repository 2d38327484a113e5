//! Tables whose columns are found by their headings: results, and the tables of a case.

use super::blocks::{other_unit, units_anew};
use super::decimal::{Clues, decimal_marks};
use super::heading::Heading;
use super::heading_line::{Shape, given_headings, is_unit_row};
use super::number;
use super::options::Delimiter;
use super::options::Mark;
use super::quantity::Quantity;
use super::record::Record;
use super::records::Records;
use super::settings::{self, Setting};
use crate::Result;
use crate::error::{ErrorExt, require};

const MOST_CELLS: usize = 10_000_000;

pub(crate) struct Headed {
    pub heading_line: u32,
    pub headings: Vec<Heading>,
    /// Each row's line, and one cell for each heading. Numbers have a decimal point and a plain exponent.
    pub rows: Vec<(u32, Vec<String>)>,
    /// The lines that may be meant as rows, but are none under these headings.
    pub passed_over: Vec<u32>,
    /// The assignments above the headings and in comments, each with its line.
    pub settings: Vec<(u32, Setting)>,
    /// Whether numbers have the digits that their author wrote. Those of a workbook do not.
    pub keeps_digits: bool,
}

pub(super) fn read(records: &Records, is_known: &dyn Fn(&Heading) -> bool, advice: &str) -> Result<Headed> {
    let head = records.head()?;
    let data: Vec<&Record> = head.iter().filter(|record| !record.is_comment() && has_number(record)).collect();
    let last_two = &data[data.len().saturating_sub(2)..];
    let shape = Shape { width: data.last().map_or(0, |row| row.width()), ..Shape::of(records.delimiter, last_two) };
    let first_line =
        data.iter().find(|row| row.width() == shape.width && is_mostly_numbers(row)).map_or(1, |row| row.line);
    let (names, units) = match given_headings(records, shape, first_line)? {
        Some(names) => (names, None),
        None => find_headings(records, &head, shape, is_known).map_err(|error| error.advise(advice))?,
    };
    let width = names.width();
    if let Some(units) = units.filter(|units| records.delimiter == Delimiter::Spaces && units.width() != width) {
        return Err(records.error(units.line, "with spaces between the cells, each column needs a unit or a `-`"));
    }
    let headings: Vec<Heading> =
        (0..width).map(|k| Heading::parse(names.cell(k), units.map_or("", |units| units.cell(k)))).collect();

    let (mut rows, mut settings) = (Vec::<(u32, Vec<String>)>::new(), Vec::new());
    let (columns, mut passed_over): (Vec<_>, _) = (headings.iter().cloned().enumerate().collect(), Vec::new());
    let mut clues = vec![Clues::default(); width];
    let last_heading_line = units.unwrap_or(&names).line;
    records.each_from(1, |record| {
        let is_remark = width > 1 && record.cell_count() < width.max(3) && record.width() == 1 && !has_number(record);
        let is_prose = records.delimiter == Delimiter::Spaces && !has_number(record);
        if record.line <= last_heading_line || record.is_comment() || is_remark || is_prose || record.is_rule() {
            let is_below = record.line > last_heading_line;
            let anew = if is_below { units_anew(records, record, Shape { width, ..shape }, &columns)? } else { None };
            let mut units = anew.iter().flatten().zip(&headings);
            if let Some((unit, first)) = units.find(|(unit, first)| !unit.is_empty() && **unit != first.unit) {
                return Err(other_unit(records, record, first, unit));
            }
            if anew.is_none() && record.line != names.line && may_be_row(record, is_below) {
                passed_over.push(record.line);
            }
            if record.line != names.line || records.names.is_some() {
                settings.extend(settings::split_off(&record.text()).0.into_iter().map(|found| (record.line, found)));
            }
            return Ok(());
        }
        if record.cells().eq(names.cells()) {
            return Ok(());
        }
        check_width(records, record, width)?;
        require!(rows.len() * width < MOST_CELLS, "{} has more than {MOST_CELLS} cells", records.name);
        let cells: Vec<String> = (0..width).map(|column| record.cell(column).to_owned()).collect();
        for (cell, clues) in cells.iter().zip(&mut clues).filter(|(cell, _)| cell.contains(['.', ','])) {
            number::read(cell, None).inspect(|number| clues.note(number.clue, record.line, cell));
        }
        rows.push((record.line, cells));
        Ok(())
    })?;

    let marks = decimal_marks(records, &clues)?;
    for (cell, mark) in rows.iter_mut().flat_map(|(_, cells)| cells.iter_mut().zip(&marks)) {
        // Most cells hold a number that is already written as wanted, or no mark at all.
        let is_plain = |byte: u8| byte.is_ascii_digit() || (byte == b'.' && *mark == Mark::Point);
        if !cell.bytes().all(is_plain)
            && let Some(digits) = number::read(cell, Some(*mark)).map(|number| number.digits.into_owned())
        {
            *cell = digits;
        }
    }
    Ok(Headed { heading_line: names.line, headings, rows, passed_over, settings, keeps_digits: records.keeps_digits })
}

fn has_number(record: &Record) -> bool {
    record.cells().any(|cell| Quantity::of_result(cell).is_some())
}

fn is_mostly_numbers(record: &Record) -> bool {
    2 * record.cells().filter(|cell| Quantity::of_result(cell).is_some()).count() > record.width()
}

/// Above the headings a row must start with a number. Below them any digit will do.
fn may_be_row(record: &Record, is_below_headings: bool) -> bool {
    let is_like_row = match is_below_headings {
        true => record.text().contains(|c: char| c.is_ascii_digit()),
        false => record.width() > 1 && is_mostly_numbers(record) && Quantity::read(record.cell(0)).is_some(),
    };
    is_like_row && !record.is_comment()
}

/// The line with the most known headings, and the line of units under it if there is one.
fn find_headings<'h>(
    records: &Records,
    head: &'h [Record],
    shape: Shape,
    is_known: &dyn Fn(&Heading) -> bool,
) -> Result<(Record, Option<&'h Record>)> {
    let known = |record: &Record| {
        let is_name = |cell: &&str| !number::is_number(cell) && is_known(&Heading::parse(cell, ""));
        shape.headings(record).cells().filter(is_name).count()
    };
    // Headings may stand in a comment. Of equals, the first plain line wins; a line with numbers is a setting.
    let rank = |(at, record): &(usize, &Record)| {
        let fits = shape.headings(record).width() == shape.width;
        (known(record), !record.cells().any(number::is_number), !record.is_comment(), fits, std::cmp::Reverse(*at))
    };
    let Some((at, names)) = head.iter().enumerate().max_by_key(rank).filter(|(_, record)| known(record) > 0) else {
        return Err(records.error(head.first().map_or(1, |record| record.line), "no line has a known heading"));
    };
    let names = shape.headings(names);
    let units = head.get(at + 1).filter(|record| is_unit_row(record, 0..names.width()));
    Ok((names, units))
}

/// Cells past the headings are settings beside the data only where an empty cell or a label sets them apart.
fn check_width(records: &Records, record: &Record, width: usize) -> Result<()> {
    let is_shifted = match records.delimiter {
        Delimiter::Spaces => record.width() != width,
        _ => number::is_number(record.cell(width)) || (record.cell_count() == width + 1 && record.width() > width),
    };
    if !is_shifted {
        return Ok(());
    }
    let hint = match records.delimiter {
        Delimiter::Comma => "; a number with a comma in it needs quotes, or semicolons between the cells",
        Delimiter::Spaces => "; spaces cannot show an empty cell",
        _ => "",
    };
    Err(records.error(record.line, format_args!("{} cells under {width} headings{hint}", record.width())))
}
