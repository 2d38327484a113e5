//! A graded rectangular grid in the oil, with a plane through every face of every part.

use ndarray::{Array3, s};

use super::layout::{Layout, Part};
use super::mesh::Mesh;
use crate::Result;
use crate::error::require;
use crate::numerics::axis::Grading;

/// About 1.5 GB.
const MOST_CELLS: usize = 4_000_000;
/// Widths of the coarsest grid's cells, as parts of the windings' outer radius, and how fast they grow.
const FINEST: f64 = 0.06;
const COARSEST: [f64; 3] = [0.3, 0.3, 0.5];
const GROWTH: f64 = 0.9;

pub(super) struct Grid {
    pub lines: [Vec<f64>; 3],
    pub mesh: Mesh,
    /// The part that each face of the mesh belongs to.
    pub parts: Vec<Part>,
    /// The mesh's node at each crossing of lines that the oil touches.
    numbers: Array3<u32>,
}

impl Grid {
    pub fn new(layout: &Layout, refinement: usize) -> Result<Self> {
        let lines = [0, 1, 2].map(|axis| lines(layout, axis, refinement));
        let shape = [0, 1, 2].map(|axis| lines[axis].len() - 1);
        let cells: usize = shape.iter().product();
        require!(code: "too-many-cells", cells <= MOST_CELLS,
            "the grid would have {cells} cells, and the most is {MOST_CELLS}: lower `refinement`, or the tank's size \
             beside the windings' radius"
        );

        let mut solids: Array3<Option<Part>> = Array3::from_elem(shape, None);
        for block in &layout.blocks {
            let [x, y, z] = [0, 1, 2].map(|axis| {
                let cells_before =
                    |end: f64| lines[axis].windows(2).filter(|cell| cell[0] + cell[1] < 2.0 * end).count();
                cells_before(block.bounds[axis][0])..cells_before(block.bounds[axis][1])
            });
            solids.slice_mut(s![x, y, z]).fill(Some(block.part));
        }
        let oil = || solids.indexed_iter().filter(|(_, solid)| solid.is_none()).map(|((i, j, k), _)| [i, j, k]);
        let corner = |cell: [usize; 3], bits: usize| [0, 1, 2].map(|axis| cell[axis] + (bits >> axis & 1));

        // Numbered line by line, neighbours lie close in memory.
        let (mut mesh, mut numbers) = (Mesh::default(), Array3::from_elem(shape.map(|cells| cells + 1), u32::MAX));
        oil().for_each(|cell| (0..8).for_each(|bits| numbers[corner(cell, bits)] = 0));
        for ((i, j, k), number) in numbers.indexed_iter_mut().filter(|(_, number)| **number == 0) {
            *number = mesh.points.len() as u32;
            mesh.points.push([lines[0][i], lines[1][j], lines[2][k]]);
        }
        mesh.is_fixed = vec![false; mesh.points.len()];

        let mut parts = Vec::new();
        for cell in oil() {
            let nodes: [u32; 8] = std::array::from_fn(|bits| numbers[corner(cell, bits)]);
            mesh.cells.push(nodes);
            for (axis, side) in [(0, 0), (0, 1), (1, 0), (1, 1), (2, 0), (2, 1)] {
                let mut neighbour = cell;
                neighbour[axis] = (cell[axis] + 2 * side).wrapping_sub(1);
                let is_mirror = layout.is_halved && (axis, side) == (1, 1);
                let beyond = solids.get(neighbour).copied().unwrap_or((!is_mirror).then_some(Part::Tank));
                let Some(part) = beyond else { continue };
                let (u, v) = (1 << ((axis + 1) % 3), 1 << ((axis + 2) % 3));
                let face = [0, u, v, u + v].map(|bits| nodes[bits + (side << axis)]);
                if part == Part::Core {
                    face.iter().for_each(|&node| mesh.is_fixed[node as usize] = true);
                } else {
                    mesh.faces.push(face);
                    parts.push(part);
                }
            }
        }
        Ok(Self { lines, mesh, parts, numbers })
    }

    /// The node at a crossing of lines, which must touch the oil.
    pub fn node(&self, crossing: [usize; 3]) -> usize {
        self.numbers[crossing] as usize
    }
}

/// The field is singular at the edges of clamps and crossbars, and changes fast at the ends of the windings.
fn lines(layout: &Layout, axis: usize, refinement: usize) -> Vec<f64> {
    let winding_ends = layout.windings.ends.into_iter().filter(|_| axis == 2);
    let middle = 0.5 * (layout.windings.ends[0] + layout.windings.ends[1]);
    let steel = layout.blocks.iter().filter(|block| block.part != Part::Core);
    let sharp = steel.flat_map(|block| match (block.bounds[axis], axis) {
        ([low, high], 2) => vec![if high < middle { high } else { low }],
        (ends, _) => ends.to_vec(),
    });
    let scale = layout.windings.radii[3];
    let grading = Grading {
        sharp: sharp.chain(winding_ends.clone()).collect(),
        finest: FINEST * scale,
        growth: GROWTH,
        coarsest: COARSEST[axis] * scale,
    };
    let [start, end] = layout.tank[axis];
    let mirror = (axis == 1).then_some(0.0);
    let faces = layout.blocks.iter().flat_map(|block| block.bounds[axis]).chain(winding_ends).chain(mirror);
    grading.lines([start, if layout.is_halved && axis == 1 { 0.0 } else { end }], faces, refinement)
}
