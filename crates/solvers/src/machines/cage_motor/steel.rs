//! The laminations' material.

use super::declaration::Input;
use crate::Result;
use crate::constants::MU_0;
use crate::error::ErrorExt;
use crate::fem::{BhCurve, Material};
use crate::interface::Record;
use crate::magnetism::curve_table;

/// Of the built-in law ν = ν₀ (1 + (B/knee)ⁿ). With the defaults it takes about 5 kA/m at 1.7 T, like common sheet.
const KNEE_EXPONENT: i32 = 12;

/// The stack as one material. The flux between its sheets is left out.
pub(super) fn laminations(input: &Input, record: &mut Record) -> Result<Material> {
    let Input { stacking_factor, relative_permeability, knee_t, .. } = *input;
    let sheet = match &input.bh {
        Some(table) => BhCurve::from_table(&curve_table::points(table, record).map_err(|error| error.at("bh"))?)?,
        None if input.saturation => BhCurve::from_reluctivity(move |b| {
            (1.0 + (b / knee_t).powi(KNEE_EXPONENT)) / (MU_0 * relative_permeability)
        }),
        None => return Ok(Material::linear(stacking_factor * relative_permeability)),
    };
    Ok(Material::saturating(&BhCurve::effective(move |b| sheet.reluctivity(b / stacking_factor) / stacking_factor)))
}
