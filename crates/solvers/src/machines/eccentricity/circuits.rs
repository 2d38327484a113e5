//! The periodic currents of the coupled circuits, at constant speed.
//!
//! dλ/dt + R i = v with λ = L(θ) i, by second-order backward differences. Stepping the flux linkages needs no dL/dθ,
//! which jumps at every slot. The equations are linear, so the start that one revolution returns to is solved for.

use std::array;
use std::f64::consts::TAU;

use nalgebra::{Matrix3, Vector3};
use ndarray::{Array1, Array2};

use super::declaration::{Input, Output};
use super::machine::{A, B, C, FIELD, Inductances, Machine};
use super::table::Table;
use crate::error::ErrorExt;
use crate::interface::Record;
use crate::numerics::{dense, spectrum};
use crate::{Error, Result};

pub(super) const MOST_STEPS: usize = 500_000;
const HARMONICS: usize = 25;
/// The load's impedance over a phase's own reactance, below which any real leakage would outweigh it.
const LEAST_LOAD: f64 = 0.02;
/// The part of a harmonic that the time steps may cost unremarked.
const MOST_STEP_ERROR: f64 = 0.01;

/// The flux linkages of the three loops at the last step, and at the one before it.
type State = [Vector3<f64>; 2];

pub(super) struct Currents {
    /// At each step of a revolution, in phases a, b and c.
    pub phases: [Vec<f64>; 3],
    pub step_s: f64,
    pub rotor_hz: f64,
    pole_pairs: usize,
    /// Peak amplitudes in phase a at 0, 1, 2… times the rotor's frequency.
    pub lines: Vec<f64>,
}

/// The loops are a–c, b–c and the field, as the star has no neutral wire.
fn in_loops(windings: &Inductances) -> Matrix3<f64> {
    let loops = |[a, b, c, field]: [f64; 4]| [a - c, b - c, field];
    let rows = windings.map(loops);
    Matrix3::from([0, 1, 2].map(|column| loops(rows.map(|row| row[column]))))
}

fn diagonal(phase: f64, field: f64) -> Matrix3<f64> {
    let mut windings = [[0.0; 4]; 4];
    (windings[A][A], windings[B][B], windings[C][C], windings[FIELD][FIELD]) = (phase, phase, phase, field);
    in_loops(&windings)
}

struct Revolution {
    /// For each step, L and (3L + 2hR)⁻¹.
    steps: Vec<(Matrix3<f64>, Matrix3<f64>)>,
}

impl Revolution {
    /// The state after one revolution, with `drive` = 2hv. `visit` is given the loop currents of each step.
    fn run(&self, mut state: State, drive: Vector3<f64>, visit: &mut dyn FnMut(Vector3<f64>)) -> State {
        for (inductance, inverse) in &self.steps {
            let currents = inverse * (4.0 * state[0] - state[1] + drive);
            visit(currents);
            state = [inductance * currents, state[0]];
        }
        state
    }

    fn periodic_state(&self, drive: Vector3<f64>) -> Result<State> {
        let state_of = |flat: &dyn Fn(usize) -> f64| [0, 3].map(|first| Vector3::from_fn(|k, _| flat(first + k)));
        let mut matrix = Array2::eye(6);
        for column in 0..6 {
            let unit = state_of(&|k| f64::from(u8::from(k == column)));
            let end = self.run(unit, Vector3::zeros(), &mut |_| ());
            (0..6).for_each(|row| matrix[(row, column)] -= end[row / 3][row % 3]);
        }
        let forced = self.run([Vector3::zeros(); 2], drive, &mut |_| ());
        let start = dense::solve(matrix, Array1::from_shape_fn(6, |row| forced[row / 3][row % 3]))?;
        Ok(state_of(&|k| start[k]))
    }
}

pub(super) fn warn_of_limits(input: &Input, self_inductance_h: f64, record: &mut Record) {
    let omega = TAU * input.frequency_hz;
    let load_ohm = (input.stator_resistance_ohm + input.load_resistance_ohm).hypot(omega * input.load_inductance_h);
    // Windings without leakage can be coupled perfectly, so that only the load limits some of their currents.
    if load_ohm < LEAST_LOAD * omega * self_inductance_h {
        let message = "so near a short circuit, the stator's leakage sets the harmonics: add it to load_inductance_h";
        record.warn("near-short-circuit", message);
    }
    // Backward differences overstate the reactance of harmonic h by (2πh/steps)²/3.
    let last_accurate = (input.steps_per_cycle as f64 * (3.0 * MOST_STEP_ERROR).sqrt() / TAU) as usize;
    if last_accurate < HARMONICS {
        let message = format!("harmonics above number {last_accurate} may be over 1 % off: raise steps_per_cycle");
        record.warn("steps-few", message);
    }
}

impl Currents {
    pub fn steady(machine: &Machine, input: &Input) -> Result<Self> {
        let pole_pairs = input.poles / 2;
        let (count, step_s) =
            (input.steps_per_cycle * pole_pairs, 1.0 / input.frequency_hz / input.steps_per_cycle as f64);
        let resistance = diagonal(input.stator_resistance_ohm + input.load_resistance_ohm, input.field_resistance_ohm);
        let load = diagonal(input.load_inductance_h, 0.0);
        let step = |windings: &Inductances| {
            let inductance = in_loops(windings) + load;
            let inverse = (3.0 * inductance + 2.0 * step_s * resistance).try_inverse();
            Ok((inductance, inverse.ok_or_else(|| Error::numerical("the circuits are singular"))?))
        };
        let steps = Table::new(machine, input, count)?.rows.iter().map(step).collect::<Result<_>>()?;
        let revolution = Revolution { steps };

        let drive = Vector3::new(0.0, 0.0, 2.0 * step_s * input.field_resistance_ohm * input.field_current_a);
        let mut phases: [Vec<f64>; 3] = array::from_fn(|_| Vec::with_capacity(count));
        revolution.run(revolution.periodic_state(drive)?, drive, &mut |loops| {
            phases.iter_mut().zip([loops[0], loops[1], -loops[0] - loops[1]]).for_each(|(phase, i)| phase.push(i));
        });

        // One revolution is one period, so every line falls on a bin. The mean is no line.
        let bins = spectrum::forward(phases[A].clone())?;
        let amplitudes = bins[1..].iter().take(HARMONICS * pole_pairs).map(|bin| 2.0 * bin.norm() / count as f64);
        let lines = [0.0].into_iter().chain(amplitudes).collect();
        Ok(Self { phases, step_s, rotor_hz: input.frequency_hz / pole_pairs as f64, pole_pairs, lines })
    }

    pub fn fundamental(&self) -> f64 {
        self.lines[self.pole_pairs]
    }

    pub fn fill(&self, output: &mut Output) {
        let rms = |phase: &Vec<f64>| (phase.iter().map(|i| i * i).sum::<f64>() / phase.len() as f64).sqrt();
        output.rms_current_a = Some(self.phases.each_ref().map(rms));
        output.harmonic_a = Some(self.lines.iter().step_by(self.pole_pairs).skip(1).copied().collect());
        output.sideband_a = Some([self.lines[self.pole_pairs - 1], self.lines[self.pole_pairs + 1]]);
        output.waveform_a = Some(self.phases[A].clone());
    }
}
