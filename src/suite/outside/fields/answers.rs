//! The fields that a solver names in its answers.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use serde::Deserialize;

use super::{FieldCheck, Source, length_unit, named, symmetry};
use crate::error::{ErrorExt, require};
use crate::interface::{Value, Values, with_overrides};
use crate::suite::case::{Case, WholeField};
use crate::suite::demands::Demands;
use crate::suite::evaluate::Prepared;
use crate::suite::judge::UNSUPPORTED;
use crate::suite::outside::assess::Assessment;
use crate::suite::outside::conventions::Conventions;
use crate::suite::runs::{Request, Run, Solver};
use crate::{Error, Result};

/// In an answer. Among the outputs of a run, it holds that part of the answer as text.
pub(crate) const KEY: &str = "fields";

/// One entry under [`KEY`].
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    file: PathBuf,
    #[serde(alias = "arrays")]
    array: Words,
    length_unit: Option<Words>,
    step: Option<usize>,
    symmetry: Option<Words>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a name, or a list of names")]
enum Words {
    One(String),
    Number(f64),
    Several(Vec<Words>),
}

/// The sources of one answer, by the names that it gives them.
type Sources = BTreeMap<String, Result<Source>>;

/// What a solver has answered so far in one case, by the inputs of each call.
#[derive(Default)]
pub(crate) struct Answers(Mutex<HashMap<String, Result<Sources>>>);

impl Answers {
    /// `inputs` are those that the solver was told. A file is looked for in the call's `folder`, and then in the working directory.
    pub fn record(&self, inputs: &Values, run: &Result<Run>, folder: &Path) {
        let sources = run.as_ref().map_err(|cause| cause.clone().coded(UNSUPPORTED)).and_then(|run| {
            let Some(Value::Text(text)) = run.outputs.get(KEY) else { return Ok(Sources::new()) };
            let entries: BTreeMap<String, serde_json::Value> = serde_json::from_str(text).map_err(malformed)?;
            Ok(entries.into_iter().map(|(name, entry)| (name, source(entry, folder))).collect())
        });
        self.0.lock().unwrap_or_else(PoisonError::into_inner).insert(key(inputs), sources);
    }

    /// The sources of a call, unless it has not been made, or another call has named one of its files too.
    fn of(&self, inputs: &Values, is_fresh: bool) -> Option<Result<Sources>> {
        let (all, own) = (self.0.lock().unwrap_or_else(PoisonError::into_inner), key(inputs));
        let files = |sources: &Result<Sources>| -> Vec<PathBuf> {
            sources.iter().flat_map(BTreeMap::values).flatten().map(|source| source.file.clone()).collect()
        };
        let named = files(all.get(&own)?);
        let is_shared =
            all.iter().any(|(other, sources)| *other != own && files(sources).iter().any(|file| named.contains(file)));
        all.get(&own).filter(|_| is_fresh || !is_shared).cloned()
    }

    /// Judges the fields that are demanded. `solver` must make its call anew, and [record](Self::record) it.
    ///
    /// It is called only where a field's table was not asked for, or where several calls have written to one file.
    pub fn assess(
        &self,
        prepared: &Prepared,
        demands: &Demands,
        conventions: Conventions,
        solver: Solver,
    ) -> Result<Assessment> {
        let (case, mut assessment, mut last_call) = (prepared.case, Assessment::default(), None);
        let fields = case.fields.iter().enumerate().filter(|(_, field)| demands.includes(&field.name));
        let mut checks = Vec::new();
        for (place, field) in fields {
            for (number, setting) in field.settings.iter().enumerate() {
                let inputs = case.posed((case.model.complete)(&with_overrides(&prepared.inputs, &setting.row))?);
                checks.push((
                    key(&inputs),
                    inputs,
                    (place, number),
                    FieldCheck::new(case, field, &setting.exact, demands),
                ));
            }
        }
        checks.sort_by(|a, b| a.0.cmp(&b.0));
        let mut outcomes = BTreeMap::new();
        for (call, inputs, order, check) in checks {
            let sources = self.of(&inputs, last_call.as_ref() == Some(&call)).or_else(|| {
                // The call has the name that it has when a table makes it.
                let whole = (case.model.complete)(&inputs).ok().filter(|_| case.needs_solver);
                let _ = solver(&Request::new(case.model, whole.unwrap_or_else(|| inputs.clone())));
                last_call = Some(call);
                self.of(&inputs, true)
            });
            let sources = sources.unwrap_or_else(|| Ok(Sources::new()));
            assessment.diagnoses.extend(sources.iter().flat_map(|own| strays(case, own)));
            let source = sources.and_then(|sources| source_of(check.field, &sources));
            let judged = source.and_then(|source| check.judge(&source, conventions, false, true));
            let own = judged.unwrap_or_else(|cause| Assessment {
                outcomes: vec![check.outcome(Err(cause))],
                diagnoses: Vec::new(),
            });
            assessment.diagnoses.extend(own.diagnoses);
            outcomes.insert(order, own.outcomes);
        }
        assessment.diagnoses.sort();
        assessment.diagnoses.dedup();
        assessment.outcomes.extend(outcomes.into_values().flatten());
        Ok(assessment)
    }
}

fn key(inputs: &Values) -> String {
    format!("{inputs:?}")
}

fn malformed(cause: impl std::fmt::Display) -> Error {
    Error::input(format!("a field is given as {{\"file\": \"u.vtu\", \"array\": \"u\"}}: {cause}"))
}

fn source(entry: serde_json::Value, folder: &Path) -> Result<Source> {
    let Entry { file, array, length_unit: unit, step, symmetry: stated } =
        serde_json::from_value(entry).map_err(malformed)?;
    Ok(Source {
        file: Some(folder.join(&file)).filter(|own| own.exists()).unwrap_or(file),
        arrays: array.joined(),
        length_unit: unit.map(|unit| length_unit(&unit.joined())).transpose().map_err(malformed)?,
        symmetry: stated.map(|own| symmetry(&own.joined())).transpose().map_err(malformed)?.unwrap_or_default(),
        step,
        ..Source::default()
    })
}

/// A complex field may also come as its two parts, each under its own name.
fn source_of(field: &WholeField, sources: &Sources) -> Result<Source> {
    match (
        sources.get(&field.name),
        &field.parts.iter().filter_map(|part| sources.get(part.name)).collect::<Vec<_>>()[..],
    ) {
        (Some(whole), _) | (None, &[whole]) => whole.clone(),
        (None, [real, imaginary]) => {
            let (real, imaginary) = ((*real).clone()?, (*imaginary).clone()?);
            require!(real.file == imaginary.file, "the two parts of a complex field must be in one file");
            Ok(Source { arrays: format!("{},{}", real.arrays, imaginary.arrays), ..real })
        }
        _ => Err(Error::numerical("the solver does not hand in this field").coded(UNSUPPORTED)),
    }
}

/// A sentence for each field that the case does not know.
fn strays(case: &Case, sources: &Sources) -> Vec<String> {
    let causes = sources.keys().filter_map(|name| named(case, name).err());
    causes.map(|cause| format!("{}: the solver hands in a field that is not judged: {cause}", case.name)).collect()
}

impl Words {
    fn joined(&self) -> String {
        match self {
            Self::One(word) => word.clone(),
            Self::Number(number) => number.to_string(),
            Self::Several(words) => words.iter().map(Self::joined).collect::<Vec<_>>().join(","),
        }
    }
}
