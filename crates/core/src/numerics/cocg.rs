//! Conjugate orthogonal conjugate gradients, for complex symmetric systems (van der Vorst and Melissen, from memory).

use num_complex::Complex64;

use crate::error::ErrorExt;
use crate::{Error, Result};

const MOST_ITERATIONS: usize = 2000;

/// A complex symmetric matrix, with an approximate inverse that is symmetric too.
pub trait System {
    fn multiply(&self, vector: &[Complex64], product: &mut [Complex64]);
    fn precondition(&self, residual: &[Complex64], correction: &mut [Complex64]);
}

/// The solution, from a start at zero, once its residual has shrunk by `reduction`.
///
/// The size of a residual r is √Σ|rᵢ·zᵢ|, with z the preconditioned residual, which no scaling of the rows changes.
pub fn solve(system: &impl System, right: &[Complex64], reduction: f64) -> Result<Vec<Complex64>> {
    let [mut solution, mut work, mut direction] = [(); 3].map(|()| vec![Complex64::ZERO; right.len()]);
    let mut residual = right.to_vec();
    let (mut first_size, mut previous) = (None, Complex64::ONE);
    for _ in 0..MOST_ITERATIONS {
        system.precondition(&residual, &mut work);
        let terms = residual.iter().zip(&work).map(|(r, z)| r * z);
        let (product, squares) =
            terms.fold((Complex64::ZERO, 0.0), |(sum, squares), term| (sum + term, squares + term.norm_sqr().sqrt()));
        let size = f64::sqrt(squares);
        let first_size = *first_size.get_or_insert(size);
        if !size.is_finite() {
            break;
        }
        if size <= reduction * first_size {
            return Ok(solution);
        }
        let kept = product / std::mem::replace(&mut previous, product);
        direction.iter_mut().zip(&work).for_each(|(direction, z)| *direction = z + kept * *direction);
        system.multiply(&direction, &mut work);
        let step = product / direction.iter().zip(&work).map(|(p, q)| p * q).sum::<Complex64>();
        for ((x, r), (p, q)) in solution.iter_mut().zip(&mut residual).zip(direction.iter().zip(&work)) {
            *x += step * p;
            *r -= step * q;
        }
    }
    Err(Error::numerical("the iterative solution of the linear system does not converge"))
}
