//! Judges one row of a table: its tolerance, the element of a list that counts, and its verdict.

use super::case::{Case, Check, Reference, Subject, Table, Tolerance};
use super::judge::{Comparison, Moving, Outcome, UNSUPPORTED};
use super::measure::single;
use super::terms::{ReferenceKind, ToleranceBasis};
use crate::error::ErrorExt;
use crate::io::stored::digest;
use crate::{Error, Result};

/// The code of the error for a row that a table of results lacks, while it has others of the same table.
pub(crate) const MISSING_ROW: &str = "missing-row";

/// The step in which the elements of our own lists are ranked, as a part of their tolerances.
pub(crate) const SHARE_STEP: f64 = 0.01;

/// How the checks of one table are judged.
#[derive(Clone, Copy)]
pub(crate) struct Judging {
    /// The table's largest reference.
    pub peak: f64,
    /// Whether the results are our own solver's.
    pub is_own: bool,
    /// The relative accuracy that another solver aims at.
    pub aim: Option<f64>,
    /// For a check that is a component of a vector or of a complex number: the size of that whole reference.
    pub whole_size: Option<f64>,
}

impl Judging {
    /// An aim is added to the reference's rounding, and the result widens the table's tolerance. It can tighten
    /// only the tolerance of an exact reference: no other reference is better than its source says.
    pub fn tolerance(self, table: &Table, check: &Check, reference: f64) -> Option<(f64, ToleranceBasis)> {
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

    /// Judges `computed`, whoever computed it. Each side is one number, or one for each element of a list.
    pub fn check(
        self,
        case: &Case,
        (table, check): (&Table, &Check),
        references: Result<Vec<f64>>,
        computed: Option<Result<Vec<f64>>>,
    ) -> Outcome {
        let tolerance = |reference: f64| {
            let size = self.whole_size.or(check.corrected()).unwrap_or(reference);
            self.tolerance(table, check, size).filter(|_| table.profile.is_none())
        };
        let computed = computed.map(|values| values.map_err(|cause| self.excused(table, cause)));
        let mut moving = None;
        let (reference, computed) = match (references, computed) {
            (Ok(references), Some(Ok(computed))) if references.len() > 1 && references.len() == computed.len() => {
                let elements: Vec<_> =
                    references.iter().map(|&own| [own, tolerance(own).map_or(0.0, |t| t.0)]).collect();
                let errors =
                    computed.iter().zip(&elements).map(|(&x, &[own, size])| (table.relation.error(x, own), size));
                let k = self.worst(errors);
                moving = Some(Moving::WorstElement(elements));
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
            is_own: self.is_own,
            reference: (!matches!(check.reference, Reference::Lost)).then_some(reference),
            computed,
        };
        let outcome = Outcome::new(&case.name, case.model.name, &check.id, table.kind, &table.unit);
        let (outcome, limit) = (outcome.judged(&comparison), table.subject.is_message());
        let is_itself = case.needs_solver && table.is_against_itself();
        let outcome = Outcome {
            arithmetic: matches!(table.subject, Subject::Arithmetic(_)),
            limit,
            evidence: check.evidence,
            counts_as: check.counts_as.clone(),
            tolerance_basis,
            noise_floor: if limit { 0.0 } else { outcome.noise_floor },
            printed: if let Reference::Printed { digits, .. } = &check.reference { Some(digits.clone()) } else { None },
            aim: self.aim,
            whole_size: self.whole_size,
            moving: if is_itself { Some(Moving::Itself(digest([table.terms()]))) } else { moving },
            ..outcome
        };
        match check.converged.zip(self.converged_aim(table)).filter(|_| table.profile.is_none()) {
            Some((value, aim)) => outcome.beside_converged(value, aim),
            None => outcome,
        }
    }

    /// How near another solver must come to the table's converged values. Our own is judged by the measurement alone.
    pub fn converged_aim(self, table: &Table) -> Option<f64> {
        table.converged.as_ref().filter(|_| !self.is_own).map(|converged| self.aim.unwrap_or(converged.aim))
    }

    /// Another solver need not answer an optional table.
    fn excused(self, table: &Table, cause: Error) -> Error {
        if table.optional && !self.is_own && cause.code() != MISSING_ROW { cause.coded(UNSUPPORTED) } else { cause }
    }

    /// The element that uses most of its tolerance, given each one's error and tolerance.
    ///
    /// Our own shares are compared in coarse steps and the first wins a tie, so that round-off does not choose.
    fn worst(self, elements: impl Iterator<Item = (f64, f64)>) -> usize {
        let rank = |(error, tolerance): (f64, f64)| match error / tolerance {
            _ if error == 0.0 => 0.0,
            share if !share.is_finite() => f64::INFINITY,
            share if !self.is_own => share,
            share if share <= 1.0 => (share / SHARE_STEP).floor(),
            share => (share / SHARE_STEP).ceil(),
        };
        elements
            .map(rank)
            .enumerate()
            .reduce(|worst, next| if next.1 > worst.1 { next } else { worst })
            .map_or(0, |w| w.0)
    }
}
