//! A user's B-H curve: which columns of a table hold it, and whether it can be one.

use crate::constants::MU_0;
use crate::error::{ErrorExt, require};
use crate::interface::{Column, DataTable, DataTableExt, Record};
use crate::{Error, Result, units};

/// Tesla. No measured curve reaches this, so the unit must be wrong.
const MOST_FLUX_DENSITY: f64 = 50.0;

/// One of the curve's two quantities, and how a heading may call it.
struct Quantity {
    symbol: &'static str,
    /// Parts of a heading, in lower case and without separators.
    words: &'static [&'static str],
    unit: &'static str,
}

const FLUX_DENSITY: Quantity = Quantity { symbol: "B", words: &["fluxdensity", "induction"], unit: "T" };
const FIELD_STRENGTH: Quantity = Quantity { symbol: "H", words: &["strength", "intensity"], unit: "A/m" };
/// J = B − μ₀H, which the data sheets of electrical steel give in place of B.
const POLARISATION: Quantity = Quantity { symbol: "J", words: &["polarisation", "polarization"], unit: "T" };

impl Quantity {
    fn is_named(&self, column: &Column) -> bool {
        let name = column.name.to_lowercase();
        let words: Vec<&str> = name.split(|c: char| !c.is_alphanumeric()).collect();
        let ending = words[0].strip_prefix(&self.symbol.to_lowercase());
        ending.is_some_and(|ending| ["", "m", "max", "p", "pk", "peak"].contains(&ending))
            || self.words.iter().any(|word| words.concat().contains(word))
    }

    /// The column's unit: its own, or else the end of a heading like `H_kA_per_m`.
    fn unit_of<'c>(&self, column: &'c Column) -> Option<&'c str> {
        let endings = column.name.match_indices(['_', ' ', '/']).map(|(at, _)| column.name[at + 1..].trim());
        let own = Some(column.unit.as_str()).filter(|unit| !unit.is_empty());
        own.into_iter().chain(endings).find(|unit| units::factor(unit, self.unit).is_ok()).or(own)
    }

    /// The column that has the name and the unit, or else the unit, or else the name. `None` if no heading tells.
    fn headed(&self, table: &DataTable) -> Result<Option<usize>> {
        let fits = |column: &Column| self.unit_of(column).is_some_and(|unit| units::factor(unit, self.unit).is_ok());
        let score = |column: &Column| 2 * u8::from(fits(column)) + u8::from(self.is_named(column));
        let best = table.columns.iter().map(score).max().unwrap_or(0).max(1);
        let found: Vec<usize> = (0..table.columns.len()).filter(|&k| score(&table.columns[k]) == best).collect();
        require!(code: "curve-columns", found.len() <= 1,
            "{}: {} columns could be {}; keep one", table.name, found.len(), self.symbol);
        Ok(found.first().copied())
    }

    /// The column that its heading marks as this quantity, or else all that have no unit.
    fn candidates(&self, table: &DataTable) -> Result<Vec<usize>> {
        let without_unit = (0..table.columns.len()).filter(|&k| table.columns[k].unit.is_empty());
        let found: Vec<usize> = self.headed(table)?.map_or_else(|| without_unit.collect(), |column| vec![column]);
        require!(code: "curve-columns", !found.is_empty(),
            "{}: no column is named {} or has a unit like {}", table.name, self.symbol, self.unit);
        Ok(found)
    }

    /// In SI units, which are also those of a column that states none.
    fn values(&self, table: &DataTable, column: &Column) -> Result<Vec<f64>> {
        let factor = self.unit_of(column).map_or(Ok(1.0), |unit| units::factor(unit, self.unit));
        let factor = factor.map_err(|error| error.at(format!("{}: {}", table.name, self.symbol)))?;
        Ok(column.values.iter().map(|value| value * factor).collect())
    }
}

/// The points [B in T, H in A/m], rising, and without the origin.
///
/// Where the headings do not tell which column is which, the only choice that makes a saturation curve is taken.
pub(crate) fn points(table: &DataTable, record: &mut Record) -> Result<Vec<[f64; 2]>> {
    let (for_b, for_h) = (FLUX_DENSITY.candidates(table)?, FIELD_STRENGTH.candidates(table)?);
    let pairs = for_b.iter().flat_map(|&b| for_h.iter().map(move |&h| [b, h])).filter(|[b, h]| b != h);
    let readings: Vec<_> = pairs.map(|columns| (columns, read(table, columns))).collect();
    let (columns, points) = most_physical(table, readings)?;
    let assumed = [FLUX_DENSITY, FIELD_STRENGTH].into_iter().zip(columns).filter_map(|(quantity, index)| {
        let (Quantity { symbol, unit, .. }, column) = (&quantity, &table.columns[index]);
        quantity.unit_of(column).is_none().then(|| match quantity.is_named(column) {
            true => format!("{symbol} has no unit, and is taken to be in {unit}"),
            false => format!("column {} is taken to be {symbol} in {unit}", index + 1),
        })
    });
    let assumed: Vec<String> = assumed.collect();
    if !assumed.is_empty() {
        record.warn("curve-assumed", format!("{}: {}", table.name, assumed.join("; ")));
    }
    Ok(points)
}

/// The columns of B and H, with the curve that they give.
type Reading<Curve> = ([usize; 2], Curve);

fn most_physical(table: &DataTable, readings: Vec<Reading<Result<Vec<[f64; 2]>>>>) -> Result<Reading<Vec<[f64; 2]>>> {
    let (mut curves, mut refusals) = (Vec::new(), Vec::new());
    for (columns, reading) in readings {
        match reading {
            Ok(points) => curves.push((columns, points)),
            Err(error) => refusals.push((columns, error)),
        }
    }
    if curves.is_empty() {
        // B is the smaller number in any SI table, so that reading's fault is the one to name.
        let peak = |column: usize| table.columns[column].values.iter().copied().fold(0.0, f64::max);
        let likeliest = refusals.into_iter().min_by(|first, second| peak(first.0[0]).total_cmp(&peak(second.0[0])));
        let too_few = || Error::input(format!("{}: a B-H curve needs a column for each", table.name));
        return Err(likeliest.map_or_else(too_few, |refusal| refusal.1));
    }
    if curves.len() > 1 {
        curves.retain(|(_, points)| saturates(points));
    }
    require!(code: "curve-columns", curves.len() == 1,
        "{}: the numbers do not tell which column is B and which is H: head them `B (T)` and `H (A/m)`", table.name);
    Ok(curves.swap_remove(0))
}

/// Whether the last step is flatter than the chord from the origin. With B and H exchanged it is steeper.
fn saturates(points: &[[f64; 2]]) -> bool {
    points.last_chunk().is_some_and(|[[b0, h0], [b1, h1]]| b1 / h1 < b0 / h0)
}

fn read(table: &DataTable, columns: [usize; 2]) -> Result<Vec<[f64; 2]>> {
    let [of_b, of_h] = columns.map(|index| &table.columns[index]);
    let (flux_densities, strengths) = (FLUX_DENSITY.values(table, of_b)?, FIELD_STRENGTH.values(table, of_h)?);
    require!(flux_densities.len() == strengths.len(), "{}: the columns of B and H differ in length", table.name);
    let vacuum = if POLARISATION.is_named(of_b) { MU_0 } else { 0.0 };
    let mut rows: Vec<_> = flux_densities.iter().zip(strengths).map(|(b, h)| [b + vacuum * h, h]).enumerate().collect();
    rows.retain(|(_, [b, h])| !(b.is_nan() && h.is_nan()));
    rows.dedup_by_key(|(_, point)| *point);
    if rows.is_sorted_by(|(_, first), (_, second)| first[1] > second[1]) {
        rows.reverse();
    }
    let mut points: Vec<[f64; 2]> = Vec::new();
    // A table may start with the curve's mirror image in the third quadrant.
    for (row, [b, h]) in rows.into_iter().skip_while(|&(_, [b, h])| (b < 0.0 && h < 0.0) || [b, h] == [0.0; 2]) {
        let (place, [last_b, last_h]) = (table.place(row), points.last().copied().unwrap_or_default());
        require!(b.is_finite() && h.is_finite(), "{place}: B or H is missing");
        require!(code: "curve-not-monotonic", b > last_b && h > last_h,
            "{place}: the curve is not monotonic: B and H must both rise, but go from {last_b} T, {last_h} A/m to \
             {b} T, {h} A/m");
        require!(code: "curve-units", b <= MOST_FLUX_DENSITY, "{place}: B is {b} T; is its unit right?");
        let permeability = b / (MU_0 * h);
        require!(code: "curve-units", (0.99..=1e7).contains(&permeability),
            "{place}: the relative permeability is {permeability:.2e}; are the units right?");
        points.push([b, h]);
    }
    require!(points.len() >= 2, "{}: a B-H curve needs two or more points besides the origin", table.name);
    Ok(points)
}
