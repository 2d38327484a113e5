//! `template` and `check`: another solver's results, from files as they really are.

use serde_json::Value;

use crate::support::{Ran, Sandbox};

/// The points of a case, each with our own result as its `value`.
fn answered(case: &str) -> Vec<Value> {
    let (sandbox, name) = (Sandbox::new(), case.split(' ').next().unwrap());
    let own = sandbox.run(&format!("verify {name} --json")).json();
    let mut points = sandbox.run(&format!("template {case} --json")).expect(0, &[]).json()["points"].take();
    for point in points.as_array_mut().unwrap() {
        let check = own["checks"].as_array().unwrap().iter().find(|check| check["id"] == point["id"]).unwrap();
        point["value"] = check["computed"].clone();
    }
    points.as_array().unwrap().clone()
}

/// A file with one line for each of the coax's (b/a, α, Z).
fn coax(heading: &str, line: impl Fn(f64, f64, f64) -> String) -> String {
    let number = |point: &Value, key: &str| point[key].as_f64().unwrap();
    let points = answered("slit-coax");
    let lines =
        points.iter().rev().map(|p| line(number(p, "b_over_a"), number(p, "half_slit_deg"), number(p, "value")));
    [heading.to_owned()].into_iter().chain(lines).collect::<Vec<_>>().join("\n")
}

fn scaled(factor: f64) -> String {
    coax("b_over_a,half_slit_deg,value", |b, alpha, z| format!("{b},{alpha},{}", z * factor))
}

fn check(file: impl AsRef<[u8]>, options: &str) -> Ran {
    let sandbox = Sandbox::new();
    sandbox.write("r.csv", file);
    sandbox.run(&format!("check slit-coax r.csv {options}"))
}

#[test]
fn the_template_holds_no_reference_and_passes_once_it_is_filled() {
    let template = Sandbox::new().run("template slit-coax").expect(0, &[]).stdout;
    assert!(template.starts_with(
        "id,b_over_a,half_slit_deg,wave_impedance_ohm,unit,value\ntable-1/b_over_a=2/half_slit_deg=0,2,0,376.99"
    ));
    check(&template, "").expect(1, &["76 of 76 results are missing"]);
    check(&template, "--partial").expect(2, &["holds no result"]);

    let values = answered("slit-coax").into_iter().map(|point| point["value"].to_string());
    let filled: Vec<String> =
        template.lines().zip([String::new()].into_iter().chain(values)).map(|(l, v)| l.to_owned() + &v).collect();
    check(filled.join("\n"), "").expect(0, &["Checks judged: 76.", "No failures"]);
    check(filled.join("\n").replacen("=0,2,0,", "=0,3,0,", 1), "")
        .expect(2, &["r.csv:2:", "has b_over_a = 2, but this row has 3"]);
    check(filled.join("\n").replacen("table-1", "tabel-1", 1), "").expect(2, &["r.csv:2: unknown id"]);
}

#[test]
fn rows_are_matched_by_their_inputs_in_any_order_unit_and_form() {
    let radians = std::f64::consts::PI / 180.0;
    let clean = check(scaled(1.0), "--json").expect(0, &[]).json();
    for file in [
        coax("Run 7\nZ (kOhm);B_OVER_A;Half slit [rad]", |b, a, z| {
            format!("{:e};{b};{:.7}", z / 1e3, a * radians).replace('.', ",")
        }),
        coax("% b_over_a   half_slit_deg   impedance_ohm", |b, a, z| {
            format!("{b:.1}  {a:.1}  {z:E}").replace('E', "D")
        }),
        coax("b_over_a\thalf_slit_deg\timpedance\tseconds\n-\tdeg\tmΩ\ts", |b, a, z| {
            format!("{b}\t{a}\t{}\t3\r\n", z * 1e3)
        }),
    ] {
        let read = check(&file, "--json").expect(0, &[]).json();
        for (read, clean) in read["checks"].as_array().unwrap().iter().zip(clean["checks"].as_array().unwrap()) {
            assert!(
                (read["computed"].as_f64().unwrap() / clean["computed"].as_f64().unwrap() - 1.0).abs() < 1e-14,
                "{file}"
            );
        }
    }
}

#[test]
fn a_workbook_is_read_and_its_sheet_can_be_chosen() {
    let sandbox = Sandbox::new();
    let path = format!("{}/tests/tables/two-sheets.xlsx", crate::support::REPOSITORY);
    sandbox.run(&format!("check slit-coax '{path}' --partial")).expect(2, &["both hold numbers: choose with --sheet"]);
    sandbox.run(&format!("check slit-coax '{path}' --partial --sheet fine")).expect(0, &["Checks judged: 2."]);
    sandbox.run(&format!("check slit-coax '{path}' --partial --sheet coarse")).expect(1, &["2 failed"]);
}

#[test]
fn what_is_ambiguous_names_the_option_that_settles_it() {
    let two = coax("b_over_a,half_slit_deg,coarse,fine", |b, a, z| format!("{b},{a},{},{z}", z * 1.01));
    check(&two, "").expect(2, &["r.csv:1: the results may be in any of coarse, fine: choose one with --column"]);
    check(&two, "--column fine").expect(0, &[]);
    let rounded = coax("b_over_a\thalf_slit_deg\tvalue", |b, a, z| format!("{b}\t{a}\t{z:.3}").replace('.', ","));
    check(&rounded, "").expect(2, &["r.csv:2: `282,062` may be", "--decimal comma"]);
    check(&rounded, "--decimal comma").expect(0, &[]);
    check("half_slit_deg,value\n0,41.589\n", "--partial").expect(2, &["add the column `id` or `b_over_a`"]);
    check(scaled(1.0) + "\n2,0,41.6", "").expect(2, &["has another result on line", "--size-column"]);
    check("b_over_a,half_slit_deg,value (V)\n2,0,41.589\n", "").expect(2, &["r.csv:2: `V` cannot be converted"]);
}

#[test]
fn missing_rows_and_nan_never_pass() {
    let part = "b_over_a,half_slit_deg,value\n2,0,41.589\n2,7,41.7\n";
    check(part, "").expect(1, &["75 failed", "--partial", "r.csv:3: no check has this row's inputs"]);
    check(part, "--partial").expect(0, &["Checks judged: 1. This check is partial; left out: 75."]);
    check(format!("{part}3,0,NaN"), "--partial --tolerance 50%").expect(1, &["half_slit_deg=0: the result is NaN"]);
}

#[test]
fn the_tolerance_is_the_accuracy_aimed_at() {
    check(scaled(1.004), "--tolerance 0.5%").expect(0, &[]);
    check(scaled(1.004), "--tolerance 3e-3").expect(1, &["76 failed"]);
    check(scaled(1.0), "--tolerance 1e-12").expect(0, &[]);
    check(scaled(1.0), "--tolerance 5").expect(2, &["such as 0.01 or 1%"]);
}

#[test]
fn mesh_sizes_give_the_order_the_limit_and_the_index() {
    let exact = 60.0 * 2f64.ln();
    let rows = [0.1, 0.5, 0.25].map(|h: f64| format!("2,0,{h},{}\n", exact + h * h));
    let file = format!("b_over_a,half_slit_deg,h (mm),value\n{}", rows.concat());
    check(&file, "--partial --tolerance 0.1%").expect(0, &["observed order", "2.00"]);
    let judged = check(&file, "--partial --json").expect(1, &[]).json()["checks"][0].take();
    for (key, expected) in [("observed_order", 2.0), ("extrapolated", exact), ("gci", 1.25 * 0.01 / (exact + 0.01))] {
        assert!((judged["refinement"][key].as_f64().unwrap() / expected - 1.0).abs() < 1e-9, "{key}");
    }
}

#[test]
fn the_usual_blunders_are_named() {
    for (factor, diagnosis) in [
        // Nothing alternates in this problem, so peak and rms values are not to blame.
        (2f64.sqrt(), "1.4142 times the references: look for a length"),
        (0.503, "divided by a factor of 2:"),
        (std::f64::consts::TAU, "2π times"),
        (1e-3, "divided by a factor of 1000"),
        (-1.0, "the sign is flipped: "),
        (-2.0, "the sign is flipped, and"),
        (0.37, "0.37000 times the references: look for a length"),
        (0.99931, "compare the constants"),
    ] {
        check(scaled(factor), "").expect(1, &[diagnosis]);
    }
    let scattered =
        coax("b_over_a,half_slit_deg,value", |b, a, z| format!("{b},{a},{}", z * (1.0 + 0.01 * (7.0 * a + b).sin())));
    assert!(!check(scattered, "").expect(1, &[]).stdout.contains("DIAGNOSIS"));
}

#[test]
fn a_spurious_or_missing_mode_is_named() {
    let modes: Vec<f64> =
        answered("waveguide --table table-7-analytic").iter().map(|p| p["value"].as_f64().unwrap()).collect();
    let doubled: Vec<f64> = modes.iter().flat_map(|k| [*k, *k]).collect();
    for (listed, diagnosis) in [
        ([&[0.0], &modes[..]].concat(), "TE11 on, the results are shifted to other rows: a spurious mode"),
        (doubled, "TE21 on, the results are shifted to other rows: a spurious mode"),
        (
            [&modes[..2], &modes[3..], &[2.5434]].concat(),
            "TE01 on, the results are shifted to other rows: a mode is missing",
        ),
    ] {
        let sandbox = Sandbox::new();
        let rows: String = listed.iter().zip(1..=16).map(|(k, index)| format!("{index},{}\n", k * 1e3)).collect();
        sandbox.write("modes.csv", format!("index,cutoff_per_m\n{rows}"));
        sandbox.run("check waveguide modes.csv --table table-7-analytic").expect(1, &[diagnosis]);
    }
}

#[test]
fn text_from_a_case_stays_text_in_every_output() {
    let (sandbox, payload) = (Sandbox::new(), "=<script>&$(touch x)|[a](b)");
    let rows: Vec<String> =
        (2..7).map(|b| format!("{{ id = '{payload}{b}', b_over_a = {b}, z = '{b}1.0' }}")).collect();
    let case = format!(
        "title = '{payload}'\nabout = '{payload}'\nmodel = 'slit-coax'\nsource = {{ authors = '{payload}', title = '{payload}' }}\n\
         [[table]]\nid = 't'\ntitle = '{payload}'\nrows = [{}]\ncompare = 'impedance_ohm'\nreference = 'z'\nkind = 'measured'\n\
         tolerance = {{ relative = 1e-3, why = '{payload}' }}\n[[table.differs]]\nwhy = '{payload}'\n",
        rows.join(",")
    );
    sandbox.write("reference-data/c/case.toml", case);
    sandbox.run("verify --out out").expect(0, &[]);
    sandbox.run("report").expect(0, &[]);
    for file in [
        "out/junit.xml",
        "out/report.html",
        "reports/report.html",
        "reports/c.md",
        "reports/README.md",
        "reports/plots/c/table-t.svg",
    ] {
        let text = sandbox.read(file);
        assert!(text.contains("&lt;script&gt;&amp;") && !text.contains("=<script>"), "{file}");
        assert!(!file.ends_with(".md") || !text.contains("[a](b)"), "{file}");
    }
    assert!(sandbox.read("out/checks.csv").contains(",'=<script>"));
    assert!(!sandbox.path("x").exists());
    sandbox.run("verify ../reference-data/c").expect(2, &["unknown case"]);
}
