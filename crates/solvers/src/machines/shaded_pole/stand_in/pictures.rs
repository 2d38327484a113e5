//! Flux plots of the whole stand-in, and the flux density along its gap. Both show the middle slice.

use super::machine::Machine;
use super::section::ROTOR_RADIUS;
use crate::Result;
use crate::fem::{State, whole_turn};
use crate::interface::{Axis, Chart, Record, Scale, Stroke};
use crate::numerics::sparse::Scalar;

const GAP_STEPS: usize = 90;

/// Phasors are drawn at the instant at which they are multiplied by `instant`, but for the amplitude of B.
pub(super) fn draw<T: Scalar>(machine: &Machine, state: &State<T>, instant: T, record: &mut Record) -> Result<()> {
    let (problem, input, slices) = (&machine.problem, machine.input, state.potential.len());
    let (slice, potential) = (slices / 2, &state.potential[slices / 2]);
    let titles = match T::IS_COMPLEX {
        true => ["Flux lines at the peak of the gap flux", "Amplitude of the flux density"],
        false => ["Flux lines", "Flux density"],
    };

    let mut picture = problem.space.picture("section", input.order.max(2));
    let lines = picture.scalar("potential_wb_per_m", "Wb/m", |at| (at.of(potential).value * instant).real());
    let mut density = picture.scalar("flux_density_t", "T", |at| {
        problem.flux_density(state, slice, at).map(T::squared).iter().sum::<f64>().sqrt()
    });
    let skew = input.skew_deg.to_radians() * ((slice as f64 + 0.5) / slices as f64 - 0.5);
    picture.turn_within(0.5 * (ROTOR_RADIUS + machine.section.stator_radius), state.rotor_angle + skew);
    let whole = whole_turn(&picture.field.with(lines.mapped(titles[0], Scale::Linear)), 2, -1.0);
    density.values = density.values.repeat(2);
    record.fields.push(whole.with(density.mapped(titles[1], Scale::Linear)));

    // B = ∂A/∂s along the bore.
    let step = 180.0 / GAP_STEPS as f64;
    let along = |k: usize| Ok((machine.bore_probe(k as f64 * step - 90.0)?.of(potential).value * instant).real());
    let values = (0..=GAP_STEPS).map(along).collect::<Result<Vec<f64>>>()?;
    let half = values.windows(2).zip(0..).map(|(pair, k)| {
        [(f64::from(k) + 0.5) * step - 90.0, (pair[1] - pair[0]) / (machine.section.bore * step.to_radians())]
    });
    let whole = half.clone().chain(half.map(|[angle, density]| [angle + 180.0, -density]));
    let axes = (Axis::linear("angle from the main axis", "deg"), Axis::linear("radial flux density", "T"));
    record.charts.push(Chart::new("gap", "Flux density at the bore", axes.0, axes.1).with("B", Stroke::Line, whole));
    Ok(())
}
