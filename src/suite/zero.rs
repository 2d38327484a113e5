//! Finds the checks that an answer of zero would pass, which is the mark of a tolerance in the wrong unit.

use super::case::{Case, Check, Subject, Table};
use super::evaluate::{JudgedTable, Prepared};
use super::judge::Outcome;
use super::judging::Judging;
use super::runs::{Request, Runs};
use super::terms::Relation;

/// A reference below this part of its table's largest is zero, but for round-off.
const ZERO: f64 = 1e-9;

/// A warning for each table that has such checks, other than bounds and those whose reference is zero.
pub(crate) fn warnings(case: &Case) -> Vec<String> {
    let prepared = Prepared::unfitted(case);
    let is_judged = |table: &&Table| {
        table.relation == Relation::Equal && matches!(table.subject, Subject::Solver(_)) && !table.subject.is_message()
    };
    let tables: Vec<&Table> = case.tables.iter().filter(is_judged).collect();
    let exact = case.checks().filter(|(table, _)| !table.is_against_itself());
    let requests: Vec<_> = exact.flat_map(|(table, check)| prepared.reference_requests(table, check)).collect();
    let runs = Runs::execute(requests, &Request::run);
    let zeros = |table: &Table, check: &Check, judging: Judging| {
        // A reference that a solver will give is not known yet, so only a relative tolerance can be tried.
        let unknown = || vec![f64::MAX.sqrt()];
        let references =
            if table.is_against_itself() { Ok(unknown()) } else { prepared.references(table, check, &runs) };
        let computed = vec![0.0; references.as_ref().map_or(1, Vec::len)];
        Judging { is_own: false, ..judging }.check(case, (table, check), references, Some(Ok(computed)))
    };
    let judged = prepared.judge_tables_by(&tables, &runs, None, zeros);
    let warning = |(table, judged): (&&Table, &JudgedTable)| {
        let peak = judged.checks().iter().map(Outcome::size).fold(0.0, f64::max);
        // A small component of a vector may well be within the tolerance of the whole.
        let is_whole = |check: &Outcome| check.whole_size.is_none_or(|size| check.tolerance >= Some(size));
        let passes = |check: &&Outcome| {
            check.meets_reference() && is_whole(check) && check.error.is_some_and(|error| error > ZERO * peak)
        };
        let mut passed = judged.checks().iter().filter(passes);
        let (first, others) = (passed.next()?, passed.count());
        let others =
            if others > 0 { format!(" and {others} more checks of the table `{}`", table.id) } else { String::new() };
        Some(format!(
            "an answer of zero would pass {}{others}, since the tolerance is as large as the reference. A `relative` \
             tolerance of 5 % is written 0.05, and an `absolute` one is in the table's unit",
            first.name()
        ))
    };
    tables.iter().zip(&judged).filter_map(warning).collect()
}
