//! Rows that are items of one list input, and results that are vectors or complex numbers.

use indexmap::IndexMap;

use super::check::Check;
use super::context::Context;
use crate::error::{ErrorExt, require, unknown};
use crate::interface::{Kind, Value};
use crate::io::inputs::from_text;
use crate::suite::measure::Measure;
use crate::suite::row::{COMPONENT, PART, Pick, Row};
use crate::{Error, Result};

const AXES: [&str; 3] = ["x", "y", "z"];

/// The list input of which each row of a table gives one item.
pub(crate) struct Each {
    pub input: String,
    /// The columns that hold an item: `x_m`, `y_m` and `z_m` for `points_m`, or `frequency_hz` for `frequencies_hz`.
    pub columns: Vec<String>,
}

/// A row's place among the rows that one call answers.
pub(super) struct Item {
    pub list: Value,
    place: usize,
    count: usize,
}

impl Each {
    pub(super) fn load(context: &Context, name: &str) -> Result<Self> {
        let known = (context.model.inputs)();
        let entry = context.model.input(name).ok_or_else(|| unknown("input", name, known.iter().map(|it| it.name)))?;
        let (word, suffix) = entry.name.split_at(entry.name.find('_').unwrap_or(entry.name.len()));
        let singular = || word.strip_suffix("ies").map_or(word.trim_end_matches('s').to_owned(), |w| format!("{w}y"));
        let columns = match &entry.kind {
            Kind::List(item, None) if matches!(**item, Kind::List(_, Some(3))) => {
                AXES.map(|axis| format!("{axis}{suffix}")).into()
            }
            Kind::List(item, None) if matches!(**item, Kind::Number | Kind::Count) => vec![singular() + suffix],
            _ => {
                return Err(Error::input(format!("`each` needs a list of numbers or of points, and `{name}` is none")));
            }
        };
        Ok(Self { input: entry.name.to_owned(), columns })
    }

    /// Each row with its item in the item's own columns. Rows that set the same other inputs share a list.
    pub(super) fn gather(&self, context: &Context, rows: &[Row]) -> Result<Vec<(Row, Item)>> {
        let rows: Vec<Row> =
            rows.iter().map(|row| self.spread(row).map_err(|error| row.locate(error))).collect::<Result<_>>()?;
        let (mut lists, mut places) = (IndexMap::<String, Vec<Value>>::new(), Vec::new());
        for row in &rows {
            let others = context.row_inputs(&self.others(row)).map_err(|error| row.locate(error))?;
            let entry = lists.entry(format!("{others:?}"));
            let (call, list) = (entry.index(), entry.or_default());
            places.push((call, list.len()));
            let numbers = self.columns.iter().map(|column| row.number(column).map(Value::Number));
            let mut numbers: Vec<Value> = numbers.collect::<Result<_>>().map_err(|error| row.locate(error))?;
            list.push(if numbers.len() == 1 { numbers.remove(0) } else { Value::List(numbers) });
        }
        let item = |(call, place): (usize, usize)| Item {
            list: Value::List(lists[call].clone()),
            place,
            count: lists[call].len(),
        };
        Ok(rows.into_iter().zip(places.into_iter().map(item)).collect())
    }

    /// The row without its item.
    pub(super) fn others(&self, row: &Row) -> Row {
        row.without(&self.columns.iter().map(String::as_str).collect::<Vec<_>>())
    }

    /// A row may also give its item whole, under the name of the list.
    fn spread(&self, row: &Row) -> Result<Row> {
        let Some(text) = row.text(&self.input).filter(|_| self.columns[0] != self.input) else {
            return Ok(row.clone());
        };
        let numbers = from_text(text).numbers();
        require!(numbers.len() == self.columns.len(), "a row gives one item of `{}`, and not `{text}`", self.input);
        let cells = self.columns.iter().zip(numbers);
        Ok(cells.fold(row.without(&[&self.input]), |row, (column, x)| row.with(column, &Value::Number(x).to_string())))
    }
}

/// The names of the components of one item of a plain output: none for a number, `x` to `z` for a vector, and `11`,
/// `12` and so on for a matrix.
fn components(measure: &Measure) -> Vec<String> {
    let mut kind = measure.plain_output().map(|entry| entry.kind);
    if let Some(Kind::List(item, None)) = kind {
        kind = Some(*item);
    }
    let mut names = vec![String::new()];
    while let Some(Kind::List(item, Some(length))) = kind {
        let name = |k: usize| if length == AXES.len() { AXES[k].to_owned() } else { (k + 1).to_string() };
        names = names.iter().flat_map(|before| (0..length).map(move |k| format!("{before}{}", name(k)))).collect();
        kind = Some(*item);
    }
    names
}

/// Whether a row's result is a vector, a matrix or a complex number, of which the row picks no single element.
pub(super) fn is_composite(measure: &Measure, row: &Row) -> bool {
    let is_fixed = measure.plain_output().is_some_and(|entry| matches!(entry.kind, Kind::List(_, Some(_))));
    let is_whole = row.text("index").is_none() && measure.select.is_empty();
    measure.imaginary.is_some() || (is_fixed && is_whole)
}

pub(super) fn has_components(measure: &Measure) -> bool {
    components(measure).len() > 1
}

/// One check for each component and part of the result of `whole`.
pub(super) fn split(whole: &Check, measure: &Measure, item: Option<&Item>) -> Result<Vec<Check>> {
    require!(
        measure.plain_output().is_some() && measure.select.is_empty(),
        "with `each`, or for a complex result, `compare` is one output and there is no `select`"
    );
    let names = components(measure);
    let is_list = measure.plain_output().is_some_and(|entry| matches!(entry.kind, Kind::List(_, None)));
    let (place, count) = match item {
        Some(item) => (item.place, Some(item.count)),
        None if is_list => (whole.row.index()? - 1, None),
        None => (0, Some(1)),
    };
    let parts: &[&str] = if measure.imaginary.is_some() { &["re", "im"] } else { &[""] };
    let elements = place * names.len()..(place + 1) * names.len();
    let check = |((element, name), part): ((usize, &String), &&str)| {
        let ending: Vec<&str> = [name, *part].into_iter().filter(|word| !word.is_empty()).collect();
        let id = if ending.is_empty() { whole.id.clone() } else { format!("{}/{}", whole.id, ending.join("-")) };
        let mut row = whole.row.clone().with(COMPONENT, name).with(PART, part);
        let length = count.map(|count| count * names.len());
        row.pick = Some(Pick { element, whole: elements.clone(), length, is_imaginary: *part == "im" });
        Check { id, row, ..whole.clone() }
    };
    Ok(elements.clone().zip(&names).flat_map(|own| parts.iter().map(move |part| (own, part))).map(check).collect())
}
