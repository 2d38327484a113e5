//! Which cases a command judges, and the gate that it holds them to.

use std::collections::{BTreeSet, HashMap};

use super::job::{NO_LEVELS, SolverOptions};
use super::output::notify;
use super::selection::{self, Open, TableChoice};
use super::workspace::Workspace;
use crate::error::{ErrorExt, require, unknown};
use crate::suite::baseline::authorship::{Authorship, fingerprint_of};
use crate::suite::baseline::gate::Gate;
use crate::suite::baseline::{Accepted, BUILT_IN, Baseline, Candidate, UNNAMED, table_of};
use crate::suite::case::Case;
use crate::suite::demands::Demands;
use crate::suite::evaluate::Prepared;
use crate::suite::judge::Outcome;
use crate::suite::order::{self, Expected, Study};
use crate::suite::outside::assess::Assessment;
use crate::suite::refinement;
use crate::suite::results::Results;
use crate::suite::shard::{Part, Shard, fingerprint};
use crate::{Error, Result};

pub(super) struct Trial<'o> {
    pub cases: Vec<Case>,
    /// If the run has no baseline, this expects nothing.
    pub gate: Gate,
    /// All of the baseline, of which the gate expects the lines of these cases.
    baseline: Option<Baseline>,
    /// Whether the user named the cases.
    pub is_named: bool,
    pub options: &'o SolverOptions,
    tables: TableChoice,
    /// Whether a case is asked only for the tables that the baseline holds, where `--table` chooses none.
    pub keeps_to_accepted: bool,
    /// The tables that were asked for on that account, as `CASE/ID`, in the cases that have others too.
    pub kept_to: Vec<String>,
}

impl<'o> Trial<'o> {
    /// The cases called `names`, held to the `stored` baseline. With no names, our solvers get all cases, and another
    /// solver gets the [default ones](selection::default_cases).
    pub fn new(
        workspace: &Workspace,
        names: &[String],
        options: &'o SolverOptions,
        candidate: Candidate,
        stored: Option<Baseline>,
    ) -> Result<Self> {
        let (tables, no_baseline) = (TableChoice::new(&options.tables), Baseline::default());
        let (names, baseline) = (tables.cases(names)?, stored.as_ref().unwrap_or(&no_baseline));
        let is_named = !names.is_empty();
        let retired: Vec<&String> = baseline.cases().into_iter().filter(|case| workspace.is_retired(case)).collect();

        let present: Vec<String> = names.iter().filter(|name| !retired.contains(name)).cloned().collect();
        let cases = match (is_named, candidate.is_built_in()) {
            (true, _) if present.is_empty() => Vec::new(),
            (false, false) => selection::default_cases(workspace, baseline)?,
            _ => workspace.cases(&present)?,
        };
        let mut authors: HashMap<_, _> =
            cases.iter().map(|case| (case.name.clone(), workspace.author(&case.folder))).collect();
        authors.extend(retired.into_iter().map(|case| (case.clone(), Authorship::Retired)));
        refuse_foreign_results(workspace, baseline, &candidate, &cases)?;
        if candidate.is_built_in() {
            refuse_cases_without_model(&cases, is_named)?;
        }

        let chosen: HashMap<&String, Vec<String>> =
            names.iter().map(|name| (name, accepted_ids(&tables.of(name), name, &cases))).collect();
        let is_left_out = |row: &Accepted| {
            let mut tables = cases.iter().filter(|case| case.name == row.case).flat_map(|case| &case.tables);
            options.core && tables.any(|table| table.awkward && table.id == table_of(&row.id))
        };
        let is_expected = |row: &Accepted| {
            let is_chosen = |ids: &Vec<String>| ids.is_empty() || ids.iter().any(|id| id == table_of(&row.id));
            (!is_named || chosen.get(&row.case).is_some_and(is_chosen)) && candidate.may_own(row) && !is_left_out(row)
        };
        let expected = baseline.filtered(is_expected);
        let gate = options.leniency.of(Gate {
            expected,
            authors,
            ..Gate::new(candidate, workspace.built_in.parse_baseline()?)
        });
        Ok(Self {
            cases,
            gate,
            baseline: stored,
            is_named,
            options,
            tables,
            keeps_to_accepted: !is_named,
            kept_to: Vec::new(),
        })
    }

    /// Our solvers, where the user has no baseline. The built-in one has no say in which cases a user's folder holds,
    /// nor in the cases of an earlier release.
    pub fn against_built_in_baseline(
        workspace: &Workspace,
        names: &[String],
        options: &'o SolverOptions,
    ) -> Result<Self> {
        let mut trial = Self::new(workspace, names, options, options.own_solver()?, None)?;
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
        let (Gate { candidate, slack, scope, .. }, options) = (&self.gate, self.options);
        let aim = options.tolerance.map(|aim| aim.0);
        let settings =
            format!("{solver:?} {candidate:?} {aim:?} {slack} {scope:?} {:?} {:?}", self.tables, options.conventions);
        let settings = format!("{settings} {} {:?}", options.core, options.orders);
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

    /// Judges another solver. `assess` gives its verdicts on what is demanded of it in one case.
    ///
    /// A case or a table that the baseline holds may since have been closed. That is for the gate to report.
    pub fn judge_other_solver(
        &mut self,
        mut assess: impl FnMut(&Prepared, &Demands) -> Result<Assessment>,
    ) -> Result<Results> {
        let (mut checks, mut diagnoses) = (Vec::new(), Vec::new());
        for case in &self.cases {
            let prepared = Prepared::new(case);
            let open = Open::of(&prepared)?;
            let rows: Vec<&Accepted> = self.gate.expected.rows().filter(|row| row.case == case.name).collect();
            self.gate.withdrawn.extend(rows.iter().filter(|row| !open.includes(&row.id)).map(|row| row.name()));
            let accepted: BTreeSet<&str> = rows.iter().map(|row| table_of(&row.id)).collect();
            let accepted = case.with_complex_parts(&accepted.into_iter().map(str::to_owned).collect::<Vec<_>>());

            let mut tables = case.with_complex_parts(&self.tables.of(&case.name));
            // A user who names a case of their own means whatever they have added to it, too.
            let is_users = self.is_named && self.gate.authors.get(&case.name) == Some(&Authorship::User);
            let is_kept = tables.is_empty() && !accepted.is_empty() && self.keeps_to_accepted && !is_users;
            if is_kept {
                tables.clone_from(&accepted);
                let others: Vec<&str> =
                    open.tables.iter().filter(|id| !accepted.contains(id)).map(|id| id.as_str()).collect();
                if !others.is_empty() {
                    notify(&format!(
                        "note: {}: these tables are not in the baseline, and are run only with --table: {}",
                        case.name,
                        others.join(", ")
                    ));
                    self.kept_to.extend(accepted.iter().map(|id| format!("{}/{id}", case.name)));
                }
            }
            let is_chosen = !tables.is_empty() || self.options.core;
            if self.options.core {
                if tables.is_empty() {
                    tables.extend(open.tables.iter().copied().cloned());
                }
                tables.retain(|id| case.tables.iter().all(|table| !table.awkward || table.id != *id));
            }
            tables.retain(|id| open.tables.contains(&id) || !accepted.contains(id));
            let is_closed = if is_chosen {
                tables.is_empty()
            } else {
                open.tables.is_empty() && !(self.is_named && rows.is_empty())
            };
            if !is_closed {
                let of_case: Vec<&Accepted> =
                    self.baseline.iter().flat_map(Baseline::rows).filter(|row| row.case == case.name).collect();
                if self.baseline.as_ref().is_some_and(|whole| whole.rows().next().is_some()) && of_case.is_empty() {
                    notify(&format!("note: the baseline holds nothing of {}", case.name));
                }
                let mut assessment = assess(&prepared, &selection::demands(tables, self.options, &of_case))?;
                assessment.outcomes.iter_mut().for_each(refinement::use_known_answer);
                assessment.outcomes.extend(order::checks(&assessment.outcomes, &self.options.orders));
                checks.extend(assessment.outcomes);
                diagnoses.extend(assessment.diagnoses);
            }
        }
        refuse_unused_orders(&self.options.orders, &checks)?;
        let mut results = Results::new(checks, Some(&self.gate).filter(|_| self.baseline.is_some()));
        results.diagnoses = diagnoses;
        Ok(results)
    }
}

/// An order that is asked for and not judged would let the run hold. Where all else fails too, that is reported.
fn refuse_unused_orders(orders: &[Expected], checks: &[Outcome]) -> Result<()> {
    let refined: Vec<&str> = Study::all(checks).iter().map(|study| study.table).collect();
    if orders.is_empty() || checks.iter().all(|check| check.computed.is_none()) {
        return Ok(());
    }
    require!(!refined.is_empty(), "{NO_LEVELS}");
    let is_known = |id: &&String| checks.iter().any(|check| table_of(&check.id) == *id);
    match orders.iter().flat_map(|own| &own.table).find(|id| !is_known(id)) {
        Some(stray) => Err(unknown("table", stray, refined).at("--order")),
        None => Ok(()),
    }
}

/// The ids under which a baseline may hold the chosen `tables` of a case: a complex result, or its parts.
fn accepted_ids(tables: &[String], name: &str, cases: &[Case]) -> Vec<String> {
    let Some(case) = cases.iter().find(|case| case.name == name) else { return tables.to_vec() };
    let parts = case.with_complex_parts(tables);
    let is_whole =
        |id: &&String| case.with_complex_parts(std::slice::from_ref(id)).iter().all(|part| parts.contains(part));
    case.tables.iter().flat_map(|table| &table.complex).filter(is_whole).chain(&parts).cloned().collect()
}

/// Without `--solver`, such a case would be passed over, and the run would hold although it was not judged.
fn refuse_cases_without_model(cases: &[Case], is_named: bool) -> Result<()> {
    let unrun: Vec<&str> =
        cases.iter().filter(|case| case.is_only_for_solvers()).map(|case| case.name.as_str()).collect();
    require!(
        code: "needs-solver",
        unrun.is_empty() || (!is_named && unrun.len() < cases.len()),
        "fieldproof has no model of {}, so it needs a solver: give its command with --solver, or its results to `check`",
        unrun.join(", ")
    );
    Ok(())
}

/// A baseline holds one solver's results. Ours may share a file with a user's only for cases that have no model.
pub(super) fn refuse_foreign_results(
    workspace: &Workspace,
    baseline: &Baseline,
    candidate: &Candidate,
    cases: &[Case],
) -> Result<()> {
    let mut foreign: Vec<&Accepted> = baseline.rows().filter(|row| !candidate.may_own(row)).collect();
    foreign.dedup_by_key(|row| &row.case);
    let needs_solver = |name: &String| {
        let found = workspace.folder(name).and_then(|folder| Case::load_all(&[folder]).ok());
        found.is_some_and(|found| found.iter().all(|case| case.needs_solver))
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
