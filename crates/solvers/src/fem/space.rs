//! Continuous piecewise polynomials on a mesh: their nodes, constraints and unknowns.

use std::sync::{Arc, OnceLock};

use super::boxes::Boxes;
use super::cell::{Cell, Symmetry};
use super::element::{Element, MOST_ORDER, Table};
use super::layout::{Connections, Layout};
use super::mesh::{BORDER, Mesh, Periodicity, Point, Side};
use crate::Result;
use crate::error::require;
use crate::numerics::sparse::Scalar;

/// Bounds the memory of assembly: triangles times the square of their number of nodes.
const MOST_ENTRIES: usize = 60_000_000;

/// The essential boundary conditions. Every other boundary is natural: nothing flows through it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Constraints {
    fixed: Vec<String>,
    /// The motion, and the factor on the value at the image.
    pub(super) ties: Vec<(Periodicity, f64)>,
}

impl Constraints {
    /// The value is given on these boundaries: zero, unless [`Space::boundary_values`] is added.
    pub fn fixed(boundaries: &[&str]) -> Self {
        Self { fixed: boundaries.iter().map(|&name| name.to_owned()).collect(), ties: Vec::new() }
    }

    pub fn periodic(mut self, periodicity: Periodicity) -> Self {
        self.ties.push((periodicity, 1.0));
        self
    }

    pub fn antiperiodic(mut self, periodicity: Periodicity) -> Self {
        self.ties.push((periodicity, -1.0));
        self
    }
}

/// A function of a [`Space`], as its value at every node.
#[derive(Clone, Debug)]
pub(crate) struct Nodal<T = f64>(pub Vec<T>);

/// The unknown that a node follows and the sign with which it does; `None` for a fixed node.
pub(super) type Link = Option<(usize, f64)>;

pub(crate) struct Space {
    pub mesh: Mesh,
    pub(super) symmetry: Symmetry,
    pub(super) element: Element,
    /// For the area, then for each edge.
    pub(super) tables: [Table; 4],
    pub(super) cells: Vec<Cell>,
    pub(super) positions: Vec<Point>,
    pub(super) links: Vec<Link>,
    /// The nodes of each triangle, end to end.
    nodes: Vec<usize>,
    unknowns: usize,
    /// Sets of unknowns that are coupled to each other by something other than a triangle.
    couplings: Vec<Vec<usize>>,
    layout: OnceLock<Arc<Layout>>,
    boxes: OnceLock<Boxes>,
}

impl Space {
    pub fn new(mesh: &Mesh, order: usize, symmetry: Symmetry, constraints: &Constraints) -> Result<Self> {
        require!((1..=MOST_ORDER).contains(&order), "the order of the elements must be from 1 to {MOST_ORDER}");
        let element = Element::new(order);
        let (count, most) = (mesh.triangles.len(), MOST_ENTRIES / element.nodes.len().pow(2));
        require!(count <= most, "the mesh has {count} triangles; at order {order} the limit is {most}");
        let tables = [element.area_table(), element.edge_table(0), element.edge_table(1), element.edge_table(2)];
        let cells =
            (0..count).map(|triangle| Cell::area(mesh, triangle, &tables[0], symmetry)).collect::<Result<_>>()?;
        let (nodes, positions) = number_nodes(mesh, &element);
        let mut space = Self {
            mesh: mesh.clone(),
            symmetry,
            element,
            tables,
            cells,
            positions,
            links: Vec::new(),
            nodes,
            unknowns: 0,
            couplings: Vec::new(),
            layout: OnceLock::new(),
            boxes: OnceLock::new(),
        };
        space.constrain(constraints)?;
        Ok(space)
    }

    pub fn unknowns(&self) -> usize {
        self.unknowns
    }

    pub(super) fn nodes_of(&self, triangle: usize) -> &[usize] {
        let count = self.element.nodes.len();
        &self.nodes[triangle * count..][..count]
    }

    pub(super) fn nodes_along(&self, (triangle, edge): Side) -> impl Iterator<Item = usize> {
        self.element.edge_nodes(edge).map(move |local| self.nodes_of(triangle)[local])
    }

    fn boundary_nodes(&self, name: &str) -> Result<Vec<usize>> {
        let mut nodes: Vec<_> = self.mesh.boundary(name)?.iter().flat_map(|&side| self.nodes_along(side)).collect();
        nodes.sort_unstable();
        nodes.dedup();
        Ok(nodes)
    }

    fn constrain(&mut self, constraints: &Constraints) -> Result<()> {
        // Sets of tied nodes: each node has a parent and a sign, and a root has itself.
        let mut parents: Vec<(usize, f64)> = (0..self.positions.len()).map(|node| (node, 1.0)).collect();
        let root = |parents: &[(usize, f64)], mut node: usize| {
            let mut sign = 1.0;
            while parents[node].0 != node {
                (node, sign) = (parents[node].0, sign * parents[node].1);
            }
            (node, sign)
        };
        let mut fixed = Vec::new();
        for name in &constraints.fixed {
            fixed.extend(self.boundary_nodes(name)?);
        }
        for &(periodicity, factor) in &constraints.ties {
            for (node, image) in self.periodic_pairs(periodicity)? {
                let ((a, sign_a), (b, sign_b)) = (root(&parents, node), root(&parents, image));
                if a != b {
                    parents[b] = (a, factor * sign_a * sign_b);
                } else if sign_b != factor * sign_a {
                    fixed.push(a);
                }
            }
        }
        let mut is_free: Vec<bool> = parents.iter().enumerate().map(|(node, parent)| parent.0 == node).collect();
        fixed.into_iter().for_each(|node| is_free[root(&parents, node).0] = false);
        let mut numbers = 0..;
        let unknown_of: Vec<_> =
            is_free.into_iter().map(|is_free| if is_free { numbers.next() } else { None }).collect();
        self.unknowns = numbers.start;
        let roots = (0..parents.len()).map(|node| root(&parents, node));
        self.links = roots.map(|(root, sign)| Some((unknown_of[root]?, sign))).collect();
        Ok(())
    }

    /// Each node of the border whose edge the motion takes to another edge of the border, with its image.
    fn periodic_pairs(&self, periodicity: Periodicity) -> Result<Vec<(usize, usize)>> {
        let border = self.mesh.boundary(BORDER)?;
        let traces: Vec<_> = border.iter().map(|&side| self.mesh.trace(side)).collect();
        let reach = (1e-8 * self.mesh.extent()).powi(2);
        let near = |a: Point, b: Point| (a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2) <= reach;
        let mut pairs = Vec::new();
        for (&side, trace) in border.iter().zip(&traces) {
            // The two sides of a cell face each other, so their edges run in opposite senses.
            let [start, middle, end] = trace.map(|point| periodicity.image(point));
            if let Some(twin) = traces.iter().position(|other| near(other[2], start) && near(other[1], middle)) {
                let images: Vec<_> = self.nodes_along(border[twin]).collect();
                pairs.extend(self.nodes_along(side).zip(images.into_iter().rev()));
            } else {
                let overlaps = |other: &[Point; 3]| {
                    [(middle, [other[0], other[2]]), (other[1], [start, end])].into_iter().any(|(p, [a, b])| {
                        let (u, v) = ([a[0] - p[0], a[1] - p[1]], [b[0] - p[0], b[1] - p[1]]);
                        (u[0] * v[1] - u[1] * v[0]).abs() < -1e-8 * (u[0] * v[0] + u[1] * v[1])
                    })
                };
                require!(!traces.iter().any(overlaps), "the nodes of the periodic sides do not match near {middle:?}");
            }
        }
        require!(!pairs.is_empty(), "the periodicity takes no edge of the border to another");
        Ok(pairs)
    }

    /// Makes room in the matrices for every pair of these unknowns. Matrices assembled before have another pattern.
    pub(super) fn couple(&mut self, unknowns: Vec<usize>) {
        self.couplings.push(unknowns);
        self.layout = OnceLock::new();
    }

    pub(super) fn layout(&self) -> &Layout {
        self.layout.get_or_init(|| {
            Layout::shared(Connections {
                unknowns: self.unknowns,
                nodes_per_triangle: self.element.nodes.len(),
                nodes: self.nodes.iter().map(|&node| Some(self.links[node]?.0)).collect(),
                couplings: self.couplings.clone(),
            })
        })
    }

    pub(super) fn boxes(&self) -> &Boxes {
        self.boxes.get_or_init(|| {
            let corners = |cell: &Cell| self.mesh.triangles[cell.triangle].corners.map(|k| self.mesh.points[k]);
            Boxes::new(self.cells.iter().map(corners))
        })
    }

    /// The function with these unknowns, and zero on the fixed boundaries.
    pub fn function<T: Scalar>(&self, unknowns: &[T]) -> Nodal<T> {
        Nodal(self.links.iter().map(|link| link.map_or(T::ZERO, |(unknown, sign)| unknowns[unknown] * sign)).collect())
    }

    /// The unknowns of the function that has these values at the nodes.
    pub(super) fn unknowns_of(&self, value: impl Fn(Point) -> f64) -> Vec<f64> {
        let mut unknowns = vec![0.0; self.unknowns];
        for (link, &position) in self.links.iter().zip(&self.positions) {
            link.iter().for_each(|&(unknown, sign)| unknowns[unknown] = sign * value(position));
        }
        unknowns
    }

    /// The function that has these values on a boundary, and is zero at every other node.
    pub fn boundary_values(&self, boundary: &str, value: impl Fn(Point) -> f64) -> Result<Nodal> {
        let mut values = vec![0.0; self.positions.len()];
        self.boundary_nodes(boundary)?.into_iter().for_each(|node| values[node] = value(self.positions[node]));
        Ok(Nodal(values))
    }
}

impl<T: Scalar> std::ops::Add<&Nodal<T>> for Nodal<T> {
    type Output = Self;

    fn add(mut self, other: &Self) -> Self {
        self.0.iter_mut().zip(&other.0).for_each(|(sum, &value)| *sum += value);
        self
    }
}

/// The nodes of each triangle, end to end, and the position of each node.
fn number_nodes(mesh: &Mesh, element: &Element) -> (Vec<usize>, Vec<Point>) {
    const UNSET: usize = usize::MAX;
    let (count, inside_edge) = (element.nodes.len(), element.order - 1);
    let mut across = vec![[None; 3]; mesh.triangles.len()];
    for pair in mesh.edges().windows(2).filter(|pair| pair[0].0 == pair[1].0) {
        across[pair[1].1.0][pair[1].1.1] = Some(pair[0].1);
    }
    let (mut nodes, mut positions, mut at_corner) = (Vec::new(), Vec::new(), vec![UNSET; mesh.points.len()]);
    for (index, triangle) in mesh.triangles.iter().enumerate() {
        let map = mesh.map(index);
        for local in 0..count {
            let mut node = match local.checked_sub(3) {
                None => at_corner[triangle.corners[local]],
                Some(k) if k < 3 * inside_edge => across[index][k / inside_edge].map_or(UNSET, |(earlier, edge)| {
                    nodes[earlier * count + 2 + (edge + 1) * inside_edge - k % inside_edge]
                }),
                Some(_) => UNSET,
            };
            if node == UNSET {
                node = positions.len();
                positions.push(map.at(element.position(local)).0);
            }
            if local < 3 {
                at_corner[triangle.corners[local]] = node;
            }
            nodes.push(node);
        }
    }
    (nodes, positions)
}
