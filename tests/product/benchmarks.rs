//! The benchmarks, their exports and the adapters.

use std::fs;
use std::process::Command;

use serde_json::Value;

use crate::support::{REPOSITORY, Ran, Sandbox, python, skip};

/// The inputs that steer our own methods, and so have no place in a benchmark's template.
const SETTINGS: [&str; 9] =
    ["method", "problem", "order", "element_order", "divisions", "refinement", "steps", "electrodes", "mesh"];

fn benchmarks() -> Vec<String> {
    let folders = fs::read_dir(format!("{REPOSITORY}/reference-data/benchmarks")).unwrap();
    let names: Vec<String> = folders.map(|folder| folder.unwrap().file_name().into_string().unwrap()).collect();
    assert!(names.iter().any(|name| name == "team-30a"), "{names:?}");
    names
}

fn is_installed(program: &str) -> bool {
    Command::new(program).arg("--version").output().inspect_err(|_| skip(&format!("this needs {program}"))).is_ok()
}

/// A folder with the case, and its export in `export/`.
fn exported(case: &str) -> Sandbox {
    let sandbox = Sandbox::with_cases(&[case]);
    sandbox.run(&format!("export {case} --out export")).expect(0, &[]);
    sandbox
}

#[test]
fn every_benchmark_exports_a_whole_problem_without_our_settings() {
    let listed = fs::read_to_string(format!("{REPOSITORY}/docs/benchmarks.md")).unwrap();
    for case in benchmarks() {
        assert!(listed.contains(&format!("`{case}`")), "docs/benchmarks.md leaves out {case}");
        let sandbox = exported(&case);
        let problem: Value = serde_json::from_str(&sandbox.read("export/problem.json")).unwrap();
        assert!(sandbox.read("export/drawing.svg").contains("<text"), "{case}: the drawing has no dimensions");
        assert!(sandbox.read("export/problem.md").contains(problem["statement"].as_str().unwrap()), "{case}");
        assert!(!problem["points"].as_array().unwrap().is_empty(), "{case}");
        for file in problem["files"].as_array().unwrap() {
            assert!(sandbox.path("export").join(file.as_str().unwrap()).is_file(), "{case}: no {file}");
        }
        for (name, quantity) in ["inputs", "outputs"].iter().flat_map(|key| problem[key].as_object().unwrap()) {
            assert!(!SETTINGS.contains(&name.as_str()), "{case} poses our setting {name}");
            assert_ne!(quantity["about"], "", "{case} does not explain {name}");
        }
        let points = sandbox.read("export/points.csv");
        assert!(!points.lines().next().unwrap().split(',').any(|column| SETTINGS.contains(&column)), "{case}");
    }
}

/// Meshes the outlines only, and returns the mesh file.
fn outlines(sandbox: &Sandbox, case: &str, options: &[&str]) -> String {
    let mut gmsh = Command::new("gmsh");
    gmsh.arg(format!("export/{case}.geo")).args(["-1", "-format", "msh22", "-o", "mesh.msh"]).args(options);
    Ran::of(gmsh.current_dir(sandbox.path(""))).expect(0, &[]);
    sandbox.read("mesh.msh")
}

#[test]
fn gmsh_opens_every_geometry_and_finds_its_named_groups() {
    if !is_installed("gmsh") {
        return;
    }
    for case in benchmarks() {
        let mesh = outlines(&exported(&case), &case, &[]);
        let names = mesh.split("PhysicalNames").nth(1).unwrap_or_else(|| panic!("{case} names no group"));
        let mut dimensions: Vec<char> =
            names.lines().filter(|line| line.contains('"')).flat_map(|line| line.chars().next()).collect();
        dimensions.dedup();
        // A point source or a wire is a group too, of a lower dimension.
        let is_whole = matches!(dimensions[..], [.., boundary, region] if boundary as u8 + 1 == region as u8);
        assert!(is_whole, "{case} must name its regions and its boundaries:{names}");
    }
}

#[test]
fn a_geometry_takes_the_inputs_of_its_case() {
    if !is_installed("gmsh") {
        return;
    }
    let sandbox = exported("team-30a");
    for (phases, belts) in [("1", 2), ("3", 6)] {
        assert_eq!(outlines(&sandbox, "team-30a", &["-setnumber", "phases", phases]).matches("\"belt_").count(), belts);
    }
}

/// The adapter passes the case, and fails it on a mesh that is far too coarse.
fn adapter_passes(adapter: &str, case: &str, table: &str) {
    let Some(python) = python().filter(|_| is_installed("gmsh")) else { return };
    let sandbox = Sandbox::with_cases(&[case]);
    for (scale, status, words) in [(1, 0, "No failures or regressions."), (20, 1, "outside its tolerance")] {
        let solver = format!("'{python}' '{REPOSITORY}/adapters/{adapter}' --mesh-scale {scale}");
        sandbox.run(&format!("verify {case} --table {table} --solver \"{solver}\"")).expect(status, &[words]);
    }
}

#[test]
fn ngsolve_passes_the_circular_guide() {
    adapter_passes("ngsolve_adapter.py", "circular-guide", "tm");
}

#[test]
fn getdp_passes_the_coated_sphere() {
    if is_installed("getdp") {
        adapter_passes("getdp_adapter.py", "coated-sphere", "capacitance");
    }
}

#[test]
fn scikit_fem_passes_the_l_shaped_guide() {
    adapter_passes("scikit_fem.py", "l-shaped-guide", "te");
}

#[test]
fn the_adapter_for_the_waveguide_works_when_it_is_copied_alone() {
    let Some(python) = python() else { return };
    let sandbox = Sandbox::with_cases(&["waveguide"]);
    sandbox.write("mine.py", fs::read(format!("{REPOSITORY}/adapters/scikit_fem.py")).unwrap());
    let ran = sandbox.run(&format!("verify waveguide --table table-7-analytic --solver \"'{python}' mine.py\""));
    ran.expect(0, &["No failures or regressions."]);
}
