//! The field at points.

use std::collections::HashMap;
use std::f64::consts::PI;

use num_complex::Complex64;

use super::grid::Index;
use super::solved::Solved;
use super::symmetry::Image;
use super::vectors::{
    AXES, NO_FIELD, Phasor, Vector, distance, indices, length, longest_side, others, plus, sides, with,
};
use crate::constants::MU_0;
use crate::interface::Corners;

/// A cell's points stand for its magnetic charges from this many times its longest side away.
const CHARGES_HOLD_FROM: f64 = 0.8;

pub(super) struct Probes<'a> {
    solved: &'a Solved<'a>,
    /// The magnetic charge at each point of each filled cell, in A·m.
    charges: Vec<Complex64>,
}

impl<'a> Probes<'a> {
    pub fn new(solved: &'a Solved<'a>) -> Self {
        let (space, basis) = (&solved.space, &solved.space.basis);
        let mut charges = vec![Complex64::ZERO; solved.induction.len()];
        for (place, &(cell, _)) in space.grid.filled.iter().enumerate() {
            let (first, sides) = (solved.points(place).start, space.grid.sides(cell));
            for ((index, &point), volume) in solved.points(place).zip(&basis.points).zip(space.volumes(cell)) {
                for (axis, part) in solved.magnetisation(index).into_iter().enumerate() {
                    for (node, slope) in basis.slopes[point[axis]].iter().enumerate() {
                        charges[first + basis.number(with(point, axis, node))] += volume * slope / sides[axis] * part;
                    }
                }
            }
        }
        Self { solved, charges }
    }

    /// B in T. On a body's surface it is the value in the air.
    ///
    /// In the air it is the integral over the bodies' currents and charges, which is more accurate than the elements'
    /// own value. Close to steel that integral would see the single charges, so the elements' value is taken there.
    pub fn flux_density(&self, point: Vector) -> Phasor {
        let grid = self.solved.space.grid;
        let image = grid.symmetry.image_at(point);
        let folded = image.point(point);
        let is_in_body =
            self.cells_at(folded).next().is_some() && self.cell_at(folded, |c| grid.body(c).is_none()).is_none();
        if is_in_body || self.is_near_steel([folded; 2], |_| true) {
            return self.element_flux_density(point);
        }
        plus(grid.layout.applied(point), self.strength_of(point, |_| true)).map(|part| MU_0 * part)
    }

    /// Whether a box is too close to the solved part of one of the chosen bodies for [`Self::strength_of`].
    pub fn is_near_steel(&self, corners: Corners, is_chosen: impl Fn(usize) -> bool) -> bool {
        let grid = self.solved.space.grid;
        let mut steel =
            grid.filled.iter().filter(|&&(_, body)| grid.layout.solids[body].is_magnetic() && is_chosen(body));
        steel.any(|&(cell, _)| is_near(grid.corners(cell), corners))
    }

    /// H of the currents and charges of the chosen bodies, at a point outside them.
    pub fn strength_of(&self, point: Vector, is_chosen: impl Fn(usize) -> bool) -> Phasor {
        let images = self.solved.space.grid.symmetry.images();
        let part = |image: Image| image.field(self.integral(image.point(point), |body| is_chosen(image.body(body))));
        images.map(part).fold(NO_FIELD, plus)
    }

    /// The bodies' own H in the air, as the elements give it. `known` keeps it for the cells that were asked before.
    pub fn element_reaction(&self, point: Vector, known: &mut HashMap<Index, Vec<Phasor>>) -> Phasor {
        let (solved, grid) = (self.solved, self.solved.space.grid);
        let image = grid.symmetry.image_at(point);
        let Some((cell, parts)) = self.cell_at(image.point(point), |cell| grid.body(cell).is_none()) else {
            return NO_FIELD;
        };
        let field = known.entry(cell).or_insert_with(|| solved.reaction(cell));
        image.field(solved.space.basis.interpolate(field, parts))
    }

    /// B in T, as the elements give it.
    pub fn element_flux_density(&self, point: Vector) -> Phasor {
        let (solved, grid) = (self.solved, self.solved.space.grid);
        let image = grid.symmetry.image_at(point);
        let folded = image.point(point);
        let found = self.cell_at(folded, |cell| grid.body(cell).is_none()).or_else(|| self.cells_at(folded).next());
        let interpolate = |field: &[Phasor], parts| image.field(solved.space.basis.interpolate(field, parts));
        let induction = match found.map(|(cell, parts)| (cell, parts, grid.place(cell))) {
            Some((_, parts, Some(place))) => interpolate(&solved.induction[solved.points(place)], parts),
            Some((cell, parts, None)) => plus(interpolate(&solved.reaction(cell), parts), grid.layout.applied(point)),
            None => grid.layout.applied(point),
        };
        induction.map(|part| MU_0 * part)
    }

    /// The eddy currents' density in A/m². On a conductor's surface it is the value inside.
    pub fn current_density(&self, point: Vector) -> Phasor {
        let (solved, grid) = (self.solved, self.solved.space.grid);
        let image = grid.symmetry.image_at(point);
        let found = self.cell_at(image.point(point), |cell| grid.conducts(cell));
        let inside = found.and_then(|(cell, parts)| Some((&solved.current[solved.points(grid.place(cell)?)], parts)));
        inside.map_or(NO_FIELD, |(field, parts)| image.current(solved.space.basis.interpolate(field, parts)))
    }

    /// The cells that touch a point of the solved part, each with how far across it the point lies. Some come twice.
    fn cells_at(&self, point: Vector) -> impl Iterator<Item = (Index, Vector)> {
        let grid = self.solved.space.grid;
        let nudged = move |side: Index| AXES.map(|axis| point[axis] + [-1.0, 1.0][side[axis]] * grid.layout.tolerance);
        indices([2; 3]).filter_map(move |side| grid.locate(nudged(side)))
    }

    fn cell_at(&self, point: Vector, is_wanted: impl Fn(Index) -> bool) -> Option<(Index, Vector)> {
        self.cells_at(point).find(|&(cell, _)| is_wanted(cell))
    }

    /// H of the currents and charges in the solved part.
    fn integral(&self, point: Vector, is_chosen: impl Fn(usize) -> bool) -> Phasor {
        let (solved, grid) = (self.solved, self.solved.space.grid);
        let mut sum = NO_FIELD;
        for (place, &(cell, body)) in grid.filled.iter().enumerate().filter(|(_, filled)| is_chosen(filled.1)) {
            let (solid, corners) = (&grid.layout.solids[body], grid.corners(cell));
            // A weak magnetisation is left out where its charges do not hold.
            if solid.is_magnetic() || solid.is_magnetised() && !is_near(corners, [point; 2]) {
                for (charge, at) in self.charges[solved.points(place)].iter().zip(self.positions(corners)) {
                    sum = plus(sum, kernel(point, at).map(|part| part * charge));
                }
            }
            if solid.conducts() {
                let smallest = 1e-3 * sides(corners).into_iter().fold(f64::INFINITY, f64::min);
                sum = plus(sum, self.biot_savart(point, corners, &solved.current[solved.points(place)], smallest));
            }
        }
        sum
    }

    fn positions(&self, corners: Corners) -> impl Iterator<Item = Vector> {
        let (basis, sides) = (&self.solved.space.basis, sides(corners));
        basis.points.iter().map(move |point| AXES.map(|axis| corners[0][axis] + sides[axis] * basis.nodes[point[axis]]))
    }

    /// H of the current in a box, which is halved until it is smaller than its distance, or too small to matter.
    fn biot_savart(&self, point: Vector, corners: Corners, current: &[Phasor], smallest: f64) -> Phasor {
        let (basis, sides, longest) = (&self.solved.space.basis, sides(corners), longest_side(corners));
        if longest <= 0.5 * basis.order as f64 * distance(corners, [point; 2]) {
            let volume: f64 = sides.iter().product();
            let term = |((at, &index), current): ((Vector, &Index), &Phasor)| {
                let (kernel, weight) = (kernel(point, at), volume * basis.weight(index));
                AXES.map(others).map(|[u, v]| weight * (current[u] * kernel[v] - current[v] * kernel[u]))
            };
            return self.positions(corners).zip(&basis.points).zip(current).map(term).fold(NO_FIELD, plus);
        } else if longest < smallest {
            return NO_FIELD;
        }
        let axis = sides.iter().position(|&side| side == longest).unwrap_or(0);
        let half = |side: f64| {
            let weights: Vec<Vec<f64>> = basis.nodes.iter().map(|node| basis.values(0.5 * (side + node))).collect();
            let value = |&at: &Index| {
                let terms = weights[at[axis]].iter().enumerate();
                terms.map(|(m, w)| current[basis.number(with(at, axis, m))].map(|part| w * part)).fold(NO_FIELD, plus)
            };
            let ends =
                [0, 1].map(|end| with(corners[end], axis, corners[0][axis] + 0.5 * (side + end as f64) * longest));
            self.biot_savart(point, ends, &basis.points.iter().map(value).collect::<Vec<_>>(), smallest)
        };
        plus(half(0.0), half(1.0))
    }
}

fn is_near(cell: Corners, corners: Corners) -> bool {
    distance(cell, corners) < CHARGES_HOLD_FROM * longest_side(cell)
}

/// H at `point` of a unit charge at `source`.
fn kernel(point: Vector, source: Vector) -> Vector {
    let offset = AXES.map(|axis| point[axis] - source[axis]);
    let scale = (4.0 * PI * length(offset).powi(3)).recip();
    offset.map(|part| scale * part)
}
