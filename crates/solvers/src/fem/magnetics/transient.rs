//! Stepping in time, with a rotor that turns at a given speed or under its own torque.

use super::circuit::Source;
use super::equations::{Equations, Instant};
use super::problem::{Magnetics, State};
use crate::Result;
use crate::error::{ErrorExt, require};

/// How ∂/∂t is formed. The first step is always a backward Euler step, so the start need not be consistent.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Scheme {
    /// From 0.5 (trapezoidal: second order, and undamped) to 1 (backward Euler: first order).
    Theta(f64),
    /// Second-order backward differences, which damp stiff parts. A step may be up to twice the one before.
    Bdf2,
}

/// inertia · dΩ/dt = gap torque − load(Ω), for the part of the machine that is modelled.
pub(crate) struct Mechanics<'a> {
    /// kg·m².
    pub inertia: f64,
    /// N·m, against the speed in rad/s.
    pub load: Box<dyn Fn(f64) -> f64 + 'a>,
}

pub(crate) struct Transient<'a> {
    /// Seconds.
    pub time: f64,
    /// Of the rotor inside the air gap, in rad/s. It stays as it is set unless there are mechanics.
    pub speed: f64,
    pub mechanics: Option<Mechanics<'a>>,
    pub state: State,
    equations: Equations<'a, f64>,
    scheme: Scheme,
    before: Option<Before>,
}

/// What the last step leaves to the next.
struct Before {
    step: f64,
    /// At its start.
    unknowns: Vec<f64>,
    /// At its end.
    rates: Vec<f64>,
}

impl Magnetics {
    /// Starts at time 0 from a static solution, or from no field and no current.
    pub fn transient(&self, scheme: Scheme, start: Option<&State>) -> Result<Transient<'_>> {
        if let Scheme::Theta(theta) = scheme {
            require!((0.5..=1.0).contains(&theta), "θ must be from 0.5 to 1, not {theta}");
        }
        let state = start.cloned().unwrap_or_else(|| self.guess(|_| 0.0));
        require!(state.unknowns.len() == self.size(), "the starting state belongs to another problem");
        Ok(Transient {
            time: 0.0,
            speed: 0.0,
            mechanics: None,
            state,
            equations: Equations::new(self),
            scheme,
            before: None,
        })
    }
}

impl Transient<'_> {
    /// Advances by `step` seconds. The drives are those at the end of the step.
    pub fn advance(&mut self, step: f64, drives: &[(Source, f64)]) -> Result<&State> {
        require!(step > 0.0 && step.is_finite(), "the time step must be above 0");
        let now = &self.state.unknowns;
        let mix = |a: f64, b: f64, other: &[f64]| now.iter().zip(other).map(|(x, y)| a * x + b * y).collect::<Vec<_>>();
        let (rate, history) = match (&self.before, self.scheme) {
            (None, _) => (1.0 / step, mix(-1.0 / step, 0.0, now)),
            (Some(before), Scheme::Theta(theta)) => {
                (1.0 / (theta * step), mix(-1.0 / (theta * step), 1.0 - 1.0 / theta, &before.rates))
            }
            (Some(before), Scheme::Bdf2) => {
                let ratio = step / before.step;
                let (last, earlier) = (-(1.0 + ratio) / step, ratio * ratio / ((1.0 + ratio) * step));
                (-last - earlier, mix(last, earlier, &before.unknowns))
            }
        };
        let guess = match &self.before {
            Some(before) => mix(1.0 + step / before.step, -step / before.step, &before.unknowns),
            None => now.clone(),
        };
        // The rotor follows the velocity form of Verlet's method, which is of second order.
        let problem = self.equations.problem;
        let mut halfway = self.speed;
        if let Some(Mechanics { inertia, load }) = &self.mechanics {
            require!(*inertia > 0.0, "the rotor's inertia must be above 0");
            halfway += 0.5 * step * (problem.gap_torque(&self.state)? - load(self.speed)) / inertia;
        }
        require!(halfway == 0.0 || problem.gap.is_some(), "a rotor can turn only inside an air gap");
        let instant = Instant { rate, history, drives, rotor_angle: self.state.rotor_angle + step * halfway };
        let time = self.time + step;
        let state = self.equations.solve(&instant, guess).map_err(|error| error.at(format!("at {time:.6e} s")))?;
        if let Some(Mechanics { inertia, load }) = &self.mechanics {
            let predicted = 2.0 * halfway - self.speed;
            self.speed = halfway + 0.5 * step * (problem.gap_torque(&state)? - load(predicted)) / inertia;
        }
        let rates = instant.rates(&state.unknowns);
        self.before = Some(Before { step, unknowns: std::mem::replace(&mut self.state, state).unknowns, rates });
        self.time = time;
        Ok(&self.state)
    }
}
