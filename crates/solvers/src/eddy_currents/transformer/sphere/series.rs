//! The nonlinear sphere by Galerkin's method in Legendre polynomials. It shares only Z(H) with the mesh.

use std::f64::consts::{FRAC_PI_2, PI};

use ndarray::{Array1, Array2};
use num_complex::Complex64;

use crate::constants::MU_0;
use crate::eddy_currents::surface_impedance::law::Law;
use crate::error::ErrorExt;
use crate::numerics::dense;
use crate::numerics::quadrature::GaussRule;
use crate::{Error, Result};

/// Odd degrees only, as the potential is odd about the equator.
const TERMS: usize = 24;
const MOST_SWEEPS: usize = 200;
const SETTLED: f64 = 1e-10;

/// The loss in W, with the applied potential held at `ratio` times the radius.
pub(super) fn loss(radius: f64, ratio: f64, applied: f64, law: &mut Law) -> Result<f64> {
    let rule = GaussRule::new(4 * TERMS);
    // For each ring of one hemisphere, its weight in ∫ d(cos θ) over both, and each term's dP/dθ.
    let rings: Vec<_> =
        rule.over(0.0, FRAC_PI_2).map(|(angle, step)| (2.0 * step * angle.sin(), slopes(angle))).collect();
    // What the space between the spheres adds for each degree n: the solution of Laplace's equation there.
    let space = Array1::from_shape_fn(TERMS, |term| {
        let degree = (2 * term + 1) as f64;
        let decay = ratio.powf(-2.0 * degree - 1.0);
        Complex64::from(radius * (degree + 1.0 + degree * decay) / (1.0 - decay) * 2.0 / (2.0 * degree + 1.0))
    });
    let mut load = Array1::zeros(TERMS);
    load[0] = Complex64::from(2.0 * radius * radius * applied / (1.0 - ratio.powi(-3)));

    let (mut fields, mut previous) = (vec![applied; rings.len()], 0.0);
    for _ in 0..MOST_SWEEPS {
        let (mut matrix, mut loss) = (Array2::from_diag(&space), 0.0);
        for ((weight, slopes), field) in rings.iter().zip(&fields) {
            let impedance = law.impedance(*field)?;
            loss += PI * radius * radius * weight * impedance.re * field * field;
            let length = impedance / Complex64::new(0.0, law.steel.angular_frequency * MU_0);
            matrix.indexed_iter_mut().for_each(|((m, n), entry)| *entry += length * weight * slopes[m] * slopes[n]);
        }
        if (loss - std::mem::replace(&mut previous, loss)).abs() <= SETTLED * loss {
            return Ok(loss);
        }
        let terms = dense::solve(matrix, load.clone())?;
        let field = |slopes: &[f64]| terms.iter().zip(slopes).map(|(c, slope)| c * slope).sum::<Complex64>().norm();
        fields = rings.iter().map(|(_, slopes)| field(slopes) / radius).collect();
    }
    Err(Error::numerical("the series for the sphere does not settle"))
}

/// −dPₙ(cos θ)/dθ for the odd degrees, by the recurrence of the associated functions of order 1.
fn slopes(angle: f64) -> Vec<f64> {
    let mut values = vec![0.0, angle.sin()];
    for degree in 1..2 * TERMS - 1 {
        let n = degree as f64;
        values.push(((2.0 * n + 1.0) * angle.cos() * values[degree] - (n + 1.0) * values[degree - 1]) / n);
    }
    values.into_iter().skip(1).step_by(2).collect()
}
