//! Single eigenpairs of a symmetric tridiagonal matrix, chosen by rank so that none can be missed.

use super::root::bisect;

/// A symmetric tridiagonal matrix with no zero beside its diagonal, so that its eigenvalues are simple.
#[derive(Clone, Debug)]
pub struct Tridiagonal {
    pub diagonal: Vec<f64>,
    /// One entry fewer than the diagonal.
    pub beside: Vec<f64>,
}

impl Tridiagonal {
    /// The eigenvalue that has `lower` others below it, by bisection on Sturm counts. `None` if there are too few.
    pub fn eigenvalue(&self, lower: usize) -> Option<f64> {
        let largest = |entries: &[f64]| entries.iter().fold(0.0, |largest: f64, entry| largest.max(entry.abs()));
        let bound = largest(&self.diagonal) + 2.0 * largest(&self.beside);
        let count_below = |shift| self.pivots_down(shift).filter(|pivot| *pivot < 0.0).count();
        (lower < self.diagonal.len()).then(|| bisect(-bound, bound, |shift| count_below(shift) > lower))
    }

    /// The eigenvector of an accurate eigenvalue, at any scale. It is built outwards from the row at which the
    /// factorisations from the two ends meet with the smallest pivot (a twisted factorisation).
    pub fn eigenvector(&self, eigenvalue: f64) -> Vec<f64> {
        let down: Vec<f64> = self.pivots_down(eigenvalue).collect();
        let mut up: Vec<f64> = pivots(self.diagonal.iter().rev(), self.beside.iter().rev(), eigenvalue).collect();
        up.reverse();
        let meeting_pivot = |row: usize| (down[row] + up[row] - self.diagonal[row] + eigenvalue).abs();
        let twist = (0..down.len()).min_by(|&a, &b| meeting_pivot(a).total_cmp(&meeting_pivot(b))).unwrap_or(0);

        let mut vector = vec![1.0; down.len()];
        for row in (0..twist).rev() {
            vector[row] = -self.beside[row] / down[row] * vector[row + 1];
        }
        for row in twist + 1..vector.len() {
            vector[row] = -self.beside[row - 1] / up[row] * vector[row - 1];
        }
        vector
    }

    fn pivots_down(&self, shift: f64) -> impl Iterator<Item = f64> {
        pivots(self.diagonal.iter(), self.beside.iter(), shift)
    }
}

/// D in the factors L·D·Lᵀ of the matrix less `shift`.
fn pivots<'a>(
    diagonal: impl Iterator<Item = &'a f64>,
    beside: impl Iterator<Item = &'a f64>,
    shift: f64,
) -> impl Iterator<Item = f64> {
    // Stands for a pivot of zero: negligible, but the next pivot does not overflow.
    const TINY: f64 = 1e-150;
    diagonal.zip(std::iter::once(&0.0).chain(beside)).scan(1.0, move |pivot: &mut f64, (entry, coupling)| {
        let next = entry - shift - coupling * coupling / *pivot;
        *pivot = if next == 0.0 { TINY } else { next };
        Some(*pivot)
    })
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::Tridiagonal;

    #[test]
    fn second_difference_has_sines_for_eigenvectors() {
        let matrix = Tridiagonal { diagonal: vec![2.0; 11], beside: vec![-1.0; 10] };
        for lower in 0..11 {
            let phase = PI * (lower + 1) as f64 / 12.0;
            let value = matrix.eigenvalue(lower).unwrap();
            assert!((value - (2.0 - 2.0 * phase.cos())).abs() < 1e-14);
            let vector = matrix.eigenvector(value);
            for (row, entry) in vector.iter().enumerate() {
                assert!((entry / vector[0] * phase.sin() - (phase * (row + 1) as f64).sin()).abs() < 1e-12);
            }
        }
        assert_eq!(matrix.eigenvalue(11), None);
    }
}
