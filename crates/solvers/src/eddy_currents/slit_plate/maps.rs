//! The loss and the eddy currents over the whole plate.

use super::plate::corners;
use super::sheet::Sheet;
use crate::interface::{Cells, Field, Quantity, Scale};

/// The plate lies on its side, with z across the page.
pub(super) fn field(sheet: &Sheet) -> Field {
    let plate = sheet.plate;
    // For each node of the quarter: the sum of the weights, the loss density, and the current along z and y.
    let mut sums = plate.unknowns.map(|_| [0.0; 4]);
    for cell in plate.metal_cells() {
        let ([width, height], [along_y, along_z]) = (plate.size(cell), sheet.current(cell));
        let terms = [1.0, sheet.loss_density(cell), -along_z.im / plate.thickness, -along_y.im / plate.thickness];
        for node in corners(cell) {
            sums[node].iter_mut().zip(terms).for_each(|(sum, term)| *sum += term / (width * height));
        }
    }

    // Each line of the whole plate, as a line of the quarter and the side on which it lies.
    let [rows, columns] = [0, 1].map(|axis| {
        let last = plate.lines[axis].len() as isize - 1;
        (-last..=last).map(|line| (line.unsigned_abs(), line.signum() as f64)).collect::<Vec<_>>()
    });
    let (mut points, mut losses, mut currents, mut quads) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for (row, &(i, y_sign)) in rows.iter().enumerate() {
        for (column, &(j, z_sign)) in columns.iter().enumerate() {
            let [_, loss, along_z, along_y] = sums[[i, j]].map(|sum| sum / sums[[i, j]][0].max(f64::MIN_POSITIVE));
            let node = points.len();
            points.push([z_sign * plate.lines[1][j], y_sign * plate.lines[0][i]]);
            losses.push(loss);
            currents.push([y_sign * along_z, z_sign * along_y]);
            if row > 0 && column > 0 && plate.is_metal[[i.min(rows[row - 1].0), j.min(columns[column - 1].0)]] {
                quads.push([node - columns.len() - 1, node - columns.len(), node, node - 1]);
            }
        }
    }
    let current_title = "Eddy current, the rms part that lags the source by 90°";
    Field { axes: ["z", "y"], ..Field::planar("plate", "m", &points, Cells::Quads(quads)) }
        .with(Quantity::scalar("loss_w_per_m2", "W/m²", losses).mapped("Loss in the plate", Scale::Decades(2)))
        .with(Quantity::vector("current_density_a_per_m2", "A/m²", &currents).mapped(current_title, Scale::Linear))
}
