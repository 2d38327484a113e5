//! The linear equations of the bodies, with the air round them replaced by a rough stand-in.
//!
//! The field is Hₛ + H, where Hₛ is the sources'. For every shape function H′, whose curl is J′,
//! ∫H·H′ dV + ∫M·H′ dV + ∫J·J′/(jωμ₀σ) dV + ∫Aₛ·J′/μ₀ dV = 0, with the magnetisation M = B/μ₀ − Hₛ − H.

use num_complex::Complex64;

use super::applied::Applied;
use super::grid::{Index, node_at};
use super::solid::Solid;
use super::space::{Element, Space};
use super::tangent::Tangent;
use super::vectors::{AXES, length, minus, others, sides};
use crate::constants::MU_0;

/// The stand-in takes the potential as falling to zero within this part of the geometric mean of a face's width and
/// the bodies' diagonal. It must serve for fields of every scale between those two. It changes only the speed.
const STAND_IN_REACH: f64 = 0.2;

/// The entries of one triangle of a symmetric matrix. Those at the same place add up.
#[derive(Default)]
pub(super) struct Entries<T> {
    pub places: Vec<[u32; 2]>,
    pub values: Vec<T>,
}

/// The matrix of one cell, which remembers the entries that were touched. So its pattern does not depend on values.
struct Local {
    size: usize,
    values: Vec<Option<Complex64>>,
}

impl Local {
    fn new(size: usize) -> Self {
        Self { size, values: vec![None; size * size] }
    }

    /// Adds `weight` times the product of a sum of terms with itself. Unknowns beyond the size are left out.
    fn add_square(&mut self, row: &[(usize, f64)], weight: Complex64) {
        for &(i, first) in row.iter().filter(|term| term.0 < self.size) {
            for &(j, second) in row.iter().filter(|term| term.0 <= i) {
                *self.values[i * self.size + j].get_or_insert_default() += weight * (first * second);
            }
        }
    }

    fn store<T>(&self, element: &Element, entries: &mut Entries<T>, convert: impl Fn(Complex64) -> T) {
        for (i, row) in self.values.chunks(self.size.max(1)).enumerate() {
            for (j, value) in row[..=i].iter().enumerate().filter_map(|(j, value)| Some((j, (*value)?))) {
                entries.places.push([i, j].map(|local| element.unknowns[local] as u32));
                entries.values.push(convert(value));
            }
        }
    }
}

/// The matrix and the load, with one of `tangents` for each point of each filled cell.
pub(super) fn assemble(space: &Space, applied: &Applied, tangents: &[Tangent]) -> (Entries<Complex64>, Vec<Complex64>) {
    let (layout, points) = (space.grid.layout, space.basis.points.len());
    let (mut entries, mut load) = (Entries::default(), vec![Complex64::ZERO; space.count()]);
    let mut along_field = Vec::new();
    for (place, &cell) in space.cells.iter().enumerate() {
        let (element, solid) = (space.element(cell), space.grid.body(cell).map(|body| &layout.solids[body]));
        let mut local = Local::new(element.unknowns.len());
        for (point, volume) in space.volumes(cell).enumerate() {
            let (index, rows) = (place * points + point, element.strength(point));
            let tangent = tangents.get(index).copied().unwrap_or(Tangent::linear(1.0));
            rows.iter().zip(tangent.permeability).for_each(|(row, part)| local.add_square(row, volume * part));
            let Some(solid) = solid else { continue };
            if solid.steel.is_some() && solid.wall.is_none() {
                along_field.clear();
                for (row, share) in rows.iter().zip(tangent.direction) {
                    along_field.extend(row.iter().map(|&(local, factor)| (local, share * factor)));
                }
                local.add_square(&along_field, (volume * tangent.extra).into());
            }
            add_load(&element, Point { point, index, volume, solid, tangent: &tangent }, applied, &mut load);
            if solid.conducts() {
                let weight = Complex64::new(0.0, -volume / (layout.angular_frequency * MU_0 * solid.conductivity));
                element.current(point).iter().for_each(|row| local.add_square(row, weight));
            }
        }
        add_surface(space, cell, &mut local);
        local.store(&element, &mut entries, |value| value);
    }
    (entries, load)
}

/// The load alone, for each of several applied fields.
pub(super) fn loads(space: &Space, applied: &[Applied], tangents: &[Tangent]) -> Vec<Vec<Complex64>> {
    let mut loads = vec![vec![Complex64::ZERO; space.count()]; applied.len()];
    for (place, &(cell, body)) in space.grid.filled.iter().enumerate() {
        let (element, solid) = (space.element(cell), &space.grid.layout.solids[body]);
        for (applied, load) in applied.iter().zip(&mut loads) {
            for (point, volume) in space.volumes(cell).enumerate() {
                let index = place * space.basis.points.len() + point;
                add_load(&element, Point { point, index, volume, solid, tangent: &tangents[index] }, applied, load);
            }
        }
    }
    loads
}

/// A point of a filled cell, with its place in that cell and among the points of all.
struct Point<'a> {
    point: usize,
    index: usize,
    volume: f64,
    solid: &'a Solid,
    tangent: &'a Tangent,
}

fn add_load(element: &Element, at: Point, applied: &Applied, load: &mut [Complex64]) {
    let Point { point, index, volume, solid, tangent } = at;
    if solid.is_magnetised() {
        let magnetisation = minus(tangent.induction(applied.strength[index]), applied.strength[index]);
        element.project(element.strength(point), magnetisation.map(|part| -volume * part), load);
    }
    if solid.conducts() {
        element.project(element.current(point), applied.vector_potential[index].map(|a| -volume * a), load);
    }
}

/// The part of that matrix which stands for empty space: ∫∇φ·∇φ′ dV in the cells, and the term on their surface.
pub(super) fn stand_in(space: &Space) -> Entries<f64> {
    let mut entries = Entries::default();
    for &cell in &space.cells {
        let element = space.element(cell);
        let mut local = Local::new(element.node_count);
        for (point, volume) in space.volumes(cell).enumerate() {
            element.strength(point).iter().for_each(|row| local.add_square(row, volume.into()));
        }
        add_surface(space, cell, &mut local);
        local.store(&element, &mut entries, |value| value.re);
    }
    entries
}

/// Adds ∮φ·φ′/reach dS on the faces of a cell beyond which there are no unknowns.
fn add_surface(space: &Space, cell: Index, local: &mut Local) {
    let (grid, basis) = (space.grid, &space.basis);
    for (axis, side) in AXES.into_iter().flat_map(|axis| [(axis, 0), (axis, 1)]) {
        if grid.neighbour(cell, axis, side).is_none_or(|beyond| space.place(beyond).is_some()) {
            continue;
        }
        let narrowest = others(axis).map(|along| grid.sides(cell)[along]).into_iter().fold(f64::INFINITY, f64::min);
        let reach = STAND_IN_REACH * (narrowest * length(sides(grid.layout.bounds))).sqrt();
        let is_free = |point: Index| !grid.is_fixed(node_at(cell, point, basis.order), basis.order);
        let free = basis.points.iter().zip(space.volumes(cell)).filter(|(point, _)| is_free(**point));
        for (node, (_, volume)) in free.enumerate().filter(|(_, (point, _))| point[axis] == side * basis.order) {
            local.add_square(&[(node, 1.0)], (volume / (basis.weights[0] * grid.sides(cell)[axis] * reach)).into());
        }
    }
}

impl Entries<f64> {
    pub fn times(&self, vector: &[Complex64]) -> Vec<Complex64> {
        let mut product = vec![Complex64::ZERO; vector.len()];
        for (place, value) in self.places.iter().zip(&self.values) {
            let [i, j] = place.map(|index| index as usize);
            product[i] += value * vector[j];
            if i != j {
                product[j] += value * vector[i];
            }
        }
        product
    }
}
