//! Indices, phasors and boxes in three dimensions.

use num_complex::Complex64;

use crate::interface::Corners;
pub(super) use crate::numerics::vector::{Vector, dot, length};

/// Peak values, for the time factor exp(+jωt). A static field has no imaginary part.
pub(super) type Phasor = [Complex64; 3];

pub(super) const AXES: [usize; 3] = [0, 1, 2];
pub(super) const NO_FIELD: Phasor = [Complex64::ZERO; 3];

/// The two other axes, so that the three are right-handed.
#[inline]
pub(super) fn others(axis: usize) -> [usize; 2] {
    [(axis + 1) % 3, (axis + 2) % 3]
}

/// `values`, with `value` along `axis`.
#[inline]
pub(super) fn with<T>(mut values: [T; 3], axis: usize, value: T) -> [T; 3] {
    values[axis] = value;
    values
}

/// Every index below `shape`, with x running fastest.
#[inline]
pub(super) fn indices(shape: [usize; 3]) -> impl Iterator<Item = [usize; 3]> {
    (0..shape[2]).flat_map(move |k| (0..shape[1]).flat_map(move |j| (0..shape[0]).map(move |i| [i, j, k])))
}

/// The place of an index among [`indices`].
#[inline]
pub(super) fn flat([i, j, k]: [usize; 3], shape: [usize; 3]) -> usize {
    i + shape[0] * (j + shape[1] * k)
}

#[inline]
pub(super) fn real(phasor: Phasor) -> Vector {
    phasor.map(|part| part.re)
}

#[inline]
pub(super) fn imaginary(phasor: Phasor) -> Vector {
    phasor.map(|part| part.im)
}

#[inline]
pub(super) fn squared(phasor: Phasor) -> f64 {
    phasor.iter().map(Complex64::norm_sqr).sum()
}

#[inline]
pub(super) fn plus(a: Phasor, b: Phasor) -> Phasor {
    AXES.map(|axis| a[axis] + b[axis])
}

#[inline]
pub(super) fn minus(a: Phasor, b: Phasor) -> Phasor {
    AXES.map(|axis| a[axis] - b[axis])
}

#[inline]
pub(super) fn times(factor: Complex64, vector: Vector) -> Phasor {
    vector.map(|part| factor * part)
}

/// The part of a phasor along a real vector, times that vector's length.
#[inline]
pub(super) fn along(phasor: Phasor, vector: Vector) -> Complex64 {
    phasor[0] * vector[0] + phasor[1] * vector[1] + phasor[2] * vector[2]
}

/// The real part of a × b*.
#[inline]
pub(super) fn cross(a: Phasor, b: Phasor) -> Vector {
    AXES.map(others).map(|[u, v]| (a[u] * b[v].conj() - a[v] * b[u].conj()).re)
}

/// Here and below, a box is given by its lowest and its highest corner.
#[inline]
pub(super) fn sides([low, high]: Corners) -> Vector {
    AXES.map(|axis| high[axis] - low[axis])
}

#[inline]
pub(super) fn longest_side(corners: Corners) -> f64 {
    sides(corners).into_iter().fold(0.0, f64::max)
}

#[inline]
pub(super) fn middle([low, high]: Corners) -> Vector {
    AXES.map(|axis| 0.5 * (low[axis] + high[axis]))
}

/// How far two boxes overlap along each axis. A gap is negative.
#[inline]
pub(super) fn overlaps(a: Corners, b: Corners) -> Vector {
    AXES.map(|axis| a[1][axis].min(b[1][axis]) - a[0][axis].max(b[0][axis]))
}

#[inline]
pub(super) fn distance(a: Corners, b: Corners) -> f64 {
    length(overlaps(a, b).map(|overlap| overlap.min(0.0)))
}
