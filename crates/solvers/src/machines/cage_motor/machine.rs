//! The motor that the inputs describe, once they are known to be possible.

use std::f64::consts::TAU;

use super::declaration::Input;
use super::slot::{Lamination, Slot};
use super::steel;
use super::winding::Winding;
use crate::Result;
use crate::constants::MU_0;
use crate::error::require;
use crate::fem::Material;
use crate::interface::Record;

/// Amperes rms, from the default motor's nameplate.
const RATED_CURRENT: f64 = 6.9;
/// Inductance of a conductor beyond the stack over μ₀ and its length: a usual figure of design, from memory.
const END_PERMEANCE: f64 = 0.3;
/// Length of a coil's end over its span.
const END_LENGTH: f64 = 1.5;
/// A smaller slip is taken for 0.
const LEAST_SLIP: f64 = 1e-9;

/// Rms values of a phase.
#[derive(Clone, Copy)]
pub(super) enum Supply {
    Current(f64),
    Voltage(f64),
}

pub(super) struct Machine<'a> {
    pub input: &'a Input,
    pub supply: Supply,
    pub slip: f64,
    pub winding: Winding,
    pub slot: Slot,
    pub bar: Slot,
    pub rotor_radius: f64,
    pub steel: Material,
}

impl<'a> Machine<'a> {
    pub fn new(input: &'a Input, record: &mut Record) -> Result<Self> {
        require!(code: "two-supplies", input.current_a.is_none() || input.voltage_v.is_none(),
            "give current_a or voltage_v, not both");
        let supply = input.voltage_v.map_or(Supply::Current(input.current_a.unwrap_or(RATED_CURRENT)), Supply::Voltage);
        let winding = Winding::new(input)?;

        let (bore, rotor_radius) = (input.bore_radius_m, input.bore_radius_m - input.gap_m);
        require!(code: "radii", bore < input.outer_radius_m, "outer_radius_m: must be above bore_radius_m");
        require!(code: "radii", input.shaft_radius_m < rotor_radius,
            "shaft_radius_m: must be below the rotor's radius, which is bore_radius_m less gap_m");
        let stator =
            Lamination { surface: bore, back: (input.outer_radius_m, "outer_radius_m"), count: (input.slots, "slots") };
        let slot = Slot::new("slot_shape_m", &input.slot_shape_m, &stator)?;
        let rotor = Lamination {
            surface: rotor_radius,
            back: (input.shaft_radius_m, "shaft_radius_m"),
            count: (input.bars, "bars"),
        };
        let bar = Slot::new("bar_shape_m", &input.bar_shape_m, &rotor)?;

        let [inner, outer] = input.ring_radii_m;
        require!(code: "rings", inner < outer, "ring_radii_m: the inner radius must come first, and be the smaller");
        require!(code: "rings", inner < rotor_radius && outer > rotor_radius - bar.depth && outer < input.outer_radius_m,
            "ring_radii_m: the rings must meet the bars, which lie from {:.4e} to {rotor_radius:.4e} m, and be smaller \
             than the stator", rotor_radius - bar.depth);

        let slip = if input.slip.abs() < LEAST_SLIP { 0.0 } else { input.slip };
        Ok(Self { input, supply, slip, winding, slot, bar, rotor_radius, steel: steel::laminations(input, record)? })
    }

    pub fn angular_frequency(&self) -> f64 {
        TAU * self.input.frequency_hz
    }

    /// Radians a second.
    pub fn synchronous_speed(&self) -> f64 {
        2.0 * self.angular_frequency() / self.input.poles as f64
    }

    /// Resistance and inductance of one ring between two bars. The current is even over the ring's section.
    pub fn ring_segment(&self) -> (f64, f64) {
        let (input, [inner, outer]) = (self.input, self.input.ring_radii_m);
        let length = TAU * 0.5 * (inner + outer) / input.bars as f64;
        let resistance = length / (input.cage_conductivity_s_per_m * (outer - inner) * input.ring_length_m);
        (resistance, input.ring_inductance_h.unwrap_or(MU_0 * END_PERMEANCE * length))
    }

    /// Of a phase. It has two ends for each pair of poles, each with that pair's share of the turns.
    pub fn end_inductance(&self) -> f64 {
        let input = self.input;
        let span = TAU * (input.bore_radius_m + 0.5 * self.slot.depth) * self.winding.span as f64 / input.slots as f64;
        let estimate = MU_0 * END_PERMEANCE * END_LENGTH * span * input.turns.powi(2) * 4.0 / input.poles as f64;
        input.end_inductance_h.unwrap_or(estimate)
    }
}
