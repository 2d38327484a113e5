//! Trilinear hexahedra and bilinear faces, integrated at their corners.
//!
//! That rule is of second order, and on a rectangular grid links each node to only six others.

use super::network::Link;
use crate::numerics::vector::{Vector, cross, difference, dot};

/// The space between the conductors. Bit k of a corner's place in a cell or face says at which end of axis k it is.
#[derive(Default)]
pub(super) struct Mesh {
    pub points: Vec<Vector>,
    /// The nodes on ideal iron, where the potential is zero.
    pub is_fixed: Vec<bool>,
    pub cells: Vec<[u32; 8]>,
    /// The faces on steel.
    pub faces: Vec<[u32; 4]>,
}

/// The weights of the links between the corners of one cell or face, by their places in it.
struct Corners<const N: usize>([[f64; N]; N]);

impl<const N: usize> Corners<N> {
    /// Adds Σ metric[a][b]·d_a·d_b, where d_a is the rise of the potential from `corner` along axis a.
    #[inline]
    fn add<const AXES: usize>(&mut self, corner: usize, metric: [[f64; AXES]; AXES]) {
        for (a, row) in metric.into_iter().enumerate() {
            self.0[corner][corner ^ (1 << a)] += row.iter().sum::<f64>();
            (0..a).for_each(|b| self.0[corner ^ (1 << a)][corner ^ (1 << b)] -= row[b]);
        }
    }

    #[inline]
    fn for_each_link(&self, nodes: &[u32; N], mut take: impl FnMut(Link)) {
        for a in 0..N {
            for b in 0..a {
                let weight = self.0[a][b] + self.0[b][a];
                if weight != 0.0 {
                    take(Link { nodes: [nodes[a], nodes[b]], weight });
                }
            }
        }
    }
}

impl Mesh {
    /// Hands on the links of ∫|∇φ|² dV, cell by cell.
    pub fn for_each_volume_link(&self, mut take: impl FnMut(Link)) {
        for cell in &self.cells {
            let (points, mut corners) = (cell.map(|node| self.points[node as usize]), Corners([[0.0; 8]; 8]));
            for corner in 0..8 {
                let edge = |bit: usize| difference(points[corner ^ bit], points[corner]);
                let (u, v, w) = (edge(1), edge(2), edge(4));
                let (a, b, c) = (cross(v, w), cross(w, u), cross(u, v));
                let scale = 1.0 / (8.0 * dot(u, a).abs());
                let row = |dual| [scale * dot(dual, a), scale * dot(dual, b), scale * dot(dual, c)];
                corners.add(corner, [row(a), row(b), row(c)]);
            }
            corners.for_each_link(cell, &mut take);
        }
    }

    /// Hands on the links of ∫|∇ₛφ|² dS over a face, and returns its area.
    pub fn for_each_face_link(&self, face: &[u32; 4], take: impl FnMut(Link)) -> f64 {
        let (points, mut corners, mut area) =
            (face.map(|node| self.points[node as usize]), Corners([[0.0; 4]; 4]), 0.0);
        for corner in 0..4 {
            let [u, v] = [1, 2].map(|bit| difference(points[corner ^ bit], points[corner]));
            let spanned = dot(cross(u, v), cross(u, v)).sqrt();
            let metric = [[dot(v, v), -dot(u, v)], [-dot(u, v), dot(u, u)]];
            corners.add(corner, metric.map(|row| row.map(|entry| entry / (4.0 * spanned))));
            area += spanned / 4.0;
        }
        corners.for_each_link(face, take);
        area
    }
}
