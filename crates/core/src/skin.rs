//! How deep an alternating field reaches into a conductor.

/// The skin depth in metres, from ω in rad/s, μ in H/m and σ in S/m. It is infinite in an insulator.
pub fn skin_depth(angular_frequency: f64, permeability: f64, conductivity: f64) -> f64 {
    (2.0 / (angular_frequency * permeability * conductivity)).sqrt()
}
