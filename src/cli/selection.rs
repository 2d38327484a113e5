//! Which cases and tables another solver is asked for, and at what aim.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::job::SolverOptions;
use super::output::notify;
use super::workspace::Workspace;
use crate::Result;
use crate::error::require;
use crate::suite::baseline::authorship::Authorship;
use crate::suite::baseline::{Accepted, Baseline, table_of};
use crate::suite::case::Case;
use crate::suite::demands::Demands;
use crate::suite::evaluate::Prepared;
use crate::suite::library::Group;
use crate::suite::order;
use crate::suite::outside::network;
use crate::suite::outside::point::points;

/// The benchmarks that a solver gets when neither the command nor a baseline names any. No release adds to them.
const FIRST_BENCHMARKS: [&str; 14] = [
    "circular-guide",
    "coated-sphere",
    "eccentric-coax",
    "l-shaped-guide",
    "open-coax",
    "round-wire",
    "saturating-ring",
    "slab-decay",
    "team-13",
    "team-21a",
    "team-28",
    "team-30a",
    "team-6",
    "team-7",
];

/// The values of `--table`.
#[derive(Clone, Debug, Default)]
pub(super) struct TableChoice(Vec<(Option<String>, String)>);

impl TableChoice {
    /// Each word is `ID`, for every case, or `CASE/ID`.
    pub fn new(words: &[String]) -> Self {
        let split = |word: &String| {
            word.split_once('/').map_or((None, word.clone()), |(case, id)| (Some(case.to_owned()), id.to_owned()))
        };
        Self(words.iter().map(split).collect())
    }

    /// The cases that are `named`, and those that the tables name.
    pub fn cases(&self, named: &[String]) -> Result<Vec<String>> {
        let cases: BTreeSet<&String> = named.iter().chain(self.0.iter().flat_map(|(case, _)| case)).collect();
        require!(!cases.is_empty() || self.0.is_empty(), "--table needs the name of its case, as in --table CASE/ID");
        Ok(cases.into_iter().cloned().collect())
    }

    /// The tables of the only case that a command takes.
    pub fn of_only(&self, case: &str) -> Result<Vec<String>> {
        require!(self.cases(&[case.to_owned()])?.len() == 1, "--table names another case than `{case}`");
        Ok(self.of(case))
    }

    /// Empty where none is chosen.
    pub fn of(&self, case: &str) -> Vec<String> {
        self.0.iter().filter(|(own, _)| own.as_ref().is_none_or(|own| own == case)).map(|(_, id)| id.clone()).collect()
    }
}

/// The cases for a solver when none is named: those of the baseline, and the user's own benchmarks. A first run gets
/// the [`FIRST_BENCHMARKS`] too. So a benchmark that a new release adds never fails the user's gate.
pub(super) fn default_cases(workspace: &Workspace, baseline: &Baseline) -> Result<Vec<Case>> {
    let (accepted, mut folders) = (baseline.cases(), workspace.folders(&[])?);
    let elsewhere = accepted.iter().filter(|name| folders.iter().all(|folder| folder.name != ***name));
    folders.extend(elsewhere.filter_map(|name| workspace.folder(name)).collect::<Vec<_>>());
    folders
        .retain(|folder| accepted.contains(&folder.name) || folder.group.is_none_or(|group| group == Group::Benchmark));
    folders.sort_by(|a, b| a.name.cmp(&b.name));

    let mut cases = workspace.load(&folders)?;
    let is_chosen = |case: &Case| {
        let is_first = accepted.is_empty() && FIRST_BENCHMARKS.contains(&case.name.as_str());
        let is_users = || workspace.author(&case.folder) == Authorship::User;
        accepted.contains(&case.name) || (case.group == Group::Benchmark && (is_first || is_users()))
    };
    let left_out = cases.extract_if(.., |case| !is_chosen(case)).filter(|case| case.group == Group::Benchmark);
    let left_out = left_out.map(|case| case.name).collect::<Vec<_>>().join(", ");
    if accepted.is_empty() {
        require!(!cases.is_empty(), "there is no benchmark among the cases: name the cases to run");
        let others = if left_out.is_empty() { "any others".to_owned() } else { format!("the others ({left_out})") };
        notify(&format!(
            "note: with no case named, a solver gets {} benchmarks. `fieldproof list` shows {others}, which run if you name them",
            cases.len()
        ));
    } else if !left_out.is_empty() {
        notify(&format!("note: these benchmarks are not in the baseline, and are run only if named: {left_out}"));
    }
    Ok(cases)
}

/// The aim of the command line, or else the one that was accepted with each table. `rows` are the case's in the baseline.
pub(super) fn demands(tables: Vec<String>, options: &SolverOptions, rows: &[&Accepted]) -> Demands {
    let Some(given) = options.tolerance else {
        let stored_aims: HashMap<_, _> = rows.iter().map(|row| (table_of(&row.id).to_owned(), row.aim)).collect();
        return Demands { tables, aim: rows.first().and_then(|row| row.aim), stored_aims };
    };
    Demands { tables, aim: given.0, stored_aims: HashMap::new() }
}

/// What a case asks of other solvers.
pub(super) struct Open<'c> {
    /// In the case's order.
    pub tables: Vec<&'c String>,
    checks: HashSet<&'c str>,
    /// The studies, the fields, the tables of curves and the complex results, whose checks are not named after rows.
    wholes: HashSet<&'c str>,
}

impl<'c> Open<'c> {
    pub fn of(prepared: &Prepared<'c>) -> Result<Self> {
        let case = prepared.case;
        let (rows, studies): (Vec<_>, &[_]) = match case.needs_solver {
            true => (case.checks().collect(), &case.studies),
            false => (points(prepared, &[])?.iter().map(|point| (point.table, point.check)).collect(), &[]),
        };
        let tables: Vec<_> = rows.chunk_by(|a, b| a.0.id == b.0.id).map(|rows| rows[0].0).collect();
        let studies = studies.iter().map(|study| &study.id).chain(case.fields.iter().map(|field| &field.name));
        let curves = tables.iter().filter(|table| table.profile.is_some()).map(|table| &table.id);
        let complex = tables.iter().flat_map(|table| &table.complex);
        Ok(Self {
            checks: rows.iter().map(|(_, check)| check.id.as_str()).collect(),
            wholes: curves.chain(complex).chain(studies.clone()).map(String::as_str).collect(),
            tables: tables.iter().map(|table| &table.id).chain(studies).collect(),
        })
    }

    pub fn includes(&self, id: &str) -> bool {
        let is_of_table =
            |ending| id.strip_suffix(ending).is_some_and(|table| self.tables.iter().any(|own| *own == table));
        self.checks.contains(id)
            || self.wholes.contains(table_of(id))
            || [network::CHECK, order::ENDING].into_iter().any(is_of_table)
    }
}
