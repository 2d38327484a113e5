//! A body from afar, as point sources at the nodes of a Gauss rule.
//!
//! At a distance R, the closed forms of a body of volume V lose a factor R³/V of their precision. The rule loses none.

use std::cell::OnceCell;
use std::f64::consts::PI;

use wide::{CmpGt, f64x4};

use super::add;
use super::lanes::{Lanes, lanes};
use super::panels::indices;
use crate::numerics::quadrature::GaussRule;
use crate::numerics::vector::{Vector, difference, dot, scaled};

/// The R³/V from which the rule takes over.
const MOST_LOSS: f64 = 1e5;
/// The least volume, over the cube of the longest side, that is solved. Until then the closed forms keep nine digits,
/// but within a factor of ten of this limit they may be off by 3e-9.
pub const MOST_SLENDER: f64 = 1e-6;
/// A second rule, with fewer nodes, starts at this many times the distance of the first.
const SECOND_TIER: f64 = 16.0;

/// A body as the image of the unit cube.
pub trait Solid {
    /// The point, and the volume for each volume of the cube there.
    fn place(&self, parts: Vector) -> (Vector, f64);
    /// The centre and the radius of a sphere round the body.
    fn sphere(&self) -> (Vector, f64);
    /// For each axis of the cube: half the length of its image, and the further nodes that its taper or curvature needs.
    fn axes(&self) -> [(f64, usize); 3];

    fn volume(&self) -> f64 {
        // Simpson's rule is exact for a frustum and for a sector.
        (self.place([0.0; 3]).1 + 4.0 * self.place([0.5; 3]).1 + self.place([1.0; 3]).1) / 6.0
    }

    /// Points and their volumes that give the field to about 1e-12, from this distance from the centre on.
    fn nodes(&self, distance: f64) -> Vec<(Vector, f64)> {
        let rules = self.axes().map(|(half, further)| {
            let count = (15.0 / ((distance - self.sphere().1) / half).asinh()).ceil() as usize;
            GaussRule::new(count + further).over(0.0, 1.0).collect::<Vec<_>>()
        });
        let node = |index: [usize; 3]| {
            let [u, v, w] = [0, 1, 2].map(|k| rules[k][index[k]]);
            let (point, volume) = self.place([u.0, v.0, w.0]);
            (point, volume * u.1 * v.1 * w.1)
        };
        indices(rules.each_ref().map(Vec::len)).map(node).collect()
    }
}

/// Four nodes to an item: x, y, z and the volume.
pub struct Cloud(Vec<[f64x4; 4]>);

pub struct Far {
    centre: Vector,
    start: f64,
    tiers: [OnceCell<Cloud>; 2],
}

impl Far {
    pub fn new(solid: &impl Solid) -> Self {
        let (centre, radius) = solid.sphere();
        Self { centre, start: (MOST_LOSS * solid.volume()).cbrt().max(2.5 * radius), tiers: Default::default() }
    }

    /// Bit k is set if point k is far.
    #[inline]
    pub fn among(&self, points: &Lanes) -> i32 {
        let [x, y, z] = [points[0] - self.centre[0], points[1] - self.centre[1], points[2] - self.centre[2]];
        (x * x + y * y + z * z).cmp_gt(f64x4::splat(self.start * self.start)).move_mask()
    }

    pub fn holds(&self, point: Vector) -> bool {
        self.among(&lanes([point; 4])) != 0
    }

    /// The nodes for a point that is far.
    #[inline]
    pub fn cloud(&self, solid: &impl Solid, point: Vector) -> &Cloud {
        let (offset, starts) = (difference(point, self.centre), [self.start, SECOND_TIER * self.start]);
        let tier = usize::from(dot(offset, offset) > starts[1] * starts[1]);
        self.tiers[tier].get_or_init(|| Cloud::new(&solid.nodes(starts[tier])))
    }
}

impl Cloud {
    fn new(nodes: &[(Vector, f64)]) -> Self {
        let packed = |four: &[(Vector, f64)]| {
            let filled = [0, 1, 2, 3].map(|k| four.get(k).copied().unwrap_or((four[0].0, 0.0)));
            [0, 1, 2, 3].map(|k| f64x4::new(filled.map(|([x, y, z], volume)| [x, y, z, volume][k])))
        };
        Self(nodes.chunks(4).map(packed).collect())
    }

    /// For each four nodes: the point's offset r, 1/r², and the volume over r³.
    #[inline]
    fn seen_from(&self, [px, py, pz]: Vector) -> impl Iterator<Item = ([f64x4; 3], f64x4, f64x4)> {
        self.0.iter().map(move |&[x, y, z, volume]| {
            let [x, y, z] = [px - x, py - y, pz - z];
            let inverse2 = 1.0 / (x * x + y * y + z * z);
            ([x, y, z], inverse2, volume * inverse2 * inverse2.sqrt())
        })
    }

    /// μ₀H of the body with this polarisation.
    pub fn stray_field(&self, point: Vector, [jx, jy, jz]: Vector) -> Vector {
        let [mut bx, mut by, mut bz] = [f64x4::ZERO; 3];
        for ([x, y, z], inverse2, weight) in self.seen_from(point) {
            let outward = 3.0 * (jx * x + jy * y + jz * z) * inverse2;
            bx += weight * (outward * x - jx);
            by += weight * (outward * y - jy);
            bz += weight * (outward * z - jz);
        }
        scaled(0.25 / PI, [bx.reduce_add(), by.reduce_add(), bz.reduce_add()])
    }

    /// ∫ dV/R, and its gradient.
    pub fn potential(&self, point: Vector) -> (f64, Vector) {
        let (mut potential, mut gradient) = (0.0, [0.0; 3]);
        for (offset, inverse2, weight) in self.seen_from(point) {
            potential += (weight / inverse2).reduce_add();
            add(&mut gradient, -1.0, offset.map(|part| (weight * part).reduce_add()));
        }
        (potential, gradient)
    }
}

/// (3 (m·r̂) r̂ − m)/r³.
pub fn dipole_field(moment: Vector, offset: Vector) -> Vector {
    let square = dot(offset, offset);
    scaled(1.0 / (square * square.sqrt()), difference(scaled(3.0 * dot(moment, offset) / square, offset), moment))
}

/// The gradient of `second`·[`dipole_field`] of `first`.
pub fn dipole_force(first: Vector, second: Vector, offset: Vector) -> Vector {
    let (square, a, b) = (dot(offset, offset), dot(first, offset), dot(second, offset));
    let mut force = scaled(dot(first, second) - 5.0 * a * b / square, offset);
    add(&mut force, a, second);
    add(&mut force, b, first);
    scaled(3.0 / (square * square * square.sqrt()), force)
}
