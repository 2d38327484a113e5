//! The scorecard's page: the measured devices, and the counts of the whole suite, of each group of cases, and of each source.

use indexmap::IndexMap;

use super::markdown::Markdown;
use super::outline::Section;
use super::tally::{self, InPart};
use super::{devices, errata, scorecard, sources, text};
use crate::suite::case::{Case, Source};
use crate::suite::evaluate::Judged;
use crate::suite::library::Group;
use crate::suite::terms::Evidence;

pub(super) fn page(cases: &[Judged]) -> String {
    let outcomes = || cases.iter().flat_map(Judged::outcomes);
    let mut page = Markdown::default();
    page.heading(1, "Scorecard");
    devices::write(&mut page, cases);
    page.heading(2, "All figures");
    page.prose(&scorecard::sentence(outcomes()));
    page.table(&scorecard::by_evidence(outcomes()));
    let misprints = match errata::defects_behind_figures(cases) {
        0 => String::new(),
        defects => format!(
            " The errata among the measured and printed figures come from {}.",
            text::counted(defects, ["defect", "distinct defects"])
        ),
    };
    let counting = scorecard::COUNTING;
    page.verbatim(format!("{counting}{misprints} All faults of the sources are in the [errata](errata.md)."));
    page.bullets(scorecard::legend(outcomes()).iter().map(|(verdict, meaning)| format!("`{verdict}`: {meaning}")));
    for section in Section::ALL {
        let members: Vec<&Judged> =
            cases.iter().filter(|judged| Section::of(judged.prepared.case) == section).collect();
        if !members.is_empty() {
            group(&mut page, section, &members);
        }
    }
    by_source(&mut page, cases);
    page.finish()
}

fn group(page: &mut Markdown, section: Section, cases: &[&Judged]) {
    let checks = tally::by_case(cases.iter().flat_map(|judged| judged.outcomes()));
    page.heading(2, section.title());
    page.prose(section.about());
    page.verbatim(cases.iter().map(|judged| listed(judged.prepared.case)).collect::<Vec<_>>().join("\n"));
    page.table(&scorecard::by_part("case", &tally::counts(&checks)));
    let deviations = scorecard::telling_deviations(cases.iter().copied());
    if !deviations.is_empty() {
        page.heading(3, &format!("{}: bias and scatter", section.title()));
        page.prose(scorecard::DEVIATIONS);
        page.table(&scorecard::bias_and_scatter(&deviations));
    }
}

fn listed(case: &Case) -> String {
    let state = if case.is_only_for_solvers() { " (needs your solver)" } else { "" };
    format!("- {}: {}{state}", text::case_link(&case.name), text::markdown(&case.title))
}

/// Credits each figure to its table's source. Our own comparisons of methods are no source's figures.
fn by_source(page: &mut Markdown, cases: &[Judged]) {
    // Cases may cite one source with more or less detail. The title decides, and the fullest citation is shown.
    let mut cited: IndexMap<&str, &Source> = IndexMap::new();
    let mut checks: Vec<InPart> = Vec::new();
    let detail = |source: &Source| (source.doi.is_some(), source.url.is_some(), source.year.is_some());
    for judged in cases {
        let case = judged.prepared.case;
        for source in [&case.source].into_iter().chain(case.tables.iter().flat_map(|table| &table.source)) {
            let fullest = cited.entry(&source.title).or_insert(source);
            if detail(source) > detail(fullest) {
                *fullest = source;
            }
        }
        for (table, result) in case.tables.iter().zip(&judged.tables) {
            let credited = result.checks().iter().filter(|check| match check.evidence {
                Evidence::Exact => table.source.is_some() || case.group == Group::Benchmark,
                evidence => evidence != Evidence::Consistency,
            });
            checks.extend(credited.map(|check| (sources::of_table(case, table).title.as_str(), check)));
        }
    }
    let mut counts = tally::counts(&checks);
    counts.iter_mut().for_each(|counts| counts.part = sources::name(cited[counts.part.as_str()]));
    page.heading(2, "Sources");
    page.table(&scorecard::by_part("source", &counts));
    page.verbatim(
        cited.values().map(|source| format!("- {}", sources::markdown(source))).collect::<Vec<_>>().join("\n"),
    );
}
