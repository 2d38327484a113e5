//! The section of a slit coaxial line, with lengths in radii of its core, and what each method finds for it.

use num_complex::Complex64;

/// A probe within this part of a conductor's radius from its surface is on it.
pub const ON_SURFACE: f64 = 1e-12;

/// The cross-section.
#[derive(Clone, Copy, Debug)]
pub struct Section {
    pub shield_radius: f64,
    /// Radians.
    pub half_slit: f64,
}

impl Section {
    pub fn is_on_shield(self, point: Complex64) -> bool {
        let (radius, angle) = point.to_polar();
        (radius / self.shield_radius - 1.0).abs() <= ON_SURFACE && angle.abs() >= self.half_slit - ON_SURFACE
    }
}

/// The charges of a line whose shield is at 0 and whose inner conductor is at 1.
pub trait Charges {
    /// 2πε₀/C′, which is ln(b/a) without a slit.
    fn elastance(&self) -> f64;
    /// Potential and electric field at a point outside the inner conductor.
    fn at(&self, point: Complex64) -> (f64, Complex64);
}
