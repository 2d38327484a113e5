//! Nonlinear least squares, by Levenberg-Marquardt with a differenced Jacobian.

use levenberg_marquardt::{LeastSquaresProblem, LevenbergMarquardt};
use nalgebra::storage::Owned;
use nalgebra::{DMatrix, DVector, Dyn};

/// Suits parameters of a size near 1.
const STEP: f64 = 1e-7;

/// The residuals at the given parameters, or `None` where they cannot be computed.
pub type Residuals<'a> = &'a dyn Fn(&[f64]) -> Option<Vec<f64>>;

/// The parameters near `start` at which the sum of the squared residuals is least. `None` if no minimum is reached.
pub fn least_squares(residuals: Residuals, start: &[f64]) -> Option<Vec<f64>> {
    let problem = Problem { residuals, parameters: DVector::from_column_slice(start) };
    let (problem, report) = LevenbergMarquardt::new().with_tol(1e-10).minimize(problem);
    report.termination.was_successful().then(|| problem.parameters.as_slice().to_vec())
}

struct Problem<'a> {
    residuals: Residuals<'a>,
    parameters: DVector<f64>,
}

impl LeastSquaresProblem<f64, Dyn, Dyn> for Problem<'_> {
    type ResidualStorage = Owned<f64, Dyn>;
    type JacobianStorage = Owned<f64, Dyn, Dyn>;
    type ParameterStorage = Owned<f64, Dyn>;

    fn set_params(&mut self, parameters: &DVector<f64>) {
        self.parameters.copy_from(parameters);
    }

    fn params(&self) -> DVector<f64> {
        self.parameters.clone()
    }

    fn residuals(&self) -> Option<DVector<f64>> {
        (self.residuals)(self.parameters.as_slice()).map(DVector::from_vec)
    }

    fn jacobian(&self) -> Option<DMatrix<f64>> {
        let here = (self.residuals)(self.parameters.as_slice())?;
        let mut slopes = Vec::new();
        for k in 0..self.parameters.len() {
            let mut moved = self.parameters.as_slice().to_vec();
            moved[k] += STEP;
            slopes.extend((self.residuals)(&moved)?.iter().zip(&here).map(|(there, here)| (there - here) / STEP));
        }
        Some(DMatrix::from_vec(here.len(), self.parameters.len(), slopes))
    }
}
