//! The disc's current as a series of polynomials, coupled through the Hankel transform of the field.
//!
//! Two coaxial loops have M = μ0 π r r′ ∫ J₁(kr) J₁(kr′) exp(−k|z − z′|) dk. Along the radius the terms are Zernike's
//! polynomials ρ·Pₙ^(1,0)(1 − 2ρ²), whose transforms are J₂ₙ₊₂(ka)/ka. Through the thickness they are Legendre's.

use std::f64::consts::{PI, TAU};

use ndarray::{Array1, Array2, Axis, s};

use super::device::{Circuit, Coil, Coupling, Device, Resolution};
use crate::constants::MU_0;
use crate::numerics::quadrature::GaussRule;

/// The transform ends at this ka for each radial term. The rest of an inductance falls at least as 1/(ka)².
const REACH: f64 = 25.0;
/// Beyond exp(−36) nothing is left in double precision.
const DECAYED: f64 = 36.0;

pub(super) fn circuit(device: &Device, Resolution { radial, axial }: Resolution) -> Circuit {
    let (wavenumbers, weights) = wavenumbers(device, radial);
    let transform = Array2::from_shape_fn((wavenumbers.len(), radial), |(k, n)| {
        libm::jn(2 * n as i32 + 2, wavenumbers[k] * device.radius) / wavenumbers[k]
    });
    let thickness = Thickness::new(axial);
    let decays = wavenumbers.mapv(|k| 0.5 * k * device.thickness);
    let inner: Vec<Array2<f64>> = decays.iter().map(|&decay| thickness.within(decay)).collect();

    let mut inductance = Array2::zeros((radial * axial, radial * axial));
    for (p, q) in (0..axial).flat_map(|p| (p % 2..axial).step_by(2).map(move |q| (p, q))) {
        let factors: Array1<f64> =
            inner.iter().zip(&weights).map(|(g, weight)| MU_0 * PI * weight * g[[p, q]]).collect();
        let block = transform.t().dot(&(&transform * &factors.insert_axis(Axis(1))));
        inductance.slice_mut(s![p * radial..(p + 1) * radial, q * radial..(q + 1) * radial]).assign(&block);
    }
    let resistance = Array1::from_shape_fn(radial * axial, |term| {
        let (p, n) = ((term / radial) as f64, (term % radial) as f64);
        TAU / ((4.0 * n + 4.0) * (2.0 * p + 1.0) * device.conductivity * device.thickness)
    });

    let rule = GaussRule::new(8);
    let mut drive = Array2::zeros((axial, wavenumbers.len()));
    for (column, (&k, weight)) in wavenumbers.iter().zip(&weights).enumerate() {
        let over_height = -(-k * device.coil_height).exp_m1() / (k * device.coil_height);
        let coils: f64 = device.coils.iter().map(|coil| coil_transform(coil, &rule, k)).sum();
        let factor = MU_0 * PI * weight * coils * over_height;
        drive.column_mut(column).assign(&(thickness.under(decays[column]) * factor));
    }
    let coupling = move |height: f64| {
        let at_height = &drive * &wavenumbers.mapv(|k| (-k * height).exp());
        let terms = |drive: &Array2<f64>| drive.dot(&transform).iter().copied().collect();
        Coupling { mutual: terms(&at_height), slope: terms(&-(&at_height * &wavenumbers)) }
    };
    Circuit { inductance, resistance, coupling: Box::new(coupling) }
}

/// The points and weights in k. They crowd towards 0, which is all that is left of a distant coil's field.
fn wavenumbers(device: &Device, radial: usize) -> (Array1<f64>, Array1<f64>) {
    let widest = device.coils.iter().map(|coil| coil.outer).fold(device.radius, f64::max);
    let step = TAU / (device.radius + widest);
    let panels = (REACH * radial as f64 / (step * device.radius)).ceil() as usize;
    let crowded = (1..8).rev().map(|level| step / 3f64.powi(level));
    let edges: Vec<f64> = [0.0].into_iter().chain(crowded).chain((1..=panels).map(|k| k as f64 * step)).collect();
    let rule = GaussRule::new(8);
    let (points, weights): (Vec<f64>, Vec<f64>) = edges.windows(2).flat_map(|edge| rule.over(edge[0], edge[1])).unzip();
    (points.into(), weights.into())
}

/// The turns times the mean of r·J₁(kr) over the winding's width.
fn coil_transform(coil: &Coil, rule: &GaussRule, k: f64) -> f64 {
    let width = coil.outer - coil.inner;
    let panels = (k * width / TAU).ceil();
    let edge = |panel: usize| coil.inner + width * panel as f64 / panels;
    let points = (0..panels as usize).flat_map(|panel| rule.over(edge(panel), edge(panel + 1)));
    coil.turns * points.map(|(r, weight)| weight * r * libm::j1(k * r)).sum::<f64>() / width
}

/// Means over the thickness, in a coordinate s from −1 at the underside to 1 at the top.
struct Thickness {
    terms: usize,
    /// For a polynomial times a decaying exponential.
    decaying: GaussRule,
    /// Exact for the product of two terms.
    product: GaussRule,
}

impl Thickness {
    fn new(terms: usize) -> Self {
        Self { terms, decaying: GaussRule::new(20 + terms), product: GaussRule::new(terms) }
    }

    /// Distances from 0 to 2, each with its weight times exp(−decay·distance).
    fn distances(&self, decay: f64) -> impl Iterator<Item = (f64, f64)> {
        self.decaying.over(0.0, (DECAYED / decay).min(2.0)).map(move |(u, weight)| (u, weight * (-decay * u).exp()))
    }

    /// The mean of each Pₚ(s)·exp(−decay·(s + 1)).
    fn under(&self, decay: f64) -> Array1<f64> {
        let mut means = Array1::zeros(self.terms);
        for (u, weight) in self.distances(decay) {
            means.iter_mut().zip(legendre(u - 1.0)).for_each(|(mean, value)| *mean += 0.5 * weight * value);
        }
        means
    }

    /// The mean of each Pₚ(s)·P_q(t)·exp(−decay·|s − t|). It is 0 where p + q is odd, and those entries are not meant.
    fn within(&self, decay: f64) -> Array2<f64> {
        let mut means = vec![0.0; self.terms * self.terms];
        for (u, outer) in self.distances(decay) {
            for (t, inner) in self.product.over(-1.0, 1.0 - u) {
                for (row, upper) in means.chunks_mut(self.terms).zip(legendre(t + u)) {
                    row.iter_mut()
                        .zip(legendre(t))
                        .for_each(|(mean, lower)| *mean += 0.5 * outer * inner * upper * lower);
                }
            }
        }
        Array2::from_shape_fn((self.terms, self.terms), |(p, q)| means[p * self.terms + q])
    }
}

/// P₀(s), P₁(s), and so on.
fn legendre(s: f64) -> impl Iterator<Item = f64> {
    let next = move |&(n, before, now): &(f64, f64, f64)| {
        Some((n + 1.0, now, ((2.0 * n + 1.0) * s * now - n * before) / (n + 1.0)))
    };
    std::iter::successors(Some((0.0, 0.0, 1.0)), next).map(|(_, _, value)| value)
}
