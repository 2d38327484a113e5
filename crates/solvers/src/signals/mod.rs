//! Spectra, filters, interference, and pulses along windings.

pub mod current_spectrum;
pub mod filter_bank;
pub mod michelson_morley;
pub mod pd_line;
pub mod pd_locate;
pub mod pd_winding;
