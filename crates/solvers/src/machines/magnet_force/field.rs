//! The field of the blocks, in air, inside them and inside the half-space.

use std::f64::consts::PI;

use super::blocks::{Block, length};
use super::charges;
use crate::Result;
use crate::constants::MU_0;
use crate::error::require;
use crate::interface::Record;

/// The closed form of the field loses r³/V of its precision.
const FARTHEST_CUBED_OVER_VOLUME: f64 = 1e10;

#[derive(Clone, Copy)]
pub(super) struct Scene {
    /// With a half-space, the image of the second block.
    pub first: Block,
    pub second: Block,
    /// Of the half-space z < 0.
    pub permeability: Option<f64>,
}

impl Scene {
    /// H and B at a user's point: of point charges if `cells` is given, otherwise exact.
    pub fn probe(&self, point: [f64; 3], cells: Option<usize>, record: &mut Record) -> Result<([f64; 3], [f64; 3])> {
        let (field, flux_density) = self.at(point, cells);
        require!(code: "field-infinite", length(field).is_finite(),
            "probe_m lies on the edge of a pole face or on a charge, where H is infinite"
        );
        let is_doubtful = |block: &Block| {
            let (local, [a, b, c]) = (block.local(point), block.half);
            let [x, y, z] = local.map(f64::abs);
            let to_pole = length([(x - a).max(0.0), (y - b).max(0.0), z - c]);
            match cells {
                Some(cells) => to_pole * (cells as f64) < charges::LEAST_CLEARANCE * 2.0 * a.max(b),
                None => length(local).powi(3) > FARTHEST_CUBED_OVER_VOLUME * 8.0 * a * b * c,
            }
        };
        if is_doubtful(&self.first) || is_doubtful(&self.second) {
            let (code, message) = match cells {
                Some(_) => ("charges-coarse", "probe_m is too near a pole face for point charges: use method=auto"),
                None => (
                    "probe-far",
                    "probe_m is so far away that round-off may exceed 1e-5 of the field: use method=charges",
                ),
            };
            record.warn(code, message);
        }
        Ok((field, flux_density))
    }

    /// H and B. On a face, they are those outside the block or the half-space.
    pub fn at(&self, point: [f64; 3], cells: Option<usize>) -> ([f64; 3], [f64; 3]) {
        let of = |block| cells.map_or_else(|| exact_field(block, point), |cells| charges::field(block, point, cells));
        let own = of(&self.second);
        if let Some(permeability) = self.permeability.filter(|_| point[2] < 0.0) {
            let field = own.map(|part| 2.0 / (1.0 + permeability) * part);
            return (field, field.map(|part| MU_0 * permeability * part));
        }
        let other = of(&self.first);
        let field = [0, 1, 2].map(|axis| own[axis] + other[axis]);
        let holder = [&self.first, &self.second].into_iter().find(|block| block.contains(point));
        let magnetisation = holder.map_or(0.0, |block| block.magnetisation);
        (field, [field[0], field[1], field[2] + magnetisation].map(|part| MU_0 * part))
    }
}

/// H of the two evenly charged pole faces.
fn exact_field(block: &Block, point: [f64; 3]) -> [f64; 3] {
    let ([x, y, z], [a, b, c]) = (block.local(point), block.half);
    let mut field = [0.0; 3];
    for pole in [1.0, -1.0] {
        let w = z - pole * c;
        let side_of_face = if w == 0.0 { pole } else { w.signum() };
        for side in [1.0, -1.0] {
            let u = x - side * a;
            field[0] += pole * side * edge_integral(y, b, u.hypot(w));
            field[1] += pole * side * edge_integral(x, a, (y - side * b).hypot(w));
            let angle = |v: f64| (u * v).atan2(w.abs() * length([u, v, w]));
            field[2] += pole * side * side_of_face * (angle(y - b) - angle(y + b));
        }
    }
    field.map(|part| block.magnetisation / (4.0 * PI) * part)
}

/// ∫ ds/r along an edge, from a point that is `along` from its middle and `across` from its line.
fn edge_integral(along: f64, half: f64, across: f64) -> f64 {
    let (near, far) = (along.abs() - half, along.abs() + half);
    if near > 0.0 {
        ((far + far.hypot(across)) / (near + near.hypot(across))).ln()
    } else {
        (far / across).asinh() - (near / across).asinh()
    }
}
