//! Separate frames in the steady state: the rotor is turned through an electrical period, a revolution of two poles.

use std::f64::consts::{SQRT_2, TAU};

use num_complex::Complex64;

use super::declaration::{Frame, Input, Teeth};
use super::generator::Generator;
use super::transient::check_work;
use crate::Result;
use crate::fem::{At, Scheme, State};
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

/// The stator's coils, each side in its slot.
struct Winding<'a> {
    /// Points down the middle of each slot of a pole pitch, with weights that give the mean over the slot.
    slots: Vec<Vec<(At<'a>, f64)>>,
    coil_pitch: usize,
    /// Turns in series times length.
    conductor_length: f64,
}

impl<'a> Winding<'a> {
    fn new(input: &Input, generator: &'a Generator) -> Result<Self> {
        let (ring, rule) = (&generator.machine.stator, GaussRule::new(POINTS_IN_SLOT));
        let depths = rule.over(ring.surface, ring.bottom).map(|(r, dr)| (r, dr * r * ring.slot_angle(r)));
        let area: f64 = depths.clone().map(|(_, area)| area).sum();
        let slot = |slot| {
            let angle = generator.machine.slot_centre(ring, slot);
            depths.clone().map(|(radius, part)| Ok((generator.locate(radius, angle)?.0, part / area))).collect()
        };
        Ok(Self {
            slots: (0..ring.slots).map(slot).collect::<Result<_>>()?,
            coil_pitch: input.coil_pitch_slots,
            conductor_length: input.stator_turns * input.length_m,
        })
    }

    /// The flux linked between two lines, coil by coil (eq. 35).
    fn linkage(&self, state: &State) -> f64 {
        let (count, belt) = (self.slots.len(), self.slots.len() / 3);
        let potential = |slot: usize| {
            let mean: f64 =
                self.slots[slot % count].iter().map(|(at, part)| part * at.of(&state.potential[0]).value).sum();
            if slot < count { mean } else { -mean }
        };
        let phase = |first| (first..first + belt).map(|k| potential(k) - potential(k + self.coil_pitch)).sum::<f64>();
        self.conductor_length * (phase(0) - phase(2 * belt)) / belt as f64
    }
}

/// The same machine in the rotor's frame, with its gap meshed, and the points at which it is compared.
struct Comparison<'a> {
    fixed: Generator<'a>,
    field: State,
    /// Each point's zone, radius and angle, and its place in the moving machine.
    points: Vec<(usize, f64, f64, (At<'a>, f64))>,
    /// For each zone, the largest difference so far and the largest flux density.
    zones: [[f64; 2]; 5],
}

impl<'a> Comparison<'a> {
    fn new(input: &'a Input, moving: &'a Generator) -> Result<Self> {
        let (machine, mut points) = (moving.machine, Vec::new());
        let fixed = Generator::new(input, machine, moving.steels, Frame::Rotor)?;
        let inner_radii = std::iter::once(0.0).chain(input.radii_m);
        for (zone, (inner, outer)) in inner_radii.zip(input.radii_m).enumerate() {
            for radius in DEPTHS.map(|part| inner + part * (outer - inner)) {
                for angle in moving.angles(ANGLES) {
                    points.push((zone, radius, angle, moving.locate(radius, angle)?));
                }
            }
        }
        Ok(Self { field: fixed.steady()?, fixed, points, zones: [[0.0; 2]; 5] })
    }

    /// `turned` is the angle that the rotor should have reached.
    fn add(&mut self, moving: &Generator, state: &State, turned: f64) -> Result<()> {
        let interface = 0.5 * (moving.machine.rotor.surface + moving.machine.stator.surface);
        for (zone, radius, angle, place) in &self.points {
            let from_rotor = if *radius < interface { *angle } else { angle - turned };
            let expected = self.fixed.flux_density(&self.field, &self.fixed.locate(*radius, from_rotor)?);
            let (found, [difference, peak]) = (moving.flux_density(state, place), &mut self.zones[*zone]);
            *difference = difference.max((found[0] - expected[0]).hypot(found[1] - expected[1]));
            *peak = peak.max(expected[0].hypot(expected[1]));
        }
        Ok(())
    }

    fn worst(&self) -> f64 {
        self.zones.iter().filter(|zone| zone[1] > 0.0).map(|[difference, peak]| difference / peak).fold(0.0, f64::max)
    }
}

pub(super) fn turn(input: &Input, generator: &Generator, start: &State) -> Result<Period> {
    let (machine, steps) = (generator.machine, input.time_steps.unwrap_or(STEPS));
    check_work(generator, steps)?;
    let winding = Winding::new(input, generator)?;
    // Real slots pass the rotor, so no field is steady in its frame.
    let mut comparison = (input.teeth == Teeth::Smeared).then(|| Comparison::new(input, generator)).transpose()?;
    let mut transient = generator.problem.transient(Scheme::Bdf2, Some(start))?;
    transient.speed = machine.speed();

    let (phase_step, mut fundamental) = (TAU / steps as f64, Complex64::ZERO);
    for phase in (1..=steps).map(|k| k as f64 * phase_step) {
        let state = transient.advance(phase_step / machine.angular_frequency, &generator.drives())?;
        fundamental += Complex64::from_polar(2.0 * winding.linkage(state) / steps as f64, phase);
        if let Some(comparison) = &mut comparison {
            comparison.add(generator, state, phase / machine.pole_pairs)?;
        }
    }
    Ok(Period {
        line_voltage: machine.angular_frequency * fundamental.norm() / SQRT_2,
        frame_difference: comparison.map(|comparison| comparison.worst()),
    })
}
