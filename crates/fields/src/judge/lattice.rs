//! Points on a grid of boxes, and the cells or the rows of a table that they fall to.

use std::ops::Range;

use crate::error::require;
use crate::mesh::bounds;
use crate::vector::{Vector, cross, difference, dot, scaled, sum};
use crate::{Mesh, Result};

/// A point belongs to a simplex until a barycentric coordinate is this far below zero.
const ROUND_OFF: f64 = 1e-3;
/// The same for the simplices of a cell whose faces may be warped.
const WARP: f64 = 0.1;
/// The boxes that may be visited, for each box and cell. Only cells that lie on top of each other need more.
const MOST_VISITS: usize = 500;

pub(super) struct Lattice {
    low: Vector,
    /// Boxes in a metre. It is 0 across a section.
    density: Vector,
    pub counts: [usize; 3],
    /// One in each box, with x running fastest.
    pub points: Vec<Vector>,
}

impl Lattice {
    /// About `count` boxes along `axes`. Each point is its box's centre, unless they are `scattered`.
    pub fn new([low, high]: [Vector; 2], axes: &[usize], count: usize, is_scattered: bool) -> Self {
        let spans = difference(high, low);
        let side = (axes.iter().map(|&k| spans[k]).product::<f64>() / count as f64).powf(1.0 / axes.len() as f64);
        // However thin the box is, no axis has many more than its share.
        let even = (count as f64).powf(1.0 / axes.len() as f64);
        let along = |k: usize| (spans[k] / side).min(4.0 * even).max(even / 4.0).max(1.0).round() as usize;
        let counts = [0, 1, 2].map(|k| if axes.contains(&k) { along(k) } else { 1 });
        let density = [0, 1, 2].map(|k| if axes.contains(&k) { counts[k] as f64 / spans[k] } else { 0.0 });
        let point = |place: usize| {
            let at = [place % counts[0], place / counts[0] % counts[1], place / counts[0] / counts[1]];
            let inside = |k: usize| if is_scattered { scattered(3 * place + k) } else { 0.5 };
            [0, 1, 2].map(|k| low[k] + if axes.contains(&k) { (at[k] as f64 + inside(k)) / density[k] } else { 0.0 })
        };
        Self { low, density, counts, points: (0..counts.iter().product::<usize>()).map(point).collect() }
    }

    /// The length of the longest side of a box.
    pub fn side(&self) -> f64 {
        self.density.iter().filter(|density| **density > 0.0).map(|density| density.recip()).fold(0.0, f64::max)
    }

    /// The boxes along each axis that reach into these bounds.
    #[inline]
    fn near(&self, [low, high]: [Vector; 2]) -> [Range<usize>; 3] {
        [0, 1, 2].map(|k| {
            let [first, last] = [low, high].map(|end| (end[k] - self.low[k]) * self.density[k]);
            first as usize..((last + 1.0) as usize).min(self.counts[k])
        })
    }

    #[inline]
    fn each_of(&self, [xs, ys, zs]: [Range<usize>; 3], mut visit: impl FnMut(usize)) {
        for k in zs {
            for j in ys.clone() {
                xs.clone().for_each(|i| visit(i + self.counts[0] * (j + self.counts[1] * k)));
            }
        }
    }

    pub fn box_of(&self, point: Vector) -> Option<usize> {
        let mut found = None;
        self.each_of(self.near([point; 2]), |place| found = Some(place));
        found
    }

    /// Gives each point that has no cell yet the one that holds it. Cells are taken as straight, and are `moved` first.
    pub fn locate(&self, mesh: &Mesh, moved: impl Fn(Vector) -> Vector, cells: &mut [Option<u32>]) -> Result<()> {
        let (mut visits, is_flat) = (0_usize, mesh.dimension() == 2);
        let across = self.density.map(|density| f64::from(u8::from(density == 0.0)));
        for cell in 0..mesh.kinds.len() {
            let (simplices, nodes) = (mesh.element(cell).shape.simplices(), mesh.corners_of(cell));
            let mut corners = [[0.0; 3]; 8];
            corners.iter_mut().zip(nodes).for_each(|(corner, &node)| *corner = moved(mesh.points[node as usize]));
            let [low, high] = bounds(corners[..nodes.len()].iter().copied());
            let slack = if is_flat || simplices.len() == 1 { ROUND_OFF } else { WARP };
            let holds = |point: Vector, simplex: &[usize; 4]| {
                let [origin, a, b, c] = simplex.map(|k| corners[k]);
                let [a, b, c, point] = [a, b, c, point].map(|own| difference(own, origin));
                let c = if is_flat { across } else { c };
                let volume = dot(a, cross(b, c));
                let [u, v, w] = [cross(b, c), cross(c, a), cross(a, b)].map(|normal| dot(normal, point) / volume);
                let w = if is_flat { 0.0 } else { w };
                [u, v, w, 1.0 - u - v - w].iter().all(|own| *own >= -slack)
            };
            self.each_of(self.near([low, high]), |place| {
                visits += 1;
                if cells[place].is_none() {
                    let point = self.points[place];
                    let is_near =
                        (0..3).all(|k| (low[k]..=high[k]).contains(&point[k]) || (is_flat && across[k] > 0.0));
                    cells[place] = (is_near && simplices.iter().any(|own| holds(point, own))).then_some(cell as u32);
                }
            });
            require!(visits <= MOST_VISITS * (self.points.len() + cell), "the cells lie on top of each other");
        }
        Ok(())
    }

    /// For each point, the nearest of `rows` within `radius`. Of the rows in one box, only the last is looked at.
    pub fn nearest(&self, rows: impl Iterator<Item = (usize, Vector)>, radius: f64) -> Vec<Option<u32>> {
        let mut in_box = vec![None; self.points.len()];
        rows.filter_map(|row| Some((self.box_of(row.1)?, row))).for_each(|(place, row)| in_box[place] = Some(row));
        let mut found = vec![(radius * radius, None); self.points.len()];
        for (row, point) in in_box.into_iter().flatten() {
            self.each_of(self.near([-radius, radius].map(|side| sum(point, scaled(side, [1.0; 3])))), |place| {
                let apart = difference(self.points[place], point);
                let square: f64 = (0..3).filter(|&k| self.density[k] > 0.0).map(|k| apart[k] * apart[k]).sum();
                if square <= found[place].0 {
                    found[place] = (square, Some(row as u32));
                }
            });
        }
        found.into_iter().map(|own| own.1).collect()
    }
}

/// A number from 0 to 1 that looks random and is the same on every machine, by the mixer of SplitMix64.
fn scattered(seed: usize) -> f64 {
    let mixed = (seed as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let mixed = (mixed ^ mixed >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    ((mixed ^ mixed >> 31) >> 11) as f64 / (1_u64 << 53) as f64
}
