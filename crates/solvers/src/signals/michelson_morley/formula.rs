//! Closed forms. Speeds are in units of c.

use super::declaration::Theory;

/// By what part a round trip along an arm at `angle` to the motion is longer than at rest.
///
/// In the ether the time grows by γ²·√(1 − β²·sin²θ). Logarithms keep the digits of so small an effect.
pub(super) fn excess(theory: Theory, beta: f64, angle: f64) -> f64 {
    let ln_gamma = |beta: f64| -0.5 * (-beta * beta).ln_1p();
    match theory {
        Theory::Ether => (2.0 * ln_gamma(beta) - ln_gamma(beta * angle.sin())).exp_m1(),
        Theory::Contraction => ln_gamma(beta).exp_m1(),
        Theory::Relativity | Theory::Emission => 0.0,
    }
}

/// Speed of the light that a source sends forwards.
pub(super) fn light_speed(theory: Theory, source_speed: f64) -> f64 {
    match theory {
        Theory::Emission => 1.0 + source_speed,
        Theory::Ether | Theory::Contraction | Theory::Relativity => 1.0,
    }
}
