//! Eddy currents in a thin, non-magnetic plate with slits, beside two opposed coils: TEAM problem 21a.
//!
//! The plate is centred on the origin, with its thickness along x and its slits along z. The coils stand on its +x
//! side, one above the other. Phasors are rms values, and the time factor is exp(jωt).

mod coils;
mod declaration;
mod inductance;
mod maps;
mod plate;
mod sheet;

use std::f64::consts::TAU;

use num_complex::Complex64;

use crate::Result;
use crate::error::require;
use crate::interface::{Record, model};
use coils::Coils;
pub use declaration::{Input, Output};
use declaration::{Vector, has_coils};
use plate::Plate;
use sheet::Sheet;

model!("slit-plate", "Eddy-current loss in a thin plate with slits beside two opposed coils", compute);

const MOST_PROBES: usize = 200;

fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    require!(input.probes_m.len() <= MOST_PROBES, "probes_m has more than {MOST_PROBES} points");
    let coils = has_coils(input).then(|| Coils::new(input)).transpose()?;
    let plate = Plate::new(input, record)?;
    let applied = |point: Vector| {
        coils.as_ref().map_or(input.uniform_field_t.unwrap_or_default(), |coils| coils.flux_density(point))
    };
    let sheet = Sheet::solve(&plate, TAU * input.frequency_hz, applied, input.own_field)?;
    if record.wants_pictures {
        record.fields.push(maps::field(&sheet));
    }

    let signed = |phasor: Complex64| if phasor.re < 0.0 { -phasor.norm() } else { phasor.norm() };
    let total = |&point: &Vector| {
        let (applied, own) = (applied(point), sheet.flux_density(point));
        [0, 1, 2].map(|axis| signed(applied[axis] + own[axis]))
    };
    let probed: Vec<Vector> = input.probes_m.iter().map(total).collect();
    let [bx_t, by_t, bz_t] = [0, 1, 2].map(|axis| probed.iter().map(|field| field[axis]).collect());
    let (in_plane_loss_w, tangential_loss_w) = (sheet.in_plane_loss(), sheet.tangential_loss());
    Ok(Output { loss_w: in_plane_loss_w + tangential_loss_w, in_plane_loss_w, tangential_loss_w, bx_t, by_t, bz_t })
}
