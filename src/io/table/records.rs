//! A whole file as records, with what is known about its form.

use std::borrow::Cow;
use std::ops::ControlFlow;

use super::delimiter::{HEAD_LINES, detect};
use super::options::{Delimiter, MOST_COLUMNS, Mark, ReadOptions};
use super::record::{Record, split};
use crate::error::{ErrorExt, require};
use crate::{Error, Result};

pub(super) struct Records<'a> {
    pub name: &'a str,
    pub text: Cow<'a, str>,
    pub delimiter: Delimiter,
    pub decimal: Option<Mark>,
    /// The headings that the user gave, with commas between them.
    pub names: Option<String>,
    /// Whether numbers have the digits that their author wrote.
    pub keeps_digits: bool,
}

impl<'a> Records<'a> {
    pub fn new(name: &'a str, text: Cow<'a, str>, options: &ReadOptions) -> Result<Self> {
        require!(!text.trim().is_empty(), "{name} is empty");
        let delimiter = options.delimiter.map_or_else(|| detect(name, &text, options.decimal), Ok)?;
        Ok(Self { name, text, delimiter, decimal: options.decimal, names: options.names.clone(), keeps_digits: true })
    }

    pub fn error(&self, line: u32, cause: impl std::fmt::Display) -> Error {
        Error::input(format!("{}:{line}: {cause}", self.name))
    }

    /// The first records, comments included.
    pub fn head(&self) -> Result<Vec<Record>> {
        let mut head = Vec::new();
        self.visit(|record| {
            head.push(record.clone());
            Ok(if head.len() < HEAD_LINES { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
        })?;
        Ok(head)
    }

    /// Each record from line `first` on, comments included.
    pub fn each_from(&self, first: u32, mut take: impl FnMut(&Record) -> Result<()>) -> Result<()> {
        self.visit(|record| {
            if record.line >= first {
                take(record)?;
            }
            Ok(ControlFlow::Continue(()))
        })
    }

    fn visit(&self, mut visit: impl FnMut(&Record) -> Result<ControlFlow<()>>) -> Result<()> {
        split(&self.text, self.delimiter, |record| match record.cell_count() {
            count if count > MOST_COLUMNS => {
                Err(self.error(record.line, format_args!("more than {MOST_COLUMNS} columns")))
            }
            _ if record.width() == 0 => Ok(ControlFlow::Continue(())),
            _ => visit(record),
        })
    }
}
