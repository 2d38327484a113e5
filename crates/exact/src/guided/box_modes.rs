//! The modes of a rectangular box without loss. Its walls are perfect, but the last may be a reactive sheet.
//!
//! With C = cos ku and S = sin(ku)/k along each axis, E = (Ax·C·S·S, Ay·S·C·S, Az·S·S·C). Both functions depend on k²
//! alone, which is negative along z for a wave that clings to the sheet.

use std::f64::consts::PI;

use crate::numerics::quadrature::GaussRule;
use crate::numerics::vector::Vector;

pub(crate) struct Cavity {
    pub sides: Vector,
    pub permittivity: f64,
    pub permeability: f64,
    /// The inductance and the capacitance of a square of the wall at the far end of z.
    pub sheet: Option<[f64; 2]>,
}

#[derive(Clone, Copy)]
pub(crate) struct Mode {
    /// Half periods along each axis. With a sheet, they are those of the closed box's mode that lies next above.
    pub orders: [usize; 3],
    pub omega: f64,
    squares: Vector,
    amplitudes: Vector,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Field {
    Electric,
    /// Ex and Ey.
    Transverse,
    Curl,
}

/// What an integral covers along one axis.
#[derive(Clone, Copy)]
pub(crate) enum Extent {
    /// From 0 to this.
    UpTo(f64),
    At(f64),
}

impl Cavity {
    /// The modes in rising order, among which are the lowest `count` and all that share their orders.
    ///
    /// None is missed: a frequency rises with each order, so m·n·p − 1 modes lie below that of the orders m, n and p.
    pub fn modes(&self, count: usize) -> Vec<Mode> {
        let mut modes = Vec::new();
        for m in 0..=count {
            for n in 0..=count / m.max(1) {
                for p in 0..=count / (m.max(1) * n.max(1)) {
                    modes.extend((m + n > 0 && p > 0).then(|| self.mode([m, n, p], true)));
                    modes.extend((m * n > 0).then(|| self.mode([m, n, p], false)));
                }
            }
        }
        modes.sort_by(|a, b| a.omega.total_cmp(&b.omega));
        modes
    }

    /// The mode without Ez, or else the one without Hz.
    fn mode(&self, orders: [usize; 3], is_te: bool) -> Mode {
        let [x, y, closed] = [0, 1, 2].map(|k| (PI * orders[k] as f64 / self.sides[k]).powi(2));
        let omega = |z: f64| ((x + y + z) / (self.permittivity * self.permeability)).sqrt();
        let z = self.sheet.map_or(closed, |[inductance, capacitance]| {
            // By Foster's theorem the susceptance at the sheet rises through zero once between two poles, which are
            // the modes of the closed box, and the static field.
            let is_first = orders[2] == usize::from(is_te);
            let below = if is_first { -(x + y) } else { (PI * (orders[2] - 1) as f64 / self.sides[2]).powi(2) };
            bisect(below, closed, |z| {
                let ([cos, sin], omega) = (standing(z, self.sides[2]), omega(z));
                let series = if is_te { omega * self.permeability } else { z / (omega * self.permittivity) };
                omega * capacitance - 1.0 / (omega * inductance) > cos / (series * sin)
            })
        });
        let amplitudes = if is_te { [y, -x, 0.0] } else { [z, z, -(x + y)] };
        Mode { orders, omega: omega(z), squares: [x, y, z], amplitudes }
    }
}

/// Where `is_past` turns true. It is not tried at the ends, which are poles.
fn bisect(mut low: f64, mut high: f64, is_past: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..120 {
        let middle = 0.5 * (low + high);
        if middle <= low || middle >= high {
            break;
        }
        *(if is_past(middle) { &mut high } else { &mut low }) = middle;
    }
    0.5 * (low + high)
}

/// C and S at `u`. Where they grow, they overflow beyond ku = 700.
fn standing(square: f64, u: f64) -> [f64; 2] {
    let k = square.abs().sqrt();
    match square {
        0.0 => [1.0, u],
        0.0.. => [(k * u).cos(), (k * u).sin() / k],
        _ => [(k * u).cosh(), (k * u).sinh() / k],
    }
}

/// The integrals of C² and S².
fn squared(square: f64, extent: Extent) -> [f64; 2] {
    let (Extent::UpTo(u) | Extent::At(u)) = extent;
    let ([cos, sin], angle) = (standing(square, u), 4.0 * square * u * u);
    let series = || (2..10).rev().map(|k| f64::from(2 * k)).fold(1.0, |rest, n| 1.0 - angle * rest / (n * (n + 1.0)));
    match extent {
        Extent::At(_) => [cos * cos, sin * sin],
        Extent::UpTo(_) if angle.abs() < 1.0 => [0.5 * (u + sin * cos), u.powi(3) / 3.0 * series()],
        Extent::UpTo(_) => [0.5 * (u + sin * cos), 0.5 * (u - sin * cos) / square],
    }
}

impl Mode {
    /// The components of a field, from the values of C and S along each axis.
    fn components(&self, field: Field, factors: [[f64; 2]; 3]) -> Vector {
        let [x, y, z] = self.amplitudes;
        let (amplitudes, own, other) = match field {
            Field::Electric => ([x, y, z], 0, 1),
            Field::Transverse => ([x, y, 0.0], 0, 1),
            Field::Curl => ([z - y, x - z, y - x], 1, 0),
        };
        [0, 1, 2].map(|k| amplitudes[k] * factors[k][own] * factors[(k + 1) % 3][other] * factors[(k + 2) % 3][other])
    }

    pub fn at(&self, field: Field, point: Vector) -> Vector {
        self.components(field, [0, 1, 2].map(|k| standing(self.squares[k], point[k])))
    }

    /// The integral of this mode's field times that of `other`, which has the same wavenumbers.
    pub fn overlap(&self, other: &Self, field: Field, region: [Extent; 3]) -> f64 {
        let integrals = self.components(field, [0, 1, 2].map(|k| squared(self.squares[k], region[k])));
        integrals.iter().zip(other.components(field, [[1.0; 2]; 3])).map(|(a, b)| a * b).sum()
    }

    /// The same by Gauss's rule over the whole region.
    pub fn overlap_by_quadrature(&self, other: &Self, field: Field, region: [Extent; 3]) -> f64 {
        let [xs, ys, zs] = [0, 1, 2].map(|k| {
            let points: Vec<(f64, f64)> = match region[k] {
                Extent::At(u) => vec![(u, 1.0)],
                Extent::UpTo(u) => {
                    let angle = (self.squares[k].abs().sqrt() * u).min(1e3);
                    GaussRule::new(9 + angle as usize).over(0.0, u).collect()
                }
            };
            points.into_iter().map(|(u, weight)| (standing(self.squares[k], u), weight)).collect::<Vec<_>>()
        });
        let mut total = 0.0;
        for (x, y) in xs.iter().flat_map(|x| ys.iter().map(move |y| (x, y))) {
            for z in &zs {
                let [own, others] = [self, other].map(|mode| mode.components(field, [x.0, y.0, z.0]));
                total += x.1 * y.1 * z.1 * crate::numerics::vector::dot(own, others);
            }
        }
        total
    }
}
