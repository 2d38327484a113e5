//! Magnetic fields in the vector potential A, which points along z, or along φ in a body of revolution:
//!
//! ∫ H(curl A)·curl v + σ (∂A/∂t + velocity·∇A − u/ℓ) v dV = ∫ J v dV  for every test function v.

mod circuit;
mod equations;
mod iron;
mod material;
mod newton;
mod problem;
mod results;
mod rings;
mod steady;
mod transient;
mod wiring;

pub(crate) use circuit::{Branch, BranchId, GROUND, Source};
pub(crate) use material::{Axes, Material, Mixture, Response};
pub(crate) use problem::{Magnetics, State};
pub(crate) use transient::{Mechanics, Scheme, Transient};
