//! The built-in cross-sections that finite elements solve, each meshed for the modes that are asked for.

use std::f64::consts::PI;

use super::declaration::{Family, Input, Section};
use crate::Result;
use crate::error::require;
use crate::fem::{Geometry, Mesh, Outline, Point};

/// The highest mode's phase across a triangle. At order 8 it leaves cut-offs good to 1e-7.
const PHASE_PER_EDGE: f64 = 6.0;
/// The field is singular at a ridge's edge. Triangles there are this part of the smallest dimension.
const SIZE_AT_AN_EDGE: f64 = 2e-4;
const GROWTH_FROM_AN_EDGE: f64 = 1.2;
const MOST_ASPECT: f64 = 1000.0;

pub(super) fn mesh(input: &Input) -> Result<Mesh> {
    drawing(input)?.mesh()
}

fn drawing(input: &Input) -> Result<Geometry> {
    let (radius, width, height) = (input.radius_m, input.width_m, input.height_m);
    Ok(if input.section == Section::Circular {
        let mut geometry = Geometry::new(edge_length(input, PI * radius * radius, 2.0 * PI * radius).min(radius));
        geometry.region("inside", Outline::circle([0.0; 2], radius));
        geometry
    } else {
        let (corners, edges) = polygon(input)?;
        let sides = || corners.iter().zip(corners.iter().cycle().skip(1));
        let area = sides().map(|(a, b)| 0.5 * (a[0] * b[1] - a[1] * b[0])).sum();
        let lengths = || sides().map(|(a, b)| (a[0] - b[0]).hypot(a[1] - b[1]));
        let smallest = lengths().chain(edges.first().map(|_| gap(input))).fold(f64::INFINITY, f64::min);
        require!(
            width.max(height) <= MOST_ASPECT * smallest,
            "the section's dimensions differ by more than {MOST_ASPECT} times"
        );
        let mut geometry = Geometry::new(edge_length(input, area, lengths().sum()));
        geometry.region("inside", Outline::polygon(&corners));
        for edge in edges {
            geometry.grade_towards(edge, SIZE_AT_AN_EDGE * smallest, GROWTH_FROM_AN_EDGE);
        }
        geometry
    })
}

/// From the highest cut-off, which Weyl's law N = (A·k² ± P·k)/4π estimates with every mode taken as a pair.
fn edge_length(input: &Input, area: f64, perimeter: f64) -> f64 {
    let wall_term = if input.family == Family::Te { perimeter } else { -perimeter };
    let count = 2.0 * input.modes as f64 + 2.0;
    PHASE_PER_EDGE * 2.0 * area / ((wall_term * wall_term + 16.0 * PI * area * count).sqrt() - wall_term)
}

fn gap(input: &Input) -> f64 {
    input.height_m - input.section.ridges() as f64 * input.ridge_height_m
}

/// The corners, counter-clockwise about the middle of the box, and those that are the edges of a ridge.
fn polygon(input: &Input) -> Result<(Vec<Point>, Vec<Point>)> {
    let (count, x, y) = (input.section.ridges(), input.width_m / 2.0, input.height_m / 2.0);
    let (side, top) = (input.ridge_width_m / 2.0, input.ridge_height_m - y);
    require!(count == 0 || side < x, "ridge_width_m must be less than width_m");
    require!(code: "no-gap", gap(input) > 0.0, "ridge_height_m leaves no gap within height_m");
    let (mut corners, mut edges) = (Vec::new(), Vec::new());
    for (wall, turn) in [1.0, -1.0].into_iter().enumerate() {
        let ridge = [[-side, -y], [-side, top], [side, top], [side, -y]].map(|[x, y]| [turn * x, turn * y]);
        corners.push([-turn * x, -turn * y]);
        if wall < count {
            corners.extend(ridge);
            edges.extend(&ridge[1..3]);
        }
        corners.push([turn * x, -turn * y]);
    }
    Ok((corners, edges))
}
