//! A curve that comes on the solver's own points is interpolated to those of the case.

use std::collections::{HashMap, HashSet};

use indexmap::IndexMap;

use super::matcher::Matcher;
use super::reading::Reading;
use crate::interface::Value;
use crate::suite::outside::point::Point;

/// A gap in the solver's points may be this many times the curve's own usual step.
const WIDEST_GAP: f64 = 2.0;

/// A reading for one point, made of the two beside it.
pub(super) struct Interpolated {
    pub point: usize,
    /// The places of the two among the readings, each with its weight.
    pub shares: [(usize, f64); 2],
}

/// The points of curves that have no reading of their own but lie between two, and all the readings along those curves.
pub(super) fn interpolate(
    points: &[Point],
    readings: &[Reading],
    matcher: &Matcher,
) -> (Vec<Interpolated>, Vec<usize>) {
    let (mut found, mut used) = (Vec::new(), Vec::new());
    let on_curves = points.iter().enumerate().filter(|(_, point)| point.table.profile.is_some());
    let places: HashMap<&str, usize> = on_curves.map(|(place, point)| (point.check.id.as_str(), place)).collect();
    for table in points.chunk_by(|a, b| a.table.id == b.table.id).map(|points| points[0].table) {
        let (Some(profile), Some(x)) = (&table.profile, &table.x) else { continue };
        for curve in &profile.curves {
            let with_x =
                |&k: &usize| Some((*places.get(table.checks[k].id.as_str())?, table.checks[k].row.number(x).ok()?));
            let mut wanted: Vec<(usize, f64)> = curve.points.iter().filter_map(with_x).collect();
            wanted.sort_by(|a, b| a.1.total_cmp(&b.1));
            let mut steps: Vec<f64> = wanted.windows(2).map(|pair| pair[1].1 - pair[0].1).collect();
            steps.sort_by(f64::total_cmp);
            let Some(step) = steps.get(steps.len() / 2) else { continue };

            for line in lines_along(&points[wanted[0].0], wanted[0].0, x, readings, matcher) {
                let is_at = |(reading, _): &(usize, f64), point: usize| matcher.is_at(point, &readings[*reading], x);
                let around = |at: f64| line.partition_point(|(_, own)| *own < at).saturating_sub(1);
                let beside = |at: f64| line.iter().skip(around(at)).take(2);
                let met: HashSet<usize> = wanted
                    .iter()
                    .flat_map(|&(point, at)| beside(at).filter(move |own| is_at(own, point)))
                    .map(|own| own.0)
                    .collect();
                // A table on the case's own points that lacks one of them has a missing row, and no other grid.
                if met.len() == line.len() {
                    continue;
                }
                used.extend(line.iter().map(|(reading, _)| *reading));
                for &(point, at) in wanted.iter().filter(|&&(point, at)| !beside(at).any(|own| is_at(own, point))) {
                    if let Some(&[(below, from), (above, to)]) = line.get(around(at)..around(at) + 2)
                        && (from..to).contains(&at)
                        && to - from <= WIDEST_GAP * step * (1.0 + 1e-9)
                    {
                        let share = (at - from) / (to - from);
                        found.push(Interpolated { point, shares: [(below, 1.0 - share), (above, share)] });
                    }
                }
            }
        }
    }
    (found, used)
}

/// The readings that differ from a point only in `x`, with that x and rising in it. Each column and mesh has its own.
fn lines_along(
    point: &Point,
    place: usize,
    x: &str,
    readings: &[Reading],
    matcher: &Matcher,
) -> Vec<Vec<(usize, f64)>> {
    let mut lines: IndexMap<_, Vec<(usize, f64)>> = IndexMap::new();
    for (number, reading) in readings.iter().enumerate().filter(|(_, own)| own.id.is_none() && own.answers(point)) {
        let own_x = reading.keys.iter().find(|(name, _)| **name == *x);
        if let Some((_, Value::Number(at))) = own_x
            && reading.keys.iter().all(|key| *key.0 == *x || matcher.agrees(place, key))
        {
            lines.entry((reading.column, reading.size.map(f64::to_bits))).or_default().push((number, *at));
        }
    }
    lines.values_mut().for_each(|line| line.sort_by(|a, b| a.1.total_cmp(&b.1)));
    lines.into_values().collect()
}
