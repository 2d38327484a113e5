//! The fields that circle the currents round a conductor's holes, which no scalar potential can give.
//!
//! Each is a circulation on the insulated edges of the grid that sums to zero round every insulated face. It is zero
//! on a spanning tree grown from infinity, so it is confined to a sheet across its hole, called a cut.

use std::collections::{BTreeMap, VecDeque};

use super::grid::{Grid, Index};
use super::vectors::{AXES, flat, indices, others, with};

/// An edge of the grid, as its lower end and its axis.
type Edge = (Index, usize);
/// The circulation of each cut that has one, by the cut's number.
type Circulations = BTreeMap<usize, f64>;

#[derive(Default)]
pub(super) struct Cuts {
    pub count: usize,
    /// The edges on which a cut has a circulation.
    pub edges: BTreeMap<Edge, Circulations>,
    /// For each insulated corner of the grid, the connected part of the insulators that holds it. Part 0 is open.
    parts: Vec<Option<usize>>,
    corners: Index,
}

impl Cuts {
    pub fn new(grid: &Grid) -> Self {
        if !grid.layout.has_eddy_currents() {
            return Self::default();
        }
        let corners = grid.lattice(1);
        let count = corners.iter().product();
        let cuts = Self { parts: vec![None; count], corners, ..Self::default() };
        let mut search = Search { grid, cuts, is_known: vec![[false; 3]; count], fresh: Vec::new() };
        search.grow_trees();
        search.deduce();
        // An edge that the faces do not settle starts a new cut.
        for edge in indices(corners).flat_map(|corner| AXES.map(|axis| (corner, axis))) {
            if !search.knows(edge) && search.is_insulated(edge.0, &[edge.1]) {
                search.set(edge, Circulations::from([(search.cuts.count, 1.0)]));
                search.cuts.count += 1;
                search.deduce();
            }
        }
        search.drop_false_cuts();
        search.cuts
    }

    /// The part of the insulators that holds an insulated node of the lattice.
    pub fn part(&self, node: Index, order: usize) -> Option<usize> {
        self.parts[flat(nearest_corner(node, order), self.corners)]
    }

    /// The circulations along the lattice's edge from `node`. Each edge of the grid hands its own to its middle piece.
    pub fn along(&self, node: Index, axis: usize, order: usize) -> impl Iterator<Item = (usize, f64)> {
        let found = (node[axis] % order == order / 2).then(|| self.edges.get(&(nearest_corner(node, order), axis)));
        found.flatten().into_iter().flatten().map(|(&cut, &circulation)| (cut, circulation))
    }
}

fn nearest_corner(node: Index, order: usize) -> Index {
    node.map(|index| index / order + usize::from(index % order > order / 2))
}

struct Search<'a> {
    grid: &'a Grid<'a>,
    cuts: Cuts,
    is_known: Vec<[bool; 3]>,
    /// The known edges whose faces have not been looked at.
    fresh: Vec<Edge>,
}

impl Search<'_> {
    fn knows(&self, (corner, axis): Edge) -> bool {
        self.is_known[flat(corner, self.cuts.corners)][axis]
    }

    fn is_insulated(&self, corner: Index, spanned: &[usize]) -> bool {
        spanned.iter().all(|&axis| corner[axis] < self.grid.shape[axis]) && self.grid.is_insulated(corner, spanned, 1)
    }

    fn set(&mut self, edge: Edge, circulations: Circulations) {
        self.is_known[flat(edge.0, self.cuts.corners)][edge.1] = true;
        self.fresh.push(edge);
        if !circulations.is_empty() {
            self.cuts.edges.insert(edge, circulations);
        }
    }

    /// One tree grows from the planes of fixed potential, and one in each closed cavity.
    fn grow_trees(&mut self) {
        let (grid, corners) = (self.grid, self.cuts.corners);
        let fixed: VecDeque<Index> = indices(corners).filter(|&corner| grid.is_fixed(corner, 1)).collect();
        for (corner, axis) in fixed.iter().flat_map(|&corner| AXES.map(|axis| (corner, axis))) {
            let lies_in_plane = grid.is_fixed(with(corner, axis, 1), 1);
            if lies_in_plane && corner[axis] < grid.shape[axis] {
                self.set((corner, axis), Circulations::new());
            }
        }
        self.grow_tree(fixed, 0);
        let mut parts = 1;
        for corner in indices(corners) {
            if self.cuts.parts[flat(corner, corners)].is_none() && self.is_insulated(corner, &[]) {
                self.grow_tree(VecDeque::from([corner]), parts);
                parts += 1;
            }
        }
    }

    fn grow_tree(&mut self, mut queue: VecDeque<Index>, part: usize) {
        let corners = self.cuts.corners;
        queue.iter().for_each(|&corner| self.cuts.parts[flat(corner, corners)] = Some(part));
        while let Some(corner) = queue.pop_front() {
            for (axis, side) in AXES.into_iter().flat_map(|axis| [(axis, 0), (axis, 1)]) {
                let Some(lower) = (corner[axis] + side).checked_sub(1) else { continue };
                let (start, next) = (with(corner, axis, lower), with(corner, axis, lower + side));
                let is_new = next[axis] < corners[axis] && self.cuts.parts[flat(next, corners)].is_none();
                if is_new && self.is_insulated(start, &[axis]) {
                    self.cuts.parts[flat(next, corners)] = Some(part);
                    self.set((start, axis), Circulations::new());
                    queue.push_back(next);
                }
            }
        }
    }

    /// The faces at an edge, each as its four edges. The first two run with the way round it, and the others against.
    fn faces(&self, (corner, axis): Edge) -> impl Iterator<Item = [Edge; 4]> + use<> {
        let shape = self.grid.shape;
        others(axis).into_iter().flat_map(|across| [(across, 0), (across, 1)]).filter_map(move |(across, back)| {
            let start = with(corner, across, corner[across].checked_sub(back).filter(|&at| at < shape[across])?);
            let step = |along: usize| with(start, along, start[along] + 1);
            Some([(start, axis), (step(axis), across), (step(across), axis), (start, across)])
        })
    }

    fn is_face_insulated(&self, face: [Edge; 4]) -> bool {
        self.is_insulated(face[0].0, &[face[0].1, face[1].1])
    }

    /// The circulation round a face, times `factor`. Unknown edges count as zero.
    fn round(&self, face: [Edge; 4], factor: f64) -> Circulations {
        let mut sum = Circulations::new();
        for (edge, sign) in face.iter().zip([1.0, 1.0, -1.0, -1.0]) {
            self.cuts.edges.get(edge).into_iter().for_each(|own| add(&mut sum, own, factor * sign));
        }
        sum
    }

    /// Settles the last unknown edge of every insulated face that has just one.
    fn deduce(&mut self) {
        while let Some(edge) = self.fresh.pop() {
            for face in self.faces(edge) {
                let mut unknown = (0..4).filter(|&side| !self.knows(face[side]));
                if let (Some(side), None) = (unknown.next(), unknown.next())
                    && self.is_face_insulated(face)
                {
                    self.set(face[side], self.round(face, if side < 2 { -1.0 } else { 1.0 }));
                }
            }
        }
    }

    /// In a knotted insulator the deduction can halt where there is no hole. A face then ties that cut to the others.
    fn drop_false_cuts(&mut self) {
        loop {
            let faces = self.cuts.edges.keys().flat_map(|&edge| self.faces(edge));
            let mut sums = faces.filter(|&face| self.is_face_insulated(face)).map(|face| self.round(face, 1.0));
            let Some((tie, (cut, weight))) = sums.find_map(|sum| Some((sum.clone(), sum.into_iter().next()?))) else {
                return;
            };
            drop(sums);
            self.cuts.count -= 1;
            for own in self.cuts.edges.values_mut() {
                add(own, &tie, -own.get(&cut).map_or(0.0, |share| share / weight));
                *own = own.iter().map(|(&other, &value)| (other - usize::from(other > cut), value)).collect();
            }
        }
    }
}

fn add(sum: &mut Circulations, term: &Circulations, factor: f64) {
    for (&cut, circulation) in term {
        *sum.entry(cut).or_default() += factor * circulation;
    }
    sum.retain(|_, circulation| circulation.abs() > 1e-9);
}
