//! The rectangular grid of cells, and the finer lattice of their Gauss-Lobatto points.

use super::grading;
use super::layout::{Layout, Solid};
use super::symmetry::{Mirror, Symmetry};
use super::vectors::{AXES, Vector, flat, indices, sides};
use crate::error::ErrorExt;
use crate::interface::Corners;
use crate::numerics::axis::locate;
use crate::{Error, Result};

/// No machine has the memory for more cells than this.
const MOST_CELLS: f64 = 5e7;

/// The index of a cell, or of a node of the lattice, along x, y and z.
pub(super) type Index = [usize; 3];

#[derive(Clone)]
pub(super) struct Grid<'a> {
    pub layout: &'a Layout<'a>,
    pub symmetry: Symmetry,
    pub lines: [Vec<f64>; 3],
    /// The number of cells along each axis.
    pub shape: Index,
    /// Whether the bodies' own field has no potential on the first plane of each axis. On the last it has none.
    pub is_fixed_below: [bool; 3],
    /// Each cell that lies in a body, with that body.
    pub filled: Vec<(Index, usize)>,
    /// For every cell, its place in `filled`.
    places: Vec<Option<u32>>,
}

impl<'a> Grid<'a> {
    pub fn new(layout: &'a Layout<'a>, symmetry: Symmetry, probes: &[Vector], refinement: f64) -> Result<Self> {
        let spans = grading::spans(layout, &symmetry, probes);
        let refinement = refinement * grading::density(layout);
        let refined = |cells: usize| (refinement * cells as f64).round().max(1.0);
        let count: f64 = spans.iter().map(|spans| spans.iter().map(|span| refined(span.1)).sum::<f64>()).product();
        if count > MOST_CELLS {
            return Err(too_large(&format!("it would have {count:.0} cells")));
        }
        let lines = spans.map(|spans| {
            let rest = spans.iter().flat_map(|(span, cells)| span.lines(refined(*cells) as usize));
            [spans[0].0.start()].into_iter().chain(rest).collect::<Vec<f64>>()
        });
        let shape = lines.each_ref().map(|lines| lines.len() - 1);

        let is_fixed_below = AXES.map(|axis| symmetry.mirror(axis).is_none_or(Mirror::is_crossed));
        let (filled, places) = (Vec::new(), vec![None; shape.iter().product()]);
        Ok(Self { layout, symmetry, lines, shape, is_fixed_below, filled, places }.filled_with(|solid| &solid.blocks))
    }

    /// The same grid with the flaws filled. Their cells come last, so all others keep their places.
    pub fn mended(&self) -> Self {
        self.clone().filled_with(|solid| &solid.flaws)
    }

    fn filled_with(mut self, blocks: fn(&Solid) -> &[Corners]) -> Self {
        for (body, solid) in self.layout.solids.iter().enumerate() {
            for block in blocks(solid) {
                let cells_below =
                    |axis: usize, at: f64| self.lines[axis].windows(2).filter(|w| w[0] + w[1] < 2.0 * at).count();
                let [first, end] = block.map(|corner| AXES.map(|axis| cells_below(axis, corner[axis])));
                for step in indices(AXES.map(|axis| end[axis] - first[axis])) {
                    let cell = AXES.map(|axis| first[axis] + step[axis]);
                    self.places[flat(cell, self.shape)] = Some(self.filled.len() as u32);
                    self.filled.push((cell, body));
                }
            }
        }
        self
    }

    /// The cell's place in [`Self::filled`].
    pub fn place(&self, cell: Index) -> Option<usize> {
        self.places[flat(cell, self.shape)].map(|place| place as usize)
    }

    pub fn body(&self, cell: Index) -> Option<usize> {
        self.place(cell).map(|place| self.filled[place].1)
    }

    /// Whether the cell has eddy currents of its own.
    pub fn conducts(&self, cell: Index) -> bool {
        let solid = self.body(cell).map(|body| &self.layout.solids[body]);
        solid.is_some_and(|solid| solid.conducts() && !solid.has_surface_impedance)
    }

    pub fn corners(&self, cell: Index) -> Corners {
        [0, 1].map(|end| AXES.map(|axis| self.lines[axis][cell[axis] + end]))
    }

    pub fn sides(&self, cell: Index) -> Vector {
        sides(self.corners(cell))
    }

    /// The cell below (0) or above (1) along an axis.
    pub fn neighbour(&self, mut cell: Index, axis: usize, side: usize) -> Option<Index> {
        cell[axis] = (cell[axis] + 2 * side).checked_sub(1).filter(|&index| index < self.shape[axis])?;
        Some(cell)
    }

    /// The cell that holds a point, and how far across it the point lies. `None` beyond the grid.
    pub fn locate(&self, point: Vector) -> Option<(Index, Vector)> {
        let found = AXES.map(|axis| locate(&self.lines[axis], point[axis]));
        found.iter().all(|(_, part)| (-1e-3..=1.001).contains(part)).then(|| (found.map(|f| f.0), found.map(|f| f.1)))
    }

    /// The number of nodes along each axis, for elements of this order.
    pub fn lattice(&self, order: usize) -> Index {
        self.shape.map(|cells| order * cells + 1)
    }

    pub fn is_fixed(&self, node: Index, order: usize) -> bool {
        let is_last = |axis: usize| node[axis] == order * self.shape[axis];
        AXES.into_iter().any(|axis| is_last(axis) || node[axis] == 0 && self.is_fixed_below[axis])
    }

    /// Whether no current can circle a node, or the edge or face that starts at it and runs along `spanned`.
    /// That is so where it touches an insulator, or lies in a mirror plane that the field crosses.
    pub fn is_insulated(&self, node: Index, spanned: &[usize], order: usize) -> bool {
        let is_across = |axis: usize| !spanned.contains(&axis);
        if AXES.into_iter().any(|axis| is_across(axis) && node[axis] == 0 && self.is_fixed_below[axis]) {
            return true;
        }
        let first = AXES.map(|axis| node[axis].saturating_sub(usize::from(is_across(axis))) / order);
        let count = AXES.map(|axis| (node[axis] / order).min(self.shape[axis] - 1) + 1 - first[axis]);
        indices(count).any(|step| !self.conducts(AXES.map(|axis| first[axis] + step[axis])))
    }
}

/// The node of the lattice at a point of a cell.
pub(super) fn node_at(cell: Index, point: Index, order: usize) -> Index {
    AXES.map(|axis| order * cell[axis] + point[axis])
}

/// The error for a grid that does not fit.
pub(super) fn too_large(need: &str) -> Error {
    Error::input(format!("the grid is too large for the memory: {need}"))
        .advise("lower `order` or `refinement`, or raise memory_gb")
        .coded("grid-too-large")
}
