//! The winding as a multiconductor line, solved exactly at a complex frequency.
//!
//! Each coil is a line of as many conductors as it has turns, one turn long, with the end of each turn joined to the
//! start of the next. Junction j follows j turns: 0 is the terminal, and the one after the last turn is earthed.

use std::cell::RefCell;
use std::f64::consts::TAU;
use std::sync::{Arc, LazyLock};

use faer::Mat;
use faer::linalg::solvers::{DenseSolveCore, Solve};
use num_complex::Complex64;

use super::insulation::Insulation;
use super::solved_slot::SolvedSlot;
use crate::constants::{EPSILON_0, LIGHT_SPEED, MU_0};
use crate::numerics::sparse::add_scaled;
use crate::signals::pd_line::Line;

type Block = Mat<Complex64>;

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

/// All that a drawing tells of a winding: everything but its insulation's permittivity and loss.
pub(super) struct Winding {
    pub coils: usize,
    pub turns: usize,
    pub turn_length_m: f64,
    pub terminal_capacitance_f: f64,
    /// If not, each turn is a piece of [`AtFrequency::uniform_line`].
    pub is_coupled: bool,
    /// The flux in the air gap, which links every turn, over the sum of their currents. The rotor stands still.
    pub gap_inductance_h_per_m: f64,
    pub slot: Arc<SolvedSlot>,
}

/// What a winding's equations at one complex frequency have in common for every insulation.
pub(super) struct AtFrequency<'a> {
    winding: &'a Winding,
    s: Complex64,
    /// The inverse of the series impedance matrix Z.
    along: Block,
    /// The impedance of a metre of turn, when all turns carry the same current.
    series: Complex64,
    /// Z times the vacuum capacitance C, over `norm`.
    product: Block,
    norm: f64,
    /// C times the powers of `product`, as far as they were needed yet.
    powers: RefCell<Vec<Block>>,
}

impl Winding {
    /// Not counting the earthed one.
    pub fn junctions(&self) -> usize {
        self.coils * self.turns
    }

    pub fn length_m(&self) -> f64 {
        self.junctions() as f64 * self.turn_length_m
    }

    pub fn at(&self, s: Complex64) -> AtFrequency<'_> {
        let n = self.turns;
        let mut along = self.slot.modes.admittance(s);
        let mut impedance = inverse(&along);
        if self.gap_inductance_h_per_m > 0.0 {
            impedance = Mat::from_fn(n, n, |i, j| impedance[(i, j)] + s * self.gap_inductance_h_per_m);
            along = inverse(&impedance);
        }
        let (series, mut capacitance) = (impedance.sum() / n as f64, self.vacuum_capacitance());
        if !self.is_coupled {
            let diagonal = |entry| Mat::from_fn(n, n, |i, j| if i == j { entry } else { Complex64::ZERO });
            (along, impedance) = (diagonal(series.inv()), diagonal(series));
            capacitance = diagonal(self.vacuum_capacitance_to_earth().into());
        }
        let mut product = &impedance * &capacitance;
        let column_sums = (0..n).map(|j| product.col_as_slice(j).iter().map(Complex64::l1_norm).sum::<f64>());
        let norm = column_sums.fold(0.0, f64::max);
        (0..n).for_each(|j| product.col_as_slice_mut(j).iter_mut().for_each(|entry| *entry *= norm.recip()));
        AtFrequency { winding: self, s, along, series, product, norm, powers: RefCell::new(vec![capacitance]) }
    }

    /// The equivalent single line's inductance with perfect conductors, from the electrostatic field alone. H/m.
    pub fn external_inductance(&self) -> f64 {
        MU_0 * EPSILON_0 * inverse(&self.vacuum_capacitance()).sum().re / self.turns as f64
    }

    /// The time down that line and back, near its first few resonances.
    pub fn round_trip_s(&self, insulation: Insulation) -> f64 {
        let angular_frequency = TAU * LIGHT_SPEED / self.length_m();
        2.0 * self.at(Complex64::new(0.0, angular_frequency)).electrical_length(insulation).im / angular_frequency
    }

    fn vacuum_capacitance(&self) -> Block {
        Mat::from_fn(self.turns, self.turns, |i, j| self.slot.vacuum_capacitance[(i, j)].into())
    }

    fn vacuum_capacitance_to_earth(&self) -> f64 {
        self.slot.vacuum_capacitance.sum() / self.turns as f64
    }
}

impl AtFrequency<'_> {
    /// The single line that the winding is when neighbouring turns have the same voltage and current.
    pub fn uniform_line(&self, insulation: Insulation) -> Line {
        let Self { winding, s, series, .. } = *self;
        Line {
            length_m: winding.length_m(),
            series,
            shunt: s * insulation.permittivity(s) * winding.vacuum_capacitance_to_earth(),
            terminal: s * winding.terminal_capacitance_f,
        }
    }

    /// γℓ of that line: its attenuation in nepers, and its phase in radians.
    pub fn electrical_length(&self, insulation: Insulation) -> Complex64 {
        let line = self.uniform_line(insulation);
        line.length_m * line.series.sqrt() * line.shunt.sqrt()
    }

    /// The terminal capacitor's current for a unit current into each junction.
    ///
    /// By reciprocity that follows from each junction's voltage for a unit current into the terminal.
    pub fn transfers(&self, insulation: Insulation) -> Vec<Complex64> {
        let (winding, n) = (self.winding, self.winding.turns);
        let coil = self.coil_admittance(insulation);
        // The voltage of each junction of a coil, for 1 V at one end and 0 at the other.
        let mut shapes = Block::zeros(n + 1, 2);
        (shapes[(0, 0)], shapes[(n, 1)]) = (Complex64::ONE, Complex64::ONE);
        if n > 1 {
            let driven = Mat::from_fn(n - 1, 2, |junction, end| -coil[(junction + 1, end * n)]);
            shapes.subrows_mut(1, n - 1).copy_from(coil.submatrix(1, 1, n - 1, n - 1).partial_piv_lu().solve(driven));
        }
        let ports = shapes.transpose() * (&coil * &shapes);

        // From the earthed end: each coil's voltage ratio, and the admittance seen into it.
        let (mut ratios, mut seen) = (vec![Complex64::ZERO], ports[(0, 0)]);
        for _ in 1..winding.coils {
            let ratio = -ports[(1, 0)] / (ports[(1, 1)] + seen);
            seen = ports[(0, 0)] + ports[(0, 1)] * ratio;
            ratios.push(ratio);
        }
        let terminal = self.s * winding.terminal_capacitance_f;
        let (mut transfers, mut start) = (Vec::with_capacity(winding.junctions()), terminal / (terminal + seen));
        let (from_start, from_end) = (&shapes.col_as_slice(0)[..n], shapes.col_as_slice(1));
        for ratio in ratios.into_iter().rev() {
            transfers.extend(from_start.iter().zip(from_end).map(|(near, far)| start * (near + ratio * far)));
            start *= ratio;
        }
        transfers
    }

    /// The nodal admittance matrix of one coil's junctions.
    fn coil_admittance(&self, insulation: Insulation) -> Block {
        let (n, [open, earthed]) = (self.winding.turns, self.half_turn(insulation));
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
    fn half_turn(&self, insulation: Insulation) -> [Block; 2] {
        let (n, factor) = (self.winding.turns, self.s * insulation.permittivity(self.s));
        let half = 0.5 * self.winding.turn_length_m;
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
fn inverse(block: &Block) -> Block {
    block.partial_piv_lu().inverse()
}
