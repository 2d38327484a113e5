//! The paper's two steels: cubic splines of the reluctivity ν(B) in m/H, built from its knots (eq. 23).

use ndarray::{Array1, Array2};

use crate::Result;
use crate::constants::MU_0;
use crate::numerics::dense;

/// Tesla. Above this the paper's knots lie on a straight line.
const KNEE: f64 = 1.6;
/// Tesla. The knots are 0.1 T apart up to 2.2 T, and then these.
const LAST_KNOTS: [f64; 4] = [2.8, 3.2, 3.6, 4.0];
const EVEN_KNOTS: usize = 23;

/// Twice differentiable, level at 0, and with the slope of the straight line at the last knot.
#[derive(Clone)]
pub(super) struct Spline {
    knots: Vec<f64>,
    /// The powers of B − knot, from each knot on. The last piece is the straight line.
    pieces: Vec<[f64; 4]>,
    /// Where the line would make dH/dB exceed that of vacuum.
    saturation: f64,
}

impl Spline {
    pub fn rotor() -> Result<Self> {
        Self::through(800.0, &[834.0, 850.0, 887.0, 924.0, 991.0, 1075.0, 1223.0, 1493.0, 1927.0, 2625.0], 6980.0)
    }

    pub fn stator() -> Result<Self> {
        Self::through(175.0, &[211.0, 240.0, 273.0, 333.0, 423.0, 714.0, 1067.0, 2125.0], 24050.0)
    }

    /// ν is `initial` at the first knots, then `rising` up to the knee, and then grows by `slope` for each tesla.
    fn through(initial: f64, rising: &[f64], slope: f64) -> Result<Self> {
        let knots: Vec<f64> = (0..EVEN_KNOTS).map(|k| k as f64 / 10.0).chain(LAST_KNOTS).collect();
        let (curved, at_knee) = (knots.partition_point(|&knot| knot <= KNEE), rising[rising.len() - 1]);
        let mut values = vec![initial; curved - rising.len()];
        values.extend(rising);
        values.extend(knots[curved..].iter().map(|knot| at_knee + slope * (knot - KNEE)));

        // The unknowns are half the second derivatives. Each row makes the slope continuous at a knot.
        let last = knots.len() - 1;
        let (mut matrix, mut right) = (Array2::zeros((last + 1, last + 1)), Array1::zeros(last + 1));
        let interval = |k: usize| (knots[k + 1] - knots[k], (values[k + 1] - values[k]) / (knots[k + 1] - knots[k]));
        for k in 0..last {
            let (width, secant) = interval(k);
            for (own, other, sign) in [(k, k + 1, 1.0), (k + 1, k, -1.0)] {
                matrix[(own, own)] += 2.0 * width / 3.0;
                matrix[(own, other)] += width / 3.0;
                right[own] += sign * secant;
            }
        }
        right[last] += slope;
        let bends: Array1<f64> = dense::solve(matrix, right)?;
        let cubics = (0..last).map(|k| {
            let (width, secant) = interval(k);
            let start_slope = secant - width * (2.0 * bends[k] + bends[k + 1]) / 3.0;
            [values[k], start_slope, bends[k], (bends[k + 1] - bends[k]) / (3.0 * width)]
        });
        let pieces = cubics.chain([[values[last], slope, 0.0, 0.0]]).collect();
        Ok(Self { knots, pieces, saturation: (1.0 / MU_0 - at_knee + slope * KNEE) / (2.0 * slope) })
    }

    /// The Taylor coefficients at a flux density; at a knot, those of the piece above it.
    #[inline]
    pub fn about(&self, flux_density: f64) -> [f64; 4] {
        // The search is only among the last knots, as this is the innermost loop. Ten times a knot is a whole number.
        let even = ((10.0 * flux_density) as usize).min(EVEN_KNOTS - 1);
        let piece = even + LAST_KNOTS.iter().take_while(|&&knot| knot <= flux_density).count();
        let ([a0, a1, a2, a3], x) = (self.pieces[piece], flux_density - self.knots[piece]);
        [a0 + x * (a1 + x * (a2 + x * a3)), a1 + x * (2.0 * a2 + 3.0 * a3 * x), a2 + 3.0 * a3 * x, a3]
    }

    /// ν and dν/dB.
    #[inline]
    pub fn reluctivity_and_slope(&self, flux_density: f64) -> [f64; 2] {
        let [value, slope, ..] =
            self.about(if flux_density < self.saturation { flux_density } else { self.saturation });
        if flux_density <= self.saturation {
            return [value, slope];
        }
        let value = (value * self.saturation + (flux_density - self.saturation) / MU_0) / flux_density;
        [value, (1.0 / MU_0 - value) / flux_density]
    }
}
