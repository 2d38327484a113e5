//! The winding as a multiconductor line, solved exactly at a complex frequency.
//!
//! Each coil is a line of as many conductors as it has turns, one turn long, with the end of each turn joined to the
//! start of the next. Junction j follows j turns: 0 is the terminal, and the one after the last turn is earthed.

use std::f64::consts::TAU;
use std::sync::Arc;

use faer::Mat;
use faer::linalg::solvers::Solve;
use num_complex::Complex64;

use super::insulation::Insulation;
use super::solved_slot::SolvedSlot;
use crate::constants::{EPSILON_0, LIGHT_SPEED, MU_0};
use crate::signals::coupled_turns::{Block, CoupledTurns, inverse};
use crate::signals::pd_line::Line;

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
    /// The impedance of a metre of turn, when all turns carry the same current.
    series: Complex64,
    /// In vacuum.
    coil: CoupledTurns,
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
        let coil = CoupledTurns::new(&impedance, along, capacitance, self.turn_length_m);
        AtFrequency { winding: self, s, series, coil }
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
        let coil = self.coil.admittance(self.s * insulation.permittivity(self.s));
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
}
