//! Delaunay refinement after Ruppert and Chew, on spade's constrained triangulation.
//!
//! spade's own refinement knows neither curved edges nor a size that varies. Here each round triangulates afresh, then
//! adds the circumcentres of poor triangles, or halves the outline's edges, on their true curves, where those are near.

use std::collections::BTreeMap;

use num_complex::Complex64;
use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation};

use super::arrangement::Arrangement;
use super::curve::Curve;
use super::geometry::Geometry;
use super::point::point;
use super::{Bend, MOST_TRIANGLES, Mesh, Shape, Triangle, intern, key};
use crate::error::{ErrorExt, require};
use crate::{Error, Result};

/// Circumradius over shortest edge; this keeps angles above 22°.
const WORST_RATIO: f64 = 1.33;
/// Circumradius over size. An equilateral triangle has 0.58.
const LARGEST_RADIUS: f64 = 0.72;
/// Shape alone refines no further than this part of the size, or sharp corners would be refined for ever.
const FINEST_PART: f64 = 1.0 / 64.0;
const MOST_ROUNDS: usize = 300;

/// An edge on an outline.
struct Segment {
    piece: usize,
    ends: [usize; 2],
    middle: f64,
    sweep: f64,
}

struct Face {
    corners: [usize; 3],
    neighbours: [Option<usize>; 3],
    segments: [Option<usize>; 3],
    /// The layer that shows here, unless that is a hole or there is none.
    layer: Option<usize>,
}

struct Round<'a> {
    geometry: &'a Geometry,
    arrangement: &'a Arrangement,
    points: Vec<Complex64>,
    segments: Vec<Segment>,
    faces: Vec<Face>,
}

impl Geometry {
    pub fn mesh(&self) -> Result<Mesh> {
        refine(self, Arrangement::new(self, self.tolerance()?)?)
    }
}

fn refine(geometry: &Geometry, mut arrangement: Arrangement) -> Result<Mesh> {
    let mut inner_points = Vec::new();
    for _ in 0..MOST_ROUNDS {
        let mut round = Round::new(geometry, &arrangement, &inner_points);
        let mut splits = round.triangulate()?;
        if splits.is_empty() {
            splits = round.bulging_segments();
        }
        let known = inner_points.len();
        if splits.is_empty() {
            round.paint();
            splits = round.improve(&mut inner_points)?;
        }
        if splits.is_empty() && inner_points.len() == known {
            return round.finish();
        }
        let cuts: Vec<_> =
            splits.iter().map(|&split| (round.segments[split].piece, round.segments[split].middle)).collect();
        cuts.into_iter().for_each(|(piece, t)| arrangement.cut(piece, t));
    }
    Err(Error::numerical("the mesh did not settle: two outlines may touch without crossing"))
}

impl<'a> Round<'a> {
    fn new(geometry: &'a Geometry, arrangement: &'a Arrangement, inner_points: &[Complex64]) -> Self {
        let (mut points, mut segments) = ([&arrangement.corners, inner_points].concat(), Vec::new());
        for (index, piece) in arrangement.pieces.iter().enumerate() {
            let mut start = piece.ends[0];
            for pair in piece.cuts.windows(2) {
                let end = if pair[1] < 1.0 { points.len() } else { piece.ends[1] };
                points.extend((pair[1] < 1.0).then(|| piece.curve.at(pair[1])));
                let (middle, sweep) = (0.5 * (pair[0] + pair[1]), piece.curve.sweep * (pair[1] - pair[0]));
                segments.push(Segment { piece: index, ends: [start, end], middle, sweep });
                start = end;
            }
        }
        Self { geometry, arrangement, points, segments, faces: Vec::new() }
    }

    /// No segment this short is split.
    fn shortest_edge(&self) -> f64 {
        100.0 * self.arrangement.tolerance
    }

    fn chord(&self, segment: usize) -> Curve {
        let [start, end] = self.segments[segment].ends.map(|end| self.points[end]);
        Curve { start, end, sweep: 0.0 }
    }

    /// Makes the faces, or gives the arcs that must be halved first because their chords cross or coincide.
    fn triangulate(&mut self) -> Result<Vec<usize>> {
        let (mut by_ends, mut clashes) = (BTreeMap::new(), Vec::new());
        for (index, segment) in self.segments.iter().enumerate() {
            clashes.extend(by_ends.insert(key(segment.ends), index).into_iter().flat_map(|other| [other, index]));
        }
        let vertices = self.points.iter().map(|z| spade::mitigate_underflow(Point2::new(z.re, z.im))).collect();
        let on_conflict = |ends| {
            let Some(&first) = by_ends.get(&key(ends)) else { return };
            let apart = |other: &usize| self.segments[*other].ends.iter().all(|end| !ends.contains(end));
            let crosses =
                |other: &usize| !self.chord(first).meetings(&self.chord(*other), self.arrangement.tolerance).is_empty();
            clashes.extend((0..self.segments.len()).filter(apart).filter(crosses).chain([first]));
        };
        let edges = by_ends.keys().copied().collect();
        let mesh = ConstrainedDelaunayTriangulation::<Point2<f64>>::try_bulk_load_cdt(vertices, edges, on_conflict)
            .map_err(|cause| Error::input(format!("the geometry cannot be meshed ({cause})")))?;
        require!(mesh.num_vertices() == self.points.len(), "the geometry has details too fine to be meshed");
        if !clashes.is_empty() {
            // Arcs that still clash when they are this short do cross, and spade may never return from such points.
            let shortest = self.shortest_edge();
            clashes.retain(|&clash| self.segments[clash].sweep != 0.0 && self.chord(clash).length() > shortest);
            require!(!clashes.is_empty(), "the geometry has lines too close together to be meshed");
            return Ok(clashes);
        }
        let faces = mesh.inner_faces().map(|face| {
            let edges = face.adjacent_edges();
            let ends = edges.map(|edge| [edge.from().fix().index(), edge.to().fix().index()]);
            Face {
                corners: ends.map(|[start, _]| start),
                // spade's face 0 is the outside.
                neighbours: edges.map(|edge| edge.rev().face().fix().index().checked_sub(1)),
                segments: [0, 1, 2]
                    .map(|k| edges[k].is_constraint_edge().then(|| by_ends.get(&key(ends[k])).copied()).flatten()),
                layer: None,
            }
        });
        self.faces = faces.collect();
        Ok(Vec::new())
    }

    /// The sweep of a face's edge, in the face's sense: negative if it bulges inwards.
    fn sweep(&self, face: &Face, edge: usize) -> f64 {
        face.segments[edge].map_or(0.0, |segment| {
            let Segment { ends, sweep, .. } = self.segments[segment];
            if ends[0] == face.corners[edge] { sweep } else { -sweep }
        })
    }

    fn may_split(&self, segment: usize) -> bool {
        let (chord, piece) = (self.chord(segment), &self.arrangement.pieces[self.segments[segment].piece]);
        let sizes = piece.layers.iter().map(|&layer| self.geometry.layers[layer].size);
        let size = self.geometry.size_at(chord.at(0.5), sizes.fold(piece.curve.length(), f64::min));
        chord.length() > (FINEST_PART * size).max(self.shortest_edge())
    }

    /// Arcs that take up more than half of the angle at a corner of the triangle that they bulge into.
    fn bulging_segments(&self) -> Vec<usize> {
        let mut splits = Vec::new();
        for face in &self.faces {
            for (edge, segment) in (0..3).filter_map(|edge| Some((edge, face.segments[edge]?))) {
                let [a, b, c] = [0, 1, 2].map(|k| self.points[face.corners[(edge + k) % 3]]);
                let inwards = -self.sweep(face, edge);
                if inwards > 0.0
                    && inwards > ((c - a) / (b - a)).arg().min(((a - b) / (c - b)).arg())
                    && self.may_split(segment)
                {
                    splits.push(segment);
                }
            }
        }
        splits
    }

    /// Finds each face's layer, by walking in from outside and noting which outlines are crossed.
    fn paint(&mut self) {
        let cross = |inside: &[usize], segment: Option<usize>| {
            let crossed =
                segment.map_or(&[][..], |segment| &self.arrangement.pieces[self.segments[segment].piece].layers);
            inside
                .iter()
                .chain(crossed)
                .copied()
                .filter(|layer| inside.contains(layer) != crossed.contains(layer))
                .collect()
        };
        let on_hull = |(index, face): (usize, &Face)| {
            (0..3).find(|&edge| face.neighbours[edge].is_none()).map(|edge| (index, cross(&[], face.segments[edge])))
        };
        let mut pending: Vec<(usize, Vec<usize>)> =
            self.faces.iter().enumerate().find_map(on_hull).into_iter().collect();
        let mut seen = vec![false; self.faces.len()];
        while let Some((index, inside)) = pending.pop() {
            let face = &mut self.faces[index];
            face.layer = inside.iter().copied().max().filter(|&layer| !self.geometry.layers[layer].is_hole);
            for (neighbour, segment) in face.neighbours.into_iter().zip(face.segments) {
                if let Some(next) = neighbour.filter(|&next| !std::mem::replace(&mut seen[next], true)) {
                    pending.push((next, cross(&inside, segment)));
                }
            }
        }
    }

    fn circumcircle(&self, face: &Face) -> (Complex64, f64) {
        let [a, b, c] = face.corners.map(|corner| self.points[corner]);
        let (u, v) = (b - a, c - a);
        let spoke = (u * v.norm_sqr() - v * u.norm_sqr()) * Complex64::I / (2.0 * (u.conj() * v).im);
        (a + spoke, spoke.norm_sqr().sqrt())
    }

    /// Adds the circumcentres of faces that are too large or too thin, and gives the segments that are in the way.
    fn improve(&self, inner_points: &mut Vec<Complex64>) -> Result<Vec<usize>> {
        let circles: Vec<_> = self.faces.iter().map(|face| self.circumcircle(face)).collect();
        let (mut poor, mut expected) = (Vec::new(), 0.0);
        for (index, face) in self.faces.iter().enumerate() {
            let Some(layer) = face.layer else { continue };
            let [a, b, c] = face.corners.map(|corner| self.points[corner]);
            let size = self.geometry.size_at((a + b + c) / 3.0, self.geometry.layers[layer].size);
            let lengths = [b - a, c - b, a - c].map(|edge| edge.norm_sqr().sqrt());
            let shortest = (0..3).min_by(|&i, &j| lengths[i].total_cmp(&lengths[j])).unwrap_or(0);
            let is_drawn_so = [1, 2].iter().all(|k| face.segments[(shortest + k) % 3].is_some());
            let radius = circles[index].1;
            let is_thin = radius > WORST_RATIO * lengths[shortest] && !is_drawn_so;
            let finest = (FINEST_PART * size).min(1e6 * self.arrangement.tolerance);
            if radius > LARGEST_RADIUS * size || (is_thin && radius > finest) {
                poor.push(index);
            }
            expected += (((b - a).conj() * (c - a)).im / self.geometry.layers[layer].size.powi(2)).max(1.0);
        }
        require!(
            expected <= MOST_TRIANGLES as f64 / 4.0,
            "the mesh size asks for more than {} triangles",
            MOST_TRIANGLES / 4
        );
        // Rounded, so that round-off does not choose between equal triangles.
        poor.sort_by(|&i, &j| (circles[j].1 as f32).total_cmp(&(circles[i].1 as f32)));
        let (mut splits, mut replaced) = (Vec::new(), vec![false; self.faces.len()]);
        for index in poor {
            if !replaced[index] {
                let (cavity, in_the_way) = self.cavity(index, &circles);
                if in_the_way.is_empty() {
                    inner_points.push(circles[index].0);
                    cavity.into_iter().for_each(|face| replaced[face] = true);
                }
                splits.extend(in_the_way.into_iter().filter(|&segment| self.may_split(segment)));
            }
        }
        Ok(splits)
    }

    /// The faces that the circumcentre of `first` would replace, and the segments that it is behind or too near.
    fn cavity(&self, first: usize, circles: &[(Complex64, f64)]) -> (Vec<usize>, Vec<usize>) {
        let (centre, mut cavity, mut in_the_way, mut done) = (circles[first].0, vec![first], Vec::new(), 0);
        while let Some(face) = cavity.get(done).map(|&index| &self.faces[index]) {
            done += 1;
            for edge in 0..3 {
                if let Some(segment) = face.segments[edge] {
                    let [a, b] = [edge, (edge + 1) % 3].map(|k| self.points[face.corners[k]] - centre);
                    let view = a.conj() * b;
                    in_the_way.extend((view.re < 0.0 || view.im <= 0.0).then_some(segment));
                } else if let Some(next) = face.neighbours[edge].filter(|next| !cavity.contains(next)) {
                    let (other, radius) = circles[next];
                    cavity.extend(((centre - other).norm_sqr() < (1.0 + 1e-9) * radius * radius).then_some(next));
                }
            }
        }
        (cavity, in_the_way)
    }

    fn finish(self) -> Result<Mesh> {
        let (mut triangles, mut regions, mut named) = (Vec::new(), Vec::new(), vec![None; self.segments.len()]);
        for face in &self.faces {
            let Some(layer) = face.layer else { continue };
            let sweeps = [0, 1, 2].map(|edge| self.sweep(face, edge));
            let shape =
                Shape::Blended(sweeps.map(|sweep| if sweep == 0.0 { Bend::Straight } else { Bend::Arc(sweep) }));
            for (edge, segment) in (0..3).filter_map(|edge| Some((edge, face.segments[edge]?))) {
                named[segment] = Some((triangles.len(), edge));
            }
            let region = intern(&mut regions, &self.geometry.layers[layer].name);
            triangles.push(Triangle { corners: face.corners, region, shape });
        }
        let mut mesh = Mesh::new(self.points.iter().copied().map(point).collect(), triangles, regions)?;
        for (segment, side) in self.segments.iter().zip(named).filter_map(|(segment, side)| Some((segment, side?))) {
            for &layer in &self.arrangement.pieces[segment.piece].layers {
                let sides = mesh.boundaries.entry(self.geometry.layers[layer].name.clone()).or_default();
                sides.extend((sides.last() != Some(&side)).then_some(side));
            }
        }
        Ok(mesh)
    }
}
