//! Bias and scatter: the mean and the standard deviation of the results' relative deviations from their references.

use polars::prelude::{
    BooleanChunked, Column, DataFrame, DataFrameJoinOps, JoinArgs, JoinType, MaintainOrderJoin, PolarsResult,
};

use super::figures::{FIGURE, InPart, OWN_COLUMNS, RANKED, figures, frame, keys, sort, whole_numbers};
use crate::suite::judge::{Outcome, Verdict};
use crate::suite::terms::{Evidence, Relation};

/// A reference of less than this many tolerances is too near zero to divide by.
const LEAST_TOLERANCES: f64 = 2.0;
/// A larger deviation counts as this one, so that its square is still a number.
const LARGEST: f64 = 1e100;
/// The zero of these scales is a convention, so a ratio of two values means nothing.
const UNITS_WITHOUT_A_ZERO: [&str; 5] = ["dB", "dBm", "°C", "deg", "°"];

/// The values of one part that are of one kind of evidence. Each statistic is a part of the reference.
pub(crate) struct Deviations {
    pub part: String,
    pub evidence: Evidence,
    pub values: usize,
    /// The mean. It is positive where the results are too large in magnitude.
    pub bias: f64,
    /// The sample standard deviation, which a single value does not have.
    pub scatter: Option<f64>,
    /// The largest magnitude.
    pub worst: f64,
    /// The largest noise floor among the values. Round-off moves no statistic by much more.
    pub noise_floor: f64,
}

/// One result's deviation and its noise floor, as parts of the reference.
struct Sample {
    deviation: f64,
    floor: f64,
}

/// A part has no row for a kind of evidence that gives no relative deviation.
pub(crate) fn deviations(checks: &[InPart]) -> Vec<Deviations> {
    let sampled = checks.iter().flat_map(|check| samples(check.1).into_iter().map(move |sample| (*check, sample)));
    let (owners, samples): (Vec<InPart>, Vec<Sample>) = sampled.unzip();
    let mut rows = if owners.is_empty() { Vec::new() } else { grouped(checks, &owners, &samples).expect(OWN_COLUMNS) };
    sort(&mut rows, checks, |row| (&row.part, row.evidence));
    rows
}

/// A failure and a known difference count, or the statistics would flatter the solver.
fn is_a_test(verdict: Verdict) -> bool {
    !matches!(verdict, Verdict::Fitted | Verdict::Undetermined | Verdict::Unanswered)
}

/// A value deviates by a part of its reference. A point of a curve, which may cross zero, does so by a part of the
/// peak.
fn samples(check: &Outcome) -> Vec<Sample> {
    let is_a_value = check.relation == Relation::Equal && !check.limit && !check.is_order;
    if !is_a_value || !is_a_test(check.verdict) || UNITS_WITHOUT_A_ZERO.contains(&check.unit.as_str()) {
        return Vec::new();
    }
    let pairs: Vec<(f64, f64)> = match &check.points[..] {
        [] => Vec::from_iter(check.computed.zip(check.corrected.or(check.reference))),
        points => points.iter().filter_map(|point| point.computed.zip(point.reference)).collect(),
    };
    let scale = pairs.iter().map(|(_, reference)| reference.abs()).fold(0.0, f64::max);
    if scale <= LEAST_TOLERANCES * check.tolerance.unwrap_or(0.0).max(check.noise_floor) {
        return Vec::new();
    }
    let sample = |&(computed, reference): &(f64, f64)| {
        let outwards = if reference < 0.0 { reference - computed } else { computed - reference };
        Sample { deviation: (outwards / scale).clamp(-LARGEST, LARGEST), floor: check.noise_floor / scale }
    };
    pairs.iter().map(sample).collect()
}

/// `owners` holds the check of each sample.
fn grouped(checks: &[InPart], owners: &[InPart], samples: &[Sample]) -> PolarsResult<Vec<Deviations>> {
    let column =
        |name: &str, pick: fn(&Sample) -> f64| Column::new(name.into(), Vec::from_iter(samples.iter().map(pick)));
    let columns =
        vec![column("deviation", |s| s.deviation), column("size", |s| s.deviation.abs()), column("floor", |s| s.floor)];

    // A figure that set an input in one table tests nothing in another, so each value needs its figure's verdict.
    let in_order = JoinArgs { maintain_order: MaintainOrderJoin::Left, ..JoinArgs::new(JoinType::Left) };
    let joined = frame(owners, columns)?.join(&figures(checks)?, FIGURE, FIGURE, in_order, None)?;
    let ranks = whole_numbers(&joined, "rank_max")?;
    let tests = joined.filter(&ranks.iter().map(|rank| is_a_test(RANKED[*rank])).collect::<BooleanChunked>())?;
    if tests.height() == 0 {
        return Ok(Vec::new());
    }

    let groups = tests.group_by_stable(["part", "evidence"])?;
    let (signed, sizes) = (groups.clone().select(["deviation"]), groups.select(["size", "floor"]).max()?);
    let values = whole_numbers(&signed.count()?, "deviation_count")?;
    let (bias, variance) =
        (numbers(&signed.mean()?, "deviation_mean")?, numbers(&signed.var(1)?, "deviation_agg_var")?);
    let (worst, floor) = (numbers(&sizes, "size_max")?, numbers(&sizes, "floor_max")?);
    let row = |(k, (part, evidence)): (usize, (String, Evidence))| Deviations {
        part,
        evidence,
        values: values[k],
        bias: bias[k],
        scatter: (values[k] > 1).then(|| variance[k].sqrt()),
        worst: worst[k],
        noise_floor: floor[k],
    };
    Ok(keys(&sizes)?.into_iter().enumerate().map(row).collect())
}

fn numbers(frame: &DataFrame, column: &str) -> PolarsResult<Vec<f64>> {
    Ok(frame.column(column)?.f64()?.iter().map(|number| number.unwrap_or(f64::NAN)).collect())
}
