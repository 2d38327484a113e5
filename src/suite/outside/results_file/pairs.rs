//! Numbers the modes of a table of results anew, where it lists the partners of a degenerate pair singly.

use indexmap::IndexMap;

use super::matcher::{INDEX, Matcher};
use super::reading::Reading;
use crate::suite::outside::modes::Spectrum;
use crate::suite::outside::point::Point;

/// Keeps the worse partner of each pair under the pair's index, and gives the lines of the others.
pub(super) fn merge(spectrum: &Spectrum, points: &[Point], readings: &mut Vec<Reading>, matcher: &Matcher) -> Vec<u32> {
    let first = spectrum.points[0];
    let mut lists: IndexMap<_, Vec<(f64, usize)>> = IndexMap::new();
    for (place, reading) in readings.iter().enumerate().filter(|(_, own)| own.answers(&points[first])) {
        let of_id = |id: &str| {
            let (table, index) = id.split_once("/index=")?;
            table.eq_ignore_ascii_case(&points[first].table.id).then(|| index.parse().ok())?
        };
        let of_keys = || reading.keys.iter().find(|(name, _)| **name == *INDEX)?.1.numbers().pop();
        if let Some(index) = reading.id.map_or_else(of_keys, of_id)
            && reading.keys.iter().all(|key| *key.0 == *INDEX || matcher.agrees(first, key))
        {
            lists.entry((reading.column, reading.size.map(f64::to_bits))).or_default().push((index, place));
        }
    }
    let mut dropped = Vec::new();
    for mut list in lists.into_values() {
        list.sort_by(|a, b| a.0.total_cmp(&b.0));
        let has_no_gap = list[0].0 == 1.0 && list.windows(2).all(|pair| pair[1].0 - pair[0].0 <= 1.0);
        let values = list.iter().map(|(_, place)| readings[*place].value_for(&points[first], &mut Vec::new()));
        let Some(values) = values.collect::<crate::Result<Vec<f64>>>().ok().filter(|_| has_no_gap) else { continue };
        let groups = spectrum.groups(&values);
        if groups.iter().all(|group| group.len() <= 1) {
            continue;
        }
        let kept: Vec<usize> = spectrum.worst_partners(&values).into_iter().flatten().collect();
        dropped.extend((0..list.len()).filter(|k| !kept.contains(k)).map(|k| list[k].1));
        for (index, k) in kept.into_iter().enumerate() {
            let reading = &mut readings[list[k].1];
            // The inputs take the place of an id, which would name the wrong mode now.
            (reading.id, reading.keys) = (None, matcher.keys_of(spectrum.points[index]));
        }
    }
    dropped.sort_unstable();
    let lines = dropped.iter().map(|place| readings[*place].line).collect();
    let mut places = 0..;
    readings.retain(|_| places.next().is_some_and(|place| dropped.binary_search(&place).is_err()));
    lines
}
