//! One mesh in the stator's frame, or in any other, through which the rotor's poles pass.
//!
//! In the steady state at no load, ∂A/∂t + v·∇A is zero in the rotor, and the stator does not conduct. So each instant
//! is a static field, with the rotor's teeth and its current laid where they then are.

use std::f64::consts::TAU;

use super::declaration::{Frame, Input};
use super::generator::Generator;
use super::mesh::FIELD;
use super::revolution::{Observer, Period, Turned};
use crate::Result;
use crate::fem::State;

/// `start` is the field at time 0, with the middle of a pole on +x.
pub(super) fn turn(input: &Input, first: &Generator, start: &State) -> Result<Period> {
    let (machine, mut observer) = (first.machine, Observer::new(input, first)?);
    let frame_speed = if input.frame == Frame::Arbitrary { input.frame_speed_ratio } else { 0.0 };
    let area = 0.5 * machine.rotor.arc() * (machine.rotor.surface.powi(2) - machine.rotor.bottom.powi(2));
    let density = 2.0 * input.field_turns_per_pole * machine.field_current / area;
    for step in 1..=observer.steps {
        let angle = TAU * step as f64 / observer.steps as f64 / machine.pole_pairs;
        let (rotor, stator) = ((1.0 - frame_speed) * angle, -frame_speed * angle);
        let mut generator = Generator::turned(input, machine, first.steels, input.frame, rotor)?;
        let current = generator.problem.current_density(FIELD, |[x, y]| machine.sign_at(y.atan2(x) - rotor))?;
        let guess = generator.problem.guess(|[x, y]| {
            let place = first.locate(x.hypot(y), y.atan2(x) - rotor);
            place.map_or(0.0, |(at, sign)| sign * at.of(&start.potential[0]).value)
        });
        let state = generator.problem.solve_static(&[(current, density)], Some(&guess))?;
        observer.add(&generator, &state, Turned { rotor: [rotor; 2], stator })?;
    }
    Ok(observer.period())
}
