//! Helices, straight wires, and integrals along them.

use std::f64::consts::FRAC_PI_4;
use std::sync::LazyLock;

use nalgebra::Vector3;

use crate::numerics::quadrature::GaussRule;

pub(super) type Point = Vector3<f64>;

/// Good to 1e-12 on a panel that is no longer than its distance from a singularity.
static RULE: LazyLock<GaussRule> = LazyLock::new(|| GaussRule::new(10));

/// The shape that all cores share. A core is told by its angle at z = 0.
#[derive(Clone, Copy, Debug)]
pub(super) struct Helix {
    pub radius: f64,
    /// 2π over the pitch.
    pub wavenumber: f64,
}

impl Helix {
    /// q, the tangent of the angle between a core and the axis.
    pub fn twist(self) -> f64 {
        self.wavenumber * self.radius
    }

    /// A core's position at `z`, and its derivative by z.
    pub fn at(self, angle: f64, z: f64) -> (Point, Point) {
        let (sin, cos) = (angle + self.wavenumber * z).sin_cos();
        (Point::new(self.radius * cos, self.radius * sin, z), Point::new(-self.twist() * sin, self.twist() * cos, 1.0))
    }

    /// ∫ f dz, where f changes with the turning of the cores, and within `finest` of each of `peaks`.
    pub fn integral(self, [from, to]: [f64; 2], peaks: &[f64], finest: f64, f: impl Fn(f64) -> f64) -> f64 {
        let longest = FRAC_PI_4 / self.wavenumber / (0.5 * self.twist()).max(1.0);
        let (mut start, mut sum) = (from, 0.0);
        while start < to {
            let to_peak = peaks.iter().fold(f64::INFINITY, |least, peak| least.min((peak - start).abs()));
            let end = to.min(start + (0.5 * to_peak).max(finest).min(longest));
            // A step that is lost in round-off would never end.
            if end <= start {
                return f64::NAN;
            }
            sum += RULE.over(start, end).map(|(z, weight)| weight * f(z)).sum::<f64>();
            start = end;
        }
        sum
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Wire {
    pub from: Point,
    pub to: Point,
}

impl Wire {
    /// The wires from each corner to the next, but for those of no length.
    pub fn chain(corners: &[Point]) -> Vec<Self> {
        corners.windows(2).filter(|pair| pair[0] != pair[1]).map(|pair| Self { from: pair[0], to: pair[1] }).collect()
    }

    /// `direction` · ∫ dl/r: the vector potential of a unit current, in a form that cancels neither near nor far.
    pub fn potential_along(&self, point: Point, direction: Point) -> f64 {
        let (a, b, span) = (self.from - point, self.to - point, self.to - self.from);
        let (ra, rb, length, dot) = (a.norm(), b.norm(), span.norm(), a.dot(&b));
        let excess = if dot > 0.0 { ra * rb + dot } else { a.cross(&b).norm_squared() / (ra * rb - dot) };
        direction.dot(&span) / length * (length * (ra + rb + length) / excess).ln_1p()
    }

    /// The mutual inductance with `sources`, by `rule` along this wire.
    pub fn inductance_by(&self, rule: &GaussRule, sources: &[Self]) -> f64 {
        let span = self.to - self.from;
        let at = |s: f64| sources.iter().map(|wire| wire.potential_along(self.from + s * span, span)).sum::<f64>();
        rule.over(0.0, 1.0).map(|(s, weight)| weight * at(s)).sum()
    }

    /// The mutual inductance with `sources` that are at least this wire's length away.
    pub fn inductance(&self, sources: &[Self]) -> f64 {
        self.inductance_by(&RULE, sources)
    }
}
