//! Limits on a run's cost, and warnings about its accuracy.

use std::f64::consts::TAU;

use super::declaration::Output;
use super::field::{Field, Reading};
use super::machine::Machine;
use crate::Result;
use crate::error::require;
use crate::fem::Mesh;
use crate::interface::Record;

/// Nodes of all slices together. Each takes 6 to 12 kB.
const MOST_NODES: usize = 160_000;
/// The relative error above which the mesh is called too coarse.
const MOST_ERROR: f64 = 0.01;
/// A torque counts as small below this part of the apparent power over the synchronous speed.
const SMALL_TORQUE: f64 = 0.05;
/// The part of a running motor's torque that may come from space harmonics without a warning.
const MOST_HARMONIC_TORQUE: f64 = 0.1;

pub(super) fn check_size(Machine { input, .. }: &Machine, triangles: usize, order: usize) -> Result<()> {
    let slices = if input.skew_deg > 0.0 { input.slices } else { 1 };
    let nodes = slices * triangles * order * order / 2;
    require!(code: "too-large", nodes <= MOST_NODES,
        "the mesh would have {nodes} nodes, and the limit is {MOST_NODES}: lower order, refinements or slices");
    Ok(())
}

fn small_torque(machine: &Machine, apparent_power: f64) -> f64 {
    SMALL_TORQUE * apparent_power / machine.synchronous_speed()
}

/// Solves again at another order, at the `angle` that gave the reading `own`. `mesh` is not yet refined.
///
/// Most of the shaft torque's error at one angle cancels in a mean, for which the cage's loss is the better guide.
pub(super) fn warn_if_coarse(machine: &Machine, mesh: &Mesh, angle: f64, own: &Reading, record: &mut Record) {
    let apparent_power = |reading: &Reading| 3.0 * (reading.current_squared * reading.voltage_squared).sqrt();
    let torque_scale = own.torque.abs().max(small_torque(machine, apparent_power(own)));
    let is_one_angle = machine.input.rotor_angle_deg.is_some() || machine.input.positions == Some(1);
    let values = |reading: &Reading| -> Vec<f64> {
        let loss = (machine.slip != 0.0).then_some(reading.bar_loss + reading.ring_loss);
        let torque = is_one_angle.then_some(torque_scale + reading.torque - own.torque);
        [Some(apparent_power(reading)), loss, torque].into_iter().flatten().collect()
    };
    let solve = |mesh: &Mesh, order| {
        check_size(machine, mesh.triangle_count(), order)?;
        let mut field = Field::new(machine, mesh, order)?;
        let state = field.solve(angle, None)?;
        Ok(values(&field.read(&state)?))
    };
    let resolution = (machine.input.order, machine.input.refinements);
    if let Some(error) = mesh.error_above(MOST_ERROR, &values(own), resolution, solve) {
        let percent = 100.0 * error;
        let message =
            format!("the torque, the losses or the impedance may be off by {percent:.1} %: raise order or refinements");
        record.warn("mesh-coarse", message);
    }
}

pub(super) fn warn_of_harmonics(machine: &Machine, output: &Output, record: &mut Record) {
    let input = machine.input;
    let small = small_torque(machine, 3.0 * output.phase_current_a * output.phase_voltage_v);
    let part = (output.torque_nm - output.power_torque_nm).abs() / output.power_torque_nm.abs().max(small);
    if input.slip != 1.0 && part > MOST_HARMONIC_TORQUE {
        let message = format!(
            "space harmonics change the torque by {:.0} %, and their torques are right only at slip=1; \
             power_torque_nm is the safer figure",
            100.0 * part
        );
        record.warn("harmonic-torque", message);
    }
    if input.skew_deg.to_radians() / input.slices as f64 > 0.5 * TAU / input.slots.max(input.bars) as f64 {
        record.warn("slices-few", "the slices are more than half a slot pitch apart: raise `slices`");
    }
}
