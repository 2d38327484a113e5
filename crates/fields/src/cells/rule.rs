//! Rules of quadrature on the reference cells and on parts of them.

use fieldproof_core::numerics::quadrature::GaussRule;

use super::element::{Element, Shape, Sloped};
use crate::vector::{Vector, cross, difference, dot, length, scaled, sum};

/// Points of the reference cell, each with its weight.
#[derive(Clone, Debug)]
pub struct Rule(pub Vec<(Vector, f64)>);

/// The image of the reference cell under an affine map into itself.
#[derive(Clone, Copy, Debug)]
pub struct Part {
    origin: Vector,
    axes: [Vector; 3],
}

/// An element's shape functions at the points of a rule.
pub struct Table {
    pub weights: Vec<f64>,
    /// The least value of any shape function at any point.
    pub margin: f64,
    shapes: Vec<Sloped>,
    element: Element,
}

impl Rule {
    /// A rule that is exact for polynomials of this degree.
    pub fn of_degree(shape: Shape, degree: usize) -> Self {
        if shape == Shape::Tetrahedron && degree <= 5 {
            return Self::of_fourteen_points();
        }
        // A simplex is a cube whose edges shrink to a corner.
        let mut points = vec![([0.0; 3], 1.0)];
        for axes in shape.factors() {
            for (k, &axis) in axes.iter().enumerate() {
                let gauss = GaussRule::new((degree + axes.len() - k).div_ceil(2));
                let along = |&(point, weight): &(Vector, f64)| {
                    let room = 1.0 - axes[..k].iter().map(|&earlier| point[earlier]).sum::<f64>();
                    gauss.over(0.0, room).map(move |(at, own)| {
                        let mut point = point;
                        point[axis] = at;
                        (point, weight * own)
                    })
                };
                points = points.iter().flat_map(along).collect();
            }
        }
        Self(points)
    }

    /// The symmetric rule of degree 5 on a tetrahedron.
    fn of_fourteen_points() -> Self {
        let mut points = Vec::new();
        for (a, weight) in
            [(0.310_885_919_263_300_6, 0.018_781_320_953_002_64), (0.092_735_250_310_891_23, 0.012_248_840_519_393_66)]
        {
            let b = 1.0 - 3.0 * a;
            points.extend([[a, a, a], [b, a, a], [a, b, a], [a, a, b]].map(|point| (point, weight)));
        }
        let (a, weight) = (0.045_503_704_125_649_65, 0.007_091_003_462_846_911);
        let b = 0.5 - a;
        points.extend([[a, a, b], [a, b, a], [b, a, a], [a, b, b], [b, a, b], [b, b, a]].map(|point| (point, weight)));
        Self(points)
    }

    pub fn on_each(&self, parts: &[Part]) -> Self {
        let on = |part: &Part| {
            let (part, size) = (*part, dot(part.axes[0], cross(part.axes[1], part.axes[2])).abs());
            self.0.iter().map(move |&(point, weight)| (part.place(point), size * weight))
        };
        Self(parts.iter().flat_map(on).collect())
    }
}

impl Part {
    pub const WHOLE: Self = Self { origin: [0.0; 3], axes: [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]] };

    pub fn place(&self, point: Vector) -> Vector {
        (0..3).fold(self.origin, |total, k| sum(total, scaled(point[k], self.axes[k])))
    }

    /// The four or eight parts that it falls into when each edge is halved.
    pub fn halved(&self, shape: Shape) -> Vec<Self> {
        let mut parts = vec![*self];
        for axes in shape.factors() {
            // The corners of each half, as the digits of their doubled coordinates.
            let halves: &[&[u32]] = match axes.len() {
                1 => &[&[0, 1], &[1, 2]],
                2 => &[&[0, 1, 10], &[1, 2, 11], &[10, 11, 20], &[11, 10, 1]],
                _ => &[
                    &[0, 1, 10, 100],
                    &[1, 2, 11, 101],
                    &[10, 11, 20, 110],
                    &[100, 101, 110, 200],
                    &[1, 10, 100, 101],
                    &[1, 10, 11, 101],
                    &[10, 100, 101, 110],
                    &[10, 11, 101, 110],
                ],
            };
            let half = |part: &Self, corners: &[u32]| {
                let corner = |k: usize| {
                    let mut point = [0.0; 3];
                    axes.iter()
                        .zip([1, 10, 100])
                        .for_each(|(&axis, digit)| point[axis] = f64::from(corners[k] / digit % 10));
                    part.place(scaled(0.5, point))
                };
                let mut half = Self { origin: corner(0), ..*part };
                axes.iter().zip(1..).for_each(|(&axis, k)| half.axes[axis] = difference(corner(k), corner(0)));
                half
            };
            parts = parts.iter().flat_map(|part| halves.iter().map(move |corners| half(part, corners))).collect();
        }
        parts
    }
}

impl Table {
    pub fn new(element: Element, rule: &Rule) -> Self {
        let weights = rule.0.iter().map(|point| point.1).collect();
        let shapes = element.shapes_at(rule.0.iter().map(|point| point.0));
        Self { weights, margin: shapes.iter().map(|shape| shape.0).fold(1.0, f64::min), shapes, element }
    }

    /// Of the given points of the reference cell, each with the weight 1.
    pub fn at(element: Element, points: impl IntoIterator<Item = Vector>) -> Self {
        Self::new(element, &Rule(points.into_iter().map(|point| (point, 1.0)).collect()))
    }

    /// Adds each point of the cell with these `nodes` to `points`, and its share of the area or volume to `weights`.
    pub fn place(&self, nodes: &[Vector], points: &mut Vec<Vector>, weights: &mut Vec<f64>) {
        let size = |[a, b, c]: [Vector; 3]| match self.element.shape.dimension() {
            2 => length(cross(a, b)),
            _ => dot(a, cross(b, c)).abs(),
        };
        if let (Shape::Tetrahedron, &[origin, a, b, c]) = (self.element.shape, nodes) {
            let cell = Part { origin, axes: [a, b, c].map(|corner| difference(corner, origin)) };
            points.extend(self.shapes.as_chunks::<4>().0.iter().map(|[_, a, b, c]| cell.place([a.0, b.0, c.0])));
            let size = size(cell.axes);
            return weights.extend(self.weights.iter().map(|weight| weight * size));
        }
        for (shapes, weight) in self.shapes.chunks_exact(nodes.len()).zip(&self.weights) {
            let (mut point, mut tangents) = ([0.0; 3], [[0.0; 3]; 3]);
            for (&(value, slope), &node) in shapes.iter().zip(nodes) {
                point = sum(point, scaled(value, node));
                tangents = [0, 1, 2].map(|k| sum(tangents[k], scaled(slope[k], node)));
            }
            points.push(point);
            weights.push(weight * size(tangents));
        }
    }

    /// Adds the values at each point to `into`. `values` has `width` of them for each node.
    pub fn interpolate(&self, values: &[f64], width: usize, into: &mut Vec<f64>) {
        match width {
            1 => self.interpolate_as::<1>(values, into),
            2 => self.interpolate_as::<2>(values, into),
            3 => self.interpolate_as::<3>(values, into),
            _ => self.interpolate_as::<6>(values, into),
        }
    }

    fn interpolate_as<const WIDTH: usize>(&self, values: &[f64], into: &mut Vec<f64>) {
        let values = values.as_chunks::<WIDTH>().0;
        // Linear tetrahedra come by the million.
        if let (1, &[a, b, c, d]) = (WIDTH, values) {
            let shapes = self.shapes.as_chunks::<4>().0.iter();
            return into
                .extend(shapes.map(|own| own[0].0 * a[0] + own[1].0 * b[0] + own[2].0 * c[0] + own[3].0 * d[0]));
        }
        for shapes in self.shapes.chunks_exact(values.len()) {
            let mut total = [0.0; WIDTH];
            for (shape, node) in shapes.iter().zip(values) {
                total.iter_mut().zip(node).for_each(|(total, value)| *total += shape.0 * value);
            }
            into.extend_from_slice(&total);
        }
    }
}
