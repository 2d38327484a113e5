//! Runs cases and judges their checks.

use rayon::prelude::*;

use super::calibration::{self, Fit};
use super::case::{Case, Check, Reference, Study, Subject, Table};
use super::convergence::Convergence;
use super::demands::Demands;
use super::judge::Outcome;
use super::judging::Judging;
use super::profile::Sheet;
use super::runs::{Request, Runs};
use super::terms::Remark;
use super::{complex, profile, proof};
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

/// A case with its verdicts. A case that needs a solver has only those of its proofs.
pub(crate) struct Judged<'c> {
    pub prepared: Prepared<'c>,
    pub tables: Vec<JudgedTable>,
    pub studies: Vec<Convergence>,
    pub proofs: Vec<Outcome>,
}

pub(crate) struct JudgedTable {
    /// One outcome for each row.
    pub rows: Vec<Outcome>,
    /// If the rows are points of curves or parts of complex numbers, the outcomes of those wholes, which are then the
    /// table's only checks. Complex ones stand with the real part.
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
        let is_ours = |request: &Request| !case.case.needs_solver || request.model.is_exact();
        if with_curves || !case.case.needs_solver {
            requests.extend(case.requests(with_curves).into_iter().filter(is_ours));
        }
        requests.extend(proof::requests(case));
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

    /// With the starting values of a calibration, for work that needs no fit.
    pub fn unfitted(case: &'c Case) -> Self {
        Self { case, inputs: case.inputs.clone(), fit: None }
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
        let (case, proofs) = (self.case, proof::judge(&self, runs));
        if case.needs_solver {
            return Judged { prepared: self, tables: Vec::new(), studies: Vec::new(), proofs };
        }
        let tables = self.judge_tables(&case.tables.iter().collect::<Vec<_>>(), runs, None);
        let inputs = if let Some(Err(cause)) = &self.fit { Err(cause.clone()) } else { Ok(&self.inputs) };
        let studies = case.studies.iter().map(|study| Convergence::of(case, inputs.clone(), study, runs)).collect();
        Judged { prepared: self, tables, studies, proofs }
    }

    /// Judges every row of `tables` by the outputs in `runs`. Those are another solver's if it has `demands`.
    pub fn judge_tables(&self, tables: &[&Table], runs: &Runs, demands: Option<&Demands>) -> Vec<JudgedTable> {
        self.judge_tables_by(tables, runs, demands, |table, check, judging| self.judge_row(table, check, judging, runs))
    }

    /// The same, where `judge_row` gives the outcome of each row.
    pub fn judge_tables_by(
        &self,
        tables: &[&Table],
        runs: &Runs,
        demands: Option<&Demands>,
        judge_row: impl Fn(&Table, &Check, Judging) -> Outcome,
    ) -> Vec<JudgedTable> {
        let judge = |table: &&'_ Table| {
            let judging = self.judging(table, runs, demands);
            let row = |check| Some(judge_row(table, check, self.judging_of(judging, table, check, runs)));
            (judging, table.checks.iter().map(row).collect::<Vec<_>>())
        };
        let judged: Vec<_> = tables.iter().map(judge).collect();
        let sheets =
            tables.iter().zip(&judged).map(|(table, (judging, rows))| Sheet { table, judging: *judging, rows });
        let wholes = complex::wholes(&sheets.collect::<Vec<_>>());
        let mut judged: Vec<_> =
            judged.into_iter().map(|(_, rows)| rows.into_iter().flatten().collect::<Vec<_>>()).collect();
        profile::share_verdicts(tables, &wholes, &mut judged);
        judged.into_iter().zip(wholes).map(|(rows, curves)| JudgedTable { rows, curves }).collect()
    }

    pub fn judging(&self, table: &Table, runs: &Runs, demands: Option<&Demands>) -> Judging {
        let aim = demands.and_then(|demands| demands.aim_for(table));
        Judging { peak: self.peak(table, runs), is_own: demands.is_none(), aim, whole_size: None }
    }

    /// The `judging` of a table, for one of its checks.
    pub fn judging_of(&self, judging: Judging, table: &Table, check: &Check, runs: &Runs) -> Judging {
        Judging { whole_size: self.whole_size(table, check, runs), ..judging }
    }

    pub fn whole_size(&self, table: &Table, check: &Check, runs: &Runs) -> Option<f64> {
        let against = table.against.as_ref().filter(|_| check.row.pick.is_some())?;
        let run = runs.get(against.measure.model, &against.inputs(&self.inputs_of(check))).ok()?;
        against.measure.size_in(run, &check.row)
    }

    fn judge_row(&self, table: &Table, check: &Check, judging: Judging, runs: &Runs) -> Outcome {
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
        Outcome { range, ..judging.check(self.case, (table, check), self.references(table, check, runs), computed) }
    }

    /// The largest reference of a table.
    pub fn peak(&self, table: &Table, runs: &Runs) -> f64 {
        let targets =
            |check: &Check| check.corrected().map_or_else(|| self.references(table, check, runs), |x| Ok(vec![x]));
        let references = table.checks.iter().flat_map(|check| targets(check).unwrap_or_default());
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
}

impl Judged<'_> {
    pub fn outcomes(&self) -> impl Iterator<Item = &Outcome> {
        let studies = self.studies.iter().flat_map(|study| &study.outcomes);
        self.tables.iter().flat_map(JudgedTable::checks).chain(studies).chain(&self.proofs)
    }
}

fn range_of(own: &[f64], others: &[f64]) -> Option<[f64; 2]> {
    let all = || own.iter().chain(others).copied();
    (!others.is_empty()).then(|| [all().fold(f64::INFINITY, f64::min), all().fold(f64::NEG_INFINITY, f64::max)])
}
