//! The error and the time of several solvers on each case, over the checks that all of them were asked.

use std::collections::BTreeSet;

use serde::Serialize;

use super::baseline::table_of;
use super::judge::{Outcome, Verdict};
use super::results::Results;
use super::terms::Relation;
use super::timing::{SolverRun, mean_unknowns};

/// A reference counts as at least this part of the largest in its table, so that one near zero does not decide.
const LEAST_OF_THE_PEAK: f64 = 0.1;

/// What one `--out` folder holds.
pub(crate) struct StoredRun {
    pub folder: String,
    pub results: Results,
    /// `None` for a run of our own models.
    pub solver: Option<SolverRun>,
}

/// How one run did on one case.
#[derive(Serialize)]
pub(crate) struct Score {
    pub case: String,
    pub solver: String,
    pub folder: String,
    /// The number of checks that all runs of the case share.
    pub checks: usize,
    pub failed: usize,
    /// The largest relative error. It is `None` if a result is missing.
    pub error: Option<f64>,
    /// The id of the check that has that error.
    pub worst: Option<String>,
    pub calls: Option<usize>,
    /// The sum of the calls' wall times.
    pub seconds: Option<f64>,
    /// The unknowns and the largest relative error on each mesh, if the solver gave its unknowns.
    pub by_unknowns: Vec<[f64; 2]>,
}

/// By case, and within a case in the order of `runs`.
pub(crate) fn scores(runs: &[StoredRun]) -> Vec<Score> {
    let cases: BTreeSet<&str> = runs.iter().flat_map(|run| &run.results.checks).map(|c| c.case.as_str()).collect();
    let mut scores = Vec::new();
    for case in cases {
        let entries = runs.iter().map(|run| (run, run.results.checks.iter().filter(|c| c.case == case).collect()));
        let entries: Vec<(&StoredRun, Vec<&Outcome>)> =
            entries.filter(|(_, checks): &(_, Vec<_>)| !checks.is_empty()).collect();
        let holds_for_all = |id: &str, test: fn(&Outcome) -> bool| {
            entries.iter().all(|(_, checks)| checks.iter().any(|check| check.id == id && test(check)))
        };
        for (run, checks) in &entries {
            let shared: Vec<&Outcome> = checks.iter().copied().filter(|c| holds_for_all(&c.id, |_| true)).collect();
            let errors = shared.iter().filter(|check| holds_for_all(&check.id, measures_accuracy));
            let errors: Option<Vec<_>> =
                errors.map(|c| Some((c.error? / size_of_reference(c, &shared), c.id.clone()))).collect();
            let errors = errors.into_iter().flatten().filter(|(error, _)| error.is_finite());
            let (error, worst) = errors.max_by(|a, b| a.0.total_cmp(&b.0)).unzip();
            let calls = run.solver.iter().flat_map(|solver| &solver.calls).filter(|call| call.case == case);
            let unknowns = mean_unknowns(calls.clone());
            let by_unknowns = errors_by_unknowns(&shared).or_else(|| Some(vec![[unknowns?, error?]]));
            let calls = Some(calls.map(|call| call.seconds).collect::<Vec<_>>()).filter(|calls| !calls.is_empty());
            scores.push(Score {
                case: case.to_owned(),
                solver: run.solver.as_ref().map_or("fieldproof", |solver| &solver.solver).to_owned(),
                folder: run.folder.clone(),
                checks: shared.len(),
                failed: shared.iter().filter(|check| check.verdict == Verdict::Fail).count(),
                error,
                worst,
                by_unknowns: by_unknowns.unwrap_or_default(),
                calls: calls.as_ref().map(Vec::len),
                seconds: calls.map(|seconds| seconds.iter().sum()),
            });
        }
    }
    scores
}

/// For a refined run whose answers are known.
fn errors_by_unknowns(checks: &[&Outcome]) -> Option<Vec<[f64; 2]>> {
    let levels = || checks.iter().flat_map(|check| &check.refinement).flat_map(|own| &own.levels);
    let worst = |size: f64| levels().filter(|own| own.size == size).filter_map(|own| own.error).reduce(f64::max);
    let first = checks.iter().find_map(|check| check.refinement.as_ref().filter(|own| own.has_errors()))?;
    first.levels.iter().map(|level| Some([level.unknowns?, worst(level.size)?])).collect()
}

/// An order of convergence, a bound, and a reference that is known to differ say nothing of a solver's error.
fn measures_accuracy(check: &Outcome) -> bool {
    !check.is_order
        && check.relation == Relation::Equal
        && matches!(check.verdict, Verdict::Pass | Verdict::Fail | Verdict::Erratum)
}

/// What an error is divided by. For a check of a whole curve it is the curve's peak.
fn size_of_reference(check: &Outcome, checks: &[&Outcome]) -> f64 {
    let size = |check: &Outcome| check.whole_size.or(check.target()).unwrap_or(0.0).abs();
    let curve = checks.iter().filter(|other| other.counts_as.is_some() && other.counts_as == check.counts_as);
    let curve_peak = curve.flat_map(|other| &other.points).filter_map(|point| point.reference).map(f64::abs);
    let table_peak = checks.iter().filter(|other| table_of(&other.id) == table_of(&check.id)).map(|other| size(other));
    curve_peak.reduce(f64::max).unwrap_or(size(check).max(LEAST_OF_THE_PEAK * table_peak.fold(0.0, f64::max)))
}
