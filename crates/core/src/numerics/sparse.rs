//! Square sparse matrices, real and complex, and their direct solution.

mod backend;
mod elimination;
mod entries;
mod number;
mod plan;
mod solver;

use std::ops::Range;
use std::sync::Arc;

pub use backend::Scalar;
pub use entries::MatrixEntries;
pub use number::{add_scaled, dot, largest, vectorised};
pub use solver::Factors;

/// Where a matrix has entries, by columns. It keeps the symbolic analysis, so matrices that share a pattern share that.
pub struct Pattern {
    starts: Vec<usize>,
    rows: Vec<usize>,
    /// For each entry, the slot of its mirror image.
    mirrors: Vec<usize>,
    analysis: backend::Analysis,
}

impl Pattern {
    /// The diagonal, and every pair of indices that share a group.
    pub fn of_groups<G: AsRef<[usize]>>(size: usize, groups: &[G]) -> Arc<Self> {
        let mut memberships = vec![Vec::new(); size];
        for group in groups {
            group.as_ref().iter().for_each(|&index| memberships[index].push(group.as_ref()));
        }
        let (mut starts, mut unsorted, mut seen_in) = (vec![0], Vec::new(), vec![usize::MAX; size]);
        for (column, groups) in memberships.iter().enumerate() {
            for &row in groups.iter().copied().flatten().chain([&column]) {
                if std::mem::replace(&mut seen_in[row], column) != column {
                    unsorted.push(row);
                }
            }
            starts.push(unsorted.len());
        }
        // The pattern is its own transpose, and transposing it sorts each column.
        let mirror_slots = |rows: &[usize]| -> Vec<usize> {
            let mut next = starts.clone();
            let mut take_slot = |row: &usize| {
                next[*row] += 1;
                next[*row] - 1
            };
            rows.iter().map(&mut take_slot).collect()
        };
        let (places, mut rows) = (mirror_slots(&unsorted), unsorted);
        for (column, ends) in starts.windows(2).enumerate() {
            places[ends[0]..ends[1]].iter().for_each(|&place| rows[place] = column);
        }
        let mirrors = mirror_slots(&rows);
        Arc::new(Self { starts, rows, mirrors, analysis: backend::Analysis::default() })
    }

    pub fn size(&self) -> usize {
        self.starts.len() - 1
    }

    fn column(&self, column: usize) -> Range<usize> {
        self.starts[column]..self.starts[column + 1]
    }

    /// The index in [`Matrix::values`] of an entry, which must be in the pattern.
    pub fn slot(&self, row: usize, column: usize) -> usize {
        let found = self.rows[self.column(column)].binary_search(&row);
        self.starts[column] + found.expect("the entry is in the pattern")
    }
}

#[derive(Clone)]
pub struct Matrix<T = f64> {
    pattern: Arc<Pattern>,
    pub values: Vec<T>,
}

impl<T: Scalar> Matrix<T> {
    pub fn zeros(pattern: &Arc<Pattern>) -> Self {
        Self { pattern: pattern.clone(), values: vec![T::ZERO; pattern.rows.len()] }
    }

    /// From (row, column, value). Repeated entries add up.
    pub fn from_entries(size: usize, entries: &[(usize, usize, T)]) -> Self {
        let pairs: Vec<_> = entries.iter().map(|&(row, column, _)| [row, column]).collect();
        let mut matrix = Self::zeros(&Pattern::of_groups(size, &pairs));
        entries.iter().for_each(|&(row, column, value)| matrix.add(row, column, value));
        matrix
    }

    /// Σ factor · matrix, of one or more real matrices that share a pattern: K + jωM.
    pub fn combination(terms: &[(T, &Matrix)]) -> Self {
        let mut sum = Self::zeros(&terms[0].1.pattern);
        for (factor, matrix) in terms {
            assert!(Arc::ptr_eq(&sum.pattern, &matrix.pattern), "the matrices share a pattern");
            sum.values.iter_mut().zip(&matrix.values).for_each(|(sum, &value)| sum.gain(*factor * value));
        }
        sum
    }

    pub fn size(&self) -> usize {
        self.pattern.size()
    }

    /// Adds to an entry, which must be in the pattern.
    pub fn add(&mut self, row: usize, column: usize, value: T) {
        self.values[self.pattern.slot(row, column)] += value;
    }

    /// The product with a vector. A real matrix also takes a complex one.
    pub fn times<V: Scalar + std::ops::Mul<T, Output = V>>(&self, vector: &[V]) -> Vec<V> {
        let mut product = vec![V::ZERO; self.size()];
        for (column, &factor) in vector.iter().enumerate() {
            let slots = self.pattern.column(column);
            for (&row, &value) in self.pattern.rows[slots.clone()].iter().zip(&self.values[slots]) {
                product[row].gain(factor * value);
            }
        }
        product
    }
}

impl Matrix {
    /// The transpose times `vector`. For a symmetric matrix that is [`Matrix::times`], but it gathers, which is faster.
    pub fn transposed_times(&self, vector: &[f64]) -> Vec<f64> {
        let entry = |column: usize| {
            let slots = self.pattern.column(column);
            let ((rows, last_rows), (values, last_values)) =
                (self.pattern.rows[slots.clone()].as_chunks::<4>(), self.values[slots].as_chunks::<4>());
            let mut sums = [0.0; 4];
            for (rows, values) in rows.iter().zip(values) {
                (0..4).for_each(|lane| sums[lane] += values[lane] * vector[rows[lane]]);
            }
            last_rows.iter().zip(last_values).map(|(&row, value)| value * vector[row]).chain(sums).sum()
        };
        (0..self.size()).map(entry).collect()
    }
}
