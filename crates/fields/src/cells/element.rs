//! Lagrange elements with evenly spaced nodes, in VTK's order.

use super::numbering::{self, Node};
use crate::error::ErrorExt;
use crate::vector::{Vector, scaled, sum};
use crate::{Error, Result};

const HIGHEST_ORDER_OF_FACES: usize = 10;
const HIGHEST_ORDER_OF_VOLUMES: usize = 8;

/// Each reference cell has a corner at the origin, and edges of length 1 along the axes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Triangle,
    Quadrangle,
    Tetrahedron,
    Hexahedron,
    Wedge,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Element {
    pub shape: Shape,
    pub order: usize,
    /// Whether it is of the second order, and has nodes only on its corners and edges.
    pub is_serendipity: bool,
}

/// A value with its gradient in the reference cell.
pub(super) type Sloped = (f64, Vector);

impl Shape {
    pub fn dimension(self) -> usize {
        if matches!(self, Self::Triangle | Self::Quadrangle) { 2 } else { 3 }
    }

    pub fn corners(self) -> usize {
        self.nodes(1)
    }

    fn nodes(self, order: usize) -> usize {
        let n = order + 1;
        match self {
            Self::Triangle => n * (n + 1) / 2,
            Self::Quadrangle => n * n,
            Self::Tetrahedron => n * (n + 1) * (n + 2) / 6,
            Self::Hexahedron => n * n * n,
            Self::Wedge => n * n * (n + 1) / 2,
        }
    }

    /// The cell is a product of simplices. These are the axes of each.
    pub(super) fn factors(self) -> &'static [&'static [usize]] {
        match self {
            Self::Triangle => &[&[0, 1]],
            Self::Quadrangle => &[&[0], &[1]],
            Self::Tetrahedron => &[&[0, 1, 2]],
            Self::Hexahedron => &[&[0], &[1], &[2]],
            Self::Wedge => &[&[0, 1], &[2]],
        }
    }

    pub fn centre(self) -> Vector {
        let mut centre = [0.0; 3];
        for axes in self.factors() {
            axes.iter().for_each(|&axis| centre[axis] = 1.0 / (axes.len() + 1) as f64);
        }
        centre
    }

    /// The corners of the simplices that fill the cell. A triangle has its last corner twice.
    pub(crate) fn simplices(self) -> &'static [[usize; 4]] {
        match self {
            Self::Triangle => &[[0, 1, 2, 2]],
            Self::Quadrangle => &[[0, 1, 2, 2], [0, 2, 3, 3]],
            Self::Tetrahedron => &[[0, 1, 2, 3]],
            Self::Hexahedron => &[[0, 1, 2, 6], [0, 2, 3, 6], [0, 3, 7, 6], [0, 7, 4, 6], [0, 4, 5, 6], [0, 5, 1, 6]],
            Self::Wedge => &[[0, 1, 2, 3], [1, 2, 3, 4], [2, 3, 4, 5]],
        }
    }
}

impl Element {
    pub const fn linear(shape: Shape) -> Self {
        Self { shape, order: 1, is_serendipity: false }
    }

    /// The element of this shape that has so many nodes.
    pub fn with_nodes(shape: Shape, nodes: usize) -> Result<Self> {
        let highest = if shape.dimension() == 2 { HIGHEST_ORDER_OF_FACES } else { HIGHEST_ORDER_OF_VOLUMES };
        let complete = (1..=highest).map(|order| Self { shape, order, is_serendipity: false });
        let mut known = complete.chain([Self { shape, order: 2, is_serendipity: true }]);
        known.find(|element| element.nodes() == nodes).ok_or_else(|| {
            let name = format!("{shape:?}").to_lowercase();
            Error::input(format!(
                "a {name} of {nodes} nodes is not read: its order must be the same along each edge, and at most {highest}"
            ))
        })
    }

    pub fn nodes(self) -> usize {
        match (self.shape, self.is_serendipity) {
            (Shape::Quadrangle, true) => 8,
            (Shape::Hexahedron, true) => 20,
            (Shape::Wedge, true) => 15,
            _ => self.shape.nodes(self.order),
        }
    }

    /// VTK's number for the type of cell.
    pub fn vtk_type(self) -> u8 {
        let [linear, serendipity, quadratic, lagrange] = match self.shape {
            Shape::Triangle => [5, 22, 22, 69],
            Shape::Quadrangle => [9, 23, 28, 70],
            Shape::Tetrahedron => [10, 24, 24, 71],
            Shape::Hexahedron => [12, 25, 29, 72],
            Shape::Wedge => [13, 26, 32, 73],
        };
        match self.order {
            1 => linear,
            2 if self.is_serendipity => serendipity,
            2 => quadratic,
            _ => lagrange,
        }
    }

    /// For each node, its place in the list that Gmsh has for this element.
    pub fn places_in_gmsh(self) -> Result<Vec<usize>> {
        let theirs = numbering::gmsh(self.shape, self.order as i32);
        let ours = numbering::vtk(self.shape, self.order as i32);
        let places = ours[..self.nodes()].iter().map(|node| theirs.iter().position(|own| own == node));
        places.collect::<Option<_>>().ok_or_else(|| Error::input("Gmsh's prisms are read up to the second order"))
    }

    /// Every shape function at each of `points`, point by point.
    pub(super) fn shapes_at(self, points: impl Iterator<Item = Vector>) -> Vec<Sloped> {
        let nodes = numbering::vtk(self.shape, self.order as i32);
        let powers: Vec<Vec<usize>> = nodes.into_iter().map(|node| self.powers(node)).collect();
        let (kept, mut shapes) = (self.nodes(), Vec::<Sloped>::new());
        for point in points {
            let (factors, first) = (self.factors_at(point), shapes.len());
            shapes.extend(powers.iter().map(|powers| {
                let own = powers.iter().enumerate().map(|(k, power)| factors[k * (self.order + 1) + power]);
                own.fold((1.0, [0.0; 3]), product)
            }));
            for (missing, (value, slope)) in powers[kept..].iter().zip(shapes.split_off(first + kept)) {
                for (shape, powers) in shapes[first..].iter_mut().zip(&powers) {
                    let share = serendipity_share(missing, powers);
                    *shape = (shape.0 + share * value, sum(shape.1, scaled(share, slope)));
                }
            }
        }
        shapes
    }

    /// The node's barycentric coordinates in each factor of the cell, times the order.
    fn powers(self, node: Node) -> Vec<usize> {
        let mut powers = Vec::new();
        for axes in self.shape.factors() {
            powers.push(self.order - axes.iter().map(|&axis| node[axis] as usize).sum::<usize>());
            powers.extend(axes.iter().map(|&axis| node[axis] as usize));
        }
        powers
    }

    /// Silvester's polynomials of each barycentric coordinate, from degree 0 to the order.
    fn factors_at(self, point: Vector) -> Vec<Sloped> {
        let (order, mut factors) = (self.order as f64, Vec::<Sloped>::new());
        for axes in self.shape.factors() {
            let own = axes.iter().map(|&axis| (point[axis], [0, 1, 2].map(|k| f64::from(u8::from(k == axis)))));
            let rest = own.clone().fold((1.0, [0.0; 3]), |a, b| (a.0 - b.0, sum(a.1, scaled(-1.0, b.1))));
            for (value, slope) in [rest].into_iter().chain(own) {
                factors.push((1.0, [0.0; 3]));
                for degree in (1..=self.order).map(|degree| degree as f64) {
                    let next = ((order * value - degree + 1.0) / degree, scaled(order / degree, slope));
                    factors.push(product(factors[factors.len() - 1], next));
                }
            }
        }
        factors
    }
}

fn product(a: Sloped, b: Sloped) -> Sloped {
    (a.0 * b.0, sum(scaled(a.0, b.1), scaled(b.0, a.1)))
}

/// What a node of a serendipity element adds to the value at the centre of a face or of the cell, which has no node.
fn serendipity_share(centre: &[usize], node: &[usize]) -> f64 {
    let halves = |powers: &[usize]| powers.iter().filter(|power| **power == 1).count();
    match (halves(centre), halves(node)) {
        _ if centre.iter().zip(node).any(|(centre, node)| *centre == 0 && *node > 0) => 0.0,
        (_, 0) => -0.25,
        (4, _) => 0.5,
        _ => 0.25,
    }
}
