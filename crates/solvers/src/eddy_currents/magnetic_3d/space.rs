//! The unknowns of the bodies' own field H = ∇φ + T, and the shape functions that they stand for.
//!
//! φ has a value at each node of the lattice. T has a circulation on the lattice's edges inside conductors, less a
//! spanning tree that φ already covers, and one for each cut. The curl of T is the eddy current.

use std::collections::{BTreeMap, BTreeSet};

use num_complex::Complex64;

use super::basis::Basis;
use super::cuts::Cuts;
use super::grid::{Grid, Index, node_at};
use super::vectors::{AXES, Phasor, Vector, flat, indices, longest_side, others, with};

const NONE: u32 = u32::MAX;
/// Air between two bodies is solved along with them, if it is narrower than this part of their extent.
const NARROW_GAP: f64 = 0.03;

pub(super) struct Space<'a> {
    pub grid: &'a Grid<'a>,
    pub basis: Basis,
    cuts: &'a Cuts,
    /// The cells that have unknowns: the grid's filled ones in their order, and then the air of cuts and gaps.
    pub cells: Vec<Index>,
    /// For every cell of the grid, its place in `cells`.
    places: Vec<u32>,
    /// The node of each value of φ. These are the first unknowns. The edges follow, and then the cuts.
    pub nodes: Vec<Index>,
    edges: Vec<(Index, usize)>,
    /// For each node of the lattice, the unknowns of the three edges that start at it, and then its own.
    numbers: Vec<[u32; 4]>,
    pub lattice: Index,
}

/// The shape functions of one cell, at its points.
pub(super) struct Element {
    /// The cell's unknowns. The first `node_count` are values of φ.
    pub unknowns: Vec<usize>,
    pub node_count: usize,
    /// Each row is a sum of terms: a place in `unknowns`, and a factor.
    terms: Vec<(usize, f64)>,
    /// Where each row starts. A point has three rows for H, and then three for J.
    starts: Vec<usize>,
}

impl<'a> Space<'a> {
    pub fn new(grid: &'a Grid<'a>, cuts: &'a Cuts, order: usize) -> Self {
        let (basis, lattice) = (Basis::new(order), grid.lattice(order));
        let air: BTreeSet<Index> = cut_cells(grid, cuts).chain(gap_cells(grid)).collect();
        let air = air.into_iter().filter(|&cell| grid.body(cell).is_none());
        let cells: Vec<Index> = grid.filled.iter().map(|&(cell, _)| cell).chain(air).collect();
        let mut places = vec![NONE; grid.shape.iter().product()];
        let (mut nodes, mut numbers) = (Vec::new(), vec![[NONE; 4]; lattice.iter().product()]);
        for (place, &cell) in cells.iter().enumerate() {
            places[flat(cell, grid.shape)] = place as u32;
            for node in basis.points.iter().map(|&point| node_at(cell, point, order)) {
                let number = &mut numbers[flat(node, lattice)][3];
                if *number == NONE && !grid.is_fixed(node, order) {
                    *number = nodes.len() as u32;
                    nodes.push(node);
                }
            }
        }
        let mut space = Self { grid, basis, cuts, cells, places, nodes, edges: Vec::new(), numbers, lattice };
        space.edges = space.free_edges();
        for (index, &(node, axis)) in space.edges.iter().enumerate() {
            space.numbers[flat(node, lattice)][axis] = (space.nodes.len() + index) as u32;
        }
        space
    }

    pub fn count(&self) -> usize {
        self.nodes.len() + self.edges.len() + self.cuts.count
    }

    /// The cell's place in [`Self::cells`].
    pub fn place(&self, cell: Index) -> Option<usize> {
        Some(self.places[flat(cell, self.grid.shape)]).filter(|&place| place != NONE).map(|place| place as usize)
    }

    /// The cells in which T has values, or a surface impedance keeps the flux out.
    pub fn screening_cells(&self) -> impl Iterator<Item = Index> {
        let conducting = self.grid.filled.iter().filter(|&&(_, body)| self.grid.layout.solids[body].conducts());
        conducting.map(|&(cell, _)| cell).chain(cut_cells(self.grid, self.cuts))
    }

    /// Where each unknown but the cuts lies, in half steps of the lattice.
    pub fn half_steps(&self) -> Vec<Index> {
        let edges = self.edges.iter().map(|&(node, axis)| with(node.map(|index| 2 * index), axis, 2 * node[axis] + 1));
        self.nodes.iter().map(|node| node.map(|index| 2 * index)).chain(edges).collect()
    }

    pub fn position(&self, node: Index) -> Vector {
        AXES.map(|axis| {
            let cell = (node[axis] / self.basis.order).min(self.grid.shape[axis] - 1);
            let (part, lines) = (self.basis.nodes[node[axis] - cell * self.basis.order], &self.grid.lines[axis]);
            (1.0 - part) * lines[cell] + part * lines[cell + 1]
        })
    }

    /// The positions of a cell's points.
    pub fn positions(&self, cell: Index) -> impl Iterator<Item = Vector> {
        self.basis.points.iter().map(move |&point| self.position(node_at(cell, point, self.basis.order)))
    }

    /// The volumes that a cell's points stand for.
    pub fn volumes(&self, cell: Index) -> impl Iterator<Item = f64> {
        let volume: f64 = self.grid.sides(cell).iter().product();
        self.basis.points.iter().map(move |&point| volume * self.basis.weight(point))
    }

    /// The edges inside conductors that close a loop. The tree takes the shortest edges, which keeps the matrix
    /// well conditioned in flat cells.
    fn free_edges(&self) -> Vec<(Index, usize)> {
        let (grid, order) = (self.grid, self.basis.order);
        let mut edges = Vec::new();
        for (&cell, axis) in self.cells.iter().filter(|&&cell| grid.conducts(cell)).flat_map(|c| AXES.map(|a| (c, a))) {
            // An edge on a cell's upper face is either insulated or some other cell's.
            for node in indices([order; 3]).map(|point| node_at(cell, point, order)) {
                if !grid.is_insulated(node, &[axis], order) {
                    let length = self.position(with(node, axis, node[axis] + 1))[axis] - self.position(node)[axis];
                    edges.push((length as f32, node, axis));
                }
            }
        }
        edges.sort_by(|a, b| a.0.total_cmp(&b.0));

        // Each connected part of the insulators is one vertex of the tree.
        let vertex = |node: Index| match grid.is_insulated(node, &[], order) {
            true => self.nodes.len() + self.cuts.part(node, order).unwrap_or(0),
            false => self.numbers[flat(node, self.lattice)][3] as usize,
        };
        let mut parents: Vec<usize> = (0..=self.nodes.len() + self.cells.len()).collect();
        edges.retain(|&(_, node, axis)| {
            let [start, end] = [node, with(node, axis, node[axis] + 1)].map(|end| {
                let mut root = vertex(end);
                while parents[root] != root {
                    parents[root] = parents[parents[root]];
                    root = parents[root];
                }
                root
            });
            parents[start] = end;
            start == end
        });
        edges.into_iter().map(|(_, node, axis)| (node, axis)).collect()
    }

    pub fn element(&self, cell: Index) -> Element {
        let Basis { order, points, slopes, edges, .. } = &self.basis;
        let (sides, conducts) = (self.grid.sides(cell), self.grid.conducts(cell));
        let number = |point: Index, slot: usize| self.numbers[flat(node_at(cell, point, *order), self.lattice)][slot];
        let mut unknowns = Vec::new();
        let mut include = |unknown: u32| {
            unknowns.extend((unknown != NONE).then_some(unknown as usize));
            (unknown != NONE).then(|| unknowns.len() - 1)
        };
        let potentials: Vec<Option<usize>> = points.iter().map(|&point| include(number(point, 3))).collect();
        let node_count = potentials.iter().flatten().count();

        // The circulation along the three edges that start at each point.
        let mut circulations = vec![[const { Vec::new() }; 3]; points.len()];
        let mut cuts = BTreeMap::new();
        for (index, &point) in points.iter().enumerate().filter(|_| self.grid.layout.has_eddy_currents()) {
            for axis in AXES.into_iter().filter(|&axis| point[axis] < *order) {
                circulations[index][axis].extend(include(number(point, axis)).map(|local| (local, 1.0)));
                for (cut, share) in self.cuts.along(node_at(cell, point, *order), axis, *order) {
                    let local = *cuts.entry(cut).or_insert_with(|| include((self.count() - 1 - cut) as u32));
                    circulations[index][axis].extend(local.map(|local| (local, share)));
                }
            }
        }

        let (mut terms, mut starts) = (Vec::new(), vec![0]);
        let add_edge_field = |terms: &mut Vec<(usize, f64)>, point: Index, axis: usize, factor: f64| {
            for (piece, value) in edges[point[axis]].iter().enumerate() {
                let own = &circulations[self.basis.number(with(point, axis, piece))][axis];
                terms.extend(own.iter().map(|&(local, share)| (local, factor * share * value / sides[axis])));
            }
        };
        for &point in points {
            let line = |axis: usize| {
                slopes[point[axis]]
                    .iter()
                    .enumerate()
                    .map(move |(m, slope)| (with(point, axis, m), slope / sides[axis]))
            };
            for axis in AXES {
                terms.extend(line(axis).filter_map(|(at, slope)| Some((potentials[self.basis.number(at)]?, slope))));
                add_edge_field(&mut terms, point, axis, 1.0);
                starts.push(terms.len());
            }
            for [u, v] in AXES.map(others) {
                if conducts {
                    line(u).for_each(|(at, slope)| add_edge_field(&mut terms, at, v, slope));
                    line(v).for_each(|(at, slope)| add_edge_field(&mut terms, at, u, -slope));
                }
                starts.push(terms.len());
            }
        }
        Element { unknowns, node_count, terms, starts }
    }
}

impl Element {
    /// The terms of H along each axis at a point.
    pub fn strength(&self, point: usize) -> [&[(usize, f64)]; 3] {
        self.rows(6 * point)
    }

    /// The terms of J along each axis at a point.
    pub fn current(&self, point: usize) -> [&[(usize, f64)]; 3] {
        self.rows(6 * point + 3)
    }

    fn rows(&self, first: usize) -> [&[(usize, f64)]; 3] {
        AXES.map(|axis| &self.terms[self.starts[first + axis]..self.starts[first + axis + 1]])
    }

    pub fn evaluate(&self, rows: [&[(usize, f64)]; 3], solution: &[Complex64]) -> Phasor {
        rows.map(|row| row.iter().map(|&(local, factor)| factor * solution[self.unknowns[local]]).sum())
    }

    /// Adds the product of `field` with each shape function of `rows` to its unknown's load.
    pub fn project(&self, rows: [&[(usize, f64)]; 3], field: Phasor, load: &mut [Complex64]) {
        for (row, part) in rows.into_iter().zip(field) {
            row.iter().for_each(|&(local, factor)| load[self.unknowns[local]] += factor * part);
        }
    }
}

/// The cells round each edge of a cut.
fn cut_cells(grid: &Grid, cuts: &Cuts) -> impl Iterator<Item = Index> {
    let round = |&(corner, axis): &(Index, usize)| {
        indices(with([2; 3], axis, 1)).map(move |back| AXES.map(|axis| corner[axis].wrapping_sub(back[axis])))
    };
    cuts.edges.keys().flat_map(round).filter(|cell| AXES.iter().all(|&axis| cell[axis] < grid.shape[axis]))
}

/// The air in narrow gaps. It ties its two sides so closely that the iteration would be slow without it.
fn gap_cells(grid: &Grid) -> Vec<Index> {
    let (mut cells, widest) = (Vec::new(), NARROW_GAP * longest_side(grid.layout.bounds));
    for (&(cell, _), axis) in grid.filled.iter().flat_map(|filled| AXES.map(|axis| (filled, axis))) {
        let below = |index: usize| with(cell, axis, index);
        let start = (0..cell[axis]).rev().find(|&index| grid.body(below(index)).is_some()).map_or(0, |index| index + 1);
        if grid.lines[axis][cell[axis]] - grid.lines[axis][start] <= widest {
            cells.extend((start..cell[axis]).map(below));
        }
    }
    cells
}
