//! The force as one integral, which keeps its digits at any distance and for thin blocks.
//!
//! The force on a dipole from another is the gradient of ∂²/∂z² (1/r), and 1/r = (2/√π) ∫ exp(−t²r²) dt. A Gaussian is a
//! product over the axes, so its integral over both blocks is a product of three factors. Each is taken by differences
//! across a side that is long beside 1/t, and by Taylor's series across a short one, so none cancels.

use std::f64::consts::FRAC_2_SQRT_PI;

use super::blocks::{Force, KNOT_SIGNS, Pair, Span, length};

const HALF_SQRT_PI: f64 = 1.0 / FRAC_2_SQRT_PI;
/// Of the trapezoidal rule in ln t, whose error goes like exp(−π²/(2·step)).
const STEP: f64 = 0.11;
/// The least t times the greatest distance. Below it the integrand falls like t⁵.
const START: f64 = 2e-3;
/// Beyond this a Gaussian is below 1e-21.
const TAIL: f64 = 7.0;
/// A half-side times t, below which the series is used.
const SHORT: f64 = 0.2;
const SERIES_TERMS: usize = 10;

pub(super) fn force(pair: &Pair) -> Force {
    let first = START / pair.farthest();
    let steps = ((TAIL / pair.nearest_poles() / first).ln() / STEP).ceil() as u32;
    let [along_x, along_y, along_z] = &pair.spans;
    let (mut sum, mut terms) = ([0.0; 3], 0.0);
    for step in 0..=steps {
        let t = first * (f64::from(step) * STEP).exp();
        let ([x, dx], [y, dy], [z, dz]) = (factor(along_x, t, 0), factor(along_y, t, 0), factor(along_z, t, 2));
        let term = [dx * y * z, x * dy * z, x * y * dz].map(|part| part * FRAC_2_SQRT_PI * STEP / (t * t));
        sum.iter_mut().zip(term).for_each(|(total, part)| *total += part);
        terms += length(term);
    }
    // Up to two digits are lost inside each factor.
    Force { value: pair.symmetric(sum), terms: 100.0 * terms }
}

/// The derivatives of exp(−x²) of this order and the next, integrated over both sides, with x = t·distance.
fn factor(span: &Span, t: f64, order: i32) -> [f64; 2] {
    let [long, short] = span.halves.map(|half| t * half);
    if long < SHORT {
        return series(t * span.offset, order, moments_of_two_sides(long, short));
    }
    if short < SHORT {
        let moments = moments_of_side(short);
        let [lower, upper] = span.faces.map(|face| series(t * face, order - 1, moments));
        return [upper[0] - lower[0], upper[1] - lower[1]];
    }
    let mut sum = [if order == 0 { 2.0 * HALF_SQRT_PI * t * span.overlap() } else { 0.0 }, 0.0];
    for (knot, sign) in span.knots.into_iter().zip(KNOT_SIGNS) {
        let x = t * knot;
        let bell = gaussian(x);
        // The second antiderivative leaves out its asymptote √π·|x|/2, whose sum is the overlap above.
        let parts = match order {
            0 => [0.5 * bell - HALF_SQRT_PI * x.abs() * libm::erfc(x.abs()), HALF_SQRT_PI * libm::erf(x)],
            _ => [bell, -2.0 * x * bell],
        };
        sum = [sum[0] + sign * parts[0], sum[1] + sign * parts[1]];
    }
    sum
}

fn gaussian(x: f64) -> f64 {
    if x.abs() > TAIL { 0.0 } else { (-x * x).exp() }
}

/// Σ moments[m] · (derivative of order + 2m) of exp(−x²), and the same for the next order. Order −1 is the integral.
fn series(x: f64, order: i32, moments: [f64; SERIES_TERMS]) -> [f64; 2] {
    // Element n + 1 is derivative n, by the recurrence of Hermite's polynomials.
    let mut derivatives = [0.0; 2 * SERIES_TERMS + 3];
    if order < 0 {
        derivatives[0] = HALF_SQRT_PI * libm::erf(x);
    }
    derivatives[1] = gaussian(x);
    for n in 1..derivatives.len() - 1 {
        derivatives[n + 1] = -2.0 * x * derivatives[n] - 2.0 * (n - 1) as f64 * derivatives[n - 1];
    }
    [1, 2].map(|shift| {
        let alternate = derivatives[(order + shift) as usize..].iter().step_by(2);
        alternate.zip(moments).map(|(derivative, moment)| derivative * moment).sum()
    })
}

/// ∫ s^(2m)/(2m)! ds from −half to half.
fn moments_of_side(half: f64) -> [f64; SERIES_TERMS] {
    let mut moment = 2.0 * half;
    std::array::from_fn(|m| {
        let this = moment;
        moment *= half * half * (1.0 / ((2 * m + 2) * (2 * m + 3)) as f64);
        this
    })
}

/// ∬ (s + s′)^(2m)/(2m)! over both sides: 2·((long + short)^(2m+2) − (long − short)^(2m+2))/(2m + 2)!.
fn moments_of_two_sides(long: f64, short: f64) -> [f64; SERIES_TERMS] {
    let (outer, inner) = ((long + short).powi(2), (long - short).powi(2));
    let (mut moment, mut carried) = (4.0 * long * short, 4.0 * long * short);
    std::array::from_fn(|m| {
        let (this, shrink) = (moment, 1.0 / ((2 * m + 3) * (2 * m + 4)) as f64);
        carried *= inner * shrink;
        moment = moment * outer * shrink + carried;
        this
    })
}
