//! The field in a stand-in for the paper's motor, whose lamination is not published.

mod iron;
mod machine;
mod pictures;
mod section;
mod steady;
mod stepping;

pub(super) use steady::{magnetostatic, time_harmonic};
pub(super) use stepping::time_stepping;
