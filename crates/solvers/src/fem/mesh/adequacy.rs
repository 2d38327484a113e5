//! Whether a mesh that somebody else made is fine enough.

use super::Mesh;
use crate::Result;

/// The factor of safety on an estimate from two solutions.
const SAFETY: f64 = 1.25;

impl Mesh {
    /// The mesh with each triangle cut into four, `times` times over.
    pub fn refined_times(&self, times: usize) -> Result<Self> {
        (0..times).try_fold(self.clone(), |mesh, _| mesh.refined())
    }

    /// An estimate of the largest relative error of `values`, if that is above `bound`.
    ///
    /// `solve` gives such values on a mesh at an order; these came from this mesh after `refinements`, at `order`. They
    /// must converge like an energy. At worst, at the edge of a thin sheet, its error goes like size/(order + 1)². A
    /// coarser solution is cheap and mostly settles the matter. Only if it does not is a finer one made.
    pub fn error_above(
        &self,
        bound: f64,
        values: &[f64],
        (order, refinements): (usize, usize),
        solve: impl Fn(&Self, usize) -> Result<Vec<f64>>,
    ) -> Option<f64> {
        let estimate = |other_order: usize, other_refinements: usize| {
            let others = solve(&self.refined_times(other_refinements).ok()?, other_order).ok()?;
            let change = values.iter().zip(others).map(|(own, other)| (other / own - 1.0).abs()).fold(0.0, f64::max);
            let error_ratio = ((order + 1) as f64 / (other_order + 1) as f64).powi(2)
                * (1 << (refinements - other_refinements)) as f64;
            Some(SAFETY * change / (error_ratio - 1.0).abs())
        };
        let by_coarser = match (order, refinements) {
            (1, 0) => None,
            (_, 0) => estimate(order - 1, 0),
            _ => estimate(order, refinements - 1),
        };
        if by_coarser.is_some_and(|error| error <= bound) {
            return None;
        }
        estimate(order + 1, refinements).or(by_coarser).filter(|error| *error > bound)
    }
}
