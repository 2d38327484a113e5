//! The flux through rectangles.

use num_complex::Complex64;

use super::grid::Index;
use super::solved::Solved;
use super::symmetry::Image;
use super::vectors::{AXES, Vector, indices, others, sides, with};
use crate::Result;
use crate::constants::MU_0;
use crate::error::require;
use crate::interface::{Corners, enclosing};
use crate::numerics::axis::locate;
use crate::numerics::quadrature::GaussRule;

/// A rectangle that is normal to one of the axes.
#[derive(Clone, Copy)]
pub(super) struct Section {
    corners: Corners,
    normal: usize,
}

impl Section {
    pub fn new(corners: Corners) -> Result<Self> {
        let corners = enclosing([corners]);
        let flat: Vec<usize> = AXES.into_iter().filter(|&axis| sides(corners)[axis] == 0.0).collect();
        require!(
            code: "section-not-flat",
            flat.len() == 1,
            "the corners {corners:?} of a section in sections_m must share exactly one coordinate"
        );
        Ok(Self { corners, normal: flat[0] })
    }

    pub fn area(&self) -> f64 {
        others(self.normal).iter().map(|&axis| sides(self.corners)[axis]).product()
    }

    /// The flux along the normal, in Wb.
    pub fn flux(&self, solved: &Solved) -> Complex64 {
        let symmetry = &solved.space.grid.symmetry;
        let at = self.corners[0][self.normal];
        let is_mirrored = symmetry.mirror(self.normal).is_some_and(|mirror| at < mirror.at);
        let part = |image: Image| {
            let mut corners = enclosing([self.corners.map(|corner| image.point(corner))]);
            for mirror in symmetry.mirrors.iter().filter(|mirror| mirror.axis != self.normal) {
                corners = corners.map(|corner| with(corner, mirror.axis, corner[mirror.axis].max(mirror.at)));
            }
            image.field([Self { corners, ..*self }.solved_flux(solved); 3])[self.normal]
        };
        MU_0 * symmetry.images().filter(|image| image.turns(self.normal) == is_mirrored).map(part).sum::<Complex64>()
    }

    /// Over μ₀, for a section of the solved part. In a plane of the grid the cells on its two sides give two values.
    /// The side on which the flux changes less counts more, since the other may hold a singular corner.
    fn solved_flux(&self, solved: &Solved) -> Complex64 {
        let (grid, at) = (solved.space.grid, self.corners[0][self.normal]);
        let [below, above] =
            [-1.0, 1.0].map(|side| locate(&grid.lines[self.normal], at + side * grid.layout.tolerance));
        if below.0 == above.0 {
            return self.in_layer(solved, above);
        }
        let [(below, below_change), (above, above_change)] = [below, above].map(|(layer, part)| {
            let flux = self.in_layer(solved, (layer, part));
            let [start, end] = [0, 1].map(|end| grid.lines[self.normal][layer + end]);
            let moved =
                Self { corners: self.corners.map(|corner| with(corner, self.normal, 0.5 * (start + end))), ..*self };
            (flux, (flux - moved.in_layer(solved, (layer, 0.5))).norm_sqr() + f64::MIN_POSITIVE)
        });
        below + (above - below) * (below_change / (below_change + above_change))
    }

    /// Over μ₀, where the section lies `part` of the way across a layer of cells.
    fn in_layer(&self, solved: &Solved, (layer, part): (usize, f64)) -> Complex64 {
        let (grid, basis, normal) = (solved.space.grid, &solved.space.basis, self.normal);
        let rule = GaussRule::new(basis.order + 2);
        let [first, last] = self.corners.map(|corner| AXES.map(|axis| locate(&grid.lines[axis], corner[axis]).0));
        let mut flux = Complex64::ZERO;
        for step in indices(with(AXES.map(|axis| last[axis] + 1 - first[axis]), normal, 1)) {
            let cell = with(AXES.map(|axis| first[axis] + step[axis]), normal, layer);
            let piece = self.within(grid.corners(cell), cell, grid.shape);
            let (start, sides) = (grid.corners(cell)[0], grid.sides(cell));
            let is_steel = grid.body(cell).is_some_and(|body| grid.layout.solids[body].is_magnetic());
            let weights = AXES.map(|axis| {
                if axis == normal {
                    return if is_steel { basis.values_of_lower_order(part) } else { basis.values(part) };
                }
                let within = piece.map(|corner| corner[axis].clamp(start[axis], start[axis] + sides[axis]));
                let mut integrals = vec![0.0; basis.order + 1];
                for (at, step) in rule.over(within[0], within[1]) {
                    let values = basis.values((at - start[axis]) / sides[axis]);
                    integrals.iter_mut().zip(values).for_each(|(integral, value)| *integral += step * value);
                }
                integrals
            });
            let field = match grid.place(cell) {
                Some(place) => solved.induction[solved.points(place)].to_vec(),
                None => {
                    flux += self.applied_flux(solved, piece);
                    solved.reaction(cell)
                }
            };
            if (-1e-3..1.001).contains(&part) {
                flux += basis.weighted_sum(&field, &weights)[normal];
            }
        }
        flux
    }

    /// The part of the section in a cell. The outermost cells take all that lies beyond them too.
    fn within(&self, corners: Corners, cell: Index, shape: Index) -> Corners {
        let clip = |at: f64, axis: usize| {
            let low = if cell[axis] == 0 { f64::NEG_INFINITY } else { corners[0][axis] };
            let high = if cell[axis] + 1 == shape[axis] { f64::INFINITY } else { corners[1][axis] };
            if axis == self.normal { at } else { at.clamp(low, high) }
        };
        self.corners.map(|corner| AXES.map(|axis| clip(corner[axis], axis)))
    }

    /// The flux of the sources over μ₀ through a piece of the section: the circulation of their vector potential.
    fn applied_flux(&self, solved: &Solved, [low, high]: Corners) -> Complex64 {
        let ([u, v], layout) = (others(self.normal), solved.space.grid.layout);
        let (rule, mut flux) = (GaussRule::new(4), Complex64::ZERO);
        let size = layout.device.coils.iter().map(|coil| coil.build_m.max(coil.height_m)).fold(f64::INFINITY, f64::min);
        let edges: [(Vector, usize, f64); 4] = [(low, u, 1.0), (high, v, 1.0), (high, u, -1.0), (low, v, -1.0)];
        for (corner, axis, sign) in edges.into_iter().filter(|_| high[u] > low[u] && high[v] > low[v]) {
            // The grid does not follow the coils, whose field may change within one cell of air.
            let pieces = ((high[axis] - low[axis]) / size).ceil().clamp(1.0, 16.0);
            let end = |piece: usize| low[axis] + (high[axis] - low[axis]) * piece as f64 / pieces;
            for (at, step) in (0..pieces as usize).flat_map(|piece| rule.over(end(piece), end(piece + 1))) {
                for source in &layout.sources {
                    flux +=
                        sign * step * source.amplitude * source.shape.potentials(with(corner, axis, at)).vector[axis];
                }
            }
        }
        flux
    }
}
