//! The peaks and the notches of a curve in dB.

use num_complex::Complex64;

pub(super) fn decibels(ratio: Complex64) -> f64 {
    10.0 * ratio.norm_sqr().max(1e-300).log10()
}

/// The samples that are peaks, and those that are notches. The curve must move by `least_db` on both sides of each.
pub(super) fn turning_points(levels: &[f64], least_db: f64) -> [Vec<usize>; 2] {
    let mut found = [Vec::new(), Vec::new()];
    // The highest and the lowest sample since the last turn, and whether the curve has risen since.
    let (mut highest, mut lowest, mut rises) = (0, 0, None);
    for (sample, &level) in levels.iter().enumerate() {
        highest = if level > levels[highest] { sample } else { highest };
        lowest = if level < levels[lowest] { sample } else { lowest };
        if rises != Some(false) && level < levels[highest] - least_db {
            found[0].extend(rises.map(|_| highest));
            (rises, lowest) = (Some(false), sample);
        } else if rises != Some(true) && level > levels[lowest] + least_db {
            found[1].extend(rises.map(|_| lowest));
            (rises, highest) = (Some(true), sample);
        }
    }
    found
}

/// Where a function is greatest between two frequencies, by golden sections.
pub(super) fn summit(mut low: f64, mut high: f64, function: impl Fn(f64) -> f64) -> f64 {
    let part = 0.5 * (5.0_f64.sqrt() - 1.0);
    let mut best = low + part * (high - low);
    let mut greatest = function(best);
    for _ in 0..20 {
        let other = low + high - best;
        let (value, mut loser) = (function(other), other);
        if value > greatest {
            (loser, best, greatest) = (best, other, value);
        }
        *(if loser < best { &mut low } else { &mut high }) = loser;
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ripple_and_the_ends_are_no_turning_points() {
        let levels = [1.0, 0.95, 2.0, 1.95, 3.0, -1.0, -0.95, -2.0, 0.0, 5.0, 4.95];
        assert_eq!(turning_points(&levels, 0.1), [vec![4], vec![7]]);
        assert_eq!(turning_points(&[], 0.1), [vec![], vec![]]);
    }

    #[test]
    fn a_summit_is_found_between_the_samples() {
        assert!((summit(1.0, 2.0, |x| -(x - 1.23_f64).powi(2)) - 1.23).abs() < 1e-4);
    }
}
