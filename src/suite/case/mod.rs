//! A case, read and checked: whatever is wrong with its files is found here, before anything runs.

mod context;
mod figure;
mod remark;
mod rows;
mod schema;
mod study;
mod subject;
mod table;
#[cfg(test)]
mod tests;
mod tolerance;

use std::collections::HashSet;

use context::Context;
pub(crate) use figure::{Curve, Figure};
pub(crate) use remark::Remark;
pub(crate) use rows::Row;
pub(crate) use schema::{Basis, Calibration, Declared, FitRange, ReferenceKind, Relation, Source};
pub(crate) use study::Study;
pub(crate) use subject::Subject;
pub(crate) use table::{Check, Reference, Table};

use super::library::CaseFolder;
use crate::Result;
use crate::error::{require, unknown};
use crate::interface::{Model, Value, Values};
use crate::io::inputs::{line_of, parse_toml};
use crate::io::stored::require_format;

const FORMAT: i64 = 1;
const MOST_STARTS: usize = 1000;

pub(crate) struct Case {
    pub name: String,
    pub title: String,
    pub about: String,
    pub model: &'static Model,
    pub source: Source,
    /// The values of `declared`, and the starting values of `calibration`.
    pub inputs: Values,
    pub declared: Vec<(String, Declared)>,
    pub calibration: Option<Calibration>,
    pub tables: Vec<Table>,
    pub studies: Vec<Study>,
    pub figures: Vec<Figure>,
    pub curves: Vec<Curve>,
}

impl Case {
    pub fn load(folder: &CaseFolder) -> Result<Self> {
        let path = folder.path_of("case.toml");
        let text = folder.text("case.toml")?;
        let format = parse_toml::<toml::Table>(&path, &text)?.remove("format").and_then(|format| format.as_integer());
        require_format("case format", format.unwrap_or(FORMAT), FORMAT).map_err(|error| error.at(&path))?;
        let file: schema::CaseFile = parse_toml(&path, &text)?;
        let model = Model::named(file.model.get_ref())
            .map_err(|error| error.at(format_args!("{path}:{}", line_of(&text, file.model.span().start))))?;

        let mut context = Context { folder, text: &text, model, inputs: Values::new() };
        for (name, declared) in &file.inputs {
            let value = context.within(declared, |declared| declared_value(&context, name, declared))?;
            context.inputs.insert(name.clone(), value);
        }
        if let Some(calibration) = &file.calibration {
            let starts = context.within(calibration, |calibration| starting_values(&context, calibration))?;
            context.inputs.extend(starts);
        }

        let mut tables = table::load_all(&context, &file.table)?;
        for declared in file.inputs.values() {
            context.within(declared, |declared| remark::mark_fitted(&mut tables, &declared.on, &declared.why))?;
        }
        if let Some(calibration) = &file.calibration {
            context.within(calibration, |spec| remark::mark_fitted(&mut tables, &spec.on, &spec.why))?;
        }

        let case = Self {
            studies: context.each(&file.convergence, |spec| Study::load(&context, spec))?,
            figures: context.each(&file.figure, |spec| Figure::load(&context, spec))?,
            curves: context.each(&file.curve, |spec| Curve::load(&context, spec, &tables))?,
            name: folder.name.clone(),
            title: file.title,
            about: file.about,
            source: file.source,
            inputs: context.inputs,
            declared: file.inputs.into_iter().map(|(name, declared)| (name, declared.into_inner())).collect(),
            calibration: file.calibration.map(toml::Spanned::into_inner),
            model,
            tables,
        };
        case.check_ids().map_err(|error| error.at(&path))?;
        Ok(case)
    }

    pub fn checks(&self) -> impl Iterator<Item = (&Table, &Check)> {
        self.tables.iter().flat_map(|table| table.checks.iter().map(move |check| (table, check)))
    }

    fn check_ids(&self) -> Result<()> {
        require!(!self.tables.is_empty() || !self.studies.is_empty(), "the case has no [[table]] or [[convergence]]");
        let judged = self.tables.iter().map(|table| &table.id).chain(self.studies.iter().map(|study| &study.id));
        let drawn = self.figures.iter().map(|figure| &figure.id).chain(self.curves.iter().map(|curve| &curve.id));
        for ids in [judged.collect::<Vec<_>>(), drawn.collect()] {
            let mut seen = HashSet::new();
            for id in ids {
                require!(seen.insert(id), "the id `{id}` is used twice");
            }
        }
        Ok(())
    }
}

/// Names become parts of file names, so they hold nothing that could lead out of a folder.
pub(crate) fn check_name(what: &str, name: &str) -> Result<()> {
    let plain = name.chars().all(|c| c.is_alphanumeric() || "-_.".contains(c));
    require!(
        plain && name.starts_with(char::is_alphanumeric) && name.len() <= 80,
        "the {what} {name:?} must start with a letter or digit, and hold at most 80 of those, `-`, `_` and `.`"
    );
    Ok(())
}

/// `inputs`, with `changes` in place of the entries of the same names.
pub(crate) fn changed(inputs: &Values, changes: &Values) -> Values {
    let mut merged = inputs.clone();
    merged.extend(changes.clone());
    merged
}

fn declared_value(context: &Context, name: &str, declared: &Declared) -> Result<Value> {
    require!(declared.basis == Basis::Stated || !declared.why.trim().is_empty(), "`{name}` needs its reason in `why`");
    require!(
        (declared.basis == Basis::Calibrated) != declared.on.is_empty(),
        "`{name}`: a calibrated input, and no other, names the checks that it was chosen `on`"
    );
    context.input(name, &declared.value)
}

fn starting_values(context: &Context, calibration: &Calibration) -> Result<Values> {
    require!(!calibration.fit.is_empty() && !calibration.on.is_empty(), "a calibration needs `fit` and `on`");
    require!(calibration.starts.is_none_or(|n| (1..=MOST_STARTS).contains(&n)), "`starts` is from 1 to {MOST_STARTS}");
    let mut starts = Values::new();
    for (name, range) in &calibration.fit {
        require!(!context.inputs.contains_key(name), "`{name}` is both fitted and set in [inputs]");
        require!(range.min < range.start && range.start < range.max, "`{name}` needs min < start < max");
        for number in [range.min, range.max, range.start] {
            starts.insert(name.clone(), context.input(name, &number.into())?);
        }
    }
    Ok(starts)
}

/// The error for a check id that no table has.
fn unknown_check(id: &str, tables: &[Table]) -> crate::Error {
    unknown("check", id, tables.iter().flat_map(|table| &table.checks).map(|check| check.id.as_str()))
}
