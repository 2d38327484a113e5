//! Factorisation that scales the matrix, tests its own result, and refuses a singular system.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::backend::Inverse;
use super::{Matrix, Scalar, add_scaled, largest};
use crate::{Error, Result};

/// A scaled matrix that magnifies a random vector by more than this is singular to working precision.
const MOST_MAGNIFICATION: f64 = 1e12;
/// Factors with a larger backward error are unstable.
const MOST_BACKWARD_ERROR: f64 = 1e-11;
/// A complex system may be near resonance, so its unpivoted factors must be almost as good as pivoted ones.
const MOST_UNPIVOTED_COMPLEX_ERROR: f64 = 1e-13;
const SCALING_SWEEPS: usize = 2;

/// A factorised matrix.
pub(crate) struct Factors<T = f64> {
    row_scales: Vec<f64>,
    column_scales: Vec<f64>,
    inverse: Inverse<T>,
}

impl<T: Scalar> Matrix<T> {
    /// Factorises the matrix, with the analysis of any earlier matrix of the same pattern.
    pub fn factorize(mut self) -> Result<Factors<T>> {
        if self.size() == 0 {
            return Ok(Factors { row_scales: Vec::new(), column_scales: Vec::new(), inverse: Box::new(|_| ()) });
        }
        if !largest(&self.values).is_finite() {
            return Err(Error::numerical("the linear system has a coefficient that is not finite, or overflows"));
        }
        let [row_scales, column_scales] = self.equilibrate();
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
        let inverse = T::unpivoted(&self)
            .filter(|inverse| is_sound(inverse, most_unpivoted))
            .or_else(|| T::pivoted(&self).filter(|inverse| is_sound(inverse, MOST_BACKWARD_ERROR)));
        let inverse = inverse.ok_or_else(|| Error::numerical("the linear system is singular to working precision"))?;
        Ok(Factors { row_scales, column_scales, inverse })
    }

    /// Ruiz's scaling of rows and columns towards a largest entry of 1. It keeps symmetry.
    fn equilibrate(&mut self) -> [Vec<f64>; 2] {
        let (pattern, size) = (&self.pattern, self.pattern.size());
        let mut scales = [vec![1.0; size], vec![1.0; size]];
        for _ in 0..SCALING_SWEEPS {
            let mut peaks = [vec![0.0_f64; size], vec![0.0_f64; size]];
            for column in 0..size {
                for slot in pattern.column(column) {
                    let (row, square) = (pattern.rows[slot], self.values[slot].squared());
                    peaks[0][row] = peaks[0][row].max(square);
                    peaks[1][column] = peaks[1][column].max(square);
                }
            }
            for (scale, peak) in scales.iter_mut().flatten().zip(peaks.iter_mut().flatten()) {
                *peak = if *peak > 0.0 { peak.sqrt().sqrt().recip() } else { 1.0 };
                *scale *= *peak;
            }
            for column in 0..size {
                for slot in pattern.column(column) {
                    self.values[slot] = self.values[slot] * (peaks[0][pattern.rows[slot]] * peaks[1][column]);
                }
            }
        }
        scales
    }
}

impl<T: Scalar> Factors<T> {
    /// The solution for a right-hand side, or for several laid end to end.
    pub fn solve(&self, right: &[T]) -> Vec<T> {
        let mut values: Vec<T> =
            right.iter().zip(self.row_scales.iter().cycle()).map(|(&b, &scale)| b * scale).collect();
        if !values.is_empty() {
            (self.inverse)(&mut values);
        }
        values.iter_mut().zip(self.column_scales.iter().cycle()).for_each(|(x, &scale)| *x = *x * scale);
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
