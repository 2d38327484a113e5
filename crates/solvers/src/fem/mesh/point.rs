//! Points of the plane, and their form as complex numbers.

use num_complex::Complex64;

/// [x, y] in metres; [r, z] in an axisymmetric problem.
pub(crate) type Point = [f64; 2];

/// The point at a radius and an angle in radians.
pub(crate) fn polar(radius: f64, angle: f64) -> Point {
    [radius * angle.cos(), radius * angle.sin()]
}

pub(super) fn complex([x, y]: Point) -> Complex64 {
    Complex64::new(x, y)
}

pub(super) fn point(z: Complex64) -> Point {
    [z.re, z.im]
}
