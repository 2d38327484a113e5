//! Lines and arcs, and the closed contours that they make.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

#[derive(Clone, Copy, Debug)]
pub(super) enum Piece {
    Line {
        from: Complex64,
        to: Complex64,
    },
    /// From the angle `from`, through `sweep` radians.
    Arc {
        centre: Complex64,
        radius: f64,
        from: f64,
        sweep: f64,
    },
}

impl Piece {
    /// The point at this fraction of the length.
    pub fn at(&self, fraction: f64) -> Complex64 {
        match *self {
            Self::Line { from, to } => from + fraction * (to - from),
            Self::Arc { centre, radius, from, sweep } => {
                centre + Complex64::from_polar(radius, from + fraction * sweep)
            }
        }
    }

    /// The unit tangent at this fraction of the length.
    pub fn heading(&self, fraction: f64) -> Complex64 {
        match *self {
            Self::Line { from, to } => (to - from) / self.length(),
            Self::Arc { from, sweep, .. } => Complex64::cis(from + fraction * sweep + (PI / 2.0).copysign(sweep)),
        }
    }

    pub fn ends(&self) -> [Complex64; 2] {
        [self.at(0.0), self.at(1.0)]
    }

    pub fn length(&self) -> f64 {
        match *self {
            Self::Line { from, to } => (to - from).norm(),
            Self::Arc { radius, sweep, .. } => radius * sweep.abs(),
        }
    }

    pub fn sweep(&self) -> f64 {
        match *self {
            Self::Line { .. } => 0.0,
            Self::Arc { sweep, .. } => sweep,
        }
    }

    /// The part between two fractions of the length. It runs backwards if they fall.
    pub fn part(&self, start: f64, end: f64) -> Self {
        match *self {
            Self::Line { .. } => Self::Line { from: self.at(start), to: self.at(end) },
            Self::Arc { centre, radius, from, sweep } => {
                Self::Arc { centre, radius, from: from + start * sweep, sweep: (end - start) * sweep }
            }
        }
    }

    pub fn nearest(&self, point: Complex64) -> Complex64 {
        let fraction = match *self {
            Self::Line { from, to } => ((point - from) / (to - from)).re,
            Self::Arc { centre, from, sweep, .. } => {
                0.5 + (((point - centre).arg() - from - sweep / 2.0 + PI).rem_euclid(TAU) - PI) / sweep
            }
        };
        self.at(fraction.clamp(0.0, 1.0))
    }

    pub fn distance(&self, point: Complex64) -> f64 {
        (self.nearest(point) - point).norm()
    }

    /// The distance between two lines, or between an arc and a line on its hollow side.
    pub fn gap(&self, other: &Self) -> f64 {
        let straddles = |a: &Self, b: &Self| {
            let [first, second] = b.ends().map(|end| ((end - a.at(0.0)) / a.heading(0.0)).im);
            a.sweep() == 0.0 && first * second < 0.0
        };
        if straddles(self, other) && straddles(other, self) {
            return 0.0;
        }
        let from_ends = |a: &Self, b: &Self| a.ends().map(|end| b.distance(end));
        from_ends(self, other).into_iter().chain(from_ends(other, self)).fold(f64::INFINITY, f64::min)
    }

    /// Such a piece has no charges of its own: the images stand for it.
    pub fn lies_on_earth(&self) -> bool {
        matches!(self, Self::Line { from, to } if from.im == 0.0 && to.im == 0.0)
    }
}

/// Pieces that run counter-clockwise round an area. Arcs bulge outwards.
#[derive(Clone, Debug)]
pub(super) struct Contour(pub Vec<Piece>);

impl Contour {
    /// From corners in either sense. A corner that repeats the one before is dropped.
    pub fn polygon(corners: &[[f64; 2]]) -> Self {
        let mut corners: Vec<Complex64> = corners.iter().map(|&[x, y]| Complex64::new(x, y)).collect();
        let edges = |corners: &[Complex64]| {
            let pairs = corners.iter().zip(corners.iter().cycle().skip(1)).filter(|(from, to)| from != to);
            Self(pairs.map(|(&from, &to)| Piece::Line { from, to }).collect())
        };
        if edges(&corners).polygon_area() < 0.0 {
            corners.reverse();
        }
        edges(&corners)
    }

    /// Upright walls on the earth, under a half-circle.
    pub fn arch(radius: f64, wall_height: f64) -> Self {
        let line = |[x0, y0]: [f64; 2], [x1, y1]: [f64; 2]| Piece::Line {
            from: Complex64::new(x0, y0),
            to: Complex64::new(x1, y1),
        };
        let pieces = [
            line([-radius, 0.0], [radius, 0.0]),
            line([radius, 0.0], [radius, wall_height]),
            Piece::Arc { centre: Complex64::new(0.0, wall_height), radius, from: 0.0, sweep: PI },
            line([-radius, wall_height], [-radius, 0.0]),
        ];
        Self(pieces.into_iter().filter(|piece| piece.length() > 1e-6 * radius).collect())
    }

    /// The area within the chords.
    pub fn polygon_area(&self) -> f64 {
        self.0.iter().map(|piece| 0.5 * (piece.at(0.0).conj() * piece.at(1.0)).im).sum()
    }

    pub fn contains(&self, point: Complex64) -> bool {
        let is_under_roof = |piece: &Piece| match *piece {
            Piece::Arc { centre, radius, .. } => (point - centre).norm() < radius && point.im >= centre.im,
            Piece::Line { .. } => false,
        };
        let is_to_the_right = |piece: &&Piece| match **piece {
            Piece::Line { from, to } if (from.im > point.im) != (to.im > point.im) => {
                from.re + (point.im - from.im) / (to.im - from.im) * (to.re - from.re) > point.re
            }
            _ => false,
        };
        self.0.iter().any(is_under_roof) || self.0.iter().filter(is_to_the_right).count() % 2 == 1
    }
}
