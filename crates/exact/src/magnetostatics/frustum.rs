//! A block, a pyramid on a rectangle, or anything between, and the integrals of 1/R over its faces.

use std::f64::consts::PI;

use super::far::Solid;
use super::line::Line;
use super::panels::refined;
use super::{BESIDE, add};
use crate::frame::ON_SURFACE;
use crate::numerics::vector::{Vector, cross, difference, dot, length, scaled, sum};

/// It is centred on the origin, with its base at the bottom.
pub struct Frustum {
    /// The base's sides along x and y, and the height.
    pub size: Vector,
    /// The top's sides over the base's.
    pub top_ratio: f64,
    pub faces: Vec<Face>,
}

pub struct Face {
    /// Counter-clockwise from outside. A triangle has its last corner twice.
    pub corners: [Vector; 4],
    pub normal: Vector,
    pub edges: Vec<Edge>,
    /// A point that is nearer to the face's plane is on it.
    thickness: f64,
}

pub struct Edge {
    pub middle: Vector,
    pub direction: Vector,
    pub half: f64,
}

impl Frustum {
    pub fn new(size: Vector, top_ratio: f64) -> Self {
        let top_ratio = if top_ratio < ON_SURFACE { 0.0 } else { top_ratio };
        let level = |scale: f64, z: f64| {
            [(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)]
                .map(|(x, y)| [x * scale * size[0], y * scale * size[1], z * size[2]])
        };
        let (base, top) = (level(1.0, -0.5), level(top_ratio, 0.5));
        let sides = (0..4).map(|k| [base[k], base[(k + 1) % 4], top[(k + 1) % 4], top[k]]);
        let faces = sides.chain([[base[3], base[2], base[1], base[0]]]).chain((top_ratio > 0.0).then_some(top));
        Self { size, top_ratio, faces: faces.map(Face::new).collect() }
    }

    /// Whether the point is inside, or `None` on an edge. A point on a face is outside.
    pub fn holds(&self, point: Vector) -> Option<bool> {
        let is_in_reach = self.faces.iter().all(|face| face.height(point) <= face.thickness);
        let touched = self.faces.iter().filter(|face| face.height(point) > 0.0).count();
        (!is_in_reach || touched < 2).then_some(touched == 0)
    }

    /// μ₀H of the body with this polarisation.
    pub fn stray_field(&self, point: Vector, polarisation: Vector) -> Vector {
        let mut field = [0.0; 3];
        for face in &self.faces {
            add(&mut field, dot(polarisation, face.normal) / (4.0 * PI), face.integrals(point).1);
        }
        field
    }

    /// ∫ dV/R and its gradient, by the divergence theorem.
    pub fn potential(&self, point: Vector) -> (f64, Vector) {
        let (mut potential, mut gradient) = (0.0, [0.0; 3]);
        for face in &self.faces {
            let own = face.integrals(point).0;
            potential -= 0.5 * face.height(point) * own;
            add(&mut gradient, -own, face.normal);
        }
        (potential, gradient)
    }

    /// Visits the nodes of a rule over the surface, each with its outward vector of area.
    pub fn over_faces(&self, clearance: impl Fn(Vector) -> f64, mut visit: impl FnMut(Vector, Vector)) -> Option<()> {
        self.faces.iter().try_for_each(|face| {
            refined(
                [1, 1],
                |parts| patch(face.corners, parts).0,
                &clearance,
                |parts, weight| {
                    let (point, area) = patch(face.corners, parts);
                    visit(point, scaled(weight, area));
                },
            )
        })
    }

    pub fn edges(&self) -> impl Iterator<Item = &Edge> {
        self.faces.iter().flat_map(|face| &face.edges)
    }
}

impl Solid for Frustum {
    fn place(&self, [u, v, w]: Vector) -> (Vector, f64) {
        let ([a, b, c], scale) = (self.size, 1.0 + (self.top_ratio - 1.0) * w);
        ([(u - 0.5) * scale * a, (v - 0.5) * scale * b, (w - 0.5) * c], a * b * c * scale * scale)
    }

    fn sphere(&self) -> (Vector, f64) {
        ([0.0; 3], 0.5 * length(self.size))
    }

    fn axes(&self) -> [(f64, usize); 3] {
        let slant = length(difference(self.place([0.0, 0.0, 1.0]).0, self.place([0.0; 3]).0));
        [(0.5 * self.size[0], 0), (0.5 * self.size[1], 0), (0.5 * slant, usize::from(self.top_ratio < 1.0))]
    }
}

/// The point of a quadrilateral at these parts of its sides, and the vector of area for each area of the unit square.
fn patch([a, b, c, d]: [Vector; 4], [u, v]: [f64; 2]) -> (Vector, Vector) {
    let between = |from: Vector, to: Vector, part: f64| sum(from, scaled(part, difference(to, from)));
    let (low, high) = (between(a, b, u), between(d, c, u));
    (between(low, high, v), cross(between(difference(b, a), difference(c, d), v), difference(high, low)))
}

impl Face {
    fn new(corners: [Vector; 4]) -> Self {
        let area = patch(corners, [0.5, 0.5]).1;
        let normal = scaled(1.0 / length(area), area);
        let edges = (0..4).filter_map(|k| Edge::new(corners[k], corners[(k + 1) % 4])).collect();
        Self { corners, normal, edges, thickness: ON_SURFACE * dot(normal, corners[0]).abs() }
    }

    /// The point's height over the face's plane. It is never zero.
    fn height(&self, point: Vector) -> f64 {
        let height = dot(self.normal, difference(point, self.corners[0]));
        if height.abs() <= self.thickness { self.thickness * (BESIDE / ON_SURFACE) } else { height }
    }

    /// ∫ dS/R and ∫ r dS/R³. The solid angle is summed edge by edge, which holds in the face's own plane too.
    fn integrals(&self, point: Vector) -> (f64, Vector) {
        let height = self.height(point);
        let (mut potential, mut field, mut solid_angle) = (0.0, [0.0; 3], 0.0);
        for edge in &self.edges {
            let (offset, outward) = (difference(point, edge.middle), cross(edge.direction, self.normal));
            let (along, inside) = (dot(offset, edge.direction), -dot(offset, outward));
            let across2 = inside * inside + height * height;
            let line = Line::new(across2, along, edge.half);
            let angle = |end: f64, distance: f64| (inside * end / (across2 + height.abs() * distance)).atan();
            solid_angle += angle(along + edge.half, line.ends[0]) - angle(along - edge.half, line.ends[1]);
            let logarithm = line.potential();
            potential += inside * logarithm;
            add(&mut field, logarithm, outward);
        }
        add(&mut field, solid_angle * height.signum(), self.normal);
        (potential - height.abs() * solid_angle, field)
    }
}

impl Edge {
    /// `None` if it has no length.
    pub fn new(from: Vector, to: Vector) -> Option<Self> {
        let (middle, step) = (scaled(0.5, sum(from, to)), difference(to, from));
        let whole = length(step);
        (whole > 0.0).then(|| Self { middle, direction: step.map(|part| part / whole), half: 0.5 * whole })
    }

    pub fn distance(&self, point: Vector) -> f64 {
        let offset = difference(point, self.middle);
        let along = dot(offset, self.direction).clamp(-self.half, self.half);
        length(difference(offset, scaled(along, self.direction)))
    }
}
