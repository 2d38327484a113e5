//! What several of the problems use.

use num_complex::Complex64;

use crate::{Error, Result};

/// Metres: the depth of every planar problem.
pub(super) const DEPTH: f64 = 0.7;

/// The modified Bessel functions [I, K] of any real order, and then their derivatives.
pub(super) fn modified_bessel(order: f64, z: Complex64) -> Result<[[Complex64; 2]; 2]> {
    let failed = |cause| Error::numerical(format!("a Bessel function could not be evaluated ({cause})"));
    let pair = |order| {
        Ok([complex_bessel::besseli(order, z).map_err(failed)?, complex_bessel::besselk(order, z).map_err(failed)?])
    };
    let (here, above): (Result<_>, Result<_>) = (pair(order), pair(order + 1.0));
    let ([i, k], [next_i, next_k]) = (here?, above?);
    Ok([[i, k], [order / z * i + next_i, order / z * k - next_k]])
}

pub(super) fn outside() -> Error {
    Error::numerical("the probe was not found in the mesh")
}
