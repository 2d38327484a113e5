//! The Bloch waves of a lattice of two layers without loss. Lengths are in periods, so a frequency is k0 times the
//! period.
//!
//! The matrix [[a, b], [c, d]] leads from the middle of one layer to the middle of the other. A wave whose phase over a
//! period is φ has ad = cos²(φ/2) and −bc = sin²(φ/2), which keeps its digits where a gap closes. The zeros of a, b, c
//! and d are the edges of the bands. Sturm's theorem counts them, and bisection on that count can miss no band.

use std::f64::consts::{PI, TAU};

use nalgebra::Matrix4;
use ndarray::s;
use ndarray_linalg::{Eigh, UPLO};
use num_complex::Complex64;

use super::elements::{Line, Matrix, Stretch};
use super::stepping::Medium;
use crate::error::ErrorExt;
use crate::{Error, Result};

pub struct Lattice {
    pub permittivity: [f64; 2],
    pub permeability: [f64; 2],
    pub thickness: [f64; 2],
    pub is_te: bool,
}

/// A Bloch vector, and the cell to which it belongs.
pub struct Cell {
    /// The wavenumber along x.
    pub along: f64,
    /// The phase over a period along z.
    pub phase: f64,
    /// The cell's width along x, and how far its top is shifted along x. With none, only the one wavenumber along x
    /// counts.
    pub width_and_skew: Option<[f64; 2]>,
}

impl Cell {
    /// The wavenumber along x, and the phase along z, of each lateral order whose wavenumber is at most `most`.
    fn orders(&self, most: f64) -> Vec<[f64; 2]> {
        let Some([width, skew]) = self.width_and_skew else { return vec![[self.along, self.phase]] };
        let [low, high] = [-most, most].map(|end| (end - self.along) * width / TAU);
        let order = |m: i64| [self.along + TAU * m as f64 / width, self.phase - TAU * m as f64 * skew / width];
        (low.ceil() as i64..=high.floor() as i64).map(order).collect()
    }
}

struct HalfCell {
    /// ad and −bc, each over exp(2·growth).
    cos_and_sin_squared: [f64; 2],
    growth: f64,
    /// How many edges of bands lie below this frequency.
    edges: usize,
}

impl Lattice {
    fn index_squared(&self, layer: usize) -> f64 {
        self.permittivity[layer] * self.permeability[layer]
    }

    fn highest_index(&self) -> f64 {
        self.index_squared(0).max(self.index_squared(1)).sqrt()
    }

    /// The factor that makes the slope of Ey or Hy continuous.
    fn stiffness(&self, layer: usize) -> f64 {
        if self.is_te { self.permeability[layer] } else { self.permittivity[layer] }.recip()
    }

    fn half_cell(&self, frequency: f64, along: f64) -> HalfCell {
        let nearest_turn = |angle: f64, near: f64| angle + TAU * ((near - angle) / TAU).round();
        // Each of the two solutions is its value, its weighted slope, and Prüfer's angle between them.
        let (mut solutions, mut growth) = ([[1.0, 0.0, 0.5 * PI], [0.0, 1.0, 0.0]], 0.0);
        for layer in 0..2 {
            let (square, p) =
                (self.index_squared(layer) * frequency * frequency - along * along, self.stiffness(layer));
            let (rate, length) = (square.abs().sqrt(), 0.5 * self.thickness[layer]);
            let phase = rate * length;
            let [cos, sin_over_rate] = if square > 0.0 {
                [phase.cos(), phase.sin() / rate]
            } else if square < 0.0 {
                growth += phase;
                [0.5 * (1.0 + (-2.0 * phase).exp()), -0.5 * (-2.0 * phase).exp_m1() / rate]
            } else {
                [1.0, length]
            };
            solutions = solutions.map(|[y, g, angle]: [f64; 3]| {
                let near = if square > 0.0 { nearest_turn((p * rate * y).atan2(g), angle) + phase } else { angle };
                let (y, g) = (cos * y + sin_over_rate * g / p, cos * g - p * square * sin_over_rate * y);
                [y, g, nearest_turn(y.atan2(g), near)]
            });
        }
        let [[a, c, _], [b, d, _]] = solutions;
        let edges = solutions.iter().map(|[.., angle]| (angle / (0.5 * PI)).floor() as usize).sum();
        HalfCell { cos_and_sin_squared: [a * d, -b * c], growth, edges }
    }

    fn bands_below(&self, frequency: f64, cell: &Cell) -> usize {
        let of_order = |[along, phase]: [f64; 2]| {
            let HalfCell { cos_and_sin_squared: [ad, minus_bc], edges, .. } = self.half_cell(frequency, along);
            let (sin, cos) = (0.5 * phase).sin_cos();
            // The phase rises with the frequency in the first band, falls in the second, and so on.
            let is_past = (minus_bc * cos * cos > ad * sin * sin) == (edges % 4 == 1);
            edges / 2 + usize::from(edges % 2 == 1 && is_past)
        };
        cell.orders(frequency * self.highest_index()).into_iter().map(of_order).sum()
    }

    /// The lowest frequencies, rising, each as often as it has modes.
    pub fn bands(&self, cell: &Cell, count: usize) -> Vec<f64> {
        const STATIC: f64 = 1e-14;
        let band = |rank: usize| {
            let mut high = STATIC / self.highest_index();
            if self.bands_below(high, cell) >= rank {
                return 0.0;
            }
            while self.bands_below(high, cell) < rank {
                high *= 2.0;
            }
            let halve = |[low, high]: [f64; 2], _| {
                let middle = 0.5 * (low + high);
                if self.bands_below(middle, cell) < rank { [middle, high] } else { [low, middle] }
            };
            (0..54).fold([0.5 * high, high], halve)[1]
        };
        (1..=count).map(band).collect()
    }

    /// The same by Galerkin's method, with elements that resolve frequencies up to `highest`.
    pub fn bands_by_elements(&self, cell: &Cell, count: usize, highest: f64) -> Result<Vec<f64>> {
        let (most, shift) = (1.05 * highest * self.highest_index(), highest.max(1e-3).powi(2));
        let faces = [0.0, self.thickness[0], 1.0].map(Complex64::from);
        let line = Line::new((0..2).map(|k| (Stretch { start: faces[k], end: faces[k + 1], material: k }, most)))?;
        let mut bands = Vec::new();
        for [along, phase] in cell.orders(most) {
            let [shifted, mass] = line.matrices(|layer, _| {
                let (p, square) = (self.stiffness(layer), self.index_squared(layer));
                [p, p * (along * along + shift * square), p * square].map(Complex64::from)
            });
            let periodic = |mut matrix: Matrix| {
                let (last, turn) = (matrix.nrows() - 1, Complex64::cis(-phase));
                let column = matrix.column(last).to_owned();
                matrix.column_mut(0).scaled_add(turn, &column);
                let row = matrix.row(last).to_owned();
                matrix.row_mut(0).scaled_add(turn.conj(), &row);
                matrix.slice(s![..last, ..last]).to_owned()
            };
            // The reciprocals of the lowest eigenvalues are the largest, and so are the most accurate.
            let solved = (periodic(mass), periodic(shifted)).eigh(UPLO::Lower);
            let (reciprocals, _) =
                solved.map_err(|cause| Error::numerical(format!("the bands were not found ({cause})")))?;
            bands.extend(reciprocals.iter().rev().take(count).map(|value| (value.recip() - shift).max(0.0).sqrt()));
        }
        bands.sort_by(f64::total_cmp);
        bands.truncate(count);
        Ok(bands)
    }

    /// The phase, from 0 to π, and the attenuation in nepers, of the Bloch wave over one period.
    pub fn wave(&self, frequency: f64, along: f64) -> [f64; 2] {
        let HalfCell { cos_and_sin_squared: [ad, minus_bc], growth, .. } = self.half_cell(frequency, along);
        let sinh = (-ad.min(minus_bc)).max(0.0).sqrt();
        let half = if growth < 300.0 { (sinh * growth.exp()).asinh() } else { growth + (2.0 * sinh).ln() };
        [2.0 * minus_bc.max(0.0).sqrt().atan2(ad.max(0.0).sqrt()), 2.0 * half]
    }

    /// The same from the trace of a whole period's matrix, which is stepped through. It loses digits at a band's edge.
    pub fn wave_by_steps(&self, frequency: f64, along: f64) -> Result<[f64; 2]> {
        let mut period = Matrix4::identity();
        for k in 0..2 {
            let medium = Medium::isotropic(self.permittivity[k].into(), self.permeability[k], 0.0, 0.0);
            let (step, count) = medium.steps(along / frequency, self.thickness[k] * frequency)?;
            period = (0..count).fold(period, |product, _| step * product);
        }
        let cos = 0.5 * if self.is_te { period.m22 + period.m33 } else { period.m11 + period.m44 }.re;
        Ok([cos.clamp(-1.0, 1.0).acos(), cos.abs().max(1.0).acosh()])
    }
}
