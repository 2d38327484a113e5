//! The materials' laws as straight lines, one for each point of each filled cell.

use num_complex::Complex64;

use super::space::Space;
use super::vectors::{AXES, Phasor, Vector, along};

/// The relative permeability behind a surface impedance. It keeps the flux out, and the matrix regular.
const BEHIND_SURFACE: f64 = 1e-6;

/// B/μ₀ = μ·H + `offset`.
#[derive(Clone, Copy)]
pub(super) struct Tangent {
    /// The relative permeability along each axis.
    pub permeability: Phasor,
    /// What is added to it along `direction`, which is a unit vector or zero.
    pub extra: f64,
    pub direction: Vector,
    pub offset: Vector,
}

impl Tangent {
    pub fn linear(permeability: f64) -> Self {
        Self { permeability: [permeability.into(); 3], extra: 0.0, direction: [0.0; 3], offset: [0.0; 3] }
    }

    /// B/μ₀.
    pub fn induction(&self, strength: Phasor) -> Phasor {
        let extra = self.extra * along(strength, self.direction);
        AXES.map(|axis| self.permeability[axis] * strength[axis] + extra * self.direction[axis] + self.offset[axis])
    }
}

/// The laws of bodies that do not saturate.
///
/// A surface impedance Z = (1 + j)/(σδ) is a sheet that carries the flux Z·H/(jω) for each metre of its width. That is
/// μ₀·μᵣ·δ·(1 − j)/2 times the tangential H, and it is given to the points on the surface.
pub(super) fn linear_laws(space: &Space) -> Vec<Tangent> {
    let (grid, basis) = (space.grid, &space.basis);
    let mut tangents = Vec::new();
    for &(cell, body) in &grid.filled {
        let solid = &grid.layout.solids[body];
        if !solid.has_surface_impedance {
            tangents.extend(basis.points.iter().map(|_| Tangent::linear(solid.permeability)));
            continue;
        }
        let sheet =
            0.5 * solid.permeability * solid.skin_depth(grid.layout.angular_frequency) * Complex64::new(1.0, -1.0);
        tangents.extend(basis.points.iter().map(|point| {
            let mut tangent = Tangent::linear(BEHIND_SURFACE);
            for (normal, side) in AXES.into_iter().flat_map(|axis| [(axis, 0), (axis, 1)]) {
                let is_surface = grid.neighbour(cell, normal, side).is_some_and(|next| grid.body(next) != Some(body));
                for axis in AXES.into_iter().filter(|&axis| axis != normal) {
                    if is_surface && point[normal] == side * basis.order {
                        tangent.permeability[axis] += sheet / (basis.weights[0] * grid.sides(cell)[normal]);
                    }
                }
            }
            tangent
        }));
    }
    tangents
}
