//! What a sequence of refinements says about its limit. Values run from coarse to fine, and each
//! step is `ratio` times the next.

/// Roache's factor of safety for an order that was observed on three grids (from memory).
const SAFETY_FACTOR: f64 = 1.25;

/// The limit of `values`, whose error is a sum of powers of the step: one power in `orders` is
/// removed for each value after the first. A power given twice also removes its product with ln(step).
pub fn richardson(values: &[f64], ratio: f64, orders: &[f64]) -> f64 {
    let mut column = values.to_vec();
    for order in orders.iter().take(values.len().saturating_sub(1)) {
        let gain = ratio.powf(*order) - 1.0;
        column = column.windows(2).map(|pair| pair[1] + (pair[1] - pair[0]) / gain).collect();
    }
    column.last().copied().unwrap_or(f64::NAN)
}

/// The order at which an error falls from `coarse` to `fine`.
pub fn order_of_errors(coarse: f64, fine: f64, ratio: f64) -> f64 {
    (coarse / fine).abs().ln() / ratio.ln()
}

/// What three refinements show without a known limit.
#[derive(Clone, Copy, Debug)]
pub struct Estimate {
    pub order: f64,
    pub limit: f64,
    /// Grid convergence index: a bound on the relative error of the finest value.
    pub index: f64,
}

impl Estimate {
    /// `None` unless the values approach a limit from one side.
    pub fn of(values: [f64; 3], ratio: f64) -> Option<Self> {
        Self::at_steps(values, [ratio * ratio, ratio, 1.0])
    }

    /// The same for falling steps in any ratios.
    pub fn at_steps([coarse, middle, fine]: [f64; 3], steps: [f64; 3]) -> Option<Self> {
        let shrinkage = Some((coarse - middle) / (middle - fine)).filter(|ratio| ratio.is_finite() && *ratio > 0.0)?;
        let (coarse_log, fine_log) = ((steps[0] / steps[1]).ln(), (steps[1] / steps[2]).ln());
        let mismatch =
            |p: f64| p * coarse_log + ((-p * coarse_log).exp_m1() / (-p * fine_log).exp_m1() / shrinkage).ln();
        let order = super::root::between("the order", 1e-6, 200.0, mismatch).ok()?;
        let correction = (fine - middle) / (order * fine_log).exp_m1();
        Some(Self { order, limit: fine + correction, index: SAFETY_FACTOR * (correction / fine).abs() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn richardson_removes_each_power_and_a_logarithm() {
        let values = [0.4, 0.2, 0.1, 0.05].map(|h: f64| 3.0 + 2.0 * h - h * h * (5.0 + h.ln()));
        assert!((richardson(&values, 2.0, &[1.0, 2.0, 2.0]) - 3.0).abs() < 1e-13);
    }

    #[test]
    fn three_values_give_order_limit_and_index() {
        let estimate = Estimate::of([0.9, 0.3, 0.1].map(|h| 2.0 + h * h), 3.0).unwrap();
        assert!((estimate.order - 2.0).abs() < 1e-12);
        assert!((estimate.limit - 2.0).abs() < 1e-12);
        assert!((estimate.index - 1.25 * 0.01 / 2.01).abs() < 1e-12);
    }

    #[test]
    fn uneven_steps_give_the_order_too() {
        let steps = [0.5, 0.4, 0.15];
        let estimate = Estimate::at_steps(steps.map(|h: f64| 7.0 - h.powf(1.5)), steps).unwrap();
        assert!((estimate.order - 1.5).abs() < 1e-10 && (estimate.limit - 7.0).abs() < 1e-10);
    }

    #[test]
    fn oscillating_or_diverging_values_give_no_estimate() {
        assert!(Estimate::of([1.0, 1.2, 1.1], 2.0).is_none());
        assert!(Estimate::of([1.0, 1.1, 1.3], 2.0).is_none());
    }
}
