//! Which cases a command judges, and the gate that it holds them to.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::job::SolverOptions;
use super::output::notify;
use super::workspace::Workspace;
use crate::error::{ErrorExt, require};
use crate::suite::baseline::authorship::{Authorship, fingerprint_of};
use crate::suite::baseline::gate::Gate;
use crate::suite::baseline::{Accepted, BUILT_IN, Baseline, Candidate, UNNAMED, table_of};
use crate::suite::case::Case;
use crate::suite::evaluate::Prepared;
use crate::suite::library::Group;
use crate::suite::outside::assess::Assessment;
use crate::suite::outside::point::points;
use crate::suite::results::Results;
use crate::suite::shard::{Part, Shard, fingerprint};
use crate::{Error, Result};

pub(super) struct Trial {
    pub cases: Vec<Case>,
    /// If the run has no baseline, this expects nothing.
    pub gate: Gate,
    /// All of the baseline, of which the gate expects the lines of these cases.
    baseline: Option<Baseline>,
    /// Whether the user named the cases.
    pub is_named: bool,
    /// The only tables that another solver is asked for, if there are any.
    tables: Vec<String>,
}

impl Trial {
    /// The cases called `names`, held to the `stored` baseline. With no names, our solvers get all cases, and another
    /// solver gets the [`default_cases`].
    pub fn new(
        workspace: &Workspace,
        names: &[String],
        terms: &SolverOptions,
        candidate: Candidate,
        stored: Option<Baseline>,
    ) -> Result<Self> {
        let (is_named, tables, no_baseline) = (!names.is_empty(), terms.tables.clone(), Baseline::default());
        require!(is_named || tables.is_empty(), "--table needs the name of its case");
        let baseline = stored.as_ref().unwrap_or(&no_baseline);
        let accepted_cases: BTreeSet<&String> = baseline.rows().map(|row| &row.case).collect();
        let retired: Vec<&String> = accepted_cases.into_iter().filter(|case| workspace.is_retired(case)).collect();

        let present: Vec<String> = names.iter().filter(|name| !retired.contains(name)).cloned().collect();
        let mut cases = if is_named && present.is_empty() { Vec::new() } else { workspace.cases(&present)? };
        let mut authors: HashMap<_, _> = cases.iter().map(|case| (case.name.clone(), workspace.author(case))).collect();
        authors.extend(retired.into_iter().map(|case| (case.clone(), Authorship::Retired)));
        if !is_named && !candidate.is_built_in() {
            default_cases(&mut cases, baseline, &authors)?;
        }
        refuse_foreign_results(workspace, baseline, &candidate, &cases)?;

        let is_expected = |row: &Accepted| {
            (!is_named || names.contains(&row.case))
                && (tables.is_empty() || tables.iter().any(|table| table == table_of(&row.id)))
                && candidate.may_own(row)
        };
        let (expected, built_in) = (baseline.filtered(is_expected), workspace.built_in.parse_baseline()?);
        let gate = Gate { expected, candidate, slack: terms.slack.part, built_in, authors, withdrawn: HashSet::new() };
        Ok(Self { cases, gate, baseline: stored, is_named, tables })
    }

    /// Our solvers, where the user has no baseline. The built-in one has no say in which cases a user's folder holds,
    /// nor in the cases of an earlier release.
    pub fn against_built_in_baseline(workspace: &Workspace, names: &[String], terms: &SolverOptions) -> Result<Self> {
        let mut trial = Self::new(workspace, names, terms, terms.own_solver()?, None)?;
        let Gate { authors, built_in, .. } = &trial.gate;
        let earlier = authors.values().filter(|author| **author == Authorship::Released).count();
        if earlier > 0 {
            notify(&format!(
                "note: the built-in baseline does not apply to the cases that are copies from an earlier release \
                 ({earlier} of them). `fieldproof accept` makes a baseline for them"
            ));
        }
        let applies = |row: &Accepted| authors.get(&row.case).is_some_and(|author| *author != Authorship::Released);
        trial.gate.expected = built_in.filtered(applies);
        Ok(trial)
    }

    /// Whether a baseline of an earlier release seems to hold a user's results, while `results` are ours.
    pub fn has_doubtful_baseline(&self, results: &Results) -> bool {
        self.baseline.as_ref().is_some_and(|whole| self.gate.may_hold_other_results(whole, &results.checks))
    }

    /// Keeps only the cases of `shard`. `solver` is the fingerprint of the user's program, if there is one.
    pub fn keep_shard(&mut self, shard: Shard, solver: Option<String>) -> Result<Part> {
        let settings = format!("{solver:?} {:?} {} {:?}", self.gate.candidate, self.gate.slack, self.tables);
        let mut contents = vec![settings.into_bytes(), self.gate.expected.to_csv()?];
        for case in &self.cases {
            contents.push(format!("{} {}", case.name, fingerprint_of(&case.folder)?).into_bytes());
        }
        let names: Vec<String> = self.cases.iter().map(|case| case.name.clone()).collect();
        // A case that has vanished falls to the first shard.
        let holds = |case: &str| shard.holds(names.iter().position(|name| name == case).unwrap_or(0));
        self.gate.expected = self.gate.expected.filtered(|row| holds(&row.case));
        self.cases.retain(|case| holds(&case.name));
        Ok(Part { shard, plan: fingerprint(contents) })
    }

    /// Judges another solver. `assess` gives its verdicts on the named tables of one case, or on all of them.
    ///
    /// A case or a table that the baseline holds may since have been closed. That is for the gate to report.
    pub fn judge_other_solver(
        &mut self,
        mut assess: impl FnMut(&Prepared, &[String]) -> Result<Assessment>,
    ) -> Result<Results> {
        let (mut checks, mut diagnoses) = (Vec::new(), Vec::new());
        for case in &self.cases {
            let prepared = Prepared::new(case);
            let asked = Asked::of(&prepared)?;
            let rows: Vec<&Accepted> = self.gate.expected.rows().filter(|row| row.case == case.name).collect();
            self.gate.withdrawn.extend(rows.iter().filter(|row| !asked.includes(&row.id)).map(|row| row.name()));

            let was_closed = |id: &String| !asked.tables.contains(&**id) && rows.iter().any(|r| table_of(&r.id) == id);
            let tables: Vec<String> = self.tables.iter().filter(|id| !was_closed(id)).cloned().collect();
            let is_closed = if self.tables.is_empty() {
                asked.tables.is_empty() && !(self.is_named && rows.is_empty())
            } else {
                tables.is_empty()
            };
            if !is_closed {
                let assessment = assess(&prepared, &tables)?;
                checks.extend(assessment.outcomes);
                diagnoses.extend(assessment.diagnoses);
            }
        }
        let mut results = Results::new(checks, Some(&self.gate).filter(|_| self.baseline.is_some()));
        results.diagnoses = diagnoses;
        Ok(results)
    }
}

/// What a case asks of other solvers.
struct Asked<'c> {
    tables: HashSet<&'c str>,
    checks: HashSet<&'c str>,
    /// The studies, and the tables of curves, whose checks are not named after rows.
    wholes: HashSet<&'c str>,
}

impl<'c> Asked<'c> {
    fn of(prepared: &Prepared<'c>) -> Result<Self> {
        let case = prepared.case;
        let (rows, studies): (Vec<_>, &[_]) = match case.needs_solver {
            true => (case.checks().collect(), &case.studies),
            false => (points(prepared, &[])?.iter().map(|point| (point.table, point.check)).collect(), &[]),
        };
        let studies = studies.iter().map(|study| study.id.as_str());
        let curves = rows.iter().filter(|(table, _)| table.profile.is_some()).map(|(table, _)| table.id.as_str());
        Ok(Self {
            tables: rows.iter().map(|(table, _)| table.id.as_str()).chain(studies.clone()).collect(),
            checks: rows.iter().map(|(_, check)| check.id.as_str()).collect(),
            wholes: curves.chain(studies).collect(),
        })
    }

    fn includes(&self, id: &str) -> bool {
        self.checks.contains(id) || self.wholes.contains(table_of(id))
    }
}

/// Keeps every benchmark. With a baseline it keeps that baseline's cases and the user's own benchmarks instead, so
/// that a benchmark which a new release adds does not fail the user's gate.
fn default_cases(cases: &mut Vec<Case>, baseline: &Baseline, authors: &HashMap<String, Authorship>) -> Result<()> {
    let is_first_run = baseline.rows().next().is_none();
    let is_chosen = |case: &Case| {
        let is_users = authors.get(&case.name) == Some(&Authorship::User);
        baseline.has_case(&case.name) || (case.group == Group::Benchmark && (is_first_run || is_users))
    };
    let left_out = cases.extract_if(.., |case| !is_chosen(case)).filter(|case| case.group == Group::Benchmark);
    let left_out: Vec<String> = left_out.map(|case| case.name).collect();
    if !left_out.is_empty() {
        notify(&format!(
            "note: these benchmarks are not in the baseline, and are run only if named: {}",
            left_out.join(", ")
        ));
    }
    require!(!cases.is_empty() || !is_first_run, "there is no benchmark among the cases: name the cases to run");
    Ok(())
}

/// A baseline holds one solver's results. Ours may share a file with a user's only for cases that have no model.
fn refuse_foreign_results(
    workspace: &Workspace,
    baseline: &Baseline,
    candidate: &Candidate,
    cases: &[Case],
) -> Result<()> {
    let mut foreign: Vec<&Accepted> = baseline.rows().filter(|row| !candidate.may_own(row)).collect();
    foreign.dedup_by_key(|row| &row.case);
    let needs_solver = |name: &String| {
        workspace.cases(std::slice::from_ref(name)).is_ok_and(|found| found.iter().all(|case| case.needs_solver))
    };
    let may_share = |row: &&Accepted| match candidate.is_built_in() {
        true => needs_solver(&row.case),
        false => row.solver == BUILT_IN && cases.iter().all(|case| case.needs_solver),
    };
    let Some(row) = foreign.into_iter().find(|row| !may_share(row)) else { return Ok(()) };
    let described = |name: &str| match name {
        BUILT_IN => "fieldproof's own models".to_owned(),
        UNNAMED => "a solver of yours".to_owned(),
        name => format!("`{name}`"),
    };
    let advice = if candidate.is_built_in() { "give that solver with --solver, or choose" } else { "choose" };
    let (path, held, given) = (workspace.baseline_path.display(), described(&row.solver), described(&candidate.name));
    let message =
        format!("{path} holds the results of {held}, and these are from {given}: {advice} another --baseline");
    Err(Error::input(message).coded("foreign-baseline"))
}
