//! Names and writes the files of a run.

use std::path::{Path, PathBuf};

use serde_json::json;

use super::output::{Answer, notify};
use crate::Result;
use crate::error::require;
use crate::interface::{Chart, Field, Model};
use crate::io::hdf5::{self, StoredRun};
use crate::io::stored::folder::OutFolder;
use crate::io::{atomic, stored};
use crate::report::outline::Outlines;
use crate::report::summary::{self, View};
use crate::report::{convergence, frame, html, junit, plot, scorecard};
use crate::suite::results::{self, Results};
use crate::suite::runs::Run;
use crate::suite::timing::SolverRun;

/// Writes `stem.h5`. VTKHDF holds one mesh, so each further field goes to `stem.FIELD.h5`. A file with a
/// field gets a second name for ParaView.
pub(super) fn fields(folder: &Path, stem: &str, model: &Model, case: Option<&str>, run: &Run) -> Result<Vec<PathBuf>> {
    let (inputs, outputs, record) = (&run.inputs, &run.outputs, &run.record);
    let first = (format!("{stem}.h5"), record.fields.first(), &record.charts[..]);
    let further = record.fields.iter().skip(1).map(|field| (format!("{stem}.{}.h5", field.name), Some(field), &[][..]));
    let write = |(name, field, charts): (String, Option<&Field>, &[Chart])| {
        let path = folder.join(name);
        hdf5::write(&path, &StoredRun { model, case, inputs, outputs, field, charts })?;
        if field.is_some() {
            hdf5::link_for_paraview(&path)?;
        }
        Ok(path)
    };
    [first].into_iter().chain(further).map(write).collect()
}

/// Writes each map and chart as `stem-NAME.svg`.
pub(super) fn plots(folder: &Path, stem: &str, run: &Run) -> Result<Vec<PathBuf>> {
    let maps = run.record.fields.iter().flat_map(|field| {
        let mapped = field.quantities.iter().filter(|quantity| quantity.map.is_some());
        mapped.map(move |quantity| (format!("{}-{}", field.name, quantity.name), plot::map(field, quantity)))
    });
    let charts = run.record.charts.iter().map(|chart| (chart.name.clone(), plot::chart(chart)));
    let write = |(name, svg): (String, Result<String>)| {
        let path = folder.join(format!("{stem}-{name}.svg"));
        atomic::write(&path, svg?).map(|()| path)
    };
    maps.chain(charts).map(write).collect()
}

/// As [`OutFolder::replace_run`], with a warning if a run of another kind loses files to this one.
pub(super) fn replace_run(
    out: &OutFolder,
    main: &str,
    unlisted: &[String],
    fill: impl FnOnce(&Path) -> Result<()>,
) -> Result<()> {
    let taken_over = out.replace_run(main, unlisted, fill)?;
    if !taken_over.is_empty() {
        let (files, folder) = (taken_over.join(", "), out.path().display());
        notify(&format!("warning: this run has replaced files of another kind of run in {folder}: {files}"));
    }
    Ok(())
}

/// Stores the comparisons in each of their forms, with whatever `add_files` writes. Gives them back as stored.
pub(super) fn save(
    mut results: Results,
    out: &OutFolder,
    outlines: &Outlines,
    add_files: impl FnOnce(&Path, &mut Results) -> Result<()>,
) -> Result<Results> {
    let earlier_fields = read_results(out.path()).map(|earlier| earlier.fields).unwrap_or_default();
    let written = replace_run(out, results::FILE_NAME, &earlier_fields, |folder| {
        add_files(folder, &mut results)?;
        let files = super::fields::store(folder, &results.checks)?;
        results.fields.extend(files.iter().filter_map(|file| Some(file.file_name()?.to_str()?.to_owned())));
        results.sort();
        frame::write_comparisons(&folder.join("checks"), &results.checks)?;
        atomic::write(&folder.join("junit.xml"), junit::document(&results))?;
        for chart in convergence::charts(&results.checks) {
            atomic::write(&folder.join(format!("{}.svg", chart.name)), plot::chart(&chart)?)?;
        }
        html::write(folder, &results, outlines)?;
        stored::write(&folder.join(results::FILE_NAME), &to_json(&results))
    });
    if written.is_err() {
        // The verdicts are not to be lost with the file that could not be written.
        summary::text(&results, &View::default()).lines().for_each(notify);
    }
    written.map(|()| results)
}

pub(super) fn present(results: &Results, view: &View) -> Answer {
    Answer { text: summary::text(results, view), json: to_json(results), held: results.held() }
}

pub(super) fn to_json(results: &Results) -> serde_json::Value {
    let mut json = json!(results);
    json["scorecard"] = scorecard::json(&results.checks);
    json
}

/// The record of the user's solver, if `path` is the folder of a run of one, or a file in that folder.
pub(super) fn read_solver(path: &Path) -> Result<Option<SolverRun>> {
    SolverRun::read(&folder_of(path))
}

/// The folder of a run that is named by that folder or by its `results.json`.
pub(super) fn folder_of(path: &Path) -> PathBuf {
    if path.is_dir() { path.to_owned() } else { path.with_file_name("") }
}

/// From a run's folder, or from its `results.json` under any name.
pub(super) fn read_results(path: &Path) -> Result<Results> {
    let file = if path.is_dir() { path.join(results::FILE_NAME) } else { path.to_owned() };
    let results: Results = stored::read(&file, results::FORMAT)?;
    for name in &results.fields {
        let is_plain = Path::new(name).file_name().is_some_and(|plain| plain == name.as_str()) && name.ends_with(".h5");
        require!(is_plain, "{}: {name:?} is not the name of a field file", file.display());
    }
    Ok(results)
}
