//! The fields against depth, as in the paper's Figs. 5 and 6.

use super::declaration::StepFlux;
use super::steel::{Fields, Steel};
use super::transient::Cycle;
use crate::interface::{Axis, Chart, Stroke};

const POINTS: u32 = 200;

/// The magnetic and the electric field when the surface field is at its crest.
pub(super) fn against_depth(steel: &Steel, field: f64, step: StepFlux, cycle: Option<&Cycle>) -> [Chart; 2] {
    let deepest = steel.front_depth(field, step) + 2.0 * steel.skin_depth();
    let chart = |name: &str, label: &str, unit: &str, pick: fn(Fields) -> f64| {
        let curve = |fields: &dyn Fn(f64) -> Fields| -> Vec<[f64; 2]> {
            let depths = (0..=POINTS).map(|point| deepest * f64::from(point) / f64::from(POINTS));
            depths.map(|depth| [1e3 * depth, pick(fields(depth))]).collect()
        };
        let title = format!("{label} in the wall, at the crest of the surface field");
        let mut chart = Chart::new(name, &title, Axis::linear("Depth", "mm"), Axis::linear(label, unit));
        if let Some(cycle) = cycle {
            chart = chart.with("transient", Stroke::Line, curve(&|depth| cycle.crest(depth)));
        }
        chart.with("Agarwal's step", Stroke::Dashed, curve(&|depth| steel.step_crest(field, step, depth))).with(
            "linear",
            Stroke::Dashed,
            curve(&|depth| steel.linear_crest(field, depth)),
        )
    };
    [
        chart("magnetic-field", "Magnetic field", "A/m", |fields| fields.magnetic),
        chart("electric-field", "Electric field", "V/m", |fields| fields.electric),
    ]
}
