//! The locator tried on a pulse at every junction, at several levels of noise.

use super::locator::Locator;
use super::recorder::Recorder;
use crate::Result;
use crate::interface::{Axis, Chart, Stroke};

/// The trials at one level of noise.
pub(super) struct Trials {
    noise: f64,
    turns_per_coil: usize,
    /// For each true junction: the one that was found and the uncertainty in turns, unless there was no position.
    found: Vec<Option<(usize, f64)>>,
}

impl Trials {
    /// `waveforms` has the terminal current for each junction. Each trial takes the next seed.
    pub fn run(
        locator: &Locator,
        recorder: &Recorder,
        waveforms: &[Vec<f64>],
        noise: f64,
        seeds: &mut impl Iterator<Item = u64>,
    ) -> Result<Self> {
        let mut found = Vec::new();
        for (waveform, seed) in waveforms.iter().zip(seeds) {
            let trial = locator.locate(&recorder.trace(waveform, noise, seed)?);
            found.push(trial.ok().map(|trial| (trial.junction, trial.uncertainty_turns)));
        }
        Ok(Self { noise, turns_per_coil: locator.turns_per_coil, found })
    }

    pub fn located_share(&self) -> f64 {
        self.positions().count() as f64 / self.found.len() as f64
    }

    /// Of the trials that gave a position; 0 if none did.
    pub fn covered_share(&self) -> f64 {
        self.share(|truth, found, uncertainty| truth.abs_diff(found) as f64 <= uncertainty)
    }

    /// Of the trials that gave a position; 0 if none did.
    pub fn right_coil_share(&self) -> f64 {
        self.share(|truth, found, _| truth / self.turns_per_coil == found / self.turns_per_coil)
    }

    fn share(&self, holds: impl Fn(usize, usize, f64) -> bool) -> f64 {
        let count = self.positions().filter(|&(truth, found, uncertainty)| holds(truth, found, uncertainty)).count();
        count as f64 / self.positions().count().max(1) as f64
    }

    fn positions(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        self.found.iter().enumerate().filter_map(|(truth, found)| found.map(|(found, reach)| (truth, found, reach)))
    }
}

/// A row of marks for each level of noise, which tell how each trial ended; and the stated uncertainties.
pub(super) fn charts(levels: &[Trials]) -> [Chart; 2] {
    const OUTCOMES: [&str; 4] = ["within 1 turn", "within the uncertainty", "outside the uncertainty", "no position"];
    let outcome = |truth: usize, found: Option<(usize, f64)>| match found {
        Some((found, uncertainty)) if truth.abs_diff(found) as f64 > uncertainty => 2,
        Some((found, _)) => usize::from(truth.abs_diff(found) > 1),
        None => 3,
    };
    let x = || Axis::linear("Turns from the terminal to the discharge", "");
    let mut outcomes = Chart::new("map", "Where location works", x(), Axis::log("Noise over the trace's peak", "%"));
    for (index, label) in OUTCOMES.into_iter().enumerate() {
        // Each outcome is lifted a little, so that neighbouring marks do not hide each other.
        let marks = levels.iter().flat_map(|level| {
            let trials = level.found.iter().enumerate().filter(|&(truth, &found)| outcome(truth, found) == index);
            trials.map(|(truth, _)| [truth as f64, 100.0 * level.noise * 1.1_f64.powi(index as i32)])
        });
        outcomes = outcomes.with(label, Stroke::Markers, marks);
    }
    let mut stated = Chart::new("uncertainty", "The stated uncertainty", x(), Axis::log("Uncertainty", "turns"));
    for level in levels {
        let points = level
            .found
            .iter()
            .zip(0..)
            .map(|(found, truth)| [f64::from(truth), found.map_or(f64::NAN, |found| found.1)]);
        stated = stated.with(&format!("noise {} %", (1e4 * level.noise).round() / 100.0), Stroke::Line, points);
    }
    [outcomes, stated]
}
