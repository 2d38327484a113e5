//! The solid sphere in spherical Bessel functions.
//!
//! `mu` is its permeability over the host's. Radii are in units of its own, and time is in units of μσa².

use std::f64::consts::PI;

use num_complex::Complex64;

use super::{Profile, Response};

/// i₁(x)/x and i₂(x)/x², each over exp(x).
fn bessel(x: Complex64) -> [Complex64; 2] {
    if x.norm() < 3.0 {
        let series = |order: f64, first: f64| {
            let next = |rest: Complex64, k: f64| 1.0 + rest * x * x / (2.0 * k * (2.0 * (k + order) + 1.0));
            first * (1..16).rev().map(f64::from).fold(Complex64::ONE, next) * (-x).exp()
        };
        return [series(1.0, 1.0 / 3.0), series(2.0, 1.0 / 15.0)];
    }
    let falling = 0.5 * (-2.0 * x).exp();
    let (cosh, sinh) = (0.5 + falling, 0.5 - falling);
    [(x * cosh - sinh) / x.powi(3), ((x * x + 3.0) * sinh - 3.0 * x * cosh) / x.powi(5)]
}

/// The phasors at the angular frequency `omega`.
pub fn alternating(mu: f64, omega: f64, radii: &[f64]) -> Response {
    let square = Complex64::new(0.0, omega);
    let x = square.sqrt();
    let [first, second] = bessel(x);
    let steepness = square * second / first;
    let on_surface = 1.5 * mu / (mu + 2.0 + steepness);
    let profile = |&r: &f64| {
        let [g, bend] = bessel(x * r).map(|value| on_surface * value / first * (x * (r - 1.0)).exp());
        Profile { g, slope: square * r * r * bend, rate: square * g }
    };
    Response {
        dipole: (2.0 * (mu - 1.0) - steepness) / (mu + 2.0 + steepness),
        heat: omega * on_surface.norm_sqr() * steepness.im,
        inside: radii.iter().map(profile).collect(),
    }
}

/// j₁(x)/x and j₂(x)/x².
fn oscillating(x: f64) -> [f64; 2] {
    let x = Complex64::new(0.0, x);
    bessel(x).map(|value| (value * x.exp()).re)
}

/// The root of tan ξ = (μ − 1)·ξ / (μ − 1 + ξ²) that is nearest to `rank` times π.
fn eigenvalue(mu: f64, rank: u32) -> f64 {
    let start = PI * f64::from(rank);
    // Each round gains a factor of at least 4, and of about ξ for the later roots.
    let rounds = if rank < 30 { 30 } else { 9 };
    (0..rounds).fold(start, |root, _| start + ((mu - 1.0) * root / (mu - 1.0 + root * root)).atan())
}

/// The field at `time` after a steady one was switched off, as a sum of decaying modes. It takes 2/√time of them.
pub fn switched_off(mu: f64, time: f64, radii: &[f64]) -> Response {
    let mut response = Response { dipole: Complex64::ZERO, heat: 0.0, inside: vec![Profile::default(); radii.len()] };
    for root in (1..).map(|rank| eigenvalue(mu, rank)).take_while(|root| (root * root - 21.0) * time < 45.0) {
        let square = root * root;
        let norm = square + (mu + 2.0) * (mu - 1.0);
        let on_surface = 3.0 * mu * (-square * time).exp() / norm;
        response.dipole += 2.0 * on_surface;
        response.heat += 0.5 * square * norm * on_surface * on_surface;
        // At a root ξ·j₂ = (μ + 2)·j₁. The larger of the two has its digits.
        let [first, second] = oscillating(root);
        let size = on_surface / if root < mu + 2.0 { square * second / (mu + 2.0) } else { first };
        for (profile, &r) in response.inside.iter_mut().zip(radii) {
            let [g, bend] = oscillating(root * r).map(|value| size * value);
            profile.g += g;
            profile.slope -= square * r * r * bend;
            profile.rate -= square * g;
        }
    }
    response
}
