//! The skin of a saturating conductor, as a thick wall under the tangential field at each point of its surface.

use std::f64::consts::TAU;
use std::sync::{Mutex, MutexGuard, PoisonError};

use num_complex::Complex64;

use super::declaration::SurfaceLaw;
use crate::Result;
use crate::constants::MU_0;
use crate::eddy_currents::surface_impedance::Method;
use crate::eddy_currents::surface_impedance::curve::Tabulated;
use crate::eddy_currents::surface_impedance::law::Law;
use crate::eddy_currents::surface_impedance::steel::Steel;
use crate::error::require;
use crate::interface::Body;
use crate::magnetism::{BhCurve, Hysteresis};

/// Fields are peak values in A/m.
pub(super) struct Wall {
    /// It fills its table as it is asked.
    law: Mutex<Law<Tabulated>>,
    pub hysteresis: Option<Hysteresis>,
}

impl Wall {
    /// `curve` runs through `points`, the rows [B, H] of the body's table.
    pub fn new(body: &Body, curve: &BhCurve, points: &[[f64; 2]], frequency: f64, law: SurfaceLaw) -> Result<Self> {
        require!(
            points.iter().any(|[b, h]| *b >= 2.0 * MU_0 * h),
            "the B-H curve of `{}` is hardly magnetic: give the body a relative_permeability in its place",
            body.name
        );
        let (angular_frequency, conductivity) = (TAU * frequency, body.conductivity_s_per_m);
        let steel = Steel { angular_frequency, conductivity, curve: Tabulated::new(curve, points) };
        let method = match law {
            SurfaceLaw::Transient => Method::Transient,
            SurfaceLaw::Blend => Method::Blend,
        };
        let hysteresis = body.hysteresis.as_deref().map(Hysteresis::from_table).transpose()?;
        Ok(Self { law: Mutex::new(Law::new(steel, method).closely_spaced()), hysteresis })
    }

    fn law(&self) -> MutexGuard<'_, Law<Tabulated>> {
        self.law.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// In Ω.
    pub fn impedance(&self, field: f64) -> Result<Complex64> {
        self.law().impedance(field)
    }

    /// The peak at the surface, in T.
    pub fn flux_density(&self, field: f64) -> f64 {
        self.law().steel.flux_density(field)
    }

    /// The depth that the field reaches: as far as the steel saturates, and two skin depths more.
    pub fn reach(&self, field: f64) -> f64 {
        let steel = &self.law().steel;
        let field = field.max(1e-3 * steel.knee());
        steel.depth_for(steel.flux_density(field) / field) + 2.0 * steel.straight_depth()
    }

    /// In W/m². Each depth loses what the table gives for its own peak flux density.
    pub fn hysteresis_loss(&self, field: f64) -> Result<f64> {
        let Some(hysteresis) = &self.hysteresis else { return Ok(0.0) };
        let mut law = self.law();
        Ok(law.steel.angular_frequency / TAU * law.through_depth(field, |peak| hysteresis.energy(peak))?)
    }
}
