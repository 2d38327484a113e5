//! Physical constants in SI units.

/// Speed of light in vacuum, m/s. Exact.
pub const LIGHT_SPEED: f64 = 299_792_458.0;

/// Permeability of vacuum, H/m. The measured value differs from 4π·1e-7 by less than 1e-9 of it.
pub const MU_0: f64 = 4e-7 * std::f64::consts::PI;

/// Permittivity of vacuum, F/m.
pub const EPSILON_0: f64 = 1.0 / (MU_0 * LIGHT_SPEED * LIGHT_SPEED);

/// Wave impedance of vacuum, Ω.
pub const ETA_0: f64 = MU_0 * LIGHT_SPEED;
