//! A field as a table: one row for each point, with its coordinates and its values.

use fieldproof_fields::Mesh;
use fieldproof_fields::read::Wanted;

use super::table::{self, Heading, Quantity, ReadOptions};
use crate::error::{ErrorExt, require};
use crate::interface::{Column, DataTable, DataTableExt};
use crate::{Error, Result, units};

const AXES: [&[&str]; 3] = [&["x", "r", "rho", "points:0"], &["y", "phi", "points:1"], &["z", "points:2"]];
/// The lines above a table that may state the unit of its coordinates.
const HEAD_BYTES: usize = 2000;

/// The points, and the metres in their unit if the table states it. The values are converted to `unit`.
pub(crate) fn read(
    name: &str,
    bytes: &[u8],
    options: &ReadOptions,
    wanted: &Wanted,
    unit: &str,
) -> Result<(Mesh, Option<f64>)> {
    require!(
        wanted.step.is_none_or(|step| step == 1),
        "{name} is a table, which has no steps: name the step's columns"
    );
    let (table, imaginary) = match table::numbers(name, bytes, options) {
        Ok(table) => (table, Vec::<Vec<f64>>::new()),
        Err(error) => with_complex_cells(name, bytes, options).ok_or(error)?,
    };
    let mut coordinates: [Option<&Column>; 3] = [None; 3];
    for column in &table.columns {
        if let Some(axis) = axis_of(&column.name) {
            require!(
                coordinates[axis].replace(column).is_none(),
                "{name}: two columns hold the coordinate `{}`",
                column.name
            );
        }
    }
    let starts_with =
        |axis: usize, word: &str| coordinates[axis].is_some_and(|own| own.name.to_lowercase().starts_with(word));
    require!(
        !starts_with(1, "phi") || coordinates[1].is_some_and(|column| column.values.iter().all(|angle| *angle == 0.0)),
        "{name}: give the points by x, y and z, or by r and z in one half plane"
    );
    // A section of a body of revolution has its z in the place of y.
    if coordinates[1].is_none() && starts_with(0, "r") {
        coordinates.swap(1, 2);
    }
    require!(
        coordinates.iter().flatten().count() > 1 || coordinates[2].is_some(),
        "{name} is no field file that fieldproof knows, nor a table with columns x, y and z, or r and z. If it has no \
         headings, give them with --names"
    );
    let metres = |column: &Column| units::factor(&column.unit, "m").ok().filter(|_| !column.unit.is_empty());
    let stated = coordinates.iter().flatten().find_map(|column| metres(column)).or_else(|| unit_above(bytes));
    let scales = coordinates.map(|own| own.and_then(metres).map_or(1.0, |own| own / stated.unwrap_or(1.0)));
    let point = |row: usize| [0, 1, 2].map(|k| coordinates[k].map_or(0.0, |column| scales[k] * column.values[row]));
    let points: Vec<[f64; 3]> = (0..table.columns[0].values.len()).map(point).collect();
    if let Some(row) = points.iter().position(|point| !point.iter().all(|x| x.is_finite())) {
        return Err(Error::input(format!("{}: a coordinate is missing", table.place(row))));
    }

    let (mut columns, places) = (Vec::<(f64, &Vec<f64>)>::new(), chosen(&table, wanted)?);
    for &place in &places {
        let Column { name: heading, unit: own, values, .. } = &table.columns[place];
        let factor = if own.is_empty() || own.eq_ignore_ascii_case(unit) { Ok(1.0) } else { units::factor(own, unit) };
        columns.push((factor.map_err(|error| error.at(format_args!("{name}: the column `{heading}`")))?, values));
    }
    let parts: Vec<_> =
        places.iter().zip(&columns).filter_map(|(place, own)| Some((own.0, imaginary.get(*place)?))).collect();
    if parts.iter().any(|part| part.1.iter().any(|value| *value != 0.0)) {
        require!(wanted.is_complex, "{name}: the values are complex, and the field is real");
        columns.extend(parts);
    }
    let values =
        (0..points.len()).flat_map(|row| columns.iter().map(move |(factor, values)| factor * values[row])).collect();
    Ok((Mesh::of_points(points, values, columns.len(), columns.len()), stated))
}

fn axis_of(heading: &str) -> Option<usize> {
    let word = heading.to_lowercase();
    let word = word.split_once('_').filter(|(_, unit)| units::factor(unit, "m").is_ok()).map_or(&*word, |own| own.0);
    AXES.iter().position(|names| names.contains(&word))
}

/// The places of the wanted columns. They are named by heading or by number, and `E` stands for `Ex`, `Ey` and `Ez`.
fn chosen(table: &DataTable, wanted: &Wanted) -> Result<Vec<usize>> {
    let names: Vec<&str> = table.columns.iter().map(|column| column.name.as_str()).collect();
    let is_unique = |place: usize| names.iter().filter(|name| **name == names[place]).count() == 1;
    let picks = wanted.among(&names).unwrap_or_default();
    if !picks.is_empty() && picks.iter().all(|pick| pick.component.is_none() && is_unique(pick.array)) {
        return Ok(picks.iter().map(|pick| pick.array).collect());
    }
    let mut places = Vec::new();
    for key in wanted.arrays.split(',').map(str::trim) {
        let component = |axis: &str| {
            names.iter().position(|name| {
                name.strip_prefix(key).is_some_and(|rest| rest.trim_start_matches(['_', '.', ':']) == axis)
            })
        };
        let sets: [&[&str]; 5] = [&["x", "y", "z"], &["x", "y"], &["r", "z", "phi"], &["r", "z"], &["0", "1", "2"]];
        let components =
            sets.into_iter().find_map(|axes| axes.iter().map(|axis| component(axis)).collect::<Option<Vec<_>>>());
        match (
            table.column(key).or_else(|error| table.column(&Heading::parse(key, "").name).map_err(|_| error)),
            components,
        ) {
            (Ok(column), _) => places.extend(table.columns.iter().position(|own| std::ptr::eq(own, column))),
            (Err(_), Some(components)) => places.extend(components),
            (Err(error), None) => return Err(error),
        }
    }
    Ok(places)
}

/// A table with cells such as `1+2i`: the real parts, and each column's imaginary parts.
fn with_complex_cells(name: &str, bytes: &[u8], options: &ReadOptions) -> Option<(DataTable, Vec<Vec<f64>>)> {
    let headed = table::headed(name, bytes, options, &|heading| axis_of(&heading.name).is_some(), "").ok()?;
    let (mut table, mut imaginary) = (DataTable::new(name, Vec::new()), Vec::new());
    for (k, heading) in headed.headings.iter().enumerate() {
        let cells = headed.rows.iter().map(|row| Quantity::of_result(&row.1[k]).filter(|own| own.unit.is_empty()));
        let (real, own) =
            cells.map(|cell| cell.map(|own| (own.value.re, own.value.im))).collect::<Option<(Vec<_>, Vec<_>)>>()?;
        table.columns.push(Column::new(&heading.name, &heading.unit, real));
        imaginary.push(own);
    }
    table.lines_mut().extend(headed.rows.iter().map(|row| row.0));
    imaginary.iter().flatten().any(|part| *part != 0.0).then_some((table, imaginary))
}

/// From a line such as `% Length unit: mm`, or one that ends `Unit: "mm"`.
fn unit_above(bytes: &[u8]) -> Option<f64> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(HEAD_BYTES)]);
    let stated = head.lines().filter_map(|line| line.split_once("Length unit").or_else(|| line.split_once("Unit:")));
    let words = stated.map(|(_, rest)| rest.trim_matches([':', ',', ';', '"', ' ', '\t']));
    words.filter(|word| !word.is_empty()).find_map(|word| units::factor(word, "m").ok())
}
