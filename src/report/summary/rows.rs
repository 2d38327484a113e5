//! Results beside their references, and what their verdicts mean.

use crate::io::digits;
use crate::report::scorecard;
use crate::report::tables::{self, Grid};
use crate::suite::baseline::table_of;
use crate::suite::judge::{Outcome, Verdict};
use crate::suite::results::Results;

/// A table with more rows than this is cut to its worst ones.
const LONGEST_TABLE: usize = 20;
const WORST_SHOWN: usize = 8;

/// One block of text for each case.
pub(super) fn beside_references(results: &Results) -> Vec<String> {
    let regressed = results.changes();
    let name = |check: &Outcome| match regressed.get(&(check.case.as_str(), check.id.as_str())) {
        Some(_) => format!("{} (REGRESSED)", check.id),
        None => check.id.clone(),
    };
    let of_case = |checks: &[Outcome]| {
        let (mut shown, mut notes) = (Vec::new(), Vec::new());
        for table in checks.chunk_by(|a, b| table_of(&a.id) == table_of(&b.id)) {
            let mut rows: Vec<&Outcome> = table.iter().collect();
            if table.len() > LONGEST_TABLE {
                let rank = |row: &Outcome| (row.verdict == Verdict::Fail, tables::share_used(row).unwrap_or(f64::MAX));
                rows.sort_by(|a, b| rank(b).0.cmp(&rank(a).0).then(rank(b).1.total_cmp(&rank(a).1)));
                rows.truncate(WORST_SHOWN);
                let (id, count) = (table_of(&table[0].id), table.len());
                notes.push(format!(
                    "Of the {count} checks of {id}, the worst {WORST_SHOWN} are shown. --json gives all."
                ));
            }
            shown.extend(rows);
        }
        let table = tables::comparison(shown, name).terminal();
        [format!("{}:", checks[0].case), table].into_iter().chain(notes).collect::<Vec<_>>().join("\n")
    };
    results.checks.chunk_by(|a, b| a.case == b.case).map(of_case).collect()
}

/// One line for each verdict among `checks`, other than pass and fail.
pub(super) fn legend(checks: &[Outcome]) -> Vec<String> {
    let line = |(verdict, meaning)| format!("{verdict}: {meaning} This is no fault of the solver.");
    scorecard::legend(checks).into_iter().map(line).collect()
}

/// The convergence of each result that was given on several meshes, where no answer is known.
pub(super) fn refinements(checks: &[Outcome]) -> Grid {
    let rows = checks.iter().filter_map(|check| {
        let refinement = check.refinement.as_ref().filter(|own| !own.has_errors())?;
        let shown =
            |value: Option<f64>, digits| value.map(|value| digits::significant(value, digits)).unwrap_or_default();
        let why_none = if refinement.meshes < 3 { "needs three meshes" } else { "no steady convergence" };
        Some([
            check.id.clone(),
            refinement.meshes.to_string(),
            shown(check.computed, 7),
            refinement.observed_order.map_or_else(|| why_none.to_owned(), |order| format!("{order:.2}")),
            shown(refinement.extrapolated, 7),
            shown(refinement.gci, 2),
            tables::reference(check),
        ])
    });
    Grid::new(["check", "meshes", "finest", "observed order", "extrapolated", "GCI", "reference"]).with(rows)
}

/// The error of each whole field by region, and where it is largest.
pub(in crate::report) fn fields(checks: &[Outcome]) -> Grid {
    let rows = checks.iter().filter_map(|check| {
        let field = check.field.as_ref()?;
        let shown = |value: Option<f64>| value.map_or_else(|| "none".to_owned(), |value| digits::significant(value, 3));
        let regions = field.regions.iter().map(|region| format!("{} {}", region.name, shown(region.error)));
        Some([
            check.id.clone(),
            field.cells.to_string(),
            regions.collect::<Vec<_>>().join(", "),
            format!("{} {}", shown(field.largest), field.unit).trim_end().to_owned(),
            field.largest_at(),
        ])
    });
    Grid::new(["field", "cells", "relative L2 error by region", "largest error", "at"]).with(rows)
}
