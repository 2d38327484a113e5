//! The time axis of a table: which column holds it, where it starts anew, and its step.

use std::ops::Range;

use crate::error::{ErrorExt, require};
use crate::interface::{Column, DataTable, DataTableExt, Record};
use crate::{Error, Result, units};

const TIME_NAMES: [&str; 11] =
    ["t", "x", "x-axis", "second", "seconds", "elapsed", "zeit", "temps", "tiempo", "tempo", "tijd"];
const COUNTER_NAMES: [&str; 13] =
    ["index", "idx", "sample", "samples", "sequence", "n", "no", "no.", "#", "row", "step", "unnamed: 0", "level_0"];
/// Times that are rounded in print stray from an even axis by less than this part of a step.
const JITTER: f64 = 0.6;

/// The time axis of a table.
pub trait TimeAxis {
    /// The column whose name or unit says time; failing that, a first column that rises but does not count the rows.
    fn time_column(&self) -> Option<&Column>;
    /// What to multiply the column `time` by, to have seconds. If it has no unit, a warning says what was assumed.
    fn seconds_per_unit(&self, time: &Column, record: &mut Record) -> Result<f64>;
}

impl TimeAxis for DataTable {
    fn time_column(&self) -> Option<&Column> {
        let (is_named, is_in_seconds) = (|c: &&Column| c.is_named_time(), |c: &&Column| c.is_in_seconds());
        let changing = || self.columns.iter().filter(|column| !is_constant(&column.values));
        let rising = || {
            let first = changing().find(|column| !is_counter(column))?;
            let has_more = !std::ptr::eq(first, self.columns.last()?);
            (has_more && first.unit.is_empty() && first.runs().is_some()).then_some(first)
        };
        let stated = changing().find(is_named).or_else(|| changing().find(is_in_seconds));
        stated.or_else(|| self.columns.iter().find(is_named)).or_else(rising)
    }

    fn seconds_per_unit(&self, time: &Column, record: &mut Record) -> Result<f64> {
        if !time.unit.is_empty() {
            return units::factor(&time.unit, "s");
        }
        let column = match time.name.as_str() {
            "" => "the first column that rises".to_owned(),
            name => format!("`{name}`"),
        };
        let advice = "head it as in `time (ms)` or `time (h)`, or give such headings with --names";
        record.warn(
            "assumed-unit",
            format!("{}: {column} has no unit, and is assumed to be the time in seconds: {advice}", self.name),
        );
        Ok(1.0)
    }
}

impl DataTable {
    /// The time of one channel. Where channels come each with its own time, that is the nearest one to the left.
    pub(super) fn time_of(&self, channel: &Column) -> Option<&Column> {
        let first = self.time_column()?;
        let before = self.columns.iter().take_while(|column| !std::ptr::eq(*column, channel));
        let past_first = before.skip_while(|column| !std::ptr::eq(*column, first));
        // A later column that is only called `t` or `x` may be a temperature or a position.
        let stem = |column: &Column| column.name.to_lowercase().replace(|c: char| !c.is_alphabetic(), "");
        let is_time =
            |column: &&Column| column.is_named_time() && (column.is_in_seconds() || stem(column) == stem(first));
        let own = past_first.skip_while(is_time).filter(is_time);
        own.filter(|column| !is_constant(&column.values)).last().or(Some(first))
    }

    /// The step in seconds, and the samples of `channel` at that step.
    pub(super) fn evenly_spaced(
        &self,
        time: &Column,
        channel: &Column,
        rows: Range<usize>,
        record: &mut Record,
    ) -> Result<(f64, Vec<f64>)> {
        let seconds = self.seconds_per_unit(time, record);
        let seconds =
            seconds.map_err(|error| error.at(format_args!("{}: time column (or give sample_rate_hz=)", self.name)))?;
        require!(time.values.len() >= rows.end, "{}: the time column is too short", self.name);
        let (times, values) = (&time.values[rows.clone()], &channel.values[rows.clone()]);
        if let Some(k) = (1..times.len()).find(|&k| !(times[k] - times[k - 1]).is_finite() || times[k] < times[k - 1]) {
            return Err(Error::input(format!("{}: the time is missing or runs backwards", self.place(rows.start + k))));
        }
        let step = (times[times.len() - 1] - times[0]) / (times.len() - 1) as f64;
        require!(step > 0.0, "{}: the time does not advance: give sample_rate_hz=", self.name);
        let even = |k: usize| times[0] + k as f64 * step;

        // Times printed to few digits repeat. Samples that really are uneven have distinct times.
        let is_rounded = times.windows(2).any(|pair| pair[0] == pair[1]);
        let stray = (0..times.len()).map(|k| (times[k] - even(k)).abs()).fold(0.0, f64::max);
        let widest = times.windows(2).map(|pair| pair[1] - pair[0]).fold(0.0, f64::max);
        if stray <= JITTER * step || (is_rounded && stray <= widest) {
            return Ok((step * seconds, values.to_vec()));
        }
        record.warn(
            "uneven-samples",
            format!("{}: the samples are unevenly spaced, and were interpolated to an even step", self.name),
        );
        let at = |t: f64| {
            let right = times.partition_point(|time| *time <= t).clamp(1, times.len() - 1);
            let share = (t - times[right - 1]) / (times[right] - times[right - 1]).max(f64::MIN_POSITIVE);
            values[right - 1] + share.min(1.0) * (values[right] - values[right - 1])
        };
        Ok((step * seconds, (0..times.len()).map(|k| at(even(k))).collect()))
    }
}

impl Column {
    fn is_in_seconds(&self) -> bool {
        units::factor(&self.unit, "s").is_ok()
    }

    fn is_named_time(&self) -> bool {
        let name = self.name.to_lowercase();
        // As in `Time step` and `time_index`.
        let counts = is_counter(self) && (name.contains("step") || name.contains("index") || !self.unit.is_empty());
        let says_time = name.starts_with("time") || name.ends_with(" time") || name.ends_with("_time");
        let may_be_time = self.unit.is_empty() && (name == "t" || !is_counter(self));
        (says_time && (!counts || self.is_in_seconds()))
            || (TIME_NAMES.contains(&name.as_str()) && (may_be_time || self.is_in_seconds()))
    }

    /// The rows of each run, if these times rise but for going back to their start now and then.
    pub(super) fn runs(&self) -> Option<Vec<Range<usize>>> {
        let (mut runs, mut start) = (Vec::new(), 0);
        for run in self.values.chunk_by(|earlier, later| earlier <= later) {
            let step = (run[run.len() - 1] - run[0]) / run.len() as f64;
            (run.len() > 2 && (run[0] - self.values[0]).abs() <= 2.0 * step).then_some(())?;
            runs.push(start..start + run.len());
            start += run.len();
        }
        Some(runs)
    }
}

pub(super) fn is_constant(values: &[f64]) -> bool {
    values.len() > 1 && values.iter().all(|value| *value == values[0])
}

/// Whether the column only numbers the rows, from any start.
pub fn is_counter(column: &Column) -> bool {
    let counts = column.values.first().is_some_and(|first| first.fract() == 0.0)
        && column.values.windows(2).all(|pair| pair[1] - pair[0] == 1.0);
    let is_called = |word: &str| COUNTER_NAMES.contains(&word.to_lowercase().as_str());
    counts || is_called(&column.name) || (column.unit != "N" && is_called(&column.unit))
}
