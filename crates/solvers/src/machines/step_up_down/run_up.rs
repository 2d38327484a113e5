//! The drive from rest at a fixed duty, through every switching period, with the paper's motor (1).

use super::circuit::Circuit;
use super::declaration::{Input, load_current};
use super::stepper::{EMF, Shaft, Stepper, Variables};
use crate::Result;
use crate::error::require;

/// Rate times step.
const STEP_ANGLE: f64 = 0.05;
const MOST_STEPS: f64 = 2e7;
const TRACE_POINTS: usize = 1000;

pub(super) struct RunUp {
    /// Starts at rest, and ends with the run.
    pub trace: Vec<Point>,
    pub peak_armature_current: f64,
    pub peak_switch_current: f64,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Point {
    pub time: f64,
    pub speed: f64,
    pub armature_current: f64,
}

pub(super) fn follow(input: &Input, circuit: &Circuit, duration: f64) -> Result<RunUp> {
    let elastance = input.emf_constant_v_s_per_rad * input.torque_constant_nm_per_a / input.inertia_kg_m2;
    let shaft = Shaft { elastance, load_current: load_current(input) };
    let stepper = Stepper::new(circuit, shaft, input.steps, STEP_ANGLE)?;
    let steps_in_period = stepper.steps[0] as f64 + stepper.steps[1] as f64;
    let longest = circuit.period * (MOST_STEPS / steps_in_period).floor();
    require!(duration <= longest, "run_up_s must be at most {longest:.3e} here, which takes {MOST_STEPS:e} steps");

    let periods = (duration / circuit.period).ceil() as usize;
    let stride = periods.div_ceil(TRACE_POINTS);
    let mut run_up = RunUp { trace: vec![Point::default()], peak_armature_current: 0.0, peak_switch_current: 0.0 };
    let mut x = Variables::zeros();
    for period in 1..=periods {
        let begin = (period - 1) as f64 * circuit.period;
        let span = (duration - begin).clamp(0.0, circuit.period);
        stepper.advance(&mut x, span, &mut |sample| {
            run_up.peak_armature_current = run_up.peak_armature_current.max(sample.state.armature);
            run_up.peak_switch_current = run_up.peak_switch_current.max(sample.switch_current);
        });
        if period % stride == 0 || period == periods {
            let speed = x[EMF] / input.emf_constant_v_s_per_rad;
            run_up.trace.push(Point { time: begin + span, speed, armature_current: x[1] });
        }
    }
    Ok(run_up)
}
