//! A sphere in a uniform magnetic field B₀ along z. The vector potential circles the axis, and is B₀·g(r)·r·sin θ.

pub mod closed_form;
pub mod stepped;

use num_complex::Complex64;

use crate::numerics::vector::{Vector, length};

/// The field at one distance from the centre, for an applied field of 1.
#[derive(Clone, Copy, Default)]
pub struct Profile {
    pub g: Complex64,
    /// r·dg/dr.
    pub slope: Complex64,
    /// dg/dt, with time in units of μσa².
    pub rate: Complex64,
}

/// What a solid sphere does in an applied field of 1.
pub struct Response {
    /// The sphere's own flux density at its pole.
    pub dipole: Complex64,
    /// The integral of |rate|²·r⁴ from the centre to the surface, with r in units of the radius.
    pub heat: f64,
    /// One for each radius that was asked for.
    pub inside: Vec<Profile>,
}

impl Profile {
    /// The field at `radii` from the centre: the applied one, and that of the sphere's dipole.
    pub fn outside(applied: f64, dipole: Complex64, radii: f64) -> Self {
        let own = 0.5 * dipole / radii.powi(3);
        Self { g: 0.5 * applied + own, slope: -3.0 * own, rate: Complex64::ZERO }
    }

    pub fn flux_density(&self, point: Vector) -> [Complex64; 3] {
        let r = length(point);
        let [x, y, z] = point.map(|along| if r > 0.0 { along / r } else { 0.0 });
        [-self.slope * x * z, -self.slope * y * z, 2.0 * self.g + self.slope * (x * x + y * y)]
    }
}
