//! `report`: writes the reports, or checks that they are current.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::json;

use super::output::{Answer, paths_to_json};
use super::workspace::{Selection, Workspace};
use crate::error::ErrorExt;
use crate::io::atomic;
use crate::report::outline::Outlines;
use crate::report::{MARK, html, render};
use crate::suite::evaluate::evaluate;
use crate::suite::results::Results;
use crate::{Error, Result};

#[derive(clap::Args)]
pub(super) struct Options {
    #[command(flatten)]
    pub selection: Selection,
    /// Write nothing; list the files that are out of date, and fail if there are any
    #[arg(long)]
    check: bool,
}

pub(super) fn report(workspace: &Workspace, options: &Options) -> Result<Answer> {
    let (folder, names) = (&workspace.reports, &options.selection.cases);
    let cases = workspace.cases(names)?;
    let (judged, runs) = evaluate(&cases, true);
    let pages = render(&judged, &runs, names.is_empty())?;
    let results = Results::of(&judged, &runs, None);
    let document = html::document(&results, &Outlines::of(&cases), &pages)?;

    let pages: Vec<(PathBuf, String)> = pages.into_iter().map(|(path, page)| (folder.join(path), page)).collect();
    let outdated: Vec<_> =
        pages.iter().filter(|(path, page)| fs::read_to_string(path).ok().as_ref() != Some(page)).collect();
    let owned = if names.is_empty() {
        vec![folder.clone()]
    } else {
        names.iter().map(|n| folder.join("plots").join(n)).collect()
    };
    let mut orphans: Vec<PathBuf> = owned.iter().flat_map(|folder| generated_files(folder, 2)).collect();
    orphans.retain(|orphan| pages.iter().all(|(path, _)| path != orphan));
    let stale: Vec<PathBuf> = outdated.iter().map(|(path, _)| path.clone()).chain(orphans.clone()).collect();

    let mut lines: Vec<String> =
        results.failures().map(|check| format!("FAIL {}: {}", check.name(), check.note)).collect();
    if options.check {
        lines.extend(stale.iter().map(|path| format!("STALE {}", path.display())));
        lines.push(format!("Out of date in {}: {} of {} files.", folder.display(), stale.len(), pages.len()));
    } else {
        if let Some((path, _)) = outdated.iter().find(|(path, _)| path.exists() && !is_generated(path)) {
            return Err(Error::input(format!(
                "{} is not a generated report: choose another --reports",
                path.display()
            )));
        }
        outdated.iter().try_for_each(|(path, page)| atomic::write(path, page))?;
        atomic::write(&folder.join(html::FILE_NAME), document)?;
        for orphan in &orphans {
            fs::remove_file(orphan)
                .map_err(|cause| Error::input(format!("cannot remove {}: {cause}", orphan.display())))?;
        }
        lines.push(format!("Changed in {}: {} of {} files.", folder.display(), stale.len(), pages.len()));
    }
    Ok(Answer {
        text: lines.iter().map(|line| crate::report::text::plain(line)).collect::<Vec<_>>().join("\n"),
        json: json!({ "format": 1, "files": pages.len(), "stale": paths_to_json(&stale), "failures": results.failures().count() }),
        held: !results.has_failures() && (!options.check || stale.is_empty()),
    })
}

fn is_generated(path: &Path) -> bool {
    let is_page = path.extension().is_some_and(|extension| extension == "md" || extension == "svg");
    is_page && fs::read_to_string(path).is_ok_and(|text| text.trim_end().ends_with(MARK.trim_end()))
}

/// Down to `depth` folders below `folder`.
fn generated_files(folder: &Path, depth: usize) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> =
        fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    paths.sort();
    let below = |path: PathBuf| match depth.checked_sub(1) {
        Some(depth) if path.is_dir() => generated_files(&path, depth),
        _ => Vec::from_iter(is_generated(&path).then_some(path)),
    };
    paths.into_iter().flat_map(below).collect()
}
