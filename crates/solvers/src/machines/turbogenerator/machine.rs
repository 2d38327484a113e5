//! The machine's dimensions and windings, checked.

use std::f64::consts::{PI, TAU};

use super::declaration::{Frame, Input, NO_LOAD_CURRENT, SlotSides, Start, Teeth};
use crate::Result;
use crate::constants::MU_0;
use crate::error::require;
use crate::interface::Record;

/// The least part of a slot pitch that a tooth, or a slot, may take.
const THINNEST: f64 = 0.02;
/// The least thickness of a ring, as a part of its outer radius.
const THINNEST_RING: f64 = 1e-3;

/// A ring of teeth and slots.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ring {
    /// Radius at the air gap.
    pub surface: f64,
    /// Radius of the slot bottoms.
    pub bottom: f64,
    /// Angle from one slot to the next.
    pub pitch: f64,
    /// Slots in a pole pitch. They lie symmetrically about its middle.
    pub slots: usize,
    pub width: f64,
    sides: SlotSides,
    /// S/m.
    pub steel_conductivity: f64,
    pub slot_conductivity: f64,
}

impl Ring {
    /// The angle that a slot takes up at a radius.
    pub fn slot_angle(&self, radius: f64) -> f64 {
        match self.sides {
            SlotSides::Parallel => 2.0 * (0.5 * self.width / radius).min(1.0).asin(),
            SlotSides::Radial => self.width / self.surface,
        }
    }

    /// The part of a slot pitch that is tooth.
    pub fn iron_fraction(&self, radius: f64) -> f64 {
        1.0 - self.slot_angle(radius) / self.pitch
    }

    /// The smeared conductivity of eq. 21.
    pub fn conductivity(&self, radius: f64) -> f64 {
        let iron = self.iron_fraction(radius);
        iron * self.steel_conductivity + (1.0 - iron) * self.slot_conductivity
    }

    pub fn conducts(&self) -> bool {
        self.steel_conductivity + self.slot_conductivity > 0.0
    }

    /// The angle that the slots of one pole pitch span, with half a tooth at each end.
    pub fn arc(&self) -> f64 {
        self.pitch * self.slots as f64
    }

    /// The radius at this part of the slots' depth from the gap.
    pub fn at_depth(&self, part: f64) -> f64 {
        self.surface + part * (self.bottom - self.surface)
    }

    fn check(&self, side: &str) -> Result<()> {
        let [narrowest, widest] =
            [self.surface.min(self.bottom), self.surface.max(self.bottom)].map(|radius| self.iron_fraction(radius));
        require!(
            code: "slots-too-wide",
            narrowest >= THINNEST && self.width < self.surface.min(self.bottom),
            "{side}_slot_width_m: slots of {} m leave no room for the {side}'s teeth",
            self.width
        );
        require!(widest <= 1.0 - THINNEST, "{side}_slot_width_m: a slot must take 2 % or more of the slot pitch");
        Ok(())
    }
}

pub(super) struct Machine {
    pub rotor: Ring,
    pub stator: Ring,
    pub outer_radius: f64,
    pub pole_pairs: f64,
    /// Electrical, rad/s.
    pub angular_frequency: f64,
    /// Steady, A.
    pub field_current: f64,
    pub field_voltage: f64,
    /// Line voltage, rms, for a fundamental of A in the stator's slots with a peak of 1 Wb/m.
    pub volts_per_potential: f64,
    /// L/r of the field winding with ideal iron and no leakage: the scale of time.
    pub time_scale: f64,
}

impl Machine {
    pub fn new(input: &Input) -> Result<Self> {
        let (poles, [rotor_bottom, rotor_radius, bore, stator_bottom, outer_radius]) = (input.poles, input.radii_m);
        require!(poles.is_multiple_of(2), "poles must be even, not {poles}");
        require!(
            input.radii_m.windows(2).all(|pair| pair[1] - pair[0] >= THINNEST_RING * pair[1]),
            "radii_m must rise, each by 0.1 % or more"
        );
        require!(input.rotor_slots.is_multiple_of(poles), "rotor_slots must be a multiple of the {poles} poles");
        require!(input.rotor_slots as f64 <= input.rotor_slot_pitches, "rotor_slots exceeds rotor_slot_pitches");
        require!(
            input.stator_slots.is_multiple_of(3 * poles),
            "stator_slots must be a multiple of {} for three phases and {poles} poles",
            3 * poles
        );
        let rotor = Ring {
            surface: rotor_radius,
            bottom: rotor_bottom,
            pitch: TAU / input.rotor_slot_pitches,
            slots: input.rotor_slots / poles,
            width: input.rotor_slot_width_m,
            sides: input.slot_sides,
            steel_conductivity: input.rotor_conductivity_s_per_m,
            slot_conductivity: input.rotor_slot_conductivity_s_per_m,
        };
        let stator = Ring {
            surface: bore,
            bottom: stator_bottom,
            pitch: TAU / input.stator_slots as f64,
            slots: input.stator_slots / poles,
            width: input.stator_slot_width_m,
            sides: input.slot_sides,
            steel_conductivity: input.stator_conductivity_s_per_m,
            slot_conductivity: input.stator_slot_conductivity_s_per_m,
        };
        rotor.check("rotor")?;
        stator.check("stator")?;
        require!(
            input.coil_pitch_slots <= stator.slots,
            "coil_pitch_slots exceeds the pole pitch of {} slots",
            stator.slots
        );
        require!(
            input.field_voltage_v.is_none() || input.field_current_a == NO_LOAD_CURRENT,
            "give field_current_a or field_voltage_v, not both"
        );
        let resistance = input.field_resistance_ohm;
        let field_voltage = input.field_voltage_v.unwrap_or(input.field_current_a * resistance);
        require!(field_voltage <= 1e6 * resistance, "field_voltage_v drives more than 1e6 A");

        let (pole_pairs, angular_frequency) = (poles as f64 / 2.0, TAU * input.frequency_hz);
        let linked_length =
            2.0 * input.stator_turns * winding_factor(stator.slots, input.coil_pitch_slots) * input.length_m;
        let permeance =
            MU_0 * input.length_m * (TAU - poles as f64 * rotor.arc() * 2.0 / 3.0) / (bore / rotor_radius).ln();
        Ok(Self {
            rotor,
            stator,
            outer_radius,
            pole_pairs,
            angular_frequency,
            field_current: field_voltage / resistance,
            field_voltage,
            volts_per_potential: 1.5_f64.sqrt() * angular_frequency * linked_length,
            time_scale: (permeance * input.field_turns_per_pole.powi(2) + input.end_inductance_h) / resistance,
        })
    }

    /// The angle of a pole pitch.
    pub fn span(&self) -> f64 {
        PI / self.pole_pairs
    }

    /// The field changes its sign from one pole pitch to the next.
    pub fn sign_at(&self, angle: f64) -> f64 {
        if angle.div_euclid(self.span()).rem_euclid(2.0) == 0.0 { 1.0 } else { -1.0 }
    }

    /// Of the rotor, rad/s.
    pub fn speed(&self) -> f64 {
        self.angular_frequency / self.pole_pairs
    }

    /// The angle of the middle of a ring's slot, counted from 0.
    pub fn slot_centre(&self, ring: &Ring, slot: usize) -> f64 {
        0.5 * (self.span() - ring.arc()) + (slot as f64 + 0.5) * ring.pitch
    }

    /// Whether the rotation drives currents in the stator.
    pub fn has_motional_currents(&self, frame: Frame) -> bool {
        self.stator.conducts() && frame != Frame::Rotor
    }

    /// Refuses the combinations of frame, teeth and conductivity that have no solution here.
    pub fn check_motion(&self, input: &Input, record: &mut Record) -> Result<()> {
        let is_steady = input.duration_s == 0.0;
        require!(!is_steady || input.start == Start::Rest, "start=no-load needs a duration_s above 0");
        require!(is_steady || input.duration_s >= 1e-9, "duration_s must be 0, or 1e-9 or more");
        require!(
            !input.frame.is_passed_through() || (is_steady && input.teeth == Teeth::Smeared && !self.stator.conducts()),
            "frame=stator and frame=arbitrary give the steady state of smeared teeth, with a stator that does not \
             conduct: for anything else use frame=separate or frame=velocity"
        );
        if !self.stator.conducts() {
            return Ok(());
        }
        require!(input.teeth == Teeth::Smeared, "a conducting stator is a smooth ring: it needs teeth=smeared");
        require!(
            !is_steady || input.frame != Frame::Separate,
            "in separate frames a conducting stator needs a duration_s; frame=velocity gives its steady state"
        );
        if input.frame == Frame::Rotor && !is_steady {
            record.warn(
                "motion-left-out",
                "frame=rotor leaves out the currents that rotation drives in a conducting stator",
            );
        }
        Ok(())
    }
}

/// Of the fundamental, for belts of 60°.
fn winding_factor(slots_per_pole: usize, coil_pitch: usize) -> f64 {
    let half_slot = 0.5 * PI / slots_per_pole as f64;
    let distribution = 0.5 / (slots_per_pole as f64 / 3.0 * half_slot.sin());
    distribution * (coil_pitch as f64 * half_slot).sin()
}
