//! Mie's series for a sphere in a plane wave that travels along z with its E along x.
//!
//! This file alone works with exp(−iωt), as the books on scattering do, so a material that absorbs has Im ε > 0.
//! Lengths are in units of 1/k of the host, E is in units of the incident E, and H of the incident H.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::{Phasor, riccati};
use crate::Result;
use crate::numerics::complex_bessel::{j, scaled_i, scaled_k};
use crate::numerics::vector::{Vector, length};

const I: Complex64 = Complex64::I;

/// The permittivity and the permeability are relative to the host's.
#[derive(Clone, Copy)]
pub struct Sphere {
    pub size: f64,
    pub permittivity: Complex64,
    pub permeability: f64,
}

/// One order of the series. Each pair is that of the electric and of the magnetic multipole.
pub struct Order {
    /// aₙ and bₙ.
    pub scattered: [Complex64; 2],
    /// Re aₙ − |aₙ|² and the same of bₙ, added.
    pub absorbed: f64,
    /// dₙ·ψₙ(mx) and cₙ·ψₙ(mx).
    inner: [Complex64; 2],
}

/// How the radial functions are found.
#[derive(Clone, Copy, PartialEq)]
pub enum Radial {
    /// By recurrences of ratios, which neither overflow nor cancel.
    Recurrence,
    /// One by one, from the Bessel functions of half-whole order.
    Bessel,
}

impl Sphere {
    /// The relative index m, whose imaginary part is not negative.
    pub fn index(&self) -> Complex64 {
        (self.permittivity * self.permeability).sqrt()
    }

    /// The near field needs more orders than the usual x + 4·∛x.
    pub fn orders(&self) -> usize {
        (self.size + 11.0 * self.size.cbrt()) as usize + 6
    }

    /// The orders from 1 upwards.
    pub fn series(&self, radial: Radial) -> Result<Vec<Order>> {
        match radial {
            Radial::Recurrence => Ok(self.by_ratios()),
            Radial::Bessel => self.by_bessel_functions(),
        }
    }

    /// With ψₙ′ = (n + 1)·ψₙ/z − ψₙ₊₁, the terms that would cancel in a small sphere drop out.
    fn by_ratios(&self) -> Vec<Order> {
        let (x, m, count) = (self.size, self.index(), self.orders());
        let (outer, inner) = (riccati::ratios(x.into(), count + 1), riccati::ratios(m * x, count + 1));
        let (xi, mu) = (riccati::outgoing(x, count + 1), Complex64::from(self.permeability));
        let order = |n: usize| {
            // The Wronskian gives ψₙ without a division by sin x.
            let psi = (-I / (xi[n + 1] - outer[n + 1] * xi[n])).re;
            let [electric, magnetic] = [(self.permittivity, mu / m), (mu, m / mu)].map(|(material, impedance)| {
                let load = (n + 1) as f64 / x * (material.inv() - 1.0) - impedance * inner[n + 1];
                let regular = psi * (load + outer[n + 1]);
                let divisor = (regular + I * (load * xi[n].im + xi[n + 1].im)).inv();
                (regular * divisor, -load.im * divisor.norm_sqr(), -I * divisor)
            });
            Order {
                scattered: [electric.0, magnetic.0],
                absorbed: electric.1 + magnetic.1,
                inner: [mu * electric.2, m * magnetic.2],
            }
        };
        (1..=count).map(order).collect()
    }

    /// Solves the conditions at the surface as they stand.
    fn by_bessel_functions(&self) -> Result<Vec<Order>> {
        let (x, m, count, mu) = (self.size, self.index(), self.orders(), self.permeability);
        let (psi, xi, inner) = (regular(x.into(), count)?, outgoing(x, count)?, regular(m * x, count)?);
        let order = |n: usize| {
            let with_slope = |values: [Complex64; 2], z: Complex64| [values[1], values[0] - n as f64 / z * values[1]];
            let [p, dp] = with_slope([psi[n - 1], psi[n]], x.into());
            let [h, dh] = with_slope([n - 1, n].map(|k| Complex64::new(psi[k].re, xi[k].im)), x.into());
            // Where ψₙ underflows, its continued fraction converges within a few terms.
            let deeper = |rest: Complex64, k: usize| (2 * k + 1) as f64 / (m * x) - rest.inv();
            let rise = match inner[n].l1_norm() > 1e-250 {
                true => inner[n - 1].fdiv(inner[n]),
                false => (n..n + 150).rev().fold(1e30.into(), deeper),
            };
            let [_, slope] = with_slope([rise, Complex64::ONE], m * x);
            let [(a, d), (b, c)] = [(m, Complex64::from(mu)), (mu.into(), m)].map(|(first, second)| {
                let divisor = first * dh - second * h * slope;
                ((first * dp - second * p * slope) / divisor, mu * m * (p * dh - h * dp) / divisor)
            });
            Order { scattered: [a, b], absorbed: (a + b).re - a.norm_sqr() - b.norm_sqr(), inner: [d, c] }
        };
        Ok((1..=count).map(order).collect())
    }

    /// The whole E and H at a point.
    pub fn fields(&self, series: &[Order], point: Vector, radial: Radial, is_inside: bool) -> Result<[Phasor; 2]> {
        // The centre is taken as a point beside it.
        let point = if length(point) > 1e-20 * self.size { point } else { [0.0, 0.0, 1e-20 * self.size] };
        let (r, off_axis) = (length(point), point[0].hypot(point[1]));
        let (cos, sin) = (point[2] / r, off_axis / r);
        let (c, s) = if off_axis > 0.0 { (point[0] / off_axis, point[1] / off_axis) } else { (1.0, 0.0) };
        let m = if is_inside { self.index() } else { Complex64::ONE };
        let waves = self.radial_waves(r, radial, is_inside)?;

        let (over, mut sums) = ((m * r).inv(), [[Complex64::ZERO; 3]; 2]);
        for (k, ((order, [value, slope]), [pi, tau])) in series.iter().zip(waves).zip(angular(cos)).enumerate() {
            let n = (k + 1) as f64;
            let weight = [I, -Complex64::ONE, -I, Complex64::ONE][k % 4] * (2.0 * n + 1.0) / (n * (n + 1.0)) * over;
            let [electric, magnetic] = if is_inside { order.inner } else { order.scattered.map(|part| -part) };
            for (sum, (first, second)) in sums.iter_mut().zip([(magnetic, electric), (electric, magnetic)]) {
                let (plain, curled) = (weight * first * value, -I * weight * second);
                sum[0] += curled * n * (n + 1.0) * sin * pi * value * over;
                sum[1] += plain * pi + curled * tau * slope;
                sum[2] += plain * tau + curled * pi * slope;
            }
        }
        let cartesian = |[outward, polar, around]: Phasor| {
            let level = outward * sin + polar * cos;
            [level * c - around * s, level * s + around * c, outward * cos - polar * sin]
        };
        let ([e, h], admittance) = (sums, if is_inside { m / self.permeability } else { m });
        let mut e = cartesian([c * e[0], c * e[1], -s * e[2]]);
        let mut h = cartesian([s * h[0], s * h[1], c * h[2]]).map(|part| admittance * part);
        if !is_inside {
            e[0] += Complex64::cis(point[2]);
            h[1] += Complex64::cis(point[2]);
        }
        Ok([e, h])
    }

    /// For each order from 1, ξₙ(r) or ψₙ(mr)/ψₙ(mx), and its derivative by the argument.
    fn radial_waves(&self, r: f64, radial: Radial, is_inside: bool) -> Result<Vec<[Complex64; 2]>> {
        let count = self.orders();
        if !is_inside {
            let xi = if radial == Radial::Bessel { outgoing(r, count)? } else { riccati::outgoing(r, count) };
            return Ok((1..=count).map(|n| [xi[n], xi[n - 1] - n as f64 / r * xi[n]]).collect());
        }
        let (z, surface) = (self.index() * r, self.index() * self.size);
        let damping = (z.im - surface.im).exp();
        if radial == Radial::Bessel {
            let (here, there) = (regular(z, count)?, regular(surface, count)?);
            let wave = |n: usize| [here[n], here[n - 1] - n as f64 / z * here[n]].map(|f| damping * f.fdiv(there[n]));
            return Ok((1..=count).map(wave).collect());
        }
        let (here, there) = (riccati::ratios(z, count + 1), riccati::ratios(surface, count + 1));
        let mut value = damping * riccati::scaled_first(z, here[0]) / riccati::scaled_first(surface, there[0]);
        let wave = |n: usize| {
            value *= here[n] / there[n];
            [value, value * ((n + 1) as f64 / z - here[n + 1])]
        };
        Ok((1..=count).map(wave).collect())
    }
}

/// πₙ and τₙ at this cosine of the polar angle, from n = 1 upwards.
pub fn angular(cos: f64) -> impl Iterator<Item = [f64; 2]> {
    (1..).scan((0.0, 1.0), move |(before, pi): &mut (f64, f64), n: u32| {
        let (n, lead) = (f64::from(n), cos * *pi - *before);
        let pair = [*pi, n * lead - *before];
        (*before, *pi) = (*pi, cos * *pi + (n + 1.0) * lead / n);
        Some(pair)
    })
}

/// ψₙ(z)·exp(−Im z), for n from 0 to `highest`.
fn regular(z: Complex64, highest: usize) -> Result<Vec<Complex64>> {
    let one = |order: f64| match z.im < 100.0 {
        true => Ok(j(order, z)? * (-z.im).exp()),
        false => Ok(scaled_i(order, -I * z)? * Complex64::cis(0.5 * PI * (order % 4.0))),
    };
    (0..=highest).map(|n| one(n as f64 + 0.5).map(|value| (0.5 * PI * z).sqrt() * value)).collect()
}

/// ξₙ(x), for n from 0 to `highest`.
fn outgoing(x: f64, highest: usize) -> Result<Vec<Complex64>> {
    let factor = (-2.0 * I * x / PI).sqrt() * Complex64::cis(x);
    (0..=highest).map(|n| Ok(factor * (-I).powi((n as i32 + 1) % 4) * scaled_k(n as f64 + 0.5, -I * x)?)).collect()
}
