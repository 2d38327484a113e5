//! The distinct defects of the sources, each once, with the rows that show it.

use std::collections::HashSet;

use indexmap::IndexMap;

use super::markdown::Markdown;
use super::{rows, sources, text};
use crate::suite::case::{Case, Check, Defect, Source, Table};
use crate::suite::evaluate::Judged;
use crate::suite::runs::Runs;
use crate::suite::terms::Evidence;

/// One defect, as each of the cases that meet it declares it.
type Sightings<'j> = Vec<(&'j Judged<'j>, &'j Defect)>;

pub(super) fn page<'j>(cases: &'j [Judged<'j>], runs: &Runs) -> String {
    // Within one source, defects with the same proof are the same defect.
    let mut by_source: IndexMap<&str, (&Source, IndexMap<String, Sightings>)> = IndexMap::new();
    for judged in cases {
        for defect in &judged.prepared.case.defects {
            let source = source_of(judged.prepared.case, defect);
            let (_, defects) = by_source.entry(&source.title).or_insert((source, IndexMap::new()));
            defects.entry(text::plain(&defect.proof)).or_default().push((judged, defect));
        }
    }
    let mut page = Markdown::default();
    page.heading(1, "Errata");
    page.prose(&format!(
        "This page lists {} in {}. Each is a figure or an equation that is provably wrong, and is listed once, however \
         many rows show it. The sources were read as extracted text, so a fault may lie in that copy and not in the \
         original.",
        text::counted(by_source.values().map(|(_, defects)| defects.len()).sum(), ["defect", "distinct defects"]),
        text::counted(by_source.len(), ["source", "sources"]),
    ));
    for (source, defects) in by_source.values() {
        page.heading(2, &source.title);
        page.verbatim(format!("{}.", sources::markdown(source)));
        for sightings in defects.values() {
            describe(&mut page, sightings[0].1);
            for (judged, defect) in sightings {
                page.verbatim(format!("Found in {}.", text::case_link(&judged.prepared.case.name)));
                show_rows(&mut page, judged, runs, defect);
            }
        }
    }
    losses(&mut page, cases);
    page.finish()
}

/// The defects that one case meets, for its own page.
pub(super) fn section(page: &mut Markdown, judged: &Judged, runs: &Runs) {
    let defects = &judged.prepared.case.defects;
    if !defects.is_empty() {
        page.heading(2, "Errata");
    }
    for defect in defects {
        describe(page, defect);
        show_rows(page, judged, runs, defect);
    }
}

/// The number of distinct defects that make errata of measured or printed figures.
pub(super) fn defects_behind_figures(cases: &[Judged]) -> usize {
    let mut distinct = HashSet::new();
    for case in cases.iter().map(|judged| judged.prepared.case).filter(|case| !case.needs_solver) {
        let has_figure =
            |defect: &&Defect| misprints(case, defect).any(|(_, check)| check.evidence <= Evidence::Printed);
        let defects = case.defects.iter().filter(has_figure);
        distinct.extend(defects.map(|defect| (&source_of(case, defect).title, text::plain(&defect.proof))));
    }
    distinct.len()
}

/// The rows of a defect that have a corrected figure.
fn misprints<'c>(case: &'c Case, defect: &Defect) -> impl Iterator<Item = (&'c Table, &'c Check)> {
    case.checks().filter(|(_, check)| check.corrected().is_some() && defect.checks.contains(&check.id))
}

/// Whose figures are misprinted, or else the case's source. Another source's table may only refute that one.
fn source_of<'c>(case: &'c Case, defect: &Defect) -> &'c Source {
    misprints(case, defect).next().map_or(&case.source, |(table, _)| sources::of_table(case, table))
}

fn describe(page: &mut Markdown, defect: &Defect) {
    page.heading(3, &defect.title);
    let versions = [("The source has", &defect.printed), ("It should be", &defect.corrected)];
    page.bullets(
        versions.iter().filter(|(_, words)| !words.is_empty()).map(|(lead, words)| format!("{lead}: {words}")),
    );
    page.prose(&defect.proof);
}

fn show_rows(page: &mut Markdown, judged: &Judged, runs: &Runs, defect: &Defect) {
    let tables = rows::of(judged, runs);
    let own = tables.iter().flat_map(|(_, rows)| rows.iter()).filter(|row| defect.checks.contains(&row.id));
    page.table(&rows::grid(judged.prepared.case, own, |row| row.id.clone()));
}

fn losses(page: &mut Markdown, cases: &[Judged]) {
    let tables = cases.iter().map(|judged| judged.prepared.case).flat_map(|c| c.tables.iter().map(move |t| (c, t)));
    let lost: Vec<String> = tables
        .filter_map(|(case, table)| {
            let words = text::markdown(&format!("{}: {}", table.title, rows::lost(table)?));
            Some(format!("- {}, {words}", text::case_link(&case.name)))
        })
        .collect();
    if !lost.is_empty() {
        page.heading(2, "Lost from our copies");
        page.prose("These equations and figures cannot be checked. They are not counted as defects.");
        page.verbatim(lost.join("\n"));
    }
}
