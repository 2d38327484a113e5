//! Cuts the conductors into panels, on each of which the charge is smooth.

use std::f64::consts::FRAC_PI_2;

use num_complex::Complex64;

use super::charges::MOST_UNKNOWNS;
use super::contour::{Contour, Piece};
use super::section::Section;
use crate::Result;
use crate::error::require;

const MOST_PANELS: usize = MOST_UNKNOWNS / 4;
/// In radians. Like the two margins below it is not round, so that no round dimension falls on a threshold.
const WIDEST_ARC: f64 = 1.07;
/// A panel may be this many times as long as its distance from a focus.
const LENGTH_OVER_DISTANCE: f64 = 1.013;
/// A bend of less than this many radians is not treated as a corner.
const SLIGHT_BEND: f64 = 0.09;
/// A piece that is halved more often is below the round-off of its own ends.
const MOST_HALVINGS: usize = 64;

/// The charge density goes like s^(−1/2) at a free edge and s^(−1/3) at a square corner. With s = τ² or τ³, the charge
/// per unit τ is smooth. These are those powers.
const SMOOTH: i32 = 1;
const FREE_EDGE: i32 = 2;
const CORNER: i32 = 3;

#[derive(Clone, Copy, Debug)]
pub(super) struct Panel {
    /// It starts at the edge or corner, if it has one.
    pub piece: Piece,
    pub power: i32,
    /// Whether it is a part of the inner conductor.
    pub is_live: bool,
}

impl Panel {
    /// The fraction of the length at τ, both from 0 to 1.
    pub fn fraction(&self, tau: f64) -> f64 {
        tau.powi(self.power)
    }

    pub fn at(&self, tau: f64) -> Complex64 {
        self.piece.at(self.fraction(tau))
    }
}

/// A place near which the charge changes over the length `size`.
struct Focus {
    point: Complex64,
    size: f64,
}

struct Divider {
    foci: Vec<Focus>,
    longest: f64,
    panels: Vec<Panel>,
}

pub(super) fn divide(section: &Section) -> Result<Vec<Panel>> {
    let [left, right, top] = section.bounds();
    let longest = (0.51 * top.min(right - left)).max(section.size() / 41.0);
    let mut divider = Divider { foci: foci(section), longest, panels: Vec::new() };
    divider.add(section.cable.inner_conductor(), [SMOOTH; 2], true)?;
    if let Some(shield) = section.cable.shield {
        divider.add(shield, [FREE_EDGE; 2], false)?;
    }
    let wall = section.wall.iter().map(|wall| (wall, 1.0));
    for (contour, air_side) in wall.chain(section.bodies.iter().map(|body| (&body.contour, -1.0))) {
        for (index, piece) in contour.0.iter().enumerate().filter(|(_, piece)| !piece.lies_on_earth()) {
            divider.add(*piece, [index, index + 1].map(|corner| corner_power(contour, corner, air_side)), false)?;
        }
    }
    for [floor, side] in &section.sides {
        divider.add(*floor, [SMOOTH, CORNER], false)?;
        divider.add(*side, [CORNER, FREE_EDGE], false)?;
    }
    Ok(divider.panels)
}

/// At the start of the piece `index`. `air_side` is 1 if the air is to the left.
fn corner_power(contour: &Contour, index: usize, air_side: f64) -> i32 {
    let count = contour.0.len();
    let (before, after) = (contour.0[(index + count - 1) % count], contour.0[index % count]);
    let turn = air_side * (after.heading(0.0) / before.heading(1.0)).arg();
    // The charge dies away into a hollow corner that is square or sharper. A body's upright foot makes one.
    let is_on_earth = before.lies_on_earth() || after.lies_on_earth();
    let is_hollow = turn > FRAC_PI_2 - SLIGHT_BEND || (is_on_earth && (turn + FRAC_PI_2).abs() < SLIGHT_BEND);
    if is_hollow || turn.abs() < SLIGHT_BEND { SMOOTH } else { CORNER }
}

fn foci(section: &Section) -> Vec<Focus> {
    let cable = section.cable;
    let same_place = 1e-9 * section.size();
    let corners = section.surroundings().flat_map(Piece::ends).map(|point| {
        let distances = section.surroundings().map(|piece| piece.distance(point)).chain([point.im]);
        Focus { point, size: distances.filter(|&distance| distance > same_place).fold(f64::INFINITY, f64::min) }
    });
    // A cylinder draws charge on a plane over the length of a tangent from the plane's nearest point.
    let feet = section.surroundings().map(|piece| piece.nearest(cable.centre)).chain([cable.centre.re.into()]);
    let feet =
        feet.map(|point| Focus { point, size: ((point - cable.centre).norm_sqr() - cable.radius.powi(2)).sqrt() });
    let edges = cable.shield.into_iter().flat_map(|shield| {
        let edges = shield.ends();
        edges.map(|point| {
            let size = (cable.radius - 1.0).min((edges[1] - edges[0]).norm()).min(section.clearance(point));
            Focus { point, size }
        })
    });
    corners.chain(feet).chain(edges).collect()
}

impl Divider {
    /// `powers` are those of the piece's two ends.
    fn add(&mut self, piece: Piece, powers: [i32; 2], is_live: bool) -> Result<()> {
        self.add_part(piece, powers, is_live, 0)
    }

    fn add_part(&mut self, piece: Piece, powers: [i32; 2], is_live: bool, halvings: usize) -> Result<()> {
        require!(halvings <= MOST_HALVINGS, "the section has a detail too fine to be divided into panels");
        let length = piece.length();
        let is_too_near = |focus: &Focus| {
            length > LENGTH_OVER_DISTANCE * focus.size && length > LENGTH_OVER_DISTANCE * piece.distance(focus.point)
        };
        let is_too_long =
            length > self.longest || piece.sweep().abs() > WIDEST_ARC || self.foci.iter().any(is_too_near);
        if is_too_long || !powers.contains(&SMOOTH) {
            self.add_part(piece.part(0.0, 0.5), [powers[0], SMOOTH], is_live, halvings + 1)?;
            return self.add_part(piece.part(0.5, 1.0), [SMOOTH, powers[1]], is_live, halvings + 1);
        }
        require!(
            self.panels.len() < MOST_PANELS,
            "the section needs more than {MOST_PANELS} panels: give outline_over_a and obstacles_over_a fewer corners"
        );
        let piece = if powers[1] == SMOOTH { piece } else { piece.part(1.0, 0.0) };
        self.panels.push(Panel { piece, power: powers[0].max(powers[1]), is_live });
        Ok(())
    }
}
