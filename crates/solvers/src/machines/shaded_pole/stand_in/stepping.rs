//! The field stepped in time by second-order backward differences, with the rotor turning and the cage as it is.

use std::f64::consts::PI;

use super::machine::{Machine, Waveform};
use super::pictures;
use super::section::{BARS, Section};
use crate::Result;
use crate::error::require;
use crate::fem::Scheme;
use crate::interface::Record;
use crate::machines::shaded_pole::operating::{Operating, averaged, mean};
use crate::machines::shaded_pole::simulation::history;
use crate::machines::shaded_pole::{Input, Output};

const STEPS_PER_PERIOD: usize = 96;
const PERIODS: usize = 4;
/// Unknowns times steps: some minutes of work.
const MOST_WORK: usize = 30_000_000;
/// The last correction of each step's Newton iteration. What it leaves is far below the error of the step.
const NEWTON_TOLERANCE: f64 = 1e-3;
/// A larger change of the rms current between the last two periods, as a part of it, shows a transient.
const SETTLED: f64 = 0.01;
const LEAST_STEPS_PER_BAR: f64 = 3.0;

pub(in crate::machines::shaded_pole) fn time_stepping(input: &Input, record: &mut Record) -> Result<Output> {
    let (steps, periods) = (input.steps_per_period.unwrap_or(STEPS_PER_PERIOD), input.periods.unwrap_or(PERIODS));
    let section = Section::new(input, record)?;
    let mut machine = Machine::new(input, &section, Waveform::Instants, input.feed_current_a.is_some())?;
    machine.problem.tolerance = NEWTON_TOLERANCE;
    let shorted = machine.short(1.0)?;
    let probes = machine.flux_probes()?;
    let mut transient = machine.problem.transient(Scheme::Bdf2, None)?;
    transient.speed = input.speed();
    let work = (transient.state.potential.len() * machine.problem.space.unknowns()).saturating_mul(steps * periods);
    require!(
        code: "too-much-work",
        work <= MOST_WORK,
        "unknowns × steps is {work}, above {MOST_WORK}: lower periods, steps_per_period, slices, order or refinements"
    );
    if (steps as f64) < LEAST_STEPS_PER_BAR * (2 * BARS.len()) as f64 * (1.0 - input.slip).abs() {
        record.warn("steps-few", "the steps are too long to follow the passing bars: raise steps_per_period");
    }

    let step = 1.0 / (input.frequency_hz * steps as f64);
    let (mut instants, mut stress_torques) = (Vec::new(), Vec::new());
    let (mut bridge, mut gap_fluxes) = (0.0, Vec::new());
    for k in 1..=steps * periods {
        let drive = machine.amplitude() * soft_start(input.angular_frequency() * step * k as f64);
        let state = transient.advance(step, &[(machine.main.into(), drive)])?;
        let is_averaged = k > steps * (periods - 2);
        if is_averaged || record.wants_pictures {
            instants.push(machine.operating(&shorted, state)?);
        }
        if is_averaged {
            stress_torques.extend(machine.stress_torque(state)?);
        }
        if k > steps * (periods - 1) {
            bridge = probes.bridge_flux_density(state).max(bridge);
            gap_fluxes.push(probes.gap_flux(state));
        }
    }

    let last_two = &instants[instants.len() - 2 * steps..];
    let rms = |period: &[Operating]| mean(period.iter().map(|now| now.current.powi(2))).sqrt();
    if (rms(&last_two[..steps]) - rms(&last_two[steps..])).abs() > SETTLED * rms(last_two) {
        record.warn("not-settled", "the current has not settled by the last period: raise `periods`");
    }
    if record.wants_pictures {
        record.charts.push(history("torque", "N·m", step, &instants, |now| now.torque));
        pictures::draw(&machine, &transient.state, 1.0, record)?;
    }
    let [least, most] = [f64::min, f64::max].map(|pick| gap_fluxes.iter().copied().fold(0.0, pick));
    Ok(Output {
        bridge_flux_density_t: Some(bridge),
        gap_flux_wb: Some(0.5 * (most - least)),
        stress_torque_nm: input.meshed_gap.then(|| mean(stress_torques.into_iter())),
        ..averaged(last_two)
    })
}

/// sin(phase), which builds up over the first half period. It is the derivative of a wave under a smooth envelope, so
/// as a voltage it leaves no steady flux to die away.
fn soft_start(phase: f64) -> f64 {
    let (sin, cos) = phase.sin_cos();
    if phase < PI { 0.5 * (1.0 - cos) * sin - 0.5 * sin * cos } else { sin }
}
