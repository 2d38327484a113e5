//! An induction motor with a solid rotor in a conducting sleeve, and a slotless winding: TEAM problem 30a.
//!
//! Davey, "Induction Motor Analyses: International TEAM Workshop Problem 30". All is linear, and for a metre of depth.

mod declaration;
mod fem;
mod mesh;
mod refinement;

use fieldproof_exact::series::slotless_motor::SlotlessMotor;
use fieldproof_exact::solutions::team_30a;

use crate::Result;
use crate::interface::{Record, model};
pub use declaration::{Input, Method, Output};

model!("induction-motor", "Torque, voltage and losses of a solid-rotor induction motor (TEAM problem 30a)", compute);

fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    let motor = input.motor();
    motor.check()?;
    let output = match input.method {
        Method::Fem => refinement::solve(input, record)?,
        Method::Series => {
            let exact = record.adopt(team_30a::solve(&motor)?);
            Output {
                torque_nm_per_m: exact.torque_nm_per_m,
                voltage_v_per_m: exact.voltage_v_per_m,
                rotor_loss_w_per_m: exact.rotor_loss_w_per_m,
                steel_loss_w_per_m: exact.steel_loss_w_per_m,
                input_power_w_per_m: exact.input_power_w_per_m,
                ..Output::default()
            }
        }
    };
    Ok(Output { slip: 1.0 - motor.pairs() * input.speed_rad_per_s / motor.omega(), ..output })
}
