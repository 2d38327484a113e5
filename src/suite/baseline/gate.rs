//! Holds a run to its baseline, and finds what got worse.

use std::collections::{HashMap, HashSet};

use super::authorship::Authorship;
use super::departures::{Change, Departures, KnownFailure};
use super::loss::{STORED_RESULT, Strictness, grew};
use super::tables::{Scopes, TableErrors};
use super::{Accepted, Baseline, Candidate, Scope, within};
use crate::suite::judge::{Outcome, Verdict};

pub(crate) struct Gate {
    /// The checks that the run must give.
    pub expected: Baseline,
    pub candidate: Candidate,
    /// An error may grow by this part of its check's tolerance.
    pub slack: f64,
    /// If set, this takes the place of what the baseline says.
    pub scope: Option<Scope>,
    /// The baseline that this program carries, which says what fieldproof's own solvers were accepted to give.
    pub built_in: Baseline,
    /// By case. A case that is not listed is the user's.
    pub authors: HashMap<String, Authorship>,
    /// The names of the expected checks that their cases no longer ask of other solvers.
    pub withdrawn: HashSet<String>,
}

/// A change in one check, in words.
pub(super) enum Finding {
    /// The error has grown. That is a regression, unless the table is gated as a whole.
    Loss(String),
    Regression(String),
    /// A change of fieldproof's, which does not fail the run.
    Revision(String),
}

impl Gate {
    /// A gate that expects nothing, and takes every case for the user's.
    pub fn new(candidate: Candidate, built_in: Baseline) -> Self {
        let (expected, authors, withdrawn) = Default::default();
        Self { expected, candidate, slack: 0.0, scope: None, built_in, authors, withdrawn }
    }

    pub fn departures(&self, outcomes: &[Outcome]) -> Departures {
        let (mut departures, scopes) = (Departures::default(), self.scopes());
        let (mut findings, mut seen, mut tables) = (Vec::new(), HashSet::new(), TableErrors::default());
        let parts = self.accepted_parts(outcomes);
        for (place, now) in outcomes.iter().chain(&parts).enumerate() {
            let Some(old) = self.expected.get(&now.case, &now.id) else { continue };
            seen.insert((&old.case, &old.id));
            let mut finding = self.finding(old, now, place >= outcomes.len());
            let has_held = old.verdict != Verdict::Fail && now.verdict != Verdict::Fail;
            if has_held && matches!(finding, None | Some(Finding::Loss(_))) {
                let allowance = self.strictness(now).allowance(now, now.noise_floor);
                let is_counted = tables.add(old, now, allowance, finding.is_some());
                finding = finding.filter(|_| !is_counted || scopes.of(&now.case, &now.id) == Scope::Check);
            }
            note_standing(&mut departures, old, now, finding.as_ref());
            findings.extend(finding.map(|finding| (old, finding)));
        }
        let vanished = self.expected.rows().filter(|old| !seen.contains(&(&old.case, &old.id)));
        findings.extend(vanished.map(|old| (old, self.finding_of_vanished(old))));

        for (old, finding) in findings {
            let (list, change) = match finding {
                Finding::Loss(change) | Finding::Regression(change) => (&mut departures.regressions, change),
                Finding::Revision(change) => (&mut departures.revisions, change),
            };
            list.push(Change { case: old.case.clone(), id: old.id.clone(), change });
        }
        departures.regressions.extend(tables.regressions(&scopes));
        let new = outcomes.len() + parts.len() - seen.len();
        Departures { new, improved_tables: tables.improved_as_wholes(&scopes), ..departures }
    }

    /// The parts of complex results that the baseline holds singly. Their errors may not grow, but only a whole can fail.
    fn accepted_parts(&self, outcomes: &[Outcome]) -> Vec<Outcome> {
        let held = |part: &Outcome| {
            let old = self.expected.get(&part.case, &part.id)?;
            let verdict =
                if part.computed.is_none() || old.verdict != Verdict::Fail { old.verdict } else { Verdict::Pass };
            Some(Outcome { verdict, converged: None, ..part.clone() })
        };
        outcomes.iter().flat_map(|whole| &whole.parts).filter_map(held).collect()
    }

    /// Whether our results on our cases are held to lines that do not name their solver, and are mostly other numbers.
    /// `whole` is the file that the expected lines come from, which may show itself to be ours by its other cases.
    pub fn may_hold_other_results(&self, whole: &Baseline, outcomes: &[Outcome]) -> bool {
        let mostly = |answers: Vec<bool>| 2 * answers.iter().filter(|yes| **yes).count() > answers.len();
        let is_built_in = |row: &Accepted| {
            let ours = self.built_in.get(&row.case, &row.id)?;
            Some(within(row.computed, ours.computed, STORED_RESULT * ours.tolerance.unwrap_or(0.0)))
        };
        let has_moved = |now: &Outcome| {
            let old = self.expected.get(&now.case, &now.id).filter(|old| !old.names_its_solver())?;
            (self.author(&now.case) != Authorship::User).then(|| !old.has_result_of(now))
        };
        self.candidate.is_built_in()
            && mostly(outcomes.iter().filter_map(has_moved).collect())
            && !mostly(whole.rows().filter_map(is_built_in).collect())
    }

    pub(super) fn scopes(&self) -> Scopes<'_> {
        Scopes::new(self.scope, &self.expected)
    }

    pub(super) fn author(&self, case: &str) -> Authorship {
        self.authors.get(case).copied().unwrap_or(Authorship::User)
    }

    pub(super) fn strictness(&self, now: &Outcome) -> Strictness<'_> {
        Strictness {
            is_own: self.candidate.is_built_in(),
            slack: self.slack,
            ours: self.built_in.get(&now.case, &now.id),
        }
    }

    fn finding(&self, old: &Accepted, now: &Outcome, is_part: bool) -> Option<Finding> {
        if !old.is_sound(now) {
            let cause = "the baseline's error is not that of its result, as if a spreadsheet had rounded them";
            return Some(Finding::Regression(format!("{cause}: restore the file, or accept again")));
        }
        let strictness = self.strictness(now);
        let change = |from: &Accepted| from.change_of_terms(now).or_else(|| self.change_of_verdict(from, now));
        let loss = |from: &Accepted| strictness.loss(from, now, now.noise_floor);
        if !strictness.is_own {
            return match change(old).filter(|_| old.verdict != Verdict::Unanswered) {
                Some(change) => self.change_of_other(old, now, change),
                None => loss(old).map(Finding::Loss),
            };
        }
        // The built-in baseline holds a complex result only as a whole, and has no line for its parts.
        let is_accepted = || strictness.ours.map_or(is_part, |ours| change(ours).or_else(|| loss(ours)).is_none());
        match (change(old), loss(old)) {
            (Some(change), _) => Some(self.change_of_own(old, now, change, is_accepted)),
            (None, loss) => Some(match self.change_of_own(old, now, loss?, is_accepted) {
                Finding::Regression(loss) if now.meets_reference() => Finding::Loss(loss),
                other => other,
            }),
        }
    }

    fn change_of_verdict(&self, old: &Accepted, now: &Outcome) -> Option<String> {
        let is_other = !self.candidate.is_built_in();
        let has_changed = match (old.verdict, now.verdict) {
            // A line of version 1 may hold a difference that was not yet bounded.
            (Verdict::Differs | Verdict::Fitted, Verdict::Fail) if is_other && !old.names_its_solver() => {
                self.author(&now.case) != Authorship::User && old.has_result_of(now)
            }
            // A failure is reported as such, a lost answer is a loss, and a known difference may come to agree.
            (_, Verdict::Fail | Verdict::Unanswered) | (Verdict::Fail, _) | (Verdict::Differs, Verdict::Pass) => false,
            // Another solver may come to share the difference by converging, so its error decides.
            (Verdict::Pass | Verdict::Erratum, Verdict::Differs) | (Verdict::Differs, Verdict::Erratum) if is_other => {
                false
            }
            (Verdict::Pass, Verdict::Erratum) | (Verdict::Erratum, Verdict::Pass) if now.converged.is_some() => false,
            (before, after) => before != after,
        };
        has_changed.then(|| format!("the verdict changed from {} to {}", old.verdict, now.verdict))
    }
}

/// Counts the check among the known failures, the mended ones or the improved ones, if it is one.
fn note_standing(departures: &mut Departures, old: &Accepted, now: &Outcome, finding: Option<&Finding>) {
    let known = |reason: String| KnownFailure { case: now.case.clone(), id: now.id.clone(), reason };
    let was_known = old.verdict == Verdict::Fail && !old.reason.is_empty();
    match (finding, now.verdict) {
        (Some(Finding::Loss(_) | Finding::Regression(_)), _) | (_, Verdict::Unanswered) => {}
        (_, Verdict::Fail) if was_known => departures.known_failures.push(known(old.reason.clone())),
        (Some(Finding::Revision(change)), Verdict::Fail) if old.verdict != Verdict::Fail => {
            let reason = format!("the result is no worse, but fieldproof has changed the check: {change}");
            departures.known_failures.push(known(reason));
        }
        (_, Verdict::Fail) => {}
        _ if was_known => departures.mended.push(known(old.reason.clone())),
        (None, _) if old.verdict == Verdict::Unanswered => departures.improved += 1,
        (None, _) => departures.improved += usize::from(grew(now.gated_error(), old.error_as_of(now), now.noise_floor)),
        (Some(Finding::Revision(_)), _) => {}
    }
}

#[cfg(test)]
mod tests;
