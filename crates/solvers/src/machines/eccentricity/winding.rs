//! A three-phase winding in two layers and 60° belts, laid out by the star of slots.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use super::declaration::Input;
use crate::Result;
use crate::error::require;

/// The phase and the sense of each belt, in the order of rising electrical angle.
const BELTS: [(usize, f64); 6] = [(0, 1.0), (2, -1.0), (1, 1.0), (0, -1.0), (2, 1.0), (1, -1.0)];

#[derive(Clone, Copy, Debug)]
pub(super) struct Coil {
    pub phase: usize,
    /// Negative if the coil is connected in reverse.
    pub turns: f64,
}

/// Angles are in radians, from the axis of phase a.
#[derive(Clone, Debug)]
pub(super) struct Stator {
    /// Coil k lies in slots k and k + `span`.
    pub coils: Vec<Coil>,
    pub span: usize,
    pub first_slot: f64,
    pub slot_pitch: f64,
    pub winding_factor: f64,
    /// Amplitude of the fundamental of a phase's turns function.
    pub fundamental_turns: f64,
    /// The turns function of each phase on the tooth that follows each slot.
    teeth: Vec<[f64; 3]>,
}

impl Stator {
    pub fn new(input: &Input) -> Result<Self> {
        let (slots, poles, span) = (input.slots, input.poles, input.coil_pitch_slots);
        require!(poles.is_multiple_of(2), "poles come in pairs, so there cannot be {poles}");
        let pairs = poles / 2;
        let repeats = (1..=pairs).rev().find(|n| slots.is_multiple_of(*n) && pairs.is_multiple_of(*n)).unwrap_or(1);
        require!(
            slots.is_multiple_of(3 * repeats),
            "{slots} slots and {poles} poles give no balanced three-phase winding: slots must be a multiple of three \
             times the greatest common divisor of slots and pole pairs, here of {}",
            3 * repeats
        );
        require!(
            span * pairs < slots,
            "a coil of coil_pitch_slots={span} spans two poles or more, so that their fluxes cancel in it: with {slots} \
             slots and {poles} poles, a pole pitch is {:.4} slots",
            slots as f64 / poles as f64
        );

        let coil = |k: usize| {
            let (phase, sense) = BELTS[6 * (k * pairs % slots) / slots];
            Coil { phase, turns: sense * input.turns_per_coil }
        };
        let coils: Vec<Coil> = (0..slots).map(coil).collect();
        let (slot_pitch, p) = (TAU / slots as f64, pairs as f64);
        let phasor = |(k, coil): (usize, &Coil)| coil.turns * Complex64::cis(p * k as f64 * slot_pitch);
        let resultant: Complex64 = coils.iter().enumerate().filter(|(_, coil)| coil.phase == 0).map(phasor).sum();
        let half_span = 0.5 * span as f64 * slot_pitch;
        let effective_turns = resultant.norm() * (p * half_span).sin();

        let mut teeth = vec![[0.0; 3]; slots];
        for (k, coil) in coils.iter().enumerate() {
            (k..k + span).for_each(|tooth| teeth[tooth % slots][coil.phase] += coil.turns);
        }
        Ok(Self {
            coils,
            span,
            first_slot: -resultant.arg() / p - half_span,
            slot_pitch,
            winding_factor: effective_turns / (input.turns_per_coil * slots as f64 / 3.0),
            fundamental_turns: 2.0 * effective_turns / (PI * p),
            teeth,
        })
    }

    /// Slots are counted on through any number of turns, in either sense.
    pub fn slot_angle(&self, slot: i64) -> f64 {
        self.first_slot + slot as f64 * self.slot_pitch
    }

    /// The last slot at or before an angle.
    pub fn slot_before(&self, angle: f64) -> i64 {
        ((angle - self.first_slot) / self.slot_pitch).floor() as i64
    }

    pub fn turns_after(&self, slot: i64) -> [f64; 3] {
        self.teeth[slot.rem_euclid(self.teeth.len() as i64) as usize]
    }
}
