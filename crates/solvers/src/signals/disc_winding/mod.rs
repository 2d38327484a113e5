//! A continuous disc winding in air, turn by turn from its dimensions, and the place of a discharge in it.
//!
//! The capacitances and the series impedances of all turns come from fields about the axis. By reciprocity, the voltage
//! at a turn over that at the driven end is also the current into an earthed terminal over that of a discharge from
//! the turn to earth. The defaults are the winding that T. C. Raymond measured, with its permittivities
//! and its distance to earth calibrated on his impedance sweep.

mod adequacy;
mod capacitance;
mod charts;
mod declaration;
mod extrema;
mod kept;
mod ladder;
mod line;
mod location;
mod locator;
mod response;
mod rings;
mod run;
mod section;
mod series;
mod setup;
mod shape;
mod terminals;
mod ties;

use crate::interface::model;
pub use declaration::{Input, Method, Output};

model!(
    "disc-winding",
    "Response of a disc winding, turn by turn, and the turn that a response comes from",
    run::compute
);
