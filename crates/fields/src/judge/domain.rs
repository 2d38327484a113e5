//! The part of space over which a field is judged, as the sides of some surfaces.

use super::lattice::Lattice;
use crate::vector::{Vector, length, scaled, sum};

/// A smooth function of place that is zero on a surface, and negative on its inner side.
pub type Level = Box<dyn Fn(Vector) -> f64 + Sync>;

/// Where a field's points lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Space {
    /// Along the z axis, across layers that have no edge.
    Line,
    /// In the plane y = 0, across such layers.
    Upright,
    /// In a plane of constant z.
    Plane,
    /// In the half plane y = 0, x ≥ 0, which stands for its revolution about the z axis.
    Revolved,
    Volume,
}

pub struct Domain {
    pub space: Space,
    /// A box that holds it.
    pub bounds: [Vector; 2],
    /// At most 32. The first has flat faces, and any other may be curved.
    pub surfaces: Vec<Level>,
    /// A bit for each surface on whose inner side the domain lies.
    pub within: u32,
    /// The same for each region. A point belongs to the first that fits, or else to a last one that has no entry here.
    pub regions: Vec<u32>,
    /// The distance from each corner or edge at which the field is singular.
    pub singular: Vec<Level>,
}

impl Space {
    pub fn axes(self) -> &'static [usize] {
        match self {
            Self::Line => &[2],
            Self::Plane => &[0, 1],
            Self::Revolved | Self::Upright => &[0, 2],
            Self::Volume => &[0, 1, 2],
        }
    }

    /// The factor on an area or a volume at this point.
    #[inline]
    pub fn weight(self, point: Vector) -> f64 {
        if self == Self::Revolved { std::f64::consts::TAU * point[0].abs() } else { 1.0 }
    }
}

impl Domain {
    /// The diagonal of its box.
    pub fn size(&self) -> f64 {
        self.space.axes().iter().map(|&k| (self.bounds[1][k] - self.bounds[0][k]).powi(2)).sum::<f64>().sqrt()
    }

    /// A bit for each surface on whose inner side the point lies.
    pub(super) fn sides(&self, point: Vector) -> u32 {
        self.surfaces.iter().enumerate().fold(0, |sides, (k, level)| sides | u32::from(level(point) <= 0.0) << k)
    }

    pub fn contains(&self, point: Vector) -> bool {
        self.surfaces.iter().enumerate().all(|(k, level)| self.within >> k & 1 == 0 || level(point) <= 0.0)
    }

    /// `None` outside the domain.
    #[inline]
    pub(super) fn region(&self, sides: u32) -> Option<usize> {
        let place = || self.regions.iter().position(|own| sides & own == *own).unwrap_or(self.regions.len());
        (sides & self.within == self.within).then(place)
    }

    /// About `count` points that are spread evenly over the box, less those outside the domain.
    pub fn spread(&self, count: usize) -> Vec<Vector> {
        let mut points = Lattice::new(self.bounds, self.space.axes(), count, true).points;
        points.retain(|point| self.contains(*point));
        points
    }

    /// The gradient of a surface's level, by differences over `step`.
    pub(super) fn slope(&self, surface: usize, point: Vector, step: f64) -> Vector {
        [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]].map(|axis| {
            let [ahead, behind] = [step, -step].map(|step| self.surfaces[surface](sum(point, scaled(step, axis))));
            (ahead - behind) / (2.0 * step)
        })
    }

    /// For each surface, the most that its level changes over a metre in the box.
    pub(super) fn steepness(&self) -> Vec<f64> {
        let (points, step) = (Lattice::new(self.bounds, self.space.axes(), 128, true).points, 1e-6 * self.size());
        let steepest = |k| points.iter().map(|point| length(self.slope(k, *point, step))).fold(0.0, f64::max);
        (0..self.surfaces.len()).map(steepest).collect()
    }
}
