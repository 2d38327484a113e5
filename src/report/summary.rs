//! A run's results for the terminal. What needs attention comes first, and one plain sentence last.

mod rows;

use indexmap::IndexMap;

pub(super) use rows::fields;

use super::text::{counted, plain};
use super::{scorecard, tables};
use crate::io::digits;
use crate::suite::baseline::departures::{Change, KnownFailure};
use crate::suite::judge::{Outcome, Verdict};
use crate::suite::results::Results;

/// Where more checks of a case than this have the same to say, one line speaks for them all.
const MOST_ALIKE: usize = 3;

/// What the command adds to a summary.
#[derive(Default)]
pub(crate) struct View {
    /// Whether to show each result beside its reference.
    pub shows_rows: bool,
    /// The command that would accept this run.
    pub accept_command: Option<String>,
}

pub(crate) fn text(results: &Results, view: &View) -> String {
    let checks = &results.checks;
    let mut blocks = vec![remarks(results).join("\n")];
    if view.shows_rows {
        blocks.extend(rows::beside_references(results));
    }
    let grids = [
        rows::fields(checks),
        super::convergence::table(checks),
        rows::refinements(checks),
        scorecard::by_case(checks),
        scorecard::by_evidence(checks),
    ];
    blocks.extend(grids.into_iter().filter(|grid| !grid.is_empty()).map(|grid| grid.terminal()));
    blocks.extend([rows::legend(checks).join("\n"), advice(results, view).join("\n"), closing(results)]);
    blocks.retain(|block| !block.is_empty());
    blocks.join("\n\n")
}

/// The lines for failures, regressions, changes of ours, notes and diagnoses.
pub(super) fn remarks(results: &Results) -> Vec<String> {
    let departures = &results.departures;
    let failures: Vec<(&Outcome, String)> = results.failures().map(|check| (check, failure(check))).collect();
    let mut lines = folded("FAIL", failures.iter().map(|(check, cause)| (&*check.case, &*check.id, &**cause)));
    lines.extend(results.errors.iter().map(|error| format!("FAIL {error}")));
    lines.extend(departures.regressions.iter().map(|change| line("REGRESSED", change)));
    lines.extend(folded("KNOWN FAILURE", departures.known_failures.iter().map(with_reason)));
    lines.extend(folded("NOW PASSES", departures.mended.iter().map(with_reason)));
    lines.extend(revisions("CHANGED", results));
    let passes = results.checks.iter().filter(|check| check.verdict == Verdict::Pass && !check.note.is_empty());
    lines.extend(folded("NOTE", passes.map(with_note)));
    lines.extend(folded(
        "UNANSWERED",
        results.checks.iter().filter(|check| check.verdict == Verdict::Unanswered).map(with_note),
    ));
    lines.extend(results.diagnoses.iter().map(|diagnosis| format!("DIAGNOSIS {diagnosis}")));
    lines.iter().map(|line| plain(line)).collect()
}

fn line(label: &str, Change { case, id, change }: &Change) -> String {
    format!("{label} {case}/{id}: {change}")
}

fn with_note(check: &Outcome) -> (&str, &str, &str) {
    (&check.case, &check.id, &check.note)
}

fn with_reason(known: &KnownFailure) -> (&str, &str, &str) {
    (&known.case, &known.id, &known.reason)
}

/// One line for each case, id and text, or one for all the checks of a case that have the same text.
fn folded<'t>(label: &str, remarks: impl Iterator<Item = (&'t str, &'t str, &'t str)>) -> Vec<String> {
    folded_by(label, remarks, |text| text)
}

/// As [`folded`], for the texts that are of the same `kind`.
fn folded_by<'t>(
    label: &str,
    remarks: impl Iterator<Item = (&'t str, &'t str, &'t str)>,
    kind: fn(&str) -> &str,
) -> Vec<String> {
    let mut groups: IndexMap<(&str, &str), Vec<String>> = IndexMap::new();
    for (case, id, text) in remarks {
        groups.entry((case, kind(text))).or_default().push(format!("{label} {case}/{id}: {text}"));
    }
    let shortened = |lines: Vec<String>| match lines.len() {
        0..=MOST_ALIKE => lines,
        count => vec![format!("{} (and {} more checks alike)", lines[0], count - 1)],
    };
    groups.into_values().flat_map(shortened).collect()
}

/// What fieldproof itself has changed. Changes that differ only in their figures are alike.
fn revisions(label: &str, results: &Results) -> Vec<String> {
    let changes = results.departures.revisions.iter().map(|change| (&*change.case, &*change.id, &*change.change));
    folded_by(label, changes, |change| change.split_once(" from ").map_or(change, |(kind, _)| kind))
}

/// What the user may want to do next.
fn advice(results: &Results, view: &View) -> Vec<String> {
    let (departures, mut lines) = (&results.departures, Vec::new());
    if !departures.revisions.is_empty() {
        lines.push(format!(
            "Since this baseline was accepted, fieldproof has changed {} in its own cases. That is no regression, and \
             does not fail the run.",
            counted(departures.revisions.len(), ["check", "checks"])
        ));
    }
    if !departures.mended.is_empty() {
        let count = departures.mended.len();
        lines.push(format!("Known failures that now pass: {count}. Accept the run, so that they must go on passing."));
    }
    let command = plain(view.accept_command.as_deref().unwrap_or("fieldproof accept"));
    if !lines.is_empty() {
        lines.push(format!("To accept the change, run: {command}"));
    }
    if !departures.improved_tables.is_empty() {
        lines.push(format!(
            "Some checks regressed while their table improved as a whole: {}. If single errors of your solver move as it \
             converges, gate each table's worst and rms error instead, with: {command} --gate table",
            departures.improved_tables.join(", ")
        ));
    }
    lines
}

/// The counts, and on the last line the sentence that sums up the run.
pub(super) fn closing(results: &Results) -> String {
    let (departures, total) = (&results.departures, results.checks.len());
    let counts = [
        (results.skipped, "This check is partial; left out"),
        (departures.new, "Not in the baseline"),
        (departures.improved, "Better than the baseline"),
    ];
    let mut tally = format!("Checks judged: {total}.");
    tally.extend(counts.iter().filter(|(count, _)| *count > 0).map(|(count, state)| format!(" {state}: {count}.")));
    tally.extend(results.shard.iter().map(|part| format!(" This is shard {}.", part.shard)));

    let (failed, known) = (results.failures().count() + results.errors.len(), departures.known_failures.len());
    let apart = format!(", apart from {}", counted(known, ["known failure", "known failures"]));
    let verdict = match (results.held(), if known > 0 { &apart } else { "" }) {
        (true, apart) => format!("No failures or regressions{apart}."),
        (false, _) if results.is_void() && departures.regressions.is_empty() => {
            "No check has an answer, so nothing is shown.".to_owned()
        }
        (false, apart) => {
            format!("Of {total} checks, {failed} failed and {} regressed{apart}.", departures.regressions.len())
        }
    };
    let last = format!("{verdict} {}", scorecard::sentence(&results.checks));
    unrun(results).into_iter().chain([tally, last]).collect::<Vec<_>>().join("\n")
}

fn unrun(results: &Results) -> Option<String> {
    let cases = results.needs_solver.join(", ");
    (!cases.is_empty())
        .then(|| format!("A case with no built-in model needs a solver (--solver), and was not run: {cases}."))
}

/// What `accept` says once it has written the baseline at `path`.
pub(crate) fn accepted(results: &Results, path: &str, known_failures: usize) -> String {
    let departures = &results.departures;
    let mut lines: Vec<String> = departures.regressions.iter().map(|change| line("accepted", change)).collect();
    lines.extend(revisions("accepted", results));
    lines.extend(unrun(results));
    let (total, new, improved) = (results.checks.len(), departures.new, departures.improved + departures.mended.len());
    let changed = departures.regressions.len() + departures.revisions.len();
    let known = if known_failures > 0 { format!(" Known failures: {known_failures}.") } else { String::new() };
    lines.push(format!("Wrote {total} checks to {path}: {new} new, {improved} better, {changed} changed.{known}"));
    lines.iter().map(|line| plain(line)).collect::<Vec<_>>().join("\n")
}

/// The cause of a failure, with its figures.
pub(super) fn failure(check: &Outcome) -> String {
    let Some(error) = check.error else { return check.note.clone() };
    let (error, tolerance) = (digits::significant(error, 3), digits::significant(check.tolerance.unwrap_or(0.0), 2));
    let (computed, reference) = (tables::computed(check), tables::reference(check));
    format!(
        "{}: computed {computed}, reference {reference}, error {error}, tolerance {tolerance} {}",
        check.note, check.unit
    )
}
