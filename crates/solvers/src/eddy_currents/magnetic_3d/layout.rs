//! The device as the solver sees it: solids made of blocks, and the sources of the applied field.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::vectors::{
    AXES, NO_FIELD, Phasor, Vector, dot, longest_side, middle, others, overlaps, plus, sides, times, with,
};
use crate::Result;
use crate::constants::MU_0;
use crate::error::require;
use crate::interface::{Body, Corners, Device, DeviceExt, Record, enclosing};
use crate::magnetism::{BhCurve, Potentials, Winding, curve_table};
use crate::skin::skin_depth;

/// Faces that are closer than this part of the device's size count as one.
const SAME_PLACE: f64 = 1e-8;
/// A block that is thinner than this part of the bodies' size would cost the solution too many digits.
const THINNEST: f64 = 1e-6;

/// How the device is run.
#[derive(Clone, Copy)]
pub(super) struct Conditions {
    pub frequency: f64,
    /// In T.
    pub uniform_field: Option<Vector>,
    pub surface_impedance: bool,
}

pub(super) struct Layout<'a> {
    pub device: &'a Device,
    /// One for each body, in the device's order.
    pub solids: Vec<Solid>,
    /// One for each coil, in the device's order, and then the uniform field if there is one.
    pub sources: Vec<Source>,
    pub angular_frequency: f64,
    /// The box that holds all blocks, or the whole device if there are none.
    pub bounds: Corners,
    /// Distances below this are round-off.
    pub tolerance: f64,
}

pub(super) struct Solid {
    /// Boxes that fill the body once. There are none if the body does not change the field.
    pub blocks: Vec<Corners>,
    /// Zero in a static field.
    pub conductivity: f64,
    pub permeability: f64,
    pub steel: Option<Steel>,
    /// Whether a surface impedance stands for its eddy currents.
    pub has_surface_impedance: bool,
}

pub(super) struct Steel {
    pub curve: BhCurve,
    /// The points [B, H] of its table.
    pub points: Vec<[f64; 2]>,
}

pub(super) struct Source {
    /// A coil's ampere-turns, or 1.
    pub amplitude: Complex64,
    pub shape: Shape,
}

pub(super) enum Shape {
    Coil(Winding),
    /// H in A/m, and the point about which its potentials are taken. That lies in every mirror plane.
    Uniform(Vector, Vector),
}

impl<'a> Layout<'a> {
    pub fn new(device: &'a Device, conditions: Conditions, record: &mut Record) -> Result<Self> {
        let (frequency, uniform) = (conditions.frequency, conditions.uniform_field);
        device.check()?;
        require!(
            code: "no-source",
            !device.coils.is_empty() || uniform.is_some(),
            "nothing drives a field: give the device a [[coil]], or set uniform_field_t"
        );
        let tolerance = SAME_PLACE * longest_side(device.bounds());
        let solids = device.bodies.iter().map(|body| Solid::new(body, conditions, tolerance, record));
        let mut solids = solids.collect::<Result<Vec<_>>>()?;
        let windings: Vec<Winding> = device.coils.iter().map(Winding::new).collect();
        check_room(device, &solids, &windings, tolerance)?;
        solids.iter_mut().filter(|solid| !solid.is_magnetic() && !solid.conducts()).for_each(|s| s.blocks.clear());

        let blocks = || solids.iter().flat_map(|solid| solid.blocks.iter().copied());
        let bounds = if blocks().next().is_some() { enclosing(blocks()) } else { device.bounds() };
        for (solid, body) in solids.iter().zip(&device.bodies) {
            let is_thick = |&block: &Corners| {
                sides(block).iter().all(|&side| side >= (THINNEST * longest_side(bounds)).max(10.0 * tolerance))
            };
            require!(
                code: "body-too-thin",
                solid.blocks.iter().all(is_thick),
                "a part of the body `{}` is too thin beside the size of the device",
                body.name
            );
        }

        let coils = device.coils.iter().zip(windings).map(|(coil, winding)| {
            let phasor = Complex64::from_polar(coil.ampere_turns, coil.phase_deg.to_radians());
            Source { amplitude: if frequency > 0.0 { phasor } else { phasor.re.into() }, shape: Shape::Coil(winding) }
        });
        let uniform = uniform.map(|field| Shape::Uniform(field.map(|part| part / MU_0), middle(bounds)));
        let sources = coils.chain(uniform.map(|shape| Source { amplitude: Complex64::ONE, shape })).collect();
        Ok(Self { device, solids, sources, angular_frequency: TAU * frequency, bounds, tolerance })
    }

    /// Each coil's ampere-turns and winding.
    pub fn windings(&self) -> impl Iterator<Item = (Complex64, &Winding)> {
        self.sources.iter().filter_map(|source| match &source.shape {
            Shape::Coil(winding) => Some((source.amplitude, winding)),
            Shape::Uniform(..) => None,
        })
    }

    /// H of the sources alone.
    pub fn applied(&self, point: Vector) -> Phasor {
        let strength = |shape: &Shape| match shape {
            Shape::Coil(winding) => winding.flux_density(point).map(|part| part / MU_0),
            Shape::Uniform(strength, _) => *strength,
        };
        self.sources.iter().map(|source| times(source.amplitude, strength(&source.shape))).fold(NO_FIELD, plus)
    }

    /// The time mean of a product of two phasors, as a part of the product of their peaks.
    pub fn mean_factor(&self) -> f64 {
        if self.angular_frequency > 0.0 { 0.5 } else { 1.0 }
    }

    pub fn saturates(&self) -> bool {
        self.solids.iter().any(|solid| solid.steel.is_some())
    }

    pub fn has_eddy_currents(&self) -> bool {
        self.solids.iter().any(Solid::conducts)
    }
}

impl Solid {
    fn new(body: &Body, conditions: Conditions, tolerance: f64, record: &mut Record) -> Result<Self> {
        let (name, frequency) = (&body.name, conditions.frequency);
        require!(
            code: "saturating-conductor",
            body.bh.is_none() || frequency == 0.0,
            "the body `{name}` saturates, so its field at {frequency} Hz would not be sinusoidal: set frequency_hz=0, \
             or give it a relative_permeability in place of `bh`"
        );
        let points = body.bh.as_deref().map(|table| curve_table::points(table, record)).transpose()?;
        let steel = points.map(|points| BhCurve::from_table(&points).map(|curve| Steel { curve, points }));
        let mut blocks = vec![enclosing([body.box_m])];
        for &cut in &body.cut_m {
            blocks = blocks.into_iter().flat_map(|block| without(block, enclosing([cut]), tolerance)).collect();
        }
        require!(code: "body-empty", !blocks.is_empty(), "cut_m leaves nothing of the body `{name}`");
        let conductivity = if frequency > 0.0 { body.conductivity_s_per_m } else { 0.0 };
        let permeability = body.relative_permeability;
        let has_surface_impedance = conditions.surface_impedance && conductivity > 0.0 && permeability > 1.0;
        let solid = Self { blocks, conductivity, permeability, steel: steel.transpose()?, has_surface_impedance };
        if has_surface_impedance {
            require!(
                code: "surface-impedance-cut",
                body.cut_m.is_empty(),
                "with surface_impedance, the body `{name}` may have no cut_m"
            );
            let depths =
                sides(solid.blocks[0]).into_iter().fold(f64::INFINITY, f64::min) / solid.skin_depth(TAU * frequency);
            if depths < 6.0 {
                let message =
                    format!("`{name}` is only {depths:.1} skin depths thick, which is too thin for surface_impedance");
                record.warn("skin-not-thin", message);
            }
        }
        Ok(solid)
    }

    /// In metres. It is infinite where there are no eddy currents.
    pub fn skin_depth(&self, angular_frequency: f64) -> f64 {
        skin_depth(angular_frequency, MU_0 * self.permeability, self.conductivity)
    }

    pub fn is_magnetic(&self) -> bool {
        self.steel.is_some() || self.permeability > 1.0
    }

    pub fn conducts(&self) -> bool {
        self.conductivity > 0.0
    }

    pub fn has_material_of(&self, other: &Self) -> bool {
        let [points, other_points] = [self, other].map(|solid| solid.steel.as_ref().map(|steel| &steel.points));
        (self.conductivity, self.permeability, points) == (other.conductivity, other.permeability, other_points)
    }
}

impl Shape {
    pub fn potentials(&self, point: Vector) -> Potentials {
        match *self {
            Self::Coil(ref winding) => winding.potentials(point),
            Self::Uniform(strength, centre) => {
                let offset = AXES.map(|axis| point[axis] - centre[axis]);
                let vector = AXES.map(others).map(|[u, v]| 0.5 * (strength[u] * offset[v] - strength[v] * offset[u]));
                Potentials { strength, vector, scalar: dot(strength, offset) }
            }
        }
    }

    /// See [`Winding::rise`].
    pub fn rise(&self, point: Vector, inside: Vector) -> f64 {
        match self {
            Self::Coil(winding) => winding.rise(point, inside),
            Self::Uniform(..) => 0.0,
        }
    }
}

/// The blocks that are left when `cut` is taken out of `block`.
fn without(mut block: Corners, cut: Corners, tolerance: f64) -> Vec<Corners> {
    if overlaps(block, cut).iter().any(|&overlap| overlap <= tolerance) {
        return vec![block];
    }
    let mut pieces = Vec::new();
    for axis in AXES {
        if cut[0][axis] - block[0][axis] > tolerance {
            pieces.push([block[0], with(block[1], axis, cut[0][axis])]);
            block[0][axis] = cut[0][axis];
        }
        if block[1][axis] - cut[1][axis] > tolerance {
            pieces.push([with(block[0], axis, cut[1][axis]), block[1]]);
            block[1][axis] = cut[1][axis];
        }
    }
    pieces
}

fn check_room(device: &Device, solids: &[Solid], windings: &[Winding], tolerance: f64) -> Result<()> {
    for (index, (solid, body)) in solids.iter().zip(&device.bodies).enumerate() {
        for (earlier, other) in solids[..index].iter().zip(&device.bodies) {
            let is_apart = |&a: &Corners, &b: &Corners| overlaps(a, b).iter().any(|&overlap| overlap <= tolerance);
            require!(
                code: "bodies-overlap",
                solid.blocks.iter().all(|a| earlier.blocks.iter().all(|b| is_apart(a, b))),
                "the bodies `{}` and `{}` overlap: move one, or take the other's box out of it with cut_m",
                other.name,
                body.name
            );
        }
        for (coil, winding) in windings.iter().enumerate() {
            let depth = solid.blocks.iter().map(|&block| -winding.clearance(block)).fold(0.0, f64::max);
            require!(
                code: "coil-cuts-body",
                depth <= tolerance,
                "coil {} cuts the body `{}`: the two overlap by {:.3} mm",
                coil + 1,
                body.name,
                1e3 * depth
            );
        }
    }
    Ok(())
}
