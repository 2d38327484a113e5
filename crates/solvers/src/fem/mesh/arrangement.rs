//! The outlines of a geometry, cut into pieces that meet only at their ends, and those into edges.

use num_complex::Complex64;

use super::MOST_TRIANGLES;
use super::curve::Curve;
use super::geometry::Geometry;
use super::point::{complex, point};
use crate::Result;
use crate::error::require;

pub(super) struct Piece {
    pub curve: Curve,
    pub ends: [usize; 2],
    /// The layers on whose outlines it lies.
    pub layers: Vec<usize>,
    /// Where its edges end, rising from 0 to 1.
    pub cuts: Vec<f64>,
    /// The piece that the periodicity pairs it with, and whether that one runs the other way.
    twin: Option<(usize, bool)>,
}

pub(super) struct Arrangement {
    pub corners: Vec<Complex64>,
    pub pieces: Vec<Piece>,
    /// Points closer than this are one.
    pub tolerance: f64,
}

impl Arrangement {
    pub fn new(geometry: &Geometry, tolerance: f64) -> Result<Self> {
        let mut curves = Vec::new();
        for (index, layer) in geometry.layers.iter().enumerate() {
            let outline = layer.outline.curves(tolerance);
            check_simple(&layer.name, &outline, tolerance)?;
            curves.extend(outline.into_iter().map(|curve| (index, curve, curve.at(0.5), curve.length() / 2.0)));
        }
        let mut arrangement = Self { corners: Vec::new(), pieces: Vec::new(), tolerance };
        for &(layer, curve, middle, reach) in &curves {
            let near =
                curves.iter().filter(|other| other.0 != layer && (other.2 - middle).norm() <= 1.01 * (reach + other.3));
            let meetings = near.flat_map(|other| curve.meetings(&other.1, tolerance));
            let mut stops: Vec<f64> = meetings.filter_map(|at| curve.locate(at, tolerance)).chain([0.0, 1.0]).collect();
            stops.sort_by(f64::total_cmp);
            stops.windows(2).for_each(|pair| arrangement.add(layer, &curve, pair[0], pair[1]));
        }
        arrangement.pair_twins(geometry);
        for index in 0..arrangement.pieces.len() {
            arrangement.cut_to_size(geometry, index)?;
        }
        Ok(arrangement)
    }

    fn corner(&mut self, at: Complex64) -> usize {
        let reach = (4.0 * self.tolerance).powi(2);
        self.corners.iter().position(|corner| (corner - at).norm_sqr() <= reach).unwrap_or_else(|| {
            self.corners.push(at);
            self.corners.len() - 1
        })
    }

    fn add(&mut self, layer: usize, whole: &Curve, from: f64, to: f64) {
        let ends = [from, to].map(|t| self.corner(whole.at(t)));
        if ends[0] == ends[1] {
            return;
        }
        let curve =
            Curve { start: self.corners[ends[0]], end: self.corners[ends[1]], sweep: whole.sweep * (to - from) };
        match self.find([0.0, 0.5, 1.0].map(|t| curve.at(t))) {
            Some((same, _)) => self.pieces[same].layers.push(layer),
            None => self.pieces.push(Piece { curve, ends, layers: vec![layer], cuts: Vec::new(), twin: None }),
        }
    }

    /// The piece with this start, middle and end, and whether it runs the other way.
    fn find(&self, [start, middle, end]: [Complex64; 3]) -> Option<(usize, bool)> {
        let near = |a: Complex64, b: Complex64| (a - b).norm_sqr() <= (8.0 * self.tolerance).powi(2);
        self.pieces.iter().enumerate().find_map(|(index, Piece { curve, .. })| {
            let reversed = near(curve.start, end) && near(curve.end, start);
            let same_ends = reversed || (near(curve.start, start) && near(curve.end, end));
            (same_ends && near(curve.at(0.5), middle)).then_some((index, reversed))
        })
    }

    fn pair_twins(&mut self, geometry: &Geometry) {
        let Some(periodicity) = geometry.periodicity else { return };
        for index in 0..self.pieces.len() {
            let image = [0.0, 0.5, 1.0].map(|t| complex(periodicity.image(point(self.pieces[index].curve.at(t)))));
            if let Some((twin, reversed)) = self.find(image) {
                self.pieces[index].twin = Some((twin, reversed));
                self.pieces[twin].twin = Some((index, reversed));
            }
        }
    }

    /// Cuts a piece, and its twin, into edges that each span an equal part of ∫ ds / size.
    fn cut_to_size(&mut self, geometry: &Geometry, index: usize) -> Result<()> {
        let size_on = |piece: &Piece, t: f64| {
            let sizes = piece.layers.iter().map(|&layer| geometry.layers[layer].size);
            geometry.size_at(piece.curve.at(t), sizes.fold(f64::INFINITY, f64::min))
        };
        let (piece, length) = (&self.pieces[index], self.pieces[index].curve.length());
        let (mut table, mut t, mut total) = (vec![(0.0, 0.0)], 0.0, 0.0);
        while t < 1.0 {
            let other =
                piece.twin.map(|(twin, reversed)| size_on(&self.pieces[twin], if reversed { 1.0 - t } else { t }));
            let size = size_on(piece, t).min(other.unwrap_or(f64::INFINITY));
            require!(
                size > 10.0 * self.tolerance,
                "the mesh size at {:?} is too small beside the whole",
                point(piece.curve.at(t))
            );
            require!(total < MOST_TRIANGLES as f64 / 20.0, "the mesh size asks for too many triangles");
            let density = (length / size).max(piece.curve.sweep.abs() / geometry.arc_step).max(1.0);
            let next = (t + 0.125 / density).min(1.0);
            (t, total) = (next, total + (next - t) * density);
            table.push((t, total));
        }
        let edges = (total - 1e-6).ceil();
        let inner = (1..edges as usize).map(|edge| {
            let wanted = total * edge as f64 / edges;
            let above = table.partition_point(|entry| entry.1 < wanted);
            let ((t0, sum0), (t1, sum1)) = (table[above - 1], table[above]);
            t0 + (t1 - t0) * (wanted - sum0) / (sum1 - sum0)
        });
        self.pieces[index].cuts = [0.0].into_iter().chain(inner).chain([1.0]).collect();
        self.copy_to_twin(index);
        Ok(())
    }

    fn copy_to_twin(&mut self, index: usize) {
        if let Some((twin, reversed)) = self.pieces[index].twin {
            let cuts = &self.pieces[index].cuts;
            self.pieces[twin].cuts = if reversed { cuts.iter().rev().map(|t| 1.0 - t).collect() } else { cuts.clone() };
        }
    }

    /// Adds a cut to a piece and to its twin, unless it is there.
    pub fn cut(&mut self, index: usize, t: f64) {
        let cuts = &mut self.pieces[index].cuts;
        let place = cuts.partition_point(|&cut| cut < t - 1e-14);
        if cuts[place] > t + 1e-14 {
            cuts.insert(place, t);
            self.copy_to_twin(index);
        }
    }
}

/// Refuses an outline whose curves meet anywhere but where one follows another.
fn check_simple(name: &str, curves: &[Curve], tolerance: f64) -> Result<()> {
    require!(curves.len() > 1, "the outline of `{name}` encloses no area");
    for (i, first) in curves.iter().enumerate() {
        for (j, second) in curves.iter().enumerate().skip(i + 1) {
            let joints = [(j == i + 1).then_some(first.end), (i == 0 && j == curves.len() - 1).then_some(first.start)];
            let is_joint =
                |at: &Complex64| joints.iter().flatten().any(|joint| (joint - at).norm() <= 100.0 * tolerance);
            let retraced = second.locate(first.at(0.5), tolerance).map(|_| first.at(0.5));
            if let Some(at) = first.meetings(second, tolerance).into_iter().find(|at| !is_joint(at)).or(retraced) {
                require!(false, "the outline of `{name}` intersects itself at ({:.6}, {:.6})", at.re, at.im);
            }
        }
    }
    Ok(())
}
