//! Joins the bodies to the air.
//!
//! The bodies act on the air through magnetic charges at their nodes. Conjugate gradients find the charges for which
//! the potential in the bodies is the one that those charges give in the air. Each step solves the bodies exactly,
//! with a stand-in for the air, so the number of steps hardly depends on the materials or on the grid.

use num_complex::Complex64;

use super::air::Air;
use super::applied::Applied;
use super::equations::{self, Entries};
use super::grid::too_large;
use super::space::Space;
use super::tangent::Tangent;
use crate::error::ErrorExt;
use crate::numerics::cholesky::{Factors, Pattern, dissection};
use crate::{Error, Result};

const MOST_STEPS: usize = 1000;

pub(super) struct Coupling<'a> {
    pub space: &'a Space<'a>,
    pub applied: &'a Applied,
    pub air: Air,
    stand_in: Entries<f64>,
    /// Found with the first matrix. It is the same for all later ones.
    pattern: Option<Pattern>,
    /// The bytes that the matrix and its factors may take.
    memory: f64,
}

/// A solution of the linear equations.
#[derive(Clone)]
pub(super) struct State {
    pub unknowns: Vec<Complex64>,
    /// At each node that has an unknown. Their potential is the negative of φ.
    pub charges: Vec<Complex64>,
}

impl<'a> Coupling<'a> {
    pub fn new(space: &'a Space<'a>, applied: &'a Applied, memory: f64) -> Result<Self> {
        Ok(Self { space, applied, air: Air::new(space)?, stand_in: equations::stand_in(space), pattern: None, memory })
    }

    /// Solves until the mismatch with the air has shrunk by `reduction`, from the charges of `start` or from none.
    pub fn solve(&mut self, tangents: &[Tangent], start: Option<&State>, reduction: f64) -> Result<State> {
        if self.space.count() == 0 {
            return Ok(State { unknowns: Vec::new(), charges: Vec::new() });
        }
        let (entries, load) = equations::assemble(self.space, self.applied, tangents);
        self.factorised(entries, |this, factors| {
            this.iterate(factors, this.first_state(factors, load, start), reduction)
        })
    }

    /// Factorises a matrix, and lends its factors to `work`.
    pub fn factorised<T>(
        &mut self,
        Entries { places, values }: Entries<Complex64>,
        work: impl FnOnce(&Self, &Factors) -> Result<T>,
    ) -> Result<T> {
        let pattern = match self.pattern.take() {
            Some(pattern) => pattern,
            None => self.analyse(&places)?,
        };
        drop(places);
        let result = work(self, &pattern.factorize(values)?);
        self.pattern = Some(pattern);
        result
    }

    /// A state that obeys the bodies' own equations, with the air as `start` has it or as the stand-in has it.
    pub fn first_state(&self, factors: &Factors, mut load: Vec<Complex64>, start: Option<&State>) -> State {
        let nodes = self.space.nodes.len();
        let mut charges = start.map_or(vec![Complex64::ZERO; nodes], |start| start.charges.clone());
        if let Some(start) = start {
            add(&mut charges, Complex64::ONE, &self.stand_in.times(&start.unknowns[..nodes]));
        }
        add(&mut load, Complex64::ONE, &charges);
        let unknowns = factors.solve(&load);
        add(&mut charges, -Complex64::ONE, &self.stand_in.times(&unknowns[..nodes]));
        State { unknowns, charges }
    }

    /// φ in the bodies, less the φ that their charges give in the air.
    pub fn mismatch(&self, state: &State) -> Vec<Complex64> {
        let mut mismatch = self.air.potential(&state.charges);
        add(&mut mismatch, Complex64::ONE, &state.unknowns[..state.charges.len()]);
        mismatch
    }

    fn analyse(&self, places: &[[u32; 2]]) -> Result<Pattern> {
        let space = self.space;
        let mut order = dissection(&space.half_steps(), 2 * space.basis.order);
        order.extend(order.len()..space.count());
        let pattern = Pattern::new(places, &order, space.grid.layout.has_eddy_currents())?;
        if pattern.bytes() > self.memory {
            let gigabytes = 1e-9 * pattern.bytes();
            return Err(too_large(&format!("the factors of its {} unknowns need {gigabytes:.2} GB", space.count())));
        }
        Ok(pattern)
    }

    /// The conjugate orthogonal conjugate gradients, on states that all obey the bodies' own equations.
    pub fn iterate(&self, factors: &Factors, mut state: State, reduction: f64) -> Result<State> {
        let mut residual: Vec<Complex64> = self.mismatch(&state).iter().map(|value| -value).collect();
        let (mut previous, mut first_size): (Option<(State, Complex64)>, _) = (None, None);
        for _ in 0..MOST_STEPS {
            let mut load = self.stand_in.times(&residual);
            load.resize(state.unknowns.len(), Complex64::ZERO);
            let unknowns = factors.solve(&load);
            let left: Vec<Complex64> = residual.iter().zip(&unknowns).map(|(wanted, got)| wanted - got).collect();
            let mut direction = State { charges: self.stand_in.times(&left), unknowns };

            let size = left.iter().zip(&direction.charges).map(|(u, m)| (u.conj() * m).re).sum::<f64>().abs().sqrt();
            if size <= reduction * *first_size.get_or_insert(size) {
                state.add(Complex64::ONE, &direction);
                return Ok(state);
            } else if !size.is_finite() {
                break;
            }
            let product = dot(&residual, &direction.charges);
            if let Some((earlier, earlier_product)) = &previous {
                direction.add(product / earlier_product, earlier);
            }
            let change = self.mismatch(&direction);
            let length = product / dot(&direction.charges, &change);
            state.add(length, &direction);
            add(&mut residual, -length, &change);
            previous = Some((direction, product));
        }
        Err(Error::numerical("the iteration between the bodies and the air does not converge").coded("no-convergence"))
    }
}

impl State {
    pub fn add(&mut self, factor: Complex64, other: &Self) {
        add(&mut self.unknowns, factor, &other.unknowns);
        add(&mut self.charges, factor, &other.charges);
    }
}

pub(super) fn add(sums: &mut [Complex64], factor: Complex64, terms: &[Complex64]) {
    sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += factor * term);
}

pub(super) fn dot(first: &[Complex64], second: &[Complex64]) -> Complex64 {
    first.iter().zip(second).map(|(a, b)| a * b).sum()
}
