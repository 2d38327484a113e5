//! Magnetic materials: linear or saturating, isotropic or not, and perhaps conducting.

use std::sync::Arc;

use crate::constants::MU_0;
use crate::fem::cell::dot;
use crate::fem::mesh::{Point, polar};
use crate::magnetism::BhCurve;

/// Tesla. Below this the reluctivity is taken as constant, for derivatives.
const WEAK_FIELD: f64 = 1e-4;

/// Newton's first step can overshoot to hundreds of tesla, where a fitted law may overflow. NaN is let through.
fn at_most_vacuum(reluctivity: f64) -> f64 {
    reluctivity.clamp(f64::NEG_INFINITY, 1.0 / MU_0)
}

/// The principal directions of an anisotropic material.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Axes {
    /// The first makes this angle with x, in radians.
    Turned(f64),
    /// Radial, then tangential.
    Polar,
}

type Reluctivities = dyn Fn(Point, [f64; 2]) -> [f64; 2] + Send + Sync;

/// A material's reluctivities νₖ along its axes, in m/H, and ∂νₖ/∂(Bₗ²) at [k][l].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Response {
    pub reluctivities: [f64; 2],
    pub slopes: [[f64; 2]; 2],
}

/// A blend of iron and air that may change from place to place, and whose law comes with its derivatives.
pub(crate) trait Mixture: Send + Sync {
    /// The part that is iron. It is asked for once at each point.
    fn fraction(&self, at: Point) -> f64;
    /// For the squares of B along the axes.
    fn response(&self, fraction: f64, squares: [f64; 2]) -> Response;
}

#[derive(Clone)]
enum Law {
    Linear(Arc<Reluctivities>),
    Isotropic(BhCurve),
    Anisotropic(Arc<Reluctivities>),
    Mixed(Arc<dyn Mixture>),
}

#[derive(Clone)]
pub(crate) struct Material {
    law: Law,
    axes: Axes,
    conductivity: Option<Arc<dyn Fn(Point) -> f64 + Send + Sync>>,
    /// Radians a second, counter-clockwise about the origin.
    pub(super) spin: f64,
}

impl Material {
    fn new(law: Law, axes: Axes) -> Self {
        Self { law, axes, conductivity: None, spin: 0.0 }
    }

    pub fn linear(relative_permeability: f64) -> Self {
        Self::anisotropic(Axes::Turned(0.0), move |_| [1.0 / (MU_0 * relative_permeability); 2])
    }

    /// A time-harmonic problem needs the [`BhCurve::effective`] curve here.
    pub fn saturating(curve: &BhCurve) -> Self {
        Self::new(Law::Isotropic(curve.clone()), Axes::Turned(0.0))
    }

    /// Linear, with the reluctivities along the axes, in m/H, as a function of position.
    pub fn anisotropic(axes: Axes, reluctivities: impl Fn(Point) -> [f64; 2] + Send + Sync + 'static) -> Self {
        Self::new(Law::Linear(Arc::new(move |at, _| reluctivities(at))), axes)
    }

    /// Hₖ = νₖ Bₖ along the axes, with both νₖ any function of position and of [|B₁|, |B₂|].
    pub fn saturating_anisotropic(
        axes: Axes,
        reluctivities: impl Fn(Point, [f64; 2]) -> [f64; 2] + Send + Sync + 'static,
    ) -> Self {
        Self::new(Law::Anisotropic(Arc::new(reluctivities)), axes)
    }

    /// The same, for a law that is costly enough to be worth differentiating by hand.
    pub fn mixed(axes: Axes, mixture: impl Mixture + 'static) -> Self {
        Self::new(Law::Mixed(Arc::new(mixture)), axes)
    }

    /// S/m. Unless it is a [`super::Branch::solid`], the region's ends are shorted: J = −σ ∂A/∂t.
    pub fn conducting(self, conductivity: f64) -> Self {
        self.conducting_by(move |_| conductivity)
    }

    pub fn conducting_by(self, conductivity: impl Fn(Point) -> f64 + Send + Sync + 'static) -> Self {
        Self { conductivity: Some(Arc::new(conductivity)), ..self }
    }

    /// The material turns through the mesh at this speed, in rad/s: the velocity term. Its region must be a ring.
    pub fn spinning(self, spin: f64) -> Self {
        Self { spin, ..self }
    }

    pub(super) fn is_linear(&self) -> bool {
        matches!(self.law, Law::Linear(_))
    }

    pub(super) fn conducts(&self) -> bool {
        self.conductivity.is_some()
    }

    pub(super) fn conductivity(&self, at: Point) -> f64 {
        self.conductivity.as_ref().map_or(0.0, |conductivity| conductivity(at))
    }

    pub(super) fn velocity(&self, [x, y]: Point) -> [f64; 2] {
        [-self.spin * y, self.spin * x]
    }

    /// The unit vectors of the axes.
    pub(super) fn directions(&self, at: Point) -> [[f64; 2]; 2] {
        let [cos, sin] = match self.axes {
            Axes::Turned(0.0) => [1.0, 0.0],
            Axes::Turned(angle) => polar(1.0, angle),
            Axes::Polar => {
                let radius = dot(at, at).sqrt();
                [at[0] / radius, at[1] / radius]
            }
        };
        [[cos, sin], [-sin, cos]]
    }

    /// The part of a [`Mixture`] that is iron. Other materials have no use for it.
    pub(super) fn fraction(&self, at: Point) -> f64 {
        if let Law::Mixed(mixture) = &self.law { mixture.fraction(at) } else { 1.0 }
    }

    /// For the squares of B along the axes. Slopes that cost more work are left to [`Self::add_slopes`].
    #[inline]
    pub(super) fn response(&self, at: Point, fraction: f64, squares: [f64; 2]) -> Response {
        let reluctivities = match &self.law {
            Law::Linear(law) => law(at, [0.0; 2]),
            Law::Isotropic(curve) => [at_most_vacuum(curve.reluctivity((squares[0] + squares[1]).sqrt())); 2],
            Law::Anisotropic(law) => law(at, squares.map(f64::sqrt)).map(at_most_vacuum),
            Law::Mixed(mixture) => return mixture.response(fraction, squares),
        };
        Response { reluctivities, slopes: [[0.0; 2]; 2] }
    }

    /// Completes a response, by forward differences.
    #[inline]
    pub(super) fn add_slopes(&self, at: Point, squares: [f64; 2], response: &mut Response) {
        let (here, step) = (response.reluctivities, 1e-7 * (squares[0] + squares[1]).max(WEAK_FIELD * WEAK_FIELD));
        let slopes_towards = |moved: [f64; 2]| {
            let there = self.response(at, 1.0, moved).reluctivities;
            [(there[0] - here[0]) / step, (there[1] - here[1]) / step]
        };
        match self.law {
            Law::Linear(_) | Law::Mixed(_) => {}
            Law::Isotropic(_) => response.slopes = [slopes_towards([squares[0] + step, squares[1]]); 2],
            Law::Anisotropic(_) => {
                let first = slopes_towards([squares[0] + step, squares[1]]);
                let second = slopes_towards([squares[0], squares[1] + step]);
                // A law that has an energy is symmetric but for the error of the differences, which halves the factors.
                let is_symmetric = (first[1] - second[0]).abs() * step < 1e-12 * (here[0] + here[1]);
                response.slopes = [[first[0], second[0]], [if is_symmetric { second[0] } else { first[1] }, second[1]]];
            }
        }
    }
}
