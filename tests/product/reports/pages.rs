//! The Markdown pages and their plots.

use super::fixtures::{COAX_FILE, assert_holds, coax, with_spring};
use crate::support::Sandbox;

#[test]
fn the_pages_are_laid_out_as_reviewed() {
    let sandbox = with_spring(coax());
    sandbox.run("report").expect(0, &[]);
    for (name, file) in [("scorecard", "README"), ("errata", "errata"), ("paper", "coax"), ("problem", "spring")] {
        insta::with_settings!({ snapshot_path => "../snapshots", omit_expression => true }, {
            insta::assert_snapshot!(name, sandbox.read(&format!("reports/{file}.md")));
        });
    }
}

#[test]
fn a_defect_that_two_cases_meet_is_listed_once_with_the_rows_of_both() {
    let sandbox = coax();
    sandbox.write("reference-data/papers/twin/case.toml", sandbox.read(COAX_FILE));
    sandbox.write("reference-data/papers/twin/table-1.csv", sandbox.read("reference-data/papers/coax/table-1.csv"));
    sandbox.run("report").expect(0, &[]);
    let page = sandbox.read("reports/errata.md");
    assert_holds(&page, &["2 distinct defects in 1 source", "Found in [twin](twin.md)"]);
    assert_eq!((page.matches("Gauss's law").count(), page.matches("| equation-3/").count()), (1, 4));
}

#[test]
fn a_statement_keeps_its_markdown_and_loses_its_html() {
    let sandbox = with_spring(Sandbox::new());
    sandbox.run("report").expect(0, &[]);
    let page = sandbox.read("reports/spring.md");
    assert_holds(
        &page,
        &["\n### Geometry\n", "\n- a spring with x < 5\n", "\n|---|---|\n", "[read](https://example.org)"],
    );
    assert_holds(&page, &["\n```\n<code>\n```\n", "never closed\n```\n"]);
    for markup in ["<script", "<img", "<b>", "](javascript", "![far", "Verdict", "fail"] {
        assert!(!page.contains(markup), "{markup}");
    }
}

#[test]
fn each_curve_of_a_profile_has_a_plot_with_words_on_its_axes() {
    let sandbox = coax();
    sandbox.run("report").expect(0, &[]);
    for (number, setting) in [(1, "100"), (2, "200")] {
        let plot = sandbox.read(&format!("reports/plots/coax/profile-profile-{number}.svg"));
        let title = format!("Two curves: wave impedance = {setting} Ω");
        assert_holds(&plot, &[&title, ">impedance (Ω)<", ">b/a<", ">result<", ">reference<"]);
    }
}

#[test]
fn a_defect_is_the_case_s_own_even_if_another_source_s_table_shows_it() {
    let sandbox = coax();
    sandbox.edit(COAX_FILE, "An impedance is positive.\"", "An impedance is positive.\"\nchecks = [\"bridge\"]");
    sandbox.edit(COAX_FILE, "bias_and_scatter = true", "");
    sandbox.run("report").expect(0, &[]);
    assert_holds(&sandbox.read("reports/errata.md"), &["2 distinct defects in 1 source", "| bridge "]);
    assert!(["README", "coax"].iter().all(|page| !sandbox.read(&format!("reports/{page}.md")).contains("scatter")));
}
