//! A spurious or a missing row, which moves every later result.

use super::row::{LEFT, Row};

/// A solver's own error may be this large where a result must be told from its neighbours.
const OWN_ERROR_OF_A_MODE: f64 = 2e-3;
/// A mode is looked for this many places from its own. Other rows are compared with their neighbours only.
const FURTHEST: usize = 20;

/// Finds results of one table that belong to other rows, all on one side.
pub(super) fn shift(rows: &[Row]) -> Option<String> {
    let mut offsets = Vec::new();
    for (at, row) in rows.iter().enumerate().filter(|(_, row)| row.has_failed) {
        let (index, left) = (row.index(), |other: usize| (rows[other].target - row.computed).abs());
        let is_its_row = |&other: &usize| {
            let is_mode = index.is_some() && rows[other].point.inputs == row.point.inputs;
            left(other) < LEFT * left(at)
                && (is_mode || (index.is_none() && at.abs_diff(other) == 1))
                && rows[other].fits(row.computed, if is_mode { OWN_ERROR_OF_A_MODE } else { 0.0 })
        };
        let reach = if index.is_some() { FURTHEST } else { 1 };
        let others = (at.saturating_sub(reach)..rows.len().min(at + reach + 1)).filter(is_its_row);
        offsets
            .push((row, others.min_by(|a, b| left(*a).total_cmp(&left(*b))).map(|other| other as isize - at as isize)));
    }
    let found = || offsets.iter().filter_map(|(_, offset)| *offset);
    let (late, early) = (found().filter(|offset| *offset < 0).count(), found().filter(|offset| *offset > 0).count());
    // Each spurious result belongs to no row, and so does each that a gap has brought in from beyond the table.
    let strays = found().map(isize::unsigned_abs).max()?;
    if late.max(early) < 2 || late.min(early) > 0 || offsets.len() > late + early + strays {
        return None;
    }
    let (first, is_mode) = (&offsets[0].0.point.check.id, offsets[0].0.index().is_some());
    let takes_pairs = rows[0].point.table.multiplicity.is_some();
    let cause = match (late > 0, is_mode) {
        (true, true) if takes_pairs => "a spurious mode, such as k = 0, comes before them",
        (true, true) => "a spurious mode, such as k = 0 or the second of a degenerate pair, comes before them",
        (false, true) => "a mode is missing",
        (true, false) => "there is a spurious row",
        (false, false) => "a row is missing",
    };
    Some(format!("from {first} on, the results are shifted to other rows: {cause}"))
}
