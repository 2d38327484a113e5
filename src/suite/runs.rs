//! Runs models in parallel, each distinct run once. A run that fails or panics takes no other with it.

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};

use indexmap::IndexMap;
use indicatif::{ProgressBar, ProgressStyle};
use rayon::iter::{ParallelBridge, ParallelIterator};

use crate::error::ErrorExt;
use crate::interface::{Model, Record, Value, Values};
use crate::{Error, Result};

pub(crate) struct Request {
    pub model: &'static Model,
    pub inputs: Values,
    pub wants_pictures: bool,
}

pub(crate) struct Run {
    /// With the defaults.
    pub inputs: Values,
    pub outputs: Values,
    pub record: Record,
}

/// Whatever answers requests.
pub(crate) type Solver<'a> = &'a (dyn Fn(&Request) -> Result<Run> + Sync);

impl Request {
    pub fn new(model: &'static Model, inputs: Values) -> Self {
        Self { model, inputs, wants_pictures: false }
    }

    /// Answers the request with our own model.
    pub fn run(&self) -> Result<Run> {
        let named_inputs = self.inputs.keys().cloned().collect();
        self.run_into(Record { wants_pictures: self.wants_pictures, named_inputs, ..Record::default() })
    }

    /// The same, with arrays for the lists of numbers among the outputs.
    pub fn run_for_arrays(&self) -> Result<Run> {
        let named_inputs = self.inputs.keys().cloned().collect();
        self.run_into(Record { wants_arrays: true, named_inputs, ..Record::default() })
    }

    fn run_into(&self, mut record: Record) -> Result<Run> {
        // Completing an array would turn it into lists. The run holds it to its limits.
        let (arrays, plain): (Values, Values) =
            self.inputs.clone().into_iter().partition(|(_, value)| matches!(value, Value::Array(_)));
        let mut inputs = (self.model.complete)(&plain)?;
        inputs.extend(arrays);
        let outputs =
            catch_unwind(AssertUnwindSafe(|| (self.model.run)(&inputs, &mut record))).map_err(|panic| {
                let cause =
                    panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
                Error::numerical(format!("{} panicked: {}", self.model.name, cause.unwrap_or("no message")))
            })??;
        Ok(Run { inputs, outputs, record })
    }
}

/// Tells which requests are the same run.
type Key = fn(&Model, &Values) -> String;

pub(crate) struct Runs {
    by_key: HashMap<String, Result<Run>>,
    key: Key,
}

impl Runs {
    pub fn execute(requests: Vec<Request>, solver: Solver) -> Self {
        let distinct = distinct(requests, key_with_defaults);
        let progress = progress_bar(distinct.len());
        let answer = |(key, request): (String, Request)| {
            progress.set_message(request.model.name);
            // No solver is asked for a reference.
            let run = if request.model.is_exact() { request.run() } else { solver(&request) };
            progress.inc(1);
            (key, run)
        };
        let by_key = distinct.into_iter().par_bridge().map(answer).collect();
        progress.finish_and_clear();
        Self { by_key, key: key_with_defaults }
    }

    /// For the thousands of small runs of a fit: our own models, on this thread, with nobody to read a warning.
    pub fn execute_here(requests: Vec<Request>) -> Self {
        let unheard = || Record { ignores_warnings: true, ..Record::default() };
        let runs =
            distinct(requests, key_as_given).into_iter().map(|(key, request)| (key, request.run_into(unheard())));
        Self { by_key: runs.collect(), key: key_as_given }
    }

    pub fn get(&self, model: &Model, inputs: &Values) -> Result<&Run> {
        match self.by_key.get(&(self.key)(model, inputs)) {
            Some(run) => run.as_ref().map_err(Error::clone),
            None => Err(Error::numerical("this run was not made")),
        }
    }
}

/// Drawn on standard error, and only if that is a terminal.
pub(crate) fn progress_bar(steps: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:40} {pos}/{len} runs, {elapsed}  {msg}");
    ProgressBar::new(steps as u64).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}

fn distinct(requests: Vec<Request>, key: Key) -> IndexMap<String, Request> {
    let mut distinct: IndexMap<String, Request> = IndexMap::new();
    for request in requests {
        let wants_pictures = request.wants_pictures;
        distinct.entry(key(request.model, &request.inputs)).or_insert(request).wants_pictures |= wants_pictures;
    }
    distinct
}

/// The same for an input that is left out and for one that is set to its default.
fn key_with_defaults(model: &Model, inputs: &Values) -> String {
    key_as_given(model, (model.complete)(inputs).as_ref().unwrap_or(inputs))
}

fn key_as_given(model: &Model, inputs: &Values) -> String {
    // A case that stands in for a model may have the name of its exact solution.
    inputs.iter().fold(format!("{:?} {}", model.role, model.name), |key, (name, value)| {
        key + " " + name + "=" + &value.to_string()
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::interface::Role;

    static BRITTLE: Model = Model {
        name: "brittle",
        summary: "",
        role: Role::Device,
        inputs: &Vec::new,
        outputs: &Vec::new,
        complete: &|given| Ok(given.clone()),
        run: |given, _| if given["x"] == Value::Number(2.0) { panic!("at two") } else { Ok(given.clone()) },
    };

    #[test]
    fn a_panic_loses_no_other_run() {
        let at = |x: f64| Values::from([("x".to_owned(), Value::Number(x))]);
        let runs = Runs::execute([1.0, 2.0, 3.0].map(|x| Request::new(&BRITTLE, at(x))).into(), &Request::run);
        assert_eq!(runs.get(&BRITTLE, &at(2.0)).err().unwrap().to_string(), "brittle panicked: at two");
        for x in [1.0, 3.0] {
            assert_eq!(runs.get(&BRITTLE, &at(x)).unwrap().outputs, at(x));
        }
    }
}
