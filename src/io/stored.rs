//! The JSON files that runs leave behind, and that later commands read.

use std::fmt::Display;
use std::path::Path;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::{atomic, inputs};
use crate::error::require;
use crate::{Error, Result};

#[derive(Deserialize)]
struct Versioned {
    format: u32,
}

/// Refuses a file of another format. `what` is the word for its version, such as "case format".
pub(crate) fn require_format<T: PartialEq + Display>(what: &str, found: T, readable: T) -> Result<()> {
    require!(found == readable, "this is {what} {found}, and this release reads format {readable}");
    Ok(())
}

pub(crate) fn read<T: DeserializeOwned>(path: &Path, format: u32) -> Result<T> {
    let (name, text) = (path.display(), inputs::read_text(path)?);
    let failed =
        |cause: serde_json::Error| Error::input(format!("{name}:{}: not a stored result: {cause}", cause.line()));
    let found = serde_json::from_str::<Versioned>(&text).map_err(failed)?.format;
    require_format("format", found, format).map_err(|error| error.at(&name))?;
    serde_json::from_str(&text).map_err(failed)
}

pub(crate) fn write(path: &Path, value: &impl Serialize) -> Result<()> {
    let text = serde_json::to_string_pretty(value).map_err(|cause| Error::input(cause.to_string()))?;
    atomic::write(path, text + "\n")
}
