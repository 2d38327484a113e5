//! An XML document as a tree, whose texts are not copied.

use std::borrow::Cow;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::error::{ErrorExt, require};
use crate::{Error, Result};

const DEEPEST: usize = 32;
const MOST_TAGS: usize = 1_000_000;

#[derive(Default)]
pub(super) struct Tag<'t> {
    pub name: String,
    attributes: Vec<(String, String)>,
    pub text: Cow<'t, str>,
    pub children: Vec<Tag<'t>>,
}

/// The outermost tag. If the text `is_cut`, the tags that are open at its end are closed.
pub(super) fn parse(text: &str, is_cut: bool) -> Result<Tag<'_>> {
    let (mut reader, mut open, mut tags) = (Reader::from_str(text), Vec::<Tag>::new(), 0);
    loop {
        let event = reader.read_event().map_err(|cause| {
            let read = &text.as_bytes()[..text.len().min(reader.error_position() as usize)];
            let line = 1 + read.iter().filter(|byte| **byte == b'\n').count();
            Error::input(format!("the XML is damaged at line {line}: {}", shortened(&cause.to_string(), 200)))
        })?;
        let closed = match event {
            Event::Start(start) => {
                require!(open.len() < DEEPEST, "the XML is nested more than {DEEPEST} deep");
                open.push(Tag::of(&start)?);
                continue;
            }
            Event::Text(own) => {
                if let Some(tag) = open.last_mut().filter(|_| !own.trim_start().is_empty()) {
                    tag.text += own.into_inner();
                }
                continue;
            }
            Event::Empty(start) => Tag::of(&start)?,
            Event::End(_) | Event::Eof => {
                let is_closed = is_cut || matches!(event, Event::End(_));
                open.pop().filter(|_| is_closed).ok_or_else(|| Error::input("the file ends before its XML does"))?
            }
            _ => continue,
        };
        tags += 1;
        require!(tags <= MOST_TAGS, "the XML has more than {MOST_TAGS} tags");
        match open.last_mut() {
            Some(parent) => parent.children.push(closed),
            None => return Ok(closed),
        }
    }
}

pub(super) fn shortened(text: &str, characters: usize) -> String {
    text.chars()
        .take(characters)
        .flat_map(|c| if c.is_control() { c.escape_default().collect() } else { vec![c] })
        .collect()
}

pub(super) fn numbers(text: &str) -> Result<Vec<f64>> {
    let number =
        |word: &str| word.parse().map_err(|_| Error::input(format!("`{}` is not a number", shortened(word, 30))));
    text.split_ascii_whitespace().map(number).collect()
}

impl<'t> Tag<'t> {
    fn of(start: &BytesStart) -> Result<Self> {
        let (name, mut attributes) = (shortened(start.name().0, 40), Vec::new());
        let damaged = |cause: &dyn std::fmt::Display| Error::input(format!("<{name}> is damaged: {cause}"));
        for attribute in start.attributes().with_checks(false) {
            let attribute = attribute.map_err(|cause| damaged(&cause))?;
            let value = attribute.normalized_value(XmlVersion::Implicit1_0).map_err(|cause| damaged(&cause))?;
            attributes.push((attribute.key.0.to_owned(), value.into_owned()));
        }
        Ok(Self { name, attributes, ..Self::default() })
    }

    /// Some writers change the letters' case.
    pub fn get(&self, attribute: &str) -> Option<&str> {
        self.attributes.iter().find(|own| own.0.eq_ignore_ascii_case(attribute)).map(|own| own.1.as_str())
    }

    pub fn is(&self, attribute: &str, word: &str) -> bool {
        self.get(attribute).is_some_and(|own| own.trim().eq_ignore_ascii_case(word))
    }

    pub fn required(&self, attribute: &str) -> Result<&str> {
        self.get(attribute).ok_or_else(|| Error::input(format!("<{}> has no {attribute}", self.name)))
    }

    pub fn count(&self, attribute: &str) -> Result<usize> {
        let text = self.required(attribute)?.trim();
        text.parse().map_err(|_| Error::input(format!("{attribute} is `{}`, which is no count", shortened(text, 30))))
    }

    /// Empty if the attribute is not there.
    pub fn numbers(&self, attribute: &str) -> Result<Vec<f64>> {
        numbers(self.get(attribute).unwrap_or_default()).map_err(|error| error.at(attribute))
    }

    pub fn all<'s>(&'s self, name: &'s str) -> impl Iterator<Item = &'s Tag<'t>> {
        self.children.iter().filter(move |child| child.name == name)
    }

    pub fn child(&self, name: &str) -> Result<&Tag<'t>> {
        let found = self.children.iter().find(|child| child.name == name);
        found.ok_or_else(|| Error::input(format!("<{}> has no <{}>", self.name, shortened(name, 40))))
    }
}
