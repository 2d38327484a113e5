//! A table of a case: one check for each row.

use std::collections::{HashMap, HashSet};

use toml::Spanned;

use super::against::Against;
use super::check::{Check, Reference};
use super::context::Context;
use super::evidence::{self, Place};
use super::items::{self, Each, Item};
use super::names::check_name;
use super::outside::{self, Mistake};
use super::profile::Profile;
use super::schema::{ConvergedSpec, ProofSpec, Source, TableSpec};
use super::subject::Subject;
use super::tolerance::Tolerance;
use super::{ROUTE, remark, rows};
use crate::error::{ErrorExt, require, unknown};
use crate::interface::{Model, Value, Values};
use crate::io::digits::last_place;
use crate::suite::formula::Formula;
use crate::suite::measure::Measure;
use crate::suite::row::{COMPONENT, Row};
use crate::suite::terms::{Evidence, Noise, ReferenceKind, Relation};
use crate::{Error, Result};

const RESERVED_COLUMNS: [&str; 9] =
    ["id", "index", "evidence", "note", "notes", "remark", "remarks", "comment", "comments"];

pub(crate) struct Table {
    pub id: String,
    pub title: String,
    pub about: String,
    pub kind: ReferenceKind,
    /// Whose figures these are, if not those of the case's source.
    pub source: Option<Source>,
    pub unit: String,
    pub relation: Relation,
    pub tolerance: Option<Tolerance>,
    /// If set, the rows are points of curves, and only the curves are checks.
    pub profile: Option<Profile>,
    pub noise: Noise,
    /// The column along the plot's x axis.
    pub x: Option<String>,
    /// Columns that are no inputs, but tell a reader which value a row asks for, such as a probe's position.
    pub labels: Vec<String>,
    /// Whether other solvers are asked for these rows.
    pub external: bool,
    /// Whether another solver may leave them unanswered.
    pub optional: bool,
    /// Whether its points are beyond a mesh of modest size, so that `--core` leaves it out.
    pub awkward: bool,
    /// The second route that its references are held to.
    pub proof: Option<ProofSpec>,
    /// If set, each row is one item of a list input, and one call answers many rows.
    pub each: Option<Each>,
    /// The id of the complex result that this table is a part of.
    pub complex: Option<String>,
    pub converged: Option<ConvergedSpec>,
    /// The column, or the output of the reference's run, that says how many modes share each row's value.
    pub multiplicity: Option<String>,
    pub mistakes: Vec<Mistake>,
    pub inputs: Values,
    pub subject: Subject,
    /// The run that gives the references, where one does.
    pub against: Option<Against>,
    /// The formula that gives the references, where one does.
    pub closed_form: Option<Formula>,
    pub checks: Vec<Check>,
}

/// Where a table's references are written.
enum Origin<'a> {
    Column(&'a str),
    Figure(&'a str),
    Formula(Formula),
    Run,
    Exact(&'static Model),
    /// The table has neither a result nor a reference.
    Lost,
}

pub(super) fn load_all(context: &Context, specs: &[Spanned<TableSpec>]) -> Result<Vec<Table>> {
    let mut tables = Vec::new();
    // Tables that share a file share its columns.
    let mut used: HashMap<String, HashSet<String>> = HashMap::new();
    let mut written = Vec::new();
    for spec in specs {
        let rows = context.within(spec, |spec| rows::load(context, spec))?;
        let owner = spec.get_ref().file.as_ref().map_or_else(|| context.place(spec), |f| context.folder.path_of(f));
        let used = used.entry(owner.clone()).or_default();
        tables.push(context.within(spec, |spec| Table::load(context, spec, &rows, used))?);
        written.push((owner, rows));
    }
    let inputs: Vec<&str> = (context.model.inputs)().iter().map(|entry| entry.name).collect();
    for (owner, rows) in &written {
        let known = || inputs.iter().copied().chain(RESERVED_COLUMNS);
        let mut columns = rows.iter().flat_map(Row::columns);
        if let Some(stray) =
            columns.find(|name| !used[owner].contains(*name) && !known().any(|known| known == context.model.key(name)))
        {
            return Err(unknown("column", stray, known()).at(owner));
        }
    }
    Ok(tables)
}

impl Table {
    /// Whether the references are another run of the solver that is judged.
    pub fn is_against_itself(&self) -> bool {
        self.against.as_ref().is_some_and(|against| !against.is_exact())
    }

    /// Whether a row's result is a vector or a complex number, and so has several checks.
    pub fn is_by_components(&self) -> bool {
        let is_complex = matches!(&self.subject, Subject::Solver(measure) if measure.imaginary.is_some());
        is_complex || self.checks.iter().filter_map(|check| check.row.pick.as_ref()).any(|pick| pick.whole.len() > 1)
    }

    /// Whether the table compares results of one solver only with each other, as a symmetry or a balance does.
    pub fn is_identity(&self) -> bool {
        let is_trivial = |check: &Check| match check.reference {
            Reference::Printed { value, .. } | Reference::ClosedForm(value) => [0.0, 1.0].contains(&value.abs()),
            Reference::Computed | Reference::Lost => false,
        };
        let has_several = matches!(&self.subject, Subject::Solver(measure) if measure.outputs().count() > 1);
        self.is_against_itself() || (has_several && self.checks.iter().all(is_trivial))
    }

    /// What a comparison of a solver with itself asks, in words.
    pub fn terms(&self) -> String {
        let bounds = self.profile.iter().flat_map(|profile| &profile.bounds).map(|(_, bound)| bound);
        let tolerances = self.tolerance.iter().chain(bounds).map(|own| own.describe(&self.unit));
        let changes = self.against.iter().flat_map(|against| &against.changes).map(|(name, x)| format!("{name}={x}"));
        tolerances.chain(changes).collect::<Vec<_>>().join("; ")
    }

    /// Adds the columns that the table reads to `used`.
    fn load(context: &Context, spec: &TableSpec, rows: &[Row], used: &mut HashSet<String>) -> Result<Self> {
        let stem = spec.file.as_deref().map(|file| file.rsplit_once('.').map_or(file, |(stem, _)| stem));
        let id = spec.id.as_deref().or(stem).ok_or_else(|| Error::input("a table without a `file` needs an `id`"))?;
        check_name("id", id)?;
        require!(spec.noise.is_none_or(|noise| noise > 0.0 && noise <= 0.01), "`noise` is above 0 and at most 0.01");
        require!(spec.noise_floor.is_none_or(|floor| floor > 0.0 && floor.is_finite()), "`noise_floor` is above 0");

        let subject = Subject::load(context, spec)?;
        let is_message = subject.is_message();
        let origin = Origin::of(context, spec, &subject, rows)?;
        let against = match (&origin, &subject) {
            (Origin::Run, Subject::Solver(own)) if !is_message => {
                let text = spec.against_compare.clone().unwrap_or_else(|| own.name());
                let (inputs, unit) = (spec.against.as_ref(), own.stated_unit());
                Some(match &spec.against_exact {
                    Some(name) => Against::restated(context, Model::exact_named(name)?, inputs, (&text, unit))?,
                    None => Against::own_run(context, inputs, context.measure(&text, unit, &spec.runs, &spec.select)?)?,
                })
            }
            (Origin::Exact(exact), Subject::Solver(own)) => {
                require!(
                    spec.kind == ReferenceKind::Exact,
                    "the references are from an exact solution, so `kind` is \"exact\""
                );
                Some(Against::exact(context, exact, own)?)
            }
            (Origin::Run, _) => return Err(Error::input("`against` needs `compare`")),
            _ => None,
        };
        let mut table = Self {
            id: id.to_owned(),
            title: spec.title.clone().unwrap_or_else(|| id.to_owned()),
            about: spec.about.clone(),
            kind: spec.kind,
            source: spec.source.clone(),
            unit: match &subject {
                Subject::Solver(measure) => measure.unit.clone(),
                _ => spec.unit.clone().unwrap_or_default(),
            },
            relation: spec.relation,
            tolerance: spec.tolerance.as_ref().map(|own| Tolerance::load(own, spec.tolerance_basis)).transpose()?,
            profile: spec.profile.as_ref().map(|own| Profile::load(own, spec.tolerance_basis)).transpose()?,
            labels: spec.labels.clone(),
            noise: Noise { relative: spec.noise, absolute: spec.noise_floor.unwrap_or(0.0) },
            x: spec.x.clone(),
            external: spec.external.unwrap_or(true) && !is_message,
            optional: spec.optional,
            awkward: spec.awkward,
            proof: spec.proof.clone(),
            each: spec.each.as_ref().map(|name| Each::load(context, name)).transpose()?,
            complex: spec.complex.clone(),
            converged: outside::converged_terms(spec)?,
            multiplicity: spec.multiplicity.clone(),
            mistakes: spec.mistake.iter().map(Mistake::load).collect::<Result<_>>()?,
            inputs: context.inputs(&spec.inputs)?,
            closed_form: if let Origin::Formula(formula) = &origin { Some(formula.clone()) } else { None },
            checks: Vec::new(),
            subject,
            against,
        };
        table.labels.extend(table.each.iter().flat_map(|each| each.columns.clone()));
        table.check_proof()?;
        used.extend(table.columns_read(&origin, spec));

        if let (Origin::Column(column), false) = (&origin, rows.is_empty())
            && !rows.iter().flat_map(Row::columns).any(|name| name == *column)
        {
            return Err(unknown("column", column, rows[0].columns()));
        }
        require!(spec.counts_by.is_none() || spec.counts_as.is_some(), "`counts_by` needs `counts_as`");
        let converged = spec.converged.iter().flat_map(|converged| &converged.column).chain(&spec.counts_by);
        if let Some(stray) =
            spec.labels.iter().chain(converged).find(|label| !rows.iter().flat_map(Row::columns).any(|c| c == *label))
        {
            return Err(unknown("column", stray, rows.iter().take(1).flat_map(Row::columns)));
        }
        table.add_checks(context, spec, &origin, rows)?;
        require!(!table.checks.is_empty(), "the table has no rows");
        remark::apply(context, spec, &mut table.checks)?;
        if context.file.model.is_none() && table.is_identity() {
            table.checks.iter_mut().for_each(|check| check.evidence = Evidence::Consistency);
        }

        if !table.checks.iter().all(Check::is_undetermined) {
            require!(!matches!(table.subject, Subject::Nothing), "the table needs `compare` or `arithmetic`");
            let needs_tolerance = table.relation == Relation::Equal && !is_message && table.profile.is_none();
            require!(table.tolerance.is_some() || !needs_tolerance, "the table needs a `tolerance`");
        }
        if let Some(profile) = &mut table.profile {
            require!(
                table.tolerance.is_none() && table.relation == Relation::Equal && !is_message,
                "a `profile` holds its own bounds: the table has no `tolerance`, `relation`, `refusal` or `warning`"
            );
            profile.find_curves(id, &table.checks, |check| context.completed(&check.inputs))?;
        }
        Ok(table)
    }

    /// One check for each row, or for each component and part of a row's result.
    fn add_checks(&mut self, context: &Context, spec: &TableSpec, origin: &Origin, rows: &[Row]) -> Result<()> {
        let rows: Vec<(Row, Option<Item>)> = match &self.each {
            Some(each) => each.gather(context, rows)?.into_iter().map(|(row, item)| (row, Some(item))).collect(),
            None => rows.iter().map(|row| (row.clone(), None)).collect(),
        };
        let mut ids = HashSet::new();
        for (number, (row, item)) in rows.iter().enumerate() {
            if matches!(origin, Origin::Column(column) if row.text(column).is_none()) {
                continue;
            }
            let id = self.id_of(context, row, (rows.len() > 1).then_some(number + 1), &spec.select);
            if !ids.insert(id.clone()) {
                return Err(row.locate(Error::input(format!("two rows are `{id}`: add an `id` column"))));
            }
            let whole = self.check(context, spec, origin, (number + 1, row, item.as_ref()), id);
            let checks = whole.and_then(|whole| self.components(whole, item.as_ref()));
            self.checks.extend(checks.map_err(|error| row.locate(error))?);
        }
        if self.checks.iter().any(|check| check.row.text(COMPONENT).is_some() && check.row.pick.is_some()) {
            self.labels.push(COMPONENT.to_owned());
        }
        Ok(())
    }

    fn components(&self, whole: Check, item: Option<&Item>) -> Result<Vec<Check>> {
        let Subject::Solver(measure) = &self.subject else { return Ok(vec![whole]) };
        let is_exact = self.against.as_ref().is_some_and(Against::is_exact);
        require!(
            is_exact || (measure.imaginary.is_none() && !(item.is_some() && items::has_components(measure))),
            "`{}` has several components, so its references must come from an `exact` solution",
            measure.name()
        );
        match item.is_some() || (is_exact && items::is_composite(measure, &whole.row)) {
            true => items::split(&whole, measure, item),
            false => Ok(vec![whole]),
        }
    }

    fn check_proof(&self) -> Result<()> {
        let Some(ProofSpec { route, relative, of_peak }) = &self.proof else { return Ok(()) };
        let exact = self.against.as_ref().filter(|own| own.is_exact() && own.measure.plain_output().is_some());
        let exact = exact.ok_or_else(|| Error::input("a `proof` is for one output of an `exact` solution"))?;
        require!(
            *relative > 0.0 && *relative < 1.0 && (0.0..1.0).contains(of_peak),
            "the `relative` and the `of_peak` of a `proof` lie between 0 and 1"
        );
        let complete = exact.measure.model.complete;
        let second = complete(&Values::from([(ROUTE.to_owned(), Value::Text(route.clone()))]))?;
        require!(second != complete(&Values::new())?, "`{route}` is the references' own route, so it proves nothing");
        Ok(())
    }

    fn columns_read(&self, origin: &Origin, spec: &TableSpec) -> Vec<String> {
        let formulas = [
            match &self.subject {
                Subject::Solver(measure) => Some(&measure.formula),
                Subject::Arithmetic(formula) => Some(formula),
                Subject::Nothing => None,
            },
            self.closed_form.as_ref(),
            self.against.as_ref().map(|against| &against.measure.formula),
            self.tolerance.as_ref().and_then(Tolerance::formula),
        ];
        let bounds = self.profile.iter().flat_map(|profile| &profile.bounds).map(|(_, bound)| bound.formula());
        let variables =
            formulas.into_iter().chain(bounds).flatten().flat_map(Formula::variables).map(|v| v.name.clone());
        let reference = if let Origin::Column(column) = origin { Some((*column).to_owned()) } else { None };
        variables
            .chain(reference)
            .chain(spec.select.clone())
            .chain(self.label_columns().map(str::to_owned))
            .chain(spec.x.clone())
            .chain(spec.counts_by.clone())
            .chain(spec.multiplicity.clone())
            .chain(spec.converged.as_ref().and_then(|converged| converged.column.clone()))
            .collect()
    }

    /// The table's `labels`, and the columns that tell its curves apart.
    pub fn label_columns(&self) -> impl Iterator<Item = &str> {
        self.profile.iter().flat_map(|profile| &profile.by).chain(&self.labels).map(String::as_str)
    }

    fn id_of(&self, context: &Context, row: &Row, number: Option<usize>, select: &[String]) -> String {
        let picks = |name: &str| {
            select.iter().any(|key| key == name) || (name == "index" && select.is_empty() && self.labels.is_empty())
        };
        let is_label = |name: &str| self.x.as_deref() == Some(name) || self.label_columns().any(|label| label == name);
        let keys =
            row.filled().filter(|(name, _)| context.model.input(name).is_some() || picks(name) || is_label(name));
        let mut parts: Vec<String> = match row.text("id") {
            Some(id) => vec![id.to_owned()],
            None => keys.map(|(name, text)| format!("{name}={text}")).collect(),
        };
        if parts.is_empty() {
            parts.extend(number.map(|number| format!("row-{number}")));
        }
        parts.insert(0, self.id.clone());
        parts.join("/")
    }

    /// `number` counts the rows from 1.
    fn check(
        &self,
        context: &Context,
        spec: &TableSpec,
        origin: &Origin,
        (number, row, item): (usize, &Row, Option<&Item>),
        id: String,
    ) -> Result<Check> {
        let mut inputs = self.inputs.clone();
        match self.each.as_ref().zip(item) {
            Some((each, item)) => {
                inputs.extend(context.row_inputs(&each.others(row))?);
                inputs.insert(each.input.clone(), item.list.clone());
            }
            None => inputs.extend(context.row_inputs(row)?),
        }
        if let Origin::Column(column) = origin {
            // A reference never reaches the solver, even where its column is named like an input.
            let key = context.model.key(column);
            inputs.remove(key);
            inputs.extend(self.inputs.get_key_value(key).map(|(name, value)| (name.clone(), value.clone())));
        }
        let all_inputs = context.completed(&inputs)?;
        let printed = |digits: &str| match digits.trim().parse() {
            Ok(value) => Ok(Reference::Printed { value, digits: digits.trim().to_owned() }),
            Err(_) => Err(Error::input(format!("the reference `{digits}` is not a number"))),
        };
        let (reference, digits) = match origin {
            Origin::Column(column) => {
                let digits = row.text(column).unwrap_or_default();
                (printed(digits)?, row.keeps_digits(column).then_some(digits))
            }
            Origin::Figure(digits) => (printed(digits)?, Some(digits.trim())),
            Origin::Formula(formula) => (Reference::ClosedForm(formula.of_row(row, &all_inputs)?), None),
            Origin::Run | Origin::Exact(_) => (Reference::Computed, None),
            Origin::Lost => (Reference::Lost, None),
        };
        match &self.subject {
            Subject::Solver(measure) => measure.check_names(row, &all_inputs)?,
            Subject::Arithmetic(formula) => drop(formula.of_row(row, &all_inputs)?),
            Subject::Nothing => {}
        }
        if let (Some(against), Subject::Solver(own)) = (&self.against, &self.subject) {
            let (other, its_inputs) = (&against.measure, against.inputs(&all_inputs));
            other.check_names(row, &(other.model.complete)(&its_inputs)?)?;
            require!(
                against.is_exact() || its_inputs != all_inputs || other.formula.to_string() != own.formula.to_string(),
                "`against` changes nothing, so the result would be its own reference"
            );
        }
        let fixed_tolerance = self.tolerance.as_ref().map_or(Ok(0.0), |t| t.fixed_part(row, &all_inputs, digits))?;
        let is_word = !self.columns_read(origin, spec).iter().any(|column| column == "evidence");
        let evidence = evidence::of_row(spec, &self.subject, row.text("evidence").filter(|_| is_word))?;
        let place = Place {
            case: &context.folder.name,
            source: &spec.source.as_ref().unwrap_or(&context.file.source).title,
            table: &self.id,
            cell: if let Origin::Column(column) = origin { Some((column, number)) } else { None },
        };
        Ok(Check {
            counts_as: evidence::figure_name(spec, &place, row, (&reference, &self.unit), evidence),
            rounding: digits.map_or(0.0, |digits| 0.5 * last_place(digits)),
            row: row.clone(),
            remark: None,
            converged: self.converged.as_ref().map_or(Ok(None), |own| outside::converged_value(own, row))?,
            id,
            inputs,
            reference,
            evidence,
            fixed_tolerance,
        })
    }
}

impl<'a> Origin<'a> {
    fn of(context: &Context, spec: &'a TableSpec, subject: &Subject, rows: &[Row]) -> Result<Self> {
        let result = match subject {
            Subject::Solver(Measure { message: Some(message), .. }) => Some(message.name()),
            _ => spec.compare.as_deref(),
        };
        let by_run = spec.against.is_some() || spec.against_compare.is_some() || spec.against_exact.is_some();
        match (&spec.reference, &spec.value, &spec.formula, by_run, result) {
            (Some(column), None, None, false, _) => Ok(Self::Column(column)),
            (None, Some(digits), None, false, _) => Ok(Self::Figure(digits)),
            (None, None, Some(text), false, _) => Formula::parse(text).map(Self::Formula),
            (None, None, None, true, _) => Ok(Self::Run),
            (None, None, None, false, Some(column)) => {
                let is_written = subject.is_message() || rows.iter().flat_map(Row::columns).any(|name| name == column);
                Ok(context.exact.filter(|_| !is_written).map_or(Self::Column(column), Self::Exact))
            }
            (None, None, None, false, None) if matches!(subject, Subject::Nothing) => Ok(Self::Lost),
            _ => Err(Error::input("a table has exactly one of `reference`, `value`, `formula` and `against`")),
        }
    }
}
