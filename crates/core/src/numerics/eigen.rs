//! The lowest eigenpairs of a sparse symmetric pencil, by band Lanczos with shift and invert.
//!
//! A band of two vectors finds degenerate pairs. The inertia of K − λM then proves that no eigenvalue was missed;
//! if one was, the band widens.

use ndarray::{Array1, Array2};
use ndarray_linalg::{Eigh, UPLO};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::sparse::{Matrix, add_scaled, dot, vectorised};
use crate::error::{ErrorExt, require};
use crate::{Error, Result};

/// Relative residual of a converged pair. The eigenvalue's error is of the order of its square.
const RESIDUAL: f64 = 1e-7;
/// Eigenvalues within this part of the last one wanted count as equal to it.
const CLUSTER: f64 = 1e-7;

pub struct Eigenpair {
    pub value: f64,
    /// Of unit norm in the mass matrix. Its sign, and its direction within a degenerate set, are arbitrary.
    pub vector: Vec<f64>,
}

/// The `count` lowest solutions of K x = λ M x, rising, each as often as its multiplicity.
///
/// M is positive definite and shares its pattern with K. `shift` lies below the lowest eigenvalue, best by about the
/// spacing of the first few.
pub fn lowest(stiffness: &Matrix, mass: &Matrix, shift: f64, count: usize) -> Result<Vec<Eigenpair>> {
    let size = mass.size();
    require!(count <= size, "{count} eigenvalues were asked of a system with only {size} unknowns");
    if count == 0 {
        return Ok(Vec::new());
    }
    let shifted = |shift: f64| Matrix::combination(&[(1.0, stiffness), (-shift, mass)]);
    let factors = shifted(shift).factorize()?;
    let mut basis = Basis { mass, vectors: Vec::new(), weighted: Vec::new(), random: ChaCha8Rng::seed_from_u64(1) };
    basis.widen();
    basis.widen();
    // Column j holds the components of (K − σM)⁻¹ M vⱼ in the basis.
    let mut columns: Vec<Vec<f64>> = Vec::new();
    let mut steps = 3 * count + 14;
    while steps <= 20 * count + 400 {
        while columns.len() < steps.min(basis.vectors.len()) {
            // The whole band at once: solving for two vectors takes little longer than for one.
            let band = basis.weighted[columns.len()..steps.min(basis.vectors.len())].concat();
            columns.extend(factors.solve(&band).chunks(size).map(|vector| basis.extend(vector.to_vec())));
        }
        steps += count / 2 + 6;
        let Some(pairs) = converged_pairs(&columns, basis.vectors.len(), count)? else { continue };
        let bound = shift + (1.0 - CLUSTER) / pairs[count - 1].0;
        let found = pairs.iter().filter(|(inverse, _)| shift + 1.0 / inverse < bound).count();
        if shifted(bound).negative_eigenvalues().is_some_and(|present| present != found) {
            basis.widen();
            continue;
        }
        let pair = |(inverse, components): &(f64, Array1<f64>)| {
            let mut vector = vec![0.0; size];
            components.iter().zip(&basis.vectors).for_each(|(&part, base)| add_scaled(&mut vector, part, base));
            Eigenpair { value: shift + 1.0 / inverse, vector }
        };
        return Ok(pairs.iter().map(pair).collect());
    }
    Err(Error::numerical(format!("the Lanczos iteration did not converge on the lowest {count} eigenvalues")))
}

/// An eigenvalue of the inverted operator, and its vector's components in the basis.
type RitzPair = (f64, Array1<f64>);

/// The largest Ritz pairs, if all have converged.
fn converged_pairs(columns: &[Vec<f64>], basis_size: usize, count: usize) -> Result<Option<Vec<RitzPair>>> {
    let steps = columns.len();
    if steps < count {
        return Ok(None);
    }
    let entry = |row: usize, column: usize| columns[column].get(row).copied().unwrap_or(0.0);
    let projected = Array2::from_shape_fn((steps, steps), |(i, j)| entry(i.min(j), i.max(j)));
    let (values, vectors) = projected
        .eigh(UPLO::Lower)
        .map_err(|cause| Error::numerical(format!("no eigenvalues were found ({cause})")))?;
    let pairs = (steps - count..steps).rev().map(|index| {
        let vector = vectors.column(index);
        let outside = (steps..basis_size).map(|row| (0..steps).map(|j| entry(row, j) * vector[j]).sum::<f64>());
        let residual = outside.map(|part| part * part).sum::<f64>().sqrt();
        (residual <= RESIDUAL * values[index]).then(|| (values[index], vector.to_owned()))
    });
    Ok(pairs.collect())
}

/// Vectors that are orthonormal in the mass matrix.
struct Basis<'a> {
    mass: &'a Matrix,
    vectors: Vec<Vec<f64>>,
    /// M times each vector.
    weighted: Vec<Vec<f64>>,
    random: ChaCha8Rng,
}

impl Basis<'_> {
    fn widen(&mut self) {
        if self.vectors.len() < self.mass.size() {
            let vector = (0..self.mass.size()).map(|_| self.random.random_range(-1.0..1.0)).collect();
            self.extend(vector);
        }
    }

    /// Adds what is new in `vector`, and gives its components in the basis.
    fn extend(&mut self, mut vector: Vec<f64>) -> Vec<f64> {
        let mut components = vec![0.0; self.vectors.len()];
        // In exact arithmetic only the last few components are not zero. Removing those first leaves the full pass
        // little to cancel.
        vectorised(
            #[inline(always)]
            || {
                for index in (components.len().saturating_sub(6)..components.len()).chain(0..components.len()) {
                    let part = dot(&self.weighted[index], &vector);
                    add_scaled(&mut vector, -part, &self.vectors[index]);
                    components[index] += part;
                }
            },
        );
        let mut weighted = self.mass.transposed_times(&vector);
        let norm = dot(&weighted, &vector).sqrt();
        if self.vectors.len() < vector.len() && norm > 1e-12 * dot(&components, &components).sqrt() {
            vector.iter_mut().chain(&mut weighted).for_each(|value| *value /= norm);
            self.vectors.push(vector);
            self.weighted.push(weighted);
            components.push(norm);
        } else {
            self.widen();
        }
        components
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fivefold_eigenvalue_is_found_five_times() {
        for size in [8, 400] {
            let value = |i: usize| if (1..6).contains(&i) { 2.0 } else { 1.0 + i as f64 };
            let stiffness = Matrix::from_entries(size, &(0..size).map(|i| (i, i, 3.0 * value(i))).collect::<Vec<_>>());
            let mut mass = stiffness.clone();
            mass.values.fill(3.0);
            let pairs = lowest(&stiffness, &mass, 0.0, 7).unwrap();
            assert!((0..7).all(|i| (pairs[i].value - value(i)).abs() < 1e-10));
        }
    }
}
