//! B and A of an arc and of a closed polygon, for μ₀I = 4π.

use std::f64::consts::TAU;

use super::far::dipole_field;
use super::frustum::Edge;
use super::line::Line;
use super::panels::{graded, intervals, singular_angle, wrapped};
use super::{add, turned_about_z};
use crate::numerics::quadrature::GaussRule;
use crate::numerics::vector::{Vector, cross, difference, dot, length, scaled, sum};

/// Beyond this many radii the sides of a polygon cancel, and a sheet of dipoles takes their place.
const FAR: f64 = 1e3;

/// It runs counter-clockwise about z, from the x axis.
pub struct Arc {
    pub radius: f64,
    pub span: f64,
}

impl Arc {
    pub fn place(&self, angle: f64) -> Vector {
        turned_about_z([self.radius, 0.0, 0.0], angle)
    }

    pub fn distance(&self, point @ [x, y, z]: Vector) -> f64 {
        let to_end = |angle: f64| length(difference(point, self.place(angle)));
        match y.atan2(x).rem_euclid(TAU) <= self.span {
            true => (x.hypot(y) - self.radius).hypot(z),
            false => to_end(0.0).min(to_end(self.span)),
        }
    }

    /// The point's azimuth, the arc's angles from there, and how far from the real angles the integrand is singular.
    fn seen_from(&self, [x, y, z]: Vector) -> (f64, [[f64; 2]; 2], f64) {
        let (azimuth, rho) = (y.atan2(x), x.hypot(y));
        let width = singular_angle((rho - self.radius).hypot(z), self.radius, rho);
        (azimuth, intervals([wrapped(-azimuth), wrapped(self.span - azimuth)], self.span), width)
    }

    /// The incomplete elliptic integrals, by a Gauss rule that is graded towards the point.
    pub fn fields(&self, point @ [x, y, z]: Vector) -> [Vector; 2] {
        let ((azimuth, pieces, width), rho) = (self.seen_from(point), x.hypot(y));
        let (gap, mut fields) = (self.radius - rho, [[0.0; 3]; 2]);
        for angles in pieces {
            graded(angles, width, 1.0, |angle, weight| {
                let ((sin, cos), versine) = (angle.sin_cos(), 2.0 * (0.5 * angle).sin().powi(2));
                let distance = (gap * gap + z * z + 2.0 * self.radius * rho * versine).sqrt();
                add(&mut fields[0], self.radius * weight / distance.powi(3), [z * cos, z * sin, gap + rho * versine]);
                add(&mut fields[1], self.radius * weight / distance, [-sin, cos, 0.0]);
            });
        }
        fields.map(|field| turned_about_z(field, azimuth))
    }

    /// The limit of ever more chords, which are shortest near the point, by Richardson's extrapolation.
    pub fn fields_by_chords(&self, point: Vector) -> [Vector; 2] {
        let (azimuth, pieces, width) = self.seen_from(point);
        let by_chords = |fineness: usize| {
            let mut fields = [[0.0; 3]; 2];
            for [from, to] in pieces.into_iter().filter(|[from, to]| from < to) {
                let scale = width.max(from).max(-to).min(1.0);
                let (low, high) = ((from / scale).asinh(), (to / scale).asinh());
                let count = fineness * (high - low).ceil() as usize;
                let corner =
                    |k: usize| self.place(azimuth + scale * (low + (high - low) * k as f64 / count as f64).sinh());
                (0..count)
                    .filter_map(|k| Edge::new(corner(k), corner(k + 1)))
                    .for_each(|side| add_side(&mut fields, &side, point));
            }
            fields
        };
        let mut table: Vec<[Vector; 2]> = (3..8).map(|level| by_chords(1 << level)).collect();
        for order in 1..5 {
            let part = 1.0 / (4_f64.powi(order) - 1.0);
            let improved =
                |two: &[[Vector; 2]]| [0, 1].map(|k| sum(two[1][k], scaled(part, difference(two[1][k], two[0][k]))));
            table = table.windows(2).map(improved).collect();
        }
        table[0]
    }
}

pub struct Polygon {
    pub sides: Vec<Edge>,
    centre: Vector,
    pub radius: f64,
    /// The points and the vectors of area of a Gauss rule over the triangles from the centre to each side.
    sheet: Vec<(Vector, Vector)>,
}

impl Polygon {
    /// The last corner is joined to the first.
    pub fn new(corners: &[Vector]) -> Self {
        let ends = || corners.iter().zip(corners.iter().cycle().skip(1));
        let centre = scaled(1.0 / corners.len() as f64, corners.iter().copied().fold([0.0; 3], sum));
        let radius = corners.iter().map(|&corner| length(difference(corner, centre))).fold(0.0, f64::max);
        let (rule, mut sheet) = (GaussRule::new(3), Vec::new());
        for (&from, &to) in ends() {
            let (spoke, side) = (difference(from, centre), difference(to, from));
            for (out, out_weight) in rule.over(0.0, 1.0) {
                sheet.extend(rule.over(0.0, 1.0).map(|(along, weight)| {
                    let point = sum(centre, scaled(out, sum(spoke, scaled(along, side))));
                    (point, scaled(out * out_weight * weight, cross(spoke, side)))
                }));
            }
        }
        Self { sides: ends().filter_map(|(&from, &to)| Edge::new(from, to)).collect(), centre, radius, sheet }
    }

    pub fn distance(&self, point: Vector) -> f64 {
        self.sides.iter().map(|side| side.distance(point)).fold(f64::INFINITY, f64::min)
    }

    pub fn fields(&self, point: Vector) -> [Vector; 2] {
        let mut fields = [[0.0; 3]; 2];
        if length(difference(point, self.centre)) < FAR * self.radius {
            self.sides.iter().for_each(|side| add_side(&mut fields, side, point));
            return fields;
        }
        for &(at, area) in &self.sheet {
            let offset = difference(point, at);
            add(&mut fields[0], 1.0, dipole_field(area, offset));
            add(&mut fields[1], length(offset).powi(-3), cross(area, offset));
        }
        fields
    }
}

fn add_side(fields: &mut [Vector; 2], side: &Edge, point: Vector) {
    let offset = difference(point, side.middle);
    let around = cross(side.direction, offset);
    let line = Line::new(dot(around, around), dot(offset, side.direction), side.half);
    add(&mut fields[0], line.across(), around);
    add(&mut fields[1], line.potential(), side.direction);
}
