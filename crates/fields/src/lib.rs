//! Whole fields: reads the files that solvers write, and integrates their distance from an exact field.
//!
//! This crate is internal, and may change in any release. It knows no case and no physics: the domain and the exact
//! field come to it as functions.

pub mod cells;
pub mod judge;
mod mesh;
pub mod read;

use fieldproof_core::numerics::vector;
use fieldproof_core::{Error, Result, error};
pub use mesh::Mesh;
