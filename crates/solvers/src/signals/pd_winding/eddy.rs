//! The eddy currents in a metre of slot, as finite elements in the vector potential a (the paper's eqs. 1 and 2):
//!
//! K a + M da/dt = Bᵀu,   i = G u − B da/dt,
//!
//! where u and i are each turn's voltage drop and current.

use std::f64::consts::TAU;

use faer::Mat;
use ndarray::{Array1, Array2, Axis, Zip, aview1};
use ndarray_linalg::{Eigh, UPLO};
use num_complex::Complex64;

use super::scheme::Scheme;
use crate::error::ErrorExt;
use crate::numerics::sparse::{Matrix, add_scaled};
use crate::{Error, Result};

/// The modes span the solutions at these parts of the top frequency. Between them the internal impedance is good to
/// 0.1 %.
const SHIFTS: [f64; 3] = [0.85, 0.09, 0.006];
/// Combinations of those solutions with less than this part of the greatest energy are round-off.
const LEAST_ENERGY: f64 = 1e-11;

pub(super) struct EddyField {
    pub stiffness: Matrix,
    pub mass: Matrix,
    /// B, with a row for each turn.
    pub loads: Array2<f64>,
    /// G of one turn, S·m.
    pub conductance: f64,
}

/// The same equations projected on a few modes for each turn, in which K = 1 and M is diagonal. They stay passive.
pub(super) struct EddyModes {
    time_constants: Array1<f64>,
    loads: Array2<f64>,
    /// The same, in the form that the small products at each frequency are fastest in.
    loads_by_mode: Mat<f64>,
    conductance: f64,
}

/// The equations of one time step, in which da/dt = rate·a − history. Each row of a history is one piece of slot.
pub(super) struct EddyStep {
    /// i for a unit history of each unknown, with no voltage.
    pub carried: Array2<f64>,
    /// a for a unit voltage on each turn, with no history.
    pub responses: Array2<f64>,
    /// i for those voltages.
    pub admittance: Array2<f64>,
    /// Moves histories on by one step, with no voltage.
    pub age: Box<RowMap>,
}

type RowMap = dyn Fn(&mut Array2<f64>);

impl EddyField {
    pub fn modes(&self, top_hz: f64) -> Result<EddyModes> {
        let mut basis = Array2::zeros((0, self.mass.size()));
        for shift in SHIFTS {
            let terms = [(Complex64::ONE, &self.stiffness), (Complex64::new(0.0, TAU * top_hz * shift), &self.mass)];
            let loads: Vec<Complex64> = self.loads.iter().map(Complex64::from).collect();
            for response in Matrix::combination(&terms).factorize()?.solve(&loads).chunks(self.mass.size()) {
                for part in [aview1(response).mapv(|value| value.re), aview1(response).mapv(|value| value.im)] {
                    let scaled = &part / part.dot(&part).sqrt();
                    basis.push_row(scaled.view()).expect("each response has all the unknowns");
                }
            }
        }
        let projected = |matrix: &Matrix| basis.dot(&map_rows(&basis, |row| matrix.times(row)).t());
        let (energies, directions) = eigenpairs(&projected(&self.stiffness))?;
        let kept: Vec<usize> = (0..energies.len())
            .filter(|&index| energies[index] > LEAST_ENERGY * energies[energies.len() - 1])
            .collect();
        let orthonormal = directions.select(Axis(1), &kept) / energies.select(Axis(0), &kept).sqrt();
        let (time_constants, modes) = eigenpairs(&orthonormal.t().dot(&projected(&self.mass)).dot(&orthonormal))?;
        let loads = self.loads.dot(&basis.t()).dot(&orthonormal).dot(&modes);
        Ok(EddyModes {
            time_constants: time_constants.mapv(|constant| constant.max(0.0)),
            loads_by_mode: Mat::from_fn(loads.nrows(), loads.ncols(), |turn, mode| loads[(turn, mode)]),
            loads,
            conductance: self.conductance,
        })
    }

    pub fn step(&self, scheme: Scheme) -> Result<EddyStep> {
        let (rate, advance) = (scheme.rate(), scheme.advance());
        let factors = Matrix::combination(&[(1.0, &self.stiffness), (rate, &self.mass)]).factorize()?;
        let (responses, mass) = (map_rows(&self.loads, |load| factors.solve(load)), self.mass.clone());
        Ok(EddyStep {
            admittance: admittance(self.conductance, rate, &self.loads, &responses),
            carried: &self.loads - rate * map_rows(&responses, |response| mass.times(response)),
            responses,
            age: Box::new(move |histories| {
                let relaxed = map_rows(histories, |row| factors.solve(&mass.transposed_times(row)));
                histories.zip_mut_with(&relaxed, |history, &value| advance(history, value));
            }),
        })
    }
}

impl EddyModes {
    /// The inverse of the series impedance matrix at a complex frequency, S·m.
    pub fn admittance(&self, s: Complex64) -> Mat<Complex64> {
        let (turns, loads) = (self.loads.nrows(), &self.loads_by_mode);
        // The real parts stand above the imaginary ones, so that one real product gives both.
        let mut scaled = Mat::zeros(2 * turns, loads.ncols());
        for (mode, constant) in self.time_constants.iter().enumerate() {
            let (factor, (real, imaginary)) =
                (s / (1.0 + s * constant), scaled.col_as_slice_mut(mode).split_at_mut(turns));
            add_scaled(real, factor.re, loads.col_as_slice(mode));
            add_scaled(imaginary, factor.im, loads.col_as_slice(mode));
        }
        let induced = scaled * loads.transpose();
        let direct = |i, j| if i == j { self.conductance } else { 0.0 };
        Mat::from_fn(turns, turns, |i, j| Complex64::new(direct(i, j) - induced[(i, j)], -induced[(turns + i, j)]))
    }

    pub fn step(&self, scheme: Scheme) -> EddyStep {
        let (rate, advance) = (scheme.rate(), scheme.advance());
        let responses = &self.loads / &self.time_constants.mapv(|constant| 1.0 + rate * constant);
        let mut kept = vec![1.0; self.time_constants.len()];
        kept.iter_mut()
            .zip(&self.time_constants)
            .for_each(|(kept, constant)| advance(kept, constant / (1.0 + rate * constant)));
        EddyStep {
            admittance: admittance(self.conductance, rate, &self.loads, &responses),
            carried: responses.clone(),
            responses,
            // Broadcasting would be several times slower.
            age: Box::new(move |histories| {
                for row in histories.as_slice_mut().expect("the layout is standard").chunks_mut(kept.len()) {
                    row.iter_mut().zip(&kept).for_each(|(history, kept)| *history *= kept);
                }
            }),
        }
    }
}

fn admittance(conductance: f64, rate: f64, loads: &Array2<f64>, responses: &Array2<f64>) -> Array2<f64> {
    let induced = loads.dot(&responses.t());
    Array2::eye(loads.nrows()) * conductance - (&induced + &induced.t()) * (0.5 * rate)
}

fn map_rows(rows: &Array2<f64>, map: impl Fn(&[f64]) -> Vec<f64>) -> Array2<f64> {
    let mut mapped = Array2::zeros(rows.dim());
    Zip::from(mapped.rows_mut()).and(rows.rows()).for_each(|mut to, from| to.assign(&aview1(&map(&from.to_vec()))));
    mapped
}

/// Of a symmetric matrix, rising.
pub(super) fn eigenpairs(matrix: &Array2<f64>) -> Result<(Array1<f64>, Array2<f64>)> {
    matrix.eigh(UPLO::Lower).map_err(|cause| Error::numerical(format!("the slot has no eddy-current modes ({cause})")))
}
