//! The registry of models, and the checks that surround every run.

use std::collections::BTreeMap;

use super::{Kind, Limits, Record, Value};
use crate::error::{ErrorExt, unknown};
use crate::{Error, Result};

/// Inputs or outputs by name.
pub type Values = BTreeMap<String, Value>;

/// Whether a run with these inputs uses a certain one of them.
pub type Applies<Input> = fn(&Input) -> bool;

/// `base`, with `overrides` in place of the entries of the same names.
pub fn with_overrides(base: &Values, overrides: &Values) -> Values {
    let mut merged = base.clone();
    merged.extend(overrides.clone());
    merged
}

/// The declaration of one input or output.
#[derive(Clone, Debug)]
pub struct Entry {
    pub name: &'static str,
    pub meaning: &'static str,
    /// Empty for a pure number.
    pub unit: &'static str,
    pub kind: Kind,
    pub limits: Limits,
    /// Which runs use the input, such as "with method=fem". Empty if all do.
    pub scope: &'static str,
    /// A second name for the input. Empty if it has none.
    pub alias: &'static str,
}

/// Implemented by `inputs!`.
pub trait Inputs: Default {
    fn entries() -> Vec<Entry>;
    fn values(&self) -> Values;
    fn set(&mut self, name: &str, value: &Value) -> Result<()>;
    fn check_limits(&self) -> Result<()>;
    /// The names of the inputs that this run does not use.
    fn out_of_scope(&self) -> Vec<&'static str>;

    /// The defaults, overridden by `given`.
    fn from_values(given: &Values) -> Result<Self> {
        let mut input = Self::default();
        for (name, value) in given {
            input.set(name, value)?;
        }
        Ok(input)
    }

    /// Checks the given inputs against their kinds and limits, and adds the defaults.
    fn completed(given: &Values) -> Result<Values> {
        let input = Self::from_values(given)?;
        input.check_limits()?;
        Ok(input.values())
    }
}

/// Implemented by `outputs!`.
pub trait Outputs {
    fn entries() -> Vec<Entry>;
    fn values(&self) -> Values;
    /// The same, with arrays for the lists of numbers.
    fn into_packed(self) -> Values;
    /// The name of an output that holds NaN or an infinity.
    fn not_finite(&self) -> Option<&'static str>;
}

/// Runs `compute` on inputs that are within their limits, and lets only finite outputs through.
pub fn compute_checked<I: Inputs, O: Outputs>(
    compute: fn(&I, &mut Record) -> Result<O>,
    input: &I,
    record: &mut Record,
) -> Result<O> {
    input.check_limits()?;
    if !record.ignores_warnings {
        warn_of_unused(input, record);
    }
    crate::numerics::dense::use_one_thread();
    let output = compute(input, record)?;
    match output.not_finite() {
        Some(name) => Err(Error::numerical(format!(
            "`{name}` is not finite: these inputs are beyond what floating point can resolve"
        ))),
        None => Ok(output),
    }
}

/// An input counts as given if the user named it, or if it differs from its default.
fn warn_of_unused<I: Inputs>(input: &I, record: &mut Record) {
    let unused = input.out_of_scope();
    if unused.is_empty() {
        return;
    }
    let (values, defaults) = (input.values(), I::default().values());
    for Entry { name, scope, .. } in I::entries().into_iter().filter(|entry| unused.contains(&entry.name)) {
        let is_named = record.named_inputs.iter().any(|named| named == name);
        if values[name] != Value::Absent && (is_named || values[name] != defaults[name]) {
            record.warn("unused-input", format!("`{name}` is unused in this run: it applies only {scope}"));
        }
    }
}

/// What a [`Model`] is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It computes a device.
    Device,
    /// It exists only to test a solver that other models use.
    EngineTest,
    /// It is an exact solution, which gives references.
    Exact,
}

/// A model or an exact solution, as the suite sees it. It is made by `model!`, or from the `[problem]` of a case.
pub struct Model {
    pub name: &'static str,
    pub summary: &'static str,
    pub role: Role,
    pub inputs: &'static (dyn Fn() -> Vec<Entry> + Sync),
    pub outputs: &'static (dyn Fn() -> Vec<Entry> + Sync),
    /// Checks the given inputs against their kinds and limits, and adds the defaults.
    pub complete: &'static (dyn Fn(&Values) -> Result<Values> + Sync),
    pub run: fn(&Values, &mut Record) -> Result<Values>,
}

inventory::collect!(Model);

impl Model {
    /// Every model, by name.
    pub fn all() -> Vec<&'static Model> {
        Self::registered(false)
    }

    /// Every exact solution, by name.
    pub fn exact_solutions() -> Vec<&'static Model> {
        Self::registered(true)
    }

    fn registered(is_exact: bool) -> Vec<&'static Model> {
        let mut found: Vec<_> = inventory::iter::<Model>.into_iter().filter(|own| own.is_exact() == is_exact).collect();
        found.sort_by_key(|model| model.name);
        found
    }

    pub fn is_exact(&self) -> bool {
        self.role == Role::Exact
    }

    pub fn named(name: &str) -> Result<&'static Model> {
        Self::among("model", name, &Self::all())
    }

    pub fn exact_named(name: &str) -> Result<&'static Model> {
        Self::among("exact solution", name, &Self::exact_solutions())
    }

    /// No model has the name of an exact solution.
    pub fn or_exact_named(name: &str) -> Result<&'static Model> {
        Self::among("model", name, &[Self::all(), Self::exact_solutions()].concat())
    }

    /// The one of `models` that has this name. `what` is the word for them in the error.
    fn among(what: &str, name: &str, models: &[&'static Model]) -> Result<&'static Model> {
        let found = models.iter().copied().find(|model| model.name == name);
        found.ok_or_else(|| unknown(what, name, models.iter().map(|model| model.name)))
    }

    /// The input that has this name, or this second name.
    pub fn input(&self, name: &str) -> Option<Entry> {
        (self.inputs)().into_iter().find(|entry| entry.name == name || (entry.alias == name && !name.is_empty()))
    }

    /// The name under which an input is kept in [`Values`], given either of its names.
    pub fn key<'n>(&self, name: &'n str) -> &'n str {
        self.input(name).map_or(name, |entry| entry.name)
    }

    pub fn output(&self, name: &str) -> Option<Entry> {
        (self.outputs)().into_iter().find(|entry| entry.name == name)
    }
}
