//! The disc as a bundle of rings, each with a uniform current. The error falls as the square of the cells' size.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use ndarray::{Array1, Array2};

use super::device::{Circuit, Coupling, Device, Resolution};
use crate::constants::MU_0;
use crate::numerics::quadrature::GaussRule;

/// Rings further apart than this many of their larger sides count as filaments.
const NEAR: f64 = 8.0;
const MOST_PANELS: f64 = 16.0;

#[derive(Clone, Copy)]
struct Ring {
    radius: f64,
    /// Above the disc's underside.
    height: f64,
    width: f64,
    depth: f64,
}

pub(super) fn circuit(device: &Device, resolution: Resolution) -> Circuit {
    let rings = rings(device, resolution);
    let mut inductance = Array2::zeros((rings.len(), rings.len()));
    for (i, a) in rings.iter().enumerate() {
        for (j, b) in rings[..=i].iter().enumerate() {
            let mutual = between_rings(a, b);
            (inductance[[i, j]], inductance[[j, i]]) = (mutual, mutual);
        }
    }
    let resistance = rings.iter().map(|ring| TAU * ring.radius / (device.conductivity * ring.width * ring.depth));
    let (resistance, device, rule) = (resistance.collect(), device.clone(), GaussRule::new(5));
    let coupling = move |height: f64| {
        let each = rings.iter().map(|ring| with_coils(&device, &rule, ring.radius, height + ring.height));
        let (mutual, slope): (Vec<f64>, Vec<f64>) = each.unzip();
        Coupling { mutual: Array1::from(mutual), slope: Array1::from(slope) }
    };
    Circuit { inductance, resistance, coupling: Box::new(coupling) }
}

/// The rings grow narrower towards the rim, where the current crowds.
fn rings(device: &Device, Resolution { radial, axial }: Resolution) -> Vec<Ring> {
    let edge = |k: usize| {
        let part = k as f64 / radial as f64;
        device.radius * (0.3 * part + 0.7 * (FRAC_PI_2 * part).sin())
    };
    let depth = device.thickness / axial as f64;
    let ring = |i: usize, j: usize| Ring {
        radius: 0.5 * (edge(i) + edge(i + 1)),
        height: (j as f64 + 0.5) * depth,
        width: edge(i + 1) - edge(i),
        depth,
    };
    (0..radial).flat_map(|i| (0..axial).map(move |j| (i, j))).map(|(i, j)| ring(i, j)).collect()
}

/// Maxwell's mutual inductance of two coaxial filaments that lie `distance` apart in the meridian plane.
///
/// The elliptic integrals come from the arithmetic-geometric mean, in a form without cancellation.
fn between_filaments(radii: [f64; 2], distance: f64) -> f64 {
    let farthest = (distance * distance + 4.0 * radii[0] * radii[1]).sqrt();
    let (mut mean, mut geometric) = (0.5 * (farthest + distance), (farthest * distance).sqrt());
    let (mut gap, mut weight, mut sum) = (radii[0] * radii[1] / mean, 1.0, 0.0);
    // Each step doubles the digits.
    for _ in 0..40 {
        sum += weight * gap * gap;
        if gap <= 1e-8 * mean {
            break;
        }
        (mean, geometric) = (0.5 * (mean + geometric), (mean * geometric).sqrt());
        (gap, weight) = (0.25 * gap * gap / mean, 2.0 * weight);
    }
    0.5 * MU_0 * PI * sum / mean
}

/// Near rings, and a ring with itself, act as filaments at the geometric mean distance of their sections.
fn between_rings(a: &Ring, b: &Ring) -> f64 {
    let apart = [a.radius - b.radius, a.height - b.height];
    let distance = apart[0].hypot(apart[1]);
    let is_near = distance < NEAR * a.width.max(b.width).max(a.depth);
    between_filaments([a.radius, b.radius], if is_near { geometric_mean_distance(a, b, apart) } else { distance })
}

fn geometric_mean_distance(a: &Ring, b: &Ring, apart: [f64; 2]) -> f64 {
    // Its fourth derivative, twice by x and twice by y, is ln √(x² + y²).
    let primitive = |x: f64, y: f64| {
        let (x, y) = (x.abs(), y.abs());
        let (xx, yy) = (x * x, y * y);
        let logarithm = if xx + yy > 0.0 { (xx + yy).ln() } else { 0.0 };
        (6.0 * xx * yy - xx * xx - yy * yy) * logarithm / 48.0 + x * y * (xx * y.atan2(x) + yy * x.atan2(y)) / 6.0
            - 25.0 * xx * yy / 48.0
    };
    // In units of one width, so that the logarithm is small.
    let corners = |centre: f64, own: f64, other: f64| {
        let (sum, difference) = (0.5 * (own + other), 0.5 * (own - other));
        [(sum, 1.0), (-sum, 1.0), (difference, -1.0), (-difference, -1.0)]
            .map(|(x, sign)| ((centre + x) / a.width, sign))
    };
    let (xs, ys) = (corners(apart[0], a.width, b.width), corners(apart[1], a.depth, b.depth));
    let sum: f64 = xs.iter().flat_map(|&(x, s)| ys.iter().map(move |&(y, t)| s * t * primitive(x, y))).sum();
    a.width * (sum * a.width.powi(3) / (a.depth * b.width * b.depth)).exp()
}

/// The mutual inductance of a filament at `height` with all the coils, and its derivative by the height.
fn with_coils(device: &Device, rule: &GaussRule, radius: f64, height: f64) -> (f64, f64) {
    let (mut mutual, mut slope) = (0.0, 0.0);
    let bottom = height + device.coil_height;
    for coil in &device.coils {
        let width = coil.outer - coil.inner;
        let nearest = height.hypot((coil.inner - radius).max(radius - coil.outer).max(0.0));
        let panels = (0.7 * width / nearest).clamp(1.0, MOST_PANELS).ceil();
        let edge = |k: usize| coil.inner + width * k as f64 / panels;
        // The mean over one layer of the winding, which lies `below` the filament.
        let layer = |below: f64| {
            let points = (0..panels as usize).flat_map(|k| rule.over(edge(k), edge(k + 1)));
            let sum: f64 = points.map(|(r, w)| w * between_filaments([radius, r], (radius - r).hypot(below))).sum();
            coil.turns * sum / (width * device.coil_height)
        };
        let mut top = height;
        while top < bottom {
            let next = (top + 2.0 * top.max(nearest)).min(bottom);
            mutual += rule.over(top, next).map(|(below, weight)| weight * layer(below)).sum::<f64>();
            top = next;
        }
        slope += layer(bottom) - layer(height);
    }
    (mutual, slope)
}
