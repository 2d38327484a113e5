//! Finds the points that a reading answers.

use std::collections::{HashMap, HashSet};

use indexmap::IndexMap;

use super::lookup::{Lookup, Marks};
use super::reading::{Keyed, Reading};
use crate::error::{ErrorExt, unknown};
use crate::interface::Value;
use crate::suite::case::Case;
use crate::suite::outside::columns::{Target, Vocabulary};
use crate::suite::outside::point::{OUTPUT, Point};
use crate::{Error, Result};

pub(super) const INDEX: &str = "index";
/// Inputs are the same if they agree to about six digits, as many programs print no more.
const SAME_INPUT: f64 = 1e-5;
/// An input of zero may be written as round-off of this part of the input's largest value.
const ROUND_OFF: f64 = 1e-12;

pub(super) struct Matcher<'a> {
    case: &'a Case,
    points: &'a [Point<'a>],
    by_id: HashMap<String, usize>,
    /// Of all the checks of the case, in lower case.
    all_ids: HashSet<String>,
    keys: IndexMap<&'a str, KeyColumn>,
    /// For each of the keys.
    marks: Vec<Marks>,
    lookup: Lookup,
    /// The points that are modes, picked both by their orders and by their place in a list.
    modes: Vec<usize>,
    /// For each table, the keys that tell its rows apart: its inputs, and the columns that pick an element.
    telling: Vec<(&'a Point<'a>, [Vec<&'a str>; 2])>,
}

/// One column of the template.
struct KeyColumn {
    /// For each point.
    cells: Vec<Option<Value>>,
    largest: f64,
    varies: bool,
}

impl KeyColumn {
    fn has_at(&self, point: usize, value: &Value) -> bool {
        self.cells[point].as_ref().is_some_and(|wanted| is_same(value, wanted, ROUND_OFF * self.largest))
    }
}

impl<'a> Matcher<'a> {
    pub fn new(case: &'a Case, points: &'a [Point<'a>], vocabulary: &'a Vocabulary) -> Self {
        let column = |name: &'a str| {
            let cells: Vec<Option<Value>> = points.iter().map(|point| point.cell(name)).collect();
            let largest = cells.iter().flatten().flat_map(Value::numbers).fold(0.0, |most, x| x.abs().max(most));
            (name, KeyColumn { varies: cells.windows(2).any(|pair| pair[0] != pair[1]), cells, largest })
        };
        let telling = |table: &'a [Point<'a>]| {
            let varies = |name: &&str| table.iter().any(|point| point.cell(name) != table[0].cell(name));
            let inputs = table[0].inputs.keys().map(String::as_str).filter(varies).collect();
            (&table[0], [inputs, table[0].picking_columns().filter(varies).collect()])
        };
        let keys: IndexMap<_, _> = vocabulary.key_names().map(column).collect();
        let marks =
            |column: &KeyColumn| Marks::new(&column.cells, 2.0 * SAME_INPUT, 100.0 * ROUND_OFF * column.largest);
        let is_mode = |k: &usize| !points[*k].measure.select.is_empty() && points[*k].cell(INDEX).is_some();
        Self {
            marks: keys.values().map(marks).collect(),
            lookup: Lookup::default(),
            all_ids: case.checks().map(|(_, check)| check.id.to_lowercase()).collect(),
            modes: (0..points.len()).filter(is_mode).collect(),
            by_id: points.iter().enumerate().map(|(k, point)| (point.check.id.to_lowercase(), k)).collect(),
            keys,
            telling: points.chunk_by(|a, b| a.table.id == b.table.id).map(telling).collect(),
            case,
            points,
        }
    }

    /// Whether the points differ in this key.
    pub fn varies(&self, key: &str) -> bool {
        self.keys[key].varies
    }

    /// The value that this key has at every point, if that is not the given one.
    pub fn contradicts(&self, key: &Keyed) -> Option<&Value> {
        let wanted = self.keys.get(&*key.0).filter(|column| !column.varies)?.cells.first()?.as_ref()?;
        (!self.agrees(0, key)).then_some(wanted)
    }

    /// Where the file does not say which mode each row is, the modes of each problem are counted in their order.
    pub fn number_modes(&self, readings: &mut [Reading], assumed: &mut Vec<String>) {
        let is_list = |point: &Point| point.cell(INDEX).is_some() && point.table.label_columns().next().is_none();
        let is_picked = |reading: &Reading| {
            reading.id.is_some()
                || self.telling.iter().any(|(first, _)| first.picking_columns().any(|name| reading.has(name)))
        };
        if readings.is_empty() || !self.points.iter().all(is_list) || readings.iter().any(is_picked) {
            return;
        }
        assumed.push("the rows are in the order of the template's `index`, from 1".to_owned());
        let mut counts: HashMap<String, f64> = HashMap::new();
        for reading in readings {
            let count = counts.entry(format!("{:?}", (reading.column, reading.size, &reading.keys))).or_default();
            *count += 1.0;
            reading.keys.push((INDEX.into(), Value::Number(*count)));
        }
    }

    pub fn points_of(&self, reading: &Reading) -> Result<Vec<usize>> {
        let mut found = match reading.id {
            Some(id) => self.by_id(id, reading)?.into_iter().collect(),
            None => self.check_identifiable(reading).and_then(|()| self.by_inputs(reading))?,
        };
        found.retain(|point| reading.answers(&self.points[*point]));
        Ok(found)
    }

    /// The points that are modes of the reading's problem, whichever mode the reading claims to be.
    pub fn modes_beside(&self, reading: &Reading) -> Vec<usize> {
        let is_beside = |k: &usize| {
            let point = &self.points[*k];
            let mut inputs = reading.keys.iter().filter(|(name, _)| point.picking_columns().all(|own| own != &**name));
            reading.answers(point) && inputs.all(|key| self.agrees(*k, key))
        };
        self.modes.iter().copied().filter(is_beside).collect()
    }

    /// Without an id, a reading needs each key that tells the rows of a table apart.
    fn check_identifiable(&self, reading: &Reading) -> Result<()> {
        let lacks = |name: &str| {
            Error::input(format!(
                "the rows cannot be told apart: add the column `id` or `{name}`, give --set {name}=…, or choose a \
                 --table"
            ))
            .coded("ambiguous-row")
        };
        for (first, [inputs, picking]) in self.telling.iter().filter(|(first, _)| reading.answers(first)) {
            let has_all = |names: Vec<&str>| {
                names.iter().any(|name| reading.has(name))
                    && names.iter().all(|name| reading.has(name) || !picking.contains(name))
            };
            let is_picked = picking.is_empty()
                || reading.has(INDEX)
                || has_all(first.measure.select.iter().map(String::as_str).collect())
                || has_all(first.table.label_columns().collect());
            if let Some(name) =
                inputs.iter().chain(picking.iter().filter(|_| !is_picked)).find(|name| !reading.has(name))
            {
                return Err(lacks(name));
            }
        }
        let is_plain = *reading.target != Target::Any || reading.has(OUTPUT) || !self.varies(OUTPUT);
        if is_plain { Ok(()) } else { Err(lacks(OUTPUT)) }
    }

    /// Whether the reading has the point's value of this key.
    pub fn is_at(&self, point: usize, reading: &Reading, key: &str) -> bool {
        reading.keys.iter().any(|own| *own.0 == *key && self.agrees(point, own))
    }

    /// All the cells of a point in the template.
    pub fn keys_of(&self, point: usize) -> Vec<Keyed> {
        self.keys.iter().filter_map(|(name, column)| Some(((*name).into(), column.cells[point].clone()?))).collect()
    }

    pub fn agrees(&self, point: usize, (name, value): &Keyed) -> bool {
        self.keys[&**name].has_at(point, value)
    }

    /// `None` for a check of the case that is not asked for, such as one of a table that is closed to other solvers.
    fn by_id(&self, id: &str, reading: &Reading) -> Result<Option<usize>> {
        let Some(&point) = self.by_id.get(&id.to_lowercase()) else {
            let table = id.split('/').next().unwrap_or(id);
            let is_left_out = self.case.tables.iter().any(|own| own.id == table)
                && self.telling.iter().all(|(first, _)| first.table.id != table);
            if is_left_out || self.all_ids.contains(&id.to_lowercase()) {
                return Ok(None);
            }
            return Err(unknown("id", id, self.points.iter().map(|point| point.check.id.as_str())));
        };
        match reading.keys.iter().find(|key| !self.agrees(point, key)) {
            Some((name, found)) => {
                let wanted = self.points[point].cell(name).unwrap_or(Value::Absent);
                Err(Error::input(format!("`{id}` has {name} = {wanted}, but this row has {found}")))
            }
            None => Ok(Some(point)),
        }
    }

    fn by_inputs(&self, reading: &Reading) -> Result<Vec<usize>> {
        let column = |name: &str| self.keys.keys().position(|own| *own == name);
        let keys: Vec<_> = reading.keys.iter().filter_map(|(name, value)| Some((column(name)?, value))).collect();
        let mut found = self.lookup.candidates(&self.marks, &keys, self.points.len());
        found.retain(|&k| {
            keys.iter().all(|(own, value)| self.keys[*own].has_at(k, value)) && reading.answers(&self.points[k])
        });
        // In a long table, neighbouring inputs may agree to five digits. The row that is met in full is then meant.
        let is_met = |k: usize| keys.iter().all(|(own, value)| self.keys[*own].cells[k].as_ref() == Some(*value));
        let table_of = |k: usize| &self.points[k].table.id;
        let met: Vec<&String> = found.iter().filter(|k| is_met(**k)).map(|k| table_of(*k)).collect();
        found.retain(|&k| is_met(k) || !met.contains(&table_of(k)));
        let mut pairs = found.windows(2).map(|pair| (&self.points[pair[0]], &self.points[pair[1]]));
        let are_distinct = |(a, b): &(&Point, &Point)| {
            a.table.id == b.table.id
                && (a.inputs != b.inputs || a.picking_columns().any(|name| a.cell(name) != b.cell(name)))
        };
        match pairs.find(are_distinct).map(|(a, b)| (&a.check.id, &b.check.id)) {
            Some((a, b)) => {
                Err(Error::input(format!("this row fits both `{a}` and `{b}`: fill in its inputs or its id"))
                    .coded("ambiguous-row"))
            }
            None => Ok(found),
        }
    }
}

/// Numbers within `zero` of each other are the same too.
fn is_same(found: &Value, wanted: &Value, zero: f64) -> bool {
    match (found, wanted) {
        (Value::Number(found), Value::Number(wanted)) => {
            (found - wanted).abs() <= if *wanted == 0.0 { zero } else { SAME_INPUT * wanted.abs() }
        }
        (Value::List(found), Value::List(wanted)) => {
            found.len() == wanted.len() && found.iter().zip(wanted).all(|(found, wanted)| is_same(found, wanted, zero))
        }
        // A file may be named with its folder.
        (Value::Text(found), Value::Text(wanted)) if found.ends_with(&format!("/{wanted}")) => true,
        _ => found.to_string().eq_ignore_ascii_case(&wanted.to_string()),
    }
}
