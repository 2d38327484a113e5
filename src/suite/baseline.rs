//! The accepted state of every check, as baseline.csv holds it. [`gate`] holds a run to that state.

pub(crate) mod authorship;
pub(crate) mod departures;
pub(crate) mod gate;
mod loss;
mod tables;
mod upgrade;

use std::collections::BTreeSet;
use std::path::Path;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use gate::Gate;

use super::judge::{Moving, Outcome, Verdict};
use super::terms::Relation;
use crate::error::{ErrorExt, require};
use crate::interface::Value;
use crate::io::cell::{from_spreadsheet, spreadsheet};
use crate::io::digits::round_to;
use crate::io::stored::require_format;
use crate::{Error, Result};

/// The newest version of a line. Version 1 has no `solver`, `aim` or `reason`, and version 2 none of [`LATER_COLUMNS`].
const FORMAT: u32 = 3;
/// The lines of our own models need nothing newer than this.
const OWN_FORMAT: u32 = 2;
const COLUMNS: &str =
    "case,id,verdict,computed,error,reference,corrected,tolerance,relation,unit,solver,aim,reason,format";
/// A file has these columns only if one of its lines fills one.
const LATER_COLUMNS: [&str; 3] = ["gate", "converged", "terms"];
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
}

/// What a baseline holds a solver to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Scope {
    /// The error of each check may not grow
    Check,
    /// The worst and the rms error of each table may not grow
    Table,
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
    /// `None` stands for each check.
    #[serde(default)]
    pub gate: Option<Scope>,
    /// If there is one, `error` is the distance from the interval between this and the reference.
    #[serde(default)]
    converged: Option<f64>,
    /// Where a solver is compared with itself: a digest of what the case asks. `computed` is then the residual.
    #[serde(default)]
    terms: String,
}

/// The accepted checks, by case and id.
#[derive(Clone, Debug, Default)]
pub(crate) struct Baseline(IndexMap<(String, String), Accepted>);

impl Candidate {
    pub fn built_in() -> Self {
        Self { name: BUILT_IN.to_owned() }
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
            if !["1", "2"].contains(&format) {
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
        let failed = |cause: csv::Error| Error::input(cause.to_string());
        let mut lines = csv::WriterBuilder::new().has_headers(false).from_writer(Vec::new());
        self.rows().try_for_each(|row| lines.serialize(row.clone().with_words(spreadsheet))).map_err(failed)?;
        let lines = lines.into_inner().map_err(|cause| Error::input(cause.to_string()))?;

        let needs_later = self.rows().any(|row| row.gate.is_some() || row.converged.is_some() || !row.terms.is_empty());
        let headings: Vec<&str> = COLUMNS.split(',').chain(LATER_COLUMNS.into_iter().filter(|_| needs_later)).collect();
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.write_record(&headings).map_err(failed)?;
        for line in csv::ReaderBuilder::new().has_headers(false).from_reader(&lines[..]).records() {
            writer.write_record(line.map_err(failed)?.iter().take(headings.len())).map_err(failed)?;
        }
        writer.into_inner().map_err(|cause| Error::input(cause.to_string()))
    }

    pub fn rows(&self) -> impl Iterator<Item = &Accepted> {
        self.0.values()
    }

    pub fn get(&self, case: &str, id: &str) -> Option<&Accepted> {
        self.0.get(&(case.to_owned(), id.to_owned()))
    }

    pub fn cases(&self) -> BTreeSet<&String> {
        self.rows().map(|row| &row.case).collect()
    }

    /// Only the checks for which `keep` holds.
    pub fn filtered(&self, keep: impl Fn(&Accepted) -> bool) -> Self {
        Self(self.0.iter().filter(|(_, row)| keep(row)).map(|(key, row)| (key.clone(), row.clone())).collect())
    }

    /// This baseline with `outcomes` in place of the checks that the gate expects. `reason` says why a failure is accepted.
    pub fn accepting(&self, outcomes: &[Outcome], gate: &Gate, reason: impl Fn(&Outcome) -> Option<Reason>) -> Self {
        let (mut accepted, candidate) =
            (self.filtered(|row| gate.expected.get(&row.case, &row.id).is_none()), &gate.candidate);
        let known_name = self.rows().map(|row| &row.solver).find(|name| !["", BUILT_IN].contains(&name.as_str()));
        let solver = known_name.filter(|_| candidate.name == UNNAMED).unwrap_or(&candidate.name);
        let scopes = gate.scopes();
        for outcome in outcomes {
            let (old, reason) =
                (self.get(&outcome.case, &outcome.id), reason(outcome).filter(|_| outcome.verdict == Verdict::Fail));
            let kept = old.filter(|old| old.stands_for(outcome, matches!(reason, Some(Reason::Earlier(_)))));
            let scope = Some(scopes.of(&outcome.case, &outcome.id)).filter(|scope| *scope == Scope::Table);
            let mut row = Accepted {
                solver: solver.clone(),
                aim: outcome.aim,
                reason: reason.map(|(Reason::Given(words) | Reason::Earlier(words))| words).unwrap_or_default(),
                format: if candidate.is_built_in() && scope.is_none() { OWN_FORMAT } else { FORMAT },
                gate: scope,
                ..kept.cloned().unwrap_or_else(|| Accepted::of(outcome))
            };
            if row.verdict == Verdict::Fail && row.error.is_none() {
                // A crash excuses no number that was not excused before.
                let earlier = old.filter(|old| old.verdict == Verdict::Fail && old.change_of_terms(outcome).is_none());
                row.error = earlier.and_then(|old| old.error).or(Some(0.0));
            }
            accepted.0.insert(row.key(), row);
        }
        accepted.0.sort_by(|a, _, b, _| a.0.cmp(&b.0));
        accepted
    }
}

/// Why a failure is accepted.
pub(crate) enum Reason {
    /// The user has just given it, for this very result.
    Given(String),
    /// It was given for a result that was no better.
    Earlier(String),
}

impl Accepted {
    fn of(outcome: &Outcome) -> Self {
        let stored = |value: Option<f64>| value.map(|value| round_to(value, STORED * outcome.noise_floor));
        let line = Self {
            case: outcome.case.clone(),
            id: outcome.id.clone(),
            verdict: outcome.verdict,
            computed: stored(outcome.computed),
            error: stored(outcome.gated_error()),
            reference: if outcome.printed.is_some() { outcome.reference } else { stored(outcome.reference) },
            corrected: outcome.corrected,
            tolerance: outcome.tolerance.map(|tolerance| round_to(tolerance, 1e-8 * tolerance)),
            relation: outcome.relation,
            unit: outcome.unit.clone(),
            solver: String::new(),
            aim: None,
            reason: String::new(),
            format: FORMAT,
            gate: None,
            converged: stored(outcome.converged.map(|converged| converged.value)),
            terms: String::new(),
        };
        let Some(Moving::Itself(terms)) = &outcome.moving else { return line };
        let residual = outcome.computed.zip(outcome.reference).map(|(computed, reference)| computed - reference);
        Self { computed: stored(residual), reference: Some(0.0), terms: terms.clone(), ..line }
    }

    /// Whether the line may stay as it is. Numbers that have moved by no more than round-off do, so that the history
    /// shows only real changes. So do those of a failure that `is_excused`, which thus cannot creep.
    fn stands_for(&self, now: &Outcome, is_excused: bool) -> bool {
        let (new, noise) = (Self::of(now), 0.1 * now.noise_floor);
        let is_unmoved = within(self.computed, new.computed, noise) && within(self.error, new.error, noise);
        self.verdict == now.verdict
            && self.change_of_terms(now).is_none()
            && self.is_sound(now)
            && (self.converged.is_some(), &self.terms) == (new.converged.is_some(), &new.terms)
            && (is_unmoved || (is_excused && self.error_as_of(now) < now.gated_error()))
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
