//! A partial discharge in one phase of a stator winding, turn by turn, and its location from the terminal current.
//!
//! Khezri, Akbari and Saeed, on locating partial discharge in high-voltage machines by circuit and field models. The
//! paper gives no data of its winding; the defaults are a plausible one for its 6 kV, 250 kW motor.

mod declaration;
mod eddy;
mod experiment;
mod insulation;
mod ladder;
mod location;
mod locator;
mod map;
mod mtl;
mod notches;
mod recorder;
mod rotor;
mod run;
mod scheme;
mod setup;
mod slot;
mod solved_slot;

use crate::interface::model;
pub use declaration::{Input, Method, Output};

model!("pd-winding", "Spectrum and location of a partial discharge in a stator winding, turn by turn", run::compute);
