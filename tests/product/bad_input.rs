//! Bad input gives exit 2, the cause, and the file and line where there is one.

use crate::support::Sandbox;

#[test]
fn impossible_inputs_are_named() {
    let sandbox = Sandbox::new();
    for (arguments, cause) in [
        ("slit-coax b_over_a=0.5", "b_over_a: must be above 1"),
        ("slit-coax half_slit_deg=180", "half_slit_deg: must be at least 0 and below 180, not 180"),
        ("slit-coax b_over_a=nan", "b_over_a: must be a finite number, not NaN"),
        ("slit-coax b_over_a=wide", "b_over_a: expected a number, found `wide`"),
        ("slit-coax half_slit_dg=10", "did you mean `half_slit_deg`?"),
        ("slit-coax method=spectrl", "did you mean `spectral`?"),
        ("slit-coax electrodes=2.5", "a whole number"),
        ("slit-coax probe_over_a=[1,2,3]", "a list of 2"),
        ("slit-coax probe_over_a=[0,0]", "inside the inner conductor"),
        ("slit-coax b_over_a=2 b_over_a=3", "given twice"),
        ("slit-coax b_over_a", "needs a value"),
        ("slit-coax missing.toml", "cannot read missing.toml"),
        ("slit-cox", "did you mean `slit-coax`?"),
    ] {
        let ran = sandbox.run(&format!("solve {arguments} --json")).expect(2, &[cause]);
        assert_eq!(ran.stdout, "");
    }
}

#[test]
fn an_input_file_is_blamed_by_line() {
    let sandbox = Sandbox::new();
    sandbox.write("line.toml", "b_over_a = 3\n\nhalf_slit_deg = 200\n");
    sandbox.run("solve slit-coax line.toml").expect(2, &["line.toml:3: half_slit_deg: must be"]);
}

#[test]
fn a_malformed_case_is_blamed_by_file_and_line() {
    let line_of =
        |sandbox: &Sandbox, file: &str, text: &str| sandbox.read(file).split(text).next().unwrap().split('\n').count();
    for (file, old, new, blamed, cause) in [
        ("case.toml", "kind = \"published\"", "kind = \"published", "kind =", "string"),
        ("case.toml", "tolerance =", "tolerence =", "tolerence", "did you mean `tolerance`?"),
        ("case.toml", "\"printed-digits\"", "{ relative = 0.1 }", "tolerance =", "missing field `why`"),
        ("case.toml", "\"printed-digits\"", "0.1", "tolerance =", "with its reason"),
        ("case.toml", "model = \"slit-coax\"", "model = \"coax\"", "model =", "unknown model `coax`"),
        ("case.toml", "\"impedance_ohm\"", "\"impedance\"", "[[table]]", "did you mean `impedance_ohm`?"),
        ("case.toml", "half_slit_deg = 0 }", "half_slit_deg = 1 }", "[[table.erratum]]", "`at` picks no row"),
        ("case.toml", "\"table-1.csv\"", "\"../table-1.csv\"", "[[table]]", "not inside the case's folder"),
        ("case.toml", "id = \"line\"", "id = \"../line\"", "[[figure]]", "must start with a letter"),
        ("table-1.csv", "2,45,45.848", "2,45,4S.848", "2,45,", "`4S.848` is not a number"),
        ("table-1.csv", "2,45,45.848", "0.5,45,45.848", "0.5,45,", "b_over_a: must be above 1"),
        ("table-1.csv", "2,45,45.848", "2,45,45,848", "2,45,", "4 cells"),
        ("table-1.csv", "2,45,45.848", "2,35,45.848", "2,35,45", "two rows"),
    ] {
        let (sandbox, file) = (Sandbox::with_cases(&["slit-coax"]), format!("reference-data/slit-coax/{file}"));
        sandbox.edit(&file, old, new);
        sandbox.run("verify").expect(2, &[&format!("{file}:{}: ", line_of(&sandbox, &file, blamed)), cause]);
    }
}

#[test]
fn a_misspelt_column_cannot_fall_back_on_a_default() {
    let sandbox = Sandbox::new();
    let case = "title = ''\nmodel = 'slit-coax'\nsource = { authors = '', title = '' }\n\
                [[table]]\nfile = 't.csv'\ncompare = 'impedance_ohm'\nkind = 'published'\ntolerance = 'printed-digits'\n";
    sandbox.write("mine/line/case.toml", case);
    sandbox.write("mine/line/t.csv", "b_over_a,half_slit_dg,impedance_ohm\n2,45,45.816\n");
    sandbox.run("verify --reference-data mine").expect(2, &["t.csv", "did you mean `half_slit_deg`?"]);
    sandbox.edit("mine/line/t.csv", "_dg", "_deg");
    sandbox.run("verify --reference-data mine").expect(0, &["Not in the baseline: 1"]);
}

#[test]
fn files_of_a_later_format_are_refused_as_such() {
    let sandbox = Sandbox::with_cases(&["slit-coax"]);
    sandbox.run("accept").expect(0, &[]);
    sandbox.edit("reports/baseline.csv", ",2\n", ",4\n");
    sandbox.run("verify").expect(2, &["baseline.csv:2: this is baseline format 4"]);
    sandbox.edit("reports/baseline.csv", ",4\n", ",2\n");
    sandbox.edit("reference-data/slit-coax/case.toml", "format = 1", "format = 2\nnovelty = true");
    sandbox.run("verify").expect(2, &["this is case format 2"]);
}
