//! What is kept of each call, what a question holds, and runs that are interrupted.

use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};
use std::time::Duration;

use serde_json::Value;

use super::{VERIFY, with_solver};
use crate::support::Sandbox;

fn calls(sandbox: &Sandbox) -> Vec<Value> {
    let run: Value = serde_json::from_str(&sandbox.read("fieldproof-out/run.json")).unwrap();
    run["calls"].as_array().unwrap().clone()
}

fn wait_until(what: &str, holds: impl Fn() -> bool) {
    let has_held = (0..6000).any(|_| {
        std::thread::sleep(Duration::from_millis(10));
        holds()
    });
    assert!(has_held, "it never happened that {what}");
}

#[test]
fn each_call_is_kept_and_a_failure_shows_the_telling_part() {
    let sandbox = with_solver("printf 'reading\\nError: no such region\\naborting\\n' >&2; exit 1");
    let phrases = ["exit status: 1: Error: no such region", "1 of 3 calls of the solver failed", "| aborting"];
    sandbox.run(VERIFY).expect(1, &phrases);
    let failed = calls(&sandbox).into_iter().find(|call| call["inputs"]["b_over_a"] == 3).unwrap();
    let file = |name: &str| sandbox.read(&format!("fieldproof-out/{}/{name}", failed["folder"].as_str().unwrap()));
    assert_eq!((file("stdout.txt").as_str(), file("stderr.txt").lines().count()), ("", 3));
    assert!(file("input.json").contains("\"case\":\"lines\"") && failed["seconds"].as_f64().unwrap() > 0.0);

    sandbox.run("verify lines").expect(0, &[]);
    for stale in ["calls", "run.json", "unfinished-calls"] {
        assert!(!sandbox.path("fieldproof-out").join(stale).exists(), "{stale}");
    }
}

const WITH_A_FILE: &str = r#"
title = "A problem with a file"
source = { authors = "none", title = "none" }

[problem]
statement = "The length is in the file."
files = ["length.txt"]
inputs.drawing = { about = "The file.", default = "length.txt" }
outputs.length_m = { unit = "m", about = "The length." }

[[table]]
id = "length"
compare = "length_m"
value = "7.0"
kind = "exact"
tolerance = { relative = 1e-6, why = "a test" }
"#;

#[test]
fn with_no_case_named_every_benchmark_is_asked_and_its_files_are_where_the_question_says() {
    let sandbox = with_solver("");
    sandbox.write("reference-data/rod/case.toml", WITH_A_FILE);
    sandbox.write("reference-data/rod/length.txt", "7");
    let script = r#"question=$(cat); cd /
        path() { echo "$question" | sed "s/.*\"$1\":\"\([^\"]*\)\".*/\1/"; }
        test -f "$(path export)/problem.json" && echo "{\"length_m\": $(cat "$(path drawing)")}""#;
    sandbox.write("rod.sh", script);
    sandbox.run("verify --solver 'sh rod.sh'").expect(0, &["Checks judged: 1."]);

    // A baseline decides which of our benchmarks are run, but a user's own new one always is.
    sandbox.run("accept --solver 'sh rod.sh' --baseline mine.csv").expect(0, &["1 new"]);
    sandbox.copy(sandbox.path("reference-data/rod"), "reference-data/bar");
    sandbox.run("verify --solver 'sh rod.sh' --baseline mine.csv").expect(0, &["judged: 2. Not in the baseline: 1."]);
}

#[test]
fn a_signal_ends_the_solvers_children_and_the_run_resumes() {
    let hangs_once = "if [ -e child ]; then echo '{\"impedance_ohm\": 65.87}'; \
                      else (trap '' TERM; exec sleep 100) & echo $! > pid; mv pid child; wait; fi";
    let sandbox = with_solver(hangs_once);
    sandbox.write("my solver.sh", format!("echo >> count\n{}", sandbox.read("my solver.sh")));
    let verify = format!("{VERIFY} --jobs 1");
    let mut running = sandbox.command(&verify).stdout(Stdio::null()).spawn().unwrap();
    wait_until("the solver started its child", || sandbox.path("child").exists());
    sandbox.run("verify lines").expect(2, &["another run is using fieldproof-out"]);

    assert!(Command::new("sh").args(["-c", &format!("kill -TERM {}", running.id())]).status().unwrap().success());
    assert_eq!(running.wait().unwrap().signal(), Some(15));
    let state =
        || Command::new("ps").args(["-o", "stat=", "-p", sandbox.read("child").trim()]).output().unwrap().stdout;
    wait_until("the child ended", || state().trim_ascii().first().is_none_or(|state| *state == b'Z'));

    sandbox.run(&verify).expect(0, &["resumed: an interrupted run had finished 1 of 3 calls"]);
    assert_eq!((sandbox.read("count").lines().count(), calls(&sandbox).len()), (4, 3));
    sandbox.run(&verify).expect(0, &[]);
    assert_eq!(sandbox.read("count").lines().count(), 7, "a finished run is never resumed");
}

#[test]
fn an_interrupted_run_starts_again_if_the_solver_has_changed() {
    let sandbox = with_solver("kill -TERM $PPID; sleep 100");
    sandbox.run(&format!("{VERIFY} --jobs 1")).expect(-1, &[]);
    sandbox.edit("my solver.sh", "kill -TERM $PPID; sleep 100", "echo '{\"impedance_ohm\": 65.87}'");
    sandbox.edit("my solver.sh", "41.56", "40");
    sandbox.run(VERIFY).expect(1, &["FAIL lines/z/b_over_a=2"]);
}

#[test]
fn shards_of_a_solver_whose_settings_changed_are_not_merged() {
    let sandbox = with_solver("echo '{\"impedance_ohm\": 65.87}'");
    let verify = VERIFY.replace(".sh'", ".sh' --config=settings.json");
    for shard in 1..=2 {
        sandbox.write("settings.json", format!("{{\"order\": {shard}}}"));
        sandbox.run(&format!("{verify} --shard {shard}/2 --out {shard}")).expect(0, &[]);
    }
    sandbox.run("merge 1 2").expect(2, &[]);
    sandbox.run(&format!("{verify} --shard 1/2 --out 1 --keep-finished")).expect(0, &[]);
    sandbox.run("merge 1 2").expect(0, &["Checks judged: 3."]);
}

#[test]
fn merged_shards_keep_the_calls() {
    let sandbox = with_solver("echo '{\"impedance_ohm\": 65.87}'");
    for shard in 1..=2 {
        sandbox.run(&format!("{VERIFY} --shard {shard}/2 --out {shard}")).expect(0, &[]);
    }
    sandbox.run("merge 1 2").expect(0, &["Checks judged: 3."]);
    let folder = calls(&sandbox)[2]["folder"].take();
    assert!(sandbox.read(&format!("fieldproof-out/{}/stdout.txt", folder.as_str().unwrap())).contains("impedance_ohm"));
}
