use std::fs;
use std::path::Path;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::Case;
use crate::io::table::ReadOptions;
use crate::suite::library::Library;

/// Between them they use every part of the format.
const CASES: [&str; 6] = [
    "methods/magnet-force-methods",
    "papers/slit-coax",
    "methods/slit-coax-methods",
    "papers/shaded-pole",
    "methods/waveguide-fem",
    "papers/eccentricity",
];
const VALUES: [&str; 14] = [
    "nan",
    "-1",
    "0",
    "1e308",
    "9999999999999",
    "[]",
    "[[]]",
    "{}",
    "\"\"",
    "\"é(\"",
    "\"-x^\"",
    "true",
    "[1, \"a\"]",
    "1979-05-27",
];

/// Replaces a value, repeats or drops a line, or cuts the text short.
fn damage(text: &str, (place, value, kind): (Index, &str, u8)) -> String {
    let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
    let at = place.index(lines.len().max(1));
    let Some(line) = lines.get(at).cloned() else { return String::new() };
    let start = line.match_indices(['=', ',']).nth(usize::from(kind % 3)).map_or(0, |(start, _)| start + 1);
    let end = line[start..].find([',', '}']).filter(|_| !line.starts_with('[')).map_or(line.len(), |end| start + end);
    match kind {
        0..=5 => lines[at] = format!("{} {value}{}", &line[..start], &line[end..]),
        6 => lines.insert(at, line),
        7 => lines.truncate(at),
        _ => drop(lines.remove(at)),
    }
    lines.join("\n")
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 500, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_damaged_case_loads_or_is_blamed_by_its_file(
        case in select(&CASES[..]),
        edit in (any::<Index>(), select(&VALUES[..]), 0..10_u8),
        in_table in prop::bool::weighted(0.2),
    ) {
        let copy = tempfile::tempdir().unwrap();
        let folder = copy.path().join(case);
        fs::create_dir_all(&folder).unwrap();
        for file in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("reference-data").join(case)).unwrap() {
            let (path, name) = file.map(|file| (file.path(), file.file_name())).unwrap();
            let text = fs::read_to_string(&path).unwrap();
            let is_damaged = path.extension().is_some_and(|extension| extension == if in_table { "csv" } else { "toml" });
            fs::write(folder.join(name), if is_damaged { damage(&text, edit) } else { text }).unwrap();
        }
        let options = ReadOptions::default();
        let folders = Library::Folder(copy.path().to_owned()).folders(&options).unwrap();
        if let Err(error) = Case::load_all(&folders) {
            prop_assert!(error.to_string().starts_with(&folder.display().to_string()), "{}", error);
        }
    }
}
