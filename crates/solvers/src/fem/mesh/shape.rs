//! The map from the reference triangle to a curved one. Arcs are exact, whatever the order of the elements.

use num_complex::Complex64;

use super::point::{Point, complex, point};

/// How an edge leaves its chord.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Bend {
    Straight,
    /// The angle that the arc turns through, positive counter-clockwise.
    Arc(f64),
    /// The offset of the edge's middle from the chord's.
    Parabola(Complex64),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Shape {
    Blended([Bend; 3]),
    /// Straight in radius and angle, which are given for each corner. Stays valid however thin it is.
    Polar([[f64; 2]; 3]),
}

impl Shape {
    pub const STRAIGHT: Self = Self::Blended([Bend::Straight; 3]);

    /// The shapes at the three corners, and the one in the middle.
    pub fn quarters(&self) -> [Self; 4] {
        match *self {
            Self::Blended(bends) => {
                let [a, b, c] = bends.map(|bend| match bend {
                    Bend::Straight => bend,
                    Bend::Arc(sweep) => Bend::Arc(sweep / 2.0),
                    Bend::Parabola(offset) => Bend::Parabola(offset / 4.0),
                });
                let none = Bend::Straight;
                [[a, none, c], [a, b, none], [none, b, c], [none; 3]].map(Self::Blended)
            }
            Self::Polar([a, b, c]) => {
                let [ab, bc, ca] = [(a, b), (b, c), (c, a)].map(|(p, q)| [0, 1].map(|k| 0.5 * (p[k] + q[k])));
                [[a, ab, ca], [ab, b, bc], [ca, bc, c], [ab, bc, ca]].map(Self::Polar)
            }
        }
    }
}

/// x = Σ λₖ xₖ + Σ 4 λₐ λᵦ q(λᵦ − λₐ): Szabó and Babuška's blending (from memory), which keeps the order of
/// convergence.
pub(in crate::fem) struct Map {
    corners: [Complex64; 3],
    /// For each edge, the power series of q(s) = (edge − chord)/(1 − s²), with s from −1 to 1.
    bulges: [Vec<Complex64>; 3],
    /// The corners, and all that is computed from them, are (radius, angle).
    is_polar: bool,
}

impl Map {
    pub(super) fn new(corners: [Point; 3], shape: &Shape) -> Self {
        match *shape {
            Shape::Polar(corners) => Self { corners: corners.map(complex), bulges: Default::default(), is_polar: true },
            Shape::Blended(bends) => {
                let corners = corners.map(complex);
                let bulges = [0, 1, 2].map(|edge| match bends[edge] {
                    Bend::Straight => Vec::new(),
                    Bend::Parabola(offset) => vec![offset],
                    Bend::Arc(sweep) => arc_bulge(corners[(edge + 1) % 3] - corners[edge], sweep / 2.0),
                });
                Self { corners, bulges, is_polar: false }
            }
        }
    }

    /// The position, and its derivatives by ξ and by η.
    pub fn at(&self, [xi, eta]: [f64; 2]) -> (Point, [Point; 2]) {
        let lambda = [1.0 - xi - eta, xi, eta];
        let mut position: Complex64 = (0..3).map(|k| self.corners[k] * lambda[k]).sum();
        let mut slopes = self.corners;
        for (a, series) in self.bulges.iter().enumerate().filter(|(_, series)| !series.is_empty()) {
            let b = (a + 1) % 3;
            let (s, weight) = (lambda[b] - lambda[a], 4.0 * lambda[a] * lambda[b]);
            let (q, dq) =
                series.iter().rfold((Complex64::ZERO, Complex64::ZERO), |(q, dq), term| (q * s + term, dq * s + q));
            position += weight * q;
            slopes[a] += 4.0 * lambda[b] * q - weight * dq;
            slopes[b] += 4.0 * lambda[a] * q + weight * dq;
        }
        let tangents = [slopes[1] - slopes[0], slopes[2] - slopes[0]];
        if !self.is_polar {
            return (point(position), tangents.map(point));
        }
        let (radius, direction) = (position.re, Complex64::cis(position.im));
        (point(radius * direction), tangents.map(|d| point(direction * Complex64::new(d.re, radius * d.im))))
    }

    /// The reference coordinates of a point, if it lies in or near the triangle.
    pub fn invert(&self, target: Point) -> Option<[f64; 2]> {
        if self.is_polar {
            // The map is linear in radius and angle, while Newton's method in x and y fails in a thin cell.
            let [a, b, c] = self.corners;
            let (radius, angle) = (complex(target) * Complex64::cis(-a.im)).to_polar();
            let (miss, u, v) = (Complex64::new(radius - a.re, angle), b - a, c - a);
            return Some([miss.conj() * v, u.conj() * miss].map(|cross| cross.im / (u.conj() * v).im));
        }
        let mut guess = [1.0 / 3.0; 2];
        for _ in 0..30 {
            let (position, [u, v]) = self.at(guess);
            let (miss, area) = ([target[0] - position[0], target[1] - position[1]], u[0] * v[1] - u[1] * v[0]);
            let step = [(miss[0] * v[1] - miss[1] * v[0]) / area, (u[0] * miss[1] - u[1] * miss[0]) / area];
            guess = [0, 1].map(|k| (guess[k] + step[k]).clamp(-0.5, 1.5));
            if step[0].abs() + step[1].abs() < 1e-9 {
                return Some(guess);
            }
        }
        None
    }
}

/// The arc is c + m·exp(iφs), and (sᵏ − s^(k mod 2))/(1 − s²) is minus the sum of the lower powers of the same parity.
fn arc_bulge(chord: Complex64, half_sweep: f64) -> Vec<Complex64> {
    let turn = Complex64::new(0.0, half_sweep);
    let mut term = chord / Complex64::new(0.0, 2.0 * half_sweep.sin()) * turn;
    let mut series: Vec<Complex64> = Vec::new();
    for power in 2..30 {
        term *= turn / power as f64;
        if term.norm_sqr() < 1e-34 * chord.norm_sqr() {
            break;
        }
        series.push(Complex64::ZERO);
        series.iter_mut().rev().step_by(2).for_each(|coefficient| *coefficient -= term);
    }
    series
}
