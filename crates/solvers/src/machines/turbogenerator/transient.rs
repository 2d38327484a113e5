//! The field and its circuit in time, from rest or from no load.

use std::f64::consts::TAU;

use super::declaration::{Frame, Input, Start};
use super::generator::Generator;
use crate::Result;
use crate::error::require;
use crate::fem::{Scheme, State};
use crate::interface::Record;

/// Steps for the rise of the field, and for each period of currents that alternate.
const STEPS_OF_RISE: usize = 160;
const STEPS_PER_PERIOD: f64 = 64.0;
const FEWEST_PER_PERIOD: f64 = 12.0;
/// Steps grow once the time exceeds this part of the field's time scale, and by no more than the ratio.
const EVEN_PART: f64 = 0.1;
const MOST_GROWTH: f64 = 1.5;
/// Steps that grow faster than this miss the time constant by more than about 1 %.
const ACCURATE_GROWTH: f64 = 1.2;
/// Bounds the time of a run: steps times unknowns.
const MOST_WORK: f64 = 1e7;
/// A flux that still grows by more than this part of itself for each e-fold of time has not settled.
const SETTLED: f64 = 0.01;

pub(super) struct Moment {
    pub time: f64,
    pub current: f64,
    pub linkage: f64,
    pub line_voltage: f64,
}

pub(super) struct History(pub Vec<Moment>);

impl History {
    pub fn final_current(&self) -> Option<f64> {
        self.0.last().map(|moment| moment.current)
    }

    /// ∫ (1 − ψ/ψ_end) dt, which is τ for ψ ∝ 1 − exp(−t/τ). `None` while ψ still grows.
    pub fn mean_delay(&self) -> Option<f64> {
        let [before, end] = self.0.last_chunk()?;
        let growth = (1.0 - before.linkage / end.linkage) * end.time / (end.time - before.time);
        let lack = |pair: &[Moment]| {
            (1.0 - 0.5 * (pair[0].linkage + pair[1].linkage) / end.linkage) * (pair[1].time - pair[0].time)
        };
        (growth.abs() < SETTLED).then(|| self.0.windows(2).map(lack).sum())
    }
}

pub(super) fn check_work(generator: &Generator, steps: usize) -> Result<()> {
    let unknowns = generator.problem.space.unknowns();
    require!(
        code: "too-much-work",
        steps as f64 * unknowns as f64 <= MOST_WORK,
        "{steps} steps with {unknowns} unknowns would take too long: lower time_steps, duration_s, cells or order"
    );
    Ok(())
}

/// The end of each step.
fn times(input: &Input, generator: &Generator, record: &mut Record) -> Result<Vec<f64>> {
    let (machine, duration) = (generator.machine, input.duration_s);
    // From rest, the currents of a conducting stator are slow in the rotor's frame.
    let alternates =
        machine.has_motional_currents(input.frame) && (input.frame == Frame::Separate || input.start == Start::NoLoad);
    if alternates {
        let periods = duration * machine.angular_frequency / TAU;
        let steps = input.time_steps.unwrap_or((STEPS_PER_PERIOD * periods.max(0.25)).ceil() as usize);
        require!(
            steps as f64 >= FEWEST_PER_PERIOD * periods,
            "time_steps: the stator's currents need {FEWEST_PER_PERIOD} or more in each of {periods:.1} periods"
        );
        check_work(generator, steps)?;
        if (steps as f64) < STEPS_PER_PERIOD * periods {
            let message = format!("with under {STEPS_PER_PERIOD} time_steps a period, the stator's currents are rough");
            record.warn("steps-few", message);
        }
        return Ok((1..=steps).map(|k| duration * k as f64 / steps as f64).collect());
    }
    let steps = input.time_steps.unwrap_or(STEPS_OF_RISE);
    check_work(generator, steps)?;
    let stretch = (duration / (EVEN_PART * machine.time_scale)).ln_1p().min(steps as f64 * MOST_GROWTH.ln());
    if stretch > steps as f64 * ACCURATE_GROWTH.ln() {
        record.warn(
            "steps-few",
            "time_steps is too few for this duration: the course of the rise, and its time constant, are rough",
        );
    }
    Ok((1..=steps).map(|k| duration * (stretch * k as f64 / steps as f64).exp_m1() / stretch.exp_m1()).collect())
}

pub(super) fn run(input: &Input, generator: &mut Generator, record: &mut Record) -> Result<(State, History)> {
    let times = times(input, generator, record)?;
    let start = (input.start == Start::NoLoad).then(|| generator.no_load()).transpose()?;
    let mut transient = generator.problem.transient(Scheme::Bdf2, start.as_ref())?;
    if input.frame == Frame::Separate {
        transient.speed = generator.machine.speed();
    }
    let moment = |time: f64, state: &State| -> Result<Moment> {
        // Only the chart needs the voltage on the way.
        let line_voltage = if record.wants_pictures { generator.line_voltage(state)? } else { f64::NAN };
        Ok(Moment { time, current: generator.current(state), linkage: generator.linkage(state), line_voltage })
    };
    let mut moments = vec![moment(0.0, &transient.state)?];
    for time in times {
        let state = transient.advance(time - transient.time, &generator.drives())?;
        moments.push(moment(time, state)?);
    }
    Ok((transient.state, History(moments)))
}
