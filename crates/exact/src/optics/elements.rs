//! The second route for scalar modes: Galerkin's method on a line, with elements of high degree.
//!
//! It solves −(P·y′)′ + Q·y = λ·W·y. The line may leave the real axis, where an outgoing wave decays.

use ndarray::{Array1, Array2};
use num_complex::Complex64;

use crate::Result;
use crate::error::{ErrorExt, require};
use crate::numerics::dense;
use crate::numerics::quadrature::GaussRule;

const DEGREE: usize = 24;
/// An element of that degree follows a wave over this many radians to about 1e-11.
const RADIANS: f64 = 14.0;
const MOST_ELEMENTS: f64 = 40.0;

pub type Matrix = Array2<Complex64>;

/// A stretch of the line in one material.
#[derive(Clone, Copy)]
pub struct Stretch {
    pub start: Complex64,
    pub end: Complex64,
    pub material: usize,
}

pub struct Line(Vec<Stretch>);

/// Values and slopes at x in [−1, 1]: the first end's function, the integrals of Legendre's polynomials, the second
/// end's.
fn shapes(x: f64) -> [[f64; 2]; DEGREE + 1] {
    let mut legendre = [1.0; DEGREE + 1];
    legendre[1] = x;
    for n in 2..=DEGREE {
        legendre[n] = ((2 * n - 1) as f64 * x * legendre[n - 1] - (n - 1) as f64 * legendre[n - 2]) / n as f64;
    }
    std::array::from_fn(|n| match n {
        0 => [0.5 * (1.0 - x), -0.5],
        DEGREE => [0.5 * (1.0 + x), 0.5],
        _ => [(legendre[n + 1] - legendre[n - 1]) / (2 * n + 1) as f64, legendre[n]],
    })
}

impl Line {
    /// Each stretch comes with its largest wavenumber, by which it is divided into elements.
    pub fn new(stretches: impl IntoIterator<Item = (Stretch, f64)>) -> Result<Self> {
        let mut elements = Vec::new();
        for (Stretch { start, end, material }, wavenumber) in
            stretches.into_iter().filter(|(own, _)| own.start != own.end)
        {
            let count = ((end - start).norm() * wavenumber / RADIANS).ceil().max(1.0);
            require!(
                code: "too-large-for-route",
                elements.len() as f64 + count <= MOST_ELEMENTS,
                "the body is too many wavelengths across, or a point too far, for this `route`"
            );
            let at = |k: usize| start + (end - start) * (k as f64 / count);
            elements.extend((0..count as usize).map(|k| Stretch { start: at(k), end: at(k + 1), material }));
        }
        Ok(Self(elements))
    }

    /// The matrices of ∫ P·y′v′ + Q·yv and of ∫ W·yv. `coefficients` gives P, Q and W for a material and a position.
    pub fn matrices(&self, coefficients: impl Fn(usize, Complex64) -> [Complex64; 3]) -> [Matrix; 2] {
        let size = self.0.len() * DEGREE + 1;
        let [mut stiffness, mut mass] = [0; 2].map(|_| Matrix::zeros((size, size)));
        for (x, weight) in GaussRule::new(DEGREE + 8).over(-1.0, 1.0) {
            let shapes = shapes(x);
            for (number, element) in self.0.iter().enumerate() {
                let half = 0.5 * (element.end - element.start);
                let [p, q, w] = coefficients(element.material, element.start + (1.0 + x) * half);
                let [p, q, w] = [p / half, q * half, w * half].map(|part| weight * part);
                for (row, [u, du]) in shapes.iter().enumerate() {
                    for (column, [v, dv]) in shapes.iter().enumerate() {
                        let entry = (number * DEGREE + row, number * DEGREE + column);
                        stiffness[entry] += p * (du * dv) + q * (u * v);
                        mass[entry] += w * (u * v);
                    }
                }
            }
        }
        [stiffness, mass]
    }

    /// y and y′ at a real position, in this material.
    pub fn value(&self, solution: &Array1<Complex64>, material: usize, at: f64) -> Result<[Complex64; 2]> {
        let local = |own: &Stretch| 2.0 * (at - own.start.re) / (own.end.re - own.start.re) - 1.0;
        let holds =
            |own: &Stretch| own.material == material && own.start.im == own.end.im && local(own).abs() < 1.0 + 1e-9;
        let number = self
            .0
            .iter()
            .position(holds)
            .ok_or_else(|| crate::Error::input("a point is out of this `route`'s reach"))?;
        let shapes = shapes(local(&self.0[number]));
        let sum = |k: usize| (0..=DEGREE).map(|n| solution[number * DEGREE + n] * shapes[n][k]).sum::<Complex64>();
        Ok([sum(0), 2.0 * sum(1) / (self.0[number].end - self.0[number].start)])
    }
}

/// Makes y vanish at both ends.
pub fn with_fixed_ends([mut stiffness, mut mass]: [Matrix; 2]) -> [Matrix; 2] {
    for end in [0, mass.nrows() - 1] {
        for matrix in [&mut stiffness, &mut mass] {
            matrix.row_mut(end).fill(Complex64::ZERO);
            matrix.column_mut(end).fill(Complex64::ZERO);
        }
        stiffness[(end, end)] = Complex64::ONE;
    }
    [stiffness, mass]
}

/// The eigenvalue nearest to `guess`, and its vector, by two inverse iterations and Rayleigh's quotient.
pub fn nearest([stiffness, mass]: &[Matrix; 2], guess: Complex64) -> Result<(Complex64, Array1<Complex64>)> {
    let shifted = stiffness - &(mass * (guess * (1.0 + 1e-11)));
    let mut vector = Array1::from_shape_fn(mass.nrows(), |k| Complex64::cis((k * k) as f64));
    for _ in 0..2 {
        vector = dense::solve(shifted.clone(), mass.dot(&vector))?;
    }
    Ok((vector.dot(&stiffness.dot(&vector)) / vector.dot(&mass.dot(&vector)), vector))
}
