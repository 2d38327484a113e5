//! Warnings for a method that is used outside its range.

use std::f64::consts::PI;

use super::declaration::{Frame, Input, Output, Teeth};
use super::generator::Generator;
use super::machine::{Machine, Ring};
use super::mesh::WINDING;
use super::steel::{Steel, Steels};
use crate::Result;
use crate::constants::MU_0;
use crate::fem::State;
use crate::interface::Record;

/// The largest part of the voltage that smeared teeth, or ideal iron, may add unremarked.
const MOST_EXCESS: f64 = 0.05;
/// The part of the stator's loss by which its two torques may differ.
const MOST_IMBALANCE: f64 = 0.01;

/// Open slots lengthen the gap by Carter's factor, which smeared teeth leave out.
pub(super) fn warn_of_wide_slots(input: &Input, machine: &Machine, record: &mut Record) {
    let (rotor, stator) = (&machine.rotor, &machine.stator);
    let gap = stator.surface - rotor.surface;
    // Carter's factor less 1, in its usual approximation (from memory).
    let lengthening = |ring: &Ring| {
        let lost_width = ring.width.powi(2) / (5.0 * gap + ring.width);
        lost_width / (ring.pitch * ring.surface - lost_width)
    };
    // The rotor's slots lie where the fundamental is weak, so they count by its square there.
    let slotted_angle = machine.pole_pairs * rotor.arc();
    let of_rotor = lengthening(rotor) * (slotted_angle - slotted_angle.sin()) / PI;
    // A stator that conducts stands for a smooth ring.
    let of_stator = if machine.has_motional_currents(input.frame) { 0.0 } else { lengthening(stator) };
    let excess = (1.0 + of_rotor) * (1.0 + of_stator) - 1.0;
    if input.teeth == Teeth::Smeared && excess > MOST_EXCESS {
        let message = format!(
            "the slots are wide beside the gap, so smeared teeth overstate the voltage by up to about {:.0} %: \
             use teeth=slotted with method=fem",
            100.0 * excess
        );
        record.warn("slots-wide", message);
    }
}

/// Sends the flux that the series found round a magnetic circuit of the paper's steels, wherever the series took ideal
/// iron, and compares their ampere-turns with the gap's.
pub(super) fn warn_of_saturation(
    input: &Input,
    machine: &Machine,
    bore_flux_density: f64,
    record: &mut Record,
) -> Result<()> {
    let (Machine { rotor, stator, outer_radius, pole_pairs, .. }, steels) = (machine, Steels::new(input, record)?);
    // Half a pole's flux, for each metre of length.
    let flux = bore_flux_density * stator.surface / pole_pairs;
    let (in_rotor, in_stator) = (rotor.at_depth(2.0 / 3.0), stator.at_depth(1.0 / 3.0));
    let rotor_iron = in_rotor * (machine.span() - rotor.slots as f64 * rotor.slot_angle(in_rotor));
    let stator_iron = input.stacking_factor * stator.iron_fraction(in_stator) * in_stator / pole_pairs;
    let yoke_iron = input.stacking_factor * (outer_radius - stator.bottom);
    // Each part's steel, its flux density, and its length. A core is at its peak over about half its path.
    let parts: [(&Steel, f64, f64); 4] = [
        (&steels.rotor, flux * pole_pairs / rotor.bottom, 0.5 * rotor.bottom / pole_pairs),
        (&steels.rotor, 2.0 * flux / rotor_iron, rotor.surface - rotor.bottom),
        (&steels.stator, flux / stator_iron, stator.bottom - stator.surface),
        (&steels.stator, flux / yoke_iron, 0.25 * machine.span() * stator.bottom),
    ];
    let ideal_parts = parts.into_iter().filter(|(steel, ..)| !steel.is_linear());
    let in_steel: f64 = ideal_parts.clone().map(|(steel, b, length)| steel.reluctivity(b) * b * length).sum();
    let in_gap = bore_flux_density * stator.surface * (stator.surface / rotor.surface).ln() / MU_0;
    if in_steel > MOST_EXCESS * in_gap {
        let message = format!(
            "the series takes ideal iron, which here carries up to {:.1} T: real steel saturates or takes over 5 % of \
             the ampere-turns, so the voltage is too high; use method=fem",
            ideal_parts.map(|(_, b, _)| b).fold(0.0, f64::max)
        );
        record.warn("steel-saturates", message);
    }
    Ok(())
}

pub(super) fn warn_of_coarse_mesh(
    input: &Input,
    generator: &Generator,
    state: &State,
    output: &Output,
    record: &mut Record,
) -> Result<()> {
    // On the default machine, linear elements need these cells for 1 %, and any mesh of higher order will do.
    let fewest = if input.teeth == Teeth::Smeared { 16 } else { 48 };
    if input.order == 1 && input.cells < fewest {
        let message = format!("with order=1 and under {fewest} cells, the voltage may be over 1 % off: raise either");
        record.warn("mesh-coarse", message);
    }
    // The velocity term takes E from the field's gradient, which is least accurate in a thin skin. The drag comes from
    // the gap, and must be the torque of J × B on the stator.
    if let (Frame::Velocity, Some(loss), Some(drag)) = (input.frame, output.stator_loss_w, output.drag_torque_nm) {
        let imbalance = (generator.problem.lorentz_torque(state, &[WINDING])? - drag).abs() * generator.machine.speed();
        if imbalance > MOST_IMBALANCE * loss {
            let message = format!(
                "the mesh is too coarse for the stator's skin: stator_loss_w is {loss:.3e} W, but the drag torque does \
                 {:.3e} W of work, and is the more accurate; raise order or cells",
                drag * generator.machine.speed()
            );
            record.warn("loss-unbalanced", message);
        }
    }
    Ok(())
}
