//! An induction motor with a solid rotor in a conducting sleeve, and a slotless winding: TEAM problem 30a.
//!
//! Davey, "Induction Motor Analyses: International TEAM Workshop Problem 30". All is linear, and for a metre of depth.

mod declaration;
mod fem;
mod mesh;
mod refinement;
mod series;

use crate::Result;
use crate::error::require;
use crate::interface::{Record, model};
pub use declaration::{Input, Method, Output};

model!("induction-motor", "Torque, voltage and losses of a solid-rotor induction motor (TEAM problem 30a)", compute);

/// A rotor whose radius is more skin depths than this is refused.
const MOST_SKIN_DEPTHS: f64 = 1e4;

fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    let names = ["steel_radius_m", "sleeve_radius_m", "bore_radius_m", "winding_radius_m", "yoke_radius_m"];
    for (radii, names) in input.radii().windows(2).zip(names.windows(2)) {
        require!(radii[1] >= 1.0001 * radii[0], "{} must exceed {} by at least 0.01 %", names[1], names[0]);
    }
    let widest = input.belt_pitch().to_degrees();
    require!(
        code: "belts-overlap",
        input.belt_deg <= widest + 1e-9,
        "belt_deg must be at most {widest:.6} for these phases and pole_pairs, or the belts overlap"
    );
    require!(input.belt_deg >= 0.01 * widest, "belt_deg must be at least 1 % of the {widest:.6}° from belt to belt");
    require!(
        code: "skin-too-thin",
        input.skin_depths().iter().all(|depth| input.sleeve_radius_m <= MOST_SKIN_DEPTHS * depth),
        "frequency_hz, speed_rad_per_s and the conductivities give a skin depth below 1/{MOST_SKIN_DEPTHS} of the \
         rotor's radius"
    );
    let output = match input.method {
        Method::Fem => refinement::solve(input, record)?,
        Method::Series => series::solve(input, record)?,
    };
    Ok(Output { slip: 1.0 - input.pairs() * input.speed_rad_per_s / input.omega(), ..output })
}
