//! The calls into faer.

use std::sync::{Arc, OnceLock};

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::linalg::SupernodalThreshold;
use faer::sparse::linalg::cholesky::supernodal::SupernodalLdltRef;
use faer::sparse::linalg::cholesky::{self, CholeskySymbolicParams, LdltRef, SymbolicCholesky, SymbolicCholeskyRaw};
use faer::sparse::linalg::lu::{self, LuRef, LuSymbolicParams, NumericLu, SymbolicLu};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};
use faer::traits::ComplexField;
use faer::{Conj, MatMut, Par, Side};

use super::elimination::{self, Fill};
use super::{Matrix, Pattern, Scalar};

/// Entries that differ from their mirror image by less than this are taken as symmetric. The matrix is scaled to 1.
const ASYMMETRY: f64 = 1e-13;
/// Elimination entry by entry gives way to faer's blocked LU at this many times faer's own threshold for blocks.
const FULLEST: SupernodalThreshold = SupernodalThreshold(3.0);

/// Replaces right-hand sides, laid end to end, by the solutions.
pub(crate) type Inverse<T> = Box<dyn Fn(&mut [T]) + Send + Sync>;

/// The orderings and elimination trees of a pattern, each made on first use. `None` if memory ran out.
#[derive(Default)]
pub(super) struct Analysis {
    symmetric: OnceLock<Option<Arc<SymbolicCholesky<usize>>>>,
    /// Also `None` if the factors are too full for [`elimination`].
    unpivoted: OnceLock<Option<Arc<Fill>>>,
    general: OnceLock<Option<Arc<SymbolicLu<usize>>>>,
}

fn structure(pattern: &Pattern) -> SymbolicSparseColMatRef<'_, usize> {
    SymbolicSparseColMatRef::new_checked(pattern.size(), pattern.size(), &pattern.starts, None, &pattern.rows)
}

fn columns<T>(values: &mut [T], size: usize) -> MatMut<'_, T> {
    let count = values.len() / size;
    MatMut::from_column_major_slice_mut(values, size, count)
}

fn symmetric_factors(matrix: &Matrix) -> Option<(Arc<SymbolicCholesky<usize>>, Vec<f64>)> {
    let structure = structure(&matrix.pattern);
    let analyse =
        || cholesky::factorize_symbolic_cholesky(structure, Side::Upper, Default::default(), Default::default());
    let symbolic = matrix.pattern.analysis.symmetric.get_or_init(|| analyse().ok().map(Arc::new)).clone()?;
    let mut values = vec![0.0; symbolic.len_val()];
    let mut memory =
        MemBuffer::try_new(symbolic.factorize_numeric_ldlt_scratch::<f64>(Par::Seq, Default::default())).ok()?;
    let (entries, stack) = (SparseColMatRef::new(structure, &matrix.values), MemStack::new(&mut memory));
    symbolic
        .factorize_numeric_ldlt(
            &mut values,
            entries,
            Side::Upper,
            Default::default(),
            Par::Seq,
            stack,
            Default::default(),
        )
        .ok()?;
    Some((symbolic, values))
}

/// L D Lᵀ, if the matrix is symmetric and no pivot vanishes.
pub(super) fn ldlt(matrix: &Matrix) -> Option<Inverse<f64>> {
    let mut pairs = matrix.values.iter().zip(&matrix.pattern.mirrors);
    if pairs.any(|(value, &mirror)| (value - matrix.values[mirror]).abs() > ASYMMETRY) {
        return None;
    }
    let (symbolic, values) = symmetric_factors(matrix)?;
    Some(Box::new(move |right| {
        let right = columns(right, symbolic.nrows());
        let mut memory = MemBuffer::new(symbolic.solve_in_place_scratch::<f64>(right.ncols(), Par::Seq));
        LdltRef::new(&symbolic, &values).solve_in_place_with_conj(
            Conj::No,
            right,
            Par::Seq,
            MemStack::new(&mut memory),
        );
    }))
}

/// L D U without pivoting, if the factors are sparse enough.
pub(super) fn ldu<T: Scalar>(matrix: &Matrix<T>) -> Option<Inverse<T>> {
    let fill = matrix.pattern.analysis.unpivoted.get_or_init(|| fill(&matrix.pattern).map(Arc::new)).clone()?;
    Some(elimination::ldu(matrix, fill))
}

fn fill(pattern: &Pattern) -> Option<Fill> {
    let parameters = CholeskySymbolicParams { supernodal_flop_ratio_threshold: FULLEST, ..Default::default() };
    let symbolic =
        cholesky::factorize_symbolic_cholesky(structure(pattern), Side::Upper, Default::default(), parameters).ok()?;
    let SymbolicCholeskyRaw::Simplicial(factor) = symbolic.raw() else { return None };
    let (order, steps) = symbolic.perm()?.arrays();
    // Each column starts with its diagonal.
    Some(Fill::new(order, steps, factor.col_ptr().windows(2).map(|ends| &factor.row_idx()[ends[0] + 1..ends[1]])))
}

/// L U with row pivoting.
pub(super) fn lu<T: Scalar + ComplexField>(matrix: &Matrix<T>) -> Option<Inverse<T>> {
    let (structure, size) = (structure(&matrix.pattern), matrix.size());
    // The simplicial code panics on a zero pivot; the supernodal code gives values that are not finite.
    let supernodal_flop_ratio_threshold = SupernodalThreshold::FORCE_SUPERNODAL;
    let parameters = LuSymbolicParams { supernodal_flop_ratio_threshold, ..Default::default() };
    let analyse = || lu::factorize_symbolic_lu(structure, parameters).ok().map(Arc::new);
    let symbolic = matrix.pattern.analysis.general.get_or_init(analyse).clone()?;
    let mut numeric = NumericLu::new();
    let mut memory =
        MemBuffer::try_new(symbolic.factorize_numeric_lu_scratch::<T>(Par::Seq, Default::default())).ok()?;
    let entries = SparseColMatRef::new(structure, &matrix.values);
    symbolic
        .factorize_numeric_lu(&mut numeric, entries, Par::Seq, MemStack::new(&mut memory), Default::default())
        .ok()?;
    Some(Box::new(move |right| {
        let right = columns(right, size);
        let mut memory = MemBuffer::new(symbolic.solve_in_place_scratch::<T>(right.ncols(), Par::Seq));
        let factors = LuRef::new_unchecked(&symbolic, &numeric);
        factors.solve_in_place_with_conj(Conj::No, right, Par::Seq, MemStack::new(&mut memory));
    }))
}

impl Matrix {
    /// How many eigenvalues of this symmetric matrix are negative, by Sylvester's law. `None` if a pivot vanishes.
    pub fn negative_eigenvalues(&self) -> Option<usize> {
        let (symbolic, values) = symmetric_factors(self)?;
        Some(match symbolic.raw() {
            SymbolicCholeskyRaw::Simplicial(factor) => {
                factor.col_ptr()[..self.size()].iter().filter(|&&diagonal| values[diagonal] < 0.0).count()
            }
            SymbolicCholeskyRaw::Supernodal(factor) => {
                let blocks =
                    (0..factor.n_supernodes()).map(|s| SupernodalLdltRef::new(factor, &values).supernode(s).val());
                blocks.map(|block| (0..block.ncols()).filter(|&i| block[(i, i)] < 0.0).count()).sum()
            }
        })
    }
}
