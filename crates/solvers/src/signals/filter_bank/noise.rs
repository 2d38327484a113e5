//! The noise of rounded products, by formula and by running the filter. Its unit is one rounding's variance, step²/12.
//!
//! Signals are counted in steps. Products are rounded half away from zero, sums are exact, and nothing overflows.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::allpass::Pair;
use super::even;

const SEED: u64 = 1518;
/// Of a coefficient that the user does not round.
const FULL_BITS: usize = 48;
/// Beyond this the direct form's double-precision twin has round-off of its own.
const LARGEST_DIRECT_PRODUCT: f64 = 1e12;

/// The paper's (6) and (7), for sections in direct form II. Each has two products, and from either only allpass
/// sections, of energy 1, lead to the output. A coefficient of zero rounds nothing.
///
/// At an even order each product is complex, and the sum A + Ā is twice the real part of one output.
pub(super) fn of_pair(pair: &Pair) -> f64 {
    let of_section = if pair.is_even { 8.0 } else { 2.0 };
    of_section * pair.coefficients.iter().filter(|beta| **beta != 0.0).count() as f64
}

/// The N + 1 forward products reach the output as they are. The feedback products pass through the filter, whose
/// energy is ½ by power symmetry; only those of even delay are not zero.
///
/// At the orders 1 and 3, two forward coefficients are exactly ½, and each such product adds 1.5. At order 3 the errors of β·w
/// and β·w/2 are also correlated, which adds ¼.
pub(super) fn of_direct_form(order: usize) -> f64 {
    let of_halves = match order {
        1 => 1.0,
        3 => 1.25,
        _ => 0.0,
    };
    (order + 1) as f64 + 0.5 * (order / 2) as f64 + of_halves
}

/// A product by a multiple of ¼ has only a few possible errors, whose variance is at least an eighth too high.
pub(super) fn has_coarse_coefficient(pair: &Pair) -> bool {
    let mut multipliers = pair.coefficients.iter().map(|beta| if pair.is_even { beta.sqrt() } else { *beta });
    multipliers.any(|multiplier| multiplier != 0.0 && (4.0 * multiplier).fract() == 0.0)
}

/// Whether a run's noise is further from the formula's than 5 % and four standard errors.
pub(super) fn is_beyond_scatter(measured: f64, formula: f64, samples: usize) -> bool {
    (measured - formula).abs() > formula * (0.05 + 8.0 / (samples as f64).sqrt())
}

/// Seeded white noise, uniform over ±1.
pub(super) fn white(bits: usize, samples: usize) -> Vec<i64> {
    let (mut generator, full_scale) = (ChaCha8Rng::seed_from_u64(SEED), 1_i64 << bits);
    (0..samples).map(|_| generator.random_range(1 - full_scale..full_scale)).collect()
}

/// The error of A₀ + z⁻¹·A₁, or of A + Ā, in integers, against the same coefficients in floating point.
pub(super) fn run_pair(pair: &Pair, bits: Option<usize>, signal: &[i64]) -> f64 {
    let bits = bits.unwrap_or(FULL_BITS);
    let pair = pair.quantised(bits);
    if pair.is_even {
        let run = |round: fn(f64) -> f64| even::filtered(&pair.coefficients, &floats(signal), round);
        let errors = run(f64::round).into_iter().zip(run(|x| x)).map(|(fixed, exact)| 2.0 * (fixed - exact).re);
        return 12.0 * errors.map(|error| error * error).sum::<f64>() / signal.len() as f64;
    }
    let errors = |which: usize| {
        let (mut fixed, mut exact) = (signal.to_vec(), floats(signal));
        for beta in pair.branch(which) {
            let whole = (beta * (bits as f64).exp2()) as i128;
            let rounded = |w: i64| w.signum() * ((whole * i128::from(w.abs()) + (1 << (bits - 1))) >> bits) as i64;
            section(&mut fixed, rounded);
            section(&mut exact, |w| beta * w);
        }
        fixed.into_iter().zip(exact).map(|(fixed, exact)| fixed as f64 - exact)
    };
    let delayed = [0.0].into_iter().chain(errors(1));
    12.0 * errors(0).zip(delayed).map(|(first, second)| (first + second).powi(2)).sum::<f64>() / signal.len() as f64
}

fn floats(signal: &[i64]) -> Vec<f64> {
    signal.iter().map(|x| *x as f64).collect()
}

/// Filters `signal` by (β + z⁻²)/(1 + β·z⁻²) in direct form II. `times_beta` forms the products.
pub(super) fn section<T>(signal: &mut [T], times_beta: impl Fn(T) -> T)
where
    T: Copy + Default + std::ops::Add<Output = T> + std::ops::Sub<Output = T>,
{
    let mut delayed = [T::default(); 2];
    for sample in signal {
        let state = *sample - times_beta(delayed[1]);
        *sample = times_beta(state) + delayed[1];
        delayed = [state, delayed[0]];
    }
}

/// The error of the undecomposed lowpass filter with rounded products, against the allpass pair in floating point.
pub(super) fn run_direct_form(pair: &Pair, signal: &[i64]) -> Option<f64> {
    let (forward, feedback) = polynomials(pair);
    let [exact, _] = pair.filtered(&floats(signal));
    let largest_state = LARGEST_DIRECT_PRODUCT / feedback.iter().sum::<f64>();
    let products = |taps: &[f64], states: &[f64]| taps.iter().zip(states).map(|(c, w)| (c * w).round()).sum::<f64>();
    let (mut states, mut sum) = (vec![0.0; forward.len()], 0.0);
    for (sample, exact) in signal.iter().zip(exact) {
        states.rotate_right(1);
        states[0] = *sample as f64 - products(&feedback[1..], &states[1..]);
        if states[0].abs() > largest_state {
            return None;
        }
        sum += (products(&forward, &states) - exact).powi(2);
    }
    Some(12.0 * sum / signal.len() as f64)
}

/// Numerator and denominator of the lowpass filter, in powers of z⁻¹.
fn polynomials(pair: &Pair) -> (Vec<f64>, Vec<f64>) {
    let times = |polynomial: Vec<f64>, [constant, square]: [f64; 2]| {
        let mut product: Vec<f64> = polynomial.iter().map(|c| constant * c).chain([0.0; 2]).collect();
        product[2..].iter_mut().zip(polynomial).for_each(|(sum, c)| *sum += square * c);
        product
    };
    let feedback = pair.coefficients.iter().map(|beta| [1.0, *beta]).fold(vec![1.0], times);
    if pair.is_even {
        return (even::numerator(&pair.coefficients), feedback);
    }
    // A₀'s numerator times A₁'s denominator. The other term, z⁻¹·A₁'s, is its mirror image.
    let factors = pair.branch(0).map(|beta| [beta, 1.0]).chain(pair.branch(1).map(|beta| [1.0, beta]));
    let half = factors.fold(vec![0.5, 0.0], times);
    let forward = half.iter().zip(half.iter().rev()).map(|(term, mirrored)| term + mirrored).collect();
    (forward, feedback)
}
