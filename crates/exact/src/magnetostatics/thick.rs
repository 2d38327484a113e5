//! A ring of round wire and a straight bar, each with a uniform current density. Fields are for μ₀I = 4π.

use std::f64::consts::{PI, TAU};
use std::sync::LazyLock;

use wide::f64x4;

use super::circle;
use super::far::Far;
use super::frustum::Frustum;
use super::panels::{TWELVE, graded, indices};
use crate::constants::MU_0;
use crate::numerics::quadrature::GaussRule;
use crate::numerics::vector::{Vector, cross, length, scaled};

/// Parts t of a ray from the point, and their weights t dt. Taking t = s³ smooths the logarithm at its start.
static ALONG_RAY: LazyLock<Vec<(f64, f64)>> = LazyLock::new(|| {
    GaussRule::new(24).over(0.0, 1.0).map(|(s, weight)| (s.powi(3), 3.0 * s.powi(5) * weight)).collect()
});

/// The wire's radius is at most half of the ring's.
pub struct Ring {
    pub radius: f64,
    pub wire: f64,
}

impl Ring {
    pub fn fields(&self, [x, y, z]: Vector) -> [Vector; 2] {
        let rho = x.hypot(y);
        let [radial, axial, potential] = self.in_section(rho, rho - self.radius, z);
        [[radial * x, radial * y, axial], [-potential * y, potential * x, 0.0]]
    }

    /// B_ρ/ρ, B_z and A_φ/ρ, as the sum of filaments. `out` is ρ less the ring's radius.
    fn in_section(&self, rho: f64, out: f64, z: f64) -> [f64; 3] {
        let (wire, distance) = (self.wire, out.hypot(z));
        // Each filament's radius, its offset from the point in ρ and z, and its area. Their number is a multiple of four.
        let mut filaments: Vec<[f64; 4]> = Vec::new();
        if distance < 1.5 * wire {
            // Triangles from the point to the wire's outline cover the section, and take up the kernel's singularity.
            let (towards_sin, towards_cos) = z.atan2(out).sin_cos();
            graded([-PI, PI], (distance / wire).ln().abs().max(1e-10), 1.0, |angle, weight| {
                let versine = 2.0 * (0.5 * angle).sin().powi(2);
                let (u, v) = (wire - distance - wire * versine, wire * angle.sin());
                let ray = [u * towards_cos - v * towards_sin, u * towards_sin + v * towards_cos];
                let area = weight * wire * (wire - distance + distance * versine);
                filaments
                    .extend(ALONG_RAY.iter().map(|&(t, part)| [rho + t * ray[0], t * ray[0], t * ray[1], area * part]));
            });
        } else {
            let count = 4 + (32.0 / (distance / wire).ln()) as usize;
            for (sin, cos) in (0..count).map(|k| (TAU * k as f64 / count as f64).sin_cos()) {
                let area = |r: f64, weight: f64| TAU / count as f64 * r * weight;
                filaments.extend(
                    TWELVE
                        .over(0.0, wire)
                        .map(|(r, weight)| [self.radius + r * cos, r * cos - out, r * sin - z, area(r, weight)]),
                );
            }
        }
        let mut sums = [f64x4::ZERO; 3];
        for four in filaments.as_chunks::<4>().0 {
            let [radius, inward, up, area] = [0, 1, 2, 3].map(|k| f64x4::new(four.map(|filament| filament[k])));
            let found = circle::fields(radius, f64x4::splat(rho), inward, -up);
            sums = [sums[0] + area * found.radial, sums[1] + area * found.axial, sums[2] + area * found.potential];
        }
        sums.map(|total| 4.0 * total.reduce_add() / (wire * wire))
    }

    /// The mean over the section of `value`, which gets ρ, z and the fields of [`in_section`](Self::in_section).
    fn mean(&self, value: impl Fn(f64, f64, [f64; 3]) -> f64) -> f64 {
        const ANGLES: usize = 20;
        let mut mean = 0.0;
        for (part, weight) in GaussRule::new(8).over(0.0, 1.0) {
            for (sin, cos) in (0..ANGLES).map(|k| (PI * (k as f64 + 0.5) / ANGLES as f64).sin_cos()) {
                let (out, z) = (part * self.wire * cos, part * self.wire * sin);
                let rho = self.radius + out;
                mean += 2.0 * part * weight / ANGLES as f64 * value(rho, z, self.in_section(rho, out, z));
            }
        }
        mean
    }

    /// From the energy ½∫A·J dV.
    pub fn inductance(&self) -> f64 {
        0.5 * MU_0 * self.mean(|rho, _, [.., potential]| rho * rho * potential)
    }

    /// From the energy ∫r·(J × B) dV, which is the work of the forces when the ring grows in proportion.
    pub fn inductance_by_forces(&self) -> f64 {
        MU_0 * self.mean(|rho, z, [radial, axial, _]| rho * rho * (axial - z * radial))
    }
}

/// It is centred on the origin, and its current flows along z.
pub struct Bar {
    pub body: Frustum,
    far: Far,
}

impl Bar {
    pub fn new(size: Vector) -> Self {
        let body = Frustum::new(size, 1.0);
        Self { far: Far::new(&body), body }
    }

    pub fn fields(&self, point: Vector) -> [Vector; 2] {
        let (potential, gradient) = match self.far.holds(point) {
            true => self.far.cloud(&self.body, point).potential(point),
            false => self.body.potential(point),
        };
        let density = [0.0, 0.0, 1.0 / (self.body.size[0] * self.body.size[1])];
        [cross(gradient, density), scaled(potential, density)]
    }

    /// The partial inductance, (μ₀/4π) l² times the mean of 1/R between two points of the bar.
    ///
    /// Their offset fills a box, which is cut into three pyramids with their tips at R = 0. No term is negative.
    pub fn inductance(&self) -> f64 {
        let mut mean = 0.0;
        for k in 0..3 {
            let [a, b, c] = [0, 1, 2].map(|step| self.body.size[(k + step) % 3]);
            graded([0.0, 1.0], a / b, 1.0, |u, u_weight| {
                graded([0.0, 1.0], a.hypot(b * u) / c, 1.0, |v, v_weight| {
                    // ∫ t (1 − t)(1 − t u)(1 − t v) dt.
                    let along_ray = 1.0 / 6.0 - (u + v) / 12.0 + u * v / 20.0;
                    mean += 8.0 * u_weight * v_weight * along_ray / length([a, b * u, c * v]);
                });
            });
        }
        MU_0 / (4.0 * PI) * self.body.size[2].powi(2) * mean
    }

    /// The same from the sixfold antiderivative of 1/R. It loses the fourth power of the bar's slenderness.
    pub fn inductance_by_antiderivative(&self) -> f64 {
        let antiderivative = |corner: Vector| {
            let r = length(corner);
            let term = |k: usize| {
                let [x, y, z] = [0, 1, 2].map(|step| corner[(k + step) % 3]);
                let (x2, y2, z2) = (x * x, y * y, z * z);
                let logarithm = if y2 + z2 > 0.0 { (x / y.hypot(z)).asinh() } else { 0.0 };
                (y2 * z2 / 4.0 - (y2 * y2 + z2 * z2) / 24.0) * x * logarithm + (x2 * x2 - 3.0 * y2 * z2) * r / 60.0
                    - x2 * x * y * z / 6.0 * (y * z).atan2(x * r)
            };
            (0..3).map(term).sum::<f64>()
        };
        let [a, b, c] = self.body.size;
        let signed = |[i, j, k]: [usize; 3]| {
            f64::powi(-1.0, (1 + i + j + k) as i32) * antiderivative([i as f64 * a, j as f64 * b, k as f64 * c])
        };
        MU_0 / (4.0 * PI) * 8.0 * indices([2; 3]).map(signed).sum::<f64>() / (a * b).powi(2)
    }
}
