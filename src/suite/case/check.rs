//! One row of a table, with its reference and whatever the case remarks on it.

use crate::interface::Values;
use crate::suite::row::Row;
use crate::suite::terms::{Evidence, Remark};

#[derive(Clone)]
pub(crate) struct Check {
    pub id: String,
    pub row: Row,
    /// The inputs that the table and the row set.
    pub inputs: Values,
    pub reference: Reference,
    pub evidence: Evidence,
    /// The name of the printed figure, if other checks may use it too. The scorecard counts each name once.
    pub counts_as: Option<String>,
    /// The part of the tolerance that does not depend on the reference's size.
    pub fixed_tolerance: f64,
    /// Half a unit in the reference's last printed place; 0 if its digits are not known.
    pub rounding: f64,
    pub remark: Option<Remark>,
    /// Of a measured row: the value on which two independent solvers agree.
    pub converged: Option<f64>,
}

#[derive(Clone)]
pub(crate) enum Reference {
    Printed {
        value: f64,
        digits: String,
    },
    ClosedForm(f64),
    /// Given by the run that the table's `against` describes.
    Computed,
    /// The source's figure or equation is lost, so the check is undetermined.
    Lost,
}

impl Check {
    /// Whether `id` is that of this check, or of its table.
    pub fn is_named(&self, id: &str) -> bool {
        self.id == id || self.id.split('/').next() == Some(id)
    }

    /// The figure that takes the place of a misprint.
    pub fn corrected(&self) -> Option<f64> {
        if let Some(Remark::Erratum { corrected, .. }) = self.remark { Some(corrected) } else { None }
    }

    pub fn is_undetermined(&self) -> bool {
        matches!(self.remark, Some(Remark::Undetermined { .. }))
    }
}
