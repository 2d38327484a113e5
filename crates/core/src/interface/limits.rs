//! The range that a numeric input must lie in.

use std::fmt;
use std::ops::{Bound, RangeBounds};

use super::Value;
use crate::Result;
use crate::error::require;

/// Bounds on every number in a value. NaN and the infinities are outside all limits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Limits(Bound<f64>, Bound<f64>);

pub const ANY: Limits = Limits(Bound::Unbounded, Bound::Unbounded);
pub const POSITIVE: Limits = above(0.0);

pub const fn above(low: f64) -> Limits {
    Limits(Bound::Excluded(low), Bound::Unbounded)
}

pub const fn at_least(low: f64) -> Limits {
    Limits(Bound::Included(low), Bound::Unbounded)
}

pub const fn within(low: f64, high: f64) -> Limits {
    at_least(low).at_most(high)
}

impl Limits {
    pub const fn below(self, high: f64) -> Self {
        Self(self.0, Bound::Excluded(high))
    }

    pub const fn at_most(self, high: f64) -> Self {
        Self(self.0, Bound::Included(high))
    }

    /// Whether every number is within the limits. It takes no branch for each, since there may be millions.
    pub(super) fn admit(&self, numbers: &[f64]) -> bool {
        let closed = |bound: Bound<f64>, inward: fn(f64) -> f64, widest: f64| match bound {
            Bound::Included(x) => x,
            Bound::Excluded(x) => inward(x),
            Bound::Unbounded => widest,
        };
        let low = closed(self.0, f64::next_up, f64::MIN).max(f64::MIN);
        let high = closed(self.1, f64::next_down, f64::MAX).min(f64::MAX);
        numbers.iter().filter(|&&x| (low <= x) & (x <= high)).count() == numbers.len()
    }

    pub fn check(&self, value: &Value) -> Result<()> {
        match value {
            Value::Number(number) => {
                require!(code: "out-of-range", number.is_finite(), "must be a finite number, not {value}");
                require!(code: "out-of-range", (self.0, self.1).contains(number), "must be {self}, not {value}");
                Ok(())
            }
            Value::List(items) => items.iter().try_for_each(|item| self.check(item)),
            _ => Ok(()),
        }
    }
}

impl fmt::Display for Limits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words = |bound: Bound<f64>, included: &str, excluded: &str| match bound {
            Bound::Included(x) => Some(format!("{included} {}", Value::Number(x))),
            Bound::Excluded(x) => Some(format!("{excluded} {}", Value::Number(x))),
            Bound::Unbounded => None,
        };
        let sides = [words(self.0, "at least", "above"), words(self.1, "at most", "below")];
        f.write_str(&sides.into_iter().flatten().collect::<Vec<_>>().join(" and "))
    }
}
