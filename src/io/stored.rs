//! The files that runs leave behind, and that later commands read.

pub(crate) mod folder;

use std::fmt::Display;
use std::path::Path;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::{atomic, inputs};
use crate::error::{ErrorExt, require};
use crate::{Error, Result};

#[derive(Deserialize)]
struct Versioned {
    format: u32,
}

/// Refuses a file of another format. `what` is the word for its version, such as "case format".
pub(crate) fn require_format<T: PartialEq + Display>(what: &str, found: T, readable: T) -> Result<()> {
    require!(
        code: "unknown-format",
        found == readable,
        "this is {what} {found}, and this release reads format {readable}"
    );
    Ok(())
}

/// Reads a JSON file whose key `format` must be `format`.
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

/// Sixteen hexadecimal digits that are the same for the same `parts`, on every machine and in every release.
pub(crate) fn digest<T: AsRef<[u8]>>(parts: impl IntoIterator<Item = T>) -> String {
    let mut hash = xxhash_rust::xxh3::Xxh3::new();
    for part in parts {
        hash.update(&(part.as_ref().len() as u64).to_le_bytes());
        hash.update(part.as_ref());
    }
    format!("{:016x}", hash.digest())
}
