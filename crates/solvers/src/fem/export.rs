//! Solutions as [`Field`]s: curved triangles cut into straight ones.

use std::f64::consts::TAU;

use super::element::on_edge;
use super::{At, Point, Space, polar};
use crate::interface::{Cells, Field, Quantity};

/// The points of a field, at which quantities are sampled. Regions share no points, so jumps stay sharp.
pub(crate) struct Picture<'a> {
    points: Vec<At<'a>>,
    /// The points, cells and outlines, with no quantity yet.
    pub field: Field,
}

impl Space {
    /// Cuts each edge into `divisions` parts. The outlines are the edges of the regions.
    pub fn picture(&self, name: &str, divisions: usize) -> Picture<'_> {
        let n = divisions.max(1);
        let (mut points, mut triangles, mut known) = (Vec::new(), Vec::new(), std::collections::BTreeMap::new());
        for (index, triangle) in self.mesh.triangles.iter().enumerate() {
            let mut vertex = |[i, j]: [usize; 2]| {
                // A point is known by its corners and their weights, whichever triangle it is reached from.
                let weights = [n - i - j, i, j];
                let mut name = [0, 1, 2].map(|k| (weights[k] > 0).then_some((triangle.corners[k], weights[k])));
                name.sort_unstable();
                *known.entry((triangle.region, name)).or_insert_with(|| {
                    points.push(self.inside(index, [i as f64 / n as f64, j as f64 / n as f64]));
                    points.len() - 1
                })
            };
            for (i, j) in (0..n).flat_map(|i| (0..n - i).map(move |j| (i, j))) {
                triangles.push([[i, j], [i + 1, j], [i, j + 1]].map(&mut vertex));
                if i + j + 1 < n {
                    triangles.push([[i + 1, j], [i + 1, j + 1], [i, j + 1]].map(&mut vertex));
                }
            }
        }
        let positions: Vec<Point> = points.iter().map(|at| at.position).collect();
        let mut field = Field::planar(name, "m", &positions, Cells::Triangles(triangles));
        if self.symmetry == super::Symmetry::Axisymmetric {
            field.axes = ["r", "z"];
        }
        for sharing in self.mesh.edges().chunk_by(|a, b| a.0 == b.0) {
            let region = |k: usize| sharing.get(k).map(|(_, side)| self.mesh.triangles[side.0].region);
            if region(0) != region(1) {
                let (map, edge) = (self.mesh.map(sharing[0].1.0), sharing[0].1.1);
                field = field.outlined((0..=n).map(|k| map.at(on_edge(edge, k as f64 / n as f64)).0));
            }
        }
        Picture { points, field }
    }
}

impl Picture<'_> {
    pub fn scalar(&self, name: &str, unit: &str, value: impl Fn(&At) -> f64) -> Quantity {
        Quantity::scalar(name, unit, self.points.iter().map(value).collect())
    }

    pub fn vector(&self, name: &str, unit: &str, value: impl Fn(&At) -> [f64; 2]) -> Quantity {
        Quantity::vector(name, unit, &self.points.iter().map(value).collect::<Vec<_>>())
    }

    /// Turns about the origin whatever lies within `radius` of it: a rotor. Vectors are not turned.
    pub fn turn_within(&mut self, radius: f64, angle: f64) {
        let [cos, sin] = polar(1.0, angle);
        let points = self.field.points.iter_mut().map(|point| &mut point[..2]);
        for point in points.chain(self.field.outlines.iter_mut().flatten().map(|point| &mut point[..])) {
            if point[0].hypot(point[1]) < radius {
                (point[0], point[1]) = (cos * point[0] - sin * point[1], sin * point[0] + cos * point[1]);
            }
        }
    }
}

/// The whole machine from the picture of one of its `sectors`. Each copy's values are `sign` times the last one's:
/// −1 for an antiperiodic field.
pub(crate) fn whole_turn(sector: &Field, sectors: usize, sign: f64) -> Field {
    let turned = |[x, y]: Point, copy: usize| {
        let [cos, sin] = polar(1.0, TAU * copy as f64 / sectors as f64);
        [cos * x - sin * y, sin * x + cos * y]
    };
    let turned_3d = |&[x, y, z]: &[f64; 3], copy| [turned([x, y], copy)[0], turned([x, y], copy)[1], z];
    // The sides of the sector are no edges of the whole.
    let is_side = |line: &Vec<Point>| {
        let close = |a: Point, b: Point| (a[0] - b[0]).hypot(a[1] - b[1]) <= 1e-9 * a[0].hypot(a[1]);
        let images = [1, sectors - 1].map(|copy| turned(line[0], copy));
        let ends_at = |other: &Vec<Point>, k: usize| other.last().is_some_and(|&end| close(end, images[k]));
        let starts_at = |other: &Vec<Point>, copy| line.last().is_some_and(|&end| close(other[0], turned(end, copy)));
        sector.outlines.iter().any(|other| {
            (ends_at(other, 0) && starts_at(other, 1)) || (ends_at(other, 1) && starts_at(other, sectors - 1))
        })
    };
    let edges: Vec<_> = sector.outlines.iter().filter(|line| !is_side(line)).collect();
    let mut whole = Field { outlines: edges.iter().copied().cloned().collect(), ..sector.clone() };
    for copy in 1..sectors {
        let (first, factor) = (whole.points.len(), sign.powi(copy as i32));
        whole.points.extend(sector.points.iter().map(|point| turned_3d(point, copy)));
        whole.outlines.extend(edges.iter().map(|line| line.iter().map(|&point| turned(point, copy)).collect()));
        if let (Cells::Triangles(all), Cells::Triangles(own)) = (&mut whole.cells, &sector.cells) {
            all.extend(own.iter().map(|triangle| triangle.map(|corner| first + corner)));
        }
        for (all, own) in whole.quantities.iter_mut().zip(&sector.quantities) {
            match own.components {
                3 => all
                    .values
                    .extend(own.values.as_chunks().0.iter().flat_map(|v| turned_3d(v, copy)).map(|x| factor * x)),
                _ => all.values.extend(own.values.iter().map(|x| factor * x)),
            }
        }
    }
    whole
}
