//! `case.toml` as it is written. docs/cases.md explains each key.

use indexmap::IndexMap;
use serde::de::{self, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};
use toml::{Spanned, Table};

use super::topic::{Dimension, Physics, SolverKind};
use crate::suite::terms::{Evidence, ReferenceKind, Relation, ToleranceBasis};

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct CaseFile {
    /// Checked before the rest is read, since a later format may have other keys.
    #[serde(rename = "format")]
    _format: Option<u32>,
    pub title: String,
    pub model: Option<Spanned<String>>,
    pub exact: Option<Spanned<String>>,
    pub problem: Option<Spanned<ProblemSpec>>,
    pub source: Source,
    #[serde(default)]
    pub about: String,
    #[serde(default)]
    pub bias_and_scatter: bool,
    #[serde(default)]
    pub slow_model: bool,
    #[serde(default)]
    pub inputs: IndexMap<String, Spanned<Declared>>,
    pub calibration: Option<Spanned<Calibration>>,
    #[serde(default)]
    pub table: Vec<Spanned<TableSpec>>,
    #[serde(default)]
    pub field: Vec<Spanned<super::field::FieldSpec>>,
    #[serde(default)]
    pub convergence: Vec<Spanned<StudySpec>>,
    #[serde(default)]
    pub figure: Vec<Spanned<FigureSpec>>,
    #[serde(default)]
    pub curve: Vec<Spanned<CurveSpec>>,
    #[serde(default)]
    pub defect: Vec<Spanned<DefectSpec>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Source {
    pub authors: String,
    pub title: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub year: Option<u16>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub doi: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub url: Option<String>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct ProblemSpec {
    pub statement: Option<String>,
    pub statement_file: Option<String>,
    pub drawing: Option<String>,
    pub tests: Option<String>,
    pub dimension: Option<Dimension>,
    #[serde(default)]
    pub physics: Vec<Physics>,
    #[serde(default)]
    pub suits: Vec<SolverKind>,
    #[serde(default)]
    pub files: Vec<String>,
    #[serde(default)]
    pub inputs: IndexMap<String, QuantitySpec>,
    #[serde(default)]
    pub outputs: IndexMap<String, QuantitySpec>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a unit and a meaning, such as { unit = \"m\", about = \"…\" }")]
pub(super) struct QuantitySpec {
    #[serde(default)]
    pub unit: String,
    #[serde(default)]
    pub about: String,
    #[serde(default)]
    pub array: bool,
    pub default: Option<toml::Value>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct DefectSpec {
    pub id: String,
    pub title: String,
    #[serde(default)]
    pub printed: String,
    #[serde(default)]
    pub corrected: String,
    pub proof: String,
    #[serde(default)]
    pub checks: Vec<String>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an input with its basis, such as { value = 1, basis = \"stated\" }")]
pub(crate) struct Declared {
    pub(super) value: toml::Value,
    pub basis: Basis,
    #[serde(default)]
    pub why: String,
    #[serde(default)]
    pub on: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Basis {
    Stated,
    Assumed,
    Calibrated,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Calibration {
    pub fit: IndexMap<String, FitRange>,
    pub on: Vec<String>,
    pub why: String,
    pub starts: Option<usize>,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct FitRange {
    pub start: f64,
    pub min: f64,
    pub max: f64,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct TableSpec {
    pub id: Option<String>,
    pub title: Option<String>,
    #[serde(default)]
    pub about: String,
    pub kind: ReferenceKind,
    pub evidence: Option<Evidence>,
    pub source: Option<Source>,
    pub counts_as: Option<String>,
    pub counts_by: Option<String>,
    #[serde(default)]
    pub inputs: Table,
    pub unit: Option<String>,
    #[serde(default, deserialize_with = "tolerance")]
    pub tolerance: Option<ToleranceSpec>,
    pub tolerance_basis: Option<ToleranceBasis>,
    pub profile: Option<ProfileSpec>,
    #[serde(default)]
    pub relation: Relation,
    pub noise: Option<f64>,
    pub noise_floor: Option<f64>,
    pub x: Option<String>,
    #[serde(default)]
    pub labels: Vec<String>,
    pub external: Option<bool>,
    #[serde(default)]
    pub optional: bool,
    #[serde(default)]
    pub awkward: bool,
    pub proof: Option<ProofSpec>,
    pub complex: Option<String>,
    pub converged: Option<ConvergedSpec>,
    pub multiplicity: Option<String>,
    #[serde(default)]
    pub mistake: Vec<MistakeSpec>,

    pub each: Option<String>,
    pub file: Option<String>,
    pub rows: Option<Vec<Spanned<Table>>>,
    pub grid: Option<IndexMap<String, Vec<toml::Value>>>,

    pub compare: Option<String>,
    pub arithmetic: Option<String>,
    pub refusal: Option<String>,
    pub warning: Option<String>,
    #[serde(default)]
    pub runs: IndexMap<String, Table>,
    #[serde(default)]
    pub select: Vec<String>,

    pub reference: Option<String>,
    pub value: Option<String>,
    pub formula: Option<String>,
    pub against: Option<Table>,
    pub against_compare: Option<String>,
    pub against_exact: Option<String>,

    #[serde(default)]
    pub erratum: Vec<Spanned<ErratumSpec>>,
    #[serde(default)]
    pub differs: Vec<Spanned<DiffersSpec>>,
    #[serde(default)]
    pub undetermined: Vec<Spanned<UndeterminedSpec>>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ProofSpec {
    pub route: String,
    pub relative: f64,
    #[serde(default)]
    pub of_peak: f64,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ConvergedSpec {
    pub(super) column: Option<String>,
    pub(super) value: Option<String>,
    /// The relative accuracy that is asked of a solver which states none.
    pub aim: f64,
    pub why: String,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct MistakeSpec {
    pub formula: String,
    pub cause: String,
}

#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct ToleranceSpec {
    pub absolute: Option<toml::Value>,
    pub relative: Option<f64>,
    pub of_peak: Option<f64>,
    pub last_digits: Option<f64>,
    #[serde(alias = "tolerance_basis")]
    pub basis: Option<ToleranceBasis>,
    pub why: String,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct ProfileSpec {
    #[serde(default)]
    pub by: Vec<String>,
    pub rms: Option<ToleranceSpec>,
    pub worst: Option<ToleranceSpec>,
}

/// Reads the word "printed-digits" or a table.
fn tolerance<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<ToleranceSpec>, D::Error> {
    struct WordOrTable;
    impl<'de> Visitor<'de> for WordOrTable {
        type Value = ToleranceSpec;

        fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str("\"printed-digits\", or a tolerance with its reason: { relative = 0.01, why = \"…\" }")
        }

        fn visit_str<E: de::Error>(self, word: &str) -> Result<ToleranceSpec, E> {
            if word != "printed-digits" {
                return Err(E::invalid_value(de::Unexpected::Str(word), &self));
            }
            let why = "the figures are rounded to the digits printed".to_owned();
            Ok(ToleranceSpec { last_digits: Some(0.5), why, ..ToleranceSpec::default() })
        }

        fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<ToleranceSpec, A::Error> {
            ToleranceSpec::deserialize(de::value::MapAccessDeserializer::new(map))
        }
    }
    deserializer.deserialize_any(WordOrTable).map(Some)
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct ErratumSpec {
    #[serde(default)]
    pub at: Table,
    pub corrected: toml::Value,
    pub proof: Option<String>,
    pub defect: Option<String>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct DiffersSpec {
    #[serde(default)]
    pub at: Table,
    pub why: String,
    pub within: Option<f64>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct UndeterminedSpec {
    #[serde(default)]
    pub at: Table,
    pub missing: String,
    #[serde(default)]
    pub plausible: Vec<Table>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct StudySpec {
    pub id: String,
    pub title: Option<String>,
    #[serde(default)]
    pub about: String,
    pub evidence: Option<Evidence>,
    pub tolerance_basis: Option<ToleranceBasis>,
    pub compare: String,
    pub unit: Option<String>,
    #[serde(default)]
    pub inputs: Table,
    pub refine: IndexMap<String, Vec<toml::Value>>,
    pub ratio: Option<f64>,
    #[serde(default)]
    pub at: Table,
    #[serde(default)]
    pub select: Vec<String>,
    pub against: Option<Table>,
    pub against_compare: Option<String>,
    pub formula: Option<String>,
    pub order: Option<f64>,
    #[serde(default)]
    pub relation: Relation,
    pub tolerance: Option<OrderTolerance>,
    pub gci: Option<GciBound>,
    pub extrapolated: Option<LimitTolerance>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct LimitTolerance {
    pub relative: f64,
    pub why: String,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct OrderTolerance {
    pub absolute: f64,
    pub why: String,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct GciBound {
    pub below: f64,
    pub why: String,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct FigureSpec {
    pub id: String,
    pub title: String,
    #[serde(default)]
    pub about: String,
    #[serde(default)]
    pub inputs: Table,
    pub only: Option<Vec<String>>,
    #[serde(default)]
    pub show: Vec<String>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct CurveSpec {
    pub id: String,
    pub title: String,
    #[serde(default)]
    pub about: String,
    #[serde(default)]
    pub inputs: Table,
    pub x: String,
    pub range: Option<RangeSpec>,
    pub values: Option<Vec<f64>>,
    #[serde(default)]
    pub log_x: bool,
    #[serde(default)]
    pub log_y: bool,
    pub y: String,
    pub unit: Option<String>,
    pub label: Option<String>,
    #[serde(default)]
    pub runs: IndexMap<String, Table>,
    #[serde(default)]
    pub series: Vec<SeriesSpec>,
    #[serde(default)]
    pub over: Vec<String>,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct RangeSpec {
    pub from: f64,
    pub to: f64,
    pub points: usize,
}

#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct SeriesSpec {
    pub label: String,
    #[serde(default)]
    pub inputs: Table,
    pub y: Option<String>,
}
