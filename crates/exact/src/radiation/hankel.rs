//! Quadrature rules for integrals from 0 to ∞ of a kernel f(λ) times J₀, J₁ or J₂ of λρ.
//!
//! The kernel is analytic in the first quadrant of λ. Each panel is short beside its distance from the kernel's singular
//! points and beside a period, so a fixed Gauss rule is exact on it to rounding. The rule does not depend on the kernel's
//! values, and one rule serves many kernels.

use std::f64::consts::{FRAC_2_PI, PI};
use std::sync::LazyLock;

use num_complex::Complex64;

use crate::Result;
use crate::error::require;
use crate::numerics::quadrature::GaussRule;
use crate::numerics::{bessel, complex_bessel};

static PANEL: LazyLock<GaussRule> = LazyLock::new(|| GaussRule::new(16));
static HALF_PERIOD: LazyLock<GaussRule> = LazyLock::new(|| GaussRule::new(9));

/// The rule ends where the kernel has fallen by this many nepers.
const SPENT: f64 = 50.0;
/// A singular point further than this many 1/ρ from the real axis adds nothing to the tail.
const OUT_OF_REACH: f64 = 40.0;
const MOST_NODES: usize = 1_000_000;

/// How the oscillating end of the integral is summed.
#[derive(Clone, Copy, PartialEq)]
pub enum Tail {
    /// Half periods along the real axis, which are summed by Euler's averaging.
    Averaged,
    /// J is split into the two Hankel functions, and each is followed along a ray on which it decays.
    Rays,
}

/// What a rule must know of its kernels.
pub struct Spectrum {
    /// The horizontal distance ρ. It may be zero only if a leg is not.
    pub offset: f64,
    /// The kernel holds exp(−√(λ² − k²)·d) for each (k, d).
    pub legs: Vec<(Complex64, f64)>,
    /// Branch points and poles, on or below the real axis. Zero stands for all that lie at least 20° below it.
    pub singular: Vec<Complex64>,
    /// The kernel has no detail below this λ.
    pub finest: f64,
    /// The kernel is zero above this λ.
    pub highest: f64,
}

pub struct Node {
    pub lambda: Complex64,
    /// The weights of the kernel's value, in the integrals with J₀, J₁ and J₂.
    pub weights: [Complex64; 3],
}

#[derive(Clone, Copy, PartialEq)]
enum Cylinder {
    Bessel,
    /// Half of the Hankel function that decays above (+1) or below (−1) the real axis.
    Hankel(f64),
}

impl Spectrum {
    pub fn rule(&self, tail: Tail) -> Result<Vec<Node>> {
        let (rho, mut nodes) = (self.offset, Vec::new());
        let near = || self.singular.iter().filter(|point| point.re > 0.0 && -point.im * rho < OUT_OF_REACH);
        let lowest = near().map(|point| point.re).fold(f64::INFINITY, f64::min);
        let height = lowest.min(2.0 / rho) * if tail == Tail::Averaged { 0.4 } else { 0.25 };

        // The path steps over the singular points that lie on the real axis or just below it.
        let grazing = near().filter(|point| -point.im < 0.1 * point.re).map(|point| point.re).reduce(f64::max);
        let mut corners = vec![Complex64::ZERO];
        if let Some(last) = grazing {
            corners.extend([(height, height), (last + height, height), (last + 2.0 * height, 0.0)].map(complex));
        }
        let passed =
            near().map(|point| point.re).fold(0.0, f64::max) + if grazing.is_some() { 2.0 * height } else { 0.0 };
        let start = passed + if tail == Tail::Averaged { 60.0 } else { 2.0 } / rho;
        corners.push(start.min(f64::MAX.sqrt().sqrt()).into());
        for pair in corners.windows(2) {
            if !self.walk(pair[0], pair[1], Cylinder::Bessel, &mut nodes)? {
                return Ok(nodes);
            }
        }
        match tail {
            Tail::Averaged => {
                for (k, share) in euler_shares(40).into_iter().enumerate() {
                    let from = start + k as f64 * PI / rho;
                    for (lambda, weight) in HALF_PERIOD.over(from, from + PI / rho) {
                        nodes.push(self.node(lambda.into(), (share * weight).into(), Cylinder::Bessel)?);
                    }
                }
            }
            Tail::Rays => {
                for side in [1.0, -1.0] {
                    let end = start + Complex64::new(4.0, side) * OUT_OF_REACH / rho;
                    self.walk(start.into(), end, Cylinder::Hankel(side), &mut nodes)?;
                }
            }
        }
        Ok(nodes)
    }

    /// Adds the panels of a straight path. It gives false if the kernel is spent before the end.
    fn walk(&self, from: Complex64, to: Complex64, cylinder: Cylinder, nodes: &mut Vec<Node>) -> Result<bool> {
        let (whole, mut done) = ((to - from).norm(), 0.0);
        let direction = (to - from) / whole;
        while done < whole {
            let here = from + done * direction;
            if self.is_spent(here.re) {
                return Ok(false);
            }
            require!(code: "too-many-waves", nodes.len() < MOST_NODES, "a point lies too many wavelengths from the source");
            let next = whole.min(done + self.step(here, cylinder));
            for (along, weight) in PANEL.over(done, next) {
                nodes.push(self.node(from + along * direction, weight * direction, cylinder)?);
            }
            done = next;
        }
        Ok(true)
    }

    fn is_spent(&self, lambda: f64) -> bool {
        let fall = |&(k, depth): &(Complex64, f64)| depth * ((lambda * lambda - k * k).sqrt().re + k.im);
        lambda > self.highest || self.legs.iter().map(fall).sum::<f64>() > SPENT
    }

    fn step(&self, lambda: Complex64, cylinder: Cylinder) -> f64 {
        let clearance = self.singular.iter().map(|&point| (lambda - point).norm()).fold(f64::INFINITY, f64::min);
        let rate =
            |&(k, depth): &(Complex64, f64)| depth * (lambda.norm() / (lambda * lambda - k * k).norm().sqrt()).max(1.0);
        let turning = self.offset + self.legs.iter().map(rate).sum::<f64>();
        let step = (0.7 * clearance).max(self.finest).min(10.0 / turning);
        // A ray runs nearer to the singular points that the origin stands for.
        if cylinder == Cylinder::Bessel { step } else { step.min(0.4 * lambda.norm()) }
    }

    fn node(&self, lambda: Complex64, weight: Complex64, cylinder: Cylinder) -> Result<Node> {
        let z = lambda * self.offset;
        let values = match cylinder {
            Cylinder::Bessel if z.im == 0.0 => [0, 1, 2].map(|order| bessel::j(order, z.re).into()),
            Cylinder::Bessel => [complex_bessel::j(0.0, z)?, complex_bessel::j(1.0, z)?, complex_bessel::j(2.0, z)?],
            Cylinder::Hankel(side) => {
                let turn = Complex64::new(0.0, -side);
                let half = 0.5 * FRAC_2_PI * turn * (-turn * z).exp();
                let first = half * complex_bessel::scaled_k(0.0, turn * z)?;
                let second = half * turn * complex_bessel::scaled_k(1.0, turn * z)?;
                [first, second, 2.0 * second / z - first]
            }
        };
        Ok(Node { lambda, weights: values.map(|value| weight * value) })
    }
}

fn complex((re, im): (f64, f64)) -> Complex64 {
    Complex64::new(re, im)
}

/// The share of each of the last `count` terms of an alternating series in the binomial mean of its partial sums.
pub fn euler_shares(count: usize) -> Vec<f64> {
    let (mut binomial, mut share) = (0.5_f64.powi(count as i32), 0.0);
    let mut shares = vec![0.0; count];
    for k in (0..count).rev() {
        share += binomial;
        shares[k] = share;
        binomial *= (k + 1) as f64 / (count - k) as f64;
    }
    shares
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::differences::assert_near;

    #[test]
    fn both_tails_give_sommerfelds_identity() {
        let wavenumbers = [(1.0, 0.0), (1.0, -0.02), (0.03, -0.03)].map(complex);
        for k in wavenumbers {
            for (offset, depth) in [(0.0, 2.0), (1e-3, 0.0), (0.3, 40.0), (7.0, 0.0), (100.0, 0.01)] {
                for tail in [Tail::Averaged, Tail::Rays] {
                    let spectrum =
                        Spectrum { offset, legs: vec![(k, depth)], singular: vec![k], finest: 0.0, highest: f64::MAX };
                    let term = |node: &Node| {
                        let u = (node.lambda * node.lambda - k * k).sqrt();
                        node.weights[0] * node.lambda / u * (-u * depth).exp()
                    };
                    let found: Complex64 = spectrum.rule(tail).unwrap().iter().map(term).sum();
                    let r = offset.hypot(depth);
                    assert_near([found * r * (Complex64::I * k * r).exp()], [1.0.into()], 1e-11);
                }
            }
        }
    }
}
