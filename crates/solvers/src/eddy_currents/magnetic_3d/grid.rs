//! The rectangular grid of cells, and the finer lattice of their Gauss-Lobatto points.

use super::declaration::Input;
use super::grading;
use super::layout::Layout;
use super::solid::Solid;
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
    /// A grid that is too large for the lowest order of the run is refused before its cells are listed.
    pub fn new(layout: &'a Layout<'a>, input: &Input) -> Result<Self> {
        let least = grading::least_cells(layout);
        if least > MOST_CELLS {
            return Err(too_large(&format!("the faces of its bodies alone make {least:.0} cells")));
        }
        let symmetry = Symmetry::new(layout, input.symmetry);
        let spans = grading::spans(layout, &symmetry, &input.probes_m);
        let refinement = input.refinement * grading::density(layout);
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
        let mut grid = Self { layout, symmetry, lines, shape, is_fixed_below, filled: Vec::new(), places: Vec::new() };
        let mut counts = [0; 2];
        for (solid, &block) in layout.solids.iter().flat_map(|solid| solid.blocks.iter().map(move |at| (solid, at))) {
            let cells: usize = grid.cells_of(block)[1].iter().product();
            counts[0] += cells;
            counts[1] += if solid.conducts() && !solid.has_surface_impedance { cells } else { 0 };
        }
        grid.memory_left(counts, input.order.unwrap_or(2), 1e9 * input.memory_gb)?;
        grid.places = vec![None; shape.iter().product()];
        Ok(grid.filled_with(|solid| &solid.blocks))
    }

    /// What the fields leave of `bytes`. A grid whose matrix cannot fit that is refused before anything is built.
    pub fn memory_for_matrix(&self, order: usize, bytes: f64) -> Result<f64> {
        let conducting = self.filled.iter().filter(|(cell, _)| self.conducts(*cell)).count();
        self.memory_left([self.filled.len(), conducting], order, bytes)
    }

    fn memory_left(&self, [filled, conducting]: [usize; 2], order: usize, bytes: f64) -> Result<f64> {
        let nodes: f64 = self.lattice(order).iter().map(|&nodes| nodes as f64).product();
        let points = ((order + 1).pow(3) * filled) as f64;
        let entries = (order.pow(4) * (8 * filled + 100 * conducting)) as f64;
        let fields = 60.0 * nodes + (600.0 + 60.0 * self.layout.sources.len() as f64) * points;
        let least = fields + 30.0 * entries;
        if least > bytes {
            let gigabytes = 1e-9 * least;
            return Err(too_large(&format!("with {filled} cells in the bodies it needs at least {gigabytes:.2} GB")));
        }
        Ok(bytes - fields)
    }

    /// The first cell of a block, and the number of its cells along each axis.
    fn cells_of(&self, block: Corners) -> [Index; 2] {
        let cells_below = |axis: usize, at: f64| self.lines[axis].windows(2).filter(|w| w[0] + w[1] < 2.0 * at).count();
        let [first, end] = block.map(|corner| AXES.map(|axis| cells_below(axis, corner[axis])));
        [first, AXES.map(|axis| end[axis] - first[axis])]
    }

    /// The same grid with the flaws filled. Their cells come last, so all others keep their places.
    pub fn mended(&self) -> Self {
        self.clone().filled_with(|solid| &solid.flaws)
    }

    fn filled_with(mut self, blocks: fn(&Solid) -> &[Corners]) -> Self {
        for (body, solid) in self.layout.solids.iter().enumerate() {
            for &block in blocks(solid) {
                let [first, counts] = self.cells_of(block);
                for step in indices(counts) {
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
