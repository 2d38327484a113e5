//! Holds the references of a table to a second route of their exact solution.

use super::case::{Check, ProofSpec, ROUTE, Table};
use super::evaluate::Prepared;
use super::judge::{Comparison, Outcome};
use super::measure::Measure;
use super::runs::{Request, Runs};
use super::terms::{Evidence, Noise, ReferenceKind, Relation, ToleranceBasis};
use crate::Result;
use crate::error::require;
use crate::interface::{Value, Values};

/// The first part of the id of every proof.
pub(crate) const ID: &str = "proof";
/// Two routes differ mostly by round-off, so a change below this part of the tolerance says nothing.
const NOISE: f64 = 0.5;

struct Proof<'c> {
    table: &'c Table,
    spec: &'c ProofSpec,
    measure: &'c Measure,
    /// The checks of each call, with the inputs of the reference's route and of the second one.
    calls: Vec<(&'c [Check], [Values; 2])>,
}

fn proofs<'c>(prepared: &Prepared<'c>) -> impl Iterator<Item = Proof<'c>> {
    prepared.case.tables.iter().filter_map(|table| {
        let (spec, against) = (table.proof.as_ref()?, table.against.as_ref()?);
        let call = |checks: &'c [Check]| {
            let first = against.inputs(&prepared.inputs_of(&checks[0]));
            let mut second = first.clone();
            second.insert(ROUTE.to_owned(), Value::Text(spec.route.clone()));
            (checks, [first, second])
        };
        let calls = table.checks.chunk_by(|a, b| a.inputs == b.inputs).map(call).collect();
        Some(Proof { table, spec, measure: &against.measure, calls })
    })
}

pub(crate) fn requests(prepared: &Prepared) -> Vec<Request> {
    let of_proof = |Proof { measure, calls, .. }| {
        calls.into_iter().flat_map(|(_, inputs)| inputs).map(|inputs| Request::new(measure.model, inputs))
    };
    proofs(prepared).flat_map(of_proof).collect()
}

/// One check for each table: the largest relative difference between the two routes.
pub(crate) fn judge(prepared: &Prepared, runs: &Runs) -> Vec<Outcome> {
    let judge = |proof: Proof| {
        let (relative, worst) = (proof.spec.relative, proof.worst(runs));
        let comparison = Comparison {
            reference: Some(Ok(0.0)),
            computed: Some(worst.clone().map(|(difference, _)| difference)),
            tolerance: Some(relative),
            relation: Relation::Equal,
            remark: None,
            noise: Noise { relative: None, absolute: NOISE * relative },
            is_own: true,
        };
        let id = format!("{ID}/{}", proof.table.id);
        let outcome = Outcome::new(&prepared.case.name, proof.measure.model.name, &id, ReferenceKind::Exact, "");
        let mut outcome = outcome.judged(&comparison);
        if let (Ok((_, place)), false) = (worst, outcome.meets_reference()) {
            outcome.note = format!("the two routes disagree most at `{place}`");
        }
        Outcome { evidence: Evidence::Consistency, tolerance_basis: Some(ToleranceBasis::Judgement), ..outcome }
    };
    proofs(prepared).map(judge).collect()
}

impl<'c> Proof<'c> {
    /// The largest relative difference, and the id of its check.
    fn worst(&self, runs: &Runs) -> Result<(f64, &'c str)> {
        let mut found = Vec::new();
        for (checks, [first, second]) in &self.calls {
            let (first, second) = (runs.get(self.measure.model, first)?, runs.get(self.measure.model, second)?);
            for Check { id, row, .. } in *checks {
                let (own, other) = (self.measure.of_run(first, row)?, self.measure.of_run(second, row)?);
                require!(own.len() == other.len(), "the routes give {} and {} elements", own.len(), other.len());
                let size = self.measure.size_in(first, row);
                found.extend(own.iter().zip(other).map(|(x, y)| ((x - y).abs(), size.unwrap_or(x.abs()), &**id)));
            }
        }
        let least = self.spec.of_peak / self.spec.relative * found.iter().map(|own| own.1).fold(0.0, f64::max);
        let relative = found.into_iter().filter(|own| own.0 != 0.0).map(|(gap, size, id)| (gap / size.max(least), id));
        Ok(relative.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or((0.0, "")))
    }
}
