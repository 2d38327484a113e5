//! Settings of the whole process, which the program may make and a library may not.

use std::env;
use std::sync::atomic::{AtomicBool, Ordering};

const BLAS_THREADS: &str = "OPENBLAS_NUM_THREADS";

static HAS_SET_BLAS_THREADS: AtomicBool = AtomicBool::new(false);

/// OpenBLAS starts a thread for each core as it is loaded, and each spins for a tenth of a second. No model uses them.
///
/// # Safety
/// No other thread may be running. To have an effect it must run before OpenBLAS's own start-up code.
pub unsafe extern "C" fn before_blas() {
    if env::var_os(BLAS_THREADS).is_none() {
        // SAFETY: there is no other thread.
        unsafe { env::set_var(BLAS_THREADS, "1") };
        HAS_SET_BLAS_THREADS.store(true, Ordering::Relaxed);
    }
}

/// Must run before the program starts a thread.
pub(super) fn prepare() {
    if HAS_SET_BLAS_THREADS.load(Ordering::Relaxed) {
        // SAFETY: the only other threads are those of a shared OpenBLAS, which do not read the environment.
        // A user's solver, which this program starts, is to have the user's environment.
        unsafe { env::remove_var(BLAS_THREADS) };
    }
    keep_freed_memory();
}

/// By default each large vector is returned to the system and fetched again, which takes a quarter of a short sweep.
fn keep_freed_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    for (setting, megabytes) in [(libc::M_MMAP_THRESHOLD, 16), (libc::M_TRIM_THRESHOLD, 64), (libc::M_TOP_PAD, 4)] {
        // SAFETY: mallopt takes two numbers, and ignores a setting that it cannot make.
        unsafe { libc::mallopt(setting, megabytes << 20) };
    }
}
