//! Equipotentials and curves of equal field, as in the paper's Figs. 5 to 20.

use num_complex::Complex64;

use super::charges::Charges;
use super::contour::{Contour, Piece};
use super::section::Section;
use crate::Result;
use crate::fem::{Constraints, Geometry, Mesh, Outline, Point, Space, Symmetry};
use crate::interface::{Cells, Field, Quantity, Scale};

/// Parts of the section's size: the edge of a triangle, the least radius left out round the cable, and the half
/// thickness with which a thin side is left out.
const EDGE: f64 = 1.0 / 23.0;
const CABLE_HOLE: f64 = 1.0 / 150.0;
const SIDE_HOLE: f64 = 1.0 / 500.0;
/// The field jumps at a conductor, so a point on one moves this part of the way to the middle of its triangle.
const NUDGE: f64 = 0.3;

pub(super) fn field(section: &Section, charges: &dyn Charges) -> Result<Field> {
    let space = Space::new(&mesh(section)?, 1, Symmetry::Planar(1.0), &Constraints::fixed(&[]))?;
    let mut field = space.picture("section", 2).field;
    field.length_unit = "a".to_owned();
    let mut points: Vec<Complex64> = field.points.iter().map(|&[x, y, _]| Complex64::new(x, y)).collect();
    let on_wall = 1e-6 * section.size();
    let mut is_on_wall: Vec<bool> = points.iter().map(|&point| section.clearance(point) < on_wall).collect();
    if let Cells::Triangles(triangles) = &field.cells {
        for corners in triangles {
            let middle = corners.iter().map(|&corner| points[corner]).sum::<Complex64>() / 3.0;
            for &corner in corners.iter().filter(|&&corner| std::mem::take(&mut is_on_wall[corner])) {
                points[corner] = points[corner] + NUDGE * (middle - points[corner]);
            }
        }
    }

    let values = points.iter().map(|&point| charges.at(point));
    let (potentials, fields): (Vec<f64>, Vec<Point>) = values.map(|(potential, field)| (potential, xy(field))).unzip();
    field.points = points.iter().map(|point| [point.re, point.im, 0.0]).collect();
    let [left, right, _] = view(section);
    let earth = Piece::Line { from: left.into(), to: right.into() };
    field.outlines = section.surroundings().chain([&earth]).chain(&section.cable.shield).map(trace).collect();
    Ok(field
        .outlined(trace(&section.cable.inner_conductor()))
        .with(Quantity::scalar("potential_ratio", "", potentials).mapped("Potential φ/U", Scale::Decades(5)))
        .with(Quantity::vector("field_ratio", "", &fields).mapped("Electric field a·E/U", Scale::Decades(5))))
}

/// The least and greatest x, and the greatest y.
fn view(section: &Section) -> [f64; 3] {
    let [left, right, top] = section.bounds();
    let margin = if section.wall.is_some() { 0.0 } else { 0.6 * section.size() };
    [left - margin, right + margin, top + margin]
}

fn mesh(section: &Section) -> Result<Mesh> {
    let [left, right, top] = view(section);
    let size = top.max(right - left);
    let mut geometry = Geometry::new(EDGE * size);
    geometry
        .region("air", section.wall.as_ref().map_or_else(|| Outline::rectangle([left, 0.0], [right, top]), outline));
    for body in &section.bodies {
        geometry.hole("body", outline(&body.contour));
    }
    let thickness = SIDE_HOLE * size;
    for [from, to] in section.sides.as_flattened().iter().map(Piece::ends) {
        let low = [from.re.min(to.re) - thickness, from.im.min(to.im) - thickness];
        geometry
            .hole("body", Outline::rectangle(low, [from.re.max(to.re) + thickness, from.im.max(to.im) + thickness]));
    }
    let (centre, radius) = (xy(section.cable.centre), (1.3 * section.cable.radius).max(CABLE_HOLE * size));
    geometry.hole("cable", Outline::circle(centre, radius)).grade_towards(centre, 0.1 * radius, 0.3);
    geometry.mesh()
}

fn outline(contour: &Contour) -> Outline {
    let start = Outline::starting_at(xy(contour.0[0].at(0.0)));
    contour.0.iter().fold(start, |outline, piece| outline.arc_to(xy(piece.at(1.0)), piece.sweep()))
}

fn trace(piece: &Piece) -> Vec<Point> {
    let steps = if piece.sweep() == 0.0 { 1 } else { 60 };
    (0..=steps).map(|step| xy(piece.at(f64::from(step) / f64::from(steps)))).collect()
}

fn xy(point: Complex64) -> Point {
    [point.re, point.im]
}
