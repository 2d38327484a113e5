//! What a solver's results on several meshes say about their convergence.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use super::judge::{Outcome, Verdict, finite};
use super::order::Slope;
use super::terms::{ReferenceKind, Relation};
use crate::numerics::extrapolation::Estimate;

/// An exact reference is itself right only to about this part.
const ROUND_OFF: f64 = 1e-10;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Refinement {
    pub meshes: usize,
    /// Fitted to the errors where the answer is known, and otherwise from the three finest results.
    pub observed_order: Option<f64>,
    /// Only where no answer is known, and the three finest results approach a limit from one side.
    pub extrapolated: Option<f64>,
    /// The grid convergence index of the finest result, as a part of it. It is given with `extrapolated`.
    pub gci: Option<f64>,
    /// From coarse to fine.
    #[serde(default)]
    pub levels: Vec<Level>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Level {
    /// The size of the elements, or the factor on it.
    pub size: f64,
    pub unknowns: Option<f64>,
    pub value: Option<f64>,
    /// As a part of the reference, where the answer is known.
    pub error: Option<f64>,
}

/// The checks of one case at one `mesh_scale`.
pub(crate) struct Rung {
    pub scale: f64,
    pub unknowns: Option<f64>,
    pub outcomes: Vec<Outcome>,
}

impl Refinement {
    /// Each level is a mesh size and its result, from coarse to fine. One level is no refinement.
    pub fn of(levels: &[[f64; 2]]) -> Option<Self> {
        let level = |&[size, value]: &[f64; 2]| Level { size, unknowns: None, value: finite(value), error: None };
        Self::of_levels(levels.iter().map(level).collect())
    }

    fn of_levels(levels: Vec<Level>) -> Option<Self> {
        let estimate = levels.last_chunk::<3>().and_then(|finest| {
            Estimate::at_steps(finest.map(|level| level.value.unwrap_or(f64::NAN)), finest.map(|level| level.size))
        });
        (levels.len() > 1).then(|| Self {
            meshes: levels.len(),
            observed_order: estimate.map(|estimate| estimate.order),
            extrapolated: estimate.map(|estimate| estimate.limit),
            gci: estimate.map(|estimate| estimate.index).filter(|index| index.is_finite()),
            levels,
        })
    }

    /// Whether the levels hold true errors.
    pub fn has_errors(&self) -> bool {
        self.levels.iter().any(|level| level.error.is_some())
    }
}

impl Outcome {
    /// What an error is divided by. A check whose reference is zero holds an error that is relative already.
    fn scale(&self) -> f64 {
        Some(self.size()).filter(|size| *size > 0.0).unwrap_or(1.0)
    }

    /// The relative error below which nothing can be told, and the one below which nothing matters.
    pub fn floors(&self) -> [f64; 2] {
        [ROUND_OFF, (self.noise_floor / self.scale()).max(ROUND_OFF)]
    }
}

/// Where a check's answer is known, its order is fitted to the true errors, and nothing is extrapolated.
pub(crate) fn use_known_answer(check: &mut Outcome) {
    let is_known = check.kind == ReferenceKind::Exact && check.relation == Relation::Equal && !check.is_order;
    let (target, scale, floors) = (check.target().filter(|_| is_known), check.scale(), check.floors());
    let Some((refinement, target)) = check.refinement.as_mut().zip(target) else { return };
    for level in &mut refinement.levels {
        level.error = level.error.or(level.value.map(|value| (value - target).abs())).map(|error| error / scale);
    }
    let order = Slope::of(&refinement.levels, floors).order();
    (refinement.observed_order, refinement.extrapolated, refinement.gci) = (order, None, None);
}

/// The checks of the finest rung, each with its results on the others. A result that is missing on one of those fails.
pub(crate) fn joined(mut rungs: Vec<Rung>) -> Vec<Outcome> {
    let by_id = |rung: &Rung| -> HashMap<String, Outcome> {
        rung.outcomes.iter().map(|check| (check.id.clone(), check.clone())).collect()
    };
    let found: Vec<_> = rungs.iter().map(|rung| (rung.scale, rung.unknowns, by_id(rung))).collect();
    let mut checks = rungs.pop().map(|finest| finest.outcomes).unwrap_or_default();
    for check in checks.iter_mut().filter(|check| check.computed.is_some() && !check.is_order) {
        let mut levels = Vec::new();
        for (size, unknowns, outcomes) in &found {
            let Some(own) = outcomes.get(&check.id).filter(|own| own.verdict != Verdict::Unanswered) else { continue };
            // The worst element of a list may be another one on each mesh, so the error is kept with the result.
            let error = own.error.filter(|_| check.kind == ReferenceKind::Exact && check.relation == Relation::Equal);
            match own.computed {
                Some(_) => levels.push(Level { size: *size, unknowns: *unknowns, value: own.computed, error }),
                None => (check.verdict, check.note) = (Verdict::Fail, format!("at mesh_scale {size}: {}", own.note)),
            }
        }
        check.refinement = Refinement::of_levels(levels);
    }
    checks
}
