//! The counts by evidence, and the bias and scatter: as tables, as a sentence and as JSON.

use serde_json::{Value as Json, json};

use super::tables::Grid;
use super::tally::{self, Counts, Deviations};
use super::text::counted;
use crate::io::digits::{round_to, shown, significant};
use crate::suite::converged::Agreement;
use crate::suite::evaluate::Judged;
use crate::suite::judge::{Outcome, Verdict};
use crate::suite::terms::Evidence;

pub(super) const COUNTING: &str = "A printed figure, a claim or a whole curve counts once, however many checks use \
    it, and has the least favourable of their verdicts.";
pub(super) const DEVIATIONS: &str = "Bias is the mean of the results' relative deviations from their references, and \
    scatter is their standard deviation. A positive bias means results that are too large in magnitude. Bounds, \
    references near zero, and fitted or undetermined figures are left out.";

/// One row for each kind of evidence, the strongest first.
pub(crate) fn by_evidence<'o>(outcomes: impl IntoIterator<Item = &'o Outcome>) -> Grid {
    let counts = tally::counts(&tally::whole(outcomes));
    let row = |counts: &Counts| {
        let verdicts = Verdict::ALL.map(|verdict| counts.of(verdict).to_string());
        [counts.evidence.to_string()].into_iter().chain(verdicts).chain([compares(counts.evidence).to_owned()])
    };
    let verdicts = Verdict::ALL.map(|verdict| verdict.to_string());
    let grid = Grid::new(["evidence".to_owned()].into_iter().chain(verdicts).chain(["what is compared".to_owned()]))
        .with(counts.iter().map(row));
    // Only another solver can leave a check unanswered.
    if counts.iter().any(|own| own.of(Verdict::Unanswered) > 0) { grid } else { grid.without("unanswered") }
}

pub(crate) fn by_case(outcomes: &[Outcome]) -> Grid {
    by_part("case", &tally::counts(&tally::by_case(outcomes)))
}

/// One row for each part: its passes for each kind of evidence, and then its other verdicts.
pub(super) fn by_part(heading: &str, counts: &[Counts]) -> Grid {
    let row = |of_part: &[Counts]| {
        let passes = Evidence::ALL.map(|evidence| {
            let counts = of_part.iter().find(|counts| counts.evidence == evidence);
            counts.map(|counts| format!("{} of {}", counts.of(Verdict::Pass), counts.total())).unwrap_or_default()
        });
        let others = Verdict::ALL.into_iter().filter(|verdict| *verdict != Verdict::Pass).filter_map(|verdict| {
            let count: usize = of_part.iter().map(|counts| counts.of(verdict)).sum();
            (count > 0).then(|| format!("{count} {verdict}"))
        });
        [of_part[0].part.clone()].into_iter().chain(passes).chain([others.collect::<Vec<_>>().join(", ")])
    };
    let kinds = Evidence::ALL.map(|evidence| evidence.to_string());
    Grid::new([format!("passes by {heading}")].into_iter().chain(kinds).chain(["the rest".to_owned()]))
        .with(counts.chunk_by(|a, b| a.part == b.part).map(row))
}

/// Those of the cases that ask for them. Over claims, arithmetic or a solver's own results they mean nothing.
pub(super) fn telling_deviations<'j>(cases: impl IntoIterator<Item = &'j Judged<'j>>) -> Vec<Deviations> {
    let asking = cases.into_iter().filter(|judged| judged.prepared.case.bias_and_scatter);
    let of_values = asking.flat_map(Judged::outcomes).filter(|check| check.evidence <= Evidence::Exact);
    tally::deviations(&tally::by_case(of_values))
}

pub(super) fn bias_and_scatter<'d>(deviations: impl IntoIterator<Item = &'d Deviations>) -> Grid {
    let row = |row: &Deviations| {
        let sign = if round_to(row.bias, row.noise_floor) > 0.0 { "+" } else { "" };
        [
            row.part.clone(),
            row.evidence.to_string(),
            row.values.to_string(),
            format!("{sign}{}", relative(row.bias, row.noise_floor)),
            row.scatter.map(|scatter| relative(scatter, row.noise_floor)).unwrap_or_default(),
            relative(row.worst, row.noise_floor),
        ]
    };
    Grid::new(["case", "evidence", "values", "bias", "scatter", "worst error"]).with(deviations.into_iter().map(row))
}

/// A part of a reference, in per cent or in parts per million, with at most two digits and none below `floor`.
pub(super) fn relative(part: f64, floor: f64) -> String {
    let rounded = round_to(part, floor).abs();
    // A number under the power of ten at or above the floor has no digit that may be shown.
    let size = if rounded > 0.0 { rounded } else { 10f64.powf((floor.log10() - 1e-6).ceil()) };
    let (scale, unit) = if size > 0.0 && size < 0.995e-4 { (1e6, "ppm") } else { (1e2, "%") };
    if rounded == 0.0 && floor > 0.0 {
        format!("< {} {unit}", significant(scale * size, 1))
    } else {
        format!("{} {unit}", shown(scale * part, scale * floor, 2))
    }
}

/// What the checks prove, in words. Only a pass counts as reproduced.
///
/// It speaks of the measurements and printed figures, or of the weaker evidence where there are none of those.
pub(crate) fn sentence<'o>(outcomes: impl IntoIterator<Item = &'o Outcome>) -> String {
    let checks = tally::whole(outcomes);
    let mut counts = tally::counts(&checks);
    let unanswered: usize = counts.iter().map(|own| own.of(Verdict::Unanswered)).sum();
    let misses_measurement = |check: &Outcome| {
        check.converged.and_then(|own| own.agreement).is_some_and(|own| own != Agreement::Measurement)
    };
    let converged = checks.iter().filter(|(_, check)| misses_measurement(check)).count();
    let is_published = |counts: &Counts| counts.evidence <= Evidence::Printed;
    let has_published = counts.iter().any(is_published);
    counts.retain(|counts| is_published(counts) || !has_published);
    let passes: Vec<String> = counts.iter().map(|kind| counted(kind.of(Verdict::Pass), noun(kind.evidence))).collect();
    let passes = match &passes[..] {
        [] => return "Nothing was checked.".to_owned(),
        [only] => only.clone(),
        [first @ .., last] => format!("{} and {last}", first.join(", ")),
    };
    let clause = |verdict: Verdict, words: [&str; 2], even_if_none: bool| {
        let count: usize = counts.iter().map(|counts| counts.of(verdict)).sum();
        (count > 0 || even_if_none).then(|| counted(count, words))
    };
    let clauses = [
        Some(format!("{passes} {}", if has_published { "reproduced" } else { "passed" })),
        (converged > 0).then(|| {
            counted(
                converged,
                [
                    "misses its measurement, but passes by the converged value",
                    "miss their measurements, but pass by the converged values",
                ],
            )
        }),
        clause(Verdict::Differs, ["differs", "differ"], has_published),
        clause(Verdict::Undetermined, ["cannot be determined"; 2], has_published),
        clause(Verdict::Erratum, ["is an erratum of its source", "are errata of their sources"], false),
        clause(Verdict::Fitted, ["was used to fit an input", "were used to fit inputs"], false),
        (unanswered > 0).then(|| format!("{unanswered} unanswered")),
        clause(Verdict::Fail, ["failed"; 2], false),
    ];
    clauses.into_iter().flatten().collect::<Vec<_>>().join("; ") + "."
}

/// The counts of the whole run under `evidence`, and those of each case, with their statistics, under `cases`.
pub(crate) fn json(outcomes: &[Outcome]) -> Json {
    let verdicts = |counts: &Counts| -> Json {
        Verdict::ALL.iter().map(|verdict| (verdict.to_string(), counts.of(*verdict))).collect()
    };
    let checks = tally::by_case(outcomes);
    let deviations = tally::deviations(&checks);
    let with_statistics = |counts: &Counts| {
        let mut object = verdicts(counts);
        let found = deviations.iter().find(|row| row.part == counts.part && row.evidence == counts.evidence);
        object["deviations"] = json!(found.map(|row| {
            let rounded = |value: f64| round_to(value, row.noise_floor);
            json!({
                "values": row.values,
                "bias": rounded(row.bias),
                "scatter": row.scatter.map(rounded),
                "worst": rounded(row.worst),
                "noise_floor": round_to(row.noise_floor, 0.01 * row.noise_floor),
            })
        }));
        (counts.evidence.to_string(), object)
    };
    let (whole, cases) = (tally::counts(&tally::whole(outcomes)), tally::counts(&checks));
    let case = |counts: &[Counts]| (counts[0].part.clone(), counts.iter().map(with_statistics).collect::<Json>());
    json!({
        "evidence": whole.iter().map(|counts| (counts.evidence.to_string(), verdicts(counts))).collect::<Json>(),
        "cases": cases.chunk_by(|a, b| a.part == b.part).map(case).collect::<Json>(),
    })
}

pub(super) fn compares(evidence: Evidence) -> &'static str {
    match evidence {
        Evidence::Measured => "a solver with a measurement",
        Evidence::Printed => "a solver with what a source calculated",
        Evidence::Exact => "a solver with a closed form or another method",
        Evidence::Claim => "a solver with words, or a bound set afterwards",
        Evidence::Arithmetic => "a source with itself",
        Evidence::Consistency => "a solver with itself",
    }
}

/// What each verdict among `outcomes` means, other than a pass and a failure.
pub(super) fn legend<'o>(outcomes: impl IntoIterator<Item = &'o Outcome>) -> Vec<(Verdict, &'static str)> {
    let found: std::collections::HashSet<Verdict> = outcomes.into_iter().map(|outcome| outcome.verdict).collect();
    let meanings = [
        (Verdict::Erratum, "The source is provably wrong here, and the result agrees with the corrected value."),
        (Verdict::Fitted, "The figure was used to choose an input, so agreeing with it proves nothing."),
        (Verdict::Differs, "The result is known to disagree with the source, and the case says why."),
        (Verdict::Undetermined, "The source leaves out something that is needed to reproduce the figure."),
    ];
    meanings.into_iter().filter(|(verdict, _)| found.contains(verdict)).collect()
}

/// The singular and the plural.
fn noun(evidence: Evidence) -> [&'static str; 2] {
    match evidence {
        Evidence::Measured => ["measurement", "measurements"],
        Evidence::Printed => ["printed figure", "printed figures"],
        Evidence::Exact => ["exact comparison", "exact comparisons"],
        Evidence::Claim => ["claim", "claims"],
        Evidence::Arithmetic => ["check of a source's arithmetic", "checks of a source's arithmetic"],
        Evidence::Consistency => ["consistency check", "consistency checks"],
    }
}
