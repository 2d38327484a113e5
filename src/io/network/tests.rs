use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;

const SERIES_RESISTOR: &str = "\
[Version] 2.0
# MHz S RI R 50
  [Number of Ports] 2
[Two-Port Data Order] 12_21
[Begin Information]
[Manufacturer] 1 2 3
[End Information]
[Number of Frequencies] 1
[Reference]
 50 ! the first
 50
[Network Data]
5 0.5 0 0.5 0 0.5 0 0.5 0
[Noise Data]
5 1 0.5 30 0.2
[End]
";

fn parsed(name: &str, text: &str) -> Result<Network> {
    read(Path::new(name), text.as_bytes(), &ReadOptions::default(), 5)
}

/// The real parts on ports of 50 Ω, by rows.
fn on_50_ohm(name: &str, text: &str) -> Vec<f64> {
    let found = parsed(name, text).unwrap().samples[0].renormalised(&[50.0; 5]).unwrap();
    found.iter().map(|entry| (entry.re * 1e9).round() / 1e9).collect()
}

#[test]
fn a_series_resistor_of_100_ohm_is_the_same_in_every_form() {
    let second = |lines: &str| format!("[Version] 2.0\n[Number of Ports] 2\n{lines}");
    for (name, text) in [
        ("a.ts", SERIES_RESISTOR.to_owned()),
        ("a.S2P", "#\n1 0.5 0 0.5 360\n 0.5 0 0.5 0\n0.5 1 0.5 30 0.2".to_owned()),
        ("a.s2p", "# R 150 db hz\n1 -12.0411998266 0 -2.4987747322 0 -2.4987747322 0 -12.0411998266 0".to_owned()),
        ("a.y2p", "# GHz Y RI R 25\n1 0.25 0 -0.25 0 -0.25 0 0.25 0".to_owned()),
        ("a.s2p", "# GHz H RI R 25\n1 4 0 -1 0 1 0 0 0".to_owned()),
        ("a.s2p", "# GHz G RI R 25\n1 0 0 1 0 -1 0 4 0".to_owned()),
        (
            "a.s2p",
            "# GHz S RI R 100 25\n1 0.1111111111111 0 0.4444444444444 0 0.4444444444444 0 0.7777777777778 0".to_owned(),
        ),
        ("a.txt", second("# GHz Y RI\n[Matrix Format] Lower\n1 0.01 0\n-0.01 0 0.01 0")),
        ("a.ts", second("# GHz S RI\n[Mixed-Mode Order] C1,2 D1,2\n1 1 0 0 0 0 0 0 0")),
        (
            "a.s2p",
            "# S RI R 50\n1 0.25 0 0.75 0 0.75 0 0.25 0\n! Gamma ! 1 0\n! 1 0\n! Port Impedance150 0\n! 150 0"
                .to_owned(),
        ),
        ("a.s2p", "# S RI R 50\n1 0.25 0 0.75 0 0.75 0 0.25 0\n! Port Impedance150 0 0 0\n! 0 0 150 0\n".to_owned()),
    ] {
        assert_eq!(on_50_ohm(name, &text), [0.5; 4], "{text}");
    }
}

#[test]
fn only_a_two_port_runs_by_columns() {
    assert_eq!(on_50_ohm("a.s2p", "# RI\n1 11 0 21 0 12 0 22 0"), [11.0, 12.0, 21.0, 22.0]);
    let by_rows = SERIES_RESISTOR.replace("5 0.5 0 0.5 0 0.5 0 0.5 0", "5 11 0 12 0 21 0 22 0");
    assert_eq!(on_50_ohm("a.ts", &by_rows), [11.0, 12.0, 21.0, 22.0]);
    let three = on_50_ohm("a.s3p", "# RI\n1 1 0 2 0 3 0\n4 0 5 0 6 0\n7 0 8 0 9 0");
    assert_eq!(three, (1..=9).map(f64::from).collect::<Vec<_>>());
}

#[test]
fn damage_is_refused_with_its_line() {
    for (old, new, cause) in [
        ("5 0.5 0 0.5", "5 0,5 0 0.5", "a.ts:13: `0,5` is not a number"),
        ("5 0.5 0 0.5", "5 nan 0 0.5", "a.ts:13: `nan` is not a number"),
        ("5 0.5 0 0.5", "5 inf 0 0.5", "a.ts:13: the pair inf"),
        ("5 0.5 0 0.5", "-5 0.5 0 0.5", "a.ts:13: a frequency must be"),
        ("5 0.5 0 0.5", "5 0.5", "a.ts:13: the file is cut short"),
        ("5 0.5 0 0.5", "5 0.5 0 0 0.5", "line 13 has too few or too many"),
        ("cies] 1", "cies] 2", "has 1 frequencies"),
        ("cies] 1", "cies] 4000000000", "more than the limit"),
        ("Ports] 2", "Ports] 99999", "a.ts:3: this network has 99999 ports"),
        (" 50\n[Net", "[Net", "one resistance for each port"),
        ("R 50", "R 0", "above 0"),
        ("RI", "XY", "unknown option `xy`"),
        ("[Network Data]", "[Mixed-Mode Order] D1,2 D1,2", "each port once"),
    ] {
        let error = parsed("a.ts", &SERIES_RESISTOR.replacen(old, new, 1)).err().unwrap().to_string();
        assert!(error.contains(cause), "{new}: {error}");
    }
}

#[test]
fn no_damage_makes_the_reader_panic_or_give_what_is_not_finite() {
    let mut random = ChaCha8Rng::seed_from_u64(2);
    let hfss =
        "! S-parameter uses the power definition\n# S MA\n1 0.2 0 0.7 0 0.7 0 0.2 0\n! Port Impedance50 1 60 2\n";
    let palace =
        "f (GHz), |S[1][1]| (dB), arg(S[1][1]) (deg.), |S[2][1]| (dB), arg(S[2][1]) (deg.)\n2, -5.5, 1, -inf, 0\n";
    for (name, text) in [("a.ts", SERIES_RESISTOR), ("a.s2p", hfss), ("port-S.csv", palace)] {
        assert!(parsed(name, text).is_ok(), "{text}");
        for _ in 0..400 {
            let (mut damaged, at) = (text.to_owned(), random.random_range(0..text.len()));
            let end = text.len().min(at + random.random_range(0..4));
            damaged.replace_range(at..end, ["", "0", "\n", "-", "e999", " ", "é", "!", "3"][random.random_range(0..9)]);
            let samples = parsed(name, &damaged).map(|network| network.samples).unwrap_or_default();
            let mut entries = samples.iter().filter_map(|sample| sample.renormalised(&[40.0; 5]).ok()).flatten();
            assert!(entries.all(|entry| entry.is_finite()), "{damaged}");
        }
    }
}
