//! Transmission lines, waveguides, cables and earth electrodes.

pub mod cable_heating;
pub mod grounding;
pub mod line_impedance;
pub mod slit_coax;
pub mod tunnel;
pub mod twisted_cable;
pub mod waveguide;
