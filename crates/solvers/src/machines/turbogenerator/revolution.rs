//! The steady state, with the rotor turned through an electrical period, which is a revolution of two poles.

use std::f64::consts::{SQRT_2, TAU};

use num_complex::Complex64;

use super::declaration::{Frame, Input, Teeth};
use super::generator::Generator;
use super::transient::check_work;
use crate::Result;
use crate::fem::{Scheme, State};
use crate::numerics::quadrature::GaussRule;

/// Odd, so that the first harmonics to be mistaken for the fundamental are the 49th and 51st.
const STEPS: usize = 25;
const POINTS_IN_SLOT: usize = 4;
/// Where the frames are compared: at these parts of each zone's thickness, and at so many angles.
const DEPTHS: [f64; 3] = [0.1, 0.3, 0.8];
const ANGLES: usize = 23;

pub(super) struct Period {
    pub line_voltage: f64,
    pub frame_difference: Option<f64>,
}

/// How far the machine's parts have turned, in radians.
pub(super) struct Turned {
    /// The rotor, as the mesh inside the middle of the gap sees it, and as that outside does.
    pub rotor: [f64; 2],
    /// The stator, on its mesh.
    pub stator: f64,
}

/// Reads the stator's coils at even steps of a period, and compares the field with that in the rotor's frame.
pub(super) struct Observer<'a> {
    pub steps: usize,
    input: &'a Input,
    angular_frequency: f64,
    /// The flux linked between two lines at each step so far.
    linkages: Vec<f64>,
    /// The same machine in the rotor's frame, and its field. Real slots pass the rotor, so they have no such field.
    fixed: Option<(Generator<'a>, State)>,
    /// For each zone, the largest difference so far and the largest flux density.
    zones: [[f64; 2]; 5],
}

impl<'a> Observer<'a> {
    pub fn new(input: &'a Input, moving: &'a Generator) -> Result<Self> {
        let steps = input.time_steps.unwrap_or(STEPS);
        check_work(moving, steps)?;
        let solved = || -> Result<_> {
            let fixed = Generator::new(input, moving.machine, moving.steels, Frame::Rotor)?;
            let field = fixed.steady()?;
            Ok((fixed, field))
        };
        let fixed = (input.teeth == Teeth::Smeared).then(solved).transpose()?;
        let angular_frequency = moving.machine.angular_frequency;
        Ok(Self { steps, input, angular_frequency, linkages: Vec::new(), fixed, zones: [[0.0; 2]; 5] })
    }

    pub fn add(&mut self, moving: &Generator, state: &State, turned: Turned) -> Result<()> {
        self.linkages.push(linkage(self.input, moving, state, turned.stator)?);
        let Some((fixed, field)) = &self.fixed else { return Ok(()) };
        let interface = 0.5 * (moving.machine.rotor.surface + moving.machine.stator.surface);
        let zones = std::iter::once(0.0).chain(self.input.radii_m).zip(self.input.radii_m);
        for ((inner, outer), [difference, peak]) in zones.zip(&mut self.zones) {
            for radius in DEPTHS.map(|part| inner + part * (outer - inner)) {
                let rotor = turned.rotor[usize::from(radius >= interface)];
                for angle in moving.angles(ANGLES) {
                    let expected = fixed.flux_density(field, &fixed.locate(radius, angle - rotor)?);
                    let found = moving.flux_density(state, &moving.locate(radius, angle)?);
                    *difference = difference.max((found[0] - expected[0]).hypot(found[1] - expected[1]));
                    *peak = peak.max(expected[0].hypot(expected[1]));
                }
            }
        }
        Ok(())
    }

    pub fn period(&self) -> Period {
        let steps = self.steps as f64;
        let term = |(k, linkage): (usize, &f64)| Complex64::from_polar(2.0 * linkage / steps, TAU * k as f64 / steps);
        let fundamental: Complex64 = self.linkages.iter().enumerate().map(term).sum();
        let differences = self.zones.iter().filter(|zone| zone[1] > 0.0).map(|[difference, peak]| difference / peak);
        Period {
            line_voltage: self.angular_frequency * fundamental.norm() / SQRT_2,
            frame_difference: self.fixed.as_ref().map(|_| differences.fold(0.0, f64::max)),
        }
    }
}

/// The flux linked between two lines, coil by coil (eq. 35), where the stator has `turned` on its mesh.
fn linkage(input: &Input, generator: &Generator, state: &State, turned: f64) -> Result<f64> {
    let (ring, rule) = (&generator.machine.stator, GaussRule::new(POINTS_IN_SLOT));
    let depths = rule.over(ring.surface, ring.bottom).map(|(r, dr)| (r, dr * r * ring.slot_angle(r)));
    let area: f64 = depths.clone().map(|(_, area)| area).sum();
    let mean_in_slot = |slot| -> Result<f64> {
        let angle = generator.machine.slot_centre(ring, slot) + turned;
        let term = |(radius, part): (f64, f64)| -> Result<f64> {
            let (at, sign) = generator.locate(radius, angle)?;
            Ok(sign * part / area * at.of(&state.potential[0]).value)
        };
        depths.clone().map(term).sum()
    };
    let (means, belt) = ((0..ring.slots).map(mean_in_slot).collect::<Result<Vec<f64>>>()?, ring.slots / 3);
    let potential = |slot: usize| if slot < ring.slots { means[slot] } else { -means[slot - ring.slots] };
    let coil = |slot: usize| potential(slot) - potential(slot + input.coil_pitch_slots);
    let phase = |first: usize| (first..first + belt).map(coil).sum::<f64>();
    Ok(input.stator_turns * input.length_m * (phase(0) - phase(2 * belt)) / belt as f64)
}

/// In separate frames: the rotor's mesh turns inside the stator's.
pub(super) fn turn(input: &Input, generator: &Generator, start: &State) -> Result<Period> {
    let (machine, mut observer) = (generator.machine, Observer::new(input, generator)?);
    let mut transient = generator.problem.transient(Scheme::Bdf2, Some(start))?;
    transient.speed = machine.speed();
    let phase_step = TAU / observer.steps as f64;
    for step in 1..=observer.steps {
        let state = transient.advance(phase_step / machine.angular_frequency, &generator.drives())?;
        let angle = step as f64 * phase_step / machine.pole_pairs;
        observer.add(generator, state, Turned { rotor: [0.0, angle], stator: 0.0 })?;
    }
    Ok(observer.period())
}
