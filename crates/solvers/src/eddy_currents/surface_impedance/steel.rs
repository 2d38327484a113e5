//! A steel at one frequency, and the closed forms for its surface impedance.
//!
//! The equations are lost from our copy of the paper. These are the standard forms of Agarwal and of Guérin and
//! Meunier (from memory), which fit the paper's description.

use std::f64::consts::{PI, SQRT_2, TAU};

use num_complex::Complex64;

use super::curve::{ArcTangent, Curve};
use super::declaration::{Method, StepFlux};
use crate::constants::MU_0;
use crate::interface::Record;
use crate::skin::skin_depth;

/// Agarwal's empirical height of the step, as a part of the flux density.
const STEP_PART: f64 = 0.75;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Steel<C = ArcTangent> {
    pub angular_frequency: f64,
    pub conductivity: f64,
    pub curve: C,
}

/// The fields at one depth and instant, in A/m and V/m.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fields {
    pub magnetic: f64,
    pub electric: f64,
}

impl Steel {
    pub fn new(frequency: f64, conductivity: f64, relative_permeability: f64, saturation: f64) -> Self {
        let curve = ArcTangent::new(relative_permeability, saturation);
        Self { angular_frequency: TAU * frequency, conductivity, curve }
    }
}

impl<C: Curve> Steel<C> {
    #[inline]
    pub fn flux_density(&self, field: f64) -> f64 {
        self.curve.flux_density(field)
    }

    pub fn saturation(&self) -> f64 {
        self.curve.outline().saturation
    }

    pub fn initial_permeability(&self) -> f64 {
        self.curve.slope(0.0)
    }

    /// The field at which |B″| is largest; infinite for a metal that is not magnetic.
    #[inline]
    pub fn knee(&self) -> f64 {
        self.curve.outline().knee()
    }

    /// The skin depth of a linear metal of this permeability.
    pub fn depth_for(&self, permeability: f64) -> f64 {
        skin_depth(self.angular_frequency, permeability, self.conductivity)
    }

    pub fn skin_depth(&self) -> f64 {
        self.depth_for(self.initial_permeability())
    }

    /// The skin depth on the curve's straight part. A measured curve is steeper there than at its foot.
    pub fn straight_depth(&self) -> f64 {
        self.depth_for(self.curve.outline().slope(0.0))
    }

    /// How far the front between the two saturated states travels in half a period.
    pub fn front_depth(&self, field: f64, step: StepFlux) -> f64 {
        let flux_density = match step {
            StepFlux::Saturation => self.saturation(),
            StepFlux::Surface => self.flux_density(field),
        };
        self.depth_for(STEP_PART * flux_density / field)
    }

    pub fn linear_impedance(&self) -> Complex64 {
        Complex64::new(1.0, 1.0) / (self.conductivity * self.skin_depth())
    }

    pub fn step_impedance(&self, field: f64, step: StepFlux) -> Complex64 {
        8.0 / (3.0 * PI) * Complex64::new(2.0, 1.0) / (self.conductivity * self.front_depth(field, step))
    }

    pub fn blended_impedance(&self, field: f64, step: StepFlux) -> Complex64 {
        let linear_part = 1.0 / (1.0 + field / self.knee());
        let linear = Complex64::new(1.0, 1.0) / (self.conductivity * self.straight_depth());
        linear_part * linear + (1.0 - linear_part) * self.step_impedance(field, step)
    }

    /// The fields in a linear wall when the surface field is at its crest.
    pub(super) fn linear_crest(&self, field: f64, depth: f64) -> Fields {
        let phasor = field * (-Complex64::new(1.0, 1.0) * depth / self.skin_depth()).exp();
        Fields { magnetic: phasor.re, electric: (self.linear_impedance() * phasor).re }
    }

    /// The same for a step: the current is uniform behind the front, which has then gone 1/√2 of its way.
    pub(super) fn step_crest(&self, field: f64, step: StepFlux, depth: f64) -> Fields {
        let front = self.front_depth(field, step) / SQRT_2;
        let field = if depth < front { field } else { 0.0 };
        Fields { magnetic: field * (1.0 - depth / front).max(0.0), electric: field / (self.conductivity * front) }
    }

    /// Warns where a closed form is far from the B(H) curve at the largest surface field.
    pub fn warn_outside_range(&self, method: Method, field: f64, record: &mut Record) {
        let knee = self.knee();
        let (code, message) = match method {
            Method::Linear if field > 2.0 * knee => {
                let reach = format!("the surface field reaches {field:.0} A/m, past the knee at {knee:.0} A/m");
                ("steel-saturates", format!("{reach}; the linear method ignores saturation"))
            }
            Method::Agarwal if field < 3.0 * knee => {
                let message = "Agarwal's step needs a surface field several times that of the knee of the B(H) curve";
                ("below-knee", message.to_owned())
            }
            Method::Agarwal | Method::Blend if knee.is_finite() && MU_0 * field > 0.5 * self.saturation() => {
                let message = "μ₀H is not small beside saturation_t, so the B(H) curve is no step; use `transient`";
                ("curve-no-step", message.to_owned())
            }
            _ => return,
        };
        record.warn(code, message);
    }
}
