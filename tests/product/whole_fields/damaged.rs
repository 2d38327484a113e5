//! One small field in every format, whole and damaged. It is u = x over the slab's thickness.

use std::f64::consts::PI;
use std::fs;

use fieldproof_fields::judge::{self, Domain, Exact, Freedom, Kind, Space, Symmetry};
use fieldproof_fields::read::{Contents, Wanted, read};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::support::{Ran, Sandbox};

const CHECK: &str = "check slab-decay --set time_s=0 --field potential_wb_per_m=u";

fn samples() -> (Sandbox, Vec<String>) {
    let sandbox = Sandbox::new();
    sandbox.copy("tests/fields", "");
    let names = fs::read_dir(sandbox.path("")).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let mut names: Vec<String> = names.collect();
    names.sort();
    (sandbox, names)
}

/// Reads and judges a file as the program does, against half a sine.
fn error_of(sandbox: &Sandbox, name: &str) -> fieldproof::Result<f64> {
    let wanted = Wanted { arrays: "u".to_owned(), ..Wanted::default() };
    let Contents::Cells(mut mesh, _) = read(&sandbox.path(name), &wanted)? else { return Ok(f64::NAN) };
    let kind = Kind { is_vector: false, is_complex: false };
    let space = judge::conform(&mut mesh, Space::Plane, kind)?;
    let surfaces: Vec<judge::Level> = vec![Box::new(|[x, ..]| (x - 0.01).abs() - 0.01)];
    let bounds = [[0.0; 3], [0.02, 0.005, 0.005]];
    let domain = Domain { space, bounds, surfaces, within: 1, regions: Vec::new(), singular: Vec::new() };
    let sampler: judge::Sampler = Box::new(|points| Ok(points.iter().map(|[x, ..]| (PI * x / 0.02).sin()).collect()));
    let exact = Exact { sampler, kind, freedom: Freedom::Fixed, partner: None };
    let compared = judge::compare(&mesh, &domain, &exact, true)?;
    if compared.whole().relative() > 2.0 {
        judge::coverage(&mesh, &domain, &compared, &Symmetry::default())?;
        judge::diagnose(&mesh, &domain, &exact, 1.0);
    }
    Ok(compared.whole().relative())
}

#[test]
fn every_format_gives_the_integral() {
    let ((sandbox, names), integral) = (samples(), (2.0 * (1.0 / 3.0 - 2.0 / PI + 0.5)).sqrt());
    for name in names {
        let error = error_of(&sandbox, &name).unwrap();
        assert!((error / integral - 1.0).abs() < 1e-4, "{name}: {error}");
    }
}

/// FIELDPROOF_MUTATIONS sets how many copies of each file are tried.
#[test]
fn no_mutation_makes_a_reader_panic() {
    const WORDS: [&str; 10] = ["0", "1", "-1", "72", "4294967295", "18446744073709551615", "1e308", "nan", "\"", ""];
    let ((sandbox, names), mut random) = (samples(), ChaCha8Rng::seed_from_u64(27));
    let rounds = std::env::var("FIELDPROOF_MUTATIONS").map_or(200, |count| count.parse().unwrap());
    for name in names {
        let (original, mut refused) = (fs::read(sandbox.path(&name)).unwrap(), 0);
        for _ in 0..rounds {
            let mut bytes = original.clone();
            for _ in 0..random.random_range(1..3) {
                let at = random.random_range(0..bytes.len());
                let end = bytes.len().min(at + random.random_range(1..40));
                match random.random_range(0..6) {
                    0 => bytes[at] = random.random(),
                    1 => bytes[at] ^= 1 << random.random_range(0..8),
                    2 => bytes.truncate(at + 1),
                    3 => drop(bytes.splice(at..at, bytes[at..end].to_vec())),
                    _ => {
                        let start = (at..bytes.len()).find(|&k| bytes[k].is_ascii_digit()).unwrap_or(at);
                        let end = (start..bytes.len()).find(|&k| !bytes[k].is_ascii_digit()).unwrap_or(start);
                        drop(bytes.splice(start..end, WORDS[random.random_range(0..WORDS.len())].bytes()));
                    }
                }
            }
            sandbox.write("mutant", bytes);
            refused += usize::from(error_of(&sandbox, "mutant").is_err());
        }
        assert!(refused > rounds / 5, "{name}: only {refused} were refused");
    }
}

#[test]
fn sizes_that_are_only_claimed_are_refused_in_little_memory() {
    let (sandbox, _) = samples();
    let capped = |file: &str| {
        let line = format!("ulimit -d 400000; exec {} --jobs 1 {CHECK} {file}", env!("CARGO_BIN_EXE_fieldproof"));
        Ran::of(std::process::Command::new("sh").args(["-c", &line]).current_dir(sandbox.path("")))
    };
    sandbox.edit("meshio.vtu", "NumberOfPoints=\"10\"", "NumberOfPoints=\"40000000\"");
    capped("meshio.vtu").expect(2, &["claim to hold 915 MiB", "The limit is"]);
    sandbox.edit("image.vti", "<Piece Extent=\"0 4 0 1 0 0", "<Piece Extent=\"0 9999 0 9999 0 9999");
    capped("image.vti").expect(2, &["The limit is"]);
    sandbox.edit("element-nodes.msh", "$Nodes\n10", "$Nodes\n4000000000000");
    capped("element-nodes.msh").expect(2, &["expected a number"]);
    sandbox.edit("parallel.pvtu", "text.vtu", "steps.pvd");
    capped("steps.pvd").expect(2, &["named twice"]);
    sandbox.edit("text.vtu", "NumberOfCells=\"8\"", "NumberOfCells=\"9\"");
    capped("text.vtu").expect(2, &["text.vtu: the array `types`: it has 8 numbers, where 9 are needed"]);
}
