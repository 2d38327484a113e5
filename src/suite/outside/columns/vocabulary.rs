//! What one heading means to a case.

use super::names::{self, IMAGINARY, REAL, Term, find, is_called, only};
use super::options::Named;
use crate::error::ErrorExt;
use crate::interface::Entry;
use crate::io::table::Heading;
use crate::suite::outside::conventions::Conventions;
use crate::suite::outside::point::{OUTPUT, Point};
use crate::{Result, units};

const VALUE_NAMES: [&str; 4] = ["value", "result", "computed", "values"];
const SIZE_NAMES: [&str; 9] =
    ["h", "h_max", "hmax", "mesh_size", "meshsize", "element_size", "cell_size", "step_size", "dx"];
/// An output whose name holds one of these describes a wave, and may be given as a wavenumber or as a frequency.
const WAVE_NAMES: [&str; 3] = ["cutoff", "cut_off", "wavenumber"];

#[derive(Clone, Debug, PartialEq)]
pub(in crate::suite::outside) enum Role {
    Id,
    Unit,
    Size,
    Key(Key),
    /// Results, in this unit if the heading gives one.
    Value(Target, Option<String>),
    /// The imaginary parts of the results in this other column.
    Imaginary(usize),
    Other,
}

/// A column that says which check a row answers: an input, or another column of the template.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::suite::outside) struct Key {
    pub term: Term,
    /// The unit of its numbers, if the heading gives one.
    pub unit: Option<String>,
}

/// The outputs that a column of results holds.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::suite::outside) enum Target {
    /// Whichever the row's check asks for.
    Any,
    Output(String),
    /// Two outputs, which are the real and the imaginary part of the column's numbers.
    Parts([String; 2]),
}

pub(in crate::suite::outside) struct Vocabulary<'a> {
    pub named: &'a Named,
    pub conventions: Conventions,
    /// The inputs that the points have, and the columns that pick an element or an output.
    keys: Vec<Term>,
    /// Those that the points ask for.
    outputs: Vec<Term>,
}

impl<'a> Vocabulary<'a> {
    pub fn new(points: &[Point], named: &'a Named, conventions: Conventions) -> Self {
        let model = points[0].measure.model;
        let term = |entry: Entry| Term { name: entry.name.to_owned(), unit: entry.unit.to_owned() };
        let is_set = |entry: &Entry| points.iter().any(|point| point.cell(entry.name).is_some());
        let mut keys: Vec<Term> = (model.inputs)().into_iter().filter(is_set).map(term).collect();
        for name in points.iter().flat_map(Point::picking_columns).chain([OUTPUT]) {
            if !keys.iter().any(|key| key.name == name) {
                let unit = model.output(name).map_or_else(|| Heading::parse(name, "").unit, |entry| entry.unit.into());
                keys.push(Term { name: name.to_owned(), unit });
            }
        }
        let is_asked = |entry: &Entry| points.iter().any(|point| point.output() == entry.name);
        Self { named, conventions, keys, outputs: (model.outputs)().into_iter().filter(is_asked).map(term).collect() }
    }

    /// Whether the heading shows that its line is the line of headings.
    pub fn knows(&self, heading: &Heading) -> bool {
        let is_mapped = self.named.map.iter().any(|(column, _)| is_called(heading, column));
        is_mapped || self.role(heading) != Ok(Role::Other) || (heading.name != heading.unit && self.fits(&heading.unit))
    }

    /// Whether some result may be in this unit.
    pub fn fits(&self, unit: &str) -> bool {
        let fits = |output: &Term| {
            let for_depth = output.unit.strip_suffix("/m").filter(|_| self.conventions.depth.is_some());
            for_depth.into_iter().chain([&*output.unit]).any(|own| Self::factor(&output.name, unit, own).is_ok())
        };
        !unit.is_empty() && self.outputs.iter().any(fits)
    }

    /// What to multiply this output by, to have it in the unit `to`.
    pub fn factor(output: &str, from: &str, to: &str) -> Result<f64> {
        let is_wave = WAVE_NAMES.iter().any(|word| output.contains(word));
        units::factor(from, to).or_else(|error| units::wave_factor(from, to).filter(|_| is_wave).ok_or(error))
    }

    pub fn key_names(&self) -> impl Iterator<Item = &str> {
        self.keys.iter().map(|key| key.name.as_str())
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.key_names()
            .chain(self.outputs.iter().map(|output| output.name.as_str()))
            .chain(["value", "id", "unit", "h"])
    }

    /// The input or other key that the heading names.
    pub fn key(&self, heading: &Heading) -> Option<Key> {
        find(&self.keys, heading).map(|term| Key { term: term.clone(), unit: unit_of(heading, term) })
    }

    pub(super) fn role(&self, heading: &Heading) -> Result<Role> {
        let (name, stem) = (heading.key(), names::stem(heading));
        let is = |option: &Option<String>| option.as_ref().is_some_and(|name| is_called(heading, name));
        let unit = Some(heading.unit.clone()).filter(|unit| !unit.is_empty());
        let is_size = SIZE_NAMES.contains(&stem.as_str()) || SIZE_NAMES.contains(&name.as_str());
        let key = self.key(heading);
        let is_key_in_full = key.as_ref().is_some_and(|key| key.term.name == name);
        Ok(match (key, self.results(heading).filter(|_| !is_key_in_full)) {
            _ if is(&self.named.size_column) => Role::Size,
            (_, Some(results)) if self.named.column.is_none() || is(&self.named.column) => results,
            _ if is(&self.named.column) => Role::Value(Target::Any, unit),
            (Some(key), _) => {
                let factor = key.unit.as_ref().map(|unit| units::factor(unit, &key.term.unit));
                factor.transpose().map_err(|error| error.at(&heading.name))?;
                Role::Key(key)
            }
            _ if name == "id" => Role::Id,
            _ if name == "unit" || name == "units" => Role::Unit,
            _ if VALUE_NAMES.contains(&stem.as_str()) && self.named.column.is_none() => Role::Value(Target::Any, unit),
            _ if is_size && self.named.size_column.is_none() => Role::Size,
            _ => Role::Other,
        })
    }

    /// The role of a column that is named after an output, after its real part, or after a pair of parts.
    fn results(&self, heading: &Heading) -> Option<Role> {
        let words = names::words(&names::stem(heading));
        let unit = Some(heading.unit.clone()).filter(|unit| !unit.is_empty());
        let of_real_part =
            || only(self.outputs.iter().filter(|output| output.words() == names::without(&words, &[REAL])));
        match (self.parts(|own| own == words), find(&self.outputs, heading).or_else(of_real_part)) {
            (Some(parts), _) => Some(Role::Value(parts, unit)),
            (None, output) => {
                output.map(|output| Role::Value(Target::Output(output.name.clone()), unit_of(heading, output)))
            }
        }
    }

    /// The two outputs that are the parts of one complex number, whose other words pass `is_meant`.
    pub(super) fn parts(&self, is_meant: impl Fn(Vec<String>) -> bool) -> Option<Target> {
        let part = |part: &str| {
            let is_part =
                |words: Vec<String>| words.iter().any(|word| word == part) && is_meant(names::without(&words, &[part]));
            only(self.outputs.iter().filter(|output| is_part(output.words()))).map(|output| output.name.clone())
        };
        Some(Target::Parts([part(REAL)?, part(IMAGINARY)?]))
    }
}

/// A term's full name, such as `half_slit_deg`, states its unit too.
fn unit_of(heading: &Heading, term: &Term) -> Option<String> {
    let is_in_full = term.name.eq_ignore_ascii_case(&heading.key());
    match heading.unit.as_str() {
        unit if is_in_full && (unit.is_empty() || heading.unit_is_in_name) => Some(term.unit.clone()),
        "" => None,
        unit => Some(unit.to_owned()),
    }
}
