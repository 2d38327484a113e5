//! A part of a matrix, as a list of entries. It is quicker than the matrix where most of the pattern holds zeros.

use super::number::Number;
use super::{Matrix, Pattern};

#[derive(Clone, Default)]
pub struct MatrixEntries {
    /// Row, column and slot.
    places: Vec<[u32; 3]>,
    pub values: Vec<f64>,
}

impl MatrixEntries {
    /// The entries that are not zero.
    pub fn of(matrix: &Matrix) -> Self {
        let (pattern, count) = (&matrix.pattern, matrix.values.iter().filter(|value| **value != 0.0).count());
        let mut terms = Self { places: Vec::with_capacity(count), values: Vec::with_capacity(count) };
        for column in 0..matrix.size() {
            for slot in pattern.column(column).filter(|&slot| matrix.values[slot] != 0.0) {
                terms.places.push([pattern.rows[slot] as u32, column as u32, slot as u32]);
                terms.values.push(matrix.values[slot]);
            }
        }
        terms
    }

    /// Zeros at these rows and columns, which must be in the pattern.
    pub fn zeros(pattern: &Pattern, entries: impl Iterator<Item = [usize; 2]>) -> Self {
        let place = |[row, column]: [usize; 2]| [row as u32, column as u32, pattern.slot(row, column) as u32];
        let places: Vec<_> = entries.map(place).collect();
        Self { values: vec![0.0; places.len()], places }
    }

    /// Adds `factor` times the terms to a matrix of the same pattern.
    pub fn add_to<T: Number>(&self, matrix: &mut Matrix<T>, factor: T) {
        for (&[_, _, slot], &value) in self.places.iter().zip(&self.values) {
            matrix.values[slot as usize].gain(factor * value);
        }
    }

    /// target −= terms · vector.
    pub fn subtract_product<T: Number>(&self, target: &mut [T], vector: &[T]) {
        for (&[row, column, _], &value) in self.places.iter().zip(&self.values) {
            target[row as usize].lose(vector[column as usize] * value);
        }
    }
}
