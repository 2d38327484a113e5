//! A coaxial line whose thin shield has an axial slit, alone in space.
//!
//! Veličković, Zulkić and Ilić, "Electromagnetic Field of Coaxial Lines with Axial Slit in a Tunnel, in a
//! Enclosed Bridge or in a Mine Pit". Lengths are in units of the inner radius a; the slit is centred on +x.

mod declaration;
pub(crate) mod electrodes;
mod loss;
mod maps;

use std::f64::consts::TAU;

use fieldproof_exact::series::{slit_section as section, slit_shield as spectral};
use num_complex::Complex64;

use crate::Result;
use crate::constants::{EPSILON_0, MU_0};
use crate::error::require;
use crate::interface::{Record, model};
pub use declaration::{Input, Method, Output};
use section::{Charges, ON_SURFACE, Section};

model!("slit-coax", "Impedance and field of a coaxial line with an axial slit in its shield", compute);

/// The relative differences from the converged series at which a run warns. A plain cage is only of first order.
const PROMISED: f64 = 1e-3;
const PROMISED_OF_ONE_CAGE: f64 = 1e-2;
/// A potential or a field below this counts as none.
const FAINT: f64 = 1e-6;

fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    let section = Section { shield_radius: input.b_over_a, half_slit: input.half_slit_deg.to_radians() };
    let probe = input.probe_over_a.map(|[x, y]| Complex64::new(x, y));
    require!(
        code: "probe-in-conductor",
        probe.is_none_or(|point| point.norm() >= 1.0 - ON_SURFACE),
        "probe_over_a lies inside the inner conductor"
    );
    let probe_in_air = probe.filter(|point| !section.is_on_shield(*point));

    let (charges, observed_order): (Box<dyn Charges>, _) = match (input.method, input.terms) {
        (Method::Spectral, Some(terms)) => (Box::new(spectral::Shield::with_terms(section, terms)?), None),
        (Method::Spectral, None) => (Box::new(spectral::Shield::converged(section)?), None),
        (Method::Electrodes, _) => {
            let cages = electrodes::Cages::solve(section, input.electrodes, input.extrapolate, record)?;
            let order = cages.observed_order();
            (Box::new(cages), order)
        }
    };
    if input.method == Method::Electrodes || input.terms.is_some() {
        warn_if_coarse(section, charges.as_ref(), probe_in_air, input, record);
    }
    let resistance =
        |frequency| loss::resistance(section, &spectral::Shield::converged(section)?, input, frequency, record);
    let resistance_ohm_per_m = input.frequency_hz.map(resistance).transpose()?;
    if record.wants_pictures {
        record.fields.push(maps::field(section, charges.as_ref()));
    }

    let shape_factor = charges.elastance() / TAU;
    let probed = probe_in_air.map(|point| charges.at(point));
    Ok(Output {
        impedance_ohm: input.wave_impedance_ohm * shape_factor,
        capacitance_f_per_m: EPSILON_0 / shape_factor,
        inductance_h_per_m: MU_0 * shape_factor,
        potential_ratio: probe.map(|_| probed.map_or(0.0, |(potential, _)| potential)),
        field_ratio: probed.map(|(_, field)| [field.re, field.im]),
        observed_order,
        resistance_ohm_per_m,
    })
}

/// Compares a solution whose size the user chose with the converged series.
fn warn_if_coarse(
    section: Section,
    charges: &dyn Charges,
    probe: Option<Complex64>,
    input: &Input,
    record: &mut Record,
) {
    let Ok(converged) = spectral::Shield::converged(section) else {
        return record
            .warn("not-converged", "the gap is too thin for the series to settle, so this result is unchecked");
    };
    let mut errors = vec![("impedance", (charges.elastance() / converged.elastance() - 1.0).abs())];
    if let Some(point) = probe {
        let ((potential, field), (true_potential, true_field)) = (charges.at(point), converged.at(point));
        errors.push(("potential at the probe", (potential - true_potential).abs() / true_potential.abs().max(FAINT)));
        errors.push(("field at the probe", (field - true_field).norm() / true_field.norm().max(FAINT)));
    }
    let (bound, advice) = match input.method {
        Method::Spectral => (PROMISED, "raise `terms`, or leave it unset"),
        Method::Electrodes => {
            (if input.extrapolate { PROMISED } else { PROMISED_OF_ONE_CAGE }, "use more electrodes, or method=spectral")
        }
    };
    if let Some((what, error)) =
        errors.into_iter().max_by(|a, b| a.1.total_cmp(&b.1)).filter(|(_, error)| *error > bound)
    {
        record.warn(
            "not-converged",
            format!("the {what} is {:.1} % from that of the converged series: {advice}", 100.0 * error),
        );
    }
}
