//! What the tests of the radiating solutions share: seeded inputs, and Maxwell's equations by differences.

mod dipole_over_earth;
mod dipole_over_ground;
mod grounded_wire;
mod hertz_dipole;
mod mie_sphere;

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::medium::Medium;
use super::{Phasor, add, size};
use crate::constants::{EPSILON_0, LIGHT_SPEED, MU_0};
use crate::differences::{assert_near, gradient, phasor, phasor_curl};
use crate::frame::Frame;
use crate::numerics::vector::{Vector, scaled, sum};

struct Draws(ChaCha8Rng);

impl Draws {
    fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    /// Evenly spread over the decades from `low` to `high`.
    fn size(&mut self, low: f64, high: f64) -> f64 {
        self.0.random_range(low.ln()..high.ln()).exp()
    }

    /// Each component is between −`reach` and `reach`.
    fn vector(&mut self, reach: f64) -> Vector {
        [0; 3].map(|_| self.0.random_range(-reach..reach))
    }

    /// A position, and a scale for the lengths of a body of about this size.
    fn placement(&mut self, size: f64) -> Placement {
        let scale = self.size(1e-3, 1e3);
        Placement { scale, centre_m: self.vector(5.0 * size * scale), rotation_deg: self.vector(180.0) }
    }
}

struct Placement {
    scale: f64,
    centre_m: Vector,
    rotation_deg: Vector,
}

impl Placement {
    fn point(&self, point: Vector) -> Vector {
        sum(self.centre_m, self.turned(scaled(self.scale, point)))
    }

    fn turned(&self, vector: Vector) -> Vector {
        Frame::new(self.centre_m, self.rotation_deg).global(vector)
    }

    /// Asserts that `found` is `original`, turned, and multiplied by this power of the scale.
    #[track_caller]
    fn assert_follows(&self, found: Phasor, original: Phasor, power: i32) {
        let turned = phasor(self.turned(original.map(|part| part.re)), self.turned(original.map(|part| part.im)));
        assert_close(found, turned.map(|part| part * self.scale.powi(power)), 1e-9);
    }
}

#[track_caller]
fn assert_close(found: Phasor, expected: Phasor, relative: f64) {
    assert!(size(&expected) > 0.0);
    assert_near(found, expected, relative * size(&expected));
}

/// Holds E and H at a point to the laws of Faraday and Ampère.
#[track_caller]
fn assert_maxwell(fields: impl Fn(Vector) -> [Phasor; 2], medium: Medium, point: Vector, step: f64) {
    let [e, h] = fields(point);
    for (k, factor, other) in [(0, -medium.impedivity, h), (1, medium.admittivity, e)] {
        let mut expected = [Complex64::ZERO; 3];
        add(&mut expected, factor, other);
        assert_close(phasor_curl(|at| fields(at)[k], point, step), expected, 1e-6);
    }
}
