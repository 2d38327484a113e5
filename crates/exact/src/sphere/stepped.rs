//! The solid sphere without Bessel functions or modes: the radial equation is integrated in small steps.
//!
//! The arguments are those of the closed form. The work grows with the number of skin depths in the radius.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use super::{Profile, Response};
use crate::numerics::quadrature::GaussRule;

/// Solves g″ + 4g′/r = s·g by the classical Runge-Kutta method, and joins it to a dipole and a uniform field of 1.
fn at_complex_frequency(mu: f64, s: Complex64, radii: &[f64]) -> (Complex64, Vec<Profile>) {
    let change =
        |r: f64, [g, slope]: [Complex64; 2]| [slope, if r > 0.0 { s * g - 4.0 * slope / r } else { s * g / 5.0 }];
    let ahead = |state: [Complex64; 2], by: f64, change: [Complex64; 2]| [0, 1].map(|k| state[k] + by * change[k]);
    let mut stops: Vec<(usize, f64)> = radii.iter().copied().chain([1.0]).enumerate().collect();
    stops.sort_by(|a, b| a.1.total_cmp(&b.1));

    let (mut r, mut state) = (0.0, [Complex64::ONE, Complex64::ZERO]);
    let mut found = vec![state; stops.len()];
    for (index, stop) in stops {
        let steps = ((stop - r) * 250.0 * (6.0 + s.norm().sqrt())).ceil();
        let step = (stop - r) / steps;
        for from in (0..steps as u32).map(|count| r + step * f64::from(count)) {
            let k1 = change(from, state);
            let k2 = change(from + 0.5 * step, ahead(state, 0.5 * step, k1));
            let k3 = change(from + 0.5 * step, ahead(state, 0.5 * step, k2));
            let k4 = change(from + step, ahead(state, step, k3));
            state = ahead(state, step / 6.0, [0, 1].map(|k| k1[k] + 2.0 * (k2[k] + k3[k]) + k4[k]));
        }
        (r, found[index]) = (stop, [state[0], stop * state[1]]);
    }
    // The normal flux density and the tangential field are continuous.
    let [g, slope] = found[radii.len()];
    let size = 1.5 / (g + (2.0 * g + slope) / mu);
    let profile = |&[g, slope]: &[Complex64; 2]| Profile { g: size * g, slope: size * slope, rate: s * size * g };
    (2.0 * size * g - 1.0, found[..radii.len()].iter().map(profile).collect())
}

/// Adds the heat, by quadrature over the radius, to what `solve` finds at any radii.
fn with_heat(radii: &[f64], solve: impl Fn(&[f64]) -> (Complex64, Vec<Profile>)) -> Response {
    let (nodes, weights): (Vec<f64>, Vec<f64>) = GaussRule::new(80).over(0.0, 1.0).unzip();
    let (dipole, mut inside) = solve(&[radii, &nodes].concat());
    let layers = inside.split_off(radii.len()).into_iter().zip(nodes).zip(weights);
    Response { dipole, heat: layers.map(|((at, r), dr)| at.rate.norm_sqr() * r.powi(4) * dr).sum(), inside }
}

pub fn alternating(mu: f64, omega: f64, radii: &[f64]) -> Response {
    with_heat(radii, |radii| at_complex_frequency(mu, Complex64::new(0.0, omega), radii))
}

/// Inverts the Laplace transform along Talbot's contour, in Weideman's shape (from memory).
pub fn switched_off(mu: f64, time: f64, radii: &[f64]) -> Response {
    const NODES: u32 = 24;
    let count = f64::from(NODES);
    with_heat(radii, |radii| {
        // The static field, less the response to a field that is switched on.
        let (mut dipole, mut inside) = at_complex_frequency(mu, Complex64::ZERO, radii);
        for angle in (0..NODES / 2).map(|k| (f64::from(k) + 0.5) * TAU / count) {
            let cot = (0.6407 * angle).tan().recip();
            let s = count / time * Complex64::new(0.5017 * angle * cot - 0.6122, 0.2645 * angle);
            let tangent = count / time * Complex64::new(0.5017 * (cot - 0.6407 * angle * (1.0 + cot * cot)), 0.2645);
            let weight = (s * time).exp() * tangent / s * (TAU / count) / PI;
            let (own_dipole, own) = at_complex_frequency(mu, s, radii);
            dipole -= (weight * own_dipole).im;
            for (total, own) in inside.iter_mut().zip(own) {
                total.g -= (weight * own.g).im;
                total.slope -= (weight * own.slope).im;
                total.rate -= (weight * own.rate).im;
            }
        }
        (dipole, inside)
    })
}
