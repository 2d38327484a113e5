//! An even order: one allpass filter A with complex coefficients. For a real signal the real part of its output is the
//! lowpass filter's, and the imaginary part the highpass filter's.
//!
//! A = exp(jπ/4)·Π (p + z⁻¹)/(1 − p·z⁻¹) has one pole p = ±j√β of each conjugate pair. Its conjugate Ā has the others.

use std::f64::consts::{FRAC_PI_4, PI};

use num_complex::Complex64;

/// Each pole over j. The signs alternate, and the outermost pole is below the real axis.
fn poles(coefficients: &[f64]) -> impl Iterator<Item = f64> {
    coefficients.iter().rev().zip([-1.0, 1.0].into_iter().cycle()).map(|(beta, sign)| sign * beta.sqrt())
}

/// Between A and Ā.
pub(super) fn half_phase_difference(coefficients: &[f64], frequency: f64) -> f64 {
    let cosine = (PI * frequency).cos();
    FRAC_PI_4 + poles(coefficients).map(|r| (2.0 * r * cosine).atan2(1.0 - r * r)).sum::<f64>()
}

/// The output of A, by sections in direct form II. Each product of a pole and a state goes through `round`.
pub(super) fn filtered(coefficients: &[f64], signal: &[f64], round: fn(f64) -> f64) -> Vec<Complex64> {
    let mut signal: Vec<Complex64> = signal.iter().map(Complex64::from).collect();
    for pole in poles(coefficients) {
        let times_pole = |w: Complex64| Complex64::new(-round(pole * w.im), round(pole * w.re));
        let mut delayed = Complex64::ZERO;
        for sample in &mut signal {
            let state = *sample + times_pole(delayed);
            *sample = times_pole(state) + delayed;
            delayed = state;
        }
    }
    signal.into_iter().map(|sample| sample * Complex64::cis(FRAC_PI_4)).collect()
}

/// Of the lowpass filter, in powers of z⁻¹: the real part of A's numerator times Ā's denominator.
pub(super) fn numerator(coefficients: &[f64]) -> Vec<f64> {
    let times = |polynomial: Vec<Complex64>, pole: f64| {
        let (pole, mut product) = (Complex64::new(0.0, pole), vec![Complex64::ZERO; polynomial.len() + 2]);
        for (shift, factor) in [pole, 1.0 + pole * pole, pole].into_iter().enumerate() {
            product[shift..].iter_mut().zip(&polynomial).for_each(|(sum, term)| *sum += factor * term);
        }
        product
    };
    poles(coefficients).fold(vec![Complex64::cis(FRAC_PI_4)], times).iter().map(|term| term.re).collect()
}
