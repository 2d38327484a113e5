//! The result of a table's checks.

use super::context::Context;
use super::schema::TableSpec;
use crate::error::{ErrorExt, require};
use crate::suite::formula::Formula;
use crate::suite::measure::{Measure, Message};
use crate::suite::terms::Relation;
use crate::{Error, Result};

/// What is compared with the reference.
pub(crate) enum Subject {
    Solver(Measure),
    /// A formula of other figures of the source.
    Arithmetic(Formula),
    /// Nothing can be computed.
    Nothing,
}

impl Subject {
    pub(super) fn load(context: &Context, spec: &TableSpec) -> Result<Self> {
        let of_message = |message| {
            let is_bare = (spec.unit.is_none() && spec.tolerance.is_none() && spec.relation == Relation::Equal)
                && (spec.runs.is_empty() && spec.select.is_empty());
            require!(
                is_bare,
                "a refusal or a warning is 1 or 0: it has no `unit`, `tolerance`, `relation`, `runs` or `select`"
            );
            Measure::of_message(context.model, message).map(Self::Solver)
        };
        match (&spec.compare, &spec.arithmetic, &spec.refusal, &spec.warning) {
            (Some(text), None, None, None) => {
                context.measure(text, spec.unit.as_deref(), &spec.runs, &spec.select).map(Self::Solver)
            }
            (None, Some(text), None, None) => Formula::parse(text).map(Self::Arithmetic),
            (None, None, Some(words), None) => of_message(Message::Refusal(words.clone())),
            (None, None, None, Some(words)) => of_message(Message::Warning(words.clone())),
            (None, None, None, None) => Ok(Self::Nothing),
            _ => Err(Error::input("a table has only one of `compare`, `arithmetic`, `refusal` and `warning`")),
        }
    }

    /// Whether the result is that a run is refused, or warns.
    pub fn is_message(&self) -> bool {
        matches!(self, Self::Solver(Measure { message: Some(_), .. }))
    }
}
