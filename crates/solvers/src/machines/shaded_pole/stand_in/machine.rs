//! The stand-in as a magnetic problem, and what is read from its solutions.
//!
//! One pole is meshed. The other is in series with it and alike, so the model has twice the stack's depth, half the
//! turns, and the resistance of the ends twice over. Its voltages, powers and torques are then the whole motor's.

use super::iron::froehlich;
use super::section::{BARS, END_RING_PER_M, HALF_TURN, POLE_TIP_DEG, RING_ENDS_PER_M, ROTOR_RADIUS, Section};
use crate::error::{ErrorExt, require};
use crate::fem::{At, Branch, BranchId, Constraints, Magnetics, Material, Point, State, Symmetry, polar};
use crate::machines::shaded_pole::operating::Operating;
use crate::machines::shaded_pole::{Core, Input};
use crate::magnetism::BhCurve;
use crate::numerics::sparse::Scalar;
use crate::{Error, Result};

/// Over all slices. Bounds the memory, and the time of one solution.
const MOST_UNKNOWNS: usize = 100_000;
/// The last correction of Newton's iteration, as a part of the peak of A.
const NEWTON_TOLERANCE: f64 = 1e-6;
/// Cuts across each half of a bridge, of which the last is its middle.
const BRIDGE_CUTS: usize = 4;
/// Radians, or parts of a radius, by which a probe keeps off the border of the mesh.
const INSET: f64 = 1e-7;
/// Below this the cage is as good as open, and its equations would be singular.
const LEAST_CAGE_SCALE: f64 = 1e-9;

/// Whether the iron is to follow instants or phasors.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Waveform {
    Instants,
    Phasors,
}

/// The iron, the gap and the main winding. Rings and bars are still air.
pub(super) struct Machine<'a> {
    pub problem: Magnetics,
    pub main: BranchId,
    pub input: &'a Input,
    pub section: &'a Section,
}

/// The rings and the cage, as solid conductors.
pub(super) struct Shorted {
    pub ring: BranchId,
    /// Empty if the cage is open.
    pub bars: Vec<BranchId>,
    ring_ends_ohm: f64,
    end_ring_ohm: f64,
    cage_scale: f64,
}

impl<'a> Machine<'a> {
    pub fn new(input: &'a Input, section: &'a Section, waveform: Waveform, is_current_fed: bool) -> Result<Self> {
        require!(input.pole_pairs == 1, "the stand-in has two poles, so pole_pairs must be 1");
        let constraints = Constraints::fixed(&["outside"]).antiperiodic(HALF_TURN);
        let mut problem =
            Magnetics::new(&section.mesh, input.order, Symmetry::Planar(2.0 * input.stack_m), &constraints)?;
        let slices = if input.skew_deg == 0.0 { 1 } else { input.slices };
        let unknowns = slices * problem.space.unknowns();
        require!(
            code: "too-much-work",
            unknowns <= MOST_UNKNOWNS,
            "{unknowns} unknowns are more than {MOST_UNKNOWNS}: lower slices, order or refinements"
        );

        let [steel, powder] = [0, 1].map(|k| {
            let curve = froehlich(input.relative_permeability[k], input.saturation_t[k]);
            match (input.saturates, waveform) {
                (false, _) => Material::linear(input.relative_permeability[k]),
                (true, Waveform::Instants) => Material::saturating(&BhCurve::from_reluctivity(curve)),
                (true, Waveform::Phasors) => Material::saturating(&BhCurve::effective(curve)),
            }
        });
        let powdered: &[&str] = match input.core {
            Core::Steel => &[],
            Core::PowderBridge => &["bridge"],
            Core::PowderPole => &["bridge", "pole"],
        };
        for region in ["yoke", "pole", "bridge", "rotor"] {
            problem.material(region, if powdered.contains(&region) { &powder } else { &steel }.clone())?;
        }
        problem.air_gap(ROTOR_RADIUS, section.stator_radius)?;
        problem.skew(input.skew_deg.to_radians(), slices)?;
        problem.tolerance = NEWTON_TOLERANCE;
        problem.rotor_angle = input.rotor_angle_deg.to_radians();

        let coil = Branch::closed().coil("coil-above", input.turns / 2.0).coil("coil-below", -input.turns / 2.0);
        let coil = coil.resistance(input.winding_ohm);
        let main = problem.connect(if is_current_fed { coil.current_fed() } else { coil })?;
        Ok(Self { problem, main, input, section })
    }

    /// The amplitude of the voltage, or of the current if that is fed.
    pub fn amplitude(&self) -> f64 {
        std::f64::consts::SQRT_2 * self.input.feed_current_a.unwrap_or(self.input.voltage_v)
    }

    /// Closes the rings, and the cage with its conductivity times `cage_scale`.
    pub fn short(&mut self, cage_scale: f64) -> Result<Shorted> {
        let (problem, copper) = (&mut self.problem, self.input.ring_conductivity_s_per_m);
        for side in ["ring-inner", "ring-outer"] {
            problem.material(side, Material::linear(1.0).conducting(copper))?;
        }
        let ring_ends_ohm = 2.0 * RING_ENDS_PER_M / copper;
        let ring = Branch::closed().solid("ring-outer", 1.0).solid("ring-inner", -1.0).resistance(ring_ends_ohm);
        let ring = problem.connect(ring)?;

        let aluminium = cage_scale * self.input.cage_conductivity_s_per_m;
        let (end_ring_ohm, mut bars) = (2.0 * END_RING_PER_M / aluminium, Vec::new());
        if cage_scale > LEAST_CAGE_SCALE {
            BARS.iter().try_for_each(|bar| problem.material(bar, Material::linear(1.0).conducting(aluminium)))?;
            bars = problem.cage(&BARS, end_ring_ohm, 0.0)?;
        }
        Ok(Shorted { ring, bars, ring_ends_ohm, end_ring_ohm, cage_scale })
    }

    /// Of phasors, the means and rms values. Of an instant, currents and voltage are without their signs.
    pub fn operating<T: Scalar>(&self, shorted: &Shorted, state: &State<T>) -> Result<Operating> {
        let (problem, share) = (&self.problem, if T::IS_COMPLEX { 0.5 } else { 1.0 });
        let square = |value: T| share * value.squared();
        let (voltage, current) = (problem.voltage(state, self.main), problem.current(state, self.main));
        let ring_current = problem.current(state, shorted.ring);

        // An end ring's current grows by each bar's, and is reversed after half a turn.
        let bars: Vec<T> = shorted.bars.iter().map(|&bar| problem.current(state, bar)).collect();
        let (mut along, mut cage_loss) = (bars.iter().copied().sum::<T>() * -0.5, problem.loss(state, &BARS)?);
        for &bar in &bars {
            along += bar;
            cage_loss += 2.0 * shorted.end_ring_ohm * square(along);
        }
        Ok(Operating {
            torque: problem.gap_torque(state)?,
            speed: self.input.speed(),
            voltage: square(voltage).sqrt(),
            current: square(current).sqrt(),
            ring_current: square(ring_current).sqrt(),
            input_power: share * (voltage * current.conjugate()).real(),
            winding_loss: self.input.winding_ohm * square(current),
            ring_loss: problem.loss(state, &["ring-inner", "ring-outer"])?
                + shorted.ring_ends_ohm * square(ring_current),
            cage_loss: shorted.cage_scale * cage_loss,
        })
    }

    pub fn stress_torque<T: Scalar>(&self, state: &State<T>) -> Result<Option<f64>> {
        let radii = [self.section.stator_radius, self.section.bore];
        self.input.meshed_gap.then(|| self.problem.band_torque(state, &["band"], radii)).transpose()
    }

    pub fn probe(&self, point: Point) -> Result<At<'_>> {
        self.problem.space.at(point).ok_or_else(|| Error::numerical("a probe lies outside the stand-in's mesh"))
    }

    /// A point of the bore. Degrees from −90 to 90.
    pub fn bore_probe(&self, degrees: f64) -> Result<At<'_>> {
        self.probe(polar(self.section.bore * (1.0 + INSET), degrees.to_radians() * (1.0 - INSET)))
    }

    pub fn flux_probes(&self) -> Result<FluxProbes<'_>> {
        let cut = |degrees: f64| {
            let back = polar(self.section.bore + self.input.bridge_m, degrees.to_radians() * (1.0 - INSET));
            Ok([self.bore_probe(degrees)?, self.probe(back)?])
        };
        let angles = (1..=BRIDGE_CUTS).map(|k| POLE_TIP_DEG + (90.0 - POLE_TIP_DEG) * k as f64 / BRIDGE_CUTS as f64);
        let cuts = angles.flat_map(|angle| [angle, -angle]).map(cut).collect::<Result<_>>()?;
        Ok(FluxProbes { cuts, top: self.bore_probe(90.0)?, input: self.input })
    }
}

/// Fluxes as differences of A. The flux density at a point would have no limit at the corners of the iron.
pub(super) struct FluxProbes<'a> {
    cuts: Vec<[At<'a>; 2]>,
    top: At<'a>,
    input: &'a Input,
}

impl FluxProbes<'_> {
    /// The largest over the cuts and the slices.
    pub fn bridge_flux_density<T: Scalar>(&self, state: &State<T>) -> f64 {
        let fluxes = state.potential.iter().flat_map(|potential| {
            self.cuts.iter().map(move |[front, back]| back.of(potential).value - front.of(potential).value)
        });
        fluxes.map(T::squared).fold(0.0, f64::max).sqrt() / self.input.bridge_m
    }

    /// Through the bore along +x. A at its bottom is minus A at its top.
    pub fn gap_flux<T: Scalar>(&self, state: &State<T>) -> T {
        let sum: T = state.potential.iter().map(|potential| self.top.of(potential).value).sum();
        sum * (2.0 * self.input.stack_m / state.potential.len() as f64)
    }
}
