//! The saturation curve of a steel.

use std::f64::consts::FRAC_PI_2;
use std::sync::Arc;

use crate::Result;
use crate::constants::MU_0;
use crate::error::require;
use crate::numerics::quadrature::GaussRule;
use crate::numerics::sparse::{dot, vectorised};

/// A saturation curve, as the reluctivity ν = H/B in m/H against B in tesla. H must rise with B.
#[derive(Clone)]
pub(crate) struct BhCurve(Arc<dyn Fn(f64) -> f64 + Send + Sync>);

impl BhCurve {
    pub fn from_reluctivity(reluctivity: impl Fn(f64) -> f64 + Send + Sync + 'static) -> Self {
        Self(Arc::new(reluctivity))
    }

    /// A monotone cubic H(B) through points [B in T, H in A/m]. Beyond the last it has the slope of vacuum.
    pub fn from_table(points: &[[f64; 2]]) -> Result<Self> {
        let origin = (points.first() != Some(&[0.0, 0.0])).then_some([0.0, 0.0]);
        let knots: Vec<[f64; 2]> = origin.into_iter().chain(points.iter().copied()).collect();
        require!(knots.len() > 1, "a B-H table needs a point besides the origin");
        for pair in knots.windows(2) {
            let rises = (0..2).all(|k| pair[0][k] < pair[1][k] && pair[1][k].is_finite());
            require!(rises, "B and H must both rise from 0 along a B-H table, but do not at B = {} T", pair[1][0]);
        }
        let steps: Vec<_> = knots.windows(2).map(|pair| (pair[1][0] - pair[0][0], pair[1][1] - pair[0][1])).collect();
        let secant = |k: usize| steps[k].1 / steps[k].0;
        // Fritsch and Butland's weighted harmonic mean (from memory) keeps the cubic monotone.
        let inner = (1..steps.len()).map(|k| {
            let (left, right) = (steps[k - 1].0 + 2.0 * steps[k].0, 2.0 * steps[k - 1].0 + steps[k].0);
            (left + right) / (left / secant(k - 1) + right / secant(k))
        });
        let last = (1.0 / MU_0).min(2.0 * secant(steps.len() - 1));
        let slopes: Vec<f64> = [secant(0)].into_iter().chain(inner).chain([last]).collect();
        Ok(Self::from_reluctivity(move |b| {
            let k = knots.partition_point(|knot| knot[0] <= b).saturating_sub(1);
            let [b0, h0] = knots[k];
            let Some(&(width, rise)) = steps.get(k) else { return (h0 + (b - b0) / MU_0) / b };
            let (t, start, end) = ((b - b0) / width, slopes[k] * width, slopes[k + 1] * width);
            let h = h0 + t * (start + t * (3.0 * rise - 2.0 * start - end + t * (start + end - 2.0 * rise)));
            if b > 0.0 { h / b } else { slopes[0] }
        }))
    }

    pub fn reluctivity(&self, flux_density: f64) -> f64 {
        self.0(flux_density)
    }

    /// The curve for time-harmonic problems: the fundamental of H for a sinusoidal B, against the peak of B.
    pub fn effective(reluctivity: impl Fn(f64) -> f64 + Send + Sync + 'static) -> Self {
        const POINTS: usize = 16;
        let samples: Vec<_> = GaussRule::new(POINTS).over(0.0, FRAC_PI_2).collect();
        let sines: [f64; POINTS] = std::array::from_fn(|k| samples.get(k).map_or(0.0, |(x, _)| x.sin()));
        let weights: [f64; POINTS] = std::array::from_fn(|k| {
            samples.get(k).map_or(0.0, |(_, weight)| weight * 2.0 / FRAC_PI_2 * sines[k].powi(2))
        });
        Self::from_reluctivity(move |b| {
            vectorised(
                #[inline(always)]
                || {
                    let mut values = sines;
                    for value in &mut values {
                        *value = reluctivity(b * *value);
                    }
                    dot(&weights, &values)
                },
            )
        })
    }
}
