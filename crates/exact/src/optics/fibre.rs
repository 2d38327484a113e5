//! The vector modes of a step-index fibre, in Bessel functions. Lengths are in radii of the core.
//!
//! The axial fields go as J(u·r) in the core and K(w·r) in the cladding, with u² + w² = V². The unknown is ln w, since
//! w can be exponentially small beside a cut-off. A mode is guided if Re w² > 0, which is a strip in that plane. The
//! eigenvalue equation is multiplied out, so that it has no pole there and no term that cancels as w → 0.

use std::f64::consts::{FRAC_PI_4, LN_2, PI, TAU};

use num_complex::Complex64;

use super::{Fields, GuidedMode, J, zeros};
use crate::error::ErrorExt;
use crate::frame::ON_SURFACE;
use crate::numerics::complex_bessel::{j, scaled_k};
use crate::numerics::quadrature::GaussRule;
use crate::{Error, Result};

const EULER_GAMMA: f64 = 0.577_215_664_901_532_9;
/// Below this ln w, the square of w is lost in round-off.
const NEGLIGIBLE: f64 = -40.0;
/// Below this ln w, a mode is too wide for its power to be a floating-point number.
const UNBOUNDED: f64 = -200.0;

#[derive(Clone, Copy)]
pub struct Fibre {
    /// The wavenumber of vacuum, times the core's radius.
    pub size: f64,
    pub core: Complex64,
    pub cladding: Complex64,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Family {
    Te,
    Tm,
    /// Of this azimuthal order, which is at least 1. Each has two orientations.
    Hybrid(usize),
}

impl Family {
    pub fn order(self) -> usize {
        if let Self::Hybrid(order) = self { order } else { 0 }
    }
}

#[derive(Clone, Copy)]
pub struct Root {
    pub family: Family,
    pub log_w: Complex64,
    /// Whether Ez goes as the sine of the azimuth's multiple, and not as its cosine.
    pub is_odd: bool,
}

/// w·K(n+1)/K(n) for each n up to `order`. The recurrence is stable upwards, and cannot overflow.
fn k_ratios(order: usize, log_w: Complex64) -> Result<Vec<Complex64>> {
    let w = log_w.exp();
    let first = if log_w.re < NEGLIGIBLE {
        (LN_2 - EULER_GAMMA - log_w).inv()
    } else {
        w * scaled_k(1.0, w)? / scaled_k(0.0, w)?
    };
    let mut ratios = vec![first];
    for n in 1..=order {
        ratios.push(2.0 * n as f64 + w * w / ratios[n - 1]);
    }
    Ok(ratios)
}

/// ln K(n) for each n up to `order` + 1.
fn log_k(order: usize, log_w: Complex64) -> Result<Vec<Complex64>> {
    let mut logs = vec![scaled_k(0.0, log_w.exp())?.ln() - log_w.exp()];
    for (n, ratio) in k_ratios(order, log_w)?.into_iter().enumerate() {
        logs.push(logs[n] + ratio.ln() - log_w);
    }
    Ok(logs)
}

impl Fibre {
    pub fn v_squared(&self) -> Complex64 {
        self.size * self.size * (self.core - self.cladding)
    }

    pub fn index(&self, log_w: Complex64) -> Complex64 {
        (self.cladding + (2.0 * log_w).exp() / (self.size * self.size)).sqrt()
    }

    /// The core's and the cladding's share in the jump of the field's part of order n + 1, and then of order n − 1.
    /// The last item is the logarithm of a factor that was divided out of all four.
    fn shares(&self, order: usize, log_w: Complex64) -> Result<([[Complex64; 2]; 2], Complex64)> {
        let (n, w_squared) = (order as f64, (2.0 * log_w).exp());
        let (u, ratios) = ((self.v_squared() - w_squared).sqrt(), k_ratios(order, log_w)?);
        let (own, next) = (j(n, u)?, j(n + 1.0, u)?);
        let size = own.norm().hypot(next.norm());
        let (own, next) = (own / size, next / size);
        let lower = [2.0 * n * own - u * next, -u * u * own / ratios[order.saturating_sub(1)]];
        Ok(([[w_squared * next / u, ratios[order] * own], lower], size.ln() - n * u.ln()))
    }

    /// The logarithm of a function that vanishes at the modes.
    fn mismatch(&self, family: Family, log_w: Complex64) -> Result<Complex64> {
        let ([upper, lower], scale) = self.shares(family.order(), log_w)?;
        let plain = |[core, cladding]: [Complex64; 2]| core + cladding;
        let weighted = |[core, cladding]: [Complex64; 2]| self.core * core + self.cladding * cladding;
        Ok(match family {
            Family::Te => plain(upper).ln() + scale,
            Family::Tm => weighted(upper).ln() + scale,
            Family::Hybrid(_) => (plain(lower) * weighted(upper) + plain(upper) * weighted(lower)).ln() + 2.0 * scale,
        })
    }

    /// Every guided mode, by falling Re w². Of two orientations, the even one comes first.
    pub fn roots(&self) -> Result<Vec<Root>> {
        let v = self.v_squared().norm().sqrt();
        // No mode has |w| much above |V|, and an order n is cut off below V = n − 2.
        let strip = [Complex64::new(NEGLIGIBLE, -FRAC_PI_4), Complex64::new((1.5 * v).ln(), FRAC_PI_4)];
        let is_lossless = self.core.im == 0.0 && self.cladding.im == 0.0;
        let mut roots = Vec::new();
        for family in [Family::Te, Family::Tm].into_iter().chain((1..=v as usize + 2).map(Family::Hybrid)) {
            let mut found = zeros::find(&|log_w| self.mismatch(family, log_w), strip, usize::MAX)?.highest;
            if family == Family::Hybrid(1) {
                // The strip has no end on the left, but there this function is linear and the others have no zero.
                let [near, far] = [NEGLIGIBLE, 1e9 * NEGLIGIBLE].map(Complex64::from);
                let ratio = (self.mismatch(family, far)? - self.mismatch(family, near)?).exp();
                let mut zero = near + (far - near) / (1.0 - ratio);
                zero.im = if is_lossless { 0.0 } else { zero.im };
                found.extend((zero.re < NEGLIGIBLE && zero.im.abs() < FRAC_PI_4).then_some(zero));
            }
            for mut log_w in found {
                log_w.im = if is_lossless && log_w.im.abs() < 1e-6 { 0.0 } else { log_w.im };
                roots.extend((family != Family::Te).then_some(Root { family, log_w, is_odd: false }));
                roots.extend((family != Family::Tm).then_some(Root { family, log_w, is_odd: true }));
            }
        }
        let height = |root: &Root| 2.0 * root.log_w.re + (2.0 * root.log_w.im).cos().ln();
        roots.sort_by(|a, b| height(b).total_cmp(&height(a)));
        Ok(roots)
    }

    pub fn mode(self, root: Root) -> Result<GuidedMode<'static>> {
        let Root { family, log_w, .. } = root;
        let (order, index, w) = (family.order(), self.index(log_w), log_w.exp());
        if log_w.re < UNBOUNDED {
            let cause = "the mode is so near its cut-off that its field reaches beyond 1e86 radii, and is not given";
            let fields = Box::new(move |_, _| Err(Error::input(cause).coded("mode-too-wide")));
            return Ok(GuidedMode { index, group_index: index.re, confinement: 0.0, power: None, fields });
        }
        let (n, u, on_face) = (order as f64, (self.v_squared() - w * w).sqrt(), log_k(order, log_w)?[order]);
        // The weights of the transverse E's parts of order n − 1 and n + 1, which make its azimuthal part continuous.
        let [lower, upper] = match family {
            Family::Te => [1.0, -1.0].map(Complex64::from),
            Family::Tm => [Complex64::ONE; 2],
            Family::Hybrid(_) => {
                let ([upper, lower], _) = self.shares(order, log_w)?;
                [upper[0] + upper[1], -(lower[0] + lower[1]) * w * w / (u * u)]
            }
        };
        let matched = j(n, u)?;
        let profile = move |r: f64| {
            // The radial function, and its neighbours in order over the transverse wavenumber's square.
            let (permittivity, gap, [below, own, above]) = if r <= 1.0 + ON_SURFACE {
                let above = j(n + 1.0, u * r)?;
                let below = if order == 0 { -above } else { j(n - 1.0, u * r)? };
                (self.core, -u * u, [below / u, j(n, u * r)?, -above / u])
            } else if w.re * (r - 1.0) < 700.0 {
                let logs = log_k(order, log_w + r.ln())?;
                let k = |n: usize| matched * (logs[n] - on_face).exp();
                (self.cladding, w * w, [k(order.abs_diff(1)) / w, k(order), k(order + 1) / w])
            } else {
                return Ok(Fields::default());
            };
            let [sum, gap] = [index * index + permittivity, gap / (self.size * self.size)].map(|x| x / (2.0 * index));
            let [e_below, e_above] = [lower * below, upper * above];
            let [h_below, h_above] = [(lower * sum - upper * gap) * below, (lower * gap - upper * sum) * above];
            let axial = J * own / self.size;
            Ok(Fields {
                e: [e_below + e_above, e_above - e_below, axial * (lower + upper) / index],
                h: [h_below + h_above, h_below - h_above, axial * (lower - upper)],
            })
        };
        self.measured(root, profile)
    }

    /// The mode whose fields have this radial profile. In an even mode Er, Ez and Hφ go as cos nφ, and the rest as sin
    /// nφ.
    pub fn measured(
        self,
        root: Root,
        profile: impl Fn(f64) -> Result<Fields> + 'static,
    ) -> Result<GuidedMode<'static>> {
        let (n, w, rule) = (root.family.order() as f64, root.log_w.exp(), GaussRule::new(12));
        // The power, and the two sides of the reciprocity theorem that gives dβ/dk. These take no conjugate.
        let ring = |start: f64, end: f64, permittivity: Complex64, totals: &mut [Complex64; 3]| -> Result<()> {
            for (r, dr) in rule.over(start, end) {
                let fields = profile(r)?.times((r * dr).sqrt().into());
                let (Fields { e, h }, square) = (fields, |[a, b, z]: [Complex64; 3]| a * a + b * b - z * z);
                totals[0] += fields.flux();
                totals[1] += permittivity * square(e) + square(h);
                totals[2] += 2.0 * (e[0] * h[1] - e[1] * h[0]);
            }
            Ok(())
        };
        let (mut totals, rings) = ([Complex64::ZERO; 3], (self.v_squared().norm().sqrt() / 2.0).ceil());
        for k in 0..rings as usize {
            ring(k as f64 / rings, (k + 1) as f64 / rings, self.core, &mut totals)?;
        }
        let (in_core, mut r) = (totals[0].re, 1.0);
        while w.re * (r - 1.0) < 20.0 {
            let (before, end) = (totals[0], r * (1.0 + 2.0 / (n + 2.0 + w.norm() * r)));
            ring(r, end, self.cladding, &mut totals)?;
            r = if totals[0] == before { f64::INFINITY } else { end };
        }
        let fields = move |x: f64, y: f64| {
            let (Fields { e, h }, azimuth) = (profile(x.hypot(y))?, y.atan2(x));
            let (sin, cos) = (n * azimuth).sin_cos();
            let (sin, cos) = if root.is_odd { (-cos, sin) } else { (sin, cos) };
            Ok(Fields { e: [e[0] * cos, e[1] * sin, e[2] * cos], h: [h[0] * sin, h[1] * cos, h[2] * sin] }
                .cartesian(azimuth))
        };
        Ok(GuidedMode {
            index: self.index(root.log_w),
            group_index: (totals[1] / totals[2]).re,
            confinement: in_core / totals[0].re,
            power: Some(totals[0].re * if n == 0.0 { TAU } else { PI }),
            fields: Box::new(fields),
        })
    }
}
