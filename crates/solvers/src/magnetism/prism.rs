//! Biot and Savart's law for a uniform current in a rectangular block.

use std::f64::consts::PI;

use crate::constants::MU_0;

/// (μ₀/4π)·∫(r − r′)/|r − r′|³ dV′ over a block with these ends along x, y and z. A current density J in it gives
/// B = J × this. Holds inside the block too; loses digits as the cube of the distance over the block's size.
pub(crate) fn kernel(bounds: [[f64; 2]; 3], point: [f64; 3]) -> [f64; 3] {
    let mut sum = [0.0; 3];
    for corner in 0..8_usize {
        let offset = [0, 1, 2].map(|axis| point[axis] - bounds[axis][corner >> axis & 1]);
        let distance = offset.iter().map(|x| x * x).sum::<f64>().sqrt();
        let across = |axis: usize| (offset[(axis + 1) % 3], offset[(axis + 2) % 3]);
        let logarithms = [0, 1, 2].map(|axis| {
            let (u, v) = across(axis);
            let from_axis = (u * u + v * v).sqrt();
            if from_axis > 0.0 {
                ((offset[axis].abs() + distance) / from_axis).ln().copysign(offset[axis])
            } else {
                0.0
            }
        });
        let sign = if corner.count_ones() % 2 == 0 { -1.0 } else { 1.0 };
        for (axis, sum) in sum.iter_mut().enumerate() {
            let (w, (u, v)) = (offset[axis], across(axis));
            let angle = if w == 0.0 { 0.0 } else { (u * v / (w * distance)).atan() };
            *sum += sign * (u * logarithms[(axis + 2) % 3] + v * logarithms[(axis + 1) % 3] - w * angle);
        }
    }
    sum.map(|sum| MU_0 / (4.0 * PI) * sum)
}
