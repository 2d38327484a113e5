//! The sources' field at the points of cells. The equations need it only in the bodies.

use std::collections::HashMap;

use num_complex::Complex64;
use rayon::prelude::*;

use super::grid::{Index, node_at};
use super::space::Space;
use super::vectors::{AXES, NO_FIELD, Phasor, Vector, middle, plus, times, with};
use crate::magnetism::Potentials;
use crate::numerics::vector::difference;

/// Each list has an entry for each point of each filled cell.
pub(super) struct Applied {
    /// For each source at unit amplitude, H as the equations take it and A/μ₀.
    ///
    /// In steel, this H is the gradient of the interpolated scalar potential. The steel's own field can cancel that
    /// exactly, so a high permeability magnifies no error of the interpolation.
    pub each: Vec<Vec<[Vector; 2]>>,
    /// The sums of those over the sources.
    pub strength: Vec<Phasor>,
    pub vector_potential: Vec<Phasor>,
    /// H of all sources, not interpolated.
    pub exact: Vec<Phasor>,
}

impl Applied {
    pub fn new(space: &Space) -> Self {
        Self::moved(space, [0.0; 3])
    }

    /// With every source moved by `step`.
    pub fn moved(space: &Space, step: Vector) -> Self {
        let (grid, basis) = (space.grid, &space.basis);
        // Neighbouring cells share nodes, and each is sampled once.
        let (mut positions, mut numbers) = (Vec::new(), HashMap::new());
        let nodes =
            grid.filled.iter().flat_map(|(cell, _)| basis.points.iter().map(|&p| node_at(*cell, p, basis.order)));
        let number = |node| {
            *numbers.entry(node).or_insert_with(|| {
                positions.push(difference(space.position(node), step));
                positions.len() - 1
            })
        };
        let samples_of_points: Vec<usize> = nodes.map(number).collect();

        let [strength, vector_potential, exact] = [(); 3].map(|()| vec![NO_FIELD; samples_of_points.len()]);
        let mut applied = Self { each: Vec::new(), strength, vector_potential, exact };
        for source in &grid.layout.sources {
            let samples: Vec<Potentials> = positions.par_iter().map(|&at| source.shape.potentials(at)).collect();
            let mut own = Vec::with_capacity(samples_of_points.len());
            for (&(cell, body), numbers) in grid.filled.iter().zip(samples_of_points.chunks(basis.points.len())) {
                let inside = difference(middle(grid.corners(cell)), step);
                let scalar = |&number: &usize| samples[number].scalar + source.shape.rise(positions[number], inside);
                let strengths = if grid.layout.solids[body].is_magnetic() {
                    basis.gradient(&numbers.iter().map(scalar).collect::<Vec<_>>(), grid.sides(cell))
                } else {
                    numbers.iter().map(|&number| samples[number].strength).collect()
                };
                own.extend(strengths.into_iter().zip(numbers).map(|(field, &number)| [field, samples[number].vector]));
            }
            add(&mut applied.strength, source.amplitude, own.iter().map(|fields| fields[0]));
            add(&mut applied.vector_potential, source.amplitude, own.iter().map(|fields| fields[1]));
            add(&mut applied.exact, source.amplitude, samples_of_points.iter().map(|&number| samples[number].strength));
            applied.each.push(own);
        }
        applied
    }
}

/// H of the sources at the points of one cell of air, each found when it is first asked for.
pub(super) struct AppliedInAir<'a> {
    space: &'a Space<'a>,
    cell: Index,
    /// Along an axis on which the cell is thin beside its distance from the coils, a straight line is close enough.
    is_thin: [bool; 3],
    found: Vec<Option<Phasor>>,
}

impl<'a> AppliedInAir<'a> {
    pub fn new(space: &'a Space<'a>, cell: Index) -> Self {
        let clearances = space.grid.layout.windings().map(|(_, winding)| winding.clearance(space.grid.corners(cell)));
        let clearance = clearances.fold(f64::INFINITY, f64::min);
        let is_thin = space.grid.sides(cell).map(|side| side < 0.08 * clearance);
        Self { space, cell, is_thin, found: vec![None; space.basis.points.len()] }
    }

    pub fn at(&mut self, point: Index) -> Phasor {
        let (space, order) = (self.space, self.space.basis.order);
        if let Some(axis) = AXES.into_iter().find(|&axis| self.is_thin[axis] && !point[axis].is_multiple_of(order)) {
            let [start, end] = [0, order].map(|end| self.at(with(point, axis, end)));
            return AXES.map(|part| start[part] + space.basis.nodes[point[axis]] * (end[part] - start[part]));
        }
        let find = || space.grid.layout.applied(space.position(node_at(self.cell, point, order)));
        *self.found[space.basis.number(point)].get_or_insert_with(find)
    }
}

fn add(sums: &mut [Phasor], amplitude: Complex64, fields: impl Iterator<Item = Vector>) {
    sums.iter_mut().zip(fields).for_each(|(sum, field)| *sum = plus(*sum, times(amplitude, field)));
}
