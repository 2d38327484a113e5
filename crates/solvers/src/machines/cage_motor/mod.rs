//! A three-phase induction motor with a squirrel cage, from its slots, winding, bars and rings.
//!
//! One sector of the cross-section is solved in phasors, with circuits for the phases and the cage.

mod declaration;
mod doubts;
mod field;
mod machine;
mod pictures;
mod section;
mod slot;
mod steel;
#[cfg(test)]
mod tests;
mod winding;

use std::f64::consts::TAU;

use crate::Result;
use crate::interface::{Record, model};
pub use declaration::{Input, Method, Output};
use field::{Field, Reading};
use machine::Machine;

model!("cage-motor", "Torque, current and losses of a three-phase cage motor against slip", compute);

fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    let machine = Machine::new(input, record)?;
    let mesh = section::mesh(&machine)?;
    doubts::check_size(&machine, mesh.triangle_count() << (2 * input.refinements), input.order)?;
    let angles = match input.rotor_angle_deg {
        Some(angle) => vec![angle.to_radians()],
        None => machine.winding.angles(input.positions),
    };

    let mut field = Field::new(&machine, &mesh.refined_times(input.refinements)?, input.order)?;
    let (mut readings, mut last) = (Vec::new(), None);
    for &angle in &angles {
        let state = field.solve(angle, last.as_ref())?;
        if record.wants_pictures && last.is_none() {
            pictures::draw(&machine, &field, &state, record);
        }
        readings.push(field.read(&state)?);
        last = Some(state);
    }
    let output = Output { unknowns: field.problem.space.unknowns(), ..means(&machine, &readings) };
    drop(field);

    if input.check_mesh {
        doubts::warn_if_coarse(&machine, &mesh, angles[0], &readings[0], record);
    }
    doubts::warn_of_harmonics(&machine, &output, record);
    Ok(output)
}

fn means(machine: &Machine, readings: &[Reading]) -> Output {
    let mean = |value: fn(&Reading) -> f64| readings.iter().map(value).sum::<f64>() / readings.len() as f64;
    let (torque, input_power) = (mean(|reading| reading.torque), mean(|reading| reading.input_power));
    let current = mean(|reading| reading.current_squared).sqrt();
    let voltage = mean(|reading| reading.voltage_squared).sqrt();
    let stator_loss = 3.0 * machine.input.stator_resistance_ohm * current * current;
    let speed = (1.0 - machine.slip) * machine.synchronous_speed();
    let torques = readings.iter().map(|reading| reading.torque);
    let spread = torques.clone().fold(f64::MIN, f64::max) - torques.fold(f64::MAX, f64::min);
    Output {
        torque_nm: torque,
        power_torque_nm: (input_power - stator_loss) / machine.synchronous_speed(),
        torque_spread_nm: (readings.len() > 1).then_some(spread),
        speed_rpm: 60.0 * speed / TAU,
        phase_current_a: current,
        phase_voltage_v: voltage,
        power_factor: input_power / (3.0 * voltage * current),
        input_power_w: input_power,
        stator_loss_w: stator_loss,
        bar_loss_w: mean(|reading| reading.bar_loss),
        ring_loss_w: mean(|reading| reading.ring_loss),
        mechanical_power_w: torque * speed,
        ..Output::default()
    }
}
