//! Compares one check with its line of the baseline: whether it asks the same, and whether its error has grown.

use super::{Accepted, FORMAT, shown, within};
use crate::io::digits::{last_place, round_to};
use crate::suite::converged::excess;
use crate::suite::judge::{Moving, Outcome, Verdict};
use crate::suite::judging::SHARE_STEP;
use crate::suite::terms::{ReferenceKind, Relation, ToleranceBasis};

/// Our own result is taken to be uncertain by this part of its distance from the reference.
const OUR_UNCERTAINTY: f64 = 0.1;
/// A stored tolerance is rounded by far less than this part of itself.
pub(super) const STORED_TOLERANCE: f64 = 1e-6;
/// A stored result is rounded by less than this part of its tolerance.
pub(super) const STORED_RESULT: f64 = 1e-4;

/// Whose result is held, and how loosely.
#[derive(Clone, Copy)]
pub(super) struct Strictness<'a> {
    pub is_own: bool,
    /// An error may grow by this part of its check's tolerance.
    pub slack: f64,
    /// What our own model was accepted to give for the check.
    pub ours: Option<&'a Accepted>,
}

impl Accepted {
    /// A change in what the check asks for, in words.
    pub(super) fn change_of_terms(&self, now: &Outcome) -> Option<String> {
        // A computed reference has noise of its own, and passes it on to a relative tolerance.
        let is_printed = now.printed.is_some();
        let (reference_noise, tolerance_noise) =
            if is_printed { (0.0, STORED_TOLERANCE) } else { (now.noise_floor, 1e-3) };
        let tolerance_noise = tolerance_noise * self.tolerance.unwrap_or(0.0);
        let is_line_of = |&[reference, tolerance]: &[f64; 2]| {
            within(self.reference, Some(reference), reference_noise.max(STORED_RESULT * tolerance))
                && (self.tolerance.unwrap_or(0.0) - tolerance).abs() <= tolerance_noise
        };
        let may_move = match &now.moving {
            Some(Moving::Itself(terms)) if !self.terms.is_empty() && self.terms != *terms => {
                return Some("the tolerance or the inputs of this comparison changed".to_owned());
            }
            Some(Moving::Itself(_)) => !self.names_its_solver() || self.aim == now.aim,
            // A stored run does not keep the elements.
            Some(Moving::WorstElement(elements)) => elements.is_empty() || elements.iter().any(is_line_of),
            // Without a result there is no telling which element would be the worst.
            None => now.computed.is_none() && self.computed.is_some() && !is_printed,
        };
        let converged = now.converged.map(|converged| converged.value).filter(|_| self.converged.is_some());
        let terms = [
            ("reference", self.reference, now.reference, reference_noise),
            ("corrected figure", self.corrected, now.corrected, 0.0),
            ("tolerance", self.tolerance, now.tolerance, tolerance_noise),
            (
                "converged value",
                self.converged.filter(|_| now.computed.is_some()),
                converged.filter(|_| now.computed.is_some()),
                now.noise_floor,
            ),
        ];
        let changed = terms.into_iter().find(|(_, old, new, noise)| !may_move && !within(*old, *new, *noise));
        let changed =
            changed.map(|(what, old, new, _)| format!("the {what} changed from {} to {}", shown(old), shown(new)));
        let relaxed = (self.relation != now.relation).then(|| "the relation changed".to_owned());
        changed.or(relaxed).or_else(|| (self.unit != now.unit).then(|| "the unit changed".to_owned()))
    }

    /// Whether the error is that of the result. It is not once a spreadsheet has rounded them.
    pub(super) fn is_sound(&self, now: &Outcome) -> bool {
        let Some((computed, target)) = self.computed.zip(self.corrected.or(self.reference)) else { return true };
        let Some(error) = self.error else { return false };
        let size = computed.abs().max(target.abs());
        let stored = self.tolerance.filter(|own| *own > 0.0).map_or(STORED_RESULT * size, |own| STORED_RESULT * own);
        let rounding = stored.max(0.5 * now.noise_floor).max(1e-11 * size);
        match self.converged {
            // A curve's line does not hold the points that its error comes from.
            Some(_) if target == 0.0 => error <= computed + rounding,
            Some(converged) => (error - excess(computed, [target, converged])).abs() <= rounding,
            None => (error - self.relation.error(computed, target)).abs() <= rounding,
        }
    }

    /// The accepted error, measured as that of `now` is.
    pub(super) fn error_as_of(&self, now: &Outcome) -> Option<f64> {
        match (now.converged, now.target(), self.computed, self.tolerance.zip(now.tolerance)) {
            (.., Some((before, after))) if now.moving.is_some() && before > 0.0 => Some(self.error? * after / before),
            (Some(converged), Some(target), Some(computed), _) if self.converged.is_none() && target != 0.0 => {
                Some(excess(computed, [target, converged.value]))
            }
            _ => self.error,
        }
    }
}

impl Strictness<'_> {
    pub fn allowance(self, now: &Outcome, noise: f64) -> f64 {
        noise.max(self.slack * now.tolerance.or(now.reference).unwrap_or(0.0).abs())
    }

    /// How the result got worse by more than `noise` and the slack, if it did. A new failure is reported as such.
    pub fn loss(self, old: &Accepted, now: &Outcome, noise: f64) -> Option<String> {
        let is_other_element =
            matches!(now.moving, Some(Moving::WorstElement(_))) && !within(old.reference, now.reference, noise);
        let step = if is_other_element && self.is_own { SHARE_STEP * now.tolerance.unwrap_or(0.0) } else { 0.0 };
        let allowance = self.allowance(now, noise) + step;
        let moved = || format!("the result moved from {} to {}", shown(old.computed), shown(now.computed));
        match (old.verdict, now.verdict) {
            (_, Verdict::Unanswered) if now.computed.is_none() => {
                return old.computed.map(|_| format!("the solver no longer answers this check: {}", now.note));
            }
            (Verdict::Fail, Verdict::Fail) if now.computed.is_none() => {
                return old.computed.map(|_| "the known failure was a number, and now there is none".to_owned());
            }
            (Verdict::Fail, Verdict::Fail)
                if old.error.is_none() || (old.computed.is_none() && old.error == Some(0.0)) =>
            {
                return Some("the known failure was that there is no result, and now there is a wrong one".to_owned());
            }
            (Verdict::Fail, Verdict::Fail) => {}
            (_, Verdict::Fail) | (Verdict::Unanswered, _) => return None,
            (Verdict::Fail, Verdict::Pass | Verdict::Erratum) => return None,
            (Verdict::Fail, _) if self.is_own || old.computed.is_none() => return None,
            (_, Verdict::Differs | Verdict::Undetermined | Verdict::Fitted) if self.is_own => {
                return (!within(old.computed, now.computed, allowance)).then(moved);
            }
            _ if !self.is_own && self.is_converging(old, now, allowance) => return None,
            _ => {}
        }
        let errors = [old.error_as_of(now), now.gated_error()];
        if grew(errors[0], errors[1], allowance) {
            let [before, after] = errors.map(|error| shown(error.map(|e| round_to(e, 0.1 * noise))));
            return Some(format!("the error grew from {before} to {after}"));
        }
        let towards = match now.relation {
            _ if now.moving.is_some() && (is_other_element || !self.is_own) => false,
            Relation::Equal => false,
            Relation::AtMost => grew(old.computed, now.computed, allowance),
            Relation::AtLeast => grew(now.computed, old.computed, allowance),
        };
        towards.then(moved)
    }

    /// A rounded or published reference is not the truth, so a better result may lie further from it. Our own accepted
    /// result is the best estimate of the truth. Without one, only the rounding is known.
    fn is_converging(self, old: &Accepted, now: &Outcome, allowance: f64) -> bool {
        let is_true = now.kind == ReferenceKind::Exact && now.tolerance_basis != Some(ToleranceBasis::Source);
        let is_plain = !is_true && now.converged.is_none() && now.moving.is_none();
        let (Some(before), Some(after), Some(target), true) = (old.computed, now.computed, now.target(), is_plain)
        else {
            return false;
        };
        // A measurement that has no converged value beside it stands alone.
        let is_measured = now.kind == ReferenceKind::Measured && old.format >= FORMAT;
        let is_same_check = |ours: &&Accepted| ours.unit == now.unit && within(ours.reference, now.reference, 0.0);
        match self.ours.filter(is_same_check).filter(|_| !is_measured) {
            Some(&Accepted { computed: Some(ours), error, .. }) => {
                let uncertainty = OUR_UNCERTAINTY * error.unwrap_or(0.0);
                // Outside the tolerance, a result may come towards ours, but not go on beyond it.
                let distance =
                    |x: f64| if now.meets_reference() { (x - ours).abs() } else { excess(x, [target, ours]) };
                distance(after) <= distance(before).max(uncertainty) + allowance
                    && (after - ours).abs() <= (before - ours).abs().max(uncertainty) + allowance
            }
            _ => now.relation == Relation::Equal && now.error.is_some_and(|error| error <= rounding(now)),
        }
    }
}

/// Whether `after` exceeds `before` by more than `allowance`, or has been lost.
pub(super) fn grew(before: Option<f64>, after: Option<f64>, allowance: f64) -> bool {
    before.is_some_and(|before| after.is_none_or(|after| after > before + allowance))
}

/// Half a unit in the reference's last printed place, or 0 if it is not printed.
pub(super) fn rounding(check: &Outcome) -> f64 {
    check.printed.as_deref().map_or(0.0, |digits| 0.5 * last_place(digits))
}
