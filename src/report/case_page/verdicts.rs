//! The verdicts of a case, the reasons for those that are not passes, and the command that gives them.

use indexmap::IndexMap;

use super::page::Page;
use crate::Result;
use crate::report::{charts, scorecard, tables};
use crate::suite::judge::{Outcome, Verdict};

/// More checks than this with the same reason are summed up by their count.
const MOST_NAMED: usize = 8;

pub(super) fn write(page: &mut Page) -> Result<()> {
    if page.case.is_only_for_solvers() {
        page.text.prose("This case has no built-in model, so this page shows its references and no verdicts.");
        return Ok(());
    }
    if !page.judged.proofs.is_empty() {
        page.text.heading(2, "Proof of the references");
        page.text.prose(
            "`verify` computes the references of these tables by a second route too. Each error is the largest \
             difference between the two routes, as a part of the reference.",
        );
        let proofs = tables::comparison(&page.judged.proofs, |proof| proof.id.clone());
        page.text.table(&proofs.without("reference").without("computed"));
    }
    if page.case.needs_solver {
        return Ok(());
    }
    let outcomes = || page.judged.outcomes();
    page.text.heading(2, "Verdict");
    page.text.prose(&scorecard::sentence(outcomes()));
    page.text.table(&scorecard::by_evidence(outcomes()));
    if outcomes().any(|outcome| outcome.counts_as.is_some()) {
        page.text.prose(scorecard::COUNTING);
    }
    page.text.bullets(scorecard::legend(outcomes()).iter().map(|(verdict, meaning)| format!("`{verdict}`: {meaning}")));
    let deviations = scorecard::telling_deviations([page.judged]);
    if !deviations.is_empty() {
        page.text.table(&scorecard::bias_and_scatter(&deviations).without("case"));
        page.text.prose(scorecard::DEVIATIONS);
    }
    page.chart("checks-", charts::margins(outcomes()))
}

/// A section for each verdict that comes with a reason. The errata have their own.
pub(super) fn write_remarks(page: &mut Page) {
    let titles = [
        (Verdict::Fail, "Failures"),
        (Verdict::Differs, "Known differences"),
        (Verdict::Undetermined, "What the source leaves out"),
        (Verdict::Fitted, "Rows that set an input"),
    ];
    for (verdict, title) in titles {
        let mut by_reason: IndexMap<&str, Vec<&Outcome>> = IndexMap::new();
        for outcome in page.judged.outcomes().filter(|outcome| outcome.verdict == verdict) {
            by_reason.entry(&outcome.note).or_default().push(outcome);
        }
        if !by_reason.is_empty() {
            page.text.heading(2, title);
            page.text.bullets(by_reason.iter().map(|(reason, outcomes)| format!("{}: {reason}", names(outcomes))));
        }
    }
}

pub(super) fn write_command(page: &mut Page) {
    let (title, solver) =
        if page.case.needs_solver { ("Run your solver", " --solver ./my-solver") } else { ("Reproduce", "") };
    page.text.heading(2, title);
    page.text.commands(&format!("fieldproof verify {}{solver}", page.case.name));
}

fn names(outcomes: &[&Outcome]) -> String {
    match outcomes {
        [first, .., last] if outcomes.len() > MOST_NAMED => {
            format!("{} checks, from `{}` to `{}`", outcomes.len(), first.id, last.id)
        }
        _ => outcomes.iter().map(|outcome| format!("`{}`", outcome.id)).collect::<Vec<_>>().join(", "),
    }
}
