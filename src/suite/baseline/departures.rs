//! How a run departs from its baseline.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Departures {
    /// The changes that fail the run.
    pub regressions: Vec<Change>,
    /// The changes that fieldproof made to its own cases, rules or solvers. They do not fail the run.
    #[serde(default)]
    pub revisions: Vec<Change>,
    /// The checks that fail without failing the run.
    #[serde(default)]
    pub known_failures: Vec<KnownFailure>,
    /// The accepted failures that no longer fail.
    #[serde(default)]
    pub mended: Vec<KnownFailure>,
    /// The number of checks that the baseline does not hold.
    pub new: usize,
    /// The number of checks whose error has shrunk.
    pub improved: usize,
    /// The tables that got better as wholes, while some of their checks regressed.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub improved_tables: Vec<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Change {
    pub case: String,
    pub id: String,
    pub change: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct KnownFailure {
    pub case: String,
    pub id: String,
    pub reason: String,
}

impl Departures {
    /// Adds those of another shard.
    pub fn extend(&mut self, other: Self) {
        self.regressions.extend(other.regressions);
        self.revisions.extend(other.revisions);
        self.known_failures.extend(other.known_failures);
        self.mended.extend(other.mended);
        self.new += other.new;
        self.improved += other.improved;
        self.improved_tables.extend(other.improved_tables);
    }

    pub fn sort_by_case(&mut self) {
        self.improved_tables.sort();
        for changes in [&mut self.regressions, &mut self.revisions] {
            changes.sort_by(|a, b| a.case.cmp(&b.case));
        }
        for failures in [&mut self.known_failures, &mut self.mended] {
            failures.sort_by(|a, b| a.case.cmp(&b.case));
        }
    }
}
