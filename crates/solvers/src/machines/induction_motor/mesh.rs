//! A polar grid over one pole, graded towards the surfaces of the rotor.

use std::f64::consts::PI;

use fieldproof_exact::series::slotless_motor::SlotlessMotor;

use super::declaration::Input;
use crate::Result;
use crate::error::require;
use crate::fem::{Mesh, subdivide};

/// The widest cell, in electrical radians.
const CELL_ANGLE: f64 = PI / 8.0;
const MOST_UNKNOWNS: usize = 300_000;

/// The inputs `order` and `divisions`.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Resolution {
    pub order: usize,
    pub divisions: usize,
}

pub(super) fn belt(phase: usize) -> String {
    format!("belt {phase}")
}

/// Radii from `surface` to `end`, without the first, in equal parts of ∫ dr / thickness(distance from the surface).
fn layers(surface: f64, end: f64, thickness: impl Fn(f64) -> f64) -> Vec<f64> {
    let (width, mut marks) = ((end - surface).abs(), vec![0.0]);
    while marks[marks.len() - 1] < width {
        let last = marks[marks.len() - 1];
        marks.push(last + thickness(last).min(width) / 32.0);
    }
    let count = ((marks.len() - 1) as f64 / 32.0 - 0.1).ceil() as usize;
    let inner = (1..count).map(|layer| surface + marks[layer * (marks.len() - 1) / count].copysign(end - surface));
    inner.chain([end]).collect()
}

pub(super) fn mesh(input: &Input, Resolution { order, divisions }: Resolution) -> Result<Mesh> {
    let device = input.motor();
    let [steel, sleeve, bore, winding, yoke] = device.radii();
    let (cell, width, pitch) = (CELL_ANGLE / device.pairs(), input.belt_deg.to_radians(), device.belt_pitch());
    // Layers start as thick as the skin, or as a cell is wide, and thicken as the field dies away.
    let [in_steel, in_sleeve] = device.skin_depths();
    let skin =
        |depth: f64, distance: f64| depth * (1.3 + (distance / (4.0 * depth)).powi(2)).min(1.3 + distance / depth);
    let spread = |radius: f64, distance: f64| 0.6 * radius * cell + 0.8 * distance;
    let mut radii = layers(steel, 0.0, |d| skin(in_steel, d).min(2.0 * spread(steel, d)));
    radii.extend(layers(sleeve, steel, |d| skin(in_sleeve, d).min(spread(sleeve, d)).min(0.7 * (sleeve - d))));
    for (inner, outer) in [(sleeve, bore), (bore, winding), (winding, yoke)] {
        radii.extend(layers(inner, outer, |d| (1.5 * spread(inner, d)).min(0.7 * (inner + d))));
    }
    radii.push(sleeve);
    radii.sort_by(f64::total_cmp);

    let mut edges: Vec<f64> =
        (0..input.phases).flat_map(|phase| [0.0, width].map(|edge| edge + pitch * phase as f64)).collect();
    edges.push(PI / device.pairs());
    edges.dedup_by(|later, earlier| {
        *later - *earlier < 1e-6 * pitch && {
            *earlier = *later;
            true
        }
    });
    let angles: Vec<f64> = subdivide(&edges, cell).iter().map(|angle| angle - width / 2.0).collect();

    let divide = |lines: &[f64]| {
        let parts = lines
            .windows(2)
            .flat_map(|pair| subdivide(pair, (pair[1] - pair[0]) / divisions as f64).into_iter().skip(1));
        [lines[0]].into_iter().chain(parts).collect::<Vec<_>>()
    };
    let (radii, angles) = (divide(&radii), divide(&angles));
    let unknowns = (radii.len() - 1) * (angles.len() - 1) * order.pow(2);
    require!(
        code: "too-much-work",
        unknowns <= MOST_UNKNOWNS,
        "order and divisions ask for {unknowns} unknowns; the limit is {MOST_UNKNOWNS}"
    );
    Mesh::polar(&radii, &angles, |[r, angle]| {
        let along = angle + width / 2.0;
        Some(match device.radii().partition_point(|&radius| radius < r) {
            3 if along % pitch < width => belt((along / pitch) as usize),
            layer => ["steel", "sleeve", "gap", "air", "yoke"][layer].to_owned(),
        })
    })
}
