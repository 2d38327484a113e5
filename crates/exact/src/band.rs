//! A solution of one frequency, asked for a whole band in one call.

use crate::Result;
use crate::error::{ErrorExt, require};
use crate::interface::{Entry, Inputs, Kind, Outputs, Parameter, Record, Value, Values, compute_checked};

const ONE: &str = "frequency_hz";
const BAND: &str = "frequencies_hz";

/// Declares an exact solution as `model!` does, with the further input `frequencies_hz`. Where that is given, it takes
/// the place of `frequency_hz`, and each output is a list with one item for each frequency.
macro_rules! banded_model {
    ($name:literal, $summary:literal, $compute:path) => {
        #[doc = $summary]
        ///
        /// # Errors
        /// An input is impossible or beyond its limits.
        pub fn solve(input: &Input) -> $crate::Result<fieldproof_core::Solution<Output>> {
            let mut record = $crate::interface::Record::default();
            $crate::interface::compute_checked($compute, input, &mut record).map(|output| record.into_solution(output))
        }

        #[cfg(not(test))]
        fieldproof_core::inventory::submit! {
            $crate::interface::Model {
                name: $name,
                summary: $summary,
                role: $crate::interface::Role::Exact,
                inputs: &$crate::band::entries::<Input>,
                outputs: &<Output as $crate::interface::Outputs>::entries,
                complete: &$crate::band::completed::<Input>,
                run: |given, record| $crate::band::run($compute, given, record),
            }
        }
    };
}
pub(crate) use banded_model;

pub(crate) fn entries<I: Inputs>() -> Vec<Entry> {
    let mut entries = I::entries();
    if let Some(place) = entries.iter().position(|entry| entry.name == ONE) {
        let meaning =
            "A band, in place of `frequency_hz`. Each output is then a list, with one item for each frequency.";
        let kind = Kind::List(Box::new(Kind::Number), None);
        entries.insert(place + 1, Entry { name: BAND, meaning, kind, ..entries[place].clone() });
    }
    entries
}

/// Exactly one of the frequency and the band is set.
pub(crate) fn completed<I: Inputs>(given: &Values) -> Result<Values> {
    let (others, band) = apart::<I>(given)?;
    let mut values = I::completed(&others)?;
    if band.is_some() {
        values.insert(ONE.to_owned(), Value::Absent);
    }
    values.insert(BAND.to_owned(), band.to_value());
    Ok(values)
}

pub(crate) fn run<I: Inputs, O: Outputs>(
    compute: fn(&I, &mut Record) -> Result<O>,
    given: &Values,
    record: &mut Record,
) -> Result<Values> {
    let (others, band) = apart::<I>(given)?;
    let mut input = I::from_values(&others)?;
    let Some(band) = band else {
        let output = compute_checked(compute, &input, record)?;
        return Ok(if record.wants_arrays { output.into_packed() } else { output.values() });
    };
    let mut at = |frequency: &f64| {
        input.set(ONE, &Value::Number(*frequency))?;
        let output = compute_checked(compute, &input, record);
        Ok(output.map_err(|error| error.at(format_args!("at {} Hz", Value::Number(*frequency))))?.values())
    };
    let each: Vec<Values> = band.iter().map(&mut at).collect::<Result<_>>()?;
    let listed = |entry: Entry| {
        let items: Vec<Value> = each.iter().map(|outputs| outputs[entry.name].clone()).collect();
        let is_given = items.iter().any(|item| *item != Value::Absent);
        (entry.name.to_owned(), if is_given { Value::List(items) } else { Value::Absent })
    };
    Ok(O::entries().into_iter().map(listed).collect())
}

/// The solution's own inputs, and the band if there is one.
fn apart<I: Inputs>(given: &Values) -> Result<(Values, Option<Vec<f64>>)> {
    let mut others = given.clone();
    let band = others.remove(BAND).unwrap_or(Value::Absent);
    let band = Option::<Vec<f64>>::from_value(&band).map_err(|error| error.at(BAND))?;
    if let Some(band) = &band {
        require!(!band.is_empty(), "`{BAND}` holds no frequency");
        let limits = I::entries().into_iter().filter(|entry| entry.name == ONE).map(|entry| entry.limits);
        limits.into_iter().try_for_each(|limits| band.check(&limits)).map_err(|error| error.at(BAND))?;
        others.remove(ONE);
    }
    Ok((others, band))
}
