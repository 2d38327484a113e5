//! The time mean of the force on each body, by two methods.

use num_complex::Complex64;
use rayon::prelude::*;

use super::applied::AppliedInAir;
use super::grid::Index;
use super::solved::Solved;
use super::vectors::{
    AXES, NO_FIELD, Phasor, Vector, along, cross, distance, indices, length, minus, plus, sides, squared, times, with,
};
use crate::constants::MU_0;
use crate::interface::{Corners, enclosing};

/// The shell of air over which the stress is averaged reaches at most this part of the body's diagonal from it.
const WIDEST_SHELL: f64 = 0.3;
/// Where it must keep clear of a coil, it reaches at least this part.
const NARROWEST_SHELL: f64 = 0.04;

/// A sum of forces over μ₀.
#[derive(Clone, Copy, Default)]
pub(super) struct Force {
    pub net: Vector,
    /// The sum of the sizes of its terms, beside which a net force can be negligible.
    pub gross: f64,
}

impl Force {
    fn add(&mut self, weight: f64, term: Vector) {
        self.net = AXES.map(|axis| self.net[axis] + weight * term[axis]);
        self.gross += weight.abs() * length(term);
    }

    fn plus(self, other: Self) -> Self {
        Self { net: AXES.map(|axis| self.net[axis] + other.net[axis]), gross: self.gross + other.gross }
    }
}

/// The force on each body's currents and magnetisation. It is ∫J×B dV for a body that is not magnetic. For steel it is
/// ∫(J×Bₛ + M·∇Bₛ) dV in the sources' field, plus the stress of the bodies' own field if there are other bodies.
pub(super) fn on_matter(solved: &Solved) -> Vec<Force> {
    let (space, layout) = (&solved.space, solved.space.grid.layout);
    let mut parts = vec![Force::default(); layout.solids.len()];
    for (place, &(cell, body)) in space.grid.filled.iter().enumerate() {
        let points = solved.points(place).zip(space.volumes(cell));
        if !layout.solids[body].is_magnetic() {
            points.for_each(|(index, volume)| {
                parts[body].add(volume, cross(solved.current[index], solved.induction[index]))
            });
            continue;
        }
        let applied = &solved.applied.exact[solved.points(place)];
        let slopes = AXES.map(|axis| {
            let part: Vec<Complex64> = applied.iter().map(|field| field[axis].conj()).collect();
            space.basis.gradient(&part, space.grid.sides(cell))
        });
        for (point, (index, volume)) in points.enumerate() {
            let magnetisation = solved.magnetisation(index);
            let pull = |axis: usize| AXES.iter().map(|&k| (magnetisation[k] * slopes[axis][point][k]).re).sum();
            parts[body].add(volume, AXES.map(pull));
            parts[body].add(volume, cross(solved.current[index], applied[point]));
        }
    }
    let is_alone = layout.solids.iter().filter(|solid| !solid.blocks.is_empty()).count() == 1;
    for body in (0..parts.len()).filter(|&body| layout.solids[body].is_magnetic() && !is_alone) {
        parts[body] = parts[body].plus(Shell::new(solved, body, false).force());
    }
    whole(solved, &parts)
}

/// The force from Maxwell's stress of the whole field, in the air round each body.
pub(super) fn by_stress(solved: &Solved) -> Vec<Force> {
    let solids = solved.space.grid.layout.solids.iter().enumerate();
    let part =
        |body: usize, is_inert: bool| if is_inert { Force::default() } else { Shell::new(solved, body, true).force() };
    whole(solved, &solids.map(|(body, solid)| part(body, solid.blocks.is_empty())).collect::<Vec<_>>())
}

/// The forces in N, from their parts in the solved part of the device.
fn whole(solved: &Solved, parts: &[Force]) -> Vec<Force> {
    let grid = solved.space.grid;
    let scale = MU_0 * grid.layout.mean_factor();
    let force = |body: usize| {
        let copies = grid.symmetry.images().map(|image| {
            let Force { net, gross } = parts[image.body(body)];
            Force { net: image.force(net).map(|part| scale * part), gross: scale * gross }
        });
        copies.fold(Force::default(), Force::plus)
    };
    (0..parts.len()).map(force).collect()
}

/// The force is −∫T·∇g dV over the air, for the stress T and any weight g that is 1 on the body and 0 on all others.
/// This g changes only half way between them, where the field is smooth and the elements are at their best.
struct Shell<'a> {
    solved: &'a Solved<'a>,
    body: usize,
    reach: f64,
    /// Whether the stress includes the sources' field.
    has_sources: bool,
}

impl<'a> Shell<'a> {
    fn new(solved: &'a Solved<'a>, body: usize, has_sources: bool) -> Self {
        let layout = solved.space.grid.layout;
        let blocks = &layout.solids[body].blocks;
        let diagonal = length(sides(enclosing(blocks.iter().copied())));
        let windings = layout.windings().filter(|_| has_sources);
        let clearances = windings.flat_map(|(_, winding)| blocks.iter().map(|&block| winding.clearance(block)));
        let reach = clearances.fold(WIDEST_SHELL * diagonal, f64::min).max(NARROWEST_SHELL * diagonal);
        Self { solved, body, reach, has_sources }
    }

    fn force(&self) -> Force {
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
        let is_level = weights.iter().all(|&weight| weight == weights[0]);
        if is_level && (weights[0] == 0.0 || !self.has_sources) {
            return Force::default();
        }
        let (slopes, reaction) = (space.basis.gradient(&weights, space.grid.sides(cell)), self.solved.reaction(cell));
        let mut sources = self.has_sources.then(|| AppliedInAir::new(space, cell));
        let mut force = Force::default();
        for (index, (point, volume)) in space.positions(cell).zip(space.volumes(cell)).enumerate() {
            if !is_level && length(slopes[index]) * self.reach > 1e-9 {
                let applied = sources.as_mut().map_or(NO_FIELD, |sources| sources.at(space.basis.points[index]));
                force.add(-volume, traction(reaction[index], applied, slopes[index]));
            }
            // The force on a winding within the shell is not the body's.
            for (current, winding) in layout.windings().filter(|_| self.has_sources && weights[index] > 0.0) {
                let density = times(current, winding.current_density(point));
                force.add(-volume * weights[index], cross(density, reaction[index]));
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
                force.add(area, traction(reaction, applied, with([0.0; 3], axis, [-1.0, 1.0][side])));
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
