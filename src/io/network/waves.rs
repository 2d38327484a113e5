//! From one description of a network to another, by way of its ports' voltages and currents.

use ndarray::Array2;
use num_complex::Complex64;

use super::Sample;
use crate::error::{ErrorExt, require};
use crate::numerics::dense;
use crate::{Error, Result};

/// The waves that scattering parameters relate. They differ only where a reference impedance is complex.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Waves {
    Travelling,
    /// Marks and Williams's.
    Pseudo,
    /// Kurokawa's.
    Power,
}

/// A port of mixed-mode data, by the numbers of its single-ended ports from 0.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mode {
    Single(usize),
    Differential([usize; 2]),
    Common([usize; 2]),
}

/// Each column is one state of the network, and each row one port. Currents flow in.
pub(super) struct States {
    voltages: Array2<Complex64>,
    currents: Array2<Complex64>,
}

impl States {
    fn from_fn(ports: usize, state: impl Fn(usize, usize, Complex64) -> [Complex64; 2]) -> Self {
        let of =
            |part: usize| Array2::from_shape_fn((ports, ports), |(i, j)| state(i, j, f64::from(i == j).into())[part]);
        Self { voltages: of(0), currents: of(1) }
    }

    pub fn of_scattering(matrix: &Array2<Complex64>, references: &[Complex64], waves: Waves) -> Self {
        Self::from_fn(references.len(), |i, j, incoming| {
            let (z, outgoing) = (references[i], matrix[[i, j]]);
            let (sum, difference) = (incoming + outgoing, incoming - outgoing);
            match waves {
                Waves::Travelling => [sum * z.sqrt(), difference / z.sqrt()],
                Waves::Pseudo => [sum, difference / z].map(|value| value * z.norm() / z.re.sqrt()),
                Waves::Power => [z.conj() * incoming + z * outgoing, difference].map(|value| value / z.re.sqrt()),
            }
        })
    }

    /// `parameter` is y, z, g or h. The matrix is normalised to the resistances `scales`.
    pub fn of_immittance(matrix: &Array2<Complex64>, parameter: char, scales: &[f64]) -> Self {
        Self::from_fn(scales.len(), |i, j, given| {
            let gives_voltage = matches!((parameter, i), ('z', _) | ('h', 0) | ('g', 1));
            let [voltage, current] = if gives_voltage { [matrix[[i, j]], given] } else { [given, matrix[[i, j]]] };
            [voltage * scales[i].sqrt(), current / scales[i].sqrt()]
        })
    }

    /// The same states at the single-ended ports, if each row is one of `modes`.
    pub fn single_ended(&self, modes: &[Mode]) -> Self {
        Self::from_fn(modes.len(), |port, j, _| {
            modes.iter().enumerate().fold([Complex64::ZERO; 2], |[voltage, current], (i, mode)| {
                let [of_voltage, of_current] = match *mode {
                    Mode::Single(own) if own == port => [1.0, 1.0],
                    Mode::Differential([plus, _]) if plus == port => [0.5, 1.0],
                    Mode::Differential([_, minus]) if minus == port => [-0.5, -1.0],
                    Mode::Common(pair) if pair.contains(&port) => [1.0, 0.5],
                    _ => [0.0, 0.0],
                };
                [voltage + of_voltage * self.voltages[[i, j]], current + of_current * self.currents[[i, j]]]
            })
        })
    }

    /// The scattering of travelling waves on these reference impedances.
    pub fn scattering(&self, references: &[Complex64]) -> Result<Array2<Complex64>> {
        let [incoming, mut outgoing] = [1.0, -1.0].map(|sign| {
            Array2::from_shape_fn(self.voltages.dim(), |(i, j)| {
                (self.voltages[[i, j]] + sign * references[i] * self.currents[[i, j]]) / references[i].sqrt()
            })
        });
        let singular = || Error::input("these data have no scattering parameters on their reference impedances");
        require!(incoming.iter().chain(&outgoing).all(|wave| wave.is_finite()), "{}", singular());
        for mut row in outgoing.rows_mut() {
            let transposed = incoming.t().as_standard_layout().into_owned();
            let solved =
                dense::solve(transposed, row.to_owned()).ok().filter(|row| row.iter().all(|s| s.norm() < 1e100));
            row.assign(&solved.ok_or_else(singular)?);
        }
        Ok(outgoing)
    }
}

impl Sample {
    /// The scattering on other reference resistances. A file that states none is taken to have these.
    pub fn renormalised(&self, port_ohm: &[f64]) -> Result<Array2<Complex64>> {
        let wanted: Vec<Complex64> = port_ohm.iter().take(self.scattering.nrows()).map(Into::into).collect();
        match &self.reference_ohm {
            Some(own) if *own != wanted => {
                States::of_scattering(&self.scattering, own, Waves::Travelling).scattering(&wanted)
            }
            _ => Ok(self.scattering.clone()),
        }
    }
}
