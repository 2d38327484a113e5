//! What the magnetic models share: the fields of known currents, and the saturation curves of steel.

mod bh_curve;
pub(crate) mod curve_table;
mod hysteresis;
pub(crate) mod prism;
mod winding;

pub(crate) use bh_curve::BhCurve;
pub(crate) use hysteresis::Hysteresis;
pub(crate) use winding::{Potentials, Winding};
