//! What follows at once from the dimensions of a motor like that of TEAM problem 30a.

use std::f64::consts::{PI, SQRT_2, TAU};

use crate::Result;
use crate::constants::MU_0;
use crate::error::require;
use crate::skin::skin_depth;
use crate::solutions::team_30a::Input;

/// A rotor whose radius is more skin depths than this is refused.
const MOST_SKIN_DEPTHS: f64 = 1e4;

/// As a trait that `fieldproof` does not export, this is no part of the promised interface.
pub trait SlotlessMotor {
    /// Refuses a motor whose parts do not fit together.
    fn check(&self) -> Result<()>;
    /// Of the steel, the sleeve, the bore, the winding and the yoke.
    fn radii(&self) -> [f64; 5];
    fn omega(&self) -> f64;
    fn pairs(&self) -> f64;
    /// The angle from one belt to the next, whose current lags by π/phases.
    fn belt_pitch(&self) -> f64;
    fn belt_area(&self) -> f64;
    fn peak_density(&self) -> f64;
    /// μσ of the steel and of the sleeve.
    fn diffusivities(&self) -> [f64; 2];
    /// Of the steel and of the sleeve, for the faster of the two fundamental waves; infinite in an insulator.
    fn skin_depths(&self) -> [f64; 2];
}

impl SlotlessMotor for Input {
    fn check(&self) -> Result<()> {
        let names = ["steel_radius_m", "sleeve_radius_m", "bore_radius_m", "winding_radius_m", "yoke_radius_m"];
        for (radii, names) in self.radii().windows(2).zip(names.windows(2)) {
            require!(radii[1] >= 1.0001 * radii[0], "{} must exceed {} by at least 0.01 %", names[1], names[0]);
        }
        let widest = self.belt_pitch().to_degrees();
        require!(
            code: "belts-overlap",
            self.belt_deg <= widest + 1e-9,
            "belt_deg must be at most {widest:.6} for these phases and pole_pairs, or the belts overlap"
        );
        require!(self.belt_deg >= 0.01 * widest, "belt_deg must be at least 1 % of the {widest:.6}° from belt to belt");
        require!(
            code: "skin-too-thin",
            self.skin_depths().iter().all(|depth| self.sleeve_radius_m <= MOST_SKIN_DEPTHS * depth),
            "frequency_hz, speed_rad_per_s and the conductivities give a skin depth below 1/{MOST_SKIN_DEPTHS} of the \
             rotor's radius"
        );
        Ok(())
    }

    fn radii(&self) -> [f64; 5] {
        [self.steel_radius_m, self.sleeve_radius_m, self.bore_radius_m, self.winding_radius_m, self.yoke_radius_m]
    }

    fn omega(&self) -> f64 {
        TAU * self.frequency_hz
    }

    fn pairs(&self) -> f64 {
        self.pole_pairs as f64
    }

    fn belt_pitch(&self) -> f64 {
        PI / (self.pairs() * self.phases as f64)
    }

    fn belt_area(&self) -> f64 {
        0.5 * self.belt_deg.to_radians() * (self.winding_radius_m.powi(2) - self.bore_radius_m.powi(2))
    }

    fn peak_density(&self) -> f64 {
        SQRT_2 * self.current_density_a_per_m2
    }

    fn diffusivities(&self) -> [f64; 2] {
        [self.steel_relative_permeability * self.steel_conductivity_s_per_m, self.sleeve_conductivity_s_per_m]
            .map(|x| MU_0 * x)
    }

    fn skin_depths(&self) -> [f64; 2] {
        let omega = self.omega() + self.pairs() * self.speed_rad_per_s.abs();
        let steel = skin_depth(omega, MU_0 * self.steel_relative_permeability, self.steel_conductivity_s_per_m);
        [steel, skin_depth(omega, MU_0, self.sleeve_conductivity_s_per_m)]
    }
}
