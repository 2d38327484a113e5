//! Roots of a function of one variable.

use roots::{Convergency, find_root_brent};

use crate::error::ErrorExt;
use crate::{Error, Result};

/// Stops when the bracket is a few roundings wide.
struct ToRoundOff {
    span: f64,
}

impl Convergency<f64> for ToRoundOff {
    fn is_root_found(&mut self, y: f64) -> bool {
        y == 0.0
    }

    fn is_converged(&mut self, a: f64, b: f64) -> bool {
        (a - b).abs() <= 4.0 * f64::EPSILON * a.abs().max(f64::EPSILON * self.span)
    }

    fn is_iteration_limit_reached(&mut self, iterations: usize) -> bool {
        iterations > 1000
    }
}

/// The root between `low` and `high`, where `function` has opposite signs. `what` names it in the error.
pub fn between(what: &str, low: f64, high: f64, function: impl FnMut(f64) -> f64) -> Result<f64> {
    find_root_brent(low, high, function, &mut ToRoundOff { span: (high - low).abs() })
        .map_err(|cause| Error::numerical(format!("{what} was not found between {low} and {high} ({cause})")))
}

/// The point between `low` and `high` at which `is_past` turns true, to the last bit.
pub(super) fn bisect(mut low: f64, mut high: f64, is_past: impl Fn(f64) -> bool) -> f64 {
    loop {
        let middle = 0.5 * (low + high);
        if !(low < middle && middle < high) {
            return middle;
        }
        *(if is_past(middle) { &mut high } else { &mut low }) = middle;
    }
}
