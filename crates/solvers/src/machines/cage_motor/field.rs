//! The field and the circuits of one sector, as phasors.
//!
//! The rotor stands still, and the slip s multiplies the cage's conductivity. For s < 0 the frequency changes its sign
//! instead, and with it the stator's resistance and voltage, which leaves the stator's equation as it was.

use std::f64::consts::{PI, SQRT_2, TAU};

use num_complex::Complex64;

use super::declaration::Method;
use super::machine::{Machine, Supply};
use super::section::{self, BACKS, BAND, STEEL};
use crate::Result;
use crate::fem::{Branch, BranchId, Constraints, GROUND, Magnetics, Material, Mesh, State, Symmetry};

/// Newton's method converges so fast at its end that the results are far better than this.
const TOLERANCE: f64 = 1e-4;

/// The whole motor at one angle of its rotor, in SI units.
pub(super) struct Reading {
    pub torque: f64,
    /// The mean over the phases of the rms current's square.
    pub current_squared: f64,
    pub voltage_squared: f64,
    pub input_power: f64,
    pub bar_loss: f64,
    pub ring_loss: f64,
}

pub(super) struct Field<'a> {
    machine: &'a Machine<'a>,
    pub problem: Magnetics,
    phases: Vec<BranchId>,
    /// Empty at synchronous speed.
    bars: Vec<(String, BranchId)>,
    /// The sign of the slip, and 1 if that is 0.
    sense: f64,
}

impl<'a> Field<'a> {
    pub fn new(machine: &'a Machine, mesh: &Mesh, order: usize) -> Result<Self> {
        let (input, winding) = (machine.input, &machine.winding);
        let constraints = match (section::periodicity(machine), Constraints::fixed(&[BACKS])) {
            (Some(turn), fixed) if winding.is_antiperiodic() => fixed.antiperiodic(turn),
            (Some(turn), fixed) => fixed.periodic(turn),
            (None, fixed) => fixed,
        };
        // One sector as deep as all of them gives the whole motor's torque, voltages and losses.
        let depth = input.length_m * winding.sectors as f64;
        let mut problem = Magnetics::new(mesh, order, Symmetry::Planar(depth), &constraints)?;
        problem.tolerance = TOLERANCE;
        problem.material(STEEL, machine.steel.clone())?;
        problem.air_gap(machine.rotor_radius, section::stator_radius(machine))?;
        if input.skew_deg > 0.0 {
            problem.skew(input.skew_deg.to_radians(), input.slices)?;
        }
        let sense = if machine.slip < 0.0 { -1.0 } else { 1.0 };
        let mut field = Self { machine, problem, phases: Vec::new(), bars: Vec::new(), sense };
        field.connect_phases()?;
        if machine.slip != 0.0 {
            field.connect_cage()?;
        }
        Ok(field)
    }

    fn connect_phases(&mut self) -> Result<()> {
        let Machine { input, winding, supply, .. } = self.machine;
        let bare = match supply {
            Supply::Current(_) => Branch::closed().current_fed(),
            Supply::Voltage(_) => Branch::between(GROUND, self.problem.node()),
        };
        let bare = bare.resistance(self.sense * input.stator_resistance_ohm).inductance(self.machine.end_inductance());
        let coil_turns = 3.0 * input.turns / input.slots as f64;
        for phase in 0..3 {
            let sides = (0..input.slots / winding.sectors)
                .flat_map(|slot| section::layer_names(slot).into_iter().zip(winding.layers(slot)));
            let own = sides.filter(|(_, (owner, _))| *owner == phase);
            let wound = own.fold(bare.clone(), |branch, (name, (_, sign))| branch.coil(&name, sign * coil_turns));
            self.phases.push(self.problem.connect(wound)?);
        }
        Ok(())
    }

    fn connect_cage(&mut self) -> Result<()> {
        let (input, slip, sectors) = (self.machine.input, self.machine.slip.abs(), self.machine.winding.sectors);
        let names: Vec<String> = (0..input.bars / sectors).map(section::bar_name).collect();
        for name in &names {
            self.problem.material(name, Material::linear(1.0).conducting(slip * input.cage_conductivity_s_per_m))?;
        }
        let (resistance, inductance) = self.machine.ring_segment();
        let regions: Vec<&str> = names.iter().map(String::as_str).collect();
        let branches = self.problem.cage(&regions, sectors as f64 * resistance / slip, sectors as f64 * inductance)?;
        self.bars = names.into_iter().zip(branches).collect();
        Ok(())
    }

    /// With the first bar at `angle` radians from the first slot.
    pub fn solve(&mut self, angle: f64, guess: Option<&State<Complex64>>) -> Result<State<Complex64>> {
        let input = self.machine.input;
        self.problem.rotor_angle = angle + PI / input.slots as f64 - PI / input.bars as f64;
        let rms = match self.machine.supply {
            Supply::Current(current) => current,
            Supply::Voltage(voltage) => self.sense * voltage,
        };
        let drive = |(&phase, k): (&BranchId, i32)| {
            (phase.into(), Complex64::from_polar(SQRT_2 * rms, -TAU * f64::from(k) / 3.0))
        };
        let drives: Vec<_> = self.phases.iter().zip(0..).map(drive).collect();
        self.problem.solve_harmonic(self.sense * self.machine.angular_frequency(), &drives, guess)
    }

    pub fn read(&self, state: &State<Complex64>) -> Result<Reading> {
        let (machine, problem) = (self.machine, &self.problem);
        let over_phases = |value: fn(Complex64, Complex64) -> f64| -> f64 {
            let of = |&phase| value(self.sense * problem.voltage(state, phase), problem.current(state, phase));
            0.5 * self.phases.iter().map(of).sum::<f64>()
        };
        let band = [section::stator_radius(machine), machine.input.bore_radius_m];
        let bars: Vec<&str> = self.bars.iter().map(|(name, _)| name.as_str()).collect();
        Ok(Reading {
            torque: match machine.input.method {
                Method::VirtualWork => problem.gap_torque(state)?,
                Method::Stress => problem.band_torque(state, &[BAND], band)?,
            },
            current_squared: over_phases(|_, current| current.norm_sqr()) / 3.0,
            voltage_squared: over_phases(|voltage, _| voltage.norm_sqr()) / 3.0,
            input_power: over_phases(|voltage, current| (voltage * current.conj()).re),
            bar_loss: machine.slip.abs() * problem.loss(state, &bars)?,
            ring_loss: self.ring_loss(state),
        })
    }

    /// Of both rings, whose currents follow from those of the bars by Kirchhoff's laws.
    fn ring_loss(&self, state: &State<Complex64>) -> f64 {
        let (winding, mut sum) = (&self.machine.winding, Complex64::ZERO);
        let gather = |&(_, bar): &(String, BranchId)| {
            sum += self.problem.current(state, bar);
            sum
        };
        let sums: Vec<Complex64> = self.bars.iter().map(gather).collect();
        // No current circles the ring as a whole.
        let offset =
            if winding.is_antiperiodic() { 0.5 * sum } else { sums.iter().sum::<Complex64>() / sums.len() as f64 };
        let squares = sums.iter().fold(0.0, |squares, sum| squares + (sum - offset).norm_sqr());
        winding.sectors as f64 * self.machine.ring_segment().0 * squares
    }
}
