//! The rules that depend on what the program carries, which a test of the program cannot change.

use super::*;
use crate::suite::terms::ReferenceKind;

/// A check that a release had, with a tolerance of 0.0005.
fn check(tolerance: f64) -> Outcome {
    Outcome {
        verdict: Verdict::Pass,
        computed: Some(45.848),
        reference: Some(45.848),
        error: Some(0.0),
        tolerance: Some(tolerance),
        noise_floor: 5e-7,
        ..Outcome::new("slit-coax", "", "table-1/b_over_a=2/half_slit_deg=45", ReferenceKind::Published, "Ω")
    }
}

/// The numbers of regressions and of revisions, where the user's baseline holds `accepted`.
fn counts(solver: &str, author: Authorship, [accepted, built_in, now]: [&[Outcome]; 3]) -> (usize, usize) {
    let gate = |solver: &str| Gate::new(Candidate { name: solver.to_owned() }, Baseline::default());
    let baseline = |checks, solver| Baseline::default().accepting(checks, &gate(solver), |_| None);
    let (expected, built_in) = (baseline(accepted, solver), baseline(built_in, "built-in"));
    let authors = HashMap::from([("slit-coax".to_owned(), author)]);
    let departures = Gate { expected, built_in, authors, ..gate(solver) }.departures(now);
    (departures.regressions.len(), departures.revisions.len())
}

#[test]
fn a_change_to_a_built_in_case_regresses_until_the_built_in_baseline_has_it() {
    let [released, changed] = [[check(0.0005)], [check(0.002)]];
    assert_eq!(counts("built-in", Authorship::Current, [&released, &released, &changed]), (1, 0));
    assert_eq!(counts("built-in", Authorship::Current, [&released, &changed, &changed]), (0, 1));
    for author in [Authorship::Current, Authorship::Retired] {
        assert_eq!(counts("built-in", author, [&released, &released, &[]]), (1, 0));
        assert_eq!(counts("built-in", author, [&released, &[], &[]]), (0, 1));
    }
}

#[test]
fn an_upgrade_excuses_only_the_terms_that_a_release_had() {
    let [released, changed, foreign] = [[check(0.0005)], [check(0.002)], [check(0.5)]];
    for solver in ["built-in", "mine"] {
        assert_eq!(counts(solver, Authorship::Current, [&released, &changed, &changed]), (0, 1));
        assert_eq!(counts(solver, Authorship::Current, [&foreign, &changed, &changed]), (1, 0));
        assert_eq!(counts(solver, Authorship::User, [&released, &changed, &changed]), (1, 0));
    }
}

#[test]
fn a_result_that_only_a_new_releases_tolerance_fails_is_excused_while_it_is_no_worse() {
    let off = |tolerance, error: f64| {
        let verdict = if error > tolerance { Verdict::Fail } else { Verdict::Pass };
        [Outcome { computed: Some(45.848 + error), error: Some(error), verdict, ..check(tolerance) }]
    };
    let (accepted, tighter) = (off(0.0005, 0.0004), [check(0.0001)]);
    assert_eq!(counts("mine", Authorship::Current, [&accepted, &tighter, &off(0.0001, 0.0004)]), (0, 1));
    assert_eq!(counts("mine", Authorship::Current, [&accepted, &tighter, &off(0.0001, 0.00045)]), (0, 0));
}
