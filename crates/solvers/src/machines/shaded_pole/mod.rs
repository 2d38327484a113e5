//! A single-phase shaded-pole motor: as a circuit of three windings, and as a field in a stand-in section.
//!
//! Šarac and Čundev, "Electromagnetic fields calculation at single phase shaded pole motor". The paper gives neither
//! the circuit's parameters nor the lamination. Torque and speed are positive from the main axis towards the ring.

mod circuit;
mod declaration;
mod operating;
mod simulation;
mod stand_in;
mod windings;

use crate::Result;
use crate::error::require;
use crate::interface::{Record, model};
pub use declaration::{Core, Input, Method, Output};

model!("shaded-pole", "Torque, currents and flux of a shaded-pole motor, as a circuit or by finite elements", compute);

fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    require!(
        input.is_field() || input.feed_current_a.is_none(),
        "feed_current_a is for the field methods; set voltage_v"
    );
    if matches!(input.method, Method::SlipScaled | Method::TimeHarmonic | Method::Magnetostatic) && input.slip != 1.0 {
        record.warn(
            "backward-wave",
            "a cage scaled by the slip meets the backward wave at s instead of 2 − s, so the torque of a turning rotor \
             is wrong; `circuit` and `time-stepping` do without this shortcut",
        );
    }
    match input.method {
        Method::Circuit | Method::SlipScaled => Ok(circuit::solve(input, record)),
        Method::TimeDomain => simulation::fixed_speed(input, record),
        Method::RunUp => simulation::run_up(input, record),
        Method::Magnetostatic => stand_in::magnetostatic(input, record),
        Method::TimeHarmonic => stand_in::time_harmonic(input, record),
        Method::TimeStepping => stand_in::time_stepping(input, record),
    }
}
