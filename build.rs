//! Where the system has static archives of OpenBLAS and HDF5, the `fieldproof` program takes those. It then starts much
//! sooner and runs on a machine that has neither. A program that uses the library links as it otherwise would.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// Each archive needs only those after it. Not every processor has quadmath.
const ARCHIVE_SETS: [&[&str]; 2] = [
    &["hdf5", "sz", "aec", "z", "openblas", "gfortran", "quadmath"],
    &["hdf5", "sz", "aec", "z", "openblas", "gfortran"],
];
/// Uses some of each library, to show whether the archives link.
const PROBE: &str = "char H5Fcreate(void), H5Dwrite(void), H5Ocopy(void), dgeev_(void), zheev_(void), dormqr_(void);
int main(void) { return H5Fcreate() + H5Dwrite() + H5Ocopy() + dgeev_() + zheev_() + dormqr_(); }";

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let variables = ["OPENBLAS_LIB_DIR", "HDF5_DIR", "FIELDPROOF_SHARED_LIBRARIES"];
    variables.iter().for_each(|name| println!("cargo::rerun-if-env-changed={name}"));

    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let is_native_linux = env::var("TARGET") == env::var("HOST") && cfg!(target_os = "linux");
    let may_be_static = is_native_linux
        && env::var_os("CARGO_FEATURE_SUITE").is_some()
        && variables.iter().all(|name| env::var_os(name).is_none());
    let archives = may_be_static.then(|| ARCHIVE_SETS.into_iter().find(|set| links(set, &out))).flatten();
    if archives.is_some() {
        // Relocating the program's tables would take a third of a short run.
        println!("cargo::rustc-link-arg-bins=-no-pie");
    }
    let block = |name| {
        format!("#[link(name = {name:?}, kind = \"static\", modifiers = \"-bundle\")]\nunsafe extern \"C\" {{}}\n")
    };
    let blocks: String = archives.unwrap_or_default().iter().map(block).collect();
    // src/main.rs includes this file.
    fs::write(out.join("archives.rs"), blocks).expect("OUT_DIR can be written");
}

fn links(archives: &[&str], out: &Path) -> bool {
    let (source, folders) =
        (out.join("probe.c"), printed("pkg-config", &["--libs-only-L", "hdf5"]).unwrap_or_default());
    let mut compiler = Command::new("cc");
    compiler.arg(&source).arg("-o").arg(out.join("probe")).args(folders.split_whitespace()).arg("-Wl,-Bstatic");
    compiler.args(archives.iter().map(|name| format!("-l{name}"))).args(["-Wl,-Bdynamic", "-lm", "-lpthread", "-ldl"]);
    let has_linked = fs::write(&source, PROBE).is_ok() && compiler.output().is_ok_and(|done| done.status.success());
    // The probe is as large as OpenBLAS, and is never run.
    let _ = fs::remove_file(out.join("probe"));
    has_linked
}

/// The standard output of a program, if it is there and succeeds.
fn printed(program: &str, arguments: &[&str]) -> Option<String> {
    let done = Command::new(program).args(arguments).output().ok().filter(|done| done.status.success())?;
    String::from_utf8(done.stdout).ok()
}
