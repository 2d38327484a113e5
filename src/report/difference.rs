//! The difference between two runs, as Markdown for a pull request.

use super::history::{arrow, growth};
use super::markdown::Markdown;
use super::tables::{self, Grid};
use crate::io::digits::significant;
use crate::suite::difference::{CheckChange, FieldChange, Trend};
use crate::suite::judge::Outcome;

/// Keeps the text within what a comment on a pull request may hold.
const MOST_ROWS: usize = 40;

/// The changed checks and fields each come with the number of all.
pub(crate) fn markdown(
    (checks, total): (&[CheckChange], usize),
    diagnoses: &[String],
    (fields, field_files): (&[FieldChange], usize),
) -> String {
    let titles = [(Trend::Worse, "Worse"), (Trend::Better, "Better"), (Trend::Moved, "Moved"), (Trend::New, "New")];
    let of = |trend: Trend| checks.iter().filter(move |change| change.trend == trend);
    let mut page = Markdown::default();
    page.heading(2, "fieldproof: changes in accuracy");
    if checks.is_empty() {
        page.prose(&format!("None of the {total} checks changed by more than its noise floor."));
    } else {
        let counts = titles.map(|(trend, title)| format!("{} {}", of(trend).count(), title.to_lowercase()));
        page.prose(&format!("Of {total} checks: {}.", counts.join(", ")));
    }
    for (trend, title) in titles.into_iter().filter(|(trend, _)| of(*trend).next().is_some()) {
        page.heading(3, title);
        let headings = ["check", "verdict", "computed", "error", "by", "tolerance", "unit", "why"];
        page.table(&Grid::new(headings).with(of(trend).take(MOST_ROWS).map(check_row)));
        rest(&mut page, of(trend).count());
    }

    if !diagnoses.is_empty() {
        page.heading(3, "Diagnosis");
        page.bullets(diagnoses.to_vec());
    }

    page.heading(3, "Fields");
    if fields.is_empty() {
        page.prose(&format!("None of the {field_files} field files changed by more than round-off."));
    }
    let size = |part: Option<f64>| part.map(|part| significant(part, 2)).unwrap_or_default();
    let row = |change: &FieldChange| {
        [change.file.clone(), change.array.clone(), size(change.largest), size(change.rms), change.why.to_owned()]
    };
    let headings = ["file", "array", "largest change over peak", "rms change over peak", "remark"];
    page.table(&Grid::new(headings).with(fields.iter().take(MOST_ROWS).map(row)));
    rest(&mut page, fields.len());
    page.finish()
}

fn rest(page: &mut Markdown, count: usize) {
    if count > MOST_ROWS {
        page.prose(&format!("And {} more, which `--json` lists.", count - MOST_ROWS));
    }
}

fn check_row(change: &CheckChange) -> [String; 8] {
    let both =
        |pick: &dyn Fn(&Outcome) -> Option<String>| arrow(change.before.and_then(pick), change.after.and_then(pick));
    [
        change.check.clone(),
        both(&|check| Some(check.verdict.to_string())),
        both(&|check| Some(tables::computed(check))),
        both(&|check| Some(crate::io::digits::error(check.error?, check.noise_floor))),
        growth(change.before.and_then(|check| check.error), change.after.and_then(|check| check.error)),
        both(&|check| Some(significant(check.tolerance?, 2))),
        both(&|check| Some(check.unit.clone())),
        change.why.clone(),
    ]
}
