//! A round coil of rectangular section over a plate: its field in free space, and the plate's reply in Hankel integrals.

pub mod plate;
pub mod spectrum;
mod winding;

/// A winding about the z axis. Its fields are those of a current density of 1, over μ0.
#[derive(Clone, Copy)]
pub struct Winding {
    pub inner: f64,
    pub outer: f64,
    /// The z of its lower end.
    pub bottom: f64,
    pub length: f64,
}

impl Winding {
    pub fn width(&self) -> f64 {
        self.outer - self.inner
    }
}
