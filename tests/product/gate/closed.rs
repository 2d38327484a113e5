//! The gate fails closed: the status is 0 only if what was asked for was judged, and held.

use std::thread;

use super::{SOLVER, TWICE, solve_with, with_coax_solver, with_own_case};
use crate::support::{Sandbox, case_folder};

#[test]
fn terms_that_no_release_shipped_excuse_nothing() {
    let sandbox = with_coax_solver();
    sandbox.copy(case_folder("eccentric-coax"), "loose/eccentric-coax");
    sandbox.edit("loose/eccentric-coax/case.toml", "relative = 1e-4", "relative = 0.5");
    let options = "eccentric-coax --solver 'python3 coax.py 1.4' --baseline a.csv";
    sandbox.run(&format!("accept {options} --reference-data loose")).expect(0, &[]);
    assert!(!sandbox.run(&format!("verify {options}")).expect(1, &["FAIL"]).stdout.contains("KNOWN FAILURE"));
}

#[test]
fn a_baseline_that_a_spreadsheet_has_rounded_is_noticed() {
    let sandbox = with_coax_solver();
    sandbox.run("accept eccentric-coax --solver 'python3 coax.py 1.00001' --baseline a.csv").expect(0, &[]);
    let round = |cell: &str| match cell.parse::<f64>() {
        Ok(number) if number < 1.0 => format!("{number:.2E}"),
        _ => cell.to_owned(),
    };
    let line = |line: &str| line.split(',').map(round).collect::<Vec<_>>().join(",") + "\n";
    sandbox.write("a.csv", sandbox.read("a.csv").lines().map(line).collect::<String>());
    sandbox.run("verify --solver 'python3 coax.py 1.00009' --baseline a.csv").expect(1, &["spreadsheet"]);
}

#[test]
fn a_reason_covers_neither_a_larger_error_nor_a_crash() {
    let sandbox = with_coax_solver();
    let run = |command: &str, solver: &str| {
        sandbox.run(&format!("{command} eccentric-coax --tolerance 1% --baseline a.csv --solver '{solver}'"))
    };
    run("accept --known-failure eccentric-coax 'a little off'", "python3 coax.py 1.02").expect(0, &[]);
    run("accept", "python3 coax.py 1.03").expect(1, &["--known-failure"]);
    run("accept", "false").expect(1, &["--known-failure"]);
    run("accept --known-failure eccentric-coax 'it crashes'", "false").expect(0, &[]);
    run("verify", "python3 coax.py -1000").expect(1, &["REGRESSED"]);
    run("verify", "python3 coax.py 1.02").expect(0, &["KNOWN FAILURE"]);
}

#[test]
fn a_new_failure_within_the_noise_floor_still_fails() {
    let sandbox = with_coax_solver();
    let options = "eccentric-coax --tolerance 1% --baseline a.csv";
    sandbox.run(&format!("accept {options} --solver 'python3 coax.py 1.009997'")).expect(0, &[]);
    sandbox.run(&format!("verify {options} --solver 'python3 coax.py 1.010003'")).expect(1, &["FAIL"]);
}

#[test]
fn a_forgotten_solver_is_bad_usage() {
    let sandbox = with_own_case(&[TWICE]);
    solve_with(&sandbox, "{'y': 2 * x}");
    sandbox.run(&format!("accept own {SOLVER} --baseline a.csv")).expect(0, &[]);
    sandbox.run("verify own --baseline a.csv").expect(2, &["--solver"]);
    sandbox.run("verify own").expect(2, &["--solver"]);
}

#[test]
fn an_unreadable_last_answer_fails_and_a_progress_bar_does_not() {
    let sandbox = with_own_case(&["id = 'one'\nvalue = '2'\ntolerance = { relative = 0.01, why = 'a test' }"]);
    for last in [r#"{"y": ********}"#, r#"{"y": 5.0D+00}"#, r#"{"y": 2."#] {
        sandbox.write("printed.txt", format!("{{\"y\": 2.0}}\n{last}\n"));
        sandbox.run("verify own --solver 'cat printed.txt'").expect(1, &["FAIL"]);
    }
    sandbox.write("printed.txt", "50 %\r100 %\r\x1b[0m{\"y\": 2.0}\n");
    sandbox.run("verify own --solver 'cat printed.txt'").expect(0, &[]);
}

#[test]
fn calls_are_not_reused_after_a_run_that_was_not_interrupted() {
    let sandbox = with_coax_solver();
    sandbox.write("main.py", "import sys\nsys.argv.append('1')\nimport coax\n");
    sandbox.run("verify eccentric-coax slab-decay --table capacitance --solver 'python3 main.py'");
    sandbox.write("coax.py", "raise SystemExit('broken')");
    sandbox.run("verify eccentric-coax --solver 'python3 main.py'").expect(1, &["broken"]);
}

#[test]
fn a_tolerance_that_admits_zero_draws_a_warning() {
    let sandbox = with_own_case(&[&TWICE.replace("0.01", "5")]);
    solve_with(&sandbox, "{'y': 0}");
    sandbox.run(&format!("verify own {SOLVER}")).expect(0, &["an answer of zero would pass"]);
}

#[test]
fn no_shipped_benchmark_is_passed_by_zeros() {
    let sandbox = Sandbox::new();
    let listed = sandbox.run("list --json").json();
    let benchmarks = listed["cases"].as_array().unwrap().iter().filter(|case| case["group"] == "benchmark");
    let names: Vec<&str> = benchmarks.map(|case| case["name"].as_str().unwrap()).collect();
    assert!(names.len() >= 14);
    for name in names {
        let template = sandbox.run(&format!("template {name}")).stdout;
        let filled = |line: &str| if line.ends_with(',') { format!("{line}0\n") } else { format!("{line}\n") };
        sandbox.write("zeros.csv", template.lines().map(filled).collect::<String>());
        let results = sandbox.run(&format!("check {name} zeros.csv --json")).json();
        for check in results["checks"].as_array().unwrap() {
            // The far tail of a pulse is as good as zero too.
            let is_round_off = |error: f64| error <= 1e-8 * check["tolerance"].as_f64().unwrap();
            let is_trivial = check["relation"] != "equal" || check["error"].as_f64().is_some_and(is_round_off);
            // A small component of a vector may pass, as long as the whole vector does not.
            let is_small_part = check["whole_size"]
                .as_f64()
                .is_some_and(|size| check["tolerance"].as_f64() < Some(size / 6_f64.sqrt()));
            assert!(check["verdict"] != "pass" || is_trivial || is_small_part, "{check}");
        }
    }
}

#[test]
fn the_solvers_own_column_and_its_finest_mesh_are_judged() {
    let sandbox = Sandbox::new();
    sandbox.write("fem.csv", "offset_m,fem,exact (F/m)\n0.005,9,1.07831e-10\n");
    sandbox.write("blank.csv", "offset_m,h,value\n0.005,2,1.07831e-10\n0.005,1,\n");
    sandbox.run("check eccentric-coax fem.csv --partial").expect(1, &["FAIL"]);
    sandbox.run("check eccentric-coax blank.csv --partial").expect(1, &["FAIL"]);
}

#[test]
fn two_accepts_at_once_keep_each_others_lines() {
    let sandbox = Sandbox::new();
    sandbox.write("eccentric-coax.csv", "offset_m,value\n0.005,1.07831e-10\n");
    sandbox.write("slit-coax.csv", "b_over_a,half_slit_deg,value\n2,45,45.848\n");
    for round in 0..10 {
        thread::scope(|scope| {
            for case in ["eccentric-coax", "slit-coax"] {
                let command = format!("accept {case} --results {case}.csv --partial --baseline {round}.csv");
                let sandbox = &sandbox;
                scope.spawn(move || sandbox.run(&command).expect(0, &[]));
            }
        });
        assert_eq!(sandbox.read(&format!("{round}.csv")).matches(",pass,").count(), 2);
    }
}

#[test]
fn a_solver_against_itself_is_consistency_and_is_held_to_its_residual() {
    let sandbox = with_own_case(&["id = 'turned'\ngrid = { x = [30, 60] }\nagainst = { x = 0 }\n\
                                   tolerance = { relative = 1e-3, why = 'a test' }"]);
    let verify = |answer: &str| {
        solve_with(&sandbox, answer);
        sandbox.run(&format!("verify own {SOLVER} --baseline a.csv --json"))
    };
    solve_with(&sandbox, "{'y': 5 + 1e-5 * x}");
    sandbox.run(&format!("accept own {SOLVER} --baseline a.csv")).expect(0, &[]);
    assert_eq!(verify("{'y': 5.5 + 1e-6 * x}").expect(0, &[]).json()["checks"][0]["evidence"], "consistency");
    verify("{'y': 5 + 5e-5 * x}").expect(1, &["grew"]);
    assert_eq!(verify("{'y': 0}").expect(1, &[]).json()["checks"][0]["verdict"], "fail");
}

#[test]
fn an_aim_tightens_an_exact_curve() {
    let curve = "id = 'line'\ngrid = { x = [1, 2, 3] }\nx = 'x'\nformula = '2*x'\nprofile.rms = { relative = 0.05, why = 'a test' }";
    let sandbox = with_own_case(&[curve]);
    solve_with(&sandbox, "{'y': 2.06 * x}");
    sandbox.run(&format!("verify own {SOLVER}")).expect(0, &[]);
    sandbox.run(&format!("verify own {SOLVER} --tolerance 1e-6")).expect(1, &["FAIL"]);
}

#[test]
fn an_unsupported_point_is_no_pass_and_a_lost_answer_has_regressed() {
    let optional = TWICE.replace("'twice'", "'extra'\noptional = true\ncompare = 'z'");
    let sandbox = with_own_case(&[TWICE, &optional]);
    let run = |command: &str, answer: &str| {
        solve_with(&sandbox, answer);
        sandbox.run(&format!("{command} own {SOLVER}"))
    };
    let below = |limit: u8| format!("{{'y': 2 * x}} if x < {limit} else {{'unsupported': 'too far'}}");
    let results = run("verify --json", &below(3)).expect(0, &["too far"]).json();
    let verdicts: Vec<_> = results["checks"].as_array().unwrap().iter().map(|check| &check["verdict"]).collect();
    assert_eq!(verdicts, ["pass", "pass", "unanswered", "unanswered", "unanswered", "unanswered"]);
    run("verify", &below(0)).expect(1, &[]);
    run("verify", "{'y': 2 * x, 'z': 0}").expect(1, &["FAIL own/extra"]);
    run("accept --baseline a.csv", &below(3)).expect(0, &[]);
    run("verify --baseline a.csv", &below(4)).expect(0, &[]);
    run("verify --baseline a.csv", &below(2)).expect(1, &["REGRESSED own/twice/x=2"]);
}

#[test]
fn a_file_that_knows_nothing_of_the_optional_tables_passes_and_a_wrong_energy_fails() {
    let sandbox = Sandbox::new();
    let rows = "0.005,107.831\n0.015,123.908\n0.024,197.7847\n0.027,379.7937\n";
    sandbox.write("plain.csv", format!("offset_m,value [pF/m]\n{rows}"));
    sandbox.write("driven.csv", format!("voltage_v,offset_m,value [pF/m]\n{}", rows.replace("0.0", "1,0.0")));
    for file in ["plain.csv", "driven.csv"] {
        sandbox.run(&format!("check eccentric-coax {file}")).expect(0, &["4 exact comparisons passed"]);
    }
    for (joules, status) in [(3.03158e-6, 0), (6.06316e-6, 1)] {
        sandbox.write("energy.csv", format!("offset_m,voltage_v,energy_j_per_m\n0.011,230,{joules}\n"));
        sandbox.run("check eccentric-coax energy.csv --partial").expect(status, &[]);
    }
}
