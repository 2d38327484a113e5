//! The frequencies at which a one-port reflects least, for a measured case that asks for them.

use super::{Findings, on_case_ports, soundness};
use crate::error::{ErrorExt, require};
use crate::interface::{Value, Values};
use crate::io::network::Network;
use crate::suite::case::Case;
use crate::suite::demands::Demands;
use crate::suite::evaluate::Prepared;
use crate::suite::judge::UNSUPPORTED;
use crate::suite::outside::assess::{assess, reference_runs};
use crate::suite::outside::point::{Given, Point, tabular_points};
use crate::suite::runs::Run;
use crate::{Error, Result};

/// The input that lists the ranges of frequency, and the output that has the minimum in each.
const WINDOWS: &str = "windows_hz";
const MINIMA: &str = "minimum_hz";
/// The widest step of the frequency beside a minimum, as a part of it.
const COARSEST: f64 = 0.02;

pub(super) fn are_asked_by(case: &Case) -> bool {
    case.exact.is_none() && case.model.input(WINDOWS).is_some() && case.model.output(MINIMA).is_some()
}

pub(super) fn judge(
    prepared: &Prepared,
    demands: &Demands,
    network: &Network,
    set: &Values,
    findings: &mut Findings,
) -> Result<()> {
    require!(set.is_empty(), "--set: a measured device has only its own inputs");
    let points = tabular_points(prepared, &demands.tables)?;
    let found = on_case_ports(&network.samples, &points[0].inputs)?;
    findings.warnings.extend(soundness::faults(network, &found, None));
    let mut curve: Vec<[f64; 2]> =
        network.samples.iter().zip(&found).map(|(own, s)| [own.frequency_hz, s[[0, 0]].norm_sqr()]).collect();
    curve.sort_by(|a, b| a[0].total_cmp(&b[0]));
    curve.dedup_by_key(|[frequency, _]| *frequency);
    let given = points.iter().map(|point| Some(Given { values: answer(point, &curve), refinement: None }));
    findings.assessment = assess(prepared, (&points, &reference_runs(prepared, &points)), given.collect(), demands);
    Ok(())
}

/// The window that the row asks for is picked as its element of the output would be.
fn answer(point: &Point, curve: &[[f64; 2]]) -> Result<Vec<f64>> {
    let ends = point.inputs.get(WINDOWS).map(Value::numbers).unwrap_or_default();
    let minima: Vec<Result<f64>> = ends.chunks_exact(2).map(|window| minimum(curve, window[0], window[1])).collect();
    let index = point.check.row.text("index").and_then(|index| index.parse::<usize>().ok()?.checked_sub(1));
    index.and_then(|k| minima.get(k).cloned()).transpose()?;
    let listed = Value::List(minima.into_iter().map(|own| Value::Number(own.unwrap_or(f64::NAN))).collect());
    let run =
        Run { inputs: Values::new(), outputs: Values::from([(MINIMA.to_owned(), listed)]), record: Default::default() };
    point.measure.of_run(&run, &point.check.row)
}

/// The vertex of the parabola through the lowest point in the window and its two neighbours.
fn minimum(curve: &[[f64; 2]], low: f64, high: f64) -> Result<f64> {
    if curve[0][0] > low * (1.0 + COARSEST) || curve[curve.len() - 1][0] < high * (1.0 - COARSEST) {
        return Err(Error::numerical("the file's frequencies do not span this window").coded(UNSUPPORTED));
    }
    let inside =
        &curve[curve.partition_point(|own| own[0] < low)..curve.partition_point(|own| own[0] <= high.max(low))];
    let lowest = (0..inside.len()).min_by(|&a, &b| inside[a][1].total_cmp(&inside[b][1]));
    let Some(&[[x0, y0], [x1, y1], [x2, y2]]) = lowest.and_then(|k| inside.get(k.checked_sub(1)?..k + 2)) else {
        return Err(Error::numerical("the reflection has no minimum inside this window"));
    };
    require!(x2 - x0 <= 2.0 * COARSEST * x1, "the file's frequencies lie over 2 % apart, which cannot place a minimum");
    let (before, after) = ((y1 - y0) / (x1 - x0), (y2 - y1) / (x2 - x1));
    Ok(0.5 * (x0 + x1) - 0.5 * (x2 - x0) * before / (after - before))
}
