//! The cycles of a log, which has either a row for each cycle or temperature against time.

use std::ops::Range;

use super::columns::{celsius, has_no_unit, headings, numbers, only, says, seconds, to_celsius, warn_if_unitless};
use super::holes;
use super::interface::Input;
use crate::error::{ErrorExt, require};
use crate::interface::{Axis, Chart, Column, DataTable, DataTableExt, Record, Stroke, TimeAxis};
use crate::{Error, Result, units};

/// A cycle begins above the first of these parts of the way from the ambient to the band, and ends below the second.
const HOT_AND_COLD: [f64; 2] = [0.6, 0.4];
/// A gap in the log that is shorter than this part of the time on the plateau is no hole.
const SHORTEST_HOLE: f64 = 0.05;
/// How a heading may call the time on the plateau.
const HOLD: [&str; 5] = ["hold", "holding", "dwell", "soak", "plateau"];

/// What a log says of one cycle, in °C and seconds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cycle {
    pub number: usize,
    pub low: f64,
    pub high: f64,
    /// Before heating.
    pub start: Option<f64>,
    pub plateau: Option<f64>,
    /// Until the same point of the next cycle.
    pub duration: Option<f64>,
    /// The length of the holes in the log that touch the plateau, if there are any.
    pub unseen: Option<f64>,
}

pub(super) fn cycles(table: &DataTable, input: &Input, record: &mut Record) -> Result<Vec<Cycle>> {
    require!(input.band_c[0] < input.band_c[1], "band_c must rise");
    require!(input.band_c[0] > input.ambient_c, "band_c must lie above ambient_c");
    require!(table.columns.iter().any(|column| !column.values.is_empty()), "{}: the log has no rows", table.name);
    if let Some(key) = &input.channel {
        return from_series(table, table.column(key)?, input, record);
    }
    let low = only(table, "the plateau's low", |c| says(c, &["low", "lowest", "min", "minimum"]) && !is_time(c))?;
    let high = only(table, "the plateau's high", |c| says(c, &["high", "highest", "max", "maximum"]))?;
    if let (Some(low), Some(high)) = (low, high) {
        warn_if_unitless(table, &[low, high], record);
        return from_rows(table, [low, high], input, record);
    }
    let what = "the conductor's temperature: choose one with channel=";
    let is_temperature = |c: &Column| to_celsius(c).is_some() || says(c, &["temp", "temperature", "theta"]);
    let is_aim = |c: &Column| says(c, &["setpoint", "set", "target", "limit"]);
    let is_other = |c: &Column| says(c, &["ambient", "air", "room", "sheath", "surface"]) || is_aim(c);
    let is_conductor = |c: &Column| says(c, &["conductor", "core"]) && !is_aim(c);
    let named = only(table, what, |c| is_conductor(c) && (c.unit.is_empty() || is_temperature(c)))?;
    let conductor = named.map_or_else(|| only(table, what, |c| is_temperature(c) && !is_other(c)), |c| Ok(Some(c)))?;
    from_series(table, conductor.ok_or_else(|| unknown_layout(table))?, input, record)
}

fn unknown_layout(table: &DataTable) -> Error {
    Error::input(format!(
        "{}: a log needs the columns `low` and `high`, with a row for each cycle, or the columns `time` and \
         `temperature` (or channel=); this one has {}",
        table.name,
        headings(&table.columns)
    ))
}

fn is_time(column: &Column) -> bool {
    says(column, &["time", "hour", "hours", "elapsed", "duration"])
        || (units::factor(&column.unit, "s").is_ok() && !column.unit.eq_ignore_ascii_case("min"))
        || (says(column, &["hold"]) && column.unit.eq_ignore_ascii_case("min"))
        || (column.unit.is_empty() && HOLD.contains(&column.name.to_lowercase().as_str()))
        // `plateau_min` is its lowest temperature.
        || (says(column, &HOLD) && column.unit.eq_ignore_ascii_case("min") && !says(column, &["min"]))
}

fn from_rows(table: &DataTable, [low, high]: [&Column; 2], input: &Input, record: &mut Record) -> Result<Vec<Cycle>> {
    let (lows, highs) = (celsius(table, low)?, celsius(table, high)?);
    let start = only(table, "the temperature at the start", |c| says(c, &["start", "initial"]) && !is_time(c))?;
    let starts = start.map(|column| celsius(table, column)).transpose()?;
    let plateau = only(table, "the time on the plateau", |c| says(c, &HOLD) && is_time(c))?;
    let plateaus = plateau.map(|column| seconds(table, column, record)).transpose()?;
    let counter = only(table, "the cycle's number", |c| {
        says(c, &["cycle"]) && !is_time(c) && has_no_unit(c) && !says(c, &["min"])
    })?;
    let counts = counter.map(|column| numbers(table, column)).transpose()?;
    let other_times: Vec<&Column> = table.columns.iter().filter(|column| is_time(column)).collect();
    if plateau.is_none() && !other_times.is_empty() {
        let (name, listed) = (&table.name, headings(other_times));
        let advice = "head that column as in `hold (min)`";
        record.warn(
            "unused-column",
            format!("{name}: the time on the plateau is not audited. If {listed} holds it, {advice}"),
        );
    }
    let usual = Input::default();
    for (key, is_set, column, what) in [
        ("hold_s", input.hold_s != usual.hold_s, plateau, "the time on the plateau"),
        ("cooled_within_k", input.cooled_within_k != usual.cooled_within_k, start, "the temperature at the start"),
    ] {
        if column.is_none() && (is_set || record.named_inputs.iter().any(|named| named == key)) {
            record.warn("unused-input", format!("`{key}` is unused in this run: the log has no column for {what}"));
        }
    }

    let cycle = |row: usize| {
        require!(lows[row] <= highs[row], "{}: `{}` is above `{}`", table.place(row), low.name, high.name);
        let number = counts.map_or(row as f64 + 1.0, |counts| counts[row]);
        let rises = row == 0 || counts.is_none_or(|counts| counts[row - 1] < number);
        require!(
            number >= 0.0 && number.fract() == 0.0 && rises,
            "{}: the cycle's number must be whole, and above the one before",
            table.place(row)
        );
        let of_row = |values: &Option<Vec<f64>>| values.as_ref().map(|values| values[row]);
        let (low, high, start, plateau) = (lows[row], highs[row], of_row(&starts), of_row(&plateaus));
        Ok(Cycle { number: number as usize, low, high, start, plateau, duration: None, unseen: None })
    };
    (0..lows.len()).map(cycle).collect()
}

fn from_series(table: &DataTable, conductor: &Column, input: &Input, record: &mut Record) -> Result<Vec<Cycle>> {
    let is_clock = |time: &&Column| !std::ptr::eq(*time, conductor) && !says(time, &["cycle"]);
    let time = table.time_column().filter(is_clock).ok_or_else(|| unknown_layout(table))?;
    warn_if_unitless(table, &[conductor], record);
    let series = Series { times: seconds(table, time, record)?, temperatures: celsius(table, conductor)? };
    if let Some(row) = series.times.windows(2).position(|pair| pair[1] < pair[0]) {
        return Err(Error::input(format!("{}: the time runs backwards", table.place(row + 1))));
    }
    if record.wants_pictures {
        let hours = series.times.iter().map(|time| (time - series.times[0]) / 3600.0);
        let points = hours.zip(&series.temperatures).map(|(hour, temperature)| [hour, *temperature]);
        let (x, y) = (Axis::linear("Time", "h"), Axis::linear("Conductor temperature", "°C"));
        record.charts.push(Chart::new("log", "The log", x, y).with("conductor", Stroke::Line, points));
    }
    let holes = holes::find(&series.times, SHORTEST_HOLE * input.hold_s);
    if let Some(&row) = holes.first() {
        let (place, hours) = (table.place(row), (series.times[row] - series.times[row - 1]) / 3600.0);
        let message =
            format!("{place}: the log has a hole of {hours:.2} h before this row (holes in all: {})", holes.len());
        record.warn("hole-in-log", message);
    }
    Ok(series.cycles(input.ambient_c, input.band_c[0], &holes))
}

struct Series {
    times: Vec<f64>,
    temperatures: Vec<f64>,
}

impl Series {
    /// A plateau lasts from the first time that the temperature reaches `floor` to the last, so it includes any dip.
    ///
    /// `holes` are the rows that follow a hole.
    fn cycles(&self, ambient: f64, floor: f64, holes: &[usize]) -> Vec<Cycle> {
        let [hot, cold] = HOT_AND_COLD.map(|part| ambient + part * (floor - ambient));
        let spells = self.hot_spells(hot, cold);
        let onset = |spell: &Range<usize>| self.crossing(spell.start, spell.start.saturating_sub(1), hot);
        let cycle = |(k, spell): (usize, &Range<usize>)| {
            let since_previous = k.checked_sub(1).map_or(0, |previous| spells[previous].end)..spell.start + 1;
            let high = self.temperatures[spell.clone()].iter().copied().fold(f64::NEG_INFINITY, f64::max);
            let in_band = || spell.clone().filter(|row| self.temperatures[*row] >= floor);
            let (low, plateau) = in_band().next().zip(in_band().next_back()).map_or((high, 0.0), |(first, last)| {
                let begin = self.crossing(first, first.saturating_sub(1), floor);
                (self.lowest(first..last + 1), self.crossing(last, (last + 1).min(self.times.len() - 1), floor) - begin)
            });
            let duration = spells.get(k + 1).map(|next| onset(next) - onset(spell));
            let plateau_rows = in_band().next().zip(in_band().next_back()).unwrap_or((spell.start, spell.end - 1));
            let touching = holes.iter().filter(|row| (plateau_rows.0..=plateau_rows.1 + 1).contains(row));
            Cycle {
                unseen: touching.map(|row| self.times[*row] - self.times[row - 1]).reduce(|sum, gap| sum + gap),
                number: k + 1,
                low,
                high,
                start: Some(self.lowest(since_previous)),
                plateau: Some(plateau),
                duration,
            }
        };
        spells.iter().enumerate().map(cycle).collect()
    }

    /// The rows from each rise above `hot` until the next fall below `cold`.
    fn hot_spells(&self, hot: f64, cold: f64) -> Vec<Range<usize>> {
        let rows = self.temperatures.len();
        let (mut spells, mut end) = (Vec::new(), 0);
        while let Some(begin) = (end..rows).find(|row| self.temperatures[*row] > hot) {
            end = (begin + 1..rows).find(|row| self.temperatures[*row] < cold).unwrap_or(rows);
            spells.push(begin..end);
        }
        spells
    }

    fn lowest(&self, rows: Range<usize>) -> f64 {
        self.temperatures[rows].iter().copied().fold(f64::INFINITY, f64::min)
    }

    /// The time at `level`, on the line from the row `above` it to a neighbour. At the log's ends the two are one row.
    fn crossing(&self, above: usize, neighbour: usize, level: f64) -> f64 {
        let fall = self.temperatures[above] - self.temperatures[neighbour];
        let part = if fall > 0.0 { (self.temperatures[above] - level) / fall } else { 0.0 };
        self.times[above] + part * (self.times[neighbour] - self.times[above])
    }
}
