//! The command line: its commands, and its exit status.

mod accept;
mod allocator;
mod answer;
mod catalogue;
mod check;
mod compare;
mod export;
mod fields;
mod job;
mod judge;
mod merge;
mod network;
mod output;
mod process;
mod report;
mod selection;
mod shards;
mod solve;
mod store;
mod sweep;
mod track;
mod trial;
mod verify;
mod workspace;

use std::io::Write;
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use include_dir::Dir;
use serde_json::json;

use crate::io::table::ReadOptions;
use crate::{ErrorKind, Result};
pub use allocator::HugePages;
use output::{Answer, notify};
pub use process::before_blas;
use workspace::{BuiltIn, Places, Workspace};

/// A benchmark and validation suite for computational electromagnetics.
#[derive(Parser)]
#[command(name = "fieldproof", version)]
#[command(
    after_help = "Exit status: 0 all held; 1 a check failed or regressed, or a solver found no answer; 2 bad input."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Print one JSON object
    #[arg(long, global = true)]
    json: bool,
    /// End an error with a line of JSON that holds its code, as --json does
    #[arg(long, global = true)]
    json_errors: bool,
    /// The most runs at a time [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
    #[command(flatten)]
    reading: ReadOptions,
}

#[derive(Subcommand)]
enum Command {
    /// List the cases, the models and the exact solutions, or find the benchmarks that suit your solver
    List(catalogue::ListOptions),
    /// Show the inputs and outputs of a model or an exact solution, with units, defaults and limits
    Describe { model: String },
    /// Run cases, judge them, hold them to the baseline and store the results
    Verify(verify::Options),
    /// Regenerate the reports
    Report(report::Options),
    /// Rewrite the baseline, with the results of our models, of your solver or of a table
    Accept(accept::Options),
    /// Run a model on your own inputs
    Solve(solve::Options),
    /// Evaluate an exact solution at your own inputs and points, or list the solutions
    Exact(solve::ExactOptions),
    /// Print the points of a case as CSV, with an empty column for your solver's results
    Template(export::TemplateOptions),
    /// Write a case's statement, drawing, points and Gmsh geometry into a folder
    Export(export::Options),
    /// Judge a table of your solver's results
    Check(verify::CheckOptions),
    /// Set several solvers' runs side by side: the error on each case, and error against time
    Compare(compare::Options),
    /// Answer one question on standard input with our models, as a program given to --solver would
    Answer(Places),
    /// Show and plot when each check moved, from the baseline's git history
    History(track::HistoryOptions),
    /// Compare two runs' checks and fields, as Markdown; fails if a check got worse
    Diff(track::DiffOptions),
    /// Join the shards of a `verify` or of a sweep
    Merge(merge::Options),
}

/// Runs the command that the process was started with.
pub fn main(cases: &'static Dir<'static>, baseline: &'static str) -> ExitCode {
    process::prepare();
    let arguments = match Arguments::try_parse() {
        Ok(arguments) => arguments,
        Err(misuse)
            if misuse.use_stderr() && std::env::args_os().any(|word| word == "--json" || word == "--json-errors") =>
        {
            let _ = misuse.print();
            let text = misuse.to_string();
            report_as_json(text.split("\n\n").next().unwrap_or_default().trim_start_matches("error: "), "bad-usage");
            return ExitCode::from(2);
        }
        Err(other) => other.exit(),
    };
    if let Some(Err(cause)) =
        arguments.jobs.map(|jobs| rayon::ThreadPoolBuilder::new().num_threads(jobs.into()).build_global())
    {
        notify(&format!("warning: --jobs is ignored: {cause}"));
    }
    match run(arguments.command, BuiltIn { cases, baseline }, &arguments.reading) {
        Ok(answer) => {
            let output = if arguments.json { format!("{:#}", answer.json) } else { answer.text };
            match writeln!(std::io::stdout(), "{}", output.trim_end()) {
                // A reader that has seen enough, such as `head`, is no failure.
                Err(cause) if cause.kind() != std::io::ErrorKind::BrokenPipe => {
                    notify(&format!("error: cannot write the result: {cause}"));
                    ExitCode::from(2)
                }
                _ => ExitCode::from(u8::from(!answer.held)),
            }
        }
        Err(error) => {
            notify(&format!("error: {error}"));
            if arguments.json || arguments.json_errors {
                report_as_json(&error.to_string(), error.code());
            }
            ExitCode::from(if error.kind() == ErrorKind::Input { 2 } else { 1 })
        }
    }
}

fn run(command: Command, built_in: BuiltIn, reading: &ReadOptions) -> Result<Answer> {
    let workspace = |places: &Places| Workspace::find(places, built_in, reading);
    match command {
        Command::List(options) => catalogue::list(&workspace(&options.places), &options),
        Command::Describe { model } => catalogue::describe(&model),
        Command::Verify(options) => verify::verify(&workspace(&options.job.selection.places), &options),
        Command::Report(options) => report::report(&workspace(&options.selection.places), &options),
        Command::Accept(options) => accept::accept(&workspace(&options.job.selection.places), &options),
        Command::Template(options) => export::template(&workspace(&options.places), &options),
        Command::Export(options) => export::export(&workspace(&options.places), &options),
        Command::Check(options) => verify::check(&workspace(&options.places), &options),
        Command::Compare(options) => compare::compare(&options),
        Command::Answer(places) => answer::answer(&workspace(&places)),
        Command::History(options) => track::history(&workspace(&options.places), &options),
        Command::Diff(options) => track::diff(&options, built_in),
        Command::Merge(options) => merge::merge(&options),
        Command::Solve(options) => solve::solve(&options, reading),
        Command::Exact(options) => solve::exact(&options, reading),
    }
}

/// With `--json`, the last line on standard error gives an error to a program.
fn report_as_json(message: &str, code: &str) {
    let _ = writeln!(std::io::stderr(), "{}", json!({ "format": 1, "error": message, "code": code }));
}
