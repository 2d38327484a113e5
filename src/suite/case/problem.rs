//! A problem that is stated for any solver, and so needs no model of ours.

use indexmap::IndexMap;

use super::schema::{ProblemSpec, QuantitySpec};
use super::topic::{Dimension, Physics, SolverKind};
use super::{ROUTE, placeholders};
use crate::error::{ErrorExt, require, unknown};
use crate::interface::{ANY, Entry, Kind, Model, Role, Value, Values};
use crate::io::inputs::{Files, from_toml};
use crate::suite::library::CaseFolder;
use crate::{Error, Result};

/// Columns that tables and templates use for themselves.
const RESERVED: [&str; 6] = ["id", "index", "unit", "value", "output", "evidence"];

pub(crate) struct Problem {
    /// Markdown.
    pub statement: String,
    /// A dimensioned drawing, as SVG.
    pub drawing: Option<String>,
    /// What the problem tests, in a few words.
    pub tests: Option<String>,
    pub dimension: Option<Dimension>,
    pub physics: Vec<Physics>,
    pub suits: Vec<SolverKind>,
    /// The files in the case's folder that a solver needs.
    pub files: Vec<String>,
    /// The physical inputs. A solver is asked about no others.
    pub inputs: Vec<Entry>,
    pub outputs: Vec<Entry>,
    /// The value of each input where neither the case nor a row sets one.
    pub defaults: Values,
}

impl Problem {
    /// With a model of our `own`, the problem's inputs and outputs are some of that model's. With only an `exact`
    /// solution they are all of that one's inputs, and those of its outputs that are listed, if any are.
    pub(super) fn load(
        folder: &CaseFolder,
        spec: &ProblemSpec,
        own: Option<&Model>,
        exact: Option<&Model>,
    ) -> Result<Self> {
        let model = own.or(exact);
        let statement = match (&spec.statement, &spec.statement_file) {
            (Some(text), None) => text.clone(),
            (None, Some(file)) => folder.text(file)?,
            _ => return Err(Error::input("a problem has exactly one of `statement` and `statement_file`")),
        };
        require!(!statement.trim().is_empty(), "the problem's statement is empty");
        require!(
            exact.is_some() || !spec.outputs.is_empty(),
            "a problem needs an output, such as outputs.loss_w = {{ unit = \"W\" }}"
        );
        spec.files.iter().try_for_each(|file| folder.read(file).map(drop))?;
        let drawing = spec.drawing.as_ref().map(|file| folder.text(file)).transpose()?;
        require!(drawing.as_ref().is_none_or(|text| text.contains("<svg")), "the `drawing` must be an SVG file");

        let mut defaults = Values::new();
        for (name, input) in &spec.inputs {
            require!(!spec.outputs.contains_key(name), "`{name}` is both an input and an output");
            require!(
                model.is_none() || input.default.is_none(),
                "`{name}` has its model's default: set it in [inputs]"
            );
            let default = input.default.as_ref().map_or(Ok(Value::Absent), from_toml);
            defaults.insert(name.clone(), default.map_err(|error| error.at(name))?);
        }
        require!(spec.outputs.values().all(|output| output.default.is_none()), "an output has no `default`");
        let mut inputs = entries("input", &spec.inputs, model.map(|model| (model.inputs)()))?;
        let mut outputs = entries("output", &spec.outputs, model.map(|model| (model.outputs)()))?;
        if let Some(exact) = exact {
            let all = (exact.inputs)();
            if let Some(stray) = inputs.iter().find(|entry| exact.input(entry.name).is_none()) {
                let error = unknown("input", stray.name, all.iter().map(|entry| entry.name));
                return Err(error.at(format_args!("the exact solution `{}`", exact.name)));
            }
            if own.is_none() {
                let is_further = |entry: &Entry| !spec.inputs.contains_key(entry.name) && entry.name != ROUTE;
                inputs.extend(all.into_iter().filter(is_further));
            }
            if outputs.is_empty() {
                outputs = (exact.outputs)();
                outputs.retain(|entry| own.is_none_or(|own| own.output(entry.name).is_some()));
            }
        }
        Ok(Self {
            inputs,
            outputs,
            tests: spec.tests.clone(),
            dimension: spec.dimension,
            physics: spec.physics.clone(),
            suits: spec.suits.clone(),
            statement: statement.trim().to_owned(),
            files: spec.files.clone(),
            drawing,
            defaults,
        })
    }

    /// Writes the `inputs` of an exact solution into the placeholders of the statement, the drawing and the meanings.
    pub(super) fn fill_in(&mut self, exact: &Model, inputs: &Values) -> Result<()> {
        for (what, text) in [("the statement", Some(&mut self.statement)), ("the drawing", self.drawing.as_mut())] {
            if let Some(text) = text {
                *text = placeholders::fill(text, exact, inputs).map_err(|error| error.at(what))?;
            }
        }
        for entry in self.inputs.iter_mut().chain(&mut self.outputs) {
            entry.meaning = leak(&placeholders::fill(entry.meaning, exact, inputs).map_err(|e| e.at(entry.name))?);
        }
        Ok(())
    }

    pub fn has_input(&self, name: &str) -> bool {
        self.inputs.iter().any(|entry| entry.name == name)
    }

    pub fn has_output(&self, name: &str) -> bool {
        self.outputs.iter().any(|entry| entry.name == name)
    }
}

/// Stands in for a model, so that tables can be read. It lives as long as the program, as real models do.
pub(super) fn stand_in(
    name: &str,
    title: &str,
    problem: Option<&Problem>,
    exact: Option<&'static Model>,
) -> Option<&'static Model> {
    let (inputs, outputs) = match problem {
        Some(problem) => (problem.inputs.clone(), problem.outputs.clone()),
        None => ((exact?.inputs)(), (exact?.outputs)()),
    };
    let defaults = problem.map(|problem| problem.defaults.clone()).unwrap_or_default();
    let complete = move |given: &Values| {
        let mut values = defaults.clone();
        for (name, value) in given {
            let known = || defaults.keys().map(String::as_str);
            ANY.check(value).map_err(|error| error.at(name))?;
            *values.get_mut(name).ok_or_else(|| unknown("input", name, known()))? = value.clone();
        }
        Ok(values)
    };
    Some(Box::leak(Box::new(Model {
        name: leak(name),
        summary: leak(title),
        role: Role::Device,
        inputs: Box::leak(Box::new(move || inputs.clone())),
        outputs: Box::leak(Box::new(move || outputs.clone())),
        complete: exact.map_or(Box::leak(Box::new(complete)), |exact| exact.complete),
        run: |_, _| Err(Error::input("this case has no built-in model: run it with --solver").coded("needs-solver")),
    })))
}

fn entries(what: &str, specs: &IndexMap<String, QuantitySpec>, of_model: Option<Vec<Entry>>) -> Result<Vec<Entry>> {
    let entry = |(name, spec): (&String, &QuantitySpec)| {
        let Some(of_model) = &of_model else { return own_entry(what, name, spec) };
        let found = of_model.iter().find(|entry| entry.name == name);
        let found = found.ok_or_else(|| unknown(what, name, of_model.iter().map(|entry| entry.name)))?;
        let is_same = spec.unit.is_empty() || crate::units::factor(&spec.unit, found.unit).is_ok_and(|f| f == 1.0);
        require!(is_same, "the model's {what} `{name}` is in `{}`, and not in `{}`", found.unit, spec.unit);
        let meaning = if spec.about.is_empty() { found.meaning } else { leak(&spec.about) };
        Ok(Entry { meaning, scope: "", alias: "", ..found.clone() })
    };
    specs.iter().map(entry).collect()
}

fn own_entry(what: &str, name: &str, spec: &QuantitySpec) -> Result<Entry> {
    let is_word = name.starts_with(char::is_alphabetic) && name.chars().all(|c| c.is_alphanumeric() || c == '_');
    require!(is_word, "the {what} {name:?} must start with a letter, and hold only letters, digits and `_`");
    require!(!RESERVED.contains(&name), "tables have a column `{name}` of their own: call the {what} something else");
    let kind = if spec.array { Kind::List(Box::new(Kind::Number), None) } else { Kind::Number };
    Ok(Entry {
        name: leak(name),
        meaning: leak(&spec.about),
        unit: leak(&spec.unit),
        kind,
        limits: ANY,
        scope: "",
        alias: "",
    })
}

fn leak(text: &str) -> &'static str {
    text.to_owned().leak()
}
