//! What every part of a case needs while it is read.

use std::cell::RefCell;
use std::collections::HashMap;

use indexmap::IndexMap;
use toml::Spanned;

use super::schema::CaseFile;
use crate::Result;
use crate::error::{ErrorExt, require, unknown};
use crate::interface::{Entry, Kind, Model, Value, Values, with_overrides};
use crate::io::inputs::{self, line_of};
use crate::suite::formula::Formula;
use crate::suite::library::{CASE_FILE, CaseFolder};
use crate::suite::measure::{Measure, joint_name};
use crate::suite::row::Row;

pub(super) struct Context<'a> {
    pub folder: &'a CaseFolder,
    /// The text of case.toml, in which an error's line is counted.
    pub text: &'a str,
    /// That text, parsed.
    pub file: &'a CaseFile,
    pub model: &'static Model,
    pub exact: Option<&'static Model>,
    /// The case's own inputs.
    pub inputs: Values,
    /// The input that each name and word stand for. A file that many rows name is thus read once.
    pub resolved: RefCell<HashMap<[String; 2], Value>>,
}

impl Context<'_> {
    /// The file and line at which `item` is written.
    pub fn place<T>(&self, item: &Spanned<T>) -> String {
        format!("{}:{}", self.folder.path_of(CASE_FILE), line_of(self.text, item.span().start))
    }

    /// Reads `item`. An error gets the item's place, unless it has a more exact one in this case already.
    pub fn within<'i, T, R>(&self, item: &'i Spanned<T>, read: impl FnOnce(&'i T) -> Result<R>) -> Result<R> {
        let placed = |error: &crate::Error| error.to_string().starts_with(&self.folder.path_of(""));
        read(item.get_ref()).map_err(|error| if placed(&error) { error } else { error.at(self.place(item)) })
    }

    pub fn each<T, R>(&self, items: &[Spanned<T>], mut read: impl FnMut(&T) -> Result<R>) -> Result<Vec<R>> {
        items.iter().map(|item| self.within(item, &mut read)).collect()
    }

    pub fn input(&self, name: &str, value: &toml::Value) -> Result<Value> {
        self.resolve(name, inputs::from_toml(value).map_err(|error| error.at(name))?)
    }

    /// The name under which an input is kept, given either of its names.
    pub fn key(&self, name: &str) -> String {
        self.model.key(name).to_owned()
    }

    fn resolve(&self, name: &str, value: Value) -> Result<Value> {
        let Value::Text(word) = &value else { return inputs::resolve(self.model, name, value, self.folder) };
        let key = [name.to_owned(), word.clone()];
        if let Some(known) = self.resolved.borrow().get(&key) {
            return Ok(known.clone());
        }
        let resolved = inputs::resolve(self.model, name, value, self.folder)?;
        self.resolved.borrow_mut().insert(key, resolved.clone());
        Ok(resolved)
    }

    pub fn inputs(&self, table: &toml::Table) -> Result<Values> {
        table.iter().map(|(name, value)| Ok((self.key(name), self.input(name, value)?))).collect()
    }

    /// The inputs that the cells of `row` set.
    pub fn row_inputs(&self, row: &Row) -> Result<Values> {
        let set = row.filled().filter(|(name, _)| self.model.input(name).is_some());
        set.map(|(name, text)| Ok((self.key(name), self.resolve(name, inputs::from_text(text))?))).collect()
    }

    /// Every input of the model, with the case's own and then `changes` in place of the defaults.
    pub fn completed(&self, changes: &Values) -> Result<Values> {
        (self.model.complete)(&with_overrides(&self.inputs, changes))
    }

    /// The measure `own`, taken of another model.
    pub fn measure_of(&self, model: &'static Model, own: &Measure) -> Result<Measure> {
        require!(own.runs.is_empty(), "an exact solution gives no reference for a result of several `runs`");
        let other = Context { model, inputs: Values::new(), resolved: RefCell::default(), ..*self };
        let measure = other.measure(&own.name(), own.stated_unit(), &IndexMap::new(), &own.select);
        measure.map_err(|error| error.at(format_args!("the exact solution `{}`", model.name)))
    }

    /// The measure for the formula `text`, with its unit: `unit` if one is given, or that of a plain output.
    pub fn measure(
        &self,
        text: &str,
        unit: Option<&str>,
        runs: &IndexMap<String, toml::Table>,
        select: &[String],
    ) -> Result<Measure> {
        let outputs = (self.model.outputs)();
        let pair = complex_pair(&outputs, text.trim());
        let formula = Formula::parse(pair.map_or(text, |[real, _]| real))?;
        let output = |name: &str| {
            let found = outputs.iter().find(|entry| entry.name == name);
            found.ok_or_else(|| unknown("output", name, outputs.iter().map(|entry| entry.name)))
        };
        for name in select {
            require!(matches!(output(name)?.kind, Kind::List(..)), "`select` needs arrays, and `{name}` is none");
        }
        for variable in formula.variables() {
            if let Some(run) = &variable.run {
                if !runs.contains_key(run) {
                    return Err(unknown("run", run, runs.keys().map(String::as_str)));
                }
                output(&variable.name)?;
            }
        }
        if let (Some(first), false) =
            (formula.variables().first(), formula.variables().iter().any(|variable| output(&variable.name).is_ok()))
        {
            output(&first.name)?;
        }
        require!(!formula.variables().is_empty(), "`{text}` uses no output of the model");

        let own_unit =
            formula.as_variable().map(|variable| output(&variable.name)).transpose()?.map(|entry| entry.unit);
        let scale = match (own_unit, unit) {
            (Some(own), Some(wanted)) => crate::units::factor(own, wanted)?,
            _ => 1.0,
        };
        Ok(Measure {
            model: self.model,
            unit: unit.or(own_unit).unwrap_or_default().to_owned(),
            runs: runs.iter().map(|(name, table)| Ok((name.clone(), self.inputs(table)?))).collect::<Result<_>>()?,
            select: select.to_vec(),
            message: None,
            imaginary: pair.map(|[_, imaginary]| imaginary),
            formula,
            scale,
        })
    }
}

/// The outputs that hold the real and the imaginary part of the complex output `name`, if it is no output itself.
fn complex_pair(outputs: &[Entry], name: &str) -> Option<[&'static str; 2]> {
    let part =
        |part: &str| outputs.iter().map(|entry| entry.name).find(|own| joint_name(own, part).as_deref() == Some(name));
    Some([part("re")?, part("im")?]).filter(|_| outputs.iter().all(|entry| entry.name != name))
}
