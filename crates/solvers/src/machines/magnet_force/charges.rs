//! The paper's method: a point charge at the centre of each cell of each pole face (eqs. 4 to 12).

use std::f64::consts::PI;

use super::blocks::{Block, Force, KNOT_SIGNS, Pair, Span, length};
use crate::Result;
use crate::error::require;
use crate::interface::Record;

/// As a part of the force's length.
const ACCURACY: f64 = 0.01;
/// Distinct sideways distances between two faces; about a second of work.
const MOST_DISTANCES: f64 = 1e8;
/// In cells. Nearer than this the charges are seen one by one, and the error soon passes 1 %.
pub(super) const LEAST_CLEARANCE: f64 = 1.5;

pub(super) fn force(pair: &Pair, cells: usize) -> Result<Force> {
    let [along_x, along_y, along_z] = &pair.spans;
    let faces_touch = pair.has_level_faces && along_x.overlap() > 0.0 && along_y.overlap() > 0.0;
    require!(
        code: "faces-touch",
        !faces_touch,
        "method: point charges give no force between faces that touch; use method=auto"
    );
    let count = |span: &Span| if has_equal_sides(span) { 2 * cells - 1 } else { cells * cells } as f64;
    require!(
        count(along_x) * count(along_y) <= MOST_DISTANCES,
        "charges_per_side: {cells} are too many for blocks of unequal sides; use fewer, or method=auto"
    );
    let across = distances(along_y, cells);
    let (mut value, mut terms) = ([0.0; 3], 0.0);
    for (u, u_weight) in distances(along_x, cells) {
        for &(v, v_weight) in &across {
            let (mut sideways, mut upwards) = (0.0, 0.0);
            // The outer knots join unlike poles.
            for (w, sign) in along_z.knots.into_iter().zip(KNOT_SIGNS) {
                let squared = u * u + v * v + w * w;
                let coulomb = u_weight * v_weight / squared;
                let over_distance = -sign * coulomb / squared.sqrt();
                (sideways, upwards, terms) = (sideways + over_distance, upwards + w * over_distance, terms + coulomb);
            }
            value = [value[0] + u * sideways, value[1] + v * sideways, value[2] + upwards];
        }
    }
    Ok(Force { value, terms })
}

/// Warns if the charges' force is further from the exact one than it promises.
pub(super) fn warn_if_coarse(pair: &Pair, cells: usize, [ours, exact]: [&Force; 2], record: &mut Record) {
    let [along_x, along_y, _] = &pair.spans;
    let clearance = pair.nearest_poles() * cells as f64 / (2.0 * along_x.halves[0].max(along_y.halves[0]));
    let error = length([0, 1, 2].map(|axis| ours.value[axis] - exact.value[axis])) / length(exact.value);
    let cause = if clearance < LEAST_CLEARANCE {
        format!("the pole faces are {clearance:.2} cells apart, and point charges need {LEAST_CLEARANCE}")
    } else if error > ACCURACY {
        format!("the force of these point charges is {:.1} % from the exact one", 100.0 * error)
    } else {
        return;
    };
    record.warn("charges-coarse", format!("{cause}: raise charges_per_side, or use method=auto"));
}

/// The field H of a block's charges.
pub(super) fn field(block: &Block, point: [f64; 3], cells: usize) -> [f64; 3] {
    let ([x, y, z], [a, b, c]) = (block.local(point), block.half);
    let charge = block.magnetisation * 4.0 * a * b / (cells * cells) as f64;
    let mut field = [0.0; 3];
    for (u, v) in centres(a, cells).flat_map(|u| centres(b, cells).map(move |v| (u, v))) {
        for pole in [1.0, -1.0] {
            let offset = [x - u, y - v, z - pole * c];
            let strength = pole * charge / (4.0 * PI * length(offset).powi(3));
            field.iter_mut().zip(offset).for_each(|(total, along)| *total += strength * along);
        }
    }
    field
}

fn has_equal_sides(span: &Span) -> bool {
    span.halves[0] == span.halves[1]
}

fn centres(half: f64, cells: usize) -> impl Iterator<Item = f64> {
    (0..cells).map(move |cell| half * ((2 * cell + 1) as f64 / cells as f64 - 1.0))
}

/// The distances along one axis between charges, each with the product of the cells' widths. Equal ones are merged.
fn distances(span: &Span, cells: usize) -> Vec<(f64, f64)> {
    let [long, short] = span.halves;
    let (n, widths) = (cells as f64, 4.0 * long * short / (cells * cells) as f64);
    if has_equal_sides(span) {
        let shifts = (1..2 * cells).map(|k| k as f64 - n);
        return shifts.map(|shift| (span.offset + 2.0 * long * shift / n, (n - shift.abs()) * widths)).collect();
    }
    centres(long, cells).flat_map(|s| centres(short, cells).map(move |t| (span.offset + s + t, widths))).collect()
}
