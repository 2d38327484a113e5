//! A model's inputs from what users write: TOML, `key=value` and the files that those name.

pub(super) mod files;

use std::path::Path;
use std::sync::Arc;

pub(crate) use files::{Files, Folder, decode, line_of, parse_toml, read, read_text, with_options};

use super::device;
use super::table::ReadOptions;
use crate::error::ErrorExt;
use crate::interface::{Kind, Model, Value, Values};
use crate::{Error, Result, gmsh};

pub(crate) fn from_toml(value: &toml::Value) -> Result<Value> {
    Ok(match value {
        toml::Value::Integer(number) => Value::Number(*number as f64),
        toml::Value::Float(number) => Value::Number(*number),
        toml::Value::Boolean(flag) => Value::Flag(*flag),
        toml::Value::String(text) => Value::Text(text.clone()),
        toml::Value::Array(items) => Value::List(items.iter().map(from_toml).collect::<Result<_>>()?),
        other => {
            return Err(Error::input(format!("expected a number, a word or a list, found a {}", other.type_str())));
        }
    })
}

/// A number, a TOML value, or failing those the text itself.
pub(crate) fn from_text(text: &str) -> Value {
    let as_toml = || from_toml(&text.trim().parse().ok()?).ok();
    // A list of bare words, as in [inner,outer].
    let as_words = || {
        let items = text.trim().strip_prefix('[')?.strip_suffix(']').filter(|items| !items.contains(['[', ']']))?;
        Some(Value::List(items.split(',').map(|item| from_text(item.trim())).collect()))
    };
    text.trim()
        .parse()
        .ok()
        .map(Value::Number)
        .or_else(as_toml)
        .or_else(as_words)
        .unwrap_or_else(|| Value::Text(text.to_owned()))
}

/// Checks one input against its kind and limits, after reading the file that it names, if it is a file.
pub(crate) fn resolve(model: &Model, name: &str, value: Value, files: &dyn Files) -> Result<Value> {
    let name = model.key(name);
    let value = match model.input(name).map(|entry| entry.kind) {
        Some(Kind::Table) => Value::Table(Arc::new(files::read_numbers(files, &value.to_string())?)),
        Some(Kind::Device) => Value::Device(Arc::new(device::read(&value.to_string(), files)?)),
        Some(Kind::Mesh) => {
            let (path, bytes) = files.read(&value.to_string())?;
            Value::Mesh(Arc::new(gmsh::read(&path, &bytes)?))
        }
        // One item needs no brackets.
        Some(Kind::List(_, None)) if !matches!(value, Value::List(_)) => Value::List(vec![value]),
        _ => value,
    };
    let mut complete = (model.complete)(&Values::from([(name.to_owned(), value)]))?;
    Ok(complete.remove(name).unwrap_or(Value::Absent))
}

/// The inputs in a TOML file of `key = value` lines. Files that it names are beside it.
pub(crate) fn from_file(model: &Model, path: &Path, options: &ReadOptions) -> Result<Values> {
    let (name, text) = (path.display().to_string(), read_text(path)?);
    let folder = Folder(path.parent().unwrap_or(Path::new("")), options);
    let entries: indexmap::IndexMap<String, toml::Spanned<toml::Value>> = parse_toml(&name, &text)?;
    let entry = |(key, value): (String, toml::Spanned<toml::Value>)| {
        let resolved = from_toml(value.get_ref()).and_then(|given| resolve(model, &key, given, &folder));
        Ok((
            model.key(&key).to_owned(),
            resolved.map_err(|error| error.at(format_args!("{name}:{}", line_of(&text, value.span().start))))?,
        ))
    };
    entries.into_iter().map(entry).collect()
}

pub(crate) fn to_json(value: &Value) -> serde_json::Value {
    match value {
        Value::Absent => serde_json::Value::Null,
        Value::Number(number) if number.fract() == 0.0 && number.abs() < 1e15 => (*number as i64).into(),
        Value::Number(number) => (*number).into(),
        Value::Flag(flag) => (*flag).into(),
        Value::List(items) => items.iter().map(to_json).collect(),
        Value::Array(array) => to_json(&array.to_lists()),
        Value::Text(_) | Value::Table(_) | Value::Mesh(_) | Value::Device(_) => value.to_string().into(),
    }
}

/// An object of the values that are set.
pub(crate) fn values_to_json(values: &Values) -> serde_json::Value {
    let set = values.iter().filter(|(_, value)| **value != Value::Absent);
    set.map(|(name, value)| (name.clone(), to_json(value))).collect()
}
