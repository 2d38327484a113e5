//! Reads what a solver printed: its outputs, or the part of its log that tells why there are none.

use serde_json::Map;

use crate::interface::{Value, Values};
use crate::suite::outside::fields;

/// Beside the outputs or among them: how many unknowns the solver had.
pub(super) const UNKNOWNS: &str = "unknowns";
const QUOTED_CHARACTERS: usize = 200;
/// Only this many lines at the end of a log are looked at.
const LAST_LINES: usize = 12;
/// Objects may be nested this deep.
const DEEPEST: usize = 32;
const WORDS_OF_FAILURE: [&str; 5] = ["error", "exception", "fatal", "panic", "not found"];

/// What a solver has answered.
#[derive(Debug, PartialEq)]
pub(super) enum Reply {
    Outputs(Values),
    /// It does not claim this point, for this reason.
    Unsupported(String),
    /// Its last answer, which starts with this line, is no JSON.
    Unreadable(String),
    Nothing,
}

/// The last JSON object, which may have lines of a log around it. It is the outputs, or has them under `outputs`.
pub(super) fn read(printed: &str) -> Reply {
    let printed = as_shown(printed);
    let (mut reply, mut rest) = (Reply::Nothing, printed.as_str());
    while !rest.is_empty() {
        let line = rest.split_inclusive('\n').next().unwrap_or(rest);
        let Some(inside) = line.trim_start().starts_with('{').then(|| rest.trim_start()[1..].trim_start()) else {
            rest = &rest[line.len()..];
            continue;
        };
        let object = object_at_start_of(rest);
        // A line of a log may start with a brace too, but hardly with a brace and a quoted name, or the name of an output.
        let names_output = matches!(&reply, Reply::Outputs(earlier) if earlier.keys().map(String::as_str).chain(["outputs"]).any(|name| starts_with_key(inside, name)));
        match &object {
            Some((object, _)) => reply = Reply::of(object),
            None if inside.is_empty() || inside.starts_with('"') || names_output => {
                reply = Reply::Unreadable(line.trim().chars().take(QUOTED_CHARACTERS).collect());
            }
            None => {}
        }
        rest = &rest[object.map_or(line.len(), |(_, length)| length)..];
    }
    reply
}

fn starts_with_key(text: &str, name: &str) -> bool {
    text.trim_start_matches('\'')
        .strip_prefix(name)
        .is_some_and(|rest| rest.trim_start_matches(['\'', ' ']).starts_with([':', '=']))
}

impl Reply {
    fn of(object: &Map<String, serde_json::Value>) -> Self {
        let outputs = object.get("outputs").and_then(|outputs| outputs.as_object()).unwrap_or(object);
        match [object, outputs].into_iter().find_map(|own| own.get("unsupported")?.as_str()) {
            Some(why) => Self::Unsupported(why.chars().take(QUOTED_CHARACTERS).collect()),
            None => {
                let numbers = outputs
                    .iter()
                    .chain(object.get_key_value(UNKNOWNS))
                    .map(|(name, value)| (name.clone(), from_json(value)));
                let whole =
                    [object, outputs].into_iter().find_map(|own| own.get(fields::KEY).filter(|own| own.is_object()));
                let whole = whole.map(|own| (fields::KEY.to_owned(), Value::Text(own.to_string())));
                Self::Outputs(numbers.chain(whole).collect())
            }
        }
    }
}

/// The text without colour codes, and with a new line wherever a progress bar goes back to write over itself.
fn as_shown(printed: &str) -> String {
    let (mut shown, mut characters) = (String::with_capacity(printed.len()), printed.chars());
    while let Some(character) = characters.next() {
        match character {
            '\u{1b}' => match characters.next() {
                Some('[') => {
                    shown.extend(characters.find(|c| ('@'..='~').contains(c)).filter(|last| *last == 'G').map(|_| '\n'))
                }
                Some(']') => drop(characters.find(|c| ['\u{7}', '\\', '\n'].contains(c))),
                Some('(' | ')') => drop(characters.next()),
                _ => {}
            },
            '\r' | '\u{8}' => shown.push('\n'),
            '\u{feff}' => {}
            _ => shown.push(character),
        }
    }
    shown
}

/// The object that `text` starts with, and its length. JSON has no `NaN` or `Infinity`, but Python and C print them,
/// so they are read as null.
fn object_at_start_of(text: &str) -> Option<(Map<String, serde_json::Value>, usize)> {
    let (mut mended, mut word) = (String::new(), String::new());
    let (mut depth, mut is_quoted, mut is_escaped) = (0, false, false);
    for (at, c) in text.char_indices() {
        if !is_quoted && (c.is_ascii_alphanumeric() || "+-.".contains(c)) {
            word.push(c);
            continue;
        }
        mended += match word.parse::<f64>() {
            Ok(number) if !number.is_finite() => "null",
            Err(_) if !["", "true", "false", "null"].contains(&word.as_str()) => return None,
            _ => &word,
        };
        word.clear();
        mended.push(c);
        match c {
            '"' if !is_escaped => is_quoted = !is_quoted,
            '{' if !is_quoted && depth < DEEPEST => depth += 1,
            '{' if !is_quoted => return None,
            '}' if !is_quoted && depth == 1 => return Some((serde_json::from_str(&mended).ok()?, at + 1)),
            '}' if !is_quoted => depth -= 1,
            _ => {}
        }
        is_escaped = is_quoted && c == '\\' && !is_escaped;
    }
    None
}

/// Whatever is no number is NaN, and so keeps its place in an array and fails if it is compared.
fn from_json(value: &serde_json::Value) -> Value {
    match value {
        serde_json::Value::Array(items) => Value::List(items.iter().map(from_json).collect()),
        serde_json::Value::Bool(flag) => Value::Flag(*flag),
        other => Value::Number(other.as_f64().unwrap_or(f64::NAN)),
    }
}

/// The last lines of a log that are not empty.
pub(super) fn last_lines(log: &str) -> Vec<String> {
    let log = as_shown(log);
    let lines = log.lines().rev().filter(|line| !line.trim().is_empty()).take(LAST_LINES);
    let mut lines: Vec<String> = lines.map(|line| line.chars().take(QUOTED_CHARACTERS).collect()).collect();
    lines.reverse();
    lines
}

/// The last line that speaks of a failure, or else the last line of all.
pub(super) fn telling_line(log: &str) -> String {
    let lines = last_lines(log);
    let tells = |line: &&String| WORDS_OF_FAILURE.iter().any(|word| line.to_lowercase().contains(word));
    lines.iter().rfind(tells).or(lines.last()).map_or("it printed nothing", |line| line.trim()).to_owned()
}
