//! Where the turns lie, in the half plane of radius and height. The winding's middle is at height 0.

use std::f64::consts::{PI, TAU};

use crate::fem::Point;

/// Lengths are in metres, and turns are counted from 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Shape {
    pub discs: usize,
    pub turns_per_disc: usize,
    pub inner_radius: f64,
    /// The bare conductor's radial and axial size, and the radius of its corners.
    pub width: f64,
    pub height: f64,
    pub corner: f64,
    pub paper: f64,
    /// Between two discs, from paper to paper.
    pub gap: f64,
}

impl Shape {
    pub fn turns(&self) -> usize {
        self.discs * self.turns_per_disc
    }

    /// From one turn to the next in a disc, and from one disc to the next.
    pub fn pitch(&self) -> [f64; 2] {
        [self.width + 2.0 * self.paper, self.height + 2.0 * self.paper + self.gap]
    }

    pub fn outer_radius(&self) -> f64 {
        self.inner_radius + self.turns_per_disc as f64 * self.pitch()[0]
    }

    /// The height of the top disc's upper face.
    pub fn top(&self) -> f64 {
        0.5 * (self.discs as f64 * self.pitch()[1] - self.gap)
    }

    /// A turn's place in its disc, counted from the bore, and its disc, counted from the top.
    pub fn place(&self, turn: usize) -> [usize; 2] {
        let (disc, along) = (turn / self.turns_per_disc, turn % self.turns_per_disc);
        [if disc.is_multiple_of(2) { self.turns_per_disc - 1 - along } else { along }, disc]
    }

    pub fn centre_of_place(&self, [column, disc]: [usize; 2]) -> Point {
        let [radial, axial] = self.pitch();
        [self.inner_radius + (column as f64 + 0.5) * radial, (0.5 * (self.discs - 1) as f64 - disc as f64) * axial]
    }

    pub fn centre(&self, turn: usize) -> Point {
        self.centre_of_place(self.place(turn))
    }

    pub fn turn_length(&self, turn: usize) -> f64 {
        TAU * self.centre(turn)[0]
    }

    /// From a conductor's centre to the centre of a corner's arc.
    pub fn flats(&self) -> [f64; 2] {
        [0.5 * self.width - self.corner, 0.5 * self.height - self.corner]
    }

    /// Of the bare conductor's section.
    pub fn area(&self) -> f64 {
        self.width * self.height - (4.0 - PI) * self.corner * self.corner
    }

    /// The bare conductor's smaller size.
    pub fn thickness(&self) -> f64 {
        self.width.min(self.height)
    }

    /// From a point to the rectangle that holds the winding; 0 inside it.
    pub fn distance(&self, [radius, height]: Point) -> f64 {
        let radial = (self.inner_radius - radius).max(radius - self.outer_radius());
        radial.max(0.0).hypot((height.abs() - self.top()).max(0.0))
    }
}
