//! The gate is fair: a right solver passes, whatever its conventions, and one command runs it.

use super::{SOLVER, TWICE, solve_with, with_coax_solver, with_own_case};
use crate::support::Sandbox;

/// Writes `r.csv`: the template of a case, filled with `change` of each id and of our own result.
fn fill(sandbox: &Sandbox, case: &str, change: impl Fn(&str, f64) -> f64) {
    let ours = include_str!("../../../reports/baseline.csv").lines().filter_map(|line| line.strip_prefix(case));
    let cells = ours.map(|line| line.split(',').collect::<Vec<_>>()).filter(|cells| cells[0].is_empty());
    let rows = cells.map(|cells| format!("{},{}\n", cells[1], change(cells[1], cells[3].parse().unwrap())));
    sandbox.write("r.csv", format!("id,value\n{}", rows.collect::<String>()));
}

#[test]
fn a_result_near_the_converged_value_passes_but_reproduces_no_measurement() {
    let sandbox = Sandbox::new();
    for factor in [1.003, 0.993] {
        fill(&sandbox, "team-13", |_, ours| factor * ours);
        sandbox.run("check team-13 r.csv").expect(0, &[]);
    }
    fill(&sandbox, "team-28", |_, ours| 1.002 * ours);
    let period = sandbox.run("check team-28 r.csv --json").expect(0, &[]).json()["checks"][2].clone();
    assert_eq!([&period["id"], &period["converged"]["agreement"]], ["period", "converged"]);
    assert_ne!(period["evidence"], "measured");
    sandbox.run("check team-28 r.csv --tolerance 0.1%").expect(1, &["FAIL team-28/period"]);
}

#[test]
fn a_result_may_move_between_measurement_and_converged_value_but_not_beyond() {
    let sandbox = Sandbox::new();
    let peak_at = |height: f64| fill(&sandbox, "team-28", |id, ours| if id == "first-peak" { height } else { ours });
    peak_at(18.2);
    sandbox.run("accept team-28 --results r.csv --baseline a.csv").expect(0, &[]);
    peak_at(19.3);
    sandbox.run("check team-28 r.csv --baseline a.csv").expect(0, &[]);
    peak_at(20.49);
    sandbox.run("check team-28 r.csv --baseline a.csv").expect(1, &["team-28/first-peak"]);
}

#[test]
fn a_gate_on_the_table_lets_single_errors_move_and_is_suggested() {
    let sandbox = with_own_case(&[TWICE]);
    let run = |command: &str, errors: [f64; 3]| {
        solve_with(&sandbox, &format!("{{'y': 2 * x * (1 + {errors:?}[int(x) - 1])}}"));
        sandbox.run(&format!("{command} {SOLVER} --baseline a.csv"))
    };
    let (coarse, fine) = ([0.008, 0.006, 0.0001], [0.002, 0.001, 0.0005]);
    run("accept own", coarse).expect(0, &[]);
    run("verify", fine).expect(1, &["REGRESSED own/twice/x=3", "--gate table"]);
    run("accept own --gate table", coarse).expect(0, &[]);
    run("verify", fine).expect(0, &[]);
    run("verify", [0.0, 0.0, 0.009]).expect(1, &["worst"]);
    run("verify", [0.007; 3]).expect(1, &["rms"]);
}

#[test]
fn one_command_runs_the_accepted_tables_at_their_aims() {
    let sandbox = with_coax_solver();
    let options = "--solver 'python3 coax.py 1.005' --baseline a.csv";
    sandbox.run(&format!("accept --table eccentric-coax/capacitance --tolerance 1% {options}")).expect(0, &[]);
    let results = sandbox.run(&format!("verify {options} --json")).expect(0, &[]).json();
    assert_eq!(results["checks"].as_array().unwrap().len(), 4);
}

#[test]
fn a_named_case_is_found_among_the_built_in_ones_too() {
    let sandbox = with_own_case(&[TWICE]);
    sandbox.run("template eccentric-coax").expect(0, &["offset_m"]);
    sandbox.copy("tests/product/gate/released", "more");
    sandbox.run("template own --reference-data more --reference-data reference-data").expect(0, &["twice"]);
}

#[test]
fn a_solver_that_is_kept_alive_is_started_once() {
    let sandbox = with_own_case(&[TWICE]);
    let solver = "import json, sys\nopen('starts', 'a').write('.')\nfor line in sys.stdin:\n    print('solving')\n    \
                  print(json.dumps({'y': 2 * json.loads(line)['inputs']['x']}), flush=True)\n";
    sandbox.write("solver.py", solver);
    sandbox.run(&format!("verify own {SOLVER} --keep-alive")).expect(0, &[]);
    assert_eq!(sandbox.read("starts"), ".");
}

#[test]
fn degenerate_modes_may_come_merged_or_split() {
    let sandbox = Sandbox::new();
    // Zeros of J'_n, from Abramowitz and Stegun, "Handbook of Mathematical Functions", table 9.5, from memory.
    let zeros = [1.84118, 3.05424, 3.83171, 4.20119, 5.31755, 5.33144, 6.41562, 6.70613, 7.01559, 7.50127];
    let check = |split: f64, copies: usize| {
        let copies = |k: usize| if [2, 8].contains(&k) { 1 } else { copies };
        let of_mode = |k: usize| (0..copies(k)).map(move |copy| 100.0 * zeros[k] * (1.0 + split * copy as f64));
        let cutoffs: Vec<f64> = (0..10).flat_map(of_mode).collect();
        sandbox.write("printed.txt", format!("{{\"cutoff_per_m\": {cutoffs:?}}}"));
        sandbox.run("verify circular-guide --table te --solver 'cat printed.txt'")
    };
    check(0.0, 1).expect(0, &[]);
    check(5e-5, 2).expect(0, &[]);
    check(1e-3, 2).expect(1, &["FAIL"]);
}

#[test]
fn a_curve_may_come_on_the_solvers_own_points() {
    let curve = "id = 'line'\ngrid = { x = [1, 2, 3] }\nx = 'x'\nformula = '2*x'\nprofile.rms = { relative = 0.01, why = 'a test' }";
    let sandbox = with_own_case(&[curve]);
    for (slope, status) in [(2.0, 0), (2.1, 1)] {
        let rows: String = (0..12).map(|k| 0.31 * f64::from(k)).map(|x| format!("{x},{}\n", slope * x)).collect();
        sandbox.write("line.csv", format!("x,y\n{rows}"));
        sandbox.run("check own line.csv").expect(status, &["straight between them"]);
    }
}

#[test]
fn a_plane_model_may_give_its_depth() {
    let sandbox = Sandbox::new();
    sandbox.write("torque.csv", "Speed [rpm],Torque [NewtonMeter]\n0,0.382697\n1909.859,0.650499\n");
    let check = "check team-30a torque.csv --partial --table torque-3";
    sandbox.run(check).expect(2, &["--depth"]);
    sandbox.run(&format!("{check} --depth 100mm")).expect(0, &[]);
}

#[test]
fn the_other_time_factor_is_diagnosed_and_can_be_declared() {
    let sandbox = Sandbox::new();
    let solver = format!(
        "import json, subprocess\nout = json.loads(subprocess.check_output([{:?}, 'answer']))['outputs']\n\
         turned = lambda v: [turned(x) for x in v] if isinstance(v, list) else -v\n\
         print(json.dumps({{k: turned(v) if '_im_' in k or 'reactance' in k else v for k, v in out.items()}}))\n",
        env!("CARGO_BIN_EXE_fieldproof")
    );
    sandbox.write("solver.py", solver);
    sandbox.run(&format!("verify team-6 {SOLVER}")).expect(1, &["--time-factor minus"]);
    sandbox.run(&format!("verify team-6 {SOLVER} --time-factor minus")).expect(0, &[]);
}

#[test]
fn the_frequency_in_place_of_the_angular_one_is_diagnosed_and_diff_repeats_that() {
    let sandbox = Sandbox::new();
    let solver = format!(
        "import json, math, subprocess, sys\nasked = json.load(sys.stdin)\nasked['inputs']['frequency_hz'] /= math.tau\n\
         subprocess.run([{:?}, 'answer'], input=json.dumps(asked), text=True)\n",
        env!("CARGO_BIN_EXE_fieldproof")
    );
    sandbox.write("solver.py", solver);
    sandbox.run("verify round-wire --out before").expect(0, &[]);
    sandbox.run(&format!("verify round-wire {SOLVER} --out after")).expect(1, &["ω = 2πf"]);
    sandbox.run("diff before after").expect(1, &["ω = 2πf"]);
}

#[test]
fn a_lost_weight_of_revolution_is_diagnosed() {
    let sandbox = Sandbox::new();
    let solver = "import json, math, sys\ncoating = json.load(sys.stdin)['inputs']['coating_permittivity']\n\
                  print(json.dumps({'capacitance_f': 2.8e-11 / (math.log(1.65) / coating + math.log(0.6 / 0.33) / 1.5)}))\n";
    sandbox.write("solver.py", solver);
    let ran = sandbox.run(&format!("verify coated-sphere --table capacitance {SOLVER}")).expect(1, &["2πr"]);
    assert!(!ran.stdout.contains("frequency"));
}

#[test]
fn errors_that_vary_are_no_constant_factor() {
    let sandbox = with_own_case(&[&TWICE.replace("0.01", "1e-4")]);
    solve_with(&sandbox, "{'y': 2 * x * [1.0025, 1.012, 1.0135][int(x) - 1]}");
    assert!(!sandbox.run(&format!("verify own {SOLVER}")).expect(1, &["mesh"]).stdout.contains("constant factor"));
}
