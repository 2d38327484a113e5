//! The results of different runs never mix.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Command;

use super::{LINES, SWEEP};
use crate::support::{REPOSITORY, Ran, Sandbox};

#[test]
fn a_journal_belongs_to_the_whole_content_of_an_input_file() {
    let sandbox = Sandbox::new();
    let sample =
        |k: i32| format!("{},{}\n", f64::from(k) / 400.0, 2.0 * (f64::from(k) * std::f64::consts::FRAC_PI_4).sin());
    sandbox.write("i.csv", format!("time (s),current (A)\n{}", (0..800).map(sample).collect::<String>()));
    let sweep = "solve current-spectrum recording=i.csv sidebands=0 --sweep harmonics=[1] --json --out";
    // A folder in the way of the table stops the sweep after its journal is complete.
    let interrupt = || {
        fs::create_dir_all(sandbox.path("out/current-spectrum-sweep.csv/in-the-way")).unwrap();
        sandbox.run(&format!("{sweep} out")).expect(2, &["cannot write"]);
        fs::remove_dir_all(sandbox.path("out/current-spectrum-sweep.csv")).unwrap();
    };
    interrupt();
    let in_amperes = sandbox.run(&format!("{sweep} out")).expect(0, &["resumed: 1 of 1"]).stdout;

    fs::remove_dir_all(sandbox.path("out")).unwrap();
    interrupt();
    sandbox.edit("i.csv", "(A)", "(mA)");
    let again = sandbox.run(&format!("{sweep} out")).expect(0, &["an input file has changed"]).stdout;
    assert!(again != in_amperes && again == sandbox.run(&format!("{sweep} fresh")).stdout);
    super::assert_same_files(&sandbox, "out", "fresh");
}

#[test]
fn a_new_run_removes_what_the_last_one_wrote_and_nothing_else() {
    let sandbox = crate::gate::released_coax();
    sandbox.run(&format!("{SWEEP} --out out")).expect(0, &[]);
    sandbox.run("verify slit-coax --out out").expect(0, &[]);
    sandbox.write("out/slit-coax-sweep-notes.svg", "mine");
    let plot = sandbox.path("out/slit-coax-sweep-impedance_ohm.svg");
    assert!(plot.exists());
    sandbox.run("solve slit-coax --sweep b_over_a=[2] --out out").expect(0, &[]);
    assert!(!plot.exists() && sandbox.path("out/slit-coax.hdf").exists());

    sandbox.write("cases/lines/case.toml", LINES);
    sandbox.run("verify --reference-data cases --out out").expect(0, &[]);
    assert!(!sandbox.path("out/slit-coax.h5").exists() && !sandbox.path("out/slit-coax.hdf").exists());
    assert!(sandbox.path("out/slit-coax-sweep.csv").exists());
    assert_eq!(sandbox.read("out/slit-coax-sweep-notes.svg"), "mine");
}

#[test]
fn a_shard_does_not_overwrite_another() {
    let sandbox = Sandbox::new();
    sandbox.write("reference-data/lines/case.toml", LINES);
    for work in [SWEEP, "verify"] {
        sandbox.run(&format!("{work} --shard 1/2")).expect(0, &[]);
        sandbox.run(&format!("{work} --shard 2/2")).expect(2, &["holds shard 1/2 of this work"]);
        sandbox.run(&format!("{work} --shard 1/2")).expect(0, &[]);
    }
}

#[test]
fn a_rerun_on_slurm_keeps_its_finished_shards() {
    let sandbox = Sandbox::new();
    // This stands in for Slurm. It runs the tasks that `TASKS` lists, and fails if that is not both.
    let sbatch = "#!/bin/sh\nshift 3\nfor task in $TASKS; do\n\
                  SLURM_ARRAY_TASK_ID=$task SLURM_ARRAY_TASK_COUNT=2 sh \"$@\" || exit\ndone\n[ \"$TASKS\" = '1 2' ]\n";
    sandbox.write("bin/sbatch", sbatch);
    fs::set_permissions(sandbox.path("bin/sbatch"), fs::Permissions::from_mode(0o755)).unwrap();
    let submit = |tasks: &str, sweep: &str| {
        let mut command = Command::new("sh");
        command.arg(format!("{REPOSITORY}/examples/slurm/submit")).args(["2", "out", env!("CARGO_BIN_EXE_fieldproof")]);
        command.env("PATH", format!("{}:{}", sandbox.path("bin").display(), std::env::var("PATH").unwrap()));
        Ran::of(command.args(sweep.split(' ')).env("TASKS", tasks).current_dir(sandbox.path("")))
    };
    submit("1", SWEEP).expect(2, &["run this command again"]);
    let rerun = submit("1 2", SWEEP).expect(0, &["kept: shard 1/2", "12 points"]);
    assert!(!rerun.stderr.contains("kept: shard 2/2"));

    let other = SWEEP.replace("2:4:1", "2:3:1");
    submit("", &other).expect(2, &["run this command again"]);
    assert!(!submit("1 2", &other).expect(0, &["8 points"]).stderr.contains("kept"));
}

#[test]
fn slurm_takes_a_program_of_several_words_and_never_merges_a_shard_that_did_not_start() {
    let sandbox = Sandbox::new();
    let sbatch = "#!/bin/sh\nshift 3\nfor task in 1 2; do\n\
                  SLURM_ARRAY_TASK_ID=$task SLURM_ARRAY_TASK_COUNT=2 sh \"$@\" || exit\ndone\n";
    sandbox.write("bin/sbatch", sbatch);
    fs::set_permissions(sandbox.path("bin/sbatch"), fs::Permissions::from_mode(0o755)).unwrap();
    sandbox.write("node.sh", "[ \"$BROKEN\" = 1 ] && [ \"$2\" != merge ] && exit 1\nexec \"$@\"\n");
    let submit = |broken: &str, case: &str| {
        let mut command = Command::new("sh");
        command.arg(format!("{REPOSITORY}/examples/slurm/submit")).args(["2", "out", "sh", "node.sh"]);
        command.args([env!("CARGO_BIN_EXE_fieldproof"), "verify", case]).env("BROKEN", broken);
        command.env("PATH", format!("{}:{}", sandbox.path("bin").display(), std::env::var("PATH").unwrap()));
        Ran::of(command.current_dir(sandbox.path("")))
    };
    submit("0", "eccentric-coax").expect(0, &["No failures"]);
    submit("1", "round-wire").expect(2, &[]);
}

#[test]
fn rewriting_a_file_keeps_its_link_and_its_permissions() {
    let sandbox = Sandbox::new();
    sandbox.write("reference-data/lines/case.toml", LINES);
    for (command, file) in [("accept", "reports/baseline.csv"), ("verify", "fieldproof-out/checks.csv")] {
        let kept = format!("{command}.csv");
        sandbox.run(command).expect(0, &[]);
        fs::rename(sandbox.path(file), sandbox.path(&kept)).unwrap();
        symlink(format!("../{kept}"), sandbox.path(file)).unwrap();
        fs::set_permissions(sandbox.path(&kept), fs::Permissions::from_mode(0o640)).unwrap();
        sandbox.edit(&kept, "41.56,", "41.57,");
        sandbox.run(command).expect(0, &[]);
        assert!(sandbox.path(file).is_symlink() && !sandbox.read(&kept).contains("41.57,"), "{file}");
        assert_eq!(fs::metadata(sandbox.path(&kept)).unwrap().permissions().mode() & 0o777, 0o640);
    }
}

#[test]
fn a_sweep_shows_its_warnings_and_stores_their_codes() {
    let sandbox = Sandbox::new();
    let ran = sandbox.run("solve slit-coax method=electrodes b_over_a=1.2 --sweep electrodes=[32,48] --json");
    let points = ran.expect(0, &["warning: at 2 of 2 points, first at electrodes=32: "]).json()["points"].take();
    let code = points[0]["warning_codes"][0].as_str().unwrap();
    assert!(sandbox.read("fieldproof-out/slit-coax-sweep.csv").contains(&format!(",{code}")));
}
