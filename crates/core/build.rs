//! Links the system's OpenBLAS, which supplies BLAS and LAPACK to ndarray-linalg.

use std::env;
use std::path::Path;
use std::process::Command;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-env-changed=OPENBLAS_LIB_DIR");
    if let Some(folder) = env::var("OPENBLAS_LIB_DIR").ok().or_else(brewed_openblas) {
        println!("cargo::rustc-link-search=native={folder}");
    }
    println!("cargo::rustc-link-lib=openblas");
}

/// Homebrew keeps OpenBLAS off the linker's path.
fn brewed_openblas() -> Option<String> {
    let done =
        Command::new("brew").args(["--prefix", "openblas"]).output().ok().filter(|done| done.status.success())?;
    let folder = format!("{}/lib", String::from_utf8(done.stdout).ok()?.trim());
    Path::new(&folder).is_dir().then_some(folder)
}
