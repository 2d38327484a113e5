//! Judges the whole fields that another solver hands in.

mod answers;
mod exact;
mod findings;
mod source;
mod verdict;

use fieldproof_fields::judge::{Space, is_section_enough};

pub(crate) use answers::{Answers, KEY};
pub(crate) use findings::Findings;
pub(crate) use source::{Source, length_unit, symmetry};
pub(crate) use verdict::FieldCheck;

use crate::Result;
use crate::error::{ErrorExt, unknown};
use crate::interface::{Values, with_overrides};
use crate::io::inputs::from_text;
use crate::io::table::Quantity;
use crate::suite::case::{Case, WholeField};
use crate::suite::demands::Demands;
use crate::suite::measure::joint_name;
use crate::{Error, units};

/// What is demanded of the tables and studies alone. It is `None` if only fields are demanded.
pub(crate) fn without_fields(case: &Case, demands: &Demands) -> Option<Demands> {
    let mut rest = demands.clone();
    rest.tables.retain(|id| case.fields.iter().all(|field| field.name != *id));
    (demands.tables.is_empty() || !rest.tables.is_empty()).then_some(rest)
}

/// The field of this name, or the complex one of which it names a part.
pub(crate) fn named<'c>(case: &'c Case, name: &str) -> Result<&'c WholeField> {
    let joint = ["re", "im"].into_iter().find_map(|part| joint_name(name, part));
    let found = case
        .fields
        .iter()
        .find(|field| field.name == name || (field.kind.is_complex && joint.as_ref() == Some(&field.name)));
    found.ok_or_else(|| match case.fields.is_empty() {
        true => {
            Error::input(format!("`{}` has no exact field, so it judges only numbers", case.name)).coded("no-field")
        }
        false => unknown("field", name, case.fields.iter().map(|field| field.name.as_str())),
    })
}

/// Points that are spread over the field's domain, from about `count` in its box.
pub(crate) fn sample_points(field: &WholeField, inputs: &Values, count: usize) -> Result<Vec<[f64; 3]>> {
    let mut domain = field.extent.least_domain(inputs)?;
    if !is_section_enough(&domain, &exact::of(field, inputs)) {
        domain = field.extent.domain(inputs, Space::Volume, [[0.0; 3]; 2])?;
    }
    Ok(domain.spread(count))
}

/// The inputs of the exact solution, with those that a user has `set`, and what had to be assumed of the others.
pub(crate) fn inputs_with(field: &WholeField, set: &[(String, String)]) -> Result<(Values, Vec<String>)> {
    let (exact, mut given) = (field.exact, Values::new());
    for (name, text) in set {
        let entry = exact.input(name).ok_or_else(|| unknown("input", name, field.plain.keys().map(String::as_str)))?;
        let value = match Quantity::read(text).filter(|own| !own.unit.is_empty()) {
            Some(own) => from_text(&(own.value.re * units::factor(own.unit, entry.unit)?).to_string()),
            None => from_text(text),
        };
        given.insert(entry.name.to_owned(), value);
    }
    let open: Vec<&String> = field.varied().filter(|name| !given.contains_key(*name)).collect();
    let mut whole = (exact.complete)(&with_overrides(&field.plain, &given))?;
    whole.retain(|name, _| field.plain.contains_key(name));
    let assumed =
        open.iter().map(|name| format!("{name} is {}: give another value with --set", whole[*name])).collect();
    Ok((whole, assumed))
}
