//! The solvers of fieldproof, a benchmark and validation suite for computational electromagnetics.
//!
//! Each module of [`models`] has an `Input`, an `Output`, and a `solve` from one to the other. Start from the default
//! input, which is the device of the model's paper, and set what differs. Units are SI, and are named in each field.
//!
//! ```
//! use fieldproof::models::waveguide::{Family, Input, Method, solve};
//!
//! let mut guide = Input::default();
//! (guide.radius_m, guide.family, guide.method) = (0.01, Family::Tm, Some(Method::Fem));
//! let solution = solve(&guide)?;
//! assert!((solution.output.cutoff_per_m[0] - 240.482_556).abs() < 1e-4);
//! assert!(solution.warnings.is_empty());
//!
//! guide.radius_m = -1.0;
//! assert_eq!(solve(&guide).unwrap_err().kind(), fieldproof::ErrorKind::Input);
//! # Ok::<(), fieldproof::Error>(())
//! ```
//!
//! The default feature `suite` adds the command line. Without it, neither polars nor HDF5 is built.
//!
//! The first `solve` sets OpenBLAS to one thread for the whole process, so that results do not depend on the cores.

#![warn(missing_docs)]
// The pictures, and the registry of models by name, are read by the suite alone.
#![cfg_attr(not(feature = "suite"), allow(dead_code, unused_imports))]

mod constants;
mod error;
mod fem;
mod gmsh;
mod interface;
mod magnetism;
pub mod models;
mod numerics;
mod units;

#[cfg(feature = "suite")]
mod cli;
#[cfg(feature = "suite")]
mod io;
#[cfg(feature = "suite")]
mod report;
#[cfg(feature = "suite")]
mod suite;

pub use error::{Error, ErrorKind, Result};
pub use interface::{Column, DataTable, SectionMesh, Solution};

/// The entry points of the `fieldproof` binary, and no part of the library's interface.
#[cfg(feature = "suite")]
#[doc(hidden)]
pub use cli::{before_blas as __before_blas, main as __main};
