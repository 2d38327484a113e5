//! Holes in a log: times for which a recorder that was otherwise regular has no row.

/// A gap is a hole if it is this many times as long as those around it. One lost row makes none.
const TIMES_THE_USUAL: f64 = 2.5;
/// A gap is compared with this many on each side, since a recorder may change its pace.
const NEIGHBOURS: usize = 7;

/// The row after each hole that is longer than `shortest`.
pub(super) fn find(times: &[f64], shortest: f64) -> Vec<usize> {
    // Times that are printed to few digits repeat.
    let steps = times.windows(2).zip(1..).map(|(pair, row)| (pair[1] - pair[0], row));
    let (gaps, rows): (Vec<f64>, Vec<usize>) = steps.filter(|(gap, _)| *gap > 0.0).unzip();
    let median = |gaps: &[f64]| {
        let mut sorted = gaps.to_vec();
        sorted.sort_by(f64::total_cmp);
        sorted.get(sorted.len() / 2).copied()
    };
    let is_hole = |k: &usize| {
        let sides = [&gaps[k.saturating_sub(NEIGHBOURS)..*k], &gaps[k + 1..gaps.len().min(k + 1 + NEIGHBOURS)]];
        let usual = sides.into_iter().filter_map(median).reduce(f64::max);
        usual.is_some_and(|usual| gaps[*k] > TIMES_THE_USUAL * usual)
    };
    (0..gaps.len()).filter(|k| gaps[*k] > shortest).filter(is_hole).map(|k| rows[k]).collect()
}
