//! The gate on whole tables, for solvers whose single errors move as they converge.

use std::collections::HashMap;

use indexmap::IndexMap;

use super::departures::Change;
use super::{Accepted, Baseline, Scope, table_of};
use crate::io::digits::significant;
use crate::suite::case::Norm;
use crate::suite::judge::Outcome;

/// What each table is held to.
pub(super) struct Scopes<'b> {
    given: Option<Scope>,
    /// By case and table. A table that the baseline lacks follows its case, which has the empty id.
    stored: HashMap<[&'b str; 2], Scope>,
}

impl<'b> Scopes<'b> {
    pub fn new(given: Option<Scope>, baseline: &'b Baseline) -> Self {
        let both = |row: &'b Accepted| {
            [table_of(&row.id), ""].map(|table| ([&*row.case, table], row.gate.unwrap_or(Scope::Check)))
        };
        Self { given, stored: baseline.rows().flat_map(both).collect() }
    }

    pub fn of(&self, case: &str, id: &str) -> Scope {
        let stored = || [table_of(id), ""].into_iter().find_map(|table| self.stored.get(&[case, table]).copied());
        self.given.or_else(stored).unwrap_or(Scope::Check)
    }
}

/// The errors of each table's checks, before and now, as parts of their tolerances.
#[derive(Default)]
pub(super) struct TableErrors<'o>(IndexMap<[&'o str; 2], Shares>);

#[derive(Default)]
struct Shares {
    before: Vec<f64>,
    after: Vec<f64>,
    allowance: f64,
    has_loss: bool,
}

impl<'o> TableErrors<'o> {
    /// Takes in a check, unless it has no error or no tolerance to measure that by. Says whether it did.
    pub fn add(&mut self, old: &Accepted, now: &'o Outcome, allowance: f64, is_loss: bool) -> bool {
        let tolerance = now.tolerance.filter(|tolerance| *tolerance > 0.0);
        let (Some(before), Some(after), Some(tolerance)) = (old.error_as_of(now), now.gated_error(), tolerance) else {
            return false;
        };
        let shares = self.0.entry([&now.case, table_of(&now.id)]).or_default();
        shares.before.push(before / tolerance);
        // What a single check may grow by is not held against its table either.
        shares.after.push(if is_loss { after } else { after.min(before) } / tolerance);
        shares.allowance = shares.allowance.max(allowance / tolerance);
        shares.has_loss |= is_loss;
        true
    }

    /// The tables that are gated as wholes and got worse.
    pub fn regressions(&self, scopes: &Scopes) -> Vec<Change> {
        let gated = self.0.iter().filter(|([case, table], _)| scopes.of(case, table) == Scope::Table);
        let change = |([case, table], shares): (&[&str; 2], &Shares)| {
            Some(Change { case: (*case).to_owned(), id: (*table).to_owned(), change: shares.loss()? })
        };
        gated.filter_map(change).collect()
    }

    /// The names of the tables that got better while some of their checks regressed.
    pub fn improved_as_wholes(&self, scopes: &Scopes) -> Vec<String> {
        let is_better =
            |shares: &Shares| shares.loss().is_none() && Norm::Rms.of(&shares.after) < Norm::Rms.of(&shares.before);
        let found = self
            .0
            .iter()
            .filter(|([case, table], own)| scopes.of(case, table) == Scope::Check && own.has_loss && is_better(own));
        found.map(|(name, _)| name.join("/")).collect()
    }
}

impl Shares {
    fn loss(&self) -> Option<String> {
        let of_norm = |norm: Norm| {
            let [before, after] = [&self.before, &self.after].map(|shares| norm.of(shares));
            let [from, to] = [before, after].map(|share| significant(share, 3));
            (after > before + self.allowance)
                .then(|| format!("the table's {} error grew from {from} to {to} of the tolerance", norm.name()))
        };
        of_norm(Norm::Worst).or_else(|| of_norm(Norm::Rms))
    }
}
