//! The cable as a ladder of thermal resistances and capacities.
//!
//! Time steps are by Alexander's two-stage implicit method, which is of second order and damps the stiff modes of a
//! metal foil.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use super::cable::{Cable, History, Layer};

/// The part of a step that each stage takes implicitly.
const STAGE: f64 = 1.0 - FRAC_1_SQRT_2;
const MOST_SURFACE_ITERATIONS: usize = 100;

pub(super) struct Ladder<'a> {
    cable: &'a Cable,
    /// Of each node, from the conductor to the surface, in J/(K·m).
    capacities: Vec<f64>,
    /// From each node to the next, in K·m/W.
    resistances: Vec<f64>,
    steps: usize,
}

impl<'a> Ladder<'a> {
    pub fn new(cable: &'a Cable, shells: usize, steps: usize) -> Self {
        let (mut capacities, mut resistances) = (vec![cable.conductor_capacity], Vec::new());
        for layer in &cable.layers {
            let ln_ratio = (layer.outer / layer.inner).ln() / shells as f64;
            let radius = |k: usize| layer.inner * (k as f64 * ln_ratio).exp();
            // Van Wormer's share for the inner node: the shell then holds the heat of its steady profile.
            let share = 0.5 / ln_ratio - 1.0 / (2.0 * ln_ratio).exp_m1();
            for k in 0..shells {
                let shell = Layer { inner: radius(k), outer: radius(k + 1), ..*layer };
                let capacity = shell.capacity * PI * (shell.outer.powi(2) - shell.inner.powi(2));
                capacities[resistances.len()] += share * capacity;
                capacities.push((1.0 - share) * capacity);
                resistances.push(shell.thermal_resistance());
            }
        }
        Self { cable, capacities, resistances, steps }
    }

    /// From the ambient. The rise is infinite once it runs away faster than a step can follow.
    pub fn heating(&self, current: f64, duration: f64) -> History {
        self.follow(vec![0.0; self.capacities.len()], current, duration)
    }

    /// From the steady state with this rise and loss of the conductor.
    pub fn cooling(&self, rise: f64, loss: f64, duration: f64) -> History {
        let mut rises = vec![rise];
        for (node, resistance) in self.resistances.iter().enumerate() {
            rises.push(rises[node] - loss * resistance);
        }
        self.follow(rises, 0.0, duration)
    }

    fn follow(&self, mut rises: Vec<f64>, current: f64, duration: f64) -> History {
        let step = duration / self.steps as f64;
        let mut history = vec![[0.0, rises[0]]];
        for k in 1..=self.steps {
            let next = self.implicit(&rises, current, STAGE * step).and_then(|stage| {
                rises.iter_mut().zip(stage).for_each(|(rise, stage)| *rise += (stage - *rise) * (1.0 - STAGE) / STAGE);
                self.implicit(&rises, current, STAGE * step)
            });
            history.push([k as f64 * step, next.as_ref().map_or(f64::INFINITY, |next| next[0])]);
            let Some(next) = next else { break };
            rises = next;
        }
        history
    }

    /// One backward Euler step. Going outwards, all that lies within a node acts on it as one source of heat beside
    /// one conductance; that leaves a single equation for the surface.
    fn implicit(&self, before: &[f64], current: f64, step: f64) -> Option<Vec<f64>> {
        let square = current * current;
        let (mut source, mut conductance) =
            (square * self.cable.cold_resistance, -square * self.cable.resistance_slope);
        let mut within = Vec::with_capacity(before.len());
        for (node, (capacity, rise)) in self.capacities.iter().zip(before).enumerate() {
            source += capacity / step * rise;
            conductance += capacity / step;
            if let Some(resistance) = self.resistances.get(node) {
                let divisor = 1.0 + conductance * resistance;
                if divisor <= 0.0 {
                    return None;
                }
                within.push((source * resistance, divisor));
                (source, conductance) = (source / divisor, conductance / divisor);
            }
        }
        let mut rises = vec![self.surface_rise(source, conductance)?; before.len()];
        for (node, (offset, divisor)) in within.into_iter().enumerate().rev() {
            rises[node] = (rises[node + 1] + offset) / divisor;
        }
        Some(rises)
    }

    /// Solves conductance·rise + loss(rise) = source by Newton's method, from the far side of a convex function.
    fn surface_rise(&self, source: f64, conductance: f64) -> Option<f64> {
        let surface = self.cable.surface;
        let mut rise = 2.0 * (source.abs() / surface.coefficient).powf(1.0 / surface.exponent) + 1.0;
        for _ in 0..MOST_SURFACE_ITERATIONS {
            let loss = surface.loss(rise);
            let slope = conductance + if rise > 0.0 { surface.exponent * loss / rise } else { 0.0 };
            if slope <= 0.0 {
                rise *= 4.0;
                continue;
            }
            let next = (source.abs() + (surface.exponent - 1.0) * loss) / slope;
            if (next - rise).abs() <= 1e-13 * (1.0 + next) {
                return Some(next.copysign(source));
            }
            rise = next;
        }
        None
    }
}
