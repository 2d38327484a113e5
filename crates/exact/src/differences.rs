//! Derivatives by central differences, with which tests hold a field to its equations.

use num_complex::Complex64;

use crate::numerics::vector::Vector;

/// The derivatives of each component along x, y and z, to the fourth order in `step`.
fn slopes<const N: usize>(field: impl Fn(Vector) -> [f64; N], point: Vector, step: f64) -> [[f64; N]; 3] {
    [0, 1, 2].map(|axis| {
        let [far_back, back, ahead, far_ahead] = [-2.0, -1.0, 1.0, 2.0].map(|steps| {
            let mut moved = point;
            moved[axis] += steps * step;
            field(moved)
        });
        std::array::from_fn(|k| (8.0 * (ahead[k] - back[k]) - (far_ahead[k] - far_back[k])) / (12.0 * step))
    })
}

pub fn gradient(field: impl Fn(Vector) -> f64, point: Vector, step: f64) -> Vector {
    slopes(|at| [field(at)], point, step).map(|[slope]| slope)
}

pub fn divergence(field: impl Fn(Vector) -> Vector, point: Vector, step: f64) -> f64 {
    let [x, y, z] = slopes(field, point, step);
    x[0] + y[1] + z[2]
}

pub fn curl(field: impl Fn(Vector) -> Vector, point: Vector, step: f64) -> Vector {
    let [x, y, z] = slopes(field, point, step);
    [y[2] - z[1], z[0] - x[2], x[1] - y[0]]
}

pub fn phasor(real: Vector, imaginary: Vector) -> [Complex64; 3] {
    [0, 1, 2].map(|k| Complex64::new(real[k], imaginary[k]))
}

pub fn phasor_curl(field: impl Fn(Vector) -> [Complex64; 3], point: Vector, step: f64) -> [Complex64; 3] {
    phasor(curl(|at| field(at).map(|c| c.re), point, step), curl(|at| field(at).map(|c| c.im), point, step))
}

#[track_caller]
pub fn assert_near<T: Into<Complex64>, const N: usize>(found: [T; N], expected: [T; N], distance: f64) {
    let [found, expected] = [found, expected].map(|values| values.map(Into::into));
    let is_near = found.iter().zip(&expected).all(|(a, b)| (a - b).norm() <= distance);
    assert!(is_near, "{found:?} is not within {distance:e} of {expected:?}");
}
