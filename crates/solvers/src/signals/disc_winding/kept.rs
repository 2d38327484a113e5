//! Field solutions that are kept for later runs. They are most of a run's work, and depend on few of its inputs.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use crate::Result;

const MOST_KEPT: usize = 8;

type Slot<Value> = Arc<OnceLock<Result<Arc<Value>>>>;

/// The one that was used last comes first.
pub(super) struct Kept<Key, Value>(Mutex<Vec<(Key, Slot<Value>)>>);

impl<Key: PartialEq, Value> Kept<Key, Value> {
    pub const fn new() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    /// Runs that want the same value at once wait for one of them to solve it.
    pub fn get(&self, key: Key, solve: impl FnOnce() -> Result<Value>) -> Result<Arc<Value>> {
        let mut recent = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let known = recent.iter().position(|(other, _)| *other == key);
        let slot = known.map(|place| recent.remove(place).1).unwrap_or_default();
        recent.insert(0, (key, slot.clone()));
        recent.truncate(MOST_KEPT);
        drop(recent);
        slot.get_or_init(|| solve().map(Arc::new)).clone()
    }
}
