//! The materials' laws as straight lines, one for each point of each filled cell.

use num_complex::Complex64;

use super::solid::Solid;
use super::space::Space;
use super::vectors::{AXES, Phasor, Vector, along, others};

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

    /// The law of a solid at this permeability, with its remanence.
    pub fn of(solid: &Solid, permeability: f64) -> Self {
        Self { offset: solid.remanence, ..Self::linear(permeability) }
    }

    /// Adds a relative permeability along the two axes of a surface.
    pub fn add_sheet(&mut self, normal: usize, permeability: Complex64) {
        others(normal).into_iter().for_each(|axis| self.permeability[axis] += permeability);
    }

    /// B/μ₀.
    pub fn induction(&self, strength: Phasor) -> Phasor {
        let extra = self.extra * along(strength, self.direction);
        AXES.map(|axis| self.permeability[axis] * strength[axis] + extra * self.direction[axis] + self.offset[axis])
    }
}

/// A point on a face of a body that has a surface impedance.
pub(super) struct SurfacePoint {
    /// Its place among the points of the filled cells.
    pub index: usize,
    pub body: usize,
    pub normal: usize,
    /// The thickness and the area that it stands for.
    pub thickness: f64,
    pub area: f64,
}

/// They come cell by cell, and in each cell face by face.
pub(super) fn surface_points(space: &Space) -> Vec<SurfacePoint> {
    let (grid, basis, mut found) = (space.grid, &space.basis, Vec::new());
    let cells = grid.filled.iter().enumerate().filter(|(_, filled)| grid.layout.solids[filled.1].has_surface_impedance);
    for ((place, &(cell, body)), normal, side) in cells.flat_map(|c| (0..6).map(move |face| (c, face / 2, face % 2))) {
        if grid.neighbour(cell, normal, side).is_none_or(|next| grid.body(next) == Some(body)) {
            continue;
        }
        let thickness = basis.weights[0] * grid.sides(cell)[normal];
        for ((index, point), volume) in (place * basis.points.len()..).zip(&basis.points).zip(space.volumes(cell)) {
            if point[normal] == side * basis.order {
                found.push(SurfacePoint { index, body, normal, thickness, area: volume / thickness });
            }
        }
    }
    found
}

/// The laws of bodies that do not saturate. A saturating conductor still lacks its sheets.
///
/// A surface impedance Z is a sheet that carries the flux Z·H/(jω) for each metre of its width. For Z = (1 + j)/(σδ)
/// that is μ₀·μᵣ·δ·(1 − j)/2 times the tangential H, and it is given to the points on the surface.
pub(super) fn linear_laws(space: &Space) -> Vec<Tangent> {
    let layout = space.grid.layout;
    let law = |solid: &Solid| {
        Tangent::of(solid, if solid.has_surface_impedance { BEHIND_SURFACE } else { solid.permeability })
    };
    let of_cell = |&(_, body): &(_, usize)| std::iter::repeat_n(law(&layout.solids[body]), space.basis.points.len());
    let mut tangents: Vec<Tangent> = space.grid.filled.iter().flat_map(of_cell).collect();
    for point in surface_points(space).into_iter().filter(|point| layout.solids[point.body].wall.is_none()) {
        let solid = &layout.solids[point.body];
        let sheet = 0.5 * solid.permeability * solid.skin_depth(layout.angular_frequency) * Complex64::new(1.0, -1.0);
        tangents[point.index].add_sheet(point.normal, sheet / point.thickness);
    }
    tangents
}
