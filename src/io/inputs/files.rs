//! Finds and reads the files that users name, as bytes, text, TOML or a table of numbers.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use serde::de::DeserializeOwned;

use crate::error::{ErrorExt, require};
use crate::interface::DataTable;
use crate::io::table::{self, ReadOptions};
use crate::{Error, Result};

const LARGEST_FILE: u64 = 2_000_000_000;

/// Where the files that inputs name are found, and how their tables are read.
pub(crate) trait Files {
    /// The file's path, for messages, and its contents.
    fn read(&self, file: &str) -> Result<(String, Vec<u8>)>;
    fn options(&self) -> &ReadOptions;
    /// Whether the options may be meant for another file than these.
    fn shares_options(&self) -> bool {
        false
    }
}

/// Reads a table. Options that may be meant for another file apply only if it cannot be read without them.
pub(crate) fn with_options<T>(files: &dyn Files, read: impl Fn(&ReadOptions) -> Result<T>) -> Result<T> {
    if files.shares_options() {
        read(&ReadOptions::default()).or_else(|_| read(files.options()))
    } else {
        read(files.options())
    }
}

/// The columns of numbers in one of `files`.
pub(crate) fn read_numbers(files: &dyn Files, file: &str) -> Result<DataTable> {
    let (path, bytes) = files.read(file)?;
    // Elmer writes the headings of a table into a file of their own.
    let listing = files.read(&format!("{file}.names")).map(|(_, bytes)| bytes).unwrap_or_default();
    with_options(files, |options| table::numbers(&path, &bytes, &options.with_names_from(&listing)))
}

/// Paths are relative to this folder.
pub(crate) struct Folder<'a>(pub &'a Path, pub &'a ReadOptions);

impl Files for Folder<'_> {
    fn read(&self, file: &str) -> Result<(String, Vec<u8>)> {
        let path = self.0.join(file);
        Ok((path.display().to_string(), read(&path)?))
    }

    fn options(&self) -> &ReadOptions {
        self.1
    }
}

pub(crate) fn read(path: &Path) -> Result<Vec<u8>> {
    let failed = |cause| Error::input(format!("cannot read {}: {cause}", path.display()));
    let file = File::open(path).map_err(failed)?;
    let stated = file.metadata().map_err(failed)?.len();
    let mut bytes = Vec::new();
    // A pipe states no size.
    if stated <= LARGEST_FILE {
        bytes.reserve(stated as usize);
        file.take(LARGEST_FILE + 1).read_to_end(&mut bytes).map_err(failed)?;
    }
    require!(stated.max(bytes.len() as u64) <= LARGEST_FILE, "{} is larger than the limit of 2 GB", path.display());
    Ok(bytes)
}

/// UTF-8, or whatever a byte-order mark declares.
pub(crate) fn decode(path: &str, bytes: &[u8]) -> Result<String> {
    let (text, _, malformed) = encoding_rs::UTF_8.decode(bytes);
    let line = || line_of(&text, text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0));
    require!(!malformed, "{path}:{}: this is not UTF-8 text", line());
    Ok(text.into_owned())
}

pub(crate) fn read_text(path: &Path) -> Result<String> {
    decode(&path.display().to_string(), &read(path)?)
}

/// The line, counted from 1, of the byte at `offset`.
pub(crate) fn line_of(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|byte| *byte == b'\n').count()
}

pub(crate) fn parse_toml<T: DeserializeOwned>(path: &str, text: &str) -> Result<T> {
    toml::from_str(text).map_err(|cause| {
        let line = line_of(text, cause.span().map_or(0, |span| span.start));
        Error::input(format!("{path}:{line}: {}", with_suggestion(cause.message().trim())))
    })
}

/// Serde lists every key that it knows; the nearest is of more use.
fn with_suggestion(message: &str) -> String {
    let mut quoted = message.split('`').skip(1).step_by(2);
    match (message.split(" `").next(), quoted.next()) {
        (Some("unknown field"), Some(key)) => crate::error::unknown("key", key, quoted).to_string(),
        (Some("unknown variant"), Some(word)) => crate::error::unknown("choice", word, quoted).to_string(),
        _ => message.to_owned(),
    }
}
