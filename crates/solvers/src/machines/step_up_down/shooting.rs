//! The limit cycle by shooting: Newton's method for the state that a stepped period returns to.
//!
//! Stepping up to the cycle would not do: with an ideal switch, the paper's LC tank rings for seconds.

use nalgebra::{Matrix3, Vector3};

use super::circuit::{Circuit, State};
use super::cycle::{Cycle, Sample};
use super::stepper::{EMF, Shaft, Stepper, Variables};
use crate::error::ErrorExt;
use crate::{Error, Result};

/// Rate times step.
const STEP_ANGLE: f64 = 0.02;
const MOST_ITERATIONS: usize = 100;
/// Newton's last correction, as a part of the state's scale.
const TOLERANCE: f64 = 1e-9;
const NUDGE: f64 = 1e-6;
const MOST_HALVINGS: i32 = 12;

pub(super) fn cycle(circuit: &Circuit, steps: Option<usize>) -> Result<Cycle> {
    let stepper = Stepper::new(circuit, Shaft::default(), steps, STEP_ANGLE)?;
    let period = |start: &Vector3<f64>, visit: &mut dyn FnMut(Sample)| {
        let mut x = Variables::zeros();
        (x[0], x[1], x[2], x[EMF]) = (start[0], start[1], start[2], circuit.emf);
        stepper.advance(&mut x, circuit.period, visit);
        x
    };
    let start = repeating_state(circuit, &|start| period(start, &mut |_| {}).fixed_rows::<3>(0) - start)?;

    let mut samples = Vec::new();
    let means = period(&start, &mut |sample| samples.push(sample)) / circuit.period;
    let mean = State { capacitor: means[4], armature: means[5], inductor: means[6] };
    Ok(Cycle { samples, mean, mean_square_switch_current: means[7] })
}

/// The state at which the `change` over a period vanishes.
fn repeating_state(circuit: &Circuit, change: &dyn Fn(&Vector3<f64>) -> Vector3<f64>) -> Result<Vector3<f64>> {
    // The circuit is passive, so a period never increases the change in this norm.
    let stores = Vector3::new(circuit.capacitance, circuit.armature_inductance, circuit.inductance);
    let energy = |x: &Vector3<f64>| x.component_mul(x).dot(&stores);

    let mut x = averaged_estimate(circuit);
    for _ in 0..MOST_ITERATIONS {
        let residual = change(&x);
        let current = x[1].abs() + x[2].abs() + circuit.current_swing();
        let scale = Vector3::new(circuit.supply + x[0].abs(), current, current);
        let column = |k: usize| (change(&(x + Vector3::ith(k, NUDGE * scale[k]))) - residual) / (NUDGE * scale[k]);
        let jacobian = Matrix3::from_columns(&[column(0), column(1), column(2)]);
        let Some(correction) = jacobian.lu().solve(&-residual) else { break };
        let is_within = |x: &Vector3<f64>, part: f64| (0..3).all(|k| x[k].abs() <= part * scale[k]);
        if is_within(&correction, TOLERANCE) || is_within(&residual, 8.0 * f64::EPSILON) {
            return Ok(x + correction);
        }
        let mut trials = (0..MOST_HALVINGS).map(|halvings| x + correction * 0.5_f64.powi(halvings));
        // At a change in the sequence of phases the derivative misleads. A whole correction crosses it.
        x = trials.find(|trial| energy(&change(trial)) < energy(&residual)).unwrap_or(x + correction);
    }
    Err(Error::numerical("no limit cycle was found: the circuit may resonate with frequency_hz")
        .coded("no-limit-cycle"))
}

/// The state at the closing of the switch, from the balances of a converter with little ripple.
fn averaged_estimate(c: &Circuit) -> Vector3<f64> {
    let (gain, resistance) = (c.duty / (1.0 - c.duty), c.armature_resistance);
    let continuous = (c.supply * gain - c.emf) / (resistance + c.switch_resistance * gain / (1.0 - c.duty));
    // In discontinuous conduction each period delivers the energy that the inductances gain.
    let power = 0.5 * c.parallel_inductance() * c.current_swing().powi(2) / c.period;
    let discontinuous = (c.emf.hypot(2.0 * (resistance * power).sqrt()) - c.emf) / (2.0 * resistance);
    let current = continuous.max(discontinuous);
    let inductor = if continuous > discontinuous { gain * current - 0.5 * c.current_swing() } else { -current };
    Vector3::new(c.emf + resistance * current, current, inductor)
}
