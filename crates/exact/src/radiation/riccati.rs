//! The Riccati-Bessel functions ψₙ(z) = z·jₙ(z) and ξₙ(x) = x·hₙ⁽¹⁾(x), by their recurrences. Im z is not negative.

use num_complex::Complex64;

/// The order from which a downward recurrence has forgotten its start by the time it reaches `highest`.
pub fn starting_order(z: Complex64, highest: usize) -> f64 {
    let (size, highest) = (z.norm(), highest as f64);
    let beyond_turning_point = size.max(highest) + 8.0 * size.cbrt();
    // Below the turning point an error is damped by at least exp(−Δ(n²)·Im z/|z|²).
    let damped = (highest * highest + 45.0 * size * size / z.im.abs()).sqrt();
    beyond_turning_point.min(damped) + 20.0
}

/// ψₙ/ψₙ₋₁, for n from 0 to `highest`.
pub fn ratios(z: Complex64, highest: usize) -> Vec<Complex64> {
    let (mut ratios, mut ratio, inverse) = (vec![Complex64::ZERO; highest + 1], Complex64::ZERO, z.inv());
    for n in (0..=starting_order(z, highest) as usize).rev() {
        let divisor = (2 * n + 1) as f64 * inverse - ratio;
        // At a zero of ψₙ₋₁ any huge ratio serves, since the next one undoes it.
        ratio = if divisor == Complex64::ZERO { 1e30.into() } else { divisor.inv() };
        if n <= highest {
            ratios[n] = ratio;
        }
    }
    ratios
}

/// ψ₀·exp(−Im z), in step with `ratio` = ψ₀/ψ₋₁. Near a zero of the sine it comes from the cosine, which is ψ₋₁.
pub fn scaled_first(z: Complex64, ratio: Complex64) -> Complex64 {
    let (sin, cos) = z.re.sin_cos();
    let sinh = -0.5 * (-2.0 * z.im).exp_m1();
    let cosh = 1.0 - sinh;
    let (sine, cosine) = (Complex64::new(sin * cosh, cos * sinh), Complex64::new(cos * cosh, -sin * sinh));
    if sin.abs() > cos.abs() { sine } else { cosine * ratio }
}

/// ξₙ, for n from 0 to `highest`. The real parts, which are ψₙ, are right only beside the size of the whole.
pub fn outgoing(x: f64, highest: usize) -> Vec<Complex64> {
    let mut values = vec![-Complex64::I * Complex64::cis(x)];
    let mut before = Complex64::cis(x);
    for n in 0..highest {
        values.push((2 * n + 1) as f64 / x * values[n] - before);
        before = values[n];
    }
    values
}
