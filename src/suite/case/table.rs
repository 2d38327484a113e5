//! A table of a case: one check for each row.

use std::collections::{HashMap, HashSet};

use toml::Spanned;

use super::context::Context;
use super::schema::TableSpec;
use super::tolerance::Tolerance;
use super::{ReferenceKind, Relation, Remark, Row, Subject, changed, check_name, remark, rows};
use crate::error::{require, unknown};
use crate::interface::Values;
use crate::suite::formula::Formula;
use crate::suite::judge::Noise;
use crate::suite::measure::Measure;
use crate::{Error, Result};

const RESERVED_COLUMNS: [&str; 8] = ["id", "index", "note", "notes", "remark", "remarks", "comment", "comments"];

pub(crate) struct Table {
    pub id: String,
    pub title: String,
    pub about: String,
    pub kind: ReferenceKind,
    pub unit: String,
    pub relation: Relation,
    pub tolerance: Option<Tolerance>,
    pub noise: Noise,
    pub x: Option<String>,
    /// Whether other solvers are asked for these rows.
    pub external: bool,
    pub inputs: Values,
    pub subject: Subject,
    /// The changed inputs and the measure that give the references, where another run gives them.
    pub against: Option<(Values, Measure)>,
    /// The formula that gives the references, where one does.
    pub closed_form: Option<Formula>,
    pub checks: Vec<Check>,
}

pub(crate) struct Check {
    pub id: String,
    pub row: Row,
    /// Those of the table and the row.
    pub inputs: Values,
    pub reference: Reference,
    /// The part of the tolerance that does not depend on the reference's size.
    pub fixed_tolerance: f64,
    pub remark: Option<Remark>,
}

pub(crate) enum Reference {
    Printed {
        value: f64,
        digits: String,
    },
    ClosedForm(f64),
    /// Given by [`Table::against`].
    Computed,
}

/// Where a table's references are written.
enum Origin<'a> {
    Column(&'a str),
    Figure(&'a str),
    Formula(Formula),
    Run,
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
        if let Some(stray) = columns.find(|name| !used[owner].contains(*name) && !known().any(|known| known == *name)) {
            return Err(unknown("column", stray, known()).at(owner));
        }
    }
    Ok(tables)
}

impl Table {
    /// Adds the columns that the table reads to `used`.
    fn load(context: &Context, spec: &TableSpec, rows: &[Row], used: &mut HashSet<String>) -> Result<Self> {
        let stem = spec.file.as_deref().map(|file| file.rsplit_once('.').map_or(file, |(stem, _)| stem));
        let id = spec.id.as_deref().or(stem).ok_or_else(|| Error::input("a table without a `file` needs an `id`"))?;
        check_name("id", id)?;
        require!(spec.noise.is_none_or(|noise| noise > 0.0 && noise <= 0.01), "`noise` is above 0 and at most 0.01");
        require!(spec.noise_floor.is_none_or(|floor| floor > 0.0 && floor.is_finite()), "`noise_floor` is above 0");

        let subject = Subject::load(context, spec)?;
        let is_message = subject.is_message();
        let origin = Origin::of(spec, &subject)?;
        let against = match (&origin, &subject) {
            (Origin::Run, Subject::Solver(own)) if !is_message => {
                let changes = context.inputs(spec.against.as_ref().unwrap_or(&toml::Table::new()))?;
                let text = spec.against_compare.clone().unwrap_or_else(|| own.formula.to_string());
                Some((changes, context.measure(&text, own.stated_unit(), &spec.runs, &spec.select)?))
            }
            (Origin::Run, _) => return Err(Error::input("`against` needs `compare`")),
            _ => None,
        };
        let mut table = Self {
            id: id.to_owned(),
            title: spec.title.clone().unwrap_or_else(|| id.to_owned()),
            about: spec.about.clone(),
            kind: spec.kind,
            unit: match &subject {
                Subject::Solver(measure) => measure.unit.clone(),
                _ => spec.unit.clone().unwrap_or_default(),
            },
            relation: spec.relation,
            tolerance: spec.tolerance.as_ref().map(Tolerance::load).transpose()?,
            noise: Noise { relative: spec.noise, absolute: spec.noise_floor.unwrap_or(0.0) },
            x: spec.x.clone(),
            external: spec.external.unwrap_or(true) && !is_message,
            inputs: context.inputs(&spec.inputs)?,
            closed_form: if let Origin::Formula(formula) = &origin { Some(formula.clone()) } else { None },
            checks: Vec::new(),
            subject,
            against,
        };
        used.extend(table.columns_read(&origin, spec));

        if let (Origin::Column(column), false) = (&origin, rows.is_empty())
            && !rows.iter().flat_map(Row::columns).any(|name| name == *column)
        {
            return Err(unknown("column", column, rows[0].columns()));
        }
        let mut ids = HashSet::new();
        for (number, row) in rows.iter().enumerate() {
            if matches!(origin, Origin::Column(column) if row.text(column).is_none()) {
                continue;
            }
            let id = table.id_of(context, row, (rows.len() > 1).then_some(number + 1), &spec.select);
            let check = table.check(context, &origin, row, id).map_err(|error| row.locate(error))?;
            if !ids.insert(check.id.clone()) {
                return Err(row.locate(Error::input(format!("two rows are `{}`: add an `id` column", check.id))));
            }
            table.checks.push(check);
        }
        require!(!table.checks.is_empty(), "the table has no rows");
        remark::apply(context, spec, &mut table.checks)?;

        if table.checks.iter().any(|check| !matches!(check.remark, Some(Remark::Undetermined { .. }))) {
            require!(!matches!(table.subject, Subject::Nothing), "the table needs `compare` or `arithmetic`");
            let needs_tolerance = table.relation == Relation::Equal && !is_message;
            require!(table.tolerance.is_some() || !needs_tolerance, "the table needs a `tolerance`");
        }
        Ok(table)
    }

    fn columns_read(&self, origin: &Origin, spec: &TableSpec) -> Vec<String> {
        let formulas = [
            match &self.subject {
                Subject::Solver(measure) => Some(&measure.formula),
                Subject::Arithmetic(formula) => Some(formula),
                Subject::Nothing => None,
            },
            self.closed_form.as_ref(),
            self.against.as_ref().map(|(_, measure)| &measure.formula),
            self.tolerance.as_ref().and_then(Tolerance::formula),
        ];
        let variables = formulas.into_iter().flatten().flat_map(Formula::variables).map(|v| v.name.clone());
        let reference = if let Origin::Column(column) = origin { Some((*column).to_owned()) } else { None };
        variables.chain(reference).chain(spec.select.clone()).chain(spec.x.clone()).collect()
    }

    fn id_of(&self, context: &Context, row: &Row, number: Option<usize>, select: &[String]) -> String {
        let picks = |name: &str| select.iter().any(|key| key == name) || (name == "index" && select.is_empty());
        let keys = row
            .filled()
            .filter(|(name, _)| context.model.input(name).is_some() || picks(name) || self.x.as_deref() == Some(name));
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

    fn check(&self, context: &Context, origin: &Origin, row: &Row, id: String) -> Result<Check> {
        let mut inputs = changed(&self.inputs, &context.row_inputs(row)?);
        if let Origin::Column(column) = origin {
            // A reference never reaches the solver, even where its column is named like an input.
            inputs.remove(*column);
            inputs.extend(self.inputs.get_key_value(*column).map(|(name, value)| (name.clone(), value.clone())));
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
            Origin::Run => (Reference::Computed, None),
        };
        match &self.subject {
            Subject::Solver(measure) => measure.check_names(row, &all_inputs)?,
            Subject::Arithmetic(formula) => drop(formula.of_row(row, &all_inputs)?),
            Subject::Nothing => {}
        }
        if let (Some((changes, other)), Subject::Solver(own)) = (&self.against, &self.subject) {
            other.check_names(row, &all_inputs)?;
            require!(
                changed(&all_inputs, changes) != all_inputs || other.formula.to_string() != own.formula.to_string(),
                "`against` changes nothing, so the result would be its own reference"
            );
        }
        let fixed_tolerance = self.tolerance.as_ref().map_or(Ok(0.0), |t| t.fixed_part(row, &all_inputs, digits))?;
        Ok(Check { id, row: row.clone(), inputs, reference, fixed_tolerance, remark: None })
    }
}

impl<'a> Origin<'a> {
    fn of(spec: &'a TableSpec, subject: &Subject) -> Result<Self> {
        let result = match subject {
            Subject::Solver(Measure { message: Some(message), .. }) => Some(message.name()),
            _ => spec.compare.as_deref(),
        };
        let by_run = spec.against.is_some() || spec.against_compare.is_some();
        match (&spec.reference, &spec.value, &spec.formula, by_run, result) {
            (Some(column), None, None, false, _) => Ok(Self::Column(column)),
            (None, Some(digits), None, false, _) => Ok(Self::Figure(digits)),
            (None, None, Some(text), false, _) => Formula::parse(text).map(Self::Formula),
            (None, None, None, true, _) => Ok(Self::Run),
            (None, None, None, false, Some(column)) => Ok(Self::Column(column)),
            _ => Err(Error::input("a table has exactly one of `reference`, `value`, `formula` and `against`")),
        }
    }
}
