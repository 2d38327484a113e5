//! The error on a grid in one plane, from which its map is drawn.

use super::lattice::Lattice;
use super::{Comparison, Domain, Space};
use crate::mesh::bounds;
use crate::vector::{Vector, scaled, sum};
use crate::{Mesh, Result};

const PIXELS: usize = 40_000;

pub struct Section {
    /// The axes that run across and upwards.
    pub axes: [usize; 2],
    /// Row by row.
    pub points: Vec<Vector>,
    pub columns: usize,
    /// The root mean square of the error in the cell at each point. It is NaN where nothing was judged.
    pub errors: Vec<f64>,
}

/// A volume is cut through its largest error, across the axis `normal`.
pub fn section(mesh: &Mesh, domain: &Domain, comparison: &Comparison, normal: usize) -> Result<Section> {
    let axes = match (domain.space, normal) {
        (Space::Plane, _) | (Space::Volume, 2) => [0, 1],
        _ => [0, 2],
    };
    let (across, mut frame, errors) = (3 - axes[0] - axes[1], domain.bounds, &comparison.errors);
    frame.iter_mut().for_each(|corner| corner[across] = comparison.largest.1[across]);
    let is_line = domain.space == Space::Line;
    let lattice = if is_line {
        Lattice::new(frame, &[2], PIXELS.isqrt(), false)
    } else {
        Lattice::new(frame, &axes, PIXELS, false)
    };
    let judged = || (0..mesh.items()).filter(|&item| !errors[item].is_nan());

    let mut items = vec![None; lattice.points.len()];
    if mesh.has_cells() {
        lattice.locate(mesh, |point| point, &mut items)?;
        // A cell that is smaller than a pixel still shows its error.
        for cell in judged() {
            let [low, high] = bounds(mesh.corners_of(cell).iter().map(|&node| mesh.points[node as usize]));
            let is_small = axes.iter().all(|&k| high[k] - low[k] < 2.0 * lattice.side());
            let is_cut = domain.space != Space::Volume || (low[across]..=high[across]).contains(&frame[0][across]);
            let pixel = (is_small && is_cut).then(|| lattice.box_of(scaled(0.5, sum(low, high)))).flatten();
            if let Some(pixel) =
                pixel.filter(|&pixel| items[pixel].is_none_or(|own| errors[own as usize] < errors[cell]))
            {
                items[pixel] = Some(cell as u32);
            }
        }
    } else {
        let spacing = domain.size() / (judged().count() as f64).powf(1.0 / domain.space.axes().len() as f64);
        let is_near = |row: &usize| {
            domain.space != Space::Volume || (mesh.points[*row][across] - frame[0][across]).abs() < spacing / 2.0
        };
        let mut rows: Vec<usize> = judged().filter(is_near).collect();
        rows.sort_by(|a, b| errors[*a].total_cmp(&errors[*b]));
        items = lattice.nearest(rows.into_iter().map(|row| (row, mesh.points[row])), spacing.max(2.0 * lattice.side()));
    }
    let error = |(item, point): (Option<u32>, &Vector)| {
        item.filter(|_| domain.contains(*point)).map_or(f64::NAN, |item| f64::from(errors[item as usize]))
    };
    let errors: Vec<f64> = items.into_iter().zip(&lattice.points).map(error).collect();
    if is_line {
        // It is drawn as a strip.
        let points =
            lattice.points.iter().flat_map(|point| [-0.1, 0.1].map(|side| [side * domain.size(), 0.0, point[2]]));
        return Ok(Section {
            axes,
            columns: 2,
            points: points.collect(),
            errors: errors.iter().flat_map(|own| [*own; 2]).collect(),
        });
    }
    Ok(Section { axes, columns: lattice.counts[0], points: lattice.points, errors })
}
