//! From a model's outputs to the number that is compared.

use super::formula::{Formula, Variable};
use super::row::{Pick, Row};
use super::runs::{Request, Run, Runs};
use crate::error::{ErrorExt, require};
use crate::interface::{Entry, Kind, Model, Record, Value, Values, with_overrides};
use crate::{Error, Result};

#[derive(Clone)]
pub(crate) struct Measure {
    pub model: &'static Model,
    pub formula: Formula,
    /// From the unit of a plain output to `unit`.
    pub scale: f64,
    pub unit: String,
    /// Further runs by name, each with the inputs that it changes.
    pub runs: Vec<(String, Values)>,
    /// The outputs that identify an element of an array.
    pub select: Vec<String>,
    /// If set, the result is whether the run says this, and `formula` only names it.
    pub message: Option<Message>,
    /// If set, the result is complex: `formula` is the output of its real part, and this that of its imaginary part.
    pub imaginary: Option<&'static str>,
}

/// What a run may say in place of its outputs, or beside them: the message's code, or some of its words.
#[derive(Clone)]
pub(crate) enum Message {
    Refusal(String),
    Warning(String),
}

impl Message {
    /// Of the result, and of the column that holds its reference.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Refusal(_) => "refused",
            Self::Warning(_) => "warned",
        }
    }

    /// A run that fails for another cause says nothing about the limit that is being tried.
    fn is_said_by(&self, run: Result<&Run>) -> Result<bool> {
        match (self, run) {
            (Self::Refusal(_), Ok(_)) => Ok(false),
            (Self::Refusal(words), Err(error)) if error.code() == words || error.to_string().contains(words) => {
                Ok(true)
            }
            (Self::Warning(words), Ok(run)) => {
                let Record { warnings, warning_codes, .. } = &run.record;
                Ok(warning_codes.contains(&words.as_str()) || warnings.iter().any(|warning| warning.contains(words)))
            }
            (_, Err(error)) => Err(error),
        }
    }
}

impl Measure {
    /// 1 where the run says `message`, and 0 where it does not.
    pub fn of_message(model: &'static Model, message: Message) -> Result<Self> {
        let (Message::Refusal(words) | Message::Warning(words)) = &message;
        require!(!words.trim().is_empty(), "give the message's code, or some of the words that it must hold");
        let (formula, message) = (Formula::parse(message.name())?, Some(message));
        Ok(Self {
            model,
            formula,
            scale: 1.0,
            unit: String::new(),
            runs: Vec::new(),
            select: Vec::new(),
            message,
            imaginary: None,
        })
    }

    /// The result as the case writes it.
    pub fn name(&self) -> String {
        let formula = self.formula.to_string();
        self.imaginary.and_then(|_| joint_name(&formula, "re")).unwrap_or(formula)
    }

    /// The output, if the result is one whole output of one run.
    pub fn plain_output(&self) -> Option<Entry> {
        let variable = self.formula.as_variable().filter(|own| own.run.is_none() && own.element.is_none())?;
        self.model.output(&variable.name)
    }

    /// The output that holds the imaginary part, if `row` asks for that.
    pub fn imaginary_for(&self, row: &Row) -> Option<&'static str> {
        self.imaginary.filter(|_| row.pick.as_ref().is_some_and(|pick| pick.is_imaginary))
    }

    /// What `evaluate` gives for a plain output, where the run is at hand.
    pub fn of_run(&self, run: &Run, row: &Row) -> Result<Vec<f64>> {
        Ok(self.output(run, &self.formula.variables()[0], row)?.into_iter().map(|x| self.scale * x).collect())
    }

    /// The size of the whole vector or complex number, if `row` picks a component of one.
    pub fn size_in(&self, run: &Run, row: &Row) -> Option<f64> {
        let whole = &row.pick.as_ref().filter(|pick| pick.whole.len() > 1 || self.imaginary.is_some())?.whole;
        let mut size: f64 = 0.0;
        for name in [self.formula.variables()[0].name.as_str()].into_iter().chain(self.imaginary) {
            size = run.outputs.get(name)?.numbers().get(whole.clone())?.iter().fold(size, |size, x| size.hypot(*x));
        }
        Some(self.scale * size)
    }

    /// Checks, without running anything, that each name is an output, a column or an input.
    pub fn check_names(&self, row: &Row, inputs: &Values) -> Result<()> {
        let is_given = |variable: &&Variable| self.message.is_none() && !self.is_output(variable);
        for variable in self.formula.variables().iter().filter(is_given) {
            variable.given(row, inputs)?;
        }
        self.select.iter().try_for_each(|column| row.number(column).map(drop))?;
        row.text("index").map_or(Ok(()), |_| row.index().map(drop))
    }

    /// The unit to which a reference is converted. A formula has none unless the case gives it one.
    pub fn stated_unit(&self) -> Option<&str> {
        Some(&*self.unit).filter(|unit| !unit.is_empty())
    }

    /// Whether a plain output is one number, or `row` picks one of it.
    pub fn gives_one_number(&self, row: &Row) -> bool {
        let is_array = |variable: &&Variable| {
            variable.element.is_none()
                && self.model.output(&variable.name).is_some_and(|entry| matches!(entry.kind, Kind::List(..)))
        };
        let is_picked = row.pick.is_some() || !self.select.is_empty() || row.text("index").is_some();
        is_picked || self.formula.as_variable().filter(is_array).is_none()
    }

    /// The runs that `evaluate` will look up.
    pub fn requests(&self, inputs: &Values) -> Vec<Request> {
        let further = self.runs.iter().map(|(_, changes)| with_overrides(inputs, changes));
        [inputs.clone()].into_iter().chain(further).map(|inputs| Request::new(self.model, inputs)).collect()
    }

    /// One number, or one for each element where the result is an array and `row` picks none.
    pub fn evaluate(&self, runs: &Runs, inputs: &Values, row: &Row) -> Result<Vec<f64>> {
        if let Some(message) = &self.message {
            return Ok(vec![f64::from(u8::from(message.is_said_by(runs.get(self.model, inputs))?))]);
        }
        let own = runs.get(self.model, inputs)?;
        let value = |variable: &Variable| {
            let further = self.runs.iter().find(|(name, _)| variable.run.as_ref() == Some(name));
            match further {
                Some((_, changes)) => {
                    self.output(runs.get(self.model, &with_overrides(inputs, changes))?, variable, row)
                }
                None if self.is_output(variable) => self.output(own, variable, row),
                // The run's own input, which `against` may have changed from the row's.
                None if own.inputs.contains_key(&variable.name) => {
                    Ok(vec![variable.given(&Row::default(), &own.inputs)?])
                }
                None => Ok(vec![variable.given(row, &own.inputs)?]),
            }
        };
        let values = self.formula.variables().iter().map(value).collect::<Result<Vec<_>>>()?;
        let length = values.iter().map(Vec::len).max().unwrap_or(1);
        if length == 0 || values.iter().any(|value| value.len() != 1 && value.len() != length) {
            return Err(Error::numerical(format!("the arrays of `{}` are empty or unequally long", self.formula)));
        }
        let element = |k: usize| values.iter().map(|value| value[k.min(value.len() - 1)]).collect::<Vec<_>>();
        Ok((0..length).map(|k| self.scale * self.formula.evaluate(&element(k))).collect())
    }

    /// As `evaluate`, where only one number makes sense.
    pub fn scalar(&self, runs: &Runs, inputs: &Values, row: &Row) -> Result<f64> {
        single(&self.evaluate(runs, inputs, row)?)
    }

    /// The variables of the formula that a solver gives.
    pub fn outputs(&self) -> impl Iterator<Item = &Variable> {
        self.formula.variables().iter().filter(|variable| self.is_output(variable))
    }

    /// Whether every output that enters the result is zero.
    pub fn has_only_zeros(&self, runs: &Runs, inputs: &Values, row: &Row) -> bool {
        self.outputs().all(|variable| {
            let changes = self.runs.iter().find(|(name, _)| variable.run.as_ref() == Some(name));
            let run = runs.get(self.model, &with_overrides(inputs, changes.map_or(&Values::new(), |own| &own.1)));
            run.and_then(|run| self.output(run, variable, row)).is_ok_and(|values| values.iter().all(|x| *x == 0.0))
        })
    }

    fn is_output(&self, variable: &Variable) -> bool {
        self.model.output(&variable.name).is_some()
    }

    fn output(&self, run: &Run, variable: &Variable, row: &Row) -> Result<Vec<f64>> {
        let name = self.imaginary_for(row).unwrap_or(&variable.name);
        match run.outputs.get(name) {
            Some(value @ (Value::Number(_) | Value::List(_))) if let Some(pick) = &row.pick => {
                picked(name, value, pick)
            }
            Some(Value::Number(number)) => Ok(vec![*number]),
            Some(Value::Flag(flag)) => Ok(vec![f64::from(u8::from(*flag))]),
            Some(list @ Value::List(_)) => {
                let element = variable.element.map_or_else(|| self.element(run, row), |element| Ok(Some(element)))?;
                Variable { element, ..variable.clone() }.element_of(list.numbers())
            }
            _ => Err(Error::numerical(format!("the solver gave no `{name}`"))),
        }
    }

    /// The element that `row` picks, counted from 1.
    fn element(&self, run: &Run, row: &Row) -> Result<Option<usize>> {
        let identity = |name: &String| match run.outputs.get(name) {
            Some(list @ Value::List(_)) => Some((list.numbers(), row.number(name).ok()?)),
            _ => None,
        };
        let identities: Option<Vec<(Vec<f64>, f64)>> = self.select.iter().map(identity).collect();
        let Some(identities) = identities.filter(|identities| !identities.is_empty()) else {
            return row.text("index").map(|_| row.index()).transpose();
        };
        let matches = |k: &usize| identities.iter().all(|(values, wanted)| values.get(*k) == Some(wanted));
        match (0..identities[0].0.len()).filter(matches).collect::<Vec<_>>()[..] {
            [k] => Ok(Some(k + 1)),
            [] => Err(Error::numerical(format!("missing: no element has this row's {}", self.select.join(" and ")))),
            _ => Err(Error::numerical(format!(
                "spurious: several elements have this row's {}",
                self.select.join(" and ")
            ))),
        }
    }
}

fn picked(name: &str, value: &Value, pick: &Pick) -> Result<Vec<f64>> {
    let numbers = value.numbers();
    let element = numbers.get(pick.element).filter(|_| pick.length.is_none_or(|length| length == numbers.len()));
    element.map(|element| vec![*element]).ok_or_else(|| {
        let (found, wanted) = (numbers.len(), pick.length.unwrap_or(pick.whole.end));
        Error::numerical(format!("`{name}` has {found} numbers, where {wanted} are asked for"))
    })
}

pub(crate) fn single(values: &[f64]) -> Result<f64> {
    match values {
        [value] => Ok(*value),
        _ => Err(Error::input(format!("the result has {} elements: pick one by `index`", values.len()))),
    }
}

/// The name of a complex output, if `name` is that of its `part`: `field_t` for `field_re_t` and `re`.
pub(crate) fn joint_name(name: &str, part: &str) -> Option<String> {
    let mut words: Vec<&str> = name.split('_').collect();
    words.remove(words.iter().skip(1).position(|word| *word == part)? + 1);
    Some(words.join("_"))
}
