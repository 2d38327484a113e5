//! The winding as a ladder with half of each turn's capacitances at either end of it, solved in its natural modes.
//!
//! The unknowns are the charges q that have passed along the turns. With both ends earthed, the junctions have the
//! voltages −P·D·q, where D takes differences and P is the inverse of their capacitance matrix. So
//! (s·Z + Dᵀ·P·D)·q is the drive. The modes make this diagonal for perfect conductors and insulators. The losses couple
//! them a little, which is kept among the lower modes and left out among those far above the band.

use std::f64::consts::TAU;
use std::ops::Range;

use faer::{Col, Mat};
use num_complex::Complex64;

use super::series::{Series, complex, eigenpairs};
use super::terminals::TwoPort;
use crate::Result;
use crate::signals::coupled_turns::{Block, inverse};

/// Modes are coupled up to this many times the top frequency, within these bounds on their number.
const COUPLED_BAND: f64 = 3.0;
const FEWEST_COUPLED: usize = 24;
pub(super) const MOST_COUPLED: usize = 96;

pub(super) struct Ladder<'a> {
    series: &'a Series,
    /// How many of the lowest modes are coupled.
    coupled: usize,
    /// Dᵀ·P·D, the resistances and the patterns of the inductance, each in the modes. The external inductance is 1.
    elastance: Block,
    resistance: Mat<f64>,
    patterns: Block,
    squared_patterns: Block,
    /// The drive of each mode for 1 V on each port.
    drives: Block,
    /// The fall of each junction's voltage for a unit of each mode, and its square.
    shapes: Block,
    squared_shapes: Block,
    /// With no current along the turns: each junction's voltage for 1 V on each port, the far port's charge for the
    /// same, and each junction's voltage for a unit charge on itself.
    initial: Block,
    initial_charges: [Complex64; 2],
    own_elastances: Vec<Complex64>,
}

#[derive(Clone, Copy)]
pub(super) struct Resonance {
    pub frequency_hz: f64,
    /// Half its width, as a part of that frequency.
    pub damping: f64,
}

impl<'a> Ladder<'a> {
    /// For frequencies up to `top_hz`.
    pub fn new(series: &'a Series, capacitance: &Block, top_hz: f64) -> Result<Self> {
        let n = capacitance.nrows();
        let (mut nodal, mut elastance) = (Block::zeros(n + 1, n + 1), Block::zeros(n + 1, n + 1));
        for end in [0, 1] {
            let mut half = nodal.submatrix_mut(end, end, n, n);
            half += capacitance * 0.5;
        }
        let inner = inverse(&nodal.submatrix(1, 1, n - 1, n - 1).to_owned());
        elastance.submatrix_mut(1, 1, n - 1, n - 1).copy_from(inner);
        let mut initial = -(&elastance * Block::from_fn(n + 1, 2, |row, end| nodal[(row, end * n)]));
        (initial[(0, 0)], initial[(n, 1)]) = (Complex64::ONE, Complex64::ONE);

        let by_charge = Block::from_fn(n + 1, n, |row, turn| elastance[(row, turn)] - elastance[(row, turn + 1)]);
        let along = drops(&by_charge);
        let lossless = Mat::from_fn(n, n, |i, j| along[(i, j)].re);
        let (squares, modes) = eigenpairs(&lossless, &series.inductance.external)?;
        let in_band = squares.partition_point(|&square| square < (TAU * COUPLED_BAND * top_hz).powi(2));
        let resistance = modes.transpose() * Mat::from_fn(n, n, |i, j| series.resistances[i] * modes[(i, j)]);
        let (patterns, modes) = (complex(&(modes.transpose() * &series.inductance.patterns)), complex(&modes));
        let shapes = by_charge * &modes;
        Ok(Self {
            series,
            coupled: in_band.clamp(FEWEST_COUPLED, MOST_COUPLED).min(n),
            elastance: modes.transpose() * drops(&shapes),
            resistance,
            squared_patterns: squared(&patterns),
            patterns,
            drives: modes.transpose() * drops(&initial),
            squared_shapes: squared(&shapes),
            shapes,
            initial_charges: [0, 1].map(|end| nodal.row(n) * initial.col(end)),
            initial,
            own_elastances: (0..=n).map(|junction| elastance[(junction, junction)]).collect(),
        })
    }

    fn turns(&self) -> usize {
        self.elastance.nrows()
    }

    /// With both ends earthed, rising: the first, and all others up to `top_hz`.
    pub fn resonances_up_to(&self, top_hz: f64) -> Vec<Resonance> {
        // Mode 0 is the same current in every turn, and has none. The copper lowers no mode's frequency by half.
        let is_near = |&mode: &usize| mode == 1 || self.elastance[(mode, mode)].re < (2.0 * TAU * top_hz).powi(2);
        let each = (1..self.turns()).take_while(is_near).map(|mode| {
            let elastance = self.elastance[(mode, mode)];
            let (mut omega, mut inductance) = (elastance.re.sqrt(), Complex64::ONE);
            for _ in 0..6 {
                let s = Complex64::new(0.0, omega);
                let laws = self.series.laws(s).into_iter().zip(self.squared_patterns.row(mode).iter());
                let internal: Complex64 = laws.map(|(law, square)| law * square).sum();
                inductance = 1.0 + internal + self.resistance[(mode, mode)] / s;
                omega = (elastance / inductance).sqrt().re;
            }
            Resonance { frequency_hz: omega / TAU, damping: 0.5 * (elastance / inductance).arg() }
        });
        let mut resonances: Vec<Resonance> = each.collect();
        resonances.sort_by(|a, b| a.frequency_hz.total_cmp(&b.frequency_hz));
        resonances.truncate(resonances.partition_point(|resonance| resonance.frequency_hz <= top_hz).max(1));
        resonances
    }

    /// With taps at these junctions.
    pub fn two_port(&self, s: Complex64, junctions: Range<usize>) -> TwoPort {
        let (n, low, laws) = (self.turns(), self.coupled, self.series.laws(s));
        let entry = |i: usize, j: usize, internal: Complex64| {
            s * (s * (internal + f64::from(i == j)) + self.resistance[(i, j)]) + self.elastance[(i, j)]
        };
        let weighted = Block::from_fn(low, n, |mode, k| self.patterns[(mode, k)] * laws[k]);
        let internal = weighted * self.patterns.subrows(0, low).transpose();
        let of_low = inverse(&Block::from_fn(low, low, |i, j| entry(i, j, internal[(i, j)])));
        let internal = &self.squared_patterns * Col::from_fn(n, |k| laws[k]);
        let of_high = Col::from_fn(n, |k| if k < low { Complex64::ZERO } else { entry(k, k, internal[k]).inv() });

        let mut charges = Block::from_fn(n, 2, |mode, end| of_high[mode] * self.drives[(mode, end)]);
        charges.subrows_mut(0, low).copy_from(&of_low * self.drives.subrows(0, low));
        let through = |end: usize| self.drives.col(1).transpose() * charges.col(end);

        let (first, count) = (junctions.start, junctions.len());
        let (shapes, squares) = (self.shapes.subrows(first, count), self.squared_shapes.subrows(first, count));
        let (falls, by_low, by_high) = (shapes * &charges, shapes.subcols(0, low) * of_low, squares * of_high);
        let tap = |(row, junction): (usize, usize)| {
            let relief: Complex64 = (0..low).map(|mode| by_low[(row, mode)] * shapes[(row, mode)]).sum();
            let voltages = [0, 1].map(|end| self.initial[(junction, end)] - falls[(row, end)]);
            (voltages, (self.own_elastances[junction] - relief - by_high[row]) / s)
        };
        TwoPort {
            into_far: [0, 1].map(|end| s * (self.initial_charges[end] + through(end))),
            taps: junctions.enumerate().map(tap).collect(),
        }
    }
}

/// The fall along each turn, for each column of the junctions' voltages.
fn drops(voltages: &Block) -> Block {
    Block::from_fn(voltages.nrows() - 1, voltages.ncols(), |turn, k| voltages[(turn, k)] - voltages[(turn + 1, k)])
}

fn squared(block: &Block) -> Block {
    Block::from_fn(block.nrows(), block.ncols(), |i, j| block[(i, j)] * block[(i, j)])
}
