//! A drawing of regions, and the size of the triangles that are to fill it.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use super::Periodicity;
use super::curve::Curve;
use super::point::{Point, complex, polar};
use crate::Result;
use crate::error::require;

/// A closed path of lines and arcs, in either sense. A straight line closes it.
#[derive(Clone, Debug)]
pub(crate) struct Outline {
    /// Each corner, and the sweep of the curve that leads to it.
    corners: Vec<(Complex64, f64)>,
}

impl Outline {
    pub fn starting_at(start: Point) -> Self {
        Self { corners: vec![(complex(start), 0.0)] }
    }

    pub fn line_to(self, end: Point) -> Self {
        self.arc_to(end, 0.0)
    }

    /// An arc that turns through `sweep` radians, positive counter-clockwise and less than a turn.
    pub fn arc_to(mut self, end: Point, sweep: f64) -> Self {
        self.corners.push((complex(end), sweep));
        self
    }

    pub fn polygon(corners: &[Point]) -> Self {
        Self { corners: corners.iter().map(|&corner| (complex(corner), 0.0)).collect() }
    }

    /// From two opposite corners.
    pub fn rectangle([x0, y0]: Point, [x1, y1]: Point) -> Self {
        Self::polygon(&[[x0, y0], [x1, y0], [x1, y1], [x0, y1]])
    }

    pub fn circle([x, y]: Point, radius: f64) -> Self {
        Self::starting_at([x + radius, y]).arc_to([x - radius, y], PI).arc_to([x + radius, y], PI)
    }

    /// Part of a ring about the origin, less than a turn. The inner radius may be 0.
    pub fn sector([inner, outer]: [f64; 2], [from, to]: [f64; 2]) -> Self {
        let rim = Self::starting_at(polar(outer, from)).arc_to(polar(outer, to), to - from);
        rim.line_to(polar(inner, to)).arc_to(polar(inner, from), from - to)
    }

    /// Turned about the origin.
    pub fn rotated(mut self, angle: f64) -> Self {
        self.corners.iter_mut().for_each(|(corner, _)| *corner *= Complex64::cis(angle));
        self
    }

    /// Its curves, less those whose ends are within `tolerance` of each other.
    pub(super) fn curves(&self, tolerance: f64) -> Vec<Curve> {
        let ends = self.corners.iter().cycle().skip(1);
        let curves = self.corners.iter().zip(ends).map(|(&(start, _), &(end, sweep))| Curve { start, end, sweep });
        curves.filter(|curve| (curve.end - curve.start).norm() > tolerance).collect()
    }
}

pub(super) struct Layer {
    pub name: String,
    pub outline: Outline,
    pub is_hole: bool,
    pub size: f64,
}

/// Outlines painted one over another: where they overlap, the later one holds. They may cross and share edges.
///
/// Each name also names a boundary: the edges of the mesh that lie on the outlines of that name.
pub(crate) struct Geometry {
    pub(super) layers: Vec<Layer>,
    pub(super) periodicity: Option<Periodicity>,
    /// The largest angle that one edge may turn through, in radians.
    pub arc_step: f64,
    size: f64,
    size_limits: Vec<Box<dyn Fn(Point) -> f64>>,
}

impl Geometry {
    /// An empty drawing, whose triangles will have edges of about `size` or less.
    pub fn new(size: f64) -> Self {
        Self { layers: Vec::new(), periodicity: None, arc_step: PI / 4.0, size, size_limits: Vec::new() }
    }

    /// Paints a region. Several outlines may share a name.
    pub fn region(&mut self, name: &str, outline: Outline) -> &mut Self {
        self.layers.push(Layer { name: name.to_owned(), outline, is_hole: false, size: self.size });
        self
    }

    /// Paints an area that is not meshed.
    pub fn hole(&mut self, name: &str, outline: Outline) -> &mut Self {
        self.layers.push(Layer { name: name.to_owned(), outline, is_hole: true, size: self.size });
        self
    }

    /// Sets the size along the outline that was painted last, and in what stays visible of it.
    pub fn sized(&mut self, size: f64) -> &mut Self {
        self.layers.last_mut().into_iter().for_each(|layer| layer.size = size);
        self
    }

    /// Grades towards a corner: the size is `size` there, and grows by `growth` times the distance.
    pub fn grade_towards(&mut self, [x, y]: Point, size: f64, growth: f64) -> &mut Self {
        self.limit_size(move |point| size + growth * (point[0] - x).hypot(point[1] - y))
    }

    /// Bounds the size by any function of position.
    pub fn limit_size(&mut self, size: impl Fn(Point) -> f64 + 'static) -> &mut Self {
        self.size_limits.push(Box::new(size));
        self
    }

    /// Gives matching nodes to the sides that this motion takes one to the other.
    pub fn periodic(&mut self, periodicity: Periodicity) -> &mut Self {
        self.periodicity = Some(periodicity);
        self
    }

    pub(super) fn size_at(&self, at: Complex64, layer_size: f64) -> f64 {
        self.size_limits.iter().map(|limit| limit([at.re, at.im])).fold(layer_size, f64::min)
    }

    /// Checks the drawing, and gives the distance within which two of its points are one.
    pub(super) fn tolerance(&self) -> Result<f64> {
        require!(self.arc_step > 1e-4 && self.arc_step <= PI / 2.0, "an edge must turn through between 1e-4 and π/2");
        for Layer { name, outline, size, .. } in &self.layers {
            let is_sound = outline.corners.iter().all(|(corner, sweep)| corner.is_finite() && sweep.abs() < TAU);
            require!(is_sound, "the outline of `{name}` has a point that is not finite, or an arc of a turn or more");
            require!(*size > 0.0, "the mesh size of `{name}` must be above 0");
        }
        let corners = self.layers.iter().flat_map(|layer| &layer.outline.corners);
        let corners: Vec<Point> = corners.map(|(corner, _)| [corner.re, corner.im]).collect();
        require!(!corners.is_empty(), "the geometry is empty");
        Ok(1e-10 * super::extent(&corners))
    }
}
