//! The command line. The cases and the baseline are compiled in here, so that changing them rebuilds only this file.

use std::process::ExitCode;

use include_dir::{Dir, include_dir};

// The static archives that build.rs found, if any.
include!(concat!(env!("OUT_DIR"), "/archives.rs"));

#[global_allocator]
static ALLOCATOR: fieldproof::__HugePages = fieldproof::__HugePages;

static CASES: Dir = include_dir!("$CARGO_MANIFEST_DIR/reference-data");

/// The loader calls the entries of `.init_array` in the order of their numbers, and OpenBLAS's has none.
#[cfg(target_os = "linux")]
#[unsafe(link_section = ".init_array.00100")]
#[used]
static BEFORE_BLAS: unsafe extern "C" fn() = fieldproof::__before_blas;

fn main() -> ExitCode {
    fieldproof::__main(&CASES, include_str!("../reports/baseline.csv"))
}
