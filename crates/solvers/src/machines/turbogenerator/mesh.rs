//! Meshes of one pole pitch: a polar grid for smeared teeth, and free triangles for real slots.

use super::machine::{Machine, Ring};
use crate::Result;
use crate::fem::{Geometry, Mesh, Outline, Periodicity, polar};

/// The rotor's steel, but for smeared teeth.
pub(super) const ROTOR: &str = "rotor";
/// The rotor's slots, or its smeared ring of teeth.
pub(super) const FIELD: &str = "field";
/// The stator's slots, or its smeared ring of teeth.
pub(super) const WINDING: &str = "winding";
/// The stator's steel, but for smeared teeth.
pub(super) const STATOR: &str = "stator";
/// The air between the rotor and the band, the band, and the air between it and the stator.
pub(super) const GAP: [&str; 3] = ["inner gap", "band", "outer gap"];

/// The paper's cells across a pole pitch, and along the radius in each zone from the axis to the outside of the stator.
const PAPER_CELLS: (f64, [f64; 5]) = (192.0, [54.0, 21.0, 12.0, 30.0, 57.0]);

pub(super) struct Plan<'a> {
    pub machine: &'a Machine,
    pub cells: usize,
    /// Whether the band is left unmeshed, so that the rotor can turn.
    pub is_split: bool,
    /// The angle of the middle of a pole, if the rotor passes through the mesh.
    pub passing_pole: Option<f64>,
    /// Skin depths to resolve at the surfaces of rotor and stator.
    pub skins: [Option<f64>; 2],
}

/// The radii of the middle third of the gap.
pub(super) fn band(machine: &Machine) -> [f64; 2] {
    [1.0, 2.0].map(|thirds| machine.rotor.surface + thirds / 3.0 * (machine.stator.surface - machine.rotor.surface))
}

/// The lines after `from`, up to `to`, of `count` equal cells.
fn even(from: f64, to: f64, count: f64) -> Vec<f64> {
    let count = (count - 1e-9).ceil().max(1.0);
    (1..=count as usize).map(|k| to - (to - from) * (1.0 - k as f64 / count)).collect()
}

/// Rising radii across a ring, with both ends. With a skin depth there are more than `count` cells, which grow in
/// proportion to their depth plus the skin's.
pub(super) fn ring_radii(ring: &Ring, count: f64, skin: Option<f64>) -> Vec<f64> {
    let stretch = skin.map_or(0.0, |skin| ((ring.bottom - ring.surface).abs() / skin).min(1e4).ln_1p());
    let depth = |t: f64| if stretch > 1e-6 { (stretch * t).exp_m1() / stretch.exp_m1() } else { t };
    let inner = even(0.0, 1.0, count * (stretch / 1.5).max(1.0)).into_iter().map(|t| ring.at_depth(depth(t)));
    let mut radii: Vec<f64> = inner.chain([ring.surface]).collect();
    radii.sort_by(f64::total_cmp);
    radii
}

impl Plan<'_> {
    pub fn smeared(&self) -> Result<Mesh> {
        let Machine { rotor, stator, outer_radius, .. } = self.machine;
        let counts = PAPER_CELLS.1.map(|count| count * self.cells as f64 / PAPER_CELLS.0);
        let [band_start, band_end] = band(self.machine);
        let radii = [
            vec![0.0],
            even(0.0, rotor.bottom, counts[0]),
            ring_radii(rotor, counts[1], self.skins[0])[1..].to_vec(),
            even(rotor.surface, band_start, counts[2] / 3.0),
            even(band_start, band_end, counts[2] / 3.0),
            even(band_end, stator.surface, counts[2] / 3.0),
            ring_radii(stator, counts[3], self.skins[1])[1..].to_vec(),
            even(stator.bottom, *outer_radius, counts[4]),
        ];

        let (span, pole) = (self.machine.span(), self.passing_pole.unwrap_or(0.0));
        Mesh::polar(&radii.concat(), &self.angles(), |[radius, angle]| {
            let is_slotted =
                radius > rotor.bottom && ((angle - pole).rem_euclid(span) - 0.5 * span).abs() < 0.5 * rotor.arc();
            let zones = [
                (rotor.surface, if is_slotted { FIELD } else { ROTOR }),
                (band_start, GAP[0]),
                (band_end, GAP[1]),
                (stator.surface, GAP[2]),
                (stator.bottom, WINDING),
            ];
            let name = zones.into_iter().find(|zone| radius < zone.0).map_or(STATOR, |zone| zone.1);
            (!self.is_split || name != GAP[1]).then_some(name)
        })
    }

    /// The radial lines of the polar grid. Two of them are the edges of the poles.
    fn angles(&self) -> Vec<f64> {
        let (span, cells) = (self.machine.span(), self.cells as f64);
        let half_pole = 0.5 * (span - self.machine.rotor.arc());
        if let Some(pole) = self.passing_pole {
            // The lines of an even grid stay where they are, but for those that an edge is just passing.
            let mut angles = vec![0.0, span];
            let edges = [pole - half_pole, pole + half_pole].map(|edge| (edge.rem_euclid(span), 1e-3));
            for (line, least) in edges.into_iter().chain(even(0.0, span, cells).into_iter().map(|line| (line, 0.25))) {
                if angles.iter().all(|other| (other - line).abs() > least * span / cells) {
                    angles.push(line);
                }
            }
            angles.sort_by(f64::total_cmp);
            angles
        } else if half_pole > 1e-4 * span {
            let in_pole = (cells * half_pole / span).round().clamp(1.0, 0.5 * cells - 1.0).floor();
            let slotted = even(half_pole, span - half_pole, cells - 2.0 * in_pole);
            [vec![0.0], even(0.0, half_pole, in_pole), slotted, even(span - half_pole, span, in_pole)].concat()
        } else {
            [vec![0.0], even(0.0, span, cells)].concat()
        }
    }

    pub fn slotted(&self) -> Result<Mesh> {
        let (machine, span) = (self.machine, self.machine.span());
        let (rotor, stator, [band_start, band_end]) = (machine.rotor, machine.stator, band(machine));
        let disc = |radius: f64| Outline::sector([0.0, radius], [0.0, span]);
        let mut geometry = Geometry::new(span * machine.outer_radius / self.cells as f64);
        geometry.periodic(Periodicity::Rotation(span));
        geometry.region(STATOR, disc(machine.outer_radius)).region(GAP[2], disc(stator.surface));
        if self.is_split {
            geometry.hole(GAP[1], disc(band_end));
        } else {
            geometry.region(GAP[1], disc(band_end));
        }
        geometry.region(GAP[0], disc(band_start)).region(ROTOR, disc(rotor.surface));
        // The field is singular at the corners of the teeth. With 24 cells, an edge there is a tenth of a slot pitch.
        let fineness = 24.0 / self.cells as f64;
        for (name, ring) in [(FIELD, rotor), (WINDING, stator)] {
            for slot in 0..ring.slots {
                geometry.region(name, slot_outline(&ring).rotated(machine.slot_centre(&ring, slot)));
            }
            let (first, last) = (machine.slot_centre(&ring, 0), ring.slots as f64 - 1.0);
            geometry.limit_size(move |[x, y]| {
                let place = (y.atan2(x).abs() - first) / ring.pitch;
                let from_slot = (place - place.round().clamp(0.0, last)).abs() * ring.pitch;
                let along = (from_slot - 0.5 * ring.slot_angle(ring.surface)) * ring.surface;
                fineness * (0.1 * ring.pitch * ring.surface + 1.2 * along.hypot(x.hypot(y) - ring.surface))
            });
        }
        geometry.mesh()
    }
}

/// A slot centred on +x.
fn slot_outline(ring: &Ring) -> Outline {
    let [top, bottom] = [ring.surface, ring.bottom].map(|radius| ring.slot_angle(radius));
    let mouth = Outline::starting_at(polar(ring.surface, -0.5 * top)).arc_to(polar(ring.surface, 0.5 * top), top);
    mouth.line_to(polar(ring.bottom, 0.5 * bottom)).arc_to(polar(ring.bottom, -0.5 * bottom), -bottom)
}
