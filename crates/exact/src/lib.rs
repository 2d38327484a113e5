//! The exact solutions of fieldproof. They depend on the core alone, so that no reference can lean on a solver.
//!
//! This crate is internal, and may change in any release. The crate `fieldproof` re-exports [`solutions`], so whatever
//! is `pub` in there is promised to users.

#[cfg_attr(test, allow(dead_code))]
mod band;
mod carlson;
mod coil;
mod devices;
#[cfg(test)]
mod differences;
mod ellipsoid_charges;
mod frame;
mod graded;
mod guided;
mod magnetostatics;
mod optics;
mod radiation;
pub mod sampling;
pub mod series;
mod sphere;
mod sphere_pair;
#[cfg(test)]
mod trials;

/// Each file in this folder is one solution, and needs no mention anywhere else.
#[warn(missing_docs)]
pub mod solutions {
    automod::dir!(pub "src/solutions");
}

pub use frame::Frame;

use fieldproof_core::{Error, Result, constants, error, interface, numerics, skin};
