//! From a result and its reference to a verdict.

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::converged::Converged;
use super::outside::fields::Findings;
use super::refinement::Refinement;
use super::terms::{Evidence, Noise, ReferenceKind, Relation, Remark, ToleranceBasis};
use crate::Result;
use crate::io::digits::last_place;

/// Round-off differs between machines by less than this part of a value.
const ROUND_OFF: f64 = 1e-10;
/// A change below this part of the tolerance says nothing about accuracy.
const NEGLIGIBLE: f64 = 1e-3;
/// The part of a value that stands in for the above where there is no tolerance.
const UNJUDGED: f64 = 1e-4;

/// The code of the error by which a solver declines a point.
pub(crate) const UNSUPPORTED: &str = "unsupported";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Verdict {
    Pass,
    Fail,
    Erratum,
    Fitted,
    Differs,
    Undetermined,
    /// The solver does not claim this check.
    Unanswered,
}

impl Verdict {
    pub const ALL: [Self; 7] =
        [Self::Pass, Self::Fail, Self::Erratum, Self::Fitted, Self::Differs, Self::Undetermined, Self::Unanswered];
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// A judged check. Its fields are the keys of `--json`; a number that is not finite is `None`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(remote = "Self")]
pub(crate) struct Outcome {
    pub case: String,
    pub model: String,
    pub id: String,
    pub kind: ReferenceKind,
    pub evidence: Evidence,
    /// As printed, even for an erratum.
    pub reference: Option<f64>,
    pub computed: Option<f64>,
    pub unit: String,
    /// In `unit`, from `corrected` if there is one, and otherwise from `reference`.
    pub error: Option<f64>,
    pub tolerance: Option<f64>,
    /// `None` where there is no tolerance.
    pub tolerance_basis: Option<ToleranceBasis>,
    pub verdict: Verdict,
    pub corrected: Option<f64>,
    pub relation: Relation,
    /// Whether the check is of the source's own arithmetic, and not of a solver.
    pub arithmetic: bool,
    /// Whether the check is that a run is refused, or warns.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub limit: bool,
    /// Whether the result is an observed order of convergence.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_order: bool,
    /// The reference's digits, if it is printed and not computed.
    pub printed: Option<String>,
    /// The least and the greatest result over plausible inputs or equally good fits.
    pub range: Option<[f64; 2]>,
    pub noise_floor: f64,
    /// Of a user's results on several meshes.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub refinement: Option<Refinement>,
    /// The proof, the reason, what is missing, or the cause of the failure.
    pub note: String,
    /// The name of the printed figure, claim or curve. Checks that share one count once.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub counts_as: Option<String>,
    /// The points of a curve that is judged as a whole. They stand with the first of its checks.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub points: Vec<CurvePoint>,
    /// The relative accuracy that another solver aims at.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub aim: Option<f64>,
    /// Where another solver is judged on a measured row that also has a converged value.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub converged: Option<Converged>,
    /// If set, the reference and the tolerance may change from run to run while the case does not.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub moving: Option<Moving>,
    /// If the check is a component of a vector or of a complex number: the size of that whole reference.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub whole_size: Option<f64>,
    /// Where the check is of a whole field: its error by region, and at its worst place.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub field: Option<Box<Findings>>,
    /// The checks that the two parts of a complex result would be, which an older baseline may hold.
    #[serde(skip)]
    pub parts: Vec<Outcome>,
}

/// Why a check's reference depends on the solver's results.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Moving {
    /// The solver is compared with itself. This is a digest of what the case asks.
    Itself(String),
    /// The check is the worst element of a list. These are the reference and the tolerance of every element.
    WorstElement(#[serde(skip)] Vec<[f64; 2]>),
}

/// One point of a curve, in the unit of the curve's check.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct CurvePoint {
    pub id: String,
    /// The number in the table's `x` column.
    pub x: Option<f64>,
    pub reference: Option<f64>,
    pub computed: Option<f64>,
}

impl Serialize for Outcome {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        Self::serialize(self, serializer)
    }
}

/// Stored results may lack `evidence` and `tolerance_basis`. Both then follow from the other keys, as in a case.
impl<'de> Deserialize<'de> for Outcome {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        let mut stored = serde_json::Map::deserialize(deserializer)?;
        let is_implied = !stored.contains_key("evidence");
        stored.entry("evidence").or_insert("exact".into());
        let mut outcome = Self::deserialize(serde_json::Value::Object(stored)).map_err(serde::de::Error::custom)?;
        if is_implied {
            outcome.evidence = Evidence::implied_by(outcome.kind, outcome.arithmetic, outcome.limit);
            let rounding = outcome.printed.as_deref().map(|digits| 0.5 * last_place(digits));
            outcome.tolerance_basis = outcome.tolerance.map(|tolerance| match rounding {
                Some(rounding) if (tolerance / rounding - 1.0).abs() < 1e-9 => ToleranceBasis::Source,
                _ => ToleranceBasis::Judgement,
            });
        }
        Ok(outcome)
    }
}

/// What the judge needs to know of a check.
pub(crate) struct Comparison<'a> {
    /// `None` where the source's figure is lost.
    pub reference: Option<Result<f64>>,
    /// `None` where the case gives nothing to compute.
    pub computed: Option<Result<f64>>,
    pub tolerance: Option<f64>,
    pub relation: Relation,
    pub remark: Option<&'a Remark>,
    pub noise: Noise,
    /// Our own result must prove an erratum. Another solver need only agree with the corrected figure.
    pub is_own: bool,
}

pub(crate) fn finite(value: f64) -> Option<f64> {
    value.is_finite().then_some(value)
}

impl Outcome {
    /// A check that has failed until it is judged.
    pub fn new(case: &str, model: &str, id: &str, kind: ReferenceKind, unit: &str) -> Self {
        Self {
            case: case.to_owned(),
            model: model.to_owned(),
            id: id.to_owned(),
            kind,
            evidence: Evidence::implied_by(kind, false, false),
            tolerance_basis: None,
            counts_as: None,
            points: Vec::new(),
            aim: None,
            converged: None,
            moving: None,
            whole_size: None,
            field: None,
            parts: Vec::new(),
            reference: None,
            computed: None,
            unit: unit.to_owned(),
            error: None,
            tolerance: None,
            verdict: Verdict::Fail,
            corrected: None,
            relation: Relation::Equal,
            arithmetic: false,
            limit: false,
            is_order: false,
            printed: None,
            range: None,
            noise_floor: 0.0,
            refinement: None,
            note: String::new(),
        }
    }

    /// The case and the id, which together are unique.
    pub fn name(&self) -> String {
        format!("{}/{}", self.case, self.id)
    }

    /// The figure that the result is held to.
    pub fn target(&self) -> Option<f64> {
        self.corrected.or(self.reference)
    }

    /// The error that a baseline holds.
    pub fn gated_error(&self) -> Option<f64> {
        self.converged.map_or(self.error, |converged| converged.excess)
    }

    /// Whether the result is within the tolerance.
    pub fn meets_reference(&self) -> bool {
        matches!(self.verdict, Verdict::Pass | Verdict::Erratum)
    }

    /// The size of the reference, of the whole that it is a component of, or the peak of a curve's references.
    pub fn size(&self) -> f64 {
        self.points
            .iter()
            .filter_map(|point| point.reference)
            .chain(self.target())
            .chain(self.whole_size)
            .fold(0.0, |peak, x| x.abs().max(peak))
    }

    pub fn judged(self, comparison: &Comparison) -> Self {
        let [reference, computed] = [&comparison.reference, &comparison.computed]
            .map(|side| side.clone().and_then(Result::ok).unwrap_or(f64::NAN));
        let corrected =
            if let Some(Remark::Erratum { corrected, .. }) = comparison.remark { Some(*corrected) } else { None };
        let target = corrected.unwrap_or(reference);
        let (verdict, note) = match comparison.obstacle() {
            Some(obstacle) => obstacle,
            None => comparison.verdict(computed, reference),
        };
        Self {
            reference: finite(reference),
            computed: finite(computed),
            error: finite(comparison.relation.error(computed, target)),
            tolerance: comparison.tolerance.and_then(finite),
            relation: comparison.relation,
            noise_floor: comparison.noise_floor(finite(computed).unwrap_or(0.0), finite(target).unwrap_or(0.0)),
            corrected,
            verdict,
            note,
            ..self
        }
    }
}

impl Comparison<'_> {
    /// Why there is nothing to compare.
    fn obstacle(&self) -> Option<(Verdict, String)> {
        let failure = |cause| Some((Verdict::Fail, cause));
        match (&self.reference, &self.computed) {
            (_, Some(Err(cause))) if cause.code() != UNSUPPORTED => failure(format!("not computed: {cause}")),
            (_, Some(Ok(computed))) if !computed.is_finite() => failure(format!("the result is {computed}")),
            (_, Some(Err(cause))) => Some((Verdict::Unanswered, cause.to_string())),
            (Some(Err(cause)), _) if cause.code() == UNSUPPORTED => Some((Verdict::Unanswered, cause.to_string())),
            (Some(Err(cause)), _) => failure(format!("no reference: {cause}")),
            (Some(Ok(reference)), _) if !reference.is_finite() => failure(format!("the reference is {reference}")),
            _ => None,
        }
    }

    fn verdict(&self, computed: f64, reference: f64) -> (Verdict, String) {
        // A decimal result that lies exactly on the edge must not fail by its conversion to binary.
        let allowed =
            |target: f64| self.tolerance.map_or(0.0, |tolerance| tolerance + 2.0 * f64::EPSILON * target.abs());
        let agrees_with = |target: f64| self.relation.error(computed, target) <= allowed(target);
        let (verdict, note) = match self.remark {
            None if agrees_with(reference) => (Verdict::Pass, ""),
            None => (Verdict::Fail, "outside its tolerance"),
            Some(Remark::Erratum { corrected, .. }) if !agrees_with(*corrected) => {
                (Verdict::Fail, "outside its tolerance of the corrected figure")
            }
            Some(Remark::Erratum { .. }) if self.is_own && agrees_with(reference) => {
                (Verdict::Fail, "the result agrees with the printed figure too, so it shows no erratum")
            }
            Some(Remark::Erratum { proof, .. }) => (Verdict::Erratum, proof.as_str()),
            Some(Remark::Differs { .. }) if agrees_with(reference) => {
                (Verdict::Pass, "listed as a known difference, but it agrees now")
            }
            Some(Remark::Differs { within: Some(most), .. }) if self.relation.error(computed, reference) > *most => {
                (Verdict::Fail, "further from the reference than its known difference explains")
            }
            Some(Remark::Differs { why, .. }) => (Verdict::Differs, why.as_str()),
            Some(Remark::Undetermined { missing, .. }) => (Verdict::Undetermined, missing.as_str()),
            Some(Remark::Fitted { why }) => (Verdict::Fitted, why.as_str()),
        };
        (verdict, note.split_whitespace().collect::<Vec<_>>().join(" "))
    }

    fn noise_floor(&self, computed: f64, target: f64) -> f64 {
        let size = computed.abs().max(target.abs());
        let negligible = match self.tolerance.and_then(finite).filter(|tolerance| *tolerance > 0.0) {
            Some(tolerance) => NEGLIGIBLE * tolerance,
            None if self.relation == Relation::Equal => UNJUDGED * computed.abs(),
            None => (NEGLIGIBLE * target.abs()).max(UNJUDGED * computed.abs()),
        };
        negligible.max(self.noise.relative.unwrap_or(ROUND_OFF) * size).max(self.noise.absolute)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn verdict(computed: f64, relation: Relation, remark: Option<&Remark>) -> Verdict {
        let (reference, computed) = (Some(Ok(10.0)), Some(Ok(computed)));
        let comparison = Comparison {
            reference,
            computed,
            tolerance: Some(0.5),
            relation,
            remark,
            noise: Noise::default(),
            is_own: true,
        };
        Outcome::new("", "", "", ReferenceKind::Exact, "").judged(&comparison).verdict
    }

    #[test]
    fn the_tolerance_is_inclusive_and_a_bound_has_one_side() {
        assert_eq!(verdict(10.5, Relation::Equal, None), Verdict::Pass);
        assert_eq!(verdict(9.4, Relation::Equal, None), Verdict::Fail);
        assert_eq!(verdict(2.0, Relation::AtMost, None), Verdict::Pass);
        assert_eq!(verdict(2.0, Relation::AtLeast, None), Verdict::Fail);
    }

    #[test]
    fn no_remark_excuses_a_result_that_is_not_finite() {
        let remarks = [
            Remark::Erratum { corrected: 12.0, proof: String::new() },
            Remark::Differs { why: String::new(), within: None },
            Remark::Undetermined { missing: String::new(), plausible: Vec::new() },
            Remark::Fitted { why: String::new() },
        ];
        for remark in remarks.iter().map(Some).chain([None]) {
            assert_eq!(verdict(f64::NAN, Relation::Equal, remark), Verdict::Fail);
            assert_eq!(verdict(f64::NEG_INFINITY, Relation::AtMost, remark), Verdict::Fail);
        }
    }

    #[test]
    fn an_erratum_needs_a_result_that_tells_the_two_figures_apart() {
        let erratum = Remark::Erratum { corrected: 10.8, proof: String::new() };
        assert_eq!(verdict(10.9, Relation::Equal, Some(&erratum)), Verdict::Erratum);
        assert_eq!(verdict(10.4, Relation::Equal, Some(&erratum)), Verdict::Fail);
        assert_eq!(verdict(12.0, Relation::Equal, Some(&erratum)), Verdict::Fail);
    }

    #[test]
    fn a_fitted_row_never_passes() {
        assert_eq!(verdict(10.0, Relation::Equal, Some(&Remark::Fitted { why: String::new() })), Verdict::Fitted);
    }
}
