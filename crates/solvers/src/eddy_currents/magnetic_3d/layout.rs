//! The device as the solver sees it: solids made of blocks, and the sources of the applied field.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::declaration::SurfaceLaw;
use super::solid::{Solid, is_magnet};
use super::vectors::{AXES, NO_FIELD, Phasor, Vector, dot, longest_side, middle, others, overlaps, plus, sides, times};
use crate::constants::MU_0;
use crate::error::{ErrorExt, require};
use crate::interface::{Corners, Device, DeviceExt, Record, enclosing};
use crate::magnetism::{Potentials, Winding};
use crate::numerics::vector::difference;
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
            !device.coils.is_empty() || uniform.is_some() || device.bodies.iter().any(is_magnet),
            "nothing drives a field: give the device a [[coil]] or a body with polarisation_t, or set uniform_field_t"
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
        for solid in solids.iter_mut().filter(|solid| !solid.is_magnetised() && !solid.conducts()) {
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

    /// Whether just one body changes the field.
    pub fn has_one_body(&self) -> bool {
        self.solids.iter().filter(|solid| !solid.blocks.is_empty()).count() == 1
    }

    pub fn saturates(&self) -> bool {
        self.solids.iter().any(|solid| solid.steel.is_some())
    }

    pub fn has_eddy_currents(&self) -> bool {
        self.solids.iter().any(Solid::conducts)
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
