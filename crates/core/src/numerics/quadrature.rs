//! Gauss-Legendre rules.

use std::num::NonZeroUsize;

/// A rule that is exact for polynomials of degree up to twice its length, less one.
#[derive(Clone, Debug)]
pub struct GaussRule(gauss_quad::GaussLegendre);

impl GaussRule {
    pub fn new(points: usize) -> Self {
        Self(gauss_quad::GaussLegendre::new(NonZeroUsize::new(points).unwrap_or(NonZeroUsize::MIN)))
    }

    /// Each point in the interval from `start` to `end`, with its weight.
    pub fn over(&self, start: f64, end: f64) -> impl Iterator<Item = (f64, f64)> + Clone + '_ {
        let (middle, half) = (0.5 * (start + end), 0.5 * (end - start));
        self.0.as_node_weight_pairs().iter().map(move |&(node, weight)| (middle + half * node, half * weight))
    }
}
