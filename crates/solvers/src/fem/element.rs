//! Lagrange functions on the reference triangle (0, 0), (1, 0), (0, 1), and their quadrature.

use ndarray::Array2;

use crate::numerics::quadrature::GaussRule;

pub(crate) const MOST_ORDER: usize = 8;

/// The nodes of a triangle, equally spaced: corners, then the edges 0-1, 1-2 and 2-0, then the inside.
pub(super) struct Element {
    pub order: usize,
    /// Barycentric coordinates of each node, times the order.
    pub nodes: Vec<[usize; 3]>,
}

/// The functions at the points of a quadrature rule.
pub(super) struct Table {
    /// Reference coordinates and weight.
    pub points: Vec<([f64; 2], f64)>,
    /// Three rows for each point (value, ∂/∂ξ, ∂/∂η) and a column for each function.
    pub shapes: Array2<f64>,
}

/// The point at `t`, from 0 to 1, along an edge.
pub(super) fn on_edge(edge: usize, t: f64) -> [f64; 2] {
    [[t, 0.0], [1.0 - t, t], [0.0, 1.0 - t]][edge]
}

impl Element {
    pub fn new(order: usize) -> Self {
        let mut nodes = vec![[order, 0, 0], [0, order, 0], [0, 0, order]];
        nodes.extend((1..order).map(|k| [order - k, k, 0]));
        nodes.extend((1..order).map(|k| [0, order - k, k]));
        nodes.extend((1..order).map(|k| [k, 0, order - k]));
        nodes.extend((1..order).flat_map(|i| (1..order - i).map(move |j| [order - i - j, i, j])));
        Self { order, nodes }
    }

    pub fn position(&self, node: usize) -> [f64; 2] {
        [1, 2].map(|k| self.nodes[node][k] as f64 / self.order as f64)
    }

    /// The nodes of an edge, in order along it.
    pub fn edge_nodes(&self, edge: usize) -> impl Iterator<Item = usize> + use<> {
        let first = 3 + edge * (self.order - 1);
        [edge].into_iter().chain(first..first + self.order - 1).chain([(edge + 1) % 3])
    }

    /// The values of all functions at a point, then all ∂/∂ξ, then all ∂/∂η.
    pub fn shapes(&self, [xi, eta]: [f64; 2]) -> Vec<f64> {
        // Silvester's factors Π (pλ − m)/(m + 1), with their derivatives.
        let factors = [1.0 - xi - eta, xi, eta].map(|lambda| {
            let (p, mut list) = (self.order as f64, [(1.0, 0.0); MOST_ORDER + 1]);
            for k in 0..self.order {
                let ((value, slope), m) = (list[k], k as f64);
                list[k + 1] =
                    (value * (p * lambda - m) / (m + 1.0), (slope * (p * lambda - m) + value * p) / (m + 1.0));
            }
            list
        });
        let count = self.nodes.len();
        let mut shapes = vec![0.0; 3 * count];
        for (index, node) in self.nodes.iter().enumerate() {
            let [(a, da), (b, db), (c, dc)] = [0, 1, 2].map(|k| factors[k][node[k]]);
            shapes[index] = a * b * c;
            shapes[count + index] = (a * db - da * b) * c;
            shapes[2 * count + index] = (a * dc - da * c) * b;
        }
        shapes
    }

    /// A collapsed Gauss rule, exact to twice the order.
    pub fn area_table(&self) -> Table {
        let rule = GaussRule::new(self.order + 1);
        let row =
            |(eta, outer): (f64, f64)| rule.over(0.0, 1.0 - eta).map(move |(xi, inner)| ([xi, eta], outer * inner));
        self.table(rule.over(0.0, 1.0).flat_map(row).collect())
    }

    pub fn edge_table(&self, edge: usize) -> Table {
        self.table(
            GaussRule::new(self.order + 2).over(0.0, 1.0).map(|(t, weight)| (on_edge(edge, t), weight)).collect(),
        )
    }

    fn table(&self, points: Vec<([f64; 2], f64)>) -> Table {
        let values = points.iter().flat_map(|&(point, _)| self.shapes(point)).collect();
        let shapes = Array2::from_shape_vec((3 * points.len(), self.nodes.len()), values);
        Table { points, shapes: shapes.expect("three rows for each point") }
    }
}
