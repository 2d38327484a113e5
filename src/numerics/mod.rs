//! Numerical methods that know no physics.

pub(crate) mod axis;
pub(crate) mod bessel;
pub(crate) mod cholesky;
pub(crate) mod cocg;
pub(crate) mod cross;
pub(crate) mod dense;
pub(crate) mod eigen;
pub(crate) mod extrapolation;
pub(crate) mod fit;
pub(crate) mod quadrature;
pub(crate) mod root;
pub(crate) mod sparse;
pub(crate) mod spectrum;
pub(crate) mod tridiagonal;
