//! Two cases. One has our model of a coaxial line, and the other is a problem that needs a solver.

use crate::support::Sandbox;

pub const COAX_FILE: &str = "reference-data/papers/coax/case.toml";
pub const SPRING_FILE: &str = "reference-data/benchmarks/spring/case.toml";

/// With no slit the impedance is 59.9585·ln(b/a) Ω: 41.560, 65.871, 83.120 and 96.499 Ω for b/a from 2 to 5.
const COAX: &str = r#"
title = "A closed line"
model = "slit-coax"
bias_and_scatter = true
source = { authors = "Author", title = "On lines", year = 1999, doi = "10.1000/a(b)", url = "javascript:alert(1)" }

[inputs]
half_slit_deg = { value = 0, basis = "stated" }

[[defect]]
id = "factor"
title = "Equation 3 has a factor of 2 too many"
printed = "120·ln(b/a)"
corrected = "60·ln(b/a)"
proof = "Gauss's law gives 60."

[[defect]]
id = "sign"
title = "Equation 4 has the wrong sign"
proof = "An impedance is positive."

[[table]]
id = "table-1"
title = "Table 1"
file = "table-1.csv"
compare = "impedance_ohm"
kind = "published"
tolerance = "printed-digits"
differs = [{ at = { b_over_a = 4 }, why = "The author used a coarse grid." }]

[[table]]
id = "again"
file = "table-1.csv"
compare = "impedance_ohm"
kind = "published"
tolerance = { relative = 0.1, why = "a test" }
undetermined = [{ at = { b_over_a = 5 }, missing = "The filling is not given." }]

[[table]]
id = "equation-3"
grid = { b_over_a = [2, 3] }
compare = "impedance_ohm"
formula = "120*ln(b_over_a)"
kind = "published"
tolerance = { relative = 0.01, why = "a test" }
erratum = [{ corrected = [41.589, 65.917], defect = "factor" }]

[[table]]
id = "bridge"
inputs = { b_over_a = 2 }
compare = "impedance_ohm"
value = "40"
kind = "measured"
source = { authors = "Other", title = "A bridge", url = "https://example.org/a b" }
tolerance = { relative = 0.05, why = "the stated uncertainty" }
tolerance_basis = "source"

[[table]]
id = "equation-9"
title = "Equation 9"
kind = "published"
undetermined = [{ missing = "Only its number is left." }]

[[table]]
id = "profile"
title = "Two curves"
grid = { wave_impedance_ohm = [100, 200], b_over_a = [2, 3, 4, 5, 6, 7, 8] }
compare = "impedance_ohm"
formula = "1.01*wave_impedance_ohm/(2*PI)*ln(b_over_a)"
kind = "exact"
x = "b_over_a"
profile = { by = ["wave_impedance_ohm"], rms = { of_peak = 0.02, why = "a test" }, worst = { of_peak = 0.03, why = "a test" } }
"#;

const SPRING: &str = r#"
title = "A <b>spring</b>"
source = { authors = "Hooke", title = "Springs" }

[problem]
statement_file = "statement.md"
drawing = "drawing.svg"
inputs.stretch_m = { unit = "m", about = "Beyond the length at rest." }
outputs.force_n = { unit = "N", about = "Along the spring." }

[[table]]
id = "force"
title = "Force"
grid = { stretch_m = [-2, 0, 1, 4] }
compare = "force_n"
formula = "100*stretch_m"
kind = "exact"
tolerance = { absolute = 10, why = "a test" }
"#;

const STATEMENT: &str = "# Geometry\n\n- a spring with x < 5\n\n| a | b |\n|---|---|\n| 1 | 2 |\n\n\
    <script>alert(1)</script> [run](javascript:alert(1)) [read](https://example.org) ![far](https://example.org/a.png)\n\n\
    \x20 ```\n<code>\n```\n<img src=x>\n\n```\nnever closed";

pub fn coax() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(COAX_FILE, COAX);
    sandbox.write(
        "reference-data/papers/coax/table-1.csv",
        "b_over_a,impedance_ohm\n2,41.56\n3,65.87\n4,84.00\n5,96.50\n",
    );
    sandbox
}

/// The results in `mine.csv` are too large in magnitude by 1 %, 2 % and 6 %, and are 3 N off where the force is zero.
pub fn with_spring(sandbox: Sandbox) -> Sandbox {
    sandbox.write(SPRING_FILE, SPRING);
    sandbox.write("reference-data/benchmarks/spring/statement.md", STATEMENT);
    let drawing =
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"><script>document.title = "ran"</script></svg>"#;
    sandbox.write("reference-data/benchmarks/spring/drawing.svg", drawing);
    sandbox.write("mine.csv", "stretch_m,force_n\n-2,-202\n0,3\n1,102\n4,424\n");
    sandbox
}

#[track_caller]
pub fn assert_holds(text: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(text.contains(phrase), "no {phrase:?} in:\n{text}");
    }
}
