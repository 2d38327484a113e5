//! The static fields of magnets and currents in free space, in forms that keep their digits near and far.

pub mod block;
pub mod circle;
pub mod conductor;
pub mod far;
pub mod filament;
pub mod frustum;
pub mod line;
pub mod magnet;
pub mod panels;
pub mod sector;
#[cfg(test)]
pub mod testing;
pub mod thick;

use crate::Result;
use crate::constants::MU_0;
use crate::error::refusal;
use crate::frame::Frame;
use crate::interface::Parameter;
use crate::numerics::vector::{Vector, scaled, sum};

/// A point on a surface is moved this part of the body's size to one side of it.
const BESIDE: f64 = 1e-15;

/// Two vector fields at one point, or `None` where they are infinite.
pub type Pair = Option<[Vector; 2]>;

/// Two fields at the user's points, from a function of four points in the body's coordinates.
///
/// `singular` names the place at which the function gives `None`.
pub fn at_points(
    points: &[Vector],
    frame: &Frame,
    singular: &str,
    fields: impl Fn([Vector; 4]) -> [Pair; 4],
) -> Result<[Vec<Vector>; 2]> {
    let (mut first, mut second) = (Vec::with_capacity(points.len()), Vec::with_capacity(points.len()));
    for four in points.chunks(4) {
        let found = fields(std::array::from_fn(|k| frame.local_point(four[k.min(four.len() - 1)])));
        for (point, pair) in four.iter().zip(found) {
            let Some([a, b]) = pair else {
                return Err(refusal("singular-point", format_args!("points_m: {} lies {singular}", point.to_value())));
            };
            first.push(frame.global(a));
            second.push(frame.global(b));
        }
    }
    Ok([first, second])
}

/// `field` at each of four points. The copies that fill up the last four of a list cost nothing.
pub fn one_by_one(points: [Vector; 4], field: impl Fn(Vector) -> Pair) -> [Pair; 4] {
    let mut found = [None; 4];
    for k in 0..4 {
        found[k] = if k > 0 && points[k] == points[k - 1] { found[k - 1] } else { field(points[k]) };
    }
    found
}

/// The fields of a first body and a second, whose own coordinates are `frame`.
pub fn with_second(
    first: [Pair; 4],
    points: [Vector; 4],
    frame: &Frame,
    second: impl Fn([Vector; 4]) -> [Pair; 4],
) -> [Pair; 4] {
    let second = second(points.map(|point| frame.local_point(point)));
    std::array::from_fn(|k| first[k].zip(second[k]).map(|(a, b)| [0, 1].map(|i| sum(a[i], frame.global(b[i])))))
}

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
