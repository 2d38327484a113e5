//! The paper's limit cycle, to first order in the period.
//!
//! Our copy has lost brackets and signs. The capacitor's voltage is taken as positive, as in (28); (24), (25) and
//! (27) count it the other way.

use super::circuit::Circuit;
use super::declaration::Output;
use super::exact;
use crate::interface::Record;

/// A result that is further than this part from the exact cycle draws a warning.
const ACCURACY: f64 = 0.04;

pub(super) fn output(c: &Circuit, record: &mut Record) -> Output {
    let armature = initial_current(c);
    warn_outside_range(c, record);
    Output {
        armature_current_a: mean_current(c),
        armature_voltage_v: c.supply * gain(c),
        initial_armature_current_a: armature,
        initial_inductor_current_a: armature * gain(c),
        initial_capacitor_voltage_v: c.supply * gain(c),
        ..Output::default()
    }
}

fn warn_outside_range(c: &Circuit, record: &mut Record) {
    let boundary = 0.5 * (1.0 - c.duty) * c.current_swing();
    if initial_current(c) < boundary {
        let message = format!(
            "below {boundary:.3} A conduction is discontinuous, and the paper's equations fail: use method=exact"
        );
        return record.warn("paper-discontinuous", message);
    }
    let Some(cycle) = exact::cycle(c) else {
        let message = "the paper's equations need a period far below the circuit's time constants: use method=exact";
        return record.warn("paper-inexact", message);
    };
    // (26) and (28) are the means of the inductor's current and the capacitor's voltage.
    let pairs = [
        ("the mean armature current", mean_current(c), cycle.mean.armature),
        ("the initial armature current", initial_current(c), cycle.samples[0].state.armature),
        ("the inductor's mean current", initial_current(c) * gain(c), cycle.mean.inductor),
        ("the output voltage", c.supply * gain(c), cycle.mean.capacitor),
    ];
    if let Some((name, paper, exact)) =
        pairs.into_iter().find(|(_, paper, exact)| (paper / exact - 1.0).abs() > ACCURACY)
    {
        let message = format!(
            "the paper's equations give {paper:.4} for {name}, and the exact cycle {exact:.4}. They need an ideal \
             switch and a period far below the circuit's time constants: use method=exact"
        );
        record.warn("paper-inexact", message);
    }
}

/// (25), which times the torque constant is (29).
pub(super) fn mean_current(c: &Circuit) -> f64 {
    let damping = c.armature_resistance / (2.0 * c.armature_inductance);
    let natural_squared = 1.0 / (c.armature_inductance * c.capacitance);
    let damped_squared = natural_squared - damping * damping;
    let charge = c.capacitance * (c.emf - c.supply / (1.0 - c.duty));
    charge * c.on_time() * (damped_squared * c.duty - natural_squared)
        + initial_current(c) * (1.0 - damping * c.on_time() * (2.0 - c.duty))
}

/// (31), which also gives (26) and (28).
fn gain(c: &Circuit) -> f64 {
    c.duty / (1.0 - c.duty)
}

/// (24).
fn initial_current(c: &Circuit) -> f64 {
    (c.supply * gain(c) - c.emf) / c.armature_resistance
}
