//! A case, read and checked: whatever is wrong with its files is found here, before anything runs.

mod against;
mod check;
mod context;
mod defect;
mod evidence;
mod extent;
mod field;
mod figure;
mod items;
mod names;
mod outside;
mod placeholders;
mod problem;
mod profile;
mod remark;
mod rows;
mod schema;
mod study;
mod subject;
mod table;
#[cfg(test)]
mod tests;
mod tolerance;
mod topic;

use std::collections::HashSet;

use rayon::prelude::*;

pub(crate) use against::Against;
pub(crate) use check::{Check, Reference};
use context::Context;
pub(crate) use defect::Defect;
pub(crate) use field::{POINTS, WholeField};
pub(crate) use figure::{Curve, Figure};
pub(crate) use problem::Problem;
pub(crate) use profile::{Norm, Profile, ProfileCurve};
pub(crate) use schema::{Basis, Calibration, Declared, FitRange, ProofSpec, Source};
pub(crate) use study::Study;
pub(crate) use subject::Subject;
pub(crate) use table::Table;
pub(crate) use tolerance::Tolerance;
pub(crate) use topic::{Dimension, Physics, SolverKind};

use super::library::{CASE_FILE, CaseFolder, Group};
use super::proof;
use super::terms::ReferenceKind;
use crate::error::{ErrorExt, require};
use crate::interface::{Model, Value, Values};
use crate::io::inputs::{line_of, parse_toml};
use crate::io::stored::require_format;
use crate::{Error, Result};

/// The newest version of case.toml that this release can read.
const FORMAT: i64 = 1;
/// The most starting points that a calibration may ask for.
const MOST_STARTS: usize = 1000;

/// The input of an exact solution that chooses how it is computed. No solver is told it.
pub(crate) const ROUTE: &str = "route";

pub(crate) struct Case {
    pub name: String,
    pub title: String,
    pub about: String,
    pub group: Group,
    /// Whether the case has many values of like kind, so that their bias and scatter mean something.
    pub bias_and_scatter: bool,
    /// Whether one run of our model takes seconds, so that a diagnosis must do without it.
    pub slow_model: bool,
    /// Our model, or if the case `needs_solver`, a stand-in that declares the problem's inputs and outputs.
    pub model: &'static Model,
    /// The solution that gives the references which the case does not write out.
    pub exact: Option<&'static Model>,
    /// Whether the case has no built-in model, so that only a user's solver can answer it.
    pub needs_solver: bool,
    pub problem: Option<Problem>,
    pub source: Source,
    /// The values of `declared`, and the starting values of `calibration`.
    pub inputs: Values,
    pub declared: Vec<(String, Declared)>,
    pub calibration: Option<Calibration>,
    pub tables: Vec<Table>,
    pub studies: Vec<Study>,
    /// These are asked only of other solvers.
    pub fields: Vec<WholeField>,
    pub figures: Vec<Figure>,
    pub curves: Vec<Curve>,
    /// The source's distinct faults. Every erratum is a row of one of them.
    pub defects: Vec<Defect>,
    pub folder: CaseFolder,
}

impl Case {
    pub fn load_all(folders: &[CaseFolder]) -> Result<Vec<Self>> {
        match folders {
            [folder] => Ok(vec![Self::load(folder)?]),
            // They are collected first, so that the error is that of the first case by name.
            _ => folders.par_iter().map(Self::load).collect::<Vec<_>>().into_iter().collect(),
        }
    }

    fn load(folder: &CaseFolder) -> Result<Self> {
        names::check_name("case name", &folder.name)?;
        let (path, text) = (folder.path_of(CASE_FILE), folder.text(CASE_FILE)?);
        let format = parse_toml::<toml::Table>(&path, &text)?.remove("format").and_then(|format| format.as_integer());
        require_format("case format", format.unwrap_or(FORMAT), FORMAT).map_err(|error| error.at(&path))?;
        let file: schema::CaseFile = parse_toml(&path, &text)?;
        let at = |offset: usize| format!("{path}:{}", line_of(&text, offset));
        let own = file.model.as_ref().map(|name| Model::named(name.get_ref()).map_err(|e| e.at(at(name.span().start))));
        let own = own.transpose()?;
        let exact =
            file.exact.as_ref().map(|name| Model::exact_named(name.get_ref()).map_err(|e| e.at(at(name.span().start))));
        let exact = exact.transpose()?;
        let at_problem = |error: Error| error.at(at(file.problem.as_ref().map_or(0, |spec| spec.span().start)));
        let problem = file.problem.as_ref().map(|spec| Problem::load(folder, spec.get_ref(), own, exact));
        let mut problem = problem.transpose().map_err(at_problem)?;
        let model = own.or_else(|| problem::stand_in(&folder.name, &file.title, problem.as_ref(), exact));
        let lacks_all = || Error::input("a case needs a `model`, an `exact` solution or a [problem]").at(at(0));
        let model = model.ok_or_else(lacks_all)?;
        require!(
            own.is_some() || (file.calibration.is_none() && file.figure.is_empty() && file.curve.is_empty()),
            "{path}: [calibration], [[figure]] and [[curve]] need a built-in `model`"
        );

        let mut context = Context {
            folder,
            text: &text,
            file: &file,
            model,
            exact,
            inputs: Values::new(),
            resolved: Default::default(),
        };
        for (name, declared) in &file.inputs {
            let value = context.within(declared, |declared| declared_value(&context, name, declared))?;
            context.inputs.insert(context.key(name), value);
        }
        if let Some(calibration) = &file.calibration {
            let starts = context.within(calibration, |calibration| starting_values(&context, calibration))?;
            context.inputs.extend(starts);
        }

        if let (Some(problem), Some(exact)) = (&mut problem, exact) {
            let inputs = (exact.complete)(&against::shared_inputs(model, exact, &context.inputs));
            inputs.and_then(|inputs| problem.fill_in(exact, &inputs)).map_err(at_problem)?;
        }

        let mut tables = table::load_all(&context, &file.table)?;
        let mut checks: Vec<&mut Check> = tables.iter_mut().flat_map(|table| &mut table.checks).collect();
        for declared in file.inputs.values() {
            context.within(declared, |declared| remark::mark_fitted(&mut checks, &declared.on, &declared.why))?;
        }
        if let Some(calibration) = &file.calibration {
            context.within(calibration, |spec| remark::mark_fitted(&mut checks, &spec.on, &spec.why))?;
        }
        let mut defects = context.each(&file.defect, |spec| Defect::load(spec, &tables))?;
        Defect::add_undeclared(&mut defects, &tables);

        let case = Self {
            studies: context.each(&file.convergence, |spec| Study::load(&context, spec))?,
            fields: context
                .each(&file.field, |spec| WholeField::load(&context, spec, &tables))?
                .into_iter()
                .flatten()
                .collect(),
            figures: context.each(&file.figure, |spec| Figure::load(&context, spec))?,
            curves: context.each(&file.curve, |spec| Curve::load(&context, spec, &tables))?,
            inputs: context.inputs,
            name: folder.name.clone(),
            title: file.title,
            about: file.about,
            bias_and_scatter: file.bias_and_scatter,
            slow_model: file.slow_model,
            group: folder
                .group
                .unwrap_or_else(|| implied_group(&folder.name, problem.is_some() || own.is_none(), &tables)),
            needs_solver: own.is_none(),
            source: file.source,
            declared: file
                .inputs
                .into_iter()
                .map(|(name, own)| (model.key(&name).to_owned(), own.into_inner()))
                .collect(),
            calibration: file.calibration.map(toml::Spanned::into_inner),
            folder: folder.clone(),
            model,
            exact,
            problem,
            tables,
            defects,
        };
        case.check_ids().map_err(|error| error.at(&path))?;
        Ok(case)
    }

    /// Those of `inputs` that another solver is told. A problem leaves out the settings of our own methods.
    pub fn posed(&self, mut inputs: Values) -> Values {
        inputs.retain(|name, _| self.problem.as_ref().is_none_or(|problem| problem.has_input(name)));
        if self.needs_solver && self.exact.is_some() {
            inputs.remove(ROUTE);
        }
        inputs
    }

    /// Whether fieldproof has nothing of its own to run: no model, and no second route to the references.
    pub fn is_only_for_solvers(&self) -> bool {
        self.needs_solver && self.tables.iter().all(|table| table.proof.is_none())
    }

    /// Every row of every table.
    pub fn checks(&self) -> impl Iterator<Item = (&Table, &Check)> {
        self.tables.iter().flat_map(|table| table.checks.iter().map(move |check| (table, check)))
    }

    /// These ids, with those of its two parts in place of the id of a complex result.
    pub fn with_complex_parts(&self, ids: &[String]) -> Vec<String> {
        let is_part = |table: &&Table| table.complex.as_ref().is_some_and(|whole| ids.contains(whole));
        let is_whole = |id: &&String| self.tables.iter().any(|table| table.complex.as_ref() == Some(*id));
        ids.iter()
            .filter(|id| !is_whole(id))
            .chain(self.tables.iter().filter(is_part).map(|table| &table.id))
            .cloned()
            .collect()
    }

    pub fn dimension(&self) -> Option<Dimension> {
        self.problem.as_ref()?.dimension
    }

    fn check_ids(&self) -> Result<()> {
        outside::check_complex(&self.tables)?;
        require!(!self.tables.is_empty() || !self.studies.is_empty(), "the case has no [[table]] or [[convergence]]");
        let has_proofs = self.tables.iter().any(|table| table.proof.is_some());
        require!(
            !has_proofs || self.tables.iter().all(|table| table.id != proof::ID),
            "the checks of a `proof` have the id `proof`, so no table may"
        );
        let judged = self.tables.iter().map(|table| &table.id).chain(self.studies.iter().map(|study| &study.id));
        let judged = judged.chain(self.fields.iter().map(|field| &field.name));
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

/// The group of a case that lies in no group's folder.
fn implied_group(name: &str, has_problem: bool, tables: &[Table]) -> Group {
    if has_problem {
        Group::Benchmark
    } else if name.ends_with("-methods") || tables.iter().all(|table| table.kind == ReferenceKind::Exact) {
        Group::Method
    } else {
        Group::Paper
    }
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
        require!(context.key(name) == *name, "a fitted input goes by its first name, `{}`", context.key(name));
        require!(!context.inputs.contains_key(name), "`{name}` is both fitted and set in [inputs]");
        require!(range.min < range.start && range.start < range.max, "`{name}` needs min < start < max");
        for number in [range.min, range.max, range.start] {
            starts.insert(name.clone(), context.input(name, &number.into())?);
        }
    }
    Ok(starts)
}
