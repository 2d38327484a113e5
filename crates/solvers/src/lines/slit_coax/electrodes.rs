//! The paper's method: each piece of a conductor becomes a wire that would hold the same charge alone.

use std::f64::consts::{PI, TAU};

use ndarray::{Array1, Array2};
use num_complex::Complex64;

use super::section::{Charges, Section};
use crate::Result;
use crate::error::require;
use crate::interface::Record;
use crate::numerics::dense;
use crate::numerics::extrapolation::{Estimate, richardson};

/// The error goes like h·ln h (from the charge at the shield's edges), then h, then h².
const ERROR_ORDERS: [f64; 3] = [1.0, 1.0, 2.0];

/// A wire that stands for a piece of a conductor.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Electrode {
    pub centre: Complex64,
    pub radius: f64,
}

impl Electrode {
    /// `count` equal pieces of the arc about the origin between two angles (eq. 2).
    pub fn along_arc(radius: f64, from: f64, to: f64, count: usize) -> impl Iterator<Item = Self> {
        let piece = (to - from) / count as f64;
        (0..count).map(move |k| Self {
            centre: Complex64::from_polar(radius, from + (k as f64 + 0.5) * piece),
            radius: radius * (piece / 4.0).sin().abs(),
        })
    }
}

/// A symmetric matrix, each pair of whose entries is computed once.
pub(crate) fn symmetric(size: usize, entry: impl Fn(usize, usize) -> f64) -> Array2<f64> {
    let mut matrix = Array2::zeros((size, size));
    for (m, n) in (0..size).flat_map(|m| (0..=m).map(move |n| (m, n))) {
        matrix[(m, n)] = entry(m, n);
        matrix[(n, m)] = matrix[(m, n)];
    }
    matrix
}

/// The upper half of a cage, and its charges over 2πε₀. The lower half is its mirror image.
struct Cage {
    wires: Vec<Electrode>,
    charges: Vec<f64>,
    far_potential: f64,
}

impl Cage {
    /// Eqs. 6 and 7. With no earth, the net charge is zero and the potential far away is one more unknown.
    fn solve(section: Section, per_conductor: usize) -> Result<Self> {
        let half = per_conductor / 2;
        let wires: Vec<Electrode> = Electrode::along_arc(1.0, 0.0, PI, half)
            .chain(Electrode::along_arc(section.shield_radius, section.half_slit, PI, half))
            .collect();
        let matrix = symmetric(wires.len() + 1, |m, n| match (wires.get(m), wires.get(n)) {
            (Some(here), Some(there)) => {
                let direct = if m == n { here.radius.powi(2) } else { (here.centre - there.centre).norm_sqr() };
                -0.5 * (direct * (here.centre - there.centre.conj()).norm_sqr()).ln()
            }
            (None, None) => 0.0,
            _ => 1.0,
        });
        let potentials = Array1::from_shape_fn(wires.len() + 1, |m| if m < half { 1.0 } else { 0.0 });
        let mut charges = dense::solve(matrix, potentials)?.to_vec();
        let far_potential = charges.remove(wires.len());
        Ok(Self { wires, charges, far_potential })
    }
}

impl Charges for Cage {
    fn elastance(&self) -> f64 {
        0.5 / self.charges[..self.wires.len() / 2].iter().sum::<f64>()
    }

    /// Eqs. 3 and 13, with the squares that the gradient of a logarithm has where eq. 15 prints cubes.
    fn at(&self, point: Complex64) -> (f64, Complex64) {
        let (mut potential, mut field) = (self.far_potential, Complex64::ZERO);
        for (wire, charge) in self.wires.iter().zip(&self.charges) {
            for offset in [point - wire.centre, point - wire.centre.conj()] {
                let distance_squared = offset.norm_sqr().max(wire.radius.powi(2));
                potential -= 0.5 * charge * distance_squared.ln();
                field += charge * offset / distance_squared;
            }
        }
        (potential, field)
    }
}

/// Cages from coarse to fine, each with twice the wires of the last. Results are extrapolated over them.
pub(super) struct Cages(Vec<Cage>);

impl Cages {
    pub fn solve(section: Section, finest: usize, extrapolate: bool, record: &mut Record) -> Result<Self> {
        let halvings = if extrapolate { ERROR_ORDERS.len() } else { 0 };
        let multiple = 2 << halvings;
        require!(finest.is_multiple_of(multiple), "electrodes: must be a multiple of {multiple}, not {finest}");
        let spacing = TAU * section.shield_radius / (finest >> halvings) as f64;
        if spacing > section.shield_radius - 1.0 {
            record.warn(
                "electrodes-sparse",
                "the electrodes are further apart than the conductors: use more, or method=spectral",
            );
        }
        let cages = (0..=halvings).rev().map(|level| Cage::solve(section, finest >> level));
        cages.collect::<Result<_>>().map(Self)
    }

    pub fn observed_order(&self) -> Option<f64> {
        let finest: &[Cage; 3] = self.0.last_chunk()?;
        Estimate::of(finest.each_ref().map(Cage::elastance), 2.0).map(|estimate| estimate.order)
    }
}

fn limit(values: impl Iterator<Item = f64>) -> f64 {
    richardson(&values.collect::<Vec<_>>(), 2.0, &ERROR_ORDERS)
}

impl Charges for Cages {
    fn elastance(&self) -> f64 {
        limit(self.0.iter().map(Cage::elastance))
    }

    fn at(&self, point: Complex64) -> (f64, Complex64) {
        let levels: Vec<_> = self.0.iter().map(|cage| cage.at(point)).collect();
        let part = |pick: fn(&(f64, Complex64)) -> f64| limit(levels.iter().map(pick));
        (part(|level| level.0), Complex64::new(part(|level| level.1.re), part(|level| level.1.im)))
    }
}
