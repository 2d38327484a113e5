//! The circuit's two runs in time: the periodic state at a fixed speed, and the run-up from rest.

use std::array::from_fn;
use std::f64::consts::SQRT_2;

use ndarray::{Array1, Array2};

use super::circuit;
use super::declaration::{Input, Output};
use super::operating::{Operating, averaged, mean, rpm};
use super::windings::{Currents, Shaft, Windings};
use crate::Result;
use crate::error::require;
use crate::interface::{Axis, Chart, Record, Stroke};
use crate::numerics::dense;

const STEPS_PER_PERIOD: usize = 200;
const RUN_UP_PERIODS: usize = 50;
const MOST_STEPS: usize = 1_000_000;
/// At a fixed speed the mean torque should be the steady state's, to this part of the peak torque.
const AGREEMENT: f64 = 1e-4;
/// A run-up has settled if its mean speed changes in a period by less than this part of itself.
const SETTLED: f64 = 1e-4;
/// A larger part of the energy that is lost track of shows too long a step.
const MOST_IMBALANCE: f64 = 1e-3;
const MOST_CHART_POINTS: usize = 1000;

fn supply(input: &Input) -> impl Fn(f64) -> f64 {
    move |time| SQRT_2 * input.voltage_v * (input.angular_frequency() * time).sin()
}

/// A period maps the currents at its start linearly to those at its end. The periodic state is that map's fixed point,
/// so no transient has to die away.
pub(super) fn fixed_speed(input: &Input, record: &mut Record) -> Result<Output> {
    let steps = input.steps_per_period.unwrap_or(STEPS_PER_PERIOD);
    let (windings, supply, speed) = (Windings::new(input, steps), supply(input), input.speed());
    let period = |mut currents: Currents, supply: &dyn Fn(f64) -> f64| -> Result<Vec<Currents>> {
        let advance = |k: usize| {
            currents = windings.stages(k as f64 * windings.step, currents, supply, [speed; 2])?[1];
            Ok(currents)
        };
        (0..steps).map(advance).collect()
    };
    let mut decay = Array2::eye(4);
    for k in 0..4 {
        let left = period(from_fn(|j| if j == k { 1.0 } else { 0.0 }), &|_| 0.0)?[steps - 1];
        (0..4).for_each(|j| decay[(j, k)] -= left[j]);
    }
    let start = dense::solve(decay, Array1::from_iter(period([0.0; 4], &supply)?[steps - 1]))?;

    let instants = period(from_fn(|k| start[k]), &supply)?.into_iter().zip(1..);
    let instants = instants.map(|(now, k)| windings.operating(now, supply(f64::from(k) * windings.step), speed));
    let instants = instants.collect::<Vec<_>>().repeat(2);
    if record.wants_pictures {
        record.charts.push(history("torque", "N·m", windings.step, &instants, |now| now.torque));
    }
    let (output, steady) = (averaged(&instants), circuit::steady_state(input, input.slip));
    let round_off = 1e-9 * steady.means.voltage * steady.means.current / input.synchronous_speed();
    if (output.torque_nm - steady.means.torque).abs()
        > AGREEMENT * (steady.means.torque.abs() + steady.ripple) + round_off
    {
        record.warn("steps-few", "the torque strays from the steady state's: raise steps_per_period");
    }
    Ok(output)
}

pub(super) fn run_up(input: &Input, record: &mut Record) -> Result<Output> {
    let (steps, periods) =
        (input.steps_per_period.unwrap_or(STEPS_PER_PERIOD), input.periods.unwrap_or(RUN_UP_PERIODS));
    require!(
        code: "too-much-work",
        steps * periods <= MOST_STEPS,
        "periods × steps_per_period must be at most {MOST_STEPS}"
    );
    let (windings, supply, synchronous) = (Windings::new(input, steps), supply(input), input.synchronous_speed());
    let load = |speed: f64| input.load_nm + input.fan_load_nm * speed * speed.abs() / synchronous.powi(2);
    let shaft = Shaft { inertia: input.inertia_kg_m2, load: &load, tolerance: 1e-10 * synchronous };

    let (mut state, mut instants) = (([0.0; 4], 0.0), Vec::with_capacity(steps * periods));
    for k in 0..steps * periods {
        let time = k as f64 * windings.step;
        state = windings.advance(time, state, &supply, &shaft)?;
        instants.push(windings.operating(state.0, supply(time + windings.step), state.1));
    }

    // The trapezoidal rule, for powers that start at zero.
    let energy = |power: &dyn Fn(&Operating) -> f64| {
        windings.step * (instants.iter().map(power).sum::<f64>() - 0.5 * instants.last().map_or(0.0, power))
    };
    let supplied = energy(&|now| now.input_power);
    let spent = energy(&|now| now.losses() + load(now.speed) * now.speed);
    let stored = windings.magnetic_energy(state.0) + 0.5 * shaft.inertia * state.1.powi(2);
    let imbalance = (supplied != 0.0).then(|| 1.0 - (spent + stored) / supplied);
    if imbalance.is_some_and(|imbalance| imbalance.abs() > MOST_IMBALANCE) {
        record.warn("energy-unbalanced", "the energy does not balance: raise steps_per_period");
    }

    let two_periods = |back: usize| &instants[(periods - back - 2) * steps..(periods - back) * steps];
    let [speed, earlier] = [0, 1].map(|back| mean(two_periods(back).iter().map(|now| now.speed)));
    if (speed - earlier).abs() > SETTLED * speed.abs() {
        record.warn("not-settled", "the speed has not settled by the last period: raise `periods`");
    }
    if record.wants_pictures {
        record.charts.push(history("speed", "rpm", windings.step, &instants, |now| rpm(now.speed)));
        record.charts.push(history("current", "A", windings.step, &instants, |now| now.current));
    }
    Ok(Output {
        run_up_time_s: steps_to_reach(0.9 * speed, &instants).map(|count| count * windings.step),
        peak_current_a: Some(instants.iter().map(|now| now.current.abs()).fold(0.0, f64::max)),
        steady_torque_nm: Some(circuit::steady_state(input, 1.0 - speed / synchronous).means.torque),
        energy_imbalance: imbalance,
        ..averaged(two_periods(0))
    })
}

/// Counted from rest, and interpolated within the step.
fn steps_to_reach(speed: f64, instants: &[Operating]) -> Option<f64> {
    let reached = instants.iter().position(|now| speed != 0.0 && now.speed / speed >= 1.0)?;
    let before = reached.checked_sub(1).map_or(0.0, |k| instants[k].speed);
    Some(reached as f64 + (speed - before) / (instants[reached].speed - before))
}

/// A long history keeps the least and the largest value of each stretch, so that its envelope is true.
pub(super) fn history(name: &str, unit: &str, step: f64, instants: &[Operating], of: fn(&Operating) -> f64) -> Chart {
    let points: Vec<[f64; 2]> = instants.iter().zip(1..).map(|(now, k)| [f64::from(k) * step, of(now)]).collect();
    let stretches = points.chunks(points.len().div_ceil(MOST_CHART_POINTS / 2)).flat_map(|stretch| {
        let by_value = |a: &&[f64; 2], b: &&[f64; 2]| a[1].total_cmp(&b[1]);
        let extremes = [stretch.iter().min_by(by_value), stretch.iter().max_by(by_value)];
        stretch.iter().filter(move |point| extremes.contains(&Some(point))).copied()
    });
    let axes = (Axis::linear("time", "s"), Axis::linear(name, unit));
    Chart::new(name, &format!("The {name} against time"), axes.0, axes.1).with(name, Stroke::Line, stretches)
}
