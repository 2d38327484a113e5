//! A field whose value u is tied to one number U for each turn, by an energy ∫ w·(u − U)².
//!
//! A stiff tie on the surface makes an electrode or a perfect conductor, a softer one a surface impedance, and one
//! throughout the section gives the eddy currents.

use faer::Mat;

use super::section::{COPPER, turn_name};
use crate::Result;
use crate::fem::{At, Nodal, Space};
use crate::numerics::sparse::{Factors, Matrix, Scalar};

/// Turns that are solved for at once.
const BATCH: usize = 16;

#[derive(Clone, Copy)]
pub(super) enum Tied {
    Surfaces,
    Sections,
}

pub(super) struct Ties {
    /// ∫ w·u·v over all turns.
    mass: Matrix,
    /// For each turn, the entries of ∫ w·v that are not zero.
    loads: Vec<Vec<(usize, f64)>>,
    /// For each turn, ∫ w.
    totals: Vec<f64>,
}

impl Ties {
    pub fn new(space: &Space, turns: usize, tied: Tied, weight: impl Fn(&At) -> f64) -> Result<Self> {
        let names: Vec<String> = (0..turns).map(turn_name).collect();
        let names: Vec<&str> = names.iter().map(String::as_str).collect();
        let domain = |boundary: &str, regions: &[&str]| match tied {
            Tied::Surfaces => space.along(boundary),
            Tied::Sections => space.over(regions),
        };
        let mass = domain(COPPER, &names)?.bilinear(|u, v, at| weight(at) * u.value * v.value);
        let (mut loads, mut totals) = (Vec::new(), Vec::new());
        for &name in &names {
            let turn = domain(name, &[name])?;
            let load = turn.linear(|v, at| weight(at) * v.value);
            loads.push(load.into_iter().enumerate().filter(|(_, entry)| *entry != 0.0).collect());
            totals.push(turn.integral(&weight));
        }
        Ok(Self { mass, loads, totals })
    }

    /// The matrix of the whole energy in the turns' U, with the field eliminated. The ties are `strength` times w.
    pub fn condensed<T: Scalar>(&self, stiffness: &Matrix, strength: T) -> Result<Mat<T>> {
        let (factors, size, turns) = (self.factors(stiffness, strength)?, self.mass.size(), self.loads.len());
        let mut columns: Vec<Vec<T>> = Vec::with_capacity(turns);
        for batch in self.loads.chunks(BATCH) {
            let mut rights = vec![T::ZERO; size * batch.len()];
            for (right, load) in rights.chunks_mut(size).zip(batch) {
                load.iter().for_each(|&(unknown, entry)| right[unknown] = strength * entry);
            }
            for field in factors.solve(&rights).chunks(size) {
                let held = |load: &Vec<(usize, f64)>| load.iter().map(|&(unknown, entry)| field[unknown] * entry).sum();
                columns.push(self.loads.iter().map(held).collect());
            }
        }
        let own = |i: usize, j: usize| T::from(if i == j { self.totals[i] } else { 0.0 });
        Ok(Mat::from_fn(turns, turns, |i, j| strength * (own(i, j) - (columns[i][j] + columns[j][i]) * 0.5)))
    }

    /// The field for these values of U.
    pub fn field(&self, space: &Space, stiffness: &Matrix, strength: f64, values: &[f64]) -> Result<Nodal> {
        let mut right = vec![0.0; self.mass.size()];
        for (load, value) in self.loads.iter().zip(values) {
            load.iter().for_each(|&(unknown, entry)| right[unknown] += strength * entry * value);
        }
        Ok(space.function(&self.factors(stiffness, strength)?.solve(&right)))
    }

    fn factors<T: Scalar>(&self, stiffness: &Matrix, strength: T) -> Result<Factors<T>> {
        Matrix::combination(&[(T::from(1.0), stiffness), (strength, &self.mass)]).factorize()
    }
}
