//! Fits a case's named inputs to its named checks, from several starting points.
//!
//! A paper seldom prints enough to fix every input. Of the fits that are equally good, each start gives the one
//! nearest to itself, and together they show how far a prediction depends on that choice.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use super::case::{Calibration, Case, Check, FitRange, Reference, Subject};
use super::measure::Measure;
use super::runs::Runs;
use crate::error::ErrorExt;
use crate::interface::{Value, Values, with_overrides};
use crate::numerics::fit::least_squares;
use crate::{Error, Result};

const DEFAULT_STARTS: usize = 12;
/// The weight of the pull towards the start, lowered in steps. The last shifts a fitted row by about 1e-5 of itself.
const PULLS: [f64; 3] = [1e-1, 1e-2, 1e-3];
/// Fits are equally good if their misfits differ by less than this.
const AS_GOOD: f64 = 1e-3;

pub(crate) struct Fit {
    /// The fit from the case's own start, unless another is better.
    pub chosen: Values,
    /// Root mean square of its relative errors on the fitted rows.
    pub misfit: f64,
    /// The fits that are as good.
    pub others: Vec<Values>,
    pub starts: usize,
}

struct Target<'c> {
    measure: &'c Measure,
    check: &'c Check,
    reference: f64,
}

pub(crate) fn fit(case: &Case, calibration: &Calibration) -> Result<Fit> {
    let targets = targets(case, calibration)?;
    let values_at = |coordinates: &[f64]| -> Values {
        let fitted = calibration.fit.iter().zip(coordinates);
        fitted.map(|((name, range), &u)| (name.clone(), Value::Number(range.value_at(u)))).collect()
    };
    let errors =
        |coordinates: &[f64]| relative_errors(&targets, &with_overrides(&case.inputs, &values_at(coordinates)));
    let descend = |start: &Vec<f64>| {
        let mut coordinates = start.clone();
        for pull in PULLS {
            let pulled = |u: &[f64]| {
                let drift = u.iter().zip(start).map(|(u, start)| pull * (u - start));
                Some(errors(u).ok()?.into_iter().chain(drift).collect())
            };
            coordinates = least_squares(&pulled, &coordinates)?;
        }
        let squares: f64 = errors(&coordinates).ok()?.iter().map(|error| error * error).sum();
        Some(((squares / targets.len() as f64).sqrt(), values_at(&coordinates)))
    };

    let starts = starts(calibration);
    errors(&starts[0]).map_err(|error| error.at("calibration"))?;
    let fits: Vec<(f64, Values)> = starts.par_iter().filter_map(descend).collect();
    let best = fits.iter().map(|fit| fit.0).fold(f64::INFINITY, f64::min);
    let mut good = fits.into_iter().filter(|fit| fit.0 <= best + AS_GOOD);
    let (misfit, chosen) = good.next().ok_or_else(|| Error::numerical("calibration: no start reached a minimum"))?;
    Ok(Fit { chosen, misfit, others: good.map(|fit| fit.1).collect(), starts: starts.len() })
}

fn targets<'c>(case: &'c Case, calibration: &Calibration) -> Result<Vec<Target<'c>>> {
    let named = case.checks().filter(|(_, check)| calibration.on.iter().any(|id| check.is_named(id)));
    named
        .map(|(table, check)| match (&table.subject, &check.reference) {
            (Subject::Solver(measure), Reference::Printed { value, .. } | Reference::ClosedForm(value)) => {
                Ok(Target { measure, check, reference: *value })
            }
            _ => Err(Error::input(format!("calibration: `{}` needs `compare` and a fixed reference", check.id))),
        })
        .collect()
}

fn relative_errors(targets: &[Target], inputs: &Values) -> Result<Vec<f64>> {
    let inputs_of = |target: &Target| with_overrides(inputs, &target.check.inputs);
    let runs =
        Runs::execute_here(targets.iter().flat_map(|target| target.measure.requests(&inputs_of(target))).collect());
    let error = |target: &Target| {
        let computed = target.measure.scalar(&runs, &inputs_of(target), &target.check.row)?;
        Ok(if target.reference == 0.0 { computed } else { computed / target.reference - 1.0 })
    };
    targets.iter().map(error).collect()
}

/// The case's own start, then seeded random ones over the middle nine tenths of each range.
fn starts(calibration: &Calibration) -> Vec<Vec<f64>> {
    let mut random = ChaCha8Rng::seed_from_u64(0);
    let own = calibration.fit.values().map(|range| logit(range.share_of(range.start))).collect();
    let others = (1..calibration.starts.unwrap_or(DEFAULT_STARTS))
        .map(|_| calibration.fit.values().map(|_| logit(random.random_range(0.05..0.95))).collect());
    [own].into_iter().chain(others).collect()
}

fn logit(share: f64) -> f64 {
    (share / (1.0 - share)).ln()
}

/// A positive range is spread logarithmically. Its coordinate is unbounded, so the fit cannot leave it.
impl FitRange {
    fn share_of(&self, value: f64) -> f64 {
        let spread = |x: f64| if self.min > 0.0 { x.ln() } else { x };
        (spread(value) - spread(self.min)) / (spread(self.max) - spread(self.min))
    }

    fn value_at(&self, coordinate: f64) -> f64 {
        let (Self { min, max, .. }, share) = (*self, 1.0 / (1.0 + (-coordinate).exp()));
        let value = if min > 0.0 { min * (max / min).powf(share) } else { min + (max - min) * share };
        value.clamp(min, max)
    }
}
