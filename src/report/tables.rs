//! Tables for the terminal and for Markdown.

use tabled::builder::Builder;
use tabled::settings::Style;

use super::text;
use crate::interface::Value;
use crate::io::digits::{self, MOST_DIGITS};
use crate::suite::judge::Outcome;
use crate::suite::terms::Relation;

/// The headings of a check's [`cells`].
pub(super) const HEADINGS: [&str; 8] =
    ["reference", "corrected", "computed", "range", "unit", "error", "tolerance", "verdict"];

/// Headings, and rows of cells.
pub(crate) struct Grid(Vec<Vec<String>>);

impl Grid {
    pub fn new<T: ToString>(headings: impl IntoIterator<Item = T>) -> Self {
        Self(vec![headings.into_iter().map(|heading| heading.to_string()).collect()])
    }

    pub fn with<Row: IntoIterator<Item = String>>(mut self, rows: impl IntoIterator<Item = Row>) -> Self {
        self.0.extend(rows.into_iter().map(|row| row.into_iter().collect()));
        self
    }

    /// Adds a last column.
    pub fn beside(mut self, heading: &str, cells: impl IntoIterator<Item = String>) -> Self {
        self.0.iter_mut().zip([heading.to_owned()].into_iter().chain(cells)).for_each(|(row, cell)| row.push(cell));
        self
    }

    pub fn without(mut self, heading: &str) -> Self {
        if let Some(column) = self.0[0].iter().position(|own| own == heading) {
            self.0.iter_mut().for_each(|row| drop(row.remove(column)));
        }
        self
    }

    pub fn is_empty(&self) -> bool {
        self.0.len() == 1
    }

    pub fn terminal(&self) -> String {
        let table = self.builder(text::plain).build().with(Style::psql()).to_string();
        table.lines().map(str::trim_end).collect::<Vec<_>>().join("\n")
    }

    pub fn markdown(&self) -> String {
        self.builder(text::markdown).build().with(Style::markdown()).to_string()
    }

    pub fn html(&self) -> String {
        let row = |(k, row): (usize, &Vec<String>)| {
            let tag = if k == 0 { "th" } else { "td" };
            format!("<tr>{}</tr>\n", row.iter().map(|cell| format!("<{tag}>{}", text::xml(cell))).collect::<String>())
        };
        format!("<table>\n{}</table>", self.0.iter().enumerate().map(row).collect::<String>())
    }

    /// Leaves out the columns that are empty below their heading.
    fn builder(&self, escape: fn(&str) -> String) -> Builder {
        let is_used =
            |column: usize| self.0[1..].iter().any(|row| row.get(column).is_some_and(|cell| !cell.is_empty()));
        let columns: Vec<usize> = (0..self.0[0].len()).filter(|column| is_used(*column)).collect();
        let cells =
            |row: &Vec<String>| columns.iter().map(|&k| row.get(k).map_or_else(String::new, |c| escape(c))).collect();
        self.0.iter().map(cells).collect::<Vec<Vec<String>>>().into()
    }
}

/// Reference beside result. `name` gives each row's first cell.
pub(crate) fn comparison<'o>(
    outcomes: impl IntoIterator<Item = &'o Outcome>,
    name: impl Fn(&Outcome) -> String,
) -> Grid {
    Grid::new(["check"].into_iter().chain(HEADINGS))
        .with(outcomes.into_iter().map(|outcome| [name(outcome)].into_iter().chain(cells(outcome))))
}

/// The cells of [`comparison`] after the first.
pub(super) fn cells(outcome: &Outcome) -> [String; 8] {
    let floor = outcome.noise_floor;
    let end = |value: f64| digits::shown(value, floor, 4);
    [
        reference(outcome),
        corrected(outcome),
        computed(outcome),
        outcome.range.map(|[low, high]| format!("{} to {}", end(low), end(high))).unwrap_or_default(),
        outcome.unit.clone(),
        outcome.error.map(|error| digits::error(error, floor)).unwrap_or_default(),
        outcome.tolerance.map(|tolerance| digits::significant(tolerance, 2)).unwrap_or_default(),
        match outcome.converged.and_then(|converged| converged.agreement) {
            Some(agreement) => format!("{} ({agreement})", outcome.verdict),
            None => outcome.verdict.to_string(),
        },
    ]
}

pub(super) fn corrected(outcome: &Outcome) -> String {
    outcome.corrected.map(|value| Value::Number(value).to_string()).unwrap_or_default()
}

/// A value of the check, down to its noise floor. A count, or any other whole pure number, has no decimals.
fn shown(outcome: &Outcome, value: f64) -> String {
    let shown = digits::shown(value, outcome.noise_floor, MOST_DIGITS);
    let whole = shown.parse::<f64>().ok().filter(|number| number.fract() == 0.0 && number.abs() < 1e8);
    whole.filter(|_| outcome.unit.is_empty() && !outcome.is_order).map_or(shown, |number| number.to_string())
}

pub(crate) fn computed(outcome: &Outcome) -> String {
    outcome.computed.map(|value| shown(outcome, value)).unwrap_or_default()
}

pub(crate) fn reference(outcome: &Outcome) -> String {
    let worked_out = || outcome.reference.map(|value| shown(outcome, value));
    let digits = outcome.printed.clone().or_else(worked_out).unwrap_or_default();
    match outcome.relation {
        Relation::Equal => digits,
        Relation::AtMost => format!("≤ {digits}"),
        Relation::AtLeast => format!("≥ {digits}"),
    }
}

/// The part of its tolerance that a check uses, in whole thousandths.
pub(crate) fn share_used(outcome: &Outcome) -> Option<f64> {
    let (error, tolerance) = (outcome.error?, outcome.tolerance.filter(|tolerance| *tolerance > 0.0)?);
    Some(if error < outcome.noise_floor { 0.0 } else { (1e3 * error / tolerance).round() / 1e3 })
}
