//! A field as a solver hands it in: on cells, or at points alone.

use crate::Result;
use crate::cells::Element;
use crate::error::require;
use crate::vector::Vector;

/// Points that coincide are kept apart, since the field may jump between them.
#[derive(Clone, Debug, Default)]
pub struct Mesh {
    pub points: Vec<Vector>,
    /// The kinds of cell that occur, all of one dimension. A table of points has none.
    pub elements: Vec<Element>,
    /// For each cell, its place in `elements`.
    pub kinds: Vec<u8>,
    /// Where each cell's nodes end in `nodes`.
    pub ends: Vec<u32>,
    pub nodes: Vec<u32>,
    /// `width` values for each point, or for each cell.
    pub values: Vec<f64>,
    pub width: usize,
    pub is_on_cells: bool,
    /// How many of the file's arrays the values came from.
    pub arrays: usize,
}

impl Mesh {
    pub fn of_points(points: Vec<Vector>, values: Vec<f64>, width: usize, arrays: usize) -> Self {
        Self { points, values, width, arrays, ..Self::default() }
    }

    pub fn has_cells(&self) -> bool {
        !self.kinds.is_empty()
    }

    /// The number of cells, or of the points of a table.
    pub fn items(&self) -> usize {
        if self.has_cells() { self.kinds.len() } else { self.points.len() }
    }

    /// That of the cells, or 0 if there are none.
    pub fn dimension(&self) -> usize {
        self.elements.first().map_or(0, |element| element.shape.dimension())
    }

    #[inline]
    pub fn element(&self, cell: usize) -> Element {
        self.elements[usize::from(self.kinds[cell])]
    }

    /// The corners come first.
    #[inline]
    pub fn nodes_of(&self, cell: usize) -> &[u32] {
        let start = cell.checked_sub(1).map_or(0, |earlier| self.ends[earlier]);
        &self.nodes[start as usize..self.ends[cell] as usize]
    }

    #[inline]
    pub fn corners_of(&self, cell: usize) -> &[u32] {
        &self.nodes_of(cell)[..self.element(cell).shape.corners()]
    }

    #[inline]
    pub fn values_at(&self, item: usize) -> &[f64] {
        &self.values[item * self.width..][..self.width]
    }

    /// The least and the greatest coordinates of the points that are used.
    pub fn bounds(&self) -> [Vector; 2] {
        match self.has_cells() {
            true => bounds(self.nodes.iter().map(|&node| self.points[node as usize])),
            false => bounds(self.points.iter().copied()),
        }
    }

    /// Whether a cell of this element is kept. One of a higher dimension drops all that came before, as its boundary.
    pub(crate) fn admits(&mut self, element: Element) -> bool {
        if element.shape.dimension() > self.dimension() && self.has_cells() {
            (self.elements, self.kinds, self.ends, self.nodes) = Default::default();
            self.values.truncate(if self.is_on_cells { 0 } else { self.values.len() });
        }
        element.shape.dimension() >= self.dimension()
    }

    pub(crate) fn push_cell(&mut self, element: Element, nodes: impl IntoIterator<Item = u32>) -> Result<()> {
        let kind = self.elements.iter().position(|own| *own == element).unwrap_or_else(|| {
            self.elements.push(element);
            self.elements.len() - 1
        });
        self.nodes.extend(nodes);
        require!(self.nodes.len() < u32::MAX as usize, "the cells have more than {} nodes in all", u32::MAX);
        self.kinds.push(kind as u8);
        self.ends.push(self.nodes.len() as u32);
        Ok(())
    }
}

#[inline]
pub(crate) fn bounds(points: impl IntoIterator<Item = Vector>) -> [Vector; 2] {
    let [mut low, mut high] = [[f64::INFINITY; 3], [f64::NEG_INFINITY; 3]];
    for point in points {
        for k in 0..3 {
            low[k] = if point[k] < low[k] { point[k] } else { low[k] };
            high[k] = if point[k] > high[k] { point[k] } else { high[k] };
        }
    }
    [low, high]
}
