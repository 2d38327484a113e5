//! Two conducting spheres, by two routes. The first is centred on the origin, and the second on the positive z axis.
//!
//! Charges, capacitances and forces are given over 4πε.

pub mod bispherical;
pub mod images;

use crate::numerics::vector::Vector;

#[derive(Clone, Copy)]
pub struct Pair {
    pub radii: [f64; 2],
    pub gap: f64,
}

impl Pair {
    pub fn distance(&self) -> f64 {
        self.radii[0] + self.radii[1] + self.gap
    }
}

pub trait PairSolution {
    /// C₁₁, C₁₂ and C₂₂ of Maxwell's matrix.
    fn capacitances(&self) -> [f64; 3];
    /// The force on the second sphere along z, and the size of the terms that were added up for it.
    fn force(&self, voltages: [f64; 2], charges: [f64; 2]) -> [f64; 2];
    /// The potential and the field at a point outside both spheres.
    fn field(&self, voltages: [f64; 2], point: Vector) -> (f64, Vector);
}
