//! Cases without a built-in model, whole curves, evidence and exports.

use serde_json::Value;

use crate::support::Sandbox;

const FILE: &str = "reference-data/parabola/case.toml";

/// A case that asks for y = x², with these tables.
fn parabola(tables: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let head = r#"
title = "A parabola"
source = { authors = "Nobody", title = "Squares", year = 2012, doi = "10.0/x" }

[problem]
statement = "Square x."
files = ["shape.geo"]
inputs.x_m = { unit = "m", about = "The side." }
inputs.step = { default = 0 }
outputs.y_m2 = { unit = "m²", about = "The area." }
"#;
    sandbox.write(FILE, format!("{head}\n{tables}"));
    sandbox.write("reference-data/parabola/shape.geo", "// a square\n");
    // The answer is its first argument times x², with an error of second order in the step.
    let program = r#"{ x = $0; sub(/.*"x_m":/, "", x); h = $0; sub(/.*"step":/, "", h); x += 0; h += 0
        printf "{\"y_m2\": %.15g}\n", factor * x * x + h * h }"#;
    sandbox.write("solver.awk", program);
    sandbox
}

fn verify(factor: f64) -> String {
    format!("verify parabola --solver 'awk -v factor={factor} -f solver.awk'")
}

fn column<'r>(results: &'r Value, key: &str) -> Vec<&'r str> {
    results["checks"].as_array().unwrap().iter().map(|check| check[key].as_str().unwrap_or("none")).collect()
}

const PRINTED: &str = r#"
[[table]]
id = "printed"
rows = [{ x_m = 2, y_m2 = "4.00" }, { x_m = 3, y_m2 = "9.90" }, { x_m = 4, y_m2 = "17.0" }]
compare = "y_m2"
kind = "published"
tolerance = "printed-digits"

[[table.erratum]]
at = { x_m = 3 }
corrected = 9.0
proof = "Three threes are nine."

[[table.differs]]
at = { x_m = 4 }
why = "It is not known."
"#;

#[test]
fn a_solver_answers_the_tables_formulas_and_studies_of_a_problem() {
    let more = r#"
[[table]]
id = "ratio"
inputs = { x_m = 5 }
runs = { half = { x_m = 2.5 } }
compare = "y_m2 / half.y_m2"
formula = "4"
kind = "exact"
evidence = "consistency"
tolerance = { relative = 1e-9, why = "round-off", basis = "peers" }

[[convergence]]
id = "order"
compare = "y_m2"
inputs = { x_m = 1 }
refine = { step = [0.4, 0.2, 0.1] }
formula = "1"
order = 2
tolerance = { absolute = 0.01, why = "a test" }
"#;
    let sandbox = parabola(&format!("{PRINTED}{more}"));
    let results = sandbox.run(&format!("{} --json", verify(1.0))).expect(0, &[]).json();
    assert_eq!(column(&results, "verdict"), ["pass", "erratum", "differs", "pass", "pass"]);
    assert_eq!(column(&results, "evidence"), ["printed", "printed", "printed", "consistency", "exact"]);
    assert_eq!(column(&results, "tolerance_basis"), ["source", "source", "source", "peers", "judgement"]);

    sandbox.run("verify --json").expect(2, &["parabola", "needs-solver"]);
    let listed = sandbox.run("list --json").json();
    assert_eq!(
        (&listed["cases"][0]["group"], &listed["cases"][0]["source"]["year"]),
        (&"benchmark".into(), &2012.into())
    );
    sandbox.run("report").expect(0, &[]);
    assert!(sandbox.read("reports/parabola.md").contains("Square x."));
}

#[test]
fn a_row_that_differs_does_not_accept_any_number() {
    let check = |sandbox: &Sandbox, case: &str, row: &str| {
        sandbox.write("answer.csv", format!("id,value\n{row}\n"));
        sandbox.run(&format!("check {case} answer.csv --partial"))
    };
    let sandbox = parabola(PRINTED);
    check(&sandbox, "parabola", "printed/x_m=4,15").expect(0, &["differs"]);
    check(&sandbox, "parabola", "printed/x_m=4,-1000").expect(1, &["that this row allows"]);
    sandbox.edit(FILE, "why = \"It is", "within = 1.5\nwhy = \"It is");
    check(&sandbox, "parabola", "printed/x_m=4,16").expect(0, &[]);
    check(&sandbox, "parabola", "printed/x_m=4,15").expect(1, &["than its known difference explains"]);
    // Where we have a model, its own distance from the reference sets the bound.
    check(&Sandbox::new(), "slit-plate", "measured/slits=3,1.0").expect(0, &[]);
    check(&Sandbox::new(), "slit-plate", "measured/slits=3,0.7").expect(1, &[]);
}

#[test]
fn an_aim_is_added_to_the_rounding_of_the_reference() {
    let sandbox = parabola(PRINTED);
    for (value, status) in [("4.0089", 0), ("4.0091", 1)] {
        sandbox.write("answer.csv", format!("x_m,value\n2,{value}\n"));
        sandbox.run("check parabola answer.csv --partial --tolerance 1e-3").expect(status, &[]);
    }
}

#[test]
fn a_curve_is_judged_by_its_rms_and_its_worst_difference() {
    let sandbox = parabola(
        r#"
[[table]]
file = "lines.csv"
compare = "y_m2"
kind = "measured"
x = "x_m"
profile = { by = ["line"], rms = { of_peak = 0.02, why = "a test" }, worst = { absolute = 0.35, why = "a test" } }
"#,
    );
    sandbox
        .write("reference-data/parabola/lines.csv", "line,x_m,y_m2\na,1,1.3\na,2,4\na,3,9\na,4,15.6\nb,1,1\nb,2,4.2\n");
    let results = sandbox.run(&format!("{} --json", verify(1.0))).expect(1, &[]).json();
    assert_eq!(
        column(&results, "id"),
        ["lines/line=a/rms", "lines/line=a/worst", "lines/line=b/rms", "lines/line=b/worst"]
    );
    assert_eq!(column(&results, "verdict"), ["pass", "fail", "fail", "pass"]);
    for (check, expected) in results["checks"].as_array().unwrap().iter().zip([0.25, 0.4, 0.02f64.sqrt(), 0.2]) {
        assert!((check["computed"].as_f64().unwrap() - expected).abs() < 1e-12, "{check}");
    }
    assert_eq!(results["checks"][0]["points"].as_array().unwrap().len(), 4);

    // A curve with a point missing fails, or with --partial is left out.
    sandbox.write("answer.csv", "line,x_m,value\na,1,1.3\nb,1,1\nb,2,4.2\n");
    let whole = sandbox.run("check parabola answer.csv --json").expect(1, &[]).json();
    assert_eq!(column(&whole, "verdict"), ["fail", "fail", "pass", "pass"]);
    let partial = sandbox.run("check parabola answer.csv --partial --json").expect(0, &[]).json();
    assert_eq!(column(&partial, "id"), ["lines/line=b/rms", "lines/line=b/worst"]);
}

#[test]
fn a_printed_figure_counts_once_and_a_lost_one_is_undetermined() {
    let table = |id: &str, more: &str| format!("[[table]]\nid = \"{id}\"\nkind = \"published\"\n{more}\n");
    let judged = "compare = \"y_m2\"\ntolerance = \"printed-digits\"";
    let tables = [
        table("first", &format!("file = \"t.csv\"\n{judged}")),
        table("again", &format!("file = \"t.csv\"\ninputs = {{ step = 0.001 }}\n{judged}")),
        table("typed", &format!("value = \"25.0\"\ngrid = {{ x_m = [5, -5] }}\n{judged}")),
        table("lost", "[[table.undetermined]]\nmissing = \"The equation is lost.\""),
    ];
    let sandbox = parabola(&tables.concat());
    sandbox.write("reference-data/parabola/t.csv", "x_m,y_m2\n2,4.00\n-2,4.00\n");
    sandbox
        .run(&verify(1.0))
        .expect(0, &["Checks judged: 7", "3 printed figures reproduced", "1 cannot be determined"]);
}

#[test]
fn an_export_holds_the_problem_and_no_reference() {
    let sandbox = parabola(PRINTED);
    sandbox.run("export parabola --out here").expect(0, &[]);
    assert_eq!(sandbox.read("here/parabola.geo"), "// a square\n");
    assert_eq!(sandbox.read("here/points.csv").trim(), sandbox.run("template parabola").stdout.trim());
    let (page, json) = (sandbox.read("here/problem.md"), sandbox.read("here/problem.json"));
    assert!(page.contains("Square x.") && page.contains("| `y_m2` | m² | The area. |"), "{page}");
    assert!(![page, json].iter().any(|text| text.contains("9.9") || text.contains("17")));

    sandbox.edit("here/points.csv", ",\n", ",4\n");
    let filled = sandbox.read("here/points.csv");
    sandbox.run("export parabola --out here").expect(0, &["so it is kept"]);
    assert_eq!(sandbox.read("here/points.csv"), filled);
}

#[test]
fn a_problem_that_makes_no_sense_is_refused_with_its_place() {
    for (old, new, words) in [
        ("statement = \"Square x.\"", "", "exactly one of `statement`"),
        ("shape.geo", "../other.geo", "not inside the case's folder"),
        ("outputs.y_m2", "outputs.value", "a column `value` of their own"),
        ("outputs.y_m2", "outputs.x_m", "both an input and an output"),
        ("compare = \"y_m2\"", "compare = \"y_m\"", "did you mean `y_m2`"),
        ("kind =", "evidence = \"measured\"\nkind =", "needs kind = \"measured\""),
        ("proof = \"Three threes are nine.\"", "defect = \"none\"", "unknown defect"),
        ("[problem]", "model = \"slit-coax\"\n[problem]", "its model's default"),
    ] {
        let sandbox = parabola(PRINTED);
        sandbox.edit(FILE, old, new);
        sandbox.run("verify").expect(2, &["parabola/case.toml:", words]);
    }
}

#[test]
fn cases_load_from_their_groups_and_from_a_flat_folder() {
    let sandbox = Sandbox::with_cases(&["slit-coax", "slit-coax-methods"]);
    sandbox.copy("reference-data/benchmarks/team-6", "reference-data/methods/team-6");
    let listed = sandbox.run("list --json").json();
    let groups: Vec<_> = listed["cases"].as_array().unwrap().iter().map(|case| case["group"].clone()).collect();
    assert_eq!(groups, ["paper", "method", "method"]);
    sandbox.copy("reference-data/benchmarks/team-6", "reference-data/team-6");
    sandbox.run("list").expect(2, &["two cases called `team-6`"]);
}

#[test]
fn an_unused_input_warns_on_the_command_line_in_a_sweep_and_in_the_library() {
    let sandbox = Sandbox::new();
    let words = "`order` is unused in this run: it applies only with method=fem";
    sandbox.run("solve hollow-sphere method=exact order=5").expect(0, &[words]);
    sandbox.run("solve hollow-sphere method=exact --sweep order=[2,3]").expect(0, &["2 with warnings"]);
    sandbox.run("solve hollow-sphere method=exact --sweep frequency_hz=[2,3]").expect(0, &["0 with warnings"]);
    sandbox.run("describe hollow-sphere").expect(0, &["It applies only with method=fem."]);

    let mut input = fieldproof::models::hollow_sphere::Input::default();
    (input.method, input.order) = (fieldproof::models::hollow_sphere::Method::Exact, 2);
    let solution = fieldproof::models::hollow_sphere::solve(&input).unwrap();
    assert_eq!((solution.warnings, solution.warning_codes), (vec![words.to_owned()], vec!["unused-input"]));
}
