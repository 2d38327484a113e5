//! Sommerfeld's integrals for a current element above the plane z = 0, in two formulations. Phasors are for exp(+jωt).
//!
//! Every vertical wavenumber is u = √(λ² − k²), with a real part that is not negative.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::hankel::{Node, Spectrum, Tail};
use super::medium::Medium;
use super::{Bearing, Phasor, add, size};
use crate::Result;
use crate::numerics::vector::Vector;

pub struct HalfSpace {
    pub host: Medium,
    /// None is a perfect conductor.
    pub ground: Option<Medium>,
}

/// How the field is taken apart.
#[derive(Clone, Copy, PartialEq)]
pub enum Parts {
    /// Waves that are transverse electric and transverse magnetic to z.
    Modes,
    /// The same, but above the ground without the image in a perfect conductor. Over a good one, nothing then cancels.
    ModesLessImage,
    /// Sommerfeld's vector potential, which has a part along the dipole and a vertical one.
    Potential,
}

/// One λ on its way from the source to a point.
struct Wave {
    lambda: Complex64,
    /// u in the host and in the ground.
    vertical: [Complex64; 2],
    is_below: bool,
    /// The medium at the point, and what a derivative along z multiplies by.
    medium: Medium,
    slope: Complex64,
    /// J₀, J₁, J₁′ and J₁/λρ, each with its weight and the factor λ·exp(…)/4πu that all terms share.
    cylinder: [Complex64; 4],
}

impl HalfSpace {
    /// E and H of the reflected or the transmitted field, and the sum of the sizes of the terms of E.
    pub fn fields(&self, moment: Vector, source: Vector, point: Vector, parts: Parts) -> Result<([Phasor; 2], f64)> {
        let bearing = Bearing::new(source, point);
        let (moment, mut total, mut terms) = (bearing.cylindrical(moment), [[Complex64::ZERO; 3]; 2], 0.0);
        let tail = if parts == Parts::Potential { Tail::Rays } else { Tail::Averaged };
        for node in self.spectrum(bearing.offset, source[2], point[2]).rule(tail)? {
            let wave = self.wave(&node, source[2], point[2]);
            let [e, h] = match parts {
                Parts::Potential => self.by_potential(&wave, moment),
                _ => self.by_modes(&wave, moment, parts == Parts::ModesLessImage),
            };
            add(&mut total[0], 1.0, e);
            add(&mut total[1], 1.0, h);
            terms += size(&e);
        }
        Ok((total.map(|field| bearing.cartesian(field)), terms))
    }

    fn spectrum(&self, offset: f64, height: f64, z: f64) -> Spectrum {
        let k1 = self.host.wavenumber();
        let (mut legs, mut singular) = (vec![(k1, height + z.max(0.0))], vec![k1]);
        if let Some(ground) = self.ground {
            let k2 = ground.wavenumber();
            legs.push((k2, (-z).max(0.0)));
            singular.push(k2);
            // The zeros of the two denominators. One beyond both wavenumbers lies on another sheet, far from the path.
            for ratio in [self.host.admittivity / ground.admittivity, self.host.impedivity / ground.impedivity] {
                let pole = ((k1 * k1 - (ratio * k2).powi(2)) / (1.0 - ratio * ratio)).sqrt();
                if pole.norm() < 2.0 * k1.norm().max(k2.norm()) && pole.re > 1e-3 * k1.re.min(k2.re) {
                    singular.push(Complex64::new(pole.re, -pole.im.abs()));
                }
            }
        }
        Spectrum { offset, legs, singular, finest: 0.0, highest: f64::MAX }
    }

    fn wave(&self, node: &Node, height: f64, z: f64) -> Wave {
        let (lambda, lower) = (node.lambda, self.ground.unwrap_or(self.host));
        let [u1, u2] = [self.host, lower].map(|own| (lambda * lambda + own.admittivity * own.impedivity).sqrt());
        let (medium, slope) = if z < 0.0 { (lower, u2) } else { (self.host, -u1) };
        let shared = lambda / (4.0 * PI * u1) * (slope * z - u1 * height).exp();
        let [j0, j1, j2] = node.weights.map(|weight| shared * weight);
        let cylinder = [j0, j1, 0.5 * (j0 - j2), 0.5 * (j0 + j2)];
        Wave { lambda, vertical: [u1, u2], is_below: z < 0.0, medium, slope, cylinder }
    }

    /// H = curl(A·ẑ) for the transverse magnetic waves, and E = −curl(F·ẑ) for the others.
    fn by_modes(&self, wave: &Wave, [radial, around, up]: Vector, less_image: bool) -> [Phasor; 2] {
        let (lambda, [u1, u2], [j0, j1, j1_slope, j1_over]) = (wave.lambda, wave.vertical, wave.cylinder);
        let Medium { admittivity: y1, impedivity: z1 } = self.host;
        // The reflection coefficients are 1 − `lack` and `excess` − 1.
        let [passed, lack, excess] = self.ground.map_or([Complex64::ZERO; 3], |Medium { admittivity, impedivity }| {
            let magnetic = 2.0 / (admittivity * u1 + y1 * u2);
            [admittivity * u1 * magnetic, y1 * u2 * magnetic, 2.0 * impedivity * u1 / (impedivity * u1 + z1 * u2)]
        });
        let (a, f) = match (wave.is_below, less_image) {
            (true, _) => (passed, z1 * excess),
            (false, true) => (-lack, z1 * excess),
            (false, false) => (1.0 - lack, z1 * (excess - 1.0)),
        };
        // The gradients of A and F along ρ and φ, and λ² times each.
        let a = [
            -lambda * up * j1 - u1 * radial * j1_slope,
            -u1 * around * j1_over,
            lambda * (lambda * up * j0 - u1 * radial * j1),
        ]
        .map(|part| a * part);
        let f = [-around * j1_slope, radial * j1_over, -lambda * around * j1].map(|part| f * part);
        let (s, Medium { admittivity: y, impedivity: z }) = (wave.slope, wave.medium);
        [[s * a[0] / y - f[1], s * a[1] / y + f[0], a[2] / y], [s * f[0] / z + a[1], s * f[1] / z - a[0], f[2] / z]]
    }

    /// H = curl A and E = −jωμ·A + grad div A/(σ + jωε). A_z, jωμ·A_t, ∂A_t/∂z and div A/(σ + jωε) are continuous.
    fn by_potential(&self, wave: &Wave, [radial, around, up]: Vector) -> [Phasor; 2] {
        let (lambda, [u1, u2], [j0, j1, j1_slope, j1_over]) = (wave.lambda, wave.vertical, wave.cylinder);
        let Medium { admittivity: y1, impedivity: z1 } = self.host;
        let [level, upright, coupled] = match self.ground {
            None => [-1.0, 1.0, 0.0].map(Complex64::from),
            Some(Medium { admittivity: y2, impedivity: z2 }) => {
                let (electric, magnetic) = (z2 * u1 + z1 * u2, y2 * u1 + y1 * u2);
                let coupled = 2.0 * u1 * (y2 * z2 - y1 * z1) / (electric * magnetic);
                match wave.is_below {
                    true => [2.0 * u1 * z1 / electric, 2.0 * y2 * u1 / magnetic, coupled],
                    false => [(z2 * u1 - z1 * u2) / electric, (y2 * u1 - y1 * u2) / magnetic, coupled],
                }
            }
        };
        // The gradient along ρ and φ of (p·J₀ + q·moment·grad J₀), and that function itself.
        let with_gradient = |p: Complex64, q: Complex64| {
            let along_rho = -lambda * (p * j1 + q * lambda * radial * j1_slope);
            [along_rho, -q * lambda * lambda * around * j1_over, p * j0 - q * lambda * radial * j1]
        };
        let (s, Medium { admittivity: y, impedivity: z }) = (wave.slope, wave.medium);
        let (a_z, div) = (with_gradient(upright * up, coupled), with_gradient(s * upright * up, level + s * coupled));
        let (a_rho, a_phi) = (level * radial * j0, level * around * j0);
        [
            [div[0] / y - z * a_rho, div[1] / y - z * a_phi, s * div[2] / y - z * a_z[2]],
            [a_z[1] - s * a_phi, s * a_rho - a_z[0], -level * lambda * around * j1],
        ]
    }
}
