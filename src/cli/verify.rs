//! `verify` and `check`: judge a solver, and hold it to its baseline.

use std::path::{Path, PathBuf};

use super::check::TableOptions;
use super::job::{Job, SolverOptions};
use super::output::{Answer, DEFAULT_OUT, notify};
use super::selection::TableChoice;
use super::trial::Trial;
use super::workspace::{Places, Workspace};
use super::{judge, shards, store};
use crate::Result;
use crate::io::stored::folder::OutFolder;
use crate::report::summary::View;
use crate::suite::outside::command::SolverCommand;
use crate::suite::results;

#[derive(clap::Args)]
pub(super) struct Options {
    #[command(flatten)]
    pub job: Job,
    /// The folder for the comparisons, the fields, the JUnit file, the HTML report and a solver's calls
    #[arg(long, value_name = "DIR", default_value = DEFAULT_OUT)]
    out: PathBuf,
    #[command(flatten)]
    sharding: shards::Options,
}

#[derive(clap::Args)]
pub(super) struct CheckOptions {
    case: String,
    /// Your results: the template filled in, any table with the inputs and the results, a Touchstone file,
    /// Palace's port-S.csv, or with --field a field file
    file: PathBuf,
    #[command(flatten)]
    terms: SolverOptions,
    #[command(flatten)]
    table: TableOptions,
    /// Also write the comparisons, a JUnit file and an HTML report into this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    pub places: Places,
}

pub(super) fn verify(workspace: &Workspace, Options { job, out, sharding }: &Options) -> Result<Answer> {
    let (names, terms, command) = (&job.selection.cases, &job.terms, job.command()?);
    let mut trial = match (&command, workspace.named_baseline()?) {
        (Some(_), baseline) => Trial::new(workspace, names, terms, terms.other_solver()?, baseline)?,
        (None, named) => match named.map_or_else(|| workspace.stored_baseline(), |named| Ok(Some(named)))? {
            Some(baseline) => Trial::new(workspace, names, terms, terms.own_solver()?, Some(baseline))?,
            None => Trial::against_built_in_baseline(workspace, names, terms)?,
        },
    };
    trial.keeps_to_accepted = true;
    let solver = || command.as_ref().map(SolverCommand::fingerprint);
    let part = sharding.shard.map(|shard| trial.keep_shard(shard, solver())).transpose()?;
    let out = OutFolder::claim(out)?;
    let results = match &command {
        _ if sharding.is_finished(&out, results::FILE_NAME, part.as_ref())? => store::read_results(out.path())?,
        Some(command) => judge::program(&mut trial, command, &out, part)?,
        None => judge::own_models(&trial, Some(&out), part)?,
    };
    shards::say_finished(results.shard.as_ref());
    // With a case named, `accept` would ask for all its tables.
    let tables: String = trial
        .kept_to
        .iter()
        .filter(|_| trial.is_named)
        .map(|id| format!(" --table {}", shell_words::quote(id)))
        .collect();
    let mut view = View { shows_rows: trial.is_named, accept_command: Some(accept_command(None) + &tables) };
    if workspace.baseline_is_named && terms.solver_name.is_none() && trial.has_doubtful_baseline(&results) {
        notify(&format!("warning: {}", workspace.doubt_about_baseline()));
        view.accept_command = view.accept_command.map(|command| command + " --solver-name built-in");
    }
    Ok(store::present(&results, &view))
}

pub(super) fn check(workspace: &Workspace, options: &CheckOptions) -> Result<Answer> {
    let CheckOptions { case, file, terms, table, out, .. } = options;
    TableChoice::new(&terms.tables).of_only(case)?;
    let (names, baseline) = (std::slice::from_ref(case), workspace.named_baseline()?);
    let mut trial = Trial::new(workspace, names, terms, terms.other_solver()?, baseline)?;
    let results = judge::table(workspace, &mut trial, (file, table), out.as_deref())?;
    Ok(store::present(&results, &View { shows_rows: true, accept_command: Some(accept_command(Some(file))) }))
}

/// The command line of this process, turned into the `accept` for the same results. `table` is the file of a `check`.
fn accept_command(table: Option<&Path>) -> String {
    let mut given = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned());
    let (mut words, mut has_verb) = (vec!["fieldproof".to_owned()], false);
    while let Some(word) = given.next() {
        match word.as_str() {
            "verify" | "check" if !has_verb => {
                words.push("accept".to_owned());
                has_verb = true;
            }
            "--shard" => drop(given.next()),
            "--json" | "--json-errors" | "--keep-finished" => {}
            _ if word.starts_with("--shard=") => {}
            _ => words.push(word),
        }
    }
    if let Some(at) = words.iter().rposition(|word| table == Some(Path::new(word))) {
        words.insert(at, "--results".to_owned());
    }
    shell_words::join(words)
}
