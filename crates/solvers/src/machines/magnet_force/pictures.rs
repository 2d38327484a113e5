//! The paper's Figs. 4 and 7 to 10, for the given blocks.

use super::blocks::{Block, Pair};
use super::field::Scene;
use super::force::{exact_force, in_newtons};
use crate::interface::{Axis, Cells, Chart, Field, Quantity, Scale, Stroke};

/// Along the longer side of the map.
const STEPS: f64 = 110.0;
/// The grid misses each face by this part of a step, as the field jumps there.
const CLEARANCE: f64 = 0.1;

/// H and B in the plane of constant y through the second block's centre.
pub(super) fn section(scene: &Scene) -> Field {
    let blocks = if scene.permeability.is_some() { vec![scene.second] } else { vec![scene.first, scene.second] };
    let faces = |axis: usize| {
        let mut faces: Vec<f64> = blocks.iter().flat_map(|block| ends(block, axis)).collect();
        faces.extend((axis == 2 && scene.permeability.is_some()).then_some(0.0));
        faces.sort_by(f64::total_cmp);
        faces
    };
    let faces = [faces(0), faces(2)];
    let size = faces.iter().map(|faces| faces[faces.len() - 1] - faces[0]).fold(0.0, f64::max);
    let [xs, zs] = faces.map(|faces| grid_lines(faces, size));
    let points: Vec<[f64; 2]> = zs.iter().flat_map(|&z| xs.iter().map(move |&x| [x, z])).collect();

    let y = scene.second.centre[1];
    let in_plane = |[x, _, z]: [f64; 3]| [x, z];
    let values = points.iter().map(|&[x, z]| scene.at([x, y, z], None));
    let (h, b): (Vec<_>, Vec<_>) = values.map(|(h, b)| (in_plane(h), in_plane(b))).unzip();
    let mut field = Field::planar("section", "m", &points, Cells::grid(zs.len(), xs.len()))
        .with(Quantity::vector("field_a_per_m", "A/m", &h).mapped("Magnetic field H in the plane", Scale::Decades(3)))
        .with(Quantity::vector("flux_density_t", "T", &b).mapped("Flux density B in the plane", Scale::Decades(3)));
    field.axes = ["x", "z"];
    for block in blocks.iter().filter(|block| (y - block.centre[1]).abs() <= block.half[1]) {
        let ([left, right], [bottom, top]) = (ends(block, 0), ends(block, 2));
        field = field.outlined([[left, bottom], [right, bottom], [right, top], [left, top], [left, bottom]]);
    }
    match scene.permeability {
        Some(_) => field.outlined([[xs[0], 0.0], [xs[xs.len() - 1], 0.0]]),
        None => field,
    }
}

/// The force along z as both blocks, and the offset between them, are stretched along x.
pub(super) fn force_against_width(scene: &Scene) -> Chart {
    let point = |step: i32| {
        let stretch = 10_f64.powf(f64::from(step) / 20.0);
        let [first, second] = [scene.first, scene.second].map(|mut block| {
            (block.centre[0], block.half[0]) = (stretch * block.centre[0], stretch * block.half[0]);
            block
        });
        [second.half[0] / second.half[2], in_newtons(scene, &exact_force(&Pair::new(&first, &second)))[2]]
    };
    let axes = (Axis::log("width over height of the second block", ""), Axis::linear("force along z", "N"));
    let chart = Chart::new("width", "Force as the blocks are stretched along x", axes.0, axes.1);
    chart.with("force", Stroke::Line, (-20..=20).map(point))
}

fn ends(block: &Block, axis: usize) -> [f64; 2] {
    [block.centre[axis] - block.half[axis], block.centre[axis] + block.half[axis]]
}

/// Lines that reach half of `size` beyond the rising `faces`, with one just either side of each.
fn grid_lines(mut faces: Vec<f64>, size: f64) -> Vec<f64> {
    faces.dedup_by(|later, earlier| *later - *earlier < 1e-6 * size);
    faces.insert(0, faces[0] - 0.5 * size);
    faces.push(faces[faces.len() - 1] + 0.5 * size);
    let between = |pair: &[f64]| {
        let (from, width) = (pair[0], pair[1] - pair[0]);
        let steps = (width / (2.0 * size) * STEPS + 0.37).floor().max(2.0);
        (0..=steps as u32).map(move |step| from + width * (f64::from(step) + CLEARANCE) / (steps + 2.0 * CLEARANCE))
    };
    faces.windows(2).flat_map(between).collect()
}
