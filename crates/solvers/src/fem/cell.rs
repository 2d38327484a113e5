//! The quadrature points of a triangle or an edge, mapped on to the body.

use std::f64::consts::TAU;

use super::element::Table;
use super::mesh::{Mesh, Point, Side};
use crate::Result;
use crate::error::require;
use crate::numerics::sparse::Scalar;

/// The body that the mesh is a section of. Every integral is over that body.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Symmetry {
    /// A prism of this depth, in metres.
    Planar(f64),
    /// A body of revolution about the y axis: x is the radius.
    Axisymmetric,
}

impl Symmetry {
    /// The length of the line or circle that a point stands for.
    pub fn length(self, at: Point) -> f64 {
        match self {
            Self::Planar(depth) => depth,
            Self::Axisymmetric => TAU * at[0],
        }
    }

    /// The curl of a vector that points along z, or along φ. On the axis A/r is ∂A/∂r.
    #[inline]
    pub(super) fn curl<T: Scalar>(self, a: Sample<T>, [x, _]: Point) -> [T; 2] {
        match self {
            Self::Planar(_) => [a.grad[1], -a.grad[0]],
            Self::Axisymmetric => [-a.grad[1], a.grad[0] + if x > 1e-14 { a.value * x.recip() } else { a.grad[0] }],
        }
    }

    /// The same, resolved along two unit vectors.
    #[inline]
    pub(super) fn curl_along(self, axes: [[f64; 2]; 2], a: Sample, at: Point) -> [f64; 2] {
        let curl = self.curl(a, at);
        [dot(curl, axes[0]), dot(curl, axes[1])]
    }
}

/// A function's value and gradient at a point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sample<T = f64> {
    pub value: T,
    pub grad: [T; 2],
}

/// The scalar product, without conjugation.
#[inline]
pub(crate) fn dot<T: Scalar>(a: [T; 2], b: [f64; 2]) -> T {
    a[0] * b[0] + a[1] * b[1]
}

/// A quadrature point, mapped.
#[derive(Clone, Copy)]
pub(super) struct Site {
    pub position: Point,
    /// The volume or area that it stands for.
    pub weight: f64,
    /// The gradients of ξ and η.
    gradients: [[f64; 2]; 2],
}

impl Site {
    /// Its weight is the Jacobian.
    pub fn new((position, [u, v]): (Point, [Point; 2])) -> Self {
        let area = u[0] * v[1] - u[1] * v[0];
        Self { position, weight: area, gradients: [[v[1] / area, -v[0] / area], [-u[1] / area, u[0] / area]] }
    }

    /// From a value, ∂/∂ξ and ∂/∂η.
    #[inline]
    pub fn sample<T: Scalar>(&self, [value, by_xi, by_eta]: [T; 3]) -> Sample<T> {
        let [xi, eta] = self.gradients;
        Sample { value, grad: [by_xi * xi[0] + by_eta * eta[0], by_xi * xi[1] + by_eta * eta[1]] }
    }

    /// The functions whose value, ∂/∂ξ or ∂/∂η is 1 here, and the other two 0. A linear form is known from these.
    #[inline]
    pub fn probes(&self) -> [Sample; 3] {
        let [xi, eta] = self.gradients;
        [Sample { value: 1.0, grad: [0.0; 2] }, Sample { value: 0.0, grad: xi }, Sample { value: 0.0, grad: eta }]
    }
}

/// A triangle or one of its edges, with its quadrature points.
#[derive(Clone)]
pub(super) struct Cell {
    pub triangle: usize,
    /// Which of the space's tables.
    pub table: usize,
    pub sites: Vec<Site>,
}

impl Cell {
    pub fn area(mesh: &Mesh, triangle: usize, table: &Table, symmetry: Symmetry) -> Result<Self> {
        let (map, mut sites) = (mesh.map(triangle), Vec::with_capacity(table.points.len()));
        for &(point, weight) in &table.points {
            let site = Site::new(map.at(point));
            let length = symmetry.length(site.position);
            require!(site.weight > 0.0, "the triangle at {:?} is flat, or folded by a curved edge", site.position);
            require!(length > 0.0, "the depth, or the radius in an axisymmetric mesh, must be above 0");
            sites.push(Site { weight: site.weight * weight * length, ..site });
        }
        Ok(Self { triangle, table: 0, sites })
    }

    /// `table` is that of this edge.
    pub fn edge(mesh: &Mesh, (triangle, edge): Side, table: &Table, symmetry: Symmetry) -> Self {
        let map = mesh.map(triangle);
        let sites = table.points.iter().map(|&(point, weight)| {
            let (position, [u, v]) = map.at(point);
            let [dx, dy] = [u, [v[0] - u[0], v[1] - u[1]], v][edge];
            Site { weight: weight * dx.hypot(dy) * symmetry.length(position), ..Site::new((position, [u, v])) }
        });
        Self { triangle, table: 1 + edge, sites: sites.collect() }
    }
}
