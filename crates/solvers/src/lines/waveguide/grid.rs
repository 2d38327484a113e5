//! The staggered polar grid on the unit disc, and its difference operators.
//!
//! Levels are half a radial step apart, from the axis (0) to the wall. Inwards from the wall they hold in turn a ring
//! of nodes, at whole angular steps, and a ring of cell centres, between them; the axis is one node or one cell.
//! Nodes and centres are both called sites. Each level between axis and wall also holds a ring of the cells' faces:
//! arcs with M_r between its nodes, or spokes with M_θ between its centres. M_r and curl M are zero on the wall.

use std::f64::consts::{PI, TAU};
use std::ops::Range;

use super::declaration::Family;

#[derive(Clone, Copy, Debug)]
pub(super) struct Grid {
    /// The level of the wall: twice the number of radial steps.
    pub wall: usize,
    pub sectors: usize,
}

impl Grid {
    pub fn radial_step(self) -> f64 {
        2.0 / self.wall as f64
    }

    pub fn angular_step(self) -> f64 {
        TAU / self.sectors as f64
    }

    pub fn radius(self, level: usize) -> f64 {
        level as f64 / self.wall as f64
    }

    /// The number of unknowns. They are stored ring by ring, from level 1.
    pub fn faces(self) -> usize {
        (self.wall - 1) * self.sectors
    }

    /// The length of a potential, which has room for every site.
    pub fn sites(self) -> usize {
        1 + self.wall * self.sectors
    }

    pub fn faces_at(self, level: usize) -> Range<usize> {
        (level - 1) * self.sectors..level * self.sectors
    }

    pub fn sites_at(self, level: usize) -> Range<usize> {
        if level == 0 { 0..1 } else { 1 + (level - 1) * self.sectors..1 + level * self.sectors }
    }

    /// The polar component on the faces of a level: 0 for M_r, 1 for M_θ.
    pub fn component(self, level: usize) -> usize {
        (self.wall - level) % 2
    }

    pub fn face_angle(self, component: usize, sector: usize) -> f64 {
        (sector as f64 + if component == 0 { 0.5 } else { 0.0 }) * self.angular_step()
    }

    /// The levels at which ψ is free, from the wall inwards: cell centres for TE, and inner nodes for TM.
    pub fn potential_levels(self, family: Family) -> impl Iterator<Item = usize> {
        (0..self.wall - usize::from(family == Family::Tm)).rev().step_by(2)
    }

    /// The area that one site or face of a level stands for.
    pub fn area(self, level: usize) -> f64 {
        match level {
            0 => PI * self.radius(1).powi(2),
            _ => self.radius(level) * self.radial_step() * self.angular_step(),
        }
    }

    /// ∫ a·b dA for two vectors on the faces.
    pub fn inner_product(self, a: &[f64], b: &[f64]) -> f64 {
        let rings = a.chunks(self.sectors).zip(b.chunks(self.sectors)).zip(1..);
        rings.map(|((a, b), level)| self.area(level) * a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>()).sum()
    }

    pub fn norm(self, current: &[f64]) -> f64 {
        self.inner_product(current, current).sqrt()
    }

    pub fn normalised(self, mut current: Vec<f64>) -> Vec<f64> {
        let scale = 1.0 / self.norm(&current);
        current.iter_mut().for_each(|value| *value *= scale);
        current
    }

    /// M on the faces: ∇ψ for TE, and ẑ × ∇ψ for TM. Each meets its family's constraint exactly.
    pub fn current_of(self, family: Family, potential: &[f64]) -> Vec<f64> {
        let mut current = vec![0.0; self.faces()];
        self.for_each_difference(family, |face, [from, to], per_length, _| {
            current[face] = (potential[to] - potential[from]) * per_length;
        });
        current
    }

    /// The adjoint of [`Self::current_of`]: −div M in the cells for TE, and −curl M at the inner nodes for TM.
    pub fn source_of(self, family: Family, current: &[f64]) -> Vec<f64> {
        let mut source = vec![0.0; self.sites()];
        self.for_each_difference(family, |face, [from, to], per_length, area| {
            let flux = current[face] * per_length * area;
            source[to] += flux;
            source[from] -= flux;
        });
        for level in self.potential_levels(family) {
            let per_area = 1.0 / self.area(level);
            source[self.sites_at(level)].iter_mut().for_each(|value| *value *= per_area);
        }
        source[self.sites_at(self.wall)].fill(0.0);
        source
    }

    /// The potential `profile(level) · cos nθ`.
    pub fn harmonic(self, family: Family, order: usize, profile: impl IntoIterator<Item = (usize, f64)>) -> Vec<f64> {
        let half_steps = (0..self.sectors).map(|sector| 2 * sector + usize::from(family == Family::Te));
        let phases = half_steps.map(|half| (order * half % (2 * self.sectors)) as f64 * 0.5 * self.angular_step());
        // The cosine of the shortest wave vanishes at every cell centre.
        let wave = if 2 * order == self.sectors && family == Family::Te { f64::sin } else { f64::cos };
        let around: Vec<f64> = phases.map(wave).collect();
        let mut potential = vec![0.0; self.sites()];
        for (level, value) in profile {
            potential[self.sites_at(level)].iter_mut().zip(&around).for_each(|(site, wave)| *site = value * wave);
        }
        potential
    }

    /// Gives each face, the two sites whose difference in ψ is its M, one over their distance, and its area.
    fn for_each_difference(self, family: Family, mut visit: impl FnMut(usize, [usize; 2], f64, f64)) {
        for level in 1..self.wall {
            let (area, faces) = (self.area(level), self.faces_at(level).enumerate());
            if (self.component(level) == 0) == (family == Family::Te) {
                let (inner, outer) = (self.sites_at(level - 1).start, self.sites_at(level + 1).start);
                let (stride, per_length) = (usize::from(level > 1), 1.0 / self.radial_step());
                faces.for_each(|(at, face)| visit(face, [inner + stride * at, outer + at], per_length, area));
            } else {
                let (ring, last) = (self.sites_at(level).start, self.sectors - 1);
                let per_length = 1.0 / (self.radius(level) * self.angular_step());
                for (at, face) in faces {
                    let from = match family {
                        Family::Te => at.checked_sub(1).unwrap_or(last),
                        Family::Tm if at == last => 0,
                        Family::Tm => at + 1,
                    };
                    visit(face, [ring + from, ring + at], per_length, area);
                }
            }
        }
    }
}

/// The family whose [`Grid::source_of`] must vanish for the modes of `family`.
pub(super) fn constraint_on(family: Family) -> Family {
    match family {
        Family::Te => Family::Tm,
        Family::Tm => Family::Te,
    }
}
