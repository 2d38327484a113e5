//! The field of a cylinder, a ring or a segment of one, with a uniform polarisation in any direction.
//!
//! The charges on the walls are lines along z, whose field is elementary. A graded Gauss rule sums them round the
//! section, and gives the demagnetising tensor's columns for x and y. Its symmetry and its trace give the third. Unlike
//! the forms with elliptic integrals, this divides by no distance from the axis.

use std::f64::consts::{PI, TAU};

use super::far::Solid;
use super::line::Line;
use super::panels::{graded, intervals, refined, singular_angle};
use super::{add, turned_about_z};
use crate::numerics::vector::{Vector, difference, dot, length, scaled};

/// It reaches from the angle 0 to `span`, and from z = −`half` to `half`.
pub struct Sector {
    pub inner: f64,
    pub outer: f64,
    pub half: f64,
    pub span: f64,
}

/// A point that lies on no surface, in the coordinates in which it has y = 0.
#[derive(Clone, Copy)]
pub struct View {
    pub from_axis: f64,
    pub z: f64,
    /// The angles of the sector's two flat walls, between −π and π.
    pub walls: [f64; 2],
}

/// 4π μ₀H for a polarisation of 1 along x, and for one along y.
type Columns = [Vector; 2];

impl Sector {
    pub fn is_whole(&self) -> bool {
        self.span >= TAU
    }

    pub fn holds(&self, view: View) -> bool {
        let is_in_arc = intervals(view.walls, self.span).iter().any(|[from, to]| *from < 0.0 && 0.0 < *to);
        (self.inner..self.outer).contains(&view.from_axis) && view.z.abs() < self.half && (self.is_whole() || is_in_arc)
    }

    /// μ₀H. It and the polarisation are in the coordinates of the view.
    pub fn stray_field(&self, view: View, [jx, jy, jz]: Vector) -> Vector {
        let mut columns = [[0.0; 3]; 2];
        for (radius, side) in self.round_walls() {
            match self.is_whole() {
                true => self.add_whole_wall(&mut columns, view, radius, side),
                false => self.add_curved_wall(&mut columns, view, radius, side),
            }
        }
        if !self.is_whole() {
            self.add_flat_wall(&mut columns, view, view.walls[0], -1.0);
            self.add_flat_wall(&mut columns, view, view.walls[1], 1.0);
        }
        let [x, y] = columns.map(|column| scaled(0.25 / PI, column));
        let mut field = scaled(jz, [x[2], y[2], -f64::from(self.holds(view)) - (x[0] + y[1])]);
        add(&mut field, jx, x);
        add(&mut field, jy, y);
        field
    }

    /// Each one's radius, and 1 if it faces away from the axis or −1.
    fn round_walls(&self) -> impl Iterator<Item = (f64, f64)> {
        [(self.outer, 1.0), (self.inner, -1.0)].into_iter().filter(|(radius, _)| *radius > 0.0)
    }

    fn beyond_ends(&self, view: View) -> f64 {
        (view.z.abs() - self.half).max(0.0)
    }

    /// Visits the lines of a round wall: the normal, the point's offset, the line's integrals and its width.
    fn over_round_wall(
        &self,
        view: View,
        radius: f64,
        angles: [f64; 2],
        mut visit: impl FnMut([f64; 2], [f64; 2], Line, f64),
    ) {
        let gap = view.from_axis - radius;
        let width = singular_angle(gap.hypot(self.beyond_ends(view)), radius, view.from_axis);
        graded(angles, width, 1.0, |angle, weight| {
            let (half_sin, half_cos) = (0.5 * angle).sin_cos();
            let (sin, versine) = (2.0 * half_sin * half_cos, 2.0 * half_sin * half_sin);
            let [x, y] = [gap + radius * versine, -radius * sin];
            visit([1.0 - versine, sin], [x, y], Line::new(x * x + y * y, view.z, self.half), radius * weight);
        });
    }

    fn add_curved_wall(&self, columns: &mut Columns, view: View, radius: f64, side: f64) {
        for angles in intervals(view.walls, self.span) {
            self.over_round_wall(view, radius, angles, |normal, offset, line, width| {
                add_line(columns, normal, offset, &line, side * width);
            });
        }
    }

    /// The wall's two halves are mirror images. The mixed term is integrated by parts, to keep its digits near the axis.
    fn add_whole_wall(&self, columns: &mut Columns, view: View, radius: f64, side: f64) {
        self.over_round_wall(view, radius, [0.0, PI], |[cos, sin], [x, y], line, width| {
            let (charge, across, [a, b]) = (2.0 * side * width, line.across(), line.ends.map(f64::recip));
            columns[0][0] += charge * cos * x * across;
            columns[1][1] += charge * sin * y * across;
            columns[0][2] += charge * radius * view.from_axis * sin * sin * line.along() * (a * a + a * b + b * b);
        });
    }

    fn add_flat_wall(&self, columns: &mut Columns, view: View, angle: f64, side: f64) {
        let (sin, cos) = angle.sin_cos();
        let (foot, height) = (view.from_axis * cos, -view.from_axis * sin);
        let width = height.hypot(self.beyond_ends(view));
        graded([self.inner - foot, self.outer - foot], width, f64::INFINITY, |along, weight| {
            let line = Line::new(along * along + height * height, view.z, self.half);
            add_line(
                columns,
                [-sin, cos],
                [-along * cos - height * sin, height * cos - along * sin],
                &line,
                side * weight,
            );
        });
    }

    /// μ₀H by plain quadrature of the charges on all the faces, in the sector's own coordinates. `None` on a face.
    pub fn stray_field_by_quadrature(&self, point: Vector, polarisation: Vector) -> Option<Vector> {
        let (mut field, eighths) = ([0.0; 3], (8.0 * self.span / TAU).ceil() as usize);
        let steps = [self.outer - self.inner, self.span, 2.0 * self.half];
        for (axis, end) in [0, 1, 2].into_iter().flat_map(|axis| [(axis, 0.0), (axis, 1.0)]) {
            if (axis == 1 && self.is_whole()) || (axis == 0 && end == 0.0 && self.inner == 0.0) {
                continue;
            }
            let on_face = |[a, b]: [f64; 2]| [[end, a, b], [b, end, a], [b, a, end]][axis];
            let pieces = [if axis == 1 { 1 } else { eighths }, 1];
            let place = |parts: [f64; 2]| self.place(on_face(parts)).0;
            refined(
                pieces,
                place,
                |at| length(difference(point, at)),
                |parts, weight| {
                    let (at, volume) = self.place(on_face(parts));
                    let mut normal = [0.0; 3];
                    normal[axis] = 2.0 * end - 1.0;
                    let depth = steps[axis] * if axis == 1 { at[0].hypot(at[1]) } else { 1.0 };
                    let charge = dot(polarisation, turned_about_z(normal, on_face(parts)[1] * self.span));
                    let offset = difference(point, at);
                    add(&mut field, charge * weight * volume / (depth * 4.0 * PI * length(offset).powi(3)), offset);
                },
            )?;
        }
        Some(field)
    }
}

fn add_line(columns: &mut Columns, normal: [f64; 2], [x, y]: [f64; 2], line: &Line, width: f64) {
    let across = line.across();
    let field = [x * across, y * across, line.along()];
    add(&mut columns[0], normal[0] * width, field);
    add(&mut columns[1], normal[1] * width, field);
}

impl Solid for Sector {
    fn place(&self, [u, v, w]: Vector) -> (Vector, f64) {
        let (wall, radius) = (self.outer - self.inner, self.inner + u * (self.outer - self.inner));
        (
            turned_about_z([radius, 0.0, (2.0 * w - 1.0) * self.half], v * self.span),
            wall * radius * self.span * 2.0 * self.half,
        )
    }

    fn sphere(&self) -> (Vector, f64) {
        let centre = if self.span > 2.0 { [0.0; 3] } else { self.place([0.5; 3]).0 };
        let reach = |end: f64| length(difference(self.place([end, 0.0, 0.0]).0, centre));
        (centre, reach(0.0).max(reach(1.0)))
    }

    fn axes(&self) -> [(f64, usize); 3] {
        let around = (0.5 * self.outer * self.span, 2 + (4.0 * self.span) as usize);
        [(0.5 * (self.outer - self.inner), 1), around, (self.half, 0)]
    }
}
