//! The time axis of a recording whose file has a sampling rate or an increment among its settings.

use super::heading::Heading;
use super::number;
use super::options::Mark;
use super::quantity::unit_of;
use super::record::Record;
use crate::interface::{Column, DataTable, DataTableExt, TimeAxis, is_counter};
use crate::units;

const INTERVAL_SETTINGS: [&str; 6] =
    ["increment", "xincrement", "sample_interval", "sampling_interval", "delta_x", "dt"];
const RATE_SETTINGS: [&str; 4] = ["sample_rate", "sampling_rate", "sample_frequency", "sampling_frequency"];
const START_SETTINGS: [&str; 3] = ["start", "xorigin", "x0"];
const TIME_UNIT_SETTINGS: [&str; 6] = ["horizontal_units", "x_unit", "x_units", "xunits", "time_unit", "time_units"];

/// Gives a table without times those that its settings imply. They replace a column that only counts the rows.
pub(super) fn add_time_from_settings(table: &mut DataTable, head: &[Record], decimal: Option<Mark>) {
    let time_unit = head.iter().find_map(|record| {
        let (label, inline) = record.cell(0).split_once(['=', ':']).unwrap_or((record.cell(0), record.cell(1)));
        let unit = if inline.trim().is_empty() { record.cell(1) } else { inline.trim() };
        let is_named = TIME_UNIT_SETTINGS.contains(&label.trim().to_lowercase().replace(' ', "_").as_str());
        (is_named && units::factor(unit, "s").is_ok()).then_some(unit)
    });
    // A setting's value stands to the right of its name or under it, or after `=` or `:` in the same cell.
    let setting = |names: &[&str], unit: &str| {
        let cells = head.iter().enumerate().flat_map(|(at, record)| (0..record.width()).map(move |k| (at, record, k)));
        cells.into_iter().find_map(|(at, record, k)| {
            let (label, inline) = record.cell(k).split_once(['=', ':']).unwrap_or((record.cell(k), ""));
            let heading = Some(Heading::parse(label, "")).filter(|heading| names.contains(&heading.key().as_str()))?;
            let below = head.get(at + 1).map_or("", |next| next.cell(k));
            let (value, trailing) = [inline.trim(), record.cell(k + 1), below].into_iter().find_map(|text| {
                let (digits, trailing) = text.split_once(' ').unwrap_or_else(|| {
                    let unit = unit_of(text);
                    text.strip_suffix(unit).map_or((text, ""), |digits| (digits, unit))
                });
                let number = number::read(digits, decimal)?;
                (decimal.is_some() || number.clue != number::Clue::Either(Mark::Comma))
                    .then_some((number.value, trailing))
            })?;
            let beside = Some(record.cell(k + 2)).filter(|cell| units::factor(cell, unit).is_ok());
            let stated = [&heading.unit, trailing].into_iter().find(|unit| !unit.is_empty()).or(beside);
            let stated = stated.or(time_unit.filter(|_| unit == "s"));
            Some(value * stated.map_or(Some(1.0), |stated| units::factor(stated, unit).ok())?)
        })
    };
    if table.time_column().is_some() {
        return;
    }
    let interval = setting(&INTERVAL_SETTINGS, "s").or_else(|| setting(&RATE_SETTINGS, "Hz").map(f64::recip));
    let Some(interval) = interval.filter(|interval| *interval > 0.0 && interval.is_finite()) else { return };
    let start = setting(&START_SETTINGS, "s").unwrap_or(0.0);
    let counts = match table.columns.first().filter(|first| is_counter(first) && table.columns.len() > 1) {
        Some(_) => table.columns.remove(0).values,
        None => (0..table.lines().len()).map(|row| row as f64).collect(),
    };
    table
        .columns
        .insert(0, Column::new("time", "s", counts.into_iter().map(|count| start + interval * count).collect()));
}
