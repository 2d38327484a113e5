//! Narrows a row of results down to the few points that may have its inputs, without visiting the others.

use std::cell::RefCell;
use std::collections::HashMap;

use crate::interface::Value;

/// A row whose inputs lie near more combinations than this is compared with every point.
const MOST_COMBINATIONS: usize = 4096;

/// One column of the template, as the distinct marks of its cells.
pub(super) struct Marks {
    /// Rising.
    distinct: Vec<f64>,
    /// For each point, the place of its mark among those.
    places: Vec<Option<usize>>,
    /// Equal values have marks that differ by at most this part, or by `zero`.
    spread: f64,
    zero: f64,
}

impl Marks {
    pub fn new(cells: &[Option<Value>], spread: f64, zero: f64) -> Self {
        let mut distinct: Vec<f64> = cells.iter().flatten().map(mark).collect();
        distinct.sort_by(f64::total_cmp);
        distinct.dedup();
        let place = |value: &Value| distinct.partition_point(|own| *own < mark(value));
        Self { places: cells.iter().map(|cell| cell.as_ref().map(place)).collect(), distinct, spread, zero }
    }

    fn near(&self, value: &Value) -> std::ops::Range<usize> {
        let mark = mark(value);
        let reach =
            if matches!(value, Value::Text(_)) && mark >= TEXT { 0.0 } else { self.spread * mark.abs() + self.zero };
        self.distinct.partition_point(|own| *own < mark - reach)
            ..self.distinct.partition_point(|own| *own <= mark + reach)
    }
}

/// The marks of words start here.
const TEXT: f64 = 1e15;

/// A number that is nearly the same for values that count as the same.
fn mark(value: &Value) -> f64 {
    match value {
        Value::Number(number) => *number + 0.0,
        // Unequal weights keep apart the lists that hold the same numbers in another order.
        Value::List(_) => value.numbers().iter().zip(2..).map(|(x, k)| x.abs() * f64::from(k).sqrt()).sum(),
        other => {
            let name = other.to_string().rsplit('/').next().unwrap_or_default().to_ascii_lowercase();
            name.parse().unwrap_or_else(|_| TEXT + f64::from(xxhash_rust::xxh3::xxh3_64(name.as_bytes()) as u32))
        }
    }
}

/// The points that have each combination of marks.
type Index = HashMap<Vec<usize>, Vec<usize>>;

/// An index for each set of columns that rows have been seen to fill.
#[derive(Default)]
pub(super) struct Lookup(RefCell<Vec<(Vec<usize>, Index)>>);

impl Lookup {
    /// The points, in their order, that may have these values. Each comes with the number of its column among `columns`.
    pub fn candidates(&self, columns: &[Marks], values: &[(usize, &Value)], points: usize) -> Vec<usize> {
        let ranges = || values.iter().map(|(column, value)| columns[*column].near(value));
        match ranges().fold(1, |count: usize, range| count.saturating_mul(range.len())) {
            0 => return Vec::new(),
            1..=MOST_COMBINATIONS => {}
            _ => return (0..points).collect(),
        }
        let (filled, mut indexes) = (values.iter().map(|(column, _)| *column).collect::<Vec<_>>(), self.0.borrow_mut());
        let place = indexes.iter().position(|(own, _)| *own == filled).unwrap_or_else(|| {
            let mut index = Index::new();
            for point in 0..points {
                if let Some(places) = filled.iter().map(|column| columns[*column].places[point]).collect() {
                    index.entry(places).or_default().push(point);
                }
            }
            indexes.push((filled, index));
            indexes.len() - 1
        });
        let combinations = ranges().fold(vec![Vec::new()], |starts, range| {
            starts.iter().flat_map(|start| range.clone().map(move |place| [&start[..], &[place]].concat())).collect()
        });
        let mut found: Vec<usize> =
            combinations.iter().filter_map(|key| indexes[place].1.get(key)).flatten().copied().collect();
        found.sort_unstable();
        found
    }
}
