//! Neumann's integral between two cores. Its integrand depends only on the difference of the two positions along z.

use std::f64::consts::TAU;

use super::helix::Helix;
use crate::numerics::extrapolation::richardson;

/// Cut off after whole pitches, the integral errs by even powers of their number, besides a part that is the same
/// for every core.
const TAIL_ORDERS: [f64; 3] = [2.0, 4.0, 6.0];
const FEWEST_PITCHES: f64 = 3.0;

/// Per unit length, between an endless earth wire at `radius` and the core at `angle` from it, up to a constant.
pub(super) fn endless(helix: Helix, radius: f64, angle: f64) -> f64 {
    let part = |range| weighted(helix, radius, angle, range, |_| 1.0);
    let mut reach = FEWEST_PITCHES * (2.0 * helix.wavenumber * radius).ceil() * TAU / helix.wavenumber;
    let mut sums = vec![part([-reach, reach])];
    for level in 0..TAIL_ORDERS.len() {
        sums.push(sums[level] + part([-2.0 * reach, -reach]) + part([reach, 2.0 * reach]));
        reach *= 2.0;
    }
    richardson(&sums, 2.0, &TAIL_ORDERS)
}

/// Between `length` of the earth core and the core at `angle`, which is longer by `overhang` at each end.
pub(super) fn finite(helix: Helix, angle: f64, length: f64, overhang: f64) -> f64 {
    let reach = length + overhang;
    // The length over which the cores face each other at the shift s. It has a kink at each end of the middle range.
    let shared = |s: f64| (reach - s.abs()).min(length);
    let ranges = [[-reach, -overhang], [-overhang, overhang], [overhang, reach]];
    ranges.into_iter().map(|range| weighted(helix, helix.radius, angle, range, shared)).sum()
}

/// ∫ weight(s)·(dl·dl′/r) ds, where the core's point is s further along the axis than that of the wire at `radius`.
fn weighted(helix: Helix, radius: f64, angle: f64, range: [f64; 2], weight: impl Fn(f64) -> f64) -> f64 {
    let (apart, mean) = (radius - helix.radius, (radius * helix.radius).sqrt());
    let (twist, angle) = (helix.wavenumber * mean, angle - TAU * (angle / TAU).round());
    // Where the two are nearest, and a part of that distance.
    let stretch = 1.0 + twist * twist;
    let (peak, finest) = (-angle * mean * twist / stretch, 0.3 * apart.hypot(mean * angle) / stretch);
    helix.integral(range, &[peak], finest, |s| {
        let half_chord_squared = (0.5 * (helix.wavenumber * s + angle)).sin().powi(2);
        let alignment = stretch - 2.0 * twist * twist * half_chord_squared;
        weight(s) * alignment / (s * s + apart * apart + 4.0 * mean * mean * half_chord_squared).sqrt()
    })
}
