//! Eddy currents and stray losses in conductors, plates and tanks.

pub mod hollow_sphere;
pub mod levitation;
pub mod magnetic_3d;
pub mod slit_plate;
pub mod surface_impedance;
pub mod transformer;
