//! A slot's two field solutions, which are kept for later runs on the same slot.
//!
//! They are a large part of a run's work, and do not depend on the insulation, the pulse or the noise.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use ndarray::Array2;

use super::eddy::EddyModes;
use super::slot::Slot;
use crate::Result;
use crate::interface::Field;

const MOST_KEPT: usize = 8;

/// The newest comes first.
static RECENT: Mutex<Vec<Arc<SolvedSlot>>> = Mutex::new(Vec::new());

pub(super) struct SolvedSlot {
    pub shape: Slot,
    /// F/m.
    pub vacuum_capacitance: Array2<f64>,
    pub modes: EddyModes,
    picture: OnceLock<Result<Field>>,
}

impl SolvedSlot {
    pub fn of(shape: Slot) -> Result<Arc<Self>> {
        let recent = || RECENT.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = recent().iter().find(|known| known.shape == shape) {
            return Ok(known.clone());
        }
        let (vacuum_capacitance, modes) = (shape.vacuum_capacitance()?, shape.eddy_field()?.modes(shape.top_hz)?);
        let solved = Arc::new(Self { shape, vacuum_capacitance, modes, picture: OnceLock::new() });
        let mut recent = recent();
        recent.insert(0, solved.clone());
        recent.truncate(MOST_KEPT);
        Ok(solved)
    }

    pub fn picture(&self) -> Result<Field> {
        self.picture.get_or_init(|| self.shape.picture()).clone()
    }
}
