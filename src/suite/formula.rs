//! The formulas of a case, by recursive descent. The crate exmex is not used: 0.21 gets sin(x*5*PI/12) wrong.

use std::fmt;

use super::row::Row;
use crate::error::{ErrorExt, require, unknown};
use crate::interface::Values;
use crate::{Error, Result};

/// Also bounds the depth of the recursion.
const LONGEST: usize = 1000;

type Unary = fn(f64) -> f64;
type Binary = fn(f64, f64) -> f64;

const OF_ONE: [(&str, Unary); 16] = [
    ("abs", f64::abs),
    ("sqrt", f64::sqrt),
    ("exp", f64::exp),
    ("ln", f64::ln),
    ("log10", f64::log10),
    ("sin", f64::sin),
    ("cos", f64::cos),
    ("tan", f64::tan),
    ("asin", f64::asin),
    ("acos", f64::acos),
    ("atan", f64::atan),
    ("sinh", f64::sinh),
    ("cosh", f64::cosh),
    ("tanh", f64::tanh),
    ("asinh", f64::asinh),
    ("acosh", f64::acosh),
];
const OF_TWO: [(&str, Binary); 3] = [("min", f64::min), ("max", f64::max), ("atan2", f64::atan2)];

/// `run.name[element]`, of which only the name is needed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Variable {
    pub run: Option<String>,
    pub name: String,
    /// Counted from 1.
    pub element: Option<usize>,
}

#[derive(Clone, Debug)]
pub(crate) struct Formula {
    text: String,
    root: Term,
    /// In the order in which `evaluate` takes their values.
    variables: Vec<Variable>,
}

#[derive(Clone, Debug)]
enum Term {
    Number(f64),
    Variable(usize),
    OfOne(Unary, Box<Term>),
    OfTwo(Binary, Box<[Term; 2]>),
}

impl Formula {
    pub fn parse(text: &str) -> Result<Self> {
        let parse = || {
            require!(text.len() <= LONGEST, "it is longer than {LONGEST} characters");
            let mut parser = Parser { rest: text.trim(), variables: Vec::new() };
            let root = parser.sum()?;
            require!(parser.rest.is_empty(), "`{}` is out of place", parser.rest);
            Ok(Self { text: text.trim().to_owned(), root, variables: parser.variables })
        };
        parse().map_err(|error: Error| error.at(format_args!("the formula `{text}`")))
    }

    pub fn variables(&self) -> &[Variable] {
        &self.variables
    }

    /// The variable, if the formula is nothing else.
    pub fn as_variable(&self) -> Option<&Variable> {
        self.variables.first().filter(|_| matches!(self.root, Term::Variable(_)))
    }

    pub fn evaluate(&self, values: &[f64]) -> f64 {
        self.root.evaluate(values)
    }

    /// The value of a formula of columns and inputs.
    pub fn of_row(&self, row: &Row, inputs: &Values) -> Result<f64> {
        let values = self.variables.iter().map(|variable| variable.given(row, inputs)).collect::<Result<Vec<_>>>()?;
        Ok(self.evaluate(&values))
    }

    /// The formula as a function of the variables `names` alone, in that order. All others are inputs.
    pub fn of_only(&self, names: &[&str], inputs: &Values) -> Result<impl Fn(&[f64]) -> f64 + Sync + use<>> {
        let term = |variable: &Variable| match names.iter().position(|name| *name == variable.name) {
            Some(k) => Ok(Term::Variable(k)),
            None => variable.given(&Row::default(), inputs).map(Term::Number),
        };
        let root = self.root.with(&self.variables.iter().map(term).collect::<Result<Vec<_>>>()?);
        Ok(move |values: &[f64]| root.evaluate(values))
    }
}

impl Term {
    /// With these terms in place of the variables. What is then constant is worked out.
    fn with(&self, variables: &[Term]) -> Self {
        match self {
            Self::Number(_) => self.clone(),
            Self::Variable(k) => variables[*k].clone(),
            Self::OfOne(function, argument) => match argument.with(variables) {
                Self::Number(number) => Self::Number(function(number)),
                argument => Self::OfOne(*function, Box::new(argument)),
            },
            Self::OfTwo(function, arguments) => match arguments.each_ref().map(|term| term.with(variables)) {
                [Self::Number(a), Self::Number(b)] if !a.is_nan() && !b.is_nan() => Self::Number(function(a, b)),
                arguments => Self::OfTwo(*function, Box::new(arguments)),
            },
        }
    }

    fn evaluate(&self, values: &[f64]) -> f64 {
        match self {
            Self::Number(number) => *number,
            Self::Variable(k) => values[*k],
            Self::OfOne(function, argument) => function(argument.evaluate(values)),
            Self::OfTwo(function, arguments) => match [arguments[0].evaluate(values), arguments[1].evaluate(values)] {
                // `min`, `max` and a power of 0 would pass over a NaN.
                [a, b] if a.is_nan() || b.is_nan() => f64::NAN,
                [a, b] => function(a, b),
            },
        }
    }
}

struct Parser<'t> {
    rest: &'t str,
    variables: Vec<Variable>,
}

impl Parser<'_> {
    fn takes(&mut self, sign: char) -> bool {
        self.rest.strip_prefix(sign).map(|rest| self.rest = rest.trim_start()).is_some()
    }

    fn expect(&mut self, sign: char) -> Result<()> {
        require!(self.takes(sign), "expected `{sign}` before `{}`", self.rest);
        Ok(())
    }

    fn chain(&mut self, operand: fn(&mut Self) -> Result<Term>, operators: [(char, Binary); 2]) -> Result<Term> {
        let mut left = operand(self)?;
        while let Some((_, operator)) = operators.into_iter().find(|(sign, _)| self.takes(*sign)) {
            left = Term::OfTwo(operator, Box::new([left, operand(self)?]));
        }
        Ok(left)
    }

    fn sum(&mut self) -> Result<Term> {
        self.chain(Self::product, [('+', |a, b| a + b), ('-', |a, b| a - b)])
    }

    fn product(&mut self) -> Result<Term> {
        self.chain(Self::power, [('*', |a, b| a * b), ('/', |a, b| a / b)])
    }

    /// −x^2 is −(x^2), and x^y^z is x^(y^z).
    fn power(&mut self) -> Result<Term> {
        if self.takes('-') {
            return Ok(Term::OfOne(|x| -x, Box::new(self.power()?)));
        }
        let base = self.atom()?;
        Ok(if self.takes('^') { Term::OfTwo(f64::powf, Box::new([base, self.power()?])) } else { base })
    }

    fn atom(&mut self) -> Result<Term> {
        if self.takes('(') {
            let inner = self.sum()?;
            return self.expect(')').map(|()| inner);
        }
        let text = self.rest;
        let is_number = text.starts_with(|c: char| c.is_ascii_digit() || c == '.');
        let is_exponent_sign = |at: usize, c: char| is_number && "+-".contains(c) && text[..at].ends_with(['e', 'E']);
        let ends = |&(at, c): &(usize, char)| !(c.is_alphanumeric() || "_.[]".contains(c) || is_exponent_sign(at, c));
        let (word, rest) = text.split_at(text.char_indices().find(ends).map_or(text.len(), |(at, _)| at));
        require!(!word.is_empty(), "expected a number or a name before `{rest}`");
        self.rest = rest.trim_start();
        if is_number {
            return word.parse().map(Term::Number).map_err(|_| Error::input(format!("`{word}` is not a number")));
        }
        if self.takes('(') {
            let call = self.call(word)?;
            return self.expect(')').map(|()| call);
        }
        if word == "PI" {
            return Ok(Term::Number(std::f64::consts::PI));
        }
        self.variables.push(Variable::parse(word)?);
        Ok(Term::Variable(self.variables.len() - 1))
    }

    fn call(&mut self, name: &str) -> Result<Term> {
        let first = self.sum()?;
        match (OF_ONE.iter().find(|known| known.0 == name), OF_TWO.iter().find(|known| known.0 == name)) {
            (Some((_, function)), _) => Ok(Term::OfOne(*function, Box::new(first))),
            (_, Some((_, function))) => {
                self.expect(',')?;
                Ok(Term::OfTwo(*function, Box::new([first, self.sum()?])))
            }
            _ => Err(unknown("function", name, OF_ONE.iter().map(|f| f.0).chain(OF_TWO.iter().map(|f| f.0)))),
        }
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl Variable {
    fn parse(word: &str) -> Result<Self> {
        let (path, element) = match word.strip_suffix(']').and_then(|rest| rest.split_once('[')) {
            Some((path, element)) => (path, Some(element.parse().unwrap_or(0))),
            None => (word, None),
        };
        require!(element != Some(0), "`{word}`: elements are counted from 1");
        let (run, name) = path.split_once('.').map_or((None, path), |(run, name)| (Some(run.to_owned()), name));
        Ok(Self { run, name: name.to_owned(), element })
    }

    /// The value of a column, or failing that of an input.
    pub fn given(&self, row: &Row, inputs: &Values) -> Result<f64> {
        let name = &self.name;
        require!(self.run.is_none(), "`{name}` of another run can only be used in `compare`");
        let numbers = match (row.text(name), inputs.get(name)) {
            (Some(_), _) if self.element.is_none() => vec![row.number(name)?],
            (_, Some(value)) => value.numbers(),
            _ => return Err(unknown("name", name, row.filled().map(|cell| cell.0).chain(inputs.keys().map(|k| &**k)))),
        };
        match self.element_of(numbers)?[..] {
            [number] => Ok(number),
            _ => Err(Error::input(format!("`{name}` is not one number"))),
        }
    }

    /// The variable's element of `numbers`, or all of them if it names none.
    pub fn element_of(&self, numbers: Vec<f64>) -> Result<Vec<f64>> {
        let Some(element) = self.element else { return Ok(numbers) };
        require!(element <= numbers.len(), "`{}` has {} elements, not {element}", self.name, numbers.len());
        Ok(vec![numbers[element - 1]])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::interface::Value;

    fn value(text: &str) -> Result<f64> {
        let size = Value::List(vec![Value::Number(5.0), Value::Number(7.0)]);
        let inputs = Values::from([("emf".to_owned(), Value::Number(3.0)), ("size_m".to_owned(), size)]);
        Formula::parse(text)?.of_row(&Row::default(), &inputs)
    }

    #[test]
    fn follows_the_usual_precedence() {
        let pairs = [
            ("-emf^2", -9.0),
            ("1 - emf + 2", 0.0),
            ("sin(emf*2*PI/12)", 1.0),
            ("2^emf^2*-2^-8", -2.0),
            ("12/emf*2/4", 2.0),
            ("12/emf/2", 2.0),
            ("10 - emf - 2", 5.0),
            ("2.5e-1*emf^(-1)*6", 0.5),
            ("max(-emf, -size_m[2]) + cos(PI)^2", -2.0),
        ];
        for (text, expected) in pairs {
            assert!((value(text).unwrap() - expected).abs() < 1e-14, "{text}");
        }
    }

    #[test]
    fn names_what_is_wrong() {
        let pairs = [
            ("emff", "did you mean `emf`"),
            ("sqr(emf)", "did you mean `sqrt`"),
            ("2 emf", "out of place"),
            ("(emf", "expected `)`"),
            ("size_m", "not one number"),
            ("size_m[3]", "has 2 elements"),
        ];
        for (text, cause) in pairs {
            assert!(value(text).unwrap_err().to_string().contains(cause), "{text}");
        }
    }
}
