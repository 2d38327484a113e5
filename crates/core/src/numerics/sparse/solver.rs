//! Factorisation that scales the matrix, tests its own result, and refuses a singular system.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::Matrix;
use super::backend::{self, Inverse, Scalar};
use super::number::{add_scaled, largest};
use crate::error::ErrorExt;
use crate::{Error, Result};

/// A scaled matrix that magnifies a random vector by more than this is singular to working precision.
const MOST_MAGNIFICATION: f64 = 1e12;
/// Factors with a larger backward error are unstable.
const MOST_BACKWARD_ERROR: f64 = 1e-11;
/// A complex system may be near resonance, so its unpivoted factors must be almost as good as pivoted ones.
const MOST_UNPIVOTED_COMPLEX_ERROR: f64 = 1e-13;
const SCALING_SWEEPS: usize = 2;

/// A factorised matrix.
pub struct Factors<T = f64> {
    /// Of the rows and of the columns. They are empty if the matrix was not scaled.
    scales: [Vec<f64>; 2],
    inverse: Inverse<T>,
    is_pivoted: bool,
}

impl<T: Scalar> Matrix<T> {
    /// Factorises the matrix, with the analysis of any earlier matrix of the same pattern.
    pub fn factorize(self) -> Result<Factors<T>> {
        self.factorize_or_pivot(T::unpivoted)
    }

    /// The same, for a matrix that is known to need pivots.
    pub fn factorize_with_pivots(self) -> Result<Factors<T>> {
        self.factorize_or_pivot(|_| None)
    }

    /// Factorises one of a series of field equations that differ only in their coefficients. Once one has proved to
    /// need no pivots, which `is_proven` records, the others are neither scaled nor tested.
    pub fn factorize_in_series(self, is_proven: &mut bool) -> Result<Factors<T>> {
        if let Some(inverse) = (*is_proven && self.size() > 0).then(|| backend::ldu(&self)).flatten() {
            return Ok(Factors { scales: Default::default(), inverse, is_pivoted: false });
        }
        self.factorize_or_pivot(backend::ldu).inspect(|factors| *is_proven = !factors.is_pivoted)
    }

    fn factorize_or_pivot(mut self, unpivoted: fn(&Self) -> Option<Inverse<T>>) -> Result<Factors<T>> {
        if self.size() == 0 {
            return Ok(Factors { scales: Default::default(), inverse: Box::new(|_| ()), is_pivoted: false });
        }
        if !largest(&self.values).is_finite() {
            return Err(Error::numerical("the linear system has a coefficient that is not finite, or overflows"));
        }
        let scales = self.equilibrate();
        let mut random = ChaCha8Rng::seed_from_u64(1);
        let probe: Vec<T> = (0..self.size()).map(|_| random.random_range(-1.0..1.0).into()).collect();
        let is_sound = |inverse: &Inverse<T>, most_error: f64| {
            let mut solution = probe.clone();
            inverse(&mut solution);
            let mut residual = self.times(&solution);
            add_scaled::<T, T>(&mut residual, T::from(-1.0), &probe);
            let size = largest(&solution);
            size < MOST_MAGNIFICATION && largest(&residual) <= most_error * size
        };
        let most_unpivoted = if T::IS_COMPLEX { MOST_UNPIVOTED_COMPLEX_ERROR } else { MOST_BACKWARD_ERROR };
        let inverse = unpivoted(&self).filter(|inverse| is_sound(inverse, most_unpivoted));
        let is_pivoted = inverse.is_none();
        let inverse = inverse.or_else(|| T::pivoted(&self).filter(|inverse| is_sound(inverse, MOST_BACKWARD_ERROR)));
        let singular = || Error::numerical("the linear system is singular to working precision").coded("singular");
        Ok(Factors { scales, inverse: inverse.ok_or_else(singular)?, is_pivoted })
    }

    /// Ruiz's scaling of rows and columns towards a largest entry of 1. It keeps symmetry.
    fn equilibrate(&mut self) -> [Vec<f64>; 2] {
        let (pattern, size) = (&self.pattern, self.pattern.size());
        // Every value is finite here, and a comparison is quicker than `max`.
        let raise = |peak: &mut f64, square: f64| *peak = if square > *peak { square } else { *peak };
        let mut scales = [vec![1.0; size], vec![1.0; size]];
        for _ in 0..SCALING_SWEEPS {
            let mut peaks = [vec![0.0_f64; size], vec![0.0_f64; size]];
            let [in_rows, in_columns] = &mut peaks;
            for (column, in_column) in in_columns.iter_mut().enumerate() {
                let slots = pattern.column(column);
                for (&row, value) in pattern.rows[slots.clone()].iter().zip(&self.values[slots]) {
                    raise(&mut in_rows[row], value.squared());
                    raise(in_column, value.squared());
                }
            }
            for (scale, peak) in scales.iter_mut().flatten().zip(peaks.iter_mut().flatten()) {
                *peak = if *peak > 0.0 { peak.sqrt().sqrt().recip() } else { 1.0 };
                *scale *= *peak;
            }
            for (column, by_column) in peaks[1].iter().enumerate() {
                let slots = pattern.column(column);
                for (&row, value) in pattern.rows[slots.clone()].iter().zip(&mut self.values[slots]) {
                    *value = *value * (peaks[0][row] * by_column);
                }
            }
        }
        scales
    }
}

impl<T: Scalar> Factors<T> {
    /// The solution for a right-hand side, or for several laid end to end.
    pub fn solve(&self, right: &[T]) -> Vec<T> {
        let scale = |values: &mut [T], scales: &[f64]| {
            for values in values.chunks_mut(scales.len().max(1)).take_while(|_| !scales.is_empty()) {
                values.iter_mut().zip(scales).for_each(|(value, &scale)| *value = *value * scale);
            }
        };
        let mut values = right.to_vec();
        scale(&mut values, &self.scales[0]);
        if !values.is_empty() {
            (self.inverse)(&mut values);
        }
        scale(&mut values, &self.scales[1]);
        values
    }
}

#[cfg(test)]
mod tests {
    use num_complex::Complex64;

    use super::*;

    #[test]
    fn a_zero_diagonal_is_pivoted_around() {
        let factors = Matrix::from_entries(2, &[(0, 1, 2.0), (1, 0, 2.0)]).factorize().unwrap();
        let solution = factors.solve(&[4.0, 6.0]);
        assert!((solution[0] - 3.0).abs() + (solution[1] - 2.0).abs() < 1e-14);
    }

    #[test]
    fn singular_systems_are_refused() {
        let rank_one = [(0, 0, 0.1), (0, 1, 0.3), (1, 0, 0.7), (1, 1, 2.1)];
        let complex = rank_one.map(|(row, column, value)| (row, column, Complex64::new(value, -value)));
        let errors = [
            Matrix::from_entries(2, &rank_one).factorize().err(),
            Matrix::from_entries(2, &complex).factorize().err(),
            Matrix::from_entries(2, &[(0, 0, 1.0)]).factorize().err(),
        ];
        assert!(errors.iter().all(|error| error.as_ref().unwrap().to_string().contains("singular")));
    }
}
