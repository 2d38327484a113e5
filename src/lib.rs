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

#[cfg(feature = "suite")]
mod cli;
#[cfg(feature = "suite")]
mod io;
#[cfg(feature = "suite")]
mod report;
#[cfg(feature = "suite")]
mod suite;

pub use fieldproof_core::interface::{Column, DataTable, SectionMesh};
pub use fieldproof_core::{Error, ErrorKind, Result, Solution};
#[cfg(feature = "suite")]
use fieldproof_core::{error, gmsh, interface, numerics, units};

/// One module for each model. Each has an `Input`, an `Output` and a `solve` from one to the other.
///
/// Some models take a cross-section as a [`SectionMesh`], which you can read from a Gmsh file or build:
///
/// ```
/// use fieldproof::SectionMesh;
/// use fieldproof::models::line_impedance::{Input, solve};
///
/// // Two plates that are 2 wide and 1 apart, with planes of symmetry at their sides.
/// let plates = SectionMesh::new("plates", vec![[0.0, 0.0], [2.0, 0.0], [2.0, 1.0], [0.0, 1.0]])
///     .with_surface("air", [[0, 1, 2], [0, 2, 3]])
///     .with_curve("upper", [[2, 3]])
///     .with_curve("lower", [[0, 1]]);
/// let mut line = Input::default();
/// line.mesh = Some(plates.into());
/// assert!((solve(&line)?.output.impedance_ohm - 376.730 / 2.0).abs() < 1e-3);
/// # Ok::<(), fieldproof::Error>(())
/// ```
pub mod models {
    pub use fieldproof_solvers::eddy_currents::*;
    pub use fieldproof_solvers::lines::*;
    pub use fieldproof_solvers::machines::*;
    pub use fieldproof_solvers::signals::*;
}

/// What the crates of fieldproof share with each other is out of a user's reach.
///
/// ```compile_fail,E0599
/// fieldproof::Error::input("a message");
/// ```
#[cfg(doctest)]
struct Internals;

/// One module for each exact solution. Each has an `Input`, an `Output` and a `solve`, as a model has.
///
/// ```
/// use fieldproof::exact::eccentric_coax::{Input, solve};
///
/// let mut line = Input::default();
/// (line.offset_m, line.points_m) = (0.0, vec![[0.0, 0.02, 0.0]]);
/// let potential = solve(&line)?.output.potential_v[0];
/// assert!((potential - (40.0_f64 / 20.0).ln() / (40.0_f64 / 12.0).ln()).abs() < 1e-14);
/// # Ok::<(), fieldproof::Error>(())
/// ```
pub mod exact {
    pub use fieldproof_exact::solutions::*;
}

/// The entry points of the `fieldproof` binary, and no part of the library's interface.
#[cfg(feature = "suite")]
#[doc(hidden)]
pub use cli::{HugePages as __HugePages, before_blas as __before_blas, main as __main};
