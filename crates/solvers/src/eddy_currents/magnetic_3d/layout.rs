//! The device as the solver sees it: solids made of blocks, and the sources of the applied field.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::declaration::SurfaceLaw;
use super::vectors::{
    AXES, NO_FIELD, Phasor, Vector, dot, longest_side, middle, others, overlaps, plus, sides, times, with,
};
use super::wall::Wall;
use crate::constants::MU_0;
use crate::error::{ErrorExt, require};
use crate::interface::{Body, Corners, Device, DeviceExt, Record, enclosing};
use crate::magnetism::{BhCurve, Potentials, Winding, curve_table};
use crate::numerics::vector::difference;
use crate::skin::skin_depth;
use crate::{Error, Result};

/// Faces that are closer than this part of the device's size count as one.
const SAME_PLACE: f64 = 1e-8;
/// A block that is thinner than this part of the bodies' size would cost the solution too many digits.
const THINNEST: f64 = 1e-6;

/// How the device is run.
#[derive(Clone, Copy)]
pub(super) struct Conditions<'a> {
    pub frequency: f64,
    /// In T.
    pub uniform_field: Option<Vector>,
    pub current_factor: f64,
    /// `None` if the skin is resolved.
    pub surface_law: Option<SurfaceLaw>,
    /// The steps by which a scan moves the coil. There are none without a scan.
    pub scan: &'a [Vector],
}

pub(super) struct Layout<'a> {
    pub device: &'a Device,
    /// One for each body, in the device's order.
    pub solids: Vec<Solid>,
    /// One for each coil, in the device's order, and then the uniform field if there is one.
    pub sources: Vec<Source>,
    pub angular_frequency: f64,
    /// The steps by which the coils are moved. Without a scan there is one, of no length.
    pub steps: Vec<Vector>,
    pub is_scan: bool,
    /// The box that holds all blocks and flaws, or the whole device if there are none.
    pub bounds: Corners,
    /// Distances below this are round-off.
    pub tolerance: f64,
}

pub(super) struct Solid {
    /// Boxes that fill the body once. There are none if the body does not change the field.
    pub blocks: Vec<Corners>,
    /// Boxes that fill once what the flaws take out of the body.
    pub flaws: Vec<Corners>,
    /// Zero in a static field.
    pub conductivity: f64,
    pub permeability: f64,
    pub steel: Option<Steel>,
    /// Whether a surface impedance stands for its eddy currents.
    pub has_surface_impedance: bool,
    /// The law of that impedance, if the solid saturates.
    pub wall: Option<Wall>,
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
        let is_scan = !conditions.scan.is_empty();
        let steps = if is_scan { conditions.scan.to_vec() } else { vec![[0.0; 3]] };
        check_bodies(device, &solids, tolerance)?;
        for (index, &step) in steps.iter().enumerate() {
            let placed =
                |error: Error| if is_scan { error.at(format_args!("step {} of scan_m", index + 1)) } else { error };
            check_coils(device, &solids, &windings, step, tolerance).map_err(placed)?;
        }
        for solid in solids.iter_mut().filter(|solid| !solid.is_magnetic() && !solid.conducts()) {
            (solid.blocks, solid.flaws) = (Vec::new(), Vec::new());
        }

        let blocks = || solids.iter().flat_map(Solid::whole);
        let bounds = if blocks().next().is_some() { enclosing(blocks()) } else { device.bounds() };
        for (solid, body) in solids.iter().zip(&device.bodies) {
            let is_thick = |block: Corners| {
                sides(block).iter().all(|&side| side >= (THINNEST * longest_side(bounds)).max(10.0 * tolerance))
            };
            require!(
                code: "body-too-thin",
                solid.whole().all(is_thick),
                "a part of the body `{}` is too thin beside the size of the device",
                body.name
            );
        }

        let coils = device.coils.iter().zip(windings).map(|(coil, winding)| {
            let phasor =
                Complex64::from_polar(conditions.current_factor * coil.ampere_turns, coil.phase_deg.to_radians());
            Source { amplitude: if frequency > 0.0 { phasor } else { phasor.re.into() }, shape: Shape::Coil(winding) }
        });
        let uniform = uniform.map(|field| Shape::Uniform(field.map(|part| part / MU_0), middle(bounds)));
        let sources = coils.chain(uniform.map(|shape| Source { amplitude: Complex64::ONE, shape })).collect();
        Ok(Self { device, solids, sources, angular_frequency: TAU * frequency, steps, is_scan, bounds, tolerance })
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
            body.bh.is_none() || frequency == 0.0 || conditions.surface_law.is_none() || body.conductivity_s_per_m > 0.0,
            "the body `{name}` saturates, and has no skin for surface_impedance to stand for: give it a \
             conductivity_s_per_m, or a relative_permeability in place of `bh`"
        );
        require!(
            code: "saturating-conductor",
            body.bh.is_none() || frequency == 0.0 || conditions.surface_law.is_some(),
            "the body `{name}` saturates, so its field at {frequency} Hz would not be sinusoidal: set frequency_hz=0, \
             give it a relative_permeability in place of `bh`, or set surface_impedance=true if it is a thick conductor"
        );
        let points = body.bh.as_deref().map(|table| curve_table::points(table, record)).transpose()?;
        let steel = points.map(|points| BhCurve::from_table(&points).map(|curve| Steel { curve, points }));
        let mut blocks = vec![enclosing([body.box_m])];
        for &cut in &body.cut_m {
            blocks = blocks.into_iter().flat_map(|block| without(block, enclosing([cut]), tolerance)).collect();
        }
        require!(code: "body-empty", !blocks.is_empty(), "cut_m leaves nothing of the body `{name}`");
        let mut flaws = Vec::new();
        for flaw in body.flaw_m.iter().map(|&flaw| enclosing([flaw])) {
            let taken: Vec<Corners> = blocks.iter().filter_map(|&block| shared(block, flaw, tolerance)).collect();
            require!(!taken.is_empty(), "the box {flaw:?} of flaw_m takes nothing more out of the body `{name}`");
            flaws.extend(taken);
            blocks = blocks.into_iter().flat_map(|block| without(block, flaw, tolerance)).collect();
        }
        require!(code: "body-empty", !blocks.is_empty(), "flaw_m leaves nothing of the body `{name}`");
        let conductivity = if frequency > 0.0 { body.conductivity_s_per_m } else { 0.0 };
        let permeability = body.relative_permeability;
        let steel = steel.transpose()?;
        let law = conditions.surface_law.filter(|_| conductivity > 0.0 && (permeability > 1.0 || steel.is_some()));
        let wall =
            steel.as_ref().zip(law).map(|(steel, law)| Wall::new(body, &steel.curve, &steel.points, frequency, law));
        let (wall, has_surface_impedance) = (wall.transpose()?, law.is_some());
        let solid = Self { blocks, flaws, conductivity, permeability, steel, has_surface_impedance, wall };
        require!(
            code: "surface-impedance-cut",
            !has_surface_impedance || body.cut_m.is_empty() && body.flaw_m.is_empty(),
            "with surface_impedance, the body `{name}` may have no cut_m and no flaw_m"
        );
        // The depth of a saturating skin is known only with the field.
        if has_surface_impedance && solid.wall.is_none() {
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

    /// The blocks of the solid with its flaws filled.
    pub fn whole(&self) -> impl Iterator<Item = Corners> {
        self.blocks.iter().chain(&self.flaws).copied()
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
        let [loops, other_loops] = [self, other].map(|solid| solid.wall.as_ref().map(|wall| &wall.hysteresis));
        (self.conductivity, self.permeability, points) == (other.conductivity, other.permeability, other_points)
            && loops == other_loops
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

/// What `cut` takes out of `block`. Faces that count as one are the block's.
fn shared(block: Corners, cut: Corners, tolerance: f64) -> Option<Corners> {
    let low = AXES.map(|axis| if cut[0][axis] - block[0][axis] > tolerance { cut[0][axis] } else { block[0][axis] });
    let high = AXES.map(|axis| if block[1][axis] - cut[1][axis] > tolerance { cut[1][axis] } else { block[1][axis] });
    overlaps(block, cut).iter().all(|&overlap| overlap > tolerance).then_some([low, high])
}

/// The distance between a block and a winding that is moved by `step`. It is negative if they overlap.
pub(super) fn clearance(winding: &Winding, step: Vector, block: Corners) -> f64 {
    winding.clearance(block.map(|corner| difference(corner, step)))
}

fn check_bodies(device: &Device, solids: &[Solid], tolerance: f64) -> Result<()> {
    for (index, (solid, body)) in solids.iter().zip(&device.bodies).enumerate() {
        for (earlier, other) in solids[..index].iter().zip(&device.bodies) {
            let is_apart = |a: Corners, b: Corners| overlaps(a, b).iter().any(|&overlap| overlap <= tolerance);
            require!(
                code: "bodies-overlap",
                solid.whole().all(|a| earlier.whole().all(|b| is_apart(a, b))),
                "the bodies `{}` and `{}` overlap: move one, or take the other's box out of it with cut_m",
                other.name,
                body.name
            );
        }
    }
    Ok(())
}

fn check_coils(device: &Device, solids: &[Solid], windings: &[Winding], step: Vector, tolerance: f64) -> Result<()> {
    for (solid, body) in solids.iter().zip(&device.bodies) {
        for (coil, winding) in windings.iter().enumerate() {
            let depth = solid.whole().map(|block| -clearance(winding, step, block)).fold(0.0, f64::max);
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
