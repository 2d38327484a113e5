//! Results as JUnit XML. A check that is evidence for nothing is a skipped test.
//!
//! Every `time` is 0: checks share their runs, so none has a time of its own, and the file stays the same from run to run.

use std::collections::HashSet;

use super::text::xml;
use super::{summary, tables};
use crate::suite::judge::{Outcome, Verdict};
use crate::suite::results::Results;

enum State {
    Held,
    /// Some systems show only the message, and others, such as GitLab, only the lines of the body.
    Failed {
        message: String,
        body: Vec<String>,
    },
    Skipped(String),
}

struct Test<'r> {
    suite: &'r str,
    name: &'r str,
    state: State,
}

impl State {
    fn failed(message: String, details: Vec<String>) -> Self {
        Self::Failed { body: [message.clone()].into_iter().chain(details).collect(), message }
    }

    fn element(&self) -> String {
        match self {
            Self::Held => String::new(),
            Self::Failed { message, body } => {
                let body: Vec<String> = body.iter().map(|line| xml(line)).collect();
                format!(r#"<failure message="{}">{}</failure>"#, xml(message), body.join("\n"))
            }
            Self::Skipped(cause) => format!(r#"<skipped message="{}"/>"#, xml(cause)),
        }
    }
}

pub(crate) fn document(results: &Results) -> String {
    let tests = tests(results);
    let mut lines = vec![
        r#"<?xml version="1.0" encoding="UTF-8"?>"#.to_owned(),
        format!(r#"<testsuites name="fieldproof" {}>"#, counts(&tests)),
    ];
    for suite in tests.chunk_by(|a, b| a.suite == b.suite) {
        let name = xml(suite[0].suite);
        lines.push(format!(r#"  <testsuite name="{name}" {}>"#, counts(suite)));
        lines.extend(suite.iter().map(|test| {
            let (id, element) = (xml(test.name), test.state.element());
            format!(r#"    <testcase classname="{name}" name="{id}" time="0">{element}</testcase>"#)
        }));
        lines.push("  </testsuite>".to_owned());
    }
    lines.join("\n") + "\n</testsuites>\n"
}

/// One for each check, vanished check, figure that could not be drawn, and case that needs a solver.
fn tests<'r>(results: &'r Results) -> Vec<Test<'r>> {
    let mut changes = results.changes();
    // A failure that the user has accepted is not among these.
    let failures: HashSet<String> = results.failures().map(Outcome::name).collect();
    let mut state = |check: &'r Outcome| match (check.verdict, changes.remove(&(&*check.case, &*check.id))) {
        (Verdict::Fail, _) if failures.contains(&check.name()) => {
            State::failed(summary::failure(check), details(check))
        }
        (_, Some(change)) => State::failed(change.to_owned(), details(check)),
        (Verdict::Pass | Verdict::Erratum, None) => State::Held,
        (verdict, None) => {
            let verdict = if verdict == Verdict::Fail { "known failure".to_owned() } else { verdict.to_string() };
            State::Skipped(format!("{verdict} (computed {}): {}", tables::computed(check), check.note))
        }
    };
    let mut tests: Vec<Test> =
        results.checks.iter().map(|c| Test { suite: &c.case, name: &c.id, state: state(c) }).collect();
    let failed = |suite, name, cause: &String| Test { suite, name, state: State::failed(cause.clone(), Vec::new()) };
    let vanished = results.departures.regressions.iter().filter(|r| changes.contains_key(&(&*r.case, &*r.id)));
    tests.extend(vanished.map(|r| failed(&r.case, &r.id, &r.change)));
    tests.extend(results.errors.iter().map(|error| failed("figures", error, error)));
    let void = "no check has an answer".to_owned();
    tests.extend(results.is_void().then(|| failed("run", "answers", &void)));
    let unrun = |case: &'r String| Test {
        suite: case,
        name: case,
        state: State::Skipped("the case needs a solver".to_owned()),
    };
    tests.extend(results.needs_solver.iter().map(unrun));
    tests.sort_by_key(|test| test.suite);
    tests
}

/// The check's row of the report, with one cell on each line.
fn details(check: &Outcome) -> Vec<String> {
    let cells = tables::HEADINGS.into_iter().zip(tables::cells(check));
    let cells = [("check", check.name()), ("evidence", check.evidence.to_string())].into_iter().chain(cells);
    cells.filter(|(_, cell)| !cell.is_empty()).map(|(heading, cell)| format!("{heading}: {cell}")).collect()
}

fn counts(tests: &[Test]) -> String {
    let failures = tests.iter().filter(|test| matches!(test.state, State::Failed { .. })).count();
    let skipped = tests.iter().filter(|test| matches!(test.state, State::Skipped(_))).count();
    format!(r#"tests="{}" failures="{failures}" errors="0" skipped="{skipped}" time="0""#, tests.len())
}
