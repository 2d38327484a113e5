//! The stand-in's cross-section: one of its two poles, centred on +x. The field of the other is the negative.
//!
//! No dimension is the paper's. They are round figures for a motor of this rating, in metres and degrees.

use std::f64::consts::{FRAC_PI_2, PI};

use crate::Result;
use crate::constants::MU_0;
use crate::fem::{Geometry, Mesh, Outline, Periodicity, polar};
use crate::interface::Record;
use crate::machines::shaded_pole::Input;
use crate::skin::skin_depth;

pub(super) const ROTOR_RADIUS: f64 = 15e-3;
/// Half of the cage.
pub(super) const BARS: [&str; 8] = ["bar-1", "bar-2", "bar-3", "bar-4", "bar-5", "bar-6", "bar-7", "bar-8"];
const BAR_PITCH: f64 = PI / BARS.len() as f64;
/// The slots are closed, as is usual in a small die-cast rotor.
const BAR_RADII: [f64; 2] = [9.5e-3, 14.6e-3];
const BAR_WIDTH_DEG: f64 = 10.0;
/// Length over section of one end ring between two bars, in 1/m. The ring is 7 mm by 4 mm.
pub(super) const END_RING_PER_M: f64 = BAR_PITCH * 11e-3 / 28e-6;

const YOKE: [f64; 2] = [27e-3, 34e-3];
const POLE_HALF_WIDTH: f64 = 11e-3;
const SHOE_RADIUS: f64 = 20e-3;
/// The bridges run from here to the next pole's tip.
pub(super) const POLE_TIP_DEG: f64 = 70.0;
const COIL_RADIUS: f64 = 22e-3;
const COIL_START_DEG: f64 = 35.0;

/// The ring's inner side lies in a half-closed slot, at these depths behind the bore. Its outer side lies behind the
/// shoe.
const RING_SLOT_DEPTHS: [f64; 2] = [0.7e-3, 2.5e-3];
const RING_SLOT_DEG: [f64; 2] = [12.0, 18.0];
const RING_MOUTH_DEG: [f64; 2] = [13.5, 16.5];
const RING_BACK_DEG: [f64; 2] = [40.0, 45.0];
/// Length over section of both ends of a shading ring, in 1/m: each is 11 mm of 3 mm².
pub(super) const RING_ENDS_PER_M: f64 = 22e-3 / 3e-6;

/// The size of the triangles at the gap, and its growth with the distance from there.
const GAP_SIZE: f64 = 1.5e-3;
const GROWTH: f64 = 0.7;
/// About that of the largest triangles in a conductor.
const CONDUCTOR_SIZE: f64 = 4e-3;

pub(super) const HALF_TURN: Periodicity = Periodicity::Rotation(PI);

pub(super) struct Section {
    pub mesh: Mesh,
    pub bore: f64,
    /// Where the stator's mesh begins: at the bore, or inside it if the region "band" is meshed.
    pub stator_radius: f64,
}

fn sector(radii: [f64; 2], degrees: [f64; 2]) -> Outline {
    Outline::sector(radii, degrees.map(f64::to_radians))
}

impl Section {
    pub fn new(input: &Input, record: &mut Record) -> Result<Self> {
        warn_if_coarse(input, record);
        let bore = ROTOR_RADIUS + input.gap_m;
        let stator_radius = if input.meshed_gap { bore - 0.75 * input.gap_m } else { bore };
        let mut geometry = Geometry::new(YOKE[1] - YOKE[0]);
        geometry.arc_step = FRAC_PI_2;
        geometry.periodic(HALF_TURN).limit_size(|[x, y]| GAP_SIZE + GROWTH * (x.hypot(y) - ROTOR_RADIUS).abs());
        draw_stator(&mut geometry, bore, input.bridge_m);
        draw_rotor(&mut geometry);
        if input.meshed_gap {
            geometry.region("band", sector([stator_radius, bore], [-90.0, 90.0]));
        }
        let mut mesh = geometry.mesh()?;
        mesh.name_boundary("outside", |[x, y]| x.hypot(y) > YOKE[1] * (1.0 - 1e-6))?;
        for _ in 0..input.refinements {
            mesh = mesh.refined()?;
        }
        Ok(Self { mesh, bore, stator_radius })
    }
}

fn warn_if_coarse(input: &Input, record: &mut Record) {
    let conductivity = input.cage_conductivity_s_per_m.max(input.ring_conductivity_s_per_m);
    let skin_depth = skin_depth(input.angular_frequency(), MU_0, conductivity);
    if skin_depth < CONDUCTOR_SIZE / (input.order << input.refinements) as f64 {
        record.warn(
            "skin-unresolved",
            "the mesh does not resolve the skin of the bars and rings: raise order or refinements",
        );
    }
    if input.order == 1 && input.refinements < 2 {
        let message = "first-order elements give only a rough torque on this mesh: raise order or refinements";
        record.warn("mesh-coarse", message);
    }
    if input.slices > 1 && input.skew_deg.abs().to_radians() > 0.5 * BAR_PITCH * input.slices as f64 {
        record.warn("slices-few", "the slices are more than half a bar pitch apart: raise `slices`");
    }
}

fn draw_stator(geometry: &mut Geometry, bore: f64, bridge: f64) {
    geometry.region("yoke", sector(YOKE, [-90.0, 90.0])).region("air", sector([bore, YOKE[0]], [-90.0, 90.0]));
    let tip = POLE_TIP_DEG.to_radians();
    let [neck, root] = [SHOE_RADIUS, YOKE[0]].map(|radius| (POLE_HALF_WIDTH / radius).asin());
    let pole = Outline::starting_at(polar(bore, -tip))
        .line_to(polar(SHOE_RADIUS, -tip))
        .arc_to(polar(SHOE_RADIUS, -neck), tip - neck)
        .line_to(polar(YOKE[0], -root))
        .arc_to(polar(YOKE[0], root), 2.0 * root)
        .line_to(polar(SHOE_RADIUS, neck))
        .arc_to(polar(SHOE_RADIUS, tip), tip - neck)
        .line_to(polar(bore, tip))
        .arc_to(polar(bore, -tip), -2.0 * tip);
    let [ring_front, ring_back] = RING_SLOT_DEPTHS.map(|depth| bore + depth);
    geometry
        .region("pole", pole)
        .region("bridge", sector([bore, bore + bridge], [POLE_TIP_DEG, 90.0]))
        .region("bridge", sector([bore, bore + bridge], [-90.0, -POLE_TIP_DEG]))
        .region("coil-above", sector([COIL_RADIUS, YOKE[0]], [COIL_START_DEG, 90.0]))
        .region("coil-below", sector([COIL_RADIUS, YOKE[0]], [-90.0, -COIL_START_DEG]))
        .region("air", sector([bore, ring_front], RING_MOUTH_DEG))
        .region("ring-inner", sector([ring_front, ring_back], RING_SLOT_DEG))
        .region("ring-outer", sector([SHOE_RADIUS, COIL_RADIUS], RING_BACK_DEG));
}

fn draw_rotor(geometry: &mut Geometry) {
    geometry.region("rotor", sector([0.0, ROTOR_RADIUS], [-90.0, 90.0]));
    for (k, bar) in BARS.iter().enumerate() {
        let middle = (k as f64 + 0.5) * BAR_PITCH.to_degrees() - 90.0;
        geometry.region(bar, sector(BAR_RADII, [-0.5, 0.5].map(|side| middle + side * BAR_WIDTH_DEG)));
    }
}
