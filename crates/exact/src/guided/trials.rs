//! Seeded draws for the property tests of lines, guides and cavities.

use num_complex::Complex64;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::frame::Frame;
use crate::numerics::vector::{Vector, sum};

pub struct Draw(ChaCha8Rng);

/// Runs `trial` that many times, on the same draws in every run.
pub fn trials(count: usize, mut trial: impl FnMut(&mut Draw)) {
    let mut draw = Draw(ChaCha8Rng::seed_from_u64(26));
    (0..count).for_each(|_| trial(&mut draw));
}

impl Draw {
    /// Every decade between the two is as likely.
    pub fn size(&mut self, low: f64, high: f64) -> f64 {
        self.0.random_range(low.ln()..high.ln()).exp()
    }

    pub fn one_of<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.0.random_range(0..choices.len())]
    }

    /// A centre within `reach`, a rotation, and where they take `point`.
    pub fn placement(&mut self, reach: f64, point: Vector) -> [Vector; 3] {
        let [centre, rotation] = [reach, 180.0].map(|size| [0; 3].map(|_| self.0.random_range(-size..size)));
        [centre, rotation, sum(centre, Frame::new(centre, rotation).global(point))]
    }
}

pub fn size<T: Into<Complex64> + Copy>(values: &[T]) -> f64 {
    values.iter().map(|&value| value.into().norm_sqr()).sum::<f64>().sqrt()
}

/// The two are within `part` of the size of the second.
#[track_caller]
pub fn assert_alike<T: Into<Complex64> + Copy, const N: usize>(found: [T; N], expected: [T; N], part: f64) {
    crate::differences::assert_near(found, expected, part * size(&expected));
}
