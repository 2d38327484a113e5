//! What real and complex numbers have in common, and the vector operations on both.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Mul, Neg, Sub, SubAssign};

use num_complex::Complex64;

use super::Matrix;
use super::backend::{self, Inverse};

/// `f64` or `Complex64`.
pub(crate) trait Scalar:
    Copy
    + Send
    + Sync
    + 'static
    + PartialEq
    + From<f64>
    + Sum
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Mul<f64, Output = Self>
    + AddAssign
    + SubAssign
{
    const ZERO: Self;
    const IS_COMPLEX: bool;
    fn real(self) -> f64;
    fn conjugate(self) -> Self;
    /// The square of the modulus.
    fn squared(self) -> f64;
    /// The bare factors by LU with pivoting. Callers use [`Matrix::factorize`].
    fn pivoted(matrix: &Matrix<Self>) -> Option<Inverse<Self>>;
    /// The bare factors by a faster method that may be unstable, if one applies.
    fn unpivoted(matrix: &Matrix<Self>) -> Option<Inverse<Self>>;
}

impl Scalar for f64 {
    const ZERO: Self = 0.0;
    const IS_COMPLEX: bool = false;
    fn real(self) -> f64 {
        self
    }
    fn conjugate(self) -> Self {
        self
    }
    fn squared(self) -> f64 {
        self * self
    }
    fn pivoted(matrix: &Matrix) -> Option<Inverse<Self>> {
        backend::lu(matrix)
    }
    fn unpivoted(matrix: &Matrix) -> Option<Inverse<Self>> {
        backend::ldlt(matrix)
    }
}

impl Scalar for Complex64 {
    const ZERO: Self = Self::new(0.0, 0.0);
    const IS_COMPLEX: bool = true;
    fn real(self) -> f64 {
        self.re
    }
    fn conjugate(self) -> Self {
        self.conj()
    }
    fn squared(self) -> f64 {
        self.norm_sqr()
    }
    fn pivoted(matrix: &Matrix<Self>) -> Option<Inverse<Self>> {
        backend::lu(matrix)
    }
    fn unpivoted(matrix: &Matrix<Self>) -> Option<Inverse<Self>> {
        backend::ldu(matrix)
    }
}

/// Σ aᵢ bᵢ, without conjugation.
pub(crate) fn dot<T: Scalar>(a: &[f64], b: &[T]) -> T {
    // Four running sums, so that the loop vectorises.
    let ((a_blocks, a_rest), (b_blocks, b_rest)) = (a.as_chunks::<4>(), b[..a.len()].as_chunks::<4>());
    let mut sums = [T::ZERO; 4];
    for (a, b) in a_blocks.iter().zip(b_blocks) {
        (0..4).for_each(|lane| sums[lane] += b[lane] * a[lane]);
    }
    a_rest.iter().zip(b_rest).map(|(&a, &b)| b * a).chain(sums).sum()
}

/// target += factor · vector.
pub(crate) fn add_scaled<T: Scalar + Mul<V, Output = T>, V: Copy>(target: &mut [T], factor: T, vector: &[V]) {
    target.iter_mut().zip(vector).for_each(|(target, &value)| *target += factor * value);
}

/// The largest modulus; infinite if an entry is NaN.
pub(crate) fn largest<T: Scalar>(vector: &[T]) -> f64 {
    let squares = vector.iter().map(|value| value.squared());
    squares.fold(0.0, |most: f64, square| if square.is_nan() { f64::INFINITY } else { most.max(square) }).sqrt()
}
