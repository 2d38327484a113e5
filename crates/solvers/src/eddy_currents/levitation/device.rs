//! A conducting disc over coaxial coils, and the circuit that stands for its eddy currents.

use ndarray::{Array1, Array2};

/// In metres. The coils' tops are at z = 0.
#[derive(Clone, Debug)]
pub(super) struct Device {
    pub radius: f64,
    pub thickness: f64,
    /// S/m.
    pub conductivity: f64,
    pub coils: Vec<Coil>,
    pub coil_height: f64,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Coil {
    pub inner: f64,
    pub outer: f64,
    /// Negative for the opposite sense.
    pub turns: f64,
}

/// How finely the disc's current is resolved: the number of unknowns along its radius and through its thickness.
#[derive(Clone, Copy, Debug)]
pub(super) struct Resolution {
    pub radial: usize,
    pub axial: usize,
}

/// Currents i in the disc that obey d(L i + M I)/dt + R i = 0, where I is the current in the coils.
pub(super) struct Circuit {
    /// L, in henries.
    pub inductance: Array2<f64>,
    /// The diagonal R, in ohms.
    pub resistance: Array1<f64>,
    /// M with the disc's underside at a given height.
    pub coupling: Box<dyn Fn(f64) -> Coupling>,
}

#[derive(Clone)]
pub(super) struct Coupling {
    pub mutual: Array1<f64>,
    /// The derivative by the height. The lift is I times its product with i.
    pub slope: Array1<f64>,
}
