//! The flux that the plate's own currents send through it, by a Fourier integral.
//!
//! A stream function cos(k_y·y)·cos(k_z·z), uniform across the thickness t, gives the mean normal field
//! μ₀·(kt − 1 + e^(−kt))/(k·t²) times itself. On a tensor grid the transform is two matrix products, so the dense
//! inductance matrix is never formed.

use std::f64::consts::PI;

use ndarray::{Array1, Array2};

use super::plate::Plate;
use crate::constants::MU_0;
use crate::numerics::cross;
use crate::numerics::quadrature::GaussRule;

const POINTS_PER_PANEL: usize = 5;
/// The part of the largest response to which it is split into products.
const SEPARATION_ERROR: f64 = 1e-12;
/// Splitting the response saves work if there are this many pairs of wave numbers for each node.
const PAIRS_PER_NODE: usize = 100;

pub(super) enum Inductance {
    Spectral {
        /// For y and for z, the cosine transform of each node's hat function (columns) at each wave number (rows).
        transforms: [Array2<f64>; 2],
        /// The response at each pair of wave numbers, times its weight in the inverse transform.
        spectrum: Array2<f64>,
    },
    /// With the response as a sum of products of a function of k_y and one of k_z, each term is one matrix between the
    /// grid's lines along y and one between those along z.
    Separated(Vec<[Array2<f64>; 2]>),
}

impl Inductance {
    pub fn new(plate: &Plate) -> Self {
        let waves = [0, 1].map(|axis| wave_numbers(&plate.lines[axis], plate.harmonics[axis]));
        let transforms = [0, 1].map(|axis| transform(&plate.lines[axis], &waves[axis]));
        let response = |i: usize, j: usize| {
            let wave = (waves[0][i].0.powi(2) + waves[1][j].0.powi(2)).sqrt();
            let depth = wave * plate.thickness;
            let mean = if depth < 1e-5 { 0.5 } else { (depth + (-depth).exp_m1()) / (depth * depth) };
            4.0 / (PI * PI) * MU_0 * wave * mean
        };
        let shape = [waves[0].len(), waves[1].len()];
        if shape[0] * shape[1] < PAIRS_PER_NODE * plate.unknowns.len() {
            let spectrum = Array2::from_shape_fn(shape, |(i, j)| waves[0][i].1 * waves[1][j].1 * response(i, j));
            return Self::Spectral { transforms, spectrum };
        }
        let between_lines = |axis: usize, factors: &Array1<f64>| {
            let mut weighted = transforms[axis].clone();
            for ((mut row, (_, step)), factor) in weighted.rows_mut().into_iter().zip(&waves[axis]).zip(factors) {
                row *= step * factor;
            }
            transforms[axis].t().dot(&weighted)
        };
        let terms = cross::separated(shape, response, SEPARATION_ERROR);
        Self::Separated(terms.iter().map(|[y, z]| [between_lines(0, y), between_lines(1, z)]).collect())
    }

    /// ∫B_x·w dS over the quarter for each node's w, from a stream function that is zero on the rim.
    pub fn flux(&self, stream: &Array2<f64>) -> Array2<f64> {
        match self {
            Self::Spectral { transforms: [y, z], spectrum } => {
                let response = y.dot(stream).dot(&z.t()) * spectrum;
                y.t().dot(&response.dot(z))
            }
            Self::Separated(terms) => {
                terms.iter().fold(Array2::zeros(stream.dim()), |sum, [y, z]| sum + y.dot(stream).dot(z))
            }
        }
    }
}

/// Points and weights. Each harmonic is a panel, and one period of the integrand; the first is split towards the
/// kink that |k| has at zero.
fn wave_numbers(lines: &[f64], harmonics: usize) -> Vec<(f64, f64)> {
    let (rule, period) = (GaussRule::new(POINTS_PER_PANEL), PI / lines[lines.len() - 1]);
    let ends: Vec<f64> = [0.0, 0.1, 0.4].into_iter().chain((1..=harmonics).map(|panel| panel as f64)).collect();
    ends.windows(2).flat_map(|panel| rule.over(period * panel[0], period * panel[1])).collect()
}

/// By parts, ∫f·cos(kx) dx = −∫f′·sin(kx)/k dx for a function that is zero at the rim.
fn transform(lines: &[f64], waves: &[(f64, f64)]) -> Array2<f64> {
    let mut transform = Array2::zeros([waves.len(), lines.len()]);
    for (row, &(wave, _)) in waves.iter().enumerate() {
        for (cell, ends) in lines.windows(2).enumerate() {
            let (middle, half) = (0.5 * (ends[0] + ends[1]), 0.5 * (ends[1] - ends[0]));
            let term = (wave * middle).sin() * (wave * half).sin() / (wave * wave * half);
            transform[[row, cell]] += term;
            transform[[row, cell + 1]] -= term;
        }
    }
    transform
}
