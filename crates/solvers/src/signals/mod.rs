//! Spectra, filters, interference, and pulses along windings.

mod coupled_turns;
pub mod current_spectrum;
pub mod disc_winding;
pub mod filter_bank;
pub mod michelson_morley;
pub mod pd_line;
pub mod pd_locate;
pub mod pd_winding;
