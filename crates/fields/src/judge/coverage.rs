//! How much of the domain a file covers, found by looking for its cells at points that are spread over the domain.

use std::f64::consts::TAU;

use super::lattice::Lattice;
use super::{Comparison, Domain, Exact, Freedom, Space};
use crate::error::require;
use crate::vector::Vector;
use crate::{Mesh, Result};

const PROBES: usize = 40_000;
/// A straight face leaves a sliver beside a curved surface. It is at most this many times as deep as the face's centre.
const SLIVER: f64 = 1.6;
/// The least and the most that is allowed for that depth, as parts of the domain's size.
const SLIVER_DEPTHS: [f64; 2] = [1e-3, 0.06];
/// A row of a table covers this many times the mean distance between rows.
const ROW_REACH: f64 = 1.3;
/// The least and the most that it covers, as parts of the domain's size.
const ROW_REACHES: [f64; 2] = [0.025, 0.08];
const MOST_TURNS: usize = 360;

/// What makes the whole field of the part that a file holds.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Symmetry {
    /// The axes whose coordinate may change its sign.
    pub mirrors: Vec<usize>,
    /// How many equal sectors lie round the z axis; 0 if that is not stated.
    pub sectors: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct Coverage {
    /// The part of the domain's area or volume that is covered.
    pub share: f64,
    /// A point that is not, amid the others.
    pub gap: Option<Vector>,
}

impl Symmetry {
    /// Each way to move the file's part onto another, as signs and then an angle about z.
    fn images(&self) -> impl Iterator<Item = impl Fn(Vector) -> Vector + Copy> {
        let signs = (0..8_usize).filter(|&bits| (0..3_usize).all(|k| bits >> k & 1 == 0 || self.mirrors.contains(&k)));
        let sectors = self.sectors.max(1);
        signs.flat_map(move |bits: usize| {
            (0..sectors).map(move |sector| {
                let (sin, cos) = (TAU * sector as f64 / sectors as f64).sin_cos();
                let signs = [0, 1, 2].map(|k| if bits >> k & 1 == 1 { -1.0 } else { 1.0 });
                move |point: Vector| {
                    let [x, y, z] = [0, 1, 2].map(|k| signs[k] * point[k]);
                    [cos * x - sin * y, sin * x + cos * y, z]
                }
            })
        })
    }

    /// Refuses a symmetry that the domain or the size of the exact field does not have.
    pub fn check(&self, domain: &Domain, exact: &Exact) -> Result<()> {
        require!(self.sectors <= MOST_TURNS, "a symmetry has at most {MOST_TURNS} sectors");
        if *self == Self::default() {
            return Ok(());
        }
        let points = domain.spread(48);
        let sizes = |points: &[Vector]| -> Result<Vec<f64>> {
            let values = (exact.sampler)(points)?;
            Ok(values.chunks(exact.kind.width()).map(|own| own.iter().map(|x| x * x).sum::<f64>().sqrt()).collect())
        };
        let own = sizes(&points)?;
        let peak = own.iter().copied().fold(0.0, f64::max);
        for image in self.images().skip(1) {
            let moved: Vec<Vector> = points.iter().map(|point| image(*point)).collect();
            // A mode of a degenerate pair may be turned any way.
            let is_free = exact.freedom == Freedom::Factor && exact.partner.is_some();
            require!(
                moved.iter().all(|point| domain.contains(*point))
                    && (is_free || sizes(&moved)?.iter().zip(&own).all(|(a, b)| (a - b).abs() <= 1e-6 * peak)),
                "the problem does not have the symmetry that is stated"
            );
        }
        Ok(())
    }
}

/// Whether a section can stand for the whole, because the exact field has one size all round the axis.
pub fn is_section_enough(domain: &Domain, exact: &Exact) -> bool {
    domain.space != Space::Revolved || Symmetry { mirrors: Vec::new(), sectors: 3 }.check(domain, exact).is_ok()
}

pub fn coverage(mesh: &Mesh, domain: &Domain, comparison: &Comparison, symmetry: &Symmetry) -> Result<Coverage> {
    let (axes, size) = (domain.space.axes(), domain.size());
    let lattice = Lattice::new(domain.bounds, axes, PROBES, true);
    let inside: Vec<usize> = (0..lattice.points.len()).filter(|&k| domain.contains(lattice.points[k])).collect();
    require!(!inside.is_empty(), "with these inputs the field's domain is empty");

    let mut found = vec![None; lattice.points.len()];
    let mut images =
        symmetry.images().filter(|image| domain.space != Space::Revolved || image([1.0, 0.0, 0.0])[0] == 1.0);
    if mesh.has_cells() {
        images.try_for_each(|image| lattice.locate(mesh, image, &mut found))?;
    } else {
        let rows: Vec<usize> = (0..mesh.items()).filter(|&row| !comparison.errors[row].is_nan()).collect();
        let images: Vec<_> = images.collect();
        let spacing =
            lattice.side() * (inside.len() as f64 / (rows.len() * images.len()) as f64).powf(1.0 / axes.len() as f64);
        let radius =
            (ROW_REACH * spacing).max(2.0 * lattice.side()).clamp(ROW_REACHES[0] * size, ROW_REACHES[1] * size);
        found = lattice.nearest(
            images.iter().flat_map(|image| rows.iter().map(move |&row| (row, image(mesh.points[row])))),
            radius,
        );
    }

    let depths = domain.steepness().into_iter().zip(&comparison.sags);
    let depths: Vec<f64> = depths
        .map(|(steepness, sag)| {
            let [least, most] = SLIVER_DEPTHS.map(|part| part * size * steepness);
            (SLIVER * sag).max(least).min(most)
        })
        .collect();
    let is_in_sliver =
        |point: Vector| domain.surfaces.iter().zip(&depths).skip(1).any(|(level, depth)| level(point).abs() < *depth);
    let (mut covered, mut missing, mut gaps) = (0.0, 0.0, Vec::new());
    for (point, is_found) in inside.into_iter().map(|k| (lattice.points[k], found[k].is_some())) {
        if is_found {
            covered += domain.space.weight(point);
        } else if !is_in_sliver(point) {
            missing += domain.space.weight(point);
            gaps.push(point);
        }
    }
    let share = if covered > 0.0 { covered / (covered + missing) } else { 0.0 };
    let centre = [0, 1, 2].map(|k| gaps.iter().map(|gap| gap[k]).sum::<f64>() / gaps.len() as f64);
    let apart = |gap: &Vector| (0..3).map(|k| (gap[k] - centre[k]).powi(2)).sum::<f64>();
    Ok(Coverage { share, gap: gaps.iter().min_by(|a, b| apart(a).total_cmp(&apart(b))).copied() })
}
