//! What the tests of the magnets and the loops share.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::frame::Frame;
use crate::numerics::vector::{Vector, difference, length, scaled};

pub struct Random(ChaCha8Rng);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0.random_range(low..high)
    }

    /// A power of ten between these two.
    pub fn decades(&mut self, low: f64, high: f64) -> f64 {
        10_f64.powf(self.between(low, high))
    }

    pub fn vector(&mut self, size: f64) -> Vector {
        [0; 3].map(|_| size * self.between(-1.0, 1.0))
    }

    /// A point at each of `count` distances, which rise in equal ratios from 0.3 to 1e4 times `size`.
    pub fn near_and_far(&mut self, size: f64, count: usize) -> Vec<Vector> {
        (0..count).map(|k| self.vector(0.3 * size * 3e4_f64.powf(k as f64 / (count - 1) as f64))).collect()
    }

    /// A body of about this size, scaled by up to a million either way, then turned and moved.
    pub fn placing(&mut self, size: f64) -> Placing {
        let scale = self.decades(-6.0, 6.0);
        Placing { scale, centre_m: self.vector(3.0 * size * scale), rotation_deg: self.vector(200.0) }
    }
}

pub struct Placing {
    pub scale: f64,
    pub centre_m: Vector,
    pub rotation_deg: Vector,
}

impl Placing {
    pub fn points(&self, points: &[Vector]) -> Vec<Vector> {
        let frame = Frame::new(self.centre_m, self.rotation_deg);
        points.iter().map(|&point| frame.global_point(scaled(self.scale, point))).collect()
    }

    /// What becomes of vectors that grow with this power of the body's size.
    pub fn vectors(&self, vectors: &[Vector], power: i32) -> Vec<Vector> {
        let frame = Frame::new(self.centre_m, self.rotation_deg);
        vectors.iter().map(|&vector| frame.global(scaled(self.scale.powi(power), vector))).collect()
    }
}

/// Each vector is within this part of its expected length.
#[track_caller]
pub fn assert_alike(found: &[Vector], expected: &[Vector], part: f64) {
    assert!(found.len() == expected.len() && !found.is_empty());
    for (k, (&found, &expected)) in found.iter().zip(expected).enumerate() {
        let error = length(difference(found, expected)) / length(expected);
        assert!(error <= part, "item {k}: {found:?} is {error:e} from {expected:?}");
    }
}
