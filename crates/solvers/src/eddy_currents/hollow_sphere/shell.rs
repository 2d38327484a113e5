//! The problem and its answer, for an applied field of 1 T.

use num_complex::Complex64;

use crate::constants::MU_0;
use crate::skin::skin_depth;

/// In SI units.
pub(super) struct Shell {
    pub inner: f64,
    pub outer: f64,
    pub conductivity: f64,
    pub omega: f64,
}

pub(super) struct Answer {
    /// The mean over time.
    pub loss: f64,
    /// The peak phasor along the applied field, at the probe.
    pub flux_density: Complex64,
}

impl Shell {
    pub fn skin_depth(&self) -> f64 {
        skin_depth(self.omega, MU_0, self.conductivity)
    }
}
