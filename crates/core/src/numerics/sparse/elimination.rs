//! L D U without pivoting, in dense panels, for a matrix whose pattern is symmetric.
//!
//! faer has no factorisation for a complex symmetric matrix, and its LU leaves room for every choice of pivots, which
//! costs a small system several times the work. The field equations have a definite real part and need no pivots.

use std::sync::Arc;

use super::number::{Number, vectorised};
use super::plan::{Block, Plan};

/// The rows that are summed at once. Reading past the end of a column is harmless, so the last has this much after it.
const LANES: usize = 8;
/// A matrix is taken as symmetric if mirror images differ by less than this part of their column's diagonal.
const ASYMMETRY: f64 = 1e-13;

pub(super) struct Elimination<T> {
    plan: Arc<Plan>,
    /// The panels of L D, and unless the matrix is symmetric, those of (D U)ᵀ.
    sides: Vec<Vec<T>>,
    /// D⁻¹.
    reciprocals: Vec<T>,
}

impl<T: Number> Elimination<T> {
    /// `values` are a matrix's, in the pattern of the plan. `None` if a pivot vanishes.
    pub fn new(plan: Arc<Plan>, values: &[T]) -> Option<Self> {
        let mut diagonal = 0.0;
        let is_symmetric = plan.entries.iter().all(|&[slot, mirror, _]| {
            diagonal = if slot == mirror { values[slot].squared() } else { diagonal };
            (values[slot] - values[mirror]).squared() <= ASYMMETRY.powi(2) * diagonal
        });
        let mut sides = vec![Vec::new(); if is_symmetric { 1 } else { 2 }];
        for (side, panels) in sides.iter_mut().enumerate() {
            *panels = vec![T::ZERO; plan.length + LANES];
            plan.entries.iter().for_each(|entry| panels[entry[2]] = values[entry[side]]);
        }
        let mut factors = Self { plan: plan.clone(), sides, reciprocals: Vec::with_capacity(plan.order.len()) };
        let mut scratch = factors.scratch();
        vectorised(
            #[inline(always)]
            || {
                for block in &plan.blocks {
                    factors.eliminate(&plan, block, &mut scratch);
                }
            },
        );
        factors.reciprocals.iter().all(|value| value.squared().is_finite()).then_some(factors)
    }

    /// Room for the weights of a panel's columns, and for their sum.
    fn scratch(&self) -> [Vec<T>; 2] {
        let tallest = self.plan.blocks.iter().map(Block::height).max().unwrap_or(0);
        [vec![T::ZERO; tallest], vec![T::ZERO; tallest + LANES]]
    }

    /// Finishes a block's panels, and takes their products from the later ones.
    #[inline(always)]
    fn eliminate(&mut self, plan: &Plan, block: &Block, scratch: &mut [Vec<T>; 2]) {
        let (width, height) = (block.steps.len(), block.height());
        for column in 0..width {
            let diagonal = block.start + column * (height + 1);
            for side in (0..self.sides.len()).filter(|_| column > 0) {
                let product = self.product(block, side, column, scratch);
                for (entry, &part) in self.sides[side][diagonal..].iter_mut().zip(product) {
                    entry.lose(part);
                }
            }
            let pivot = self.sides[0][diagonal];
            self.reciprocals.push(pivot.conjugate() * pivot.squared().recip());
        }
        for update in &plan.updates[block.updates.clone()] {
            for column in update.columns.clone() {
                let places = &plan.places[update.places.start + column - update.columns.start..update.places.end];
                for side in 0..self.sides.len() {
                    let product = self.product(block, side, column, scratch);
                    let target = &mut self.sides[side][update.target[0] + places[0] as usize * update.target[1]..];
                    for (&place, &part) in places.iter().zip(product) {
                        target[place as usize].lose(part);
                    }
                }
            }
        }
    }

    /// A column of L D U, or a row, from its diagonal on, as far as the block's earlier steps make it.
    #[inline(always)]
    fn product<'s>(&self, block: &Block, side: usize, column: usize, [weights, sum]: &'s mut [Vec<T>; 2]) -> &'s [T] {
        let (height, weights) = (block.height(), &mut weights[..column.min(block.steps.len())]);
        let other = &self.sides[self.sides.len() - 1 - side][block.start + column..];
        for (k, (weight, &reciprocal)) in weights.iter_mut().zip(&self.reciprocals[block.steps.start..]).enumerate() {
            *weight = other[k * height] * reciprocal;
        }
        combine(&self.sides[side][block.start + column..], height, weights, sum, height - column)
    }

    /// Replaces right-hand sides, laid end to end, by the solutions.
    pub fn solve(&self, rights: &mut [T]) {
        let (order, mut scratch) = (&self.plan.order, self.scratch());
        for right in rights.chunks_mut(order.len()) {
            let mut values: Vec<T> = order.iter().map(|&unknown| right[unknown]).collect();
            vectorised(
                #[inline(always)]
                || {
                    for block in &self.plan.blocks {
                        self.forward(block, &mut values, &mut scratch);
                    }
                    for block in self.plan.blocks.iter().rev() {
                        self.backward(block, &mut values, &mut scratch[1]);
                    }
                },
            );
            order.iter().zip(values).for_each(|(&unknown, value)| right[unknown] = value);
        }
    }

    #[inline(always)]
    fn forward(&self, block: &Block, values: &mut [T], [weights, sum]: &mut [Vec<T>; 2]) {
        let (own, panel) = (&mut values[block.steps.clone()], &self.sides[0][block.start..]);
        // The load of one conductor is zero in most blocks.
        if own.iter().all(|&value| value == T::ZERO) {
            return;
        }
        let (width, height) = (own.len(), block.height());
        for k in 0..width {
            let weight = own[k] * self.reciprocals[block.steps.start + k];
            for (value, &entry) in own[k + 1..].iter_mut().zip(&panel[k * height + k + 1..]) {
                value.lose(entry * weight);
            }
            weights[k] = weight;
        }
        let product = combine(&panel[width..], height, &weights[..width], sum, height - width);
        for (&row, &part) in self.plan.rows[block.below.clone()].iter().zip(product) {
            values[row].lose(part);
        }
    }

    #[inline(always)]
    fn backward(&self, block: &Block, values: &mut [T], known: &mut [T]) {
        let (rows, panel) = (&self.plan.rows[block.below.clone()], &self.sides[self.sides.len() - 1][block.start..]);
        for (known, &row) in known.iter_mut().zip(rows) {
            *known = values[row];
        }
        known[rows.len()..][..4].fill(T::ZERO);
        let (own, known) = (&mut values[block.steps.clone()], &known.as_chunks::<4>().0[..rows.len().div_ceil(4)]);
        for k in (0..own.len()).rev() {
            let (column, mut sums) = (&panel[k * block.height()..], [T::ZERO; 4]);
            for (entries, known) in column[own.len()..].as_chunks::<4>().0.iter().zip(known) {
                for lane in 0..4 {
                    sums[lane].gain(entries[lane] * known[lane]);
                }
            }
            let mut rest = own[k] - ((sums[0] + sums[2]) + (sums[1] + sums[3]));
            for (&entry, &value) in column[k + 1..own.len()].iter().zip(&own[k + 1..]).rev() {
                rest.lose(entry * value);
            }
            own[k] = rest * self.reciprocals[block.steps.start + k];
        }
    }
}

/// The first `rows` entries of Σ weight · column, for columns that start `height` apart in `panel`.
#[inline(always)]
fn combine<'s, T: Number>(panel: &[T], height: usize, weights: &[T], sum: &'s mut [T], rows: usize) -> &'s [T] {
    for (chunk, sum) in sum.as_chunks_mut::<LANES>().0[..rows.div_ceil(LANES)].iter_mut().enumerate() {
        // A complex weight's two parts are summed apart, so that the loop needs no shuffles.
        let (mut by_real, mut by_imaginary) = ([T::ZERO; LANES], [T::ZERO; LANES]);
        for (k, weight) in weights.iter().enumerate() {
            let entries = &panel[k * height + chunk * LANES..][..LANES];
            for lane in 0..LANES {
                by_real[lane].gain(entries[lane] * weight.real());
                if T::IS_COMPLEX {
                    by_imaginary[lane].gain(entries[lane] * weight.imaginary());
                }
            }
        }
        for lane in 0..LANES {
            sum[lane] = by_real[lane].plus_j_times(by_imaginary[lane]);
        }
    }
    &sum[..rows]
}

#[cfg(test)]
mod tests {
    use num_complex::Complex64;
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::super::{Matrix, add_scaled, backend, largest};

    #[test]
    fn complex_systems_are_solved_as_by_pivoted_lu() {
        let mut random = ChaCha8Rng::seed_from_u64(7);
        for (size, is_symmetric) in [(5, true), (60, false), (60, true), (300, false), (300, true)] {
            let mut entries: Vec<_> = (0..size).map(|k| (k, k, Complex64::new(12.0, 2.0))).collect();
            for _ in 0..5 * size / 2 {
                let value = Complex64::new(random.random_range(-1.0..1.0), random.random_range(-1.0..1.0));
                let (row, column) = (random.random_range(0..size), random.random_range(0..size));
                entries.push((row, column, value));
                entries.extend(is_symmetric.then_some((column, row, value)));
            }
            let matrix = Matrix::from_entries(size, &entries);
            let mut ours: Vec<_> = (0..2 * size).map(|k| Complex64::cis(k as f64)).collect();
            let mut pivoted = ours.clone();
            backend::ldu(&matrix).unwrap()(&mut ours);
            backend::lu(&matrix).unwrap()(&mut pivoted);
            assert!(largest(&pivoted) > 0.05);
            add_scaled::<Complex64, Complex64>(&mut ours, Complex64::from(-1.0), &pivoted);
            assert!(largest(&ours) < 1e-14, "{size} unknowns");
        }
    }
}
