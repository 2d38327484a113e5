//! Finds where the border of a mesh touches or crosses itself, as it does between surfaces that share no nodes.

use std::collections::{BTreeMap, HashSet};

use num_complex::Complex64;

use super::point::{Point, complex, point};
use super::{BORDER, Mesh, key};

/// A corner touches an edge if it is within this part of the shorter of that edge and its own.
const TOUCHING: f64 = 1e-6;

impl Mesh {
    /// A point of such a contact. The two sides of a slit that are both in named curves are meant to touch.
    ///
    /// Chords stand for curved edges: two polygons drawn in one curve cross each other, or have corners in common.
    pub(super) fn unjoined_contact(&self) -> Option<Point> {
        let curves = self.boundaries.iter().filter(|(name, _)| *name != BORDER).flat_map(|(_, sides)| sides);
        let named_edges: HashSet<[usize; 2]> = curves.map(|&side| key(self.ends(side))).collect();
        let named_corners: HashSet<usize> = named_edges.iter().flatten().copied().collect();
        let at = |corner: usize| complex(self.points[corner]);
        let length = |[from, to]: [usize; 2]| (at(to) - at(from)).norm();

        let contact = |own: [usize; 2], other: [usize; 2]| {
            let reach = TOUCHING * length(own).min(length(other));
            // Along the other edge from its start, and across it.
            let local = |corner: usize| (at(corner) - at(other[0])) / (at(other[1]) - at(other[0])) * length(other);
            let touches = |corner: &usize| {
                let Complex64 { re: along, im: across } = local(*corner);
                !other.contains(corner) && across.abs() <= reach && (-reach..=length(other) + reach).contains(&along)
            };
            let is_meant = |corner: &usize| {
                let is_named_twin =
                    |end: &usize| named_corners.contains(end) && (at(*end) - at(*corner)).norm() <= reach;
                named_corners.contains(corner) && (named_edges.contains(&key(other)) || other.iter().any(is_named_twin))
            };
            let touch = own.into_iter().find(|corner| touches(corner) && !is_meant(corner)).map(at);
            touch.or_else(|| {
                let [start, end] = own.map(local);
                let fraction = start.im / (start.im - end.im);
                let crosses = start.im.min(end.im) < -reach
                    && start.im.max(end.im) > reach
                    && (reach..length(other) - reach).contains(&(start + fraction * (end - start)).re);
                let is_meant = [own, other].iter().all(|ends| named_edges.contains(&key(*ends)));
                (crosses && !is_meant).then(|| at(own[0]) + fraction * (at(own[1]) - at(own[0])))
            })
        };
        let neighbours = self.border_by_square();
        let mut pairs =
            neighbours.values().flat_map(|near| near.iter().flat_map(move |a| near.iter().map(move |b| (*a, *b))));
        pairs.find_map(|(own, other)| if own == other { None } else { contact(own, other) }).map(point)
    }

    /// The edges of the border in or beside each square of a grid, whose step is their mean length.
    fn border_by_square(&self) -> BTreeMap<[i64; 2], Vec<[usize; 2]>> {
        let edges = || self.boundaries[BORDER].iter().map(|&side| self.ends(side));
        let chord = |ends: [usize; 2]| ends.map(|end| complex(self.points[end]));
        let step = edges().map(chord).map(|[from, to]| (to - from).norm()).sum::<f64>() / edges().count() as f64;
        let mut squares: BTreeMap<[i64; 2], Vec<[usize; 2]>> = BTreeMap::new();
        for ends in edges() {
            let [from, to] = chord(ends).map(|end| (end - complex(self.points[self.triangles[0].corners[0]])) / step);
            // A length that has overflowed gives no pieces.
            let pieces = Some((to - from).norm().ceil()).filter(|count| count.is_finite()).unwrap_or(0.0);
            for piece in 0..pieces as usize {
                let [a, b] = [piece, piece + 1].map(|k| point(from + (to - from) * k as f64 / pieces));
                let span = |axis: usize| {
                    let [low, high] = [a[axis].min(b[axis]) - 0.01, a[axis].max(b[axis]) + 0.01];
                    low.floor() as i64..=high.floor() as i64
                };
                for square in span(0).flat_map(|i| span(1).map(move |j| [i, j])) {
                    let near = squares.entry(square).or_default();
                    if near.last() != Some(&ends) {
                        near.push(ends);
                    }
                }
            }
        }
        squares
    }
}
