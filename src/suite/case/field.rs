//! The whole fields that a case holds another solver to, and the domain of each.

use std::sync::Arc;

use fieldproof_fields::judge::{Freedom, Kind as FieldKind};
use indexmap::IndexMap;
use serde::Deserialize;

use super::against::shared_inputs;
use super::context::Context;
use super::extent::Extent;
use super::table::Table;
use crate::error::{ErrorExt, require, unknown};
use crate::interface::{Entry, Kind, Model, Values, with_overrides};
use crate::io::inputs::from_toml;
use crate::suite::measure::joint_name;
use crate::suite::terms::ToleranceBasis;
use crate::{Error, Result};

/// The input of an exact solution that lists the points at which its fields are wanted.
pub(crate) const POINTS: &str = "points_m";

/// One `[[field]]` as it is written.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct FieldSpec {
    table: Names,
    #[serde(default)]
    at: toml::Table,
    calls: Option<usize>,
    #[serde(default)]
    settings: toml::Table,
    partner: Option<toml::Table>,
    #[serde(rename = "box")]
    pub sides: IndexMap<String, [toml::Value; 2]>,
    #[serde(default)]
    pub within: Vec<String>,
    #[serde(default)]
    pub regions: IndexMap<String, Vec<String>>,
    #[serde(default)]
    pub singular: Vec<String>,
    compare: IndexMap<String, ComparisonSpec>,
}

#[derive(Debug, Deserialize)]
#[serde(untagged, expecting = "the id of a table, or a list of them")]
enum Names {
    One(String),
    Several(Vec<String>),
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct ComparisonSpec {
    relative: f64,
    why: String,
    #[serde(alias = "tolerance_basis")]
    basis: Option<ToleranceBasis>,
    up_to: Option<UpTo>,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
enum UpTo {
    Constant,
    Factor,
}

pub(crate) struct WholeField {
    /// That of the exact solution's output, or the joint name of a complex pair. Its checks' ids start with it.
    pub name: String,
    pub exact: &'static Model,
    /// The output, or the real and the imaginary one.
    pub parts: Vec<Entry>,
    pub kind: FieldKind,
    /// The most that the relative L2 error may be.
    pub tolerance: f64,
    pub why: String,
    pub basis: ToleranceBasis,
    pub freedom: Freedom,
    /// The inputs that turn a mode into the other of its degenerate pair.
    pub partner: Option<Values>,
    pub extent: Arc<Extent>,
    /// The inputs of the exact solution where no table, row or user sets any.
    pub plain: Values,
    pub settings: Arc<Vec<Setting>>,
}

/// One set of inputs at which a solver's field is judged.
pub(crate) struct Setting {
    /// The inputs that the table's row sets.
    pub row: Values,
    /// All the inputs of the exact solution, apart from its points.
    pub exact: Values,
}

impl WholeField {
    pub(super) fn load(context: &Context, spec: &FieldSpec, tables: &[Table]) -> Result<Vec<Self>> {
        let exact = context.exact.filter(|exact| exact.input(POINTS).is_some());
        let exact = exact
            .ok_or_else(|| Error::input(format!("a [[field]] needs an `exact` solution that takes `{POINTS}`")))?;
        require!(!spec.compare.is_empty(), "a [[field]] needs an output to `compare`");
        let (settings, extent) = (Arc::new(settings(context, spec, exact, tables)?), Arc::new(Extent::load(spec)?));
        settings.iter().try_for_each(|setting| extent.least_domain(&setting.exact).map(drop))?;
        let plain = inputs_for(context, spec, exact, &Values::new())?;
        let partner = spec.partner.as_ref().map(|changes| exact_inputs(exact, changes)).transpose()?;

        let field = |(name, own): (&String, &ComparisonSpec)| {
            require!(own.relative > 0.0 && own.relative < 1.0, "`relative` of `{name}` is above 0 and below 1");
            require!(!own.why.trim().is_empty(), "the tolerance of `{name}` needs its reason in `why`");
            let (parts, kind) = outputs(exact, name)?;
            let freedom = match own.up_to {
                None => Freedom::Fixed,
                Some(UpTo::Constant) => Freedom::Constant,
                Some(UpTo::Factor) => Freedom::Factor,
            };
            require!(partner.is_none() || freedom == Freedom::Factor, "a `partner` needs up_to = \"factor\"");
            Ok(Self {
                name: name.clone(),
                tolerance: own.relative,
                why: own.why.clone(),
                basis: own.basis.unwrap_or(ToleranceBasis::Judgement),
                partner: partner.clone(),
                extent: extent.clone(),
                plain: plain.clone(),
                settings: settings.clone(),
                exact,
                parts,
                kind,
                freedom,
            })
        };
        spec.compare.iter().map(field).collect()
    }

    pub fn unit(&self) -> &'static str {
        self.parts[0].unit
    }

    pub fn meaning(&self) -> String {
        let complex = if self.kind.is_complex { " The imaginary part goes with it." } else { "" };
        let open = match self.freedom {
            Freedom::Fixed => "",
            Freedom::Constant => " Any constant may be added.",
            Freedom::Factor => " It may have any factor.",
        };
        format!("{}{complex}{open}", self.parts[0].meaning.trim())
    }

    /// The inputs that are not the same in all its settings.
    pub fn varied(&self) -> impl Iterator<Item = &String> {
        let first = &self.settings[0].exact;
        first.keys().filter(move |name| self.settings.iter().any(|own| own.exact.get(*name) != first.get(*name)))
    }

    /// The id of its check for these inputs of the exact solution.
    pub fn id(&self, inputs: &Values) -> String {
        let varied: Vec<&String> = self.varied().collect();
        let telling =
            inputs.iter().filter(|(name, value)| varied.contains(name) || self.plain.get(*name) != Some(*value));
        telling.fold(self.name.clone(), |id, (name, value)| format!("{id}/{name}={value}"))
    }
}

fn exact_inputs(exact: &Model, table: &toml::Table) -> Result<Values> {
    let input = |(name, value): (&String, _)| Ok((exact.key(name).to_owned(), from_toml(value)?));
    let inputs = table.iter().map(input).collect::<Result<Values>>()?;
    (exact.complete)(&inputs).map(|_| inputs)
}

/// The inputs of the exact solution, apart from its points, where a row sets these.
fn inputs_for(context: &Context, spec: &FieldSpec, exact: &Model, row: &Values) -> Result<Values> {
    let mut shared = shared_inputs(context.model, exact, &with_overrides(&context.inputs, row));
    shared.remove(POINTS);
    let mut inputs = (exact.complete)(&with_overrides(&shared, &exact_inputs(exact, &spec.settings)?))?;
    inputs.remove(POINTS);
    Ok(inputs)
}

/// One for each problem that the rows of the field's tables pose.
fn settings(context: &Context, spec: &FieldSpec, exact: &'static Model, tables: &[Table]) -> Result<Vec<Setting>> {
    let mut settings = Vec::<Setting>::new();
    let ids = match &spec.table {
        Names::One(id) => std::slice::from_ref(id),
        Names::Several(ids) => ids,
    };
    for id in ids {
        let table = tables.iter().find(|table| table.id == *id);
        for check in &table.ok_or_else(|| unknown("table", id, tables.iter().map(|table| table.id.as_str())))?.checks {
            if !check.row.is_at(&spec.at)? || settings.last().is_some_and(|last| last.row == check.inputs) {
                continue;
            }
            let inputs = inputs_for(context, spec, exact, &check.inputs)?;
            if settings.iter().all(|known| known.exact != inputs) {
                settings.push(Setting { row: check.inputs.clone(), exact: inputs });
            }
        }
    }
    settings.truncate(spec.calls.unwrap_or(usize::MAX));
    require!(!settings.is_empty(), "`at` and `calls` leave no row of the field's `table`");
    Ok(settings)
}

/// The outputs that hold a field, and its kind.
fn outputs(exact: &Model, name: &str) -> Result<(Vec<Entry>, FieldKind)> {
    let all = (exact.outputs)();
    let part = |part| all.iter().find(|entry| joint_name(entry.name, part).as_deref() == Some(name)).cloned();
    let parts: Vec<Entry> =
        exact.output(name).map_or_else(|| ["re", "im"].into_iter().flat_map(part).collect(), |own| vec![own]);
    let first = parts.first().ok_or_else(|| unknown("output", name, all.iter().map(|entry| entry.name)))?;
    let is_vector = match &first.kind {
        Kind::List(item, None) if **item == Kind::Number => false,
        Kind::List(item, None) if **item == Kind::List(Box::new(Kind::Number), Some(3)) => true,
        _ => {
            return Err(Error::input(format!(
                "`{name}` is no field: it must have a number or a vector for each point"
            )));
        }
    };
    let kind = FieldKind { is_vector, is_complex: parts.len() == 2 };
    Ok((parts, kind))
}
