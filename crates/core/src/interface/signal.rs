//! One channel of a recording, on an even time axis.

mod time;

use std::ops::Range;

pub use time::{TimeAxis, is_counter};

use super::{Column, DataTable, DataTableExt, Record};
use crate::error::{ErrorExt, require};
use crate::{Error, Result};

/// A message describes no more runs than this.
const MOST_RUNS_SHOWN: usize = 8;

#[derive(Clone, Debug)]
pub struct Signal {
    pub interval_s: f64,
    pub values: Vec<f64>,
    /// As written; empty if there is none.
    pub unit: String,
}

/// A table as a recording over time.
pub trait Channels {
    /// The signal in `channel`, which may be left out where there is only one. A rate overrides a time column.
    ///
    /// `run` picks one of several recordings that follow each other, and comes with the name of its input. The messages
    /// take the model's other inputs to be named `channel` and `sample_rate_hz`.
    fn signal(
        &self,
        channel: Option<&str>,
        sample_rate_hz: Option<f64>,
        run: (&str, Option<usize>),
        record: &mut Record,
    ) -> Result<Signal>;
}

impl Channels for DataTable {
    fn signal(
        &self,
        channel: Option<&str>,
        sample_rate_hz: Option<f64>,
        run: (&str, Option<usize>),
        record: &mut Record,
    ) -> Result<Signal> {
        let (name, chosen) = (&self.name, channel.map(|key| self.column(key)).transpose()?);
        let time = chosen.map_or_else(|| self.time_column(), |channel| self.time_of(channel));
        let runs = time.and_then(Column::runs).filter(|runs| runs.len() > 1).unwrap_or_default();
        let column = chosen.map_or_else(|| self.only_channel(time, &runs), Ok)?;
        require!(time.is_none_or(|time| !std::ptr::eq(time, column)), "{name}: that channel is the time column");
        let length = column.values.iter().rposition(|value| !value.is_nan()).map_or(0, |last| last + 1);
        let rows = self.rows_of(run, &runs, record)?;
        let rows = rows.start..rows.end.min(length);
        require!(rows.len() >= 2, "{name}: a signal needs at least two samples");
        if let Some(gap) = rows.clone().find(|row| !column.values[*row].is_finite()) {
            return Err(Error::input(format!("{}: the sample is missing or not finite", self.place(gap))));
        }

        let (interval_s, values) = match (sample_rate_hz, time) {
            (Some(rate), _) => (1.0 / rate, column.values[rows].to_vec()),
            (None, Some(time)) => self.evenly_spaced(time, column, rows, record)?,
            (None, None) => {
                return Err(Error::input(format!("{name} has no time column: give sample_rate_hz=")).coded("no-time"));
            }
        };
        Ok(Signal { interval_s, values, unit: column.unit.clone() })
    }
}

impl DataTable {
    /// `runs` is empty if there is only one.
    fn rows_of(
        &self,
        (input, run): (&str, Option<usize>),
        runs: &[Range<usize>],
        record: &mut Record,
    ) -> Result<Range<usize>> {
        let (name, count, number) = (&self.name, runs.len().max(1), run.unwrap_or(1));
        require!((1..=count).contains(&number), "{input}={number}: the runs in {name} end with number {count}");
        if run.is_none() && count > 1 {
            let describe = |(rows, number): (&Range<usize>, usize)| {
                let swept = self.columns.iter().filter(|column| column.is_parameter(runs) && !column.name.is_empty());
                let values =
                    swept.map(|column| format!(", {} = {} {}", column.name, column.values[rows.start], column.unit));
                format!("{number} from {}{}", self.place(rows.start), values.collect::<String>().trim_end())
            };
            let listed: Vec<String> = runs.iter().zip(1..).take(MOST_RUNS_SHOWN).map(describe).collect();
            record.warn(
                "several-runs",
                format!(
                    "{name}: the time starts anew, so there are {count} runs ({}). The first is used: choose with \
                     {input}=",
                    listed.join("; ")
                ),
            );
        }
        Ok(runs.get(number - 1).cloned().unwrap_or(0..usize::MAX))
    }

    fn only_channel(&self, time: Option<&Column>, runs: &[Range<usize>]) -> Result<&Column> {
        let is_channel = |column: &Column| {
            !is_counter(column) && !column.is_parameter(runs) && time.is_none_or(|time| !std::ptr::eq(time, column))
        };
        let channels: Vec<usize> = (0..self.columns.len()).filter(|k| is_channel(&self.columns[*k])).collect();
        if let [only] = channels[..] {
            return Ok(&self.columns[only]);
        }
        require!(!channels.is_empty(), "{}: there is no channel beside the time", self.name);
        let keys: Vec<String> = channels.into_iter().map(|k| self.key(k)).collect();
        let (place, count, listed) = (self.place(0), keys.len(), keys.join(", "));
        let cause = format!("{place}: there are {count} channels ({listed}): choose one with channel={}", keys[0]);
        Err(Error::input(cause).coded("ambiguous-column"))
    }
}

impl Column {
    /// Whether the column stays the same within each of several runs, as the parameter of a sweep does.
    fn is_parameter(&self, runs: &[Range<usize>]) -> bool {
        let is_constant = |rows: &Range<usize>| self.values.get(rows.clone()).is_some_and(time::is_constant);
        !runs.is_empty() && runs.iter().all(is_constant)
    }
}
