//! The field of a stranded coil in free space, by Biot and Savart's law.
//!
//! Each integral is exact along the coil's axis. Across it, Gauss's rule is used on patches that are smaller than
//! their distance, which is good to about 1e-7 outside the winding and 1e-5 inside it.

mod cubature;

use std::f64::consts::{FRAC_PI_2, PI};

use super::prism;
use crate::constants::MU_0;
use crate::interface::{Coil, CoilExt, Corners};
use crate::numerics::quadrature::GaussRule;
use crate::numerics::vector::Vector;

/// How often a patch may be halved on the way to a point that is near it or in it.
const MOST_HALVINGS: u32 = 20;

/// A coil with one ampere-turn. Its own frame has the coil's centre as its origin and the coil's axis as z.
pub(crate) struct Winding {
    centre: Vector,
    /// The device's axis along each of the coil's own.
    frame: [usize; 3],
    /// Half the length of the straight sides along the own x and y.
    half_sides: [f64; 2],
    /// Inner and outer radius of the corners.
    radii: [f64; 2],
    half_height: f64,
    rule: GaussRule,
}

/// The field at one point, in three forms.
#[derive(Clone, Copy, Default)]
pub(crate) struct Potentials {
    /// H, in A/m.
    pub strength: Vector,
    /// A/μ₀, in A. Its curl is H.
    pub vector: Vector,
    /// In A. It is continuous, and its gradient is H except in the winding and its window: see [`Winding::rise`].
    pub scalar: f64,
}

/// A point of the winding's plan, where a line of current elements runs along the axis.
struct Filament {
    place: [f64; 2],
    /// The outward normal of the turn. The current runs a right angle further counter-clockwise.
    normal: [f64; 2],
    area: f64,
}

/// A part of the side at +x, or of the corner that follows it, with the centre of that corner as the origin.
#[derive(Clone, Copy)]
struct Patch {
    radii: [f64; 2],
    /// The angles of a corner, or the y of a side.
    along: [f64; 2],
    is_corner: bool,
}

impl Winding {
    pub fn new(coil: &Coil) -> Self {
        let (frame, half) = ([1, 2, 3].map(|step| (coil.axis + step) % 3), coil.half_window());
        Self {
            centre: coil.centre_m,
            frame,
            half_sides: [0, 1].map(|axis| (half[frame[axis]] - coil.corner_m).max(0.0)),
            radii: [coil.corner_m, coil.corner_m + coil.build_m],
            half_height: 0.5 * coil.height_m,
            rule: GaussRule::new(4),
        }
    }

    fn to_own(&self, point: Vector) -> Vector {
        self.frame.map(|axis| point[axis] - self.centre[axis])
    }

    fn to_device(&self, own: Vector) -> Vector {
        [0, 1, 2].map(|axis| own[(axis + 3 - self.frame[0]) % 3])
    }

    fn density(&self) -> f64 {
        0.5 / ((self.radii[1] - self.radii[0]) * self.half_height)
    }

    /// B in T. The straight sides are blocks, whose field has a closed form.
    pub fn flux_density(&self, point: Vector) -> Vector {
        let sum = self.sum_quarters(point, |point, half_side, sum| {
            let ends = [-self.half_height, self.half_height];
            let side = prism::kernel([self.radii, [-2.0 * half_side, 0.0], ends], point);
            sum.strength[0] += 4.0 * PI / MU_0 * side[2];
            sum.strength[2] -= 4.0 * PI / MU_0 * side[0];
            self.visit(self.corner(), point, 0, &mut |filament| self.add(&filament, point, sum));
        });
        sum.strength.map(|strength| MU_0 * strength)
    }

    pub fn potentials(&self, point: Vector) -> Potentials {
        self.sum_quarters(point, |point, half_side, sum| {
            let side = (half_side > 0.0).then(|| self.side(half_side));
            for patch in side.into_iter().chain([self.corner()]) {
                self.visit(patch, point, 0, &mut |filament| self.add(&filament, point, sum));
            }
        })
    }

    /// What the scalar potential lacks at `point`, within a box that lies clear of the winding and holds `inside`.
    /// In the window the potential rises by one ampere along the coil's height.
    pub fn rise(&self, point: Vector, inside: Vector) -> f64 {
        let [x, y, _] = self.to_own(inside);
        let is_in_window = self.radius([x, y]) < 0.5 * (self.radii[0] + self.radii[1]);
        if is_in_window { (0.5 * self.to_own(point)[2] / self.half_height).clamp(-0.5, 0.5) } else { 0.0 }
    }

    /// The distance of a point of the plan from the rectangle whose corners are the centres of the coil's corners.
    /// It is negative inside that rectangle.
    fn radius(&self, place: [f64; 2]) -> f64 {
        let [x, y] = [0, 1].map(|axis| place[axis].abs() - self.half_sides[axis]);
        x.max(0.0).hypot(y.max(0.0)) + x.max(y).min(0.0)
    }

    /// The distance between the winding and a box, given by its lowest and highest corner. Negative if they overlap.
    pub fn clearance(&self, corners: Corners) -> f64 {
        let [low, high] = corners.map(|corner| self.to_own(corner));
        let nearest = self.radius([0, 1].map(|axis| 0.0_f64.clamp(low[axis], high[axis])));
        let farthest = self.radius([0, 1].map(|axis| low[axis].abs().max(high[axis].abs())));
        let across = (nearest - self.radii[1]).max(self.radii[0] - farthest);
        let along = (low[2] - self.half_height).max(-self.half_height - high[2]);
        across.max(0.0).hypot(along.max(0.0)) + across.max(along).min(0.0)
    }

    /// A rule for integrals of the coil's own field over the winding: its points, each with the current density times its volume, in A·m.
    pub fn current_elements(&self) -> Vec<(Vector, Vector)> {
        // The field of the coil itself changes fastest at its ends, and at the ends of its sides.
        let crowded = |[start, end]: [f64; 2]| {
            let ends = [0.0, 0.15, 0.85, 1.0].map(|part| start + part * (end - start));
            [0, 1, 2].map(|piece| [ends[piece], ends[piece + 1]])
        };
        let heights = crowded([-self.half_height, self.half_height]).map(|[low, high]| self.rule.over(low, high));
        let mut elements = Vec::new();
        for quarter in 0..4 {
            let half = [0, 1].map(|axis| self.half_sides[(axis + quarter) % 2]);
            let sides = crowded(self.side(half[1]).along).map(|along| Patch { along, ..self.side(half[1]) });
            let turned = |vector: Vector| self.to_device((0..quarter).fold(vector, |[x, y, z], _| [-y, x, z]));
            for patch in sides.into_iter().filter(|_| half[1] > 0.0).chain([self.corner()]) {
                self.filaments(patch, &mut |Filament { place: [x, y], normal, area }| {
                    for (z, step) in heights.iter().cloned().flatten() {
                        let (offset, current) = (turned([x + half[0], y + half[1], z]), self.density() * area * step);
                        let along = turned([-normal[1] * current, normal[0] * current, 0.0]);
                        elements.push(([0, 1, 2].map(|axis| self.centre[axis] + offset[axis]), along));
                    }
                });
            }
        }
        elements
    }

    fn corner(&self) -> Patch {
        Patch { radii: self.radii, along: [0.0, FRAC_PI_2], is_corner: true }
    }

    fn side(&self, half_side: f64) -> Patch {
        Patch { radii: self.radii, along: [-2.0 * half_side, 0.0], is_corner: false }
    }

    /// The coil is four copies of one side and one corner, each turned by a right angle. `add` gets the point as
    /// that corner's centre sees it and half the length of that side, and adds 4π times the field of a unit density.
    fn sum_quarters(&self, point: Vector, add: impl Fn(Vector, f64, &mut Potentials)) -> Potentials {
        let (mut point, mut half, mut sum) = (self.to_own(point), self.half_sides, Potentials::default());
        for _ in 0..4 {
            add([point[0] - half[0], point[1] - half[1], point[2]], half[1], &mut sum);
            [point, sum.strength, sum.vector] = [point, sum.strength, sum.vector].map(|[x, y, z]| [y, -x, z]);
            half.reverse();
        }
        let scale = self.density() / (4.0 * PI);
        let [strength, vector] = [sum.strength, sum.vector].map(|own| self.to_device(own.map(|part| scale * part)));
        Potentials { strength, vector, scalar: scale * sum.scalar }
    }

    /// Calls `each` for the filaments of a rule that suits the distance from the patch to `point`.
    fn visit(&self, patch: Patch, point: Vector, halvings: u32, each: &mut impl FnMut(Filament)) {
        let Patch { radii, along, is_corner } = patch;
        let [radius, middle] = [radii, along].map(|[low, high]| 0.5 * (low + high));
        let (build, length) = (radii[1] - radii[0], (along[1] - along[0]) * if is_corner { radii[1] } else { 1.0 });
        let [x, y] = if is_corner { [radius * middle.cos(), radius * middle.sin()] } else { [radius, middle] };
        let offset = [point[0] - x, point[1] - y, (point[2].abs() - self.half_height).max(0.0)];
        let is_near = build.max(length).powi(2) > offset.iter().map(|part| part * part).sum();
        // A right angle is too much for one rule at any distance.
        let is_whole_corner = is_corner && halvings == 0;
        if halvings == MOST_HALVINGS || !(is_near || is_whole_corner) {
            return self.filaments(patch, each);
        }
        let halves = if build > length && !is_whole_corner {
            [[radii[0], radius], [radius, radii[1]]].map(|radii| Patch { radii, ..patch })
        } else {
            [[along[0], middle], [middle, along[1]]].map(|along| Patch { along, ..patch })
        };
        for half in halves {
            self.visit(half, point, halvings + 1, each);
        }
    }

    fn filaments(&self, Patch { radii, along, is_corner }: Patch, each: &mut impl FnMut(Filament)) {
        for (along, step) in self.rule.over(along[0], along[1]) {
            let (sine, cosine) = if is_corner { along.sin_cos() } else { (0.0, 1.0) };
            for (radius, radial_step) in self.rule.over(radii[0], radii[1]) {
                let (y, length) = if is_corner { (radius * sine, radius * step) } else { (along, step) };
                each(Filament { place: [radius * cosine, y], normal: [cosine, sine], area: length * radial_step });
            }
        }
    }

    #[inline]
    fn add(&self, &Filament { place, normal: [cosine, sine], area }: &Filament, point: Vector, sum: &mut Potentials) {
        let (x, y) = (point[0] - place[0], point[1] - place[1]);
        let (squared, outwards) = (x * x + y * y, cosine * x + sine * y);
        let (low, high) = (point[2] + self.half_height, point[2] - self.half_height);
        let (to_low, to_high) = ((squared + low * low).sqrt(), (squared + high * high).sqrt());
        let (past_low, past_high) = (to_low + low.abs(), to_high + high.abs());
        // ∫dz/R³ and ∫dz/R, in forms that do not cancel.
        let (across, logarithm) = if low * high > 0.0 {
            let across = (low * low - high * high) / (to_low * to_high * (low * to_high + high * to_low));
            (across, (past_low / past_high).ln().abs())
        } else {
            ((low * to_high - high * to_low) / (squared * to_low * to_high), (past_low * past_high / squared).ln())
        };
        let along = area * (to_low - to_high) / (to_low * to_high);
        sum.strength[0] += cosine * along;
        sum.strength[1] += sine * along;
        sum.strength[2] -= area * outwards * across;
        sum.vector[0] -= area * sine * logarithm;
        sum.vector[1] += area * cosine * logarithm;
        // Each turn's window is a magnetic charge at each end, and its potential is an integral round the turn.
        sum.scalar += area * outwards * (past_low - past_high) / (past_low * past_high);
    }
}
