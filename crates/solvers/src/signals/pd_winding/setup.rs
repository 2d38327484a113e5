//! From the inputs to the parts of the machine.

use super::declaration::{Input, Method};
use super::insulation::RATED_HZ;
use super::mtl::Winding;
use super::rotor::Rotor;
use super::slot::Slot;
use super::solved_slot::SolvedSlot;
use crate::Result;
use crate::constants::LIGHT_SPEED;
use crate::error::require;

const MOST_JUNCTIONS: usize = 2400;
const MOST_GAP_SECTIONS: usize = 400;
/// Time steps in the period whose harmonics are a spectrum's frequencies.
pub(super) const LONGEST_TRANSFORM: usize = 1 << 22;
const MOST_MAP_LEVELS: usize = 8;
const MOST_MAP_JUNCTIONS: usize = 1200;

impl Input {
    /// The nearest junction that is not earthed.
    pub(super) fn junction(&self, fraction: f64) -> usize {
        let junctions = self.coils * self.turns;
        ((fraction * junctions as f64).round() as usize).min(junctions - 1)
    }

    pub(super) fn top_hz(&self) -> f64 {
        let length = (self.coils * self.turns) as f64 * self.turn_length_m;
        let round_trip = 2.0 * length * self.relative_permittivity.sqrt() / LIGHT_SPEED;
        self.max_frequency_hz.unwrap_or((3.75 * self.coils.max(8) as f64 / round_trip).min(1e9))
    }

    pub(super) fn slot(&self) -> Slot {
        Slot {
            turns: self.turns,
            width: self.conductor_width_m,
            height: self.conductor_height_m,
            gap: self.turn_insulation_m,
            wall: self.wall_insulation_m,
            conductivity: self.conductivity_s_per_m,
            top_hz: self.top_hz().max(RATED_HZ),
            order: self.element_order,
        }
    }

    pub(super) fn moves_rotor(&self) -> bool {
        self.method == Method::FemMtl && self.rotor_inductance_h.is_some()
    }

    pub(super) fn rotor(&self) -> Option<Rotor> {
        self.rotor_inductance_h.map(|of_coil| Rotor {
            inductance: of_coil / (self.turns.pow(2) as f64 * self.turn_length_m),
            ripple: self.rotor_ripple,
            slots: self.rotor_slots as f64,
            angle: self.rotor_angle_deg.to_radians(),
            speed: self.rotor_speed_rad_per_s,
            inertia: self.rotor_inertia_kg_m2,
            damping: self.rotor_damping_nm_s_per_rad,
            load: self.rotor_load_nm,
        })
    }

    pub(super) fn winding(&self, slot: Slot) -> Result<Winding> {
        Ok(Winding {
            coils: self.coils,
            turns: self.turns,
            turn_length_m: self.turn_length_m,
            terminal_capacitance_f: self.terminal_capacitance_f,
            is_coupled: self.coupled,
            gap_inductance_h_per_m: self.rotor().map_or(0.0, |rotor| rotor.inductance_at(rotor.angle)),
            slot: SolvedSlot::of(slot)?,
        })
    }

    pub(super) fn check(&self) -> Result<()> {
        require!(self.coils * self.turns <= MOST_JUNCTIONS, "coils times turns must be at most {MOST_JUNCTIONS}");
        if self.method == Method::FemMtl {
            require!(self.coupled, "coupled=false needs method=mtl");
            require!(self.void_thickness_m <= self.wall_insulation_m, "void_thickness_m exceeds wall_insulation_m");
            require!(
                self.frequencies * self.steps_per_cycle <= LONGEST_TRANSFORM,
                "frequencies times steps_per_cycle is too large"
            );
            require!(
                self.rotor_inductance_h.is_none() || self.coils * self.sections_per_turn <= MOST_GAP_SECTIONS,
                "with a rotor, coils times sections_per_turn must be at most {MOST_GAP_SECTIONS}"
            );
        }
        if !self.map_noise.is_empty() {
            require!(self.method == Method::Mtl && self.locate, "map_noise needs method=mtl and locate=true");
            require!(self.map_noise.len() <= MOST_MAP_LEVELS, "map_noise takes at most {MOST_MAP_LEVELS} levels");
            require!(
                self.coils * self.turns <= MOST_MAP_JUNCTIONS,
                "map_noise takes at most {MOST_MAP_JUNCTIONS} turns in all"
            );
        }
        Ok(())
    }
}
