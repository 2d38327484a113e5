//! What all of fieldproof shares: errors, units, what a model declares, and numerical methods.
//!
//! This crate is internal, and may change in any release. The crate `fieldproof` re-exports what is stable.

pub mod constants;
pub mod error;
pub mod gmsh;
pub mod interface;
pub mod numerics;
pub mod skin;
pub mod units;

pub use error::{Error, ErrorKind, Result};
pub use interface::Solution;
#[doc(hidden)]
pub use inventory;
