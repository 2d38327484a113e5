//! Runs cases and judges their checks.

use rayon::prelude::*;

use super::calibration::{self, Fit};
use super::case::{Case, Check, Reference, Study, Subject, Table, Tolerance};
use super::convergence::Convergence;
use super::judge::{Comparison, Outcome};
use super::measure::single;
use super::profile;
use super::runs::{Request, Runs};
use super::terms::{ReferenceKind, Remark, ToleranceBasis};
use crate::error::ErrorExt;
use crate::interface::{Values, with_overrides};
use crate::{Error, Result};

/// A case with its inputs settled.
pub(crate) struct Prepared<'c> {
    pub case: &'c Case,
    /// The case's inputs, with the fitted values if it has a calibration.
    pub inputs: Values,
    pub fit: Option<Result<Fit>>,
}

/// How the checks of one table are judged.
#[derive(Clone, Copy)]
pub(crate) struct Judging {
    /// The table's largest reference.
    pub peak: f64,
    /// Whether the results are our own solver's.
    pub is_own: bool,
    /// The relative accuracy that another solver aims at.
    pub aim: Option<f64>,
}

impl Judging {
    /// An aim is added to the reference's rounding, and the result widens the table's tolerance. It can tighten
    /// only the tolerance of an exact reference: no other reference is better than its source says.
    fn tolerance(self, table: &Table, check: &Check, reference: f64) -> Option<(f64, ToleranceBasis)> {
        let is_exact = table.kind == ReferenceKind::Exact;
        let around =
            |own: &Tolerance| own.around(reference, self.peak, check.fixed_tolerance, self.aim.filter(|_| is_exact));
        let own = table.tolerance.as_ref().map(|own| (around(own), own.basis));
        let Some(aim) = self.aim else { return own };
        // An exact "2" is not rounded, and no figure is rounded by more than its case allows.
        let is_rounded = !is_exact || table.tolerance.as_ref().is_some_and(Tolerance::counts_digits);
        let rounding = own.filter(|_| is_rounded).map_or(0.0, |(size, _)| check.rounding.min(size));
        let aimed = aim * reference.abs() + rounding;
        own.filter(|(size, _)| *size > aimed).or(Some((aimed, ToleranceBasis::Judgement)))
    }
}

/// A case with its verdicts. A case that needs a solver has none.
pub(crate) struct Judged<'c> {
    pub prepared: Prepared<'c>,
    pub tables: Vec<JudgedTable>,
    pub studies: Vec<Convergence>,
}

pub(crate) struct JudgedTable {
    /// One outcome for each row.
    pub rows: Vec<Outcome>,
    /// If the rows are points of curves, the outcomes of the curves, which are then the table's only checks.
    pub curves: Option<Vec<Outcome>>,
}

impl JudgedTable {
    pub fn checks(&self) -> &[Outcome] {
        self.curves.as_ref().unwrap_or(&self.rows)
    }

    pub fn into_checks(self) -> Vec<Outcome> {
        self.curves.unwrap_or(self.rows)
    }
}

/// Runs and judges `cases`. The runs include each figure's, and each curve's if `with_curves`.
pub(crate) fn evaluate(cases: &[Case], with_curves: bool) -> (Vec<Judged<'_>>, Runs) {
    let prepared: Vec<Prepared> = cases.par_iter().map(Prepared::new).collect();
    let mut requests = Vec::new();
    for case in &prepared {
        // The page of a case that needs a solver still shows the references of its exact solution.
        let is_ours = |request: &Request| !case.case.needs_solver || (with_curves && request.model.is_exact());
        requests.extend(case.requests(with_curves).into_iter().filter(is_ours));
    }
    let runs = Runs::execute(requests, &Request::run);
    (prepared.into_par_iter().map(|case| case.judge(&runs)).collect(), runs)
}

impl<'c> Prepared<'c> {
    pub fn new(case: &'c Case) -> Self {
        let fit = case.calibration.as_ref().map(|calibration| calibration::fit(case, calibration));
        let inputs = match &fit {
            Some(Ok(fit)) => with_overrides(&case.inputs, &fit.chosen),
            _ => case.inputs.clone(),
        };
        Self { case, inputs, fit }
    }

    pub fn inputs_of(&self, check: &Check) -> Values {
        with_overrides(&self.inputs, &check.inputs)
    }

    /// The other inputs over which the range of a check's result is taken.
    fn variants(&self, check: &Check) -> Vec<Values> {
        match (&check.remark, &self.fit) {
            (Some(Remark::Undetermined { plausible, .. }), _) if !plausible.is_empty() => {
                plausible.iter().map(|changes| with_overrides(&self.inputs_of(check), changes)).collect()
            }
            (_, Some(Ok(fit))) => fit
                .others
                .iter()
                .map(|other| with_overrides(&with_overrides(&self.inputs, other), &check.inputs))
                .collect(),
            _ => Vec::new(),
        }
    }

    /// The runs that give the references of `check`.
    pub fn reference_requests(&self, table: &Table, check: &Check) -> Vec<Request> {
        let against = table.against.iter();
        against.flat_map(|against| against.measure.requests(&against.inputs(&self.inputs_of(check)))).collect()
    }

    /// Every run that judging `table` looks up.
    pub fn table_requests(&self, table: &Table) -> Vec<Request> {
        let Subject::Solver(measure) = &table.subject else { return Vec::new() };
        let mut requests = Vec::new();
        for check in &table.checks {
            requests.extend(measure.requests(&self.inputs_of(check)));
            requests.extend(self.reference_requests(table, check));
            if table.against.is_none() {
                requests.extend(self.variants(check).iter().flat_map(|inputs| measure.requests(inputs)));
            }
        }
        requests
    }

    pub fn study_requests(&self, study: &Study) -> Vec<Request> {
        let levels = study.level_inputs(&self.inputs).into_iter().map(|inputs| (inputs, &study.measure));
        levels.chain(study.limit_run(&self.inputs)).flat_map(|(inputs, measure)| measure.requests(&inputs)).collect()
    }

    fn requests(&self, with_curves: bool) -> Vec<Request> {
        let case = self.case;
        let figure =
            |inputs| Request { wants_pictures: true, ..Request::new(case.model, with_overrides(&self.inputs, inputs)) };
        let mut requests: Vec<Request> = case.figures.iter().map(|spec| figure(&spec.inputs)).collect();
        requests.extend(case.tables.iter().flat_map(|table| self.table_requests(table)));
        requests.extend(case.studies.iter().flat_map(|study| self.study_requests(study)));
        for series in case.curves.iter().filter(|_| with_curves).flat_map(|curve| &curve.series) {
            let points = series.points.iter().map(|(_, inputs)| with_overrides(&self.inputs, inputs));
            requests.extend(points.flat_map(|inputs| series.measure.requests(&inputs)));
        }
        requests
    }

    fn judge(self, runs: &Runs) -> Judged<'c> {
        let case = self.case;
        if case.needs_solver {
            return Judged { prepared: self, tables: Vec::new(), studies: Vec::new() };
        }
        let tables = case.tables.iter().map(|table| self.judge_table(table, runs, true, None)).collect();
        let inputs = if let Some(Err(cause)) = &self.fit { Err(cause.clone()) } else { Ok(&self.inputs) };
        let studies = case.studies.iter().map(|study| Convergence::of(case, inputs.clone(), study, runs)).collect();
        Judged { prepared: self, tables, studies }
    }

    /// Judges every row of `table` by the outputs in `runs`. See [`Judging`] for `is_own` and `aim`.
    pub fn judge_table(&self, table: &Table, runs: &Runs, is_own: bool, aim: Option<f64>) -> JudgedTable {
        let terms = Judging { peak: self.peak(table, runs), is_own, aim };
        let mut rows: Vec<Outcome> =
            table.checks.iter().map(|check| self.judge_row(table, check, terms, runs)).collect();
        let curves = table.profile.as_ref().map(|spec| {
            let curves = profile::judge(table, spec, &rows.iter().map(Some).collect::<Vec<_>>(), aim);
            profile::share_verdicts(table, spec, &curves, &mut rows);
            curves
        });
        JudgedTable { rows, curves }
    }

    fn judge_row(&self, table: &Table, check: &Check, terms: Judging, runs: &Runs) -> Outcome {
        let (computed, range) = match (&table.subject, &self.fit) {
            (Subject::Nothing, _) => (None, None),
            (Subject::Arithmetic(formula), _) => {
                let inputs = (self.case.model.complete)(&self.inputs_of(check));
                (Some(inputs.and_then(|inputs| Ok(vec![formula.of_row(&check.row, &inputs)?]))), None)
            }
            (Subject::Solver(_), Some(Err(cause))) => (Some(Err(cause.clone())), None),
            (Subject::Solver(measure), _) => {
                let variants = if table.against.is_none() { self.variants(check) } else { Vec::new() };
                let others: Result<Vec<f64>> = variants.iter().map(|v| measure.scalar(runs, v, &check.row)).collect();
                match (measure.evaluate(runs, &self.inputs_of(check), &check.row), others) {
                    (Ok(own), Ok(others)) => (Some(Ok(own.clone())), range_of(&own, &others)),
                    (Err(cause), _) | (_, Err(cause)) => (Some(Err(cause)), None),
                }
            }
        };
        Outcome { range, ..self.judge_check(table, check, computed, terms, runs) }
    }

    /// The largest reference of a table.
    pub fn peak(&self, table: &Table, runs: &Runs) -> f64 {
        let references = table.checks.iter().flat_map(|check| self.references(table, check, runs).unwrap_or_default());
        references.map(f64::abs).fold(0.0, f64::max)
    }

    /// One reference, or one for each element of an array.
    pub fn references(&self, table: &Table, check: &Check, runs: &Runs) -> Result<Vec<f64>> {
        match (&check.reference, &table.against) {
            (Reference::Printed { value, .. } | Reference::ClosedForm(value), _) => Ok(vec![*value]),
            (Reference::Computed, Some(against)) => {
                against.measure.evaluate(runs, &against.inputs(&self.inputs_of(check)), &check.row)
            }
            (Reference::Computed, None) | (Reference::Lost, _) => Err(Error::input("the table has no reference")),
        }
    }

    /// Judges `computed`, whoever computed it. `runs` holds the runs that give references.
    pub fn judge_check(
        &self,
        table: &Table,
        check: &Check,
        computed: Option<Result<Vec<f64>>>,
        terms: Judging,
        runs: &Runs,
    ) -> Outcome {
        let tolerance = |reference: f64| terms.tolerance(table, check, reference).filter(|_| table.profile.is_none());
        let (reference, computed) = match (self.references(table, check, runs), computed) {
            (Ok(references), Some(Ok(computed))) if references.len() > 1 && references.len() == computed.len() => {
                let error = |k: usize| table.relation.error(computed[k], references[k]);
                let k = worst(
                    (0..computed.len()).map(|k| (error(k), tolerance(references[k]).map_or(0.0, |(size, _)| size))),
                );
                (Ok(references[k]), Some(Ok(computed[k])))
            }
            (Ok(references), Some(Ok(computed))) if references.len() > 1 => {
                let cause = format!("{} elements, where the reference has {}", computed.len(), references.len());
                (Ok(references[0]), Some(Err(Error::numerical(cause))))
            }
            (references, computed) => {
                (references.map(|values| values[0]), computed.map(|values| values.and_then(|values| single(&values))))
            }
        };
        let (tolerance, tolerance_basis) = reference.as_ref().ok().and_then(|reference| tolerance(*reference)).unzip();
        let comparison = Comparison {
            tolerance,
            relation: table.relation,
            remark: check.remark.as_ref(),
            noise: table.noise,
            is_own: terms.is_own,
            reference: (!matches!(check.reference, Reference::Lost)).then_some(reference),
            computed,
        };
        let outcome = Outcome::new(&self.case.name, self.case.model.name, &check.id, table.kind, &table.unit);
        let (outcome, limit) = (outcome.judged(&comparison), table.subject.is_message());
        Outcome {
            arithmetic: matches!(table.subject, Subject::Arithmetic(_)),
            limit,
            evidence: check.evidence,
            counts_as: check.counts_as.clone(),
            tolerance_basis,
            noise_floor: if limit { 0.0 } else { outcome.noise_floor },
            printed: if let Reference::Printed { digits, .. } = &check.reference { Some(digits.clone()) } else { None },
            ..outcome
        }
    }
}

impl Judged<'_> {
    pub fn outcomes(&self) -> impl Iterator<Item = &Outcome> {
        self.tables.iter().flat_map(JudgedTable::checks).chain(self.studies.iter().flat_map(|study| &study.outcomes))
    }
}

/// The element that uses most of its tolerance, given each one's error and tolerance.
///
/// Shares are compared in coarse steps and the first wins a tie, so that round-off does not choose.
fn worst(elements: impl Iterator<Item = (f64, f64)>) -> usize {
    let rank = |(error, tolerance): (f64, f64)| match error / tolerance {
        _ if error == 0.0 => 0.0,
        share if share <= 1.0 => (share * 100.0).floor(),
        share if share.is_finite() => (share * 100.0).ceil(),
        _ => f64::INFINITY,
    };
    elements.map(rank).enumerate().reduce(|worst, next| if next.1 > worst.1 { next } else { worst }).map_or(0, |w| w.0)
}

fn range_of(own: &[f64], others: &[f64]) -> Option<[f64; 2]> {
    let all = || own.iter().chain(others).copied();
    (!others.is_empty()).then(|| [all().fold(f64::INFINITY, f64::min), all().fold(f64::NEG_INFINITY, f64::max)])
}
