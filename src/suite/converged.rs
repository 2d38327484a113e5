//! Another solver on a measured row. A measurement has errors of its own, so a correct solver can miss it.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::judge::{Outcome, Verdict};
use super::terms::Evidence;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Converged {
    /// What two independent solvers agree on. For a curve, it is their difference from the measurement.
    pub value: f64,
    /// How far the result lies outside the interval from the measurement to that value.
    pub excess: Option<f64>,
    /// Why the result passes, if it does.
    pub agreement: Option<Agreement>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Agreement {
    Measurement,
    Converged,
    Between,
}

impl fmt::Display for Agreement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// How far `x` lies outside the interval between two values.
pub(crate) fn excess(x: f64, [a, b]: [f64; 2]) -> f64 {
    (a.min(b) - x).max(x - a.max(b)).max(0.0)
}

impl Outcome {
    /// This check, judged against a converged value too. `aim` is a part of that value.
    pub(super) fn beside_converged(self, value: f64, aim: f64) -> Self {
        let Some((computed, target)) = self.computed.zip(self.target()) else {
            return Self { converged: Some(Converged { value, excess: None, agreement: None }), ..self };
        };
        let outside = excess(computed, [target, value]);
        self.with_agreement(value, outside, (computed - value).abs() <= aim * value.abs(), outside == 0.0)
    }

    /// Only a result that meets the measurement is evidence that the measurement was reproduced.
    pub(super) fn with_agreement(mut self, value: f64, excess: f64, is_converged: bool, is_between: bool) -> Self {
        let agreement = match self.verdict {
            Verdict::Pass | Verdict::Erratum => Some(Agreement::Measurement),
            Verdict::Fail | Verdict::Differs if is_converged => Some(Agreement::Converged),
            Verdict::Fail | Verdict::Differs if is_between => Some(Agreement::Between),
            _ => None,
        };
        let note = match agreement {
            Some(Agreement::Converged) => "it misses the measurement, but is within its aim of the converged value",
            Some(Agreement::Between) => "it misses the measurement, but lies between that and the converged value",
            _ => "",
        };
        if !note.is_empty() {
            (self.verdict, self.evidence, self.note) = (Verdict::Pass, Evidence::Exact, note.to_owned());
        }
        Self { converged: Some(Converged { value, excess: Some(excess), agreement }), ..self }
    }
}
