use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::options::Mark;
use super::*;
use crate::interface::DataTableExt;

fn columns(bytes: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Vec<(String, String, Vec<f64>)>> {
    let table = numbers("t.csv", bytes.as_ref(), options)?;
    Ok(table.columns.into_iter().map(|column| (column.name, column.unit, column.values)).collect())
}

fn values(bytes: impl AsRef<[u8]>) -> Vec<Vec<f64>> {
    columns(bytes, &ReadOptions::default()).unwrap().into_iter().map(|column| column.2).collect()
}

fn refusal(text: &str) -> String {
    columns(text, &ReadOptions::default()).unwrap_err().to_string()
}

const CLEAN: &str = "Time (µs),Level (V)\n0.5,-1.25\n1.5,2000\n2.5,3e-4\n";

#[test]
fn every_form_gives_the_clean_file() {
    let utf16 = |order: fn(u16) -> [u8; 2], text: &str| text.encode_utf16().flat_map(order).collect::<Vec<u8>>();
    let texts = [
        format!("\u{feff}{CLEAN}"),
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace('\n', "\n\n,\n"),
        CLEAN.replace('\n', ",\n"),
        CLEAN.replace(',', ";").replace('.', ","),
        CLEAN.replace(',', "\t").replace('.', ","),
        CLEAN.replace(',', "   ").replace('.', ","),
        CLEAN.replace(',', " "),
        CLEAN.replace(',', " , "),
        CLEAN.replace("3e-4", "0.3D-03").replace("-1.25", "−1.25").replace("2000", "\"2,000.0\""),
        format!("Bench 2, run 7\n# 3 samples\nGain,10\n\n{CLEAN}End of data\n"),
        format!("% Model: a\n% {}", CLEAN.replace(',', "    ")),
        "Time,Level\nµs,V\n0.5,-1.25\n# a pause\n1.5,2000\n2.5,3e-4".to_owned(),
        "Time [µs];Level in V\n\"0,5\";\"-1,25\"\n1,5;2 000\n2,5;3E-4\n".to_owned(),
        "Model,X,,Time (µs),Level (V)\nPoints,3,,0.5,-1.25\n,,,1.5,2000\n,,,2.5,3e-4\n".to_owned(),
    ];
    let encoded = [
        utf16(u16::to_le_bytes, &texts[0]),
        utf16(u16::to_be_bytes, &texts[0]),
        utf16(u16::to_le_bytes, CLEAN),
        encoding_rs::WINDOWS_1252.encode(CLEAN).0.into_owned(),
    ];
    let column = |name: &str, unit: &str, values: [f64; 3]| (name.to_owned(), unit.to_owned(), values.to_vec());
    let expected = [column("Time", "µs", [0.5, 1.5, 2.5]), column("Level", "V", [-1.25, 2000.0, 3e-4])];
    for bytes in texts.iter().map(|text| text.as_bytes()).chain(encoded.iter().map(Vec::as_slice)) {
        assert_eq!(
            columns(bytes, &ReadOptions::default()),
            Ok(expected.to_vec()),
            "{}",
            String::from_utf8_lossy(bytes)
        );
    }
}

#[test]
fn headings_that_read_as_products_of_units_are_no_row_of_units() {
    let found = columns("# Our steel, as measured\nH (kA/m),J (mT)\n1,900\n2,1400\n", &ReadOptions::default()).unwrap();
    assert_eq!(found.iter().map(|(name, unit, _)| [name, unit]).collect::<Vec<_>>(), [["H", "kA/m"], ["J", "mT"]]);
}

#[test]
fn settings_give_the_time() {
    let expected = [vec![-1.0, -0.5, 0.0], vec![7.0, 9.0, 8.0]];
    assert_eq!(values("X,CH1,Start,Increment\nSequence,Volt,-1,0.5\n0,7\n1,9\n2,8\n"), expected);
    assert_eq!(values("Start,-1\nSample Interval,500,ms\nCH1\n7\n9\n8\n"), expected);
    assert_eq!(values("# start = -1\n# sample rate: 0.002 kHz\n7\n9\n8\n"), expected);
    assert_eq!(
        values("at,T\n2024-02-28 23:59:00,7\n2024-03-01T00:00:00,9\n")[0].windows(2).map(|t| t[1] - t[0]).sum::<f64>(),
        86_460.0
    );
}

#[test]
fn an_ambiguous_number_names_its_line_and_the_option() {
    let text = "a\tb\n1\t999\n2\t1,234\n";
    assert_eq!(
        refusal(text),
        "t.csv:3: `1,234` may be 1.234 or 1234: say which with --decimal comma or --decimal point"
    );
    for (mark, value) in [(Mark::Comma, 1.234), (Mark::Point, 1234.0)] {
        assert_eq!(
            columns(text, &ReadOptions { decimal: Some(mark), ..ReadOptions::default() }).unwrap()[1].2,
            [999.0, value]
        );
    }
    assert_eq!(values("a\tb\n0,5\t1,234\n")[1], [1.234]);
    assert_eq!(values("a;b\n1;1.234\n2;5.678,5\n")[1], [1234.0, 5678.5]);
    assert!(refusal("1,5\n2,25\n").starts_with("t.csv:1: `1,5` may be two columns"));
    assert_eq!(values("level\n1,5\n2,25\n"), [[1.5, 2.25]]);
}

#[test]
fn damage_is_blamed_by_line_and_never_skipped() {
    for (text, blame) in [
        ("t,v\n0,1.5\n\n1,2.5\noops,3\n3,4.5\n", "t.csv:5: `oops` is not a number"),
        ("t,v\n0,1.5\n1,2.5\n2,4.S\n", "t.csv:4: `4.S` is not a number"),
        ("t,v\n0,1.S\n1,2.5\n2,4.5\n", "t.csv:2: `1.S` is not a number"),
        ("t,v\n0,1.5\n1,2,5\n2,4.5\n", "t.csv:3: 3 cells"),
        ("t;v\n0;1.5\n1;2,5\n", "t.csv:3: this column has both"),
        ("t,v\n0,1.5\n#DIV/0!,2.5\n2,4.5\n", "t.csv:3: `#DIV/0!` is not a number"),
        ("t,hold,v\n0,2 h,1.5\n1,2 V,2.5\n", "t.csv:3: `2 V` is not a number"),
        ("only words\n", "t.csv holds no numbers"),
    ] {
        assert!(refusal(text).starts_with(blame), "{}", refusal(text));
    }
}

#[test]
fn the_sample_files_open_with_the_right_values() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/user-files");
    if !folder.exists() {
        return eprintln!("skipped: there is no ../shared");
    }
    for (file, units, first_row) in [
        ("scope/keysight_scope_0.csv", "second Volt Volt", &[-1e-6, -402.01005e-6, -201.00502e-6][..]),
        ("scope/rigol_DS1052E.csv", "s V V", &[0.0, 1.72, 9.92]),
        ("scope/rigol_DS1054Z-A.csv", "s Volt Volt Volt Volt", &[-3e-7, 3.28, 0.96, -0.16, 0.0]),
        ("scope/rigol_DS1102E-D.csv", "Second Volt Volt", &[-5.9999997e-4, -1.28, 5.4]),
        ("motor-current/SC_HLT_001.csv", "  ", &[-1.15157977211092, 2.63186356215018, -1.96338723089436]),
        ("bh/30DH_20C_smooth.tab", "A_per_meter tesla", &[0.0, 0.0]),
        ("bh/M400-50A_pyleecan.csv", "A_per_m T", &[0.0, 0.0]),
    ] {
        let bytes = std::fs::read(folder.join(file)).unwrap();
        let read = columns(&bytes, &ReadOptions::default()).unwrap();
        assert_eq!(read.iter().map(|column| &*column.1).collect::<Vec<_>>().join(" "), units, "{file}");
        assert_eq!(read.iter().map(|column| column.2[0]).collect::<Vec<_>>(), first_row, "{file}");
        let rows =
            bytes.split(|byte| *byte == b'\n').filter(|line| line.first().is_some_and(|c| b"+-0123456789".contains(c)));
        assert_eq!(read[0].2.len(), rows.count(), "{file}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn no_text_panics(text in "([0-9]{1,4}|[,;\t \n\r]{1,2}|[.eD\"#%()\\[\\]:/+−µ-]|id|ms|dt|Start){0,60}", noise in any::<Vec<u8>>()) {
        for bytes in [text.as_bytes(), &noise, &[b"PK\x03\x04", &noise[..]].concat()] {
            if let Ok(table) = numbers("t", bytes, &ReadOptions::default()) {
                prop_assert!(table.columns.iter().all(|column| column.values.len() == table.lines().len()));
            }
            if let Ok(table) = headed("t", bytes, &ReadOptions::default(), &|heading| heading.name == "id", "") {
                prop_assert!(table.rows.iter().all(|(_, cells)| cells.len() == table.headings.len()));
            }
        }
    }

    #[test]
    fn written_numbers_come_back(rows in prop::collection::vec([-1e9..1e9, -1e-3..1e-3_f64], 1..20), form in 0..4_usize) {
        let (delimiter, mark) = [(",", "."), (";", ","), ("\t", ","), ("  ", ".")][form];
        let lines: Vec<String> = rows.iter().map(|[a, b]| format!("{a:e}{delimiter}{b:e}").replace('.', mark)).collect();
        let read = values(format!("a{delimiter}b\n{}", lines.join("\n")));
        prop_assert_eq!(read[0].iter().zip(&read[1]).map(|(a, b)| [*a, *b]).collect::<Vec<_>>(), rows);
    }
}
