//! A uniform medium at one frequency, and the fields of a dipole in it. Phasors are for exp(+jωt).

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use super::Phasor;
use crate::constants::{EPSILON_0, MU_0};
use crate::numerics::vector::{Vector, cross, dot, length, scaled};

#[derive(Clone, Copy)]
pub struct Medium {
    /// σ + jωε, in S/m.
    pub admittivity: Complex64,
    /// jωμ, in Ω/m.
    pub impedivity: Complex64,
}

impl Medium {
    pub fn new(frequency_hz: f64, permittivity: f64, permeability: f64, conductivity: f64) -> Self {
        let omega = TAU * frequency_hz;
        Self {
            admittivity: Complex64::new(conductivity, omega * EPSILON_0 * permittivity),
            impedivity: Complex64::new(0.0, omega * MU_0 * permeability),
        }
    }

    /// The γ of a wave exp(−γr). Neither of its parts is negative.
    pub fn propagation(&self) -> Complex64 {
        (self.admittivity * self.impedivity).sqrt()
    }

    /// The k of a wave exp(−jkr).
    pub fn wavenumber(&self) -> Complex64 {
        -Complex64::I * self.propagation()
    }

    pub fn impedance(&self) -> Complex64 {
        self.propagation() / self.admittivity
    }

    /// E and H at `offset` from a current element of this moment, in A·m.
    pub fn electric_dipole(&self, moment: Vector, offset: Vector) -> [Phasor; 2] {
        let [double_curl, curl] = self.curls(moment, offset);
        [double_curl.map(|part| part / self.admittivity), curl]
    }

    /// E and H at `offset` from a small loop of this moment, in A·m².
    pub fn magnetic_dipole(&self, moment: Vector, offset: Vector) -> [Phasor; 2] {
        let [double_curl, curl] = self.curls(moment, offset);
        [curl.map(|part| -self.impedivity * part), double_curl]
    }

    /// The curl of the curl, and the curl, of `moment`·exp(−γr)/4πr.
    fn curls(&self, moment: Vector, offset: Vector) -> [Phasor; 2] {
        let r = length(offset);
        let (outward, phase) = (scaled(r.recip(), offset), self.propagation() * r);
        let wave = (-phase).exp() / (4.0 * PI * r * r);
        // By cross products the transverse part keeps its digits near the dipole's axis.
        let around = cross(moment, outward);
        let (across, along) = (cross(outward, around), scaled(dot(moment, outward), outward));
        let double_curl = |k: usize| (1.0 + phase) * (2.0 * along[k] - across[k]) - phase * phase * across[k];
        [[0, 1, 2].map(|k| wave / r * double_curl(k)), around.map(|part| wave * (1.0 + phase) * part)]
    }

    /// The mean power that a current element of this moment radiates, if the medium has no loss.
    pub fn radiated_power(&self, moment: f64) -> f64 {
        self.impedance().re * (self.wavenumber().re * moment).powi(2) / (12.0 * PI)
    }
}
