//! The shield's charge as a Chebyshev series, with the inner conductor taken by its Green's function.
//!
//! With θ measured from the middle of the shield and s = cos(α/2), put sin(θ/2) = s·sin(ψ/2). The charge per
//! unit ψ is then smooth, edges included, for every slit down to none. Averaged over ±θ′, the kernel is
//!
//! ```text
//! ln(b/s) + Σ cos(nψ)·cos(nψ′)/n + ½ Σ± ln|1 − exp(i(θ ± θ′))/b²|
//! ```
//!
//! The error falls like b^(−4·terms), so a shield within about 0.3 % of the inner conductor is out of reach.

use std::f64::consts::PI;

use ndarray::{Array1, Array2};
use num_complex::Complex64;

use super::slit_section::{Charges, Section};
use crate::error::ErrorExt;
use crate::numerics::dense;
use crate::{Error, Result};

pub const MOST_TERMS: usize = 2048;

/// Relative change on doubling the terms. The error after that doubling is about its square.
const SETTLED: f64 = 1e-9;

pub struct Shield {
    radius: f64,
    /// s = cos(α/2).
    extent: f64,
    /// The shield's upper edge.
    edge: Complex64,
    /// ∫ cos(nψ) dq / 2πε₀, with the shield one volt above the inner conductor.
    moments: Vec<f64>,
}

impl Shield {
    pub fn converged(section: Section) -> Result<Self> {
        let mut coarse = Self::with_terms(section, 8)?;
        while coarse.moments.len() < MOST_TERMS {
            let fine = Self::with_terms(section, 2 * coarse.moments.len())?;
            if (fine.elastance() / coarse.elastance() - 1.0).abs() <= SETTLED {
                return Ok(fine);
            }
            coarse = fine;
        }
        let ratio = section.shield_radius;
        let message =
            format!("the series does not settle in {MOST_TERMS} terms: at b_over_a = {ratio} the gap is too thin");
        Err(Error::numerical(message).coded("gap-too-thin"))
    }

    /// Collocates at the Chebyshev points ψ = (j + ½)·π/terms.
    pub fn with_terms(section: Section, terms: usize) -> Result<Self> {
        let (radius, extent) = (section.shield_radius, (section.half_slit / 2.0).cos());
        // Every angle below is a whole number of half steps, so one table serves for all their cosines.
        let quarter: Vec<f64> = (0..=terms).map(|k| (k as f64 * PI / (2 * terms) as f64).cos()).collect();
        let half: Vec<f64> = quarter.iter().copied().chain(quarter[1..terms].iter().rev().map(|cos| -cos)).collect();
        let turn: Vec<f64> = half.iter().copied().chain(half.iter().map(|cos| -cos)).collect();
        // cos(n·angle) for n = 0, 1, …, where `angle` is in half steps and less than a turn.
        let cosines = |angle: usize| {
            let next = move |at: &usize| Some(if at + angle < 4 * terms { at + angle } else { at + angle - 4 * terms });
            std::iter::successors(Some(0), next).map(|at| turn[at])
        };
        // exp(iθ/2), from sin²(ψ/2) = (1 − cos ψ)/2.
        let half_angle = |j: usize| {
            let sine_squared = 0.5 * extent * extent * (1.0 - turn[2 * j + 1]);
            Complex64::new((1.0 - sine_squared).sqrt(), sine_squared.sqrt())
        };
        let half_angles: Vec<Complex64> = (0..terms).map(half_angle).collect();

        let reciprocals: Vec<f64> = (1..terms).map(|n| 1.0 / n as f64).collect();
        let log_series: Vec<f64> = (0..2 * terms)
            .map(|m| cosines(2 * m).skip(1).zip(&reciprocals).map(|(cos, part)| cos * part).sum())
            .collect();
        let (ratio, constant) = (radius.powi(-2), (radius / extent).ln());
        // |1 − ratio·exp(iΔ)|² from exp(iΔ/2), in a form that does not cancel.
        let to_image = |half_turn: Complex64| (1.0 - ratio).powi(2) + 4.0 * ratio * half_turn.im.powi(2);
        let mut kernel = Array2::zeros((terms, terms));
        for (i, &here) in half_angles.iter().enumerate() {
            for (j, &there) in half_angles[..=i].iter().enumerate() {
                let image = 0.25 * (to_image(here * there) * to_image(here * there.conj())).ln();
                kernel[(i, j)] = constant + 0.5 * (log_series[i - j] + log_series[i + j + 1]) + image;
                kernel[(j, i)] = kernel[(i, j)];
            }
        }

        let mut moments = vec![0.0; terms];
        for (j, charge) in dense::solve(kernel, Array1::ones(terms))?.into_iter().enumerate() {
            moments.iter_mut().zip(cosines(2 * j + 1)).for_each(|(moment, cos)| *moment += charge * cos);
        }
        Ok(Self { radius, extent, edge: Complex64::from_polar(radius, section.half_slit), moments })
    }

    /// ∫ ln|z − z′| dq′ up to a constant, and the derivative of the analytic function whose real part that is.
    fn log_integral(&self, z: Complex64) -> (f64, Complex64) {
        let (b, s2) = (self.radius, self.extent.powi(2));
        // The shield maps to −1 ≤ x ≤ 1, and then to the unit circle of ζ.
        // x − 1 and x + 1 are formed apart, as each would cancel beside an end of that range.
        let scale = -1.0 / (2.0 * b * s2 * z);
        let (less_one, plus_one) = (scale * (z + b).powi(2), scale * (z - self.edge) * (z - self.edge.conj()));
        let (x, slope) = (1.0 + less_one, scale * (z - b) * (z + b) / z);
        let root = (less_one * plus_one).sqrt();
        let root = if (x + root).norm() >= (x - root).norm() { root } else { -root };
        let zeta = x + root;

        let total = self.moments[0];
        let (mut value, mut rate, mut power) = (total * (z * zeta).norm().ln(), Complex64::from(total), Complex64::ONE);
        for (n, moment) in self.moments.iter().enumerate().skip(1) {
            power /= zeta;
            value -= 2.0 * moment * power.re / n as f64;
            rate += 2.0 * moment * power;
        }
        (0.5 * value, 0.5 * (total / z + rate * slope / root))
    }
}

impl Charges for Shield {
    fn elastance(&self) -> f64 {
        1.0 / self.moments[0]
    }

    fn at(&self, point: Complex64) -> (f64, Complex64) {
        let total = self.moments[0];
        let (direct, direct_rate) = self.log_integral(point);
        let (image, image_rate) = self.log_integral(point.inv());
        let potential = 1.0 - (total * point.norm().ln() + image - direct);
        (potential, (total / point - image_rate / (point * point) - direct_rate).conj())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Shares neither the mapping nor the use of symmetry: θ = (π − α)·x, with ln|x − x′| split off.
    fn elastance_by_plain_collocation(b: f64, half_slit: f64, n: usize) -> f64 {
        let half_arc = PI - half_slit;
        let psi = |j: usize| (j as f64 + 0.5) * PI / n as f64;
        let waves =
            Array2::from_shape_fn((n, n - 1), |(j, k)| ((k + 1) as f64 * psi(j)).cos() / (k as f64 + 1.0).sqrt());
        let smooth = Array2::from_shape_fn((n, n), |(i, j)| {
            let angle = half_arc * (psi(i).cos() - psi(j).cos());
            let chord_over_arc = if i == j { 1.0 } else { (angle / 2.0).sin() / (angle / 2.0) };
            (Complex64::from_polar(b * b, angle) - 1.0).norm().ln() - (b * half_arc * chord_over_arc / 2.0).ln()
        });
        1.0 / dense::solve(2.0 * waves.dot(&waves.t()) + smooth, Array1::ones(n)).unwrap().sum()
    }

    #[test]
    fn agrees_with_another_discretisation_to_1e_10() {
        for b in [1.1, 1.5, 4.0, 100.0] {
            for degrees in [0.5, 10.0, 90.0, 160.0, 179.0_f64] {
                let section = Section { shield_radius: b, half_slit: degrees.to_radians() };
                let other = elastance_by_plain_collocation(b, section.half_slit, 400);
                let error = Shield::converged(section).unwrap().elastance() / other - 1.0;
                assert!(error.abs() < 1e-10, "b = {b}, α = {degrees}°: {error:e}");
            }
        }
    }

    #[test]
    fn both_conductors_are_equipotentials() {
        let shield = Shield::converged(Section { shield_radius: 2.5, half_slit: 0.8 }).unwrap();
        for angle in [0.9, 2.0, 3.0, -1.5] {
            assert!((shield.at(Complex64::cis(angle)).0 - 1.0).abs() < 1e-12);
            assert!(shield.at(Complex64::from_polar(2.5, angle)).0.abs() < 1e-9);
        }
    }

    #[test]
    fn a_gap_too_thin_to_resolve_is_an_error() {
        let error = Shield::converged(Section { shield_radius: 1.0001, half_slit: 0.5 }).err().unwrap();
        assert!(error.to_string().contains("too thin"));
    }
}
