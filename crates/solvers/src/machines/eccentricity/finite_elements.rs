//! The field in the air between ideal iron, which shows what the winding function method leaves out.
//!
//! The bore is smooth, and each slot's conductors are a narrow sheet of current on it. The poles have radial flanks,
//! over which the field coils are spread; a smooth rotor carries sheets like the stator's.

use std::array;
use std::f64::consts::TAU;

use num_complex::Complex64;

use super::declaration::{Input, Windings};
use super::machine::{FIELD, Inductances, Machine};
use crate::Result;
use crate::constants::MU_0;
use crate::error::require;
use crate::fem::{Constraints, Geometry, Mesh, Outline, Point, Space, Symmetry, dot};
use crate::interface::{Record, Scale};

const MOST_UNKNOWNS: f64 = 6e5;
/// The time for one unknown, in closed-form integrals.
const WORK_PER_UNKNOWN: f64 = 100.0;
/// Edges in the gap, over the gap.
const GAP_EDGE: f64 = 2.0;
/// Edges at a corner of a shoe, where the field is singular, over the gap.
const CORNER_EDGE: f64 = 0.05;
/// The growth of the edges with distance.
const GROWTH: f64 = 0.7;

/// The cross-section at one rotor angle. Lengths are in metres.
struct Section<'a> {
    machine: &'a Machine,
    rotor_angle: f64,
    centre: Complex64,
    bore: f64,
    rotor: f64,
    /// `None` for a smooth rotor.
    pole_height: Option<f64>,
    /// Half the angle that a sheet of conductors covers.
    half_sheet: f64,
}

pub(super) fn inductances(
    machine: &Machine,
    input: &Input,
    rotor_angle: f64,
    record: &mut Record,
) -> Result<Inductances> {
    let section = Section::new(machine, input, rotor_angle)?;
    let mesh = (0..input.refinements).try_fold(section.mesh()?, |mesh, _| mesh.refined())?;
    let space = Space::new(&mesh, input.element_order, Symmetry::Planar(machine.length), &Constraints::default())?;
    let mut stiffness = space.everywhere().bilinear(|u, v, _| dot(u.grad, v.grad));
    // Iron all round leaves the potential's constant free. No winding has a net current, so holding one node is exact.
    stiffness.add(0, 0, machine.length);
    let factors = stiffness.factorize()?;

    let (bore, rotor) = (space.along("bore")?, space.along("rotor")?);
    let loads: [Vec<f64>; 4] = array::from_fn(|winding| match winding {
        FIELD => rotor.linear(|v, at| section.field_sheet(at.position) * v.value),
        phase => bore.linear(|v, at| section.stator_sheet(phase, at.position) * v.value),
    });
    let potentials = loads.each_ref().map(|load| factors.solve(load));

    if record.wants_pictures {
        let (picture, potential) = (space.picture("field", 1), space.function(&potentials[FIELD]));
        let air = space.everywhere();
        let mean = air.integral(|at| at.of(&potential).value) / air.integral(|_| 1.0);
        let flux = picture.scalar("potential_wb_per_m", "Wb/m", |at| MU_0 * (at.of(&potential).value - mean));
        record.fields.push(picture.field.with(flux.mapped("Flux lines of 1 A in the field winding", Scale::Linear)));
    }
    let linkage = |load: &[f64], potential: &[f64]| MU_0 * load.iter().zip(potential).map(|(f, a)| f * a).sum::<f64>();
    Ok(array::from_fn(|x| array::from_fn(|y| linkage(&loads[x], &potentials[y]))))
}

/// For one angle, in units of one closed-form integral. Refuses a mesh that would not fit in memory.
pub(super) fn work(machine: &Machine, input: &Input) -> Result<f64> {
    let narrowing = (1.0 - machine.largest_offset().powi(2)).sqrt();
    let along_gap = TAU * machine.radius / (machine.gap * narrowing);
    let between_poles = match Section::new(machine, input, 0.0)?.pole_height {
        Some(height) => machine.poles as f64 * 2.0 * height / space_between_poles(machine, height),
        None => 0.0,
    };
    let triangles = 2.0 * (along_gap + between_poles) + (10 * machine.stator.coils.len() + 100 * machine.poles) as f64;
    let unknowns = 0.7 * triangles * (input.element_order << input.refinements).pow(2) as f64;
    require!(
        code: "too-much-work",
        unknowns <= MOST_UNKNOWNS,
        "the mesh would have about {unknowns:.0} unknowns, and the limit is {MOST_UNKNOWNS}: the gap or the space \
         between the poles is too narrow, or refinements or element_order too high"
    );
    Ok(WORK_PER_UNKNOWN * unknowns)
}

/// At the foot of the poles, in metres.
fn space_between_poles(machine: &Machine, pole_height: f64) -> f64 {
    (machine.radius - 0.5 * machine.gap - pole_height) * (1.0 - machine.pole_arc) * machine.pole_pitch()
}

fn point(z: Complex64) -> Point {
    [z.re, z.im]
}

/// A circle with a corner at each of these rising angles.
fn circle_through(centre: Complex64, radius: f64, angles: &[f64]) -> Outline {
    let at = |angle: f64| point(centre + Complex64::from_polar(radius, angle));
    let ends = angles[1..].iter().copied().chain([angles[0] + TAU]);
    let arcs = angles.iter().zip(ends);
    arcs.fold(Outline::starting_at(at(angles[0])), |outline, (start, end)| outline.arc_to(at(end), end - start))
}

impl<'a> Section<'a> {
    fn new(machine: &'a Machine, input: &Input, rotor_angle: f64) -> Result<Self> {
        let (bore, rotor) = (machine.radius + 0.5 * machine.gap, machine.radius - 0.5 * machine.gap);
        let height = input.pole_height_m.unwrap_or(rotor * machine.pole_pitch() / 6.0);
        let pole_height = (machine.pole_arc < 1.0).then_some(height);
        require!(pole_height.is_none_or(|height| height < rotor), "pole_height_m must be less than the rotor's radius");
        require!(
            pole_height.is_none_or(|height| height >= 0.1 * machine.gap),
            "pole_height_m must be at least a tenth of the gap"
        );
        require!(
            pole_height.is_none() || machine.windings == Windings::Coils,
            "with finite elements, sinusoidal windings need a smooth rotor to lie on: set pole_arc=1"
        );
        let half_sheet = (machine.gap / machine.radius).min(0.25 * machine.stator.slot_pitch.min(machine.pole_pitch()));
        let centre = machine.gap * machine.offset(rotor_angle);
        Ok(Self { machine, rotor_angle, centre, bore, rotor, pole_height, half_sheet })
    }

    fn mesh(&self) -> Result<Mesh> {
        let (machine, centre, bore, rotor) = (self.machine, self.centre, self.bore, self.rotor);
        let mut geometry = Geometry::new(machine.radius / machine.pole_pairs() / 2.0);
        let slots = (0..machine.stator.coils.len()).map(|slot| machine.stator.slot_angle(slot as i64));
        geometry.region("bore", self.circle_with_sheets(Complex64::ZERO, bore, slots));
        let outline = match self.pole_height {
            Some(height) => self.salient_rotor(height, &mut geometry),
            None => self.circle_with_sheets(centre, rotor, machine.shoes(self.rotor_angle).map(|shoe| shoe.start)),
        };
        geometry.hole("rotor", outline);
        geometry.limit_size(move |[x, y]| {
            let from_centre = Complex64::new(x, y) - centre;
            let gap = bore - (centre + Complex64::from_polar(rotor, from_centre.arg())).norm();
            GAP_EDGE * gap + GROWTH * (rotor - from_centre.norm()).max(0.0)
        });
        geometry.mesh()
    }

    fn circle_with_sheets(&self, centre: Complex64, radius: f64, sheets: impl Iterator<Item = f64>) -> Outline {
        let edges: Vec<f64> = sheets.flat_map(|middle| [middle - self.half_sheet, middle + self.half_sheet]).collect();
        match self.machine.windings {
            Windings::Coils => circle_through(centre, radius, &edges),
            Windings::Sinusoidal => Outline::circle(point(centre), radius),
        }
    }

    /// Also grades the mesh towards the corners of the shoes.
    fn salient_rotor(&self, pole_height: f64, geometry: &mut Geometry) -> Outline {
        let (machine, foot) = (self.machine, self.rotor - pole_height);
        let at = |radius: f64, angle: f64| point(self.centre + Complex64::from_polar(radius, angle));
        let (width, space) = (machine.pole_arc * machine.pole_pitch(), (1.0 - machine.pole_arc) * machine.pole_pitch());
        let mut outline = Outline::starting_at(at(foot, self.rotor_angle - 0.5 * width));
        for shoe in machine.shoes(self.rotor_angle) {
            let [first, second] = [shoe.start, shoe.end].map(|angle| at(self.rotor, angle));
            outline = outline.line_to(first).arc_to(second, width).line_to(at(foot, shoe.end));
            outline = outline.arc_to(at(foot, shoe.end + space), space);
            geometry.grade_towards(first, CORNER_EDGE * machine.gap, GROWTH);
            geometry.grade_towards(second, CORNER_EDGE * machine.gap, GROWTH);
        }
        outline
    }

    /// The slope of a sinusoidal turns function, in turns per radian.
    fn sinusoid_slope(&self, winding: usize, angle: f64) -> f64 {
        let p = self.machine.pole_pairs();
        -p * (self.machine.fundamentals(self.rotor_angle)[winding] * Complex64::cis(p * angle)).im
    }

    /// Conductors of a phase per metre of the bore. They are positive where its turns function rises.
    fn stator_sheet(&self, phase: usize, [x, y]: Point) -> f64 {
        let (stator, angle) = (&self.machine.stator, y.atan2(x));
        let per_radian = match self.machine.windings {
            Windings::Sinusoidal => self.sinusoid_slope(phase, angle),
            Windings::Coils => {
                let turns = |angle: f64| stator.turns_after(stator.slot_before(angle))[phase];
                (turns(angle + self.half_sheet) - turns(angle - self.half_sheet)) / (2.0 * self.half_sheet)
            }
        };
        per_radian / self.bore
    }

    /// Conductors of the field per metre of the rotor's outline, with the same sign.
    fn field_sheet(&self, [x, y]: Point) -> f64 {
        let (machine, (radius, angle)) = (self.machine, (Complex64::new(x, y) - self.centre).to_polar());
        // Half the step from the pole behind to the pole ahead, and the angle from the middle between them.
        let pitches = (angle - self.rotor_angle) / machine.pole_pitch();
        let step = if pitches.floor().rem_euclid(2.0) == 0.0 { -machine.field_turns } else { machine.field_turns };
        let from_middle = (pitches - pitches.floor() - 0.5).abs() * machine.pole_pitch();
        match (machine.windings, self.pole_height) {
            (Windings::Sinusoidal, _) => self.sinusoid_slope(FIELD, angle) / self.rotor,
            (_, None) if from_middle < self.half_sheet => step / (self.half_sheet * self.rotor),
            (_, Some(height)) if (1e-6..1.0 - 1e-6).contains(&((self.rotor - radius) / height)) => step / height,
            _ => 0.0,
        }
    }
}
