//! Numerical methods that know no physics.

pub mod axis;
pub mod bessel;
pub mod cholesky;
pub mod cocg;
pub mod complex_bessel;
pub mod cross;
pub mod dense;
pub mod eigen;
pub mod extrapolation;
pub mod fit;
pub mod quadrature;
pub mod root;
pub mod sparse;
pub mod spectrum;
pub mod tridiagonal;
pub mod vector;
