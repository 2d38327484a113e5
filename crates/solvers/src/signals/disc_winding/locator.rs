//! Finding the junction whose computed response fits a measured one, by weighted least squares in dB.
//!
//! A real winding's permittivity and probe are known only roughly. So each junction is tried with the frequencies
//! stretched, the probe scaled and the level shifted, and each of those costs its square in standard deviations.

use ndarray::{Array2, Zip};

use super::extrema::decibels;
use super::response::Response;
use super::terminals::Tap;
use crate::error::ErrorExt;
use crate::{Error, Result};

/// The standard deviation of the logarithm of the stretch, and the step in which it is tried out to three of those.
const STRETCH: f64 = 0.04;
const STRETCH_STEPS: i32 = 48;
/// The factors on the probe's capacitance, and their standard deviation.
const PROBE_FACTORS: [f64; 5] = [1.0, 0.75, 1.25, 0.5, 1.5];
const PROBE: f64 = 0.33;
/// A level is trusted to this many dB, and to the change of the curve within this part of its frequency.
const LEVEL_DB: f64 = 0.1;
const BLUR: f64 = 0.02;
/// Three standard deviations, squared.
const PLAUSIBLE: f64 = 9.0;
/// The model must remove this part of a response's variation, where that stands above what a level is trusted to.
const LEAST_EXPLAINED: f64 = 0.5;
/// A known size may be off by this many of its standard deviations.
const MOST_GAIN: f64 = 5.0;
const MOST_FREQUENCIES: f64 = 3000.0;

/// Every junction between the ends, on a grid that is even in the logarithm of the frequency.
pub(super) struct Locator {
    first_hz: f64,
    step: f64,
    taps: Array2<Tap>,
    probe_capacitance_f: f64,
}

pub(super) struct Found {
    pub turn: usize,
    pub uncertainty_turns: f64,
    /// At the response's frequencies.
    pub fitted_db: Vec<f64>,
    /// For each junction from 1, its χ² above the least.
    pub excess: Vec<f64>,
}

/// One stretch and one probe.
struct Trial {
    stretch: f64,
    probe_factor: f64,
    /// For each junction: the weighted mean of the residuals, and their weighted sum of squares about it.
    means: Vec<f64>,
    scatters: Vec<f64>,
}

impl Locator {
    /// For responses within a band. `taps` gives all junctions at a frequency, and is sampled in relative steps.
    pub fn new(
        [low_hz, high_hz]: [f64; 2],
        step: f64,
        probe_capacitance_f: f64,
        taps: impl Fn(f64) -> Vec<Tap>,
    ) -> Self {
        let (first_hz, span) = (low_hz * (-3.0 * STRETCH).exp(), (high_hz / low_hz).ln() + 6.0 * STRETCH);
        let step = step.max(span / MOST_FREQUENCIES);
        let rows: Vec<_> =
            (0..(span / step) as usize + 2).map(|row| taps(first_hz * (row as f64 * step).exp())).collect();
        let taps = Array2::from_shape_fn((rows.len(), rows[0].len()), |(row, junction)| rows[row][junction]);
        Self { first_hz, step, taps, probe_capacitance_f }
    }

    /// `gain_db` is the standard uncertainty of the response's size, if that is known.
    pub fn locate(&self, response: &Response, gain_db: Option<f64>) -> Result<Found> {
        let weights = weights(response);
        let (trials, total) = (self.trials(response, &weights), weights.iter().sum::<f64>());
        // For each junction, the least χ² and its trial.
        let judged = |variance: f64, gain_db: Option<f64>| -> Vec<(f64, &Trial)> {
            let per_gain = gain_db.map_or(0.0, |gain| (gain * gain + variance / total).recip());
            let best = |k: usize| {
                let costs = trials.iter().map(|trial| {
                    let prior = (trial.stretch / STRETCH).powi(2) + ((trial.probe_factor - 1.0) / PROBE).powi(2);
                    (trial.scatters[k] / variance + per_gain * trial.means[k].powi(2) + prior, trial)
                });
                costs.fold((f64::INFINITY, &trials[0]), |best, other| if other.0 < best.0 { other } else { best })
            };
            (0..self.taps.ncols()).map(best).collect()
        };
        let least =
            |costs: &[(f64, &Trial)]| (0..costs.len()).fold(0, |a, b| if costs[b].0 < costs[a].0 { b } else { a });

        // The residuals are the model's errors more than noise, so the variance is taken from the fit itself.
        let mut variance = 1.0;
        for gain_db in [None, gain_db] {
            let costs = judged(variance, gain_db);
            let junction = least(&costs);
            variance = self::variance(response, &self.fitted(response, costs[junction].1, junction), &weights);
        }
        let costs = judged(variance, gain_db);
        let junction = least(&costs);
        let (cost, trial) = costs[junction];

        let refuse = |why: String| Err(Error::numerical(format!("{}: {why}", response.name)).coded("no-position"));
        let levels = || response.levels_db.iter().zip(&weights);
        let mean = levels().map(|(level, weight)| level * weight).sum::<f64>() / total;
        let variation: f64 = levels().map(|(level, weight)| weight * (level - mean).powi(2)).sum();
        let (gain, noise) = (trial.means[junction], weights.len() as f64);
        if trial.scatters[junction] > noise.max((1.0 - LEAST_EXPLAINED) * variation) {
            let advice = if gain_db.is_some() { ", or give charge_known=false" } else { "" };
            return refuse(format!("no turn of this winding explains the response: check the dimensions{advice}"));
        }
        if gain_db.is_some_and(|known| gain.abs() > MOST_GAIN * (known * known + variance / total).sqrt()) {
            return refuse(format!(
                "the response lies {gain:.1} dB from the turn that fits best: give charge_known=false"
            ));
        }
        let excess: Vec<f64> = costs.iter().map(|(other, _)| other - cost).collect();
        let plausible = (0..excess.len()).filter(|&other| excess[other] <= PLAUSIBLE);
        let reach = plausible.map(|other| other.abs_diff(junction)).max().unwrap_or(0);
        let fitted_db = self.fitted(response, trial, junction);
        Ok(Found { turn: junction + 1, uncertainty_turns: reach as f64 + 0.5, fitted_db, excess })
    }

    fn trials(&self, response: &Response, weights: &[f64]) -> Vec<Trial> {
        let (mut trials, junctions, total) = (Vec::new(), self.taps.ncols(), weights.iter().sum::<f64>());
        let factors = if self.probe_capacitance_f > 0.0 { &PROBE_FACTORS[..] } else { &PROBE_FACTORS[..1] };
        for &probe_factor in factors {
            let levels = self.taps.mapv(|tap| decibels(tap.ratio(probe_factor * self.probe_capacitance_f)));
            for step in -STRETCH_STEPS..=STRETCH_STEPS {
                let stretch = 3.0 * STRETCH * f64::from(step) / f64::from(STRETCH_STEPS);
                let (mut means, mut scatters) = (vec![0.0; junctions], vec![0.0; junctions]);
                for ((&hz, &measured), &weight) in response.frequencies_hz.iter().zip(&response.levels_db).zip(weights)
                {
                    let (row, part) = self.place(hz, stretch);
                    let sums = Zip::from(&mut means[..]).and(&mut scatters[..]);
                    sums.and(levels.row(row)).and(levels.row(row + 1)).for_each(|mean, scatter, below, above| {
                        let residual = measured - (below + part * (above - below));
                        *mean += weight * residual;
                        *scatter += weight * residual * residual;
                    });
                }
                for (mean, scatter) in means.iter_mut().zip(&mut scatters) {
                    *mean /= total;
                    *scatter -= total * *mean * *mean;
                }
                trials.push(Trial { stretch, probe_factor, means, scatters });
            }
        }
        trials
    }

    /// The row of the grid below a stretched frequency, and the part of a step by which that lies above it.
    fn place(&self, frequency_hz: f64, stretch: f64) -> (usize, f64) {
        let steps = ((frequency_hz / self.first_hz).ln() + stretch) / self.step;
        let row = (steps as usize).min(self.taps.nrows() - 2);
        (row, steps - row as f64)
    }

    fn fitted(&self, response: &Response, trial: &Trial, junction: usize) -> Vec<f64> {
        let level = |row| decibels(self.taps[(row, junction)].ratio(trial.probe_factor * self.probe_capacitance_f));
        let places = response.frequencies_hz.iter().map(|&hz| self.place(hz, trial.stretch));
        places.map(|(row, part)| (1.0 - part) * level(row) + part * level(row + 1) + trial.means[junction]).collect()
    }
}

/// One over the square of what each level is trusted to. Steep flanks count little, since a resonance may be misplaced.
fn weights(Response { frequencies_hz, levels_db, .. }: &Response) -> Vec<f64> {
    let weight = |&hz: &f64| {
        let [from, to] = [-BLUR, BLUR].map(|part| frequencies_hz.partition_point(|&other| other < hz * (1.0 + part)));
        let near = levels_db[from..to].iter().copied();
        let change = 0.5 * (near.clone().fold(f64::MIN, f64::max) - near.fold(f64::MAX, f64::min));
        (LEVEL_DB * LEVEL_DB + change * change).recip()
    };
    frequencies_hz.iter().map(weight).collect()
}

/// The mean square of the weighted residuals, though at least 1, times the number of neighbours that err together.
fn variance(response: &Response, fitted_db: &[f64], weights: &[f64]) -> f64 {
    let each = response.levels_db.iter().zip(fitted_db).zip(weights);
    let residuals: Vec<f64> = each.map(|((measured, fitted), weight)| (measured - fitted) * weight.sqrt()).collect();
    let product = |lag: usize| residuals.iter().zip(&residuals[lag..]).map(|(a, b)| a * b).sum::<f64>();
    let (square, lagged) = (product(0), (1..residuals.len()).map(product).take_while(|sum| *sum > 0.0).sum::<f64>());
    (square / residuals.len() as f64).max(1.0) * (1.0 + 2.0 * lagged / square.max(f64::MIN_POSITIVE))
}
