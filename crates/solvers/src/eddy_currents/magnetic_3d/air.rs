//! The potential of magnetic charges on the lattice, with no bodies present.
//!
//! On a rectangular grid, Laplace's operator is a sum of products of three one-dimensional ones. In their
//! eigenvectors it is diagonal, so its inverse costs six dense matrix products, and the air needs no sparse matrix.

use faer::linalg::matmul::matmul;
use faer::{Accum, MatMut, MatRef, Par};
use ndarray::{Array2, s};
use ndarray_linalg::{Cholesky, Diag, SVD, SolveTriangular, UPLO};
use num_complex::Complex64;

use super::grid::Index;
use super::space::Space;
use super::vectors::{AXES, flat};
use crate::error::ErrorExt;
use crate::{Error, Result};

pub(super) struct Air {
    /// For each axis, the value of each mode (columns) at each node (rows).
    modes: [Array2<f64>; 3],
    eigenvalues: [Vec<f64>; 3],
    /// The rows of `modes` at which there are unknowns. They span the box that the iteration works in.
    used_modes: [Array2<f64>; 3],
    /// The place of each value of φ in that box.
    places: Vec<usize>,
}

impl Air {
    pub fn new(space: &Space) -> Result<Self> {
        let [x, y, z] = AXES.map(|axis| modes(space, axis));
        let [x, y, z] = [x?, y?, z?];
        let (modes, eigenvalues) = ([x.0, y.0, z.0], [x.1, y.1, z.1]);
        let used = AXES.map(|axis| {
            let mut is_used = vec![false; space.lattice[axis]];
            space.nodes.iter().for_each(|node| is_used[node[axis]] = true);
            (0..is_used.len()).filter(|&index| is_used[index]).collect::<Vec<_>>()
        });
        let used_modes = AXES.map(|axis| {
            let shape = [used[axis].len(), modes[axis].ncols()];
            Array2::from_shape_fn(shape, |(row, mode)| modes[axis][[used[axis][row], mode]])
        });
        let shape = used.each_ref().map(Vec::len);
        let place = |node: &Index| flat(AXES.map(|axis| used[axis].partition_point(|&at| at < node[axis])), shape);
        Ok(Self { modes, eigenvalues, used_modes, places: space.nodes.iter().map(place).collect() })
    }

    /// The solution u of ∫∇u·∇w dV = `charges`, at the nodes that have unknowns.
    pub fn potential(&self, charges: &[Complex64]) -> Vec<Complex64> {
        let [real, imaginary] = self.solve(charges, &self.used_modes);
        let at = |part: &[f64], place: usize| part.get(place).copied().unwrap_or(0.0);
        self.places.iter().map(|&place| Complex64::new(at(&real, place), at(&imaginary, place))).collect()
    }

    /// The same at every node of the lattice, as a real and an imaginary part. A part that is zero is empty.
    pub fn potential_everywhere(&self, charges: &[Complex64]) -> [Vec<f64>; 2] {
        self.solve(charges, &self.modes)
    }

    fn solve(&self, charges: &[Complex64], wanted: &[Array2<f64>; 3]) -> [Vec<f64>; 2] {
        let solve = |part: fn(&Complex64) -> f64| {
            if charges.iter().all(|charge| part(charge) == 0.0) {
                return Vec::new();
            }
            let mut values = vec![0.0; self.used_modes.iter().map(Array2::nrows).product()];
            self.places.iter().zip(charges).for_each(|(&place, charge)| values[place] = part(charge));
            let mut values = self.used_modes.iter().fold(values, |values, modes| transform(&values, view(modes)));
            let [x, y, z] = &self.eigenvalues;
            for (row, across) in values.chunks_mut(x.len()).zip(z.iter().flat_map(|z| y.iter().map(move |y| y + z))) {
                row.iter_mut().zip(x).for_each(|(value, x)| *value /= x + across);
            }
            wanted.iter().fold(values, |values, modes| transform(&values, view(modes).transpose()))
        };
        [solve(|charge| charge.re), solve(|charge| charge.im)]
    }
}

fn view(matrix: &Array2<f64>) -> MatRef<'_, f64> {
    MatRef::from_row_major_slice(matrix.as_slice().unwrap_or_default(), matrix.nrows(), matrix.ncols())
}

/// Multiplies a box of values by `matrix` along the axis that runs fastest, which then runs slowest.
fn transform(values: &[f64], matrix: MatRef<'_, f64>) -> Vec<f64> {
    let rest = values.len() / matrix.nrows();
    let mut result = vec![0.0; rest * matrix.ncols()];
    let product = MatMut::from_column_major_slice_mut(&mut result, rest, matrix.ncols());
    matmul(product, Accum::Replace, MatRef::from_row_major_slice(values, rest, matrix.nrows()), matrix, 1.0, Par::Seq);
    result
}

/// The modes along one axis, and their eigenvalues. They come from the singular values of the derivative, since the
/// eigenvalues of its square span too many decades on a graded grid.
fn modes(space: &Space, axis: usize) -> Result<(Array2<f64>, Vec<f64>)> {
    let (basis, lines, nodes) = (&space.basis, &space.grid.lines[axis], space.lattice[axis]);
    let (order, points) = (basis.order, basis.order + 1);
    let (mut mass, mut derivative) =
        (Array2::<f64>::zeros([nodes; 2]), Array2::zeros([points * (lines.len() - 1), nodes]));
    for (cell, ends) in lines.windows(2).enumerate() {
        let (width, first) = (ends[1] - ends[0], cell * order);
        // Exact integrals lessen the error at a steel's edges. But a conductor must be able to cancel the field of the
        // empty space that it fills, and so that space needs the conductor's own Gauss-Lobatto rule.
        let is_exact = space.screening_cells().all(|other| other[axis] != cell);
        for (point, (weight, slopes)) in basis.weights.iter().zip(&basis.slopes).enumerate() {
            mass[[first + point; 2]] += weight * width;
            for (node, slope) in slopes.iter().enumerate() {
                derivative[[cell * points + point, first + node]] = slope * (weight / width).sqrt();
                mass[[first + point, first + node]] -=
                    if is_exact { width * basis.rule_error(point, node) } else { 0.0 };
            }
        }
    }
    let free = usize::from(space.grid.is_fixed_below[axis])..nodes - 1;
    let solve = || {
        let factor = mass.slice(s![free.clone(), free.clone()]).cholesky(UPLO::Upper).ok()?;
        let inverse = factor.solve_triangular(UPLO::Upper, Diag::NonUnit, &Array2::eye(free.len())).ok()?;
        let (_, values, vectors) = derivative.slice(s![.., free.clone()]).dot(&inverse).svd(false, true).ok()?;
        let mut modes = Array2::zeros([nodes, free.len()]);
        modes.slice_mut(s![free.clone(), ..]).assign(&inverse.dot(&vectors?.t()));
        Some((modes, values.iter().map(|value: &f64| value * value).collect()))
    };
    solve().ok_or_else(|| Error::numerical("the grid's cells differ too much in size for the air's field to be found"))
}
