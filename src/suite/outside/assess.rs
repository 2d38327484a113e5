//! From another solver's results to its verdicts.

use std::collections::HashMap;

use super::diagnosis::Findings;
use super::point::{Given, Point, closed, points};
use crate::Result;
use crate::error::unknown;
use crate::suite::case::{Study, Table};
use crate::suite::convergence::Convergence;
use crate::suite::evaluate::{Judging, Prepared};
use crate::suite::judge::{Outcome, Verdict};
use crate::suite::profile;
use crate::suite::runs::{Request, Runs, Solver};
use crate::suite::terms::Remark;

/// On a row that `differs` or is `fitted`, another solver may be this many times as far off as our own is.
const TIMES_OUR_ERROR: f64 = 1.5;
/// The same as a part of the reference, where we have no result of our own.
const PART_OF_THE_REFERENCE: f64 = 0.5;

/// The verdicts on a case, and the likely causes of its failures.
#[derive(Default)]
pub(crate) struct Assessment {
    pub outcomes: Vec<Outcome>,
    pub diagnoses: Vec<String>,
}

/// Runs `solver` on the tables named in `only`, or on all that are open to it, and judges its answers.
///
/// `aim` is the relative accuracy that the solver aims at.
pub(crate) fn run_solver(prepared: &Prepared, only: &[String], solver: Solver, aim: Option<f64>) -> Result<Assessment> {
    if prepared.case.needs_solver {
        return run_whole_case(prepared, only, solver, aim);
    }
    let points = points(prepared, only)?;
    if points.is_empty() {
        return Err(closed(prepared.case));
    }
    let requests = points.iter().map(|point| Request::new(point.measure.model, point.inputs.clone()));
    let runs = Runs::execute(requests.collect(), solver);
    Ok(assess(prepared, &points, answers(&points, &runs), aim))
}

fn answers(points: &[Point], runs: &Runs) -> Vec<Option<Given>> {
    let values = |point: &Point| point.measure.evaluate(runs, &point.inputs, &point.check.row);
    points.iter().map(|point| Some(Given { values: values(point), refinement: None })).collect()
}

/// In a case without a model, the user's solver also makes the runs of formulas, of `against` and of studies.
fn run_whole_case(prepared: &Prepared, only: &[String], solver: Solver, aim: Option<f64>) -> Result<Assessment> {
    let case = prepared.case;
    let ids = || case.tables.iter().map(|table| &table.id).chain(case.studies.iter().map(|study| &study.id));
    if let Some(stray) = only.iter().find(|id| !ids().any(|known| known == *id)) {
        return Err(unknown("table", stray, ids().map(String::as_str)));
    }
    let is_wanted = |id: &String| only.is_empty() || only.contains(id);
    let mut points = points(prepared, &[])?;
    points.retain(|point| is_wanted(&point.table.id));
    let has_points = |table: &Table| points.iter().any(|point| point.table.id == table.id);
    let tables: Vec<&Table> = case.tables.iter().filter(|table| is_wanted(&table.id) && !has_points(table)).collect();
    let studies: Vec<&Study> = case.studies.iter().filter(|study| is_wanted(&study.id)).collect();

    let mut requests: Vec<_> = points.iter().map(|point| Request::new(case.model, point.inputs.clone())).collect();
    requests.extend(tables.iter().flat_map(|table| prepared.table_requests(table)));
    requests.extend(studies.iter().flat_map(|study| prepared.study_requests(study)));
    // The solver is told every input that is set, defaults included.
    let complete = |request: Request| Ok(Request::new(case.model, (case.model.complete)(&request.inputs)?));
    let runs = Runs::execute(requests.into_iter().map(complete).collect::<Result<_>>()?, solver);

    let mut assessment = assess(prepared, &points, answers(&points, &runs), aim);
    for table in tables {
        let mut outcomes = prepared.judge_table(table, &runs, false, aim).into_checks();
        bound_known_differences(prepared, table, &mut outcomes);
        assessment.outcomes.extend(outcomes);
    }
    let converged = studies.into_iter().map(|study| Convergence::of(case, Ok(&prepared.inputs), study, &runs));
    assessment.outcomes.extend(converged.flat_map(|convergence| convergence.outcomes));
    Ok(assessment)
}

/// Judges each point for which something is given. `aim` is the relative accuracy that the solver aims at.
pub(crate) fn assess(prepared: &Prepared, points: &[Point], given: Vec<Option<Given>>, aim: Option<f64>) -> Assessment {
    let mut assessment = Assessment::default();
    let mut given = given.into_iter();
    let mut findings = Findings::default();
    for points in points.chunk_by(|a, b| a.table.id == b.table.id) {
        let table = points[0].table;
        let given: Vec<Option<Given>> = given.by_ref().take(points.len()).collect();
        if given.iter().all(Option::is_none) {
            continue;
        }
        let requests = table.checks.iter().flat_map(|check| prepared.reference_requests(table, check));
        let references = Runs::execute(requests.collect(), &Request::run);
        let terms = Judging { peak: prepared.peak(table, &references), is_own: false, aim };
        let judge = |(point, given): (_, Option<Given>)| {
            let (point, Given { values, refinement }): (&Point, _) = (point, given?);
            let outcome = prepared.judge_check(table, point.check, Some(values), terms, &references);
            Some((point, Outcome { refinement, ..outcome }))
        };
        let mut judged: Vec<(&Point, Outcome)> = points.iter().zip(given).filter_map(judge).collect();
        let mut outcomes = match &table.profile {
            Some(spec) => {
                let by_id: HashMap<&str, &Outcome> = judged.iter().map(|(_, o)| (o.id.as_str(), o)).collect();
                let rows: Vec<_> = table.checks.iter().map(|check| by_id.get(check.id.as_str()).copied()).collect();
                profile::judge(table, spec, &rows, aim)
            }
            None => judged.iter().map(|(_, outcome)| outcome.clone()).collect(),
        };
        bound_known_differences(prepared, table, &mut outcomes);
        if table.profile.is_some() {
            blame_points(&outcomes, &mut judged);
        }
        findings.examine(&judged);
        assessment.outcomes.extend(outcomes);
    }
    assessment.diagnoses = findings.into_messages(&prepared.case.name);
    assessment
}

/// For the diagnosis, a point of a curve has the curve's tolerance, and fails if the curve does and it lies outside.
fn blame_points(curves: &[Outcome], points: &mut [(&Point, Outcome)]) {
    for (_, point) in points {
        let Some(curve) = curves.iter().find(|curve| curve.points.iter().any(|own| own.id == point.id)) else {
            continue;
        };
        let is_outside = point.error.zip(curve.tolerance).is_none_or(|(error, tolerance)| error > tolerance);
        point.verdict = if curve.verdict == Verdict::Fail && is_outside { Verdict::Fail } else { Verdict::Pass };
        point.tolerance = curve.tolerance;
    }
}

/// A row that `differs` or is `fitted` is not held to its tolerance, but it does not accept just any number.
fn bound_known_differences(prepared: &Prepared, table: &Table, outcomes: &mut [Outcome]) {
    let states_its_bound = |outcome: &Outcome| {
        let id = outcome.points.first().map_or(&outcome.id, |point| &point.id);
        let check = table.checks.iter().find(|check| check.id == *id);
        check.is_some_and(|check| matches!(check.remark, Some(Remark::Differs { within: Some(_), .. })))
    };
    let is_unbounded = |outcome: &&mut Outcome| {
        matches!(outcome.verdict, Verdict::Differs | Verdict::Fitted)
            && outcome.error.is_some_and(|error| error > outcome.tolerance.unwrap_or(0.0))
            && !states_its_bound(outcome)
    };
    let unbounded: Vec<&mut Outcome> = outcomes.iter_mut().filter(is_unbounded).collect();
    if unbounded.is_empty() {
        return;
    }
    let runs = Runs::execute(prepared.table_requests(table), &Request::run);
    let ours = prepared.judge_table(table, &runs, true, None).into_checks();
    for outcome in unbounded {
        let our_error = ours.iter().find(|own| own.id == outcome.id).and_then(|own| own.error);
        let size =
            if table.profile.is_some() { prepared.peak(table, &runs) } else { outcome.reference.unwrap_or(0.0).abs() };
        let explained = our_error.map_or(PART_OF_THE_REFERENCE * size, |error| TIMES_OUR_ERROR * error);
        let most = explained + outcome.tolerance.unwrap_or(0.0);
        if outcome.error.is_some_and(|error| error > most) {
            let most = format!("{} {}", crate::io::digits::significant(most, 2), outcome.unit);
            outcome.note = format!("further from the reference than the {} that this row allows", most.trim_end());
            outcome.verdict = Verdict::Fail;
        }
    }
}
