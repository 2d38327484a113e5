//! The duty or the emf at which the armature takes a given mean current.

use super::circuit::Circuit;
use super::declaration::{LEAST_DUTY, MOST_DUTY};
use crate::Result;
use crate::error::require;
use crate::numerics::root;

type MeanCurrent<'a> = &'a dyn Fn(&Circuit) -> Result<f64>;

/// The search for a duty shortens the off-time by at most this part at a time, so as not to pass the current's peak.
const LONGEST_STRIDE: f64 = 0.1;
/// An emf of more than this many times the ideal output voltage counts as a runaway.
const MOST_OVERVOLTAGE: f64 = 1e6;

/// The feed-forward duty. With a resistive switch the current peaks below full duty; this is the duty below the peak.
///
/// The search starts from the ideal converter, with a stride that would double its current. A longer one could reach
/// currents at which the circuit has no limit cycle.
pub(super) fn duty_for(circuit: Circuit, wanted: f64, current: MeanCurrent) -> Result<Circuit> {
    let at = |duty: f64| current(&Circuit { duty, ..circuit });
    let drop = circuit.armature_resistance * wanted;
    let voltage = (circuit.emf + drop).max(0.0);
    let mut high = (voltage / (circuit.supply + voltage)).clamp(LEAST_DUTY, MOST_DUTY);
    let (mut low, mut largest, mut stride) = (high, at(high)?, drop / (circuit.supply + voltage));
    while largest < wanted {
        require!(
            code: "current-unreachable",
            high < MOST_DUTY,
            "wanted_current_a cannot be reached: no duty gives much over {largest:.4} A"
        );
        (low, high) = (high, (high + stride.min(LONGEST_STRIDE) * (1.0 - high)).min(MOST_DUTY));
        (largest, stride) = (largest.max(at(high)?), 2.0 * stride);
    }
    while at(low)? >= wanted {
        require!(
            code: "current-unreachable",
            low > LEAST_DUTY,
            "wanted_current_a is exceeded even at a duty of {LEAST_DUTY}"
        );
        (low, high) = ((0.5 * low).max(LEAST_DUTY), low);
    }
    Ok(Circuit { duty: reaching("the duty", wanted, [low, high], &at)?, ..circuit })
}

/// The emf at which the motor settles under a load that takes this current: zero if it stalls.
///
/// This search too works outwards from the ideal converter.
pub(super) fn emf_for(circuit: Circuit, load_current: f64, current: MeanCurrent) -> Result<Circuit> {
    let at = |emf: f64| current(&Circuit { emf, ..circuit });
    let ideal = circuit.supply * circuit.duty / (1.0 - circuit.duty);
    let (mut low, mut high, mut drop) = (ideal, ideal, circuit.armature_resistance * load_current);
    while at(high)? > load_current || load_current == 0.0 {
        require!(
            code: "runaway",
            load_current > 0.0 && high <= MOST_OVERVOLTAGE * ideal,
            "the speed has no bound: raise load_torque_nm or no_load_current_a"
        );
        (low, high) = (high, 2.0 * high);
    }
    while at(low)? <= load_current {
        if low == 0.0 {
            return Ok(Circuit { emf: 0.0, ..circuit });
        }
        drop *= 2.0;
        (low, high) = ((ideal - drop).max(0.0), low);
    }
    Ok(Circuit { emf: reaching("the emf", load_current, [low, high], &at)?, ..circuit })
}

fn reaching(what: &str, wanted: f64, [low, high]: [f64; 2], current: &dyn Fn(f64) -> Result<f64>) -> Result<f64> {
    let mut failure = None;
    let found = root::between(what, low, high, |x| match current(x) {
        // The current has round-off of its own, which the search would otherwise chase.
        Ok(current) if (current - wanted).abs() <= 1e-12 * wanted => 0.0,
        Ok(current) => current - wanted,
        Err(error) => {
            failure = Some(error);
            0.0
        }
    });
    failure.map_or(found, Err)
}
