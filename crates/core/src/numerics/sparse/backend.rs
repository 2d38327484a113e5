//! The calls into faer and LAPACK.

use std::sync::{Arc, OnceLock};

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::linalg::cholesky::supernodal::SupernodalLdltRef;
use faer::sparse::linalg::cholesky::{self, CholeskySymbolicParams, LdltRef, SymbolicCholesky, SymbolicCholeskyRaw};
use faer::sparse::linalg::lu::{self, LuRef, LuSymbolicParams, NumericLu, SymbolicLu};
use faer::sparse::linalg::{SupernodalThreshold, SymbolicSupernodalParams};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};
use faer::traits::ComplexField;
use faer::{Conj, MatMut, Par, Side};
use ndarray::{Array2, ArrayViewMut1};
use ndarray_linalg::{FactorizeInto, Lapack, Solve};
use num_complex::Complex64;

use super::elimination::Elimination;
use super::number::Number;
use super::plan::Plan;
use super::{Matrix, Pattern};

/// Entries that differ from their mirror image by less than this are taken as symmetric. The matrix is scaled to 1.
const ASYMMETRY: f64 = 1e-13;
/// Two blocks of an elimination are joined if together they have at most this many columns and this part of zeros.
const JOINING: [(usize, f64); 4] = [(4, 0.6), (12, 0.25), (48, 0.1), (usize::MAX, 0.05)];
/// Up to this size, LU with pivoting is quickest on the full matrix.
const MOST_DENSE: usize = 96;

/// Replaces right-hand sides, laid end to end, by the solutions.
pub type Inverse<T> = Box<dyn Fn(&mut [T]) + Send + Sync>;

/// `f64` or `Complex64`, with the ways to factorise a matrix of them. Callers use [`Matrix::factorize`].
pub trait Scalar: Number {
    /// The bare factors by LU with pivoting.
    fn pivoted(matrix: &Matrix<Self>) -> Option<Inverse<Self>>;
    /// The bare factors by a faster method that may be unstable.
    fn unpivoted(matrix: &Matrix<Self>) -> Option<Inverse<Self>>;
}

impl Scalar for f64 {
    fn pivoted(matrix: &Matrix) -> Option<Inverse<Self>> {
        lu(matrix)
    }
    fn unpivoted(matrix: &Matrix) -> Option<Inverse<Self>> {
        if matrix.is_symmetric() { ldlt(matrix) } else { ldu(matrix) }
    }
}

impl Scalar for Complex64 {
    fn pivoted(matrix: &Matrix<Self>) -> Option<Inverse<Self>> {
        lu(matrix)
    }
    fn unpivoted(matrix: &Matrix<Self>) -> Option<Inverse<Self>> {
        ldu(matrix)
    }
}

/// The orderings and elimination trees of a pattern, each made on first use. `None` if memory ran out.
#[derive(Default)]
pub(super) struct Analysis {
    symmetric: OnceLock<Option<Arc<SymbolicCholesky<usize>>>>,
    unpivoted: OnceLock<Option<Arc<Plan>>>,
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

/// L D Lᵀ of a symmetric matrix, if no pivot vanishes.
fn ldlt(matrix: &Matrix) -> Option<Inverse<f64>> {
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

/// L D U without pivoting, if no pivot vanishes.
pub(super) fn ldu<T: Scalar>(matrix: &Matrix<T>) -> Option<Inverse<T>> {
    let plan = matrix.pattern.analysis.unpivoted.get_or_init(|| plan(&matrix.pattern).map(Arc::new)).clone()?;
    let factors = Elimination::new(plan, &matrix.values)?;
    Some(Box::new(move |rights| factors.solve(rights)))
}

fn plan(pattern: &Pattern) -> Option<Plan> {
    let parameters = CholeskySymbolicParams {
        supernodal_flop_ratio_threshold: SupernodalThreshold::FORCE_SUPERNODAL,
        supernodal_params: SymbolicSupernodalParams { relax: Some(&JOINING) },
        ..Default::default()
    };
    let symbolic =
        cholesky::factorize_symbolic_cholesky(structure(pattern), Side::Upper, Default::default(), parameters).ok()?;
    // faer makes no blocks for a diagonal matrix, which is then left to LU with pivoting.
    let SymbolicCholeskyRaw::Supernodal(factor) = symbolic.raw() else { return None };
    let block = |k: usize| (factor.supernode_begin()[k]..factor.supernode_end()[k], factor.supernode(k).pattern());
    Some(Plan::new(pattern, symbolic.perm()?.arrays().into(), (0..factor.n_supernodes()).map(block)))
}

/// L U with row pivoting.
pub(super) fn lu<T: Scalar + ComplexField + Lapack>(matrix: &Matrix<T>) -> Option<Inverse<T>> {
    if matrix.size() <= MOST_DENSE { dense_lu(matrix) } else { sparse_lu(matrix) }
}

fn dense_lu<T: Scalar + Lapack>(matrix: &Matrix<T>) -> Option<Inverse<T>> {
    let (pattern, size) = (&matrix.pattern, matrix.size());
    let mut full = Array2::from_elem((size, size), T::ZERO);
    for column in 0..size {
        pattern.column(column).for_each(|slot| full[(pattern.rows[slot], column)] = matrix.values[slot]);
    }
    let factors = full.factorize_into().ok()?;
    Some(Box::new(move |rights| {
        for right in rights.chunks_mut(size) {
            factors.solve_inplace(&mut ArrayViewMut1::from(right)).expect("the sizes match");
        }
    }))
}

fn sparse_lu<T: Scalar + ComplexField>(matrix: &Matrix<T>) -> Option<Inverse<T>> {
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
    fn is_symmetric(&self) -> bool {
        let mut pairs = self.values.iter().zip(&self.pattern.mirrors);
        pairs.all(|(value, &mirror)| (value - self.values[mirror]).abs() <= ASYMMETRY)
    }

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
