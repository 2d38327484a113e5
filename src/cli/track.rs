//! `history` and `diff`.

use std::collections::BTreeSet;
use std::path::PathBuf;

use serde_json::json;

use super::job::Leniency;
use super::output::{Answer, DEFAULT_OUT, notify};
use super::store::{self, folder_of};
use super::workspace::{BuiltIn, Places, Workspace};
use crate::Result;
use crate::error::require;
use crate::io::atomic;
use crate::report::{self, plot};
use crate::suite::baseline::Candidate;
use crate::suite::baseline::gate::Gate;
use crate::suite::difference::{self, Trend};
use crate::suite::history::revisions;

#[derive(clap::Args)]
pub(super) struct HistoryOptions {
    /// A case, a check, or part of a check's name; all checks if it is left out
    check: Option<String>,
    /// The folder for history.svg
    #[arg(long, value_name = "DIR", default_value = DEFAULT_OUT)]
    out: PathBuf,
    #[command(flatten)]
    pub places: Places,
}

#[derive(clap::Args)]
pub(super) struct DiffOptions {
    /// The --out folder of the earlier run
    #[arg(value_name = "A")]
    first: PathBuf,
    /// That of the later run
    #[arg(value_name = "B")]
    second: PathBuf,
    #[command(flatten)]
    leniency: Leniency,
}

pub(super) fn history(workspace: &Workspace, options: &HistoryOptions) -> Result<Answer> {
    let (path, wanted) = (&workspace.baseline_path, options.check.as_deref().unwrap_or_default());
    let (revisions, unread) = revisions(path, wanted)?;
    unread.iter().for_each(|error| notify(&format!("warning: a revision is left out: {error}")));
    let is_known = revisions.iter().any(|revision| !revision.moves.is_empty());
    require!(is_known, "{} has never held a check with `{wanted}` in its name", path.display());

    let picture = options.out.join("history.svg");
    atomic::write(&picture, plot::chart(&report::history::chart(&revisions))?)?;
    notify(&format!("wrote {}", picture.display()));
    let text = report::history::table(&revisions).terminal();
    Ok(Answer { text, json: json!({ "format": 1, "revisions": revisions }), held: true })
}

pub(super) fn diff(DiffOptions { first, second, leniency }: &DiffOptions, built_in: BuiltIn) -> Result<Answer> {
    let (before, after) = (store::read_results(first)?, store::read_results(second)?);
    let solver = store::read_solver(second)?;
    let candidate = solver.map_or_else(Candidate::built_in, |run| Candidate { name: run.solver });
    let gate = difference::gate_from(&before, leniency.of(Gate::new(candidate, built_in.parse_baseline()?)));
    let checks = difference::of_checks(&before, &after, &gate);
    let fields = difference::of_fields((&folder_of(first), &before.fields), (&folder_of(second), &after.fields))?;
    let files = before.fields.iter().chain(&after.fields).collect::<BTreeSet<_>>().len();
    let total =
        after.checks.len() + checks.iter().filter(|change| change.after.is_none() && change.before.is_some()).count();
    Ok(Answer {
        text: report::difference::markdown((&checks, total), &after.diagnoses, (&fields, files)),
        json: json!({ "format": 1, "checks": checks, "diagnoses": after.diagnoses, "fields": fields }),
        held: checks.iter().all(|change| change.trend != Trend::Worse),
    })
}
