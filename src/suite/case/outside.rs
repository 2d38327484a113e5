//! What a table says for other solvers' sake: converged values, known mistakes, and the parts of a complex result.

use indexmap::IndexMap;

use super::names::check_name;
use super::schema::{ConvergedSpec, MistakeSpec, TableSpec};
use super::table::Table;
use crate::error::{ErrorExt, require};
use crate::suite::formula::Formula;
use crate::suite::row::Row;
use crate::suite::terms::{ReferenceKind, Relation};
use crate::{Error, Result};

/// The result that a common mistake leads to, up to a constant factor.
pub(crate) struct Mistake {
    pub formula: Formula,
    pub cause: String,
}

impl Mistake {
    pub(super) fn load(spec: &MistakeSpec) -> Result<Self> {
        require!(!spec.cause.trim().is_empty(), "a mistake needs its `cause`");
        Ok(Self { formula: Formula::parse(&spec.formula)?, cause: spec.cause.clone() })
    }
}

pub(super) fn converged_terms(spec: &TableSpec) -> Result<Option<ConvergedSpec>> {
    let Some(converged) = &spec.converged else { return Ok(None) };
    let is_measured = spec.kind == ReferenceKind::Measured && spec.relation == Relation::Equal;
    require!(is_measured, "only a measured value, and no bound, can have a `converged` one beside it");
    require!(
        converged.column.is_some() != converged.value.is_some(),
        "`converged` has exactly one of `column` and `value`"
    );
    require!(converged.aim > 0.0 && converged.aim < 1.0, "the `aim` of `converged` is above 0 and below 1");
    require!(!converged.why.trim().is_empty(), "`converged` must say in `why` which two solvers agree on it");
    Ok(Some(converged.clone()))
}

/// A row whose cell is empty has no converged value.
pub(super) fn converged_value(spec: &ConvergedSpec, row: &Row) -> Result<Option<f64>> {
    let number = |text: &str| {
        let found = text.trim().parse().ok().filter(|value: &f64| value.is_finite());
        found.ok_or_else(|| Error::input(format!("the converged value `{text}` is not a number")))
    };
    spec.column.as_deref().map_or(spec.value.as_deref(), |column| row.text(column)).map(number).transpose()
}

/// The two parts of each complex result must have the same rows.
pub(super) fn check_complex(tables: &[Table]) -> Result<()> {
    let mut pairs: IndexMap<&String, Vec<&Table>> = IndexMap::new();
    for (id, table) in tables.iter().filter_map(|table| Some((table.complex.as_ref()?, table))) {
        pairs.entry(id).or_default().push(table);
    }
    for (id, parts) in pairs {
        check_name("id", id)?;
        require!(tables.iter().all(|table| table.id != *id), "the id `{id}` is used twice");
        let [real, imaginary] = parts[..] else {
            return Err(Error::input(format!(
                "complex = \"{id}\" belongs on two tables: the real part, and the imaginary"
            )));
        };
        let shape = |table: &Table| {
            let rows: Vec<String> = table.checks.iter().map(|check| check.id[table.id.len()..].to_owned()).collect();
            (rows, table.unit.clone(), table.kind, table.relation, table.profile.as_ref().map(|own| own.by.clone()))
        };
        require!(
            shape(real) == shape(imaginary) && real.relation == Relation::Equal,
            "the two parts of `{id}` must have the same rows, curves, unit and kind, and no `relation`"
        );
    }
    Ok(())
}
