//! What the diagnosis knows of one judged point.

use std::collections::HashMap;

use crate::suite::judge::{Outcome, Verdict};
use crate::suite::outside::point::Point;

/// Beside its blunder, a solver may have an error of its own of this size.
pub(super) const OWN_ERROR: f64 = 0.02;
/// A cause may leave this part of the error that it explains.
pub(super) const LEFT: f64 = 0.1;

pub(in crate::suite::outside) struct Row<'p> {
    pub(super) point: &'p Point<'p>,
    pub(super) computed: f64,
    /// What a right solver gives: the converged value, the corrected figure or the reference.
    pub(super) target: f64,
    pub(super) tolerance: f64,
    pub(super) has_failed: bool,
}

/// The points of one table that have a result, a reference and a tolerance.
///
/// `outcomes` are those of the table's rows, and `checks` gives the check that decides each of them.
pub(in crate::suite::outside) fn rows<'p>(
    points: &'p [Point<'p>],
    outcomes: &[Option<Outcome>],
    checks: &HashMap<&str, &Outcome>,
) -> Vec<Row<'p>> {
    let by_id: HashMap<&str, &Outcome> =
        outcomes.iter().flatten().map(|outcome| (outcome.id.as_str(), outcome)).collect();
    let row = |point: &'p Point<'p>| {
        let (own, check) = (by_id.get(point.check.id.as_str())?, checks.get(point.check.id.as_str())?);
        let (computed, target, tolerance) = (own.computed?, point.check.converged.or(own.target())?, check.tolerance?);
        let is_blamed = check.id == own.id || (computed - target).abs() > tolerance;
        Some(Row { point, computed, target, tolerance, has_failed: check.verdict == Verdict::Fail && is_blamed })
    };
    points.iter().filter_map(row).collect()
}

impl Row<'_> {
    /// Whether `value` would have done, give or take `own_error` as a part of the reference.
    pub(super) fn fits(&self, value: f64, own_error: f64) -> bool {
        (value - self.target).abs() <= self.tolerance.max(own_error * self.target.abs())
    }

    /// Whether the row is as good as right, once a cause is allowed for and has left `mended` of the result.
    pub(super) fn is_explained(&self, mended: f64, own_error: f64) -> bool {
        let is_mostly_gone = (mended - self.target).abs() < LEFT * (self.computed - self.target).abs();
        self.fits(mended, own_error) && (is_mostly_gone || !self.has_failed)
    }

    /// The same for a cause that would have given the result `expected`.
    pub(super) fn is_explained_as(&self, expected: f64) -> bool {
        let left = (self.computed - expected).abs();
        let is_near = left <= self.tolerance.max(OWN_ERROR * expected.abs());
        is_near && (left < LEFT * (self.computed - self.target).abs() || !self.has_failed)
    }

    /// Whether the reference is far enough from zero to have a sign and a ratio.
    pub(super) fn is_telling(&self) -> bool {
        self.target.abs() > 2.0 * self.tolerance
    }

    /// Whether the result is a torque or a thrust.
    pub(super) fn is_drive(&self) -> bool {
        self.point.output().contains("torque") || self.point.output().contains("thrust")
    }

    /// Its place in an array, such as the number of a mode.
    pub(super) fn index(&self) -> Option<f64> {
        self.point.check.row.text("index")?.parse().ok()
    }
}
