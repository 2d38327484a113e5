//! The inductance and the field of endless helices, as Fourier series with modified Bessel functions.
//!
//! ```text
//! M(θ) = −4·p·q·Σ cos(mθ)·I′ₘ(m·p)·K′ₘ(m·q),   with p ≤ q the twists, 2π·radius/pitch, of the two helices
//! ```
//!
//! The term m = 0 is the same for every phase, and is left out of each series.

use super::helix::{Helix, Point};
use crate::Result;
use crate::numerics::complex_bessel::scaled_k;

/// The terms fall only like 1/m, but they oscillate. Faded out by an error function, their sum converges like a
/// Gaussian in (terms · least angle / sharpness), which these two make 1e-12.
const TERMS_PER_CORE: usize = 20;
const FADE_SHARPNESS: f64 = 11.0;
/// A series between two radii ends where its terms have fallen by this many nepers.
const DECAY: f64 = 32.0;

/// Per unit length, between the earth core and the core at each angle, which is a multiple of a turn over `cores`.
pub(super) fn inductances(twist: f64, cores: usize, angles: [f64; 3]) -> Result<[f64; 3]> {
    let terms = TERMS_PER_CORE * cores;
    let fade = |order: usize| 0.5 * libm::erfc(FADE_SHARPNESS * (order as f64 / terms as f64 - 0.5));
    series([twist; 2], (1..terms).map(|order| (order, fade(order))), angles)
}

/// The same for the mean over evenly spaced `wires` on a wider helix. Only multiples of their number survive it.
pub(super) fn concentric(twists: [f64; 2], wires: usize, angles: [f64; 3]) -> Result<[f64; 3]> {
    series(twists, (wires..=last_order(twists)).step_by(wires).map(|order| (order, 1.0)), angles)
}

fn series(twists: [f64; 2], orders: impl Iterator<Item = (usize, f64)>, angles: [f64; 3]) -> Result<[f64; 3]> {
    let mut sums = [0.0; 3];
    for (order, weight) in orders {
        let Product { value, slopes } = Product::new(order, twists)?;
        let coefficient = -4.0 * weight * twists[0] * twists[1] * value * slopes[0] * slopes[1];
        sums.iter_mut().zip(angles).for_each(|(sum, angle)| *sum += coefficient * (order as f64 * angle).cos());
    }
    Ok(sums)
}

/// The flux density [radial, azimuthal, axial] of a unit current in the core at each angle, at a place [r, φ, z].
///
/// Outside the cores this is the paper's eqs. 4 to 6. Our copy has lost them, so they are derived again from the
/// series of 1/r that its text describes. Inside, I and K change places.
pub(super) fn fields(helix: Helix, angles: [f64; 3], [radius, azimuth, z]: [f64; 3]) -> Result<[Point; 3]> {
    let (k, radius) = (helix.wavenumber, radius.max(1e-12 * helix.radius));
    let twists = [k * radius.min(helix.radius), k * radius.max(helix.radius)];
    let (of_core, of_place) = if radius > helix.radius { (0, 1) } else { (1, 0) };
    let mut sums = [Point::zeros(); 3];
    for order in 1..=last_order(twists) {
        let Product { value, slopes } = Product::new(order, twists)?;
        let amplitude = 4.0 * helix.twist() * k * order as f64 * value * slopes[of_core];
        for (sum, angle) in sums.iter_mut().zip(angles) {
            let (sine, cosine) = (order as f64 * (azimuth - angle - k * z)).sin_cos();
            *sum += amplitude * Point::new(slopes[of_place] * sine, cosine / (k * radius), -cosine);
        }
    }
    Ok(sums)
}

/// From one order to the next, the terms between two twists fall at least by their ratio and by their difference.
fn last_order([inner, outer]: [f64; 2]) -> usize {
    let fall = (outer / inner).ln().max(outer - inner);
    if fall > -f64::MIN_POSITIVE.ln() { 0 } else { 2 + (DECAY / fall) as usize }
}

/// Iₙ(x)·Kₙ(y), for x ≤ y. The functions themselves overflow.
struct Product {
    value: f64,
    /// I′ₙ/Iₙ at x, and K′ₙ/Kₙ at y.
    slopes: [f64; 2],
}

impl Product {
    /// x and y are the order times the twists.
    ///
    /// By their Wronskian Iₙ·Kₙ is 1/(x·(Iₙ₊₁/Iₙ + Kₙ₊₁/Kₙ)), and the ratios have stable recurrences: upwards for K,
    /// and downwards from far above for I.
    fn new(order: usize, twists: [f64; 2]) -> Result<Self> {
        let arguments @ [x, y] = twists.map(|twist| order as f64 * twist);
        let lowest = [scaled_k(0.0, x.into())?.re, scaled_k(0.0, y.into())?.re];
        let mut k_ratios = [scaled_k(1.0, x.into())?.re / lowest[0], scaled_k(1.0, y.into())?.re / lowest[1]];
        let mut k_fall = (x - y).exp() * lowest[1] / lowest[0];
        for n in 1..=order {
            k_fall *= k_ratios[1] / k_ratios[0];
            k_ratios = [0, 1].map(|which| k_ratios[which].recip() + 2.0 * n as f64 / arguments[which]);
        }
        let orders = (order + 1..order + 13 + (40.0 * x).sqrt() as usize).rev();
        let i_ratio = orders.fold(0.0, |above, n| (2.0 * n as f64 / x + above).recip());
        Ok(Self {
            value: k_fall / (x * (i_ratio + k_ratios[0])),
            slopes: [twists[0].recip() + i_ratio, twists[1].recip() - k_ratios[1]],
        })
    }
}
