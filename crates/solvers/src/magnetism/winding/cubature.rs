//! Integrals over a winding of a field that other parts cause, and that may change fast anywhere in it.

use std::f64::consts::FRAC_PI_4;

use super::Winding;
use crate::numerics::quadrature::GaussRule;
use crate::numerics::vector::{Vector, difference, length};

/// Pieces are halved until the error is this part of the integral, or of a hundredth of its terms' sizes if they cancel.
const AIM: f64 = 1e-3;
const MOST_HALVINGS: usize = 100;

#[derive(Clone, Copy, Default)]
pub(crate) struct Integral {
    pub value: Vector,
    /// The distance from a rule of lower order, so the true error is mostly far smaller.
    pub error: f64,
    /// The sum of the sizes of the terms.
    pub gross: f64,
}

/// A part of one side or one corner.
#[derive(Clone, Copy)]
struct Piece {
    quarter: usize,
    is_corner: bool,
    /// Its ends in the radius, along the turn as a `Patch` has them, and in the height.
    ends: [[f64; 2]; 3],
}

impl Winding {
    /// The sum of `term`, which is given a point and the current density there times its volume, in A·m.
    pub fn integrate(&self, term: impl Fn(Vector, Vector) -> Vector) -> Integral {
        let [fine, coarse] = [3, 2].map(GaussRule::new);
        // Each piece comes with its integral, and with the direction in which its error is largest.
        let judged = |piece: Piece| {
            let found = self.apply([&fine; 3], piece, &term);
            let errors = [0, 1, 2].map(|way| {
                let rules = [0, 1, 2].map(|each| if each == way { &coarse } else { &fine });
                length(difference(self.apply(rules, piece, &term).value, found.value))
            });
            let worst = (0..3).max_by(|&a, &b| errors[a].total_cmp(&errors[b])).unwrap_or(0);
            (piece, Integral { error: errors.iter().sum(), ..found }, worst)
        };
        let mut pieces: Vec<_> = self.pieces().map(judged).collect();
        let mut halvings = 0;
        loop {
            let sum = pieces.iter().fold(Integral::default(), |sum, piece| sum.plus(piece.1));
            if halvings == MOST_HALVINGS || sum.error <= AIM * length(sum.value).max(0.01 * sum.gross) {
                return sum;
            }
            let worst = (0..pieces.len()).max_by(|&a, &b| pieces[a].1.error.total_cmp(&pieces[b].1.error));
            let (piece, _, way) = pieces.swap_remove(worst.unwrap_or(0));
            pieces.extend([0, 1].map(|moved| {
                let mut half = piece;
                half.ends[way][moved] = 0.5 * (piece.ends[way][0] + piece.ends[way][1]);
                judged(half)
            }));
            halvings += 1;
        }
    }

    fn pieces(&self) -> impl Iterator<Item = Piece> {
        (0..4).flat_map(move |quarter| {
            let side = (false, self.side(self.half_sides[(1 + quarter) % 2]).along);
            let parts = [side, (true, [0.0, FRAC_PI_4]), (true, [FRAC_PI_4, 2.0 * FRAC_PI_4])];
            parts.into_iter().filter(|(_, [start, end])| start < end).map(move |(is_corner, along)| Piece {
                quarter,
                is_corner,
                ends: [self.radii, along, [-self.half_height, self.half_height]],
            })
        })
    }

    fn apply(&self, rules: [&GaussRule; 3], piece: Piece, term: &impl Fn(Vector, Vector) -> Vector) -> Integral {
        let [radii, turn, heights] = [0, 1, 2].map(|way| rules[way].over(piece.ends[way][0], piece.ends[way][1]));
        let half = [0, 1].map(|axis| self.half_sides[(axis + piece.quarter) % 2]);
        let turned = |vector: Vector| self.to_device((0..piece.quarter).fold(vector, |[x, y, z], _| [-y, x, z]));
        let mut sum = Integral::default();
        for ((along, step), (radius, radial_step)) in turn.flat_map(|at| radii.clone().map(move |radius| (at, radius)))
        {
            let (sine, cosine) = if piece.is_corner { along.sin_cos() } else { (0.0, 1.0) };
            let (y, way) = if piece.is_corner { (radius * sine, radius * step) } else { (along, step) };
            for (z, rise) in heights.clone() {
                let offset = turned([radius * cosine + half[0], y + half[1], z]);
                let current = self.density() * way * radial_step * rise;
                let point = [0, 1, 2].map(|axis| self.centre[axis] + offset[axis]);
                let value = term(point, turned([-sine * current, cosine * current, 0.0]));
                sum = sum.plus(Integral { value, error: 0.0, gross: length(value) });
            }
        }
        sum
    }
}

impl Integral {
    fn plus(self, other: Self) -> Self {
        let value = [0, 1, 2].map(|axis| self.value[axis] + other.value[axis]);
        Self { value, error: self.error + other.error, gross: self.gross + other.gross }
    }
}
