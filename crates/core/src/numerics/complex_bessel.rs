//! Bessel functions of any real order and a complex argument.

use num_complex::Complex64;

use crate::error::ErrorExt;
use crate::{Error, Result};

/// J(z).
pub fn j(order: f64, z: Complex64) -> Result<Complex64> {
    complex_bessel::besselj(order, z).map_err(|cause| failure("J", order, z, cause))
}

/// I(z) over exp(|Re z|), which does not overflow.
pub fn scaled_i(order: f64, z: Complex64) -> Result<Complex64> {
    complex_bessel::besseli_scaled(order, z).map_err(|cause| failure("I", order, z, cause))
}

/// K(z) times exp(z), which does not underflow.
pub fn scaled_k(order: f64, z: Complex64) -> Result<Complex64> {
    complex_bessel::besselk_scaled(order, z).map_err(|cause| failure("K", order, z, cause))
}

/// [I, K], and then their derivatives. They overflow where Re z exceeds about 700.
pub fn modified_with_slopes(order: f64, z: Complex64) -> Result<[[Complex64; 2]; 2]> {
    let pair = |order| Ok([scaled_i(order, z)? * z.re.abs().exp(), scaled_k(order, z)? * (-z).exp()]);
    let ([i, k], [next_i, next_k]) = (pair(order)?, pair(order + 1.0)?);
    Ok([[i, k], [order / z * i + next_i, order / z * k - next_k]])
}

fn failure(kind: &str, order: f64, z: Complex64, cause: complex_bessel::Error) -> Error {
    Error::numerical(format!("the Bessel function {kind} of order {order} was not found at {z} ({cause})"))
}
