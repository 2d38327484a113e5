//! Gauss's rule on panels that are graded towards zero.

use std::iter::successors;
use std::sync::LazyLock;

use crate::numerics::quadrature::GaussRule;

static RULE: LazyLock<GaussRule> = LazyLock::new(|| GaussRule::new(16));

/// Points and weights from 0 to `end`. The panels start `first` wide, and double until they are `widest`.
///
/// A panel integrates exp(jkx) to round-off if it is at most 16/k wide.
pub(crate) fn graded(first: f64, widest: f64, end: f64) -> impl Iterator<Item = (f64, f64)> + Clone {
    let next = move |&(_, to): &(f64, f64)| (to < end).then(|| (to, end.min(to + to.min(widest))));
    successors(Some((0.0, first.min(widest).min(end))), next).flat_map(|(from, to)| RULE.over(from, to))
}
