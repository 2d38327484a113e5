//! The circuit in time, in the stator's frame, for the currents i = (main, ring, cage d, cage q):
//!
//! L di/dt + (R + Ω G) i = (u, 0, 0, 0),  T = iᵀ G i,  J dΩ/dt = T − load(Ω).
//!
//! Steps are by the two-stage Radau IIA rule. It is of third order and L-stable, so an open ring or a winding without
//! leakage needs no shorter step.

use std::array::from_fn;

use ndarray::{Array1, Array2};

use super::declaration::Input;
use super::operating::Operating;
use crate::error::ErrorExt;
use crate::numerics::dense;
use crate::{Error, Result};

const STAGE_TIMES: [f64; 2] = [1.0 / 3.0, 1.0];
/// From the rates at the stages to their changes over a unit step, and back.
const INTEGRAL: [[f64; 2]; 2] = [[5.0 / 12.0, -1.0 / 12.0], [0.75, 0.25]];
const DERIVATIVE: [[f64; 2]; 2] = [[1.5, 0.5], [-4.5, 2.5]];
const MOST_SPEED_ITERATIONS: usize = 30;

pub(super) type Currents = [f64; 4];

pub(super) struct Windings {
    resistance: [f64; 4],
    inductance: [[f64; 4]; 4],
    /// G, for the speed of the shaft.
    motion: [[f64; 4]; 4],
    /// Seconds.
    pub step: f64,
}

/// inertia · dΩ/dt = torque − load(Ω).
pub(super) struct Shaft<'a> {
    pub inertia: f64,
    pub load: &'a dyn Fn(f64) -> f64,
    /// Rad/s. The speeds at the stages are iterated until they change by less.
    pub tolerance: f64,
}

impl Windings {
    pub fn new(input: &Input, steps_per_period: usize) -> Self {
        let (sin, cos) = input.ring_angle_deg.to_radians().sin_cos();
        let axes = [[1.0, 0.0], [cos, sin], [1.0, 0.0], [0.0, 1.0]];
        let leakage = [input.x1_ohm, input.x3_ohm, input.x2_ohm, input.x2_ohm];
        let reactance = |j: usize, k: usize| {
            let own = if j == k { leakage[j] } else { 0.0 };
            let shared = if j < 2 && k < 2 { input.x13_ohm } else { 0.0 };
            input.xm_ohm * (axes[j][0] * axes[k][0] + axes[j][1] * axes[k][1]) + own + shared
        };
        let henry_per_ohm = 1.0 / (std::f64::consts::TAU * input.reactance_frequency_hz);
        let inductance: [[f64; 4]; 4] = from_fn(|j| from_fn(|k| reactance(j, k) * henry_per_ohm));
        let pairs = input.pole_pairs as f64;
        Self {
            resistance: [input.r1_ohm, input.r3_ohm, input.r2_ohm, input.r2_ohm],
            inductance,
            motion: [[0.0; 4], [0.0; 4], inductance[3].map(|l| pairs * l), inductance[2].map(|l| -pairs * l)],
            step: 1.0 / (input.frequency_hz * steps_per_period as f64),
        }
    }

    pub fn magnetic_energy(&self, currents: Currents) -> f64 {
        0.5 * quadratic_form(&self.inductance, currents)
    }

    pub fn operating(&self, currents: Currents, voltage: f64, speed: f64) -> Operating {
        let heat = |k: usize| self.resistance[k] * currents[k].powi(2);
        Operating {
            torque: quadratic_form(&self.motion, currents),
            speed,
            voltage,
            current: currents[0],
            ring_current: currents[1],
            input_power: voltage * currents[0],
            winding_loss: heat(0),
            ring_loss: heat(1),
            cage_loss: heat(2) + heat(3),
        }
    }

    /// The currents at the two stages of the step from `time`, for the speeds there. The second ends the step.
    pub fn stages(
        &self,
        time: f64,
        start: Currents,
        supply: &dyn Fn(f64) -> f64,
        speeds: [f64; 2],
    ) -> Result<[Currents; 2]> {
        // The unknowns are the changes from the start.
        let impedance = |stage: usize, j: usize, k: usize| {
            speeds[stage] * self.motion[j][k] + if j == k { self.resistance[j] } else { 0.0 }
        };
        let matrix = Array2::from_shape_fn((8, 8), |(row, column)| {
            let (stage, j, other, k) = (row / 4, row % 4, column / 4, column % 4);
            let inductive = DERIVATIVE[stage][other] * self.inductance[j][k] / self.step;
            inductive + if stage == other { impedance(stage, j, k) } else { 0.0 }
        });
        let right = Array1::from_shape_fn(8, |row| {
            let (stage, j) = (row / 4, row % 4);
            let applied = if j == 0 { supply(time + STAGE_TIMES[stage] * self.step) } else { 0.0 };
            applied - (0..4).map(|k| impedance(stage, j, k) * start[k]).sum::<f64>()
        });
        let changes = dense::solve(matrix, right)?;
        Ok(from_fn(|stage| from_fn(|k| start[k] + changes[4 * stage + k])))
    }

    /// The currents and the speed one step after `time`, with the shaft free.
    pub fn advance(
        &self,
        time: f64,
        (start, speed): (Currents, f64),
        supply: &dyn Fn(f64) -> f64,
        shaft: &Shaft,
    ) -> Result<(Currents, f64)> {
        let acceleration =
            |currents, speed| (quadratic_form(&self.motion, currents) - (shaft.load)(speed)) / shaft.inertia;
        let mut speeds = STAGE_TIMES.map(|part| speed + part * self.step * acceleration(start, speed));
        for _ in 0..MOST_SPEED_ITERATIONS {
            let stages = self.stages(time, start, supply, speeds)?;
            let rates = [0, 1].map(|k| acceleration(stages[k], speeds[k]));
            let next = INTEGRAL.map(|row| speed + self.step * (row[0] * rates[0] + row[1] * rates[1]));
            if (0..2).all(|k| (next[k] - speeds[k]).abs() <= shaft.tolerance) {
                return Ok((stages[1], next[1]));
            }
            speeds = next;
        }
        Err(Error::numerical(format!(
            "the speed does not converge at {time:.3e} s: inertia_kg_m2 is too small for the torques and the time \
             step; raise it or steps_per_period"
        )))
    }
}

fn quadratic_form(matrix: &[[f64; 4]; 4], x: Currents) -> f64 {
    (0..4).map(|j| x[j] * (0..4).map(|k| matrix[j][k] * x[k]).sum::<f64>()).sum()
}
