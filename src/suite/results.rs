//! The results of a whole run: what `--json` prints and `results.json` holds.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use super::baseline::departures::Departures;
use super::baseline::gate::Gate;
use super::evaluate::Judged;
use super::judge::{Outcome, Verdict};
use super::runs::Runs;
use super::shard::Part;
use crate::interface::with_overrides;

pub(crate) const FILE_NAME: &str = "results.json";
pub(crate) const FORMAT: u32 = 1;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Results {
    format: u32,
    /// The release of the program that made the run.
    pub version: String,
    pub checks: Vec<Outcome>,
    #[serde(flatten)]
    pub departures: Departures,
    /// Why a figure could not be computed, or why a solver's answers cannot be trusted.
    pub errors: Vec<String>,
    /// The likely causes of another solver's failures.
    pub diagnoses: Vec<String>,
    /// The number of checks that `--partial` left out.
    pub skipped: usize,
    /// The cases that were not run, because they have no built-in model.
    #[serde(default)]
    pub needs_solver: Vec<String>,
    /// The names of the run's HDF5 files.
    pub fields: Vec<String>,
    pub shard: Option<Part>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub not_judged: Option<NotJudged>,
    /// What `check` assumed about the units and the columns of a table of results.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub assumed: Vec<String>,
}

/// What `check` did not judge in a table of results.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct NotJudged {
    /// By their headings.
    pub columns: Vec<String>,
    /// The lines of the file.
    pub lines: Vec<u32>,
    /// The curves of which some points are missing.
    pub curves: Vec<String>,
}

impl Results {
    pub fn new(checks: Vec<Outcome>, gate: Option<&Gate>) -> Self {
        Self {
            format: FORMAT,
            version: env!("CARGO_PKG_VERSION").to_owned(),
            departures: gate.map(|gate| gate.departures(&checks)).unwrap_or_default(),
            checks,
            errors: Vec::new(),
            diagnoses: Vec::new(),
            skipped: 0,
            needs_solver: Vec::new(),
            fields: Vec::new(),
            shard: None,
            not_judged: None,
            assumed: Vec::new(),
        }
    }

    /// The results of our own models.
    pub fn of(cases: &[Judged], runs: &Runs, gate: Option<&Gate>) -> Self {
        let errors = cases.iter().map(|judged| &judged.prepared).flat_map(|prepared| {
            let case = prepared.case;
            case.figures.iter().filter_map(move |figure| {
                let cause = runs.get(case.model, &with_overrides(&prepared.inputs, &figure.inputs)).err()?;
                Some(format!("{}: figure {}: {cause}", case.name, figure.id))
            })
        });
        let checks = cases.iter().flat_map(Judged::outcomes).cloned().collect();
        let unrun = cases.iter().map(|judged| judged.prepared.case).filter(|case| case.is_only_for_solvers());
        let needs_solver = unrun.map(|case| case.name.clone()).collect();
        Self { errors: errors.collect(), needs_solver, ..Self::new(checks, gate) }
    }

    /// Once [sorted](Self::sort), this is what a single run would have given.
    pub fn merged(shards: impl IntoIterator<Item = Self>) -> Self {
        let mut whole = Self::new(Vec::new(), None);
        for shard in shards {
            whole.version = shard.version;
            whole.checks.extend(shard.checks);
            whole.departures.extend(shard.departures);
            whole.errors.extend(shard.errors);
            whole.diagnoses.extend(shard.diagnoses);
            whole.needs_solver.extend(shard.needs_solver);
            whole.fields.extend(shard.fields);
        }
        whole
    }

    /// Puts everything in an order that does not depend on how the work was split.
    pub fn sort(&mut self) {
        self.checks.sort_by(|a, b| a.case.cmp(&b.case));
        self.departures.sort_by_case();
        for list in [&mut self.errors, &mut self.diagnoses, &mut self.needs_solver, &mut self.fields] {
            list.sort();
        }
    }

    /// The checks that fail the run.
    pub fn failures(&self) -> impl Iterator<Item = &Outcome> {
        let excuses = self.excuses();
        self.checks
            .iter()
            .filter(move |check| check.verdict == Verdict::Fail && !excuses.contains_key(&(&*check.case, &*check.id)))
    }

    /// Why each known failure does not fail the run, by case and id.
    pub fn excuses(&self) -> HashMap<(&str, &str), &str> {
        self.departures.known_failures.iter().map(|known| ((&*known.case, &*known.id), &*known.reason)).collect()
    }

    pub fn has_failures(&self) -> bool {
        self.failures().next().is_some() || !self.errors.is_empty()
    }

    /// Whether no check has an answer. A shard may have none, and so may a run whose checks fieldproof has all retired.
    pub fn is_void(&self) -> bool {
        let is_retired = self.checks.is_empty() && !self.departures.revisions.is_empty();
        self.shard.is_none() && !is_retired && self.checks.iter().all(|check| check.verdict == Verdict::Unanswered)
    }

    pub fn held(&self) -> bool {
        !self.has_failures() && self.departures.regressions.is_empty() && !self.is_void()
    }

    /// How each check that regressed did so, by case and id.
    pub fn changes(&self) -> HashMap<(&str, &str), &str> {
        self.departures.regressions.iter().map(|r| ((r.case.as_str(), r.id.as_str()), r.change.as_str())).collect()
    }
}
