//! Where the numbers and their headings are, among whatever titles, settings and remarks stand around them.

use std::collections::HashMap;

use super::heading::Heading;
use super::heading_line::{Shape, given_headings, is_unit_row};
use super::number;
use super::options::Delimiter;
use super::quantity::{Quantity, is_value, is_words, unit_of};
use super::record::Record;
use super::records::Records;
use crate::error::ErrorExt;
use crate::{Error, Result};

pub(super) struct Layout {
    pub first_line: u32,
    /// The position of each column of numbers, with its heading.
    pub columns: Vec<(usize, Heading)>,
    /// For each of those, whether its heading says that a clock counts minutes and seconds.
    pub is_stopwatch: Vec<bool>,
    pub shape: Shape,
}

/// The lines that head the columns. One that the file lacks is empty.
#[derive(Default)]
struct HeadingLines {
    /// Above the names: what tells columns of the same name apart, such as an instrument's channels.
    labels: Record,
    names: Record,
    units: Record,
}

/// The positions that hold numbers in the commonest kind of row.
struct Core(Vec<usize>);

impl Layout {
    /// `head` holds the first records of the file.
    pub fn find(records: &Records, head: &[Record]) -> Result<Self> {
        let core = Core::find(head).ok_or_else(|| Error::input(format!("{} holds no numbers", records.name)))?;
        let first = core.first_row(head);
        let (above, data) = head.split_at(first);
        let data: Vec<&Record> = data.iter().filter(|record| !record.is_comment()).collect();
        let shape = Shape::of(records.delimiter, &data[..data.len().min(2)]);
        let lines = match given_headings(records, shape, head[first].line)? {
            Some(names) => HeadingLines { names, ..HeadingLines::default() },
            None => HeadingLines::find(above, &core, shape),
        };

        // A column with gaps or damage counts too, if it has a heading. Its damage is then an error.
        let is_sparse = |k: &usize| {
            let count = |test: fn(&str) -> bool| data.iter().filter(|record| test(record.cell(*k))).count();
            let meant_as_numbers = count(|cell| is_value(cell) || Quantity::read(cell).is_some());
            *k > core.0[0] && !lines.names.cell(*k).is_empty() && 4 * meant_as_numbers > count(is_words)
        };
        let past_last = lines.names.width().max(shape.width).max(core.0[core.0.len() - 1] + 1);
        let positions = (0..past_last).filter(|k| core.0.contains(k) || is_sparse(k));
        let heading = |k: usize| {
            let mut heading = Heading::parse(lines.names.cell(k), lines.units.cell(k));
            if data.first().is_some_and(|record| number::seconds(record.cell(k)).is_some()) {
                "s".clone_into(&mut heading.unit);
            }
            if let ("", [one, next, ..]) = (heading.unit.as_str(), &data[..])
                && !unit_of(next.cell(k)).is_empty()
            {
                unit_of(one.cell(k)).clone_into(&mut heading.unit);
            }
            // A data frame writes its index first, and leaves it without a heading.
            let is_whole = |record: &&Record| record.cell(k).parse::<u64>().is_ok();
            if k == 0 && heading == Heading::default() && lines.names.width() > 1 && data.iter().all(is_whole) {
                "index".clone_into(&mut heading.name);
            }
            (k, heading)
        };
        let mut columns: Vec<(usize, Heading)> = positions.map(heading).collect();
        tell_apart(&mut columns, &lines.labels);
        let says_minutes = |cell: &str| {
            let cell = cell.to_lowercase();
            ["m:s", "min:s"].iter().any(|form| cell.contains(form)) && !cell.contains("h:m")
        };
        let is_stopwatch =
            columns.iter().map(|(k, _)| says_minutes(lines.names.cell(*k)) || says_minutes(lines.units.cell(*k)));
        Ok(Self { first_line: head[first].line, is_stopwatch: is_stopwatch.collect(), columns, shape })
    }
}

/// Columns of the same name get their labels, or the settings in their headings, before that name.
fn tell_apart(columns: &mut [(usize, Heading)], labels: &Record) {
    let names: Vec<String> = columns.iter().map(|(_, heading)| heading.name.clone()).collect();
    for (position, heading) in columns {
        if names.iter().filter(|name| **name == heading.name).count() > 1 {
            let settings = heading.settings.iter().map(ToString::to_string);
            let parts = [labels.cell(*position).to_owned()].into_iter().chain(settings).chain([heading.name.clone()]);
            heading.name = parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ");
        }
    }
}

impl HeadingLines {
    /// From the lines above the data, going upwards.
    fn find(above: &[Record], core: &Core, shape: Shape) -> Self {
        let is_heading = |record: &Record| {
            let fits = shape.delimiter != Delimiter::Spaces || record.width() == shape.width;
            // A title fills only its first cell.
            let is_title = core.0.len() > 1 && record.width() <= core.0[0] + 1;
            fits && !is_title && core.count(record, is_words) > 0
        };
        // A rule under the headings, or a comment between them and the data, is passed over.
        let upwards = above.iter().rev().filter(|record| !record.is_rule()).map(|record| shape.headings(record));
        let mut upwards =
            upwards.skip_while(|record| record.is_comment() && !is_heading(record)).take_while(is_heading).fuse();
        match (upwards.next(), upwards.next(), upwards.next().unwrap_or_default()) {
            (Some(units), Some(names), labels) if is_unit_row(&units, core.0.iter().copied()) => {
                Self { labels, names, units }
            }
            // A remark may have as many words as there are columns, but it has no units.
            (Some(comment), Some(names), labels)
                if comment.is_comment() && (!names.is_comment() || has_units(&names) && !has_units(&comment)) =>
            {
                Self { labels, names, ..Self::default() }
            }
            (names, labels, _) => {
                Self { labels: labels.unwrap_or_default(), names: names.unwrap_or_default(), ..Self::default() }
            }
        }
    }
}

fn has_units(line: &Record) -> bool {
    line.cells().any(|cell| !Heading::parse(cell, "").unit.is_empty())
}

impl Core {
    /// A row that opens with a label is more likely a setting, and has less weight.
    fn find(head: &[Record]) -> Option<Self> {
        let mut weights: HashMap<Vec<usize>, (usize, u32)> = HashMap::new();
        for record in head.iter().filter(|record| !record.is_comment()) {
            let shape: Vec<usize> = (0..record.width()).filter(|k| is_value(record.cell(*k))).collect();
            let weight = shape.len() * if is_words(record.cell(0)) { 1 } else { 20 };
            let entry = weights.entry(shape).or_default();
            *entry = (entry.0 + weight, record.line);
        }
        let commonest = weights.into_iter().filter(|(shape, _)| !shape.is_empty()).max_by_key(|(_, weight)| *weight);
        commonest.map(|(shape, _)| Self(shape))
    }

    fn count(&self, record: &Record, test: fn(&str) -> bool) -> usize {
        self.0.iter().filter(|k| test(record.cell(**k))).count()
    }

    /// The place in `head` of the first row of data.
    fn first_row(&self, head: &[Record]) -> usize {
        let is_row = |record: &Record| !record.is_comment() && record.cell_count() > self.0[self.0.len() - 1];
        let is_data = |record: &Record| is_row(record) && is_value(record.cell(self.0[0]));
        let is_all_words = |record: &Record| self.0.len() > 1 && self.count(record, is_words) == self.0.len();
        let mut first = head.iter().position(is_data).unwrap_or(0);
        // Settings may have their names on one line and their values on the next, above the real headings.
        if head.get(first + 1).is_some_and(|next| !next.is_comment() && is_all_words(next)) {
            first = head.iter().skip(first + 1).position(is_data).map_or(first, |found| first + 1 + found);
        }
        // Rows between the headings and that one are data whose first cell is damaged.
        let is_damaged = |record: &&Record| is_row(record) && self.count(record, is_value) + 1 == self.0.len();
        let damaged = first - head[..first].iter().rev().take_while(is_damaged).count();
        if head[..damaged].last().is_some_and(is_all_words) { damaged } else { first }
    }
}
