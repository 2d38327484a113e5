//! Exact solutions: the command, and the cases that take their references from them.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use crate::support::Sandbox;

const OWN_CASE: &str = r#"
title = "A thin core"
exact = "eccentric-coax"
source = { authors = "A", title = "B" }
problem.statement = "The core's radius is {{core_radius_m in mm}} mm, and the shield's {{shield_radius_m}} m."
inputs.core_radius_m = { value = 0.005, basis = "stated" }

[[table]]
id = "capacitance"
grid = { offset_m = [0, 0.02] }
compare = "capacitance_f_per_m"
kind = "exact"
tolerance = { relative = 1e-6, why = "a test" }
"#;

/// The case is called like its exact solution, so that their runs could be mistaken for each other.
fn own_case() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("reference-data/eccentric-coax/case.toml", OWN_CASE);
    sandbox
}

fn each(list: &Value) -> &[Value] {
    list.as_array().unwrap()
}

#[test]
fn the_command_lists_describes_evaluates_and_sweeps() {
    let sandbox = Sandbox::new();
    sandbox.run("exact").expect(0, &["eccentric-coax", "team-30a"]);
    sandbox.run("describe round-wire").expect(0, &["sheath_radius_m = 0.024", "points_m", "flux_density_re_t"]);
    let outputs = ["capacitance_f_per_m = ", "potential_v = [", "field_v_per_m = [["];
    sandbox.run("exact eccentric-coax offset_m=0.02 points_m=[[0,0.02,0]]").expect(0, &outputs);
    sandbox.run("exact slab-decay --sweep time_s=0:0.01:0.005").expect(0, &["3 points, 0 failed"]);
    sandbox.run("exact eccentric-coax offset_m=0.03").expect(2, &["the core must lie inside the shield"]);
    sandbox.run("exact eccentric-coax points_m=[0,0,0]").expect(2, &["points_m: expected a list of 3"]);
    sandbox.run("exact slit-coax").expect(2, &["unknown exact solution"]);
    sandbox.run("solve team-6").expect(2, &["fieldproof exact team-6"]);
    let listed = sandbox.run("list --json").json();
    assert!(
        each(&listed["exact"]).iter().all(|exact| each(&listed["models"]).iter().all(|m| m["name"] != exact["name"]))
    );
}

#[test]
fn every_field_moves_and_turns_with_its_body() {
    let (sandbox, mut random) = (Sandbox::new(), ChaCha8Rng::seed_from_u64(1));
    // A third of a turn about [1, 1, 1] takes x to y, y to z and z to x.
    let (turned, rotation) = (|[x, y, z]: [f64; 3]| [z, x, y], json!([120.0 / 3_f64.sqrt(); 3].to_vec()));
    for name in each(&sandbox.run("exact --json").json()["exact"]).iter().map(|exact| exact["name"].as_str().unwrap()) {
        let scale = match name {
            "bent-slab" | "step-fibre" => 1e-4,
            "box-cavity" | "filled-guide" => 0.05,
            _ => 1.0,
        };
        let mut vector = |size: f64| [0; 3].map(|_| scale * size * random.random_range(-1.0..1.0));
        let (centre, points): (_, Vec<_>) = (vector(0.1), (0..80).map(|k| vector(0.5 * 0.95_f64.powi(k))).collect());
        let moved: Vec<_> = points.iter().map(|&p| [0, 1, 2].map(|k| turned(p)[k] + centre[k])).collect();
        // With their default drives, these fields would have no imaginary part.
        let drive = match name {
            "grounded-wire" => "frequency_hz=1e6",
            "skin-surface" => "phase_deg=40",
            _ => "",
        };
        let run = |inputs: String| sandbox.run(&format!("exact {name} {drive} {inputs} --json")).expect(0, &[]).json();
        let plain = run(format!("points_m={}", json!(points)));
        let placed = run(format!("points_m={} centre_m={} rotation_deg={rotation}", json!(moved), json!(centre)));
        for (output, before) in plain["outputs"].as_object().unwrap() {
            let after = &placed["outputs"][output];
            let numbers = |list: &Value| serde_json::from_value::<Vec<f64>>(list.clone());
            let vectors = |list: &Value| serde_json::from_value::<Vec<[f64; 3]>>(list.clone());
            let matrix = |rows: &Value| serde_json::from_value::<Vec<Vec<f64>>>(rows.clone()).unwrap().concat();
            let is_vector = ["force_", "torque_", "moment_"].iter().any(|word| output.contains(*word));
            let (expected, found) = match (vectors(before), numbers(before)) {
                (Ok(field), _) => (field.into_iter().flat_map(turned).collect(), vectors(after).unwrap().concat()),
                (_, Ok(values)) if is_vector && values.len() == 3 => {
                    (turned([values[0], values[1], values[2]]).to_vec(), numbers(after).unwrap())
                }
                (_, Ok(values)) => (values, numbers(after).unwrap()),
                _ if before.is_array() => (matrix(before), matrix(after)),
                _ => (vec![before.as_f64().unwrap()], vec![after.as_f64().unwrap()]),
            };
            let peak = expected.iter().fold(0.0, |peak: f64, x| peak.max(x.abs()));
            // A loss may be zero, but a field that vanishes at every point would test nothing.
            assert!((peak > 0.0 || expected.len() < points.len()) && found.len() == expected.len(), "{name} {output}");
            assert!(found.iter().zip(&expected).all(|(a, b)| (a - b).abs() <= 1e-9 * peak), "{name} {output}");
        }
    }
}

#[test]
fn a_case_without_a_model_tells_the_solver_every_input_and_no_reference() {
    let sandbox = own_case();
    sandbox
        .run("verify --solver \"echo '{\\\"capacitance_f_per_m\\\": 1e-10}'\"")
        .expect(1, &["Of 2 checks, 2 failed"]);
    let calls: Value = serde_json::from_str(&sandbox.read("fieldproof-out/run.json")).unwrap();
    assert_eq!(each(&calls["calls"]).len(), 2);
    let inputs = &calls["calls"][0]["inputs"];
    assert_eq!((&inputs["core_radius_m"], &inputs["shield_radius_m"]), (&json!(0.005), &json!(0.04)));

    let concentric = std::f64::consts::TAU * 2.3 * 8.854_187_817e-12 / 8_f64.ln();
    sandbox.write("mine.csv", format!("offset_m,value\n0,{concentric}\n"));
    sandbox.run("check eccentric-coax mine.csv --partial").expect(0, &["1 exact comparison passed"]);
    sandbox.run("report").expect(0, &[]);
    let page = sandbox.read("reports/eccentric-coax.md");
    assert!(page.contains("radius is 5 mm, and the shield's 0.04 m.") && page.contains("6.15332"), "{page}");
}

#[test]
fn a_mistake_in_such_a_case_is_named() {
    for (old, new, cause) in [
        ("exact = \"eccentric-coax\"", "exact = \"excentric-coax\"", "did you mean `eccentric-coax`"),
        ("{{shield_radius_m}}", "{{shield_m}}", "the statement: unknown input `shield_m`"),
        ("in mm}}", "in kg}}", "core_radius_m"),
        ("kind = \"exact\"", "kind = \"measured\"", "so `kind` is \"exact\""),
        ("offset_m = [0, 0.02]", "offset_m = [0, 1e10]", "offset_m: must be"),
    ] {
        let sandbox = own_case();
        sandbox.edit("reference-data/eccentric-coax/case.toml", old, new);
        sandbox.run("template eccentric-coax").expect(2, &[cause]);
    }
}

/// Statements and drawings take their dimensions from the solution. A geometry must be valid Gmsh, so it has copies.
#[test]
fn each_geometry_has_the_dimensions_of_its_exact_solution() {
    let sandbox = Sandbox::new();
    for case in each(&sandbox.run("list --json").json()["cases"]).iter().filter(|case| case["group"] == "benchmark") {
        let (name, Some(exact)) = (case["name"].as_str().unwrap(), case["exact"].as_str()) else { continue };
        sandbox.run(&format!("export {name}")).expect(0, &[]);
        let Ok(geometry) = std::fs::read_to_string(sandbox.path(&format!("{name}/{name}.geo"))) else { continue };
        let problem: Value = serde_json::from_str(&sandbox.read(&format!("{name}/problem.json"))).unwrap();
        let constants =
            geometry.split("DefineConstant[").skip(1).flat_map(|rest| rest.split(']').next().unwrap().split(','));
        let constants: Vec<(&str, &str)> = constants.filter_map(|constant| constant.split_once('=')).collect();
        for input in each(&sandbox.run(&format!("describe {exact} --json")).json()["inputs"]) {
            let key = input["name"].as_str().unwrap();
            let Some(value) = problem["inputs"][key]["value"].as_f64().or(input["default"].as_f64()) else { continue };
            match constants.iter().find(|(own, _)| own.trim() == key) {
                Some((_, copy)) => assert_eq!(copy.trim().parse(), Ok(value), "{name}.geo: {key}"),
                None => assert!(input["unit"] != "m" || key.starts_with("probe_"), "{name}.geo does not define {key}"),
            }
        }
    }
}

#[test]
fn arrays_are_written_and_read_as_numpy_files() {
    let sandbox = Sandbox::new();
    let field = |points: &str| {
        let ran = sandbox.run(&format!("exact coated-sphere voltage_v=0.1 points_m={points} --json"));
        ran.expect(0, &[]).json()["outputs"]["field_v_per_m"].clone()
    };
    // The field serves as the points of a second run.
    let points = "[[0.3,0.1,0.2],[0.1,-0.2,0.1]]";
    sandbox
        .run(&format!("exact coated-sphere voltage_v=0.1 points_m={points} --arrays a"))
        .expect(0, &["capacitance_f"]);
    assert_eq!(field("a/field_v_per_m.npy"), field(&field(points).to_string()));
    sandbox.run("exact coated-sphere points_m=a/potential_v.npy --arrays b").expect(2, &["expected a list of 3"]);
    let whole = std::fs::read(sandbox.path("a/field_v_per_m.npy")).unwrap();
    sandbox.write("short.npy", &whole[..whole.len() - 8]);
    sandbox.run("exact coated-sphere points_m=short.npy").expect(2, &["short.npy is not a whole .npy file"]);
}
