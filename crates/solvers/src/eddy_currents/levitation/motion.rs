//! The disc's motion from rest, after the current is switched on as a sine.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use ndarray::Array1;

use super::device::Coupling;
use super::modes::{Modes, Supply};

/// The period is the mean over this many maxima, or over as many as the run holds.
pub(super) const MAXIMA: usize = 7;
/// The step in ln(height + offset) between the heights at which the coupling is worked out.
const TABLE_STEP: f64 = 0.08;

/// How the modes are carried across a step. Both rules are of second order.
#[derive(Clone, Copy)]
pub(super) enum Rule {
    /// Exact for a flux that changes linearly within the step.
    Exponential,
    Trapezoidal,
}

pub(super) struct Flight {
    pub supply: Supply,
    pub mass: f64,
    pub gravity: f64,
    pub start: f64,
    /// The disc stops dead on a support at this height.
    pub floor: f64,
    /// The length over which the coils' field changes near their tops.
    pub detail: f64,
    pub steps_per_half_cycle: usize,
    pub rule: Rule,
}

/// The height after each step, starting at t = 0.
pub(super) struct Path {
    pub heights: Vec<f64>,
    pub step: f64,
    steps_per_half_cycle: usize,
}

impl Flight {
    pub fn step(&self) -> f64 {
        0.5 * TAU / (self.supply.omega * self.steps_per_half_cycle as f64)
    }

    /// The disc moves by Verlet's method. The emf of its motion is in the change of its flux.
    pub fn fly(&self, modes: &Modes, duration: f64) -> Path {
        let step = self.step();
        let carry = |&tau: &f64| match self.rule {
            Rule::Exponential => ((-step / tau).exp(), -(-step / tau).exp_m1() / step),
            Rule::Trapezoidal => ((tau - 0.5 * step) / (tau + 0.5 * step), (tau + 0.5 * step).recip()),
        };
        let carries: Vec<(f64, f64)> = modes.time_constants.iter().map(carry).collect();
        let mut table = Table { modes, offset: self.detail, nodes: BTreeMap::new() };
        // Each mode's current, and the coils' flux through it.
        let mut states = vec![(0.0, 0.0); carries.len()];
        let (mut height, mut speed, mut acceleration) = (self.start, 0.0, -self.gravity);
        let mut heights = vec![height];
        for count in 1..=(duration / step).ceil() as usize {
            speed += 0.5 * step * acceleration;
            height += step * speed;
            if height < self.floor {
                (height, speed) = (self.floor, 0.0);
            }
            let drive = self.supply.peak * (self.supply.omega * step * count as f64).sin();
            let (Coupling { mutual, slope }, mut lift) = (table.at(height), 0.0);
            for (((current, flux), (kept, gain)), (mutual, slope)) in
                states.iter_mut().zip(&carries).zip(mutual.iter().zip(&slope))
            {
                (*current, *flux) = (kept * *current - gain * (mutual * drive - *flux), mutual * drive);
                lift += drive * *current * slope;
            }
            acceleration = lift / self.mass - self.gravity;
            speed += 0.5 * step * acceleration;
            heights.push(height);
        }
        Path { heights, step, steps_per_half_cycle: self.steps_per_half_cycle }
    }
}

/// The coupling at any height, by Hermite's cubic between heights that are worked out when they are first needed.
struct Table<'m> {
    modes: &'m Modes,
    offset: f64,
    nodes: BTreeMap<u32, Coupling>,
}

impl Table<'_> {
    fn at(&mut self, height: f64) -> Coupling {
        let place = |node: u32| self.offset * (TABLE_STEP * f64::from(node)).exp_m1();
        let node = ((height / self.offset).ln_1p() / TABLE_STEP).min(1e3) as u32;
        for node in [node, node + 1] {
            self.nodes.entry(node).or_insert_with(|| self.modes.coupling(place(node)));
        }
        let (low, high, span) = (&self.nodes[&node], &self.nodes[&(node + 1)], place(node + 1) - place(node));
        let t = (height - place(node)) / span;
        let mix = |weights: [f64; 4]| -> Array1<f64> {
            let ends = low.mutual.iter().zip(&high.mutual).zip(low.slope.iter().zip(&high.slope));
            ends.map(|((a, b), (c, d))| weights[0] * a + weights[1] * b + weights[2] * c + weights[3] * d).collect()
        };
        let (rise, rate) = (t * t * (3.0 - 2.0 * t), 6.0 * t * (1.0 - t) / span);
        Coupling {
            mutual: mix([1.0 - rise, rise, span * t * (1.0 - t).powi(2), span * t * t * (t - 1.0)]),
            slope: mix([-rate, rate, (1.0 - t) * (1.0 - 3.0 * t), t * (3.0 * t - 2.0)]),
        }
    }
}

impl Path {
    pub fn height_at(&self, time: f64) -> f64 {
        let before = ((time / self.step) as usize).min(self.heights.len() - 2);
        let part = time / self.step - before as f64;
        (1.0 - part) * self.heights[before] + part * self.heights[before + 1]
    }

    pub fn lowest_between(&self, start: f64, end: f64) -> f64 {
        let steps = (start / self.step) as usize..(end / self.step) as usize;
        self.heights[steps].iter().copied().fold(f64::INFINITY, f64::min)
    }

    /// The time and the height of each of the first maxima that stand out by more than `least_rise`.
    ///
    /// They are found in the means over each half cycle of the supply, which hide the ripple of the force.
    pub fn maxima(&self, least_rise: f64) -> Vec<(f64, f64)> {
        let count = self.steps_per_half_cycle;
        let mean = |block: usize| {
            let ends = &self.heights[block * count..=(block + 1) * count];
            (ends.iter().sum::<f64>() - 0.5 * (ends[0] + ends[count])) / count as f64
        };
        let means: Vec<f64> = (0..(self.heights.len() - 1) / count).map(mean).collect();
        let (mut maxima, mut lowest) = (Vec::new(), self.heights[0]);
        for (first, near) in means.windows(3).enumerate() {
            lowest = lowest.min(near[0]);
            if near[1] > near[0] && near[1] >= near[2] && near[1] - lowest > least_rise && maxima.len() < MAXIMA {
                let shift = 0.5 * (near[0] - near[2]) / (near[0] - 2.0 * near[1] + near[2]);
                let top = self.heights[first * count..(first + 3) * count].iter().copied().fold(0.0, f64::max);
                maxima.push(((first as f64 + 1.5 + shift) * count as f64 * self.step, top));
                lowest = near[1];
            }
        }
        maxima
    }
}
