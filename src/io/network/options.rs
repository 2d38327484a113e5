//! The option line of a Touchstone file, such as `# GHz S MA R 50`.

use num_complex::Complex64;

use super::number;
use crate::Result;
use crate::error::{ErrorExt, require, unknown};

/// How the two numbers of an entry are written.
#[derive(Clone, Copy)]
pub(super) enum Form {
    Parts,
    Polar,
    Decibels,
}

impl Form {
    pub fn entry(self, first: f64, second: f64) -> Result<Complex64> {
        let entry = match self {
            Self::Parts => Complex64::new(first, second),
            Self::Polar => Complex64::from_polar(first, second.to_radians()),
            Self::Decibels => Complex64::from_polar(10_f64.powf(first / 20.0), second.to_radians()),
        };
        require!(entry.norm() < 1e100, "the pair {first:e} and {second:e} is no finite number");
        Ok(entry)
    }
}

pub(super) struct Options {
    pub unit_hz: f64,
    /// One of s, y, z, g and h.
    pub parameter: char,
    pub form: Form,
    /// One for all ports, or one for each. scikit-rf writes none where its comments give them.
    pub reference_ohm: Vec<f64>,
}

impl Default for Options {
    fn default() -> Self {
        Self { unit_hz: 1e9, parameter: 's', form: Form::Polar, reference_ohm: vec![50.0] }
    }
}

impl Options {
    /// `text` follows the `#`, and is in lower case. Its words may come in any order.
    pub fn parse(text: &str) -> Result<Self> {
        const WORDS: [&str; 14] = ["hz", "khz", "mhz", "ghz", "thz", "s", "y", "z", "g", "h", "ri", "ma", "db", "r"];
        let (mut options, mut words) = (Self::default(), text.split_whitespace().peekable());
        while let Some(word) = words.next() {
            match word {
                "hz" => options.unit_hz = 1.0,
                "khz" => options.unit_hz = 1e3,
                "mhz" => options.unit_hz = 1e6,
                "ghz" => options.unit_hz = 1e9,
                "thz" => options.unit_hz = 1e12,
                "s" | "y" | "z" | "g" | "h" => options.parameter = char::from(word.as_bytes()[0]),
                "ri" => options.form = Form::Parts,
                "ma" => options.form = Form::Polar,
                "db" => options.form = Form::Decibels,
                "r" => {
                    let values = std::iter::from_fn(|| words.next_if(|word| !word.starts_with(char::is_alphabetic)));
                    options.reference_ohm = values.map(resistance).collect::<Result<_>>()?;
                }
                _ => return Err(unknown("option", &word.chars().take(40).collect::<String>(), WORDS)),
            }
        }
        Ok(options)
    }
}

pub(super) fn resistance(text: &str) -> Result<f64> {
    let value = number(text).map_err(|error| error.at("the reference resistance"))?;
    require!(value > 0.0 && value.is_finite(), "a reference resistance must be finite and above 0, not {value}");
    Ok(value)
}
