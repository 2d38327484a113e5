//! The inductances over one revolution.

use super::declaration::{Input, Method, Output};
use super::machine::{A, B, C, FIELD, Inductances, Machine};
use super::{closed_form, finite_elements, quadrature};
use crate::Result;
use crate::interface::Record;

/// By the chosen method, with the rotor at `angle` radians.
pub(super) fn inductances(machine: &Machine, input: &Input, angle: f64) -> Result<Inductances> {
    match input.method {
        Method::ClosedForm => Ok(closed_form::inductances(machine, angle)),
        Method::Quadrature => Ok(quadrature::inductances(machine, angle)),
        Method::Fem => finite_elements::inductances(machine, input, angle, &mut Record::default()),
    }
}

pub(super) struct Table {
    pub angles_deg: Vec<f64>,
    pub rows: Vec<Inductances>,
}

impl Table {
    /// At even steps from the input's rotor angle.
    pub fn new(machine: &Machine, input: &Input, steps: usize) -> Result<Self> {
        let angles_deg: Vec<f64> =
            (0..steps).map(|k| input.rotor_angle_deg + 360.0 * k as f64 / steps as f64).collect();
        let rows = angles_deg.iter().map(|angle| inductances(machine, input, angle.to_radians()));
        Ok(Self { rows: rows.collect::<Result<_>>()?, angles_deg })
    }

    pub fn column(&self, x: usize, y: usize) -> Vec<f64> {
        self.rows.iter().map(|row| row[x][y]).collect()
    }

    fn peak(&self, x: usize, y: usize) -> f64 {
        self.rows.iter().map(|row| row[x][y].abs()).fold(0.0, f64::max)
    }

    /// In a healthy machine the next pole gives `sign` times the inductance.
    fn asymmetry(&self, x: usize, y: usize, sign: f64, steps_per_pole: usize) -> f64 {
        let next = self.rows.iter().cycle().skip(steps_per_pole);
        let differences = self.rows.iter().zip(next).map(|(here, next)| (next[x][y] - sign * here[x][y]).abs());
        differences.fold(0.0, f64::max) / self.peak(x, y).max(f64::MIN_POSITIVE)
    }

    pub fn fill(&self, output: &mut Output, poles: usize) {
        output.peak_aa_h = Some(self.peak(A, A));
        output.peak_ab_h = Some(self.peak(A, B));
        output.peak_af_h = Some(self.peak(A, FIELD));
        output.asymmetry = self.rows.len().is_multiple_of(poles).then(|| {
            [(A, 1.0), (B, 1.0), (FIELD, -1.0)].map(|(y, sign)| self.asymmetry(A, y, sign, self.rows.len() / poles))
        });
        output.table_angle_deg = Some(self.angles_deg.clone());
        output.table_aa_h = Some(self.column(A, A));
        output.table_ab_h = Some(self.column(A, B));
        output.table_af_h = Some(self.column(A, FIELD));
        output.table_ff_h = Some(self.column(FIELD, FIELD));
        output.table_bb_h = Some(self.column(B, B));
        output.table_cc_h = Some(self.column(C, C));
        output.table_ac_h = Some(self.column(A, C));
        output.table_bc_h = Some(self.column(B, C));
        output.table_bf_h = Some(self.column(B, FIELD));
        output.table_cf_h = Some(self.column(C, FIELD));
    }
}
