//! A constant factor between the results and the references.

use std::f64::consts::{PI, SQRT_2, TAU};

use super::row::{LEFT, OWN_ERROR, Row};
use crate::interface::Value;
use crate::io::digits::significant;
use crate::suite::case::Dimension;
use crate::suite::evaluate::Prepared;
use crate::suite::outside::conventions::is_per_depth;

const LOST_RADIUS: &str = "the 2πr of the volume element about the axis may be lost, wholly or in part. The results are those of the whole body of revolution";
const PREFIX: &str = "look for a unit's prefix, such as mm for m or nH for H; a unit in the heading is converted";

/// The ratio of result to reference that explains every row, if there is one.
pub(super) fn common_ratio(rows: &[Row]) -> Option<f64> {
    let ratios = || rows.iter().filter(|row| row.is_telling()).map(|row| row.computed / row.target);
    let middle = 0.5 * (ratios().reduce(f64::min)? + ratios().reduce(f64::max)?);
    Some(middle).filter(|ratio| *ratio != 0.0 && explains(*ratio, rows))
}

pub(super) fn explains(ratio: f64, rows: &[Row]) -> bool {
    let own_error = OWN_ERROR.min(LEFT * (ratio - 1.0).abs());
    rows.iter().any(Row::is_telling) && rows.iter().all(|row| row.is_explained(row.computed / ratio, own_error))
}

/// The factors that have a known cause in a problem of this kind, each with its name.
fn known_factors(prepared: &Prepared, row: &Row) -> Vec<(f64, String, &'static str)> {
    let (case, Row { point, .. }) = (prepared.case, row);
    let has_unit = |units: &[&str]| {
        let is_such = |name: &String| case.model.input(name).is_some_and(|input| units.contains(&input.unit));
        units.contains(&point.table.unit.as_str())
            || point
                .inputs
                .iter()
                .any(|(name, value)| is_such(name) && ![Value::Absent, Value::Number(0.0)].contains(value))
    };
    let (alternates, is_wave) =
        (has_unit(&["Hz", "rad/s"]), ["1/m", "rad/m", "Hz", "rad/s"].contains(&point.table.unit.as_str()));
    let of_two = match alternates {
        true => "look for a radius taken as a diameter, half a model, or peak values in a mean power",
        false => "look for a radius taken as a diameter, half a model, or the ½ in an energy",
    };
    let of_turn = match case.dimension() {
        Some(Dimension::Axisymmetric) => LOST_RADIUS,
        _ if alternates || is_wave => "frequency and angular frequency may be mixed up",
        Some(_) => "look for a missing or extra 2π",
        None => "look for a missing or extra 2π, such as that of the 2πr about an axis",
    };
    let listed = [
        (alternates, SQRT_2, "√2", "peak and rms values may be mixed up"),
        (alternates, 3_f64.sqrt(), "√3", "line and phase values may be mixed up"),
        (true, 2.0, "2", of_two),
        (true, PI, "π", "look for a missing or extra π"),
        (true, 4.0, "4", "look for a quarter of a model, or a diameter squared"),
        (true, TAU, "2π", of_turn),
        (true, 2.0 * TAU, "4π", "look for a missing or extra 4π"),
        (has_unit(&["deg", "rad", "°"]), 180.0 / PI, "180/π", "degrees and radians may be mixed up"),
        (true, 100.0, "100", "look for centimetres or per cent; a unit in the heading is converted"),
        (true, 1e3, "1000", PREFIX),
        (true, 1e6, "1e6", PREFIX),
        (true, 1e9, "1e9", PREFIX),
    ];
    let mut known: Vec<_> =
        listed.into_iter().filter(|own| own.0).map(|(_, x, name, cause)| (x, name.to_owned(), cause)).collect();

    let exact = point.table.against.as_ref().filter(|against| against.is_exact());
    let model = exact.map_or(case.model, |against| against.measure.model);
    let inputs = exact.and_then(|own| (model.complete)(&own.inputs(&prepared.inputs_of(point.check))).ok());
    for (name, value) in inputs.as_ref().unwrap_or(&point.inputs) {
        let (Value::Number(length), Some("m")) = (value, model.input(name).map(|input| input.unit)) else { continue };
        match case.dimension() {
            Some(Dimension::Axisymmetric) => {
                known.extend([(TAU * length, format!("2π·{name}"), LOST_RADIUS), (*length, name.clone(), LOST_RADIUS)]);
            }
            // A length that happens to match says less about results per metre than the model's depth does.
            _ if is_per_depth(case, point.output(), &point.table.unit) || is_wave => {}
            _ => known.push((*length, name.clone(), "a value for a whole length may be mixed up with one per metre")),
        }
    }
    known
}

/// The likely cause of a `ratio` that `rows` share.
pub(super) fn cause(prepared: &Prepared, ratio: f64, rows: &[&Row]) -> Option<String> {
    let explains = |size: f64| {
        let own_error = OWN_ERROR.min(LEFT * (size.copysign(ratio) - 1.0).abs());
        size > 0.0 && rows.iter().all(|row| row.is_explained(row.computed / size.copysign(ratio), own_error))
    };
    if ratio < 0.0 && explains(1.0) {
        let is_at_rest = |row: &&Row| {
            row.is_drive()
                && row.point.inputs.iter().any(|(name, x)| name.contains("speed") && *x == Value::Number(0.0))
        };
        let phases = if rows.iter().all(is_at_rest) { ", and the phase order" } else { "" };
        return Some(format!("the sign is flipped: compare the directions that count as positive{phases}"));
    }
    let is_per_metre = rows.iter().all(|row| is_per_depth(prepared.case, row.point.output(), &row.point.table.unit));
    let depth = is_per_metre.then(|| {
        let length = significant(ratio.abs(), 3);
        format!("the references are per metre, and these may be the results for a stack length of {length} m, which --depth takes")
    });
    let known = known_factors(prepared, rows.first()?).into_iter().find_map(|(factor, name, cause)| match () {
        () if explains(factor) => Some(format!("the results are a factor of {name} times the references: {cause}")),
        () if explains(1.0 / factor) => {
            Some(format!("the results are the references divided by a factor of {name}: {cause}"))
        }
        () => None,
    });
    let constant = |cause: &str| {
        format!("the results are a constant factor of {} times the references: {cause}", significant(ratio.abs(), 5))
    };
    let size = match known {
        Some(finding) => finding + &depth.map(|depth| format!("; or else {depth}")).unwrap_or_default(),
        // One or two rows always have some ratio.
        _ if rows.iter().filter(|row| row.is_telling()).count() < 3 => return None,
        _ if (ratio.abs() - 1.0).abs() <= 2.5 * OWN_ERROR => {
            constant("compare the constants and inputs with the template's")
        }
        _ if prepared.case.dimension() == Some(Dimension::Axisymmetric) => constant(LOST_RADIUS),
        _ => constant(depth.as_deref().unwrap_or("look for a length, such as the model's depth, or a number of turns")),
    };
    Some(if ratio < 0.0 { format!("the sign is flipped, and {size}") } else { size })
}
