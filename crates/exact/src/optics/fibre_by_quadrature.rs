//! The second route for a fibre: Ez and Hz as Bessel's integrals, and the other fields as their gradients.
//!
//! It solves the continuity of Eφ and Hφ anew, from a start beside the first route's root, and takes the group index
//! from differences in frequency. It loses digits as 1/w² beside a cut-off.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::fibre::{Family, Fibre, Root};
use super::{Fields, GuidedMode, J, derivative};
use crate::error::{ErrorExt, require};
use crate::frame::ON_SURFACE;
use crate::{Error, Result};

/// J(z), its slope and n·J(z)/z, by the trapezoidal rule over a period.
fn first_kind(n: f64, z: Complex64) -> [Complex64; 3] {
    let count = (2.0 * (z.norm() + n) + 24.0).ceil();
    (0..count as usize).fold([Complex64::ZERO; 3], |[value, slope, over], k| {
        let angle = TAU * k as f64 / count;
        let term = (J * (z * angle.sin() - n * angle)).exp() / count;
        [value + term, slope + J * angle.sin() * term, over + angle.cos() * term]
    })
}

/// The same for K(z), which is the integral of exp(−z·cosh t)·cosh nt.
fn second_kind(n: f64, z: Complex64) -> [Complex64; 3] {
    let step = 0.12 / (1.0 + 0.2 * (z.norm() + n)).sqrt();
    let (mut value, mut slope) = (0.5 * step * (-z).exp(), -0.5 * step * (-z).exp());
    for t in (1..).map(|k| f64::from(k) * step).take_while(|t| z.re * (t.cosh() - 1.0) - (n + 1.0) * t < 40.0) {
        let term = step * (-z * t.cosh()).exp() * (n * t).cosh();
        (value, slope) = (value + term, slope - t.cosh() * term);
    }
    [value, slope, n * value / z]
}

/// The fields of the axial amplitudes `[Ez, hz]`, from the radial function, its slope and n/r times it.
fn from_axial(fibre: &Fibre, log_w: Complex64, [ez, hz]: [Complex64; 2], r: f64, n: f64, is_core: bool) -> Fields {
    let (w, index) = (log_w.exp(), fibre.index(log_w));
    let u = (fibre.v_squared() - w * w).sqrt();
    let (permittivity, rate, square, [value, slope, over]) = if is_core {
        (fibre.core, u, u * u, first_kind(n, u * r))
    } else {
        let matched = first_kind(n, u)[0] / second_kind(n, w)[0];
        (fibre.cladding, w, -w * w, second_kind(n, w * r).map(|part| part * matched))
    };
    let [slope, over] = [slope, over].map(|part| -J * fibre.size * rate * part / square);
    Fields {
        e: [index * ez * slope + hz * over, -index * ez * over - hz * slope, ez * value],
        h: [index * hz * slope + permittivity * ez * over, index * hz * over + permittivity * ez * slope, hz * value],
    }
}

/// The jumps of Eφ and hφ across the core's face: first for a unit Ez, and then for a unit hz.
fn jumps(fibre: &Fibre, n: f64, log_w: Complex64) -> [[Complex64; 2]; 2] {
    [[1.0, 0.0], [0.0, 1.0]].map(|axial| {
        let [inside, outside] =
            [true, false].map(|side| from_axial(fibre, log_w, axial.map(Complex64::from), 1.0, n, side));
        [inside.e[1] - outside.e[1], inside.h[1] - outside.h[1]]
    })
}

/// ln w, by the secant method.
fn solved(fibre: &Fibre, root: Root) -> Result<Complex64> {
    let mismatch = |log_w| {
        let [of_e, of_h] = jumps(fibre, root.family.order() as f64, log_w);
        match root.family {
            Family::Te => of_h[0],
            Family::Tm => of_e[1],
            Family::Hybrid(_) => of_e[0] * of_h[1] - of_e[1] * of_h[0],
        }
    };
    let [mut old, mut new] = [-2e-6, -1e-6].map(|offset| (root.log_w + offset, mismatch(root.log_w + offset)));
    for _ in 0..30 {
        let change = new.1 * (new.0 - old.0) / (new.1 - old.1);
        if change.norm() < 1e-11 / (2.0 * root.log_w.re).exp().min(1.0) {
            return Ok(new.0 - change);
        }
        (old, new) = (new, (new.0 - change, mismatch(new.0 - change)));
    }
    Err(Error::numerical("this `route` did not converge on a mode"))
}

pub fn mode(fibre: Fibre, root: Root) -> Result<GuidedMode<'static>> {
    require!(code: "too-large-for-route", root.log_w.re > -5.0, "a mode is too near its cut-off for this `route`");
    let (n, log_w) = (root.family.order() as f64, solved(&fibre, root)?);
    let axial = match (root.family, jumps(&fibre, n, log_w)) {
        (Family::Te, _) => [Complex64::ZERO, Complex64::ONE],
        (Family::Tm, _) => [Complex64::ONE, Complex64::ZERO],
        (Family::Hybrid(_), [of_e, of_h]) => [of_h[0], -of_e[0]],
    };
    let profile = move |r: f64| Ok(from_axial(&fibre, log_w, axial, r, n, r <= 1.0 + ON_SURFACE));
    let mut mode = fibre.measured(Root { log_w, ..root }, profile)?;
    // Only what β has above the cladding's goes through the differences.
    let excess = |change: f64| {
        let changed = Fibre { size: fibre.size * (1.0 + change), ..fibre };
        let log_w = solved(&changed, root)?;
        Ok((1.0 + change) * (2.0 * log_w).exp()
            / (changed.size.powi(2) * (changed.index(log_w) + fibre.cladding.sqrt())))
    };
    let step = 1e-3 * (2.0 * log_w.re).exp().min(1.0) / fibre.v_squared().norm().max(1.0);
    mode.group_index = (fibre.cladding.sqrt() + derivative(excess, step)?).re;
    Ok(mode)
}
