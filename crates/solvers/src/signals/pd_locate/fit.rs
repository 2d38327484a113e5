//! The single line's transfer function, with unknown loss and termination, fitted to the ripple of a spectrum.
//!
//! With g = γℓ, u = (ℓ − x)/ℓ and the far end's reflection ρ, the transfer is, but for a smooth factor,
//! (1 + ρ exp(−2gu)) · k / (1 + k − ρ (1 − k) exp(−2g)). The first factor makes the notches and the second the resonances.

use std::f64::consts::{FRAC_2_PI, PI};

use levenberg_marquardt::{LeastSquaresProblem, LevenbergMarquardt};
use nalgebra::storage::Owned;
use nalgebra::{DMatrix, DVector, Dyn};
use ndarray::{Array1, Array2};
use num_complex::Complex64;

use super::band::Band;
use crate::numerics::dense;
use crate::numerics::sparse::{add_scaled, dot};

const COUNT: usize = 10;
pub(super) type Parameters = [f64; COUNT];

/// u.
pub(super) const BEYOND: usize = 0;
/// The round trip over the expected one, less 1.
pub(super) const SLOWNESS: usize = 1;
/// ln(C_B/Cℓ).
pub(super) const LOAD: usize = 2;
/// Logarithms of the attenuations that are constant, that rise as √f and that rise as f.
pub(super) const LOSSES: [usize; 3] = [3, 4, 5];
/// 1 if the losses come with the delay that causality demands; 0 if, as in many simulations, they do not.
pub(super) const CAUSALITY: usize = 6;
/// Any other relative change of slowness across the band.
const DISPERSION: usize = 7;
/// ln(R/Z) of a resistor in series with the terminal's capacitor.
pub(super) const RESISTOR: usize = 8;
/// How far the far end's reflection is from the expected one, in units of its spread.
pub(super) const MISMATCH: usize = 9;

/// A typical line, and how far others stray from it. These settle only what the trace leaves open.
pub(super) const TYPICAL: Parameters = [0.5, 0.0, -1.5, -3.0, -4.0, -5.5, 0.5, 0.0, -4.0, 0.0];
const SPREAD: Parameters = [1e3, 0.015, 3.0, 2.0, 2.0, 2.0, 0.5, 0.01, 1.5, 1.0];
/// The spread of a position that is known.
const KNOWN: f64 = 1e-4;

/// What is known of the far end: the part of a voltage wave that it reflects, and how far that may be wrong.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Reflection {
    pub expected: f64,
    pub spread: f64,
}

impl Reflection {
    pub const EARTHED: Self = Self { expected: -1.0, spread: 0.0 };
    pub const OPEN: Self = Self { expected: 1.0, spread: 0.0 };

    pub fn fitted(self, x: &Parameters) -> f64 {
        self.expected + self.spread * x[MISMATCH]
    }

    /// The first notch comes where the echo is this many cycles late.
    pub fn first_notch(self) -> f64 {
        if self.expected < 0.0 { 1.0 } else { 0.5 }
    }
}

/// Which factors of the transfer a model has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Factors {
    Both,
    Notches,
    Resonances,
    /// Both, but the echo suffers no loss: it is the end of a flat-topped pulse, and has not run along the line.
    LosslessEcho,
}

/// What the model needs of one bin.
struct Bin {
    /// The complex frequency times the time of one transit.
    p: Complex64,
    /// The shapes of the skin and dielectric losses, and what causality adds to each.
    losses: [(f64, Complex64); 2],
    dispersion: Complex64,
}

pub(super) struct LineModel<'a> {
    pub band: &'a Band<'a>,
    pub reflection: Reflection,
    bins: Vec<Bin>,
    centre: Parameters,
    spread: Parameters,
}

pub(super) struct Fit {
    pub parameters: Parameters,
    /// For each bin, then for each parameter.
    pub residuals: Vec<f64>,
    pub misfit: f64,
}

impl<'a> LineModel<'a> {
    pub fn new(band: &'a Band, reflection: Reflection, known_beyond: Option<f64>) -> Self {
        let bins = band.cycles.iter().map(|&cycles| {
            let (w, bend) = (PI * cycles, (cycles / 10.0).powi(2));
            let p = Complex64::new(0.5 * band.spectrum.decay, w);
            let losses = [(w.sqrt(), (2.0 * p).sqrt() - w.sqrt()), (w, -FRAC_2_PI * p * (p / 10.0).ln() - w)];
            Bin { p, losses, dispersion: p * bend / (1.0 + bend) }
        });
        let (mut centre, mut spread) = (TYPICAL, SPREAD);
        if let Some(beyond) = known_beyond {
            (centre[BEYOND], spread[BEYOND]) = (beyond, KNOWN);
        }
        Self { band, reflection, bins: bins.collect(), centre, spread }
    }

    /// g for each bin, and its slope with each parameter.
    fn propagation(&self, x: &Parameters) -> impl Iterator<Item = (Complex64, [Complex64; COUNT])> {
        let ([constant, skin, dielectric], x) = (LOSSES.map(|index| x[index].min(6.0).exp()), *x);
        self.bins.iter().map(move |&Bin { p, losses, dispersion }| {
            let (root, mut slopes) = (p * principal_root(1.0 + 2.0 * constant / p), [Complex64::ZERO; COUNT]);
            let shapes = losses.map(|(plain, causal)| plain + x[CAUSALITY] * causal);
            slopes[SLOWNESS] = root;
            slopes[LOSSES[0]] = (1.0 + x[SLOWNESS]) * constant * p / root;
            slopes[LOSSES[1]] = skin * shapes[0];
            slopes[LOSSES[2]] = dielectric * shapes[1];
            slopes[CAUSALITY] = skin * losses[0].1 + dielectric * losses[1].1;
            slopes[DISPERSION] = dispersion;
            ((1.0 + x[SLOWNESS]) * root + slopes[LOSSES[1]] + slopes[LOSSES[2]] + x[DISPERSION] * dispersion, slopes)
        })
    }

    pub fn exponents(&self, x: &Parameters) -> Vec<Complex64> {
        self.propagation(x).map(|(g, _)| g).collect()
    }

    /// The frequencies inside the band at which the echo from the far end opposes the direct pulse.
    pub fn notches(&self, x: &Parameters) -> Vec<f64> {
        let shift = 1.0 - self.reflection.first_notch();
        let delays: Vec<f64> = self.exponents(x).iter().map(|g| g.im * x[BEYOND] / PI + shift).collect();
        let crossings = delays.windows(2).zip(self.band.cycles.windows(2)).filter(|(n, _)| n[1].floor() > n[0].floor());
        crossings.map(|(n, f)| f[0] + (f[1] - f[0]) * (n[1].floor() - n[0]) / (n[1] - n[0])).collect()
    }

    /// The logarithm of the magnitude for each bin, and its slope with each parameter.
    pub fn levels(&self, x: &Parameters, factors: Factors) -> Vec<(f64, Parameters)> {
        let (u, [load, resistor]) = (x[BEYOND], [LOAD, RESISTOR].map(|index| x[index].clamp(-30.0, 12.0).exp()));
        let (reflection, spread) = (self.reflection.fitted(x), self.reflection.spread);
        let level = |((g, by_parameter), bin): ((Complex64, [Complex64; COUNT]), &Bin)| {
            let (mut square, mut by_g, mut slopes) = (1.0, Complex64::ZERO, [0.0; COUNT]);
            if factors != Factors::Resonances {
                let is_lossy = factors != Factors::LosslessEcho;
                let path = if is_lossy { g } else { bin.p };
                let echo = (-2.0 * u * path).exp();
                let notches = 1.0 + reflection * echo;
                let by_reflection = echo / notches;
                let slope = -2.0 * reflection * by_reflection;
                (square, by_g) = (notches.norm_sqr(), if is_lossy { u * slope } else { by_g });
                (slopes[BEYOND], slopes[MISMATCH]) = ((path * slope).re, spread * by_reflection.re);
            }
            if factors != Factors::Notches {
                let (trip, share) = ((-2.0 * g).exp(), (1.0 + resistor * load * g).inv());
                let (k, returned) = (load * g * share, -reflection * trip);
                let inverse = (1.0 + k + (1.0 - k) * returned).inv();
                let by_log_k = (1.0 + returned) * inverse;
                square *= (k * inverse).norm_sqr();
                by_g += 2.0 * (1.0 - k) * returned * inverse + by_log_k * share / g;
                (slopes[LOAD], slopes[RESISTOR]) = ((by_log_k * share).re, (by_log_k * (share - 1.0)).re);
                slopes[MISMATCH] += spread * ((1.0 - k) * trip * inverse).re;
            }
            slopes.iter_mut().zip(by_parameter).for_each(|(slope, of_g)| *slope += (by_g * of_g).re);
            (0.5 * square.ln(), slopes)
        };
        self.propagation(x).zip(&self.bins).map(level).collect()
    }

    /// The nearest minimum. A fit that stops early is still a fit, and its misfit says how good.
    pub fn refine(&self, start: Parameters, factors: Factors) -> Fit {
        let problem = Problem { model: self, factors, parameters: start, levels: self.levels(&start, factors) };
        let solver = LevenbergMarquardt::new().with_ftol(1e-4).with_stepbound(1.0).with_patience(5);
        let (problem, _) = solver.minimize(problem);
        let residuals = problem.residual_list();
        let misfit = Some(dot(&residuals, &residuals)).filter(|sum| sum.is_finite()).unwrap_or(f64::INFINITY);
        Fit { parameters: problem.parameters, residuals, misfit }
    }

    /// The standard deviation of u, with all else unknown, if each independent value has this variance.
    pub fn deviation(&self, fit: &Fit, variance: f64) -> f64 {
        let slopes = self.slopes(&self.levels(&fit.parameters, Factors::Both));
        let mut information = Array2::from_shape_fn((COUNT, COUNT), |(i, j)| dot(&slopes[i], &slopes[j]) / variance);
        information.diag_mut().iter_mut().zip(self.spread).for_each(|(entry, spread)| *entry += spread.powi(-2));
        let unit = Array1::from_shape_fn(COUNT, |index| f64::from(index == BEYOND));
        dense::solve(information, unit).map_or(f64::INFINITY, |column| column[BEYOND].sqrt())
    }

    /// The χ² that would be explained, to first order, if the source were half as far from an earthed end and a second
    /// pulse came with its echo.
    ///
    /// With E = exp(−gu), the notches 1 − E² are (1 + E)(1 − E). A second pulse that is just like E gives the first
    /// factor. A real one differs in its size, in its delay, and in that it has none of the line's loss.
    pub fn coinciding_pulse(&self, fit: &Fit) -> f64 {
        let (x, priors) = (&fit.parameters, self.spread.map(f64::recip));
        let exponents = self.exponents(x);
        let change = |by: fn(Complex64, Complex64) -> Complex64| {
            let level = |(&g, bin): (&Complex64, &Bin)| (by(g, bin.p) / (1.0 + (x[BEYOND] * g).exp())).re;
            [self.band.ripple(exponents.iter().zip(&self.bins).map(level)), vec![0.0; COUNT]].concat()
        };
        let own = self.slopes(&self.levels(x, Factors::Both)).into_iter().enumerate().map(|(column, mut slopes)| {
            slopes.extend((0..COUNT).map(|row| f64::from(row == column) * priors[row]));
            slopes
        });
        let changes = [change(|_, _| Complex64::ONE), change(|_, p| p), change(|g, _| g.re.into())];
        let mut directions: Vec<Vec<f64>> = Vec::new();
        for mut direction in own.chain(changes) {
            directions.iter().for_each(|known| {
                let part = dot(known, &direction);
                add_scaled(&mut direction, -part, known);
            });
            let norm = dot(&direction, &direction).sqrt().max(f64::MIN_POSITIVE);
            directions.push(direction.into_iter().map(|value| value / norm).collect());
        }
        directions[COUNT..].iter().map(|direction| dot(direction, &fit.residuals).powi(2)).sum()
    }

    fn slopes(&self, levels: &[(f64, Parameters)]) -> [Vec<f64>; COUNT] {
        std::array::from_fn(|index| self.band.ripple(levels.iter().map(|(_, slopes)| -slopes[index])))
    }
}

/// √z for Re z > 0. `Complex64::sqrt` goes through the angle, which takes several times as long.
fn principal_root(z: Complex64) -> Complex64 {
    let real = (0.5 * (z.norm_sqr().sqrt() + z.re)).sqrt();
    Complex64::new(real, 0.5 * z.im / real)
}

struct Problem<'a> {
    model: &'a LineModel<'a>,
    factors: Factors,
    parameters: Parameters,
    levels: Vec<(f64, Parameters)>,
}

impl Problem<'_> {
    fn residual_list(&self) -> Vec<f64> {
        let LineModel { band, centre, spread, .. } = self.model;
        let mut residuals = band.residuals(self.levels.iter().map(|(level, _)| *level));
        residuals.extend((0..COUNT).map(|index| (self.parameters[index] - centre[index]) / spread[index]));
        residuals
    }
}

impl LeastSquaresProblem<f64, Dyn, Dyn> for Problem<'_> {
    type ResidualStorage = Owned<f64, Dyn>;
    type JacobianStorage = Owned<f64, Dyn, Dyn>;
    type ParameterStorage = Owned<f64, Dyn>;

    fn set_params(&mut self, parameters: &DVector<f64>) {
        self.parameters.copy_from_slice(parameters.as_slice());
        self.levels = self.model.levels(&self.parameters, self.factors);
    }

    fn params(&self) -> DVector<f64> {
        DVector::from_column_slice(&self.parameters)
    }

    fn residuals(&self) -> Option<DVector<f64>> {
        // A step into overflow is a very bad fit, from which the solver draws back.
        let bounded = self.residual_list().into_iter().map(|value| if value.is_finite() { value } else { 1e6 });
        Some(DVector::from_vec(bounded.collect()))
    }

    fn jacobian(&self) -> Option<DMatrix<f64>> {
        let mut entries = Vec::new();
        for (column, slopes) in self.model.slopes(&self.levels).into_iter().enumerate() {
            entries.extend(slopes);
            entries.extend((0..COUNT).map(|row| f64::from(row == column) / self.model.spread[row]));
        }
        Some(DMatrix::from_vec(self.levels.len() + COUNT, COUNT, entries))
    }
}

#[cfg(test)]
mod tests {
    use super::super::trace::Spectrum;
    use super::*;

    #[test]
    fn slopes_are_those_of_the_levels() {
        let cycles: Vec<f64> = (1..100).map(|bin| f64::from(bin) / 8.0).collect();
        let (magnitudes, noise) = (vec![1.0; 99], vec![0.01; 99]);
        let spectrum = Spectrum { decay: 0.6, cycles, magnitudes, noise, is_transient: true };
        let band = Band::new(&spectrum, 12.0);
        let (model, x) = (
            LineModel::new(&band, Reflection { expected: -0.8, spread: 0.3 }, None),
            [0.37, 0.02, -1.0, -2.0, -3.0, -4.0, 0.7, 0.01, -1.5, 0.4],
        );
        for (index, factors) in (0..COUNT).flat_map(|index| [(index, Factors::Both), (index, Factors::LosslessEcho)]) {
            let mut moved = x;
            moved[index] += 1e-8;
            for (here, there) in model.levels(&x, factors).iter().zip(model.levels(&moved, factors)) {
                let slope = here.1[index];
                assert!(((there.0 - here.0) / 1e-8 - slope).abs() < 1e-4 * (1.0 + slope.abs()), "parameter {index}");
            }
        }
    }
}
