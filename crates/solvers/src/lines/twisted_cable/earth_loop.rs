//! A finite earth loop, as in the paper's Fig. 4.
//!
//! The earth core runs from z = 0, where it faces the return, to z = length. A lead leaves each end along the radius.
//! At the far end it then goes round the cable, the shorter way, to the straight return at x = width.

use std::f64::consts::TAU;

use super::Input;
use super::helix::{Helix, Point, Wire};
use super::neumann;
use crate::Result;
use crate::error::require;
use crate::interface::Record;
use crate::numerics::quadrature::GaussRule;

/// Each about a second of work.
const MOST_PITCHES: f64 = 5000.0;
const MOST_SEGMENTS: f64 = 2000.0;
/// The way round the cable is this many chords, none of which comes within 0.86 of the width.
const CHORDS: u32 = 3;

pub(super) struct EarthLoop {
    helix: Helix,
    length: f64,
    overhang: f64,
    /// The leads and the return, from the earth core's end to its start.
    closure: Vec<Wire>,
}

impl EarthLoop {
    pub fn new(helix: Helix, input: &Input) -> Result<Self> {
        let (length, width, overhang) = (input.length_m, input.width_m, input.overhang_m);
        require!(width >= 2.0 * helix.radius, "width_m must be at least twice helix_radius_m, to clear the cable");
        require!(overhang >= 2.0 * helix.radius, "overhang_m must be at least twice helix_radius_m");
        require!(
            length + 2.0 * overhang <= MOST_PITCHES * input.pitch_m,
            "length_m: with its overhangs a finite loop has at most {MOST_PITCHES} pitches; use method=bessel"
        );
        let turns = length / input.pitch_m;
        let end_angle = TAU * (turns - turns.round());
        let mut corners = vec![helix.at(0.0, length).0];
        corners.extend((0..=CHORDS).rev().map(|chord| {
            let (sin, cos) = (end_angle * f64::from(chord) / f64::from(CHORDS)).sin_cos();
            Point::new(width * cos, width * sin, length)
        }));
        corners.extend([Point::new(width, 0.0, 0.0), helix.at(0.0, 0.0).0]);
        Ok(Self { helix, length, overhang, closure: Wire::chain(&corners) })
    }

    /// The mutual inductance with the core at `angle` and its two leads to the axis.
    pub fn with_helix(&self, angle: f64) -> f64 {
        let [start, end] = self.phase_range();
        let leads = [
            Wire { from: Point::new(0.0, 0.0, start), to: self.helix.at(angle, start).0 },
            Wire { from: self.helix.at(angle, end).0, to: Point::new(0.0, 0.0, end) },
        ];
        let finest = 0.3 * self.helix.radius * (0.5 * angle).sin() / (1.0 + self.helix.twist().powi(2));
        let along_core = |angle: f64, range: [f64; 2], wires: &[Wire]| {
            self.helix.integral(range, &[0.0, self.length], finest, |z| {
                let (point, direction) = self.helix.at(angle, z);
                wires.iter().map(|wire| wire.potential_along(point, direction)).sum()
            })
        };
        neumann::finite(self.helix, angle, self.length, self.overhang)
            + along_core(angle, [start, end], &self.closure)
            + along_core(0.0, [0.0, self.length], &leads)
            + leads.iter().map(|lead| lead.inductance(&self.closure)).sum::<f64>()
    }

    /// The same for each of `angles`, between polygons: the loop's potential is summed along each phase.
    pub fn with_segments(&self, angles: [f64; 3], per_pitch: usize, record: &mut Record) -> Result<[f64; 3]> {
        let [start, end] = self.phase_range();
        let step = TAU / self.helix.wavenumber / per_pitch as f64;
        require!(
            end - start <= MOST_SEGMENTS * step,
            "segments_per_pitch: a core has at most {MOST_SEGMENTS} segments; use fewer, or method=loop"
        );
        let nearest = angles.iter().fold(2.0_f64, |least, angle| least.min(2.0 * (0.5 * angle).sin()));
        if step > 4.0 * nearest * self.helix.radius {
            record.warn(
                "segments-long",
                "the segments are long beside the distance between cores: use more, or method=loop",
            );
        }
        let corners = |angle: f64, from: f64, to: f64| {
            let (helix, count) = (self.helix, ((to - from) / step - 1e-6).ceil().max(1.0));
            (0..=count as u32).map(move |k| helix.at(angle, from + (to - from) * f64::from(k) / count).0)
        };
        let mut earth = Wire::chain(&corners(0.0, 0.0, self.length).collect::<Vec<_>>());
        earth.extend(&self.closure);
        let rule = GaussRule::new(4);
        Ok(angles.map(|angle| {
            let mut phase = vec![Point::new(0.0, 0.0, start)];
            phase.extend(corners(angle, start, end));
            phase.push(Point::new(0.0, 0.0, end));
            Wire::chain(&phase).iter().map(|wire| wire.inductance_by(&rule, &earth)).sum()
        }))
    }

    fn phase_range(&self) -> [f64; 2] {
        [-self.overhang, self.length + self.overhang]
    }
}
