//! Polynomials on a cell, given by their values at Gauss-Lobatto points. Those points are the quadrature rule too.

use std::f64::consts::PI;
use std::ops::{Add, Mul};

use super::vectors::{AXES, NO_FIELD, Phasor, Vector, flat, indices, with};

/// The Lagrange polynomials of one order on the interval from 0 to 1.
pub(super) struct Basis {
    pub order: usize,
    pub nodes: Vec<f64>,
    pub weights: Vec<f64>,
    /// At [i][m], the slope at node i of the polynomial that is 1 at node m.
    pub slopes: Vec<Vec<f64>>,
    /// At [i][m], the value at node i of the polynomial whose integral is 1 from node m to the next, and 0 between
    /// the other nodes. These are the edge elements.
    pub edges: Vec<Vec<f64>>,
    /// The points of a cell.
    pub points: Vec<[usize; 3]>,
}

impl Basis {
    pub fn new(order: usize) -> Self {
        let degree = order as f64;
        // Legendre's polynomials of this order and of the one below.
        let legendre = |x: f64| {
            (2..=order).map(|k| k as f64).fold([x, 1.0], |[p, q], k| [((2.0 * k - 1.0) * x * p - (k - 1.0) * q) / k, p])
        };
        let improved = |x: f64| {
            let [p, q] = legendre(x);
            x - (x * p - q) / ((degree + 1.0) * p)
        };
        let root = |index: usize| (0..20).fold(-(PI * index as f64 / degree).cos(), |x, _| improved(x));
        let (nodes, heights): (Vec<f64>, Vec<f64>) =
            (0..=order).map(root).map(|x| (0.5 * (x + 1.0), legendre(x)[0])).unzip();
        let slopes_at = |i: usize| {
            let slope = |m: usize| if m == i { 0.0 } else { heights[i] / heights[m] / (nodes[i] - nodes[m]) };
            let mut slopes: Vec<f64> = (0..=order).map(slope).collect();
            slopes[i] = -slopes.iter().sum::<f64>();
            slopes
        };
        let slopes: Vec<Vec<f64>> = (0..=order).map(slopes_at).collect();
        let edges = slopes.iter().map(|row| (1..=order).map(|m| row[m..].iter().sum()).collect()).collect();
        let weights = heights.iter().map(|height| 1.0 / (degree * (degree + 1.0) * height * height)).collect();
        Self { order, nodes, weights, slopes, edges, points: indices([order + 1; 3]).collect() }
    }

    /// The place of a point among [`Self::points`].
    #[inline]
    pub fn number(&self, point: [usize; 3]) -> usize {
        flat(point, [self.order + 1; 3])
    }

    /// The part of a cell's volume that a point stands for.
    pub fn weight(&self, [i, j, k]: [usize; 3]) -> f64 {
        self.weights[i] * self.weights[j] * self.weights[k]
    }

    /// The value of each polynomial.
    pub fn values(&self, at: f64) -> Vec<f64> {
        let factors = |own: f64| self.nodes.iter().filter(move |&&node| node != own).map(move |n| (at - n) / (own - n));
        self.nodes.iter().map(|&own| factors(own).product()).collect()
    }

    /// The same without the part along Legendre's polynomial of the full order. Along its own axis, the flux density in
    /// saturating steel has such a part, but only the rest of it is held to conserve flux.
    pub fn values_of_lower_order(&self, at: f64) -> Vec<f64> {
        let values = self.values(at);
        let here: f64 = values.iter().enumerate().map(|(node, value)| value * self.legendre(node)).sum();
        values.iter().enumerate().map(|(node, value)| value - here * self.weights[node] * self.legendre(node)).collect()
    }

    /// Legendre's polynomial of the full order at a node, scaled so that the rule gives its square the integral 1.
    fn legendre(&self, node: usize) -> f64 {
        (-1.0_f64).powi(node as i32) / (self.weights[node] * (self.order + 1) as f64).sqrt()
    }

    /// By how much the rule overstates the integral of the product of two nodes' polynomials.
    pub fn rule_error(&self, first: usize, second: usize) -> f64 {
        let [first, second] = [first, second].map(|node| self.weights[node] * self.legendre(node));
        first * second * (self.order + 1) as f64 / (2 * self.order + 1) as f64
    }

    /// A field at the place that lies `parts` of the way across its cell.
    pub fn interpolate(&self, field: &[Phasor], parts: Vector) -> Phasor {
        self.weighted_sum(field, &parts.map(|part| self.values(part)))
    }

    /// The sum of a field over a cell's points, with a weight for each node along each axis.
    pub fn weighted_sum(&self, field: &[Phasor], [x, y, z]: &[Vec<f64>; 3]) -> Phasor {
        self.points.iter().zip(field).fold(NO_FIELD, |sum, (&[i, j, k], value)| {
            let weight = x[i] * y[j] * z[k];
            [sum[0] + weight * value[0], sum[1] + weight * value[1], sum[2] + weight * value[2]]
        })
    }

    /// The gradient at each point of a cell with these sides, from the values at its points.
    pub fn gradient<T>(&self, values: &[T], sides: Vector) -> Vec<[T; 3]>
    where
        T: Copy + Default + Add<Output = T> + Mul<f64, Output = T>,
    {
        let slope = |point: [usize; 3], axis: usize| {
            let terms = self.slopes[point[axis]].iter().enumerate();
            terms.fold(T::default(), |sum, (m, &slope)| sum + values[self.number(with(point, axis, m))] * slope)
        };
        self.points.iter().map(|&point| AXES.map(|axis| slope(point, axis) * sides[axis].recip())).collect()
    }
}
