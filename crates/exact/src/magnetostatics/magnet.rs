//! A magnet with flat faces: its fields, and the force and torque that it puts on another.

use std::f64::consts::PI;

use super::far::{Far, Solid, dipole_field, dipole_force};
use super::frustum::Frustum;
use super::lanes::{Four, Lanes, lane, lanes};
use super::{Pair, add, block, flux_density_and_field};
use crate::constants::MU_0;
use crate::frame::Frame;
use crate::numerics::vector::{Vector, cross, difference, dot, length, scaled, sum};

pub struct Magnet {
    pub body: Frustum,
    pub polarisation: Vector,
    far: Far,
}

impl Magnet {
    pub fn new(body: Frustum, polarisation: Vector) -> Self {
        Self { far: Far::new(&body), body, polarisation }
    }

    /// B and H.
    #[inline]
    pub fn fields(&self, points: &Lanes) -> Four {
        let far = self.far.among(points);
        let mut found = match (far == 0b1111, self.body.top_ratio == 1.0) {
            (true, _) => Four::default(),
            (false, true) => block::fields(scaled(0.5, self.body.size), self.polarisation, points),
            (false, false) => {
                Four::one_by_one(points, |point| self.pair(point, self.body.stray_field(point, self.polarisation)))
            }
        };
        for k in (0..4_usize).filter(|&k| (far >> k) & 1 == 1) {
            let stray = self.far.cloud(&self.body, lane(points, k)).stray_field(lane(points, k), self.polarisation);
            found.set(k, Some(flux_density_and_field(stray, [0.0; 3])));
        }
        found
    }

    pub fn fields_by_quadrature(&self, point: Vector) -> Pair {
        let mut stray = [0.0; 3];
        self.body.over_faces(
            |at| length(difference(point, at)),
            |at, area| {
                let offset = difference(point, at);
                add(&mut stray, dot(self.polarisation, area) / (4.0 * PI * length(offset).powi(3)), offset);
            },
        )?;
        self.pair(point, stray)
    }

    fn pair(&self, point: Vector, stray: Vector) -> Pair {
        Some(flux_density_and_field(stray, scaled(f64::from(self.body.holds(point)?), self.polarisation)))
    }

    /// The widest gap between parallel planes that part the two magnets. It is negative if they overlap.
    pub fn gap(&self, other: &Self, frame: &Frame) -> f64 {
        let own_normals = self.body.faces.iter().map(|face| face.normal);
        let normals = own_normals.chain(other.body.faces.iter().map(|face| frame.global(face.normal)));
        let skew =
            self.body.edges().flat_map(|a| other.body.edges().map(|b| cross(a.direction, frame.global(b.direction))));
        let corners = |magnet: &Self| magnet.body.faces.iter().flat_map(|face| face.corners).collect::<Vec<_>>();
        let (own, others) = (corners(self), corners(other));
        let gap = |axis: Vector| {
            let top = own.iter().map(|&corner| dot(axis, corner)).fold(f64::MIN, f64::max);
            others.iter().map(|&corner| dot(axis, frame.global_point(corner)) - top).fold(f64::MAX, f64::min)
        };
        let axes = normals.chain(skew).filter(|&axis| length(axis) > 1e-6);
        axes.flat_map(|axis| [1.0, -1.0].map(|side| gap(scaled(side / length(axis), axis)))).fold(f64::MIN, f64::max)
    }

    /// The force on the charges of `other`, whose coordinates are `frame`, and the torque about its centre.
    pub fn load_on_faces(&self, other: &Self, frame: &Frame) -> Option<[Vector; 2]> {
        // Seen from one side, the field is smooth across a face. Only the edges are singular.
        let clearance = |at: Vector| {
            let point = frame.global_point(at);
            self.body.edges().map(|edge| edge.distance(point)).fold(f64::MAX, f64::min)
        };
        let mut charges = Vec::new();
        other.body.over_faces(clearance, |at, area| charges.push((at, dot(other.polarisation, area))))?;
        let mut load = [[0.0; 3]; 2];
        // A cell has 144 nodes, so none is left over.
        for four in charges.as_chunks::<4>().0 {
            let found = self.fields(&lanes(four.map(|(at, _)| frame.global_point(at))));
            for (k, (at, charge)) in four.iter().enumerate() {
                let [_, field] = found.get(k)?;
                add(&mut load[0], *charge, field);
                add(&mut load[1], *charge, cross(frame.global(*at), field));
            }
        }
        Some(load)
    }

    /// The same between the dipoles of both, where the charges would cancel. `None` if the magnets are near.
    pub fn load_on_dipoles(&self, other: &Self, frame: &Frame) -> Option<[Vector; 2]> {
        let (centre, radius, other_radius) =
            (frame.global_point([0.0; 3]), self.body.sphere().1, other.body.sphere().1);
        if length(centre) < 3.0 * (radius + other_radius) {
            return None;
        }
        let (sources, moment) = (self.body.nodes(length(centre) - other_radius), frame.global(other.polarisation));
        let mut load = [[0.0; 3]; 2];
        for (at, volume) in other.body.nodes(length(centre) - radius) {
            let arm = frame.global(at);
            for &(source, source_volume) in &sources {
                let (offset, weight) =
                    (difference(sum(centre, arm), source), volume * source_volume / (4.0 * PI * MU_0));
                let force = dipole_force(self.polarisation, moment, offset);
                add(&mut load[0], weight, force);
                add(
                    &mut load[1],
                    weight,
                    sum(cross(arm, force), cross(moment, dipole_field(self.polarisation, offset))),
                );
            }
        }
        Some(load)
    }
}
