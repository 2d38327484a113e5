//! Writes the inputs of an exact solution into a statement or a drawing, so that each dimension is typed once.

use crate::error::{ErrorExt, unknown};
use crate::interface::{Model, Value, Values};
use crate::io::digits::round_to;
use crate::{Error, Result, units};

/// `text` with each `{{NAME}}`, or `{{NAME in UNIT}}`, replaced by the value of that input.
pub(super) fn fill(text: &str, exact: &Model, inputs: &Values) -> Result<String> {
    let mut parts = text.split("{{");
    let mut filled = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let unclosed =
            || Error::input(format!("`{{{{{}` has no closing `}}}}`", part.lines().next().unwrap_or_default()));
        let (placeholder, rest) = part.split_once("}}").ok_or_else(unclosed)?;
        let (name, unit) =
            placeholder.split_once(" in ").map_or((placeholder, None), |(name, unit)| (name, Some(unit)));
        let entry =
            exact.input(name.trim()).ok_or_else(|| unknown("input", name, inputs.keys().map(String::as_str)))?;
        let factor = unit.map_or(Ok(1.0), |unit| units::factor(entry.unit, unit.trim())).map_err(|e| e.at(name))?;
        filled += &written(&inputs[entry.name], factor);
        filled += rest;
    }
    Ok(filled)
}

fn written(value: &Value, factor: f64) -> String {
    match value {
        Value::Number(number) => match round_to(factor * number, 1e-14 * (factor * number).abs()) {
            large if large.abs() >= 1e6 => format!("{large:e}"),
            rounded => Value::Number(rounded).to_string(),
        },
        Value::List(items) => {
            format!("[{}]", items.iter().map(|item| written(item, factor)).collect::<Vec<_>>().join(", "))
        }
        other => other.to_string(),
    }
}
