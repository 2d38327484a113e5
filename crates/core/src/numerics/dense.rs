//! Dense linear systems, by LAPACK.

use std::ffi::c_int;
use std::sync::Once;

use ndarray::{Array1, Array2};
use ndarray_linalg::{FactorizeInto, Lapack, Solve};

use crate::error::ErrorExt;
use crate::{Error, Result};

unsafe extern "C" {
    safe fn openblas_set_num_threads(threads: c_int);
}

/// Keeps OpenBLAS to the calling thread. Its sums would otherwise depend on the number of cores.
pub fn use_one_thread() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| openblas_set_num_threads(1));
}

/// Solves `matrix · x = right` by LU with row pivoting, in real or complex numbers.
pub fn solve<T: Lapack>(matrix: Array2<T>, right: Array1<T>) -> Result<Array1<T>> {
    use_one_thread();
    let solution = matrix.factorize_into().and_then(|factors| factors.solve_into(right));
    solution.map_err(|cause| Error::numerical(format!("the linear system is singular ({cause})")))
}
