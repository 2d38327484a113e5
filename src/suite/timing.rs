//! Which solver gave a run's results, and how long it took. These differ from run to run, so they have their own file.

use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::Result;
use crate::io::stored;

pub(crate) const FILE_NAME: &str = "run.json";
const FORMAT: u32 = 1;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct SolverRun {
    format: u32,
    pub solver: String,
    /// `None` if the results came from a table.
    pub command: Option<String>,
    pub calls: Vec<Call>,
}

/// One start of the solver's program.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Call {
    pub case: String,
    /// Where its input, output and standard error are, inside the run's folder.
    pub folder: String,
    pub inputs: serde_json::Value,
    /// With `--refine`: the factor on the size of the elements.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub mesh_scale: Option<f64>,
    /// If the solver said how many it had.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unknowns: Option<f64>,
    /// The wall time.
    pub seconds: f64,
    /// Why it gave no outputs.
    pub error: Option<String>,
}

/// Over those of `calls` that gave their unknowns.
pub(crate) fn mean_unknowns<'c>(calls: impl Iterator<Item = &'c Call>) -> Option<f64> {
    let counts: Vec<f64> = calls.filter_map(|call| call.unknowns).collect();
    (!counts.is_empty()).then(|| (counts.iter().sum::<f64>() / counts.len() as f64).round())
}

impl SolverRun {
    pub fn new(solver: &str, command: Option<&str>, calls: Vec<Call>) -> Self {
        Self { format: FORMAT, solver: solver.to_owned(), command: command.map(str::to_owned), calls }
    }

    /// From a run's folder. A run of our own models has no such record.
    pub fn read(folder: &Path) -> Result<Option<Self>> {
        let path = folder.join(FILE_NAME);
        path.exists().then(|| stored::read(&path, FORMAT)).transpose()
    }

    /// What a single run would have given.
    pub fn merged(shards: impl IntoIterator<Item = Self>) -> Option<Self> {
        let mut whole = shards.into_iter().reduce(|mut whole, shard| {
            whole.calls.extend(shard.calls);
            whole
        })?;
        whole.calls.sort_by(|a, b| a.folder.cmp(&b.folder));
        Some(whole)
    }
}
