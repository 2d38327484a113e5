//! `solve` and `exact`: one model, or one exact solution, on the user's own inputs.

use std::path::{Path, PathBuf};

use serde_json::json;

use super::output::{Answer, DEFAULT_OUT, notify, paths_to_json};
use super::{catalogue, shards, store, sweep};
use crate::error::{ErrorExt, require};
use crate::interface::{Kind, Model, Value, Values};
use crate::io::digits::round_to;
use crate::io::inputs::{self, Folder, values_to_json};
use crate::io::npy;
use crate::io::stored::folder::OutFolder;
use crate::io::table::ReadOptions;
use crate::suite::runs::{Request, Run};
use crate::suite::sweep::Plan;
use crate::{Error, Result};

/// A longer array is cut short on a terminal.
const MOST_SHOWN: usize = 40;

#[derive(clap::Args)]
pub(super) struct Options {
    model: String,
    #[command(flatten)]
    run: RunOptions,
}

#[derive(clap::Args)]
pub(super) struct ExactOptions {
    /// The solution; all are listed if none is named
    name: Option<String>,
    /// Write each list of numbers among the outputs into this folder, as NumPy's NAME.npy, and do not print it
    #[arg(long, value_name = "DIR", requires = "name", conflicts_with_all = ["out", "sweep", "shard"])]
    arrays: Option<PathBuf>,
    #[command(flatten)]
    run: RunOptions,
}

#[derive(clap::Args)]
struct RunOptions {
    /// A TOML file of inputs, and single inputs that override it. Values are TOML; bare words and paths are text.
    /// A list of numbers may be a NumPy file, KEY=FILE.npy
    #[arg(value_name = "FILE.toml | KEY=VALUE")]
    inputs: Vec<String>,
    /// Write the fields as HDF5 and the plots as SVG into this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Run at each of these values, or of a list, KEY=[a,b,c]; may be repeated. Writes CSV, Parquet and plots to --out
    #[arg(long, value_name = "KEY=START:STOP:STEP")]
    sweep: Vec<String>,
    #[command(flatten)]
    sharding: shards::Options,
}

pub(super) fn solve(options: &Options, reading: &ReadOptions) -> Result<Answer> {
    let is_exact = Model::exact_named(&options.model).is_ok();
    let advise = |error| match is_exact {
        true => Error::input(format!("`{0}` is an exact solution: run `fieldproof exact {0}`", options.model))
            .coded("unknown-name"),
        false => error,
    };
    run(Model::named(&options.model).map_err(advise)?, &options.run, reading)
}

pub(super) fn exact(options: &ExactOptions, reading: &ReadOptions) -> Result<Answer> {
    let Some(name) = &options.name else {
        let RunOptions { out, sweep, .. } = &options.run;
        require!(out.is_none() && sweep.is_empty(), "--out and --sweep need the name of an exact solution");
        return Ok(catalogue::list_exact());
    };
    let model = Model::exact_named(name)?;
    match &options.arrays {
        Some(folder) => run_into_arrays(model, &options.run.inputs, folder, reading),
        None => run(model, &options.run, reading),
    }
}

/// No array is printed, whether it is an input or an output.
fn run_into_arrays(model: &'static Model, inputs: &[String], folder: &Path, reading: &ReadOptions) -> Result<Answer> {
    let mut run = Request::new(model, given(model, inputs, reading)?).run_for_arrays()?;
    run.record.warnings.iter().for_each(|warning| notify(&format!("warning: {warning}")));
    run.inputs.retain(|_, value| !matches!(value, Value::Array(_)));
    let mut files = Vec::new();
    for (name, value) in &mut run.outputs {
        let Value::Array(array) = value else { continue };
        let file = folder.join(format!("{name}.npy"));
        npy::write(&file, array)?;
        notify(&format!("wrote {}", file.display()));
        files.push(file);
        *value = Value::Absent;
    }
    Ok(answer(model, &run, &files))
}

fn run(model: &'static Model, options: &RunOptions, reading: &ReadOptions) -> Result<Answer> {
    require!(options.sharding.shard.is_none() || !options.sweep.is_empty(), "--shard needs a --sweep");
    let mut inputs = given(model, &options.inputs, reading)?;
    for value in inputs.values_mut() {
        if let Value::Array(array) = value {
            *value = array.to_lists();
        }
    }
    if !options.sweep.is_empty() {
        let plan = Plan::new(model, &inputs, &options.sweep, &Folder(Path::new(""), reading))?;
        return sweep::sweep(&plan, &options.sharding, options.out.as_deref().unwrap_or(Path::new(DEFAULT_OUT)));
    }
    let request = Request { model, inputs, wants_pictures: options.out.is_some() };
    let run = request.run()?;
    run.record.warnings.iter().for_each(|warning| notify(&format!("warning: {warning}")));

    let mut files = Vec::new();
    if let Some(folder) = &options.out {
        store::replace_run(&OutFolder::claim(folder)?, &format!("{}.h5", model.name), &[], |stage| {
            let written =
                [store::fields(stage, model.name, model, None, &run)?, store::plots(stage, model.name, &run)?];
            files.extend(written.iter().flatten().filter_map(|file| Some(folder.join(file.file_name()?))));
            Ok(())
        })?;
        files.iter().for_each(|file| notify(&format!("wrote {}", file.display())));
    }
    Ok(answer(model, &run, &files))
}

fn answer(model: &Model, run: &Run, files: &[PathBuf]) -> Answer {
    let json = json!({
        "format": 1,
        "model": model.name,
        "inputs": values_to_json(&run.inputs),
        "outputs": values_to_json(&run.outputs),
        "warnings": run.record.warnings,
        "warning_codes": run.record.warning_codes,
        "files": paths_to_json(files),
    });
    Answer { text: listing(model, run), json, held: true }
}

/// The inputs in the files among `arguments`, and over them those that are given as `key=value`.
fn given(model: &Model, arguments: &[String], reading: &ReadOptions) -> Result<Values> {
    let (mut from_files, mut assigned) = (Values::new(), Values::new());
    for argument in arguments {
        match argument.split_once('=').filter(|_| !Path::new(argument).is_file()) {
            Some((key, text)) => {
                let is_list = model.input(key.trim()).is_some_and(|entry| matches!(entry.kind, Kind::List(..)));
                let value = match is_list && text.ends_with(".npy") {
                    true => Value::Array(npy::read(Path::new(text))?.into()),
                    false => {
                        inputs::resolve(model, key.trim(), inputs::from_text(text), &Folder(Path::new(""), reading))?
                    }
                };
                require!(assigned.insert(model.key(key.trim()).to_owned(), value).is_none(), "`{key}` is given twice");
            }
            None => {
                require!(model.input(argument).is_none(), "`{argument}` needs a value, as in {argument}=…");
                from_files.extend(inputs::from_file(model, Path::new(argument), reading)?);
            }
        }
    }
    from_files.extend(assigned);
    Ok(from_files)
}

fn listing(model: &Model, run: &Run) -> String {
    // An exact solution has its fields only at the points that were asked for.
    let is_given = |value: &Value| *value != Value::Absent && !(model.is_exact() && *value == Value::List(Vec::new()));
    let entries = (model.outputs)().into_iter().filter(|entry| is_given(&run.outputs[entry.name]));
    let lines = entries.map(|entry| format!("{} = {} {}", entry.name, shown(&run.outputs[entry.name]), entry.unit));
    lines.map(|line| line.trim_end().to_owned()).collect::<Vec<_>>().join("\n")
}

fn shown(value: &Value) -> String {
    match value {
        Value::Number(number) => Value::Number(round_to(*number, 1e-10 * number.abs())).to_string(),
        Value::List(items) => {
            let rest = (items.len() > MOST_SHOWN).then(|| format!("… {} in all: see --json", items.len()));
            format!("[{}]", items.iter().take(MOST_SHOWN).map(shown).chain(rest).collect::<Vec<_>>().join(", "))
        }
        other => other.to_string(),
    }
}
