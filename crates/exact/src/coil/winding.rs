//! The winding in free space, as a sum of loops over its section.

use std::f64::consts::{PI, TAU};
use std::sync::LazyLock;

use wide::f64x4;

use super::Winding;
use crate::graded::graded;
use crate::magnetostatics::circle;
use crate::numerics::quadrature::GaussRule;

static RULE: LazyLock<GaussRule> = LazyLock::new(|| GaussRule::new(8));

/// Gives `visit` the points and weights of a rule over a rectangle, for a function that is singular at the origin.
///
/// Cells are halved until they are far from the origin for their size. Those below `least` are left out.
fn around_origin(cell: [[f64; 2]; 2], least: f64, visit: &mut impl FnMut(f64, f64, f64)) {
    let ([dx, dy], [x, y]) = (cell.map(|[from, to]| to - from), cell.map(|[from, to]| from.max(-to).max(0.0)));
    if x.hypot(y) >= dx.max(dy) {
        for (x, width) in RULE.over(cell[0][0], cell[0][1]) {
            RULE.over(cell[1][0], cell[1][1]).for_each(|(y, height)| visit(x, y, width * height));
        }
    } else if dx.max(dy) > least {
        let axis = usize::from(dy > dx);
        for end in [0, 1] {
            let mut half = cell;
            half[axis][end] = 0.5 * (cell[axis][0] + cell[axis][1]);
            around_origin(half, least, visit);
        }
    }
}

/// The radial and the axial flux density and the vector potential, of a loop that is `wider` and `higher` than the point.
fn of_loop(radius: f64, r: f64, wider: f64, higher: f64) -> [f64; 3] {
    let found = circle::fields(f64x4::splat(radius), f64x4::splat(r), f64x4::splat(wider), f64x4::splat(-higher));
    [r * found.radial, found.axial, r * found.potential].map(|lanes| lanes.to_array()[0])
}

impl Winding {
    /// Whether one Gauss rule covers the section. Cells that were measured from so far a point would lose their size.
    fn is_far(&self, r: f64, z: f64) -> bool {
        r.hypot(z - self.bottom) > 4.0 * (self.outer + self.length)
    }

    /// The radial and the axial flux density.
    pub fn flux_density(&self, r: f64, z: f64) -> [f64; 2] {
        let mut total = [0.0; 2];
        let mut add = |radius: f64, wider: f64, higher: f64, weight: f64| {
            let found = of_loop(radius, r, wider, higher);
            total = [0, 1].map(|k| total[k] + weight * found[k]);
        };
        if self.is_far(r, z) {
            for (radius, width) in RULE.over(self.inner, self.outer) {
                RULE.over(0.0, self.length)
                    .for_each(|(up, dz)| add(radius, radius - r, self.bottom + up - z, width * dz));
            }
        } else {
            let cell = [[self.inner - r, self.outer - r], [self.bottom - z, self.bottom - z + self.length]];
            let least = 1e-11 * self.width().min(self.length);
            around_origin(cell, least, &mut |wider, higher, weight| add(r + wider, wider, higher, weight));
        }
        total
    }

    /// The integral of Maxwell's mutual inductance over all pairs of loops.
    pub fn inductance(&self) -> f64 {
        let (mut total, least) = (0.0, 1e-6 * self.width().min(self.length));
        around_origin([[0.0, self.width()], [0.0, self.length]], least, &mut |wider, higher, weight| {
            // As a function of the smaller radius, the mutual inductance is smooth but for a small loop near the other.
            let smooth = self.inner + 0.5 * wider.hypot(higher);
            for (out, width) in graded(2.0 * smooth.max(1e-3 * self.outer), f64::INFINITY, self.width() - wider) {
                let r = self.inner + out;
                let mutual = TAU * r * of_loop(r + wider, r, wider, higher)[2];
                total += 4.0 * weight * width * (self.length - higher) * mutual;
            }
        });
        total
    }

    /// The flux density by Biot and Savart's law, integrated in closed form over the section and then round the axis.
    pub fn flux_density_by_angle(&self, r: f64, z: f64) -> [f64; 2] {
        if self.is_far(r, z) {
            return self.flux_density_from_afar(r, z);
        }
        let mut total = [0.0; 2];
        for (angle, weight) in graded(1e-12, 0.5, PI) {
            let (sin, cos) = angle.sin_cos();
            for (radius, outwards) in [(self.inner, -1.0), (self.outer, 1.0)] {
                for (end, upwards) in [(self.bottom, -1.0), (self.bottom + self.length, 1.0)] {
                    let u = radius - r + 2.0 * r * (0.5 * angle).sin().powi(2);
                    let (p, h) = (r * sin, end - z);
                    let distance = (u * u + p * p + h * h).sqrt();
                    let spread = |along: f64, a: f64, b: f64| (along / a.hypot(b).max(1e-100)).asinh();
                    let axial = h * spread(u, p, h) - p * (u * h).atan2(p * distance) - r * cos * spread(h, u, p);
                    total[0] += outwards * upwards * weight / TAU * cos * (distance + r * cos * spread(u, p, h));
                    total[1] += outwards * upwards * weight / TAU * axial;
                }
            }
        }
        total
    }

    /// Far away the closed form cancels, so the same law is integrated numerically over the section too.
    fn flux_density_from_afar(&self, r: f64, z: f64) -> [f64; 2] {
        let mut total = [0.0; 2];
        for (radius, width) in RULE.over(self.inner, self.outer) {
            for (up, dz) in RULE.over(0.0, self.length) {
                let height = z - self.bottom - up;
                let square = r * r + radius * radius + height * height;
                for (angle, weight) in graded(PI, PI, PI) {
                    // The part of 1/distance³ that does not vary round the loop would only cancel.
                    let varying = (-1.5 * (-2.0 * radius * r * angle.cos() / square).ln_1p()).exp_m1();
                    let size = width * dz * weight * radius / (TAU * square * square.sqrt());
                    total[0] += size * height * angle.cos() * varying;
                    total[1] += size * (radius * (1.0 + varying) - r * angle.cos() * varying);
                }
            }
        }
        total
    }
}
