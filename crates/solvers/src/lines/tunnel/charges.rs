//! What each method finds, and how large it may be.

use num_complex::Complex64;

/// The dense system then takes about two seconds and 130 MB.
pub(super) const MOST_UNKNOWNS: usize = 4000;

/// The charges on all conductors.
pub(super) trait Charges {
    /// 2πε₀/C′ (eqs. 8 and 9).
    fn elastance(&self) -> f64;
    /// Potential and electric field.
    fn at(&self, point: Complex64) -> (f64, Complex64);
}
