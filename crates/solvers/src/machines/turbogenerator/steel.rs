//! The steels of rotor and stator: the paper's, a user's, or linear.

use super::declaration::Input;
use super::spline::Spline;
use crate::Result;
use crate::constants::MU_0;
use crate::error::{ErrorExt, require};
use crate::interface::{DataTable, Record};
use crate::magnetism::{BhCurve, curve_table};

/// Tesla. Real steel is saturated by here, and the paper's splines are not.
const SPLINES_HOLD_TO: f64 = 2.5;

#[derive(Clone)]
pub(super) enum Steel {
    /// With this reluctivity.
    Linear(f64),
    Spline(Spline),
    Table {
        curve: BhCurve,
        last_flux_density: f64,
    },
}

pub(super) struct Steels {
    pub rotor: Steel,
    pub stator: Steel,
}

impl Steels {
    pub fn new(input: &Input, record: &mut Record) -> Result<Self> {
        let (rotor_table, stator_table) = (input.rotor_curve.as_deref(), input.stator_curve.as_deref());
        Ok(Self {
            rotor: Steel::new("rotor", rotor_table, input.rotor_relative_permeability, Spline::rotor()?, record)?,
            stator: Steel::new("stator", stator_table, input.stator_relative_permeability, Spline::stator()?, record)?,
        })
    }
}

impl Steel {
    fn new(
        side: &str,
        table: Option<&DataTable>,
        permeability: Option<f64>,
        spline: Spline,
        record: &mut Record,
    ) -> Result<Self> {
        require!(
            table.is_none() || permeability.is_none(),
            "give {side}_curve or {side}_relative_permeability, not both"
        );
        Ok(if let Some(table) = table {
            let points = curve_table::points(table, record).map_err(|error| error.at(format!("{side}_curve")))?;
            Self::Table { curve: BhCurve::from_table(&points)?, last_flux_density: points[points.len() - 1][0] }
        } else {
            permeability.map_or(Self::Spline(spline), |permeability| Self::Linear(1.0 / (MU_0 * permeability)))
        })
    }

    pub fn is_linear(&self) -> bool {
        matches!(self, Self::Linear(_))
    }

    /// The flux density, in T, above which the curve is a guess. `None` for linear steel.
    pub fn holds_to(&self) -> Option<f64> {
        match self {
            Self::Linear(_) => None,
            Self::Spline(_) => Some(SPLINES_HOLD_TO),
            Self::Table { last_flux_density, .. } => Some(*last_flux_density),
        }
    }

    pub fn reluctivity(&self, flux_density: f64) -> f64 {
        self.reluctivity_and_slope(flux_density)[0]
    }

    /// ν in m/H, and dν/dB. A table's is a forward difference.
    #[inline]
    pub fn reluctivity_and_slope(&self, flux_density: f64) -> [f64; 2] {
        match self {
            Self::Linear(reluctivity) => [*reluctivity, 0.0],
            Self::Spline(spline) => spline.reluctivity_and_slope(flux_density),
            Self::Table { curve, .. } => {
                let (here, step) = (curve.reluctivity(flux_density), 1e-7 * (1.0 + flux_density));
                [here, (curve.reluctivity(flux_density + step) - here) / step]
            }
        }
    }
}
