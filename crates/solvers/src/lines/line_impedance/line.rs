//! The field of a line, and the capacitances of its modes.

use super::conductors::Conductors;
use crate::constants::ETA_0;
use crate::error::ErrorExt;
use crate::fem::{Electrostatics, Mesh, Symmetry};
use crate::{Error, Result};

/// The capacitances of one way of driving the line, over ε₀.
#[derive(Clone, Copy)]
pub(super) struct Mode {
    pub filled: f64,
    pub empty: f64,
}

impl Mode {
    pub fn impedance(self) -> f64 {
        ETA_0 / (self.filled * self.empty).sqrt()
    }

    pub fn permittivity(self) -> f64 {
        self.filled / self.empty
    }
}

/// A solved line.
pub(super) struct Line {
    pub field: Electrostatics,
    /// Each signal with the other earthed. For a pair, the odd and the even mode follow.
    pub modes: Vec<Mode>,
}

impl Line {
    /// `permittivity` is that of each region.
    pub fn solve(mesh: &Mesh, order: usize, conductors: &Conductors, permittivity: &[f64]) -> Result<Self> {
        let solve = |permittivity: &dyn Fn(usize) -> f64| {
            let electrodes = conductors.electrodes();
            Electrostatics::solve(mesh, order, Symmetry::Planar(1.0), &electrodes, |at| permittivity(at.region))
        };
        let field = solve(&|region| permittivity[region])?;
        let filled = capacitances(&field, conductors)?;
        let empty = if permittivity.iter().all(|value| *value == permittivity[0]) {
            filled.iter().map(|value| value / permittivity[0]).collect()
        } else {
            capacitances(&solve(&|_| 1.0)?, conductors)?
        };
        Ok(Self { field, modes: filled.into_iter().zip(empty).map(|(filled, empty)| Mode { filled, empty }).collect() })
    }

    pub fn capacitances(&self) -> Vec<f64> {
        self.modes.iter().flat_map(|mode| [mode.filled, mode.empty]).collect()
    }
}

/// In the order of [`Line::modes`]. A mode's capacitance is that of one conductor.
fn capacitances(field: &Electrostatics, conductors: &Conductors) -> Result<Vec<f64>> {
    let (maxwell, signals) = (&field.capacitance, &conductors.signals);
    // The ground comes last, and has no capacitance if no field reaches it.
    let cut_off = (0..=signals.len()).find(|&electrode| maxwell[(electrode, electrode)] <= 1e-9);
    if let Some(electrode) = cut_off {
        let signal = signals.get(electrode).unwrap_or(&signals[0]);
        let message = format!("no field runs from `{signal}` to the ground: the mesh between them is not connected");
        return Err(Error::input(message).coded("mesh-in-parts"));
    }
    if signals.len() == 1 {
        return Ok(vec![maxwell[(0, 0)]]);
    }
    // With opposite charges ±q, the voltage between the conductors is q times the matrix's sum over its determinant.
    let (first, second, mutual) = (maxwell[(0, 0)], maxwell[(1, 1)], maxwell[(0, 1)]);
    let sum = first + second + 2.0 * mutual;
    Ok(vec![first, second, 2.0 * (first * second - mutual * mutual) / sum, sum / 2.0])
}
