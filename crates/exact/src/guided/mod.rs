//! The mathematics of lines, guides and cavities.

pub(crate) mod box_modes;
pub(crate) mod line;
pub(crate) mod plane_waves;
pub(crate) mod round_metal;
#[cfg(test)]
pub(crate) mod trials;
