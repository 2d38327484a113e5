//! The mesh of one sector, from the angle 0. Slots and bars lie in the middle of their pitches.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::declaration::Method;
use super::machine::Machine;
use crate::constants::MU_0;
use crate::error::{ErrorExt, require};
use crate::fem::{Geometry, Mesh, Outline, Periodicity, Point, polar};
use crate::skin::skin_depth;
use crate::{Error, Result};

pub(super) const STEEL: &str = "steel";
pub(super) const BAND: &str = "band";
/// The boundary that no flux crosses.
pub(super) const BACKS: &str = "backs";

/// The part of the gap that `method=stress` meshes.
const BAND_WIDTH: f64 = 0.75;
/// The size of the triangles along the gap, as a part of the finer slot pitch. It grows like the distance from there.
const ALONG_GAP: f64 = 0.15;
/// The size at a shoulder of a slot, as a part of the slot's width there.
const AT_SHOULDER: f64 = 0.3;
/// The size at a lip is the gap's width, but at least this part of the pitch.
const LEAST_AT_LIP: f64 = 0.01;
/// A bar has at most about this many triangles along its depth, however thin the skin.
const MOST_ALONG_BAR: f64 = 20.0;

pub(super) fn bar_name(bar: usize) -> String {
    format!("bar {bar}")
}

pub(super) fn layer_names(slot: usize) -> [String; 2] {
    ["upper", "lower"].map(|layer| format!("{layer} {slot}"))
}

/// Where the stator's mesh begins: at the bore, or inside it if a band of the gap is meshed.
pub(super) fn stator_radius(Machine { input, .. }: &Machine) -> f64 {
    input.bore_radius_m - if input.method == Method::Stress { BAND_WIDTH * input.gap_m } else { 0.0 }
}

/// What takes one sector to the next, unless the sector is the whole.
pub(super) fn periodicity(machine: &Machine) -> Option<Periodicity> {
    (machine.winding.sectors > 1).then(|| Periodicity::Rotation(TAU / machine.winding.sectors as f64))
}

/// Before any refinement.
pub(super) fn mesh(machine: &Machine) -> Result<Mesh> {
    let (input, sectors) = (machine.input, machine.winding.sectors);
    let largest = 0.25 * input.outer_radius_m;
    let mut geometry = Geometry::new(largest);
    geometry.arc_step = FRAC_PI_2;
    geometry.limit_size(sizes(machine));
    if let Some(periodicity) = periodicity(machine) {
        geometry.periodic(periodicity);
    }
    // The mesher keeps the lines between half pitches, and so treats them all alike. Its errors then favour neither
    // direction, and mostly cancel in the mean over the rotor's angle.
    let mut ring = |name, radii: [f64; 2], slots: usize, size: f64| {
        for half in 0..2 * slots / sectors {
            let angles = [half, half + 1].map(|k| 0.5 * TAU * k as f64 / slots as f64);
            geometry.region(name, Outline::sector(radii, angles)).sized(size);
        }
    };
    ring(STEEL, [input.bore_radius_m, input.outer_radius_m], input.slots, largest);
    if input.method == Method::Stress {
        ring(BAND, [stator_radius(machine), input.bore_radius_m], input.slots, input.gap_m);
    }
    ring(STEEL, [input.shaft_radius_m, machine.rotor_radius], input.bars, largest);
    draw_slots(machine, &mut geometry)?;
    draw_bars(machine, &mut geometry);

    let mut mesh = geometry.mesh().map_err(|error| error.at("slot_shape_m, bar_shape_m or gap_m"))?;
    let backs = [input.shaft_radius_m, input.outer_radius_m];
    mesh.name_boundary(BACKS, |[x, y]| backs.iter().any(|radius| (x.hypot(y) / radius - 1.0).abs() < 1e-8))?;
    Ok(mesh)
}

fn draw_slots(Machine { input, slot, winding, .. }: &Machine, geometry: &mut Geometry) -> Result<()> {
    let [top, middle, lower_top] = input.layer_depths_m;
    let no_room = || {
        let message = format!("layer_depths_m: must rise, and leave both layers room in a slot {} m deep", slot.depth);
        Error::input(message).coded("layers")
    };
    require!(code: "layers", middle <= lower_top, "layer_depths_m: the lower layer begins before the upper one ends");
    let layers =
        [slot.between(top, middle).ok_or_else(no_room)?, slot.between(lower_top, slot.depth).ok_or_else(no_room)?];
    let air = [slot.between(0.0, top), slot.between(middle, lower_top)];
    for index in 0..input.slots / winding.sectors {
        let angle = TAU * (index as f64 + 0.5) / input.slots as f64;
        for outline in air.iter().flatten() {
            geometry.region("air", outline.clone().rotated(angle));
        }
        for (name, outline) in layer_names(index).iter().zip(&layers) {
            geometry.region(name, outline.clone().rotated(angle));
        }
    }
    Ok(())
}

fn draw_bars(machine: &Machine, geometry: &mut Geometry) {
    let Machine { input, bar, winding, .. } = machine;
    let skin = skin_depth(machine.slip.abs() * machine.angular_frequency(), MU_0, input.cage_conductivity_s_per_m);
    let Some(outline) = bar.between(0.0, bar.depth) else { return };
    for index in 0..input.bars / winding.sectors {
        let angle = TAU * (index as f64 + 0.5) / input.bars as f64;
        geometry.region(&bar_name(index), outline.clone().rotated(angle));
        geometry.sized(skin.clamp(bar.depth / MOST_ALONG_BAR, bar.depth));
    }
}

/// The triangles are smallest at the corners of the iron, where the field is singular, and small along the gap.
fn sizes(machine: &Machine) -> impl Fn(Point) -> f64 + 'static {
    let input = machine.input;
    let middle = input.bore_radius_m - 0.9 * input.gap_m;
    let pitch = TAU * input.bore_radius_m / input.slots.max(input.bars) as f64;
    let at_lip = input.gap_m.max(LEAST_AT_LIP * pitch);
    let sides = [(&machine.bar, input.bars), (&machine.slot, input.slots)].map(|(slot, count)| {
        let shoulders = slot.shoulders().map(|corner| (corner, AT_SHOULDER * 2.0 * corner[1]));
        let corners: Vec<_> = shoulders.chain([(slot.lip(), at_lip)]).collect();
        (corners, TAU / count as f64)
    });
    move |[x, y]| {
        let radius = x.hypot(y);
        let (corners, step) = &sides[usize::from(radius > middle)];
        let [u, v] = polar(radius, (y.atan2(x).rem_euclid(*step) - 0.5 * step).abs());
        let near_corners = corners.iter().map(|(corner, size)| size + (u - corner[0]).hypot(v - corner[1]));
        near_corners.fold(ALONG_GAP * pitch + (radius - middle).abs(), f64::min)
    }
}
