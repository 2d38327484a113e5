//! The outline of a slot. It is drawn about the +x axis, and is its own mirror image in that.

use std::f64::consts::PI;

use num_complex::Complex64;

use crate::Result;
use crate::error::require;
use crate::fem::{Outline, Point};

const MOST_ROWS: usize = 40;
/// Points of each piece of a wall at which its room is checked.
const SAMPLES: u32 = 32;
/// The least thickness of iron, and the least detail, as a part of the slot's depth.
const LEAST_DETAIL: f64 = 2e-3;
/// Radians. A wall that turns by less has no corner worth refining.
const LEAST_TURN: f64 = 0.5;

/// A line or an arc of the wall at y ≥ 0.
#[derive(Clone, Copy)]
struct Piece {
    start: Complex64,
    end: Complex64,
    /// Radians, counter-clockwise.
    sweep: f64,
}

impl Piece {
    /// The point at a part of the way along.
    fn at(&self, part: f64) -> Complex64 {
        let along = match self.sweep {
            0.0 => part.into(),
            sweep => {
                Complex64::from_polar((0.5 * sweep * part).sin() / (0.5 * sweep).sin(), 0.5 * sweep * (part - 1.0))
            }
        };
        self.start + (self.end - self.start) * along
    }
}

/// Where a ring of slots must fit.
pub(super) struct Lamination {
    /// The radius at the air gap.
    pub surface: f64,
    /// The radius of the other edge, and the name of its input.
    pub back: (f64, &'static str),
    /// The number of slots, and the name of its input.
    pub count: (usize, &'static str),
}

pub(super) struct Slot {
    /// From the gap to the slot's bottom.
    wall: Vec<Piece>,
    surface: f64,
    /// 1 if the depth grows with the radius, as in the stator, and −1 if not.
    outwards: f64,
    pub is_open: bool,
    pub depth: f64,
}

impl Slot {
    /// `rows` are those of the input `name`: [depth, width, radius]. A positive radius bulges into the iron.
    pub fn new(name: &str, rows: &[[f64; 3]], lamination: &Lamination) -> Result<Self> {
        require!(code: "slot-shape", (2..=MOST_ROWS).contains(&rows.len()), "{name}: give 2 to {MOST_ROWS} rows");
        let ([top, mouth, _], depth, surface) = (rows[0], rows[rows.len() - 1][0], lamination.surface);
        require!(code: "slot-shape", top >= 0.0 && depth > top && rows.is_sorted_by(|a, b| a[0] <= b[0]),
            "{name}: the depths must rise from 0 or more");
        let (is_open, outwards) = (top == 0.0, (lamination.back.0 - surface).signum());
        for (index, &[_, width, _]) in rows.iter().enumerate() {
            let may_be_a_point = index + 1 == rows.len() || (index == 0 && !is_open);
            require!(code: "slot-shape", width >= LEAST_DETAIL * depth || (width == 0.0 && may_be_a_point),
                "{name}: row {} is too narrow; only the bottom, or the top of a closed slot, may have the width 0",
                index + 1);
        }
        require!(code: "slots-overlap", mouth < 2.0 * surface, "{name}: the opening is wider than the machine");

        let corner = |row: &[f64; 3]| Complex64::new(surface + outwards * row[0], 0.5 * row[1]);
        let mut start = corner(&rows[0]);
        if is_open {
            start.re = (surface * surface - start.im * start.im).sqrt();
        }
        let mut wall = Vec::new();
        for (row, number) in rows[1..].iter().zip(2..) {
            let (end, radius) = (corner(row), row[2]);
            let half_chord = 0.5 * (end - start).norm();
            require!(code: "slot-shape", half_chord > 0.1 * LEAST_DETAIL * depth,
                "{name}: row {number} is too near the row before");
            require!(code: "slot-shape", radius == 0.0 || half_chord <= radius.abs() * (1.0 + 1e-9),
                "{name}: the radius of row {number} must be 0, or at least {half_chord:.4e} m to reach it");
            let sweep =
                if radius == 0.0 { 0.0 } else { -2.0 * outwards * (half_chord / radius).clamp(-1.0, 1.0).asin() };
            wall.push(Piece { start, end, sweep });
            start = end;
        }
        let slot = Self { wall, surface, outwards, is_open, depth };
        slot.check_room(name, lamination)?;
        Ok(slot)
    }

    fn check_room(&self, name: &str, &Lamination { surface, back, count }: &Lamination) -> Result<()> {
        let (least, half_pitch) = (LEAST_DETAIL * self.depth, PI / count.0 as f64);
        let parts = (0..=SAMPLES).map(|k| f64::from(k) / f64::from(SAMPLES));
        let wall = self.wall.iter().flat_map(|piece| parts.clone().map(|part| piece.at(part)));
        let bottom = self.wall.last().map(|piece| piece.end.re.into());
        for point in wall.chain(bottom) {
            let (radius, angle) = point.to_polar();
            require!(code: "slot-too-deep", point.re > 0.0 && self.outwards * (back.0 - radius) > least,
                "{name}: the slot leaves no yoke before {} = {} m", back.1, back.0);
            require!(code: "slots-overlap", 2.0 * radius * (half_pitch - angle) > least,
                "{name}: with {} = {} there is no room for a tooth at the radius {radius:.4e} m", count.1, count.0);
            let cover = if self.is_open { -1e-12 * surface } else { 0.1 * least };
            require!(code: "slot-shape", point.im > -1e-12 * surface && self.outwards * (radius - surface) > cover,
                "{name}: the wall crosses the slot's middle or reaches the air gap, at the radius {radius:.4e} m");
        }
        Ok(())
    }

    /// The corner of the wall that is nearest to the gap.
    pub fn lip(&self) -> Point {
        self.wall.first().map_or([self.surface, 0.0], |piece| [piece.start.re, piece.start.im])
    }

    /// The corners at which iron juts into the slot, as it does at each end of a neck.
    pub fn shoulders(&self) -> impl Iterator<Item = Point> {
        let juts = |pair: &&[Piece]| {
            let chords = (pair[1].end - pair[1].start) / (pair[0].end - pair[0].start);
            self.outwards * (chords * Complex64::cis(-0.5 * (pair[0].sweep + pair[1].sweep))).arg() > LEAST_TURN
        };
        self.wall.windows(2).filter(juts).map(|pair| [pair[0].end.re, pair[0].end.im])
    }

    /// How far along the wall a depth is first reached, in pieces. A corner that is very near is taken for it.
    fn reach(&self, depth: f64) -> f64 {
        let short_of = |point: Complex64| depth - self.outwards * (point.re - self.surface);
        let near = LEAST_DETAIL * self.depth;
        for (piece, before) in self.wall.iter().zip(0..) {
            if short_of(piece.start) < near || depth == 0.0 {
                return f64::from(before);
            }
            if short_of(piece.end) < -near {
                let halve = |[low, high]: [f64; 2], _| match 0.5 * (low + high) {
                    middle if short_of(piece.at(middle)) > 0.0 => [middle, high],
                    middle => [low, middle],
                };
                return f64::from(before) + (0..52).fold([0.0, 1.0], halve)[0];
            }
        }
        self.wall.len() as f64
    }

    /// The part of the slot between two depths, if there is any.
    pub fn between(&self, top: f64, bottom: f64) -> Option<Outline> {
        let (from, to) = (self.reach(top), if bottom < self.depth { self.reach(bottom) } else { f64::INFINITY });
        let pieces = self.wall.iter().zip(0..).filter_map(|(piece, before)| {
            let [first, last] = [from, to].map(|reach| (reach - f64::from(before)).clamp(0.0, 1.0));
            (first < last).then(|| Piece {
                start: piece.at(first),
                end: piece.at(last),
                sweep: piece.sweep * (last - first),
            })
        });
        let pieces: Vec<Piece> = pieces.collect();
        let (start, end) = (pieces.first()?.start, pieces.last()?.end);
        let down = pieces.iter().fold(Outline::starting_at([start.re, start.im]), |outline, piece| {
            outline.arc_to([piece.end.re, piece.end.im], piece.sweep)
        });
        let up = pieces.iter().rfold(down.line_to([end.re, -end.im]), |outline, piece| {
            outline.arc_to([piece.start.re, -piece.start.im], piece.sweep)
        });
        let across = if self.is_open && from == 0.0 { 2.0 * start.arg() } else { 0.0 };
        Some(up.arc_to([start.re, start.im], across))
    }
}
