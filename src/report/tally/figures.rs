//! The distinct figures behind the checks. Several checks may use one printed figure, claim or curve.

use indexmap::IndexSet;
use polars::prelude::{Column, DataFrame, PolarsResult};

use crate::suite::judge::{Outcome, Verdict};
use crate::suite::terms::Evidence;

/// A check, after the name of the part that it is counted in.
pub(crate) type InPart<'o> = (&'o str, &'o Outcome);

/// The columns that together name a figure.
pub(super) const FIGURE: [&str; 3] = ["part", "evidence", "figure"];
/// The verdicts, from the most favourable to the least. A frame holds a verdict as its place here.
pub(super) const RANKED: [Verdict; 7] = [
    Verdict::Pass,
    Verdict::Erratum,
    Verdict::Undetermined,
    Verdict::Unanswered,
    Verdict::Fitted,
    Verdict::Differs,
    Verdict::Fail,
];
/// Nothing that a user supplies can make polars fail here.
pub(super) const OWN_COLUMNS: &str = "the frames hold the columns that this module gives them";

/// All checks in one part.
pub(crate) fn whole<'o>(outcomes: impl IntoIterator<Item = &'o Outcome>) -> Vec<InPart<'o>> {
    outcomes.into_iter().map(|outcome| ("", outcome)).collect()
}

pub(crate) fn by_case<'o>(outcomes: impl IntoIterator<Item = &'o Outcome>) -> Vec<InPart<'o>> {
    outcomes.into_iter().map(|outcome| (outcome.case.as_str(), outcome)).collect()
}

/// One row for each check: the columns of [`FIGURE`], and then `further`.
pub(super) fn frame(checks: &[InPart], further: Vec<Column>) -> PolarsResult<DataFrame> {
    let figure = |(_, check): &InPart| match &check.counts_as {
        Some(name) => format!("figure {name}"),
        None => format!("check {}", check.name()),
    };
    let evidence = |(_, check): &InPart| place(&Evidence::ALL, check.evidence);
    let keys = [
        Column::new("part".into(), checks.iter().map(|(part, _)| *part).collect::<Vec<_>>()),
        Column::new("evidence".into(), checks.iter().map(evidence).collect::<Vec<_>>()),
        Column::new("figure".into(), checks.iter().map(figure).collect::<Vec<_>>()),
    ];
    DataFrame::new(checks.len(), keys.into_iter().chain(further).collect())
}

/// One row for each figure, with the rank of its least favourable verdict in the column `rank_max`.
pub(super) fn figures(checks: &[InPart]) -> PolarsResult<DataFrame> {
    let ranks: Vec<u32> = checks.iter().map(|(_, check)| place(&RANKED, check.verdict)).collect();
    frame(checks, vec![Column::new("rank".into(), ranks)])?.group_by_stable(FIGURE)?.select(["rank"]).max()
}

/// The part and the evidence of each row of `frame`.
pub(super) fn keys(frame: &DataFrame) -> PolarsResult<Vec<(String, Evidence)>> {
    let parts = frame.column("part")?.str()?.iter().flatten().map(str::to_owned);
    Ok(parts.zip(whole_numbers(frame, "evidence")?.into_iter().map(|place| Evidence::ALL[place])).collect())
}

pub(super) fn whole_numbers(frame: &DataFrame, column: &str) -> PolarsResult<Vec<usize>> {
    Ok(frame.column(column)?.u32()?.iter().flatten().map(|number| number as usize).collect())
}

/// Puts the parts in the order of their first checks, and within each the strongest evidence first.
pub(super) fn sort<T>(rows: &mut [T], checks: &[InPart], key: impl Fn(&T) -> (&str, Evidence)) {
    let parts: IndexSet<&str> = checks.iter().map(|(part, _)| *part).collect();
    rows.sort_by_key(|row| (parts.get_index_of(key(row).0), key(row).1));
}

fn place<T: PartialEq>(all: &[T], wanted: T) -> u32 {
    all.iter().take_while(|item| **item != wanted).count() as u32
}
