//! How fine the finite elements must be, and the warnings where they are not.
//!
//! Near synchronous speed the rotor's electric field is the small difference of two large terms, and the skin is that of
//! the slip. No rule foresees the error then, so it is taken from solutions of rising order.

use fieldproof_exact::series::slotless_motor::SlotlessMotor;

use super::declaration::{Input, Output};
use super::fem::{self, Solution};
use super::mesh::Resolution;
use crate::Result;
use crate::fem::MOST_ORDER;
use crate::interface::Record;

/// The part by which two solutions, or the two torques of one, may differ.
const AGREEMENT: f64 = 1e-3;
/// The part by which the results on a mesh of the user's choice may be off unremarked.
const ROUGH_AGREEMENT: f64 = 0.01;
/// The mesh follows the field into the rotor until its loss has fallen to about this part.
const FAINTEST_LOSS: f64 = 1e-8;
/// The order and the divisions that are tried after the default ones.
const FINER: [[usize; 2]; 3] = [[7, 1], [8, 2], [8, 4]];

pub(super) fn solve(input: &Input, record: &mut Record) -> Result<Output> {
    let [given, default] =
        [input, &Input::default()].map(|&Input { order, divisions, .. }| Resolution { order, divisions });
    let solution = if given == default {
        refined(input, given, record)?
    } else {
        let solution = fem::solve(input, given)?;
        if is_too_coarse(input, given, &solution.output) {
            let message = "the two torques disagree, so the mesh is too coarse for these inputs: raise order or \
                           divisions, or leave both out to have the mesh refined";
            record.warn("mesh-coarse", message);
        }
        solution
    };
    if is_faint(&solution.output) {
        let message = "so little field reaches the steel that the mesh may not resolve its loss: use method=series";
        record.warn("steel-loss-faint", message);
    }
    if record.wants_pictures {
        record.fields.push(fem::field(input, &solution));
    }
    Ok(solution.output)
}

/// The first solution from `start` on that agrees with the one before it.
fn refined(input: &Input, start: Resolution, record: &mut Record) -> Result<Solution> {
    let coarser = fem::solve(input, Resolution { order: start.order - 1, ..start })?.output;
    let mut solution = fem::solve(input, start)?;
    let mut change = difference(input, &coarser, &solution.output);
    for [order, divisions] in FINER {
        if change <= AGREEMENT {
            break;
        }
        let finer = match fem::solve(input, Resolution { order, divisions }) {
            Err(error) if error.code() == "too-much-work" => break,
            finer => finer?,
        };
        (change, solution) = (difference(input, &solution.output, &finer.output), finer);
    }
    if change > AGREEMENT {
        let message = format!(
            "even the finest mesh is too coarse for these inputs: its results still move by {:.1} %; use method=series",
            100.0 * change
        );
        record.warn("mesh-coarse", message);
    }
    Ok(solution)
}

fn is_faint(output: &Output) -> bool {
    output.steel_loss_w_per_m > 0.0 && output.steel_loss_w_per_m < FAINTEST_LOSS * output.rotor_loss_w_per_m
}

/// The torque, or where that is nearly zero, the torque that the loss stands for.
fn torque_scale(input: &Input, output: &Output) -> f64 {
    let fastest_wave = input.motor().omega() / input.motor().pairs() + input.speed_rad_per_s.abs();
    output.torque_nm_per_m.abs().max(output.rotor_loss_w_per_m / fastest_wave)
}

/// The largest change of a result, as a part of it. A rotor that does not conduct has only a voltage.
fn difference(input: &Input, coarse: &Output, fine: &Output) -> f64 {
    let has_loss = fine.rotor_loss_w_per_m > 0.0;
    let of_itself = |value: fn(&Output) -> f64| (value(coarse) - value(fine), value(fine));
    let changes = [
        Some(of_itself(|output| output.voltage_v_per_m)),
        Some(of_itself(|output| output.rotor_loss_w_per_m)),
        (!is_faint(fine)).then(|| of_itself(|output| output.steel_loss_w_per_m)),
        has_loss.then(|| (coarse.torque_nm_per_m - fine.torque_nm_per_m, torque_scale(input, fine))),
    ];
    let changes = changes.into_iter().flatten().filter(|&(_, scale)| scale > 0.0);
    changes.map(|(change, scale)| change.abs() / scale).fold(0.0, f64::max)
}

fn is_too_coarse(input: &Input, resolution: Resolution, output: &Output) -> bool {
    let (rotor_loss, steel_loss) = (output.rotor_loss_w_per_m, output.steel_loss_w_per_m);
    let imbalance = output.lorentz_torque_nm_per_m.map_or(0.0, |torque| (torque - output.torque_nm_per_m).abs());
    if rotor_loss == 0.0 {
        return false;
    }
    if imbalance > AGREEMENT * torque_scale(input, output) {
        return true;
    }
    // The equations make the losses equal to the input less the work of J × B. So the imbalance, times the speed, may be
    // an error of the losses, or only of the other torque. A solution of another order tells which.
    let least_loss = if steel_loss > 0.0 && !is_faint(output) { steel_loss } else { rotor_loss };
    let order = if resolution.order < MOST_ORDER { resolution.order + 1 } else { MOST_ORDER - 1 };
    let agrees = |other: Solution| difference(input, output, &other.output) <= ROUGH_AGREEMENT;
    imbalance * input.speed_rad_per_s.abs() > ROUGH_AGREEMENT * least_loss
        && !fem::solve(input, Resolution { order, ..resolution }).is_ok_and(agrees)
}
