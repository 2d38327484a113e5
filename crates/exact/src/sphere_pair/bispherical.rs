//! Laplace's equation, separated in bispherical coordinates η and ξ. The spheres are η = −α and η = β.

use std::f64::consts::{PI, TAU};

use super::{Pair, PairSolution};
use crate::Result;
use crate::error::require;
use crate::graded::graded;
use crate::numerics::vector::{Vector, difference, dot, length, scaled, sum};

pub struct Bispherical {
    /// Half the distance between the foci.
    focal: f64,
    /// The z of the plane η = 0.
    middle: f64,
    alpha: f64,
    beta: f64,
}

impl Bispherical {
    pub fn new(pair: Pair) -> Result<Self> {
        let (Pair { radii: [a, b], gap }, d) = (pair, pair.distance());
        let focal = (gap * (gap + 2.0 * a) * (gap + 2.0 * b) * (d + a + b)).sqrt() / (2.0 * d);
        let (alpha, beta) = ((focal / a).asinh(), (focal / b).asinh());
        require!(alpha.min(beta) > 5e-4, "the gap is too narrow for `route=bispherical`");
        Ok(Self { focal, middle: focal.hypot(a), alpha, beta })
    }

    /// n + ½, for each degree that counts.
    fn orders(&self) -> impl Iterator<Item = f64> {
        (0..(4.0 + 44.0 / self.alpha.min(self.beta)) as u32).map(|n| f64::from(n) + 0.5)
    }

    /// 1 − exp(−2m(α + β)).
    fn echoes(&self, m: f64) -> f64 {
        -(-2.0 * m * (self.alpha + self.beta)).exp_m1()
    }
}

impl PairSolution for Bispherical {
    fn capacitances(&self) -> [f64; 3] {
        let series = |eta: f64| self.orders().map(|m| (-2.0 * m * eta).exp() / self.echoes(m)).sum::<f64>();
        [series(self.alpha), -series(self.alpha + self.beta), series(self.beta)].map(|total| 2.0 * self.focal * total)
    }

    /// Maxwell's stress on the plane η = 0.
    fn force(&self, voltages: [f64; 2], _: [f64; 2]) -> [f64; 2] {
        graded(self.alpha.min(self.beta), 1.0, PI).fold([0.0; 2], |[force, size], (xi, weight)| {
            let r = self.focal / (0.5 * xi).tan();
            let area = TAU * r * weight * 0.5 * self.focal / (0.5 * xi).sin().powi(2);
            let [radial, _, axial] = self.field(voltages, [r, 0.0, self.middle]).1.map(|e| e * e * area / (8.0 * PI));
            [force + radial - axial, size + radial + axial]
        })
    }

    fn field(&self, [first, second]: [f64; 2], point: Vector) -> (f64, Vector) {
        let Self { focal, middle, alpha, beta } = *self;
        let point = difference(point, [0.0, 0.0, middle]);
        let offsets = [focal, -focal].map(|z| sum(point, [0.0, 0.0, z]));
        let [to_lower, to_upper] = offsets.map(length);
        let [from_lower, from_upper] = offsets.map(|offset| scaled(dot(offset, offset).recip(), offset));
        let (eta, product) = ((to_lower / to_upper).ln(), to_lower * to_upper);
        let cos = ((dot(point, point) - focal * focal) / product).clamp(-1.0, 1.0);

        // The series, and its derivatives by η and by cos ξ.
        let [mut total, mut by_eta, mut by_cos] = [0.0; 3];
        let [mut legendre, mut previous, mut slope] = [1.0, 0.0, 0.0];
        for m in self.orders() {
            let wave = |exponent: f64| (m * exponent).exp() / self.echoes(m);
            let far = -2.0 * (alpha + beta);
            let rising = second * wave(eta - 2.0 * beta) - first * wave(eta + far);
            let falling = first * wave(-eta - 2.0 * alpha) - second * wave(far - eta);
            total += (rising + falling) * legendre;
            by_eta += m * (rising - falling) * legendre;
            by_cos += (rising + falling) * slope;
            slope = cos * slope + (m + 0.5) * legendre;
            (legendre, previous) = ((2.0 * m * cos * legendre - (m - 0.5) * previous) / (m + 0.5), legendre);
        }
        let size = 2.0 * focal / product.sqrt();
        let of_foci = scaled(0.5 * total + cos * by_cos, sum(from_lower, from_upper));
        let rest = sum(scaled(by_eta, difference(from_lower, from_upper)), scaled(2.0 * by_cos / product, point));
        (size * total, scaled(size, difference(of_foci, rest)))
    }
}
