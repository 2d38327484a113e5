//! The tables of a case: what each compares and how closely, its rows, and its plots.

use std::collections::BTreeSet;

use super::page::{Page, assignments};
use crate::Result;
use crate::interface::Value;
use crate::report::overlay::{Overlay, Readings};
use crate::report::tables::{self, Grid};
use crate::report::{rows, scorecard, sources};
use crate::suite::case::{Against, Case, Check, Norm, Subject, Table, Tolerance};
use crate::suite::judge::Outcome;
use crate::suite::measure::{Measure, Message};
use crate::suite::terms::{Evidence, ToleranceBasis};

/// A longer table goes to the end of the page.
const LONGEST_IN_PLACE: usize = 12;

pub(super) fn write(page: &mut Page) -> Result<()> {
    let (case, judged) = (page.case, page.judged);
    if !case.tables.is_empty() {
        page.text.heading(2, if case.needs_solver { "References" } else { "Reference and result" });
    }
    for (k, (table, rows)) in rows::of(judged, page.runs).into_iter().enumerate() {
        page.subsection(&table.title, &table.about);
        if let Some(source) = &table.source {
            page.text.verbatim(format!("These references are from {}.", sources::markdown(source)));
        }
        if let Some(missing) = rows::lost(table) {
            page.text.prose(&format!("Lost from our copy of the source, and so undetermined: {missing}"));
            continue;
        }
        page.text.bullets(terms(table));
        page.settings(&table.inputs);
        if let Some(curves) =
            judged.tables.get(k).and_then(|result| result.curves.as_ref()).filter(|own| !own.is_empty())
        {
            page.text.table(&curve_grid(table, curves));
        }
        if !is_long(case, table) {
            page.text.table(&row_grid(case, table, &rows));
        } else {
            let most = rows.iter().filter_map(tables::share_used).reduce(f64::max);
            let most = most.map(|share| format!(" The largest error is {share:.2} of its tolerance."));
            page.text.prose(&format!(
                "The {} {} are at the end of this page.{}",
                rows.len(),
                if table.is_by_components() { "values" } else { "rows" },
                most.unwrap_or_default()
            ));
        }
        if is_worth_a_plot(case, table) {
            let readings = Readings::of(&rows);
            Overlay::of(case, table).iter().try_for_each(|overlay| page.chart("", overlay.chart(&readings)))?;
        }
    }
    Ok(())
}

/// Where no result stands beside them, the components of a reference share a line.
fn is_long(case: &Case, table: &Table) -> bool {
    let starts_line = |check: &&Check| {
        let pick = check.row.pick.as_ref().filter(|_| case.needs_solver);
        pick.is_none_or(|pick| pick.element == pick.whole.start && !pick.is_imaginary)
    };
    table.checks.iter().filter(starts_line).count() > LONGEST_IN_PLACE
}

pub(super) fn write_long_tables(page: &mut Page) {
    let case = page.case;
    for (table, rows) in rows::of(page.judged, page.runs).iter().filter(|(table, _)| is_long(case, table)) {
        page.text.heading(2, &format!("All rows: {}", table.title));
        page.text.table(&row_grid(page.case, table, rows));
    }
}

/// A [[curve]] may show the table already, and two of our own methods lie on top of each other.
fn is_worth_a_plot(case: &Case, table: &Table) -> bool {
    let is_on_a_curve = case.curves.iter().flat_map(|curve| &curve.over).any(|(id, _)| *id == table.id);
    table.profile.is_some() || (!is_on_a_curve && (!table.is_against_itself() || case.problem.is_some()))
}

fn short_name(table: &Table, id: &str) -> String {
    id.strip_prefix(&format!("{}/", table.id)).unwrap_or(id).replace('/', ", ")
}

fn row_grid(case: &Case, table: &Table, rows: &[Outcome]) -> Grid {
    if case.needs_solver && table.is_by_components() {
        return rows::whole_references(table, rows, |id| short_name(table, id));
    }
    let grid = rows::grid(case, rows, |row| short_name(table, &row.id));
    // A point of a curve has no verdict of its own.
    let grid = if table.profile.is_some() { grid.without("verdict") } else { grid };
    let converged = |check: &Check| check.converged.map(|value| Value::Number(value).to_string()).unwrap_or_default();
    let grid = grid.beside("converged", table.checks.iter().map(converged));
    if kinds_of_evidence(table).len() > 1 {
        grid.beside("evidence", table.checks.iter().map(|check| check.evidence.to_string()))
    } else {
        grid
    }
}

/// The check of a whole curve is its error, so it has no reference and no result to show.
fn curve_grid(table: &Table, curves: &[Outcome]) -> Grid {
    tables::comparison(curves, |curve| short_name(table, &curve.id)).without("reference").without("computed")
}

fn kinds_of_evidence(table: &Table) -> BTreeSet<Evidence> {
    table.checks.iter().map(|check| check.evidence).collect()
}

/// What is compared with what, what that proves, and how closely the two must agree.
fn terms(table: &Table) -> Vec<String> {
    let origin = match (&table.against, &table.closed_form) {
        (Some(against), _) if against.is_exact() => format!(", from the solution `{}`", against.measure.model.name),
        (Some(against), _) if against.changes.is_empty() => format!(", `{}`", against.measure.formula),
        (Some(Against { changes, measure, .. }), _) => format!(", `{}` with {}", measure.formula, assignments(changes)),
        (None, Some(formula)) => format!(", from the formula `{formula}`"),
        (None, None) => String::new(),
    };
    let tolerance = |lead: &str, it: &Tolerance| tolerance(lead, &it.describe(&table.unit), it.basis, &it.why);
    let bounds = table.profile.iter().flat_map(|profile| &profile.bounds).map(|(norm, bound)| match norm {
        Norm::Rms => tolerance("Bound on the root mean square of a curve's differences", bound),
        Norm::Worst => tolerance("Bound on a curve's largest difference", bound),
    });
    let lines = [
        result(&table.subject),
        Some(format!("Reference: {}{origin}.", table.kind)),
        Some(evidence(kinds_of_evidence(table))),
        table.tolerance.as_ref().map(|own| tolerance("Tolerance", own)),
        table.complex.as_ref().map(|id| {
            format!("This is one part of the complex result `{id}`, whose error is its distance from the reference in the plane. Its checks stand with the real part.")
        }),
        table.converged.as_ref().map(|own| {
            let (aim, why) = (Value::Number(own.aim), own.why.trim());
            format!("Another solver also passes within {aim} of the converged value, or between that and the measurement. {why}")
        }),
        table.is_by_components().then(|| {
            "Each component and part is a check, with its sign. A relative tolerance is taken of the size of the whole.".to_owned()
        }),
        table.proof.as_ref().map(|own| format!("Second route: `{}`, within {}.", own.route, Value::Number(own.relative))),
        table.awkward.then(|| "These points are awkward, so `--core` leaves them out.".to_owned()),
        table.optional.then(|| "Another solver may leave this table unanswered.".to_owned()),
    ];
    lines.into_iter().flatten().chain(bounds).collect()
}

fn result(subject: &Subject) -> Option<String> {
    Some(match subject {
        Subject::Solver(Measure { message: Some(message), .. }) => match message {
            Message::Refusal(words) => format!("Result: 1 if the run is refused with “{words}”, 0 if it is answered."),
            Message::Warning(words) => format!("Result: 1 if the run warns with “{words}”, 0 if it does not."),
        },
        Subject::Solver(measure) => {
            let runs =
                measure.runs.iter().map(|(name, inputs)| format!(", where `{name}` has {}", assignments(inputs)));
            format!("Result: `{}`{}.", measure.name(), runs.collect::<String>())
        }
        Subject::Arithmetic(formula) => format!("Result: `{formula}`, from the source's own figures."),
        Subject::Nothing => return None,
    })
}

pub(super) fn evidence(kinds: impl IntoIterator<Item = Evidence>) -> String {
    let kinds = kinds.into_iter().map(|kind| format!("`{kind}`, which compares {}", scorecard::compares(kind)));
    format!("Evidence: {}.", kinds.collect::<Vec<_>>().join("; "))
}

/// A tolerance with its size, who set it, and why.
pub(super) fn tolerance(lead: &str, size: &str, basis: ToleranceBasis, why: &str) -> String {
    format!("{lead}: {size}. Basis: `{basis}` ({}).", why.trim().trim_end_matches('.'))
}
