//! Small problems with known solutions, one or more for each part of the finite-element engine.
//!
//! Their dimensions are chosen so that no factor is 1 and nothing is symmetric by accident. The problems that are
//! also benchmarks have one physical input each, and take all else from their exact solutions.

mod circuits;
mod crossings;
mod declaration;
mod eddy;
mod iron;
mod manufactured;
mod modes;
mod rotor;
mod shared;
mod statics;
#[cfg(test)]
mod tests;

use crate::Result;
use crate::error::require;
use crate::interface::{Record, model};
pub use declaration::{Input, Output, Problem};

model!(
    "fem-verification",
    "Problems with known solutions, which verify the finite-element engine",
    compute,
    role = EngineTest
);

// This module is private to the crate, where only its tests call `solve`.
const _: fn(&Input) -> Result<crate::Solution<Output>> = solve;

fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    require!(
        code: "divisions-not-power-of-two",
        input.divisions.is_power_of_two(),
        "divisions must be a power of 2, not {}",
        input.divisions
    );
    let fineness = input.order * input.divisions;
    let work = fineness.pow(2) * if input.repeats_solve() { input.steps } else { 1 };
    require!(
        code: "too-much-work",
        input.is_exact() || (fineness <= 32 && work <= 100_000),
        "order, divisions and steps together ask for too much work"
    );
    match input.problem {
        Problem::Manufactured | Problem::ManufacturedAxisymmetric => manufactured::plate(input, record),
        Problem::Anisotropic => manufactured::anisotropic(input),
        Problem::Coax => statics::coax(input, record),
        Problem::Spheres => statics::spheres(input),
        Problem::Disc | Problem::ImportedDisc => modes::disc(input),
        Problem::Corner => modes::corner(input, record),
        Problem::Cell => modes::cell(input),
        Problem::Ring | Problem::TabulatedRing => iron::ring(input),
        Problem::Choke => iron::choke(input),
        Problem::Wire | Problem::SheathedWire => eddy::wire(input),
        Problem::Tube => eddy::tube(input),
        Problem::Decay => eddy::decay(input),
        Problem::Resonator => circuits::resonator(input),
        Problem::Cage | Problem::HalfCage => circuits::cage(input),
        Problem::Alignment | Problem::Skew => rotor::alignment(input),
        Problem::Pendulum => rotor::pendulum(input),
        Problem::Brake | Problem::MovingBrake => rotor::brake(input, record),
        Problem::Crossings => crossings::areas(input),
    }
}
