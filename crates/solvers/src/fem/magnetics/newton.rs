//! Newton's method, with a line search.

use super::equations::{Equations, Instant, Jacobian, Residual};
use super::problem::State;
use crate::error::ErrorExt;
use crate::numerics::sparse::{Scalar, add_scaled, largest};
use crate::{Error, Result};

/// Factors are used again while each correction is at most this part of the one before.
const CONTRACTION: f64 = 0.05;
const MOST_HALVINGS: usize = 20;
/// The inner iteration for phasors reduces its residual by this, in at most so many steps.
const INNER_REDUCTION: f64 = 0.02;
const MOST_INNER_STEPS: usize = 40;

/// Re Σ conj(a) b.
fn inner<T: Scalar>(a: &[T], b: &[T]) -> f64 {
    a.iter().zip(b).map(|(&a, &b)| (a.conjugate() * b).real()).sum()
}

fn moved<T: Scalar>(from: &[T], part: f64, step: &[T]) -> Vec<T> {
    from.iter().zip(step).map(|(&x, &step)| x + step * part).collect()
}

impl<T: Scalar> Equations<'_, T> {
    pub fn solve(&mut self, instant: &Instant<T>, mut unknowns: Vec<T>) -> Result<State<T>> {
        let (problem, field, setting) =
            (self.problem, ..self.problem.field_size(), (instant.rate, instant.rotor_angle));
        self.turn_to(instant.rotor_angle);
        let mut residual = self.residual(instant, &unknowns);
        let mut kept = self.kept.take().filter(|kept| self.is_linear && kept.1 == setting).map(|kept| kept.0);
        let (mut last_size, mut change) = (f64::INFINITY, f64::NAN);
        for iteration in 1..=problem.most_iterations {
            let reused = kept.take().map(|jacobian| (self.step(&jacobian, &residual.lack), jacobian));
            let (step, jacobian) = match reused.filter(|(step, _)| largest(&step[field]) <= CONTRACTION * last_size) {
                Some(reused) => reused,
                None => {
                    let jacobian = self.jacobian(instant.rate, std::mem::take(&mut residual.iron));
                    let jacobian = jacobian.map_err(|error| match iteration {
                        1 => error,
                        _ => error.at(format!("Newton's method did not converge, at step {iteration}")),
                    })?;
                    (self.step(&jacobian, &residual.lack), jacobian)
                }
            };
            let (size, whole) = (largest(&step[field]), moved(&unknowns, 1.0, &step));
            if !largest(&whole).is_finite() {
                return Err(Error::numerical("Newton's method did not converge: the field is not finite")
                    .coded("no-convergence"));
            }
            change = size / largest(&whole[field]).max(largest(&unknowns[field])).max(f64::MIN_POSITIVE);
            if self.is_linear || change <= problem.tolerance {
                self.kept = Some((jacobian, setting));
                return Ok(problem.state(instant, whole, iteration));
            }
            // The first step is whole: it satisfies the circuit's equations, which are linear and then stay satisfied.
            (unknowns, residual) = self.search(instant, &unknowns, &residual.lack, &step, iteration == 1);
            // Far from the solution the old factors are not worth a trial.
            (kept, last_size) = ((change < CONTRACTION).then_some(jacobian), size);
        }
        Err(Error::numerical(format!(
            "Newton's method did not converge in {} steps: the field still changes by {change:.1e} of its peak; \
             does H rise with B in every material?",
            problem.most_iterations
        ))
        .coded("no-convergence"))
    }

    /// Shortens a step until it no longer overshoots the least energy along it by much. Gives the point and its
    /// residual.
    fn search(
        &self,
        instant: &Instant<T>,
        from: &[T],
        residual: &[T],
        step: &[T],
        is_whole: bool,
    ) -> (Vec<T>, Residual<T>) {
        let along = &step[..self.problem.field_size()];
        let (descent, mut part, mut halvings) = (inner(along, residual), 1.0, 0);
        loop {
            let unknowns = moved(from, part, step);
            let residual = self.residual(instant, &unknowns);
            if is_whole || halvings == MOST_HALVINGS || inner(along, &residual.lack) >= -0.5 * descent.abs() {
                return (unknowns, residual);
            }
            (part, halvings) = (part / 2.0, halvings + 1);
        }
    }

    /// Newton's step. The derivative for phasors is linear only over the reals, so the complex factors serve as the
    /// preconditioner of a conjugate-residual iteration with real coefficients.
    fn step(&self, jacobian: &Jacobian<T>, residual: &[T]) -> Vec<T> {
        let mut step = self.correction(jacobian, residual);
        if self.is_linear || !T::IS_COMPLEX {
            return step;
        }
        let field = ..self.problem.field_size();
        let excess = |change: &[T]| self.correction(jacobian, &self.remainder(jacobian, change));
        let goal = INNER_REDUCTION.powi(2) * inner(&step[field], &step);
        let mut lack: Vec<T> = excess(&step).into_iter().map(|value| -value).collect();
        let mut directions: Vec<(Vec<T>, Vec<T>, f64)> = Vec::new();
        while directions.len() < MOST_INNER_STEPS && inner(&lack[field], &lack) > goal {
            let (mut direction, mut image) = (lack.clone(), moved(&lack, 1.0, &excess(&lack)));
            for (earlier, earlier_image, square) in &directions {
                let part = T::from(-inner(&earlier_image[field], &image) / square);
                add_scaled::<T, T>(&mut direction, part, earlier);
                add_scaled::<T, T>(&mut image, part, earlier_image);
            }
            let square = inner(&image[field], &image);
            if square == 0.0 {
                break;
            }
            let part = inner(&image[field], &lack) / square;
            (step, lack) = (moved(&step, part, &direction), moved(&lack, -part, &image));
            directions.push((direction, image, square));
        }
        step
    }
}
