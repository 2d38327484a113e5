//! The saturation curve of the steel and of the powder iron.

use crate::constants::MU_0;

/// The reluctivity against B of Fröhlich's curve B = μ₀H + Js·H/(H + H₀), for the initial relative permeability and the
/// polarisation Js in tesla.
pub(super) fn froehlich(permeability: f64, saturation: f64) -> impl Fn(f64) -> f64 {
    let knee = saturation / (MU_0 * (permeability - 1.0));
    move |b| {
        // μ₀H² + cH − B·H₀ = 0, in whichever form does not cancel.
        let c = MU_0 * knee + saturation - b;
        let root = (c * c + 4.0 * MU_0 * knee * b).sqrt();
        let (above, below) = if c > 0.0 { (2.0 * knee, c + root) } else { (root - c, 2.0 * MU_0 * b) };
        above / below
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_reluctivity_inverts_the_curve() {
        let (curve, knee) = (froehlich(700.0, 1.8), 1.8 / (MU_0 * 699.0));
        for h in [1e-3, 50.0, 3e3, 1e5, 1e8] {
            let b = MU_0 * h + 1.8 * h / (h + knee);
            assert!((curve(b) * b / h - 1.0).abs() < 1e-12, "at {h} A/m");
        }
    }
}
