//! The rectangular guide in closed form: k² = (mπ/a)² + (nπ/b)².

use std::f64::consts::PI;

use super::declaration::{Family, Input, Output};

pub(super) fn exact(input: &Input) -> Output {
    let lowest = usize::from(input.family == Family::Tm);
    // No level among the first `modes` has a higher index, as the modes along one axis alone give that many.
    let indices = || lowest..=input.modes + 1;
    let pairs = indices().flat_map(|m| indices().map(move |n| (m, n))).filter(|pair| *pair != (0, 0));
    let mut cutoffs: Vec<f64> =
        pairs.map(|(m, n)| PI * (m as f64 / input.width_m).hypot(n as f64 / input.height_m)).collect();
    cutoffs.sort_by(f64::total_cmp);

    let mut levels: Vec<Vec<f64>> = Vec::new();
    for cutoff in cutoffs {
        match levels.last_mut().filter(|level| cutoff <= level[0] * (1.0 + input.degenerate_within)) {
            Some(level) => level.push(cutoff),
            None => levels.push(vec![cutoff]),
        }
    }
    levels.truncate(input.modes);
    Output {
        cutoff_per_m: levels.iter().map(|level| level.iter().sum::<f64>() / level.len() as f64).collect(),
        multiplicity: levels.iter().map(Vec::len).collect(),
        ..Output::default()
    }
}
