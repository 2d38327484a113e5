//! The columns of a log: found by the words of their headings, and read in °C and seconds.

use crate::error::{ErrorExt, require};
use crate::interface::{Column, DataTable, DataTableExt, Record, TimeAxis};
use crate::{Error, Result};

const ABSOLUTE_ZERO_C: f64 = -273.15;

/// Whether the heading holds one of `words`, in any letter case. `Tmin` and `MinTemp` hold `min`.
pub(super) fn says(column: &Column, words: &[&str]) -> bool {
    let name = column.name.to_lowercase();
    let is_word = |part: &str| {
        let bare = [Some(part), part.strip_prefix('t'), part.strip_prefix("temp"), part.strip_suffix("temp")];
        bare.into_iter().flatten().any(|bare| words.contains(&bare))
    };
    name.split(|c: char| !c.is_alphabetic()).any(is_word)
}

/// The one column that `fits`, if any. `what` names it in the error for several.
pub(super) fn only<'t>(table: &'t DataTable, what: &str, fits: impl Fn(&Column) -> bool) -> Result<Option<&'t Column>> {
    let found: Vec<&Column> = table.columns.iter().filter(|column| fits(column)).collect();
    require!(found.len() <= 1, "{}: {} could each be {what}", table.name, headings(found));
    Ok(found.first().copied())
}

pub(super) fn headings<'t>(columns: impl IntoIterator<Item = &'t Column>) -> String {
    columns.into_iter().map(|column| format!("`{}`", column.name)).collect::<Vec<_>>().join(", ")
}

/// The scale and offset from the column's unit to °C, if that is a unit of temperature.
pub(super) fn to_celsius(column: &Column) -> Option<(f64, f64)> {
    let unit = column.unit.to_lowercase().replace(['°', 'º', ' ', '_'], "");
    match unit.trim_start_matches("degrees").trim_start_matches("deg") {
        "c" | "℃" | "celsius" => Some((1.0, 0.0)),
        "k" | "kelvin" => Some((1.0, ABSOLUTE_ZERO_C)),
        "f" | "℉" | "fahrenheit" => Some((1.0 / 1.8, -32.0 / 1.8)),
        _ => None,
    }
}

/// A row of units has `-` for none. The reader takes the end of `temp_min` for a unit, which it is not.
pub(super) fn has_no_unit(column: &Column) -> bool {
    ["", "-"].contains(&column.unit.as_str()) || (column.unit.eq_ignore_ascii_case("min") && says(column, &["min"]))
}

pub(super) fn warn_if_unitless(table: &DataTable, temperatures: &[&Column], record: &mut Record) {
    let unitless = headings(temperatures.iter().copied().filter(|column| has_no_unit(column)));
    if !unitless.is_empty() {
        record.warn("assumed-unit", format!("{}: there is no unit for {unitless}, so °C is assumed", table.name));
    }
}

/// A column without a unit is in °C.
pub(super) fn celsius(table: &DataTable, column: &Column) -> Result<Vec<f64>> {
    let Some((scale, offset)) = to_celsius(column).or(has_no_unit(column).then_some((1.0, 0.0))) else {
        let (name, unit) = (&column.name, &column.unit);
        return Err(Error::input(format!("{}: `{name}` is in `{unit}`, and not in °C, K or °F", table.name)));
    };
    let values: Vec<f64> = numbers(table, column)?.iter().map(|value| scale * value + offset).collect();
    match values.iter().position(|value| *value < ABSOLUTE_ZERO_C) {
        Some(row) => Err(Error::input(format!("{}: `{}` is below absolute zero", table.place(row), column.name))),
        None => Ok(values),
    }
}

/// A column without a unit is in seconds.
pub(super) fn seconds(table: &DataTable, column: &Column, record: &mut Record) -> Result<Vec<f64>> {
    let factor = table.seconds_per_unit(column, record);
    let factor = factor.map_err(|error| error.at(format_args!("{}: `{}`", table.name, column.name)))?;
    Ok(numbers(table, column)?.iter().map(|value| factor * value).collect())
}

/// One finite number for each row of the table.
pub(super) fn numbers<'c>(table: &DataTable, column: &'c Column) -> Result<&'c [f64]> {
    let rows = table.columns.iter().map(|column| column.values.len()).max().unwrap_or(0);
    match (0..rows).find(|row| !column.values.get(*row).is_some_and(|value| value.is_finite())) {
        Some(row) => Err(Error::input(format!("{}: `{}` is missing or not finite", table.place(row), column.name))),
        None => Ok(&column.values),
    }
}
