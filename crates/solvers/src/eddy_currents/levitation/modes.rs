//! The disc's circuit as modes that decay independently, and its steady state at a fixed height.

use ndarray::{Array1, Array2, Axis};
use ndarray_linalg::{Eigh, UPLO};

use super::device::{Circuit, Coupling};
use crate::error::ErrorExt;
use crate::numerics::root;
use crate::{Error, Result};

/// Each mode obeys d(τ i + m I)/dt + i = 0, and dissipates i².
pub(super) struct Modes {
    /// τ, in seconds.
    pub time_constants: Array1<f64>,
    /// From the circuit's M to the modes' m.
    projection: Array2<f64>,
    coupling: Box<dyn Fn(f64) -> Coupling>,
}

/// The current in the coils.
#[derive(Clone, Copy)]
pub(super) struct Supply {
    pub peak: f64,
    pub omega: f64,
}

/// Means over time, with the disc held still.
pub(super) struct Held {
    pub lift: f64,
    pub loss: f64,
}

impl Modes {
    pub fn of(circuit: Circuit) -> Result<Self> {
        let scales = circuit.resistance.mapv(|ohms| ohms.sqrt().recip());
        let scaled = circuit.inductance * &scales * scales.view().insert_axis(Axis(1));
        let failed = |cause| Error::numerical(format!("the modes of the disc's currents were not found ({cause})"));
        let (time_constants, vectors) = scaled.eigh(UPLO::Lower).map_err(failed)?;
        Ok(Self {
            // A mode that is too fine to be resolved follows its drive at once.
            time_constants: time_constants.mapv(|tau| tau.max(0.0)),
            projection: &vectors.t() * &scales,
            coupling: circuit.coupling,
        })
    }

    pub fn coupling(&self, height: f64) -> Coupling {
        let Coupling { mutual, slope } = (self.coupling)(height);
        Coupling { mutual: self.projection.dot(&mutual), slope: self.projection.dot(&slope) }
    }

    pub fn held_at(&self, height: f64, supply: Supply) -> Held {
        let Coupling { mutual, slope } = self.coupling(height);
        let (mut lift, mut loss) = (0.0, 0.0);
        for ((tau, mutual), slope) in self.time_constants.iter().zip(&mutual).zip(&slope) {
            let response = 0.5 * (supply.peak * supply.omega).powi(2) / (1.0 + (supply.omega * tau).powi(2));
            lift -= response * tau * mutual * slope;
            loss += response * mutual * mutual;
        }
        Held { lift, loss }
    }

    /// The greatest height at which the mean lift carries `weight`. `size` is that of the whole device.
    pub fn steady_height(&self, supply: Supply, weight: f64, size: f64) -> Result<f64> {
        let surplus = |height: f64| self.held_at(height, supply).lift - weight;
        let mut above = 4.0 * size;
        while surplus(above) > 0.0 {
            above *= 2.0;
            if above > 100.0 * size {
                return Err(Error::numerical("the disc is thrown far from the coils: check `mass_kg` and `current_a`"));
            }
        }
        while above > 0.0 {
            let below = if above > 0.01 * size { 0.6 * above } else { 0.0 };
            if surplus(below) > 0.0 {
                return root::between("the steady height", below, above, surplus);
            }
            above = below;
        }
        let lift = weight + surplus(0.0);
        let message =
            format!("the disc does not float: on the coils its lift is {lift:.3e} N, and its weight {weight:.3e} N");
        Err(Error::numerical(message).coded("no-levitation"))
    }
}
