//! The field for elements of one order, and the losses and linkages that follow from it.

use std::ops::Range;

use num_complex::Complex64;

use super::applied::Applied;
use super::coils::Linkage;
use super::coupling::Coupling;
use super::cuts::Cuts;
use super::grid::{Grid, Index, node_at};
use super::saturation;
use super::sheets::{self, Sheet};
use super::space::Space;
use super::tangent::linear_laws;
use super::vectors::{Phasor, Vector, along, flat, minus, plus, real, squared};
use crate::Result;
use crate::constants::MU_0;

/// By how much the mismatch between the bodies and the air must shrink, where all materials are linear.
const REDUCTION: f64 = 1e-6;
/// The iteration for a surface impedance converges more slowly than Newton's, so it must end at a smaller change.
const SHEETS_PER_NEWTON: f64 = 0.25;

#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub bytes: f64,
    pub newton_steps: usize,
    /// The change of B, in the mean square, at which Newton's method ends.
    pub newton_change: f64,
}

pub(super) struct Solved<'a> {
    pub space: Space<'a>,
    pub applied: Applied,
    /// The bodies' own H, at each point of each cell of the space.
    reaction: Vec<Phasor>,
    /// B/μ₀ and J, at each point of each filled cell.
    pub induction: Vec<Phasor>,
    pub current: Vec<Phasor>,
    /// The surface of the saturating conductors.
    pub sheets: Vec<Sheet>,
    /// The real and the imaginary part of −φ at every node. A part that is zero is empty.
    potential: [Vec<f64>; 2],
}

impl<'a> Solved<'a> {
    /// The iteration for saturating steel starts from `coarser`.
    pub fn new(
        grid: &'a Grid<'a>,
        cuts: &'a Cuts,
        order: usize,
        limits: &Limits,
        coarser: Option<&Self>,
    ) -> Result<Self> {
        let for_matrix = grid.memory_for_matrix(order, limits.bytes)?;
        let space = Space::new(grid, cuts, order);
        let applied = Applied::new(&space);
        let mut coupling = Coupling::new(&space, &applied, for_matrix)?;
        let (state, tangents, sheets) = if !grid.layout.saturates() {
            let tangents = linear_laws(&space);
            (coupling.solve(&tangents, None, REDUCTION)?, tangents, Vec::new())
        } else if grid.layout.angular_frequency > 0.0 {
            let guess = coarser.map(|coarser| coarser.carried_to(&space, |index| coarser.strength(index)));
            sheets::solve(&mut coupling, guess, limits.newton_steps, SHEETS_PER_NEWTON * limits.newton_change)?
        } else {
            let guess = coarser.map(|coarser| coarser.carried_to(&space, |index| coarser.induction[index]));
            let guess = guess.map(|guess| guess.into_iter().map(real).collect());
            let (state, tangents) = saturation::solve(&mut coupling, guess, limits.newton_steps, limits.newton_change)?;
            (state, tangents, Vec::new())
        };
        let potential = coupling.air.potential_everywhere(&state.charges);
        drop(coupling);

        let (mut reaction, mut current) = (Vec::new(), Vec::new());
        for element in space.cells.iter().map(|&cell| space.element(cell)) {
            for point in 0..space.basis.points.len() {
                reaction.push(element.evaluate(element.strength(point), &state.unknowns));
                current.push(element.evaluate(element.current(point), &state.unknowns));
            }
        }
        current.truncate(tangents.len());
        let strengths = reaction.iter().zip(&applied.strength).map(|(&own, &applied)| plus(own, applied));
        let induction = tangents.iter().zip(strengths).map(|(tangent, strength)| tangent.induction(strength)).collect();
        Ok(Self { space, applied, reaction, induction, current, sheets, potential })
    }

    /// A field in the filled cells, at the points of another space on the same grid.
    fn carried_to(&self, other: &Space, field: impl Fn(usize) -> Phasor) -> Vec<Phasor> {
        let field: Vec<Phasor> = (0..self.induction.len()).map(field).collect();
        let basis = &self.space.basis;
        let weights = |point: &Index| point.map(|node| basis.values(other.basis.nodes[node]));
        let weights: Vec<_> = other.basis.points.iter().map(weights).collect();
        let cells = field.chunks(basis.points.len());
        cells.flat_map(|cell| weights.iter().map(|weights| basis.weighted_sum(cell, weights))).collect()
    }

    /// Where the points of the cell at this place are in the lists of points.
    pub fn points(&self, place: usize) -> Range<usize> {
        let count = self.space.basis.points.len();
        place * count..(place + 1) * count
    }

    /// Each point of each filled cell: its place in the lists, its body and its volume.
    pub fn filled_points(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        let points = |&(cell, body): &(Index, usize)| self.space.volumes(cell).map(move |volume| (body, volume));
        self.space.grid.filled.iter().flat_map(points).enumerate().map(|(index, (body, volume))| (index, body, volume))
    }

    pub fn strength(&self, index: usize) -> Phasor {
        plus(self.reaction[index], self.applied.strength[index])
    }

    pub fn magnetisation(&self, index: usize) -> Phasor {
        minus(self.induction[index], self.strength(index))
    }

    /// The bodies' own H at the points of any cell.
    pub fn reaction(&self, cell: Index) -> Vec<Phasor> {
        let Space { basis, grid, lattice, .. } = &self.space;
        if let Some(place) = self.space.place(cell) {
            return self.reaction[self.points(place)].to_vec();
        }
        let value = |&point: &Index| {
            let node = flat(node_at(cell, point, basis.order), *lattice);
            let [real, imaginary] = self.potential.each_ref().map(|part| part.get(node).copied().unwrap_or(0.0));
            -Complex64::new(real, imaginary)
        };
        basis.gradient(&basis.points.iter().map(value).collect::<Vec<_>>(), grid.sides(cell))
    }

    /// W/m³ at a point of a body.
    pub fn loss_density(&self, index: usize, body: usize) -> f64 {
        let layout = self.space.grid.layout;
        let solid = &layout.solids[body];
        if solid.has_surface_impedance {
            let lag: f64 = self.strength(index).iter().zip(self.induction[index]).map(|(h, b)| (h * b.conj()).im).sum();
            return 0.5 * layout.angular_frequency * MU_0 * lag;
        }
        if solid.conducts() { 0.5 * squared(self.current[index]) / solid.conductivity } else { 0.0 }
    }

    /// The loss of each body, in W.
    pub fn losses(&self) -> Vec<f64> {
        let grid = self.space.grid;
        let mut parts = vec![0.0; grid.layout.solids.len()];
        self.filled_points().for_each(|(index, body, volume)| parts[body] += volume * self.loss_density(index, body));
        (0..parts.len()).map(|body| grid.symmetry.images().map(|image| parts[image.body(body)]).sum()).collect()
    }

    /// The flux that the bodies send through one mean turn of each coil, in Wb. By reciprocity it is ∫(A·J + B·M) dV,
    /// with A and B those of one ampere-turn in that coil.
    pub fn linkages(&self) -> Vec<Linkage> {
        let (grid, coils) = (self.space.grid, self.space.grid.layout.device.coils.len());
        let part = |fields: &Vec<[Vector; 2]>| {
            let add = |sum: Linkage, (index, _, volume): (usize, usize, f64)| {
                let [strength, potential] = fields[index];
                let term = along(self.current[index], potential) + along(self.magnetisation(index), strength);
                Linkage {
                    flux: sum.flux + MU_0 * volume * term,
                    gross: sum.gross + MU_0 * volume * term.l1_norm(),
                    ..sum
                }
            };
            self.filled_points().fold(Linkage::default(), add)
        };
        let parts: Vec<Linkage> = self.applied.each[..coils].iter().map(part).collect();
        let whole = |coil| {
            let images = grid.symmetry.images().map(|image| image.coil(coil));
            images.fold(Linkage::default(), |sum, (at, sign)| sum.plus(sign.into(), parts[at]))
        };
        (0..coils).map(whole).collect()
    }
}
