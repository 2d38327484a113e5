//! The time mean of the force on each body, from its currents and its magnetisation.

use num_complex::Complex64;
use rayon::prelude::*;

use super::basis::Basis;
use super::probes::Probes;
use super::solved::Solved;
use super::stress::Shell;
use super::vectors::{
    AXES, NO_FIELD, Phasor, Vector, cross, distance, length, longest_side, plus, sides, squared, with,
};
use crate::constants::MU_0;
use crate::interface::{Corners, enclosing};

/// A net force counts as none below a part of the sum of its terms' sizes. That part is larger where the terms hold
/// the body's force on itself, which cancels only as well as the grid allows.
pub(super) const WITH_OWN_FIELD: f64 = 0.05;
pub(super) const IN_OTHER_FIELDS: f64 = 2e-4;
/// Other bodies are distant from this part of a body's longest side. Polynomials of this order then hold their field
/// in that body to about 1e-3.
const DISTANT: f64 = 0.5;
const DISTANT_ORDER: usize = 6;

/// A sum of forces over μ₀.
#[derive(Clone, Copy, Default)]
pub(super) struct Force {
    pub net: Vector,
    /// The size below which the net force cannot be told from none.
    pub negligible: f64,
}

impl Force {
    /// `doubt` is the part of the term that counts towards [`Self::negligible`].
    pub fn add(&mut self, weight: f64, term: Vector, doubt: f64) {
        self.net = AXES.map(|axis| self.net[axis] + weight * term[axis]);
        self.negligible += doubt * weight.abs() * length(term);
    }

    pub fn plus(self, other: Self) -> Self {
        Self { net: AXES.map(|axis| self.net[axis] + other.net[axis]), negligible: self.negligible + other.negligible }
    }
}

/// It is ∫J×B dV for a body that is not magnetic. For steel and magnets it is ∫(J×Bₛ + M·∇Bₛ) dV in the field Bₛ of the
/// sources and of distant bodies. The pull of near bodies is the stress of the bodies' own field.
pub(super) fn on_matter(solved: &Solved, probes: &Probes) -> Vec<Force> {
    let (space, layout) = (&solved.space, solved.space.grid.layout);
    let mut parts = vec![Force::default(); layout.solids.len()];
    let mut surroundings: Vec<Option<Surroundings>> = parts.iter().map(|_| None).collect();
    for body in (0..parts.len()).filter(|&body| layout.solids[body].is_magnetic() && !layout.has_one_body()) {
        // Beyond a mirror plane a body has no cells, but a part of its shell may lie on this side.
        if !is_distant(solved, probes, body) {
            parts[body] = Shell::new(solved, body, false).force();
        } else if space.grid.filled.iter().any(|cell| cell.1 == body) {
            surroundings[body] = Some(Surroundings::new(solved, probes, body));
        }
    }
    for (place, &(cell, body)) in space.grid.filled.iter().enumerate() {
        let points = solved.points(place).zip(space.volumes(cell));
        if !layout.solids[body].is_magnetic() {
            for (index, volume) in points {
                parts[body].add(volume, cross(solved.current[index], solved.induction[index]), WITH_OWN_FIELD);
            }
            parts[body] = parts[body].plus(on_weak_surface(solved, place));
            continue;
        }
        let of_others = |point: Vector| surroundings[body].as_ref().map_or(NO_FIELD, |others| others.at(point));
        let applied = solved.applied.exact[solved.points(place)].iter().zip(space.positions(cell));
        let applied: Vec<Phasor> = applied.map(|(&field, point)| plus(field, of_others(point))).collect();
        let slopes = AXES.map(|axis| {
            let part: Vec<Complex64> = applied.iter().map(|field| field[axis].conj()).collect();
            space.basis.gradient(&part, space.grid.sides(cell))
        });
        for (point, (index, volume)) in points.enumerate() {
            let magnetisation = solved.magnetisation(index);
            let pull = |axis: usize| AXES.iter().map(|&k| (magnetisation[k] * slopes[axis][point][k]).re).sum();
            parts[body].add(volume, AXES.map(pull), IN_OTHER_FIELDS);
            parts[body].add(volume, cross(solved.current[index], applied[point]), IN_OTHER_FIELDS);
            // In a uniform field those terms are round-off themselves.
            let uniform = (squared(magnetisation) * squared(applied[point])).sqrt() / longest_side(layout.bounds);
            parts[body].negligible += 1e-9 * volume * uniform;
        }
    }
    whole(solved, &parts)
}

/// The force ½χH² on the surface of a weakly magnetic body, on the faces that it has in one filled cell.
fn on_weak_surface(solved: &Solved, place: usize) -> Force {
    let (grid, basis, mut force) = (solved.space.grid, &solved.space.basis, Force::default());
    let (cell, body) = grid.filled[place];
    let susceptibility = grid.layout.solids[body].permeability - 1.0;
    for (axis, side) in (0..6).map(|face| (face / 2, face % 2)).filter(|_| susceptibility != 0.0) {
        let image = grid.symmetry.mirror(axis).map(|mirror| mirror.bodies[body]);
        if grid.neighbour(cell, axis, side).map_or(image, |beyond| grid.body(beyond)) == Some(body) {
            continue;
        }
        let points = basis.points.iter().zip(solved.points(place)).zip(solved.space.volumes(cell));
        for ((_, index), volume) in points.filter(|((point, _), _)| point[axis] == side * basis.order) {
            let area = volume / (basis.weights[0] * grid.sides(cell)[axis]);
            let pressure = 0.5 * susceptibility * squared(solved.strength(index));
            force.add(area * pressure, with([0.0; 3], axis, [-1.0, 1.0][side]), IN_OTHER_FIELDS);
        }
    }
    force
}

/// The forces in N, from their parts in the solved part of the device.
pub(super) fn whole(solved: &Solved, parts: &[Force]) -> Vec<Force> {
    let grid = solved.space.grid;
    let scale = MU_0 * grid.layout.mean_factor();
    let force = |body: usize| {
        let copies = grid.symmetry.images().map(|image| {
            let Force { net, negligible } = parts[image.body(body)];
            Force { net: image.force(net).map(|part| scale * part), negligible: scale * negligible }
        });
        copies.fold(Force::default(), Force::plus)
    };
    (0..parts.len()).map(force).collect()
}

/// Whether all other bodies are far enough from this one for [`Surroundings`].
fn is_distant(solved: &Solved, probes: &Probes, body: usize) -> bool {
    let grid = solved.space.grid;
    let bounds = enclosing(grid.layout.solids[body].blocks.iter().copied());
    let others = grid.layout.solids.iter().enumerate().filter(|&(other, _)| other != body);
    let mut blocks = others.flat_map(|(_, solid)| &solid.blocks);
    blocks.all(|&block| distance(block, bounds) >= DISTANT * longest_side(bounds))
        && grid.symmetry.images().all(|image| {
            let folded = enclosing([bounds.map(|corner| image.point(corner))]);
            !probes.is_near_steel(folded, |other| image.body(other) != body)
        })
}

/// H of all other bodies, in the box round one. Their pull from afar would be lost in the stress of its own field.
struct Surroundings {
    bounds: Corners,
    basis: Basis,
    strengths: Vec<Phasor>,
}

impl Surroundings {
    fn new(solved: &Solved, probes: &Probes, body: usize) -> Self {
        let bounds = enclosing(solved.space.grid.layout.solids[body].blocks.iter().copied());
        let basis = Basis::new(DISTANT_ORDER);
        let place =
            |point: [usize; 3]| AXES.map(|axis| bounds[0][axis] + sides(bounds)[axis] * basis.nodes[point[axis]]);
        let strengths = basis.points.par_iter().map(|&point| probes.strength_of(place(point), |other| other != body));
        Self { bounds, strengths: strengths.collect(), basis }
    }

    fn at(&self, point: Vector) -> Phasor {
        let parts = AXES.map(|axis| (point[axis] - self.bounds[0][axis]) / sides(self.bounds)[axis]);
        self.basis.interpolate(&self.strengths, parts)
    }
}
