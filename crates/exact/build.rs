//! Has the crate built again when a solution's file is added or removed.

fn main() {
    println!("cargo::rerun-if-changed=src/solutions");
}
