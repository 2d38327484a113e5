//! The B(H) curves of a wall's steel: the paper's arc tangent, and a user's table. Both are odd in H.

use std::f64::consts::FRAC_2_PI;

use crate::constants::MU_0;
use crate::magnetism::BhCurve;

/// Straight pieces between two rows of a table.
const PIECES: u32 = 8;

/// H is in A/m, and B in T.
pub(crate) trait Curve {
    fn flux_density(&self, field: f64) -> f64;
    /// dB/dH.
    fn slope(&self, field: f64) -> f64;
    /// The arc tangent that stands for the curve where the paper asks for its knee and its straight part.
    fn outline(&self) -> ArcTangent;
    /// Where a step of Newton's method ends. The method would cycle if it could jump across the curve's steep part.
    fn safe_step(&self, from: f64, to: f64) -> f64;
}

/// B = μ₀H + (2B_s/π)·atan(π(μ_r − 1)μ₀H / 2B_s).
#[derive(Clone, Copy, Debug)]
pub(crate) struct ArcTangent {
    pub saturation: f64,
    /// The factor of H in the arc tangent, m/A. Zero for a metal that is not magnetic.
    steepness: f64,
}

impl ArcTangent {
    pub fn new(relative_permeability: f64, saturation: f64) -> Self {
        Self { saturation, steepness: (relative_permeability - 1.0) * MU_0 / (FRAC_2_PI * saturation) }
    }

    /// The field at which |B″| is largest; infinite for a metal that is not magnetic.
    #[inline]
    pub fn knee(&self) -> f64 {
        1.0 / (3.0_f64.sqrt() * self.steepness)
    }
}

impl Curve for ArcTangent {
    #[inline]
    fn flux_density(&self, field: f64) -> f64 {
        MU_0 * field + FRAC_2_PI * self.saturation * (self.steepness * field).atan()
    }

    #[inline]
    fn slope(&self, field: f64) -> f64 {
        MU_0 + FRAC_2_PI * self.saturation * self.steepness / (1.0 + (self.steepness * field).powi(2))
    }

    #[inline]
    fn outline(&self) -> ArcTangent {
        *self
    }

    #[inline]
    fn safe_step(&self, from: f64, to: f64) -> f64 {
        if from * to < 0.0 && from.abs() > 0.5 * self.knee() { 0.0 } else { to }
    }
}

/// A table's curve in short straight pieces, so that it is as quick to invert as to follow.
pub(crate) struct Tabulated {
    /// The start of each piece. The last has no end, and the slope of vacuum.
    fields: Vec<f64>,
    flux_densities: Vec<f64>,
    slopes: Vec<f64>,
    outline: ArcTangent,
}

impl Tabulated {
    /// `curve` runs through `points`, which are [B, H] and leave out the origin. The outline has the table's highest
    /// permeability and its highest polarisation.
    pub fn new(curve: &BhCurve, points: &[[f64; 2]]) -> Self {
        let (mut flux_densities, mut start) = (vec![0.0], 0.0);
        for &[end, _] in points {
            flux_densities.extend((1..=PIECES).map(|k| start + (end - start) * f64::from(k) / f64::from(PIECES)));
            start = end;
        }
        let fields: Vec<f64> = flux_densities.iter().map(|&b| b * curve.reluctivity(b)).collect();
        let slopes = flux_densities.windows(2).zip(fields.windows(2)).map(|(b, h)| (b[1] - b[0]) / (h[1] - h[0]));
        let slopes = slopes.chain([MU_0]).collect();
        let highest = |value: fn(&[f64; 2]) -> f64| points.iter().map(value).fold(0.0, f64::max);
        let outline = ArcTangent::new(highest(|[b, h]| b / (MU_0 * h)), highest(|[b, h]| b - MU_0 * h));
        Self { fields, flux_densities, slopes, outline }
    }

    fn field(&self, flux_density: f64) -> f64 {
        let k = piece(&self.flux_densities, flux_density);
        (self.fields[k] + (flux_density.abs() - self.flux_densities[k]) / self.slopes[k]).copysign(flux_density)
    }
}

fn piece(starts: &[f64], value: f64) -> usize {
    starts.partition_point(|&start| start <= value.abs()).saturating_sub(1)
}

impl Curve for Tabulated {
    fn flux_density(&self, field: f64) -> f64 {
        let k = piece(&self.fields, field);
        (self.flux_densities[k] + (field.abs() - self.fields[k]) * self.slopes[k]).copysign(field)
    }

    fn slope(&self, field: f64) -> f64 {
        self.slopes[piece(&self.fields, field)]
    }

    fn outline(&self) -> ArcTangent {
        self.outline
    }

    /// A measured curve bends both ways, so neither H nor B may go further than the tangent foretells.
    fn safe_step(&self, from: f64, to: f64) -> f64 {
        let by_flux = self.field(self.flux_density(from) + self.slope(from) * (to - from));
        if (by_flux - from).abs() < (to - from).abs() { by_flux } else { to }
    }
}
