//! Meshes of curved triangles, with named regions and boundaries.

mod adequacy;
mod arrangement;
mod contact;
mod curve;
mod geometry;
mod grids;
mod point;
mod section;
mod shape;
mod topology;
mod triangulate;

use std::collections::BTreeMap;

pub(crate) use geometry::{Geometry, Outline};
pub(crate) use grids::subdivide;
use num_complex::Complex64;
pub(crate) use point::{Point, polar};
use point::{complex, point};
pub(super) use shape::Map;
use shape::{Bend, Shape};

use super::element::on_edge;
use crate::Result;
use crate::error::{require, unknown};

/// The name, in every mesh, of the whole boundary of the meshed area.
pub(crate) const BORDER: &str = "(border)";

pub(super) const MOST_TRIANGLES: usize = 2_000_000;

/// The motion that takes one side of a periodic cell to the other.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Periodicity {
    /// About the origin, in radians.
    Rotation(f64),
    Translation(Point),
}

impl Periodicity {
    pub(super) fn image(self, of: Point) -> Point {
        point(match self {
            Self::Rotation(angle) => complex(of) * Complex64::cis(angle),
            Self::Translation(shift) => complex(of) + complex(shift),
        })
    }
}

#[derive(Clone, Debug)]
pub(super) struct Triangle {
    /// Counter-clockwise. Edge k runs from corner k to the next.
    pub corners: [usize; 3],
    pub region: usize,
    shape: Shape,
}

impl Triangle {
    pub fn ends(&self, edge: usize) -> [usize; 2] {
        [self.corners[edge], self.corners[(edge + 1) % 3]]
    }
}

/// An edge, as a triangle and one of its three edges.
pub(super) type Side = (usize, usize);

#[derive(Clone, Debug)]
pub(crate) struct Mesh {
    pub(super) points: Vec<Point>,
    pub(super) triangles: Vec<Triangle>,
    pub(super) regions: Vec<String>,
    boundaries: BTreeMap<String, Vec<Side>>,
    /// In a user's mesh, the regions that make up each named surface.
    surfaces: BTreeMap<String, Vec<usize>>,
}

/// An edge's ends in an order that both of its triangles agree on.
pub(super) fn key([a, b]: [usize; 2]) -> [usize; 2] {
    [a.min(b), a.max(b)]
}

/// The place of `name` in `names`, to which it is added if it is new.
fn intern(names: &mut Vec<String>, name: &str) -> usize {
    names.iter().position(|known| known == name).unwrap_or_else(|| {
        names.push(name.to_owned());
        names.len() - 1
    })
}

impl Mesh {
    /// Checks that the triangles fit together, and finds the border.
    fn new(points: Vec<Point>, triangles: Vec<Triangle>, regions: Vec<String>) -> Result<Self> {
        require!(!triangles.is_empty(), "the mesh has no triangles");
        require!(triangles.len() <= MOST_TRIANGLES, "the mesh has more than {MOST_TRIANGLES} triangles");
        let mut mesh = Self { points, triangles, regions, boundaries: BTreeMap::new(), surfaces: BTreeMap::new() };
        let mut border = Vec::new();
        for sharing in mesh.edges().chunk_by(|a, b| a.0 == b.0) {
            match sharing {
                [(_, side)] => border.push(*side),
                [(_, a), (_, b)] if mesh.ends(*a) != mesh.ends(*b) => {}
                _ => require!(false, "triangles overlap at the point {:?}", mesh.points[sharing[0].0[0]]),
            }
        }
        mesh.boundaries.insert(BORDER.to_owned(), border);
        Ok(mesh)
    }

    /// Every side of every triangle, sorted by its [`key`].
    pub(super) fn edges(&self) -> Vec<([usize; 2], Side)> {
        let sides = || (0..self.triangles.len()).flat_map(|triangle| (0..3).map(move |edge| (triangle, edge)));
        // Sorting by counting, on the lower corner, leaves only the few sides of each corner to compare.
        let mut ends = vec![0; self.points.len() + 1];
        sides().for_each(|side| ends[key(self.ends(side))[0] + 1] += 1);
        (1..ends.len()).for_each(|corner| ends[corner] += ends[corner - 1]);
        let mut edges = vec![([0; 2], (0, 0)); 3 * self.triangles.len()];
        for side in sides() {
            let key = key(self.ends(side));
            edges[ends[key[0]]] = (key, side);
            ends[key[0]] += 1;
        }
        edges.chunk_by_mut(|a, b| a.0[0] == b.0[0]).for_each(<[_]>::sort_unstable);
        edges
    }

    pub(super) fn ends(&self, (triangle, edge): Side) -> [usize; 2] {
        self.triangles[triangle].ends(edge)
    }

    pub(super) fn map(&self, triangle: usize) -> Map {
        let triangle = &self.triangles[triangle];
        Map::new(triangle.corners.map(|corner| self.points[corner]), &triangle.shape)
    }

    /// The start, middle and end of an edge.
    pub(super) fn trace(&self, (triangle, edge): Side) -> [Point; 3] {
        let map = self.map(triangle);
        [0.0, 0.5, 1.0].map(|t| map.at(on_edge(edge, t)).0)
    }

    /// The mean of a triangle's corners.
    fn middle(&self, triangle: usize) -> Point {
        point(
            self.triangles[triangle].corners.iter().map(|&corner| complex(self.points[corner])).sum::<Complex64>()
                / 3.0,
        )
    }

    /// A point as a message shows it, to about four digits of its larger coordinate.
    pub fn place([x, y]: Point) -> String {
        let decimals = (3.0 - x.abs().max(y.abs()).log10().floor()).clamp(0.0, 15.0) as i32;
        let [x, y] = [x, y].map(|value| (value * 10_f64.powi(decimals)).round() / 10_f64.powi(decimals) + 0.0);
        format!("[{x}, {y}]")
    }

    pub fn region_count(&self) -> usize {
        self.regions.len()
    }

    /// The regions that make up a named surface of a user's mesh. Surfaces may overlap, while regions do not.
    pub fn regions_in(&self, surface: &str) -> Result<&[usize]> {
        let found = self.surfaces.get(surface).map(Vec::as_slice);
        found.ok_or_else(|| unknown("region", surface, self.surfaces.keys().map(String::as_str)))
    }

    pub fn triangle_count(&self) -> usize {
        self.triangles.len()
    }

    /// The diagonal of the box around the corners.
    pub fn extent(&self) -> f64 {
        extent(&self.points)
    }

    /// The number by which [`super::At::region`] knows a region.
    pub fn region(&self, name: &str) -> Result<usize> {
        let found = self.regions.iter().position(|region| region == name);
        found.ok_or_else(|| unknown("region", name, self.regions.iter().map(String::as_str)))
    }

    pub(super) fn boundary(&self, name: &str) -> Result<&[Side]> {
        let found = self.boundaries.get(name).map(Vec::as_slice);
        found.ok_or_else(|| unknown("boundary", name, self.boundaries.keys().map(String::as_str)))
    }

    pub(super) fn border_where(&self, lies_on: &dyn Fn(Point) -> bool) -> Vec<Side> {
        self.boundaries[BORDER].iter().copied().filter(|&side| self.trace(side).into_iter().all(lies_on)).collect()
    }

    /// Names the edges of the border whose ends and middle all pass the test.
    pub fn name_boundary(&mut self, name: &str, lies_on: impl Fn(Point) -> bool) -> Result<()> {
        let sides = self.border_where(&lies_on);
        require!(!sides.is_empty(), "no edge of the mesh lies on the boundary `{name}`");
        self.boundaries.insert(name.to_owned(), sides);
        Ok(())
    }

    /// The mesh with each triangle cut into four. Curved edges keep their shape.
    pub fn refined(&self) -> Result<Self> {
        require!(4 * self.triangles.len() <= MOST_TRIANGLES, "the mesh has more than {MOST_TRIANGLES} triangles");
        let (mut points, mut middles) = (self.points.clone(), vec![[0; 3]; self.triangles.len()]);
        for sharing in self.edges().chunk_by(|a, b| a.0 == b.0) {
            sharing.iter().for_each(|&(_, (triangle, edge))| middles[triangle][edge] = points.len());
            points.push(self.trace(sharing[0].1)[1]);
        }
        let quarters = self.triangles.iter().zip(middles).flat_map(|(parent, [ab, bc, ca])| {
            let [a, b, c] = parent.corners;
            let corners = [[a, ab, ca], [ab, b, bc], [ca, bc, c], [ab, bc, ca]].into_iter();
            corners.zip(parent.shape.quarters()).map(|(corners, shape)| Triangle { corners, shape, ..*parent })
        });
        let halves = |&(triangle, edge): &Side| [(4 * triangle + edge, edge), (4 * triangle + (edge + 1) % 3, edge)];
        let boundaries =
            self.boundaries.iter().map(|(name, sides)| (name.clone(), sides.iter().flat_map(halves).collect()));
        Ok(Self {
            points,
            triangles: quarters.collect(),
            regions: self.regions.clone(),
            boundaries: boundaries.collect(),
            surfaces: self.surfaces.clone(),
        })
    }
}

fn extent(points: &[Point]) -> f64 {
    let [width, height] = [0, 1].map(|axis| {
        let values = points.iter().map(|point| point[axis]);
        values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
    });
    width.hypot(height)
}
