//! L D U without pivoting, for a matrix whose pattern is symmetric and whose values are not.
//!
//! faer's LU leaves room for every choice of pivots, which costs a small system several times the work. The field
//! equations have a definite real part and need no pivots; [`Matrix::factorize`] tests that the factors are sound.

use std::sync::Arc;

use super::backend::Inverse;
use super::{Matrix, Scalar};

/// The order of elimination, and the entries below the diagonal of L, which mirror those of U.
pub(super) struct Fill {
    /// The unknown that each step eliminates.
    order: Vec<usize>,
    /// The step that eliminates each unknown.
    steps: Vec<usize>,
    starts: Vec<usize>,
    rows: Vec<usize>,
    /// For each row, the column and the slot of its entries, from left to right.
    by_rows: Vec<Vec<(usize, usize)>>,
}

impl Fill {
    /// `columns` gives the rows below the diagonal of each column of L, rising.
    pub fn new<'a>(order: &[usize], steps: &[usize], columns: impl Iterator<Item = &'a [usize]>) -> Self {
        let (mut starts, mut rows, mut by_rows) = (vec![0], Vec::new(), vec![Vec::new(); order.len()]);
        for (column, below) in columns.enumerate() {
            for &row in below {
                by_rows[row].push((column, rows.len()));
                rows.push(row);
            }
            starts.push(rows.len());
        }
        Self { order: order.to_vec(), steps: steps.to_vec(), starts, rows, by_rows }
    }

    /// The rows of a column's entries, each with its value in L and its mirror image's in U.
    fn column<'a, T>(&'a self, column: usize, factors: &'a [[T; 2]]) -> impl Iterator<Item = (&'a usize, &'a [T; 2])> {
        let slots = self.starts[column]..self.starts[column + 1];
        self.rows[slots.clone()].iter().zip(&factors[slots])
    }
}

/// Each step adds one row to L and one column to U. A vanishing pivot gives values that are not finite.
pub(super) fn ldu<T: Scalar>(matrix: &Matrix<T>, fill: Arc<Fill>) -> Inverse<T> {
    let (pattern, size) = (&matrix.pattern, matrix.size());
    let (mut factors, mut reciprocals) = (vec![[T::ZERO; 2]; fill.rows.len()], Vec::<T>::with_capacity(size));
    // What is left of the new row and of the new column.
    let mut border = vec![[T::ZERO; 2]; size];
    for (step, &unknown) in fill.order.iter().enumerate() {
        for slot in pattern.column(unknown).filter(|&slot| fill.steps[pattern.rows[slot]] <= step) {
            border[fill.steps[pattern.rows[slot]]] = [matrix.values[pattern.mirrors[slot]], matrix.values[slot]];
        }
        let [mut pivot, _] = std::mem::replace(&mut border[step], [T::ZERO; 2]);
        for &(earlier, slot) in &fill.by_rows[step] {
            let [in_row, in_column] = std::mem::replace(&mut border[earlier], [T::ZERO; 2]);
            for (&between, &[lower, upper]) in fill.column(earlier, &factors).take(slot - fill.starts[earlier]) {
                let [row, column] = &mut border[between];
                *row -= in_row * upper;
                *column -= lower * in_column;
            }
            factors[slot] = [in_row * reciprocals[earlier], in_column * reciprocals[earlier]];
            pivot -= factors[slot][0] * in_column;
        }
        reciprocals.push(pivot.conjugate() * pivot.squared().recip());
    }
    Box::new(move |rights| {
        for right in rights.chunks_mut(size) {
            let mut values: Vec<T> = fill.order.iter().map(|&unknown| right[unknown]).collect();
            for step in 0..size {
                let known = values[step];
                fill.column(step, &factors).for_each(|(&row, &[lower, _])| values[row] -= lower * known);
            }
            for step in (0..size).rev() {
                let later: T = fill.column(step, &factors).map(|(&column, &[_, upper])| upper * values[column]).sum();
                values[step] = values[step] * reciprocals[step] - later;
                right[fill.order[step]] = values[step];
            }
        }
    })
}

#[cfg(test)]
mod tests {
    use num_complex::Complex64;
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::super::{add_scaled, backend, largest};
    use super::*;

    #[test]
    fn an_unsymmetric_complex_system_is_solved_as_by_pivoted_lu() {
        let (size, mut random) = (60, ChaCha8Rng::seed_from_u64(7));
        let mut entries: Vec<_> = (0..size).map(|k| (k, k, Complex64::new(9.0, 2.0))).collect();
        for _ in 0..150 {
            let value = Complex64::new(random.random_range(-1.0..1.0), random.random_range(-1.0..1.0));
            entries.push((random.random_range(0..size), random.random_range(0..size), value));
        }
        let matrix = Matrix::from_entries(size, &entries);
        let mut ours: Vec<_> = (0..2 * size).map(|k| Complex64::cis(k as f64)).collect();
        let mut pivoted = ours.clone();
        backend::ldu(&matrix).unwrap()(&mut ours);
        backend::lu(&matrix).unwrap()(&mut pivoted);
        assert!(largest(&pivoted) > 0.05);
        add_scaled::<Complex64, Complex64>(&mut ours, Complex64::from(-1.0), &pivoted);
        assert!(largest(&ours) < 1e-14);
    }
}
