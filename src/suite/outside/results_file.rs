//! Matches the results in a user's file to a case's points, by id or by their inputs.

mod lookup;
mod matcher;
mod pairs;
mod reading;
mod resample;
pub(crate) mod spurious;

use std::collections::BTreeSet;

use super::columns::{self, Named, Role, Vocabulary};
use super::conventions::Conventions;
use super::modes::Spectrum;
use super::point::{Given, Point};
use crate::error::{ErrorExt, require};
use crate::io::table::{self, Headed, ReadOptions};
use crate::suite::evaluate::Prepared;
use crate::suite::judge::UNSUPPORTED;
use crate::suite::judging::MISSING_ROW;
use crate::suite::refinement::Refinement;
use crate::suite::runs::Runs;
use crate::{Error, Result};
use matcher::Matcher;
use reading::Cell;
use spurious::Stray;

pub(crate) struct Matched {
    /// For each point; `None` where the file has nothing.
    pub given: Vec<Option<Given>>,
    /// The lines whose inputs are those of no point.
    pub unmatched: Vec<u32>,
    /// The lines that hold no result.
    pub empty: Vec<u32>,
    /// The lines that look like rows, but do not fit the headings.
    pub passed_over: Vec<u32>,
    /// The settings of the file that differ from the case's inputs, as sentences.
    pub contradictions: BTreeSet<String>,
    /// The headings of the columns that played no part.
    pub unused_columns: Vec<String>,
    /// The unmatched results that claim to be modes of a problem that the case has.
    pub strays: Vec<Stray>,
    /// What had to be guessed, as sentences.
    pub assumed: Vec<String>,
}

/// One result of the file, in its check's unit.
#[derive(Clone, Copy)]
struct Entry {
    line: u32,
    size: Option<f64>,
    value: f64,
    kind: Cell,
}

pub(crate) fn read(
    name: &str,
    bytes: &[u8],
    options: &ReadOptions,
    settings: (&Named, Conventions),
    prepared: &Prepared,
    (points, references): (&[Point], &Runs),
) -> Result<Matched> {
    let read = |points: &[Point]| read_for(name, bytes, options, settings, prepared, (points, references));
    let whole = read(points);
    // A file that knows nothing of the optional tables need not say which of their outputs and inputs it does not mean.
    let is_unclear = match &whole {
        Ok(matched) => matched.given.iter().all(Option::is_none),
        Err(error) => ["ambiguous-row", "ambiguous-column"].contains(&error.code()),
    };
    let required: Vec<Point> = points.iter().filter(|point| is_unclear && !point.table.optional).cloned().collect();
    if required.is_empty() || required.len() == points.len() {
        return whole;
    }
    let mut matched = read(&required)?;
    let mut given = std::mem::take(&mut matched.given).into_iter();
    matched.given = points.iter().map(|point| if point.table.optional { None } else { given.next()? }).collect();
    Ok(matched)
}

fn read_for(
    name: &str,
    bytes: &[u8],
    options: &ReadOptions,
    (named, conventions): (&Named, Conventions),
    prepared: &Prepared,
    (points, references): (&[Point], &Runs),
) -> Result<Matched> {
    let vocabulary = Vocabulary::new(points, named, conventions);
    let advice = "head the columns as `fieldproof template` does, or name them with --names";
    let table = table::headed(name, bytes, options, &|heading| vocabulary.knows(heading), advice)?;
    let at = |line: u32| move |error: Error| error.at(format_args!("{name}:{}", line.max(1)));
    let mut assumed = Vec::new();
    let roles = columns::roles(&vocabulary, &table, &mut assumed).map_err(at(table.heading_line))?;
    let matcher = Matcher::new(prepared.case, points, &vocabulary);
    let mut readings = reading::all(name, &table, &roles, &vocabulary, &|key| matcher.varies(key), &mut assumed)?;
    matcher.number_modes(&mut readings, &mut assumed);

    let mut used_lines = BTreeSet::new();
    for spectrum in Spectrum::all(prepared, points, references) {
        used_lines.extend(pairs::merge(&spectrum, points, &mut readings, &matcher));
    }
    if !used_lines.is_empty() {
        assumed.push("the partners of degenerate modes are listed singly; the worse of each pair is judged".to_owned());
    }

    let (mut entries, mut strays) = (vec![Vec::new(); points.len()], Vec::new());
    let mut used_columns = BTreeSet::new();
    for reading in &readings {
        let found = matcher.points_of(reading).map_err(at(reading.line))?;
        if found.is_empty() && reading.id.is_none() && reading.kind == Cell::Result {
            strays.extend(Stray::of(reading, points, matcher.modes_beside(reading)));
        }
        for point in found {
            let value = reading.value_for(&points[point], &mut assumed).map_err(at(reading.line))?;
            entries[point].push(Entry { line: reading.line, size: reading.size, value, kind: reading.kind });
            used_lines.insert(reading.line);
            used_columns.insert(reading.column);
        }
    }
    let (interpolated, along) = resample::interpolate(points, &readings, &matcher);
    if !interpolated.is_empty() {
        assumed.push("a curve that comes on other points than the case's is straight between them".to_owned());
    }
    for resample::Interpolated { point, shares } in interpolated {
        let (first, mut value) = (&readings[shares[0].0], 0.0);
        for (reading, weight) in shares.map(|(place, weight)| (&readings[place], weight)) {
            value += weight * reading.value_for(&points[point], &mut assumed).map_err(at(reading.line))?;
        }
        entries[point].push(Entry { line: first.line, size: first.size, value, kind: first.kind });
    }
    used_lines.extend(along.iter().map(|place| readings[*place].line));
    used_columns.extend(along.iter().map(|place| readings[*place].column));

    let mut read_lines: Vec<u32> =
        readings.iter().filter(|reading| reading.kind != Cell::Blank).map(|reading| reading.line).collect();
    read_lines.dedup();
    let settled = entries.into_iter().zip(points).map(|(entries, point)| settle(name, point, entries));
    let contradictions = reading::settings(&table, &vocabulary).into_iter().filter_map(|(setting, key)| {
        Some(format!(
            "the file has the setting `{setting}`, but the case has {} = {}",
            key.0,
            matcher.contradicts(&key)?
        ))
    });
    Ok(Matched {
        contradictions: contradictions.collect(),
        passed_over: table.passed_over.clone(),
        given: settled.collect::<Result<_>>()?,
        unmatched: read_lines.iter().copied().filter(|line| !used_lines.contains(line)).collect(),
        empty: table
            .rows
            .iter()
            .map(|(line, _)| *line)
            .filter(|line| read_lines.binary_search(line).is_err() && !used_lines.contains(line))
            .collect(),
        unused_columns: unused_columns(&table, &roles, &used_columns),
        strays,
        assumed,
    })
}

/// Those that hold something, but neither a result that was judged nor anything about one.
fn unused_columns(table: &Headed, roles: &[Role], used: &BTreeSet<usize>) -> Vec<String> {
    let is_unused = |k: &usize| match roles[*k] {
        Role::Other => true,
        Role::Value(..) => !used.contains(k),
        Role::Imaginary(real) => !used.contains(&real),
        _ => false,
    };
    let is_filled = |k: &usize| table.rows.iter().any(|(_, cells)| !cells[*k].is_empty());
    let heading = |k: usize| {
        let heading = &table.headings[k];
        let settings = heading.settings.iter().map(|setting| format!(" {setting}"));
        match heading.name.as_str() {
            "" | "-" | "_" => format!("column {}", k + 1),
            name => name.to_owned() + &settings.collect::<String>(),
        }
    };
    (0..roles.len()).filter(is_unused).filter(is_filled).map(heading).collect()
}

/// The result on the finest mesh, with what the coarser ones say of it.
fn settle(name: &str, point: &Point, mut entries: Vec<Entry>) -> Result<Option<Given>> {
    entries.sort_by(|a, b| b.size.unwrap_or(0.0).total_cmp(&a.size.unwrap_or(0.0)));
    if let Some(finest) = entries.last().map(|entry| entry.size) {
        let on_finest = || entries.iter().filter(|entry| entry.size == finest);
        let line = on_finest().map(|entry| entry.line).min().unwrap_or_default();
        let absent = |cause: &str, code| {
            Ok(Some(Given {
                values: Err(Error::numerical(format!("line {line} {cause}")).coded(code)),
                refinement: None,
            }))
        };
        match on_finest().map(|entry| entry.kind).find(|kind| *kind != Cell::Blank) {
            None if entries.iter().all(|entry| entry.kind == Cell::Blank) => return Ok(None),
            None => return absent("holds no result for the finest mesh", MISSING_ROW),
            Some(Cell::Unsupported) => return absent("says that the solver does not support this", UNSUPPORTED),
            Some(_) => entries.retain(|entry| entry.kind == Cell::Result),
        }
    }
    entries.dedup_by(|a, b| a.size == b.size && a.value.total_cmp(&b.value).is_eq());
    for pair in entries.windows(2) {
        require!(
            pair[0].size != pair[1].size && pair[1].size.is_some(),
            "{name}:{}: `{}` has another result on line {}; if they are from different meshes, name the column of \
             mesh sizes with --size-column",
            pair[1].line,
            point.check.id,
            pair[0].line
        );
    }
    let levels: Vec<[f64; 2]> = entries.iter().filter_map(|entry| Some([entry.size?, entry.value])).collect();
    let broken = entries.iter().find(|entry| !entry.value.is_finite());
    Ok(broken
        .or(entries.last())
        .map(|entry| Given { values: Ok(vec![entry.value]), refinement: Refinement::of(&levels) }))
}
