//! Rotating machines, their magnets and their converters.

pub mod cage_motor;
pub mod eccentricity;
pub mod induction_motor;
pub mod magnet_force;
pub mod shaded_pole;
pub mod step_up_down;
pub mod turbogenerator;
