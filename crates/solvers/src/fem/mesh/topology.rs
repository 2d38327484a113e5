//! How the triangles and the named curves of a mesh hang together, and cuts along curves.

use std::collections::{BTreeMap, HashSet};

use super::point::{Point, complex};
use super::{BORDER, Mesh, Side, Triangle, key};
use crate::Result;

/// Disjoint sets of the numbers below a count.
struct Sets(Vec<usize>);

impl Sets {
    fn new(count: usize) -> Self {
        Self((0..count).collect())
    }

    /// The least member of the set.
    fn root(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.root(a), self.root(b));
        self.0[a.max(b)] = a.min(b);
    }
}

/// Where the edges of a curve lie.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Course {
    pub on_border: bool,
    pub inside: bool,
}

impl Mesh {
    /// The two sides of each edge that is not on the border.
    fn inner_edges(&self) -> Vec<[Side; 2]> {
        self.edges().windows(2).filter(|pair| pair[0].0 == pair[1].0).map(|pair| [pair[0].1, pair[1].1]).collect()
    }

    fn edges_of(&self, curves: &[&str]) -> Result<HashSet<[usize; 2]>> {
        let sides = curves.iter().map(|name| self.boundary(name)).collect::<Result<Vec<_>>>()?;
        Ok(sides.into_iter().flatten().map(|&side| key(self.ends(side))).collect())
    }

    fn corners_of(&self, curves: &[&str]) -> Result<HashSet<usize>> {
        Ok(self.edges_of(curves)?.into_iter().flatten().collect())
    }

    /// The triangles of each part. Triangles that share an edge are in one part.
    pub(super) fn parts(&self) -> Vec<Vec<usize>> {
        let mut sets = Sets::new(self.triangles.len());
        self.inner_edges().into_iter().for_each(|[a, b]| sets.join(a.0, b.0));
        let mut parts: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        (0..self.triangles.len()).for_each(|triangle| parts.entry(sets.root(triangle)).or_default().push(triangle));
        parts.into_values().collect()
    }

    pub fn part_count(&self) -> usize {
        self.parts().len()
    }

    /// A point of a part of the mesh that has no edge on any of these curves.
    pub fn part_away_from(&self, curves: &[&str]) -> Result<Option<Point>> {
        let edges = self.edges_of(curves)?;
        let reaches = |&triangle: &usize| (0..3).any(|edge| edges.contains(&key(self.ends((triangle, edge)))));
        Ok(self.parts().iter().find(|part| !part.iter().any(reaches)).map(|part| self.middle(part[0])))
    }

    /// A corner of an edge on the rim of a hole, that is in none of these curves.
    pub fn hole_without(&self, curves: &[&str]) -> Result<Option<Point>> {
        let (named, rim) = (self.edges_of(curves)?, || self.boundaries[BORDER].iter().map(|&side| self.ends(side)));
        let mut sets = Sets::new(self.points.len());
        rim().for_each(|[from, to]| sets.join(from, to));
        // The border runs clockwise round a hole, so the area that it encloses is negative.
        let mut loops: BTreeMap<usize, (f64, Option<usize>)> = BTreeMap::new();
        for ends in rim() {
            let start = sets.root(ends[0]);
            let [from, to] = ends.map(|end| complex(self.points[end]) - complex(self.points[start]));
            let (area, unnamed) = loops.entry(start).or_default();
            *area += (from.conj() * to).im;
            *unnamed = unnamed.or((!named.contains(&key(ends))).then_some(ends[0]));
        }
        let mut holes = loops.into_values().filter(|(area, _)| *area < 0.0);
        Ok(holes.find_map(|(_, unnamed)| Some(self.points[unnamed?])))
    }

    /// Where those edges of `curve` lie that are in none of the curves `except`.
    pub fn course(&self, curve: &str, except: &[&str]) -> Result<Course> {
        let (own, border) = (&self.edges_of(&[curve])? - &self.edges_of(except)?, self.edges_of(&[BORDER])?);
        Ok(Course { on_border: !own.is_disjoint(&border), inside: !own.is_subset(&border) })
    }

    /// A corner that two curves have in common.
    pub fn meeting(&self, first: &str, second: &str) -> Result<Option<Point>> {
        let corners = [self.corners_of(&[first])?, self.corners_of(&[second])?];
        Ok(corners[0].intersection(&corners[1]).min().map(|&corner| self.points[corner]))
    }

    /// Names the edges that are in one of `curves`, and in none of `except`.
    pub fn name_union(&mut self, name: &str, curves: &[&str], except: &[&str]) -> Result<()> {
        let wanted = &self.edges_of(curves)? - &self.edges_of(except)?;
        let mut edges = self.edges();
        edges.dedup_by_key(|edge| edge.0);
        let sides = edges.into_iter().filter(|edge| wanted.contains(&edge.0)).map(|edge| edge.1);
        self.boundaries.insert(name.to_owned(), sides.collect());
        Ok(())
    }

    /// The mesh with a slit along each inner edge of these curves. Both sides of a slit join the curve and the border.
    pub fn cut_along(self, curves: &[&str]) -> Result<Self> {
        let cuts = self.edges_of(curves)?;
        let (slits, seams): (Vec<[Side; 2]>, Vec<_>) =
            self.inner_edges().into_iter().partition(|[side, _]| cuts.contains(&key(self.ends(*side))));
        if slits.is_empty() {
            return Ok(self);
        }
        // Each triangle gets corners of its own. They are then joined again across every edge that is not cut.
        let mut sets = Sets::new(3 * self.triangles.len());
        let own_ends = |(triangle, edge): Side| [3 * triangle + edge, 3 * triangle + (edge + 1) % 3];
        for [a, b] in seams.into_iter().map(|sides| sides.map(own_ends)) {
            sets.join(a[0], b[1]);
            sets.join(a[1], b[0]);
        }
        let mut joined_ends = |side: Side| key(own_ends(side).map(|end| sets.root(end)));
        if slits.iter().any(|&[a, b]| joined_ends(a) == joined_ends(b)) {
            // A slit of one edge, both of whose ends are inside, has no corner at which it could open.
            return self.refined()?.cut_along(curves);
        }

        let points = self.triangles.iter().flat_map(|triangle| triangle.corners.map(|corner| self.points[corner]));
        let triangles = self.triangles.iter().enumerate().map(|(index, triangle)| Triangle {
            corners: [0, 1, 2].map(|corner| sets.root(3 * index + corner)),
            ..*triangle
        });
        let mut cut = Self::new(points.collect(), triangles.collect(), self.regions.clone())?;
        for (name, sides) in self.boundaries.iter().filter(|(name, _)| *name != BORDER) {
            let own = self.edges_of(&[name])?;
            let opened = slits.iter().filter(|[side, _]| own.contains(&key(self.ends(*side)))).flatten();
            let mut sides: Vec<Side> = sides.iter().chain(opened).copied().collect();
            sides.sort_unstable();
            sides.dedup();
            cut.boundaries.insert(name.clone(), sides);
        }
        Ok(Self { surfaces: self.surfaces, ..cut })
    }
}
