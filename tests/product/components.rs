//! Tables whose rows are points of one call, and whose results are vectors and phasors.

use crate::support::Sandbox;

const CASE: &str = r#"
title = "A wire"
exact = "round-wire"
source = { authors = "A", title = "B" }
problem = { statement = "A wire.", physics = ["eddy-currents"], dimension = "plane", suits = ["frequency-domain"] }
inputs.rotation_deg = { value = [20, -30, 10], basis = "stated" }

[[table]]
id = "core"
each = "points_m"
rows = [
    { id = "inside", points_m = [0.001, 0.002, 0], frequency_hz = 700 },
    { id = "outside", points_m = [0.03, -0.02, 0.01], frequency_hz = 700 },
    { id = "slow", x_m = 0.001, y_m = 0.002, z_m = 0, frequency_hz = 90 },
]
compare = "flux_density_t"
kind = "exact"
tolerance = { relative = 1e-3, why = "an aim" }

[[table]]
id = "far"
awkward = true
each = "points_m"
grid = { points_m = [[50, 0, 0], [0, 500, 0]] }
compare = "flux_density_t"
kind = "exact"
tolerance = { relative = 1e-3, why = "an aim" }
"#;

/// Answers with the exact solution, after `change` has altered its outputs `o`.
fn with_solver(change: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("reference-data/wire/case.toml", CASE);
    let script = format!(
        "import json, subprocess, sys\ninputs = json.load(sys.stdin)['inputs']\n\
         words = [f'{{k}}={{json.dumps(v)}}' for k, v in inputs.items()]\n\
         o = json.loads(subprocess.check_output([{:?}, 'exact', 'round-wire', '--json', *words]))['outputs']\n\
         {change}\nprint(json.dumps(o))\n",
        env!("CARGO_BIN_EXE_fieldproof")
    );
    sandbox.write("solver.py", script);
    sandbox
}

const VERIFY: &str = "verify wire --solver 'python3 solver.py'";

#[test]
fn rows_that_share_their_inputs_are_one_call_and_each_component_is_a_check() {
    let sandbox = with_solver("");
    let results =
        sandbox.run(&format!("{VERIFY} --json")).expect(0, &["core/outside/z-im", "far/x_m=50/y_m=0/z_m=0/y-re"]);
    assert_eq!(results.json()["checks"].as_array().unwrap().len(), 5 * 6);
    assert!(!results.stderr.contains("warning"), "{}", results.stderr);
    assert_eq!(sandbox.read("fieldproof-out/run.json").matches("\"folder\"").count(), 3);
}

#[test]
fn a_wrong_component_a_wrong_count_and_a_conjugate_fail() {
    let swapped = with_solver("o['flux_density_re_t'] = [[y, x, z] for x, y, z in o['flux_density_re_t']]");
    swapped.run(VERIFY).expect(1, &["core/inside/x-re"]);
    with_solver("o['flux_density_im_t'].append([0, 0, 0])")
        .run(VERIFY)
        .expect(1, &["has 9 numbers, where 6 are asked"]);
    let conjugate = with_solver("o['flux_density_im_t'] = [[-c for c in b] for b in o['flux_density_im_t']]");
    conjugate.run(VERIFY).expect(1, &["--time-factor minus"]);
    conjugate.run(&format!("{VERIFY} --time-factor minus")).expect(0, &[]);
}

#[test]
fn core_leaves_out_the_awkward_tables_also_of_a_baseline() {
    let sandbox = with_solver("");
    sandbox.run("accept wire --solver 'python3 solver.py' --baseline b.csv").expect(0, &[]);
    sandbox.edit("solver.py", "print(", "assert max(inputs['points_m'][0]) < 1\nprint(");
    sandbox.run(&format!("{VERIFY} --baseline b.csv")).expect(1, &["far/"]);
    sandbox.run(&format!("{VERIFY} --baseline b.csv --core")).expect(0, &["core/slow"]);
}

#[test]
fn a_template_has_a_row_for_each_component_and_can_be_checked_without_its_ids() {
    let sandbox = with_solver("");
    let results = sandbox.run(&format!("{VERIFY} --json")).json();
    let template = sandbox.run("template wire").expect(0, &["x_m,y_m,z_m,component,output"]).stdout;
    let values = results["checks"].as_array().unwrap().iter().map(|check| check["computed"].to_string());
    let filled = template.lines().zip([String::new()].into_iter().chain(values));
    let filled: Vec<String> =
        filled.map(|(line, value)| format!("{}{value}", line.split_once(',').unwrap().1)).collect();
    sandbox.write("mine.csv", filled.join("\n"));
    sandbox.run("check wire mine.csv").expect(0, &["core/slow/z-im"]);
}

#[test]
fn the_list_finds_benchmarks_by_physics_dimension_and_kind_of_solver() {
    let names = |filters: &str| {
        let listed = Sandbox::new().run(&format!("list --json {filters}")).json();
        Vec::from_iter(listed["cases"].as_array().unwrap().iter().map(|case| case["name"].as_str().unwrap().to_owned()))
    };
    let plane = names("--physics electrostatics --dimension plane");
    assert!(plane.contains(&"eccentric-coax".into()) && !plane.contains(&"coated-sphere".into()), "{plane:?}");
    let in_time = names("--suits time-domain");
    assert!(in_time.contains(&"slab-decay".into()) && !in_time.contains(&"eccentric-coax".into()), "{in_time:?}");
}

#[test]
fn a_first_row_of_lists_is_no_row_of_units() {
    let sandbox = with_solver("");
    sandbox.write("reference-data/wire/far.csv", "id,points_m,centre_m\nonly,\"[50,0,0]\",\"[0,0,1]\"\n");
    sandbox.edit(
        "reference-data/wire/case.toml",
        "grid = { points_m = [[50, 0, 0], [0, 500, 0]] }",
        "file = \"far.csv\"",
    );
    sandbox.run("template wire").expect(0, &["far/only/x-re"]);
}
