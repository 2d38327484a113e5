//! Static and time-harmonic fields.

use num_complex::Complex64;

use super::circuit::Source;
use super::equations::{Equations, Instant};
use super::problem::{Magnetics, State};
use crate::Result;
use crate::error::require;
use crate::fem::mesh::Point;
use crate::numerics::sparse::Scalar;

impl Magnetics {
    /// The steady field of constant drives. Sources that are not listed are zero. Newton's method starts from `guess`.
    pub fn solve_static(&self, drives: &[(Source, f64)], guess: Option<&State>) -> Result<State> {
        self.solve_steady(0.0, drives, guess)
    }

    /// The phasors at an angular frequency in rad/s, with the rotor at rest at its angle.
    pub fn solve_harmonic(
        &self,
        angular_frequency: f64,
        drives: &[(Source, Complex64)],
        guess: Option<&State<Complex64>>,
    ) -> Result<State<Complex64>> {
        self.solve_steady(Complex64::new(0.0, angular_frequency), drives, guess)
    }

    /// A first guess for [`Self::solve_static`], such as the solution on a coarser mesh.
    pub fn guess(&self, potential: impl Fn(Point) -> f64) -> State {
        let mut unknowns = self.space.unknowns_of(potential).repeat(self.slices.len());
        unknowns.resize(self.size(), 0.0);
        let rest = Instant { rate: 0.0, history: vec![0.0; self.size()], drives: &[], rotor_angle: self.rotor_angle };
        self.state(&rest, unknowns, 0)
    }

    fn solve_steady<T: Scalar>(&self, rate: T, drives: &[(Source, T)], guess: Option<&State<T>>) -> Result<State<T>> {
        let history = vec![T::ZERO; self.size()];
        let start = guess.map_or(&history, |guess| &guess.unknowns).clone();
        require!(start.len() == history.len(), "the first guess belongs to another problem");
        let instant = Instant { rate, history, drives, rotor_angle: self.rotor_angle };
        Equations::new(self).solve(&instant, start)
    }
}
