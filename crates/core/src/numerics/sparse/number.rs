//! What real and complex numbers have in common, and the vector operations on both.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Mul, Neg, Sub, SubAssign};

use faer::traits::pulp::Arch;
use num_complex::Complex64;

/// `f64` or `Complex64`.
pub trait Number:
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
    fn imaginary(self) -> f64;
    /// self + j·other. A real number leaves out the second term.
    fn plus_j_times(self, other: Self) -> Self;
    fn conjugate(self) -> Self;
    /// The square of the modulus.
    fn squared(self) -> f64;

    /// `+=` for the innermost loops. That of num-complex is not marked to be inlined, and then keeps them from
    /// vectorising.
    #[inline(always)]
    fn gain(&mut self, other: Self) {
        let sum = *self + other;
        *self = sum;
    }

    /// `-=`, likewise.
    #[inline(always)]
    fn lose(&mut self, other: Self) {
        let difference = *self - other;
        *self = difference;
    }
}

impl Number for f64 {
    const ZERO: Self = 0.0;
    const IS_COMPLEX: bool = false;
    #[inline]
    fn real(self) -> f64 {
        self
    }
    #[inline]
    fn imaginary(self) -> f64 {
        0.0
    }
    #[inline]
    fn plus_j_times(self, _: Self) -> Self {
        self
    }
    #[inline]
    fn conjugate(self) -> Self {
        self
    }
    #[inline]
    fn squared(self) -> f64 {
        self * self
    }
}

impl Number for Complex64 {
    const ZERO: Self = Self::new(0.0, 0.0);
    const IS_COMPLEX: bool = true;
    #[inline]
    fn real(self) -> f64 {
        self.re
    }
    #[inline]
    fn imaginary(self) -> f64 {
        self.im
    }
    #[inline]
    fn plus_j_times(self, other: Self) -> Self {
        Self::new(self.re - other.im, self.im + other.re)
    }
    #[inline]
    fn conjugate(self) -> Self {
        self.conj()
    }
    #[inline]
    fn squared(self) -> f64 {
        self.norm_sqr()
    }
}

/// Runs `work` with this processor's widest vector instructions, as far as it is inlined. No sum is reordered or fused,
/// so the result is the same on every processor.
#[inline(always)]
pub fn vectorised<R>(work: impl FnOnce() -> R) -> R {
    Arch::new().dispatch(work)
}

/// Σ aᵢ bᵢ, without conjugation.
#[inline(always)]
pub fn dot<T: Number>(a: &[f64], b: &[T]) -> T {
    // Four running sums, so that the loop vectorises.
    let ((a_blocks, a_rest), (b_blocks, b_rest)) = (a.as_chunks::<4>(), b[..a.len()].as_chunks::<4>());
    let mut sums = [T::ZERO; 4];
    for (a, b) in a_blocks.iter().zip(b_blocks) {
        (0..4).for_each(|lane| sums[lane].gain(b[lane] * a[lane]));
    }
    a_rest.iter().zip(b_rest).map(|(&a, &b)| b * a).chain(sums).sum()
}

/// target += factor · vector.
#[inline(always)]
pub fn add_scaled<T: Number + Mul<V, Output = T>, V: Copy>(target: &mut [T], factor: T, vector: &[V]) {
    target.iter_mut().zip(vector).for_each(|(target, &value)| target.gain(factor * value));
}

/// The largest modulus; infinite if an entry is NaN.
pub fn largest<T: Number>(vector: &[T]) -> f64 {
    let squares = vector.iter().map(|value| value.squared());
    squares.fold(0.0, |most: f64, square| if square.is_nan() { f64::INFINITY } else { most.max(square) }).sqrt()
}
