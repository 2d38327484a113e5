//! The run that gives the references of a table, or the limit of a study.

use std::cell::RefCell;

use indexmap::IndexMap;

use super::context::Context;
use crate::Result;
use crate::interface::{Model, Value, Values, with_overrides};
use crate::suite::measure::Measure;

pub(crate) struct Against {
    /// The inputs in which it differs from the run that is judged.
    pub changes: Values,
    /// Its model is an exact solution, or else the one that is judged.
    pub measure: Measure,
    judged: &'static Model,
}

impl Against {
    /// Another run of the model that is judged.
    pub(super) fn own_run(context: &Context, changes: Option<&toml::Table>, measure: Measure) -> Result<Self> {
        let changes = changes.map(|table| context.inputs(table)).transpose()?.unwrap_or_default();
        Ok(Self { changes, measure, judged: context.model })
    }

    /// The same result as `own`, from an exact solution.
    pub(super) fn exact(context: &Context, exact: &'static Model, own: &Measure) -> Result<Self> {
        let measure = context.measure_of(exact, own)?;
        Ok(Self { changes: Values::new(), measure, judged: context.model })
    }

    /// A result of an exact solution that poses the problem in other terms, which `inputs` gives.
    pub(super) fn restated(
        context: &Context,
        exact: &'static Model,
        inputs: Option<&toml::Table>,
        (text, unit): (&str, Option<&str>),
    ) -> Result<Self> {
        let other = Context { model: exact, inputs: Values::new(), resolved: RefCell::default(), ..*context };
        let own = Self::own_run(&other, inputs, other.measure(text, unit, &IndexMap::new(), &[])?)?;
        Ok(Self { judged: context.model, ..own })
    }

    pub fn is_exact(&self) -> bool {
        self.measure.model.is_exact()
    }

    /// The inputs of this run, given those of the run that is judged.
    pub fn inputs(&self, own: &Values) -> Values {
        if self.is_exact() {
            with_overrides(&shared_inputs(self.judged, self.measure.model, own), &self.changes)
        } else {
            with_overrides(own, &self.changes)
        }
    }
}

/// Those inputs of `model` that `exact` has too. They include the model's defaults, so that both solve one problem.
pub(super) fn shared_inputs(model: &Model, exact: &Model, given: &Values) -> Values {
    let (mut inputs, known) = ((model.complete)(given).unwrap_or_else(|_| given.clone()), (exact.inputs)());
    inputs.retain(|name, value| *value != Value::Absent && known.iter().any(|entry| entry.name == name));
    inputs
}
