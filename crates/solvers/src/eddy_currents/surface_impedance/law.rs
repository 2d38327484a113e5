//! Z(H) by any method, for a solver that asks for it many times.

use std::collections::BTreeMap;

use num_complex::Complex64;

use super::declaration::{Method, StepFlux};
use super::steel::Steel;
use super::transient::{Cycle, ROUGH_STEPS};
use crate::Result;

/// The table's entries are evenly spaced in asinh(H/H_k), in which ln Z is even, smooth and finally straight.
const TABLE_SPACING: f64 = 0.5;
const TABLE_STEPS: usize = 120;
/// Stands for a field of zero, in A/m. Every impedance but that of a fixed step has a limit there.
const LEAST_FIELD: f64 = 1e-6;

pub(crate) struct Law {
    pub steel: Steel,
    method: Method,
    step: StepFlux,
    /// Between the table's entries, and the steps of each one's transient.
    spacing: f64,
    steps: usize,
    /// ln Z of the transient, filled as entries are needed.
    table: BTreeMap<u32, Complex64>,
}

impl Law {
    /// The step follows the surface flux density, which keeps Z finite where the field vanishes.
    pub fn new(steel: Steel, method: Method) -> Self {
        Self {
            steel,
            method,
            step: StepFlux::Surface,
            spacing: TABLE_SPACING,
            steps: TABLE_STEPS,
            table: BTreeMap::new(),
        }
    }

    /// The transient to about 1 %, at a twentieth of the work.
    pub fn rough_transient(steel: Steel) -> Self {
        Self { spacing: 2.0 * TABLE_SPACING, steps: ROUGH_STEPS, ..Self::new(steel, Method::Transient) }
    }

    pub(super) fn with_step(self, step: StepFlux) -> Self {
        Self { step, ..self }
    }

    /// The surface impedance in Ω at a peak field in A/m.
    pub fn impedance(&mut self, field: f64) -> Result<Complex64> {
        let field = field.max(LEAST_FIELD);
        Ok(match self.method {
            Method::Linear => self.steel.linear_impedance(),
            Method::Agarwal => self.steel.step_impedance(field, self.step),
            Method::Blend => self.steel.blended_impedance(field, self.step),
            Method::Transient => self.interpolated(field)?,
        })
    }

    /// The cubic through the four nearest entries.
    fn interpolated(&mut self, field: f64) -> Result<Complex64> {
        let place = (field / self.steel.knee()).asinh() / self.spacing;
        let (below, t) = (place as u32, place.fract());
        let weighted_entries = [
            (below.abs_diff(1), -t * (t - 1.0) * (t - 2.0) / 6.0),
            (below, (t + 1.0) * (t - 1.0) * (t - 2.0) / 2.0),
            (below + 1, -(t + 1.0) * t * (t - 2.0) / 2.0),
            (below + 2, (t + 1.0) * t * (t - 1.0) / 6.0),
        ];
        let mut logarithm = Complex64::ZERO;
        for (index, weight) in weighted_entries.into_iter().filter(|&(_, weight)| weight != 0.0) {
            logarithm += weight * self.entry(index)?;
        }
        Ok(logarithm.exp())
    }

    fn entry(&mut self, index: u32) -> Result<Complex64> {
        if let Some(&known) = self.table.get(&index) {
            return Ok(known);
        }
        let field = self.steel.knee() * (f64::from(index) * self.spacing).sinh();
        let impedance = match index {
            0 => self.steel.linear_impedance(),
            _ => Cycle::periodic(&self.steel, field, self.steps)?.impedance,
        };
        Ok(*self.table.entry(index).or_insert(impedance.ln()))
    }
}
