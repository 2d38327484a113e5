//! What another solver is asked for in one case, and the accuracy that it aims at.

use std::collections::HashMap;

use super::case::Table;

#[derive(Clone, Debug, Default)]
pub(crate) struct Demands {
    /// The ids of the tables and studies. If there are none, all are asked for.
    pub tables: Vec<String>,
    /// The relative accuracy for a table that has none of its own.
    pub aim: Option<f64>,
    /// By the id of a table.
    pub stored_aims: HashMap<String, Option<f64>>,
}

impl Demands {
    pub fn includes(&self, id: &String) -> bool {
        self.tables.is_empty() || self.tables.contains(id)
    }

    pub fn aim_for(&self, table: &Table) -> Option<f64> {
        let stored = table.complex.iter().chain([&table.id]).find_map(|id| self.stored_aims.get(id));
        stored.copied().unwrap_or(self.aim)
    }
}
