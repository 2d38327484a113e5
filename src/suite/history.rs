//! The baseline's past, from git.

use std::collections::HashMap;
use std::path::Path;
use std::process::Command;

use serde::Serialize;

use super::baseline::{Accepted, Baseline};
use crate::error::{ErrorExt, require};
use crate::{Error, Result};

/// One state of the baseline, and how it differs from the one before.
#[derive(Serialize)]
pub(crate) struct Revision {
    /// Abbreviated; empty for changes that are not committed.
    pub commit: String,
    pub date: String,
    pub subject: String,
    pub moves: Vec<Move>,
}

#[derive(Serialize)]
pub(crate) struct Move {
    /// The case and the id.
    pub check: String,
    pub before: Option<Accepted>,
    pub after: Option<Accepted>,
}

/// The revisions from the oldest on, with the moves of the checks whose names contain `wanted`. Also gives the error
/// of each revision that could not be read.
pub(crate) fn revisions(path: &Path, wanted: &str) -> Result<(Vec<Revision>, Vec<Error>)> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let no_history = |error: Error| error.at(format_args!("{} has no git history", path.display()));
    let log =
        git(folder, &["log", "--first-parent", "--follow", "--name-only", "--format=%x00%h%x09%cs%x09%s", "--", &name])
            .map_err(no_history)?;

    let mut states = Vec::new();
    for entry in log.split('\0').skip(1).collect::<Vec<_>>().into_iter().rev() {
        let (heading, file) =
            (entry.lines().next().unwrap_or_default(), entry.trim_end().lines().last().unwrap_or_default());
        let [commit, date, subject] = heading.splitn(3, '\t').collect::<Vec<_>>()[..] else { continue };
        states.push((commit, date, subject, format!("{commit}:{file}")));
    }
    require!(!states.is_empty(), "{} has no git history: it was never committed", path.display());
    let committed = states.into_iter().map(|(commit, date, subject, object)| {
        (
            commit,
            date,
            subject,
            git(folder, &["cat-file", "blob", &object]).and_then(|text| Baseline::parse(&object, &text)),
        )
    });
    let current = path.exists().then(|| ("", "", "not committed", Baseline::read(path)));

    let (mut revisions, mut unread, mut last) = (Vec::new(), Vec::new(), Baseline::default());
    for (commit, date, subject, baseline) in committed.chain(current) {
        match baseline.map(|baseline| baseline.filtered(|row| row.name().contains(wanted))) {
            Ok(baseline) => {
                let moves = moves(&last, &baseline);
                if !commit.is_empty() || !moves.is_empty() {
                    revisions.push(Revision {
                        commit: commit.to_owned(),
                        date: date.to_owned(),
                        subject: subject.to_owned(),
                        moves,
                    });
                }
                last = baseline;
            }
            Err(error) => unread.push(error),
        }
    }
    // A check's whole name or id means that check, and not those whose names go on.
    let is_exact = |m: &Move| {
        m.check == wanted || m.before.iter().chain(&m.after).any(|row| row.id == wanted || row.case == wanted)
    };
    if revisions.iter().flat_map(|revision| &revision.moves).any(is_exact) {
        revisions.iter_mut().for_each(|revision| revision.moves.retain(is_exact));
    }
    Ok((revisions, unread))
}

fn moves(before: &Baseline, after: &Baseline) -> Vec<Move> {
    let mut old: HashMap<String, &Accepted> = before.rows().map(|row| (row.name(), row)).collect();
    let mut moves = Vec::new();
    for row in after.rows() {
        let before = old.remove(&row.name());
        if !before.is_some_and(|before| before.has_figures_of(row)) {
            moves.push(Move { check: row.name(), before: before.cloned(), after: Some(row.clone()) });
        }
    }
    let removed = before.rows().filter(|row| old.contains_key(&row.name()));
    moves.extend(removed.map(|row| Move { check: row.name(), before: Some(row.clone()), after: None }));
    moves
}

fn git(folder: &Path, arguments: &[&str]) -> Result<String> {
    let mut command = Command::new("git");
    command.arg("-C").arg(folder).args([
        "--literal-pathspecs",
        "-c",
        "core.quotePath=false",
        "-c",
        "log.showSignature=false",
    ]);
    let output = command.args(arguments).output().map_err(|cause| Error::input(format!("cannot run git: {cause}")))?;
    require!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr).trim());
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
