//! The rules of the workspace that the compiler does not hold.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::support::{REPOSITORY, Ran};

fn source_below(folder: &Path) -> String {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.map(|path| if path.is_dir() { source_below(&path) } else { fs::read_to_string(path).unwrap() }).collect()
}

fn dependencies(arguments: &str) -> String {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["tree", "--offline", "--edges=normal", "--prefix=none"]).args(arguments.split(' '));
    Ran::of(cargo.current_dir(REPOSITORY)).expect(0, &["fieldproof-core"]).stdout
}

#[test]
fn no_family_of_models_imports_another() {
    let families = ["eddy_currents", "lines", "machines", "signals"];
    for own in families {
        let source = source_below(&Path::new(REPOSITORY).join("crates/solvers/src").join(own));
        for other in families.into_iter().filter(|other| *other != own) {
            assert!(!source.contains(&format!("crate::{other}")), "{own} imports from {other}");
        }
    }
}

#[test]
fn no_reference_leans_on_a_solver() {
    assert!(!dependencies("--package fieldproof-exact").contains("fieldproof-solvers"));
}

#[test]
fn the_library_alone_needs_neither_polars_nor_hdf5_and_has_one_nalgebra() {
    let listed = dependencies("--package fieldproof --no-default-features");
    assert!(!listed.contains("polars") && !listed.contains("hdf5"), "{listed}");
    let lock = fs::read_to_string(format!("{REPOSITORY}/Cargo.lock")).unwrap();
    assert_eq!(lock.matches("name = \"nalgebra\"\n").count(), 1);
}
