//! The series that a model shares with an exact solution, because it offers them as a method of its own.

pub mod circular_modes;
pub mod slit_section;
pub mod slit_shield;
pub mod slotless_motor;
pub(crate) mod solid_rotor;
