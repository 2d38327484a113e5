//! The words in which a case states a check, and in which the results report it.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::interface::Values;

/// Where a reference comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum ReferenceKind {
    Exact,
    Published,
    Measured,
}

/// What a check proves when it passes, from the strongest kind to the weakest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Evidence {
    /// A solver, on stated inputs, against a measurement of the real device.
    Measured,
    /// A solver against a number or an equation that a source calculated and printed.
    Printed,
    /// A solver against a closed form, an independent method or another program.
    Exact,
    /// A solver against a statement in words, whose bound is our reading, or within a bound that was chosen to hold.
    Claim,
    /// A source against itself. No field or circuit is solved.
    Arithmetic,
    /// A solver against itself: a symmetry, a balance, a definition, its own signal, a refusal or a warning.
    Consistency,
}

impl Evidence {
    pub const ALL: [Self; 6] =
        [Self::Measured, Self::Printed, Self::Exact, Self::Claim, Self::Arithmetic, Self::Consistency];

    /// The evidence of a check that does not state its own.
    pub fn implied_by(kind: ReferenceKind, is_arithmetic: bool, is_message: bool) -> Self {
        match kind {
            _ if is_arithmetic => Self::Arithmetic,
            _ if is_message => Self::Consistency,
            ReferenceKind::Measured => Self::Measured,
            ReferenceKind::Published => Self::Printed,
            ReferenceKind::Exact => Self::Exact,
        }
    }
}

/// Who set a tolerance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum ToleranceBasis {
    /// The printed digits, or an uncertainty that the source states.
    Source,
    /// How far independent published solutions lie from the reference.
    Peers,
    /// The case's author, before or after seeing a result.
    Judgement,
}

/// Whether the reference is a value to meet or a bound to keep.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Relation {
    #[default]
    Equal,
    AtMost,
    AtLeast,
}

impl Relation {
    /// The distance from a value, or the excess over a bound. NaN if either number is.
    pub fn error(self, computed: f64, reference: f64) -> f64 {
        match (self, computed - reference) {
            (Self::AtMost, excess) if excess < 0.0 && excess.is_finite() => 0.0,
            (Self::AtLeast, excess) if excess > 0.0 && excess.is_finite() => 0.0,
            (_, difference) => difference.abs(),
        }
    }
}

/// What a case declares about one check, which changes its verdict.
#[derive(Clone, Debug)]
pub(crate) enum Remark {
    Erratum {
        corrected: f64,
        proof: String,
    },
    Differs {
        why: String,
        /// The largest error that the reason explains, in the check's unit, if the case gives one.
        within: Option<f64>,
    },
    Undetermined {
        missing: String,
        plausible: Vec<Values>,
    },
    Fitted {
        why: String,
    },
}

/// What a case says of a result's round-off.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Noise {
    /// As a part of the value.
    pub relative: Option<f64>,
    pub absolute: f64,
}

/// Displays each of these types as the word that stands for it in files.
macro_rules! display_as_written {
    ($($type:ty),+) => {$(
        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.serialize(f)
            }
        }
    )+};
}
display_as_written!(ReferenceKind, Evidence, ToleranceBasis);
