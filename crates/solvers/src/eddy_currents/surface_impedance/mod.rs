//! A thick steel wall under a sinusoidal tangential field.
//!
//! Kralj and Miljavec, "Nonlinear surface impedance for eddy current losses calculation in power transformer
//! construction parts". Fields are peak values, and the time factor is exp(jωt).

mod charts;
pub(crate) mod curve;
mod declaration;
pub(crate) mod law;
pub(crate) mod steel;
mod transient;

use crate::Result;
use crate::interface::{Record, model};
pub use declaration::{Input, Method, Output, StepFlux};
use law::Law;
use steel::Steel;
use transient::{Cycle, ROUGH_STEPS};

model!("surface-impedance", "Surface impedance and eddy-current loss of a thick, saturating steel wall", compute);

/// A transient whose two losses differ by more than this part draws a warning. Its error is less than the difference.
const IMBALANCE_WARNING: f64 = 0.01;

fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    let steel =
        Steel::new(input.frequency_hz, input.conductivity_s_per_m, input.relative_permeability, input.saturation_t);
    let (field, step) = (input.field_a_per_m, input.step_flux.unwrap_or(input.method.usual_step()));
    steel.warn_outside_range(input.method, field, record);

    let cycle = input.is_stepped().then(|| Cycle::periodic(&steel, field, input.steps)).transpose()?;
    let impedance = match &cycle {
        Some(cycle) => cycle.impedance,
        None => Law::new(steel, input.method).with_step(step).impedance(field)?,
    };
    let at_depth = input.depth_m.and_then(|depth| match input.method {
        Method::Linear => Some(steel.linear_crest(field, depth)),
        Method::Agarwal => Some(steel.step_crest(field, step, depth)),
        Method::Blend | Method::Transient => cycle.as_ref().map(|cycle| cycle.crest(depth)),
    });
    if record.wants_pictures {
        record.charts.extend(charts::against_depth(&steel, field, step, cycle.as_ref()));
    }

    let loss_w_per_m2 = 0.5 * impedance.re * field * field;
    let imbalance = cycle.as_ref().map_or(0.0, |cycle| (cycle.joule_loss / loss_w_per_m2 - 1.0).abs());
    if imbalance > IMBALANCE_WARNING {
        let message =
            format!("the heat in the wall is {:.1} % from the power that enters it: raise steps", 100.0 * imbalance);
        record.warn("transient-coarse", message);
    }
    let rough = input.method.is_empirical().then(|| Cycle::periodic(&steel, field, ROUGH_STEPS).ok()).flatten();

    Ok(Output {
        loss_w_per_m2,
        excess_over_transient: rough.map(|rough| impedance.re / rough.impedance.re - 1.0),
        resistance_ohm: impedance.re,
        reactance_ohm: impedance.im,
        penetration_m: if input.method == Method::Linear { steel.skin_depth() } else { steel.front_depth(field, step) },
        surface_flux_density_t: if input.method == Method::Linear {
            steel.initial_permeability() * field
        } else {
            steel.flux_density(field)
        },
        knee_field_a_per_m: Some(steel.knee()).filter(|knee| knee.is_finite()),
        joule_loss_w_per_m2: cycle.as_ref().map(|cycle| cycle.joule_loss),
        depth_field_a_per_m: at_depth.map(|fields| fields.magnetic),
        depth_electric_field_v_per_m: at_depth.map(|fields| fields.electric),
    })
}
