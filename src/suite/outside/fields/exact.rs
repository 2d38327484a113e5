//! An exact solution as a function of points.

use fieldproof_fields::judge::{Exact, Sampler};

use crate::error::require;
use crate::interface::{Parameter, Record, Value, Values, with_overrides};
use crate::suite::case::{POINTS, WholeField};
use crate::suite::outside::command::is_interrupted;

pub(super) fn of(field: &WholeField, inputs: &Values) -> Exact<'static> {
    let partner = field.partner.as_ref().map(|changes| sampler(field, with_overrides(inputs, changes)));
    Exact { sampler: sampler(field, inputs.clone()), kind: field.kind, freedom: field.freedom, partner }
}

fn sampler(field: &WholeField, inputs: Values) -> Sampler<'static> {
    let (exact, components) = (field.exact, field.kind.components());
    let names: Vec<&str> = field.parts.iter().map(|entry| entry.name).collect();
    let short_way = fieldproof_exact::sampling::of(exact.name, &names);
    Box::new(move |points| {
        require!(!is_interrupted(), "the run was interrupted");
        let mut parts = match short_way {
            Some(sample) => sample(&inputs, points, &names)?,
            None => {
                let mut inputs = inputs.clone();
                inputs.insert(POINTS.to_owned(), Value::List(points.iter().map(Parameter::to_value).collect()));
                let outputs = (exact.run)(&inputs, &mut Record { ignores_warnings: true, ..Record::default() })?;
                names.iter().map(|name| flattened(&outputs[*name], Vec::new())).collect()
            }
        };
        let [real, imaginary] = &parts[..] else { return Ok(parts.swap_remove(0)) };
        let pairs = real.chunks(components).zip(imaginary.chunks(components));
        Ok(pairs.flat_map(|(real, imaginary)| real.iter().chain(imaginary)).copied().collect())
    })
}

fn flattened(value: &Value, mut numbers: Vec<f64>) -> Vec<f64> {
    match value {
        Value::List(items) => return items.iter().fold(numbers, |numbers, item| flattened(item, numbers)),
        Value::Number(number) => numbers.push(*number),
        _ => {}
    }
    numbers
}
