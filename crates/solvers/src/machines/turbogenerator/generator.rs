//! The finite-element problem: mesh, materials and field circuit.

use super::declaration::{Frame, Input, Teeth};
use super::machine::{Machine, Ring};
use super::mesh::{self, FIELD, Plan, ROTOR, STATOR, WINDING};
use super::smearing::Stack;
use super::steel::Steels;
use crate::Result;
use crate::error::require;
use crate::fem::{Branch, BranchId, Constraints, Magnetics, Material, Periodicity, Source, State, Symmetry};
use crate::skin::skin_depth;

/// Bounds the time and memory of one solution: triangles times the square of their order.
const MOST_SIZE: usize = 350_000;
/// Of the peak of A. What is left after this correction is at most a twentieth of it.
const LAST_CORRECTION: f64 = 1e-6;
/// Tesla. Skin depths are taken at this flux density, which is typical of a surface that shields.
const SHIELDING_FIELD: f64 = 2.0;

/// With more unknowns than this, Newton's method starts from the field on a coarse mesh, and so takes half the steps.
const MOST_WITHOUT_GUESS: usize = 8000;

pub(super) struct Generator<'a> {
    input: &'a Input,
    pub machine: &'a Machine,
    pub steels: &'a Steels,
    pub teeth: Teeth,
    pub frame: Frame,
    pub problem: Magnetics,
    /// The stator's skin depth, if its motion drives currents in it.
    pub stator_skin: Option<f64>,
    stator_teeth: Material,
    field: BranchId,
}

impl<'a> Generator<'a> {
    pub fn new(input: &'a Input, machine: &'a Machine, steels: &'a Steels, frame: Frame) -> Result<Self> {
        Self::turned(input, machine, steels, frame, 0.0)
    }

    /// With the middle of a pole at the angle `pole`, which only a frame that the rotor passes through can have.
    pub fn turned(input: &'a Input, machine: &'a Machine, steels: &'a Steels, frame: Frame, pole: f64) -> Result<Self> {
        let (rotor, stator, law) = (machine.rotor, machine.stator, input.smearing_law);
        let forging = Stack { steel: steels.rotor.clone(), stacking: 1.0, law };
        let core = Stack { steel: steels.stator.clone(), stacking: input.stacking_factor, law };

        let skin = |stack: &Stack, ring: &Ring, iron_fraction: f64, conductivity: f64| {
            let reluctivity = stack.response(iron_fraction, [0.0, SHIELDING_FIELD.powi(2)]).reluctivities[1];
            (machine.has_motional_currents(frame) && ring.conducts())
                .then(|| skin_depth(machine.angular_frequency, reluctivity.recip(), conductivity))
        };
        let stator_skin =
            skin(&core, &stator, stator.iron_fraction(stator.surface), stator.conductivity(stator.surface));
        let rotor_skins = [
            skin(&forging, &rotor, 1.0, rotor.steel_conductivity),
            skin(&forging, &rotor, rotor.iron_fraction(rotor.surface), rotor.conductivity(rotor.surface)),
        ];
        let rotor_skin = rotor_skins.into_iter().flatten().reduce(f64::min).filter(|_| input.duration_s > 0.0);
        let is_split = frame == Frame::Separate;
        let passing_pole = frame.is_passed_through().then_some(pole);
        let plan = Plan { machine, cells: input.cells, is_split, passing_pole, skins: [rotor_skin, stator_skin] };
        let mesh = if input.teeth == Teeth::Smeared { plan.smeared()? } else { plan.slotted()? };
        let (triangles, most) = (mesh.triangle_count(), MOST_SIZE / input.order.pow(2));
        require!(
            code: "too-much-work",
            triangles <= most,
            "the mesh has {triangles} triangles, and this order takes {most}: lower cells or order"
        );

        let constraints = Constraints::default().antiperiodic(Periodicity::Rotation(machine.span()));
        let all_poles = Symmetry::Planar(input.length_m * input.poles as f64);
        let mut problem = Magnetics::new(&mesh, input.order, all_poles, &constraints)?;
        problem.tolerance = LAST_CORRECTION;
        problem.open_boundary(machine.outer_radius)?;
        if is_split {
            let [inner, outer] = mesh::band(machine);
            problem.air_gap(inner, outer)?;
        }
        let (rotor_teeth, stator_teeth) = match input.teeth {
            Teeth::Smeared => (forging.teeth(rotor), core.teeth(stator)),
            Teeth::Slotted => (conducting(Material::linear(1.0), rotor.slot_conductivity), Material::linear(1.0)),
        };
        problem.material(ROTOR, conducting(forging.body(), rotor.steel_conductivity))?;
        problem.material(FIELD, rotor_teeth)?;
        problem.material(STATOR, core.body())?;
        // The slots between two poles hold one side of the coils of each.
        let winding = Branch::closed().coil(FIELD, 2.0 * input.field_turns_per_pole);
        let field =
            problem.connect(winding.resistance(input.field_resistance_ohm).inductance(input.end_inductance_h))?;

        let mut generator =
            Self { input, machine, steels, teeth: input.teeth, frame, problem, stator_skin, stator_teeth, field };
        generator.set_velocity_term(frame == Frame::Velocity)?;
        Ok(generator)
    }

    /// Seen from the rotor, the stator turns backwards.
    fn set_velocity_term(&mut self, is_on: bool) -> Result<()> {
        let spin = if is_on { -self.machine.speed() } else { 0.0 };
        self.problem.material(WINDING, self.stator_teeth.clone().spinning(spin))
    }

    pub fn drives(&self) -> [(Source, f64); 1] {
        [(self.field.into(), self.machine.field_voltage)]
    }

    /// The field that does not change on the mesh.
    pub fn steady(&self) -> Result<State> {
        self.problem.solve_static(&self.drives(), self.coarse_field().as_ref())
    }

    /// `None` where it would save no work, or if the coarse problem has no solution.
    fn coarse_field(&self) -> Option<State> {
        let is_linear = self.steels.rotor.is_linear() && self.steels.stator.is_linear();
        let is_plain = self.teeth == Teeth::Smeared && !self.machine.has_motional_currents(self.frame);
        if is_linear || !is_plain || self.problem.space.unknowns() <= MOST_WITHOUT_GUESS {
            return None;
        }
        let input = Input { order: 2, cells: 16, ..self.input.clone() };
        let coarse = Generator::new(&input, self.machine, self.steels, Frame::Rotor).ok()?;
        let state = coarse.problem.solve_static(&coarse.drives(), None).ok()?;
        Some(self.problem.guess(|at| coarse.problem.space.at(at).map_or(0.0, |at| at.of(&state.potential[0]).value)))
    }

    /// The steady field with no current in the stator, whether or not it conducts.
    pub fn no_load(&mut self) -> Result<State> {
        self.set_velocity_term(false)?;
        let state = self.steady();
        self.set_velocity_term(self.frame == Frame::Velocity)?;
        state
    }

    pub fn current(&self, state: &State) -> f64 {
        self.problem.current(state, self.field)
    }

    /// Of the field winding, without its ends.
    pub fn linkage(&self, state: &State) -> f64 {
        self.problem.flux_linkage(state, self.field)
    }
}

fn conducting(material: Material, conductivity: f64) -> Material {
    if conductivity > 0.0 { material.conducting(conductivity) } else { material }
}
