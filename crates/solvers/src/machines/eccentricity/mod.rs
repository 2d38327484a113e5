//! A salient-pole generator whose rotor is off centre: its inductances, and the currents that they give.
//!
//! Faiz, Ebrahimi, Valavi and Toliyat, "Mixed eccentricity fault diagnosis in salient-pole synchronous generator using
//! modified winding function method". The iron is ideal. Angles are mechanical, and start at the axis of phase a.

mod charts;
mod circuits;
mod closed_form;
mod declaration;
mod finite_elements;
mod machine;
mod quadrature;
mod table;
mod winding;

use circuits::Currents;
use machine::{A, B, C, FIELD, Machine};
use table::Table;

use crate::Result;
use crate::error::require;
use crate::interface::{Record, model};
pub use declaration::{Input, Method, Output, Windings};

model!("eccentricity", "Inductances and stator current of a salient-pole generator with an eccentric rotor", compute);

/// Bounds a run, in units of one closed-form integral, to some tens of seconds.
const MOST_WORK: f64 = 3e8;
/// Rows of the table that is drawn when none is asked for.
const DRAWN_ANGLES: usize = 360;

fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    let machine = Machine::new(input)?;
    machine.warn_of_limits(input, record);
    check_work(&machine, input)?;

    let angle = input.rotor_angle_deg.to_radians();
    let here = match input.method {
        Method::Fem => finite_elements::inductances(&machine, input, angle, record)?,
        _ => table::inductances(&machine, input, angle)?,
    };
    let mut output = Output {
        l_aa_h: here[A][A],
        l_ab_h: here[A][B],
        l_af_h: here[A][FIELD],
        l_ff_h: here[FIELD][FIELD],
        l_bb_h: here[B][B],
        l_cc_h: here[C][C],
        l_ac_h: here[A][C],
        l_bc_h: here[B][C],
        l_bf_h: here[B][FIELD],
        l_cf_h: here[C][FIELD],
        winding_factor: machine.stator.winding_factor,
        ..Output::default()
    };

    let table = input.angles.map(|angles| Table::new(&machine, input, angles)).transpose()?;
    table.iter().for_each(|table| table.fill(&mut output, input.poles));
    let currents = input.currents.then(|| Currents::steady(&machine, input)).transpose()?;
    if let Some(currents) = &currents {
        currents.fill(&mut output);
        circuits::warn_of_limits(input, output.l_aa_h, record);
    }

    if record.wants_pictures {
        let healthy = machine.centred();
        if let Some(angles) = input.angles.or((input.method == Method::ClosedForm).then_some(DRAWN_ANGLES)) {
            let table = table.map_or_else(|| Table::new(&machine, input, angles), Ok)?;
            let healthy = healthy.as_ref().map(|healthy| Table::new(healthy, input, angles)).transpose()?;
            record.charts.extend(charts::inductances(&table, healthy.as_ref()));
        }
        if let Some(currents) = &currents {
            let healthy = healthy.as_ref().map(|healthy| Currents::steady(healthy, input)).transpose()?;
            record.charts.extend(charts::currents(currents, healthy.as_ref()));
        }
    }
    Ok(output)
}

fn check_work(machine: &Machine, input: &Input) -> Result<()> {
    require!(
        !(input.currents && input.method == Method::Fem),
        "currents need the inductances at every time step: use method=closed-form"
    );
    let (for_each_angle, remedy) = match input.method {
        Method::ClosedForm => (closed_form::work(machine), "angles, steps_per_cycle or slots"),
        Method::Quadrature => (quadrature::work(machine), "angles, steps_per_cycle or slots"),
        Method::Fem => (finite_elements::work(machine, input)?, "angles, refinements or element_order"),
    };
    let steps = if input.currents { input.steps_per_cycle * input.poles / 2 } else { 0 };
    require!(steps <= circuits::MOST_STEPS, "a revolution has {steps} time steps: lower steps_per_cycle");
    let positions = 1 + input.angles.unwrap_or(0) + steps;
    require!(
        code: "too-much-work",
        positions as f64 * for_each_angle <= MOST_WORK,
        "{positions} rotor positions of this machine would take too long: lower {remedy}"
    );
    Ok(())
}
