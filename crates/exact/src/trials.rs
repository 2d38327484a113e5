//! Seeded random inputs for property tests, each with a random move, turn and change of scale.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::frame::Frame;
use crate::numerics::vector::{Vector, length, scaled, sum};

pub struct Trial {
    random: ChaCha8Rng,
    pub scale: f64,
    pub centre_m: Vector,
    pub rotation_deg: Vector,
}

/// Trials for a body of about this size.
pub fn trials(count: u64, size: f64) -> impl Iterator<Item = Trial> {
    (0..count).map(move |seed| {
        let random = ChaCha8Rng::seed_from_u64(seed);
        let mut trial = Trial { random, scale: 1.0, centre_m: [0.0; 3], rotation_deg: [0.0; 3] };
        trial.scale = trial.between(1e-3, 1e3);
        trial.centre_m = trial.vector(size * trial.scale, 5.0 * size * trial.scale);
        trial.rotation_deg = trial.vector(10.0, 350.0);
        trial
    })
}

impl Trial {
    /// A number whose logarithm is evenly spread.
    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low * (high / low).powf(self.random.random())
    }

    /// A vector of any direction, with a length between these.
    pub fn vector(&mut self, shortest: f64, longest: f64) -> Vector {
        let direction = [0; 3].map(|_| self.random.random_range(-1.0..1.0));
        scaled(self.between(shortest, longest) / length(direction), direction)
    }

    pub fn turned(&self, vector: Vector) -> Vector {
        Frame::new([0.0; 3], self.rotation_deg).global(vector)
    }

    /// Where the points of a body go when it is scaled, turned and moved.
    pub fn placed(&self, points: &[Vector]) -> Vec<Vector> {
        points.iter().map(|&point| sum(self.centre_m, self.turned(scaled(self.scale, point)))).collect()
    }
}

/// Holds each vector that was found to `part` of the length of the expected one, plus `floor`.
#[track_caller]
pub fn assert_fields(found: &[Vector], expected: impl IntoIterator<Item = Vector>, part: f64, floor: f64) {
    let expected: Vec<Vector> = expected.into_iter().collect();
    assert!(!found.is_empty() && found.len() == expected.len());
    for (&found, expected) in found.iter().zip(expected) {
        crate::differences::assert_near(found, expected, part * length(expected) + floor);
    }
}
