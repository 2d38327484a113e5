//! Straight lines and circular arcs, and where they meet.

use std::f64::consts::TAU;

use num_complex::Complex64;

#[derive(Clone, Copy, Debug)]
pub(super) struct Curve {
    pub start: Complex64,
    pub end: Complex64,
    /// Radians, counter-clockwise, less than a turn; 0 for a line.
    pub sweep: f64,
}

impl Curve {
    /// The centre and radius of an arc.
    fn circle(&self) -> Option<(Complex64, f64)> {
        (self.sweep != 0.0).then(|| {
            let spoke = (self.end - self.start) / (Complex64::cis(self.sweep) - 1.0);
            (self.start - spoke, spoke.norm())
        })
    }

    pub fn length(&self) -> f64 {
        self.circle().map_or((self.end - self.start).norm(), |(_, radius)| radius * self.sweep.abs())
    }

    /// The point at `t`, from 0 to 1.
    pub fn at(&self, t: f64) -> Complex64 {
        if self.sweep == 0.0 {
            return self.start + (self.end - self.start) * t;
        }
        let half = self.sweep / 2.0;
        self.start + (self.end - self.start) * Complex64::from_polar((half * t).sin() / half.sin(), half * (t - 1.0))
    }

    /// The `t` of a point that lies within `tolerance` of the curve.
    pub fn locate(&self, point: Complex64, tolerance: f64) -> Option<f64> {
        let t = match self.circle() {
            None => ((point - self.start) / (self.end - self.start)).re,
            Some((centre, _)) => 0.5 + ((point - centre) / (self.at(0.5) - centre)).arg() % TAU / self.sweep,
        };
        Some(t.clamp(0.0, 1.0)).filter(|&t| (self.at(t) - point).norm() <= tolerance)
    }

    /// Where the curves cross or touch, and the ends of each that lie on the other. A point may be given twice.
    pub fn meetings(&self, other: &Self, tolerance: f64) -> Vec<Complex64> {
        let mut points = vec![self.start, self.end, other.start, other.end];
        // Two crossings at ± the root of `square`; one if the curves only touch.
        let mut pair = |foot: Complex64, along: Complex64, square: f64, radius: f64| {
            let offset = if square > tolerance * radius { along * square.sqrt() } else { Complex64::ZERO };
            points.extend([foot + offset, foot - offset]);
        };
        match (self.circle(), other.circle()) {
            (None, None) => {
                let (a, b) = (self.end - self.start, other.end - other.start);
                if (a.conj() * b).im.abs() > 1e-9 * a.norm() * b.norm() {
                    points.push(self.start + a * ((other.start - self.start).conj() * b).im / (a.conj() * b).im);
                }
            }
            (Some(_), None) => return other.meetings(self, tolerance),
            (None, Some((centre, radius))) => {
                let along = (self.end - self.start) / self.length();
                let foot = self.start + along * ((centre - self.start) / along).re;
                pair(foot, along, radius * radius - (foot - centre).norm_sqr(), radius);
            }
            (Some((first, a)), Some((second, b))) => {
                let distance = (second - first).norm();
                if distance > tolerance {
                    let (towards, reach) = ((second - first) / distance, (distance + (a * a - b * b) / distance) / 2.0);
                    pair(first + towards * reach, towards * Complex64::I, a * a - reach * reach, a.min(b));
                }
            }
        }
        points.retain(|&point| self.locate(point, tolerance).is_some() && other.locate(point, tolerance).is_some());
        points
    }
}
