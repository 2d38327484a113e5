//! The whole bank of two channels: split, drop every second sample, and join again.

use super::allpass::Pair;

/// Aliases cancel sample by sample, so the responses need not have died away.
const SAMPLES: usize = 512;

/// The bank's output for a unit impulse at the sample `start`. It is joined by 2·H₀ and `highpass_sign`·2·H₁.
fn response(pair: &Pair, start: usize, highpass_sign: f64) -> Vec<f64> {
    let mut impulse = vec![0.0; start + SAMPLES];
    impulse[start] = 1.0;
    let [mut low, mut high] = pair.filtered(&impulse);
    for band in [&mut low, &mut high] {
        band.iter_mut().skip(1).step_by(2).for_each(|sample| *sample = 0.0);
    }
    let ([low, _], [_, high]) = (pair.filtered(&low), pair.filtered(&high));
    low.iter().zip(high).skip(start).map(|(low, high)| 2.0 * (low + highpass_sign * high)).collect()
}

/// The root of the energy in the part of the response that is the same at every sample, and in the alias, which changes
/// its sign from one sample to the next.
fn parts(pair: &Pair, highpass_sign: f64) -> [f64; 2] {
    let [even, odd] = [0, 1].map(|start| response(pair, start, highpass_sign));
    [1.0, -1.0].map(|sign| even.iter().zip(&odd).map(|(a, b)| (0.5 * (a + sign * b)).powi(2)).sum::<f64>().sqrt())
}

/// The alias over the signal, with the paper's synthesis filters G₀(z) = H₁(−z) and G₁(z) = −H₀(−z).
pub(super) fn alias_ratio(pair: &Pair) -> f64 {
    let [signal, alias] = parts(pair, -1.0);
    alias / signal.max(f64::MIN_POSITIVE)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Butterworth filters of the orders 3 and 2.
    fn pairs() -> [Pair; 2] {
        [(1.0 / 3.0, false), (3.0 - 8f64.sqrt(), true)]
            .map(|(beta, is_even)| Pair { coefficients: vec![beta], is_even })
    }

    #[test]
    fn the_aliases_stay_if_the_bands_are_joined_with_the_wrong_sign() {
        for pair in pairs() {
            assert!(alias_ratio(&pair) < 1e-14 && parts(&pair, 1.0)[1] > 0.3);
        }
    }

    #[test]
    fn only_an_odd_order_passes_all_the_energy() {
        let [odd, even] = pairs().map(|pair| parts(&pair, -1.0)[0]);
        assert!((odd - 1.0).abs() < 1e-12, "{odd}");
        // The gain is |1 − K²|/(1 + K²), with K = tan²(ω/2).
        let gain =
            |k: usize| 1.0 - 2.0 / (1.0 + (std::f64::consts::FRAC_PI_2 * (k as f64 + 0.5) / 200.0).tan().powi(4));
        assert!((even * even - (0..200).map(|k| gain(k).powi(2)).sum::<f64>() / 200.0).abs() < 1e-12, "{even}");
    }
}
