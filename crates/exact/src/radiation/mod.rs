//! The mathematics of dipoles in open space, over a ground, and of a sphere in a plane wave.

pub mod half_space;
pub mod hankel;
pub mod laplace;
pub mod layered_earth;
pub mod medium;
pub mod mie;
pub mod riccati;
#[cfg(test)]
mod tests;

use std::f64::consts::TAU;

use num_complex::Complex64;

use crate::interface::Record;
use crate::numerics::quadrature::GaussRule;
use crate::numerics::vector::{Vector, dot, length};

/// The peak phasor of a vector.
pub type Phasor = [Complex64; 3];

/// The relative error to which a solution is held. A larger one gets a warning.
const PROMISED_ERROR: f64 = 1e-9;

pub fn size(phasor: &[Complex64]) -> f64 {
    phasor.iter().fold(0.0, |size, part| part.norm().hypot(size))
}

/// Adds `factor` times `term` to `total`.
pub fn add(total: &mut Phasor, factor: impl Into<Complex64>, term: [impl Into<Complex64>; 3]) {
    let factor = factor.into();
    total.iter_mut().zip(term).for_each(|(total, term)| *total += factor * term.into());
}

/// The real part of E × H*/2.
pub fn poynting([e, h]: [Phasor; 2]) -> Vector {
    [(1, 2), (2, 0), (0, 1)].map(|(a, b)| 0.5 * (e[a] * h[b].conj() - e[b] * h[a].conj()).re)
}

/// Directions with their solid angles, on this many circles of latitude. They integrate a polynomial of degree below
/// twice that number, if it has at most 7 periods about the z axis.
pub fn directions(circles: usize) -> Vec<(Vector, f64)> {
    let circle = |(z, weight): (f64, f64)| {
        let radius = (1.0 - z * z).sqrt();
        let angles = (0..8).map(|k| (TAU * f64::from(k) / 8.0).sin_cos());
        angles.map(move |(sin, cos)| ([radius * cos, radius * sin, z], weight * TAU / 8.0))
    };
    GaussRule::new(circles).over(-1.0, 1.0).flat_map(circle).collect()
}

/// Puts a point back on the plane z = 0, if only the rounding of its placement about `centre` took it off.
pub fn levelled(point: Vector, centre: Vector) -> Vector {
    let is_on_plane = point[2].abs() <= 8.0 * f64::EPSILON * (length(point) + length(centre));
    [point[0], point[1], if is_on_plane { 0.0 } else { point[2] }]
}

/// Cylindrical coordinates of a point, about the vertical through a source.
pub struct Bearing {
    /// The horizontal distance ρ.
    pub offset: f64,
    /// The unit vectors along ρ, φ and z. On the vertical itself they are those along x, y and z.
    axes: [Vector; 3],
}

impl Bearing {
    pub fn new(source: Vector, point: Vector) -> Self {
        let (x, y) = (point[0] - source[0], point[1] - source[1]);
        let offset = x.hypot(y);
        let (cos, sin) = if offset > 0.0 { (x / offset, y / offset) } else { (1.0, 0.0) };
        Self { offset, axes: [[cos, sin, 0.0], [-sin, cos, 0.0], [0.0, 0.0, 1.0]] }
    }

    pub fn cylindrical(&self, vector: Vector) -> Vector {
        self.axes.map(|axis| dot(axis, vector))
    }

    pub fn cartesian(&self, parts: Phasor) -> Phasor {
        [0, 1, 2].map(|k| (0..3).map(|axis| parts[axis] * self.axes[axis][k]).sum())
    }
}

/// The largest part of a result that rounding may have taken, where its terms cancel.
#[derive(Default)]
pub struct Rounding(f64);

impl Rounding {
    /// Notes a result of this size, whose terms add up to `terms` without their signs.
    pub fn note(&mut self, result: f64, terms: f64) {
        if result > 0.0 {
            self.0 = self.0.max(f64::EPSILON * terms / result);
        }
    }

    pub fn warn(&self, record: &mut Record) {
        if self.0 > PROMISED_ERROR {
            let error = format!("the terms of a result nearly cancel, so it may be off by {:.0e} of its size", self.0);
            record.warn("digits-lost", error);
        }
    }
}
