//! The time mean of the force on each body, from Maxwell's stress in the air.

use std::cell::RefCell;
use std::collections::HashMap;

use rayon::prelude::*;

use super::applied::AppliedInAir;
use super::forces::{Force, IN_OTHER_FIELDS, WITH_OWN_FIELD, whole};
use super::grid::Index;
use super::probes::Probes;
use super::solved::Solved;
use super::vectors::{
    AXES, NO_FIELD, Phasor, Vector, along, cross, distance, indices, length, minus, plus, sides, squared, times, with,
};
use crate::constants::MU_0;
use crate::interface::{Corners, enclosing};
use crate::numerics::vector::difference;

/// The shell of air over which the stress is averaged reaches at most this part of the body's diagonal from it.
const WIDEST_SHELL: f64 = 0.3;
/// Where it must keep clear of a coil, it reaches at least this part.
const NARROWEST_SHELL: f64 = 0.04;

/// The force from the stress of the whole field, in N.
pub(super) fn forces(solved: &Solved) -> Vec<Force> {
    let (layout, probes) = (solved.space.grid.layout, Probes::new(solved));
    let is_active = |body: &usize| !layout.solids[*body].blocks.is_empty();
    let bodies = || 0..layout.solids.len();
    let shells: Vec<Option<Shell>> =
        bodies().map(|body| is_active(&body).then(|| Shell::new(solved, body, true))).collect();
    let in_air: Vec<Force> = shells.iter().map(|shell| shell.as_ref().map_or(Force::default(), Shell::force)).collect();
    let less_coils = |(force, shell): (Force, &Option<Shell>)| {
        shell.as_ref().map_or(force, |shell| force.plus(shell.reaction_of_windings(&probes)))
    };
    whole(solved, &in_air).into_iter().zip(&shells).map(less_coils).collect()
}

/// The force is −∫T·∇g dV over the air, for the stress T and any weight g that is 1 on the body and 0 on all others.
/// This g changes only half way between them, where the field is smooth and the elements are at their best.
pub(super) struct Shell<'a> {
    solved: &'a Solved<'a>,
    body: usize,
    reach: f64,
    /// Whether the stress includes the sources' field.
    has_sources: bool,
    /// Whether g is 1 everywhere. The grid does not follow the coils, so a lone body that has them all close by is
    /// better served by the force on their currents than by a shell that cuts through them.
    is_boundless: bool,
}

impl<'a> Shell<'a> {
    pub fn new(solved: &'a Solved<'a>, body: usize, has_sources: bool) -> Self {
        let layout = solved.space.grid.layout;
        let blocks = &layout.solids[body].blocks;
        let diagonal = length(sides(enclosing(blocks.iter().copied())));
        let driven = layout.windings().filter(|(current, _)| has_sources && current.norm() > 0.0);
        let clearances = driven.map(|(_, winding)| blocks.iter().map(|&block| winding.clearance(block)));
        let clearances: Vec<f64> = clearances.map(|each| each.fold(f64::INFINITY, f64::min)).collect();
        let reach = clearances.iter().copied().fold(WIDEST_SHELL * diagonal, f64::min).max(NARROWEST_SHELL * diagonal);
        let are_close = !clearances.is_empty() && clearances.iter().all(|&each| each < WIDEST_SHELL * diagonal);
        Self { solved, body, reach, has_sources, is_boundless: are_close && layout.has_one_body() }
    }

    /// The force on the windings within the shell is not the body's. This takes it away, for the whole device and in N.
    fn reaction_of_windings(&self, probes: &Probes) -> Force {
        let (layout, mut force) = (self.solved.space.grid.layout, Force::default());
        let known = RefCell::new(HashMap::new());
        let others: Vec<usize> = (0..layout.solids.len()).filter(|&other| other != self.body).collect();
        for (current, winding) in layout.windings().filter(|(current, _)| current.norm() > 0.0) {
            let is_within = |&block: &Corners| self.is_boundless || winding.clearance(block) < self.reach;
            if layout.solids[self.body].blocks.iter().any(is_within) {
                let found = winding.integrate(|point, element| {
                    let weight = if self.is_boundless { 1.0 } else { self.weight(point, &others) };
                    let field =
                        if weight > 0.0 { probes.element_reaction(point, &mut known.borrow_mut()) } else { NO_FIELD };
                    cross(times(weight * current, element), field)
                });
                force.add(-MU_0 * layout.mean_factor(), found.value, IN_OTHER_FIELDS);
                force.negligible += IN_OTHER_FIELDS * MU_0 * layout.mean_factor() * found.gross;
            }
        }
        force
    }

    /// Over μ₀, in the solved part.
    pub fn force(&self) -> Force {
        if self.is_boundless {
            return Force::default();
        }
        let grid = self.solved.space.grid;
        let is_near = |cell: Index| self.distance(self.body, grid.corners(cell)) < self.reach;
        let cells: Vec<Index> =
            indices(grid.shape).filter(|&cell| grid.body(cell).is_none() && is_near(cell)).collect();
        let parts: Vec<Force> = cells.par_iter().map(|&cell| self.in_air(cell)).collect();
        parts.into_iter().fold(self.at_contacts(), Force::plus)
    }

    fn distance(&self, body: usize, corners: Corners) -> f64 {
        let blocks = &self.solved.space.grid.layout.solids[body].blocks;
        blocks.iter().map(|&block| distance(block, corners)).fold(f64::INFINITY, f64::min)
    }

    fn weight(&self, point: Vector, neighbours: &[usize]) -> f64 {
        let own = self.distance(self.body, [point; 2]);
        let others = neighbours.iter().map(|&other| self.distance(other, [point; 2]));
        let tolerance = self.solved.space.grid.layout.tolerance;
        if own <= tolerance {
            return 1.0 / (1 + others.filter(|&distance| distance <= tolerance).count()) as f64;
        }
        let beyond = others.fold((self.reach - own).max(0.0), f64::min);
        let part = ((beyond / (own + beyond) - 0.15) / 0.7).clamp(0.0, 1.0);
        part * part * (3.0 - 2.0 * part)
    }

    fn in_air(&self, cell: Index) -> Force {
        let (space, layout) = (&self.solved.space, self.solved.space.grid.layout);
        let is_neighbour =
            |&other: &usize| other != self.body && self.distance(other, space.grid.corners(cell)) < self.reach;
        let neighbours: Vec<usize> = (0..layout.solids.len()).filter(is_neighbour).collect();
        let weights: Vec<f64> = space.positions(cell).map(|point| self.weight(point, &neighbours)).collect();
        if weights.iter().all(|&weight| weight == weights[0]) {
            return Force::default();
        }
        let (slopes, reaction) = (space.basis.gradient(&weights, space.grid.sides(cell)), self.solved.reaction(cell));
        let mut sources = self.has_sources.then(|| AppliedInAir::new(space, cell));
        let mut force = Force::default();
        let is_alone = layout.has_one_body();
        for (index, volume) in space.volumes(cell).enumerate() {
            if length(slopes[index]) * self.reach > 1e-9 {
                let applied = sources.as_mut().map_or(NO_FIELD, |sources| sources.at(space.basis.points[index]));
                // A lone body's own field exerts no force on it.
                let own = if is_alone { traction(reaction[index], NO_FIELD, slopes[index]) } else { [0.0; 3] };
                let term = difference(traction(reaction[index], applied, slopes[index]), own);
                force.add(-volume, term, WITH_OWN_FIELD);
            }
        }
        force
    }

    /// Where the body touches another, the stress is that in a very thin gap between them.
    fn at_contacts(&self) -> Force {
        let (solved, grid, basis) = (self.solved, self.solved.space.grid, &self.solved.space.basis);
        let mut force = Force::default();
        let cells = grid.filled.iter().enumerate().filter(|(_, filled)| filled.1 == self.body);
        for ((place, &(cell, _)), axis, side) in cells.flat_map(|c| (0..6).map(move |face| (c, face / 2, face % 2))) {
            let beyond = grid.neighbour(cell, axis, side);
            let image = grid.symmetry.mirror(axis).map(|mirror| mirror.bodies[self.body]);
            if beyond.map_or(image, |beyond| grid.body(beyond)).is_none_or(|other| other == self.body) {
                continue;
            }
            let points = basis.points.iter().zip(solved.points(place)).zip(solved.space.volumes(cell));
            for ((&point, index), volume) in points.filter(|((point, _), _)| point[axis] == side * basis.order) {
                let opposite = basis.number(with(point, axis, basis.order - point[axis]));
                let facing =
                    beyond.and_then(|cell| grid.place(cell)).map_or(index, |p| solved.points(p).start + opposite);
                let normal = 0.5 * (solved.induction[index][axis] + solved.induction[facing][axis]);
                let reaction = minus(with(solved.strength(index), axis, normal), solved.applied.exact[index]);
                let applied = if self.has_sources { solved.applied.exact[index] } else { NO_FIELD };
                let area = volume / (basis.weights[0] * grid.sides(cell)[axis]);
                force.add(area, traction(reaction, applied, with([0.0; 3], axis, [-1.0, 1.0][side])), WITH_OWN_FIELD);
            }
        }
        force
    }
}

/// Maxwell's stress over μ₀, times `normal`. That of the applied field alone is left out, as it adds up to nothing.
fn traction(reaction: Phasor, applied: Phasor, normal: Vector) -> Vector {
    let [whole, alone] = [plus(reaction, applied), applied].map(|field| {
        let (outwards, pressure) = (along(field, normal).conj(), 0.5 * squared(field));
        AXES.map(|axis| (field[axis] * outwards).re - pressure * normal[axis])
    });
    AXES.map(|axis| whole[axis] - alone[axis])
}
