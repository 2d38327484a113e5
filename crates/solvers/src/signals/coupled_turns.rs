//! Turns as a multiconductor line that is one turn long, with the end of each turn joined to the start of the next.
//!
//! It is solved exactly at one complex frequency. Junction j follows j turns.

use std::cell::RefCell;
use std::sync::LazyLock;

use faer::Mat;
use faer::linalg::solvers::{DenseSolveCore, Solve};
use num_complex::Complex64;

use crate::numerics::sparse::add_scaled;

pub(super) type Block = Mat<Complex64>;

/// The series are used up to this square of a line's electrical length, where each term is a tenth of the one before.
const LONGEST_SQUARED: f64 = 0.25;
const LEAST_TERM: f64 = 1e-14;

/// The coefficients of tanh(y)/y in powers of y², from tanh′ = 1 − tanh².
static TANH_SERIES: LazyLock<Vec<f64>> = LazyLock::new(|| {
    let mut series = vec![1.0];
    for power in 1..16 {
        let of_square: f64 = series.iter().zip(series.iter().rev()).map(|(a, b)| a * b).sum();
        series.push(-of_square / f64::from(2 * power + 1));
    }
    series
});

pub(super) struct CoupledTurns {
    turn_length: f64,
    /// The inverse of the series impedance matrix Z.
    along: Block,
    /// Z times the capacitance matrix C, over `norm`.
    product: Block,
    norm: f64,
    /// C times the powers of `product`, as far as they were needed yet.
    powers: RefCell<Vec<Block>>,
}

impl CoupledTurns {
    /// From Z, its inverse and C, each for the unit of length in which `turn_length` is given.
    pub fn new(impedance: &Block, along: Block, capacitance: Block, turn_length: f64) -> Self {
        let n = along.nrows();
        let mut product = impedance * &capacitance;
        let column_sums = (0..n).map(|j| product.col_as_slice(j).iter().map(Complex64::l1_norm).sum::<f64>());
        let norm = column_sums.fold(0.0, f64::max);
        (0..n).for_each(|j| product.col_as_slice_mut(j).iter_mut().for_each(|entry| *entry *= norm.recip()));
        Self { turn_length, along, product, norm, powers: RefCell::new(vec![capacitance]) }
    }

    /// The nodal admittance matrix of the junctions. The shunt admittance is `factor` times C.
    pub fn admittance(&self, factor: Complex64) -> Block {
        let (n, [open, earthed]) = (self.along.nrows(), self.half_turn(factor));
        let mut coil = Block::zeros(n + 1, n + 1);
        for j in 0..n {
            // A turn's two ends move together as if its middle were open, and against each other as if it were earthed.
            for (end, sign) in [(0, 1.0), (1, -1.0)] {
                let column = coil.col_as_slice_mut(j + end);
                for (i, (open, earthed)) in open.col_as_slice(j).iter().zip(earthed.col_as_slice(j)).enumerate() {
                    column[i] += 0.5 * (open + sign * earthed);
                    column[i + 1] += 0.5 * (open - sign * earthed);
                }
            }
        }
        coil
    }

    /// The admittance of half a turn whose far end is open, Y₀·tanh y, and of one whose far end is earthed, Y₀·coth y.
    ///
    /// They come from their series and the double-angle formulas. The turns' modes all travel at nearly one speed, so
    /// their eigenvectors would be ill-defined.
    fn half_turn(&self, factor: Complex64) -> [Block; 2] {
        let (n, half) = (self.along.nrows(), 0.5 * self.turn_length);
        let doublings = (factor.norm() * self.norm * half * half / LONGEST_SQUARED).log(4.0).ceil().clamp(0.0, 30.0);
        let length = half / doublings.exp2();
        let square = factor * self.norm * length * length;

        let (mut open, mut earthed) = (Block::zeros(n, n), Block::zeros(n, n));
        (0..n).for_each(|j| add_scaled(earthed.col_as_slice_mut(j), length.recip().into(), self.along.col_as_slice(j)));
        let mut powers = self.powers.borrow_mut();
        let terms = TANH_SERIES.iter().zip(0..).map(|(coefficient, power)| coefficient * square.powi(power));
        for (power, term) in terms.take_while(|term| term.l1_norm() > LEAST_TERM).enumerate() {
            if power == powers.len() {
                let next = &powers[power - 1] * &self.product;
                powers.push(next);
            }
            let of_tanh = factor * length * term;
            let of_coth = of_tanh / (4.0_f64.powi(power as i32 + 1) - 1.0);
            for j in 0..n {
                add_scaled(open.col_as_slice_mut(j), of_tanh, powers[power].col_as_slice(j));
                add_scaled(earthed.col_as_slice_mut(j), of_coth, powers[power].col_as_slice(j));
            }
        }
        for _ in 0..doublings as usize {
            let mean = Mat::from_fn(n, n, |i, j| 0.5 * (open[(i, j)] + earthed[(i, j)]));
            (open, earthed) = (&open * mean.partial_piv_lu().solve(&earthed), mean);
        }
        [open, earthed]
    }
}

/// It is not finite if the block is singular.
pub(super) fn inverse(block: &Block) -> Block {
    block.partial_piv_lu().inverse()
}
