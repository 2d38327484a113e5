//! Each result in a table, with all that its row, its heading and the lines above it say about it.

use std::rc::Rc;

use num_complex::Complex64;

use crate::error::{ErrorExt, require, unknown};
use crate::interface::Value;
use crate::io::cell::from_spreadsheet;
use crate::io::inputs::from_text;
use crate::io::table::{Headed, Heading, Quantity, Setting};
use crate::suite::judge::UNSUPPORTED;
use crate::suite::outside::columns::{Key, Part, Role, Target, Vocabulary};
use crate::suite::outside::conventions::{Conventions, is_per_depth, scaled};
use crate::suite::outside::point::Point;
use crate::{Error, Result, units};

/// A column of mesh sizes with one of these words in its heading grows as the mesh gets finer.
const COUNTS: [&str; 10] =
    ["elements", "cells", "nodes", "triangles", "tetrahedra", "tets", "unknowns", "dof", "dofs", "ndof"];
/// Imaginary parts up to this share of a column's largest result are taken for a little loss, or for round-off.
const SMALL_IMAGINARY_PART: f64 = 0.05;

/// The name of a column of the template, and a value in that column's unit.
pub(super) type Keyed = (Rc<str>, Value);

/// One cell of results.
pub(super) struct Reading<'t> {
    pub line: u32,
    pub column: usize,
    pub id: Option<&'t str>,
    /// The inputs and the other columns of the template, by name and in the template's units.
    pub keys: Vec<Keyed>,
    pub size: Option<f64>,
    pub target: &'t Target,
    heading: &'t str,
    number: Complex64,
    /// `None` if nothing gives the unit.
    unit: Option<&'t str>,
    part: Part,
    conventions: Conventions,
    pub kind: Cell,
}

/// What a cell of results holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cell {
    Result,
    /// Nothing, in a row that gives the size of a mesh.
    Blank,
    /// The word `unsupported`.
    Unsupported,
}

impl Reading<'_> {
    pub fn has(&self, key: &str) -> bool {
        self.keys.iter().any(|(name, _)| **name == *key)
    }

    pub fn answers(&self, point: &Point) -> bool {
        match self.target {
            Target::Any => true,
            Target::Output(name) => name == point.output(),
            Target::Parts(names) => names.iter().any(|name| name == point.output()),
        }
    }

    /// The result in the unit of the point's table.
    pub fn value_for(&self, point: &Point, assumed: &mut Vec<String>) -> Result<f64> {
        let (output, wanted) = (point.output(), &point.table.unit);
        let number = match (self.target, self.part) {
            (Target::Parts([real, _]), _) if real == output => self.number.re,
            (Target::Parts(_), _) | (_, Part::Imaginary) => self.number.im,
            (_, Part::Real) => self.number.re,
            (_, Part::Magnitude) => self.number.norm(),
        };
        let number = self.conventions.sign(output) * number;
        if is_per_depth(point.case, output, wanted) {
            let for_depth = wanted.trim_end_matches("/m");
            match (self.unit.map_or(Ok(1.0), |unit| units::factor(unit, for_depth)), self.conventions.depth) {
                (Ok(factor), Some(depth)) => return Ok(factor * number / depth),
                (Ok(_), None) if self.unit.is_some() => {
                    let message = format!(
                        "`{}` is in {for_depth}, and the case wants it per metre: give your model's --depth",
                        self.heading
                    );
                    return Err(Error::input(message).coded("needs-depth"));
                }
                (Err(_), Some(_)) => assume(
                    format!("`{}` is per metre already, as its unit says, whatever --depth is", self.heading),
                    assumed,
                ),
                _ => {}
            }
        }
        let unit = self.unit.unwrap_or_else(|| {
            assume_unit(self.heading, wanted, assumed);
            wanted
        });
        let factor = Vocabulary::factor(output, unit, wanted)?;
        if units::factor(unit, wanted).is_err() {
            assume(
                format!("`{}` is converted from {unit} to {wanted} with the speed of light in vacuum", self.heading),
                assumed,
            );
        }
        Ok(factor * number)
    }
}

fn assume(sentence: String, assumed: &mut Vec<String>) {
    if !assumed.contains(&sentence) {
        assumed.push(sentence);
    }
}

fn assume_unit(name: &str, unit: &str, assumed: &mut Vec<String>) {
    if !unit.is_empty() {
        assume(format!("`{name}` has no unit, and is in {unit} as in the template"), assumed);
    }
}

/// The readings of the file `name`, row by row.
///
/// A setting in the file is used only if its input `varies` between the points, and no column or option gives it.
pub(super) fn all<'t>(
    name: &str,
    table: &'t Headed,
    roles: &'t [Role],
    vocabulary: &Vocabulary,
    varies: &dyn Fn(&str) -> bool,
    assumed: &mut Vec<String>,
) -> Result<Vec<Reading<'t>>> {
    let plain = vec![None; roles.len()];
    let mut reader = Reader { table, roles, vocabulary, varies, plain, fixed: Vec::new(), above: Vec::new(), assumed };
    for (input, value) in &vocabulary.named.set {
        let key = vocabulary.key(&Heading::parse(input, ""));
        let key = key.ok_or_else(|| unknown("input", input, vocabulary.key_names()).at("--set"))?;
        let has_column = roles.iter().any(|role| matches!(role, Role::Key(own) if own.term == key.term));
        require!(!has_column, "--set {input}: {name} has a column for it");
        reader.fixed.push(keyed(&key, value, reader.assumed).map_err(|error| error.at("--set"))?);
    }
    let (mut readings, mut settings) = (Vec::with_capacity(table.rows.len()), table.settings.iter().peekable());
    for (line, cells) in &table.rows {
        while let Some((_, setting)) = settings.next_if(|(at, _)| at < line) {
            reader.above.retain(|earlier| earlier.name != setting.name);
            reader.above.push(setting);
        }
        reader.row(*line, cells, &mut readings).map_err(|error| error.at(format_args!("{name}:{line}")))?;
    }
    if vocabulary.named.part.is_none() {
        check_nearly_real(&readings, assumed).map_err(|error| error.at(name))?;
    }
    Ok(readings)
}

/// Each setting of the file that names an input of the case, with its value in the template's unit.
pub(super) fn settings<'t>(table: &'t Headed, vocabulary: &Vocabulary) -> Vec<(&'t Setting, Keyed)> {
    let all =
        table.settings.iter().map(|(_, setting)| setting).chain(table.headings.iter().flat_map(|own| &own.settings));
    let as_key = |setting: &'t Setting| {
        let key = vocabulary.key(&Heading::parse(&setting.name, ""))?;
        Some((setting, keyed(&key, &setting.value, &mut Vec::new()).ok()?))
    };
    all.filter_map(as_key).collect()
}

struct Reader<'t, 'r> {
    table: &'t Headed,
    roles: &'t [Role],
    vocabulary: &'r Vocabulary<'r>,
    varies: &'r dyn Fn(&str) -> bool,
    /// From `--set`.
    fixed: Vec<Keyed>,
    /// For each column of a key in which a plain number has been read: the key's name, and the factor to its unit.
    plain: Vec<Option<(Rc<str>, f64)>>,
    /// The latest settings above the current row.
    above: Vec<&'t Setting>,
    assumed: &'r mut Vec<String>,
}

impl<'t> Reader<'t, '_> {
    fn row(&mut self, line: u32, cells: &'t [String], readings: &mut Vec<Reading<'t>>) -> Result<()> {
        let roles = self.roles;
        let cell = |role: Role| {
            let column = roles.iter().position(|found| *found == role)?;
            Some(from_spreadsheet(&cells[column])).filter(|cell| !cell.is_empty())
        };
        for (column, (role, text)) in roles.iter().zip(cells).enumerate() {
            let Role::Value(target, unit) = role else { continue };
            let kind = match text.as_str() {
                "" if cell(Role::Size).is_some_and(|size| Quantity::read(size).is_some()) => Cell::Blank,
                "" => continue,
                word if word.eq_ignore_ascii_case(UNSUPPORTED) => Cell::Unsupported,
                _ => Cell::Result,
            };
            let Quantity { value, unit: own_unit } = result(if kind == Cell::Result { text } else { "nan" })?;
            let imaginary =
                cell(Role::Imaginary(column)).map(result).transpose()?.map_or(value.im, |part| part.value.re);
            let (heading, id) = (&self.table.headings[column], cell(Role::Id));
            readings.push(Reading {
                line,
                column,
                id,
                keys: self.keys(cells, heading, id.is_some())?,
                size: cell(Role::Size).map(|size| self.mesh_size(size)).transpose()?,
                target,
                heading: &heading.name,
                number: Complex64::new(value.re, imaginary),
                unit: Some(own_unit).filter(|unit| !unit.is_empty()).or(unit.as_deref()).or(cell(Role::Unit)),
                part: self.vocabulary.named.part.unwrap_or(Part::Real),
                conventions: self.vocabulary.conventions,
                kind,
            });
        }
        Ok(())
    }

    /// Only the ratios of sizes matter, but each cell may have a unit of its own.
    fn mesh_size(&mut self, cell: &str) -> Result<f64> {
        let heading = &self.table.headings[self.roles.iter().position(|role| *role == Role::Size).unwrap_or_default()];
        let in_metres = |size: Quantity| {
            size.value.re
                * units::factor(if size.unit.is_empty() { &heading.unit } else { size.unit }, "m").unwrap_or(1.0)
        };
        let size = Quantity::read(cell).map(in_metres).filter(|size| *size > 0.0 && size.is_finite());
        let size = size.ok_or_else(|| Error::input(format!("the mesh size `{cell}` is not a positive number")))?;
        if !heading.key().split('_').any(|word| COUNTS.contains(&word)) || size.fract() != 0.0 {
            return Ok(size);
        }
        let name = &heading.name;
        assume(
            format!("`{name}` is a count, and the mesh size is one over its root, as in two dimensions"),
            self.assumed,
        );
        Ok(size.sqrt().recip())
    }

    fn keys(&mut self, cells: &[String], heading: &Heading, has_id: bool) -> Result<Vec<Keyed>> {
        let mut keys = Vec::with_capacity(self.fixed.len() + self.plain.len() - 1);
        keys.extend_from_slice(&self.fixed);
        for ((role, cell), plain) in self.roles.iter().zip(cells).zip(&mut self.plain) {
            let (Role::Key(key), false) = (role, cell.is_empty()) else { continue };
            keys.push(match (&*plain, cell.parse::<f64>()) {
                (Some((name, factor)), Ok(number)) => (name.clone(), Value::Number(factor * number)),
                (_, number) => {
                    let found = keyed(key, from_spreadsheet(cell), self.assumed)?;
                    if number.is_ok() {
                        *plain = Some((found.0.clone(), keyed(key, "1", self.assumed)?.1.numbers()[0]));
                    }
                    found
                }
            });
        }
        for setting in heading.settings.iter().chain(self.above.iter().copied()).filter(|_| !has_id) {
            let is_needed =
                |key: &Key| (self.varies)(&key.term.name) && keys.iter().all(|(name, _)| **name != key.term.name);
            if let Some(key) = self.vocabulary.key(&Heading::parse(&setting.name, "")).filter(is_needed) {
                assume(format!("the setting `{}` gives {}", setting.name, key.term.name), self.assumed);
                keys.push(keyed(&key, &setting.value, self.assumed)?);
            }
        }
        Ok(keys)
    }
}

fn result(cell: &str) -> Result<Quantity<'_>> {
    Quantity::of_result(cell).ok_or_else(|| Error::input(format!("the result `{cell}` is not a number")))
}

/// The key's name, and the value of `cell` in the template's unit.
fn keyed(key: &Key, cell: &str, assumed: &mut Vec<String>) -> Result<Keyed> {
    let (name, wanted) = (&key.term.name, &key.term.unit);
    // A label such as `2A` is no current, and an array with one complex column has all its numbers complex.
    let number =
        Quantity::read(cell).filter(|number| number.value.im == 0.0 && (number.unit.is_empty() || !wanted.is_empty()));
    let (value, unit) = match number {
        Some(number) => {
            (Value::Number(number.value.re), Some(number.unit).filter(|unit| !unit.is_empty()).or(key.unit.as_deref()))
        }
        None => (from_text(cell), key.unit.as_deref()),
    };
    if unit.is_none() {
        assume_unit(name, wanted, assumed);
    }
    let factor = unit.map_or(Ok(1.0), |unit| units::factor(unit, wanted)).map_err(|error| error.at(name))?;
    Ok((name.as_str().into(), scaled(value, factor)))
}

/// Without `--part`, the real part is judged. That is no guess only while the imaginary part is small.
fn check_nearly_real(readings: &[Reading], assumed: &mut Vec<String>) -> Result<()> {
    if readings.iter().all(|reading| reading.number.im == 0.0) {
        return Ok(());
    }
    let mut columns: Vec<&Reading> = readings.iter().filter(|each| !matches!(each.target, Target::Parts(_))).collect();
    columns.sort_by_key(|reading| reading.column);
    for column in columns.chunk_by(|a, b| a.column == b.column) {
        let largest = |of: fn(Complex64) -> f64| column.iter().map(|each| of(each.number).abs()).fold(0.0, f64::max);
        let (imaginary, heading) = (largest(|number| number.im), column[0].heading);
        if imaginary > 0.0 {
            let share = imaginary / largest(Complex64::norm);
            require!(
                code: "complex-results",
                share <= SMALL_IMAGINARY_PART,
                "`{heading}` is complex: say what to judge with --part real, --part imaginary or --part magnitude"
            );
            assumed.push(format!(
                "the real part of `{heading}` is meant; its imaginary part is up to {share:.1e} of its largest value"
            ));
        }
    }
    Ok(())
}
