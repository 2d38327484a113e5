//! A measured response, from the user's table. A heading only says which column is which.

use crate::Result;
use crate::error::{ErrorExt, require};
use crate::interface::{Column, DataTable, DataTableExt, Record};
use crate::units;

const MOST_COLUMNS: usize = 64;
/// A longer response is averaged in about this many bins.
const MOST_POINTS: usize = 1000;
/// No instrument spans more dB than this.
const MOST_LEVEL: f64 = 300.0;

pub(super) struct Response {
    /// The file and the column, for messages.
    pub name: String,
    /// Rising.
    pub frequencies_hz: Vec<f64>,
    pub levels_db: Vec<f64>,
}

/// The chosen column, or every column in dB, from 1 Hz up to `top_hz`.
pub(super) fn read(
    table: &DataTable,
    channel: Option<&str>,
    top_hz: f64,
    record: &mut Record,
) -> Result<Vec<Response>> {
    let (name, columns) = (&table.name, &table.columns);
    require!(code: "bad-response", columns.len() > 1, "{name}: a response needs a column of frequency and one of dB");
    let is_frequency =
        |column: &&Column| units::factor(&column.unit, "Hz").is_ok() || column.name.to_lowercase().starts_with("freq");
    let frequency = columns.iter().find(is_frequency).unwrap_or(&columns[0]);
    let to_hz = match frequency.unit.as_str() {
        "" => 1.0,
        unit => units::factor(unit, "Hz").map_err(|error| error.at(format!("{name}: the frequency")))?,
    };
    let others = || columns.iter().filter(|column| !std::ptr::eq(*column, frequency));
    let chosen: Vec<&Column> = match channel {
        Some(key) => vec![table.column(key).map_err(|error| error.at("channel"))?],
        None if others().any(is_in_db) => others().filter(|column| is_in_db(column)).collect(),
        None => others().take(1).collect(),
    };
    require!(code: "bad-response", chosen.len() <= MOST_COLUMNS, "{name}: over {MOST_COLUMNS} columns: give a channel");
    if frequency.unit.is_empty() || !is_in_db(chosen[0]) {
        record.warn("assumed-unit", format!("{name}: without a unit, a frequency is taken in Hz and a level in dB"));
    }
    if frequency.values.iter().any(|value| value * to_hz > top_hz * (1.0 + 1e-6)) {
        record.warn("response-cut", format!("{name}: the rows above max_frequency_hz are left out"));
    }
    let response = |column: &Column| {
        let name = if column.name.is_empty() { name.clone() } else { format!("{name}, `{}`", column.name) };
        let is_level = (is_in_db(column) || column.unit.is_empty()) && !std::ptr::eq(column, frequency);
        require!(code: "bad-response", is_level, "{name}: this column is no level in dB");
        let mut points = Vec::new();
        for (row, (value, &level)) in frequency.values.iter().zip(&column.values).enumerate() {
            let is_absurd = *value < 0.0 || level.abs() > MOST_LEVEL;
            require!(
                code: "bad-response",
                !is_absurd,
                "{}: a frequency cannot be negative, nor a level beyond ±{MOST_LEVEL} dB",
                table.place(row)
            );
            if (1.0..=top_hz * (1.0 + 1e-6)).contains(&(value * to_hz)) && !level.is_nan() {
                points.push([value * to_hz, level]);
            }
        }
        require!(code: "bad-response", !points.is_empty(), "{name}: no row lies between 1 Hz and max_frequency_hz");
        points.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let (frequencies_hz, levels_db) = thinned(&points).into_iter().map(|[hz, db]| (hz, db)).unzip();
        Ok(Response { name, frequencies_hz, levels_db })
    };
    chosen.into_iter().map(response).collect()
}

fn is_in_db(column: &Column) -> bool {
    let (unit, name) = (column.unit.to_lowercase(), column.name.to_lowercase());
    unit.starts_with("db") || (unit.is_empty() && name.split(|c: char| !c.is_alphabetic()).any(|word| word == "db"))
}

/// The bins are even in the logarithm of the frequency.
fn thinned(points: &[[f64; 2]]) -> Vec<[f64; 2]> {
    if points.len() <= MOST_POINTS {
        return points.to_vec();
    }
    let (first, last) = (points[0][0], points[points.len() - 1][0]);
    let bin = |point: &[f64; 2]| (MOST_POINTS as f64 * (point[0] / first).ln() / (last / first).ln()) as usize;
    let mean = |bin: &[[f64; 2]]| [0, 1].map(|k| bin.iter().map(|point| point[k]).sum::<f64>() / bin.len() as f64);
    points.chunk_by(|a, b| bin(a) == bin(b)).map(mean).collect()
}
