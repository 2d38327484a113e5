//! Tells the changes that a new release of fieldproof has made from those that the user has.
//!
//! An upgrade excuses a change only if the baseline's terms are those that some release shipped.

use std::sync::LazyLock;

use super::authorship::Authorship;
use super::gate::{Finding, Gate};
use super::loss::{STORED_RESULT, STORED_TOLERANCE, grew, rounding};
use super::{Accepted, Baseline, FORMAT, within};
use crate::suite::judge::{Outcome, Verdict};
use crate::suite::terms::ReferenceKind;
use crate::units;

/// The baseline of each earlier release, which holds the terms of all its checks.
static RELEASES: LazyLock<[Baseline; 2]> = LazyLock::new(|| {
    let parse = |text| Baseline::parse("a released baseline", text).expect("a release's baseline is readable");
    [include_str!("released/1.csv"), include_str!("released/2.csv")].map(parse)
});

/// The lines that earlier releases had for this check.
fn shipped(old: &Accepted) -> impl Iterator<Item = &'static Accepted> {
    RELEASES.iter().filter_map(|release| release.get(&old.case, &old.id))
}

impl Accepted {
    /// Whether the two lines ask for the same figure, whatever their tolerances.
    fn has_reference_of(&self, other: &Self) -> bool {
        let size = |row: &Self| row.tolerance.filter(|own| *own > 0.0).or(row.reference).unwrap_or(0.0).abs();
        within(self.reference, other.reference, STORED_RESULT * size(self).max(size(other)))
            && (self.corrected, self.relation, &self.unit) == (other.corrected, other.relation, &other.unit)
    }

    fn has_tolerance(&self, tolerance: Option<f64>) -> bool {
        within(self.tolerance, tolerance, 1e-3 * self.tolerance.unwrap_or(0.0))
    }

    fn has_terms_of(&self, other: &Self) -> bool {
        self.has_reference_of(other) && self.has_tolerance(other.tolerance)
    }
}

impl Gate {
    /// A `change` in a check of our own models. In fieldproof's own repository the program carries every edit, so only
    /// the built-in baseline shows whether one `is_accepted`.
    pub(super) fn change_of_own(
        &self,
        old: &Accepted,
        now: &Outcome,
        change: String,
        is_accepted: impl Fn() -> bool,
    ) -> Finding {
        let is_ours = match self.author(&now.case) {
            _ if now.verdict == Verdict::Fail => false,
            Authorship::Current => is_accepted(),
            Authorship::Released => true,
            Authorship::Retired | Authorship::User => false,
        };
        let had_true_terms = || old.change_of_terms(now).is_none() || shipped(old).any(|line| line.has_terms_of(old));
        if is_ours && had_true_terms() { Finding::Revision(change) } else { Finding::Regression(change) }
    }

    /// A `change` in the terms or the verdict of a check of another solver.
    pub(super) fn change_of_other(&self, old: &Accepted, now: &Outcome, change: String) -> Option<Finding> {
        if self.has_new_aim(old, now) {
            let accepted = old.aim.map(|aim| format!(" ({aim})")).unwrap_or_default();
            let advice = "leave it out, or accept again";
            return Some(Finding::Regression(format!(
                "--tolerance is not the one that was accepted{accepted}: {advice}"
            )));
        }
        if !self.follows_older_rule(old, now) {
            if self.author(&now.case) == Authorship::User {
                return Some(Finding::Regression(change));
            }
            if old.change_of_terms(now).is_some() && !self.had_shipped_terms(old, now) {
                let cause =
                    "no release of fieldproof had the baseline's terms, so it was edited, or made on another case";
                return Some(Finding::Regression(format!("{change}; {cause}")));
            }
        }

        // The old result is judged on the new terms. It was stored only as finely as its own tolerance asked.
        let scale = if old.unit == now.unit { Some(1.0) } else { units::factor(&old.unit, &now.unit).ok() };
        let scaled = |value: Option<f64>| Some(value? * scale?);
        let noise = now.noise_floor.max(STORED_RESULT * scaled(old.tolerance).unwrap_or(0.0));
        let (computed, old_error) = (scaled(old.computed), scaled(old.error));
        let new_error = computed.zip(now.target()).map(|(computed, target)| now.relation.error(computed, target));
        if now.verdict == Verdict::Fail && old.verdict != Verdict::Fail {
            let is_no_worse = within(computed, now.computed, noise)
                || [old_error, new_error].into_iter().all(|error| error.is_some() && !grew(error, now.error, noise));
            return (is_no_worse && now.computed.is_some()).then_some(Finding::Revision(change));
        }
        let error = old_error.into_iter().chain(new_error).reduce(f64::max);
        let restated = Accepted { computed, error, converged: None, ..old.clone() };
        let loss = self.strictness(now).loss(&restated, now, noise);
        Some(loss.map_or(Finding::Revision(change), Finding::Regression))
    }

    pub(super) fn finding_of_vanished(&self, old: &Accepted) -> Finding {
        let is_dropped = self.built_in.get(&old.case, &old.id).is_none();
        let change = match (self.author(&old.case), self.candidate.is_built_in()) {
            (Authorship::Retired, _) if is_dropped => Some("the case was renamed or removed"),
            (Authorship::Current, true) if is_dropped => Some("the check was renamed or removed"),
            (Authorship::Released, true) => Some("this earlier version of the case has no such check"),
            (Authorship::Current | Authorship::Released, false) if self.withdrawn.contains(&old.name()) => {
                Some("the check is no longer asked of other solvers")
            }
            _ => None,
        };
        match change.filter(|_| !is_dropped || shipped(old).next().is_some()) {
            Some(change) => Finding::Revision(change.to_owned()),
            None => Finding::Regression("the check has vanished".to_owned()),
        }
    }

    /// Whether some release asked what the line says, given the solver's aim, and this one asks something else.
    fn had_shipped_terms(&self, old: &Accepted, now: &Outcome) -> bool {
        let aim = if old.names_its_solver() { old.aim } else { now.aim };
        let current = self.built_in.get(&old.case, &old.id).filter(|_| self.author(&old.case) == Authorship::Current);
        shipped(old).any(|line| {
            let own = line.tolerance.unwrap_or(0.0);
            // A curve's aim is a part of its peak, and the rounding that was added to an aim was at most the tolerance.
            let size = line.reference.filter(|reference| *reference != 0.0).map_or(now.size(), f64::abs);
            let is_aimed = aim.zip(old.tolerance).is_some_and(|(aim, tolerance)| {
                let aimed = aim * size;
                (aimed * (1.0 - 1e-3)..=(aimed + rounding(now).min(own)) * (1.0 + 1e-3)).contains(&tolerance)
            });
            let was_changed = current.is_none_or(|current| !current.has_terms_of(line));
            was_changed && line.has_reference_of(old) && (line.has_tolerance(old.tolerance) || is_aimed)
        })
    }

    /// Whether the tolerance changed because the user gave another `--tolerance`.
    fn has_new_aim(&self, old: &Accepted, now: &Outcome) -> bool {
        if old.names_its_solver() {
            let drift = STORED_TOLERANCE * old.tolerance.unwrap_or(0.0);
            return old.aim != now.aim && !within(old.tolerance, now.tolerance, drift);
        }
        // The line does not record its aim, but no tolerance was ever below the aim.
        let aimed = now.aim.zip(old.reference).map(|(aim, reference)| aim * reference.abs());
        aimed.is_some_and(|aimed| old.tolerance.unwrap_or(0.0) < aimed * (1.0 - STORED_TOLERANCE))
    }

    /// Whether only the tolerance differs, and it is the one that an earlier release worked out from the same case.
    fn follows_older_rule(&self, old: &Accepted, now: &Outcome) -> bool {
        let is_otherwise_same = || Accepted { tolerance: now.tolerance, ..old.clone() }.change_of_terms(now).is_none();
        let (Some(before), Some(after), Some(reference)) = (old.tolerance, now.tolerance, old.reference) else {
            return false;
        };
        if old.format >= FORMAT || !is_otherwise_same() {
            return false;
        }
        let aimed = now.aim.map(|aim| aim * reference.abs());
        let is_near = |tolerance: f64| (tolerance - before).abs() <= STORED_TOLERANCE * before;
        // In version 1 the reference's rounding was not added to the aim.
        let lacked_rounding = !old.names_its_solver()
            && aimed
                .is_some_and(|aimed| (before..=(aimed + rounding(now)) * (1.0 + STORED_TOLERANCE)).contains(&after));
        // Up to version 2 a relative tolerance was taken of the misprint, and an aim did not tighten an exact curve.
        let was_of_misprint = old.corrected.is_some_and(|corrected| {
            is_near(after * (reference / corrected).abs())
                || aimed.is_some_and(|aimed| is_near(aimed) || is_near(aimed + rounding(now)))
        });
        let is_curve = reference == 0.0 && now.counts_as.is_some();
        let was_loose = is_curve && now.kind == ReferenceKind::Exact && now.aim.is_some() && after < before;
        lacked_rounding || was_of_misprint || was_loose
    }
}
