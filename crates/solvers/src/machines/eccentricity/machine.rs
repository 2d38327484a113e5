//! The machine's geometry and windings, checked.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use num_complex::Complex64;

use super::declaration::{Input, Method, Windings};
use super::winding::Stator;
use crate::Result;
use crate::constants::MU_0;
use crate::error::require;
use crate::interface::Record;

/// In henries, between the windings [`A`], [`B`], [`C`] and [`FIELD`].
pub(super) type Inductances = [[f64; 4]; 4];
pub(super) const A: usize = 0;
pub(super) const B: usize = 1;
pub(super) const C: usize = 2;
pub(super) const FIELD: usize = 3;

/// A narrower part of the gap counts as contact: 0.7 + 0.3 is below 1 in floating point.
const LEAST_CLEARANCE: f64 = 1e-6;
/// Gap over the width of a shoe, beyond which fringing adds some 5 % or more to the inductances.
const WIDE_GAP: f64 = 0.02;
/// Below this pole arc, the flux between the poles adds to that, and the limit falls in proportion.
const NARROW_ARC: f64 = 0.55;
const SATURATION_T: f64 = 2.0;

/// Lengths are in metres and angles in radians.
#[derive(Clone, Debug)]
pub(super) struct Machine {
    pub stator: Stator,
    pub windings: Windings,
    pub poles: usize,
    pub pole_arc: f64,
    pub field_turns: f64,
    pub length: f64,
    pub radius: f64,
    pub gap: f64,
    static_offset: Complex64,
    /// With the rotor at angle 0.
    dynamic_offset: Complex64,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Shoe {
    pub start: f64,
    pub end: f64,
    /// The field's turns function on the shoe; negative on a south pole.
    pub turns: f64,
}

impl Machine {
    pub fn new(input: &Input) -> Result<Self> {
        require!(
            code: "rotor-touches",
            input.r#static + input.dynamic <= 1.0 - LEAST_CLEARANCE,
            "the eccentricities static={} and dynamic={} add up to 1 or more, to within a millionth: the rotor would \
             touch the stator",
            input.r#static,
            input.dynamic
        );
        require!(input.gap_m < input.radius_m, "gap_m must be less than radius_m");
        Ok(Self {
            stator: Stator::new(input)?,
            windings: input.windings,
            poles: input.poles,
            pole_arc: input.pole_arc,
            field_turns: input.field_turns_per_pole,
            length: input.length_m,
            radius: input.radius_m,
            gap: input.gap_m,
            static_offset: Complex64::from_polar(input.r#static, input.static_angle_deg.to_radians()),
            dynamic_offset: Complex64::from_polar(input.dynamic, input.dynamic_angle_deg.to_radians()),
        })
    }

    pub fn warn_of_limits(&self, input: &Input, record: &mut Record) {
        let gap_over_shoe = self.gap / (self.radius * self.pole_arc * self.pole_pitch());
        if input.method != Method::Fem && gap_over_shoe > WIDE_GAP * (self.pole_arc / NARROW_ARC).min(1.0) {
            record.warn("gap-wide", format!(
                "the gap is {gap_over_shoe:.3} of a pole shoe's width, and winding functions leave out the fringing: \
                 compare with method=fem"
            ));
        }
        if self.stator.winding_factor < 0.7 {
            record.warn(
                "winding-factor-low",
                format!(
                    "the winding factor is only {:.3}: a pole pitch is {:.2} slots, and coil_pitch_slots is {}",
                    self.stator.winding_factor,
                    input.slots as f64 / input.poles as f64,
                    input.coil_pitch_slots
                ),
            );
        }
        let flux_density = MU_0 * self.field_turns * input.field_current_a / (self.gap * (1.0 - self.largest_offset()));
        if input.currents && flux_density > SATURATION_T {
            record.warn("steel-saturates", format!(
                "the field current alone gives about {flux_density:.1} T in the narrowest gap; real iron would saturate"
            ));
        }
    }

    /// The same machine without its faults, if it has any.
    pub fn centred(&self) -> Option<Self> {
        let (static_offset, dynamic_offset) = (Complex64::ZERO, Complex64::ZERO);
        (self.largest_offset() > 0.0).then(|| Self { static_offset, dynamic_offset, ..self.clone() })
    }

    /// The rotor's centre over the gap. It points at the narrowest gap.
    pub fn offset(&self, rotor_angle: f64) -> Complex64 {
        self.static_offset + self.dynamic_offset * Complex64::cis(rotor_angle)
    }

    pub fn largest_offset(&self) -> f64 {
        self.static_offset.norm() + self.dynamic_offset.norm()
    }

    pub fn pole_pairs(&self) -> f64 {
        self.poles as f64 / 2.0
    }

    pub fn pole_pitch(&self) -> f64 {
        TAU / self.poles as f64
    }

    pub fn shoes(&self, rotor_angle: f64) -> impl Iterator<Item = Shoe> {
        let half_width = 0.5 * self.pole_arc * self.pole_pitch();
        (0..self.poles).map(move |pole| {
            let axis = rotor_angle + pole as f64 * self.pole_pitch();
            let turns = if pole.is_multiple_of(2) { self.field_turns } else { -self.field_turns };
            Shoe { start: axis - half_width, end: axis + half_width, turns }
        })
    }

    /// For each winding, the c whose Re(c·exp(jpα)) is the fundamental of its turns function, with p pole pairs.
    pub fn fundamentals(&self, rotor_angle: f64) -> [Complex64; 4] {
        let phase = |k: f64| Complex64::from_polar(self.stator.fundamental_turns, -k * TAU / 3.0);
        let field = 4.0 / PI * self.field_turns * (self.pole_arc * FRAC_PI_2).sin();
        [phase(0.0), phase(1.0), phase(2.0), Complex64::from_polar(field, -self.pole_pairs() * rotor_angle)]
    }
}
