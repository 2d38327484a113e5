//! Judges a convergence study.

use super::case::{Case, Study};
use super::judge::{Comparison, Outcome};
use super::order;
use super::runs::Runs;
use super::terms::{Noise, ReferenceKind, Relation};
use crate::error::ErrorExt;
use crate::interface::Values;
use crate::numerics::extrapolation::{Estimate, order_of_errors};
use crate::{Error, Result};

pub(crate) struct Convergence {
    /// From coarse to fine; empty if a level failed.
    pub values: Vec<f64>,
    /// The known limit.
    pub limit: Option<f64>,
    /// From the three finest values.
    pub estimate: Option<Estimate>,
    pub outcomes: Vec<Outcome>,
}

impl Convergence {
    /// `inputs` are the case's, or the reason why its calibration found none.
    pub fn of(case: &Case, inputs: Result<&Values>, study: &Study, runs: &Runs) -> Self {
        let measured = inputs.and_then(|inputs| measure(inputs, study, runs));
        let (values, limit) = measured.clone().unwrap_or_default();
        let estimate = values.last_chunk().and_then(|finest| Estimate::of(*finest, study.ratio));
        let estimated = measured.and_then(|_| {
            estimate.ok_or_else(|| Error::numerical("the three finest values do not approach a limit from one side"))
        });
        let order = match (values.last_chunk(), limit) {
            (Some([coarse, fine]), Some(limit)) => Ok(order_of_errors(coarse - limit, fine - limit, study.ratio)),
            _ => estimated.clone().map(|estimate| estimate.order),
        };

        let judge = |id: &str, reference: f64, computed: Result<f64>, tolerance: Option<f64>, relation: Relation| {
            let (reference, computed) = (Some(Ok(reference)), Some(computed));
            let comparison = Comparison {
                reference,
                computed,
                tolerance,
                relation,
                remark: None,
                noise: Noise::default(),
                is_own: true,
            };
            let outcome = Outcome::new(&case.name, case.model.name, id, ReferenceKind::Exact, "").judged(&comparison);
            Outcome { evidence: study.evidence, tolerance_basis: tolerance.map(|_| study.tolerance_basis), ..outcome }
        };
        let of_order = study.order.as_ref().map(|(expected, tolerance)| Outcome {
            noise_floor: order::NOISE,
            is_order: true,
            ..judge(&study.id, *expected, order, Some(tolerance.absolute), study.relation)
        });
        let of_index = study.gci.as_ref().map(|bound| {
            let index = estimated.clone().map(|estimate| estimate.index);
            judge(&format!("{}/gci", study.id), bound.below, index, None, Relation::AtMost)
        });
        let of_limit = study.extrapolated.as_ref().map(|tolerance| {
            let (id, known) = (format!("{}/extrapolated", study.id), limit.unwrap_or(f64::NAN));
            let (found, tolerance) = (estimated.map(|estimate| estimate.limit), tolerance.relative * known.abs());
            Outcome { unit: study.measure.unit.clone(), ..judge(&id, known, found, Some(tolerance), Relation::Equal) }
        });
        Self { values, limit, estimate, outcomes: [of_order, of_index, of_limit].into_iter().flatten().collect() }
    }
}

/// The value at each level, and the known limit.
fn measure(inputs: &Values, study: &Study, runs: &Runs) -> Result<(Vec<f64>, Option<f64>)> {
    let levels = study.level_inputs(inputs);
    let values = levels.iter().map(|inputs| study.measure.scalar(runs, inputs, &study.row)).collect::<Result<_>>()?;
    let limit = study.limit_run(inputs).map(|(inputs, measure)| measure.scalar(runs, &inputs, &study.row));
    Ok((values, limit.transpose()?.or(study.closed_form)))
}
