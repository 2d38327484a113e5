//! The static fields of magnets and currents in free space, in forms that keep their digits near and far.

pub mod block;
pub mod circle;
pub mod conductor;
pub mod far;
pub mod filament;
pub mod frustum;
pub mod lanes;
pub mod line;
pub mod magnet;
pub mod panels;
pub mod sector;
#[cfg(test)]
pub mod testing;
pub mod thick;

use crate::constants::MU_0;
use crate::numerics::vector::{Vector, scaled, sum};

/// A point on a surface is moved this part of the body's size to one side of it.
const BESIDE: f64 = 1e-15;

/// Two vector fields at one point, or `None` where they are infinite.
pub type Pair = Option<[Vector; 2]>;

/// B and H, from μ₀H and the polarisation at the point.
#[inline]
pub fn flux_density_and_field(stray_t: Vector, polarisation_t: Vector) -> [Vector; 2] {
    [sum(stray_t, polarisation_t), scaled(1.0 / MU_0, stray_t)]
}

pub fn add(total: &mut Vector, factor: f64, vector: Vector) {
    *total = sum(*total, scaled(factor, vector));
}

pub fn turned_about_z([x, y, z]: Vector, angle: f64) -> Vector {
    let (sin, cos) = angle.sin_cos();
    [cos * x - sin * y, sin * x + cos * y, z]
}
