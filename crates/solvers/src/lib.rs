//! The finite elements and the models of fieldproof. No family of models imports from another.
//!
//! This crate is internal, and may change in any release. The crate `fieldproof` re-exports each model's module, so
//! whatever is `pub` in one of those is promised to users.

#![warn(missing_docs)]

pub mod eddy_currents;
mod fem;
mod fem_verification;
pub mod lines;
pub mod machines;
mod magnetism;
pub mod signals;

use fieldproof_core::interface::{DataTable, SectionMesh};
use fieldproof_core::{Error, ErrorKind, Result, Solution, constants, error, interface, numerics, skin, units};
