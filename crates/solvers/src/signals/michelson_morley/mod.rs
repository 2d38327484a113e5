//! The Michelson-Morley interferometer under four theories of light.
//!
//! Penchev, "A detailed analysis of Michelson-Morley experiment (MME)", explains the null result by light that moves
//! at c relative to its source. That is an emission theory: it fits this experiment, and moving sources refute it.

mod declaration;
mod formula;
mod traced;

use std::f64::consts::FRAC_PI_2;

use crate::Result;
use crate::constants::LIGHT_SPEED;
use crate::error::require;
use crate::interface::{Axis, Chart, Record, Stroke, model};
use crate::numerics::root;
use declaration::FASTEST;
pub use declaration::{Input, Method, Output, Theory};

model!("michelson-morley", "Fringe shift of a turning interferometer under four theories of light", compute);

/// The square of v/c below which tracing keeps fewer than four digits of the effect.
const LEAST_TRACED_EFFECT: f64 = 1e-11;

struct Interferometer {
    arms: [f64; 2],
    wavelength: f64,
    theory: Theory,
    method: Method,
}

impl Interferometer {
    /// For each arm, by what part the round trip is longer than at rest. `beta` is v/c.
    fn excesses(&self, beta: f64, angle: f64) -> Result<[f64; 2]> {
        let excess = |angle: f64| match self.method {
            Method::Formula => Ok(formula::excess(self.theory, beta, angle)),
            Method::Traced => traced::excess(self.theory, beta, angle),
        };
        Ok([excess(angle)?, excess(angle + FRAC_PI_2)?])
    }

    /// What motion adds to the first arm's delay, in periods of the light.
    fn fringes(&self, beta: f64, angle: f64) -> Result<f64> {
        let [first, second] = self.excesses(beta, angle)?;
        Ok(2.0 * (self.arms[0] * first - self.arms[1] * second) / self.wavelength)
    }

    fn quarter_turn(&self, beta: f64, angle: f64) -> Result<f64> {
        Ok(self.fringes(beta, angle)? - self.fringes(beta, angle + FRAC_PI_2)?)
    }

    fn detectable_speed(&self, resolution: f64) -> Result<f64> {
        let fastest = FASTEST / LIGHT_SPEED;
        require!(self.quarter_turn(fastest, 0.0)? > resolution, "resolution is too coarse for any speed to be seen");
        // The root of the shift is nearly proportional to the speed.
        let miss = |beta| self.quarter_turn(beta, 0.0).map_or(f64::NAN, |shift| shift.abs().sqrt() - resolution.sqrt());
        Ok(LIGHT_SPEED * root::between("the detectable speed", 0.0, fastest, miss)?)
    }
}

fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    let Input { theory, method, .. } = *input;
    let arms = [input.arm_m, input.second_arm_m.unwrap_or(input.arm_m)];
    let device = Interferometer { arms, wavelength: input.wavelength_m, theory, method };
    let (beta, angle) = (input.speed_m_per_s / LIGHT_SPEED, input.angle_deg.to_radians());
    if theory == Theory::Emission {
        record.warn(
            "theory-refuted",
            "the emission theory fits this experiment, but experiments with moving sources refute it",
        );
    }
    if method == Method::Traced && beta > 0.0 && beta * beta < LEAST_TRACED_EFFECT {
        record.warn("round-off", "at this speed_m_per_s the traced shift is largely round-off: use method=formula");
    }
    if record.wants_pictures {
        record.charts.push(full_turn(&device, beta)?);
    }

    let (excesses, fringes) = (device.excesses(beta, angle)?, device.fringes(beta, angle)?);
    let later_fringes = input.later_speed_m_per_s.map(|speed| device.fringes(speed / LIGHT_SPEED, angle));
    let resolution = input.resolution.filter(|_| theory == Theory::Ether);
    Ok(Output {
        fringe_shift: device.quarter_turn(beta, angle)?,
        round_trip_s: [0, 1].map(|arm| 2.0 * arms[arm] * (1.0 + excesses[arm]) / LIGHT_SPEED),
        delay_s: (2.0 * (arms[0] - arms[1]) + fringes * input.wavelength_m) / LIGHT_SPEED,
        speed_change_shift: later_fringes.transpose()?.map(|later| later - fringes),
        light_speed_ratio: input.source_speed_m_per_s.map(|speed| formula::light_speed(theory, speed / LIGHT_SPEED)),
        detectable_speed_m_per_s: resolution.map(|fringes| device.detectable_speed(fringes)).transpose()?,
    })
}

/// By the closed forms, so that a null result is not drawn as round-off.
fn full_turn(device: &Interferometer, beta: f64) -> Result<Chart> {
    let (x, y) = (Axis::linear("Direction of the first arm", "deg"), Axis::linear("Fringes passed", ""));
    let mut chart = Chart::new("turn", "The fringes through a full turn", x, y);
    let others = (device.theory != Theory::Ether).then_some((device.theory, "contraction, relativity and emission"));
    for (theory, label) in [(Theory::Ether, "stationary ether")].into_iter().chain(others) {
        let device = Interferometer { theory, method: Method::Formula, ..*device };
        let start = device.fringes(beta, 0.0)?;
        let point = |degrees: f64| Ok([degrees, start - device.fringes(beta, degrees.to_radians())?]);
        let points = (0..=120).map(|k| point(3.0 * f64::from(k))).collect::<Result<Vec<_>>>()?;
        chart = chart.with(label, Stroke::Line, points);
    }
    Ok(chart)
}
