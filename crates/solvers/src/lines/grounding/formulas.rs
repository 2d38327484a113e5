//! The paper's two models. In both the rod leaks evenly, and its potential is taken on its surface at half its depth.

use std::f64::consts::{PI, SQRT_2, TAU};

use num_complex::Complex64;

use crate::numerics::quadrature::GaussRule;

/// The series falls by at least a factor √2 with each degree.
const HIGHEST_DEGREE: u32 = 110;
const GAUSS_POINTS: usize = 32;

/// Lengths in metres, conductivities in S/m. A conductivity is σ + jωε, so each model gives an impedance (eq. 7).
#[derive(Clone, Copy, Debug)]
pub(super) struct Footing {
    pub length: f64,
    pub rod_radius: f64,
    pub radius: f64,
    pub soil: Complex64,
    pub concrete: Complex64,
}

/// Radius of the single rod that stands for `bars` bars on a circle. Holds while they are thin beside their spacing.
pub(super) fn cage_radius(bars: usize, bar_radius: f64, circle_radius: f64) -> f64 {
    let n = bars as f64;
    circle_radius * (n * bar_radius / circle_radius).powf(1.0 / n)
}

/// The mean of a square's inner and outer radii, as under eq. 8.
pub(super) fn radius_of_square(side: f64) -> f64 {
    side * (1.0 + SQRT_2) / 4.0
}

impl Footing {
    /// The paper's p: the soil's conductivity over the concrete's.
    pub fn contrast(&self) -> Complex64 {
        self.soil / self.concrete
    }

    pub fn hemisphere_radius(&self) -> f64 {
        self.radius.max(self.length)
    }

    pub fn fits_hemisphere(&self) -> bool {
        self.rod_radius <= 0.5 * self.hemisphere_radius()
    }

    /// The rod and its image in the surface, in a uniform medium (eqs. 9 and 10).
    fn in_uniform(&self, conductivity: Complex64) -> Complex64 {
        let slenderness = self.length / self.rod_radius;
        ((1.5 * slenderness).asinh() + (0.5 * slenderness).asinh()) / (4.0 * PI * conductivity * self.length)
    }

    /// Eq. 8.
    pub fn equivalent_scale(&self) -> Complex64 {
        let beyond_concrete = (self.length / self.radius).ln_1p() / (self.length / self.rod_radius).ln_1p();
        1.0 / (self.contrast() + (1.0 - self.contrast()) * beyond_concrete)
    }

    pub fn cylinder_model(&self) -> Complex64 {
        self.in_uniform(self.soil) / self.equivalent_scale()
    }

    /// r·length/rs² and the cosine of the polar angle, for the point at which the potential is taken.
    fn matching_point(&self) -> (f64, f64) {
        let distance = self.rod_radius.hypot(0.5 * self.length);
        (distance * self.length / self.hemisphere_radius().powi(2), 0.5 * self.length / distance)
    }

    /// `reflected` is the mean over the rod and its image of the hemisphere's part of the Green's function.
    fn in_hemisphere(&self, reflected: Complex64) -> Complex64 {
        self.in_uniform(self.concrete) + reflected / (TAU * self.concrete * self.hemisphere_radius())
    }

    /// A source in a sphere is reflected with the factor (n + 1)(1 − p)/(n + (n + 1)p) in the degree n. The odd
    /// degrees cancel with the image, and the mean along the rod divides by n + 1.
    pub fn hemisphere_by_series(&self) -> Complex64 {
        let (p, (ratio, cosine)) = (self.contrast(), self.matching_point());
        let (mut legendre, mut previous, mut sum) = (1.0, 0.0, Complex64::ZERO);
        for degree in 0..=HIGHEST_DEGREE {
            let n = f64::from(degree);
            if degree.is_multiple_of(2) {
                sum += (1.0 - p) / (n + (n + 1.0) * p) * ratio.powf(n) * legendre;
            }
            (legendre, previous) = (((2.0 * n + 1.0) * cosine * legendre - n * previous) / (n + 1.0), legendre);
        }
        self.in_hemisphere(sum)
    }

    /// Kelvin's image, and a line of images from it outwards whose density is a power of the distance.
    pub fn hemisphere_by_images(&self) -> Complex64 {
        let (p, (ratio, cosine)) = (self.contrast(), self.matching_point());
        let (reflection, power) = ((1.0 - p) / (1.0 + p), p / (1.0 + p));
        let rule = GaussRule::new(GAUSS_POINTS);
        let inverse_distance = |t: f64| 1.0 / (1.0 - 2.0 * t * cosine + t * t).sqrt();
        let with_mirror = |t: f64| 0.5 * (inverse_distance(t) + inverse_distance(-t));
        // The rule for ∫ u^(power − 1)·(with_mirror(u·t) − 1) du, made smooth by u = v³.
        let image = |(v, weight): (f64, f64)| (v.powi(3), 3.0 * weight * (3.0 * power - 1.0).expf(v));
        let line: Vec<(f64, Complex64)> = rule.over(0.0, 1.0).map(image).collect();
        let images = |t: f64| {
            let along = |&(u, density): &(f64, Complex64)| density * (with_mirror(u * t) - 1.0);
            with_mirror(t) + (1.0 - power) * (1.0 / power + line.iter().map(along).sum::<Complex64>())
        };
        self.in_hemisphere(
            reflection * rule.over(0.0, 1.0).map(|(z, weight)| weight * images(z * ratio)).sum::<Complex64>(),
        )
    }
}
