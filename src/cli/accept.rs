//! `accept`: makes a run's results the baseline.

use std::path::{Path, PathBuf};

use super::check::TableOptions;
use super::job::Job;
use super::output::{Answer, DEFAULT_OUT};
use super::selection::TableChoice;
use super::trial::{Trial, refuse_foreign_results};
use super::workspace::Workspace;
use super::{judge, store};
use crate::Result;
use crate::error::require;
use crate::io::stored::folder::OutFolder;
use crate::io::{atomic, lock};
use crate::report::{summary, text};
use crate::suite::baseline::{Reason, belongs_to};
use crate::suite::judge::{Outcome, Verdict};
use crate::suite::results::Results;

#[derive(clap::Args)]
pub(super) struct Options {
    #[command(flatten)]
    pub job: Job,
    /// Accept the failures of this check, table or case, for this reason; may be repeated
    #[arg(long, num_args = 2, value_names = ["CHECK", "REASON"])]
    known_failure: Vec<String>,
    /// Also store the run in this folder [default with --solver: fieldproof-out]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Accept this table of your solver's results, as `check` would read it
    #[arg(long, value_name = "FILE", conflicts_with = "solver")]
    results: Option<PathBuf>,
    #[command(flatten, next_help_heading = "Reading the table of --results")]
    table: TableOptions,
}

pub(super) fn accept(workspace: &Workspace, options: &Options) -> Result<Answer> {
    let (trial, results) = run(workspace, options)?;
    let given_reasons = options.known_failure.as_chunks::<2>().0;
    let is_meant = |check: &Outcome, group: &str| belongs_to(&check.name(), group) || belongs_to(&check.id, group);
    let failed: Vec<&Outcome> = results.checks.iter().filter(|check| check.verdict == Verdict::Fail).collect();
    for [group, reason] in given_reasons {
        require!(!text::plain(reason).is_empty(), "--known-failure {group} needs a reason");
        require!(failed.iter().any(|check| is_meant(check, group)), "--known-failure: no check of `{group}` fails");
    }
    // The gate excuses a failure only if it is no worse than the accepted one.
    let excuses = results.excuses();
    let reason = |check: &Outcome| {
        let given = given_reasons.iter().rfind(|[group, _]| is_meant(check, group));
        let earlier = || excuses.get(&(&*check.case, &*check.id)).map(|reason| Reason::Earlier((*reason).to_owned()));
        given.map(|[_, reason]| Reason::Given(text::plain(reason))).or_else(earlier)
    };

    let path = workspace.baseline_path.display();
    let refusal = match () {
        () if results.is_void() => Some("there is no answer to accept"),
        () if !results.errors.is_empty() || failed.iter().any(|check| reason(check).is_none()) => Some(
            "a failure is accepted only with its reason, as in --known-failure CHECK \"REASON\". A known one that has got \
             worse needs its reason again",
        ),
        () => None,
    };
    if let Some(refusal) = refusal {
        let answer = store::present(&results, &summary::View::default());
        return Ok(Answer { text: format!("{}\n{path} is left as it was: {refusal}.", answer.text), ..answer });
    }
    // It is read again, since another run may have accepted other cases meanwhile.
    let _lock = lock::exclusive(&workspace.baseline_path)?;
    let old = workspace.stored_baseline()?.unwrap_or_default();
    refuse_foreign_results(workspace, &old, &trial.gate.candidate, &trial.cases)?;
    atomic::write(&workspace.baseline_path, old.accepting(&results.checks, &trial.gate, reason).to_csv()?)?;
    Ok(Answer {
        text: summary::accepted(&results, &path.to_string(), failed.len()),
        json: store::to_json(&results),
        held: true,
    })
}

fn run<'o>(
    workspace: &Workspace,
    Options { job, out, results, table, .. }: &'o Options,
) -> Result<(Trial<'o>, Results)> {
    let (names, terms, command) = (&job.selection.cases, &job.terms, job.command()?);
    let is_own = command.is_none() && results.is_none();
    require!(is_own || workspace.baseline_is_named, "for your solver's results, name a baseline with --baseline");
    require!(
        results.is_none() || TableChoice::new(&terms.tables).cases(names)?.len() == 1,
        "--results needs the name of one case"
    );
    let candidate = if is_own { terms.own_solver()? } else { terms.other_solver()? };
    let baseline = workspace.stored_baseline()?.unwrap_or_default();
    let mut trial = Trial::new(workspace, names, terms, candidate, Some(baseline))?;

    let results = match (command, results) {
        (Some(command), _) => {
            let out = OutFolder::claim(out.as_deref().unwrap_or(Path::new(DEFAULT_OUT)))?;
            judge::program(&mut trial, &command, &out, None)?
        }
        (None, Some(file)) => judge::table(workspace, &mut trial, (file, table), out.as_deref())?,
        (None, None) => judge::own_models(&trial, out.as_deref().map(OutFolder::claim).transpose()?.as_ref(), None)?,
    };
    let is_doubtful = workspace.baseline_is_named && trial.has_doubtful_baseline(&results);
    require!(
        code: "foreign-baseline",
        !is_doubtful || terms.solver_name.is_some(),
        "{} If it is meant to hold fieldproof's own, add --solver-name built-in",
        workspace.doubt_about_baseline()
    );
    Ok((trial, results))
}
