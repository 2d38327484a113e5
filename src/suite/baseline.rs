//! The accepted state of every check, as baseline.csv holds it. [`gate`] holds a run to that state.

pub(crate) mod authorship;
pub(crate) mod departures;
pub(crate) mod gate;

use std::path::Path;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::judge::{Outcome, Verdict};
use super::terms::Relation;
use crate::error::{ErrorExt, require};
use crate::interface::Value;
use crate::io::cell::{from_spreadsheet, spreadsheet};
use crate::io::digits::round_to;
use crate::io::stored::require_format;
use crate::{Error, Result};

/// The newest version of a line. Version 1 has no `solver`, `aim` or `reason`.
const FORMAT: u32 = 2;
/// Stored numbers are rounded to this part of the noise floor.
const STORED: f64 = 0.01;
/// What the column `solver` says of fieldproof's own models.
pub(crate) const BUILT_IN: &str = "built-in";
/// What it says of another solver that was given no name.
pub(crate) const UNNAMED: &str = "unnamed";

/// The solver whose results are judged.
#[derive(Clone, Debug)]
pub(crate) struct Candidate {
    /// [`BUILT_IN`], [`UNNAMED`], or the name that the user gave.
    pub name: String,
    /// The relative accuracy that another solver aims at.
    pub aim: Option<f64>,
}

/// One line of baseline.csv.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Accepted {
    pub case: String,
    pub id: String,
    pub verdict: Verdict,
    pub computed: Option<f64>,
    pub error: Option<f64>,
    pub reference: Option<f64>,
    pub corrected: Option<f64>,
    pub tolerance: Option<f64>,
    pub relation: Relation,
    pub unit: String,
    /// The name of the [`Candidate`] that gave the result. A line of version 1 does not say, and this is empty.
    #[serde(default)]
    pub solver: String,
    #[serde(default)]
    pub aim: Option<f64>,
    /// Why a failure was accepted. It is empty on every other line.
    #[serde(default)]
    pub reason: String,
    format: u32,
}

/// The accepted checks, by case and id.
#[derive(Clone, Debug, Default)]
pub(crate) struct Baseline(IndexMap<(String, String), Accepted>);

impl Candidate {
    pub fn built_in() -> Self {
        Self { name: BUILT_IN.to_owned(), aim: None }
    }

    pub fn is_built_in(&self) -> bool {
        self.name == BUILT_IN
    }

    /// Whether `row` may hold this solver's result. A solver without a name may be any but ours.
    pub fn may_own(&self, row: &Accepted) -> bool {
        match (self.name.as_str(), row.solver.as_str()) {
            (_, "") => true,
            (UNNAMED, other) | (other, UNNAMED) => other != BUILT_IN,
            (own, other) => own == other,
        }
    }
}

impl Baseline {
    pub fn read(path: &Path) -> Result<Self> {
        Self::parse(&path.display().to_string(), &crate::io::inputs::read_text(path)?)
    }

    pub fn parse(path: &str, text: &str) -> Result<Self> {
        let mut reader = csv::Reader::from_reader(text.as_bytes());
        let failed = |cause: csv::Error| {
            let line = cause.position().map_or(1, csv::Position::line);
            Error::input(format!("{path}:{line}: not a line of a baseline: {cause}"))
        };
        let headings = reader.headers().map_err(failed)?.clone();
        let format_column = headings.iter().position(|heading| heading == "format");
        let format_column = format_column.ok_or_else(|| Error::input(format!("{path}:1: not a baseline")))?;
        let mut baseline = Self::default();
        for record in reader.records() {
            let record = record.map_err(failed)?;
            let (line, format) = (record.position().map_or(1, csv::Position::line), &record[format_column]);
            if format != "1" {
                require_format("baseline format", format, &FORMAT.to_string())
                    .map_err(|error| error.at(format_args!("{path}:{line}")))?;
            }
            let row: Accepted = record.deserialize(Some(&headings)).map_err(failed)?;
            let row = row.with_words(|cell| from_spreadsheet(cell).to_owned());
            require!(baseline.0.insert(row.key(), row).is_none(), "{path}:{line}: this check is listed twice");
        }
        Ok(baseline)
    }

    pub fn to_csv(&self) -> Result<Vec<u8>> {
        if self.0.is_empty() {
            // The writer takes its headings from the first line.
            let headings = "case,id,verdict,computed,error,reference,corrected,tolerance,relation,unit";
            return Ok(format!("{headings},solver,aim,reason,format\n").into_bytes());
        }
        let mut writer = csv::Writer::from_writer(Vec::new());
        for row in self.rows() {
            writer.serialize(row.clone().with_words(spreadsheet)).map_err(|cause| Error::input(cause.to_string()))?;
        }
        writer.into_inner().map_err(|cause| Error::input(cause.to_string()))
    }

    pub fn rows(&self) -> impl Iterator<Item = &Accepted> {
        self.0.values()
    }

    pub fn get(&self, case: &str, id: &str) -> Option<&Accepted> {
        self.0.get(&(case.to_owned(), id.to_owned()))
    }

    pub fn has_case(&self, case: &str) -> bool {
        self.rows().any(|row| row.case == case)
    }

    /// Only the checks for which `keep` holds.
    pub fn filtered(&self, keep: impl Fn(&Accepted) -> bool) -> Self {
        Self(self.0.iter().filter(|(_, row)| keep(row)).map(|(key, row)| (key.clone(), row.clone())).collect())
    }

    /// This baseline with `outcomes` in place of the checks that `replaced` holds. `reason` says why a failure is
    /// accepted. Numbers that have moved by no more than round-off stay, so that the history shows only real changes.
    pub fn accepting(
        &self,
        outcomes: &[Outcome],
        replaced: &Self,
        candidate: &Candidate,
        reason: impl Fn(&Outcome) -> Option<String>,
    ) -> Self {
        let mut accepted = self.filtered(|row| replaced.get(&row.case, &row.id).is_none());
        let known_name = self.rows().map(|row| &row.solver).find(|name| !["", BUILT_IN].contains(&name.as_str()));
        let solver = known_name.filter(|_| candidate.name == UNNAMED).unwrap_or(&candidate.name);
        for outcome in outcomes {
            let is_unmoved = |old: &&Accepted| {
                old.verdict == outcome.verdict
                    && old.change_of_terms(outcome).is_none()
                    && within(old.computed, outcome.computed, 0.1 * outcome.noise_floor)
                    && within(old.error, outcome.error, 0.1 * outcome.noise_floor)
            };
            let unmoved = self.get(&outcome.case, &outcome.id).filter(is_unmoved).cloned();
            let row = Accepted {
                solver: solver.clone(),
                aim: candidate.aim,
                reason: reason(outcome).filter(|_| outcome.verdict == Verdict::Fail).unwrap_or_default(),
                format: FORMAT,
                ..unmoved.unwrap_or_else(|| Accepted::of(outcome))
            };
            accepted.0.insert(row.key(), row);
        }
        accepted.0.sort_by(|a, _, b, _| a.0.cmp(&b.0));
        accepted
    }
}

impl Accepted {
    fn of(outcome: &Outcome) -> Self {
        let stored = |value: Option<f64>| value.map(|value| round_to(value, STORED * outcome.noise_floor));
        Self {
            case: outcome.case.clone(),
            id: outcome.id.clone(),
            verdict: outcome.verdict,
            computed: stored(outcome.computed),
            error: stored(outcome.error),
            reference: if outcome.printed.is_some() { outcome.reference } else { stored(outcome.reference) },
            corrected: outcome.corrected,
            tolerance: outcome.tolerance.map(|tolerance| round_to(tolerance, 1e-8 * tolerance)),
            relation: outcome.relation,
            unit: outcome.unit.clone(),
            solver: String::new(),
            aim: None,
            reason: String::new(),
            format: FORMAT,
        }
    }

    /// The case and the id.
    pub fn name(&self) -> String {
        format!("{}/{}", self.case, self.id)
    }

    /// Whether the line says whose result it holds, and at what aim. One of version 1 does not.
    pub fn names_its_solver(&self) -> bool {
        !self.solver.is_empty()
    }

    /// Whether the two lines agree in all that a check asked and gave.
    pub fn has_figures_of(&self, other: &Self) -> bool {
        let numbers = |row: &Self| [row.computed, row.error, row.reference, row.corrected, row.tolerance];
        numbers(self) == numbers(other)
            && (self.verdict, self.relation, &self.unit) == (other.verdict, other.relation, &other.unit)
    }

    /// Whether the result is still the same, but for round-off.
    pub fn has_result_of(&self, now: &Outcome) -> bool {
        within(self.computed, now.computed, now.noise_floor)
    }

    fn key(&self) -> (String, String) {
        (self.case.clone(), self.id.clone())
    }

    /// With `convert` applied to each cell of free text.
    fn with_words(self, convert: impl Fn(&str) -> String) -> Self {
        Self { unit: convert(&self.unit), solver: convert(&self.solver), reason: convert(&self.reason), ..self }
    }

    /// A change in what the check asks for, in words.
    fn change_of_terms(&self, now: &Outcome) -> Option<String> {
        // A computed reference has noise of its own, and passes it on to a relative tolerance.
        let (reference_noise, tolerance_noise) =
            if now.printed.is_some() { (0.0, 1e-6) } else { (now.noise_floor, 1e-3) };
        let terms = [
            ("reference", self.reference, now.reference, reference_noise),
            ("corrected figure", self.corrected, now.corrected, 0.0),
            ("tolerance", self.tolerance, now.tolerance, tolerance_noise * self.tolerance.unwrap_or(0.0)),
        ];
        let changed = terms.into_iter().find(|(_, old, new, noise)| !within(*old, *new, *noise));
        let changed =
            changed.map(|(what, old, new, _)| format!("the {what} changed from {} to {}", shown(old), shown(new)));
        let relaxed = (self.relation != now.relation).then(|| "the relation changed".to_owned());
        changed.or(relaxed).or_else(|| (self.unit != now.unit).then(|| "the unit changed".to_owned()))
    }
}

/// Whether the check called `name` is `group` itself, or lies in the case or table of that name.
pub(crate) fn belongs_to(name: &str, group: &str) -> bool {
    name.strip_prefix(group).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

/// The id of the table or the study that the check with this `id` lies in.
pub(crate) fn table_of(id: &str) -> &str {
    id.split_once('/').map_or(id, |(table, _)| table)
}

fn within(a: Option<f64>, b: Option<f64>, distance: f64) -> bool {
    match (a, b) {
        (Some(a), Some(b)) => (a - b).abs() <= distance,
        (a, b) => a.is_none() && b.is_none(),
    }
}

fn shown(value: Option<f64>) -> String {
    value.map_or(Value::Absent, |value| Value::Number(round_to(value, 1e-12 * value.abs()))).to_string()
}
