//! Weak forms and integrals, over regions or along boundaries.

use std::borrow::Cow;

use ndarray::Array2;
use ndarray::linalg::general_mat_mul;

use super::cell::{Cell, Sample, Site};
use super::mesh::Point;
use super::space::{Nodal, Space};
use crate::Result;
use crate::numerics::sparse::{Matrix, Scalar};

/// A point at which a form or an integrand is evaluated.
pub(crate) struct At<'a> {
    pub position: Point,
    /// See [`Mesh::region`].
    pub region: usize,
    /// Counts the points of a [`Domain`], which are always visited in the same order.
    pub index: usize,
    site: Site,
    nodes: &'a [usize],
    shapes: Cow<'a, [f64]>,
}

impl At<'_> {
    /// A function's value and gradient here.
    pub fn of<T: Scalar>(&self, function: &Nodal<T>) -> Sample<T> {
        let ([values, by_xi, by_eta], mut sums) = (self.shape_rows(), [T::ZERO; 3]);
        for (local, &node) in self.nodes.iter().enumerate() {
            let value = function.0[node];
            sums = [sums[0] + value * values[local], sums[1] + value * by_xi[local], sums[2] + value * by_eta[local]];
        }
        self.site.sample(sums)
    }

    /// The triangle's function of this number, here.
    pub(super) fn shape(&self, local: usize) -> Sample {
        let [values, by_xi, by_eta] = self.shape_rows();
        self.site.sample([values[local], by_xi[local], by_eta[local]])
    }

    /// The volume or area that the point stands for.
    pub(super) fn weight(&self) -> f64 {
        self.site.weight
    }

    /// The values of the triangle's functions, their ∂/∂ξ and their ∂/∂η.
    #[inline]
    fn shape_rows(&self) -> [&[f64]; 3] {
        let count = self.nodes.len();
        [&self.shapes[..count], &self.shapes[count..][..count], &self.shapes[2 * count..][..count]]
    }
}

/// Regions or a boundary to integrate over. The measure includes the depth, or 2πr.
pub(crate) struct Domain<'a> {
    space: &'a Space,
    cells: Vec<Cow<'a, Cell>>,
}

impl Space {
    pub fn everywhere(&self) -> Domain<'_> {
        self.over_regions(&|_| true)
    }

    pub fn over(&self, regions: &[&str]) -> Result<Domain<'_>> {
        let regions = regions.iter().map(|name| self.mesh.region(name)).collect::<Result<Vec<_>>>()?;
        Ok(self.over_regions(&|region| regions.contains(&region)))
    }

    /// The cells in which `function` is not zero.
    pub(super) fn support_of(&self, function: &Nodal) -> Domain<'_> {
        let cells = self.cells.iter().filter(|cell| self.nodes_of(cell.triangle).iter().any(|&k| function.0[k] != 0.0));
        Domain { space: self, cells: cells.map(Cow::Borrowed).collect() }
    }

    pub(super) fn over_regions(&self, includes: &dyn Fn(usize) -> bool) -> Domain<'_> {
        let cells = self.cells.iter().filter(|cell| includes(self.mesh.triangles[cell.triangle].region));
        Domain { space: self, cells: cells.map(Cow::Borrowed).collect() }
    }

    pub fn along(&self, boundary: &str) -> Result<Domain<'_>> {
        let cell = |&side: &(usize, usize)| Cell::edge(&self.mesh, side, &self.tables[1 + side.1], self.symmetry);
        Ok(Domain { space: self, cells: self.mesh.boundary(boundary)?.iter().map(cell).map(Cow::Owned).collect() })
    }

    pub(super) fn inside(&self, triangle: usize, reference: [f64; 2]) -> At<'_> {
        let (site, region) = (Site::new(self.mesh.map(triangle).at(reference)), self.mesh.triangles[triangle].region);
        let (nodes, shapes) = (self.nodes_of(triangle), self.element.shapes(reference).into());
        At { position: site.position, region, index: 0, site, nodes, shapes }
    }

    /// Any point of the mesh, to evaluate functions at; `None` outside it.
    pub fn at(&self, point: Point) -> Option<At<'_>> {
        self.boxes().around(point).find_map(|triangle| {
            let [xi, eta] = self.mesh.map(triangle).invert(point)?;
            (xi.min(eta).min(1.0 - xi - eta) > -1e-8).then(|| self.inside(triangle, [xi, eta]))
        })
    }
}

impl Domain<'_> {
    fn points<'s>(&'s self, cell: &'s Cell, first: usize) -> impl Iterator<Item = At<'s>> {
        let (nodes, region) = (self.space.nodes_of(cell.triangle), self.space.mesh.triangles[cell.triangle].region);
        let shapes = self.space.tables[cell.table].shapes.as_slice().expect("a table is contiguous");
        cell.sites.iter().zip(shapes.chunks(3 * nodes.len())).zip(first..).map(move |((&site, shapes), index)| At {
            position: site.position,
            region,
            index,
            site,
            nodes,
            shapes: shapes.into(),
        })
    }

    /// Each cell with the index of its first point. All cells of a domain have equally many.
    fn cells(&self) -> impl Iterator<Item = (&Cell, usize)> {
        self.cells.iter().enumerate().map(|(index, cell)| (cell.as_ref(), index * cell.sites.len()))
    }

    pub(super) fn triangles(&self) -> impl Iterator<Item = usize> {
        self.cells.iter().map(|cell| cell.triangle)
    }

    /// Visits the quadrature points, cell by cell.
    pub(super) fn for_each(&self, mut visit: impl FnMut(&At)) {
        for (cell, first) in self.cells() {
            for at in self.points(cell, first) {
                visit(&at);
            }
        }
    }

    /// A value for each quadrature point, to be looked up by [`At::index`].
    pub fn sample<V>(&self, value: impl Fn(&At) -> V) -> Vec<V> {
        let mut values = Vec::with_capacity(self.cells.iter().map(|cell| cell.sites.len()).sum());
        self.for_each(|at| values.push(value(at)));
        values
    }

    /// ∫ f dV.
    pub fn integral<T: Scalar>(&self, integrand: impl Fn(&At) -> T) -> T {
        let mut sum = T::ZERO;
        self.for_each(|at| sum += integrand(at) * at.site.weight);
        sum
    }

    /// The vector of ∫ form(v) dV over the test functions v. The form must be linear in v.
    pub fn linear<T: Scalar>(&self, form: impl Fn(Sample, &At) -> T) -> Vec<T> {
        let count = self.space.element.nodes.len();
        let (mut vector, mut local) = (vec![T::ZERO; self.space.unknowns()], vec![T::ZERO; count]);
        for (cell, first) in self.cells() {
            local.fill(T::ZERO);
            for at in self.points(cell, first) {
                for (probe, shapes) in at.site.probes().into_iter().zip(at.shapes.chunks(count)) {
                    let factor = form(probe, &at) * at.site.weight;
                    local.iter_mut().zip(shapes).for_each(|(sum, &shape)| *sum += factor * shape);
                }
            }
            for (&node, &value) in self.space.nodes_of(cell.triangle).iter().zip(&local) {
                if let Some((unknown, sign)) = self.space.links[node] {
                    vector[unknown] += value * sign;
                }
            }
        }
        vector
    }

    /// The matrix of ∫ form(u, v) dV, with a row for each test function v. The form must be linear in u and in v.
    pub fn bilinear(&self, form: impl Fn(Sample, Sample, &At) -> f64) -> Matrix {
        self.assemble(&|at| {
            let (probes, mut coefficients) = (at.site.probes(), [[0.0; 3]; 3]);
            for (row, v) in coefficients.iter_mut().zip(probes) {
                row.iter_mut().zip(probes).for_each(|(entry, u)| *entry = form(u, v, at) * at.site.weight);
            }
            coefficients
        })
    }

    /// Sums Sᵀ C S, where S is the table of shapes and C a point's coefficients.
    fn assemble(&self, coefficients: &dyn Fn(&At) -> [[f64; 3]; 3]) -> Matrix {
        let (space, layout, count) = (self.space, self.space.layout(), self.space.element.nodes.len());
        let (mut matrix, mut local) = (Matrix::zeros(&layout.pattern), Array2::zeros((count, count)));
        let mut weighted = Array2::zeros((self.cells.first().map_or(0, |cell| 3 * cell.sites.len()), count));
        for (cell, first) in self.cells() {
            let mut rows = weighted.as_slice_mut().expect("a new array is contiguous").chunks_mut(count);
            for at in self.points(cell, first) {
                let [value, by_xi, by_eta] = at.shape_rows();
                for ([a, b, c], row) in coefficients(&at).into_iter().zip(&mut rows) {
                    for (((entry, value), by_xi), by_eta) in row.iter_mut().zip(value).zip(by_xi).zip(by_eta) {
                        *entry = a * value + b * by_xi + c * by_eta;
                    }
                }
            }
            general_mat_mul(1.0, &space.tables[cell.table].shapes.t(), &weighted, 0.0, &mut local);
            let (nodes, slots) = (space.nodes_of(cell.triangle), &layout.slots[cell.triangle * count * count..]);
            for (i, &row) in nodes.iter().enumerate() {
                let Some((_, row_sign)) = space.links[row] else { continue };
                for (j, &column) in nodes.iter().enumerate() {
                    if let Some((_, sign)) = space.links[column] {
                        matrix.values[slots[i * count + j] as usize] += row_sign * sign * local[(i, j)];
                    }
                }
            }
        }
        matrix
    }
}
