//! The cross-section: which points are air, and whether its parts fit together.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use super::contour::{Contour, Piece};
use crate::Result;
use crate::error::require;

/// Walls and bodies that are nearer than this part of the section's size count as touching.
const TOUCHING: f64 = 1e-6;
/// The least clearance round the cable, as a part of its radius.
const CABLE_CLEARANCE: f64 = 1e-3;

#[derive(Clone, Copy, Debug)]
pub(super) struct Cable {
    pub centre: Complex64,
    /// None for a bare wire.
    pub shield: Option<Piece>,
    /// Of the shield, or of the bare wire.
    pub radius: f64,
}

impl Cable {
    /// Angles are in radians.
    pub fn new(centre: Complex64, shield_radius: f64, slit_centre: f64, half_slit: f64) -> Self {
        let sweep = 2.0 * (PI - half_slit);
        let shield = Piece::Arc { centre, radius: shield_radius, from: slit_centre + half_slit, sweep };
        let shield = (sweep > 0.0).then_some(shield);
        Self { centre, shield, radius: if shield.is_some() { shield_radius } else { 1.0 } }
    }

    pub fn inner_conductor(&self) -> Piece {
        Piece::Arc { centre: self.centre, radius: 1.0, from: 0.0, sweep: TAU }
    }
}

/// A solid body, with the input that it came from.
pub(super) struct Body {
    pub input: &'static str,
    pub contour: Contour,
}

pub(super) struct Section {
    pub cable: Cable,
    pub wall: Option<Contour>,
    pub bodies: Vec<Body>,
    /// The thin sides of an empty wagon: each runs out from its chassis, and then up to a free edge.
    pub sides: Vec<[Piece; 2]>,
}

impl Section {
    /// The walls and bodies, without the cable and the earth.
    pub fn surroundings(&self) -> impl Iterator<Item = &Piece> {
        let contours = self.wall.iter().chain(self.bodies.iter().map(|body| &body.contour));
        contours.flat_map(|contour| &contour.0).chain(self.sides.as_flattened()).filter(|piece| !piece.lies_on_earth())
    }

    /// The least and the greatest x, and the greatest y, of the cable and its surroundings.
    pub fn bounds(&self) -> [f64; 3] {
        let Cable { centre, radius, .. } = self.cable;
        let points = self.surroundings().flat_map(|piece| [0.0, 0.5, 1.0].map(|fraction| piece.at(fraction)));
        points.fold([centre.re - radius, centre.re + radius, centre.im + radius], |[left, right, top], point| {
            [left.min(point.re), right.max(point.re), top.max(point.im)]
        })
    }

    pub fn size(&self) -> f64 {
        let [left, right, top] = self.bounds();
        top.max(right - left)
    }

    /// The distance to the earth or the surroundings.
    pub fn clearance(&self, point: Complex64) -> f64 {
        self.surroundings().map(|piece| piece.distance(point)).fold(point.im.abs(), f64::min)
    }

    /// Whether the point is on a conductor's surface, to within rounding.
    pub fn touches(&self, point: Complex64) -> bool {
        let cable = self.cable.shield.into_iter().chain([self.cable.inner_conductor()]);
        cable.map(|piece| piece.distance(point)).fold(self.clearance(point), f64::min) <= 1e-12 * point.norm().max(1.0)
    }

    pub fn is_air(&self, point: Complex64) -> bool {
        self.is_free(point) && (point - self.cable.centre).norm() > 1.0
    }

    pub fn is_in_body(&self, point: Complex64) -> bool {
        self.bodies.iter().any(|body| body.contour.contains(point))
    }

    fn is_free(&self, point: Complex64) -> bool {
        point.im > 0.0 && self.wall.as_ref().is_none_or(|wall| wall.contains(point)) && !self.is_in_body(point)
    }

    /// Halfway from the cable down to the first thing under it.
    pub fn below_cable(&self) -> Complex64 {
        let start = self.cable.centre - Complex64::I * self.cable.radius;
        let height_under = |piece: &Piece| {
            let [from, to] = piece.ends();
            let fraction = (start.re - from.re) / (to.re - from.re);
            let height = from.im + fraction * (to.im - from.im);
            (piece.sweep() == 0.0 && (0.0..=1.0).contains(&fraction) && height < start.im).then_some(height)
        };
        Complex64::new(start.re, 0.5 * (start.im + self.surroundings().filter_map(height_under).fold(0.0, f64::max)))
    }

    pub fn check(&self) -> Result<()> {
        let least = TOUCHING * self.size();
        let meet = |a: &Piece, b: &Piece| !a.lies_on_earth() && !b.lies_on_earth() && a.gap(b) <= least;
        let wall = self.wall.iter().map(|wall| ("outline_over_a", wall));
        for (input, Contour(pieces)) in wall.chain(self.bodies.iter().map(|body| (body.input, &body.contour))) {
            let crosses = |(i, piece): (usize, &Piece)| {
                let last = if i == 0 { pieces.len() - 1 } else { pieces.len() };
                pieces[..last].iter().skip(i + 2).any(|other| meet(piece, other))
            };
            let is_arch = pieces.iter().any(|piece| piece.sweep() != 0.0);
            require!(
                is_arch || !pieces.iter().enumerate().any(crosses),
                "{input}: the outline crosses or touches itself"
            );
        }

        let is_enclosed = |piece: &Piece| {
            self.wall.as_ref().is_none_or(|wall| {
                wall.contains(piece.at(0.0) + Complex64::I * least) && !wall.0.iter().any(|other| meet(piece, other))
            })
        };
        let sides = self.sides.as_flattened();
        for (index, body) in self.bodies.iter().enumerate() {
            // The vehicles come first, so the sides belong to the first body.
            let own = || body.contour.0.iter().chain(if index == 0 { sides } else { &[] });
            require!(own().all(is_enclosed), "{}: a body touches the enclosure, or is not inside it", body.input);
            for later in &self.bodies[index + 1..] {
                let collide = own().any(|piece| later.contour.0.iter().any(|other| meet(piece, other)));
                require!(!collide, "{}: two bodies overlap or touch", later.input);
            }
        }

        let Cable { centre, radius, .. } = self.cable;
        require!(self.is_free(centre), "cable_over_a lies outside the enclosure, in the earth or in a body");
        require!(
            self.clearance(centre) >= radius * (1.0 + CABLE_CLEARANCE),
            "cable_over_a: the cable, of radius {radius:.4}, touches the earth, a wall or a body"
        );
        Ok(())
    }
}
