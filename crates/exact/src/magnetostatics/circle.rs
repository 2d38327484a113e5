//! The field of a circular filament at four points at once, by the arithmetic-geometric mean.
//!
//! The textbook forms subtract K and E, and so lose their digits near the axis and far away. Here the terms that cancel
//! are taken out of Gauss's series for K − E by hand, and every term that is left is positive.

use wide::{CmpGt, f64x4};

/// For μ₀I = 1. The radial and the azimuthal part are divided by the distance ρ from the axis.
pub struct CircleFields {
    pub radial: f64x4,
    pub axial: f64x4,
    pub potential: f64x4,
}

/// `inward` is `radius` − `rho`, which a caller near the wire knows to more digits than the difference has.
#[inline]
pub fn fields(radius: f64x4, rho: f64x4, inward: f64x4, z: f64x4) -> CircleFields {
    let (z2, radius2, product) = (z * z, radius * radius, 4.0 * radius * rho);
    // The floor only ends the iteration for a point on the wire.
    let near2 = (inward * inward + z2).fast_max(1e-60 * radius2);
    let far2 = near2 + product;
    let (near, far) = (near2.sqrt(), far2.sqrt());

    // `term` is cₙ/c₀², and `series` is Σ 2ⁿ⁻¹ cₙ²/c₀⁴ from n = 1, with c₀² = far² − near².
    let (mut mean, mut square) = (0.5 * (near + far), near * far);
    let mut term = 0.25 / mean;
    let (mut series, mut weight) = (term * term, 1.0);
    while (product * term).cmp_gt(1e-8 * mean).any() {
        let geometric = square.sqrt();
        (mean, square) = (0.5 * (mean + geometric), mean * geometric);
        term = 0.25 * product * term * term / mean;
        weight *= 2.0;
        series += weight * term * term;
    }
    let potential = radius2 / mean;
    let (scale, squares) = (potential / (near2 * far2), inward * (radius + rho));
    CircleFields {
        radial: scale * z * (1.0 - 2.0 * (near2 + far2) * series),
        axial: 0.5 * scale * (z2 + squares + 8.0 * rho * rho * series * (z2 - squares)),
        potential: 4.0 * potential * series,
    }
}
