//! What several of the problems use.

use crate::Error;
use crate::error::ErrorExt;

/// Metres: the depth of every planar problem.
pub(super) const DEPTH: f64 = 0.7;

pub(super) fn outside() -> Error {
    Error::numerical("the probe was not found in the mesh")
}
