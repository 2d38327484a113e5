//! What each row of a table proves, and which rows use the same printed figure.

use serde::Deserialize;
use serde::de::IntoDeserializer;

use super::check::Reference;
use super::schema::TableSpec;
use super::subject::Subject;
use crate::Result;
use crate::error::{require, unknown};
use crate::suite::row::Row;
use crate::suite::terms::{Evidence, ReferenceKind, Relation};

/// With fewer digits, two equal numbers may well be two figures.
const TELLING_DIGITS: usize = 3;

/// The row's own word, or the table's, or what the table's kind implies.
pub(super) fn of_row(spec: &TableSpec, subject: &Subject, cell: Option<&str>) -> Result<Evidence> {
    let is_arithmetic = matches!(subject, Subject::Arithmetic(_));
    let implied = Evidence::implied_by(spec.kind, is_arithmetic, subject.is_message());
    let stated = cell.map(parse).transpose()?.or(spec.evidence).unwrap_or(implied);
    require!(
        stated == implied || !(is_arithmetic || subject.is_message()),
        "this table compares no result of a solver, so its evidence is `{implied}`"
    );
    require!(
        stated != Evidence::Measured || spec.kind == ReferenceKind::Measured,
        "the evidence `measured` needs kind = \"measured\""
    );
    Ok(stated)
}

fn parse(word: &str) -> Result<Evidence> {
    Evidence::deserialize(word.into_deserializer()).map_err(|_: serde::de::value::Error| {
        unknown("evidence", word, Evidence::ALL.map(|evidence| evidence.to_string()).iter().map(String::as_str))
    })
}

/// Where a printed figure stands.
pub(super) struct Place<'a> {
    pub case: &'a str,
    /// The title of the source.
    pub source: &'a str,
    pub table: &'a str,
    /// The column that holds the figure, if one does, and the row's number in its file.
    pub cell: Option<(&'a str, usize)>,
}

/// A name that all checks of one printed figure or claim share. `None` where a check stands alone.
pub(super) fn figure_name(
    spec: &TableSpec,
    place: &Place,
    row: &Row,
    (reference, unit): (&Reference, &str),
    evidence: Evidence,
) -> Option<String> {
    let Place { case, source, table, cell } = place;
    let printed = if let Reference::Printed { digits, .. } = reference { Some(digits.as_str()) } else { None };
    let digits = spec.counts_by.as_deref().and_then(|column| row.text(column)).or(printed);
    if matches!(evidence, Evidence::Exact | Evidence::Consistency) {
        // Each row is a check of its own, unless the case says that another table repeats it.
        let cells = || row.filled().map(|(_, text)| text).collect::<Vec<_>>().join(", ");
        return Some(format!("{source}: {} = {}", spec.counts_as.as_ref()?, digits.map_or_else(cells, str::to_owned)));
    }
    let is_number = evidence != Evidence::Claim && spec.relation == Relation::Equal;
    match (&spec.counts_as, digits, &spec.file, cell) {
        (Some(name), Some(digits), ..) if is_number => Some(format!("{source}: {name} = {digits}")),
        (Some(name), ..) => Some(format!("{source}: {name}")),
        (None, Some(_), Some(file), Some((column, number))) => Some(format!("{case}/{file}: {column}, row {number}")),
        (None, Some(digits), ..) if is_number && significant_digits(digits) >= TELLING_DIGITS => {
            Some(format!("{source}: {digits} {unit}").trim_end().to_owned())
        }
        (None, Some(digits), _, Some(_)) => {
            Some(format!("{case}/{table}: {} = {digits}", row.text("id").unwrap_or("")))
        }
        // One figure, claim or equation, tried on every row.
        (None, ..) => Some(format!("{case}/{table}")),
    }
}

fn significant_digits(printed: &str) -> usize {
    let mantissa = printed.split(['e', 'E']).next().unwrap_or(printed);
    mantissa.chars().filter(char::is_ascii_digit).skip_while(|digit| *digit == '0').count()
}
