//! The paper's reduction of A·x = −k²·x with Cᵀ·x = 0: factorise C = Q·R, and keep the trailing block of Qᵀ·A·Q.
//!
//! It assumes nothing about how a mode varies with θ, so a spurious mode or a wrong multiplicity would show.
//! The unknown x is M times the root of each face's area, which makes A symmetric.

use ndarray::{Array1, Array2, ArrayView2, s};
use ndarray_linalg::{Eigh, QRSquareInto, UPLO, error::LinalgError};

use super::declaration::Family;
use super::grid::{Grid, constraint_on};
use super::modes::Mode;
use crate::error::{ErrorExt, require};
use crate::{Error, Result};

const MOST_UNKNOWNS: usize = 2000;

/// Eigenvalues within this part of each other are one degenerate mode.
const DEGENERATE: f64 = 1e-9;

/// The lowest `count` modes, or as many as the grid holds, each with its normalised vector on the faces.
pub(super) fn modes(grid: Grid, family: Family, count: usize) -> Result<Vec<(Mode, Vec<f64>)>> {
    require!(
        grid.faces() <= MOST_UNKNOWNS,
        "reduction=dense-qr takes at most {MOST_UNKNOWNS} unknowns, and this grid has {}: lower radial_steps and \
         angular_steps (to 12 and 48, say), or use reduction=sparse",
        grid.faces()
    );
    let root_areas = Array1::from_shape_fn(grid.faces(), |face| grid.area(1 + face / grid.sectors).sqrt());
    let (squares, vectors) = eigenpairs(grid, family, &root_areas)?;

    let mut found: Vec<(Mode, Vec<f64>)> = Vec::new();
    let mut first = 0;
    for equal in squares.chunk_by(|low, high| high - low <= DEGENERATE * high).take(count) {
        let members = vectors.slice(s![.., first..first + equal.len()]);
        first += equal.len();
        let azimuthal = azimuthal_order(grid, &members.column(0).to_vec());
        let radial = 1 + found.iter().filter(|(mode, _)| mode.azimuthal == azimuthal).count();
        let mode = Mode { azimuthal, radial, multiplicity: equal.len(), cutoff: equal[0].sqrt() };
        found.push((mode, cosine_member(grid, family, azimuthal, members, &root_areas)));
    }
    Ok(found)
}

/// Every k², rising, and the x of each as a column.
fn eigenpairs(grid: Grid, family: Family, root_areas: &Array1<f64>) -> Result<(Vec<f64>, Array2<f64>)> {
    let failed = |cause: LinalgError| Error::numerical(format!("the dense eigenproblem failed ({cause})"));
    let (own, constraint) =
        (differences(grid, family, root_areas), differences(grid, constraint_on(family), root_areas));
    let minus_laplacian = own.dot(&own.t()) + constraint.dot(&constraint.t());

    // The cells' outflows sum to zero, so one of the TM constraints repeats the others.
    let rank = constraint.ncols() - usize::from(family == Family::Tm);
    // Columns of zeros make the factorisation return the whole of Q.
    let mut padded = Array2::<f64>::zeros((grid.faces(), grid.faces()));
    padded.slice_mut(s![.., ..rank]).assign(&constraint.slice(s![.., ..rank]));
    let (q, _) = padded.qr_square_into().map_err(failed)?;

    let null_space = q.slice(s![.., rank..]);
    let (squares, reduced) = null_space.t().dot(&minus_laplacian).dot(&null_space).eigh(UPLO::Lower).map_err(failed)?;
    Ok((squares.to_vec(), null_space.dot(&reduced)))
}

/// [`Grid::current_of`] as a scaled matrix, with a column for each free site. Its transpose is −div or −curl.
fn differences(grid: Grid, family: Family, root_areas: &Array1<f64>) -> Array2<f64> {
    let levels = grid.potential_levels(family);
    let sites: Vec<_> = levels.flat_map(|level| grid.sites_at(level).map(move |site| (level, site))).collect();
    let mut matrix = Array2::zeros((grid.faces(), sites.len()));
    for (mut column, (level, site)) in matrix.columns_mut().into_iter().zip(sites) {
        let mut potential = vec![0.0; grid.sites()];
        potential[site] = 1.0 / grid.area(level).sqrt();
        column.assign(&(Array1::from(grid.current_of(family, &potential)) * root_areas));
    }
    matrix
}

/// Around a ring, a wave of order n has the correlation cos nΔθ with itself one sector on.
fn azimuthal_order(grid: Grid, vector: &[f64]) -> usize {
    let neighbours = vector.chunks(grid.sectors).flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
    let correlation: f64 = neighbours.map(|(here, next)| here * next).sum();
    (correlation.clamp(-1.0, 1.0).acos() / grid.angular_step()).round() as usize
}

/// The combination of `members` whose ψ is a positive cos nθ beside the wall. LAPACK's own is at any angle.
fn cosine_member(
    grid: Grid,
    family: Family,
    order: usize,
    members: ArrayView2<f64>,
    root_areas: &Array1<f64>,
) -> Vec<f64> {
    let outer_ring = grid.potential_levels(family).take(1).map(|level| (level, 1.0));
    let pattern = Array1::from(grid.current_of(family, &grid.harmonic(family, order, outer_ring))) * root_areas;
    let mut weights = members.t().dot(&pattern);
    // The grid's highest modes cling to the axis, and may not reach the wall at all.
    if weights.iter().all(|weight| *weight == 0.0) {
        weights[0] = 1.0;
    }
    grid.normalised((members.dot(&weights) / root_areas).to_vec())
}
