//! `template` and `export`: what a user needs to answer a case with their own solver.

use std::path::PathBuf;

use serde_json::json;

use super::output::{Answer, notify, paths_to_json};
use super::selection::TableChoice;
use super::workspace::{Places, Workspace};
use crate::Result;
use crate::io::atomic;
use crate::suite::evaluate::Prepared;
use crate::suite::outside::columns::assignment;
use crate::suite::outside::point::tabular_points;
use crate::suite::outside::{export, template};

#[derive(clap::Args)]
pub(super) struct TemplateOptions {
    pub case: String,
    /// Only this table of the case; may be repeated
    #[arg(long = "table", value_name = "[CASE/]ID")]
    pub tables: Vec<String>,
    /// List points at which to sample this whole field, in place of the case's rows
    #[arg(long, value_name = "FIELD", conflicts_with = "tables")]
    field: Option<String>,
    /// An input of that field's problem; may be repeated
    #[arg(long, value_name = "INPUT=VALUE", value_parser = assignment, requires = "field")]
    set: Vec<(String, String)>,
    #[command(flatten)]
    pub places: Places,
}

#[derive(clap::Args)]
pub(super) struct Options {
    case: String,
    /// The folder to write into [default: the case's name]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    pub places: Places,
}

pub(super) fn template(workspace: &Workspace, options: &TemplateOptions) -> Result<Answer> {
    let cases = workspace.cases(std::slice::from_ref(&options.case))?;
    if let Some(field) = &options.field {
        return super::fields::template(&cases[0], field, &options.set);
    }
    let prepared = Prepared::new(&cases[0]);
    let points = tabular_points(&prepared, &TableChoice::new(&options.tables).of_only(&options.case)?)?;
    if points.iter().flat_map(|point| point.inputs.values()).any(|value| export::file_of(&cases[0], value).is_some()) {
        notify(&format!("note: `fieldproof export {}` writes the files that these points name", options.case));
    }
    let table = template::table(&prepared, &points);
    let (model, points) = (cases[0].model.name, template::to_objects(&table));
    let json = json!({ "format": 1, "case": options.case, "model": model, "points": points });
    Ok(Answer { text: template::to_csv(&table)?, json, held: true })
}

pub(super) fn export(workspace: &Workspace, options: &Options) -> Result<Answer> {
    let cases = workspace.cases(std::slice::from_ref(&options.case))?;
    let (case, prepared) = (&cases[0], Prepared::new(&cases[0]));
    if case.problem.is_none() {
        tabular_points(&prepared, &[])?;
        notify(&format!(
            "warning: `{}` has no [problem], so its export has no full statement and no geometry. \
             `fieldproof list` shows the benchmarks, which have both",
            case.name
        ));
    }
    let folder = options.out.clone().unwrap_or_else(|| options.case.clone().into());
    let mut written = Vec::new();
    for (file, contents) in export::files(&prepared)? {
        let path = folder.join(&file);
        // The user may have typed results into it.
        if file == "points.csv" && std::fs::read(&path).is_ok_and(|old| old != contents) {
            notify(&format!("warning: {} has been changed, so it is kept: remove it to get a new one", path.display()));
            continue;
        }
        atomic::write(&path, contents)?;
        written.push(path);
    }
    let lines: Vec<String> = written.iter().map(|path| format!("wrote {}", path.display())).collect();
    let json = json!({ "format": 1, "case": case.name, "files": paths_to_json(&written) });
    Ok(Answer { text: lines.join("\n"), json, held: true })
}
