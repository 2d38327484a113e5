//! The three sources of results: our models, a user's program, and a user's table.

use std::path::{Path, PathBuf};

use super::check::{TableOptions, judge_file};
use super::output::notify;
use super::store;
use super::trial::Trial;
use super::workspace::Workspace;
use crate::Result;
use crate::interface::with_overrides;
use crate::io::stored::{self, folder::OutFolder};
use crate::report::outline::Outlines;
use crate::suite::evaluate::{Judged, evaluate};
use crate::suite::outside::command::SolverCommand;
use crate::suite::outside::command::calls::{self, Calls};
use crate::suite::results::Results;
use crate::suite::runs::Runs;
use crate::suite::shard::Part;
use crate::suite::timing::{self, SolverRun};

/// Runs our models, and stores the run in `out` if that is given.
pub(super) fn own_models(trial: &Trial, out: Option<&OutFolder>, part: Option<Part>) -> Result<Results> {
    let (judged, runs) = evaluate(&trial.cases, false);
    let mut results = Results::of(&judged, &runs, Some(&trial.gate));
    results.shard = part;
    let Some(out) = out else { return Ok(results) };
    store::save(results, out, &Outlines::of(&trial.cases).illustrated(&judged, &runs), |folder, results| {
        for case in &judged {
            let files = store_fields(folder, case, &runs)?;
            results.fields.extend(files.iter().filter_map(|file| Some(file.file_name()?.to_str()?.to_owned())));
        }
        Ok(())
    })
}

/// The first figure goes to `CASE.h5`, and each further one to `CASE.FIGURE.h5`.
fn store_fields(folder: &Path, judged: &Judged, runs: &Runs) -> Result<Vec<PathBuf>> {
    let (case, mut files) = (judged.prepared.case, Vec::new());
    for (number, figure) in case.figures.iter().enumerate() {
        // A figure that failed is among the results.
        let Ok(run) = runs.get(case.model, &with_overrides(&judged.prepared.inputs, &figure.inputs)) else { continue };
        let stem = if number == 0 { case.name.clone() } else { format!("{}.{}", case.name, figure.id) };
        files.extend(store::fields(folder, &stem, case.model, Some(&case.name), run)?);
    }
    Ok(files)
}

/// Runs the user's program, and stores the run with its calls.
pub(super) fn program(
    trial: &mut Trial,
    command: &SolverCommand,
    out: &OutFolder,
    part: Option<Part>,
) -> Result<Results> {
    let terms = trial.options;
    let mut calls = Calls::new(command, terms.conventions, out.path())?;
    let mut results = trial.judge_other_solver(|prepared, demands| calls.assess(prepared, demands))?;
    results.errors.extend(calls.close());
    results.shard = part;
    let name = terms.solver_name.clone().unwrap_or_else(|| command.default_name());
    let run = SolverRun::new(&name, Some(&command.line), calls.made());
    if calls.resumed() > 0 {
        notify(&format!("resumed: an interrupted run had finished {} of {} calls", calls.resumed(), run.calls.len()));
    }
    let results = store::save(results, out, &Outlines::of(&trial.cases), |folder, _| {
        calls.store(folder)?;
        stored::write(&folder.join(timing::FILE_NAME), &run)
    })?;

    let failed: Vec<_> = run.calls.iter().filter(|call| call.error.is_some()).collect();
    if let Some(first) = failed.first() {
        let (count, total, folder) = (failed.len(), run.calls.len(), out.path().join(&first.folder));
        notify(&format!("{count} of {total} calls of the solver failed. The files of one are in {}", folder.display()));
        calls.last_lines(first).iter().for_each(|line| notify(&format!("| {line}")));
    } else if results.has_failures() {
        let folder = out.path().join(calls::FOLDER);
        notify(&format!("note: each call's input, output and standard error are in {}", folder.display()));
    }
    calls.finish().map(|()| results)
}

/// Judges the results in `file`, and stores the run in `out` if that is given.
pub(super) fn table(
    workspace: &Workspace,
    trial: &mut Trial,
    (file, options): (&Path, &TableOptions),
    out: Option<&Path>,
) -> Result<Results> {
    let terms = trial.options;
    let results = match options.field.fields.is_empty() {
        true => rows(workspace, trial, (file, options))?,
        false => super::fields::judge_file(workspace, trial, (file, options), out.is_some())?,
    };
    let Some(out) = out else { return Ok(results) };
    let file_name = || file.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let run = SolverRun::new(&terms.solver_name.clone().unwrap_or_else(file_name), None, Vec::new());
    store::save(results, &OutFolder::claim(out)?, &Outlines::of(&trial.cases), |folder, _| {
        stored::write(&folder.join(timing::FILE_NAME), &run)
    })
}

fn rows(workspace: &Workspace, trial: &mut Trial, table: (&Path, &TableOptions)) -> Result<Results> {
    let (conventions, mut remarks) = (trial.options.conventions, (0, None, Vec::new()));
    let mut results = trial.judge_other_solver(|prepared, demands| {
        let checked = judge_file(workspace, prepared, demands, table, conventions)?;
        remarks = (checked.skipped, checked.not_judged, checked.assumed);
        Ok(checked.assessment)
    })?;
    (results.skipped, results.not_judged, results.assumed) = remarks;
    Ok(results)
}
