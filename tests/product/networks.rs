//! `check` on Touchstone files and on Palace's `port-S.csv`.

use std::fmt::Write;
use std::path::Path;
use std::process::Command;

use fieldproof::exact::coax_two_port::{Input, solve};
use num_complex::Complex64;

use crate::support::{REPOSITORY, Ran, Sandbox, shared, skip};

const GIGAHERTZ: [f64; 3] = [0.37, 1.11, 2.05];
const CHECK: &str = "check coax-two-port --tolerance 1e-8";

/// S11, S21, S12 and S22 of the benchmark's line between these ports.
fn line(gigahertz: f64, port_ohm: [f64; 2]) -> [Complex64; 4] {
    let mut input = Input::default();
    (input.frequency_hz, input.port_ohm) = (1e9 * gigahertz, port_ohm);
    let s = solve(&input).unwrap().output;
    [(s.s11_re, s.s11_im), (s.s21_re, s.s21_im), (s.s12_re, s.s12_im), (s.s22_re, s.s22_im)]
        .map(|(re, im)| Complex64::new(re, im))
}

/// A file that claims 50 Ω, with `comment` after each row.
fn touchstone(comment: &str, entries: impl Fn(f64) -> [Complex64; 4]) -> Sandbox {
    let (sandbox, mut text) = (Sandbox::with_cases(&["coax-two-port", "round-wire"]), "# GHz S RI R 50\n".to_owned());
    for frequency in GIGAHERTZ {
        let pairs = entries(frequency).map(|entry| format!("{} {}", entry.re, entry.im));
        writeln!(text, "{frequency} {}\n{comment}", pairs.join(" ")).unwrap();
    }
    sandbox.write("line.s2p", text);
    sandbox
}

#[test]
fn a_file_is_judged_on_its_own_frequencies_and_reference_impedances() {
    let sandbox = touchstone("", |frequency| line(frequency, [50.0; 2]));
    let ran = sandbox.run(&format!("{CHECK} line.s2p --out run")).expect(0, &["4 exact comparisons passed"]);
    assert_eq!(ran.stderr, "");
    sandbox.run(&format!("{CHECK} line.s2p --set length_m=0.0191")).expect(1, &["at 2.05"]);
    sandbox.run(&format!("{CHECK} line.s2p --set lenght_m=0.0191")).expect(2, &["did you mean `length_m`"]);
    sandbox.run("check round-wire line.s2p").expect(2, &["has no ports"]);

    let hfss = touchstone("! Gamma ! 1 2 3 4\n! Port Impedance31 0 77 0", |frequency| line(frequency, [31.0, 77.0]));
    hfss.run(&format!("{CHECK} line.s2p")).expect(0, &["`Port Impedance`"]);
    let mislabelled = touchstone("", |frequency| line(frequency, [120.0, 55.0]));
    mislabelled.run(&format!("{CHECK} line.s2p")).expect(1, &["reference impedances seem to be wrong"]);
}

#[test]
fn a_baseline_holds_a_networks_errors() {
    let sandbox = touchstone("", |frequency| line(frequency, [50.0; 2]));
    sandbox.run("accept coax-two-port --results line.s2p --baseline mine.csv").expect(0, &[]);
    sandbox.run("check coax-two-port line.s2p --baseline mine.csv").expect(0, &["No failures or regressions"]);
    sandbox.run("check coax-two-port line.s2p --baseline mine.csv --set length_m=0.0191").expect(1, &["REGRESSED"]);
}

#[test]
fn the_opposite_time_factor_is_named_and_can_be_declared() {
    let sandbox = touchstone("", |frequency| line(frequency, [50.0; 2]).map(|entry| entry.conj()));
    sandbox.run(&format!("{CHECK} line.s2p")).expect(1, &["give --time-factor minus"]);
    sandbox.run(&format!("{CHECK} line.s2p --time-factor minus")).expect(0, &[]);
}

#[test]
fn a_network_with_gain_or_without_reciprocity_is_pointed_out_even_if_it_passes() {
    let gain = touchstone("", |frequency| line(frequency, [50.0; 2]).map(|entry| 1.01 * entry));
    let ran = gain.run("check coax-two-port line.s2p").expect(0, &["not passive at 3 of 3 frequencies"]);
    assert!(!ran.stderr.contains("reciprocal"), "{}", ran.stderr);
    let one_way = touchstone("", |frequency| {
        let [s11, s21, s12, s22] = line(frequency, [50.0; 2]);
        [s11, 0.99 * s21, s12, s22]
    });
    one_way.run("check coax-two-port line.s2p").expect(0, &["not reciprocal", "S21 and S12 differ"]);
}

#[test]
fn palace_gives_only_its_excited_columns_on_the_cases_ports() {
    let sandbox = Sandbox::with_cases(&["coax-two-port", "filled-guide"]);
    let headings = "  f (GHz),  |S[1][1]| (dB),  arg(S[1][1]) (deg.),  |S[2][1]| (dB),  arg(S[2][1]) (deg.)\n";
    let row = |frequency: f64| {
        let [s11, s21, ..] = line(frequency, [120.0, 55.0])
            .map(|s| format!("{:+.12e}, {:+.12e}", 20.0 * s.norm().log10(), s.arg().to_degrees()));
        format!(" {frequency:.8e},  {s11},  {s21}\n")
    };
    sandbox.write("port-S.csv", headings.to_owned() + &GIGAHERTZ.map(row).concat());
    sandbox.run(&format!("{CHECK} port-S.csv")).expect(0, &["2 exact comparisons passed", "UNANSWERED", "[120,55]"]);
    sandbox.write("port-S.csv", headings.to_owned() + " 9.3e0,  -inf,  +0.0e0,  +0.0e0,  +0.0e0\n");
    sandbox
        .run("check filled-guide port-S.csv --set ports=filled --set length_m=0")
        .expect(0, &["nothing is renormalised"]);
}

#[test]
fn a_measured_case_takes_its_minima_from_the_file() {
    let sandbox = Sandbox::with_cases(&["sheen-patch"]);
    for (scale, status) in [(1.01, 0), (1.03, 1)] {
        let size = |f: f64| [7.43, 9.97, 14.7, 18.45].map(|dip| 1.0 - 0.7 * (-(5.0 * (f - scale * dip)).powi(2)).exp());
        let rows =
            (100..400).map(|k| 0.05 * f64::from(k)).map(|f| format!("{f} {} 30\n", size(f).iter().product::<f64>()));
        sandbox.write("patch.s1p", "# GHz S MA R 50\n".to_owned() + &rows.collect::<String>());
        let found = sandbox.run("check sheen-patch patch.s1p --json").expect(status, &[]).json();
        assert!((found["checks"][0]["computed"].as_f64().unwrap() / (scale * 7.43) - 1.0).abs() < 1e-3, "{found}");
    }
}

#[test]
fn a_file_that_is_too_large_or_no_network_is_refused() {
    let sandbox = Sandbox::with_cases(&["coax-two-port"]);
    std::fs::File::create(sandbox.path("huge.s2p")).unwrap().set_len(1 << 30).unwrap();
    sandbox.run("check coax-two-port huge.s2p").expect(2, &["larger than the limit of 64 MB"]);
    for (file, contents, cause) in
        [("a.s2p", "", "holds no network data"), ("a.s4p", "# GHz", "has 4 ports"), ("a.s2p", "<html>", "a.s2p:1:")]
    {
        sandbox.write(file, contents);
        sandbox.run(&format!("check coax-two-port {file}")).expect(2, &[cause]);
    }
}

#[test]
fn a_real_file_of_hfss_is_read() {
    let Some(file) = shared("field-files/hfss.s2p") else { return skip("this needs the shared material") };
    let command = format!("check coax-two-port '{}'", file.display());
    Sandbox::with_cases(&["coax-two-port"]).run(&command).expect(1, &["`Port Impedance`", "0 Hz are not judged"]);
}

#[test]
fn the_reader_agrees_with_scikit_rf() {
    let python = Path::new(REPOSITORY).join(".tools/solvers/scikit-rf/bin/python");
    if !python.exists() {
        return skip("this needs the scikit-rf of `just adapters`");
    }
    let arguments = ["tools/adapters/touchstone.py", env!("CARGO_BIN_EXE_fieldproof")];
    Ran::of(Command::new(python).args(arguments).current_dir(REPOSITORY)).expect(0, &["files agree"]);
}
