//! The second route for flat layers: Maxwell's equations, stepped along z by Taylor's series.
//!
//! It takes full tensors, and knows no polarisation, eigenwave or Fresnel formula. The state is (Ex, Ey, hx, hy), and
//! all fields go as exp(−j·along·x).

use nalgebra::{Matrix2, Matrix3, Matrix4, Matrix4x2, Vector2, Vector3, Vector4};
use num_complex::Complex64;

use super::{Fields, J, forward_root};
use crate::error::{ErrorExt, require};
use crate::{Error, Result};

const MOST_STEPS: f64 = 1e6;

/// A medium, and the depth behind its front face. In the first medium the depth is z itself, and is not positive.
pub type Probe = (usize, f64);

pub struct Medium {
    pub permittivity: Matrix3<Complex64>,
    pub permeability: Matrix3<Complex64>,
    /// Zero for the first and the last medium, which are isotropic.
    pub thickness: f64,
    /// The conductance of a sheet on the front face, times the impedance of vacuum.
    pub sheet: f64,
}

impl Medium {
    pub fn isotropic(permittivity: Complex64, permeability: f64, thickness: f64, sheet: f64) -> Self {
        let [permittivity, permeability] = [permittivity, permeability.into()].map(Matrix3::from_diagonal_element);
        Self { permittivity, permeability, thickness, sheet }
    }

    /// Adds Ez and hz, from the z parts of the curl equations.
    fn complete(&self, along: f64, state: Vector4<Complex64>) -> Fields {
        let (eps, mu) = (&self.permittivity, &self.permeability);
        let [ex, ey, hx, hy]: [Complex64; 4] = state.into();
        let ez = (-along * hy - eps[(2, 0)] * ex - eps[(2, 1)] * ey) / eps[(2, 2)];
        let hz = (along * ey - mu[(2, 0)] * hx - mu[(2, 1)] * hy) / mu[(2, 2)];
        Fields { e: [ex, ey, ez], h: [hx, hy, hz] }
    }

    /// The matrix of one step, and how many such steps go this far towards −z.
    pub fn steps(&self, along: f64, distance: f64) -> Result<(Matrix4<Complex64>, usize)> {
        let slope = Matrix4::from_columns(&[0, 1, 2, 3].map(|k| {
            let Fields { e, h } = self.complete(along, Vector4::ith(k, Complex64::ONE));
            let (d, b) = (self.permittivity * Vector3::from(e), self.permeability * Vector3::from(h));
            Vector4::new(-b.y - along * e[2], b.x, d.y - along * h[2], -d.x) * J
        }));
        let count = (distance * (slope * slope).norm().sqrt()).ceil().max(1.0);
        require!(
            code: "too-large-for-route",
            count <= MOST_STEPS,
            "a layer is too thick, or a point too far, for this `route`"
        );
        let (one, step) = (Matrix4::identity(), slope * Complex64::from(-distance / count));
        Ok(((1..=20).rev().fold(one, |sum, n| one + step * sum / Complex64::from(f64::from(n))), count as usize))
    }

    /// Two independent plane waves of an isotropic medium, which travel along `sign` times z, and their wavenumber.
    fn plane_waves(&self, along: f64, sign: f64) -> (Matrix4x2<Complex64>, Complex64) {
        let (eps, mu, zero) = (self.permittivity[0], self.permeability[0], Complex64::ZERO);
        let normal = sign * forward_root(eps * mu - along * along);
        (Matrix4x2::new(normal, zero, zero, mu, zero, -normal, eps, zero), normal)
    }
}

fn singular() -> Error {
    Error::numerical("the layers are at a resonance without loss, which this `route` cannot step through")
}

/// The fields at x = 0, for the incident wave whose Ex and Ey at the origin are `incident`.
pub fn fields(media: &[Medium], along: f64, incident: [Complex64; 2], probes: &[Probe]) -> Result<Vec<Fields>> {
    let probes = [probes, &[(0, 0.0), (media.len() - 1, 0.0)]].concat();
    let mut order: Vec<usize> = (0..probes.len()).collect();
    order.sort_by(|&a, &b| probes[b].0.cmp(&probes[a].0).then(probes[b].1.total_cmp(&probes[a].1)));

    // The two outgoing waves are stepped back to the front. They are mixed anew at each step, or one would swamp the
    // other.
    let (mut medium, mut depth) = probes[order[0]];
    let (mut pair, mut passed) = (media[medium].plane_waves(along, 1.0).0, Vec::new());
    for &probe in &order {
        let (mut mixing, (goal_medium, goal_depth)) = (Matrix2::identity(), probes[probe]);
        loop {
            let stop = if medium == goal_medium { goal_depth } else { 0.0 };
            let (step, count) = media[medium].steps(along, depth - stop)?;
            for _ in 0..count {
                pair = step * pair;
                let forward = Matrix2::from_rows(&[pair.row(0) + pair.row(3), pair.row(1) - pair.row(2)]);
                let inverse = forward.try_inverse().ok_or_else(singular)?;
                (pair, mixing) = (pair * inverse, mixing * inverse);
            }
            if medium == goal_medium {
                depth = stop;
                break;
            }
            let mut jump = Matrix4::<Complex64>::identity();
            (jump[(3, 0)], jump[(2, 1)]) = (media[medium].sheet.into(), (-media[medium].sheet).into());
            (pair, medium, depth) = (jump * pair, medium - 1, media[medium - 1].thickness);
        }
        passed.push((probe, pair, mixing));
    }

    // In front, the field less the incident wave is a reflected wave.
    let ((forward, normal), (backward, _)) = (media[0].plane_waves(along, 1.0), media[0].plane_waves(along, -1.0));
    let amplitudes = Vector2::new(incident[0] / forward[(0, 0)], incident[1] / forward[(1, 1)]);
    let system = Matrix4::from_fn(|row, k| if k < 2 { pair[(row, k)] } else { backward[(row, k - 2)] });
    let solved = system.lu().solve(&(forward * amplitudes * (-J * normal * depth).exp())).ok_or_else(singular)?;
    let (mut weights, mut found) = (Vector2::new(solved[0], solved[1]), vec![Fields::default(); probes.len()]);
    for (probe, pair, mixing) in passed.into_iter().rev() {
        found[probe] = media[probes[probe].0].complete(along, pair * weights);
        weights = mixing * weights;
    }
    found.truncate(probes.len() - 2);
    Ok(found)
}
