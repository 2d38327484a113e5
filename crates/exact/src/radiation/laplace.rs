//! Two rules that invert the Laplace transform F(s) of a real function: f(t) is the real part of Σ weight·F(s).

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use num_complex::Complex64;

use super::hankel::euler_shares;

/// Each s, with its weight.
pub type Inversion = Vec<(Complex64, Complex64)>;

/// The trapezoidal rule on a hyperbola, for an F that is singular only within `sector` radians of the negative real axis.
pub fn hyperbola(time: f64, sector: f64) -> Inversion {
    const VERTEX: f64 = 3.0;
    let tilt = 0.5 * (FRAC_PI_2 - sector);
    // The error is exp(−2π·tilt/step) from the step, and exp(st) at the last node from the end.
    let (step, end) = (TAU * tilt / 43.0, ((45.0 / VERTEX + 1.0) / tilt.sin()).acosh());
    let node = |k: usize| {
        let angle = Complex64::new(-tilt, k as f64 * step);
        let exponent = VERTEX * (1.0 + angle.sin());
        let share = if k == 0 { 0.5 } else { 1.0 };
        (exponent / time, share * step / PI * VERTEX / time * angle.cos() * exponent.exp())
    };
    (0..=(end / step) as usize).map(node).collect()
}

/// The Fourier series on a line in the right half plane, summed by Euler's averaging. It assumes nothing of where F is
/// singular, and its error is about 1e-11 of F/t.
pub fn bromwich_line(time: f64) -> Inversion {
    const SHIFT: f64 = 7.0;
    let shares = [vec![1.0; 14], euler_shares(26)].concat();
    let node = |k: usize, share: f64| {
        let exponent = Complex64::new(SHIFT, k as f64 * FRAC_PI_2);
        (exponent / time, share * 0.5 / time * exponent.exp())
    };
    let pairs = shares.iter().enumerate().flat_map(|(k, &share)| [node(2 * k + 1, share), node(2 * k + 2, share)]);
    [node(0, 0.5)].into_iter().chain(pairs).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::differences::assert_near;

    #[test]
    fn both_rules_invert_a_branch_point_and_a_pair_of_poles() {
        for time in [0.3, 4.0] {
            for (rule, error) in [(hyperbola(time, 0.8), 1e-13), (bromwich_line(time), 1e-10)] {
                let invert = |f: fn(Complex64) -> Complex64| rule.iter().map(|&(s, w)| (w * f(s)).re).sum::<f64>();
                assert_near([invert(|s| s.sqrt().inv())], [(PI * time).sqrt().recip()], error);
                assert_near([invert(|s| ((s + 1.0).powi(2) + 1.0).inv())], [(-time).exp() * time.sin()], error);
            }
        }
    }
}
