//! The points of quadrature in a solver's cells, with the solver's values there.
//!
//! A cell that is fitted to a curved surface belongs wholly to one side, although its straight edge may reach across.
//! Points in that sliver get the exact field of the cell's own side, continued linearly. A cell that a surface cuts
//! is divided, and each point goes to the side that it lies on. Beside a singular corner, cells are divided towards it.

use std::ops::Range;

use rayon::prelude::*;

use super::{Domain, Level, Sampler, Space};
use crate::cells::{Element, Part, Rule, Table};
use crate::error::require;
use crate::mesh::bounds;
use crate::vector::{Vector, difference, dot, length, scaled, sum};
use crate::{Mesh, Result};

/// A corner is on a surface if its level is below this part of the levels' range over the cell.
const ON_SURFACE: f64 = 0.01;
/// No point of a cell is further from the nearest corner than this part of its diagonal.
const REACH: f64 = 0.75;
/// A level departs from the linear one through a cell's corners by at most this many times what it does at the centre.
const BEND: f64 = 3.0;
/// In a mesh of more cells, the errors of those that are cut cancel well enough without dividing them.
const MOST_CELLS_TO_DIVIDE: usize = 50_000;
/// A mesh of fewer cells gets a rule of a higher degree, since the exact field may vary much over each.
const FEW_CELLS: usize = 2000;
const MOST_SINGULAR_PARTS: usize = 120;
const MOST_HALVINGS: usize = 16;
/// A row of a table that is nearer to an interface than this part of the domain's size may belong to either side.
const AMBIGUOUS: f64 = 1e-6;

/// What all the cells of a mesh share.
pub(super) struct Quadrature<'a> {
    mesh: &'a Mesh,
    domain: &'a Domain,
    steepness: Vec<f64>,
    /// For each surface, its level at each point of the mesh.
    levels: Vec<Vec<f32>>,
    /// The same for the distance from each singular place.
    distances: Vec<Vec<f32>>,
    /// For each element: its rule, the table of that, and the table for a cell that is cut.
    rules: Vec<(Rule, Table, Table)>,
}

/// The points of some cells, or some rows of a table, that lie in the domain.
#[derive(Default)]
pub(super) struct Samples {
    pub points: Vec<Vector>,
    pub weights: Vec<f64>,
    pub values: Vec<f64>,
    /// Runs of points that share their cell and their region: those two, and where the run ends.
    pub runs: Vec<(usize, usize, usize)>,
    /// The points whose exact value is continued from their own side, each with the point twice as far inside.
    continued: Vec<(usize, Vector)>,
    /// For each surface, the greatest level of a fitted face.
    pub sags: Vec<f64>,
    /// Where the solver's values are not finite.
    pub not_finite: Vec<Vector>,
}

/// How a cell lies to the surfaces, with a bit for each.
#[derive(Default)]
struct Position {
    sides: u32,
    /// It has an edge on the surface, and lies on one side.
    fitted: u32,
    /// It is near the surface, so that each point has a side of its own.
    loose: u32,
    is_cut: bool,
}

impl<'a> Quadrature<'a> {
    pub fn new(mesh: &'a Mesh, domain: &'a Domain) -> Self {
        let at_points = |level: &Level| {
            mesh.points.par_iter().with_min_len(4096).map(|point| level(*point) as f32).collect::<Vec<_>>()
        };
        let rules = mesh.elements.iter().map(|&element| {
            // The error is mostly of one degree above the element's, and is squared.
            let extra = if mesh.items() < FEW_CELLS { 2 } else { 0 };
            let (shape, degree) = (element.shape, 2 * element.order + 2 + extra);
            let (rule, mut parts) = (Rule::of_degree(shape, degree), vec![Part::WHOLE]);
            let halvings =
                if mesh.items() > MOST_CELLS_TO_DIVIDE || element.order > 4 { 0 } else { 4 - shape.dimension() };
            for _ in 0..halvings {
                parts = parts.iter().flat_map(|part| part.halved(shape)).collect();
            }
            let (plain, cut) = (Table::new(element, &rule), Table::new(element, &rule.on_each(&parts)));
            (rule, plain, cut)
        });
        let of_each = |levels: &[Level]| levels.iter().filter(|_| mesh.has_cells()).map(at_points).collect::<Vec<_>>();
        let (levels, distances) = (of_each(&domain.surfaces), of_each(&domain.singular));
        Self { mesh, domain, steepness: domain.steepness(), levels, distances, rules: rules.collect() }
    }

    pub fn samples(&self, items: Range<usize>) -> Samples {
        let mut samples = Samples { sags: vec![0.0; self.steepness.len()], ..Samples::default() };
        if self.mesh.has_cells() {
            let room = items.len() * self.rules[0].1.weights.len();
            (samples.points, samples.weights) = (Vec::with_capacity(room), Vec::with_capacity(room));
            samples.values.reserve(room * self.mesh.width);
            let mut scratch = Default::default();
            items.for_each(|cell| self.add_cell(cell, &mut scratch, &mut samples));
        } else {
            items.for_each(|row| self.add_row(row, &mut samples));
        }
        if self.domain.space == Space::Revolved {
            let weights = samples.weights.iter_mut().zip(&samples.points);
            weights.for_each(|(weight, point)| *weight *= Space::Revolved.weight(*point));
        }
        samples
    }

    fn add_row(&self, row: usize, samples: &mut Samples) {
        let (domain, point, values) = (self.domain, self.mesh.points[row], self.mesh.values_at(row));
        let Some(region) = domain.region(domain.sides(point)) else { return };
        let is_on = |(k, level): (usize, &Level)| level(point).abs() < AMBIGUOUS * domain.size() * self.steepness[k];
        let is_on_interface =
            domain.surfaces.iter().enumerate().any(|own| domain.within >> own.0 & 1 == 0 && is_on(own));
        if is_on_interface || domain.singular.iter().any(|distance| distance(point) < AMBIGUOUS * domain.size()) {
            return;
        }
        if values.iter().all(|value| value.is_finite()) {
            samples.points.push(point);
            samples.weights.push(1.0);
            samples.values.extend(values);
            samples.runs.push((row, region, samples.points.len()));
        } else if !domain.surfaces.iter().enumerate().any(is_on) {
            samples.not_finite.push(point);
        }
    }

    fn add_cell(&self, cell: usize, (nodes, values): &mut (Vec<Vector>, Vec<f64>), samples: &mut Samples) {
        let (mesh, corners) = (self.mesh, self.mesh.corners_of(cell));
        nodes.clear();
        nodes.extend(mesh.nodes_of(cell).iter().map(|&node| mesh.points[node as usize]));
        let [low, high] = bounds(nodes.iter().copied());
        let size = length(difference(high, low));
        let mut position = self.position(corners, size, &mut samples.sags);
        if self.domain.region(position.sides | position.loose).is_none() {
            return;
        }

        values.clear();
        match mesh.is_on_cells {
            true => values.extend(mesh.values_at(cell)),
            false => mesh.nodes_of(cell).iter().for_each(|&node| values.extend(mesh.values_at(node as usize))),
        }
        if !values.iter().all(|value| value.is_finite()) {
            // A grid may mark the nodes outside the domain in this way.
            let is_inside = |node: &&u32| self.domain.contains(mesh.points[**node as usize]);
            let is_whole =
                position.loose & self.domain.within == 0 || corners.iter().filter(is_inside).count() == corners.len();
            return samples.not_finite.extend(is_whole.then(|| scaled(0.5, sum(low, high))));
        }

        let (rule, plain, cut) = &self.rules[usize::from(mesh.kinds[cell])];
        let is_near =
            |distances: &Vec<f32>| corners.iter().any(|&node| f64::from(distances[node as usize]) < REACH * size);
        let graded = self.distances.iter().any(is_near).then(|| self.graded(mesh.element(cell), rule, nodes));
        let table = graded.as_ref().unwrap_or(if position.is_cut { cut } else { plain });
        if graded.is_none() && !position.is_cut && nodes.len() == corners.len() {
            self.settle(&mut position, corners, nodes, table.margin);
        }
        let first = samples.points.len();
        table.place(nodes, &mut samples.points, &mut samples.weights);
        match mesh.is_on_cells {
            true => table.weights.iter().for_each(|_| samples.values.extend(&*values)),
            false => table.interpolate(values, mesh.width, &mut samples.values),
        }
        match self.domain.region(position.sides) {
            Some(region) if (position.fitted & !1) | position.loose == 0 => {
                samples.runs.push((cell, region, samples.points.len()))
            }
            _ => self.sort_points(cell, first, &position, size, samples),
        }
    }

    fn position(&self, corners: &[u32], size: f64, sags: &mut [f64]) -> Position {
        let mut position = Position::default();
        for (k, levels) in self.levels.iter().enumerate() {
            let (own, bit) = (corners.iter().map(|&node| f64::from(levels[node as usize])), 1_u32 << k);
            let [low, high] = own.clone().fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], level| {
                [if level < low { level } else { low }, if level > high { level } else { high }]
            });
            let change = self.steepness[k] * size;
            // A box is convex, so a cell is inside it if its corners are.
            if low > REACH * change || high < -REACH * change || (k == 0 && high < 0.0) {
                position.sides |= if high < 0.0 { bit } else { 0 };
                continue;
            }
            let slack = (ON_SURFACE * (high - low)).max(1e-5 * change);
            let on = corners.iter().zip(own).filter(|(_, level)| level.abs() <= slack).map(|(node, _)| *node as usize);
            let (count, total) =
                on.fold((0, [0.0; 3]), |(count, total), node| (count + 1, sum(total, self.mesh.points[node])));
            let is_across = low < -slack && high > slack;
            if is_across || count < 2 {
                position.loose |= bit;
                position.is_cut |= is_across;
                continue;
            }
            let middle = self.domain.surfaces[k](scaled(1.0 / count as f64, total));
            position.fitted |= bit;
            position.sides |= if low < -slack || (high <= slack && middle <= 0.0) { bit } else { 0 };
            sags[k] = sags[k].max(middle.abs());
        }
        position
    }

    /// Clears the surfaces that bend too little over a straight cell to reach any of its points, which spares asking
    /// for each. Every corner has at least the share `margin` in each point.
    fn settle(&self, position: &mut Position, corners: &[u32], nodes: &[Vector], margin: f64) {
        let (near, share) = ((position.fitted & !1) | position.loose, 1.0 / corners.len() as f64);
        for k in (0..self.levels.len()).filter(|k| near >> k & 1 == 1) {
            let levels = corners.iter().map(|&node| f64::from(self.levels[k][node as usize]));
            let (total, centre) =
                (levels.clone().sum::<f64>(), scaled(share, nodes.iter().copied().fold([0.0; 3], sum)));
            let nearest = levels.map(|level| level * total.signum()).fold(f64::INFINITY, f64::min);
            let bend = (self.domain.surfaces[k](centre) - share * total).abs();
            if nearest + margin * (total.abs() - nearest / share) > BEND * bend {
                let (bit, rest) = (1 << k, !(1 << k));
                position.sides = position.sides & rest | if total < 0.0 { bit } else { 0 };
                (position.fitted, position.loose) = (position.fitted & rest, position.loose & rest);
            }
        }
    }

    /// Gives each of a cell's points, from `first` on, its region. Those outside the domain are dropped.
    fn sort_points(&self, cell: usize, first: usize, position: &Position, size: f64, samples: &mut Samples) {
        let (width, mut kept) = (self.mesh.width, first);
        for at in first..samples.points.len() {
            let (mut point, mut sides, mut further) = (samples.points[at], position.sides, None);
            let mut near = (position.fitted & !1) | position.loose;
            while near != 0 {
                let (k, bit) = (near.trailing_zeros() as usize, near & near.wrapping_neg());
                near ^= bit;
                let level = self.domain.surfaces[k](point);
                if position.loose & bit != 0 {
                    sides |= if level <= 0.0 { bit } else { 0 };
                } else if (level <= 0.0) != (sides & bit != 0) && further.is_none() {
                    let slope = self.domain.slope(k, point, 1e-4 * size);
                    let to_mirror = scaled(-2.0 * level / dot(slope, slope), slope);
                    if length(to_mirror) < size {
                        point = sum(point, to_mirror);
                        further = Some(sum(point, to_mirror));
                    }
                }
            }
            let Some(region) = self.domain.region(sides) else { continue };
            samples.continued.extend(further.map(|further| (kept, further)));
            (samples.points[kept], samples.weights[kept]) = (point, samples.weights[at]);
            if kept < at {
                samples.values.copy_within(at * width..(at + 1) * width, kept * width);
            }
            kept += 1;
            match samples.runs.last_mut() {
                Some(run) if (run.0, run.1) == (cell, region) => run.2 = kept,
                _ => samples.runs.push((cell, region, kept)),
            }
        }
        samples.points.truncate(kept);
        samples.weights.truncate(kept);
        samples.values.truncate(kept * width);
    }

    /// The table of a rule on parts that shrink towards the singular places.
    fn graded(&self, element: Element, rule: &Rule, nodes: &[Vector]) -> Table {
        let (shape, corners) = (element.shape, &nodes[..element.shape.corners()]);
        let is_near = |part: &Part| {
            let (reference, mut placed) = ([shape.centre(), [0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]], Vec::new());
            Table::at(Element::linear(shape), reference.map(|own| part.place(own))).place(
                corners,
                &mut placed,
                &mut Vec::new(),
            );
            let radius = placed.iter().map(|own| length(difference(*own, placed[0]))).fold(0.0, f64::max);
            self.domain.singular.iter().any(|distance| distance(placed[0]) < 1.2 * radius)
        };
        let (mut done, mut open) = (Vec::new(), vec![Part::WHOLE]);
        let most = if element.order > 4 { 1 << shape.dimension() } else { MOST_SINGULAR_PARTS };
        for _ in 0..MOST_HALVINGS {
            done.extend(open.extract_if(.., |part| !is_near(part)));
            if done.len() + (open.len() << shape.dimension()) > most {
                break;
            }
            open = open.iter().flat_map(|part| part.halved(shape)).collect();
        }
        Table::new(element, &rule.on_each(&[done, open].concat()))
    }
}

impl Samples {
    /// The values of an exact field, `width` for each point.
    pub fn of(&self, sampler: &Sampler, width: usize) -> Result<Vec<f64>> {
        let at = |points: &[Vector]| {
            let values = if points.is_empty() { Vec::new() } else { sampler(points)? };
            require!(values.len() == points.len() * width, "the exact field has not one value for each point");
            Ok(values)
        };
        let (mut values, further) =
            (at(&self.points)?, at(&self.continued.iter().map(|own| own.1).collect::<Vec<_>>())?);
        for ((at, _), further) in self.continued.iter().zip(further.chunks(width)) {
            values[at * width..].iter_mut().zip(further).for_each(|(value, further)| *value = 2.0 * *value - further);
        }
        Ok(values)
    }
}
