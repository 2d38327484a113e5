//! The potential and the field on a polar grid, as in the paper's Fig. 3.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::section::{Charges, Section};
use crate::interface::{Cells, Field, Quantity, Scale};

const RINGS_EACH_SIDE: usize = 40;
const SPOKES: usize = 180;
/// The grid's radius over the shield's.
const REACH: f64 = 2.0;
/// The two rings beside the shield miss it by this part of a step, as the field jumps there.
const CLEARANCE: f64 = 0.25;

pub(super) fn field(section: Section, charges: &dyn Charges) -> Field {
    let b = section.shield_radius;
    let from_shield = |ring: usize| (ring as f64 + CLEARANCE) / (RINGS_EACH_SIDE as f64 - 1.0 + CLEARANCE);
    let inside = (0..RINGS_EACH_SIDE).rev().map(|ring| b.powf(1.0 - from_shield(ring)));
    let outside = (0..RINGS_EACH_SIDE).map(|ring| b * REACH.powf(from_shield(ring)));
    let points: Vec<[f64; 2]> = inside.chain(outside).flat_map(|radius| arc(radius, 0.0, TAU)).collect();

    let (potential, field): (Vec<f64>, Vec<[f64; 2]>) = points
        .iter()
        .map(|&[x, y]| charges.at(Complex64::new(x, y)))
        .map(|(potential, field)| (potential, [field.re, field.im]))
        .unzip();
    Field::planar("section", "a", &points, Cells::grid(2 * RINGS_EACH_SIDE, SPOKES + 1))
        .with(Quantity::scalar("potential_ratio", "", potential).mapped("Potential φ/U", Scale::Linear))
        .with(Quantity::vector("field_ratio", "", &field).mapped("Electric field a·E/U", Scale::Decades(3)))
        .outlined(arc(1.0, 0.0, TAU))
        .outlined(arc(b, section.half_slit, TAU - section.half_slit))
}

fn arc(radius: f64, from: f64, to: f64) -> impl Iterator<Item = [f64; 2]> {
    (0..=SPOKES).map(move |spoke| {
        let (sin, cos) = (from + (to - from) * spoke as f64 / SPOKES as f64).sin_cos();
        [radius * cos, radius * sin]
    })
}
