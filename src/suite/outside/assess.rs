//! From another solver's results to its verdicts.

use std::collections::{HashMap, HashSet};

use super::diagnosis;
use super::modes::Spectrum;
use super::point::{Given, Point, closed, points};
use crate::error::{ErrorExt, unknown};
use crate::suite::case::{Check, Study, Subject, Table};
use crate::suite::complex;
use crate::suite::convergence::Convergence;
use crate::suite::demands::Demands;
use crate::suite::evaluate::Prepared;
use crate::suite::judge::{Outcome, Verdict};
use crate::suite::profile::{Sheet, wholes_by_point};
use crate::suite::row::Row;
use crate::suite::runs::{Request, Runs, Solver};
use crate::suite::terms::Remark;
use crate::{Error, Result};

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

/// Runs `solver` on the tables that are demanded of it, and judges its answers.
pub(crate) fn run_solver(prepared: &Prepared, demands: &Demands, solver: Solver) -> Result<Assessment> {
    if prepared.case.needs_solver {
        return run_whole_case(prepared, demands, solver);
    }
    let points = points(prepared, &demands.tables)?;
    if points.is_empty() {
        return Err(closed(prepared.case));
    }
    let requests = points.iter().map(|point| Request::new(point.measure.model, point.inputs.clone()));
    Ok(assess_runs(prepared, &points, &Runs::execute(requests.collect(), solver), demands))
}

/// The runs that give the references of the tables of `points`.
pub(crate) fn reference_runs(prepared: &Prepared, points: &[Point]) -> Runs {
    let tables = points.chunk_by(|a, b| a.table.id == b.table.id).map(|points| points[0].table);
    let requests =
        tables.flat_map(|table| table.checks.iter().flat_map(|check| prepared.reference_requests(table, check)));
    Runs::execute(requests.collect(), &Request::run)
}

fn assess_runs(prepared: &Prepared, points: &[Point], runs: &Runs, demands: &Demands) -> Assessment {
    let references = reference_runs(prepared, points);
    let mut values: Vec<_> =
        points.iter().map(|point| point.measure.evaluate(runs, &point.inputs, &point.check.row)).collect();
    for spectrum in Spectrum::all(prepared, points, &references) {
        let Point { measure, inputs, .. } = &points[spectrum.points[0]];
        let Ok(list) = measure.evaluate(runs, inputs, &Row::default()) else { continue };
        for (found, (&point, partner)) in spectrum.points.iter().zip(spectrum.worst_partners(&list)).enumerate() {
            let ended = || {
                Error::numerical(format!(
                    "the list ends before mode {}, with a degenerate pair counted once",
                    found + 1
                ))
            };
            values[point] = partner.map(|k| vec![list[k]]).ok_or_else(ended);
        }
    }
    let given = values.into_iter().map(|values| Some(Given { values, refinement: None }));
    assess(prepared, (points, &references), given.collect(), demands)
}

/// In a case without a model, the user's solver also makes the runs of formulas, of `against` and of studies.
fn run_whole_case(prepared: &Prepared, demands: &Demands, solver: Solver) -> Result<Assessment> {
    let case = prepared.case;
    let ids = || case.tables.iter().map(|table| &table.id).chain(case.studies.iter().map(|study| &study.id));
    if let Some(stray) = demands.tables.iter().find(|id| !ids().any(|known| known == *id)) {
        return Err(unknown("table", stray, ids().map(String::as_str)));
    }
    let mut points = points(prepared, &[])?;
    points.retain(|point| demands.includes(&point.table.id));
    let open: HashSet<&String> = points.iter().map(|point| &point.table.id).collect();
    let tables: Vec<&Table> =
        case.tables.iter().filter(|table| demands.includes(&table.id) && !open.contains(&table.id)).collect();
    let studies: Vec<&Study> = case.studies.iter().filter(|study| demands.includes(&study.id)).collect();

    let mut requests: Vec<_> = points.iter().map(|point| Request::new(case.model, point.inputs.clone())).collect();
    requests.extend(tables.iter().flat_map(|table| prepared.table_requests(table)));
    requests.extend(studies.iter().flat_map(|study| prepared.study_requests(study)));
    // The solver is told every input that is set, defaults included.
    let complete = |request: Request| Ok(Request::new(request.model, (request.model.complete)(&request.inputs)?));
    let runs = Runs::execute(requests.into_iter().map(complete).collect::<Result<_>>()?, solver);

    let mut assessment = assess_runs(prepared, &points, &runs, demands);
    for (table, judged) in tables.iter().zip(prepared.judge_tables(&tables, &runs, Some(demands))) {
        let mut outcomes = judged.into_checks();
        bound_known_differences(prepared, table, &mut outcomes);
        if table.is_identity() && has_only_zeros(prepared, table, &runs) {
            for outcome in outcomes.iter_mut().filter(|outcome| outcome.meets_reference()) {
                let note = "all the results are zero, and zeros agree with each other whatever the solver does";
                (outcome.verdict, outcome.note) = (Verdict::Fail, note.to_owned());
            }
        }
        assessment.outcomes.extend(outcomes);
    }
    let converged = studies.into_iter().map(|study| Convergence::of(case, Ok(&prepared.inputs), study, &runs));
    assessment.outcomes.extend(converged.flat_map(|convergence| convergence.outcomes));
    Ok(assessment)
}

/// A run that the solver declined, or that failed, shows nothing either way.
fn has_only_zeros(prepared: &Prepared, table: &Table, runs: &Runs) -> bool {
    let Subject::Solver(measure) = &table.subject else { return false };
    table.checks.iter().all(|check| {
        let inputs = prepared.inputs_of(check);
        measure.evaluate(runs, &inputs, &check.row).is_err() || measure.has_only_zeros(runs, &inputs, &check.row)
    })
}

/// Judges each of the points for which something is given. They come with their [`reference_runs`].
pub(crate) fn assess(
    prepared: &Prepared,
    (points, references): (&[Point], &Runs),
    given: Vec<Option<Given>>,
    demands: &Demands,
) -> Assessment {
    let (mut given, mut judged) = (given.into_iter(), Vec::new());
    for points in points.chunk_by(|a, b| a.table.id == b.table.id) {
        let (table, mut asked) = (points[0].table, points.iter().zip(given.by_ref().take(points.len())).peekable());
        let judging = prepared.judging(table, references, Some(demands));
        let row = |check: &Check| {
            let Given { values, refinement } = asked.next_if(|(point, _)| std::ptr::eq(point.check, check))?.1?;
            let reference = prepared.references(table, check, references);
            let judging = prepared.judging_of(judging, table, check, references);
            Some(Outcome { refinement, ..judging.check(prepared.case, (table, check), reference, Some(values)) })
        };
        let rows: Vec<Option<Outcome>> = table.checks.iter().map(row).collect();
        if rows.iter().any(Option::is_some) {
            judged.push((points, judging, rows));
        }
    }
    let sheets: Vec<Sheet> = judged
        .iter()
        .map(|(points, judging, rows)| Sheet { table: points[0].table, judging: *judging, rows })
        .collect();
    let mut outcomes = Vec::new();
    for (sheet, wholes) in sheets.iter().zip(complex::wholes(&sheets)) {
        let mut checks = wholes.unwrap_or_else(|| sheet.rows.iter().flatten().cloned().collect());
        bound_known_differences(prepared, sheet.table, &mut checks);
        outcomes.extend(checks);
    }
    let diagnoses = if outcomes.iter().any(|check| check.verdict == Verdict::Fail) {
        // A point of a curve is diagnosed by the check of that curve.
        let mut checks = wholes_by_point(&outcomes);
        checks.extend(outcomes.iter().map(|check| (check.id.as_str(), check)));
        let tables = judged.iter().map(|(points, _, rows)| diagnosis::rows(points, rows, &checks));
        diagnosis::messages(prepared, tables.collect())
    } else {
        Vec::new()
    };
    Assessment { outcomes, diagnoses }
}

/// A row that `differs` or is `fitted` is not held to its tolerance, but it does not accept just any number.
fn bound_known_differences(prepared: &Prepared, table: &Table, outcomes: &mut [Outcome]) {
    let bounded =
        table.checks.iter().filter(|check| matches!(check.remark, Some(Remark::Differs { within: Some(_), .. })));
    let bounded: HashSet<&String> = bounded.map(|check| &check.id).collect();
    let is_unbounded = |outcome: &&mut Outcome| {
        matches!(outcome.verdict, Verdict::Differs | Verdict::Fitted)
            && outcome.error.is_some_and(|error| error > outcome.tolerance.unwrap_or(0.0))
            && !bounded.contains(outcome.points.first().map_or(&outcome.id, |point| &point.id))
    };
    let unbounded: Vec<&mut Outcome> = outcomes.iter_mut().filter(is_unbounded).collect();
    if unbounded.is_empty() {
        return;
    }
    let is_part = |other: &&Table| other.id == table.id || (table.complex.is_some() && other.complex == table.complex);
    let parts: Vec<&Table> = prepared.case.tables.iter().filter(is_part).collect();
    let requests: Vec<Request> = match &table.subject {
        // A row that stands alone needs no run but its own.
        Subject::Solver(measure) if table.profile.is_none() && table.complex.is_none() && table.against.is_none() => {
            let ids: HashSet<&String> = unbounded.iter().map(|outcome| &outcome.id).collect();
            let checks = table.checks.iter().filter(|check| ids.contains(&check.id));
            checks.flat_map(|check| measure.requests(&prepared.inputs_of(check))).collect()
        }
        _ => parts.iter().flat_map(|part| prepared.table_requests(part)).collect(),
    };
    let runs = Runs::execute(requests, &Request::run);
    let ours: Vec<Outcome> =
        prepared.judge_tables(&parts, &runs, None).into_iter().flat_map(|own| own.into_checks()).collect();
    let our_errors: HashMap<&String, f64> = ours
        .iter()
        .chain(ours.iter().flat_map(|own| &own.parts))
        .filter_map(|own| Some((&own.id, own.error?)))
        .collect();
    let peak = table.profile.as_ref().map(|_| prepared.peak(table, &runs));
    for outcome in unbounded {
        let size = peak.unwrap_or_else(|| outcome.size());
        let explained =
            our_errors.get(&outcome.id).map_or(PART_OF_THE_REFERENCE * size, |error| TIMES_OUR_ERROR * error);
        let most = explained + outcome.tolerance.unwrap_or(0.0);
        if outcome.error.is_some_and(|error| error > most) {
            let most = format!("{} {}", crate::io::digits::significant(most, 2), outcome.unit);
            outcome.note = format!("further from the reference than the {} that this row allows", most.trim_end());
            outcome.verdict = Verdict::Fail;
        }
    }
}
