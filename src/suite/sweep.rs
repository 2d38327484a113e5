//! Runs a model at every combination of some inputs. A journal lets an interrupted sweep go on.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::Write;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use rayon::iter::{ParallelBridge, ParallelIterator};
use serde::{Deserialize, Serialize};

use super::runs::{Request, progress_bar};
use super::shard::{Part, Shard, fingerprint};
use crate::error::{ErrorExt, require};
use crate::interface::{Model, Value, Values, with_overrides};
use crate::io::atomic::cannot_write;
use crate::io::digits::round_to;
use crate::io::inputs::{self, Files, values_to_json};
use crate::{Error, Result};

pub(crate) const FORMAT: u32 = 1;
const MOST_POINTS: usize = 1_000_000;

/// The points that a sweep is to run.
pub(crate) struct Plan {
    pub model: &'static Model,
    /// With the defaults.
    fixed: Values,
    /// Those of `fixed` that the user gave.
    given: Values,
    axes: Vec<(String, Vec<Value>)>,
}

/// What `--json` prints, and what is stored beside the tables.
#[derive(Serialize, Deserialize)]
pub(crate) struct Sweep {
    format: u32,
    pub model: String,
    /// Those that are not swept.
    pub inputs: serde_json::Value,
    /// The last key changes fastest.
    pub keys: Vec<String>,
    pub points: Vec<SweepPoint>,
    pub shard: Option<Part>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct SweepPoint {
    /// Its place in the whole sweep, from 0.
    pub number: usize,
    pub inputs: serde_json::Value,
    /// Empty if there is an `error`.
    pub outputs: serde_json::Value,
    pub warnings: Vec<String>,
    /// One for each warning. A sweep that an earlier release stored has none.
    #[serde(default)]
    pub warning_codes: Vec<String>,
    pub error: Option<String>,
    #[serde(default)]
    pub error_code: Option<String>,
}

impl Plan {
    /// Each of `axes` is `key=start:stop:step` or `key=[a,b,c]`.
    pub fn new(model: &'static Model, given: &Values, axes: &[String], files: &dyn Files) -> Result<Self> {
        let mut plan = Self { model, fixed: (model.complete)(given)?, given: given.clone(), axes: Vec::new() };
        for axis in axes {
            let failed = |error: Error| error.at(format_args!("--sweep {axis}"));
            let (key, text) =
                axis.split_once('=').ok_or_else(|| failed(Error::input("expected key=start:stop:step")))?;
            let key = model.key(key);
            require!(plan.axes.iter().all(|(other, _)| other != key), "`{key}` is swept twice");
            let values = axis_values(text).map_err(failed)?;
            require!(plan.size() * values.len() <= MOST_POINTS, "the sweep has more than {MOST_POINTS} points");
            let values =
                values.into_iter().map(|value| inputs::resolve(model, key, value, files)).collect::<Result<_>>();
            plan.axes.push((key.to_owned(), values.map_err(failed)?));
            plan.fixed.remove(key);
        }
        Ok(plan)
    }

    fn size(&self) -> usize {
        self.axes.iter().map(|(_, values)| values.len()).product()
    }

    /// Covers the model, which inputs were given, and each value as `describe` has it.
    fn fingerprint(&self, describe: fn(&Value) -> String) -> String {
        let axes = self.axes.iter().flat_map(|(key, values)| values.iter().map(move |value| (key, value)));
        let values = self.fixed.iter().chain(axes).map(|(key, value)| format!("{key}={}", describe(value)));
        fingerprint([self.model.name.to_owned()].into_iter().chain(self.given.keys().cloned()).chain(values))
    }

    /// Which part of this work `shard` is.
    pub fn part(&self, shard: Shard) -> Part {
        Part { shard, plan: self.fingerprint(whole_content) }
    }

    fn point(&self, number: usize) -> SweepPoint {
        let (mut swept, mut rest) = (Values::new(), number);
        for (key, values) in self.axes.iter().rev() {
            swept.insert(key.clone(), values[rest % values.len()].clone());
            rest /= values.len();
        }
        let run = Request::new(self.model, with_overrides(&self.given, &swept)).run();
        let (error, error_code) = run.as_ref().err().map(|error| (error.to_string(), error.code().to_owned())).unzip();
        let (outputs, record) = run.map(|run| (run.outputs, run.record)).unwrap_or_default();
        SweepPoint {
            number,
            inputs: values_to_json(&swept),
            outputs: values_to_json(&outputs),
            warnings: record.warnings,
            warning_codes: record.warning_codes.into_iter().map(str::to_owned).collect(),
            error,
            error_code,
        }
    }

    /// How the name of this command's journal starts, whatever its input files hold.
    pub fn journal_prefix(&self, shard: Shard) -> String {
        let command = self.fingerprint(Value::to_string);
        format!("{}-sweep.{command}-{}-of-{}.", self.model.name, shard.index, shard.count)
    }

    /// The rest of the name tells what the input files hold, so that a sweep resumes only its own work.
    pub fn journal_name(&self, part: &Part) -> String {
        format!("{}{}.journal", self.journal_prefix(part.shard), part.plan)
    }

    /// Computes the points that `journal` does not hold yet. Also gives the number that it did hold.
    pub fn run(&self, shard: Shard, journal: &Path) -> Result<(Sweep, usize)> {
        let failed = cannot_write(journal);
        let is_mine = |number: &usize| *number < self.size() && shard.holds(*number);
        // A line that was cut short is no JSON, and its point is computed again.
        let written = fs::read(journal).unwrap_or_default();
        let done =
            written.split(|byte| *byte == b'\n').filter_map(|line| serde_json::from_slice::<SweepPoint>(line).ok());
        let mut points: BTreeMap<usize, SweepPoint> =
            done.map(|point| (point.number, point)).filter(|(n, _)| is_mine(n)).collect();
        let resumed = points.len();

        let file = Mutex::new(File::options().create(true).append(true).open(journal).map_err(&failed)?);
        let pending: Vec<usize> =
            (0..self.size()).filter(|number| is_mine(number) && !points.contains_key(number)).collect();
        let progress = progress_bar(pending.len());
        let compute = |number: usize| {
            let point = self.point(number);
            let line = format!("\n{}", serde_json::to_string(&point)?);
            file.lock().unwrap_or_else(PoisonError::into_inner).write_all(line.as_bytes())?;
            progress.inc(1);
            Ok((number, point))
        };
        let computed: std::io::Result<Vec<_>> = pending.into_iter().par_bridge().map(compute).collect();
        progress.finish_and_clear();
        points.extend(computed.map_err(failed)?);

        let sweep = Sweep {
            format: FORMAT,
            model: self.model.name.to_owned(),
            inputs: values_to_json(&self.fixed),
            keys: self.axes.iter().map(|(key, _)| key.clone()).collect(),
            points: points.into_values().collect(),
            shard: None,
        };
        Ok((sweep, resumed))
    }
}

impl Sweep {
    /// What a single run would have given.
    pub fn merged(shards: impl IntoIterator<Item = Self>) -> Option<Self> {
        let mut whole = shards.into_iter().reduce(|mut whole, shard| {
            whole.points.extend(shard.points);
            whole
        })?;
        whole.points.sort_by_key(|point| point.number);
        Some(Self { shard: None, ..whole })
    }
}

/// All that a model sees of a value. For a file that is every heading, unit and number, but not its path.
fn whole_content(value: &Value) -> String {
    let content = format!("{value:?}");
    match value {
        Value::Absent | Value::Number(_) | Value::Flag(_) | Value::Text(_) | Value::List(_) => content,
        _ => content.replacen(&format!("{:?}", value.to_string()), "", 1),
    }
}

fn axis_values(text: &str) -> Result<Vec<Value>> {
    if let Value::List(values) = inputs::from_text(text) {
        require!(!values.is_empty(), "the list is empty");
        return Ok(values);
    }
    let numbers: Option<Vec<f64>> =
        text.split(':').map(|part| part.trim().parse().ok().filter(|x: &f64| x.is_finite())).collect();
    let Some(&[start, stop, step]) = numbers.as_deref() else {
        return Err(Error::input("expected three finite numbers, start:stop:step, or a list, [a,b,c]"));
    };
    let steps = (stop - start) / step;
    require!(step != 0.0 && steps >= 0.0, "a step of {step} does not lead from {start} to {stop}");
    require!(steps < MOST_POINTS as f64, "the sweep has more than {MOST_POINTS} points");
    // Rounding keeps 0.1 + 0.2 at 0.3, and the allowance keeps `stop` in.
    let floor = (1e-14 * start.abs().max(stop.abs())).min(1e-3 * step.abs());
    Ok((0..=(steps + 1e-9) as usize).map(|k| Value::Number(round_to(start + k as f64 * step, floor))).collect())
}
