//! How another solver's results differ from fieldproof's by convention: in the time factor, and in a plane model's depth.

use crate::interface::{Entry, Value};
use crate::io::table::Quantity;
use crate::suite::case::{Case, Dimension};
use crate::units;

/// These are per metre at a point, and not per metre of a model's depth.
const LOCAL_WORDS: [&str; 6] = ["field", "potential", "gradient", "cutoff", "attenuation", "wavenumber"];
const LOCAL_UNITS: [&str; 4] = ["1/m", "rad/m", "Np/m", "dB/m"];

#[derive(Clone, Copy, Debug, Default, clap::Args)]
pub(crate) struct Conventions {
    /// The sign in your solver's time factor [default: plus]
    #[arg(long, value_name = "SIGN")]
    pub time_factor: Option<TimeFactor>,
    /// Your plane model's depth, such as 0.1 or 100mm. The results that a case wants per metre are divided by it
    #[arg(long, value_name = "LENGTH", value_parser = parse_depth)]
    pub depth: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum TimeFactor {
    /// exp(+jωt), as in fieldproof
    Plus,
    /// exp(−iωt), so that each imaginary part has the other sign
    Minus,
}

impl Conventions {
    /// What to multiply the solver's `output` by, for its time factor.
    pub fn sign(self, output: &str) -> f64 {
        if self.time_factor == Some(TimeFactor::Minus) && is_imaginary_part(output) { -1.0 } else { 1.0 }
    }

    /// An output of the solver's, as the case wants it.
    pub fn converted(self, case: &Case, output: &Entry, value: &Value) -> Value {
        let depth = self.depth.filter(|_| is_per_depth(case, output.name, output.unit));
        scaled(value.clone(), self.sign(output.name) / depth.unwrap_or(1.0))
    }
}

/// Whether an output changes its sign with the time factor.
pub(super) fn is_imaginary_part(output: &str) -> bool {
    output.split('_').any(|word| ["im", "reactance", "susceptance"].contains(&word))
}

/// Whether an output is that of one metre of a body without end.
pub(super) fn is_per_depth(case: &Case, output: &str, unit: &str) -> bool {
    let is_local = LOCAL_UNITS.contains(&unit) || output.split('_').any(|word| LOCAL_WORDS.contains(&word));
    unit.ends_with("/m") && !is_local && case.dimension().is_none_or(|dimension| dimension == Dimension::Plane)
}

pub(super) fn scaled(value: Value, factor: f64) -> Value {
    match value {
        Value::Number(number) => Value::Number(factor * number),
        Value::List(items) => Value::List(items.into_iter().map(|item| scaled(item, factor)).collect()),
        other => other,
    }
}

fn parse_depth(text: &str) -> Result<f64, String> {
    let in_metres = |length: Quantity| {
        let factor = if length.unit.is_empty() { 1.0 } else { units::factor(length.unit, "m").ok()? };
        (length.value.im == 0.0).then_some(factor * length.value.re)
    };
    let depth = Quantity::read(text).and_then(in_metres).filter(|depth| *depth > 0.0 && depth.is_finite());
    depth.ok_or_else(|| "expected a length above 0, in metres or with its unit, such as 0.1 or 100mm".to_owned())
}
